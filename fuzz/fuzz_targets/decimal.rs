#![no_main]

use lzrr::format::SymbolKind;
use lzrr::load::Loader;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    lzrr_fuzz::check_numbers(SymbolKind::Decimal, file);
    for column in [1, 2] {
        lzrr_fuzz::load(Loader::new().column(column), file);
    }
});
