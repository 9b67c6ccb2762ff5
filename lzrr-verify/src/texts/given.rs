//! Texts that come one after another, each made when it is reached.

use std::sync::{Arc, Mutex, PoisonError};

use lzrr_catalogue::{AnyText, Call, Catalogue};
use lzrr_core::{Control, Error, Result, Text, support};

use super::walk::{Naming, Walk};
use super::words::Words;
use crate::family::{Family, Series};
use crate::shard::Shard;
use crate::show;

/// One of some [`Texts`](super::Texts).
#[derive(Debug)]
#[non_exhaustive]
pub struct NamedText {
    /// Its place among them, from 0. Texts that a condition leaves out count too.
    pub number: u64,
    /// The name that it was given, a family with an order, or the word itself.
    pub name: String,
    /// The value of `k`, if it is or comes from a member of a family.
    pub order: Option<u64>,
    /// Its length, if it is a prefix of the text of that name.
    pub prefix: Option<usize>,
    /// The text, or why it cannot be had.
    pub text: Result<AnyText>,
}

type Get = Arc<dyn Fn(u64, &Control) -> Option<(String, Result<AnyText>)> + Send + Sync>;

#[derive(Clone)]
pub(super) struct Given {
    pub description: String,
    /// How many there are, if that is known.
    len: Option<u64>,
    /// One for each text, if they are a family's members.
    orders: Option<Arc<[u64]>>,
    get: Get,
}

impl Given {
    pub fn new(description: &str, len: Option<u64>, get: Get) -> Self {
        Self { description: show::name(description), len, orders: None, get }
    }

    pub fn is_family(&self) -> bool {
        self.orders.is_some()
    }

    pub fn family(catalogue: &Catalogue, name: &str, orders: Vec<u64>) -> Result<Self> {
        let ends = orders.iter().min().zip(orders.iter().max());
        let Some((&least, &most)) = ends.filter(|_| orders.len() as u64 <= Series::MAX_MEMBERS)
        else {
            let most = Series::MAX_MEMBERS;
            return Err(Error::wrong_call(format!("a family needs from 1 to {most} orders")));
        };
        let called = name.parse::<Call>().map(|call| call.name).unwrap_or_default();
        if catalogue.family_card(&called).is_none() {
            let own: Vec<_> = catalogue.families().map(|card| &*card.name).collect();
            if let (Err(error), false) =
                (name.parse::<Family>(), own.is_empty() || Series::is_morphism(name))
            {
                return Err(Error::wrong_call(format!("{error}, or from {}", own.join(", "))));
            }
            Series::new(name, least..=least)?;
            let series = Series::new(name, most..=most)?;
            series.check_memory()?;
            return Ok(Self::of_series(series, orders));
        }
        let family = catalogue.get_family(name)?;
        Ok(Self::members(name.trim(), orders, move |order, control| family.member(order, control)))
    }

    pub fn of_series(series: Series, orders: Vec<u64>) -> Self {
        let name = series.to_string();
        Self::members(&name, orders, move |order, _| Ok(Text::from(series.to_vec(order)?).into()))
    }

    fn members(
        name: &str,
        orders: Vec<u64>,
        member: impl Fn(u64, &Control) -> Result<AnyText> + Send + Sync + 'static,
    ) -> Self {
        let description = format!("{name}, orders {}", written(&orders));
        let (name, orders) = (name.to_owned(), Arc::<[u64]>::from(orders));
        let (len, known) = (orders.len() as u64, Arc::clone(&orders));
        let get = move |number: u64, control: &Control| {
            let order = *known.get(usize::try_from(number).ok()?)?;
            Some((format!("{name} {order}"), member(order, control)))
        };
        Self { description, len: Some(len), orders: Some(orders), get: Arc::new(get) }
    }

    /// Every word, by length and then in sorted order. It serves one pass.
    pub fn of_words(words: &Words) -> Result<Self> {
        let Some((letters, max_len)) = words.alphabet.zip(words.max_len) else {
            let message =
                "listing words needs the size of their alphabet and their greatest length";
            return Err(Error::wrong_call(message));
        };
        let class = words.class.clone();
        let walk = move |len| Walk::new(len, 1..=letters, Naming::Every(letters), class.clone());
        let state = Mutex::new((0, 1, walk(1)));
        let get = move |wanted: u64, control: &Control| {
            let (number, len, current) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
            while *len <= max_len {
                let word = current
                    .next(&|_| control.check().is_err())
                    .map(|word| word.map(<[u8]>::to_vec));
                match word.and_then(|word| control.check().map(|()| word)) {
                    Ok(None) => (*len, *current) = (*len + 1, walk(*len + 1)),
                    Ok(Some(_)) if *number < wanted => *number += 1,
                    Ok(Some(word)) => {
                        *number += 1;
                        return Some((
                            word.escape_ascii().to_string(),
                            Ok(Text::from(word).into()),
                        ));
                    }
                    Err(error) => {
                        *len = usize::MAX;
                        return Some(("the next word".to_owned(), Err(error)));
                    }
                }
            }
            None
        };
        Ok(Self::new("", None, Arc::new(get)))
    }
}

/// `7..19`, `7..19:2` or `7, 9, 20`.
fn written(orders: &[u64]) -> String {
    let (first, last) = (orders[0], orders[orders.len() - 1]);
    let mut steps = orders.windows(2).map(|pair| pair[1].checked_sub(pair[0]));
    match steps.next().unwrap_or(Some(1)).filter(|&step| steps.all(|it| it == Some(step))) {
        Some(1) => format!("{first}..{last}"),
        Some(step @ 2..) => format!("{first}..{last}:{step}"),
        _ => orders.iter().map(u64::to_string).collect::<Vec<_>>().join(", "),
    }
}

/// A pass over one shard's texts, or over their prefixes.
pub(crate) struct Cursor {
    given: Given,
    prefixes: Option<usize>,
    shard: Shard,
    /// The number of the next text, and that of the next prefix.
    next: (u64, u64),
    /// The text whose prefixes are being given, and how many of them have been.
    whole: Option<(NamedText, usize)>,
}

impl Cursor {
    pub(super) fn new(given: Given, prefixes: Option<usize>, shard: Shard) -> Self {
        // How many prefixes a text has depends on its length, so each shard needs all the texts.
        let first = if prefixes.is_some() { 0 } else { shard.index as u64 };
        Self { given, prefixes, shard, next: (first, 0), whole: None }
    }

    /// How many texts were reached, and how many there are if that is known, in all shards.
    pub fn progress(&self) -> (u64, Option<u64>) {
        (self.next.0, self.given.len)
    }

    /// How many texts this shard has in all, if that is known.
    pub fn total(&self) -> Option<u64> {
        let len = self.given.len.filter(|_| self.prefixes.is_none())?;
        Some(len.saturating_sub(self.shard.index as u64).div_ceil(self.shard.count as u64))
    }

    pub fn next(&mut self, control: &Control) -> Option<NamedText> {
        let Some(count) = self.prefixes else { return self.next_whole(self.shard.count, control) };
        loop {
            let (whole, taken) = match self.whole.take() {
                Some(current) => current,
                None => (self.next_whole(1, control)?, 0),
            };
            let number = self.next.1;
            self.next.1 += 1;
            let Ok(text) = &whole.text else {
                match self.shard.owns(number) {
                    true => return Some(NamedText { number, ..whole }),
                    false => continue,
                }
            };
            let count = count.min(text.len()).max(1);
            let len = ((taken as u128 + 1) * text.len() as u128).div_ceil(count as u128) as usize;
            let prefix = self.shard.owns(number).then(|| NamedText {
                number,
                name: whole.name.clone(),
                order: whole.order,
                prefix: Some(len),
                text: prefix(text, len, control),
            });
            self.whole = (taken + 1 < count).then_some((whole, taken + 1));
            if prefix.is_some() {
                return prefix;
            }
        }
    }

    fn next_whole(&mut self, step: usize, control: &Control) -> Option<NamedText> {
        let number = self.next.0;
        let (name, text) = (self.given.get)(number, control)?;
        self.next.0 = number.saturating_add(step as u64);
        let order = self.given.orders.as_ref().map(|orders| orders[number as usize]);
        Some(NamedText { number, name, order, prefix: None, text })
    }
}

fn prefix(text: &AnyText, len: usize, control: &Control) -> Result<AnyText> {
    const WHAT: &str = "a prefix";
    if len == text.len() {
        return Ok(text.clone());
    }
    text.guard(control, || match text.as_bytes() {
        Some(bytes) => {
            let mut prefix = support::with_capacity(len, WHAT)?;
            prefix.extend_from_slice(&bytes[..len]);
            Ok(Text::<u8>::from(prefix).into())
        }
        None => {
            let mut prefix = support::with_capacity(len, WHAT)?;
            prefix.extend(text.symbols().take(len));
            AnyText::from_u64s(prefix)
        }
    })
}
