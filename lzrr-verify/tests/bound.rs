//! The bound from cuts and its checker, against the definitions.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use lzrr_core::{Control, Event, Measure, SuffixIndex, Symbol};
use lzrr_index::{AnyIndex, IndexKind, NaiveIndex};
use lzrr_parsers::bound::{Argument, Bound, Bounds, CutBound};
use lzrr_verify::certificate::{Certificate, CertificateError, Row, check};
use lzrr_verify::oracle;

/// Mutated copies and runs of up to `scale` symbols each.
fn repetitive(rng: &mut Rng, pieces: usize, scale: usize) -> Vec<u8> {
    let sigma = rng.u8(1..5);
    let mut text: Vec<u8> = (0..rng.usize(2..8)).map(|_| rng.u8(..sigma)).collect();
    for _ in 0..pieces {
        let from = rng.usize(..text.len());
        (from..from + rng.usize(..scale)).for_each(|at| text.push(text[at]));
        text.push(rng.u8(..sigma));
    }
    text
}

fn rows(rows: &[(usize, usize, u64)]) -> Vec<Row> {
    rows.iter().map(|&(start, len, weight)| Row { start, len, weight }).collect()
}

fn checked<S: Symbol>(text: &[S], scale: u64, rows: &[Row]) -> Result<usize, CertificateError> {
    let index = NaiveIndex::<S, u16>::new(text).unwrap();
    check(&index, &Certificate::new(scale, rows.to_vec()), &Control::new())
}

/// The load of each cut from 1, by the definition.
fn loads(text: &[u8], rows: &[Row]) -> Vec<u64> {
    let crosses = |row: &&Row, cut: usize| {
        let word = &text[row.start..row.start + row.len];
        ((cut + 1).saturating_sub(row.len)..cut).any(|start| text[start..].starts_with(word))
    };
    let load = |cut| rows.iter().filter(|row| crosses(row, cut)).map(|row| row.weight).sum();
    (1..text.len()).map(load).collect()
}

fn cut_bound<I: SuffixIndex>(index: &I) -> usize {
    CutBound::new().measure(index, &Control::new()).unwrap().amount.count().unwrap()
}

fn solved(text: &[u8], control: &Control) -> Bounds {
    let index: AnyIndex = AnyIndex::new(text).unwrap();
    let bounds = Bound::new().solve(&index, control).unwrap();
    bounds.parse.verify(text).unwrap();
    assert_eq!(check(&index, &bounds.certificate, &Control::new()).unwrap(), bounds.certified);
    assert!(bounds.certified <= bounds.lower && bounds.lower <= bounds.upper(), "{text:?}");
    assert_eq!(bounds.argument == Argument::Certificate, bounds.certified == bounds.lower);
    bounds
}

#[test]
fn the_checker_finds_exactly_the_loads_of_the_definition() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let text = repetitive(&mut rng, 5, 12);
        let mut rows = Vec::new();
        for _ in 0..rng.usize(1..40) {
            let start = rng.usize(..text.len() - 1);
            let len = rng.usize(2..=text.len() - start).min(rng.usize(2..20));
            rows.push(Row { start, len, weight: rng.u64(2..100) });
        }
        let loads = loads(&text, &rows);
        let (most, total) = (*loads.iter().max().unwrap(), rows.iter().map(|row| row.weight));
        let proven = 1 + total.sum::<u64>().div_ceil(most) as usize;
        assert_eq!(checked(&text, most, &rows).unwrap(), proven, "{text:?} {rows:?}");
        for scale in [most - 1, rng.u64(1..most)] {
            let first = loads.iter().position(|&load| load > scale).unwrap();
            let Err(CertificateError::Overloaded { cut, load, .. }) = checked(&text, scale, &rows)
            else {
                panic!("accepted {rows:?} at scale {scale} on {text:?}");
            };
            assert_eq!((cut, load), (first + 1, loads[first]), "{text:?} {rows:?}");
        }
    }
}

#[test]
fn nonsense_is_refused_with_its_cause() {
    const MAX: usize = usize::MAX;
    for (text, scale, listed, cause) in [
        ("abab", 0, &[][..], "the scale is 0"),
        ("abab", 1, &[(0, 2, 1), (1, 1, 1)], "row 1 has length 1"),
        ("abab", 1, &[(9, 0, 0)], "row 0 has length 0"),
        ("abab", 1, &[(3, 2, 1)], "row 0 takes 2 symbols from position 3, in a text of 4"),
        ("abab", 1, &[(MAX, 2, 1)], "another text"),
        ("abab", 1, &[(2, MAX, 1)], "another text"),
        ("", 1, &[(0, 2, 1)], "in a text of 0"),
        ("abab", u64::MAX, &[(0, 2, u64::MAX), (0, 2, 2)], "at row 1 the total weight passes"),
        ("abab", 1, &[(0, 2, 1), (2, 2, 1)], "the cut before position 1 has load 2"),
    ] {
        let message = checked(text.as_bytes(), scale, &rows(listed)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_edges_prove_what_is_true() {
    assert_eq!(checked(b"", 1, &[]).unwrap(), 0);
    assert_eq!(checked(b"a", u64::MAX, &[]).unwrap(), 1);
    assert_eq!(checked(b"ab", u64::MAX, &rows(&[(0, 2, u64::MAX)])).unwrap(), 2);
    let words = ["to", "be", "or", "not", "to", "be"];
    assert_eq!(
        checked(&words, 1, &rows(&[(0, 2, 1), (1, 2, 1), (2, 2, 1), (3, 2, 1)])).unwrap(),
        5
    );
}

/// Listing these rows' occurrences would take 2 · 10¹⁰ steps.
#[test]
fn every_substring_of_a_long_run_can_be_a_row() {
    let len = 200_000;
    let index: AnyIndex = AnyIndex::new(vec![7u8; len]).unwrap();
    let rows: Vec<_> = (2..=len).map(|len| Row { start: 0, len, weight: 1 }).collect();
    let proven = |scale| check(&index, &Certificate::new(scale, rows.clone()), &Control::new());
    assert_eq!(proven(len as u64 - 1).unwrap(), 2);
    assert!(proven(len as u64 - 2).is_err());
    assert_eq!(cut_bound(&index), 2);
}

#[test]
fn the_bounds_hold_b_star_between_them() {
    let mut rng = Rng::with_seed(2);
    let (mut tight, control) = (0, Control::new().with_threads(1));
    for _ in 0..150 {
        let sigma = rng.u8(1..4);
        let text: Vec<u8> = (0..rng.usize(..11)).map(|_| rng.u8(..sigma)).collect();
        let least = oracle::optimal(&text).len();
        let bounds = solved(&text, &control.clone().with_time_limit(Duration::from_millis(50)));
        assert!(bounds.lower <= least && least <= bounds.upper(), "{text:?}");
        let bound = cut_bound(&NaiveIndex::<u8, u16>::new(&text).unwrap());
        assert!(bound <= least, "{text:?}");
        tight += usize::from(bound == least);
    }
    assert!(tight > 100, "{tight}");
}

/// The Thue–Morse word of length 2^m has b* = m + 2.
#[test]
fn the_bound_is_under_published_optima() {
    for order in 2..12 {
        let text: Vec<u8> = (0..1u32 << order).map(|at| (at.count_ones() % 2) as u8).collect();
        let bound = cut_bound(&AnyIndex::<u8, u32>::new(text).unwrap());
        assert!((3..=order + 2).contains(&bound), "{bound} at order {order}");
    }
}

#[cfg(feature = "sat")]
#[test]
fn the_bound_is_under_the_exact_solver_s_optimum() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..60 {
        let text = repetitive(&mut rng, 10, 5);
        let index = NaiveIndex::<u8, u16>::new(&text).unwrap();
        let least = lzrr_parsers::Optimal::new().solve(&index, &Control::new()).unwrap();
        assert!(cut_bound(&index) <= least.parse.len(), "{text:?}");
    }
}

#[test]
fn longer_texts_get_sound_certificates_and_one_value_on_every_back_end() {
    let mut rng = Rng::with_seed(3);
    for round in 0..12 {
        // The last kind is repetitive enough to be solved on the text near its cuts first.
        let (pieces, scale) = [(150, 4), (150, 30), (20, 6000)][round % 3];
        let text = repetitive(&mut rng, pieces, scale);
        let control = Control::new().with_threads(1 + round % 2);
        solved(&text, &control.clone().with_time_limit(Duration::from_millis(150)));
        let on = |kind| cut_bound(&AnyIndex::<u8, u32>::with_kind(kind, &text, &control).unwrap());
        assert_eq!(on(IndexKind::RunLength), on(IndexKind::SuffixTable));
    }
}

/// A deadline can leave the weights as they were near the cuts, never tried on the rest of the text.
#[test]
fn a_certificate_is_sound_whenever_the_work_is_cancelled() {
    let mut rng = Rng::with_seed(5);
    let mut raised = 0;
    for reports in 1..25 {
        let mut text: Vec<u8> = (0..200).map(|_| rng.u8(..4)).collect();
        for _ in 0..12 {
            text.extend_from_within(rng.usize(..text.len() / 2)..);
            let at = rng.usize(..text.len());
            text[at] = rng.u8(..4);
        }
        let (control, seen) = (Control::new().with_threads(1), AtomicUsize::new(0));
        let cancelling = control.clone().with_observer(move |event| {
            let is_bounds = matches!(event, Event::Bounds { .. });
            if is_bounds && seen.fetch_add(1, Ordering::Relaxed) == reports % 4 {
                control.cancel();
            }
        });
        raised += usize::from(solved(&text, &cancelling).certified > 1);
    }
    assert!(raised > 12, "{raised}");
}

#[test]
fn bounds_only_narrow_and_end_at_the_result() {
    let text = repetitive(&mut Rng::with_seed(6), 3000, 6);
    let (sender, receiver) = std::sync::mpsc::channel();
    let control = Control::new().with_observer(move |event| {
        if let Event::Bounds { lower, upper, .. } = event {
            sender.send((lower, upper)).unwrap();
        }
    });
    let bounds = solved(&text, &control.with_time_limit(Duration::from_millis(500)));
    let reports: Vec<_> = receiver.try_iter().collect();
    assert!(reports.is_sorted_by(|one, next| one.0 <= next.0 && one.1 >= next.1));
    assert_eq!(reports.last(), Some(&(bounds.lower, bounds.upper())));
}

/// The programme ignores cycles, and so cannot see that this word needs 6 phrases.
#[cfg(feature = "sat")]
#[test]
fn the_exact_solver_is_named_where_it_closes_the_gap() {
    let bounds = solved(b"abbabaabbaababba", &Control::new());
    assert_eq!((bounds.lower, bounds.upper(), bounds.argument), (6, 6, Argument::ExactSolver));
}

#[test]
fn a_deadline_that_has_passed_still_gives_bounds() {
    let text = repetitive(&mut Rng::with_seed(4), 300, 10);
    let bounds = solved(&text, &Control::new().with_time_limit(Duration::ZERO));
    assert_eq!((bounds.certified, bounds.argument), (1, Argument::Counting));
}

#[test]
fn a_check_that_is_cancelled_says_so() {
    let (index, control) = (NaiveIndex::<u8, u16>::new("abab").unwrap(), Control::new());
    control.cancel();
    let error = check(&index, &Certificate::new(1, Vec::new()), &control).unwrap_err();
    assert!(matches!(error, CertificateError::Unfinished(_)) && error.to_string() == "cancelled");
}

#[test]
fn the_measure_takes_as_many_rounds_as_it_is_given() {
    let index: AnyIndex = AnyIndex::new(repetitive(&mut Rng::with_seed(8), 300, 4)).unwrap();
    let hasty = CutBound::default().rounds(0).measure(&index, &Control::new()).unwrap();
    assert!(hasty.amount.count().unwrap() < cut_bound(&index));
    assert!(CutBound::new().check_len(1 << 32).is_err());
}
