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
fn binary_pairs_give_their_text_or_ask_for_their_width() {
    let (mut unclear, mut all) = (0, 0);
    for text in texts(&[b"ab", b"\0a", b"\0\x01\x02", b"\xff\xfe\x89etaoin \n"]) {
        let lz77 = Job::new().run(&Lz77, text.clone()).unwrap().parse;
        for parse in [lz77, lzrr::parse(text.clone()).unwrap()] {
            let pair = |phrase: &Phrase<u8>| match *phrase {
                Phrase::Literal(symbol) => [symbol.into(), 0],
                Phrase::Copy { source, len } => [source as u64, len as u64],
            };
            let pairs: Vec<_> = parse.phrases().iter().map(pair).collect();
            for (format, width) in WIDTHS {
                let file = binary(&pairs, width);
                assert_eq!(decoded_as(format, &file).unwrap(), text);
                match decoded_as(InputFormat::Auto, &file) {
                    Ok(found) => assert_eq!(found, text, "{format} {pairs:?}"),
                    Err(message) => {
                        assert!(message.contains("--from-format"), "{pairs:?}: {message}");
                        assert!(pairs.len() < 8, "{format} {pairs:?}");
                        unclear += 1;
                    }
                }
                all += 1;
            }
        }
    }
    assert!(unclear * 10 < all, "{unclear} of {all}");
}

#[test]
fn a_wrong_width_or_a_cut_file_names_the_flag() {
    let pairs =
        [[97, 0], [98, 0], [0, 2], [99, 0], [1, 4], [100, 0], [3, 7], [2, 9], [0, 5], [9, 9]];
    let pairs = [pairs, pairs].concat();
    for (_, width) in WIDTHS {
        let file = binary(&pairs, width);
        for (format, _) in WIDTHS.into_iter().filter(|other| other.1 != width) {
            let message = decoded_as(format, &file).unwrap_err();
            assert!(message.contains("--from-format"), "{width} as {format}: {message}");
        }
        for cut in 1..2 * width {
            assert_refused(&file[..file.len() - cut], "--from-format");
        }
    }
    // One literal of 64 bits, or two of 32.
    assert_refused(binary(&[[97, 0]], 8), "--from-format pairs32, pairs40 or pairs64");
    assert_refused(binary(&[[97, 0], [9, 1]], 8), "--from-format");
    assert_refused(binary(&[[97, 0], [0, 1 << 36]], 5), "the limit is");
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
    assert_refused("97 0\n98 0\n0 two\n", "line 3: a pair is");
    assert_refused("[(97, 0), (98, 0)", "truncated");
    assert_refused("97,0\n#REF!,0\n0,2\n", "line 2");
    assert_refused("pos,len\n97.5,0\n", "line 2");
    assert_refused("len,pos\n0,97\n2,0\n", "first column is the len");
    assert_refused("distance length\n97 0\n1 2\n", "first column is the distance");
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
        "<0,0,z>, <1,4,i>.\n",
        " ⟨0, 0, C(z)⟩ ⟨1, 4, C(i)⟩\n",
        "(0,0)z (1,4)i\n",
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
    for last in ["", ",", ",''", ",None", ", null", ",-", ",ε", ",EOF"] {
        let file = format!("(0,0,a) (1,3{last})");
        assert_eq!(decoded_as(InputFormat::Triples, file).unwrap(), b"aaaa", "{last}");
    }
    for (file, text) in [
        ("(0,0,a)(1,1,$)", "aa$"),
        ("(0,0,-)(1,1,-)", "---"),
        ("(0,0,a)(0,0,1)(2,2,10)", "a1a1\n"),
        ("(0,0,'0')(1,1,'1')", "001"),
        ("(0,0,é)(1,2,␣)", "ééé "),
        ("0 0 ,\n0 0 #\n2 2", ",#,#"),
    ] {
        assert_eq!(decoded_as(InputFormat::Triples, file).unwrap(), text.as_bytes(), "{file}");
    }
}

#[test]
fn triples_keep_every_symbol_quoted_or_not() {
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
        for file in [bare, format!("[{quoted}]")] {
            assert_eq!(decoded_as(InputFormat::Triples, &file).as_ref(), Ok(&text), "{file}");
        }
    }
}

#[test]
fn wrong_triples_are_named_with_their_line() {
    for (file, cause) in [
        ("(0,0,a)\n(2,1,b)", "line 2: the distance 2 at position 1"),
        ("(0,0,a)\n(0,1,b)", "counts back from 1"),
        ("0 0 a\n1 1\n0 0 b", "line 2: only the last"),
        ("(0,0,ab)", "one character or a number"),
        ("(0,0,a,b)", "line 1"),
        ("(0,0,a)(1,", "line 1"),
        ("length,offset,symbol\n0,0,a", "first column is the length"),
        ("hello", "no triples"),
        ("", "no triples"),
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
