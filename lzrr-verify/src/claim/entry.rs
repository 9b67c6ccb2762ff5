//! A parser or a measure of the catalogue, as a claim runs it.

use lzrr_catalogue::{Call, Catalogue, Choice, Subject};
use lzrr_core::{Amount, Control, Error, Pace, Parse, Result, Value};

use super::Names;
use super::clock::Clock;
use crate::{oracle, quiet, show};

/// Up to this length, exhaustive search finds b* and γ in milliseconds at most.
pub(super) const EXHAUSTIVE_LEN: usize = 16;

/// Near-linear work on a text of up to this length takes milliseconds at most.
const SHORT: usize = 1 << 12;

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub choice: Choice,
    /// For the built-in `b` and `gamma`. It needs no SAT solver, and for `b` on a short text it is much
    /// faster than one.
    pub oracle: Option<Oracle>,
    /// Outside code may ignore its control, or give two values for one text.
    pub is_built_in: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Oracle {
    Optimum,
    Gamma,
}

impl Entry {
    pub fn new(Names { catalogue, options }: &Names, call: &Call) -> Result<Self> {
        let (choice, built_ins) = (catalogue.choose(call, options)?, Catalogue::new());
        let listed = built_ins.metadata(&call.name).zip(catalogue.metadata(&call.name));
        let is_built_in =
            listed.is_some_and(|(built_in, metadata)| std::ptr::eq(built_in, metadata));
        let (choice, oracle) = match choice.label() {
            // The measure says whether the size is proven, and the parser does not.
            "b" | "optimal" if is_built_in => (built_ins.get("b")?, Some(Oracle::Optimum)),
            "gamma" if is_built_in => (choice, Some(Oracle::Gamma)),
            _ => (choice, None),
        };
        Ok(Self { choice, oracle, is_built_in })
    }

    pub fn pace(&self) -> Pace {
        self.choice.metadata().pace
    }

    /// Whether its value comes with a parse.
    pub fn has_parse(&self) -> bool {
        self.choice.is_parser() || self.oracle == Some(Oracle::Optimum)
    }

    /// Its value, or why there is none. Work that was cut short gives bounds or nothing.
    pub fn read(&self, subject: &Subject, clock: &Clock) -> Result<Result<Value, String>> {
        let (len, choice) = (subject.text().len(), &self.choice);
        match self.oracle {
            Some(Oracle::Gamma) if cfg!(feature = "sat") => {}
            Some(oracle) if len <= EXHAUSTIVE_LEN => {
                return oracle.read(&subject.text().symbols().collect::<Vec<_>>()).map(Ok);
            }
            Some(_) if !cfg!(feature = "sat") => {
                let limit = format!("the limit for {choice} is {EXHAUSTIVE_LEN} symbols");
                return Ok(Err(format!("without the `sat` feature, {limit}")));
            }
            _ => {}
        }
        // A built-in of near-linear time never gives a partial value, and on a short text it need not
        // read the clock.
        let is_quick = self.is_built_in && self.pace() == Pace::NearLinear;
        let may_finish = self.pace() == Pace::Exact || is_quick && len <= SHORT;
        let control = if may_finish { &clock.solvers } else { &clock.others };
        let value = match self.run(subject, control) {
            Err(Error::Cancelled) => return Ok(Err(clock.why_missing(choice))),
            value => value?,
        };
        let is_bounds = matches!(value.amount, Amount::Between(..));
        let is_whole = is_quick || is_bounds || !control.should_stop();
        Ok(if is_whole { Ok(value) } else { Err(clock.why_missing(choice)) })
    }

    /// The catalogue turns a panic into an error unless the entry is trusted. This covers the rest.
    fn run(&self, subject: &Subject, control: &Control) -> Result<Value> {
        quiet::catch(|| self.choice.measure(subject, control)).map_err(|panic| {
            let text = show::symbols(subject.text());
            Error::other(format!("{} failed on the text \"{text}\": it {panic}", self.choice))
        })?
    }
}

impl Oracle {
    fn read(self, text: &[u64]) -> Result<Value> {
        Ok(match self {
            Self::Optimum => Parse::new(oracle::optimal(text))?.into(),
            Self::Gamma => oracle::smallest_attractor(text).len().into(),
        })
    }
}
