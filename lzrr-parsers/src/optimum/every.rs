//! A smallest parse for each set of cuts that one can have.

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Event, Listing, Match, Measure, Pace, Parse, Result, SuffixIndex, Value};

use super::optimal::{Optimal, Optimum, formula};
use crate::solvers::covering::{Relaxation, Sites};
use crate::solvers::optima::Optima;

/// One smallest parse for each set of cuts that a smallest parse can have, lazily.
///
/// The call finds b*, as [`Optimal`] does. If `control` stops that, the list is empty and not
/// complete.
///
/// ```
/// # use lzrr_core::{Control, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let mut parses = lzrr_parsers::smallest_parses(&index, &Control::new())?;
/// assert_eq!(parses.by_ref().map(|parse| parse.len()).collect::<Vec<_>>(), [8, 8]);
/// assert!(parses.is_complete());
/// # Ok::<(), lzrr_core::Error>(())
/// ```
///
/// # Errors
///
/// As [`Optimal::solve`]. The list always needs a formula, though one optimum may not.
pub fn smallest_parses<I: SuffixIndex<Symbol: 'static>>(
    index: &I,
    control: &Control,
) -> Result<Optima<Parse<I::Symbol>>> {
    let copies = smallest_copies(index, control)?;
    let text = index.text().to_vec();
    Ok(copies.expand(move |copies| [Parse::from_copies(&text, copies)]))
}

/// The same parses as lists of copies, each with its start.
fn smallest_copies<I: SuffixIndex>(
    index: &I,
    control: &Control,
) -> Result<Optima<Vec<(usize, Match)>>> {
    let first = Optimal.solve(index, control)?;
    if !first.is_proven() {
        return Ok(Optima::stopped());
    }
    control.report(Event::Stage("listing the smallest parses"));
    let Some(relaxation) = Relaxation::solve(index, Sites::Cuts, control)? else {
        return Ok(Optima::stopped());
    };
    let (mut validity, set) = formula(index, &relaxation, control)?;
    let cuts: Vec<_> = first.parse.positioned().skip(1).map(|(start, _)| start).collect();
    let copies = first.parse.positioned().filter_map(|(start, phrase)| {
        Some((start, Match { source: phrase.source()?, len: phrase.len() }))
    });
    let own = control.clone();
    let sources =
        move |cuts: &[usize], solver: &mut _| validity.copies(cuts, cuts.len(), solver, &own);
    Ok(Optima::new(set, copies.collect(), &cuts, sources, control))
}

/// The number of sets of cuts that a smallest parse can have, as a measure. A count that was cut
/// short is [`Value::at_least`].
#[doc(alias = "b_count")]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct OptimumCount;

impl OptimumCount {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("b_count", "sets of cuts that a smallest parse can have", || Self)
            .pace(Pace::Exact)
            .symmetric(&[Symmetry::Renaming, Symmetry::Reversal])
    }
}

impl Measure for OptimumCount {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        Ok(smallest_copies(index, control)?.total(|_| Some(1)))
    }

    fn check_len(&self, len: usize) -> Result<()> {
        Optimum.check_len(len)
    }
}
