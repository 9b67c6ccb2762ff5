//! The paper's three generated texts at full size, and long runs.

use lzrr::catalogue::Subject;
use lzrr::index::IndexKind;
use lzrr::parsers::Lzrr;
use lzrr::verify::family::Family;
use lzrr::{Catalogue, Control, Job, Text};

#[test]
#[cfg_attr(debug_assertions, ignore = "needs --release")]
fn the_papers_generated_texts_have_the_papers_counts() {
    // LZ77, lex-parse and LZRR, forward and then reversed. Table 1 has the smaller of each.
    let expected = [
        (Family::Fibonacci.member(41), 267_914_296, [[41, 4, 5], [22, 41, 41]]),
        (Family::RunRich.member(13), 216_747_218, [[52, 40, 51], [52, 40, 51]]),
        (Family::ThueMorse.member(29), 268_435_456, [[56, 43, 31], [56, 43, 31]]),
    ];
    let control = Control::new();
    for (member, len, counts) in expected {
        let text = Text::from(member.to_vec().unwrap());
        assert_eq!(text.len(), len);
        for (text, counts) in [text.clone(), text.reversed().unwrap()].into_iter().zip(counts) {
            let subject = Subject::new(text);
            let sizes = ["lz77", "lex", "lzrr"].map(|name| {
                let parse = Catalogue::new().get(name).unwrap().parse(&subject, &control).unwrap();
                subject.text().verify(&parse).unwrap();
                parse.len()
            });
            assert_eq!(sizes, counts, "{member:?}");
        }
    }
}

#[test]
#[cfg_attr(debug_assertions, ignore = "needs --release")]
fn long_runs_parse_alike_on_every_back_end_and_thread_count() {
    let mut rng = fastrand::Rng::with_seed(6);
    for unit in ["N", "N", "N", "N", "AC", "TTAGGG"] {
        let mut text = Vec::new();
        for _ in 0..rng.usize(6..=30) {
            text.extend(unit.bytes().cycle().take(rng.usize(1000..200_000)));
            text.extend((0..rng.usize(1..=3)).map(|_| b"ACGT"[rng.usize(..4)]));
        }
        let parse = |index, threads| {
            let job = Job::new().index(index).control(Control::new().with_threads(threads));
            job.run(&Lzrr::new(), &text).unwrap().parse
        };
        let first = parse(IndexKind::Libsais, 1);
        first.verify(&text).unwrap();
        assert_eq!(parse(IndexKind::RunLength, 2), first);
    }
}
