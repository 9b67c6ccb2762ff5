use lzrr::Phrase;
use lzrr::format::{Stored, read_positions};

use crate::{assert_refused, decoded, savings};

#[test]
fn typed_parses_read_alike_however_they_are_saved() {
    let files = [
        "symbols u8\nlength 5\ncopy 3 2\nliteral '#'\nliteral 'a'\nliteral 98\n",
        "# mine\n(3, 2),  # ab\n“#”\na\n-1\t0x62\n",
        "// mine\nSymbols: UTF-8\nCOPY\u{a0}3;2\n\"#\"\nLiteral a\n‘b’\n",
        "{\"date\": \"// \\\" #\", \"factor_size\": 4,\n\"factors\": [[3,2],[-1,35],[-1,97],[-1,98]]}\n",
        "/* mine\n*/ [ # first\n[3.0, 2], // ab\n[-1, 35], [-1, 97], [-1, 98],\n]\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(decoded(&file).unwrap(), b"ab#ab", "{}", file.escape_ascii());
    }
    for file in savings("symbols utf8\n'😀'\n'\\\\'#\n") {
        assert_eq!(decoded(&file).unwrap(), "😀\\".as_bytes());
    }
    let strings = r##"{"a": "\\", "b": "#\n,]", "c": "\"/*", /**/"factors": [[-1, 97]]}"##;
    assert_eq!(decoded(strings).unwrap(), b"a");
    assert_eq!(decoded(b"# caf\xe9\na\n").unwrap(), b"a");
}

#[test]
fn mistakes_name_their_line() {
    let cases = [
        ("a\n\n7\n", "line 3: \"7\" is not a phrase"),
        ("a\r\ncopy 1,000 2\r\n", "line 2: \"copy 1,000 2\" is not a phrase"),
        ("# nothing\n\n", "line 2: no phrases"),
        ("source,length\n", "line 1"),
        ("a\n'ab'\n", "line 2"),
        ("a\n# note\ncopy 5 1\n", "line 3: phrase 1 has its source out of range"),
        ("a\n'é'\n", "line 2: 'é' is not one byte"),
        ("symbols u8\nliteral 256\n", "line 2: 256 is no u8 symbol"),
        ("a\nsymbols u16\n", "line 2: `symbols` and `length` come once"),
        ("length 1\nlength 1\na\n", "line 2: `symbols` and `length` come once"),
        ("symbol npy <i8\na\n", "line 1: \"symbol npy <i8\" is not a phrase"),
        ("symbols u8 <i8\na\n", "line 1: \"symbols u8 <i8\" is not a phrase"),
        ("a\nmove 0 1\n", "line 2: \"move 0 1\" is not a phrase"),
        ("a\nsize 1\n", "line 2: \"size 1\" is not a phrase"),
        ("a\n-1\n", "line 2: \"-1\" is not a phrase"),
        ("a\n?\n", "line 2: \"?\" is not a phrase"),
        ("length 5\na\ncopy 0 0\n", "line 3: phrase 1 has length 0"),
        ("{\"factors\": 3}", "expected a list of [source, length] and [-1, symbol]"),
        ("symbols u7\n", "choose from u8"),
        ("a\n\x1b[2J\n", "\\u{1b}[2J"),
        ("{\n\"factor_size\": 2,\n\"factors\": []}", "line 2: factor_size is 2"),
        ("{\"factors\": [\n[-1, 97],\n[0]]}", "line 3: a factor is [source, length]"),
        ("[[-1, 97],\n[-2, 1]]", "line 2: a factor is"),
        ("[[-1, 97],\n[0, 1.5]]", "line 2: 1.5 is not a whole number"),
        ("[[-1, \"a\"]]", "line 1: invalid type"),
        ("{\"size\": 3}", "missing field `factors`"),
    ];
    for (file, cause) in cases {
        assert_refused(file, cause);
    }
    assert_refused(b"symbols utf8\n'\xe9'\n", "line 2: this character is not UTF-8");
    assert_refused("x".repeat(99), &format!("\"{}\"... is not", "x".repeat(40)));
    assert_refused(b"a\0\n\0b", "line 2");
    assert!(!decoded("[[-1 97]]").unwrap_err().to_string().contains("truncated"));
    assert_refused("[".repeat(100_000), "line 1");
}

#[test]
fn positions_read_alike_however_they_are_saved() {
    for file in savings("# mine\n[0, 4]\n7;9\n") {
        assert_eq!(read_positions(&file).unwrap(), [0, 4, 7, 9]);
    }
    assert!(read_positions(b"1\n-2").unwrap_err().to_string().starts_with("line 2: \"-2\""));
}

#[test]
fn a_json_number_is_exact_or_refused() {
    let cases = [
        ("9007199254740991.0", 9007199254740991),
        ("90071992547409.91e2", 9007199254740991),
        ("18446744073709551615", u64::MAX),
        ("1200E-2", 12),
        ("-0.0e99999999999", 0),
    ];
    for (number, value) in cases {
        let stored = Stored::read(format!("[[-1, {number}]]").as_bytes()).unwrap();
        assert_eq!(stored.parse().phrases(), [Phrase::Literal(value)]);
    }
    assert_refused("[[-1, 1e19]]", "1e19 is a float of 2^53 or more");
    assert_refused("[[-1, 9007199254740992.0]]", "is a float of 2^53 or more");
    assert_refused("[[-1, 1e-99999999999]]", "is not a whole number");
    assert_refused("[[-1, 1e400]]", "is a float of 2^53 or more");
    assert_refused("[[-1, 97.00000000000000001]]", "is not a whole number");
    assert_refused("[[-1, 1e-400]]", "is not a whole number");
    assert_refused("[[-1, 18446744073709551616]]", "does not fit in 64 bits");
}

#[test]
fn satcomp_s_results_are_read_and_its_timeouts_are_not() {
    let result = |len, factors: &str, size| {
        format!(
            r#"{{"file_len": {len}, "time_total": 0.5, "factor_size": {size}, "factors": [{factors}]}}"#
        )
    };
    assert_eq!(decoded(result(3, "[-1, 97], [0, 2]", 2)).unwrap(), b"aaa");
    assert_refused(result(4, "[-1, 97], [0, 2]", 2), "file_len is 4");
    assert_refused(result(50, "", 0), "file_len is 50");
    for file in savings(&result(11, "3, 7,\n10", 3)) {
        assert_eq!(read_positions(&file).unwrap(), [3, 7, 10]);
    }
    for wrong in
        [result(50, "", 0), result(9, "3", 2), result(9, "-3", 1), result(1, "[-1, 97]", 1)]
    {
        assert!(read_positions(wrong.as_bytes()).is_err(), "{wrong}");
    }
    assert_eq!(read_positions(b"{3, 7}").unwrap(), [3, 7]);
}
