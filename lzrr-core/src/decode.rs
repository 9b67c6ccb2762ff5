//! The decoder, which is also the validator. It takes the first of three ways that suits the parse.
//!
//! | Phrases | Way | Beside the text |
//! |---|---|---|
//! | few | [`elimination`] | next to nothing |
//! | short | [`jumping`] | 4 bytes a symbol, if that much is free |
//! | any | [`ranges`] | a bit a symbol |

mod elimination;
mod jumping;
mod ranges;
pub(crate) mod table;

use crate::pairings::{Pairing, Verdict};
use crate::{Error, Parse, Phrase, Result, Symbol, support};
use table::PhraseTable;

/// Which way a parse is decoded. Tests change these, so that short parses take every way.
#[derive(Clone, Copy)]
struct Thresholds {
    /// [`elimination`] gets a step for this many symbols.
    symbols_per_step: usize,
    /// Phrases of this mean length are long. Below it, the links of [`jumping`] take at most a few
    /// times what the phrases do.
    long_phrase: usize,
}

const THRESHOLDS: Thresholds = Thresholds { symbols_per_step: 16, long_phrase: 32 };

/// Checks that no chain loops, keeping no symbols.
pub(crate) fn validate<S: Symbol>(parse: &Parse<S>) -> Result<()> {
    THRESHOLDS.validate(parse)
}

pub(crate) fn decode<S: Symbol>(parse: &Parse<S>) -> Result<Vec<S>> {
    THRESHOLDS.decode(parse)
}

impl Thresholds {
    fn validate<S: Symbol>(self, parse: &Parse<S>) -> Result<()> {
        let (is_valid, _) = self.look_at_intervals(parse)?;
        if is_valid { Ok(()) } else { self.by_symbols(parse, |_| ()).map(drop) }
    }

    fn decode<S: Symbol>(self, parse: &Parse<S>) -> Result<Vec<S>> {
        let (_, Some(ranges)) = self.look_at_intervals(parse)? else {
            return self.by_symbols(parse, |symbol| symbol);
        };
        let mut text = with_literals(parse, |symbol| symbol)?;
        elimination::fill(&mut text, parse, &ranges);
        Ok(text)
    }

    /// Decides a parse of few phrases before anything is allocated, so that a small file cannot
    /// claim much time or memory for a cycle. False if the quick test gave no answer.
    fn look_at_intervals<S: Symbol>(
        self,
        parse: &Parse<S>,
    ) -> Result<(bool, Option<Vec<Pairing>>)> {
        match elimination::search(parse, parse.text_len() / self.symbols_per_step) {
            (Verdict::CycleNear(position), _) => Err(cycle_from(parse, position)),
            (verdict, ranges) => Ok((verdict == Verdict::Forest, ranges)),
        }
    }

    /// Decodes `parse`, storing `keep(symbol)` for each symbol.
    fn by_symbols<S: Symbol, T: Copy>(
        self,
        parse: &Parse<S>,
        keep: impl Fn(S) -> T,
    ) -> Result<Vec<T>> {
        let mut text = with_literals(parse, keep)?;
        let mut phrases = parse.phrases().iter().map(|phrase| (phrase.source(), phrase.len()));
        let has_long_phrases = text.len() / self.long_phrase >= parse.len();
        let jumps = !has_long_phrases && text.len() <= jumping::LONGEST_TEXT;
        let filled = match jumps.then(|| jumping::links(&mut phrases, text.len())) {
            Some(Ok(links)) => jumping::fill(&mut text, links),
            _ => {
                let mut literals = literals(parse).map(|(start, _)| start);
                ranges::fill(&mut text, &mut literals, PhraseTable::new(parse)?)?
            }
        };
        filled.map_err(|looping| cycle_from(parse, looping))?;
        Ok(text)
    }
}

fn cycle_from<S: Symbol>(parse: &Parse<S>, position: usize) -> Error {
    PhraseTable::new(parse)
        .map_or(Error::LongCycle { position }, |table| table.cycle_from(position))
}

fn literals<S: Symbol>(parse: &Parse<S>) -> impl Iterator<Item = (usize, S)> {
    parse.positioned().filter_map(|(start, phrase)| match phrase {
        Phrase::Literal(symbol) => Some((start, symbol)),
        Phrase::Copy { .. } => None,
    })
}

/// A text of the right length, with `keep(symbol)` for each literal.
fn with_literals<S: Symbol, T: Copy>(parse: &Parse<S>, keep: impl Fn(S) -> T) -> Result<Vec<T>> {
    let Some((_, first)) = literals(parse).next() else {
        return if parse.is_empty() { Ok(Vec::new()) } else { Err(cycle_from(parse, 0)) };
    };
    let mut text = support::with_capacity(parse.text_len(), "the decoded text")?;
    text.resize(parse.text_len(), keep(first));
    literals(parse).for_each(|(start, symbol)| text[start] = keep(symbol));
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Follows each position for n steps, as the definition does.
    fn by_definition(parse: &Parse<usize>) -> Option<Vec<usize>> {
        let mut cells = Vec::new();
        for phrase in parse.phrases() {
            match *phrase {
                Phrase::Literal(symbol) => cells.push(Ok(symbol)),
                Phrase::Copy { source, len } => cells.extend((source..source + len).map(Err)),
            }
        }
        let follow = |cell| {
            (0..cells.len()).fold(cell, |cell: Result<_, usize>, _| cell.or_else(|at| cells[at]))
        };
        cells.iter().map(|&cell| follow(cell).ok()).collect()
    }

    #[test]
    fn a_huge_parse_of_few_phrases_is_decided_without_visiting_its_positions() {
        let (a, b) = (591_286_729_879, 956_722_026_041);
        let rotation = |missing| {
            [Phrase::Copy { source: a, len: b }, Phrase::Copy { source: 0, len: a - missing }]
        };
        let valid = [&rotation(1)[..], &[Phrase::Literal(0)]].concat();
        Parse::new(valid).unwrap().validate().unwrap();
        let looping = Parse::new([&rotation(0)[..], &[Phrase::Literal(0)]].concat()).unwrap();
        assert!(matches!(looping.validate(), Err(Error::LongCycle { .. })));
        assert!(matches!(looping.decode(), Err(Error::LongCycle { .. })));
    }

    #[test]
    fn random_phrases_decode_or_loop_as_the_definition_says() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut valid = 0;
        for round in 0..6000 {
            let longest = [3, 12, 150][round % 3];
            let lens: Vec<_> =
                (0..rng.usize(1..9)).map(|_| rng.usize(..longest) * rng.usize(..2)).collect();
            let total: usize = lens.iter().map(|&len| len.max(1)).sum();
            let mut start = 0;
            let phrases = lens.iter().map(|&len| {
                let near = (start + rng.usize(..7)).saturating_sub(3);
                let source = if rng.bool() { near } else { rng.usize(..total) }.min(total - len);
                start += len.max(1);
                if len == 0 { Phrase::Literal(start) } else { Phrase::Copy { source, len } }
            });
            let parse = Parse::new(phrases.collect()).unwrap();
            let expected = by_definition(&parse);
            assert_eq!(parse.validate().is_ok(), expected.is_some(), "{parse:?}");
            assert_eq!(parse.decode().ok(), expected, "{parse:?}");
            for (symbols_per_step, long_phrase) in [(1, 1), (usize::MAX, 1), (usize::MAX, 1 << 20)]
            {
                let thresholds = Thresholds { symbols_per_step, long_phrase };
                assert_eq!(thresholds.validate(&parse).is_ok(), expected.is_some(), "{parse:?}");
                match (thresholds.decode(&parse), &expected) {
                    (Ok(text), Some(expected)) if text == *expected => {}
                    (Err(Error::Cycle(_)), None) => {}
                    other => panic!("{parse:?} gives {other:?}"),
                }
            }
            valid += usize::from(expected.is_some());
        }
        assert!((1500..4500).contains(&valid), "{valid}");
    }
}
