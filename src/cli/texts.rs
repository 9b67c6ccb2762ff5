//! The options that say which texts a command takes. They become one [`verify::Texts`].

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::cli::failure::{About, Failure, INTERRUPTED, Result, WRONG_CALL};
use crate::cli::load::TextArgs;
use crate::cli::parsers::named_command;
use crate::cli::{input, report, show};
use crate::format::SymbolKind;
use crate::load::Loaded;
use crate::report::Record;
use crate::verify::{self, NamedText, Names, Words, family};
use crate::{Catalogue, Error};

const HEADING: &str = "Which texts";
const GIVEN: [&str; 4] = ["files", "word", "family", "family_with"];

#[derive(clap::Args)]
pub struct Texts {
    /// The texts; `-` is standard input
    #[arg(value_name = "FILE", conflicts_with_all = ["family", "family_with"])]
    files: Vec<PathBuf>,
    /// Take this word; may be repeated
    #[arg(long, help_heading = HEADING, conflicts_with_all = ["family", "family_with"])]
    word: Vec<OsString>,
    /// Take the members of a family, such as fibonacci, or of a morphism, such as a:ab,b:a
    #[arg(long, help_heading = HEADING, value_name = "NAME", requires = "orders")]
    family: Option<String>,
    /// Add a family: COMMAND gets the order as $K and prints the text. One alone needs no --family
    #[arg(long, help_heading = HEADING, value_name = "NAME=COMMAND", requires = "orders")]
    #[arg(value_parser = named_command)]
    family_with: Vec<(String, String)>,
    /// The orders of those members; both ends count, and A..B:STEP takes every STEPth
    #[arg(long, help_heading = HEADING, value_name = "A..B")]
    orders: Option<String>,
    /// Take the words over the first K letters
    #[arg(long, help_heading = HEADING, value_name = "K", conflicts_with_all = GIVEN)]
    alphabet: Option<usize>,
    /// Take the words of a class, such as lyndon or square-free; `lzrr list` has them all
    #[arg(long, help_heading = HEADING, value_name = "CLASS", conflicts_with_all = GIVEN)]
    words: Option<String>,
    /// Take no word longer than N
    #[arg(long, help_heading = HEADING, value_name = "N", conflicts_with_all = GIVEN)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    max_len: Option<u32>,
    /// Take N evenly spaced prefixes of each text, the last of which is the text
    #[arg(long, help_heading = HEADING, value_name = "N")]
    prefixes: Option<usize>,
    /// Take only the texts for which CLAIM holds; may be repeated
    #[arg(long = "where", help_heading = HEADING, value_name = "CLAIM", allow_hyphen_values = true)]
    conditions: Vec<String>,
}

/// Where a text came from.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Origin {
    /// For the column `file`.
    pub file: String,
    /// For that column in a table for a paper.
    pub label: String,
    /// For messages.
    pub name: String,
    /// Its place among the texts of all shards.
    pub number: u64,
    pub k: Option<u64>,
    pub prefix: Option<usize>,
}

impl Origin {
    /// The column `k` for a member of a family, and `prefix` for the length of one.
    pub fn order(&self) -> Record {
        let record = self.k.map_or_else(Record::new, |order| Record::new().with("k", order));
        self.prefix.into_iter().fold(record, |record, len| record.with("prefix", len))
    }
}

/// The name of the file or the word that was read last, and how it was read if it could be.
type LastFile = Arc<Mutex<Option<(String, Option<Loaded>)>>>;

impl Texts {
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(PathBuf::as_path)
    }

    /// Takes `path` before the other files.
    pub fn insert_file(&mut self, path: PathBuf) -> Result {
        if self.is_family()
            || self.alphabet.is_some()
            || self.words.is_some()
            || self.max_len.is_some()
        {
            let name = input::name(&path);
            return Err(Failure::usage(format!(
                "{name} is taken as a file, but options name other texts"
            )));
        }
        self.files.insert(0, path);
        Ok(())
    }

    /// Whether there is just one text, be it a file or a word.
    pub fn is_one_file(&self) -> bool {
        self.files.len() + self.word.len() == 1
            && self.prefixes.is_none()
            && self.conditions.is_empty()
    }

    pub fn is_family(&self) -> bool {
        self.family.is_some() || !self.family_with.is_empty()
    }

    /// The texts, for a search. With no option they are all words.
    pub fn select(&self, catalogue: &Catalogue, reading: TextArgs) -> Result<verify::Texts> {
        self.select_with(catalogue, reading, LastFile::default())
    }

    /// Hands `visit` each text in turn, or why it could not be had, until `visit` fails.
    pub fn for_each(
        &self,
        catalogue: &Catalogue,
        reading: TextArgs,
        visit: impl FnMut(Origin, Result<Loaded>) -> Result,
    ) -> Result {
        self.for_each_of_shard((0, 1), catalogue, reading, visit)
    }

    /// As [`for_each`](Self::for_each), for part `index` of `count`.
    pub fn for_each_of_shard(
        &self,
        (index, count): (usize, usize),
        catalogue: &Catalogue,
        reading: TextArgs,
        mut visit: impl FnMut(Origin, Result<Loaded>) -> Result,
    ) -> Result {
        let is_given = self.is_family() || self.files.len() + self.word.len() > 0;
        if !is_given && (self.alphabet.is_none() || self.max_len.is_none()) {
            let cure = "name a FILE, or use --word, --family, or --alphabet with --max-len";
            return Err(Failure::usage(format!("no texts: {cure}")));
        }
        let (last_file, mut is_empty) = (LastFile::default(), true);
        let texts = self.select_with(catalogue, reading, Arc::clone(&last_file))?;
        for NamedText { number, name, order, prefix, text, .. } in
            texts.shard(index, count, &report::control())?
        {
            let file = last_file.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let (label, whole) = file.unwrap_or_else(|| (show::escaped(&name), None));
            let shown = prefix.map_or(label.clone(), |len| format!("{label}, cut to length {len}"));
            let loaded = text.about(&shown).map(|text| match whole {
                Some(whole) if prefix.is_none() => whole,
                _ => Loaded::new(text, whole.map_or(SymbolKind::U8.into(), |it| it.notation())),
            });
            is_empty = false;
            visit(Origin { file: name, label, name: shown, number, k: order, prefix }, loaded)?;
        }
        if is_empty {
            report::alert(format_args!("warning: there is no text to take among {texts}"));
        }
        Ok(())
    }

    fn select_with(
        &self,
        catalogue: &Catalogue,
        reading: TextArgs,
        last: LastFile,
    ) -> Result<verify::Texts> {
        reading.check()?;
        let has_reading = reading.kind() != SymbolKind::U8 || reading.fasta || reading.decompress;
        if has_reading && self.files.is_empty() {
            report::alert(
                "warning: how to read a text is ignored: words and a family's members are bytes",
            );
        }
        let mut texts = match &self.orders {
            Some(orders) => self.members(catalogue, orders)?,
            None if self.files.len() + self.word.len() > 0 => self.list(reading, last),
            None => self.all_words(catalogue)?.into(),
        };
        if let Some(count) = self.prefixes {
            texts = texts.prefixes(count)?;
        }
        let names = Names::from(catalogue.clone());
        for condition in &self.conditions {
            texts =
                texts.such_that(names.claim(condition).map_err(Failure::usage).about("--where")?);
        }
        Ok(texts)
    }

    fn all_words(&self, catalogue: &Catalogue) -> crate::Result<Words> {
        let words = self.max_len.into_iter().fold(Words::new(), |it, len| it.max_len(len as usize));
        let words = self.alphabet.into_iter().try_fold(words, Words::alphabet)?;
        self.words.iter().try_fold(words, |words, class| words.class(catalogue, class))
    }

    fn members(&self, catalogue: &Catalogue, orders: &str) -> Result<verify::Texts> {
        let name = match (&self.family, &self.family_with[..]) {
            (Some(name), _) | (None, [(name, _)]) => name,
            (None, _) => {
                return Err(Failure::usage("--orders needs --family to say of which family"));
            }
        };
        let mut catalogue = catalogue.clone();
        for (name, command) in self.family_with.clone() {
            catalogue = catalogue.family(crate::Program::new(&command).family(&name));
        }
        let orders =
            family::parse_stepped_orders(orders).map_err(Failure::usage).about("--orders")?;
        Ok(verify::Texts::family(&catalogue, name, orders)?)
    }

    /// The files, and then the words.
    fn list(&self, reading: TextArgs, last: LastFile) -> verify::Texts {
        let (files, words) = (self.files.clone(), self.word.clone());
        let names =
            files.iter().map(|path| input::name(path)).chain(words.iter().map(show::escaped));
        verify::Texts::from_fn(&abridged(names.collect()), move |number, _| {
            let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
            *last = None;
            let number = usize::try_from(number).ok()?;
            let Some(path) = files.get(number) else {
                let word = words.get(number - files.len())?;
                *last = Some((show::escaped(word), None));
                return Some((word.to_string_lossy().into(), Ok(word.as_encoded_bytes().into())));
            };
            let (name, loaded) = (input::name(path), reading.load(path));
            *last = Some((name.clone(), loaded.as_ref().ok().cloned()));
            let text =
                loaded.map(|it| it.text().clone()).map_err(|failure| cause_of(failure, &name));
            Some((path.to_string_lossy().into(), text))
        })
    }
}

/// `a, b`, or `a, b, c and 9 more`.
fn abridged(names: Vec<String>) -> String {
    match names.split_at_checked(3) {
        Some((first, more @ [_, ..])) => format!("{} and {} more", first.join(", "), more.len()),
        _ => names.join(", "),
    }
}

/// `failure` as the library's error, without the file's name.
fn cause_of(Failure { message, status }: Failure, name: &str) -> Error {
    let cause = message.strip_prefix(&format!("{name}: ")).unwrap_or(&message);
    match status {
        INTERRUPTED => Error::Cancelled,
        WRONG_CALL => Error::wrong_call(cause),
        _ => Error::other(cause),
    }
}
