//! Checking a theorem on a text.

use std::sync::LazyLock;

use lzrr_catalogue::Subject;
use lzrr_core::{BidirectionalParser, Control, Parse, Phrase, SuffixIndex};
use lzrr_parsers::{Bwt, Lcpcomp, Lex, LzPrime, Lzor, Lzrr};

use super::{Theorem, lemmas};
use crate::claim::{Clock, Environment};
use crate::conformance::valid;
use crate::failure::{Check, Violation, law, succeeds};
use crate::family::Family;
use crate::{Claim, Failure, Kit, show};

type Parser<'a, I> = &'a dyn Fn(&I) -> lzrr_core::Result<Parse<<I as SuffixIndex>::Symbol>>;

/// A claim, and the family that it is about, if any.
type Bound = (Option<Family>, Claim);

impl Theorem {
    /// Tests it on many texts of bytes with `parser` as its subject; see [`Kit::check_theorem`].
    ///
    /// # Errors
    ///
    /// A minimal text on which it fails, with both sides and the parses; or that it has no subject.
    pub fn test(self, parser: &impl BidirectionalParser) -> Result<(), Failure> {
        Kit::new().check_theorem(self, parser)
    }

    /// Checks it on one indexed text. A bound costs what its parsers do; a lemma, cubic time or more.
    ///
    /// # Errors
    ///
    /// If it fails there.
    pub fn check<I: SuffixIndex>(self, index: &I) -> Result<(), Failure> {
        self.violation(index, None).map_err(|violation| violation.on(show::text(index.text())))
    }

    /// As [`check`](Self::check), with `parser` as the subject.
    ///
    /// # Errors
    ///
    /// If it fails there, `parser` gives no valid parse, or it has no subject.
    pub fn check_with<I: SuffixIndex>(
        self,
        parser: &impl BidirectionalParser<I::Symbol>,
        index: &I,
    ) -> Result<(), Failure> {
        self.require_subject()?;
        let violation = self.violation(index, Some(&|index| parser.parse(index)));
        violation.map_err(|violation| violation.on(show::text(index.text())))
    }

    /// A theorem about measures alone would pass for any parser, without running it.
    pub(crate) fn require_subject(self) -> Result<(), Failure> {
        let statement = self.statement();
        let refusal =
            || format!("`{statement}` is about no parser, so yours was not run; use `check`");
        law("a theorem that tests a parser has a subject", || self.parser().ok_or_else(refusal))
            .map(drop)
            .map_err(|violation| violation.on("none".to_owned()))
    }

    pub(crate) fn violation<I: SuffixIndex>(
        self,
        index: &I,
        parser: Option<Parser<'_, I>>,
    ) -> Result<(), Violation> {
        if index.is_empty() {
            return Ok(());
        }
        let replaced = self.parser().filter(|_| parser.is_some());
        let aside =
            replaced.map(|name| format!(", with your parser as {name}")).unwrap_or_default();
        law(format_args!("{} ({}){aside}", self.statement(), self.source()), || {
            let subject = |index: &I| match parser {
                Some(parser) => parser(index),
                None => self.parse_by_subject(index),
            };
            let Some(lemma) = lemmas::of::<I>(self) else {
                return self.check_bound(index, &subject);
            };
            let parse = valid(index.text(), subject(index))?;
            lemma(index, parse.phrases())
                .map_err(|details| format!("parse: {}\n{details}", show::phrases(parse.phrases())))
        })
    }

    /// The catalogue would run it on a copy of `index`, and so not test the back end.
    fn parse_by_subject<I: SuffixIndex>(self, index: &I) -> lzrr_core::Result<Parse<I::Symbol>> {
        match self.parser() {
            Some("bwt") => Bwt.parse(index),
            Some("lcpcomp") => Lcpcomp::new().parse(index),
            Some("lex") => Lex.parse(index),
            Some("lz-prime") => LzPrime.parse(index),
            Some("lzor") => Lzor.parse(index),
            _ => Lzrr::new().parse(index),
        }
    }

    fn check_bound<I: SuffixIndex>(self, index: &I, parser: Parser<'_, I>) -> Check {
        let (family, claim) = self.bound().ok_or("the statement is no claim")?;
        let reversed =
            claim.0.source.contains("rev(").then(|| {
                index.text().reversed().and_then(|text| index.rebuild(text, &Control::new()))
            });
        let reversed = succeeds(reversed.transpose())?;
        let stand_in = |is_reversed| {
            let index = reversed.as_ref().filter(|_| is_reversed).unwrap_or(index);
            let parse = parser(index)?;
            parse.verify(index.text()).map(|()| parse.map_literals(drop))
        };
        let subject = succeeds(Subject::from_index(index))?;
        let order = family.and_then(|family| order_in(family, &subject));
        if family.is_some() && order.is_none() {
            return Ok(());
        }
        let mut environment = Environment::from(Clock::new(&Control::new()));
        environment.is_quick = true;
        let mut reader = claim.0.reader(&subject, order, &environment);
        reader.reversed = succeeds(reversed.as_ref().map(Subject::from_index).transpose())?;
        reader.stand_in = self.parser().map(|name| (name, &stand_in as _));
        if succeeds(claim.0.verdict(&mut reader, &mut 0))?.refutes() {
            let literal = |at: usize| Phrase::Literal(index.text()[at]).to_string();
            return Err(claim.0.explain(&reader, &literal).join("\n"));
        }
        Ok(())
    }

    /// `None` if it is stated in words.
    fn bound(self) -> Option<&'static Bound> {
        static BOUNDS: LazyLock<Vec<Option<Bound>>> = LazyLock::new(|| {
            let read = |statement: &str| match statement.strip_prefix("on ") {
                Some(rest) => {
                    let (family, claim) = rest.split_once(':')?;
                    Some((Some(family.parse().ok()?), claim.parse().ok()?))
                }
                None => Some((None, statement.parse().ok()?)),
            };
            Theorem::ALL.iter().map(|theorem| read(theorem.statement())).collect()
        });
        BOUNDS[self as usize].as_ref()
    }
}

/// The order of the member of `family` whose letters have the ranks that are `subject`'s text.
fn order_in(family: Family, subject: &Subject) -> Option<u64> {
    let len = subject.text().len() as u64;
    let order = (family.first_order()..)
        .find(|&order| family.member(order).text_len().map_or(true, |member| member >= len))?;
    let ranks = family.member(order).to_vec().ok()?.into_iter().map(|it| u64::from(it - b'a'));
    ranks.eq(subject.text().symbols()).then_some(order)
}
