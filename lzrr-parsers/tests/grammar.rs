//! The smallest grammar against its definition and published values.

use std::collections::BTreeSet;
use std::time::Duration;

use lzrr_core::{Amount, Control, Error, Measure, Result, SuffixIndex};
use lzrr_index::NaiveIndex;
use lzrr_parsers::measures::SmallestGrammar;

fn amount(text: &[u8], control: &Control) -> Result<Amount> {
    let index = NaiveIndex::<u8, u16>::new(text)?;
    Ok(SmallestGrammar::new().measure(&index, control)?.amount)
}

fn g(text: &[u8]) -> usize {
    amount(text, &Control::new()).unwrap().count().unwrap()
}

/// The fewest strings, with all of `waiting`, of which each is a symbol or two others joined.
fn fewest_rules(mut waiting: BTreeSet<(usize, &[u8])>) -> usize {
    // The longest goes first, so that none that has its rule is asked for again.
    let Some((len, string)) = waiting.pop_last() else { return 0 };
    let with_split = |split: usize| {
        let mut waiting = waiting.clone();
        waiting.extend([(split, &string[..split]), (len - split, &string[split..])]);
        fewest_rules(waiting)
    };
    1 + (1..len).map(with_split).min().unwrap_or(waiting.len())
}

#[test]
fn it_follows_the_definition() {
    let binary = (1..=8).flat_map(|len| {
        (0..1u32 << len).map(move |bits| (0..len).map(|at| (bits >> at & 1) as u8).collect())
    });
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..100).map(|_| {
        let sigma = rng.u8(2..4);
        (0..rng.usize(9..13)).map(|_| rng.u8(..sigma)).collect::<Vec<_>>()
    });
    for text in binary.chain(random) {
        assert_eq!(g(&text), fewest_rules([(text.len(), &text[..])].into()), "{text:?}");
    }
}

#[test]
fn known_values() {
    assert_eq!(g(b""), 0);
    assert_eq!(g(b"abracadabra"), 12);
    // The first 50 bytes of the Canterbury corpus's cp.html.
    assert_eq!(g(b"<head>\n<title>Compression Pointers</title>\n<META H"), 68);
    // A run takes a shortest addition chain, which doubling alone does not give for these.
    for (len, additions) in [(15, 5), (23, 6), (31, 7), (47, 8)] {
        assert_eq!(g(&vec![b'a'; len]), 1 + additions);
    }
}

#[test]
fn out_of_time_it_gives_two_bounds() {
    let mut rng = fastrand::Rng::with_seed(2);
    let text: Vec<u8> = (0..SmallestGrammar::MAX_LEN).map(|_| rng.u8(..2)).collect();
    let amount = amount(&text, &Control::new().with_time_limit(Duration::ZERO)).unwrap();
    assert!(matches!(amount, Amount::Between(lower, Some(upper)) if 50 < lower && lower < upper));
}

#[test]
fn a_long_text_is_refused() {
    let refusal = amount(&[0; SmallestGrammar::MAX_LEN + 1], &Control::new());
    assert!(matches!(refusal, Err(Error::TextTooLong { .. })));
}
