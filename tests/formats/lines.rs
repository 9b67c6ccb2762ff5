//! Files with a text on each line.

use lzrr::Control;
use lzrr::format::SymbolKind::{Decimal, U16, Utf8};
use lzrr::load::Loader;

use crate::loading::{file_of, of};

fn lines(loader: Loader, content: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    let lines = loader.load_lines(&file, &Control::new()).map_err(|error| error.to_string())?;
    let text = |number| lines.get(number).map_err(|error| error.to_string());
    (0..lines.len()).map(|it| Ok(String::from_utf8(file_of(&text(it)?)).unwrap())).collect()
}

#[test]
fn each_line_is_a_text_without_its_line_break() {
    let files = ["ab\n\n#é \n", "ab\n\n#é ", "\u{feff}ab\r\n\r\n#é \r\n\r\n", "ab\r\r#é \r \r"];
    for file in files {
        for loader in [Loader::new(), of(Utf8)] {
            assert_eq!(lines(loader, file).unwrap(), ["ab", "", "#é "], "{file:?}");
        }
    }
    assert_eq!(lines(Loader::new(), "\n").unwrap(), [""; 0]);
}

#[test]
fn lines_are_read_as_the_loader_s_symbols() {
    assert_eq!(lines(of(Decimal), "3, -1\n4 1\n").unwrap(), ["3\n-1\n", "4\n1\n"]);
    assert!(lines(of(Decimal), "3\n4 x\n").unwrap_err().starts_with("line 2: \"x\""));
    assert_eq!(lines(Loader::new().fasta(true), ">a\nac\ngt\n>b\n").unwrap(), ["ACGT", ""]);
    assert!(lines(of(U16), "ab").unwrap_err().contains("u8, utf8 or decimal"));
}
