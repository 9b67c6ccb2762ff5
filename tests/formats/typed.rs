use lzrr::Phrase;
use lzrr::format::{Stored, read_positions};

use crate::{assert_refused, decoded, savings};

#[test]
fn typed_parses_read_alike_however_they_are_saved() {
    let files = [
        "symbols u8\nlength 5\ncopy 3 2\nliteral '#'\nliteral 'a'\nliteral 98\n",
        "# mine\n(3, 2),  # ab\n“#”\na\n-1\t0x62\n",
        "(3,2) 35 a b\n",
        "# mine\n{\"factors\": [[3.0, 2e0], [-1, 35], [-1, 97], [-1, 98]]}\n",
        "// mine\nSymbols UTF-8\nCOPY\u{a0}3;2\n\"#\"\nLiteral a\n‘b’\n",
        "{\"date\": \"// \\\" #\", \"factor_size\": 4,\n\"factors\": [[3,2],[-1,35],[-1,97],[-1,98]]}\n",
        "// mine\n[ # first\n[3.0, 2], // ab\n[-1, 35], [-1, 97], [-1, 98],\n]\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(decoded(&file).unwrap(), b"ab#ab", "{}", file.escape_ascii());
    }
    for file in savings("symbols utf8\n'😀'\n'\\\\'#\n") {
        assert_eq!(decoded(&file).unwrap(), "😀\\".as_bytes());
    }
    let strings = r##"{"a": "\\", "b": "#\n,]", "c": "\"/*", "factors": [[-1, 97]]}"##;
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
        ("symbols u8\n'é'\n", "line 2: 'é' is not one byte"),
        ("symbols u8\nliteral 256\n", "256, which is no u8 symbol"),
        ("a\nsymbols u16\n", "line 2"),
        ("length 1\nlength 1\na\n", "line 2"),
        ("symbol npy <i8\na\n", "line"),
        ("symbols u8 <i8\na\n", "line 1"),
        ("a\nmove 0 1\n", "line 2: \"move 0 1\" is not a phrase"),
        ("a\nsize 1\n", "line 2: \"size 1\" is not a phrase"),
        ("a\n-1\n", "line 2: \"-1\" is not a phrase"),
        ("a\n?\n", "line 2: \"?\" is not a phrase"),
        ("a\ncopy 0 0\n", "line 2: phrase 1 has length 0"),
        ("{\"factors\": 3}", "a factor is [source, length] or [-1, symbol]"),
        ("symbols u7\n", "choose from u8"),
        ("a\n\x1b[2J\n", "\\u{1b}[2J"),
        ("{\n\"factor_size\": 2,\n\"factors\": []}", "factor_size is 2"),
        ("{\"factors\": [\n[-1, 97],\n[0]]}", "line 3: invalid length"),
        ("[[-1, 97],\n[-2, 1]]", "line 2: a pair is"),
        ("[[-1, 97],\n[0, 1.5]]", "line 2: \"0, 1.5\" is not a phrase"),
        ("{\"factors\": [[-1, 97],]}", "trailing comma"),
        ("literl a\nb\n", "line 1: \"literl a\" is not a phrase"),
        ("s,l\n-1,97\n", "line 1"),
        ("{\"size\": 3}", "missing field `factors`"),
    ];
    for (file, cause) in cases {
        assert_refused(file, cause);
    }
    assert_refused(b"symbols utf8\n'\xe9'\n", "line 2: a character is not UTF-8");
    assert_refused("x".repeat(99), &format!("\"{}\"... is not", "x".repeat(40)));
    assert_refused(b"a\0\n\0b\0", "UTF-16 with no byte-order mark");
    assert_refused("", "it is empty; pass --from-format pairs");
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
fn a_number_is_exact_or_refused() {
    for file in ["[[-1, N]]", r#"{"factors": [[-1, N]]}"#] {
        for (number, value) in
            [("9007199254740991.0", 9007199254740991), ("18446744073709551615", u64::MAX)]
        {
            let stored = Stored::read(file.replace('N', number).as_bytes()).unwrap();
            assert_eq!(stored.parse().phrases(), [Phrase::Literal(value)]);
        }
        for number in ["1e19", "9007199254740992.0", "97.5", "1e400", "18446744073709551616"] {
            assert!(Stored::read(file.replace('N', number).as_bytes()).is_err(), "{number}");
        }
    }
}

#[test]
fn the_line_that_a_parse_is_displayed_as_is_read() {
    assert_eq!(decoded("(7,4) c (3,1) d (10,1) b r a").unwrap(), b"abracadabra");
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let alphabet = random.choice(["ab", "01", "lbC (", "'\"\\,#é\u{301}\n"]).unwrap().chars();
        let alphabet: Vec<char> = alphabet.collect();
        // More symbols than letters give a copy, whose brackets show what the line is.
        let len = alphabet.len() + random.usize(1..9);
        let text: String = (0..len).map(|_| random.choice(&alphabet).unwrap()).collect();
        let of_bytes = lzrr::parse(text.as_str()).unwrap().to_string();
        let of_characters = lzrr::parse(text.chars().collect::<Vec<_>>()).unwrap().to_string();
        for line in [of_bytes, of_characters] {
            assert_eq!(
                decoded(&line).map_err(|it| it.to_string()),
                Ok(text.clone().into()),
                "{line}"
            );
        }
    }
    assert_eq!(decoded("l e n").unwrap(), b"len");
    assert_eq!(decoded("a 32").unwrap(), b"a ");
}

#[test]
fn sources_that_count_from_1_are_pointed_out() {
    let text = lzrr::load::Loaded::of("abracadabra".into());
    let complaint = |file: &str| {
        let parse = text.read_parse(Default::default(), file.as_bytes()).unwrap();
        text.verify(&parse).unwrap_err().to_string()
    };
    let message = complaint("(a,0),(b,0),(r,0),(1,1),(c,0),(1,1),(d,0),(1,4)");
    assert!(message.contains("phrase 3 differs") && message.contains("seem to count from 1"));
    assert!(!complaint("(a,0),(b,0),(r,0),(1,1),(c,0),(1,1),(d,0),(2,4)").contains("count from"));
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
