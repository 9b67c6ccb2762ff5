//! The whole programme of a short text, written out for the exact solvers.
#![cfg_attr(not(feature = "sat"), allow(dead_code))]

use std::ops::Range;

use lzrr_core::{Control, Result, SuffixIndex, support};
use rustc_hash::FxHashMap;

use super::columns::{Columns, Matrix};
use super::loads::SCALE;
use super::programme::Programme;
use super::rows::{Sites, WHAT};

/// The hitting-set problem of a text's substrings, with solutions of its linear relaxation.
///
/// With [`Sites::Cuts`], the cuts of every valid parse hit every row. With [`Sites::Positions`], a
/// set hits every row exactly when it is an attractor.
///
/// A site's load is the total weight of the rows that hold it, and is at most S, the
/// [`SCALE`](Self::SCALE). For any set H that hits every row,
/// S·|H| = Σ weights + Σ over H of (S − load) + Σ over rows of weight · (sites of H in it − 1),
/// and no term is negative.
pub(crate) struct Relaxation {
    /// The sites of each row, as increasing ranges that neither overlap nor touch: one for each
    /// occurrence. The rows are the minimal substrings, less those that overlap themselves, which
    /// the rest imply. A set that hits them all hits every substring (for cuts, of length ≥ 2).
    pub rows: Vec<Vec<Range<usize>>>,
    /// The dual value of each row, in units of 1 / S.
    pub weights: Vec<u64>,
    /// For each of the n sites, its primal value. It is a guide, and only nearly feasible.
    pub fractions: Vec<f32>,
}

impl Relaxation {
    /// A weight or a load of 1.
    pub const SCALE: u64 = SCALE as u64;

    /// The rounds end here if they have not converged.
    const MOST_ROUNDS: usize = 40;

    /// For texts of up to about 100,000 symbols. It is `None` if `control` stops the work, and
    /// otherwise depends only on the text.
    ///
    /// # Errors
    ///
    /// Lack of memory.
    pub fn solve<I: SuffixIndex>(
        index: &I,
        sites: Sites,
        control: &Control,
    ) -> Result<Option<Self>> {
        match Programme::new(index, sites, control)? {
            Some(programme) => Self::of(programme, control),
            None => Ok(None),
        }
    }

    /// No set that hits every row is smaller than this. A parse has one more phrase than cuts.
    pub fn least_sites(&self) -> usize {
        self.weights.iter().sum::<u64>().div_ceil(Self::SCALE) as usize
    }

    /// For each site, a size that no hitting set with that site is below. By the equation above,
    /// such a set pays the total weight and the site's reduced cost, which is S − load.
    pub fn least_sizes(&self) -> Vec<usize> {
        let mut changes = vec![0i64; self.fractions.len() + 1];
        for (row, &weight) in self.rows.iter().zip(&self.weights) {
            for range in row {
                changes[range.start] += weight.cast_signed();
                changes[range.end] -= weight.cast_signed();
            }
        }
        let total = self.weights.iter().sum::<u64>() + Self::SCALE;
        let loads = changes[..self.fractions.len()].iter().scan(0, |load, change| {
            *load += change;
            Some(load.cast_unsigned())
        });
        loads.map(|load| (total - load).div_ceil(Self::SCALE) as usize).collect()
    }

    /// The sites in classes, by the rows that hold them: for example, one place in every copy of a
    /// long repeat. This is partition refinement. The result is of no use if `should_stop` ends it.
    pub fn classes(&self, should_stop: impl Fn() -> bool) -> Vec<Vec<usize>> {
        // Each row splits every class that it meets, by giving its own part a new label.
        let (mut labels, mut used) = (vec![0usize; self.fractions.len()], 0);
        for row in self.rows.iter().take_while(|_| !should_stop()) {
            let mut renamed = FxHashMap::default();
            for site in row.iter().cloned().flatten() {
                labels[site] = *renamed.entry(labels[site]).or_insert_with(|| {
                    used += 1;
                    used
                });
            }
        }
        let (mut classes, mut numbers) = (Vec::new(), FxHashMap::default());
        for (site, label) in labels.into_iter().enumerate() {
            let class = *numbers.entry(label).or_insert(classes.len());
            classes.resize(numbers.len(), Vec::new());
            classes[class].push(site);
        }
        classes
    }

    fn of(mut programme: Programme, control: &Control) -> Result<Option<Self>> {
        let len = programme.rows.text_len();
        let every_site: Vec<u32> = (0..len as u32).collect();
        programme.start_from(every_site.clone(), 0.0);
        // Reduced costs need the weights themselves to converge, and not just their sum rounded up.
        while programme.rounds < Self::MOST_ROUNDS
            && programme.gap() > 0.01
            && !control.should_stop()
        {
            programme.round(control)?;
        }
        let all = programme.rows.select(|_| true)?;
        let matrix = Matrix::new(&all, &Columns::new(&every_site, len)?, control)?;
        let mut rows = support::with_capacity(matrix.rows.len(), WHAT)?;
        for intervals in matrix.by_row() {
            let mut ranges = support::with_capacity(intervals.len(), WHAT)?;
            ranges.extend(intervals.iter().map(|&[start, end]| start as usize..end as usize));
            rows.push(ranges);
        }
        let weights =
            matrix.rows.iter().map(|&(row, _)| programme.proof[row as usize].into()).collect();
        let mut fractions = vec![0.0; len];
        for (&site, &fraction) in programme.sites.iter().zip(&programme.fractions) {
            fractions[site as usize] = fraction;
        }
        Ok((!control.should_stop()).then_some(Self { rows, weights, fractions }))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use lzrr_index::NaiveIndex;

    use super::*;

    /// The sites of each substring, by the definition.
    fn all_rows(text: &[u8], skipped: usize) -> BTreeSet<BTreeSet<usize>> {
        let sites = |word: &[u8]| {
            let starts = (0..text.len()).filter(|&start| text[start..].starts_with(word));
            starts.flat_map(|start| start + skipped..start + word.len()).collect()
        };
        (skipped + 1..=text.len()).flat_map(|len| text.windows(len)).map(sites).collect()
    }

    #[test]
    fn the_rows_imply_every_substring_and_the_weights_fit_them() {
        let mut rng = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let sigma = rng.u8(1..5);
            let text: Vec<u8> = (0..rng.usize(..24)).map(|_| rng.u8(..sigma)).collect();
            let index = NaiveIndex::<u8, u16>::new(&text).unwrap();
            for sites in [Sites::Cuts, Sites::Positions] {
                let solved = Relaxation::solve(&index, sites, &Control::new()).unwrap().unwrap();
                let rows: Vec<BTreeSet<usize>> =
                    solved.rows.iter().map(|row| row.iter().cloned().flatten().collect()).collect();
                let all = all_rows(&text, sites.skipped());
                assert!(rows.iter().all(|row| all.contains(row)), "{text:?}");
                assert!(
                    all.iter().all(|big| rows.iter().any(|row| row.is_subset(big))),
                    "{text:?}"
                );
                for site in 0..text.len() {
                    let holding =
                        rows.iter().zip(&solved.weights).filter(|it| it.0.contains(&site));
                    let load: u64 = holding.map(|(_, weight)| weight).sum();
                    assert!(load <= Relaxation::SCALE, "{text:?}");
                }
                let primal = f64::from(solved.fractions.iter().sum::<f32>());
                let dual = solved.weights.iter().sum::<u64>() as f64 / Relaxation::SCALE as f64;
                let cover =
                    |row: &BTreeSet<usize>| row.iter().map(|&at| solved.fractions[at]).sum();
                let lacking: f32 = rows.iter().map(|row| 1.0 - f32::min(cover(row), 1.0)).sum();
                let feasible = primal + f64::from(lacking);
                assert!((-0.001..0.5).contains(&(feasible - dual)), "{feasible} on {text:?}");
            }
        }
    }
}
