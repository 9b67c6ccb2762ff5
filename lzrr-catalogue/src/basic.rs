//! The measures that share their work through the [`Subject`] or need no index, and a subject's
//! lists of optima.

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Detail, Listing, Pace, Result, Value, support};
use lzrr_parsers::{Lex, Lz77, measures};
use rustc_hash::FxHashMap;

use crate::erased::{DynMeasure, DynParser, measure_fn};
use crate::subject::{Subject, on_index};

pub(crate) const RENAMING: &[Symmetry] = &[Symmetry::Renaming];
const BOTH: &[Symmetry] = &[Symmetry::Renaming, Symmetry::Reversal];

type Read = fn(&Subject, &Control) -> Result<Value>;

fn listing(name: &str, description: &str, read: Read) -> Listing<impl DynMeasure + use<>> {
    Listing::new(name, description, move || measure_fn(read)).pace(Pace::NearLinear).trusted()
}

pub(crate) fn n() -> Listing<impl DynMeasure> {
    listing("n", "symbols", |subject, _| Ok(subject.text().len().into())).symmetric(BOTH)
}

pub(crate) fn sigma() -> Listing<impl DynMeasure> {
    listing("sigma", "distinct symbols", |subject, _| {
        if let Some(bytes) = subject.text().as_bytes() {
            let mut occurs = [false; 256];
            bytes.iter().for_each(|&byte| occurs[usize::from(byte)] = true);
            return Ok(occurs.into_iter().filter(|&occurs| occurs).count().into());
        }
        let mut seen = FxHashMap::default();
        for symbol in subject.text().symbols() {
            support::make_room(&mut seen, "the alphabet")?;
            seen.insert(symbol, ());
        }
        Ok(seen.len().into())
    })
    .symmetric(BOTH)
}

pub(crate) fn r() -> Listing<impl DynMeasure> {
    listing("r", "runs in the BWT", |subject, control| {
        Ok(subject.complexity(control)?.bwt_runs.into())
    })
}

pub(crate) fn delta() -> Listing<impl DynMeasure> {
    let description = "the most distinct substrings of a length k, over k";
    listing("delta", description, |subject, control| {
        let delta = subject.complexity(control)?.delta();
        let k = delta.k;
        Ok(Value::fraction(delta.substrings, k)
            .with_remark(format!("exactly {delta}: distinct substrings of length k = {k}, over k"))
            .with_detail("delta_substrings", Detail::Count(delta.substrings))
            .with_detail("delta_k", Detail::Count(k)))
    })
    .symmetric(BOTH)
}

pub(crate) fn z() -> Listing<impl DynMeasure> {
    listing("z", "LZ77 phrases", |subject, control| {
        Ok(Lz77.any_source(true).parse_subject(subject, control)?.into())
    })
    .symmetric(RENAMING)
}

pub(crate) fn v() -> Listing<impl DynMeasure> {
    listing("v", "lex-parse phrases", |subject, control| {
        Ok(Lex.parse_subject(subject, control)?.into())
    })
}

pub(crate) fn cycle_blind() -> Listing<impl DynMeasure> {
    listing("cycle_blind", "phrases in the greedy parse that ignores cycles", |subject, control| {
        Ok(blind_size(subject, control)?.into())
    })
    .symmetric(RENAMING)
}

pub(crate) fn lower_bound() -> Listing<impl DynMeasure> {
    listing("lower_bound", "no parse has fewer phrases", |subject, control| {
        Ok(subject.complexity(control)?.lower_bound().max(blind_size(subject, control)?).into())
    })
    .symmetric(RENAMING)
}

fn blind_size(subject: &Subject, control: &Control) -> Result<usize> {
    on_index!(subject, control, index => measures::cycle_blind(index, control))
}

#[cfg(feature = "sat")]
impl Subject {
    /// One smallest parse for each set of cuts that a smallest parse can have, lazily.
    pub fn smallest_parses(
        &self,
        control: &Control,
    ) -> Result<lzrr_parsers::Optima<lzrr_core::Parse<u64>>> {
        lzrr_parsers::OptimumCount::default().accepts_len(self.text().len())?;
        self.check_index(control)?;
        on_index!(self, control, index => {
            let text = self.text().clone();
            let parses = lzrr_parsers::smallest_parses(index, control)?;
            Ok(parses.expand(move |parse| [Ok(text.widened(parse))]))
        })
    }

    /// Every smallest string attractor, lazily.
    pub fn smallest_attractors(
        &self,
        control: &Control,
    ) -> Result<lzrr_parsers::Optima<Vec<usize>>> {
        measures::GammaCount::default().accepts_len(self.text().len())?;
        self.check_index(control)?;
        on_index!(self, control, index => measures::smallest_attractors(index, control))
    }
}
