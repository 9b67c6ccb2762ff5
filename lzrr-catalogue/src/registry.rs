//! Listings of one kind by name, with their types erased.

use std::sync::Arc;

use lzrr_core::listing::{Metadata, OptionKind};
use lzrr_core::{Error, Listing, Result};

use crate::call::Call;
use crate::names::{are_alike, unknown};

pub(crate) type Options<'a> = [(&'a str, &'a str)];
type Build<T> = Arc<dyn Fn(&Options<'_>) -> Result<T> + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Entry<T> {
    pub metadata: Arc<Metadata>,
    pub build: Build<T>,
}

#[derive(Clone)]
pub(crate) struct Registry<T>(Vec<Entry<T>>);

impl<T: 'static> Entry<T> {
    pub fn new<L: 'static>(
        listing: Listing<L>,
        erase: impl Fn(&Listing<L>, L) -> T + Send + Sync + 'static,
    ) -> Self {
        let metadata = Arc::new(listing.metadata().clone());
        let build = move |options: &Options<'_>| {
            Ok(erase(&listing, listing.build(options.iter().copied())?))
        };
        Self { metadata, build: Arc::new(build) }
    }

    /// `call`, with its name and options as the metadata spells them.
    pub fn spelt(&self, call: &Call) -> Result<Call> {
        let mut spelt = Call::new(&self.metadata.name);
        for (name, value) in &call.options {
            let option = self.spelt_option(name, value)?;
            if spelt.options.iter().any(|earlier| earlier.0 == option.0) {
                return Err(Error::wrong_call(format!("{}: {name} is given twice", spelt.name)));
            }
            spelt.options.push(option);
        }
        Ok(spelt)
    }

    /// An option's name and value as the metadata spells them.
    pub fn spelt_option(&self, name: &str, value: &str) -> Result<(String, String)> {
        let metadata = &self.metadata;
        let Some(option) = metadata.options.iter().find(|option| are_alike(&option.name, name))
        else {
            let known = metadata.options.iter().map(|option| &*option.name);
            return Err(unknown(&format!("{} has no option", metadata.name), name, known));
        };
        let value = match &option.kind {
            OptionKind::Choice(names) => {
                names.iter().find(|it| are_alike(it, value)).ok_or_else(|| {
                    let what = format!("{}: {} cannot be", metadata.name, option.name);
                    unknown(&what, value, names.iter().map(String::as_str))
                })?
            }
            _ => value,
        };
        Ok((option.name.clone(), value.to_owned()))
    }

    /// The item with the options of a [`spelt`](Self::spelt) call.
    pub fn make(&self, spelt: &Call) -> Result<T> {
        let options = spelt.options.iter().map(|(name, value)| (&**name, &**value));
        (self.build)(&options.collect::<Vec<_>>())
    }
}

impl<T: 'static> Registry<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds `entry`, in the place of any of the same name.
    pub fn put(&mut self, entry: Entry<T>) {
        match self.0.iter_mut().find(|old| are_alike(&old.metadata.name, &entry.metadata.name)) {
            Some(old) => *old = entry,
            None => self.0.push(entry),
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|entry| !are_alike(&entry.metadata.name, name));
    }

    pub fn find(&self, name: &str) -> Option<&Entry<T>> {
        self.0.iter().find(|entry| are_alike(&entry.metadata.name, name))
    }

    pub fn all_metadata(&self) -> impl Iterator<Item = &Metadata> {
        self.0.iter().map(|entry| &*entry.metadata)
    }

    /// What `written` calls for. An error for an unknown name starts with `refusal`.
    pub fn get(&self, written: &str, refusal: &str) -> Result<T> {
        let call: Call = written.parse()?;
        let known = || self.all_metadata().map(|metadata| &*metadata.name);
        let entry = self.find(&call.name).ok_or_else(|| unknown(refusal, &call.name, known()))?;
        entry.make(&entry.spelt(&call)?)
    }
}
