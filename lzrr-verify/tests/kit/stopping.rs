//! A search stops its evaluations on time, uses that time, and says what it left out.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use lzrr_catalogue::{Catalogue, measure_fn};
use lzrr_core::{Control, Listing, Pace};
use lzrr_verify::family::Series;
use lzrr_verify::{Names, Refutation, Search};

fn within(milliseconds: u64) -> Search {
    Search::new().control(Control::new().with_time_limit(Duration::from_millis(milliseconds)))
}

fn over(search: Search, family: &str, first: u64, last: u64) -> Search {
    search.family(Series::new(family, first..=last).unwrap()).unwrap()
}

#[track_caller]
fn assert_says(report: &Refutation, parts: &[&str]) {
    let said = report.coverage.omissions().join("\n");
    assert!(!report.is_refuted() && parts.iter().all(|part| said.contains(part)), "{report}");
    assert!(report.to_string().contains(&said));
}

#[test]
fn a_value_that_was_cut_short_is_never_judged() {
    for pace in [Pace::Unknown, Pace::NearLinear, Pace::Search, Pace::Exact, Pace::Process] {
        // It cancels the search, which is as if the time ran out, and gives a wrong value.
        let hasty = || {
            measure_fn(|_, control| {
                control.cancel();
                Ok(0.into())
            })
        };
        let names = Names::from(Catalogue::new().measure(Listing::new("m", "", hasty).pace(pace)));
        let report = Search::new().refute(&names.claim("m > 0").unwrap()).unwrap();
        assert_says(&report, &["1 text, of length 1: m was stopped by a cancellation"]);
    }
}

#[test]
fn the_time_limit_stops_work_that_would_take_hours() {
    for claim in ["refine(moves=999999999999) < 0", "cut_bound(rounds=999999999) < 0"] {
        let search = over(within(300), "de-bruijn", 18, 19);
        let report = search.refute(&claim.parse().unwrap()).unwrap();
        assert_says(&report, &["stopped by the time limit", "not reached before the time limit"]);
        assert_eq!(report.coverage.undecided + report.coverage.skipped, 2);
    }
}

#[test]
fn code_that_ignores_its_control_ends_its_text_and_is_not_believed() {
    let control = Control::new().with_threads(1);
    let search = Search::new().control(control.clone());
    let names = Names::new().measure("late", move |text| {
        if text == b"aba" {
            control.cancel();
        }
        usize::from(text != b"aba")
    });
    let report = search.refute(&names.claim("late > 0").unwrap()).unwrap();
    assert_says(&report, &["1 text, of length 3: late was stopped by a cancellation"]);
    assert_eq!(report.coverage.exhaustive_len(2), 2);
}

#[test]
fn one_thread_runs_all_code_on_the_callers() {
    let caller = std::thread::current().id();
    let names =
        Names::new().measure("here", move |_| (std::thread::current().id() == caller).into());
    let search = Search::new().control(Control::new().with_threads(1)).budget(50);
    assert!(!search.refute(&names.claim("here == 1").unwrap()).unwrap().is_refuted());
}

#[test]
fn a_search_that_blames_the_time_has_used_it() {
    // The first has a counterexample that cannot be proven shortest in time, and the second none.
    for (claim, budget) in
        [("n < 11 or r < 0", None), ("z <= n", None), ("max_edit(z) > 0", Some(1 << 24))]
    {
        let started = Instant::now();
        let search = budget.into_iter().fold(within(400), Search::budget);
        let report = search.refute(&claim.parse().unwrap()).unwrap();
        assert!(report.coverage.was_cut_short && started.elapsed().as_millis() >= 400, "{report}");
    }
}

#[test]
fn a_stage_goes_on_where_it_left_off() {
    let (is_first, started) = (AtomicBool::new(true), Instant::now());
    let search = || Search::new().budget(100).max_len(5);
    let control = Control::new().with_threads(1).with_time_limit(Duration::from_secs(3));
    let report = search().control(control).refute_property(|_| {
        // The first text takes the time of the first two stages.
        if is_first.swap(false, Relaxed) {
            std::thread::sleep(Duration::from_millis(2150).saturating_sub(started.elapsed()));
        }
        true
    });
    let is_late = started.elapsed() > Duration::from_millis(2900);
    assert!(is_late || report == search().refute_property(|_| true), "{report}");
}

#[test]
fn each_limit_is_named() {
    let refute = |search: Search, claim: &str| search.refute(&claim.parse().unwrap()).unwrap();
    let fibonacci = |first, last| over(Search::new(), "fibonacci", first, last);
    let report = refute(fibonacci(18, 19), "max_edit(lzrr) < 0");
    assert_says(&report, &["2 texts", "max_edit(lzrr) is past the variant limit of 134,217,728"]);
    assert_says(&refute(fibonacci(25, 25), "b < 0"), &["the limit for"]);
    assert_says(&refute(over(Search::new(), "a:b,b:", 1, 4), "n > 0"), &["Skipped 2 texts: empty"]);
    let report = refute(Search::new().budget(1000), "max_edit(n) > 0");
    assert_says(&report, &["Skipped", "the limit of 16,384 symbols"]);
}
