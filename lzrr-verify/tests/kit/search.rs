use std::collections::HashSet;
use std::sync::Mutex;

use lzrr_core::{BidirectionalParser, Control, Error, Parse, SuffixIndex};
use lzrr_verify::{Claim, Names, Refutation, Search, Theorem, oracle};

fn refute(claim: &str, budget: u64) -> Refutation {
    Search::new().budget(budget).refute(&claim.parse().unwrap()).unwrap()
}

#[test]
fn plausible_claims_fall_to_shortest_counterexamples() {
    for (claim, text) in [
        ("lzrr <= z", "aaabaa"),
        ("v <= z", "aaabaa"),
        ("z <= v", "aabaaa"),
        ("lzrr <= v", "aaabaab"),
        ("v <= lzrr", "aaabab"),
        ("b <= r", "baab"),
    ] {
        let report = Search::new().refute(&claim.parse().unwrap()).unwrap();
        assert!(report.to_string().contains("is proven shortest"), "{report}");
        let found = report.counterexample.unwrap();
        assert!(found.text == text.as_bytes() && found.is_shortest, "{claim}: {found:?}");
        assert!(found.sides[0] > found.sides[1]);
    }
}

#[test]
fn a_counterexample_past_the_exhaustive_reach_says_what_is_left_open() {
    let report = refute("r <= 2*z", 40_000);
    let shown = report.to_string();
    for part in
        ["r = 13", "2*z = 12", "not proven shortest", "length 6, over any", "11 over 2 letters"]
    {
        assert!(shown.contains(part), "{shown}");
    }
    let found = report.counterexample.unwrap();
    assert!(found.text == b"aaabaabbbabb" && !found.is_shortest);
}

#[test]
fn true_bounds_stand() {
    for claim in Theorem::ALL.iter().filter_map(|it| it.statement().parse::<Claim>().ok()) {
        let report = Search::new().budget(1500).max_len(16).refute(&claim).unwrap();
        assert!(!report.is_refuted() && report.to_string().contains("no proof"), "{report}");
        assert_eq!((report.coverage.undecided, report.coverage.undefined), (0, 0), "{report}");
    }
}

#[test]
fn the_coverage_that_is_reported_was_tried() {
    let seen = Mutex::new(HashSet::new());
    let report = Search::new().budget(20_000).refute_property(|text| {
        seen.lock().unwrap().insert(text.to_vec());
        true
    });
    let seen = seen.into_inner().unwrap();
    assert_eq!([usize::MAX, 3, 2].map(|sigma| report.coverage.exhaustive_len(sigma)), [6, 7, 12]);
    // The ordered Bell numbers, then all but the texts that lack a smaller letter.
    for (len, sigma, count) in [(4, 4, 75), (5, 5, 541), (6, 6, 4683), (7, 3, 1933), (12, 2, 4095)]
    {
        let class = seen.iter().filter(|text| text.len() == len && oracle::sigma(text) <= sigma);
        assert_eq!(class.count(), count);
    }
}

#[test]
fn a_shorter_text_over_more_letters_wins() {
    let fails = |text: &[u8]| text == b"ababababa" || text == b"fedcba";
    let found = Search::new().budget(10_000).refute_property(|text| !fails(text)).counterexample;
    assert!(found.is_some_and(|found| found.text == b"fedcba" && found.is_shortest));
}

#[test]
fn families_refute_what_short_texts_cannot() {
    let report = refute("z <= 3 * v", 50_000);
    assert!(report.to_string().contains("shrunk from fibonacci"), "{report}");
    let text = report.counterexample.unwrap().text;
    assert!(oracle::lz77(&text).len() > 3 * oracle::lex(&text).len());
}

#[test]
fn the_gap_guides_the_search_and_the_result_is_shrunk() {
    let wanted = b"abbacabbccbaacbcab";
    let longest_prefix = |text: &[u8]| {
        let starts = 0..text.len();
        starts.map(|at| lzrr_core::support::common_prefix(&text[at..], wanted)).max().unwrap()
    };
    let report =
        Search::new().budget(300_000).refute_bound(|text| (longest_prefix(text) as f64, 17.0));
    let found = report.counterexample.unwrap();
    assert_eq!((&found.text[..], &found.sides[..]), (&wanted[..], &[18.0, 17.0][..]));
}

#[test]
fn reports_do_not_depend_on_the_threads() {
    let reports = [1, 2].map(|threads| {
        let search =
            Search::new().budget(8000).seed(3).control(Control::new().with_threads(threads));
        let refutation = search.refute(&"lzrr <= z + 3".parse().unwrap()).unwrap();
        (refutation, search.maximize(&"r / z".parse().unwrap()).unwrap())
    });
    assert!(reports[0].0.is_refuted());
    assert_eq!(reports[0], reports[1]);
}

#[test]
fn maxima_are_proven_only_where_every_text_was_tried() {
    let maxima = Search::new().budget(20_000).max_len(20).maximize(&"lz77 / lzrr".parse().unwrap());
    let maxima = maxima.unwrap();
    assert_eq!(maxima.rows.len(), 20);
    for (len, row) in (1..).zip(&maxima.rows) {
        let ratio = oracle::lz77(&row.text).len() as f64 / oracle::lzrr(&row.text).len() as f64;
        assert_eq!(
            (row.text.len(), row.value.real().unwrap(), row.is_proven),
            (len, ratio, len <= 6)
        );
    }
    assert!(maxima.to_string().contains("6  5/4 (1.250)  proven        aabaaa\n"), "{maxima}");
    let by_closure = Search::new().budget(1000).maximize_score(|text| oracle::sigma(text) as f64);
    assert_eq!(
        (by_closure.rows[3].text.as_slice(), by_closure.rows[3].value),
        (&b"abcd"[..], 4.into())
    );
}

#[test]
fn undefined_and_undecided_texts_are_counted() {
    let report = refute("z / (n - 1) >= 0", 100);
    assert!(!report.is_refuted() && report.coverage.undefined > 0);
    // At three symbols the sides are equal but irrational, so a fourth is not proven shortest.
    let found = refute("log2(n) <= log2(3)", 100).counterexample.unwrap();
    assert!(found.text == b"aaaa" && !found.is_shortest);
}

#[test]
fn a_panic_is_a_counterexample() {
    let report = Search::new().refute_property(|text| text[text.len() / 3 * 3] != 0);
    assert!(report.to_string().contains("index out of bounds"), "{report}");
    assert_eq!(report.counterexample.unwrap().text, b"aaa");
}

#[test]
fn a_parsers_error_is_no_counterexample() {
    struct Failing;
    impl BidirectionalParser for Failing {
        fn parse_with<I: SuffixIndex>(&self, _: &I, _: &Control) -> Result<Parse, Error> {
            Err(Error::other("out of order"))
        }
    }
    let claim = Names::new().parser("failing", Failing).claim("failing <= z").unwrap();
    let message = Search::new().refute(&claim).unwrap_err().to_string();
    assert_eq!(message, r#"failing failed on the text "a": out of order"#);
}

#[test]
fn a_cancelled_search_reports_how_far_it_came() {
    let control = Control::new();
    let report = Search::new().control(control.clone()).refute_property(|text| {
        if text.len() == 5 {
            control.cancel();
        }
        true
    });
    assert!(report.coverage.was_cut_short && !report.is_refuted());
    assert_eq!(report.coverage.exhaustive_len(2), 4);
}

#[test]
fn a_panic_refutes_a_bound_and_nan_does_not() {
    let search = Search::new().budget(100);
    let found = search.refute_bound(|text| (f64::from(text[1]), 255.0)).counterexample.unwrap();
    assert!(found.text == b"a" && found.explanation[0].contains("out of bounds"), "{found:?}");
    assert!(!search.refute_bound(|_| (f64::NAN, 0.0)).is_refuted());
}
