//! r_cyclic and r_b: the runs of the two BWTs that sort rotations, and need no terminator.

use lzrr_core::{Control, Listing, Measure, Pace, Result, SuffixIndex, Value, support};

use crate::interruptible::interruptible;
use crate::parsers::bbwt::{lyndon, rotations};

/// r_cyclic, the number of runs in the last column of the text's sorted rotations.
///
/// `abracadabra` has seven: `r d a r c aaaa bb`. It indexes a rotated copy of the text.
#[doc(alias = "r_cyclic")]
#[derive(Clone, Copy, Debug, Default)]
pub struct CyclicRuns;

impl CyclicRuns {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("r_cyclic", "runs in the BWT of the rotations, with no terminator", || Self)
            .pace(Pace::NearLinear)
    }
}

impl Measure for CyclicRuns {
    /// Rotating a text, or taking its root, leaves the runs as they are. The rotations of a Lyndon
    /// word sort as its suffixes do, so its last column is its BWT without the $.
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        control.stage("rotating")?;
        let symbols = lyndon::root(index.text());
        let mut root = support::with_capacity(symbols.len(), "the rotated text")?;
        root.extend(symbols);
        let Some(&last) = root.last() else { return Ok(0.into()) };
        let root = index.rebuild(root.into(), control)?;
        control.stage("measuring")?;
        let runs = interruptible(root.phi_runs(), control).count();
        control.check()?;
        // The BWT starts with the last symbol and then the $, which may split a run in two.
        let third = root.next(root.cursor(0)).map(|(it, _)| root.text()[root.position(it) - 1]);
        Ok((runs - usize::from(third == Some(last))).into())
    }
}

/// r_b, the number of runs in the bijective BWT, which [`Bbwt`](crate::Bbwt) defines.
///
/// `abracadabra` has seven: `a r d r c aaaa bb`. O(n) steps.
#[doc(alias = "r_b")]
#[derive(Clone, Copy, Debug, Default)]
pub struct BijectiveRuns;

impl BijectiveRuns {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("r_b", "runs in the bijective BWT", || Self).pace(Pace::NearLinear)
    }
}

impl Measure for BijectiveRuns {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let runs = rotations::sources(index, control)?.filter(Option::is_none).count();
        control.check().map(|()| runs.into())
    }
}
