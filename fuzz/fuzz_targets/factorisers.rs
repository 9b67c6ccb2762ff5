#![no_main]

use lzrr::format::Format::{Auto, Pairs32, Pairs40, Pairs64, Triples};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for format in [Auto, Pairs32, Pairs40, Pairs64, Triples] {
        lzrr_fuzz::check_reader(format, file);
    }
});
