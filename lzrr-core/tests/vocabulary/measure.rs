use lzrr_core::{Amount, Detail, Parse, Phrase, Value};

#[test]
fn an_amount_is_a_number_only_once_it_is_proven() {
    let cases = [
        (Value::from(7), Some(7), Some(7.0), "7"),
        (Value::between(7, 7), Some(7), Some(7.0), "7"),
        (Value::between(5, 7), None, None, "5 to 7"),
        (Value::fraction(7, 4), None, Some(1.75), "1.750"),
        (Value::from(0.0625), None, Some(0.0625), "about 0.062"),
        (Value::ratio(7, 1), Some(7), Some(7.0), "7"),
        (Value::ratio(-1, 1), None, Some(-1.0), "-1"),
        (Value::ratio(i64::MIN + 1, 1), None, Some(i64::MIN as f64), "-9223372036854775807"),
        (Value::ratio(-7, 4), None, Some(-1.75), "-1.750"),
        (Value::rounded(1.0, None), None, Some(1.0), "about 1.000"),
        (Value::rounded(2e30, None), None, Some(2e30), "about 2.000e30"),
        (Value::at_least(7), None, None, "at least 7"),
    ];
    for (Value { amount, .. }, count, real, shown) in cases {
        assert_eq!((amount.count(), amount.real(), &*amount.to_string()), (count, real, shown));
    }
}

#[test]
fn an_amount_says_how_well_it_is_known_and_is_stored_without_loss() {
    let cases = [
        (Amount::ratio(-6, 4), "exact", "-3/2 (-1.500)"),
        (Value::fraction(10, 2).amount, "exact", "5"),
        (Value::from(3.0).amount, "exact", "3"),
        (Value::from(usize::MAX).amount, "exact", "18446744073709551615"),
        (Value::between(7, 7).amount, "exact", "7"),
        (Value::from(0.1).amount, "rounded", "about 0.100000"),
        (Amount::Interval(1.0 - 1e-15, 1.0 + 1e-15), "rounded", "about 1.000000"),
        (Value::at_least(7).amount, "bounds", "at least 7"),
        (Amount::Interval(1.0, 2.5), "bounds", "1 to 2.500"),
        (Amount::Interval(f64::NEG_INFINITY, 2.0), "bounds", "at most 2"),
        (Amount::Unknown, "missing", "unknown"),
        (Amount::ratio(1, 0), "missing", "undefined"),
        (Value::from(f64::NAN).amount, "missing", "undefined"),
    ];
    for (amount, known, shown) in cases {
        let found = match (amount.is_exact(), amount.is_rounded(), amount.bounds()) {
            (true, false, _) => "exact",
            (false, true, None) => "rounded",
            (false, false, Some(_)) => "bounds",
            _ => "missing",
        };
        assert_eq!((found, &*format!("{amount:#}")), (known, shown));
        assert_eq!(Amount::try_from(String::from(amount)), Ok(amount));
    }
    assert_eq!(Value::fraction(10, 2).amount.to_string(), "5.000");
}

#[test]
fn a_value_keeps_all_that_is_added_to_it() {
    let parse = Parse::new(vec![Phrase::Literal('a'); 2]).unwrap();
    let value = Value::from(parse).with_detail("k", Detail::Count(3)).with_remark("so".into());
    assert_eq!((value.amount.count(), value.remark.as_deref()), (Some(2), Some("so")));
    assert_eq!(value.details, [("k".into(), Detail::Count(3))]);
    assert_eq!(value.parse.unwrap().phrases(), [Phrase::Literal(()); 2]);
}
