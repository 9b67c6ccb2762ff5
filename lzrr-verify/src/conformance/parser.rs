//! The laws of `BidirectionalParser`.

use std::time::Duration;

use lzrr_catalogue::{Choice, Subject};
use lzrr_core::{BidirectionalParser, Control, Error, Parse, Result, SuffixIndex, Symbol};
use lzrr_index::{IndexKind, NaiveIndex, SuffixTableIndex};

use super::index::build;
use crate::failure::{Check, Violation, law, succeeds};
use crate::{oracle, show};

/// Parses the text on one back end.
type Run<'a, S> = &'a dyn Fn(&Control) -> Result<Parse<S>>;

pub(super) fn check<S: Symbol>(
    parser: &impl BidirectionalParser<S>,
    text: &[S],
) -> Result<(), Violation> {
    let wide = build::<SuffixTableIndex<S, u64>>(text)?;
    let narrow = (text.len() <= u16::MAX.into()).then(|| build::<NaiveIndex<S, u16>>(text));
    let narrow = narrow.transpose()?;
    let on_wide = |control: &Control| parser.parse_with(&wide, control);
    let on_narrow = |control: &Control| match &narrow {
        Some(narrow) => parser.parse_with(narrow, control),
        None => on_wide(control),
    };
    check_runs(text, &|len| parser.check_len(len), &on_wide, ("u16", &on_narrow))
}

pub(super) fn check_long<S: Symbol>(
    parser: &impl BidirectionalParser<S>,
    text: &[S],
) -> Result<(), Violation> {
    let run = || parser.parse(&SuffixTableIndex::<S, u64>::new(text)?);
    check_validity(text, parser.check_len(text.len()), &run)
}

pub(super) fn check_long_choice(parser: &Choice, text: &[u8]) -> Result<(), Violation> {
    let run =
        || Ok(parser.parse(&Subject::new(text), &Control::new())?.map_literals(|it| it as u8));
    check_validity(text, parser.check_len(text.len()), &run)
}

/// For a text that is too long for the oracles, the validator decides.
fn check_validity<S: Symbol>(
    text: &[S],
    accepted: Result<()>,
    run: &dyn Fn() -> Result<Parse<S>>,
) -> Result<(), Violation> {
    law("the result is a valid parse of the text", || match accepted {
        Ok(()) => succeeds(run())?.verify(text).map_err(|error| error.to_string()),
        Err(_) => Ok(()),
    })
}

pub(super) fn check_choice(parser: &Choice, text: &[u8]) -> Result<(), Violation> {
    let wide = Subject::new(text).backend(IndexKind::SuffixTable).wide_past(0);
    let narrow = Subject::new(text).backend(IndexKind::Naive);
    let run = |subject: &Subject, control: &Control| {
        Ok(parser.parse(subject, control)?.map_literals(|symbol| symbol as u8))
    };
    let (on_wide, on_narrow) = (|it: &Control| run(&wide, it), |it: &Control| run(&narrow, it));
    check_runs(text, &|len| parser.check_len(len), &on_wide, ("u32", &on_narrow))
}

fn check_runs<S: Symbol>(
    text: &[S],
    check_len: &dyn Fn(usize) -> Result<()>,
    wide: Run<'_, S>,
    (width, narrow): (&str, Run<'_, S>),
) -> Result<(), Violation> {
    let is_accepted = law("`check_len` accepts a text of one symbol", || {
        succeeds(check_len(1)).map(|()| check_len(text.len()).is_ok())
    })?;
    if !is_accepted {
        return law("a text that `check_len` refuses gives an error or a valid parse", || {
            wide(&Control::new()).map_or(Ok(()), |parse| valid(text, Ok(parse)).map(drop))
        });
    }
    let parse =
        law("the result is a valid parse of the text", || valid(text, wide(&Control::new())))?;
    law("the size does not depend on the run, the back end, the width or the threads", || {
        let other = valid(text, narrow(&Control::new().with_threads(1)))?;
        if other.len() == parse.len() {
            return Ok(());
        }
        let [wide, narrow] = [&parse, &other].map(|parse| show::phrases(parse.phrases()));
        Err(format!("`suffix`, u64, all threads: {wide}\n`naive`, {width}, one thread: {narrow}"))
    })?;
    law("a deadline that has passed still gives a valid parse", || {
        valid(text, wide(&Control::new().with_time_limit(Duration::ZERO)))
    })?;
    law("a cancellation gives `Error::Cancelled` or a valid parse", || {
        let control = Control::new();
        control.cancel();
        match wide(&control) {
            Err(Error::Cancelled) => Ok(()),
            result => valid(text, result).map(drop),
        }
    })
}

/// The oracle decides, and the validator only explains.
pub(crate) fn valid<S: Symbol>(text: &[S], result: Result<Parse<S>>) -> Check<Parse<S>> {
    let parse = succeeds(result)?;
    if oracle::is_parse_of(text, parse.phrases()) {
        return Ok(parse);
    }
    let cause = parse.verify(text).err().map(|error| error.to_string()).unwrap_or_default();
    Err(format!("parse: {}\n{cause}", show::phrases(parse.phrases())))
}
