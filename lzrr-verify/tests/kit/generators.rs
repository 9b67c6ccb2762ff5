use std::collections::HashSet;

use lzrr_core::{Error, Parse};
use lzrr_verify::generate::{
    Generator, InvalidParse, Sample, Shape, ValidPartial, all_texts, shrink,
};
use lzrr_verify::oracle;
use quickcheck::{Arbitrary, Gen};

fn draws<T: Arbitrary>(count: usize) -> Vec<T> {
    let mut source = Gen::from_size_and_seed(60, 1);
    (0..count).map(|_| T::arbitrary(&mut source)).collect()
}

#[test]
fn all_texts_are_distinct_and_shortest_first() {
    let texts: Vec<_> = all_texts(b"abc", 4).collect();
    assert!(texts.is_sorted_by_key(Vec::len));
    assert_eq!((texts.len(), texts.iter().collect::<HashSet<_>>().len()), (121, 121));
    assert_eq!(all_texts::<u8>(&[], 4).count(), 1);
}

#[test]
fn shapes_have_their_length_and_repeat_more_than_chance() {
    let phrases = |shape| -> usize {
        let mut generator = Generator::new(1);
        let size = |len| {
            let text = generator.shaped(shape, &["w", "x", "y", "z"], len);
            assert_eq!(text.len(), len);
            oracle::lz77(&text).len()
        };
        (0..150).map(size).sum()
    };
    for &shape in Shape::ALL.iter().filter(|&&shape| shape != Shape::Uniform) {
        assert!(3 * phrases(shape) < 2 * phrases(Shape::Uniform), "{shape}");
    }
}

#[test]
fn samples_are_seeded_varied_and_reach_extreme_symbols() {
    let samples = draws::<Sample<u64>>(300);
    assert_eq!(samples, draws(300));
    assert!(samples.iter().collect::<HashSet<_>>().len() > 270);
    for symbol in [0, 1 << 63, u64::MAX] {
        assert!(samples.iter().any(|text| text.contains(&symbol)));
    }
}

#[test]
fn shrinking_ends_in_short_plain_counterexamples() {
    let fails = |text: &[u32]| oracle::lzrr(text).len() > oracle::lz77(text).len();
    let mut shrunk = Vec::new();
    for Sample(mut text) in draws(300).into_iter().filter(|text: &Sample<u32>| fails(text)) {
        while let Some(simpler) = shrink(&text).find(|text| fails(text)) {
            text = simpler;
        }
        shrunk.push(text);
    }
    assert!(shrunk.len() > 20);
    assert!(
        shrunk.iter().all(|text| text.len() <= 12 && text.iter().min() == Some(&97)),
        "{shrunk:?}"
    );
    assert!(shrunk.iter().filter(|text| text.len() == 6).count() > shrunk.len() / 2);
}

#[test]
fn renaming_keeps_the_order() {
    assert!(shrink(&[200u8, 0, 7]).any(|text| text == b"cab"));
    assert_eq!(shrink::<u8>(&[]).count(), 0);
}

#[test]
fn partial_parses_are_valid_also_when_shrunk() {
    let mut right_references = 0;
    for drawn in draws::<ValidPartial>(200) {
        right_references +=
            usize::from(drawn.phrases.first().is_some_and(|it| it.source().is_some()));
        for partial in drawn.shrink().step_by(50).take(10).chain([drawn]) {
            assert!(oracle::is_valid_partial(&partial.text, &partial.phrases), "{partial:?}");
        }
    }
    assert!(right_references > 80);
}

#[test]
fn invalid_parses_fail_in_every_way_and_often_by_a_cycle_alone() {
    let verify = |it: InvalidParse| Parse::new(it.phrases).and_then(|parse| parse.verify(&it.text));
    let errors: Vec<_> = draws(400).into_iter().map(|drawn| verify(drawn).unwrap_err()).collect();
    assert_eq!(errors.iter().map(std::mem::discriminant).collect::<HashSet<_>>().len(), 5);
    assert!(errors.iter().filter(|error| matches!(error, Error::Cycle(_))).count() > 160);
}

/// The exhaustive oracles prune, so they are checked against searches that do not.
#[test]
fn exhaustive_oracles_find_minima() {
    fn smallest(text: &[u8], phrases: &[lzrr_core::Phrase]) -> usize {
        let start: usize = phrases.iter().map(|phrase| phrase.len()).sum();
        let Some(&symbol) = text.get(start) else {
            return if oracle::is_parse_of(text, phrases) { phrases.len() } else { usize::MAX };
        };
        let copies = (0..text.len()).flat_map(|source| {
            (2..=oracle::lce(text, start, source))
                .map(move |len| lzrr_core::Phrase::Copy { source, len })
        });
        let choices = copies.chain([lzrr_core::Phrase::Literal(symbol)]);
        choices.map(|next| smallest(text, &[phrases, &[next]].concat())).min().unwrap()
    }
    for text in all_texts(b"ab", 7) {
        let optimal = oracle::optimal(&text);
        assert!(oracle::is_parse_of(&text, &optimal) && optimal.len() == smallest(&text, &[]));
        let attractor = oracle::smallest_attractor(&text);
        assert!(oracle::is_attractor(&text, &attractor));
        for subset in
            (0u32..1 << text.len()).filter(|it| (it.count_ones() as usize) < attractor.len())
        {
            let positions: Vec<_> = (0..text.len()).filter(|at| subset >> at & 1 == 1).collect();
            assert!(!oracle::is_attractor(&text, &positions), "{text:?}");
        }
    }
}

#[test]
fn a_sample_shrinks_to_simpler_ones_that_read_as_text() {
    use lzrr_verify::generate::Sample;
    let simpler: Vec<_> = quickcheck::Arbitrary::shrink(&Sample(b"ab".to_vec())).collect();
    assert!(simpler.iter().any(|sample| format!("{sample:?}") == r#""a""#), "{simpler:?}");
}
