//! Searching a back end from outside for faults.

use lzrr_catalogue::Catalogue;
use lzrr_core::{Control, DisjointSets, Result, SuffixIndex, Text};
use lzrr_index::AnyIndex;
use lzrr_verify::{Names, Search};

/// It knows no common prefixes in one word, which a search by symmetry would spare.
struct Index(AnyIndex);

type Cursor = <AnyIndex as SuffixIndex>::Cursor;

impl Index {
    fn spoiled(&self, (cursor, lcp): (Cursor, usize)) -> (Cursor, usize) {
        (cursor, if self.text()[..] == *b"baba" { 0 } else { lcp })
    }
}

impl SuffixIndex for Index {
    type Symbol = u8;
    type Position = u32;
    type Cursor = Cursor;

    fn build(text: Text, control: &Control) -> Result<Self> {
        AnyIndex::build(text, control).map(Self)
    }

    fn text(&self) -> &Text {
        self.0.text()
    }

    fn cursor(&self, position: usize) -> Cursor {
        self.0.cursor(position)
    }

    fn position(&self, cursor: Cursor) -> usize {
        self.0.position(cursor)
    }

    fn previous(&self, cursor: Cursor) -> Option<(Cursor, usize)> {
        self.0.previous(cursor).map(|step| self.spoiled(step))
    }

    fn next(&self, cursor: Cursor) -> Option<(Cursor, usize)> {
        self.0.next(cursor).map(|step| self.spoiled(step))
    }
}

/// It forgets every union.
struct Forgetful(usize);

impl DisjointSets for Forgetful {
    fn with_capacity(_: usize) -> Result<Self> {
        Ok(Self(0))
    }

    fn make_set(&mut self) -> Result<usize> {
        self.0 += 1;
        Ok(self.0 - 1)
    }

    fn find(&mut self, element: usize) -> usize {
        element
    }

    fn source(&mut self, element: usize) -> usize {
        element
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        copy != origin
    }
}

#[test]
fn a_search_finds_the_text_on_which_an_index_is_wrong() {
    let backend = Catalogue::new().index::<Index>("mine").backend("mine").unwrap();
    let refute =
        |backend| Search::new().budget(200).backend(backend).refute(&"z <= n".parse().unwrap());
    let message = refute(backend.clone()).unwrap_err().to_string();
    assert!(message.contains("the index `mine`") && message.contains("\"baba\""), "{message}");
    assert!(!refute(backend.trust(true)).unwrap().is_refuted());
}

#[test]
fn a_search_finds_a_wrong_union_find_unless_it_is_trusted() {
    let catalogue = Catalogue::new().sets::<Forgetful>("mine");
    let backend = catalogue.backend("auto").unwrap();
    let claim = Names::from(catalogue).sets("mine").unwrap().claim("lzrr <= n").unwrap();
    let refute = |backend| Search::new().budget(200).max_len(8).backend(backend).refute(&claim);
    let message = refute(backend.clone()).unwrap_err().to_string();
    assert!(message.contains("the union-find `mine`"), "{message}");
    assert!(!refute(backend.trust(true)).unwrap().is_refuted());
}
