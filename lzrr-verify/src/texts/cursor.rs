//! One pass over some texts, each made when it is reached.

use lzrr_catalogue::AnyText;
use lzrr_core::{Control, Error, Result};

use super::enumerator::{Naming, WordEnumerator};
use super::{NamedText, Source, Words};
use crate::part::Part;

/// A pass over one shard's texts, or over their prefixes.
pub(crate) struct Cursor {
    source: Source,
    prefixes: Option<usize>,
    shard: Part,
    next_text: u64,
    next_prefix: u64,
    /// The text whose prefixes are being given, and how many of them have been.
    whole: Option<(NamedText, usize)>,
    /// If the texts are words and some are left, the enumerator of those of the current length.
    enumerator: Option<WordEnumerator>,
    words_passed: u64,
}

impl Cursor {
    pub(super) fn new(source: Source, prefixes: Option<usize>, shard: Part) -> Result<Self> {
        let enumerator = match &source {
            Source::Words(words) if words.alphabet.zip(words.max_len).is_none() => {
                let needs = "the size of their alphabet and their greatest length";
                return Err(Error::wrong_call(format!("listing words needs {needs}")));
            }
            Source::Words(words) => enumerator_of(words, 1),
            _ => None,
        };
        // How many prefixes a text has depends on its length, so each shard needs all the texts.
        let next_text = if prefixes.is_some() { 0 } else { shard.index as u64 };
        let (next_prefix, whole, words_passed) = (0, None, 0);
        Ok(Self {
            source,
            prefixes,
            shard,
            next_text,
            next_prefix,
            whole,
            enumerator,
            words_passed,
        })
    }

    /// How many texts were reached, and how many there are if that is known, in all shards.
    pub fn progress(&self) -> (u64, Option<u64>) {
        let len = match &self.source {
            Source::Words(_) => None,
            Source::Family(series) => Some(series.orders.len() as u64),
            Source::List(list) => list.len,
        };
        (self.next_text, len)
    }

    /// How many texts this shard has in all, if that is known.
    pub fn total(&self) -> Option<u64> {
        let len = self.progress().1.filter(|_| self.prefixes.is_none())?;
        Some(len.saturating_sub(self.shard.index as u64).div_ceil(self.shard.count as u64))
    }

    pub fn next(&mut self, control: &Control) -> Option<NamedText> {
        let Some(count) = self.prefixes else { return self.next_whole(self.shard.count, control) };
        loop {
            let (whole, taken) = match self.whole.take() {
                Some(current) => current,
                None => (self.next_whole(1, control)?, 0),
            };
            let number = self.next_prefix;
            self.next_prefix += 1;
            let text = match &whole.text {
                Ok(text) => text,
                Err(_) if self.shard.owns(number) => return Some(NamedText { number, ..whole }),
                Err(_) => continue,
            };
            let count = count.min(text.len()).max(1);
            let len = ((taken as u128 + 1) * text.len() as u128).div_ceil(count as u128) as usize;
            let prefix = self.shard.owns(number).then(|| NamedText {
                number,
                name: whole.name.clone(),
                order: whole.order,
                prefix: Some(len),
                text: text.prefix(len),
            });
            self.whole = (taken + 1 < count).then_some((whole, taken + 1));
            if prefix.is_some() {
                return prefix;
            }
        }
    }

    fn next_whole(&mut self, step: usize, control: &Control) -> Option<NamedText> {
        let (number, mut order) = (self.next_text, None);
        let (name, text) = match &self.source {
            Source::List(list) => (list.get)(number, control)?,
            Source::Family(series) => {
                let k = *order.insert(*series.orders.get(usize::try_from(number).ok()?)?);
                (format!("{} {k}", series.family), series.family.member(k, control))
            }
            Source::Words(_) => match self.word(number, control).transpose()? {
                Ok((name, word)) => (name, Ok(word)),
                Err(error) => {
                    self.enumerator = None;
                    ("the next word".to_owned(), Err(error))
                }
            },
        };
        self.next_text = number.saturating_add(step as u64);
        Some(NamedText { number, name, order, prefix: None, text })
    }

    /// Goes on to the word of that number. Words go by length, and then in sorted order.
    fn word(&mut self, number: u64, control: &Control) -> Result<Option<(String, AnyText)>> {
        while let (Some(enumerator), Source::Words(words)) = (&mut self.enumerator, &self.source) {
            let word = enumerator.next(&|_| control.check().is_err())?;
            control.check()?;
            let Some(word) = word else {
                self.enumerator = enumerator_of(words, enumerator.len + 1);
                continue;
            };
            self.words_passed += 1;
            if self.words_passed > number {
                return Ok(Some((String::from_utf8_lossy(word).into_owned(), word.into())));
            }
        }
        Ok(None)
    }
}

/// The enumerator of all `words` of that length, unless they are shorter.
fn enumerator_of(words: &Words, len: usize) -> Option<WordEnumerator> {
    let letters = words.alphabet.filter(|_| Some(len) <= words.max_len)?;
    Some(WordEnumerator::new(len, (1, letters), Naming::Every(letters), words.class.clone()))
}
