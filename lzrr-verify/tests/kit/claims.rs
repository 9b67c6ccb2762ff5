use lzrr_parsers::Lzrr;
use lzrr_verify::{Claim, Expr, Names};

pub fn holds(claim: &str, text: &str) -> Option<bool> {
    claim.parse::<Claim>().unwrap_or_else(|error| panic!("{error}")).holds(text).unwrap()
}

pub fn error(claim: &str) -> String {
    claim.parse::<Claim>().unwrap_err().to_string()
}

#[test]
fn operators_bind_as_usual() {
    for (expr, value) in [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 - 2 - 1", 5.0),
        ("8 / 2 / 2", 2.0),
        ("2 - -n * .5", 5.0),
        ("max(1, n, 3) + min(z, 9)", 10.0),
        ("log2(1/8) + floor(-1.5) + ceil(log2(n))", -2.0),
        ("lz-prime-z", 0.0),
        ("LZ_PRIME + lower-bound", 8.0),
        ("10 * rev(lzrr) + rev(rev(lzrr))", 45.0),
        ("b* - 1 + b*2 + σ", 13.0),
    ] {
        assert_eq!(expr.parse::<Expr>().unwrap().value("aaabaa").unwrap(), Some(value), "{expr}");
    }
}

#[test]
fn every_parser_has_a_name() {
    for metadata in lzrr_catalogue::Catalogue::new().parsers() {
        let algorithm = &metadata.name;
        assert_eq!(holds(&format!("b <= {algorithm} <= n"), "abracadabra"), Some(true));
    }
    let measures = "n - 6 == sigma == delta == gamma == r - 3 == z - 3 == v - 3 == b - 3";
    assert_eq!(holds(measures, "abracadabra"), Some(true));
}

#[test]
fn each_comparison_means_what_it_says() {
    for (sign, expected) in
        [("<", "100"), ("<=", "110"), ("==", "010"), ("!=", "101"), (">=", "011"), (">", "001")]
    {
        let found =
            ["a", "aa", "aaa"].map(|text| u8::from(holds(&format!("n {sign} 2"), text).unwrap()));
        assert_eq!(found.map(|bit| bit.to_string()).concat(), expected, "{sign}");
    }
    assert_eq!(holds("1 < n < 3", "aaa"), Some(false));
}

#[test]
fn rounding_decides_nothing() {
    assert_eq!(holds("0.1 + 0.2 == 0.3", "a"), Some(true));
    assert_eq!(holds("delta * 3 == 8", "aaababbbaa"), Some(true));
    assert_eq!(holds("n / 49 * 49 >= n", "a"), Some(true));
    assert_eq!(holds("1.584 < log2(3) < 1.585", "a"), Some(true));
    assert_eq!(holds("log2(3) + log2(5) == log2(15)", "a"), None);
    let huge = "999999999999999999 * 999999999999999999";
    assert_eq!(holds(&format!("{huge} > n"), "a"), Some(true));
    assert_eq!(holds(&format!("{huge} + 1 > {huge}"), "a"), None);
}

#[test]
fn undefined_values_refute_nothing() {
    for claim in ["1 / (n - 1) < 0", "log2(n - 1) > 5", "log2(-n) > 5", "max(1, 0 / 0) < 0"] {
        assert_eq!(holds(claim, "a"), None, "{claim}");
    }
    assert_eq!(holds("2 < 1 < 1 / 0", "a"), Some(false));
}

#[test]
fn own_names_hide_built_in_ones() {
    let names = Names::new().measure("z", |_| 7).parser("my-parser", Lzrr::new());
    let claim = names.claim("z == 7 == my-parser + 2 == rev(my-parser) + 3").unwrap();
    assert_eq!(claim.holds("aaabaa").unwrap(), Some(true));
}

#[test]
fn the_caret_marks_the_place() {
    assert_eq!(
        error("lzrr <= * 2"),
        "expected a number, a name or `(`\n  lzrr <= * 2\n          ^"
    );
    for (claim, offset, cause) in [
        ("", 0, "expected a number"),
        ("lzrr", 4, "expected a comparison"),
        ("lzrr <= lz78", 8, "unknown name; choose from lzrr, lz77"),
        ("r <= 2z", 6, "as in `2 * z`"),
        ("(r <= z", 7, "expected `)`"),
        ("r <= z)", 6, "or the end"),
        ("r <= min(z)", 10, "two values or more"),
        ("r <= log2 n", 10, "after `log2`"),
        ("r <= 1.2.3", 5, "18 digits"),
        ("δ ≤ ?", 7, "expected a number"),
    ] {
        let error = claim.parse::<Claim>().unwrap_err();
        assert!(error.offset() == offset && error.to_string().contains(cause), "{error}");
    }
    assert!("z <= r".parse::<Expr>().unwrap_err().to_string().contains("no comparison"));
    assert!(error("δ ≤ ?").ends_with("\n  δ ≤ ?\n      ^"));
}

#[test]
fn the_echo_cannot_drive_a_terminal() {
    let echo = error("z\n<=\t\x1b[2J\u{202e}");
    assert!(echo.ends_with("\n  z <= \\u{1b}[2J\\u{202e}\n       ^"), "{echo}");
    assert_eq!("z\r\n<= n".parse::<Claim>().unwrap().to_string(), "z  <= n");
}

#[test]
fn size_and_depth_are_bounded() {
    for opening in ["(", "-", "rev("] {
        assert!(error(&opening.repeat(1000)).contains("nested deeper"));
    }
    let message = error(&"δ".repeat(100_000));
    assert!(message.contains("4096 bytes") && message.len() < 500);
    assert_eq!(holds(&format!("{}n == 2001", "n+".repeat(2000)), "a"), Some(true));
}

#[test]
fn no_jumble_of_tokens_panics() {
    let tokens: Vec<_> =
        "n z b* δ 0 1 .5 999999999999999999 + - * / - ( ) ) , rev( log2( floor( ceil( min( <= = é ^ % sqrt( height( max_order("
            .split(' ')
            .chain([" "])
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut well_formed = 0;
    for _ in 0..100_000 {
        let source: String =
            (0..random.usize(..9)).map(|_| tokens[random.usize(..tokens.len())]).collect();
        match source.parse::<Expr>() {
            Ok(expr) => well_formed += usize::from(expr.value("ab").unwrap().is_some()),
            Err(error) => assert!(source.is_char_boundary(error.offset())),
        }
    }
    assert!(well_formed > 1000);
}
