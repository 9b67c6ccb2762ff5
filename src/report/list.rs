//! What a catalogue holds.

use lzrr_catalogue::{Backend, Catalogue};
use lzrr_core::listing::{Metadata, OptionKind, OptionSpec};

use super::record::Record;

/// The keys of `list --json`: `parsers`, `measures`, `indexes`, `families` and `word_classes`.
pub fn list(catalogue: &Catalogue) -> Record {
    Record::new()
        .with("parsers", catalogue.parsers().map(metadata).collect::<Vec<_>>())
        .with("measures", catalogue.measures().map(metadata).collect::<Vec<_>>())
        .with("indexes", catalogue.backends().iter().map(Backend::name).collect::<Vec<_>>())
        .with("families", catalogue.families().map(metadata).collect::<Vec<_>>())
        .with("word_classes", catalogue.word_classes().map(metadata).collect::<Vec<_>>())
}

fn metadata(metadata: &Metadata) -> Record {
    Record::new()
        .with("name", &*metadata.name)
        .with("description", &*metadata.description)
        .with("options", metadata.options.iter().map(option).collect::<Vec<_>>())
        .with("search", metadata.pace.is_anytime())
}

fn option(option: &OptionSpec) -> Record {
    let record = Record::new()
        .with("name", &*option.name)
        .with("description", &*option.description)
        .with("type", option.kind.name());
    match &option.kind {
        OptionKind::Choice(names) => record.with("choices", names.clone()),
        _ => record,
    }
}

/// What `lzrr list` prints: each name and option, with a line about it.
pub fn list_in_words(catalogue: &Catalogue) -> String {
    let indexes: Vec<_> = catalogue.backends().iter().map(Backend::name).collect();
    section("Parsers", catalogue.parsers())
        + &section("Measures", catalogue.measures())
        + &section("Classes of words", catalogue.word_classes())
        + &section("Families", catalogue.families())
        + &format!("Indexes: {}\n", indexes.join(", "))
}

fn section<'a>(title: &str, listed: impl Iterator<Item = &'a Metadata>) -> String {
    let mut rows = Vec::new();
    for metadata in listed {
        rows.push((format!("  {}", metadata.name), metadata.description.clone()));
        for option in &metadata.options {
            let (name, kind) = (&option.name, option.kind.name().to_uppercase());
            rows.push((format!("    {name}={kind}"), format!("  {}", option.description)));
            if let OptionKind::Choice(_) = option.kind {
                rows.push((String::new(), format!("  {}", option.kind)));
            }
        }
    }
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    let lines = rows.iter().map(|(name, about)| format!("{name:width$}  {about}"));
    format!("{title}\n{}\n", String::from_iter(lines.map(|line| line.trim_end().to_owned() + "\n")))
}
