//! Published facts. Those that hold for all texts are theorems, which `search.rs` runs too.

use lzrr_core::SuffixIndex;
use lzrr_index::AnyIndex;
use lzrr_verify::family::{Family, Series};
use lzrr_verify::{Claim, Expr, Search, Theorem};

#[test]
fn every_theorem_holds_for_abracadabra() {
    let values = "z_no == 8 and z76 == 6 and z78 == 7 and z_end == 6 and chi == 5 and e == g == 12";
    assert_eq!(crate::claims::holds(values, "abracadabra"), Some(true));
    let index: AnyIndex = AnyIndex::new("abracadabra").unwrap();
    Theorem::ALL.iter().try_for_each(|theorem| theorem.check(&index)).unwrap();
}

#[test]
fn the_false_ones_fall_to_shortest_counterexamples() {
    for (claim, text) in [
        ("max_edit(z) <= z + 1", "aaa"),
        ("min_order(v) == max_order(v)", "aaabab"),
        ("z_no <= z", "aaa"),
    ] {
        let found = Search::new().refute(&claim.parse().unwrap()).unwrap().counterexample.unwrap();
        assert!(found.text == text.as_bytes() && found.is_shortest, "{claim}: {found:?}");
    }
}

#[test]
fn prefixes_and_pieces_can_cost_more() {
    for (claim, text) in
        [("max_prefix(b) <= b", "aabaaaabaaa"), ("lzrr <= min_split(lzrr)", "aaababaab")]
    {
        let search = Search::new().budget(5000).texts(crate::texts::words(2, None));
        let found = search.refute(&claim.parse().unwrap()).unwrap().counterexample.unwrap();
        assert!(found.len == text.len() && found.is_shortest, "{claim}: {found:?}");
        assert_eq!(crate::claims::holds(claim, text), Some(false));
    }
}

#[test]
fn some_rotation_has_no_more_bijective_runs_than_cyclic_ones() {
    let report =
        Search::new().budget(3000).refute(&"min_rotation(r_b) <= r_cyclic".parse().unwrap());
    assert!(report.is_ok_and(|report| !report.is_refuted() && !report.is_untested()));
    assert_eq!(crate::claims::holds("min_rotation(r_b) <= r", "cbaccb"), Some(false));
}

#[test]
fn a_symbol_at_either_end_adds_at_most_two_to_chi() {
    let claim = "max_append(chi) <= chi + 2 and max_prepend(chi) <= chi + 2".parse().unwrap();
    let report = Search::new().budget(3000).refute(&claim).unwrap();
    assert!(!report.is_refuted() && !report.is_untested(), "{report}");
}

/// This is computed, not proven.
#[test]
fn lzrr_takes_k_phrases_on_a_fibonacci_word_that_is_reversed_or_clipped() {
    let claim: Claim = "lzrr == 5".parse().unwrap();
    let sizes: [Expr; 2] = ["rev(lzrr)", "lzrr + 1"].map(|it| it.parse().unwrap());
    for order in 7..=24 {
        let word = Family::Fibonacci.member(order).to_vec().unwrap();
        assert_eq!(claim.holds(&word).unwrap(), Some(true), "{order}");
        for (size, text) in sizes.iter().zip([&word[..], &word[..word.len() - 1]]) {
            assert_eq!(size.value(text).unwrap(), Some(order as f64), "{size}");
        }
    }
}

#[test]
fn the_theorems_about_families_hold_for_their_members() {
    let mut theorems = 0;
    for statement in Theorem::ALL.iter().filter_map(|it| it.statement().strip_prefix("on ")) {
        let (family, claim) = statement.split_once(':').unwrap();
        let family: Family = family.parse().unwrap();
        let longest = if cfg!(feature = "sat") { 64 } else { 16 };
        let is_short = |&order: &u64| family.member(order).text_len().unwrap() <= longest;
        let last = (1..).take_while(is_short).last().unwrap();
        let search = Search::new().family(Series::new(family.name(), 1..=last).unwrap()).unwrap();
        let report = search.refute(&claim.parse::<Claim>().unwrap()).unwrap();
        assert!(!report.is_refuted() && !report.is_untested(), "{report}");
        assert_eq!(report.coverage.undecided, 0, "{report}");
        theorems += 1;
    }
    assert_eq!(theorems, 4);
}

/// OEIS A339391 has the first 19.
const GREATEST_GAMMA: [u8; 22] = [1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 6];

fn assert_greatest_gamma_up_to(max_len: usize) {
    let search = Search::new().budget(1 << 23).texts(crate::texts::words(2, None).max_len(max_len));
    let rows = search.maximize(&"gamma".parse::<Expr>().unwrap()).unwrap().rows;
    let proven: Vec<_> = rows
        .iter()
        .filter(|row| row.is_proven)
        .map(|row| row.value.count().unwrap() as u8)
        .collect();
    assert_eq!(proven, GREATEST_GAMMA[..max_len]);
}

#[test]
fn the_greatest_gamma_of_short_binary_texts() {
    assert_greatest_gamma_up_to(16);
    let six = crate::claims::holds("gamma == 6", "bbbabbababbaababaabaaa");
    assert_eq!(six, cfg!(feature = "sat").then_some(true));
}

#[cfg(feature = "sat")]
#[test]
#[ignore = "tries two million words"]
fn the_greatest_gamma_of_longer_binary_texts() {
    assert_greatest_gamma_up_to(GREATEST_GAMMA.len());
}

#[cfg(feature = "sat")]
#[test]
#[ignore = "needs the Canterbury corpus in the folder $LZRR_CANTERBURY"]
fn gamma_of_grammar_lsp_is_satcomps() {
    let folder = std::path::PathBuf::from(std::env::var_os("LZRR_CANTERBURY").expect("it is set"));
    let text = std::fs::read(folder.join("grammar.lsp")).unwrap();
    let claim: Claim = "n == 3721 and gamma == 497".parse().unwrap();
    assert_eq!(claim.holds(text).unwrap(), Some(true));
}
