//! Every kind of input, through parse, store and decode.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use lzrr::index::IndexKind;

use crate::shell::Shell;

const FASTA: &str = ">a\nACGT\nAC\n>empty\n>b x\nacgtn";

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn awkward_bytes_come_back_from_every_parser_and_back_end() {
    let shell = Shell::new();
    let all_bytes: Vec<u8> = (0..=255).collect();
    let left_out = [("libsais", !cfg!(feature = "libsais")), ("optimal", !cfg!(feature = "sat"))];
    let is_built = |name: &str| !left_out.contains(&(name, true));
    for text in [&b""[..], b"\0\0\x01\0\0\x01\0", &all_bytes, b"\xef\xbb\xbfa\r\nb\r\nno newline"] {
        shell.write("text", text);
        let rules = ["lzrr", "lz77", "lz-prime", "lzor", "lex", "lcpcomp", "bwt", "attractor"];
        for algorithm in rules.into_iter().chain(["refine", "optimal"]).filter(|it| is_built(it)) {
            for index in IndexKind::ALL.iter().filter(|index| is_built(index.name())) {
                shell.ok(&format!(
                    "lzrr parse text -a {algorithm} --index {index} -fo p; lzrr decode p >out"
                ));
                assert_eq!(shell.read("out"), text, "{algorithm} on {index}");
            }
        }
    }
}

#[test]
fn wide_symbols_come_back_in_every_format() {
    let shell = Shell::new();
    let words = |width: usize| -> Vec<u8> {
        let symbols = [0, 1 << (8 * width - 1), u64::MAX, 0, 1 << (8 * width - 1), u64::MAX, 1];
        symbols.iter().flat_map(|symbol| symbol.to_le_bytes()[..width].to_vec()).collect()
    };
    let utf8 = "\u{feff}né\r\n\0𝄞né\r\n\u{10ffff}".into();
    for (kind, text) in [("u16", words(2)), ("u32", words(4)), ("u64", words(8)), ("utf8", utf8)] {
        shell.write("text", &text);
        for format in ["lzrr", "pairs", "json", "txt"] {
            let told = if format == "pairs" { format!("--symbols {kind}") } else { String::new() };
            shell.ok(&format!(
                "cat text | lzrr parse - --symbols {kind} --direction best -fo p.{format}
                 lzrr verify p.{format} --text text {told}
                 lzrr decode p.{format} {told} -fo out"
            ));
            assert_eq!(shell.read("out"), text, "{kind} in {format}");
        }
        shell.says("lzrr decode p.pairs", 1, "pass --symbols u16 or");
        shell.says("lzrr decode p.lzrr --symbols u8", 1, &format!("its symbols are {kind}"));
    }
}

#[test]
fn a_broken_symbol_is_reported_with_its_offset() {
    let shell = Shell::new();
    shell.says("lzrr parse abra --symbols u32", 1, "offset 8");
    shell.says("cat abra | lzrr parse - --symbols u16", 1, "offset 10");
    shell.write("latin", b"caf\xe9 noir");
    shell.says("lzrr parse latin --symbols utf8", 1, "invalid UTF-8 at byte offset 3");
}

#[test]
fn fasta_gives_one_text_however_it_is_packed() {
    let shell = Shell::new();
    let windows = format!("\u{feff}{}", FASTA.replace('\n', "\r\n\r\n"));
    let members = [gzip(&FASTA[..5]), gzip(&FASTA[5..]), gzip("")].concat();
    for file in [FASTA.into(), gzip(&windows), windows.into(), members] {
        shell.write("in", file);
        shell.says("lzrr parse in --fasta -fo p", 0, "headers, line breaks and case are not kept");
        assert_eq!(shell.ok("lzrr decode p | tee out"), "ACGTAC\n\nACGTN\n");
        shell.ok(
            "lzrr verify p --text in; lzrr verify p --text out; lzrr verify p --text in --fasta",
        );
    }
    shell.write("cut", &gzip(FASTA)[..30]);
    shell.says("lzrr parse cut --fasta", 1, "gzip data is truncated");
    shell.says("lzrr parse /dev/null --fasta", 0, "no FASTA records");
    shell.says("lzrr parse abra --fasta", 1, "line 1: not FASTA");
    shell.says("lzrr parse in --fasta --symbols u16", 2, "leave out --symbols");
}

#[test]
fn a_packed_file_is_parsed_as_it_is_with_one_hint() {
    let shell = Shell::new();
    for (what, file) in
        [("gzip", gzip(FASTA)), ("FASTA", FASTA.into()), ("xz", b"\xfd7zXZ\0\0".into())]
    {
        shell.write("in", &file);
        let ran = shell.says("lzrr parse in", 0, &format!("looks like {what}"));
        assert_eq!(ran.stderr.lines().count(), 1);
        assert_eq!(shell.run("lzrr parse in -qo - | lzrr decode - -fo out").stderr, "");
        assert_eq!(shell.read("out"), file);
    }
    shell.says("lzrr parse in --fasta", 1, "xz data is truncated");
    assert_eq!(shell.run("printf '> quoted\\nSo, no.' | lzrr parse -").stderr, "");
}

#[test]
fn pipes_and_odd_names_work() {
    let shell = Shell::new();
    let name = if cfg!(target_os = "linux") { r"a b\377" } else { "a b" };
    let decoded = shell.ok(&format!(
        r#"name=$(printf '{name}'); mkfifo "$name"; cat abra >"$name" &
           lzrr parse "$name" -o "$name.json"; lzrr decode "$name.json""#
    ));
    assert_eq!(decoded, "abracadabra");
    shell.ok(
        "lzrr generate fibonacci 32 >long; cat long | lzrr parse - -o - | lzrr decode - | cmp - long",
    );
}

#[test]
fn an_unreadable_input_is_named() {
    let shell = Shell::new();
    shell.says("lzrr parse missing -o p", 1, "missing: No such file");
    shell.says("lzrr parse .", 1, "it is a directory");
    shell.says(r#"lzrr decode "$(printf 'a\033[2J')""#, 1, r"a\u{1b}[2J");
    shell.says("lzrr verify - --text -", 2, "only once");
    assert_eq!(shell.files(), ["abra"]);
}

#[test]
fn numbers_come_back_with_their_signs() {
    let shell = Shell::new();
    shell.write("in.npy", include_bytes!("../fixtures/inputs/i4-big-endian.npy"));
    shell.write("in.gz", gzip("3, -1; 4\r\n-1 5"));
    for format in ["lzrr", "json", "txt"] {
        let decoded = shell.ok(&format!(
            "lzrr parse in.npy --symbols npy -o a.{format}; lzrr verify a.{format} --text in.npy >log
             lzrr convert a.{format} -o - | lzrr decode - | cmp - in.npy
             cat in.gz | lzrr parse - --symbols decimal --decompress -o b.{format}
             lzrr decode b.{format} | tee out; lzrr verify b.{format} --text out >log"
        ));
        assert_eq!(decoded, "3\n-1\n4\n-1\n5\n");
    }
    assert!(shell.ok("lzrr parse in.npy --symbols npy").contains(" -128\n"));
    let pairs = "lzrr parse in.npy --symbols npy -o p.pairs; lzrr decode p.pairs --symbols decimal";
    assert!(shell.ok(pairs).starts_with("3\n-1\n"));
}

#[test]
fn quiet_drops_hints() {
    let shell = Shell::new();
    shell.write("in", gzip("@r1\nACGT\n+\n@@II\n"));
    assert_eq!(shell.run("lzrr parse in -q").stderr, "");
    let ran = shell.run("lzrr parse in --fastq -qo - | lzrr decode - -q");
    assert_eq!([ran.stdout, ran.stderr], ["ACGT\n", ""]);
}

#[test]
fn what_was_added_to_a_typed_word_is_kept_and_pointed_out() {
    let shell = Shell::new();
    for (word, n, hint) in [
        (r"001011\n", 7, "last line break"),
        (r"abab\r\n", 6, "last line break"),
        (r"\357\273\277abab", 7, "byte-order mark is"),
        (r"\377\376a\0\r\0\n\0", 8, "byte-order mark and its last line break"),
    ] {
        let ran = shell.says(&format!("printf '{word}' | lzrr measure - --only n --json"), 0, hint);
        assert_eq!(ran.stdout.trim(), format!(r#"{{"n": {n}}}"#));
    }
    for quiet in ["printf abab", r"printf 'ab\nab\n'", "echo", "printf '%05000d\\n' 0"] {
        assert_eq!(shell.run(&format!("{quiet} | lzrr measure - --only n")).stderr, "");
    }
}

#[test]
fn a_column_of_a_table_is_a_text() {
    let shell = Shell::new();
    shell.write("b", "# A010060\n0 0\n1 1\n2 1\n3 0\n");
    shell.says("lzrr -q measure b --symbols decimal --only n", 1, "--column 2");
    let script = "lzrr parse b --column 2 -o p; lzrr verify p --text b --column 2; lzrr decode p";
    assert!(shell.ok(script).ends_with("4 symbols\n0\n1\n1\n0\n"));
    shell.says("lzrr parse b --column 2 --symbols u32", 2, "--symbols decimal");
}

#[test]
fn a_word_stands_in_for_a_file() {
    let shell = Shell::new();
    for command in ["parse", "parse --format json -a lz77", "draw -a lz77,lzrr"] {
        let [word, file] =
            ["--word abracadabra", "abra"].map(|it| shell.ok(&format!("lzrr {command} {it}")));
        assert_eq!(word, file);
        shell.says(&format!("lzrr {command}"), 2, "FILE");
        shell.says(&format!("lzrr {command} abra --word a"), 2, "cannot be used with");
    }
    assert_eq!(
        shell.ok("lzrr parse --word 3,-1 --symbols decimal -o - | lzrr decode -"),
        "3\n-1\n"
    );
    shell.says("lzrr parse abra -o p; lzrr parse --word abba --from p", 1, "parse of abba");
}
