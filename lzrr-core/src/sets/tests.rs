//! What the conformance kit cannot reach: each variant's own methods and bounds.

use fastrand::Rng;

use super::*;

fn check_stretches(
    sets: &mut impl DisjointSets,
    len: usize,
    rng: &mut Rng,
    mut source: impl FnMut(usize) -> usize,
) {
    let [elements, sources] = [(); 2].map(|()| rng.usize(..len)).map(|at| at..len.min(at + 40));
    let first = elements.clone().find(|&at| sources.contains(&source(at)));
    let found = sets.first_leading_into(elements.clone(), sources.clone());
    assert_eq!(found.as_ref().map(|found| found.0.start), first);
    if let Some((stretch, first)) = found {
        assert!(!stretch.is_empty() && stretch.end <= elements.end);
        assert!(first + stretch.len() <= sources.end);
        assert!(stretch.clone().map(&mut source).eq(first..first + stretch.len()));
    }
}

/// Joins runs from left to right with stray unions between, and compares with an array of sources.
pub(super) fn follows_the_model<D: DisjointSets>(singletons: fn(usize) -> D) {
    let mut rng = Rng::with_seed(10);
    for round in 0..150 {
        let len = rng.usize(2..if round % 25 == 0 { 2500 } else { 150 });
        let mut sets = singletons(len - 1);
        assert_eq!(sets.make_set().unwrap(), len - 1);
        let mut model: Vec<usize> = (0..len).collect();
        let mut join = |copy: usize, origin: usize| {
            let (lost, kept) = (model[copy], model[origin]);
            if lost != kept {
                model.iter_mut().filter(|at| **at == lost).for_each(|source| *source = kept);
            }
            (lost != kept, model[origin])
        };
        let mut start = 0;
        while start < len {
            let origin = if rng.bool() {
                rng.usize(..len)
            } else {
                (start + rng.usize(..9)).saturating_sub(4)
            };
            let most = rng.usize(..=len / 4).min(len.saturating_sub(start.max(origin)));
            let run = (0..most).take_while(|k| join(start + k, origin + k).0).count();
            sets.union_run(start, origin, run);
            start += run + usize::from(run == 0);
            for _ in 0..8 {
                let element = rng.usize(..len);
                assert_eq!(sets.source(element), join(element, element).1);
                check_stretches(&mut sets, len, &mut rng, |at| join(at, at).1);
            }
        }
        for _ in 0..3 {
            let (copy, origin) = (rng.usize(..len), rng.usize(..len));
            assert_eq!(sets.union(copy, origin), join(copy, origin).0);
        }
        let mut all: Vec<usize> = (0..len).collect();
        sets.sources(&mut all);
        assert_eq!(all, model);
        for element in 0..len {
            assert_eq!(model[sets.find(element)], model[element]);
            assert_eq!(sets.find(element), sets.find(model[element]));
        }
    }
}

fn stops_at_the_width<D: DisjointSets>() {
    assert!(D::with_capacity(65_536).is_err() && D::singletons(65_536).is_err());
    let mut sets = D::singletons(65_534).unwrap();
    assert_eq!(sets.make_set().unwrap(), 65_534);
    assert!(sets.make_set().is_err());
}

macro_rules! variants {
    ($($name:ident: $variant:ident,)*) => {$(
        #[test]
        fn $name() {
            follows_the_model(|len| $variant::<u16>::singletons(len).unwrap());
            stops_at_the_width::<$variant<u16>>();
        }
    )*};
}

variants! { links: Links, intervals: Intervals, by_rank: ByRank, by_size: BySize, rollback: Rollback, }

#[test]
fn balanced_variants_hang_the_smaller_set_under_the_larger() {
    fn check<D: DisjointSets>() {
        let mut sets = D::singletons(8).unwrap();
        sets.union_run(0, 1, 1);
        sets.union_run(2, 3, 1);
        sets.union(1, 3);
        sets.union(4, 5);
        let root = sets.find(0);
        sets.union(0, 4);
        sets.union(6, 0);
        assert_eq!((sets.find(4), sets.find(6), sets.source(0)), (root, root, 5));
    }
    check::<ByRank>();
    check::<BySize>();
    check::<Rollback>();
}

#[test]
fn sizes_add_up() {
    let mut sets = BySize::<u32>::singletons(6).unwrap();
    sets.union_run(0, 2, 3);
    assert_eq!([0, 1, 5].map(|element| sets.size(element)), [3, 2, 1]);
}

#[test]
fn rolling_back_restores_each_checkpoint() {
    let mut rng = Rng::with_seed(11);
    let mut sets = Rollback::<u32>::singletons(40).unwrap();
    let state = |sets: &mut Rollback| {
        (0..40).map(|at| (sets.find(at), sets.source(at))).collect::<Vec<_>>()
    };
    let mut moments = Vec::new();
    for _ in 0..2000 {
        moments.push((sets.checkpoint(), state(&mut sets)));
        sets.union(rng.usize(..40), rng.usize(..40));
        if rng.usize(..20) == 0 {
            let (checkpoint, then) = moments.drain(rng.usize(..moments.len())..).next().unwrap();
            sets.roll_back(checkpoint);
            assert_eq!(state(&mut sets), then);
        }
    }
}
