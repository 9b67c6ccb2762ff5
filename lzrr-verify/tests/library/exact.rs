//! The SAT solvers against exhaustive search and known optima.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use lzrr_catalogue::{Catalogue, Subject};
use lzrr_core::{Amount, BidirectionalParser, Control, Error, Event, Parse, SuffixIndex, Symbol};
use lzrr_index::AnyIndex;
use lzrr_parsers::measures::{self, SmallestAttractor};
use lzrr_parsers::{Attractor, Optima, Optimal, Solution};
use lzrr_verify::family::Family;
use lzrr_verify::generate::{Sample, all_texts};
use lzrr_verify::{Kit, Names, Search, oracle};

use crate::properties::check;

fn optimum(text: &[u8]) -> usize {
    let index: AnyIndex = AnyIndex::new(text).unwrap();
    let solution = Optimal::new().solve(&index, &Control::new()).unwrap();
    assert!(solution.is_proven() && oracle::is_parse_of(text, solution.parse.phrases()));
    solution.parse.len()
}

fn assert_exact(text: Sample) {
    assert_eq!(optimum(&text), oracle::optimal(&text).len(), "{text:?}");
    let index: AnyIndex = AnyIndex::new(&text.0).unwrap();
    let found = measures::smallest_attractor(&index, &Control::new()).unwrap();
    assert!(found.is_proven() && oracle::is_attractor(&text, &found.positions), "{text:?}");
    assert_eq!(found.positions.len(), oracle::smallest_attractor(&text).len(), "{text:?}");
}

#[test]
fn every_short_text() {
    all_texts(b"ab", 10).chain(all_texts(b"abc", 6)).map(Sample).for_each(assert_exact);
}

#[test]
fn repetitive_texts() {
    check(300, 22, assert_exact as fn(_));
}

#[test]
fn known_optima() {
    assert_eq!(optimum(b"abracadabra"), 8);
    let (fibonacci, thue_morse) = (Family::Fibonacci, Family::ThueMorse);
    for (family, order, len, size) in [
        (fibonacci, 9, 55, 4),
        (fibonacci, 10, 89, 4),
        (thue_morse, 6, 32, 7),
        (thue_morse, 7, 64, 8),
    ] {
        let text = family.member(order).to_vec().unwrap();
        assert_eq!((text.len(), optimum(&text)), (len, size));
    }
}

#[test]
fn optimal_conforms() {
    Kit::new().samples(40).max_len(18).check_parser(&Optimal::new()).unwrap();
}

#[test]
fn claims_use_the_solvers_past_the_reach_of_exhaustive_search() {
    let text = Family::ThueMorse.member(6).to_vec().unwrap();
    let claim: lzrr_verify::Claim = "gamma + 3 == b == 7".parse().unwrap();
    assert_eq!(claim.holds(text).unwrap(), Some(true));
}

/// Stopped early, the solver has only the 7 phrase ends of LZ77 for the Fibonacci word of 21
/// symbols, which would refute this true claim.
#[test]
fn an_unproven_value_refutes_nothing() {
    let control = Control::new().with_threads(1);
    let search = Search::new().control(control.clone()).budget(0);
    let names = Names::new().measure("stop", move |text| {
        if text.len() == 21 {
            control.cancel();
        }
        0
    });
    let report = search.refute(&names.claim("stop + gamma <= lex").unwrap()).unwrap();
    assert!(report.coverage.was_cut_short && !report.is_refuted(), "{report}");
}

fn solve(text: &[u8], control: &Control) -> lzrr_core::Result<Solution> {
    let index: AnyIndex = AnyIndex::new(text)?;
    Optimal::new().solve(&index, control)
}

fn random_text(len: usize, sigma: u8) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    (0..len).map(|_| rng.u8(..sigma)).collect()
}

#[test]
fn long_runs_and_short_periods_are_proven() {
    for (period, size) in [("a", 2), ("ab", 3), ("abaab", 4), ("abracadabra", 9)] {
        let text = period.repeat(7000 / period.len());
        let solution = solve(text.as_bytes(), &Control::new()).unwrap();
        solution.parse.verify(text.as_bytes()).unwrap();
        assert_eq!((solution.lower_bound, solution.parse.len()), (size, size), "{period}");
    }
}

#[test]
fn the_limit_follows_the_formula_and_not_the_text() {
    let wide = random_text(12_000, 250);
    let solution = solve(&wide, &Control::new()).unwrap();
    assert!(solution.is_proven() && solution.parse.verify(&wide).is_ok());
    for text in [random_text(12_000, 2), vec![0; Optimal::MAX_LEN + 1]] {
        let refusal = solve(&text, &Control::new()).unwrap_err();
        assert!(matches!(refusal, Error::TextTooLong { limit, .. } if limit < text.len()));
        assert!(refusal.to_string().contains("refine"), "{refusal}");
    }
}

/// Cancels as soon as a search has reported its bounds that many times.
fn stopping_after(reports: usize) -> Control {
    let (control, seen) = (Control::new(), AtomicUsize::new(0));
    control.clone().with_observer(move |event| {
        if matches!(event, Event::Bounds { .. }) && seen.fetch_add(1, Ordering::Relaxed) >= reports
        {
            control.cancel();
        }
    })
}

#[test]
fn wherever_a_search_stops_its_bounds_are_true() {
    let text = Family::ThueMorse.member(7).to_vec().unwrap();
    let index: AnyIndex = AnyIndex::new(&text).unwrap();
    for reports in 0..12 {
        let Solution { parse, lower_bound, .. } = solve(&text, &stopping_after(reports)).unwrap();
        assert!(parse.verify(&text).is_ok() && (lower_bound..=parse.len()).contains(&8));
        let found = measures::smallest_attractor(&index, &stopping_after(reports)).unwrap();
        assert!(oracle::is_attractor(&text, &found.positions));
        assert!((found.lower_bound..=found.positions.len()).contains(&4));
    }
}

#[test]
fn gamma_takes_long_texts_and_gives_two_bounds() {
    let index_of = |len| -> AnyIndex { AnyIndex::new(random_text(len, 26)).unwrap() };
    let (index, hurried) = (index_of(SmallestAttractor::MAX_LEN), stopping_after(0));
    let found = measures::smallest_attractor(&index, &hurried).unwrap();
    assert!(found.lower_bound < found.positions.len());
    // The parser refuses positions that are no attractor.
    Attractor::with_positions(found.positions).parse(&index).unwrap();
    let refusal = measures::smallest_attractor(&index_of(100_001), &hurried);
    assert!(matches!(refusal, Err(Error::TextTooLong { .. })));
}

fn cuts_of<S: Symbol>(parse: &Parse<S>) -> Vec<usize> {
    parse.positioned().skip(1).map(|(start, _)| start).collect()
}

/// All that `optima` gives, in sorted order. It must come to its true end.
fn listed<T>(mut optima: Optima<T>, sites: impl Fn(T) -> Vec<usize>) -> Vec<Vec<usize>> {
    let mut all: Vec<_> = optima.by_ref().map(sites).collect();
    assert!(optima.is_complete() && optima.next().is_none());
    all.sort();
    all
}

fn amount(name: &str, text: &[u8], control: &Control) -> Amount {
    Catalogue::new().get(name).unwrap().measure(&Subject::new(text), control).unwrap().amount
}

fn count(name: &str, text: &[u8]) -> usize {
    amount(name, text, &Control::new()).count().unwrap()
}

fn assert_every_optimum(text: Sample) {
    let (subject, control) = (Subject::new(&text[..]), Control::new());
    let cuts = listed(subject.smallest_parses(&control).unwrap(), |parse| {
        subject.text().verify(&parse).unwrap();
        cuts_of(&parse)
    });
    assert_eq!(cuts, oracle::smallest_cuts(&text), "{text:?}");
    let attractors = listed(subject.smallest_attractors(&control).unwrap(), |it| it);
    assert_eq!(attractors, oracle::smallest_attractors(&text), "{text:?}");
    let counts = (count("b_count", &text), count("gamma_count", &text));
    assert_eq!(counts, (cuts.len(), attractors.len()), "{text:?}");
}

#[test]
fn every_optimum_is_listed_once() {
    all_texts(b"ab", 7).chain(all_texts(b"abc", 4)).map(Sample).for_each(assert_every_optimum);
    check(100, 15, assert_every_optimum as fn(_));
}

#[test]
fn known_counts() {
    for (text, counts) in [("abracadabra", (2, 20)), ("abbbabbababab", (7, 30))] {
        let text = text.as_bytes();
        assert_eq!((count("b_count", text), count("gamma_count", text)), counts);
    }
    // The literal of a run is its first or its last symbol, and any position is an attractor.
    assert_eq!((count("b_count", &[0; 2000]), count("gamma_count", &[0; 2000])), (2, 2000));
}

/// The formula is from arXiv 2602.16152.
#[test]
fn fibonacci_words_have_the_published_number_of_attractors() {
    for order in 7..=18 {
        let text = Family::Fibonacci.member(order).to_vec().unwrap();
        let published = (1 << (order - 4)) + (1 << (order.div_ceil(2) - 2));
        assert_eq!(count("gamma_count", &text), published, "{order}");
    }
}

/// Single symbols and runs of six in turn. Any position of each run will do, so there are 6⁴⁰
/// smallest attractors.
fn many_runs() -> Vec<u8> {
    (0..40).flat_map(|block| [&[2 * block][..], &[2 * block + 1; 6]].concat()).collect()
}

#[test]
fn a_list_is_lazy_and_outlives_its_text() {
    let text = many_runs();
    let attractors = Subject::new(&text[..]).smallest_attractors(&Control::new()).unwrap();
    let some = std::thread::spawn(|| attractors.take(3).collect::<Vec<_>>()).join().unwrap();
    assert!(some.len() == 3 && some.iter().all(|it| oracle::is_attractor(&text, it)));
}

#[test]
fn a_count_past_any_integer_is_a_lower_bound() {
    assert_eq!(
        amount("gamma_count", &many_runs(), &Control::new()),
        Amount::Between(usize::MAX, None)
    );
}

#[test]
fn a_list_that_was_cut_short_says_so() {
    let (text, control) = (&b"abbbabbababab"[..], Control::new());
    let mut parses = Subject::new(text).smallest_parses(&control).unwrap();
    let mut attractors = Subject::new(text).smallest_attractors(&control).unwrap();
    assert!(parses.next().is_some() && attractors.next().is_some());
    control.cancel();
    assert!(parses.next().is_none() && attractors.next().is_none());
    assert!(!parses.is_complete() && !attractors.is_complete());

    let late = Control::new().with_time_limit(Duration::ZERO);
    for name in ["b_count", "gamma_count"] {
        assert_eq!(amount(name, text, &late), Amount::Between(1, None), "{name}");
    }
}

/// OEIS A339391, and the first binary word that needs six.
#[test]
fn the_greatest_gamma_of_short_binary_words() {
    let mut greatest = [0; 13];
    for text in all_texts(b"ab", 12) {
        greatest[text.len()] = greatest[text.len()].max(count("gamma", &text));
    }
    assert_eq!(greatest, [0, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4]);
    assert_eq!(count("gamma", b"bbbabbababbaababaabaaa"), 6);
}

#[test]
fn a_search_with_no_deadline_always_gives_the_same_parse() {
    let text = Family::ThueMorse.member(7).to_vec().unwrap();
    let on = |threads| solve(&text, &Control::new().with_threads(threads)).unwrap();
    assert_eq!(on(1), on(2));
}
