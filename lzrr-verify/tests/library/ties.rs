//! LZRR's ties, against trying every source by the definition.

use std::time::Duration;

use lzrr_catalogue::{Catalogue, Subject};
use lzrr_core::{Amount, BidirectionalParser, Control, Direction, Phrase, SuffixIndex};
use lzrr_index::NaiveIndex;
use lzrr_parsers::{Lzrr, PartialParse, Ties};
use lzrr_verify::generate::{Generator, Shape, all_texts};
use lzrr_verify::{Claim, check_parser, oracle};

/// Every longest phrase after `phrases`, by source.
fn ties(text: &[u8], phrases: &[Phrase]) -> Vec<Phrase> {
    match oracle::lp(text, phrases) {
        Some(Phrase::Copy { len, .. }) => (0..text.len())
            .filter(|&source| oracle::lf(text, phrases, source) == len)
            .map(|source| Phrase::Copy { source, len })
            .collect(),
        other => other.into_iter().collect(),
    }
}

/// The least and the greatest size of all ways on from `partial`, whose ties are checked meanwhile.
fn extremes(text: &[u8], partial: &mut PartialParse<'_, NaiveIndex>) -> [usize; 2] {
    let (expected, before) = (ties(text, partial.phrases()), partial.checkpoint());
    let mut listed: Vec<_> = partial.longest_phrases().collect();
    assert_eq!(listed.first().copied(), oracle::lp(text, partial.phrases()));
    listed.sort_by_key(Phrase::source);
    assert_eq!(listed, expected);
    let sizes = expected.into_iter().map(|tie| {
        partial.roll_back(&before).and_then(|()| partial.push(tie)).unwrap();
        extremes(text, partial)
    });
    let both = sizes.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    both.unwrap_or([partial.phrases().len(); 2])
}

fn size(text: &[u8], kind: Ties) -> usize {
    let parse = Lzrr::new().ties(kind).parse(&NaiveIndex::<_>::new(text).unwrap()).unwrap();
    let phrases = parse.phrases();
    assert!((0..phrases.len()).all(|at| ties(text, &phrases[..at]).contains(&phrases[at])));
    parse.len()
}

#[test]
fn the_fewest_and_the_most_are_those_of_all_ways() {
    let mut generator = Generator::new(23);
    let random =
        (0..150).map(|at| generator.shaped(Shape::Uniform, &b"abc"[at % 2..], 10 + at % 12));
    for text in all_texts(b"ab", 9).chain(random) {
        let index = NaiveIndex::<_>::new(&text).unwrap();
        let expected = extremes(&text, &mut PartialParse::new(&index).unwrap());
        assert_eq!([Ties::Fewest, Ties::Most].map(|kind| size(&text, kind)), expected, "{text:?}");
    }
}

#[test]
fn the_size_moves_with_the_ties() {
    for (text, sizes) in [
        ("aaabaaca", [6, 7, 7]),
        ("abababbabaab", [5, 7, 7]),
        ("bbcabcbabcbbcbaabbccb", [9, 13, 13]),
    ] {
        let kinds = [Ties::Fewest, Ties::Most, Ties::Authors];
        assert_eq!(kinds.map(|kind| size(text.as_bytes(), kind)), sizes);
    }
}

#[test]
fn a_search_that_is_cut_short_gives_two_bounds() {
    let (subject, catalogue) = (Subject::new("bbcabcbabcbbcbaabbccb"), Catalogue::new());
    let fewest = catalogue.get("lzrr(ties=fewest)").unwrap();
    let amount = |control| fewest.measure(&subject, &control).unwrap().amount;
    assert_eq!(amount(Control::new()).count(), Some(9));
    let hurried = amount(Control::new().with_time_limit(Duration::ZERO));
    assert!(matches!(hurried, Amount::Between(..=9, Some(13))), "{hurried:?}");
    // Unlike `refine`, it reads the text in the direction that it is given.
    let (_, direction) = fewest.run(&subject, Direction::Reverse, &Control::new()).unwrap();
    assert_eq!(direction, Direction::Reverse);
}

#[test]
fn ties_stand_in_claims_and_keep_the_laws() {
    let claim: Claim = "lzrr(ties=fewest) < lzrr(ties=most) == lzrr".parse().unwrap();
    assert_eq!(claim.holds(b"abababbabaab").unwrap(), Some(true));
    check_parser(&Lzrr::new().ties(Ties::Nearest)).unwrap();
    let index = NaiveIndex::<_>::new("abab").unwrap();
    assert!(Lzrr::new().ties(Ties::Nearest).effort(3).parse(&index).is_err());
}

#[test]
fn no_fast_phrase_could_be_longer() {
    let (mut rng, mut differing) = (fastrand::Rng::with_seed(24), 0);
    for _ in 0..6 {
        // The search by cuts starts only when a passage has hundreds of versions.
        let mut text: Vec<u8> = (0..rng.usize(8..14)).map(|_| rng.u8(b'a'..=b'c')).collect();
        let len = text.len();
        for _ in 0..250 {
            text.extend_from_within(text.len() - len..);
            let edited = text.len() - 1 - rng.usize(..len);
            text[edited] = if rng.u8(..40) == 0 { rng.u8(b'a'..=b'c') } else { text[edited] };
        }
        let parse =
            Lzrr::new().ties(Ties::Fast).parse(&NaiveIndex::<_>::new(&text).unwrap()).unwrap();
        let phrases = parse.phrases();
        assert!(oracle::is_parse_of(&text, phrases));
        for (at, phrase) in phrases.iter().enumerate() {
            let longest = oracle::lp(&text, &phrases[..at]).unwrap();
            assert_eq!(
                (phrase.len(), phrase.source().is_some()),
                (longest.len(), longest.source().is_some())
            );
            differing += usize::from(*phrase != longest);
        }
    }
    assert!(differing > 0);
}

#[test]
fn the_paper_s_ties_follow_their_definition() {
    let mut generator = Generator::new(33);
    let long = (0..150).map(|round| generator.text(&b"abc"[..2 + round % 2], 200));
    let mut differing = 0;
    for text in all_texts(b"ab", 10).chain(long) {
        let index = NaiveIndex::<_>::new(&text).unwrap();
        let parse = Lzrr::new().ties(Ties::Paper).parse(&index).unwrap();
        assert_eq!(parse.phrases(), oracle::lzrr_with_paper_ties(&text), "{text:?}");
        differing += usize::from(parse != Lzrr::new().parse(&index).unwrap());
    }
    assert!(differing > 20, "{differing}");
}

#[test]
fn options_that_do_not_go_together_are_refused_before_any_text() {
    for call in ["lzrr(ties=fast, effort=5)", "lzrr(plain=true, ties=nearest)"] {
        assert!(matches!(Catalogue::new().get(call), Err(lzrr_core::Error::WrongCall { .. })));
    }
    Catalogue::new().get("lzrr(ties=paper, plain=true, effort=5)").unwrap();
}
