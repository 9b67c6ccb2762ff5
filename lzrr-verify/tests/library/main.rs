//! The other crates against the oracles, the kits and the paper.
// `Algorithm` is a handy list of parsers for generic code, and using it here keeps it tested.
#![allow(deprecated)]

mod conformance;
mod decoding;
mod edges;
#[cfg(feature = "sat")]
mod exact;
mod oracles;
mod paper;
mod properties;
mod ties;

use lzrr_core::{BidirectionalParser, Control, Phrase, SuffixIndex, Symbol};
use lzrr_index::IndexKind;
use lzrr_parsers::Algorithm;
use lzrr_verify::oracle;

/// The parsers that follow a rule, as opposed to searching.
fn rules() -> impl Iterator<Item = Algorithm> {
    Algorithm::ALL.iter().copied().filter(|algorithm| !algorithm.is_search())
}

/// The back ends of this build.
fn back_ends() -> impl Iterator<Item = IndexKind> {
    IndexKind::ALL.iter().copied().filter(|&kind| {
        kind != IndexKind::Libsais
            || lzrr_index::AnyIndex::<u8>::with_kind(kind, "", &Control::new()).is_ok()
    })
}

/// Checks every rule against its oracle: phrase for phrase where the rule fixes the sources, and
/// otherwise cut for cut.
fn assert_parsers_match<I: SuffixIndex>(index: &I) {
    let text = &index.text()[..];
    for algorithm in rules() {
        let parse = algorithm.parse(index).unwrap();
        let found = parse.phrases();
        assert!(oracle::is_parse_of(text, found), "{algorithm} on {text:?}: {found:?}");
        let (expected, are_sources_fixed) = match algorithm {
            Algorithm::Lzrr => (oracle::lzrr(text), true),
            Algorithm::Lex => (oracle::lex(text), true),
            Algorithm::Lcpcomp => (oracle::lcpcomp(text, 1), true),
            Algorithm::Bwt => (oracle::bwt(text), true),
            Algorithm::Lz77 => (oracle::lz77(text), false),
            Algorithm::LzPrime => (oracle::lz_prime(text), false),
            Algorithm::Lzor => (oracle::lzor(text), false),
            // Its oracle takes cubic time.
            Algorithm::Attractor if text.len() > 100 => continue,
            Algorithm::Attractor => {
                (oracle::attractor(text, &ends(&oracle::lz77(text))).unwrap(), false)
            }
            _ => panic!("{algorithm} needs an oracle"),
        };
        assert_eq!(cuts(found), cuts(&expected), "{algorithm} on {text:?}");
        assert!(!are_sources_fixed || found == expected, "{algorithm} on {text:?}: {found:?}");
        for (start, source) in parse.positioned().filter_map(|(at, it)| Some((at, it.source()?))) {
            match algorithm {
                Algorithm::Lz77 | Algorithm::LzPrime => assert!(source < start),
                Algorithm::Lzor => assert!(source > start),
                _ => {}
            }
        }
    }
}

/// Each phrase's length, and whether it is a literal.
fn cuts<S: Symbol>(phrases: &[Phrase<S>]) -> Vec<(usize, bool)> {
    phrases.iter().map(|phrase| (phrase.len(), phrase.source().is_none())).collect()
}

/// Each phrase's last position.
fn ends<S: Symbol>(phrases: &[Phrase<S>]) -> Vec<usize> {
    let lens = phrases.iter().map(Phrase::len);
    lens.scan(0, |end, len| Some(std::mem::replace(end, *end + len) + len - 1)).collect()
}
