//! The arrays of the paper's section 2.1, for an example.

use lzrr_core::{Control, Error, MatchTable, RankedIndex, Result, SuffixIndex};
use lzrr_index::NaiveIndex;

use super::record::Record;
use crate::format::{Notation, SymbolKind};
use crate::load::Loaded;

/// A row shows at most this many symbols of its suffix.
const SUFFIX_LEN: usize = 100;

/// SA, ISA, LCP, the BWT, LPF and LNF of a short text.
///
/// No terminator is added, so each has n entries. The BWT has the symbol before each suffix, and `$`
/// for the whole text: it is the BWT of T$ without its first entry, which is T's last symbol.
///
/// ```
/// use lzrr::{format::SymbolKind, load::Loaded, report::Arrays};
///
/// let arrays = Arrays::of(&Loaded::new("banana".into(), SymbolKind::U8.into()))?.one_based(true);
/// assert_eq!(arrays.record().get("sa"), Some(&[6, 4, 2, 1, 5, 3].into()));
/// assert_eq!(arrays.rows()[1].get("suffix"), Some(&"ana".into()));
/// # Ok::<(), lzrr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Arrays {
    text: Vec<u64>,
    notation: Notation,
    /// The number of the first position and rank.
    base: usize,
    sa: Vec<usize>,
    isa: Vec<usize>,
    lcp: Vec<usize>,
    lpf: Vec<usize>,
    lnf: Vec<usize>,
}

impl Arrays {
    /// The longest text that it takes. An [index](crate::index) has the arrays of any text.
    pub const MAX_LEN: usize = 10_000;

    /// The arrays of `text`, with positions and ranks from 0.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`] past [`MAX_LEN`](Self::MAX_LEN).
    pub fn of(text: &Loaded) -> Result<Self> {
        let (len, notation, control) = (text.text().len(), text.notation(), Control::new());
        if len > Self::MAX_LEN {
            return Err(Error::text_too_long(len, Self::MAX_LEN, "arrays", "take a part of it"));
        }
        let text = Vec::from_iter(text.text().symbols());
        let index = NaiveIndex::<u64>::new(&text[..])?;
        let array = |entry: &dyn Fn(usize) -> usize| (0..len).map(entry).collect();
        let lengths = |matches: MatchTable<u32>| {
            array(&|position| matches.starting_at(position).map_or(0, |found| found.len))
        };
        Ok(Self {
            sa: array(&|rank| index.suffix_at(rank)),
            isa: array(&|position| index.rank_of(position)),
            lcp: array(&|rank| index.lcp_at(rank)),
            lpf: lengths(MatchTable::previous(&index, &control)?),
            lnf: lengths(MatchTable::next(&index, &control)?),
            text,
            notation,
            base: 0,
        })
    }

    /// Counts positions and ranks from 1, as papers do.
    #[must_use]
    pub fn one_based(self, is_one_based: bool) -> Self {
        Self { base: is_one_based.into(), ..self }
    }

    /// The keys of `arrays --json`: a list for each of `sa`, `isa`, `lcp`, `bwt`, `lpf` and `lnf`.
    /// `bwt` has the symbols as numbers, and null for `$`.
    pub fn record(&self) -> Record {
        let based = |array: &[usize]| Vec::from_iter(array.iter().map(|entry| entry + self.base));
        let number = |symbol| serde_json::Number::from_i128(self.notation.value(symbol));
        let bwt = (0..self.text.len()).map(|rank| self.before(rank).and_then(number));
        Record::new()
            .with("sa", based(&self.sa))
            .with("isa", based(&self.isa))
            .with("lcp", &self.lcp[..])
            .with("bwt", Vec::from_iter(bwt))
            .with("lpf", &self.lpf[..])
            .with("lnf", &self.lnf[..])
    }

    /// A row for each i, with entry i of the text and of each array, and the suffix at SA\[i\].
    /// A suffix of over 100 symbols is cut short.
    pub fn rows(&self) -> Vec<Record> {
        let labels: Vec<_> = self.text.iter().map(|&symbol| self.notation.label(symbol)).collect();
        let is_textual = matches!(self.notation.kind(), SymbolKind::U8 | SymbolKind::Utf8);
        let row = |i: usize| {
            let suffix = &labels[self.sa[i]..];
            let shown =
                suffix[..suffix.len().min(SUFFIX_LEN)].join(if is_textual { "" } else { " " });
            Record::new()
                .with("i", i + self.base)
                .with("T", &*labels[i])
                .with("SA", self.sa[i] + self.base)
                .with("ISA", self.isa[i] + self.base)
                .with("LCP", self.lcp[i])
                .with("BWT", self.before(i).map_or("$".into(), |it| self.notation.label(it)))
                .with("LPF", self.lpf[i])
                .with("LNF", self.lnf[i])
                .with("suffix", shown + if suffix.len() > SUFFIX_LEN { "…" } else { "" })
        };
        (0..self.text.len()).map(row).collect()
    }

    /// The symbol before the suffix of this rank.
    fn before(&self, rank: usize) -> Option<u64> {
        self.text[..self.sa[rank]].last().copied()
    }
}
