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
