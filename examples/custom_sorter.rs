//! A published crate's suffix sorter as a back end, checked and compared with ours.
//!
//! `cargo run --release --example custom_sorter -- FILE` prints the comparison as CSV.

use lzrr::catalogue::Subject;
use lzrr::index::{ArrayIndex, SuffixSorter};
use lzrr::report::{Comparison, Row, write_csv};
use lzrr::{Catalogue, Control, Position, Text};

struct DivSufSort;

impl SuffixSorter<u8> for DivSufSort {
    fn sort<P: Position>(text: &[u8]) -> lzrr::Result<Vec<P>> {
        let (_, suffixes) = divsufsort::sort(text).into_parts();
        Ok(suffixes.into_iter().map(|start| P::new(start as usize)).collect())
    }
}

type DivSufSortIndex = ArrayIndex<u8, u32, DivSufSort>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lzrr::verify::check_index::<DivSufSortIndex>()?;
    let catalogue = Catalogue::new().index::<DivSufSortIndex>("divsufsort");

    let file = std::env::args().nth(1).unwrap_or("LICENSE-APACHE".into());
    let subject = Subject::new(Text::from(std::fs::read(&file)?));
    let backends = [catalogue.backend("auto")?, catalogue.backend("divsufsort")?];
    let comparison = Comparison::new([catalogue.get("lzrr")?]).backends(backends);
    let rows = comparison.rows(&file, &subject, &Control::new());
    Ok(write_csv(std::io::stdout(), &Vec::from_iter(rows.iter().map(Row::record)))?)
}
