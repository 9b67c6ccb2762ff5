//! Which texts a request takes.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Arc, Mutex, PoisonError};

use lzrr_catalogue::AnyText;
use lzrr_core::{Control, Error, Result};
use lzrr_verify::{NamedText, Names, Texts, Words, family};
use serde::{Deserialize, Serialize};

use super::{Context, GivenTexts, Part};
use crate::format::FormatError;
use crate::load::Loader;
use crate::report::{Cell, Record, about, escaped};

#[cfg(feature = "cli")]
const HEADING: &str = "Which texts";
#[cfg(feature = "cli")]
const GIVEN: [&str; 4] = ["files", "word", "family", "family_with"];

/// Files and words, a family's members, or all words; or their prefixes; and of those, the ones that
/// meet some conditions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Selection {
    /// The texts; `-` is standard input
    #[cfg_attr(feature = "cli", arg(value_name = "FILE", conflicts_with_all = ["family", "family_with"]))]
    pub files: Vec<PathBuf>,
    /// Take each line of each file as a text, without its line break
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING))]
    pub lines: bool,
    /// Take this word; may be repeated
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, conflicts_with_all = ["family", "family_with"]))]
    pub word: Vec<OsString>,
    /// Take the members of a family, such as fibonacci, or of a morphism, such as a:ab,b:a
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "NAME", requires = "orders"))]
    pub family: Option<String>,
    /// Add a family: COMMAND gets the order as $K and prints the text. One alone needs no --family
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "NAME=COMMAND"))]
    #[cfg_attr(feature = "cli", arg(requires = "orders", value_parser = named_command))]
    pub family_with: Vec<(String, String)>,
    /// The orders of those members; both ends count, and A..B:STEP takes every STEPth
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "A..B"))]
    pub orders: Option<Orders>,
    /// Take the words over the first K letters
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "K", conflicts_with_all = GIVEN))]
    pub alphabet: Option<usize>,
    /// Take the words of a class, such as lyndon or square-free; `lzrr list` has them all
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "CLASS", conflicts_with_all = GIVEN))]
    pub words: Option<String>,
    /// Take no word longer than N
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "N", conflicts_with_all = GIVEN))]
    #[cfg_attr(feature = "cli", arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=1 << 24)))]
    pub max_len: Option<usize>,
    /// Take N evenly spaced prefixes of each text, the last of which is the text
    #[cfg_attr(feature = "cli", arg(long, help_heading = HEADING, value_name = "N"))]
    pub prefixes: Option<usize>,
    /// Take only the texts for which CLAIM holds; may be repeated
    #[cfg_attr(feature = "cli", arg(long = "where", help_heading = HEADING, value_name = "CLAIM", allow_hyphen_values = true))]
    #[serde(rename = "where")]
    pub conditions: Vec<String>,
    /// Tells the [given](Context::given) texts from any others, so that shards of different texts do
    /// not merge. If they are the `files`, it is not needed.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub digest: Option<String>,
}

/// The orders of a family's members. They are read from `A..B`, `A..B:STEP` or a list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Orders {
    /// As `--orders` takes them.
    Written(String),
    /// One by one.
    Listed(Vec<u64>),
}

impl Orders {
    pub(super) fn listed(&self) -> Result<Vec<u64>> {
        match self {
            Self::Written(orders) => family::parse_stepped_orders(orders),
            Self::Listed(orders) => Ok(orders.clone()),
        }
    }
}

impl FromStr for Orders {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        family::parse_stepped_orders(written)?;
        Ok(Self::Written(written.into()))
    }
}

#[cfg(feature = "cli")]
pub(crate) fn named_command(value: &str) -> std::result::Result<(String, String), &'static str> {
    match value.split_once('=').map(|(name, command)| (name.trim(), command.trim())) {
        None | Some((_, "")) => Err("expected a name, `=` and a command, such as mine=./parser.py"),
        Some((name, command)) if lzrr_catalogue::Call::is_name(name) => {
            Ok((name.into(), command.into()))
        }
        Some(_) => Err("before `=` comes a name: a letter, then letters, digits, `_` and `-`"),
    }
}

/// Which of a selection's texts a row is about.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Origin {
    /// Its place among the texts of all shards.
    pub number: u64,
    /// The file as it was named, the word, or the family with the order.
    pub file: String,
    /// A file's base name, if no other file has the same.
    #[serde(skip_serializing_if = "Option::is_none")]
    short_name: Option<String>,
    /// The order, if it is or comes from a member of a family.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<u64>,
    /// Its length, if it is a prefix.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prefix: Option<usize>,
}

impl Origin {
    /// What a table for a paper calls it.
    pub fn label(&self) -> &str {
        self.short_name.as_deref().unwrap_or(&self.file)
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        let name = if self.file == "-" { escaped(self.label()) } else { escaped(&self.file) };
        match self.prefix {
            Some(len) => format!("{name}, cut to length {len}"),
            None => name,
        }
    }

    /// The column `file`, then `k` for a member of a family and `prefix` for a prefix.
    pub fn record(&self) -> Record {
        self.clone().before(Record::new())
    }

    /// `record` with those columns put first.
    pub(super) fn before(self, mut record: Record) -> Record {
        let cells = [
            ("prefix", self.prefix.map(Cell::from)),
            ("k", self.k.map(Cell::from)),
            ("file", Some(self.file.into())),
        ];
        for (key, cell) in cells.into_iter().filter_map(|(key, cell)| Some((key, cell?))) {
            record.0.shift_insert(0, key.into(), cell);
        }
        record
    }
}

impl Selection {
    /// Whether the texts are a family's members.
    pub fn is_family(&self) -> bool {
        self.family.is_some() || !self.family_with.is_empty()
    }

    /// Whether the texts are all words, or those of a class, over an alphabet.
    pub fn is_words(&self, context: &Context) -> bool {
        !self.is_family() && self.files.len() + self.word.len() == 0 && context.given.is_none()
    }

    /// Whether there is just one text, be it a file or a word.
    pub fn is_one(&self) -> bool {
        self.files.len() + self.word.len() == 1
            && !self.lines
            && self.prefixes.is_none()
            && self.conditions.is_empty()
    }

    /// The texts, each of which is made when it is reached. If nothing is named, they are all words.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for an unknown name, a malformed claim, or fields that do not go together.
    pub fn texts(&self, context: &Context) -> Result<Texts> {
        if self.lines && self.files.is_empty() {
            let lines = context.loader.spell("lines");
            return Err(Error::wrong_call(format!("{lines} is only for files; name one")));
        }
        if !context.loader.is_plain() && self.files.is_empty() && context.given.is_none() {
            let cause = "words and a family's members are bytes";
            context.control.warn(&format!("how to read a text is ignored: {cause}"));
        }
        let mut texts = if self.orders.is_some() || self.is_family() {
            self.members(context)?
        } else if self.is_words(context) {
            self.all_words(context)?.into()
        } else {
            self.list(context)
        };
        if let Some(count) = self.prefixes {
            texts = texts.prefixes(count)?;
        }
        let names = Names::from(context.catalogue.clone());
        for condition in &self.conditions {
            let claim = names.claim(condition);
            let in_condition =
                |error| Error::wrong_call(format!("{}: {error}", context.loader.spell("where")));
            texts = texts.such_that(claim.map_err(in_condition)?);
        }
        Ok(texts)
    }

    /// Each text of `part`, or of the whole, with its origin. It warns if the whole has none.
    pub(super) fn each(
        &self,
        context: &Context,
        part: Option<Part>,
    ) -> Result<impl Iterator<Item = (Origin, Result<AnyText>)> + use<>> {
        let (texts, short_names) = (self.texts(context)?, self.short_names());
        let Part { index, count } = part.unwrap_or_default();
        let mut each = texts.shard(index, count, &context.control)?.peekable();
        if each.peek().is_none() && part.is_none() {
            context.control.warn(&format!("there is no text to take among {texts}"));
        }
        let by_line = self.lines;
        Ok(each.map(move |NamedText { number, name, order, prefix, text, .. }| {
            let line = name.rfind(':').filter(|_| by_line).unwrap_or(name.len());
            let short_name = short_names.get(&name[..line]).map(|it| it.clone() + &name[line..]);
            (Origin { number, file: name, short_name, k: order, prefix }, text)
        }))
    }

    /// The base name of each file that shares it with no other text.
    fn short_names(&self) -> HashMap<String, String> {
        let base = |path: &Path| match path.file_name() {
            _ if path == "-" => "standard input".into(),
            base => name_of(base.unwrap_or(path.as_os_str())),
        };
        let mut short: HashMap<_, _> =
            self.files.iter().map(|path| (name_of(path.as_os_str()), base(path))).collect();
        let mut uses = HashMap::<_, usize>::new();
        for name in short.values().cloned().chain(self.word.iter().map(|word| name_of(word))) {
            *uses.entry(name).or_default() += 1;
        }
        short.retain(|_, base| uses[base] == 1);
        short
    }

    fn all_words(&self, context: &Context) -> Result<Words> {
        let mut words = Words::new();
        if let Some(len) = self.max_len {
            words = words.max_len(len);
        }
        if let Some(letters) = self.alphabet {
            words = words.alphabet(letters)?;
        }
        if let Some(class) = &self.words {
            words = words.class(&context.catalogue, class)?;
        }
        Ok(words)
    }

    fn members(&self, context: &Context) -> Result<Texts> {
        let needs = |given, missing| {
            let [given, missing] = [given, missing].map(|name| context.loader.spell(name));
            Error::wrong_call(format!("{given} needs {missing}"))
        };
        let family = context.family(self.family.as_deref(), &self.family_with)?;
        let (catalogue, name) = family.ok_or_else(|| needs("orders", "family"))?;
        let orders = self.orders.as_ref().ok_or_else(|| needs("family", "orders"))?.listed()?;
        Ok(Texts::family(&catalogue, name, orders)?.fingerprint(&self.family_with))
    }

    /// The files and then the words, or the texts that the caller gives.
    fn list(&self, context: &Context) -> Texts {
        let files = self.files.iter().map(|path| path.as_os_str());
        let names: Vec<_> =
            files.chain(self.word.iter().map(|word| &**word)).map(name_of).collect();
        let description = match names.split_at_checked(3) {
            _ if names.is_empty() => "the list".into(),
            Some((first, more @ [_, ..])) => {
                format!("{} and {} more", first.join(", "), more.len())
            }
            _ => names.join(", "),
        };
        let files = Files { selection: self.clone(), loader: context.loader };
        let get: GivenTexts = match &context.given {
            Some(given) => Arc::clone(given),
            None if self.lines => files.by_line(),
            None => Arc::new(move |number, control| files.whole(number.try_into().ok()?, control)),
        };
        let reading = context.loader.to_string();
        let texts = Texts::from_fn(&description, move |number, control| get(number, control));
        texts.fingerprint((names, self.files.len(), self.lines, &self.digest, reading))
    }
}

/// A file's name or a word. Bytes that are not UTF-8 are escaped, so that two names stay apart.
fn name_of(name: &OsStr) -> String {
    name.to_str().map_or_else(|| escaped(name), String::from)
}

/// Reads a selection's files and words.
struct Files {
    selection: Selection,
    loader: Loader,
}

impl Files {
    /// The file or, after the files, the word of this number.
    fn whole(&self, number: usize, control: &Control) -> Option<(String, Result<AnyText>)> {
        let Selection { files, word, .. } = &self.selection;
        let Some(path) = files.get(number) else {
            let word = word.get(number - files.len())?;
            return Some((name_of(word), Ok(word.as_encoded_bytes().into())));
        };
        let loaded = self.read(path, control, |path, control| self.loader.load(path, control));
        Some((name_of(path.as_os_str()), loaded.map(|loaded| loaded.text().clone())))
    }

    /// Each line of each file, named `FILE:LINE`, and then the words. One file is held at a time.
    fn by_line(self) -> GivenTexts {
        // The file that was reached, the number of its first line, and its lines once they are read.
        let place = Mutex::new((0, 0, None));
        Arc::new(move |number, control| {
            let mut place = place.lock().unwrap_or_else(PoisonError::into_inner);
            let number = usize::try_from(number).ok()?;
            if number < place.1 {
                *place = (0, 0, None);
            }
            let (file, first, held) = &mut *place;
            while let Some(path) = self.selection.files.get(*file) {
                let name = name_of(path.as_os_str());
                let load = |path: &Path, control: &Control| self.loader.load_lines(path, control);
                let lines = match held.take().map_or_else(|| self.read(path, control, load), Ok) {
                    Ok(lines) => lines,
                    // A file that fails counts as one text.
                    Err(error) if number == *first => return Some((name, Err(error))),
                    Err(_) => {
                        (*file, *first) = (*file + 1, *first + 1);
                        continue;
                    }
                };
                let line = number - *first;
                if line < lines.len() {
                    let text = held.insert(lines).get(line).map(|line| line.text().clone());
                    return Some((format!("{name}:{}", line + 1), text.map_err(as_error)));
                }
                (*file, *first) = (*file + 1, *first + lines.len());
            }
            self.whole(*file + number - *first, control)
        })
    }

    /// Runs `load` on a file, with the file's name before its hints.
    fn read<T>(
        &self,
        path: &Path,
        control: &Control,
        load: impl Fn(&Path, &Control) -> std::result::Result<T, FormatError>,
    ) -> Result<T> {
        let name = if path == "-" { "standard input".into() } else { escaped(path) };
        load(path, &about(&name, control)).map_err(as_error)
    }
}

/// The library's own errors, such as a cancellation, stay what they are.
pub(super) fn as_error(error: FormatError) -> Error {
    match error {
        FormatError::Parse(error) => error,
        FormatError::Io(error) => {
            Error::other(error.to_string().split(" (os error").next().unwrap_or_default())
        }
        other => Error::other(other),
    }
}
