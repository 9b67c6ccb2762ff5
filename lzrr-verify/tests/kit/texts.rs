//! Which texts: alphabets, classes of words, families, lists, prefixes and conditions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use lzrr_catalogue::{AnyText, Catalogue, Subject};
use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Error, Listing};
use lzrr_verify::family::{Family, parse_stepped_orders};
use lzrr_verify::generate::all_texts;
use lzrr_verify::{Counts, Expr, Names, Refutation, Search, Texts, Words, oracle};

pub fn words(letters: usize, class: Option<&str>) -> Words {
    let words = Words::new().alphabet(letters).unwrap();
    class.into_iter().fold(words, |words, class| words.class(&Catalogue::new(), class).unwrap())
}

fn listed(texts: impl Into<Texts>) -> Vec<String> {
    let text = |text: AnyText| String::from_utf8(text.as_bytes().unwrap().to_vec()).unwrap();
    texts.into().iter(&Control::new()).unwrap().map(|it| text(it.text.unwrap())).collect()
}

fn list(texts: &[&str]) -> Texts {
    Texts::list(texts.iter().map(|&text| (format!("<{text}>"), text.into())).collect())
}

fn refute(texts: impl Into<Texts>, claim: &str) -> Refutation {
    Search::new().budget(9000).texts(texts).refute(&claim.parse().unwrap()).unwrap()
}

fn is_in(class: &str, word: &[u8]) -> bool {
    let mut rotations = (1..word.len()).map(|at| [&word[at..], &word[..at]].concat());
    let has_power = |exponent: usize| {
        let mut factors = (1..=word.len()).flat_map(|len| word.windows(len * exponent));
        factors.any(|factor| factor == factor[..factor.len() / exponent].repeat(exponent))
    };
    match class {
        "lyndon" => rotations.all(|rotation| *word < *rotation),
        "necklace" => rotations.all(|rotation| *word <= *rotation),
        "primitive" => rotations.all(|rotation| *word != *rotation),
        "square-free" => !has_power(2),
        "cube-free" => !has_power(3),
        _ => panic!("{class} has no definition here"),
    }
}

#[test]
fn each_class_has_the_words_of_its_definition() {
    for metadata in Catalogue::new().word_classes() {
        for (alphabet, max_len) in [(&b"ab"[..], 10), (b"abc", 7)] {
            let expected =
                all_texts(alphabet, max_len).skip(1).filter(|it| is_in(&metadata.name, it));
            let expected: Vec<_> = expected.map(|word| String::from_utf8(word).unwrap()).collect();
            assert!(
                listed(words(alphabet.len(), Some(&metadata.name)).max_len(max_len)) == expected,
                "{metadata:?}"
            );
        }
    }
}

fn by_length(counts: Counts) -> Vec<u64> {
    counts.rows.iter().map(|row| row.words).collect()
}

#[test]
fn the_known_counts_come_out() {
    let count = |words: Words| Search::new().texts(words.max_len(8)).count(&"n".parse().unwrap());
    assert_eq!(by_length(count(words(2, Some("lyndon"))).unwrap()), [2, 1, 2, 3, 6, 9, 18, 30]);
    assert_eq!(
        by_length(count(words(3, Some("square-free"))).unwrap()),
        [3, 6, 12, 18, 30, 42, 60, 78]
    );
    assert!(matches!(count(Words::new()), Err(Error::WrongCall { .. })));
    let endless = Search::new().texts(words(2, None).max_len(64)).count(&"n".parse().unwrap());
    assert!(endless.unwrap_err().to_string().contains("2^64"));
}

#[test]
fn counting_by_symmetry_counts_every_word() {
    let names = Names::new().measure("bs", |text| text.iter().filter(|&&it| it == b'b').count());
    let image = r#"image("a:aa,b:b,c:", n)"#;
    let ways =
        ["max_order(v)", "min_rotation(delta)", "max_prefix(delta) - delta", "min_split(gamma)"];
    for source in ["z", "delta", "r", "bs", "1 / (sigma - 1)", image].into_iter().chain(ways) {
        let expr: Expr = names.expr(source).unwrap();
        for class in [None, Some("primitive"), Some("necklace")] {
            let mut expected = BTreeMap::new();
            for word in
                all_texts(b"abc", 5).skip(1).filter(|it| class.is_none_or(|class| is_in(class, it)))
            {
                let value = expr.value(&word).unwrap().map(f64::to_bits);
                *expected.entry((word.len(), value)).or_insert(0) += 1;
            }
            let rows = Search::new().texts(words(3, class).max_len(5)).count(&expr).unwrap().rows;
            let found =
                rows.iter().map(|row| ((row.len, row.value.real().map(f64::to_bits)), row.words));
            assert_eq!(found.collect::<BTreeMap<_, _>>(), expected, "{source} on {class:?}");
        }
    }
}

#[test]
fn every_declared_symmetry_holds() {
    let (catalogue, control) = (Catalogue::new(), Control::new());
    let mut random = lzrr_verify::generate::Generator::new(1);
    let mut texts: Vec<_> = all_texts(b"abc", 5).chain(all_texts(b"ab", 8)).collect();
    texts.extend((0..60).map(|_| random.text(b"abcd", 20)));
    texts.retain(|text| !text.is_empty());
    let mut declarations = 0;
    for metadata in catalogue.parsers().chain(catalogue.measures()) {
        let choice = catalogue.get(&metadata.name).unwrap();
        let value =
            |text: &[u8]| choice.measure(&Subject::new(text), &control).unwrap().amount.real();
        for symmetry in &metadata.symmetries {
            declarations += 1;
            for text in &texts {
                // Two exchanges, of which one is no symmetry of the order on three letters.
                let renamed =
                    |names: &[u8]| text.iter().map(|it| names[usize::from(it - b'a')]).collect();
                let images: Vec<Vec<u8>> = match symmetry {
                    Symmetry::Reversal => vec![text.iter().rev().copied().collect()],
                    _ => vec![renamed(b"bacd"), renamed(b"bcda")],
                };
                let expected = value(text);
                assert!(
                    images.iter().all(|it| value(it) == expected),
                    "{choice}, {symmetry:?}: {text:?}"
                );
            }
        }
    }
    assert!(declarations > 0);
}

/// The words on which a measure with these symmetries is run.
fn seen_by(symmetries: &[Symmetry], claim: &str, words: Words) -> BTreeSet<String> {
    let seen = Arc::new(Mutex::new(BTreeSet::new()));
    let record = Arc::clone(&seen);
    let listing = Listing::new("m", "", move || {
        let record = Arc::clone(&record);
        lzrr_catalogue::measure_fn(move |subject, _| {
            let word = String::from_utf8(subject.text().as_bytes().unwrap().to_vec()).unwrap();
            Ok(usize::from(record.lock().unwrap().insert(word)).into())
        })
    });
    let claim = Names::from(Catalogue::new().measure(listing.symmetric(symmetries))).claim(claim);
    assert!(!Search::new().budget(300).texts(words).refute(&claim.unwrap()).unwrap().is_refuted());
    seen.lock().unwrap().clone()
}

#[test]
fn words_are_spared_only_by_a_symmetry_of_the_whole_claim() {
    use Symmetry::{Renaming, Reversal};
    let longest = |symmetries: &[Symmetry], claim| -> Vec<_> {
        let seen = seen_by(symmetries, claim, words(2, None).max_len(3));
        seen.into_iter().filter(|word| word.len() == 3).collect()
    };
    assert_eq!(longest(&[], "m >= 0").len(), 8);
    assert_eq!(longest(&[Renaming], "m >= 0"), ["aaa", "aab", "aba", "abb"]);
    assert_eq!(longest(&[Renaming, Reversal], "m >= 0"), ["aaa", "aab", "aba"]);
    assert_eq!(longest(&[Reversal], "m >= 0"), ["aaa", "aab", "aba", "abb", "bab", "bbb"]);
    assert_eq!(longest(&[Renaming, Reversal], "m >= -r").len(), 7);
}

#[test]
fn every_stage_keeps_to_the_words() {
    let seen = seen_by(&[], "m >= 0", words(2, Some("cube-free")));
    assert!(seen.iter().any(|word| word.len() == 64));
    assert!(seen.iter().all(|word| !word.contains('c') && is_in("cube-free", word.as_bytes())));
    // This falls to a long word, which is shrunk.
    let found = refute(words(2, Some("cube-free")), "n < 40").counterexample.unwrap();
    assert!(found.text.len() >= 40 && is_in("cube-free", &found.text) && !found.is_shortest);
}

#[test]
fn proven_speaks_of_the_words_that_were_asked_for() {
    for (report, scope) in [
        (refute(words(2, None), "r <= 2*z"), "texts over 2 letters"),
        (refute(Words::new(), "sigma <= 2 and n > 1 => r <= 2*z"), "texts over 2 letters"),
        (
            refute(Texts::default().such_that("sigma == 2".parse().unwrap()), "r <= 2*z"),
            "texts over 2 letters where sigma == 2",
        ),
    ] {
        assert!(
            report.to_string().ends_with(&format!("proven shortest among all {scope}.")),
            "{report}"
        );
        assert_eq!((report.coverage.alphabet(), report.counterexample.unwrap().len), (Some(2), 12));
    }
    assert_eq!(
        refute(Words::new(), "sigma == 2 or n > 3 => sigma < 4").counterexample.unwrap().text,
        b"abcd"
    );
    let finite = refute(words(2, Some("square-free")), "n <= 3");
    assert!(!finite.is_refuted() && finite.coverage.exhaustive_len(usize::MAX) > 60, "{finite}");
}

#[test]
fn a_family_and_a_class_of_ones_own_enter_the_catalogue() {
    let clipped = |order: u64, _: &Control| {
        let word = Family::Fibonacci.member(order).to_vec()?;
        Ok(AnyText::from(&word[..word.len() - 1]))
    };
    let palindrome = |word: &[u8]| word.iter().eq(word.iter().rev());
    let catalogue = (Catalogue::new().family(Listing::new("clipped", "", move || clipped)))
        .word_class(Listing::new("palindrome", "", move || palindrome));
    let family = |name| Texts::family(&catalogue, name, parse_stepped_orders("7..19:2").unwrap());
    let report = refute(family("clipped").unwrap(), "lzrr == k - 1");
    assert!(report.to_string().contains("Tried 7 members of clipped, orders 7..19:2,"), "{report}");
    let report = refute(family("a->ab, b->a").unwrap(), "lzrr == 5 and rev(lzrr) == k");
    assert!(!report.is_refuted() && !report.is_untested(), "{report}");
    assert!(family("cliped").unwrap_err().to_string().contains("clipped"));
    let missing = Search::new().texts(Texts::family(&catalogue, "clipped", [0]).unwrap());
    assert!(
        missing
            .refute(&"n > 0".parse().unwrap())
            .unwrap_err()
            .to_string()
            .starts_with("clipped 0: ")
    );

    let palindromes = words(2, None).class(&catalogue, "palindrome").unwrap().max_len(3);
    assert_eq!(listed(palindromes), ["a", "b", "aa", "bb", "aaa", "aba", "bab", "bbb"]);
    let empty = Catalogue::new().word_class(Listing::new("none", "", || |_: &[u8]| false));
    assert!(refute(Words::new().class(&empty, "none").unwrap(), "n < 0").is_untested());
}

#[test]
fn prefixes_and_conditions_apply_to_any_texts() {
    let texts = || list(&["abaababa", "", "xy"]);
    assert_eq!(listed(texts().prefixes(3).unwrap()), ["aba", "abaaba", "abaababa", "", "x", "xy"]);
    let even = texts().prefixes(usize::MAX).unwrap().such_that("n % 4 == 2".parse().unwrap());
    assert_eq!(listed(even.clone()), ["ab", "abaaba", "xy"]);
    let found = refute(even, "n < 3").counterexample.unwrap();
    assert_eq!(found.name.unwrap(), "<abaababa>, cut to length 6");
    let unsure = texts().such_that("log2(3) < log2(3)".parse().unwrap());
    assert!(unsure.iter(&Control::new()).unwrap().all(|it| it.text.is_err()));
    assert!(texts().such_that("k > 1".parse().unwrap()).iter(&Control::new()).is_err());
}

#[test]
fn a_claim_can_be_tried_on_wide_symbols() {
    let wide = AnyText::from_u64s(vec![900, 900, 900, u64::MAX, 900, 900]).unwrap();
    let texts = || Texts::list(vec![("tokens".to_owned(), wide.clone())]);
    let found = refute(texts(), "lzrr <= z").counterexample.unwrap();
    assert_eq!((found.len, found.sides, found.name.unwrap()), (6, vec![5.0, 4.0], "tokens".into()));
    let rotations = (0..6).map(|at| oracle::lzrr(&b"aaabaaaaabaa"[at..at + 6]).len());
    let report = refute(texts(), &format!("min_rotation(lzrr) == {}", rotations.min().unwrap()));
    assert!(!report.is_refuted() && !report.is_untested(), "{report}");
}

#[test]
fn a_counterexample_and_its_variant_are_shown_in_the_texts_own_symbols() {
    #[derive(Debug)]
    struct Signed;
    impl lzrr_catalogue::Spelling for Signed {
        fn label(&self, symbol: u64) -> String {
            (symbol as i64 - 1000).to_string()
        }
    }
    let text = AnyText::from_u64s(vec![993, 993, 993, 1900]).unwrap().with_spelling(Signed);
    let texts = Texts::list(vec![("numbers".to_owned(), text)]).prefixes(4).unwrap();
    let report = refute(texts, "max_edit(z) <= z + 1");
    let expected = "length 3: -7 -7 -7\n  max_edit(z) = 4: inserting -6 at 1 gives -7 -6 -7 -7\n    z = 4: -7 -6 (0,1)";
    assert!(report.to_string().contains(expected), "{report}");
    assert_eq!(report.counterexample.unwrap().written().unwrap(), "-7 -7 -7");
}

#[test]
fn a_class_is_walked_no_further_than_the_search_goes() {
    let all = |word: &[u8]| {
        assert!(word.len() <= 3);
        true
    };
    let catalogue = Catalogue::new().word_class(Listing::new("all", "", move || all));
    let search = Search::new().texts(words(2, None).class(&catalogue, "all").unwrap());
    let found = search.refute(&"n < 3".parse().unwrap()).unwrap().counterexample.unwrap();
    assert!(found.text == b"aaa" && found.is_shortest);
}
