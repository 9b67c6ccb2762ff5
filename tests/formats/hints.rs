use lzrr::format::SymbolKind::{Decimal, U8, U16, U32, Utf8};

use crate::loading::{fixture, hear, of, refused};
use crate::savings;

#[test]
fn a_file_meant_for_another_flag_gets_one_hint_that_names_it() {
    let long_read = format!("@r\n{}\n+\n", "A".repeat(50_000));
    let typed = [
        (">a\nACGT\n", "FASTA, and is parsed as it is; pass --fasta"),
        (";old\n>a\n;note\nAC-GT.\n", "--fasta"),
        ("@r1\nACGT\n+\n@@II\n", "FASTQ, and is parsed as it is; pass --fasta"),
        (&long_read, "FASTQ"),
    ];
    let typed =
        typed.iter().flat_map(|&(file, flag)| savings(file).into_iter().map(move |it| (it, flag)));
    let numbers = ["3 1 4 1 5\n", "-3,1\r\n", "token\n3\n1\n4\n"]
        .map(|file| (file.into(), "--symbols decimal"));
    let packed = ["named.gz", "crc64.xz", "sized.zst", "skippable.zst", "plain.bz2", "empty.bz2"];
    let packed = packed.map(|name| (fixture(name), "--decompress"));
    for (file, flag) in
        typed.chain(numbers).chain(packed).chain([(fixture("i8.npy"), "--symbols npy")])
    {
        for kind in [U8, U32, Utf8] {
            if kind == U32 && flag.contains("decimal") {
                continue;
            }
            let notes = hear(of(kind), &file).notes;
            assert!(
                matches!(&notes[..], [note] if note.contains(flag)),
                "{}: {notes:?}",
                file[..9.min(file.len())].escape_ascii()
            );
        }
    }
}

#[test]
fn ordinary_texts_get_none() {
    let texts = [
        "",
        "7",
        "31415926535",
        "0110\n1001\n",
        "> quoted\nwell I never\n",
        "@home\nhello\n",
        "BZh9 is",
    ];
    for text in texts {
        assert_eq!(hear(of(U8), text).notes, [""; 0], "{text}");
    }
    assert_eq!(hear(of(U16), b"1\0 \x002\0").notes, [""; 0]);
}

#[test]
fn each_front_end_words_the_settings() {
    let loader = of(U8).wording(|setting| format!("<{} {:?}>", setting.name, setting.values));
    assert!(hear(loader, ">a\nACGT\n").notes[0].contains("pass <fasta []> to take"));
    refused(loader.symbols(Decimal), "0 5\n1 5\n2 5\n", r#"pass <column ["2"]> to read"#);
    refused(of(U16).fasta(true), ">a\nAC", "leave out --symbols");
}
