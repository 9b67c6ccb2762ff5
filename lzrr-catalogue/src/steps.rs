//! Steps that derive one family from another, as in `fibonacci | drop-last | reverse`.

use std::sync::Arc;

use lzrr_core::{Control, Error, Result, Text, support};

use crate::call::Call;
use crate::family::{is_morphism, read_rules};
use crate::text::AnyText;
use crate::texts::{FamilyChoice, TextFamily};

const STEPS: &str = "reverse, drop-first, drop-last, append(WORD), prepend(WORD), map(a:b,b:a)";

enum Step {
    Reverse,
    DropFirst,
    DropLast,
    Append(Vec<u8>),
    Prepend(Vec<u8>),
    /// The image of each byte. One that has no rule is its own image.
    Map(Vec<Vec<u8>>),
}

/// The family in `written`, and each step after it.
///
/// A `|` may also be a letter of a morphism or stand between a step's brackets, so it starts a step only
/// outside those.
pub(crate) fn split(written: &str) -> (&str, Vec<&str>) {
    let has_rule_for_bar =
        read_rules(written).is_ok_and(|rules| rules.iter().any(|rule| rule.0 == b'|'));
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in written.match_indices('|').filter(|_| !has_rule_for_bar) {
        let piece = written[start..at].trim();
        let is_open = piece.split_once('(').is_some_and(|(name, rest)| {
            Call::is_name(name.trim()) && !is_morphism(name) && !rest.contains(')')
        });
        if !is_open {
            pieces.push(piece);
            start = at + 1;
        }
    }
    pieces.push(written[start..].trim());
    (pieces.remove(0), pieces)
}

impl FamilyChoice {
    /// The family whose members are these after each of `steps`.
    pub(crate) fn derive(self, steps: &[&str]) -> Result<Self> {
        if steps.is_empty() {
            return Ok(self);
        }
        let label = format!("{self} | {}", steps.join(" | "));
        let steps = steps.iter().map(|written| {
            Step::read(written)
                .map_err(|cause| Error::wrong_call(format!("{written:?} is no step: {cause}")))
        });
        let steps = steps.collect::<Result<_>>()?;
        Ok(Self { label, family: Arc::new(Derived { family: self, steps }) })
    }
}

impl Step {
    fn read(written: &str) -> Result<Self, String> {
        let call = written.strip_suffix(')').and_then(|call| call.split_once('('));
        let (name, argument) = call.unwrap_or((written, ""));
        Ok(match (&*name.trim().to_lowercase().replace('_', "-"), argument.trim()) {
            ("reverse", "") => Self::Reverse,
            ("drop-first", "") => Self::DropFirst,
            ("drop-last", "") => Self::DropLast,
            ("append", word) if !word.is_empty() => Self::Append(word.into()),
            ("prepend", word) if !word.is_empty() => Self::Prepend(word.into()),
            ("map", rules) if !rules.is_empty() => {
                let mut images = Vec::from_iter((0..=u8::MAX).map(|byte| vec![byte]));
                for (letter, image) in read_rules(rules)? {
                    images[usize::from(letter)] = image;
                }
                Self::Map(images)
            }
            _ => return Err(format!("choose from {STEPS}")),
        })
    }

    fn apply(&self, word: &[u8]) -> Result<Vec<u8>> {
        let len = match self {
            Self::Map(images) => word.iter().map(|&it| images[usize::from(it)].len()).sum(),
            _ => self.len(word.len() as u64).unwrap_or_default() as usize,
        };
        let mut result = support::with_capacity(len, "the generated text")?;
        match self {
            Self::Reverse => result.extend(word.iter().rev()),
            Self::DropFirst => result.extend(&word[word.len() - len..]),
            Self::DropLast => result.extend(&word[..len]),
            Self::Append(end) => result.extend(word.iter().chain(end)),
            Self::Prepend(start) => result.extend(start.iter().chain(word)),
            Self::Map(images) => result.extend(word.iter().flat_map(|&it| &images[it as usize])),
        }
        Ok(result)
    }

    /// The length of its result, if that depends only on the length of the word.
    fn len(&self, len: u64) -> Option<u64> {
        match self {
            Self::Reverse => Some(len),
            Self::DropFirst | Self::DropLast => Some(len.saturating_sub(1)),
            Self::Append(word) | Self::Prepend(word) => len.checked_add(word.len() as u64),
            Self::Map(images) => images.iter().all(|image| image.len() == 1).then_some(len),
        }
    }
}

struct Derived {
    family: FamilyChoice,
    steps: Vec<Step>,
}

impl TextFamily for Derived {
    fn member(&self, order: u64, control: &Control) -> Result<AnyText> {
        let mut text = self.family.member(order, control)?;
        for step in &self.steps {
            control.check()?;
            let word = text.as_bytes().ok_or_else(|| {
                Error::wrong_call(format!(
                    "steps need bytes, and {} has other symbols",
                    self.family
                ))
            })?;
            text = Text::from(step.apply(word)?).into();
        }
        Ok(text)
    }

    fn member_len(&self, order: u64) -> Result<Option<u64>> {
        let len = self.family.member_len(order)?;
        Ok(len.and_then(|len| self.steps.iter().try_fold(len, |len, step| step.len(len))))
    }
}
