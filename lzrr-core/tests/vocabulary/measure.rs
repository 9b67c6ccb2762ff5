use lzrr_core::{Detail, Parse, Phrase, Value};

#[test]
fn an_amount_is_a_number_only_once_it_is_proven() {
    let cases = [
        (Value::from(7), Some(7), Some(7.0), "7"),
        (Value::between(7, 7), Some(7), Some(7.0), "7"),
        (Value::between(5, 7), None, None, "5 to 7"),
        (Value::fraction(7, 4), None, Some(1.75), "1.750"),
        (Value::from(0.0625), None, Some(0.0625), "0.062"),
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
fn a_value_keeps_all_that_is_added_to_it() {
    let parse = Parse::new(vec![Phrase::Literal('a'); 2]).unwrap();
    let value = Value::from(parse).with_detail("k", Detail::Count(3)).with_remark("so".into());
    assert_eq!((value.amount.count(), value.remark.as_deref()), (Some(2), Some("so")));
    assert_eq!(value.details, [("k".into(), Detail::Count(3))]);
    assert_eq!(value.parse.unwrap().phrases(), [Phrase::Literal(()); 2]);
}
