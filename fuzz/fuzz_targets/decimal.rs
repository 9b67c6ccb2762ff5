#![no_main]

use lzrr::format::SymbolKind;
use lzrr::load::Loader;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    lzrr_fuzz::check_numbers(SymbolKind::Decimal, file);
    lzrr_fuzz::load(Loader::new().column(2), file);
});
