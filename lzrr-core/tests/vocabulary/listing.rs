use lzrr_core::listing::OptionValue;
use lzrr_core::sets::SetsKind;
use lzrr_core::{Listing, Pace};

#[test]
fn options_are_read_as_people_write_them() {
    assert_eq!(["2.5", "inf", "NaN", "x"].map(f64::read), [Some(2.5), None, None, None]);
    assert_eq!(["True", "false", "1"].map(bool::read), [Some(true), Some(false), None]);
    assert_eq!(["Links", "link"].map(SetsKind::read), [Some(SetsKind::Links), None]);
    let lists = ["[0, 4]", "0 4", "[]", "[0, -4]"].map(Vec::<usize>::read);
    assert_eq!(lists, [Some(vec![0, 4]), Some(vec![0, 4]), Some(vec![]), None]);
}

#[test]
fn each_kind_of_option_has_a_name_and_says_what_it_takes() {
    let kinds = [
        (usize::kind(), "count", "a whole number, 0 or more"),
        (i64::kind(), "integer", "a whole number"),
        (f64::kind(), "real", "a number"),
        (bool::kind(), "flag", "true or false"),
        (String::kind(), "text", "a text"),
        (Vec::<usize>::kind(), "counts", "a list of whole numbers, such as [0, 4, 7]"),
        (SetsKind::kind(), "choice", "one of auto, intervals, links, rank, size, rollback"),
    ];
    for (kind, name, words) in kinds {
        assert_eq!((kind.name(), kind.to_string().as_str()), (name, words));
    }
}

#[test]
fn a_listing_builds_with_its_own_options_alone() {
    let listing = Listing::new("pair", "", || (0, false))
        .option("size", "", |(_, is_wide), size: usize| (size, is_wide))
        .option("wide", "", |(size, _), is_wide| (size, is_wide));
    assert_eq!(listing.build([("wide", "true"), ("size", "3")]).unwrap(), (3, true));
    let refusal = |option| listing.build([option]).unwrap_err().to_string();
    assert_eq!(refusal(("tall", "1")), r#"pair has no option "tall""#);
    assert_eq!(refusal(("wide", "1")), r#"pair: wide is "1", but must be true or false"#);
    assert!(format!("{listing:?}").starts_with(r#"Listing(Metadata { name: "pair""#));
}

#[test]
fn only_searches_and_solvers_can_stop_at_any_time() {
    let paces = [Pace::Unknown, Pace::NearLinear, Pace::Search, Pace::Exact, Pace::Process];
    assert_eq!(paces.map(Pace::is_anytime), [false, false, true, true, false]);
}
