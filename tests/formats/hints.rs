use lzrr::format::SymbolKind::{U8, U16, U32, Utf8};

use crate::loading::{fixture, hear, of, refused};
use crate::savings;

#[test]
fn a_file_meant_for_another_flag_gets_one_hint_that_names_it() {
    let long_read = format!("@r\n{}\n+\n", "A".repeat(50_000));
    let typed = [
        (">a\nACGT\n", "FASTA, and is parsed as it is; pass --fasta"),
        (";old\n>a\n;note\nAC-GT. ; x\n", "--fasta"),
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
        "7\n",
        "31415926535\n",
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
fn a_file_that_is_not_ours_to_unpack_is_named() {
    let tar = [&b"genome.fa"[..], &[0; 248], b"ustar\0"].concat();
    let files: [(&[u8], &str); 9] = [
        (b"7z\xbc\xaf\x27\x1c", "a 7z archive"),
        (b"\x1f\x9d\x90>a", "compress (.Z)"),
        (b"LZIP\x01\x0c", "lzip"),
        (b"\x04\x22\x4d\x18\x64", "lz4"),
        (b"\x5d\0\0\x80\0\xff\xff\xff\xff\xff\xff\xff\xff\0", "lzma"),
        (b"\x5d\0\0\x80\0\x05\0\0\0\0\0\0\0\0\x34\x19\x49\xee\x8d", "lzma"),
        (b"\x6c\0\0\x0c\0\xff\xff\xff\xff\xff\xff\xff\xff\0", "lzma"),
        (crate::VERSION_1, "a stored parse"),
        (&tar, "a tar archive"),
    ];
    for (file, name) in files {
        refused(of(U8).fasta(true), file, name);
    }
    refused(of(U16).fasta(true), ">a\nAC", "leave out --symbols");
}
