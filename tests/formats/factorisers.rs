//! The parses that LZ77 tools and textbooks write.

use lzrr::format::{InputFormat, Stored};
use lzrr::parsers::Lz77;
use lzrr::{Job, Phrase};

use crate::{LIMIT, assert_refused, decoded, savings};

const WIDTHS: [(InputFormat, usize); 3] =
    [(InputFormat::Pairs32, 4), (InputFormat::Pairs40, 5), (InputFormat::Pairs64, 8)];

fn binary(pairs: &[[u64; 2]], width: usize) -> Vec<u8> {
    pairs.as_flattened().iter().flat_map(|it| it.to_le_bytes()[..width].to_vec()).collect()
}

fn decoded_as(format: InputFormat, file: impl AsRef<[u8]>) -> Result<Vec<u8>, String> {
    let text = Stored::read_from(format, file.as_ref()).and_then(|stored| stored.decode(LIMIT));
    text.map_err(|error| error.to_string())
}

fn texts(alphabets: &[&[u8]]) -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(7);
    let text = |number: usize| {
        let alphabet = alphabets[number % alphabets.len()];
        let len = random.usize(1..if number.is_multiple_of(5) { 400 } else { 14 });
        (0..len).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
    };
    (0..1500).map(text).collect()
}

#[test]
fn binary_pairs_give_their_text_once_their_width_is_named() {
    for text in texts(&[b"ab", b"\0a", b"\xff\xfe\x89etaoin \n"]).into_iter().take(300) {
        let pair = |phrase: &Phrase<u8>| match *phrase {
            Phrase::Literal(symbol) => [symbol.into(), 0],
            Phrase::Copy { source, len } => [source as u64, len as u64],
        };
        let lz77 = Job::new().run(&Lz77, text.clone()).unwrap().parse;
        let pairs: Vec<_> = lz77.phrases().iter().map(pair).collect();
        for (format, width) in WIDTHS {
            let file = binary(&pairs, width);
            assert_eq!(decoded_as(format, &file).unwrap(), text);
            assert_refused(&file, "--from-format pairs32 or pairs40 or pairs64");
            assert!(decoded_as(format, &file[1..]).unwrap_err().contains("truncated"));
        }
    }
}

#[test]
fn typed_pairs_may_give_a_literal_the_length_0() {
    let files = [
        "97 0\n98 0\n0 2\n",
        "pos,len\n97,0\n98,0\n0,2\n",
        "(a,0) (b,0) (0,2)\n",
        "[('a', 0), ('b', 0), (0, 2)]\n",
        "[[97, 0], [98, 0], [0, 2]]\n",
        "{\"factors\": [[97, 0], [98, 0], [0, 2]]}\n",
        "# LZRR\n2\t2\n'a'\t0 # a\n0x62\t0\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(decoded(&file).unwrap(), b"abab", "{}", file.escape_ascii());
    }
    assert_refused("97 0\n98 0\n0 two\n", "line 3: \"0 two\" is not a phrase");
    assert_refused("[(97, 0), (98, 0)", "truncated");
    assert_refused("97,0\n#REF!,0\n0,2\n", "line 2");
    assert_refused("pos,len\n97.5,0\n", "line 2");
    assert_refused("len,pos\n0,97\n2,0\n", "is not the order");
    assert_refused("distance length\n97 0\n1 2\n", "is not the order");
    assert_refused("97 0\n7 2\n", "out of range");
    for mixed in ["a\n0 0", "-1 97\n0 0", "literal 'a'\n0 0", "[[0, 0], [-1, 97]]"] {
        assert_refused(mixed, "has length 0");
    }
}

#[test]
fn triples_are_read_as_they_are_typed_and_only_when_asked_for() {
    let files = [
        "[(0, 0, 'z'), (1, 4, 'i')]\n",
        "(0,0,z)(1,4,i)\n",
        "<0,0,z>, <1,4,i>\n",
        " ⟨0, 0, C(z)⟩ ⟨1, 4, C(i)⟩\n",
        "(0; 0; “z”)\n(1; 4; ‘i’)\n",
        "[\n  [\n    0,\n    0,\n    \"z\"\n  ],\n  [1, 4, \"\\u0069\"]\n]\n",
        "[(0, 0, b'z'), (1, 4, b'\\x69')]\n",
        "0 0 122\n1 4 105 # last\n",
        "(-,0,z) (1,4,i) (0,0,EOF)\n",
        "sep=;\ndistance;length;next\n\"0\";\"0\";\"z\"\n1;4;i;\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        let text = decoded_as(InputFormat::Triples, &file);
        assert_eq!(text.as_deref(), Ok(&b"zzzzzi"[..]), "{}", file.escape_ascii());
        assert_refused(file, "--from-format triples");
    }
    for last in ["", ",", ",''", ",None", ", null", ",EOF"] {
        let file = format!("(0,0,a) (1,3{last})");
        assert_eq!(decoded_as(InputFormat::Triples, file).unwrap(), b"aaaa", "{last}");
    }
    for (file, text) in [
        ("(0,0,a)(1,1,$)", "aa$"),
        ("(0,0,-)(1,1,-)", "---"),
        ("(0,0,a)(0,0,1)(2,2,10)", "a1a1\n"),
        ("(0,0,'0')(1,1,'1')", "001"),
        ("(0,0,é)(1,2,␣)", "ééé "),
        ("0 0 ','\n0 0 #\n2 2", ",#,#"),
        ("(0,0)z (1,4)i", "zzzzzi"),
        ("(0,0,a)(1,1,#)", "aa#"),
        ("(0,0,a)(1,1,'-')", "aa-"),
        ("0 0 122\n1 1 9", "zz\t"),
        ("[]", ""),
        ("", ""),
    ] {
        assert_eq!(decoded_as(InputFormat::Triples, file).unwrap(), text.as_bytes(), "{file}");
    }
}

#[test]
fn triples_keep_every_quoted_symbol_and_misread_no_bare_one() {
    for text in texts(&[b"ab ,", b"a()'\"", b"a\\#;[]b"]) {
        let (mut bare, mut quoted, mut position) = (String::new(), String::new(), 0);
        while position < text.len() {
            let common = |from: usize| {
                let pairs = text[from..].iter().zip(&text[position..text.len() - 1]);
                pairs.take_while(|(earlier, symbol)| earlier == symbol).count()
            };
            let longest = (0..position).map(|from| (common(from), position - from)).max();
            let (len, distance) = longest.unwrap_or_default();
            let symbol = char::from(text[position + len]);
            bare += &format!("({distance},{len},{symbol})\n");
            quoted += &format!("({distance}, {len}, {symbol:?}), ");
            position += len + 1;
        }
        assert_eq!(decoded_as(InputFormat::Triples, format!("[{quoted}]")).as_ref(), Ok(&text));
        if let Ok(found) = decoded_as(InputFormat::Triples, &bare) {
            assert_eq!(found, text, "{bare}");
        }
    }
}

#[test]
fn wrong_triples_are_named_with_their_line() {
    for (file, cause) in [
        ("(0,0,a)\n(2,1,b)", "line 2: the distance 2 at position 1"),
        ("(0,0,a)\n(0,1,b)", "counts back from 1"),
        ("0 0 a\n1 1\n0 0 b", "line 2: only the last"),
        ("(0,0,ab)", "is not a triple"),
        ("(0,0,a,b)", "line 1"),
        ("(0,0,a)(1,", "line 1"),
        ("length,offset,symbol\n0,0,a", "is not the order"),
        ("hello", "line 1"),
        ("(0,0,0)(0,0,1)\n(2,3,$)", "line 1: a bare digit may be a character or a number"),
        ("(0,0,a)\n(1,3,-)", "line 2: the last symbol may mean that there is none"),
        ("(0,0,a)(1,3,ε)", "the last symbol may mean"),
        ("(0,0,a)(1,3, )", "quote a space"),
        ("0 0 a\n1 3 ,", "quote a space"),
    ] {
        let message = decoded_as(InputFormat::Triples, file).unwrap_err();
        assert!(message.contains(cause), "{file}: {message}");
    }
}

#[test]
fn no_jumble_of_signs_makes_a_reader_panic() {
    let mut pieces: Vec<_> =
        r#"0 0 1 97 - a b C( ( ) [ ] ⟩ , , ' " \ \x \u é # EOF"#.split(' ').collect();
    pieces.extend([" ", "\n", "(0,0,a)", "97 0\n"]);
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..20_000 {
        let file: String =
            (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        for format in [InputFormat::Auto, InputFormat::Triples] {
            match decoded_as(format, &file) {
                Ok(_) => accepted += 1,
                Err(message) => assert!(!message.contains(char::is_control), "{file:?}"),
            }
        }
    }
    assert!(accepted > 100);
}

#[test]
fn the_symbol_type_says_what_a_bare_digit_or_a_last_dash_is() {
    use lzrr::format::SymbolKind::{Decimal, Utf8};
    for (kind, text) in [(Utf8, "0101-"), (Decimal, "0\n1\n0\n1\n")] {
        let file = b"(0,0,0)(0,0,1)(2,2,-)";
        let stored = Stored::read_named("f".as_ref(), file, InputFormat::Triples, Some(kind));
        assert_eq!(stored.unwrap().decode(LIMIT).unwrap(), text.as_bytes());
    }
}
