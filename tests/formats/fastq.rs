use lzrr::load::Loader;

use crate::loading::{clean, file_of, refused};
use crate::savings;

fn sequences() -> Loader {
    Loader::new().fasta(true)
}

#[test]
fn fastq_reads_alike_however_it_is_wrapped_and_saved() {
    let files = [
        "@r1\nACGT\n+\n@@II\n@empty\n\n+\n\n@r3\nnn.a\n+\n+>;#\n",
        "# run 7\n@r1 é\nAC\nGT\n+r1 é\n@@\n@I\n@empty\n+\n\u{feff}@r3 x\nNN.A\n+r3\n+\n>\n;#\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(file_of(&clean(sequences(), file)), b"ACGT\n\nNN.A\n");
    }
}

#[test]
fn a_read_may_be_longer_than_a_block() {
    let read = "ACG".repeat(300_001);
    let file = format!("@{read}\r\n{read}\r\n+{read}\r\n{}\r\n", "@".repeat(read.len())).repeat(2);
    assert!(file_of(&clean(sequences(), file)) == format!("{read}\n{read}\n").as_bytes());
}

#[test]
fn every_cut_inside_a_record_is_noticed() {
    let file = "@r1\nACGT\n+\nIIII";
    (1..file.len()).for_each(|len| refused(sequences(), &file[..len], "truncated"));
}

#[test]
fn a_faulty_record_is_named() {
    let cases = [
        ("@a\nACGT\n+\nIIIII\n", "line 4: the FASTQ record at line 1 has not as many qualities"),
        ("@a\nACGT\n+\nIII\n@b\nA\n+\nI\n", "line 5: the FASTQ record at line 1 has not as many"),
        ("@a\nACGT\n+\nII\n@b\nA\n+\nI\n", "line 6: the FASTQ record at line 1 has too many"),
        ("@a\nACGT\n@b\nACGT\n", "line 3: the FASTQ record at line 1 has no `+` line"),
        ("@a\nACG\n+\nI I\n", "not from ! to ~"),
        ("@a\nT012\n+\nIIII\n", "line 2: '0' is not part of a FASTQ sequence"),
        (">a\nAC\n@b\nA\n+\nI\n", "line 3: '@' is not part of a FASTA"),
        ("@a\nA\n+b\nI\n", "line 3: the FASTQ record at line 1 names another read"),
    ];
    for (file, cause) in cases {
        refused(sequences(), file, cause);
    }
}
