//! Formulas for a family's values, steps on families, and the search for separations.

use lzrr_catalogue::Catalogue;
use lzrr_core::{Amount, Control};
use lzrr_verify::{Fit, Search, Texts};

fn fit(orders: impl IntoIterator<Item = u64>, value: impl Fn(i128) -> i128) -> Option<Fit> {
    Fit::of(orders.into_iter().map(|k| (k, Amount::Integer(value(k.into())))))
}

fn fibonacci(k: i128) -> i128 {
    (0..k).fold((1, 1), |(this, next), _| (next, this + next)).0
}

#[test]
fn each_kind_of_formula_is_found_with_its_first_order_and_its_claim_holds() {
    type Case = (fn(i128) -> i128, u64, &'static str, &'static str);
    let cases: [Case; 8] = [
        (|k| k.min(5), 5, "5", "min(k, 5)"),
        (|k| 3 - 2 * k, 1, "-2*k + 3", "3 - 2*k"),
        (|k| k * (k + 1) / 2, 1, "k^2/2 + k/2", "k*(k + 1)/2"),
        (|k| 1 - k * k * k, 1, "-k^3 + 1", "1 - k*k*k"),
        (|k| k / 2, 1, "k/2 if k % 2 == 0; k/2 - 1/2 if k % 2 == 1", "floor(k/2)"),
        (|k| k % 3, 1, "0 if k % 3 == 0; 1 if k % 3 == 1; 2 if k % 3 == 2", "k % 3"),
        (|k| 3 * (1 << (k - 1)) - 1, 1, "3*2^(k - 1) - 1", "3*2^k/2 - 1"),
        (|k| k << k, 1, "k*2^k", "2^k*k"),
    ];
    for (value, from, formula, expression) in cases {
        let found = fit(1..=14, value).unwrap();
        assert_eq!((found.from, found.to, &*found.formula("x")), (from, 14, formula));
        let texts = Texts::family(&Catalogue::new(), "a:ab,b:b", from..=20).unwrap();
        let claim = found.claim(expression).unwrap().parse().unwrap();
        let report = Search::new().texts(texts).refute(&claim).unwrap();
        assert!(!report.is_refuted() && !report.is_untested(), "{report}");
    }
}

#[test]
fn a_recurrence_is_stated() {
    let found = fit(1..=12, fibonacci).unwrap();
    assert_eq!(found.formula("n"), "n(k) = n(k - 1) + n(k - 2)");
    assert_eq!((found.from, found.claim("n")), (1, None));
    let found = fit(1..=12, |k| fibonacci(k) - 2).unwrap();
    assert_eq!(found.formula("n - 2"), "f(k) = f(k - 1) + f(k - 2) + 2");
}

#[test]
fn a_formula_must_predict_three_orders() {
    assert_eq!(fit(1..=4, |k| 2 * k), None);
    assert!(fit(1..=5, |k| 2 * k).is_some());
    assert_eq!(fit(1..=12, |k| if k == 12 { 0 } else { k }), None);
    assert_eq!(fit([], |k| k), None);
}

#[test]
fn a_formula_speaks_only_of_the_orders_that_had_exact_values() {
    let found = fit((3..=15).step_by(2), |k| k).unwrap();
    assert_eq!(found.claim("z").unwrap(), "(k % 2 == 1 => z == k)");
    let value = |k| if k < 8 { Amount::Integer(4) } else { Amount::Between(4, Some(9)) };
    assert_eq!(Fit::of((1..=9).map(|k| (k, value(k)))).unwrap().to, 7);
}

#[test]
fn random_data_gets_no_formula() {
    let mut random = fastrand::Rng::with_seed(1);
    for len in (4..24).cycle().take(200) {
        let noise = Vec::from_iter((0..len).map(|_| random.i128(0..50)));
        assert_eq!(fit(0..len, |k| noise[k as usize]), None, "{noise:?}");
        assert_eq!(fit(0..len, |k| noise[..=k as usize].iter().sum()), None, "{noise:?}");
    }
}

#[test]
fn steps_derive_a_family() {
    for (written, member) in [
        ("fibonacci | drop-last | reverse", "babaaba"),
        ("fibonacci|Drop_First", "baababa"),
        ("a->ab b->a | append(x|y) | prepend($)", "$abaababax|y"),
        ("fibonacci | map(a:b,b:a)", "babbabab"),
        ("fibonacci | map(a:) | map(b:cd)", "cdcdcd"),
        ("a: | drop-first | drop-last", ""),
        ("a:a|,|:a", "a|aa|a|a"),
    ] {
        let family = Catalogue::new().get_family(written).unwrap();
        let text = family.member(5, &Control::new()).unwrap();
        assert_eq!(&text.as_bytes().unwrap()[..], member.as_bytes(), "{written}");
        assert!(family.member_len(5).unwrap().is_none_or(|len| len == member.len() as u64));
    }
    for step in ["", "mirror", "append", "append(a", "reverse(a)", "map(a)"] {
        let error = Catalogue::new().get_family(&format!("fibonacci | {step}")).unwrap_err();
        assert!(error.to_string().contains("is no step"), "{error}");
    }
}
