//! The place-anywhere scheme, against chains followed one step at a time.

use std::cmp::Reverse;

use lzrr_core::{BidirectionalParser, Error, Match, Parse, Phrase, SuffixIndex};
use lzrr_index::{AnyIndex, NaiveIndex};
use lzrr_parsers::{Lcpcomp, Lex, Lz77, Lzrr, PartialParse, Scheme};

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

fn copies_of(parse: &Parse) -> Vec<(usize, Match)> {
    let copy =
        |(start, it): (_, Phrase)| Some((start, Match { source: it.source()?, len: it.len() }));
    parse.positioned().filter_map(copy).collect()
}

/// The `copies` after moving a cut, if that is valid.
fn with_cut_moved(
    text: &[u8],
    copies: &[(usize, Match)],
    position: usize,
    to: usize,
) -> Option<Vec<(usize, Match)>> {
    let left = copies.iter().find(|(start, copy)| start + copy.len == position);
    let right = copies.iter().find(|(start, _)| *start == position);
    let splits = |&(start, copy): &(usize, Match)| start < position && position < start + copy.len;
    if position == 0 || position >= text.len() || copies.iter().any(splits) {
        return None;
    }
    if (to > position && left.is_none()) || (to < position && right.is_none()) {
        return None;
    }
    let (mut moved, mut targets) = (Vec::new(), vec![None; text.len()]);
    for it @ &(old_start, copy) in copies {
        let start = if Some(it) == right { to } else { old_start };
        let end = if Some(it) == left { to } else { old_start + copy.len };
        if start < end {
            let source = (copy.source + start).checked_sub(old_start)?;
            moved.push((start, Match { source, len: end - start }));
            targets = with_copy(text, &targets, start, Match { source, len: end - start })?;
        }
    }
    Some(moved)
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
fn any_sequence_of_edits_equals_building_afresh() {
    let mut rng = fastrand::Rng::with_seed(23);
    let (mut removals, mut moves, mut cycles) = (0, 0, 0);
    for text in texts() {
        let index = NaiveIndex::<_>::new(&text).unwrap();
        let parse = match rng.u8(..3) {
            0 => Parse::from_copies(&text, []).unwrap(),
            1 => Lzrr::new().parse(&index).unwrap(),
            _ => Lex.parse(&index).unwrap(),
        };
        let (mut scheme, mut copies) =
            (Scheme::from_parse(&index, &parse).unwrap(), copies_of(&parse));
        let (mut marks, mut stale, mut changes) = (Vec::new(), Vec::new(), 0);
        for _ in 0..60 {
            let start = rng.usize(..text.len());
            match rng.u8(..18) {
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
                12.. => {
                    let ends = copies.iter().flat_map(|&(start, copy)| [start, start + copy.len]);
                    let position = rng.choice(ends.chain([start]).collect::<Vec<_>>()).unwrap();
                    let to = rng.usize(position.saturating_sub(3)..position + 4);
                    let expected = with_cut_moved(&text, &copies, position, to);
                    match (scheme.move_cut(position, to), expected) {
                        (Ok(()), Some(_)) if to == position => {}
                        (Ok(()), Some(moved)) => {
                            (copies, changes, moves) = (moved, changes + 1, moves + 1)
                        }
                        (Err(error), None) => {
                            cycles += usize::from(matches!(error, Error::Cycle(_)))
                        }
                        both => panic!("{text:?} {copies:?} {position} to {to}: {both:?}"),
                    }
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
            copies.sort_by_key(|copy| copy.0);
            assert_eq!(scheme.copies().collect::<Vec<_>>(), copies);
            assert_eq!((scheme.size(), scheme.len()), (afresh.size(), afresh.size()));
            for position in 0..text.len() {
                let over = copies.iter().find(|it| (it.0..it.0 + it.1.len).contains(&position));
                assert_eq!(scheme.copy_at(position).as_ref(), over);
                assert_eq!(scheme.room(position), afresh.room(position));
                assert_eq!(scheme.source(position), afresh.source(position));
                assert_eq!(scheme.longest_at(position), afresh.longest_at(position));
            }
        }
        assert_eq!(scheme.finish().unwrap(), Parse::from_copies(&text, copies).unwrap());
    }
    assert!(removals > 500 && moves > 300 && cycles > 30, "{removals} {moves} {cycles}");
}

#[test]
fn only_a_valid_parse_of_the_text_is_loaded() {
    let index = NaiveIndex::<_>::new("aa").unwrap();
    let load = |phrases: [Phrase; 2]| Scheme::from_parse(&index, &Parse::new(phrases.into())?);
    let from = |source| Phrase::Copy { source, len: 1 };
    assert!(matches!(load([from(1), from(0)]), Err(Error::Cycle(_))));
    assert!(matches!(load([from(1), Phrase::Literal(b'b')]), Err(Error::Mismatch { .. })));
    let longer = Parse::from_copies(b"aaa", []).unwrap();
    assert!(matches!(Scheme::from_parse(&index, &longer), Err(Error::LengthMismatch { .. })));

    let empty = NaiveIndex::<_>::new("").unwrap();
    let mut scheme = Scheme::from_parse(&empty, &Lz77.parse(&empty).unwrap()).unwrap();
    assert!(
        scheme.is_empty() && scheme.copies().next().is_none() && scheme.move_cut(0, 0).is_err()
    );
}

#[test]
fn a_cut_that_cannot_move_says_why() {
    let index = NaiveIndex::<_>::new("ababab").unwrap();
    let mut scheme = Scheme::new(&index).unwrap();
    scheme.place(2, Match { source: 0, len: 2 }).unwrap();
    for (position, to, reason) in [
        (3, 4, "no two phrases meet"),
        (usize::MAX, 0, "no two phrases meet"),
        (2, 3, "a literal cannot grow"),
        (2, 1, "before the text"),
        (4, usize::MAX, "out of range"),
    ] {
        let message = scheme.move_cut(position, to).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
    assert_eq!(scheme.finish().unwrap().to_string(), "a b (0,2) a b");
}

/// Each loop would take minutes if a step followed the whole chain. The chain also needs nearly
/// every level that 16 bits have.
#[test]
fn a_long_run_is_edited_one_position_at_a_time() {
    let len = 65_000;
    let index = AnyIndex::<u8, u16>::new(vec![b'a'; len]).unwrap();
    let mut scheme = Scheme::new(&index).unwrap();
    scheme.place(1, Match { source: 0, len: 1 }).unwrap();
    (2..len).for_each(|cut| scheme.move_cut(cut, cut + 1).unwrap());
    assert!((0..len).all(|position| scheme.source(position) == 0));
    assert_eq!((scheme.len(), scheme.longest_at(0)), (2, None));

    scheme.remove(1).unwrap();
    scheme.place(len - 2, Match { source: len - 1, len: 1 }).unwrap();
    (1..len - 1).rev().for_each(|cut| scheme.move_cut(cut, cut - 1).unwrap());
    let closing = scheme.place(len - 1, Match { source: 0, len: 1 });
    assert!(matches!(closing, Err(Error::Cycle(cycle)) if cycle.length() == len));
    assert_eq!(scheme.finish().unwrap().to_string(), "(1,64999) a");
}
