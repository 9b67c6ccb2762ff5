//! The `lzrr` command, with two parsers, a measure and a family of texts of your own.
//!
//! Copy this file to `src/main.rs` of a crate that depends on `lzrr`. Every command then knows
//! their names:
//!
//! ```sh
//! cargo run --release -- compare book.txt -a lzrr,rightmost
//! cargo run --release -- measure book.txt --only longest_repeat,rightmost
//! cargo run --release -- refute 'lzrr <= rightmost'
//! cargo run --release -- compare --family blocks --orders 4..16:4 -a lzrr,lookahead
//! ```

use std::process::ExitCode;

use lzrr::catalogue::AnyText;
use lzrr::{BidirectionalParser, Catalogue, Control, Listing, Match, Measure, Parse};
use lzrr::{PartialParse, Phrase, SuffixIndex, Symbol, Value};

/// Takes the longest valid phrase, from its rightmost source.
struct Rightmost;

impl<S: Symbol> BidirectionalParser<S> for Rightmost {
    fn parse_with<I>(&self, index: &I, control: &Control) -> lzrr::Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let mut partial = PartialParse::new(index)?;
        while !partial.is_complete() {
            let start = partial.position();
            control.progress(start, index.len())?;
            let (mut len, mut source) = (0, 0);
            for candidate in index.candidates(start) {
                if candidate.len < len.max(1) {
                    break;
                }
                let offer = (partial.longest_from(candidate.source), candidate.source);
                (len, source) = offer.max((len, source));
            }
            let best = Match { source, len };
            partial.push(Phrase::copy_or_literal(Some(best), index.text()[start]))?;
        }
        partial.finish()
    }
}

/// Of up to eight longest phrases, takes the one after which three steps of LZRR get furthest.
struct Lookahead;

impl<S: Symbol> BidirectionalParser<S> for Lookahead {
    fn parse_with<I>(&self, index: &I, control: &Control) -> lzrr::Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let mut partial = PartialParse::new(index)?;
        while !partial.is_complete() {
            control.progress(partial.position(), index.len())?;
            let ties: Vec<_> = partial.longest_phrases().take(8).collect();
            let (mut best, mut furthest) = (ties[0], 0);
            let mark = partial.checkpoint();
            for tie in ties {
                partial.push(tie)?;
                for _ in 0..3 {
                    let Some(next) = partial.longest_phrase() else { break };
                    partial.push(next)?;
                }
                if partial.position() > furthest {
                    (best, furthest) = (tie, partial.position());
                }
                partial.roll_back(&mark)?;
            }
            partial.push(best)?;
        }
        partial.finish()
    }
}

/// The member of order 3 is `abbb aabb aaab`.
fn blocks(order: u64, _: &Control) -> lzrr::Result<AnyText> {
    let k = order as usize;
    let text: String = (1..=k).map(|i| "a".repeat(i) + &"b".repeat(k + 1 - i)).collect();
    Ok(text.as_str().into())
}

/// The length of the longest substring that occurs twice.
struct LongestRepeat;

impl Measure for LongestRepeat {
    fn measure<I: SuffixIndex>(&self, index: &I, _: &Control) -> lzrr::Result<Value> {
        Ok(index.phi_runs().map(|run| run.lcp).max().unwrap_or(0).into())
    }
}

/// Lets `compare` count memory, and turns running out of it into a message.
#[global_allocator]
static ALLOCATOR: lzrr::cli::Allocator = lzrr::cli::Allocator;

fn main() -> ExitCode {
    let catalogue = Catalogue::new()
        .parser(Listing::new("rightmost", "as lzrr, from the rightmost source", || Rightmost))
        .parser(Listing::new("lookahead", "as lzrr, but it tries out its ties", || Lookahead))
        .family(Listing::new("blocks", "k blocks, each with one more a", || blocks))
        .measure(Listing::new("longest_repeat", "symbols in a longest repeat", || LongestRepeat));
    lzrr::cli::main(catalogue)
}

#[test]
fn rightmost_keeps_the_laws_and_the_bound() -> Result<(), lzrr::verify::Failure> {
    lzrr::verify::check_parser(&Rightmost)?;
    lzrr::verify::Theorem::WithinReversedLz77.test(&Rightmost)
}

#[test]
fn lookahead_keeps_the_laws_and_the_bound() -> Result<(), lzrr::verify::Failure> {
    lzrr::verify::check_parser(&Lookahead)?;
    lzrr::verify::Theorem::WithinReversedLz77.test(&Lookahead)
}
