//! Which texts a search speaks of, as its report says it.

use serde::{Deserialize, Serialize};

use super::space::Space;
use crate::show::count;
use crate::texts::Texts;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Scope {
    /// The caller's own texts, if those took the place of the stages.
    pub given: Option<String>,
    pub is_family: bool,
    pub max_sigma: Option<usize>,
    /// The class of words and a space, or nothing.
    class: String,
    /// ` where …`, or nothing.
    pub conditions: String,
    /// The symmetries by which words were spared.
    pub symmetries: Option<String>,
}

impl Scope {
    pub fn new(texts: &Texts, space: &Space) -> Self {
        let conditions = texts.where_clause();
        if texts.words().is_none() {
            let (given, is_family) = (Some(texts.to_string()), texts.is_family());
            return Self { given, is_family, conditions, ..Self::default() };
        }
        Self {
            max_sigma: space.max_sigma,
            class: space.class.iter().map(|class| format!("{} ", class.label)).collect(),
            conditions,
            symmetries: space.symmetries().map(str::to_owned),
            ..Self::default()
        }
    }

    pub fn is_everything(&self) -> bool {
        self.max_sigma.is_none() && self.class.is_empty() && self.conditions.is_empty()
    }

    /// What one of the caller's texts is called.
    pub fn noun(&self) -> &'static str {
        if self.is_family { "member" } else { "text" }
    }

    /// The words of up to that length and number of distinct symbols, where `None` is no bound.
    pub fn words(&self, len: Option<usize>, sigma: Option<usize>) -> String {
        let Self { class, conditions, .. } = self;
        let length = len.map(|len| format!(" up to length {len}")).unwrap_or_default();
        match sigma.or(self.max_sigma) {
            Some(sigma) => {
                format!("{class}texts{length} over {}{conditions}", count(sigma as u64, "letter"))
            }
            None => format!("{class}texts{length}{conditions}, over any alphabet"),
        }
    }
}
