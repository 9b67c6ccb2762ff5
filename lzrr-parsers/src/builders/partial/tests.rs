//! With low thresholds the shortcuts start on short texts, where they meet a plain LZRR.

use std::borrow::Cow;

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use lzrr_core::sets::SetsKind;
use lzrr_core::{BidirectionalParser, Control, Error, Event, Match, Parse, Phrase, SuffixIndex};
use lzrr_index::{NaiveIndex, RunLengthIndex};

use super::{SetsChoice, TieBreak, Tuning};
use crate::{Lzrr, PartialParse, Ties};

const EAGER: &Tuning = &Tuning {
    first_symbols: 1,
    long_copy: 3,
    most_stretches: 6,
    slow_failure: 2,
    first_batch: 1,
    first_effort: 3,
    brief_effort: 1,
    steps_per_cut: 0,
    offsets_at_once: 2,
    block_bits: 0,
    far_cut: 16,
    around_cut: 4,
    long_walk: 12,
    first_chunks: &[1],
    small_chunks: 1,
    large_chunk: 2,
    batch: 2,
    window: 3,
    leap_blocks: &[2],
    blocks_per_run: 0,
    short_phrase: 2,
    text_block: 2,
    short_chain: 1,
    slow_search: 2000,
};

fn lzrr() -> Lzrr {
    let mut lzrr = Lzrr::new();
    lzrr.tuning = EAGER;
    lzrr
}

fn blank<I: SuffixIndex>(index: &I, kind: SetsKind) -> PartialParse<'_, I> {
    PartialParse::on(index, SetsChoice::built_in(kind), EAGER, Cow::Owned(Control::new())).unwrap()
}

type Index = NaiveIndex<u8, u16>;

/// Tries the first `effort` left references and every right one, following each chain in full.
fn plain_lzrr(index: &Index, effort: usize) -> Vec<Phrase> {
    let (mut links, mut phrases) = ((0..index.len()).collect::<Vec<_>>(), Vec::new());
    let mut start = 0;
    while start < index.len() {
        let (mut best, mut left_tried) = (Match { source: start, len: 0 }, 0);
        for found in index.candidates(start) {
            left_tried += usize::from(found.source < start);
            if found.len <= best.len || (found.source < start && left_tried > effort) {
                continue;
            }
            let mut trial = links.clone();
            let mut joins = |offset: &usize| {
                let mut end = found.source + offset;
                while trial[end] != end {
                    end = trial[end];
                }
                trial[start + offset] = end;
                end != start + offset
            };
            let len = (0..found.len).take_while(&mut joins).count();
            best = if len > best.len { Match { len, ..found } } else { best };
        }
        (0..best.len).for_each(|offset| links[start + offset] = best.source + offset);
        phrases.push(Phrase::copy_or_literal(Some(best), index.text()[start]));
        start += best.len.max(1);
    }
    phrases
}

fn periodic_stretches(rng: &mut Rng) -> Vec<u8> {
    let unit: Vec<u8> = (0..rng.usize(1..4)).map(|_| rng.u8(..2)).collect();
    let mut text = Vec::new();
    for _ in 0..rng.usize(2..10) {
        text.extend(unit.iter().cycle().take(rng.usize(1..60)));
        text.extend((0..rng.usize(1..3)).map(|_| rng.u8(1..4)));
    }
    text
}

fn versions(rng: &mut Rng) -> Vec<u8> {
    let mut version: Vec<u8> = (0..rng.usize(10..70)).map(|_| rng.u8(..3)).collect();
    let mut text = Vec::new();
    for _ in 0..rng.usize(2..16) {
        text.extend(&version);
        let at = rng.usize(..version.len());
        version.splice(at..at + rng.usize(..2), (0..rng.usize(1..3)).map(|_| rng.u8(..3)));
    }
    text
}

fn texts(count: usize) -> impl Iterator<Item = Index> {
    let mut rng = Rng::with_seed(7);
    (0..count)
        .map(move |round| Index::new([periodic_stretches, versions][round % 2](&mut rng)).unwrap())
}

#[test]
fn the_shortcuts_change_no_phrase() {
    for (index, &sets) in texts(1500).zip(SetsKind::ALL[1..].iter().cycle()) {
        let parse = lzrr().sets(sets).parse(&index).unwrap();
        assert_eq!(parse.phrases(), plain_lzrr(&index, usize::MAX), "{sets} on {:?}", index.text());
    }
}

/// Long levels need a passage in many versions.
fn assert_the_cuts_change_nothing(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let mut version: Vec<u8> = (0..rng.usize(20..120)).map(|_| rng.u8(..3)).collect();
    let mut text = Vec::new();
    for _ in 0..rng.usize(10..80) {
        text.extend(&version);
        let (at, mut edited) = (rng.usize(..version.len()), version.clone());
        edited.splice(at..at + rng.usize(..2), (0..rng.usize(1..3)).map(|_| rng.u8(..3)));
        // Some edits stay, and some are in one version alone.
        if rng.bool() { version = edited } else { text.extend(edited) }
    }
    let index = RunLengthIndex::<u8, u32>::new(text).unwrap();
    let mut partial = blank(&index, SetsKind::Intervals);
    let control = Control::new().with_threads(1 + usize::from(seed.is_multiple_of(8)));
    let outset = (seed % 2 == 1).then(|| partial.checkpoint());
    // The second parse has cuts that the first had not, so what the search has learnt is out of date.
    for cuts_short in [false, true] {
        while let Some(&symbol) = index.text().get(partial.position()) {
            let [_, phrase] = [TieBreak::Paper, TieBreak::Authors].map(|tie_break| {
                let phrase = partial.longest(tie_break, Some(&control)).unwrap();
                let (walked, is_exact) = partial.longest_within(tie_break, usize::MAX);
                assert!(
                    is_exact && Phrase::copy_or_literal(Some(walked), symbol) == phrase,
                    "{seed}"
                );
                phrase
            });
            let len = if cuts_short && rng.u8(..16) == 0 {
                rng.usize(..phrase.len())
            } else {
                phrase.len()
            };
            let kept = phrase.source().map(|source| Match { source, len });
            partial.push(Phrase::copy_or_literal(kept, index.text()[partial.position()])).unwrap();
        }
        outset.iter().for_each(|outset| partial.roll_back(outset).unwrap());
    }
}

#[test]
fn the_search_of_the_cuts_finds_the_source_of_the_whole_walk() {
    // With the last seed, a leap that outlasts its phrases gives another source.
    (0..600).chain([4371]).for_each(assert_the_cuts_change_nothing);
}

#[test]
fn effort_bounds_the_left_references_and_says_when_it_may_matter() {
    let (mut quiet, mut changed) = (0, 0);
    for (index, effort) in texts(400).zip([0, 1, 3, 20, 300].into_iter().cycle()) {
        let notes = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&notes);
        let control = Control::new().with_observer(move |event| {
            if let Event::Note(note) = event {
                log.lock().unwrap().push(note.to_owned());
            }
        });
        let parse = lzrr().effort(effort).parse_with(&index, &control).unwrap();
        parse.verify(index.text()).unwrap();
        // The two may differ in which longest right reference they take, and so from there on.
        let plain = plain_lzrr(&index, effort);
        if let Some((ours, theirs)) = parse.phrases().iter().zip(&plain).find(|(a, b)| a != b) {
            assert_eq!(ours.len(), theirs.len(), "effort {effort} on {:?}", index.text());
        }
        let exact = lzrr().parse(&index).unwrap();
        let departure = parse.positioned().zip(exact.phrases()).find(|((_, a), b)| a != *b);
        match (&notes.lock().unwrap()[..], departure) {
            ([], None) => quiet += 1,
            ([_], None) => {}
            ([note], Some(((position, _), _))) => {
                let named = note.split("position ").nth(1).and_then(|rest| rest.split(';').next());
                assert!(named.unwrap().parse::<usize>().unwrap() <= position, "{note}");
                changed += 1;
            }
            other => panic!("{other:?}"),
        }
    }
    assert!(quiet > 40 && changed > 40, "{quiet} {changed}");
}

#[test]
fn the_note_counts_the_searches_that_were_cut_short() {
    let (sender, notes) = std::sync::mpsc::channel();
    let control = Control::new().with_observer(move |event| {
        if let Event::Note(note) = event {
            sender.send(note.to_owned()).unwrap();
        }
    });
    // The phrases at 3, 6 and 7 each pass over a left reference.
    lzrr().effort(0).parse_with(&Index::new("abXabYabZba").unwrap(), &control).unwrap();
    let note = notes.try_recv().unwrap();
    assert!(note.contains("for 3 of 9 phrases, first at position 3;"), "{note}");
}

#[test]
fn lf_and_push_agree_with_the_validator() {
    let mut rng = Rng::with_seed(12);
    for index in texts(30) {
        let text = index.text();
        let mut partial = blank(&index, SetsKind::Auto);
        while let Some(longest) = partial.longest_phrase() {
            let (start, before) = (partial.position(), partial.phrases().to_vec());
            let verdict = |phrase: Phrase| {
                let rest =
                    text[start + phrase.len()..].iter().map(|&symbol| Phrase::Literal(symbol));
                Parse::new(before.iter().copied().chain([phrase]).chain(rest).collect())?
                    .verify(text)
            };
            let source =
                index.candidates(start).nth(rng.usize(..4)).map_or(start, |found| found.source);
            let len = partial.longest_from(source);
            let greatest = (0..text.len()).map(|source| partial.longest_from(source)).max();
            assert_eq!(greatest, Some(longest.source().map_or(0, |_| longest.len())));
            let too_long = Phrase::Copy { source, len: len + 1 };
            if start + len < text.len() {
                match (partial.push(too_long).unwrap_err(), verdict(too_long).unwrap_err()) {
                    (Error::Cycle(ours), Error::Cycle(theirs)) => {
                        assert_eq!(
                            (ours.positions()[0], ours.length()),
                            (start + len, theirs.length())
                        );
                        assert!(ours.positions().iter().all(|at| theirs.positions().contains(at)));
                    }
                    (ours, theirs) => assert_eq!(ours.to_string(), theirs.to_string()),
                }
            }
            // A literal before its symbol's last occurrence lets a copy cover that one.
            let phrase = Phrase::copy_or_literal(
                Some(Match { source, len }).filter(|_| rng.u8(..8) > 0),
                text[start],
            );
            verdict(phrase).unwrap();
            partial.push(phrase).unwrap();
            assert_eq!(partial.source(start), partial.source(phrase.source().unwrap_or(start)));
            assert_eq!(text[partial.source(start)], text[start]);
        }
        assert!(partial.is_complete());
        partial.finish().unwrap().verify(text).unwrap();
    }
}

#[test]
fn a_last_occurrence_is_a_literal_without_any_search() {
    for index in texts(30) {
        let mut partial = blank(&index, SetsKind::Auto);
        while let Some(phrase) = partial.longest_phrase() {
            if phrase.source().is_none() {
                let (found, is_exact) = partial.longest_within(TieBreak::Authors, 0);
                assert!(found.len == 0 && is_exact);
            }
            partial.push(phrase).unwrap();
        }
        assert!(partial.is_complete());
    }
}

/// Does random pushes, checkpoints, roll-backs and copies, and compares with building afresh.
fn assert_undo_is_exact<I: SuffixIndex<Symbol = u8>>(index: &I, kind: SetsKind, rng: &mut Rng) {
    let mut partial = blank(index, kind);
    let (mut marks, mut stale) = (Vec::new(), Vec::new());
    for _ in 0..60 {
        let mut afresh = blank(index, SetsKind::ByRank);
        partial.phrases().iter().for_each(|&phrase| afresh.push(phrase).unwrap());
        assert_eq!(partial.position(), afresh.position());
        let ties: Vec<_> = partial.longest_phrases().collect();
        assert_eq!(ties, afresh.longest_phrases().collect::<Vec<_>>(), "{:?}", index.text());
        let any = partial.any_longest_phrase(&Control::new()).unwrap();
        assert!(any.map_or(ties.is_empty(), |phrase| ties.contains(&phrase)));
        for position in (0..40).map(|_| rng.usize(..index.len())) {
            assert_eq!(partial.source(position), afresh.source(position));
            assert_eq!(partial.longest_from(position), afresh.longest_from(position));
        }
        match rng.u8(..16) {
            0..4 => marks.push((partial.checkpoint(), partial.phrases().to_vec())),
            4 if !marks.is_empty() => drop(marks.remove(rng.usize(..marks.len()))),
            5 | 6 if !marks.is_empty() => {
                let (mark, phrases) = marks[rng.usize(..marks.len())].clone();
                stale.extend(marks.extract_if(.., |later| later.1.len() > phrases.len()));
                partial.roll_back(&mark).unwrap();
                assert_eq!(partial.phrases(), phrases);
            }
            7 if rng.u8(..4) == 0 => {
                let mut original = partial.clone();
                std::mem::swap(&mut original, &mut partial);
                original.longest_phrase().into_iter().for_each(|it| original.push(it).unwrap());
                stale.append(&mut marks);
            }
            8 if !ties.is_empty() => {
                partial.push(Phrase::Literal(index.text()[partial.position()])).unwrap();
            }
            _ => match rng.choice(ties) {
                Some(Phrase::Copy { source, len }) if rng.bool() => {
                    partial.push(Phrase::Copy { source, len: rng.usize(1..=len) }).unwrap();
                }
                tie => tie.into_iter().for_each(|phrase| partial.push(phrase).unwrap()),
            },
        }
        if let Some((mark, _)) = rng.choice(&stale) {
            assert!(matches!(partial.roll_back(mark), Err(Error::WrongCall { .. })));
        }
    }
}

#[test]
fn any_pushes_copies_and_roll_backs_equal_building_afresh() {
    let mut rng = Rng::with_seed(23);
    for (index, &kind) in texts(100).zip(SetsKind::ALL[1..].iter().cycle()) {
        assert_undo_is_exact(&index, kind, &mut rng);
        let runs = RunLengthIndex::<u8, u32>::new(index.text()).unwrap();
        assert_undo_is_exact(&runs, SetsKind::Intervals, &mut rng);
    }
}

#[test]
fn a_checkpoint_that_is_never_dropped_changes_no_phrase() {
    for index in texts(300) {
        let mut partial = blank(&index, SetsKind::Auto);
        let start = partial.checkpoint();
        for _ in 0..2 {
            partial.roll_back(&start).unwrap();
            while let Some(phrase) = partial.longest_phrase() {
                partial.push(phrase).unwrap();
            }
            assert_eq!(partial.phrases(), lzrr().parse(&index).unwrap().phrases());
        }
    }
}

#[test]
fn the_nearest_tie_is_the_nearest_of_all_ties() {
    for index in texts(200) {
        let parse = lzrr().ties(Ties::Nearest).parse(&index).unwrap();
        let mut partial = blank(&index, SetsKind::Auto);
        for (start, phrase) in parse.positioned() {
            let order = |tie: &Phrase| tie.source().map(|source| (source.abs_diff(start), source));
            assert_eq!(partial.longest_phrases().min_by_key(order), Some(phrase));
            partial.push(phrase).unwrap();
        }
    }
}

#[test]
fn the_plain_algorithm_gives_the_same_parse() {
    let efforts = [usize::MAX, 0, usize::MAX, 1, 3, 20].into_iter().cycle();
    for ((index, &sets), effort) in texts(200).zip(SetsKind::ALL[1..].iter().cycle()).zip(efforts) {
        for ties in [Ties::Authors, Ties::Paper] {
            let exact = lzrr().sets(sets).ties(ties);
            let lzrr = if effort == usize::MAX { exact } else { exact.effort(effort) };
            assert_eq!(lzrr.plain(true).parse(&index).unwrap(), lzrr.parse(&index).unwrap());
        }
    }
}

#[test]
fn the_fast_ties_are_longest_and_the_same_on_every_back_end_and_union_find() {
    let (fast, mut differing) = (lzrr().ties(Ties::Fast), 0);
    for (index, &sets) in texts(600).zip(SetsKind::ALL[1..].iter().cycle()) {
        let parse = fast.sets(sets).parse(&index).unwrap();
        let runs = RunLengthIndex::<u8, u32>::new(index.text()).unwrap();
        assert_eq!(fast.sets(SetsKind::Intervals).parse(&runs).unwrap(), parse);
        let mut partial = blank(&index, SetsKind::Auto);
        for &phrase in parse.phrases() {
            let ties: Vec<_> = partial.longest_phrases().collect();
            assert!(ties.contains(&phrase), "{:?}", index.text());
            differing += usize::from(ties[0] != phrase);
            partial.push(phrase).unwrap();
        }
    }
    assert!(differing > 100, "{differing}");
}

#[test]
fn a_slow_search_names_the_fast_one_once() {
    let mut rng = Rng::with_seed(24);
    let mut text: Vec<u8> = (0..100).map(|_| rng.u8(..4)).collect();
    (0..600).for_each(|_| text.extend_from_within(..100));
    let index = lzrr_index::SuffixTableIndex::<_>::new(text).unwrap();
    let notes = |lzrr: Lzrr| {
        let (sender, events) = std::sync::mpsc::channel();
        let control = Control::new().with_observer(move |it| _ = sender.send(format!("{it:?}")));
        lzrr.parse_with(&index, &control).unwrap();
        events.try_iter().filter(|event| event.contains("ties=fast")).count()
    };
    assert_eq!([lzrr(), lzrr().ties(Ties::Fast)].map(notes), [1, 0]);
}
