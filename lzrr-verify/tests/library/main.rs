//! The other crates against the oracles, the kits and the paper.

mod conformance;
mod decoding;
mod edges;
#[cfg(feature = "sat")]
mod exact;
mod oracles;
mod paper;
mod properties;
mod ties;

use lzrr_core::{BidirectionalParser, Control, Parse, Phrase, Result, SuffixIndex, Symbol};
use lzrr_index::IndexKind;
use lzrr_verify::oracle;

macro_rules! rules {
    ($($rule:ident),*) => {
        /// The parsers that follow a rule, as one type, so that a test can loop over them.
        #[derive(Clone, Copy, Debug)]
        enum Rule { $($rule),* }

        const RULES: &[Rule] = &[$(Rule::$rule),*];

        impl<S: Symbol> BidirectionalParser<S> for Rule {
            fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
            where
                I: SuffixIndex<Symbol = S>,
            {
                match self {
                    $(Self::$rule => lzrr_parsers::$rule::default().parse_with(index, control),)*
                }
            }
        }
    };
}

rules!(Lzrr, Lz77, LzPrime, Lzor, Lex, Lcpcomp, Bwt, Attractor);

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
    for rule in RULES {
        let parse = rule.parse(index).unwrap();
        let found = parse.phrases();
        assert!(oracle::is_parse_of(text, found), "{rule:?} on {text:?}: {found:?}");
        let (expected, are_sources_fixed) = match rule {
            Rule::Lzrr => (oracle::lzrr(text), true),
            Rule::Lex => (oracle::lex(text), true),
            Rule::Lcpcomp => (oracle::lcpcomp(text, 1), true),
            Rule::Bwt => (oracle::bwt(text), true),
            Rule::Lz77 => (oracle::lz77(text), false),
            Rule::LzPrime => (oracle::lz_prime(text), false),
            Rule::Lzor => (oracle::lzor(text), false),
            // Its oracle takes cubic time.
            Rule::Attractor if text.len() > 100 => continue,
            Rule::Attractor => {
                (oracle::attractor(text, &ends(&oracle::lz77(text))).unwrap(), false)
            }
        };
        assert_eq!(cuts(found), cuts(&expected), "{rule:?} on {text:?}");
        assert!(!are_sources_fixed || found == expected, "{rule:?} on {text:?}: {found:?}");
        for (start, source) in parse.positioned().filter_map(|(at, it)| Some((at, it.source()?))) {
            match rule {
                Rule::Lz77 | Rule::LzPrime => assert!(source < start),
                Rule::Lzor => assert!(source > start),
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
