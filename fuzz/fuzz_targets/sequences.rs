#![no_main]

use lzrr::load::Loader;
use lzrr_fuzz::{file_of, load};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let loader = Loader::new().fasta(true);
    let Some(text) = load(loader, file).as_ref().map(file_of) else { return };
    assert!(text.last().is_none_or(|&last| last == b'\n'));
    let records = text.split_inclusive(|&byte| byte == b'\n');
    let fasta: Vec<u8> = records.clone().flat_map(|it| [b">name\n", it].concat()).collect();
    assert_eq!(file_of(&load(loader, &fasta).unwrap()), text);
    let fastq =
        records.flat_map(|it| [b"@r\n", it, b"+\n", &vec![b'@'; it.len() - 1], b"\n"].concat());
    assert_eq!(file_of(&load(loader, &fastq.collect::<Vec<_>>()).unwrap()), text);
});
