//! Texts that are long enough for `auto` to look at them, and for threads.

use lzrr_core::internal::Threads;
use lzrr_core::{Control, IntegerSymbol, SuffixIndex};
use lzrr_index::{AnyIndex, IndexKind};

fn takes_run_length<S: IntegerSymbol>(text: Vec<S>) -> bool {
    let auto = AnyIndex::<S>::new(&text).unwrap();
    let arrays = AnyIndex::<S>::with_kind(IndexKind::SuffixTable, text, &Control::new()).unwrap();
    assert!(auto.phi_runs().eq(arrays.phi_runs()));
    assert!(auto.candidates(7).eq(arrays.candidates(7)));
    auto.kind() == IndexKind::RunLength
}

#[test]
fn repetitive_texts_get_the_run_length_index_and_others_do_not() {
    let mut rng = fastrand::Rng::with_seed(8);
    let random: Vec<u8> = (0..300_000).map(|_| rng.u8(..4)).collect();
    let mut copies = random[..3000].repeat(100);
    (0..50).for_each(|_| copies[rng.usize(..300_000)] = 9);
    let (mut shorter, mut fibonacci) = (vec![0u8], vec![0, 1]);
    while fibonacci.len() < 300_000 {
        (fibonacci, shorter) = ([&fibonacci[..], &shorter].concat(), fibonacci);
    }
    assert!(takes_run_length(copies.iter().map(|&symbol| u64::from(symbol) << 60).collect()));
    assert!(takes_run_length([&copies[..], &[7; 300_000], &copies, &[7; 9000]].concat()));
    assert!(takes_run_length(copies));
    assert!(takes_run_length(fibonacci));
    assert!(!takes_run_length(random));
    assert!(takes_run_length(vec![0u8; 300_000]));
}

#[test]
fn the_first_steps_may_come_from_the_workers_of_a_pool() {
    let mut rng = fastrand::Rng::with_seed(9);
    let text: Vec<u8> = (0..200_000).map(|_| rng.u8(..4)).collect();
    let [arrays, runs] = [IndexKind::SuffixTable, IndexKind::RunLength].map(|kind| {
        let index = AnyIndex::<u8>::with_kind(kind, &text, &Control::new()).unwrap();
        Threads::new(2).map(0..64, |position| index.candidates(position).next())
    });
    assert_eq!(arrays, runs);
}
