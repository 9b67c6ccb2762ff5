//! Numbers from a user's measure: only a certain failure refutes a claim.

use lzrr_catalogue::{Catalogue, measure_fn};
use lzrr_core::{Listing, Value};
use lzrr_verify::family::Series;
use lzrr_verify::{Maxima, Names, Search, oracle};

/// Names with `m` as the measure.
fn with(measure: impl Fn(&[u8]) -> Value + Copy + Send + Sync + 'static) -> Names {
    let make = move || measure_fn(move |it, _| Ok(measure(it.text().as_bytes().unwrap())));
    Catalogue::new().measure(Listing::new("m", "", make)).into()
}

#[track_caller]
fn assert_verdicts(names: Names, [hold, fail, open]: [&[&str]; 3]) {
    for (claims, expected) in [(hold, Some(true)), (fail, Some(false)), (open, None)] {
        for claim in claims {
            assert_eq!(names.claim(claim).unwrap().holds("abc").unwrap(), expected, "{claim}");
        }
    }
}

fn maxima(names: Names, expr: &str) -> Maxima {
    Search::new().budget(100).max_len(4).maximize(&names.expr(expr).unwrap()).unwrap()
}

#[test]
fn a_fraction_too_fine_to_hold_refutes_nothing() {
    let names = with(|text| match 1u64.checked_shl(text.len() as u32) {
        Some(power) => Value::ratio((power - 1) as i64, power),
        None => Value::rounded(1.0, None),
    });
    let search = Search::new().family(Series::new("a:ab,b:b", 60..=70).unwrap()).unwrap();
    let report = search.refute(&names.claim("m < 1").unwrap()).unwrap();
    assert!(!report.is_refuted() && report.coverage.undecided == 8, "{report}");
    let said = "8 texts, the shortest of length 63: m is a float or past the limit of 63 bits";
    assert!(report.coverage.omissions()[0].contains(said), "{report}");
}

#[test]
fn signed_and_large_numbers_are_exact_or_open() {
    assert_verdicts(with(|_| Value::ratio(-7, 3)), [&["3 * m == -7"], &["m > -7/3"], &[]]);
    assert_verdicts(
        with(|_| Value::ratio((1 << 62) + 1, 1)),
        [&["m % 2 == 1"], &["m <= 2^62"], &[]],
    );
    let open = ["m == -2 * 2^62", "m != -2 * 2^62", "m - 1 < m"];
    assert_verdicts(with(|_| Value::ratio(i64::MIN, 1)), [&["m < 0"], &["-m < 0"], &open]);
    let open = ["m == 1", "m < 1", "floor(m) == 1", "ceil(m) == 1", "m % 1 == 0", "m - m == 0"];
    assert_verdicts(with(|_| Value::rounded(1.0, None)), [&["m < 1.1"], &["m < 0.9"], &open]);
    let open = ["m > 0", "m == 0", "1 / m > 0", "log2(m) < 0"];
    assert_verdicts(with(|_| Value::rounded(0.0, None)), [&["m < 1"], &[], &open]);
    let huge = with(|_| Value::rounded(f64::INFINITY, None));
    assert_verdicts(
        huge,
        [&["m > 2^62", "log2(m) > 1000"], &["m <= n"], &["m <= m", "m / m == 1"]],
    );
}

#[test]
fn bounds_decide_only_what_they_settle() {
    let hold = ["5 <= m <= 7", "2 * m + 1 <= 15", "m != 8", "min(m, 5) == 5", "m / 2 < 4"];
    let open = ["m == 6", "m < 7", "m > 5", "m != 5", "m % 2 == 0", "max_edit(m) <= 6"];
    assert_verdicts(with(|_| Value::between(5, 7)), [&hold, &["m < 5", "m > 7", "m == 4"], &open]);
    let (hold, open) =
        (["m >= 5", "2 * m - 1 >= 9", "-m <= -5"], ["m <= 2^62", "m > 5", "m - m == 0"]);
    assert_verdicts(with(|_| Value::at_least(5)), [&hold, &["m < 5", "m + n <= 7"], &open]);

    let claim = with(|_| Value::at_least(5)).claim("m < 5").unwrap();
    let found = Search::new().refute(&claim).unwrap().counterexample.unwrap();
    assert_eq!(found.explanation, ["m = at least 5"]);
    let table = maxima(with(|_| Value::between(5, 7)), "m");
    assert!(table.rows.is_empty() && table.coverage.omissions()[0].contains("m was not proven"));
}

#[test]
fn maxima_compare_exactly_where_floats_tie() {
    let names = with(|text| Value::ratio((1 << 60) + oracle::sigma(text) as i64, 1));
    let table = maxima(names, "m");
    let row = &table.rows[2];
    assert_eq!(
        (&row.text[..], row.value.integer(), row.is_proven),
        (&b"abc"[..], Some((1 << 60) + 3), true)
    );
    assert!(table.to_string().contains("1152921504606846979"), "{table}");
    assert!(maxima(with(|_| Value::ratio(-1, 1)), "m").to_string().contains("1  -1  proven"));
}

#[test]
fn a_maximum_that_rounding_hides_is_not_proven() {
    let rounded = maxima(with(|_| Value::rounded(1.0, None)), "m");
    for table in [rounded, maxima(Names::new(), "2^70 + sigma")] {
        assert!(
            table.rows[1..].iter().all(|row| !row.is_proven && row.value.is_rounded()),
            "{table}"
        );
        assert!(table.to_string().contains("about 1.") && !table.to_string().contains("letters  "));
    }
    // Equal inputs give equal values, irrational or not.
    assert!(maxima(Names::new(), "sigma * log2(3 * n)").rows.iter().all(|row| row.is_proven));
    assert!(maxima(Names::new(), "floor(sqrt(2)^2)").rows.is_empty());
}
