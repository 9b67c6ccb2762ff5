//! The three ways to a longest match give the same source: the sweep, the runs of φ, and walks.

use lzrr_core::internal::{Counted, MatchesOnDemand, Tally};
use lzrr_core::{Control, MatchTable, SuffixIndex};
use lzrr_index::{NaiveIndex, RunLengthIndex, SuffixTableIndex};

fn repetitive(rng: &mut fastrand::Rng) -> Vec<u8> {
    let sigma = rng.u8(1..5);
    let mut text: Vec<u8> = (0..rng.usize(..12)).map(|_| rng.u8(..sigma)).collect();
    for _ in 0..rng.usize(..10) {
        text.extend_from_within(rng.usize(..=text.len())..);
        if rng.u8(..3) == 0 {
            let period = rng.usize(1..4).min(text.len());
            (0..rng.usize(..40 * period + 1)).for_each(|_| text.push(text[text.len() - period]));
        }
        text.push(rng.u8(..sigma));
        text.truncate(200);
    }
    text
}

#[test]
fn every_way_finds_the_same_match_at_every_position() {
    let (mut rng, control) = (fastrand::Rng::with_seed(3), Control::new());
    for _ in 0..1500 {
        let text = repetitive(&mut rng);
        let arrays = NaiveIndex::<u8, u16>::new(&text).unwrap();
        let runs = RunLengthIndex::<u8, u16>::new(&text).unwrap();
        let swept = [MatchTable::previous(&arrays, &control), MatchTable::next(&arrays, &control)];
        let induced = [MatchTable::previous(&runs, &control), MatchTable::next(&runs, &control)];
        let walks = [MatchesOnDemand::previous, MatchesOnDemand::next];
        for ((swept, induced), walk) in swept.into_iter().zip(induced).zip(walks) {
            let (swept, induced) = (swept.unwrap(), induced.unwrap());
            for at in 0..text.len() {
                assert_eq!(induced.starting_at(at), swept.starting_at(at), "{at} in {text:?}");
                assert_eq!(induced.ending_at(at), swept.ending_at(at), "{at} in {text:?}");
                let len = rng.usize(..3);
                let expected = swept.starting_at(at).filter(|found| found.len > len);
                let found = walk(&arrays).longer_than(len, at, &control).unwrap();
                assert_eq!(found, expected, "{at} in {text:?}");
            }
        }
    }
}

#[test]
fn walks_that_run_out_of_steps_go_on_with_the_table() {
    let (mut rng, control) = (fastrand::Rng::with_seed(4), Control::new());
    for _ in 0..100 {
        let index = RunLengthIndex::<u8, u16>::new(repetitive(&mut rng)).unwrap();
        let tables = [MatchTable::previous(&index, &control), MatchTable::next(&index, &control)];
        let walks = [MatchesOnDemand::previous(&index), MatchesOnDemand::next(&index)];
        for (table, mut walks) in tables.map(Result::unwrap).into_iter().zip(walks) {
            for at in 0..index.len() {
                let len = rng.usize(..3);
                let expected = table.starting_at(at).filter(|found| found.len > len);
                assert_eq!(walks.longer_than(len, at, &control).unwrap(), expected);
            }
        }
    }
}

/// Versions of a random text, each with one symbol changed.
fn versions(rng: &mut fastrand::Rng, len: usize, count: usize) -> Vec<u8> {
    let mut text: Vec<u8> = (0..len).map(|_| rng.u8(..3)).collect();
    for done in 1..count {
        text.extend_from_within((done - 1) * len..);
        text[done * len + rng.usize(..len)] = rng.u8(..3);
    }
    text
}

#[test]
fn long_scans_of_the_suffix_array_find_the_match_of_the_table() {
    let (mut rng, control) = (fastrand::Rng::with_seed(5), Control::new());
    for (len, count) in [(3000, 1), (40, 100), (3, 700)] {
        let index = SuffixTableIndex::<u8, u16>::new(versions(&mut rng, len, count)).unwrap();
        let tables = [MatchTable::previous(&index, &control), MatchTable::next(&index, &control)];
        let walks = [MatchesOnDemand::previous, MatchesOnDemand::next];
        for (table, walk) in tables.map(Result::unwrap).into_iter().zip(walks) {
            for at in 0..index.len() {
                let len = rng.usize(..6);
                let expected = table.starting_at(at).filter(|found| found.len > len);
                assert_eq!(walk(&index).longer_than(len, at, &control).unwrap(), expected);
            }
        }
    }
}

#[test]
fn a_table_of_the_last_part_answers_as_the_whole_one_in_any_order() {
    let (mut rng, control) = (fastrand::Rng::with_seed(6), Control::new());
    for _ in 0..20 {
        let len = rng.usize(5..60);
        let index = RunLengthIndex::<u8, u16>::new(versions(&mut rng, len, 200)).unwrap();
        let (table, tally) = (MatchTable::next(&index, &control).unwrap(), Tally::default());
        let index = Counted { index, tally: Some(tally.clone()) };
        let (mut matches, mut steps, mut has_used_a_part) =
            (MatchesOnDemand::next(&index), 0, false);
        // The walks use up their steps near the end, and then the questions reach ever further back.
        for reach in [len; 100].into_iter().chain(len..20 * len) {
            let (at, len) = (index.len() - 1 - rng.usize(..reach), rng.usize(..3));
            let expected = table.starting_at(at).filter(|found| found.len > len);
            assert_eq!(matches.longer_than(len, at, &control).unwrap(), expected, "{at}");
            // Only a table answers without a step, and the whole one counts as n.
            let more = tally.take().steps as usize;
            steps += more;
            has_used_a_part |= more == 0 && steps < index.len();
        }
        assert!(has_used_a_part);
    }
}
