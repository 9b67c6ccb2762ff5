//! Formulas for a family's values, steps on families, and the search for separations.

use lzrr_catalogue::Catalogue;
use lzrr_core::{Amount, Control};
use lzrr_verify::{Fit, Growth, Names, Search, Separations, Separator, Texts, Theorem};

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

fn on_family(family: &str, expression: &str) -> String {
    let separator = Separator::new().family(&Catalogue::new(), family).unwrap();
    let report = separator.budget(1).max_len(150).separate(&expression.parse().unwrap()).unwrap();
    report.rows.first().map(|row| row.growth.to_string()).unwrap_or_default()
}

#[test]
fn growth_is_worked_out_from_the_formulas() {
    for (family, expression, growth) in [
        ("a:ab,b:abb", "z / v", "unbounded, as log n"),
        ("a:ab,b:abb", "min(lzrr, rev(lzrr)) / v", "unbounded, as log n"),
        ("a:baa,b:bbb | drop-last", "lzrr / z", "bounded, tends to 3"),
        ("fibonacci", "z / v", "unbounded, as log n on some orders"),
        ("fibonacci", "v / z", "bounded, tends to 0.5"),
        ("fibonacci", "z / log2(n)", "bounded, tends to 1.44"),
        ("fibonacci", "sqrt(n) / z^2", "unbounded, as n^0.5 / (log n)^2"),
        ("fibonacci", "log2(z)", "unbounded, as log log n"),
        ("thue-morse", "z - 2*k + 7", "bounded, tends to 5"),
        ("thue-morse", "max(1, 9 - z) + 1/z", "bounded, tends to 1"),
        ("thue-morse", "-z", ""),
        ("a:ab,b:bc,c:c", "k", "unbounded, as n^0.5"),
        ("a:b,b:a", "n", ""),
        // On these members z_no is a logarithm, which is constant on long runs of orders.
        ("a:ab,b:b", "z_no", "unknown, reaches 7"),
    ] {
        assert_eq!(on_family(family, expression), growth, "{expression} on {family}");
    }
    let growth = on_family("a:b,b:aba", "z78 / z");
    assert!(growth.starts_with("unknown") && growth.ends_with("about as n^0.5"), "{growth}");
    assert!(on_family("fibonacci", "n / (n - 1) % 2").starts_with("unknown"));
}

#[test]
fn a_cubic_on_a_few_orders_is_no_evidence_of_growth() {
    let names = Names::new().measure("cube", |text| text.len().ilog2().pow(3) as usize);
    let separator = Separator::new().family(&Catalogue::new(), "a:aa").unwrap().budget(1);
    let growth = |len| {
        let report = separator.clone().max_len(len).separate(&names.expr("cube").unwrap());
        report.unwrap().rows[0].growth.name()
    };
    assert_eq!([growth(16), growth(256)], ["unknown", "unbounded"]);
}

#[test]
fn no_ratio_that_a_theorem_bounds_is_unbounded() {
    let chains = Theorem::ALL.iter().map(|theorem| theorem.statement());
    let chains = chains.filter(|it| it.parse::<lzrr_verify::Claim>().is_ok() && !it.contains("=>"));
    let mut ratios = 0;
    for chain in chains {
        for sides in Vec::from_iter(chain.split(" <= ")).windows(2) {
            let ratio = format!("({}) / ({})", sides[0], sides[1]);
            let mut names = ratio.split(|it: char| !it.is_alphabetic());
            if names.any(|name| ["b", "g", "gamma", "edit"].contains(&name)) {
                continue;
            }
            let report = Separator::new().budget(24).max_len(60).separate(&ratio.parse().unwrap());
            for row in report.unwrap().rows {
                assert!(!matches!(row.growth, Growth::Unbounded { .. }), "{ratio}: {row:?}");
            }
            ratios += 1;
        }
    }
    assert!(ratios >= 15, "{ratios}");
}

#[test]
fn a_measure_of_your_own_that_is_noise_gets_no_formula() {
    let names = Names::new().measure("noise", |text| crc32fast::hash(text) as usize % 100);
    let report = Separator::new().budget(60).separate(&names.expr("noise").unwrap()).unwrap();
    assert!(!report.rows.is_empty() && report.rows.iter().all(|row| row.formulas.is_empty()));
}

#[test]
fn threads_and_shards_do_not_change_the_rows() {
    let (separator, expr) = (Separator::new().budget(120).max_len(100), "r / z".parse().unwrap());
    let whole = separator.clone().control(Control::new().with_threads(1)).separate(&expr).unwrap();
    let part = |index| separator.clone().shard(index, 3).unwrap().separate(&expr).unwrap();
    assert_eq!(Separations::merge((0..3).map(part)), whole);
    assert!(whole.families == 120 && whole.rows.len() > 3, "{whole}");
}

#[test]
fn refute_finds_a_bound_that_fails_only_late_on_a_morphic_family() {
    // It holds on every text of up to 1,024 symbols, and on the built-in families of this budget.
    let report = Search::new().budget(1 << 18).refute(&"z78 <= 50*z".parse().unwrap()).unwrap();
    assert!(report.counterexample.is_some_and(|found| found.text.len() > 1024));
}
