//! Heights and extraction, against chains followed one position at a time.

use lzrr_core::Phrase::{Copy, Literal};
use lzrr_core::{Error, Parse, Phrase};

const TERA: usize = 1 << 40;

/// Each position's phrase number, and the position that it copies.
fn links(parse: &Parse<usize>) -> Vec<(usize, Option<usize>)> {
    let mut links = Vec::new();
    for (number, phrase) in parse.phrases().iter().enumerate() {
        links.extend((0..phrase.len()).map(|k| (number, phrase.source().map(|at| at + k))));
    }
    links
}

/// The symbol and the height of each position, unless its chain loops.
fn by_definition(parse: &Parse<usize>) -> Vec<Option<(usize, usize)>> {
    let links = links(parse);
    let follow = |mut at: usize| {
        let (mut height, mut is_counting) = (0, true);
        for _ in 0..links.len() {
            let (number, link) = links[at];
            match parse.phrases()[number] {
                Literal(symbol) => return Some((symbol, height)),
                Copy { len, .. } => is_counting &= len > 1,
            }
            at = link?;
            height += usize::from(is_counting && links[at].0 != number);
        }
        None
    };
    (0..links.len()).map(follow).collect()
}

fn random_parse(rng: &mut fastrand::Rng, longest: usize) -> Parse<usize> {
    let lens: Vec<_> = (0..rng.usize(..9)).map(|_| rng.usize(..longest) * rng.usize(..2)).collect();
    let total: usize = lens.iter().map(|&len| len.max(1)).sum();
    let (mut phrases, mut start) = (Vec::new(), 0);
    for len in lens {
        let near = (start + rng.usize(..7)).saturating_sub(3);
        let source = if rng.bool() { near } else { rng.usize(..total) }.min(total - len);
        phrases.push(if len == 0 { Literal(start) } else { Copy { source, len } });
        start += len.max(1);
    }
    Parse::new(phrases).unwrap()
}

fn is_cycle<T>(result: Result<T, Error>) -> bool {
    matches!(result, Err(Error::Cycle(_) | Error::LongCycle { .. }))
}

#[test]
fn random_parses_have_the_heights_and_the_parts_of_the_definition() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut valid = 0;
    for round in 0..4000 {
        let parse =
            random_parse(&mut rng, if round % 40 == 0 { 2500 } else { [3, 12, 90][round % 3] });
        let expected = by_definition(&parse);
        let start = rng.usize(..=expected.len());
        let len = rng.usize(..=expected.len() - start);
        let part: Option<Vec<_>> =
            expected[start..start + len].iter().map(|cell| Some((*cell)?.0)).collect();
        let all: Option<Vec<_>> = expected.iter().map(|cell| Some((*cell)?.1)).collect();
        match (parse.extract(start, len), part) {
            (Ok(found), Some(part)) => assert_eq!(found, part, "{parse:?}"),
            (found, part) => {
                let may_decode = expected.len() > 30 && all.is_none();
                assert!(is_cycle(found) && (part.is_none() || may_decode), "{parse:?}");
            }
        }
        let Some(all) = all else {
            assert!(is_cycle(parse.heights()), "{parse:?}");
            continue;
        };
        valid += 1;
        let heights = parse.heights().unwrap();
        let mean = all.iter().sum::<usize>() as f64 / all.len().max(1) as f64;
        assert_eq!((heights.max, heights.mean), (all.into_iter().max().unwrap_or(0), mean));
    }
    assert!((1000..3000).contains(&valid), "{valid}");
}

#[test]
fn a_terabyte_that_overlaps_itself_is_read_and_measured_at_once() {
    let left = vec![Literal(b'a'), Literal(b'b'), Copy { source: 0, len: TERA }];
    let right = vec![Copy { source: 2, len: TERA }, Literal(b'a'), Literal(b'b')];
    for parse in [left, right].map(|phrases| Parse::new(phrases).unwrap()) {
        assert_eq!(parse.extract(TERA / 2 + 1, 4).unwrap(), b"baba");
        assert_eq!(parse.extract(TERA - 99_998, 100_000).unwrap(), b"ab".repeat(50_000));
        let heights = parse.heights().unwrap();
        assert_eq!((heights.max, heights.mean), (1, TERA as f64 / (TERA + 2) as f64));
        assert!(matches!(parse.extract(0, TERA), Err(Error::OutOfMemory { .. })));
    }
}

#[test]
fn a_terabyte_of_doublings_is_as_high_as_its_positions_have_bits() {
    let mut phrases = vec![Literal(0u8), Literal(1)];
    phrases.extend((1..40).map(|bit| Copy { source: 0, len: 1 << bit }));
    let parse = Parse::new(phrases).unwrap();
    let heights = parse.heights().unwrap();
    assert_eq!((heights.max, heights.mean), (39, 19.5));
    assert_eq!(parse.extract(TERA - 3, 3).unwrap(), [1, 0, 1]);
}

/// A rotation by `short` of `short + long` positions, cut by `literals`.
fn rotation(short: usize, long: usize, literals: &[u8]) -> Parse {
    let mut phrases =
        vec![Copy { source: short, len: long }, Copy { source: 0, len: short - literals.len() }];
    phrases.extend(literals.iter().copied().map(Literal));
    Parse::new(phrases).unwrap()
}

#[test]
fn chains_that_wind_through_a_terabyte_are_not_followed() {
    let (short, long) = (591_286_729_879, 956_722_026_041);
    assert_eq!(rotation(short, long, b"a").extract(TERA / 2, 4).unwrap(), b"aaaa");
    let three_trees = rotation(3 * short, 3 * long, b"abc");
    assert_eq!(three_trees.extract(3 * TERA + 1, 5).unwrap(), b"bcabc");
    assert!(matches!(three_trees.heights(), Err(Error::OutOfMemory { .. })));

    let fibonacci = rotation(832_040, 1_346_269, b"ab");
    let text = fibonacci.decode().unwrap();
    for (start, len) in [(0, 20), (1_000_000, 20), (text.len() - 9, 9), (5, 2_000_000)] {
        assert!(fibonacci.extract(start, len).unwrap() == text[start..start + len]);
    }
}

#[test]
fn a_cycle_in_a_terabyte_is_an_error() {
    let looping: [Vec<Phrase>; 4] = [
        vec![Copy { source: 0, len: TERA }],
        vec![Copy { source: TERA, len: TERA }, Copy { source: 0, len: TERA }],
        vec![Copy { source: 1, len: TERA }, Copy { source: 0, len: 1 }],
        rotation(591_286_729_879, 956_722_026_041, b"").into_phrases(),
    ];
    for parse in looping.map(|phrases| Parse::new(phrases).unwrap()) {
        assert!(is_cycle(parse.extract(TERA / 2, 4)), "{parse:?}");
        assert!(is_cycle(parse.heights()), "{parse:?}");
    }
}

#[test]
fn a_range_past_the_end_is_refused() {
    let parse = Parse::new(vec![Literal(b'a'), Literal(b'b')]).unwrap();
    assert_eq!(parse.extract(2, 0).unwrap(), b"");
    for (start, len) in [(2, 1), (3, 0), (1, usize::MAX), (usize::MAX, 2)] {
        let message = parse.extract(start, len).unwrap_err().to_string();
        assert!(message.contains("of a text of 2"), "{message}");
    }
}

#[test]
fn a_loop_that_a_part_depends_on_is_listed() {
    let listed = |phrases: Vec<Phrase>, start| match Parse::new(phrases).unwrap().extract(start, 1)
    {
        Err(Error::Cycle(cycle)) => (cycle.length(), cycle.positions().iter().copied().min()),
        other => panic!("{other:?}"),
    };
    assert_eq!(listed(vec![Literal(0), Copy { source: 1, len: TERA }], 5), (1, Some(5)));
    let swap =
        vec![Literal(0), Copy { source: TERA + 1, len: TERA }, Copy { source: 1, len: TERA }];
    assert_eq!(listed(swap, 5), (2, Some(5)));
    let lead_in = [(1, 1), (2, 1), (3, 1), (4, 1), (3, 1), (0, TERA)];
    assert_eq!(listed(lead_in.map(|(source, len)| Copy { source, len }).into(), 0), (2, Some(3)));
}

#[test]
fn a_loop_through_copies_of_one_symbol_has_no_height() {
    let pair = [Copy { source: 1, len: 1 }, Copy { source: 0, len: 1 }];
    let phrases = [&pair[..], &[Literal(0u8), Copy { source: 2, len: TERA }]].concat();
    assert!(is_cycle(Parse::new(phrases).unwrap().heights()));
}

#[test]
fn a_winding_part_may_hold_literals_and_is_not_read_beside_a_loop() {
    let (short, long) = (5 * 591_286_729_879, 5 * 956_722_026_041);
    let parse = rotation(short, long, b"abcde");
    assert_eq!(parse.extract(short + long - 8, 8).unwrap(), b"cdeabcde");
    let phrases = [parse.phrases(), &[Copy { source: short + long, len: 2 }]].concat();
    let looping = Parse::new(phrases).unwrap();
    assert!(is_cycle(looping.extract(TERA, 1)) && is_cycle(looping.mirrored().extract(TERA, 1)));
}

#[test]
fn a_passage_that_nothing_copies_adds_only_its_own_height() {
    let run = |literal| [Literal(0u8), Copy { source: literal, len: TERA }];
    let phrases = [&run(0)[..], &[Copy { source: 1, len: TERA }], &run(2 * TERA + 1)].concat();
    assert_eq!(Parse::new(phrases).unwrap().heights().unwrap().max, 2);
}

/// Each version copies the one before in short pieces, so that long reads are slow.
#[test]
fn a_reader_gives_the_same_parts_before_and_after_it_decodes() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (sigma, loops_at_the_end) in [(7, false), (300, false), (7, true)] {
        let mut phrases: Vec<_> = (0..6000).map(|at| Literal(1000 - at % sigma)).collect();
        for start in (6000..12_000).step_by(30) {
            phrases.push(Copy { source: start - 300 + rng.usize(..9), len: 30 });
        }
        phrases.extend(loops_at_the_end.then_some(Copy { source: 12_000, len: 1 }));
        let parse = Parse::new(phrases).unwrap();
        let text: Vec<_> = by_definition(&parse).iter().flatten().map(|cell| cell.0).collect();
        let reader = parse.reader().unwrap();
        for len in [1, 0, 400].repeat(12) {
            let start = rng.usize(11_000..=12_000 - len);
            assert_eq!(reader.extract(start, len).unwrap(), text[start..start + len]);
        }
        assert_eq!(format!("{reader:?}").contains("<uninit>"), loops_at_the_end);
    }
}
