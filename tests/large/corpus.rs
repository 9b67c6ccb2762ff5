//! Real files against the results of the paper authors' program.
//!
//! The corpus is not in the repository. It is a folder of `NAME.xz` files at `$LZRR_CORPUS`, with
//! the results of their present program in `expected.tsv` and of their first in `paper-ties.tsv`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::Command;

use lzrr::catalogue::Subject;
use lzrr::format::{Format, Stored};
use lzrr::index::{AnyIndex, IndexKind};
use lzrr::parsers::{Lzrr, Optimal, Refine, Ties};
use lzrr::sets::SetsKind;
use lzrr::{BidirectionalParser, PartialParse};
use lzrr::{Catalogue, Control, Direction, Job, Parse, Text, measures};
use sha2::{Digest, Sha256};

struct File {
    text: Text,
    /// By column of the table.
    expected: HashMap<String, String>,
}

impl File {
    #[track_caller]
    fn check(&self, column: &str, value: impl ToString) {
        assert_eq!(
            value.to_string(),
            self.expected[column],
            "{column} of {}",
            self.expected["name"]
        );
    }

    fn index(&self, kind: IndexKind) -> AnyIndex {
        AnyIndex::with_kind(kind, &self.text, &Control::new()).unwrap()
    }
}

fn for_each_file(check: impl Fn(&File)) {
    for_each_row("expected.tsv", check);
}

fn for_each_row(table: &str, check: impl Fn(&File)) {
    let folder = PathBuf::from(std::env::var_os("LZRR_CORPUS").expect("LZRR_CORPUS is set"));
    assert!(folder.is_dir(), "no corpus at {}", folder.display());
    let table = std::fs::read_to_string(folder.join(table)).unwrap();
    let (header, rows) = table.split_once('\n').unwrap();
    assert!(!rows.is_empty());
    for row in rows.lines() {
        let cells = |line: &str| line.split('\t').map(str::to_owned).collect::<Vec<_>>();
        let expected: HashMap<_, _> = cells(header).into_iter().zip(cells(row)).collect();
        let packed = folder.join(format!("{}.xz", expected["name"]));
        let text =
            Command::new("xz").arg("-dc").arg(packed).output().expect("xz is installed").stdout;
        let file = File { text: text.into(), expected };
        if file.expected.contains_key("n") {
            file.check("n", file.text.len());
        }
        check(&file);
    }
}

fn sha256_of_pairs(parse: Parse) -> String {
    let mut hasher = Sha256::new();
    Stored::new(parse).write(Format::Pairs, &mut hasher).unwrap();
    format!("{:x}", hasher.finalize())
}

#[test]
#[ignore = "needs the corpus at $LZRR_CORPUS, and --release"]
fn lzrr_equals_the_authors_on_every_back_end_and_union_find() {
    for_each_file(|file| {
        for &kind in IndexKind::ALL {
            // Plain sorting is quadratic on the repetitive files.
            if kind == IndexKind::Naive && file.text.len() > 200_000 {
                continue;
            }
            let index = file.index(kind);
            let variants = if kind == IndexKind::Auto { SetsKind::ALL } else { &[SetsKind::Auto] };
            for (number, &sets) in variants.iter().enumerate() {
                let control = Control::new().with_threads(2 - number % 2);
                let parse = Lzrr::new().sets(sets).parse_with(&index, &control).unwrap();
                file.check("lzrr_pairs_sha256", sha256_of_pairs(parse));
            }
        }
    });
}

#[test]
#[ignore = "needs the corpus at $LZRR_CORPUS, and --release"]
fn every_parser_is_valid_and_has_the_authors_count() {
    for_each_file(|file| {
        let (index, control) = (file.index(IndexKind::Auto), Control::new());
        let subject = Subject::new(file.text.clone());
        for name in ["lzrr", "lz77", "lz-prime", "lzor", "lex", "lcpcomp", "bwt", "attractor"] {
            let parse = Catalogue::new().get(name).unwrap().parse(&subject, &control).unwrap();
            let parse = parse.map_literals(|symbol| u8::try_from(symbol).unwrap());
            parse.verify(&file.text).unwrap();
            assert!(parse.decode().unwrap() == *file.text, "{name}");
            match name {
                "lz77" | "lz-prime" => file.check("lz77", parse.len()),
                "lzor" => file.check("lz77_reversed", parse.len()),
                "lex" | "lzrr" => file.check(name, parse.len()),
                _ => {}
            }
        }
        let reversed =
            Job::new().direction(Direction::Reverse).run(&Lzrr::new(), &file.text).unwrap().parse;
        file.check("lzrr_reversed", reversed.len());
        let refined = Refine::new().moves(20_000).improve(&index, &reversed, &control).unwrap();
        refined.verify(&file.text).unwrap();

        file.check("sigma", measures::sigma(&index));
        file.check("delta_floor", measures::delta(&index).floor());
        let lower_bound = measures::lower_bound(&index, &control).unwrap();
        assert!((lower_bound..=reversed.len()).contains(&refined.len()));

        let hurried = Lzrr::new().effort(2).parse(&index).unwrap();
        hurried.verify(&file.text).unwrap();
        assert!(hurried.len() <= file.expected["lz77_reversed"].parse().unwrap());
    });
}

#[test]
#[ignore = "needs the corpus at $LZRR_CORPUS, and --release"]
fn optimal_finds_satcomps_optima_for_the_start_of_the_bible() {
    for_each_file(|file| {
        if file.expected["name"] == "bible" {
            let optimum = |len: usize| {
                Job::new().run(&Optimal::new(), &file.text[..len]).unwrap().parse.len()
            };
            assert_eq!([64, 128, 256].map(optimum), [41, 78, 120]);
        }
    });
}

#[test]
#[ignore = "needs the corpus at $LZRR_CORPUS, and --release"]
fn each_fast_phrase_is_as_long_as_the_default_search_finds() {
    for_each_file(|file| {
        let (index, fast) = (AnyIndex::of(&file.text).unwrap(), Lzrr::new().ties(Ties::Fast));
        let parse = fast.parse(&index).unwrap();
        let mut partial = PartialParse::new(&index).unwrap();
        for &phrase in parse.phrases() {
            assert_eq!(partial.longest_phrase().map(|it| it.len()), Some(phrase.len()));
            partial.push(phrase).unwrap();
        }
        assert!(parse.len() * 1000 <= 1003 * file.expected["lzrr"].parse::<usize>().unwrap());
        let job = Job::new().index(IndexKind::Libsais);
        assert!(job.run(&fast.sets(SetsKind::BySize), &file.text).unwrap().parse == parse);
    });
}

#[test]
#[ignore = "needs the corpus at $LZRR_CORPUS, and --release"]
fn the_paper_s_ties_equal_the_authors_first_program() {
    for_each_row("paper-ties.tsv", |file| {
        let parse = Job::new().run(&Lzrr::new().ties(Ties::Paper), &file.text).unwrap().parse;
        file.check("lzrr_pairs_sha256", sha256_of_pairs(parse));
    });
}
