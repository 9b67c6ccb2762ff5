use std::collections::{HashMap, HashSet};

use lzrr_catalogue::Catalogue;
use lzrr_core::{Control, Error};
use lzrr_verify::family::{Family, Series, parse_orders};

fn text(family: Family, order: u64) -> Vec<u8> {
    let text = family.member(order).to_vec().unwrap();
    assert_eq!(text.len() as u64, family.member(order).text_len().unwrap());
    text
}

#[test]
fn the_papers_texts_have_their_lengths() {
    assert_eq!(Family::Fibonacci.member(41).text_len().unwrap(), 267_914_296);
    assert_eq!(Family::RunRich.member(13).text_len().unwrap(), 216_747_218);
    assert_eq!(Family::ThueMorse.member(29).text_len().unwrap(), 268_435_456);
}

#[test]
fn fibonacci_and_tribonacci_follow_their_recurrences() {
    for (family, seeds) in
        [(Family::Fibonacci, &["a", "ab"][..]), (Family::Tribonacci, &["a", "ab", "abac"])]
    {
        let mut words: Vec<Vec<u8>> = seeds.iter().map(|&seed| seed.into()).collect();
        while words.last().unwrap().len() < 200_000 {
            words.push(words.iter().rev().take(seeds.len()).flatten().copied().collect());
        }
        for (order, word) in (1..).zip(words) {
            assert!(text(family, order) == word, "{family} {order}");
        }
    }
}

#[test]
fn automatic_words_follow_their_closed_forms() {
    let is_b = |family, number: u32| match family {
        Family::ThueMorse => (number - 1).count_ones() % 2 == 1,
        Family::PeriodDoubling => number.trailing_zeros() % 2 == 1,
        _ => (number >> number.trailing_zeros()) % 4 == 3,
    };
    for family in [Family::ThueMorse, Family::PeriodDoubling, Family::Paperfolding] {
        for order in 1..=18 {
            let word = (1..=1 << (order - 1)).map(|number| b'a' + u8::from(is_b(family, number)));
            assert!(word.eq(text(family, order)), "{family} {order}");
        }
    }
}

#[test]
fn run_rich_words_follow_the_seam_rule() {
    let mut word = b"0".to_vec();
    for order in 0..=9 {
        assert!(text(Family::RunRich, order) == word, "order {order}");
        let mut next = Vec::new();
        for symbol in word {
            let image = if symbol == b'0' { b"010010" } else { b"101101" };
            if next.pop().is_none_or(|last| last == image[0]) {
                next.push(image[0]);
            }
            next.extend(&image[1..]);
        }
        word = next;
    }
}

#[test]
fn de_bruijn_words_hold_each_word_once() {
    assert_eq!(text(Family::DeBruijn, 3), b"aaababbbaa");
    for order in 1..=12 {
        let word = text(Family::DeBruijn, order as u64);
        assert_eq!(word.windows(order).count(), 1 << order);
        assert_eq!(word.windows(order).collect::<HashSet<_>>().len(), 1 << order);
    }
}

#[test]
fn copies_differ_from_the_genome_at_the_given_rate() {
    let copies = |count| Family::MutatedCopies.member(count).genome_len(100_001);
    let genome = copies(1).mutation_rate(0.0).to_vec().unwrap();
    assert_eq!(genome.iter().collect::<HashSet<_>>(), b"ACGT\n".iter().collect());
    assert!(copies(2).mutation_rate(0.0).to_vec().unwrap() == genome.repeat(2));
    assert!(copies(1).mutation_rate(0.0).seed(1).to_vec().unwrap() != genome);
    for (rate, expected) in [(0.01, 850..1150), (1.0, 100_001..100_002)] {
        let text = copies(3).mutation_rate(rate).to_vec().unwrap();
        assert_eq!(text.chunks(genome.len()).collect::<HashSet<_>>().len(), 3);
        for line in text.chunks(genome.len()) {
            let changed = line.iter().zip(&genome).filter(|(a, b)| a != b).count();
            assert!(expected.contains(&changed), "{changed} at rate {rate}");
        }
    }
    assert_eq!(Family::MutatedCopies.member(200_000).text_len().unwrap(), 6_000_200_000);
}

#[test]
fn impossible_members_are_refused_before_any_output() {
    for &family in Family::ALL {
        let mut output = Vec::new();
        let refusal = family.member(u64::MAX).write_to(&mut output);
        assert!(matches!(refusal, Err(Error::WrongCall { .. })) && output.is_empty());
    }
    let message = Family::ThueMorse.member(61).to_vec().unwrap_err().to_string();
    assert!(message.contains("thue-morse 61 would be 1152921504606846976 bytes"), "{message}");
    assert!(matches!(Family::DeBruijn.member(0).to_vec(), Err(Error::WrongCall { .. })));
    let undefined = Family::MutatedCopies.member(1).mutation_rate(f64::NAN);
    assert!(matches!(undefined.to_vec(), Err(Error::WrongCall { .. })));
}

#[test]
fn a_failing_writer_is_reported() {
    for &family in Family::ALL {
        assert!(matches!(family.member(5).write_to(&mut [0; 3][..]), Err(Error::Other(_))));
    }
}

fn word(morphism: &str, order: u64) -> String {
    let (family, mut word) = (Catalogue::new().get_family(morphism).unwrap(), Vec::new());
    family.write_member(order, &mut word, &Control::new()).unwrap();
    assert_eq!(Some(word.len() as u64), family.member_len(order).unwrap());
    String::from_utf8(word).unwrap()
}

#[test]
fn a_morphisms_word_is_the_image_of_the_one_before() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let letters = ['x', '0', '$'];
        let mut image = || (0..random.usize(..4)).map(|_| letters[random.usize(..3)]).collect();
        let images: HashMap<char, String> = letters.map(|letter| (letter, image())).into();
        let morphism = letters.map(|letter| format!("{letter}: {}", images[&letter])).join(", ");
        let mut expected = "x".to_owned();
        for order in 1..10 {
            assert!(word(&morphism, order) == expected, "{morphism} {order}");
            expected = expected.chars().map(|letter| &images[&letter][..]).collect();
        }
    }
}

#[test]
fn a_morphism_that_grows_slowly_takes_any_order() {
    assert_eq!(word("a:b,b:c,c:a", u64::MAX), "c");
    assert_eq!(word("a:bc,b:b,c:,d:dd", u64::MAX), "b");
    assert!(word("a:ab,b:b", 1_000_001) == format!("a{}", "b".repeat(1_000_000)));
}

#[test]
fn rules_may_be_separated_by_spaces_as_walnut_writes_them() {
    for morphism in ["0->01 1->10", " 0 -> 01\t 1 -> 10 ", "0:01 1:10", "0→01, 1→10"] {
        assert_eq!(word(morphism, 4), "01101001", "{morphism}");
    }
    assert_eq!(word("0->012 1-> 2->0", 3), "0120");
    let label = Catalogue::new().get_family("0 -> 01 1 -> 10").unwrap().to_string();
    assert_eq!(label, "0->01,1->10");
}

#[test]
fn a_cancelled_member_is_not_made() {
    let (family, control) = (Catalogue::new().get_family("fibonacci").unwrap(), Control::new());
    control.cancel();
    let written = family.write_member(50, &mut std::io::sink(), &control);
    assert!(matches!(written, Err(Error::Cancelled)));
}

#[test]
fn a_built_in_family_takes_options_as_any_listing_does() {
    let series = Series::new("mutated-copies(length=9)", 2..=3).unwrap();
    let members = series.texts().unwrap().map(Result::unwrap);
    assert!(members.map(|(order, text)| (order, text.len())).eq([(2, 20), (3, 30)]));
}

#[test]
fn a_wrong_series_is_refused_with_its_cause() {
    for (family, orders, cause) in [
        ("fib", "1..2", "Choose from fibonacci"),
        ("a:ab", "1..2", "`b` has no rule"),
        ("a:ab,a:b", "1..2", "`a` has two rules"),
        ("ab:a", "1..2", "\"ab:a\" is not an ASCII letter"),
        ("a:é", "1..2", "not an ASCII letter"),
        ("a:ab b", "1..2", "\"a:ab b\" is not"),
        ("a:a,", "1..2", "\"\" is not"),
        ("a:aa", "0..2", "the first is 1"),
        ("a:aa", "1..61", "a:aa 61 would be 1152921504606846976 bytes"),
        ("a:a", "1..999999999999", "more than 100000 orders"),
        ("fibonacci", "5..2", "no orders"),
        ("fibonacci", "1..999", "more than 10^38"),
        ("fibonacci", "1..", "no range of orders"),
        ("fibonacci", "-1..2", "no range of orders"),
    ] {
        let series = parse_orders(orders).and_then(|orders| Series::new(family, orders));
        let message = series.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(["3..5", "3..=5", "4"].map(|it| parse_orders(it).unwrap()), [3..=5, 3..=5, 4..=4]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_series_past_the_memory_is_refused_before_its_first_member() {
    // It would take 768 GiB.
    assert!(matches!(Series::new("thue-morse", 1..=38), Err(Error::OutOfMemory { .. })));
}

#[test]
fn a_failure_to_write_keeps_its_cause_and_a_wrong_order_is_a_wrong_call() {
    let full = Family::Fibonacci.member(20).write_to(&mut [0u8; 10][..]).unwrap_err();
    let message = full.to_string();
    let Error::Other(cause) = full else { panic!("{message}") };
    assert_eq!(cause.downcast::<std::io::Error>().unwrap().to_string(), message);
    let huge = Family::Fibonacci.member(200).to_vec().unwrap_err();
    assert!(matches!(huge, Error::WrongCall { .. }));
}

/// Takes this many bytes, and then fails as a closed pipe does.
struct Head(Vec<u8>, usize);

impl std::io::Write for Head {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let len = bytes.len().min(self.1 - self.0.len());
        self.0.extend(&bytes[..len]);
        Ok(len)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn every_morphism_streams() {
    // Each word is of 10 to 128 GB, and starts as one of a low order does.
    for (morphism, huge, low) in [
        ("a:ab,b:b", 10_000_000_000, 1_000_000),
        ("a:ab,b:bc,c:c", 500_000, 1500),
        ("a:ab,b:bc,c:cd,d:d", 9000, 200),
        ("a:ab,b:ba", 37, 21),
    ] {
        let mut head = Head(Vec::new(), 1_000_000);
        let family = Catalogue::new().get_family(morphism).unwrap();
        assert!(family.write_member(huge, &mut head, &Control::new()).is_err());
        assert!(word(morphism, low).as_bytes()[..1_000_000] == head.0, "{morphism}");
    }
}

#[test]
fn long_words_of_slow_and_erasing_morphisms_are_right() {
    let blocks = (0..1499).map(|len| format!("b{}", "c".repeat(len)));
    assert!(word("a:ab,b:bc,c:c", 1500) == format!("a{}", blocks.collect::<String>()));
    let blocks = (0..1499).rev().map(|len| format!("{}b", "c".repeat(len)));
    assert!(word("a:ba,b:cb,c:c", 1500) == format!("{}a", blocks.collect::<String>()));
    let [b, c, d] = ["b", "c", "d"].map(|letter| letter.repeat(100));
    let expected = format!("a{b}{}{}", c.repeat(100), d.repeat(10_000));
    assert!(word(&format!("a:a{b},b:{c},c:{d},d:"), u64::MAX) == expected);
    // On the way to this empty word lies one of 100²⁵ letters.
    let rules = (b'a'..=b'y')
        .map(|it| format!("{}:{},", it as char, ((it + 1) as char).to_string().repeat(100)));
    assert_eq!(word(&(rules.collect::<String>() + "z:"), 27), "");
}
