//! A back end of your own: φ and its inverse, with no ranks at all.

use lzrr::catalogue::{Catalogue, Subject};
use lzrr::parsers::Lzrr;
use lzrr::support::common_prefix;
use lzrr::verify::{Kit, check_index};
use lzrr::{BidirectionalParser, Control, Position, SuffixIndex, Symbol, Text};

/// The suffixes as a doubly linked list. A cursor is a position in the text.
struct Linked<S> {
    text: Text<S>,
    /// Each suffix's neighbours in sorted order, with the lcp.
    smaller: Vec<Option<(usize, usize)>>,
    larger: Vec<Option<(usize, usize)>>,
}

impl<S: Symbol> SuffixIndex for Linked<S> {
    type Symbol = S;
    type Position = u32;
    type Cursor = usize;

    fn build(text: Text<S>, control: &Control) -> lzrr::Result<Self> {
        u32::check_len(text.len())?;
        control.stage("sorting suffixes")?;
        let mut sorted: Vec<_> = (0..text.len()).collect();
        sorted.sort_by_key(|&start| &text[start..]);
        let (mut smaller, mut larger) = (vec![None; text.len()], vec![None; text.len()]);
        for &[low, high] in sorted.array_windows() {
            let lcp = common_prefix(&text[low..], &text[high..]);
            (smaller[high], larger[low]) = (Some((low, lcp)), Some((high, lcp)));
        }
        Ok(Self { text, smaller, larger })
    }

    fn text(&self) -> &Text<S> {
        &self.text
    }

    fn cursor(&self, position: usize) -> usize {
        position
    }

    fn position(&self, cursor: usize) -> usize {
        cursor
    }

    fn previous(&self, cursor: usize) -> Option<(usize, usize)> {
        self.smaller[cursor]
    }

    fn next(&self, cursor: usize) -> Option<(usize, usize)> {
        self.larger[cursor]
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    check_index::<Linked<u8>>()?;
    Kit::new().check_theorems::<Linked<u8>>()?;

    let parse = Lzrr::new().parse(&Linked::new("abracadabra")?)?;
    assert_eq!(parse, lzrr::parse("abracadabra")?);

    let catalogue = Catalogue::new().index::<Linked<u8>>("linked");
    let subject = Subject::new("abracadabra").backend(catalogue.backend("linked")?);
    assert_eq!(catalogue.get("lzrr")?.parse(&subject, &Control::new())?.len(), parse.len());
    println!("the linked index conforms, and LZRR on it gives {} phrases", parse.len());
    Ok(())
}
