//! The place-anywhere scheme, against chains followed one step at a time.

use std::cmp::Reverse;

use lzrr_core::{BidirectionalParser, Error, Match, Parse, Phrase, SuffixIndex};
use lzrr_index::NaiveIndex;
use lzrr_parsers::{Lcpcomp, Lzrr, PartialParse, Scheme};

fn texts() -> impl Iterator<Item = Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(4);
    (0..400).map(move |_| {
        let sigma = rng.u8(1..4);
        (0..rng.usize(1..24)).map(|_| rng.u8(..sigma)).collect()
    })
}

/// `targets` with the copy, if it spells the text, overlaps no other and lets every chain end.
fn with_copy(
    text: &[u8],
    targets: &[Option<usize>],
    start: usize,
    copy: Match,
) -> Option<Vec<Option<usize>>> {
    let mut targets = targets.to_vec();
    for (position, source) in (start..).zip(copy.source..).take(copy.len) {
        if text.get(position)? != text.get(source)? || targets[position].replace(source).is_some() {
            return None;
        }
    }
    let ends = |from| {
        std::iter::successors(Some(from), |&at: &usize| targets[at]).nth(text.len()).is_none()
    };
    (0..text.len()).all(ends).then_some(targets)
}

#[test]
fn a_copy_is_placed_exactly_when_it_is_valid() {
    let (mut rng, mut cycles) = (fastrand::Rng::with_seed(5), 0);
    for text in texts() {
        let index = NaiveIndex::<_>::new(&text).unwrap();
        let (mut scheme, mut targets) = (Scheme::new(&index).unwrap(), vec![None; text.len()]);
        for _ in 0..30 {
            let (start, source) = (rng.usize(..text.len() + 2), rng.usize(..text.len() + 2));
            let longest_from = |source| {
                let fits = |&len: &usize| {
                    with_copy(&text, &targets, start, Match { source, len }).is_some()
                };
                (1..).take_while(fits).count()
            };
            assert_eq!(scheme.longest_from(start, source), longest_from(source));
            let longest = scheme.longest_at(start).map_or(0, |copy| copy.len);
            assert_eq!(Some(longest), (0..text.len()).map(longest_from).max());

            let copy = Match { source, len: rng.usize(1..5) };
            match (scheme.place(start, copy), with_copy(&text, &targets, start, copy)) {
                (Ok(()), Some(placed)) => targets = placed,
                (Err(error), None) => cycles += usize::from(matches!(error, Error::Cycle(_))),
                (placed, expected) => panic!("{text:?} {start} {copy:?}: {placed:?}, {expected:?}"),
            }
        }
        let end = std::iter::successors(Some(0), |&at| targets[at]).last();
        assert_eq!(Some(scheme.source(0)), end);
        let (size, parse) = (scheme.size(), scheme.finish().unwrap());
        parse.verify(&text).unwrap();
        assert_eq!(parse.len(), size);
    }
    assert!(cycles > 100, "{cycles}");
}

#[test]
fn lcpcomp_and_lzrr_are_a_few_lines_on_it() {
    for text in texts() {
        let index = NaiveIndex::<_>::new(&text).unwrap();
        let mut scheme = Scheme::new(&index).unwrap();
        loop {
            let offer = |start| {
                let Match { source, len } = index.phi(start)?;
                Some((len.min(scheme.room(start)), Reverse(start), source))
            };
            let Some((len @ 1.., Reverse(start), source)) = (0..text.len()).filter_map(offer).max()
            else {
                break;
            };
            scheme.place(start, Match { source, len }).unwrap();
        }
        assert_eq!(scheme.finish().unwrap(), Lcpcomp::new().parse(&index).unwrap());

        let mut scheme = Scheme::new(&index).unwrap();
        for start in 0..text.len() {
            if let Some(copy) = scheme.longest_at(start) {
                scheme.place(start, copy).unwrap();
            }
        }
        assert_eq!(scheme.finish().unwrap(), Lzrr::new().parse(&index).unwrap());
    }
}

#[test]
fn a_copy_unlike_the_text_makes_no_parse() {
    let copy = Match { source: 0, len: 1 };
    assert!(matches!(
        Parse::from_copies(b"ab", [(1, copy)]),
        Err(Error::Mismatch { position: 1, .. })
    ));
    assert_eq!(Parse::from_copies(b"aa\n", [(1, copy)]).unwrap().to_string(), "a (0,1) 10");
}

#[test]
fn unfinished_parses_show_what_they_hold_and_end_in_literals() {
    let index = NaiveIndex::<_>::new("aab").unwrap();
    let (mut scheme, mut partial) =
        (Scheme::new(&index).unwrap(), PartialParse::new(&index).unwrap());
    scheme.place(0, Match { source: 1, len: 1 }).unwrap();
    partial.push(Phrase::Copy { source: 1, len: 1 }).unwrap();
    assert!(
        [format!("{scheme:?}"), format!("{partial:?}")].iter().all(|it| it.contains("source: 1"))
    );
    assert_eq!(
        [scheme.finish(), partial.finish()].map(|it| it.unwrap().to_string()),
        ["(1,1) a b"; 2]
    );
}

#[test]
fn the_usual_calls_need_no_annotations() {
    assert_eq!(NaiveIndex::<_>::new(String::from("abc")).unwrap().len(), 3);
    // A released way to write it, which an inherent `new` would break.
    let narrow: NaiveIndex<u8, u16> = NaiveIndex::new("abc").unwrap();
    assert_eq!(narrow.len(), 3);
}

#[test]
fn any_placings_removals_copies_and_roll_backs_equal_building_afresh() {
    let (mut rng, mut removals) = (fastrand::Rng::with_seed(23), 0);
    for text in texts() {
        let index = NaiveIndex::<_>::new(&text).unwrap();
        let (mut scheme, mut copies) = (Scheme::new(&index).unwrap(), Vec::<(usize, Match)>::new());
        let (mut marks, mut stale, mut changes) = (Vec::new(), Vec::new(), 0);
        for _ in 0..60 {
            let start = rng.usize(..text.len());
            match rng.u8(..12) {
                0 | 1 => marks.push((scheme.checkpoint(), copies.clone(), changes)),
                2 if !marks.is_empty() => drop(marks.remove(rng.usize(..marks.len()))),
                3 if !marks.is_empty() => {
                    let mark;
                    (mark, copies, changes) = marks[rng.usize(..marks.len())].clone();
                    stale.extend(marks.extract_if(.., |later| later.2 > changes));
                    scheme.roll_back(&mark).unwrap();
                }
                4 if rng.u8(..4) == 0 => {
                    let clone = scheme.clone();
                    let mut original = std::mem::replace(&mut scheme, clone);
                    copies.iter().for_each(|copy| _ = original.remove(copy.0).unwrap());
                    stale.append(&mut marks);
                }
                5..8 => {
                    let removed = copies.extract_if(.., |copy| copy.0 == start).next();
                    assert_eq!(scheme.remove(start).ok(), removed.map(|copy| copy.1));
                    changes += removed.iter().len();
                    removals += removed.iter().len();
                }
                _ => {
                    if let Some(Match { source, len }) = scheme.longest_at(start) {
                        copies.push((start, Match { source, len: rng.usize(1..=len) }));
                        scheme.place(start, copies[copies.len() - 1].1).unwrap();
                        changes += 1;
                    }
                }
            }
            assert!(stale.iter().all(|mark| scheme.roll_back(&mark.0).is_err()));
            let mut afresh = Scheme::new(&index).unwrap();
            copies.iter().for_each(|&(start, copy)| afresh.place(start, copy).unwrap());
            assert_eq!(scheme.size(), afresh.size());
            for position in 0..text.len() {
                assert_eq!(scheme.source(position), afresh.source(position));
                assert_eq!(scheme.longest_at(position), afresh.longest_at(position));
            }
        }
        assert_eq!(scheme.finish().unwrap(), Parse::from_copies(&text, copies).unwrap());
    }
    assert!(removals > 500, "{removals}");
}
