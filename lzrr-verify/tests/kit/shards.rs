//! A search in parts.

use std::sync::Mutex;

use lzrr_verify::family::Series;
use lzrr_verify::{Claim, Expr, Refutation, Search, ShardReport, Texts};

use crate::texts::words;

/// Each shard's report, after a trip through JSON.
fn reports(search: &Search, claim: &Claim, count: usize) -> Vec<ShardReport> {
    let report = |index| {
        let report = search.clone().shard(index, count).unwrap().refute(claim).unwrap();
        serde_json::from_str(&serde_json::to_string(&report.shard.unwrap()).unwrap()).unwrap()
    };
    (0..count).rev().map(report).collect()
}

#[track_caller]
fn assert_merges_as_one(search: Search, claim: &str) -> Refutation {
    let claim = claim.parse().unwrap();
    let whole = search.refute(&claim).unwrap();
    for count in [1, 2, 7] {
        let merged = search.merge(&claim, reports(&search, &claim, count)).unwrap();
        assert_eq!(merged.counterexample, whole.counterexample, "{claim} in {count}");
        assert!(whole.is_refuted() || merged == whole, "{merged}\n{whole}");
    }
    whole
}

#[test]
fn the_shards_try_each_text_of_the_whole_search_once() {
    let tried = |searches: &[Search]| {
        let texts = Mutex::new(Vec::new());
        for search in searches {
            let _ = search.refute_property(|text| {
                texts.lock().unwrap().push(text.to_vec());
                true
            });
        }
        let mut texts = texts.into_inner().unwrap();
        texts.sort();
        texts
    };
    let search = Search::new().budget(20_000);
    let shards: Vec<_> = (0..5).map(|index| search.clone().shard(index, 5).unwrap()).collect();
    assert!(tried(&shards) == tried(&[search]));
}

#[test]
fn merging_gives_the_counterexample_of_one_process() {
    let search = || Search::new().budget(3000).max_len(400);
    for claim in ["lzrr <= z", "b <= r", "sigma < 5 and n < 7", "n < 0"] {
        assert!(assert_merges_as_one(search(), claim).counterexample.unwrap().is_shortest);
    }
    // These fall to a family, a random text and a mutated one.
    for claim in ["z <= 2 * v", "sigma < 7", "n > 20 or height(lzrr) < 8"] {
        assert!(assert_merges_as_one(search(), claim).is_refuted(), "{claim}");
    }
    let family = Search::new().family(Series::new("fibonacci", 2..=14).unwrap()).unwrap();
    assert_eq!(assert_merges_as_one(family, "z < 9").counterexample.unwrap().order, Some(9));
}

#[test]
fn merging_adds_up_what_was_tried() {
    let search = || Search::new().budget(1000);
    assert!(!assert_merges_as_one(search(), "n == 1 => z / (sigma - 2) < 0").is_untested());
    assert!(assert_merges_as_one(search(), "z > n => z < 0").is_untested());
}

#[test]
fn a_shard_alone_proves_nothing_about_the_others() {
    let shard = Search::new().budget(3000).shard(1, 2).unwrap();
    let report = shard.refute(&"lzrr <= z".parse().unwrap()).unwrap();
    assert!(report.to_string().contains("shard 1/2"), "{report}");
    assert!(!report.counterexample.unwrap().is_shortest);
    assert!(shard.maximize(&"z".parse().unwrap()).unwrap().rows.iter().all(|row| !row.is_proven));
}

#[test]
fn wrong_shards_are_refused() {
    assert!(Search::new().shard(3, 3).is_err() && Search::new().shard(0, 0).is_err());
    let (search, claim) = (Search::new().budget(10), "z <= n".parse().unwrap());
    let all = reports(&search, &claim, 2);
    let refusal = |search: &Search, reports: &[ShardReport]| {
        search.merge(&claim, reports.to_vec()).unwrap_err().to_string()
    };
    for reports in [&[][..], &all[..1], &[all[0].clone(), all[0].clone()]] {
        assert!(refusal(&search, reports).contains("each shard once"));
    }
    assert!(refusal(&search.seed(1), &all).contains("is no part of"));
}

#[test]
fn shards_of_other_lists_and_cancelled_shards_are_refused() {
    let claim = "n != 3".parse().unwrap();
    let list =
        |words: [&str; 2]| Texts::list(words.map(|it| ("text".to_owned(), it.into())).into());
    let [one, other] = [["ab", "abc"], ["abc", "ab"]].map(|it| Search::new().texts(list(it)));
    let (ones, others) = (reports(&one, &claim, 2), reports(&other, &claim, 2));
    assert!(one.merge(&claim, ones.clone()).unwrap().is_refuted());
    // Neither of these two has met `abc`.
    let mixed = one.merge(&claim, [ones[1].clone(), others[0].clone()]);
    assert!(mixed.unwrap_err().to_string().contains("had other texts"));

    let control = lzrr_core::Control::new();
    control.cancel();
    let cancelled = reports(&one.clone().control(control), &claim, 1);
    assert!(one.merge(&claim, cancelled).unwrap_err().to_string().contains("was cancelled"));

    let (expr, control) = ("z".parse().unwrap(), lzrr_core::Control::new());
    let late = one.clone().control(control.with_time_limit(std::time::Duration::ZERO));
    let late = late.shard(0, 1).unwrap().count(&expr).unwrap().shard;
    assert!(one.merging(late).count(&expr).unwrap_err().to_string().contains("did not count all"));
}

#[test]
fn maxima_and_counts_merge_to_what_one_process_gives() {
    let long = || Texts::from(Series::new("fibonacci", 14..=18).unwrap());
    for (texts, is_finite) in [
        (Texts::default(), false),
        (words(3, Some("square-free")).into(), false),
        (words(2, None).max_len(10).into(), true),
        (long(), true),
        (long().prefixes(3).unwrap().such_that("n % 3 > 0".parse().unwrap()), true),
    ] {
        for source in ["lzrr / z", "sqrt(delta) + 1 / (sigma - 1)"] {
            let expr: Expr = source.parse().unwrap();
            let search = Search::new().budget(600).max_len(30).texts(texts.clone());
            let parts = |run: &dyn Fn(Search) -> Option<ShardReport>| -> Vec<ShardReport> {
                let sent =
                    |index| serde_json::to_string(&run(search.clone().shard(index, 3).unwrap()));
                (0..3)
                    .rev()
                    .map(|index| serde_json::from_str(&sent(index).unwrap()).unwrap())
                    .collect()
            };
            let merged = search
                .clone()
                .merging(parts(&|it| it.maximize(&expr).unwrap().shard))
                .maximize(&expr);
            assert!(merged.unwrap() == search.maximize(&expr).unwrap(), "{source} on {texts}");
            if is_finite {
                let counted = parts(&|it| it.count(&expr).unwrap().shard);
                assert!(search.clone().merging(counted.clone()).maximize(&expr).is_err());
                assert_eq!(
                    search.clone().merging(counted).count(&expr).unwrap(),
                    search.count(&expr).unwrap()
                );
            }
        }
    }
    let lyndon = Search::new().budget(3000).texts(words(2, Some("lyndon")));
    assert!(assert_merges_as_one(lyndon, "lzrr <= z").is_refuted());
    assert_eq!(
        assert_merges_as_one(Search::new().texts(long()), "k < 17").counterexample.unwrap().len,
        2584
    );
}
