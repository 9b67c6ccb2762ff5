//! Powers, logic, heights, edits, orders and families in claims.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use lzrr_core::Error;
use lzrr_verify::family::Series;
use lzrr_verify::generate::all_texts;
use lzrr_verify::{Claim, Expr, Names, Refutation, Search, oracle};

use crate::claims::{error, holds};

fn value(expr: &str, text: impl AsRef<[u8]>) -> Option<f64> {
    expr.parse::<Expr>().unwrap_or_else(|error| panic!("{error}")).value(text).unwrap()
}

fn refute(claim: &str) -> Refutation {
    Search::new().budget(2000).refute(&claim.parse().unwrap()).unwrap()
}

fn over(family: &str, first: u64, last: u64) -> Search {
    Search::new().family(Series::new(family, first..=last).unwrap()).unwrap()
}

#[test]
fn powers_roots_and_remainders_are_exact() {
    for claim in [
        "2^3^2 == 512",
        "-2^2 == -4 and (-2)^3 == -8 and 2 * 3^2 == 18",
        "2^-2 == 0.25 and 0^0 == 1 and (-2/3)^-3 == -27/8",
        "3^39 + 1 > 3^39",
        "(-1)^999999999999999999 == -1",
        "sqrt(49/4) == 3.5 and 27^(2/3) == 9 and sqrt(0) == 0",
        "sqrt(999999998000000001) == 999999999",
        "1.414 < sqrt(2) < 1.415 and 2.66 < 2^sqrt(2) < 2.67 and 10^30 > 9^30",
        "(-3)^41 < 0 < (-3)^42 and (sqrt(2) - sqrt(2))^2 < 1",
        "7 % 3 == 1 and -7 % 3 == 2 and 7.5 % 2 == 1.5 and 2 * 7 % 4 == 2",
        "0.41 < sqrt(2) % 1 < 0.42",
    ] {
        assert_eq!(holds(claim, "a"), Some(true), "{claim}");
    }
    for claim in [
        "sqrt(2)^2 < 2",
        "sqrt(2) * sqrt(2) != 2",
        "3^40 + 1 <= 3^40",
        "3^50 % 2 == 0",
        "9^9^9 < 0",
        "sqrt(-1) < 0",
        "(-8)^(1/3) > 0",
        "0^-1 < 0",
        "1 % 0 < 0",
    ] {
        assert_eq!(holds(claim, "a"), None, "{claim}");
    }
}

#[test]
fn logic_binds_as_usual_and_knows_what_it_does_not_know() {
    for (claim, expected) in [
        ("T or F and F", Some(true)),
        ("(T or F) and F", Some(false)),
        ("F and F => F", Some(true)),
        ("F => F => F", Some(true)),
        ("(F => F) => F", Some(false)),
        ("((T)) and ((n + 1) * 2 == 4)", Some(true)),
        ("T ⇒ F", Some(false)),
        ("U or T", Some(true)),
        ("U or F", None),
        ("U and F", Some(false)),
        ("U and T", None),
        ("U => F", None),
        ("U => T", Some(true)),
        ("1 / 0 < 1 => F", None),
    ] {
        let written =
            claim.replace('T', "n = 1").replace('F', "n > 1").replace('U', "log2(3) < log2(3)");
        assert_eq!(holds(&written, "a"), expected, "{claim}");
    }
}

#[test]
fn a_conclusion_is_not_read_where_its_premise_fails() {
    let names = Names::new().measure("second", |text| text[1].into());
    let report = Search::new().budget(100).refute(&names.claim("n > 1 => second > 0").unwrap());
    assert!(report.is_ok_and(|report| report.coverage.vacuous > 0 && !report.is_untested()));
}

#[test]
fn a_premise_that_never_held_leaves_a_claim_untested() {
    for claim in ["z > n => b < 0", "(n > 0 => z <= n) and (z > n => b < 0)"] {
        let report = refute(claim);
        assert!(report.is_untested() && report.unmet_premises == ["z > n"], "{report}");
        assert!(report.to_string().starts_with("untested: "), "{report}");
    }
    assert!(refute("1 / 0 < 1").is_untested());
    assert!(refute("sigma == 2 => z >= 2").to_string().starts_with("not refuted: "));
    let found = refute("sigma == 2 => gamma <= 2").counterexample.unwrap();
    assert_eq!((found.text.len(), found.sides), (6, vec![2.0, 2.0, 3.0, 2.0]));
}

#[test]
fn options_and_heights_are_read() {
    assert_eq!(value("lcpcomp(threshold=5) - lcpcomp(threshold = 1)", "abracadabra"), Some(3.0));
    // Each doubling copies the one before it, and the first copy, of one symbol, counts for nothing.
    assert_eq!(value("height(lz77-no-overlap)", "a".repeat(16)), Some(3.0));
    assert_eq!(value("height(lz77)", "a".repeat(16)), Some(1.0));
    assert_eq!(value("height(optimal)", "abc"), Some(0.0));
    assert_eq!(holds("height(rev(lz77)) == rev(height(lz77))", "abaababaab"), Some(true));
}

#[test]
fn new_mistakes_are_explained() {
    for (claim, cause) in [
        ("lcpcomp(treshold=5) <= n", "a similar value exists: 'threshold'"),
        ("lcpcomp(threshold=x) <= n", "must be a whole number"),
        ("z(n + 1) <= n", "as in `2 * z`"),
        ("height(r) <= n", "expected a parser"),
        ("height(lzrr + 1) <= n", "expected `)`"),
        ("z => n > 1", "expected a comparison"),
        ("z and n > 1", "expected a comparison"),
        ("z < n and", "expected a number"),
        ("(z < n) + 1 > 0", "or the end"),
        ("max_edit(z < n) > 0", "expected `)`"),
    ] {
        assert!(error(claim).contains(cause), "{}", error(claim));
    }
    for piece in ["2^", "n>0=>", "max_edit(", "(n>0 and "] {
        assert!(error(&piece.repeat(400)).contains("limit of 64"), "{piece}");
    }
    assert!(error(&format!("height({}", "rev(".repeat(400))).contains("limit of 64"));
    assert!(error(&"(n>0=>n>0)and".repeat(65)).contains("more premises"));
}

/// The texts that a measure in `function` is asked about, as the ranks of their symbols.
fn variants(function: &str, text: &[u8]) -> BTreeSet<Vec<usize>> {
    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    let record = Arc::clone(&seen);
    let names =
        Names::new().measure("seen", move |it| record.lock().unwrap().insert(ranks(it)).into());
    names.expr(&format!("{function}(seen)")).unwrap().value(text).unwrap().unwrap();
    seen.lock().unwrap().clone()
}

fn ranks<S: Ord>(text: &[S]) -> Vec<usize> {
    let alphabet: BTreeSet<_> = text.iter().collect();
    text.iter().map(|symbol| alphabet.range::<&S, _>(..symbol).count()).collect()
}

#[test]
fn max_edit_sees_every_text_one_edit_away() {
    for text in all_texts(b"abd", 4).chain(all_texts(&[0, 254, 255], 3)).filter(|it| !it.is_empty())
    {
        // The even numbers lie in the gaps between the odd ones.
        let spread: Vec<_> = ranks(&text).iter().map(|rank| 2 * rank + 1).collect();
        let mut expected = BTreeSet::new();
        for (at, symbol) in (0..=text.len()).flat_map(|at| (0..7).map(move |it| (at, it))) {
            let (before, after) = spread.split_at(at);
            expected.insert(ranks(&[before, &[symbol], after].concat()));
            if let Some((&old, after)) = after.split_first() {
                expected.insert(ranks(&[before, after].concat()));
                expected
                    .extend((old != symbol).then(|| ranks(&[before, &[symbol], after].concat())));
            }
        }
        expected.remove(&Vec::new());
        assert_eq!(variants("max_edit", &text), expected, "{text:?}");
        let kinds = ["max_deletion", "max_substitution", "max_insertion"];
        for (len, kind) in (text.len() - 1..).zip(kinds).filter(|it| it.0 > 0) {
            let of_kind = expected.iter().filter(|variant| variant.len() == len).cloned().collect();
            assert_eq!(variants(kind, &text), of_kind, "{kind} of {text:?}");
        }
    }
}

#[test]
fn the_order_functions_see_every_order() {
    let orders = variants("min_order", b"cabbage");
    assert_eq!(orders.len(), 120);
    assert!(orders.iter().all(|it| it[1] == it[4] && it[2] == it[3] && oracle::sigma(it) == 5));
    let runs = || orders.iter().map(|text| oracle::bwt_runs(text) as f64);
    assert_eq!(value("min_order(r)", "cabbage"), runs().reduce(f64::min));
    assert_eq!(value("max_order(r)", "cabbage"), runs().reduce(f64::max));
}

#[test]
fn extremes_nest_and_give_up_where_there_is_too_much_to_try() {
    assert_eq!(value("max_edit(max_edit(n + sigma))", "aa"), Some(7.0));
    assert_eq!(
        holds("rev(max_edit(min_order(v))) == max_edit(min_order(rev(v)))", "aab"),
        Some(true)
    );
    assert_eq!(value("max_edit(1 / (n - 2))", "aa"), Some(1.0));
    assert_eq!(value("min_order(r)", "abcdefghijklmnopqrstuvwxyz"), None);
    assert_eq!(value("max_edit(n)", (0..=255).collect::<Vec<u8>>()), None);
    let deep = format!("{}z{} > 0", "max_edit(".repeat(60), ")".repeat(60));
    assert!(Search::new().refute(&deep.parse().unwrap()).unwrap().is_untested());
}

#[test]
fn a_counterexample_shows_the_edit_or_the_order() {
    let report = refute("max_edit(z) <= z + 1").to_string();
    assert!(
        report.contains("max_edit(z) = 4: inserting b at 1 gives abaa\n    z = 4: a b"),
        "{report}"
    );
    let report = refute("max_order(r) == r").to_string();
    assert!(report.contains("max_order(r) = 4: the order b < a gives abb"), "{report}");
}

#[test]
fn a_family_is_searched_by_order() {
    let claim: Claim = "n == 2^(k - 1) and z < 8".parse().unwrap();
    let report = over("a:ab,b:ba", 2, 9).refute(&claim).unwrap();
    assert!(report.to_string().contains("It is a:ab,b:ba 5, the first"), "{report}");
    let found = report.counterexample.unwrap();
    assert_eq!((found.order, &found.text[..]), (Some(5), &b"abbabaabbaababba"[..]));
    let report = over("thue-morse", 1, 4).refute(&claim).unwrap();
    assert!(!report.is_refuted() && report.coverage.families == 4, "{report}");
    assert!(over("a:b,b:", 3, 9).refute(&claim).unwrap().is_untested());

    let maxima = over("a:b,b:a", 5, 7).maximize(&"k / 2".parse().unwrap()).unwrap();
    let rows: Vec<_> =
        maxima.rows.iter().map(|row| (row.order.unwrap(), row.value.real().unwrap())).collect();
    assert_eq!(rows, [(5, 2.5), (6, 3.0), (7, 3.5)]);
}

#[test]
fn k_needs_a_family() {
    let claim: Claim = "n < 0 => max_edit(k) > 0".parse().unwrap();
    assert!(matches!(Search::new().refute(&claim), Err(Error::WrongCall { .. })));
    assert!(matches!(claim.holds("a"), Err(Error::WrongCall { .. })));
}

#[test]
fn irrational_and_missing_values_are_carried_through_each_operation() {
    for claim in [
        "0 * sqrt(2) == 0 and sqrt(2)^0 == 1 and 0^sqrt(2) == 0",
        "min(sqrt(2), 2) < 1.5 and max(sqrt(2), 2) == 2 and min(sqrt(5), 2) == 2",
        "1.41 < min(sqrt(2), sqrt(2)) < 1.42 and 1.41 < max(sqrt(2), sqrt(2)) < 1.42",
    ] {
        assert_eq!(holds(claim, "a"), Some(true), "{claim}");
    }
    let (near_zero, unknown) = ("(sqrt(2) - sqrt(2))", "min_order(r)");
    let text = "abcdefghijklmnopqrstuvwxyz";
    let undecided = [
        format!("1 / {near_zero}"),
        format!("{near_zero}^-1"),
        format!("{near_zero}^sqrt(2)"),
        format!("{unknown}^2"),
        format!("max_edit({unknown})"),
        "log2(-sqrt(2))".into(),
        "(-sqrt(2))^(1/2)".into(),
    ];
    for expr in undecided {
        assert_eq!(holds(&format!("{expr} < 0 or {expr} >= 0"), text), None, "{expr}");
    }
}

#[test]
fn a_report_says_what_was_passed_over() {
    assert!(refute("1 / (n - 1) > 0").to_string().contains("with an undefined value"));
    assert!(refute("sqrt(2)^2 <= 2").to_string().contains("Could not decide"));
    let tried = over("fibonacci", 2, 5).refute(&"z <= n".parse().unwrap()).unwrap().to_string();
    assert!(
        tried.contains("Tried 4 members of fibonacci, orders 2..5, up to length 8."),
        "{tried}"
    );
    let table = over("fibonacci", 4, 5).maximize(&"z".parse().unwrap()).unwrap().to_string();
    let words: Vec<_> = table.split_whitespace().take(9).collect();
    assert_eq!(words, ["k", "n", "z", "4", "5", "4", "5", "8", "5"]);
    let control = lzrr_core::Control::new().with_time_limit(std::time::Duration::ZERO);
    let late = over("fibonacci", 2, 5).control(control).refute(&"z <= n".parse().unwrap());
    assert!(late.unwrap().coverage.was_cut_short);
}

#[test]
fn each_kind_of_edit_is_named() {
    for (claim, edit) in [
        ("max_edit(-n) < -1 or n != 2", "deleting at 0"),
        ("max_edit(sigma - (n - 2)^2) < 2 or n != 2", "substituting b at 0"),
    ] {
        let report = refute(claim).to_string();
        assert!(report.contains(edit), "{report}");
    }
}

#[test]
fn a_long_counterexample_is_shown_in_part() {
    let report = over("de-bruijn", 12, 12).refute(&"z < 5".parse().unwrap()).unwrap().to_string();
    assert!(report.len() < 4000 && report.matches("...").count() == 2, "{report}");
}

#[test]
fn each_way_of_varying_sees_its_texts() {
    for (way, expected) in [
        ("rotation", &["aab", "aba", "baa"][..]),
        ("prefix", &["a", "aa", "aab"]),
        ("suffix", &["aab", "ab", "b"]),
        ("append", &["aaba", "aabb", "aabc", "aacb", "bbca"]),
        ("prepend", &["aaab", "baab", "caab", "baac", "abbc"]),
        ("split", &["a", "ab", "aa", "b"]),
    ] {
        let expected: BTreeSet<_> = expected.iter().map(|it| ranks(it.as_bytes())).collect();
        assert_eq!(variants(&format!("min_{way}"), b"aab"), expected, "{way}");
    }
    for claim in [
        "min_edit(n) == 3 and max_split(sigma) == 3 and min_split(n) == 4",
        "min_prefix(n - 2 * sigma) == -1 and rev(min_prefix(n - 2 * sigma)) == -2",
        r#"image("a:ab,b:a", n) == 7 and image('a->x, b->', max_suffix(n)) == 3"#,
    ] {
        assert_eq!(holds(claim, "aaba"), Some(true), "{claim}");
    }
    assert_eq!([value("min_split(z)", "a"), value(r#"image("a:b", z)"#, "ab")], [None, None]);
    for (claim, cause) in
        [("image(a:b, z) > 0", "in quotes"), (r#"image("ab", z) > 0"#, "is not an ASCII")]
    {
        assert!(error(claim).contains(cause), "{}", error(claim));
    }
}

#[test]
fn a_counterexample_shows_its_variant() {
    for (claim, shown) in [
        ("max_rotation(z) <= z", "rotating left by 1 gives"),
        ("min_split(n) < 2", "splitting at 1 gives a and a\n    n = 1\n    n = 1"),
        (r#"image("a:a,b:aa", n) == n"#, "length 1: b\n"),
    ] {
        assert!(refute(claim).to_string().contains(shown), "{}", refute(claim));
    }
}
