use lzrr::format::read_fasta;

use crate::savings;

#[test]
fn fasta_reads_alike_however_it_is_saved() {
    let files = [
        ">a\nACGT\nAC\n>empty\n>b x\nacgtn\n",
        ">a\nACGT\nAC\n\u{feff}>empty\n>b x\nacgtn\n",
        ";old\n>é>\nAC GT\n;note\nAC\n>\n\u{feff}>b\nacgtn\n",
        "!one\n#two\n>a\nAC\x0cGT ; the rest, 1 > 0\n!x\n\x0bAC\n>e\n\x0c\n>b\nacgtn\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(read_fasta(&file[..]).unwrap(), b"ACGTAC\n\nACGTN\n", "{}", file.escape_ascii());
    }
    assert_eq!(read_fasta(&b""[..]).unwrap(), b"");
    assert_eq!(read_fasta(&b">a"[..]).unwrap(), b"\n");
}

#[test]
fn records_span_the_reader_s_blocks() {
    let file = ">header\r\nac-gt*\r\n".repeat(70_000) + "1";
    assert!(read_fasta(file.as_bytes()).unwrap_err().to_string().starts_with("line 140001:"));
    let text = read_fasta(file.trim_end_matches('1').as_bytes()).unwrap();
    assert!(text == "AC-GT*\n".repeat(70_000).as_bytes());
}

#[test]
fn what_is_not_fasta_is_named() {
    let cases = [
        ("ACGT\n", "line 1: not FASTA"),
        (">a\nACGT>b\nAC\n", "line 2: a header starts in the middle"),
        (">P1;X\nsome protein\nMKV*\n", "line 1: this is PIR"),
        (">P1;X\n\nMKV\n*\n>P1;Y\n\nM*\n", "line 1: this is PIR"),
        (">DL;X\nclone 7, partial\nACGT*\n", "line 2: '7' is not part"),
        (">a\n\n1 acgt\n", "line 3: '1' is not part of a FASTA sequence"),
    ];
    for (file, cause) in cases {
        let message = read_fasta(file.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_header_may_start_as_those_of_pir_do() {
    assert_eq!(read_fasta(&b">P1;size=3\nAC\nGT\n>F1;x\nMKV*\n"[..]).unwrap(), b"ACGT\nMKV*\n");
}

#[test]
fn a_stray_part_of_a_mark_is_refused_with_its_line() {
    for byte in [0xef, 0xbb, 0xbf, 0x1a] {
        for (before, after) in [("", "GT"), ("G", "T"), ("GT", "\nA"), ("", "\nA")] {
            let file = [b">a\nAC\n", before.as_bytes(), &[byte], after.as_bytes()].concat();
            let message = read_fasta(&file[..]).unwrap_err().to_string();
            assert!(message.starts_with(&format!("line 3: '\\x{byte:x}'")), "{message}");
        }
    }
}

#[test]
fn a_line_of_any_kind_may_be_longer_than_a_block() {
    let long = "acg".repeat(100_001);
    let file = format!(";{long}\n>{long}\n{long};{long}\n{long}");
    let text = read_fasta(file.as_bytes()).unwrap();
    assert!(text == format!("{long}{long}\n").to_uppercase().as_bytes());
}
