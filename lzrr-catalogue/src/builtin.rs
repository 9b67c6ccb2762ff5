//! The built-in parsers and measures, a line each.

use std::sync::LazyLock;

use lzrr_parsers::{self as parsers, measures};

use crate::basic::{self, RENAMING};
use crate::catalogue::Catalogue;

impl Catalogue {
    /// The built-in parsers, measures and back ends.
    pub fn new() -> Self {
        static BUILT_IN: LazyLock<Catalogue> = LazyLock::new(|| with_solvers(built_in()));
        BUILT_IN.clone()
    }
}

impl Default for Catalogue {
    fn default() -> Self {
        Self::new()
    }
}

fn built_in() -> Catalogue {
    Catalogue::empty()
        .parser(parsers::Lzrr::listing())
        .parser(parsers::Lz77::listing().symmetric(RENAMING))
        .parser(parsers::LzPrime::listing().symmetric(RENAMING))
        .parser(parsers::Lzor::listing().symmetric(RENAMING))
        .parser(parsers::Lex::listing())
        .parser(parsers::Lcpcomp::listing())
        .parser(parsers::Bwt::listing())
        .parser(parsers::Attractor::listing())
        .parser(parsers::Refine::listing())
        .parser(parsers::Lz77NoOverlap::listing().symmetric(RENAMING))
        .parser(parsers::Shallow::listing())
        .parser(parsers::Bbwt::listing())
        .measure(basic::n())
        .measure(basic::sigma())
        .measure(basic::r())
        .measure(basic::delta())
        .measure(basic::z())
        .measure(basic::v())
        .measure(basic::cycle_blind())
        .measure(basic::lower_bound())
        .measure(parsers::bound::CutBound::listing())
        .measure(measures::ZNoOverlap::listing())
        .measure(measures::Z76::listing())
        .measure(measures::Z78::listing())
        .measure(measures::ZEnd::listing())
        .measure(measures::Chi::listing())
        .measure(measures::CdawgEdges::listing())
        .measure(measures::SmallestGrammar::listing())
        .measure(measures::CyclicRuns::listing())
        .measure(measures::BijectiveRuns::listing())
}

#[cfg(feature = "sat")]
fn with_solvers(catalogue: Catalogue) -> Catalogue {
    catalogue
        .parser(parsers::Optimal::listing())
        .measure(measures::Gamma::listing())
        .measure(parsers::Optimum::listing())
        .measure(measures::GammaCount::listing())
        .measure(parsers::OptimumCount::listing())
}

/// The names stay, so that a call for one says what the build lacks.
#[cfg(not(feature = "sat"))]
fn with_solvers(catalogue: Catalogue) -> Catalogue {
    use lzrr_core::{Control, Error, Listing, Pace, Parse, Result};

    use crate::{DynParser, Subject};

    const MESSAGE: &str = "this build has no SAT solver: turn on the `sat` feature";

    struct NoSolver;

    impl DynParser for NoSolver {
        fn parse_subject(&self, _: &Subject, _: &Control) -> Result<Parse<u64>> {
            Err(Error::other(format!("{MESSAGE}, or use `refine`")))
        }
    }

    fn absent<T>(name: &str, make: fn() -> T) -> Listing<T>
    where
        T: 'static,
    {
        Listing::new(name, "needs the `sat` feature", make).pace(Pace::Exact).trusted()
    }
    let no_solver = || crate::erased::measure_fn(|_, _| Err(Error::other(MESSAGE)));
    catalogue
        .parser(absent("optimal", || NoSolver))
        .measure(absent("gamma", no_solver))
        .measure(absent("b", no_solver))
        .measure(absent("gamma_count", no_solver))
        .measure(absent("b_count", no_solver))
}
