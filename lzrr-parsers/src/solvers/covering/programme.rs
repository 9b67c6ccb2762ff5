//! The linear programme, solved by row and column generation.
//!
//! Most rows are covered many times over, and most sites have too little load to be worth a cut or
//! are copies of one another. So a round takes its steps on a restricted programme, of the active
//! rows and sites. It then sweeps the text for the sites that the new weights overload, which are
//! active in the next round.
//!
//! Invariant: `proof` overloads no site of the text, so the work may stop at any moment.

use lzrr_core::{Control, Result, SuffixIndex, support};

use super::columns::{Columns, Matrix};
use super::loads::{self, SCALE};
use super::pricing::{Offer, Pricing};
use super::rows::{Rows, Selection, Sites, WHAT};
use super::scope::Scope;
use super::{minimal, steps};

/// Each round takes this many more steps than the one before.
const STEPS_PER_ROUND: usize = 12;

/// A row with less cover than this becomes active.
const TIGHT_COVER: f32 = 1.2;

/// A row that becomes active for the second time stays so, or the rounds could go in circles.
const MOST_TURNS: u8 = 3;

pub(crate) struct Programme {
    pub rows: Rows,
    /// The active sites, in order, and the primal value of each.
    pub sites: Vec<u32>,
    pub fractions: Vec<f32>,
    /// The dual value of each row, which may overload sites.
    weights: Vec<f32>,
    /// How often each row has become active or inactive. It is active if that is odd.
    turns: Vec<u8>,
    /// Each site's load under `weights`, as of the last round.
    loads: Vec<u32>,
    /// The heaviest weights so far that overload no site, by row, and their sum.
    pub proof: Vec<u32>,
    pub proven: u64,
    /// The value of the best primal solution. By duality, no proof in the same scope can pass it.
    primal_bound: f64,
    /// The number of sites at the start, which limits how many enter in a round.
    first_size: usize,
    pub rounds: usize,
    /// The rounds since the scope last changed.
    pub rounds_in_scope: usize,
}

impl Programme {
    /// The length of the longest text whose positions fit its arrays.
    pub const MAX_LEN: usize = u32::MAX as usize - 2;

    /// The programme of the indexed text, or `None` if `control` stops the work.
    pub fn new<I: SuffixIndex>(index: &I, sites: Sites, control: &Control) -> Result<Option<Self>> {
        match minimal::substrings(index, sites, control)? {
            Some(rows) => Self::of_rows(rows, control),
            None => Ok(None),
        }
    }

    fn of_rows(mut rows: Rows, control: &Control) -> Result<Option<Self>> {
        if !rows.drop_overlapping(control)? {
            return Ok(None);
        }
        Ok(Some(Self {
            sites: Vec::new(),
            fractions: Vec::new(),
            weights: support::zeroed(rows.len(), WHAT)?,
            turns: support::zeroed(rows.len(), WHAT)?,
            loads: support::zeroed(rows.text_len(), WHAT)?,
            proof: support::zeroed(rows.len(), WHAT)?,
            proven: 0,
            primal_bound: f64::INFINITY,
            first_size: 0,
            rounds: 0,
            rounds_in_scope: 0,
            rows,
        }))
    }

    /// Makes `sites` active, with the value `fraction`. They are in order, and hit every row.
    pub fn start_from(&mut self, sites: Vec<u32>, fraction: f32) {
        (self.fractions, self.primal_bound) = (vec![fraction; sites.len()], sites.len() as f64);
        (self.first_size, self.sites) = (sites.len(), sites);
    }

    /// Takes in the whole text and rows of every length from now on. The fractions so far would
    /// leave most long rows uncovered, so they start again from the `cuts` of a valid parse.
    pub fn widen(&mut self, cuts: &[u32]) {
        self.rows.scope = Scope::whole(self.rows.text_len());
        self.sites.extend(cuts);
        self.sites.sort_unstable();
        self.sites.dedup();
        let fraction = |site| f32::from(cuts.binary_search(site).is_ok());
        self.fractions = self.sites.iter().map(fraction).collect();
        (self.primal_bound, self.rounds_in_scope) = (cuts.len() as f64, 0);
    }

    /// The most that more rounds could add to the proof.
    #[cfg_attr(not(feature = "sat"), allow(dead_code))]
    pub fn gap(&self) -> f64 {
        self.primal_bound - self.proven as f64 / f64::from(SCALE)
    }

    /// No solution has fewer sites than this.
    pub fn least_sites(&self) -> usize {
        self.proven.div_ceil(u64::from(SCALE)) as usize
    }

    /// Whether more rounds could raise the proof by no more than the share `tolerance`, or not to
    /// the next whole number.
    pub fn is_within(&self, tolerance: f64) -> bool {
        self.primal_bound <= self.least_sites() as f64 * (1.0 + tolerance)
    }

    /// Improves both solutions. If `control` stops it, the proof is left as it was.
    pub fn round(&mut self, control: &Control) -> Result<()> {
        let matrix = self.restrict(control)?;
        // Where the sweeps cost far more than the steps, more steps make for fewer sweeps.
        let size = matrix.intervals.len() + matrix.rows.len() + self.sites.len();
        let boost = (self.rows.scope.len() / (8 * size + 1)).clamp(1, 3);
        let count = boost * STEPS_PER_ROUND * (2 + self.rounds_in_scope);
        let mut weights = support::with_capacity(matrix.rows.len(), WHAT)?;
        weights.extend(matrix.rows.iter().map(|&(row, _)| self.weights[row as usize]));
        steps::take(&matrix, &mut self.fractions, &mut weights, count, control)?;
        for (&(row, _), weight) in matrix.rows.iter().zip(weights) {
            self.weights[row as usize] = weight;
        }
        drop(matrix);
        self.price(control)?;
        self.rounds += 1;
        self.rounds_in_scope += 1;
        Ok(())
    }

    /// The rows that have weight, and their weights as integers.
    pub fn weighted(&self) -> Result<(Selection<'_>, Vec<u32>)> {
        weighted(&self.rows, &self.weights)
    }

    /// The matrix of the active sites, and of the rows that have weight or are barely covered.
    fn restrict(&mut self, control: &Control) -> Result<Matrix> {
        let covers = self.covers(control)?;
        for ((turns, &weight), cover) in self.turns.iter_mut().zip(&self.weights).zip(covers) {
            let is_needed = weight > 0.0 || cover < TIGHT_COVER;
            *turns += u8::from(is_needed == (*turns % 2 == 0) && *turns < MOST_TURNS);
        }
        let active = self.rows.select(|row| self.turns[row] % 2 == 1)?;
        Matrix::new(&active, &Columns::new(&self.sites, self.loads.len())?, control)
    }

    /// Each row's cover under the fractions. Topping up those below 1 gives a primal solution.
    fn covers(&mut self, control: &Control) -> Result<Vec<f32>> {
        let (mut sites, mut sums) = (Vec::new(), vec![0.0]);
        for (&site, &fraction) in self.sites.iter().zip(&self.fractions).filter(|(_, x)| **x > 0.0)
        {
            let sum = sums[sites.len()] + f64::from(fraction);
            support::push(&mut sums, sum, WHAT)?;
            support::push(&mut sites, site, WHAT)?;
        }
        // A row that is too long for the scope counts as covered.
        let fits = |row: usize| self.rows.substrings[row].len <= self.rows.scope.longest_row;
        let mut covers = support::with_capacity(self.rows.len(), WHAT)?;
        covers.extend((0..self.rows.len()).map(|row| if fits(row) { 0.0 } else { f32::MAX }));
        let fitting = self.rows.select(fits)?;
        Columns::new(&sites, self.loads.len())?.for_each_held(&fitting, control, |member, held| {
            covers[fitting.members[member].row as usize] +=
                (sums[held.end] - sums[held.start]) as f32;
        });
        let lacking: f64 = covers[1..].iter().map(|&cover| f64::from(1.0 - cover).max(0.0)).sum();
        self.primal_bound = self.primal_bound.min(sums[sites.len()] + lacking);
        Ok(covers)
    }

    /// Finds every site's load, chooses the next round's sites by it, and updates the proof.
    fn price(&mut self, control: &Control) -> Result<()> {
        let (weighted, mut weights) = weighted(&self.rows, &self.weights)?;
        let mut pricing = Pricing::new(self.first_size, self.rows.scope.len())?;
        let mut active = self.sites.iter().copied().peekable();
        let salt = self.rounds as u64;
        loads::for_each_load(&weighted, &weights, salt, control, |site, load, hash| {
            let load = u32::try_from(load).unwrap_or(u32::MAX);
            self.loads[site] = load;
            let is_active = active.next_if_eq(&(site as u32)).is_some();
            pricing.offer(Offer { site: site as u32, load, hash, is_active });
        })?;
        (self.sites, self.fractions) = pricing.join(&self.sites, &self.fractions, &self.loads)?;

        loads::scale_to_fit(&weighted, &mut weights, &self.loads, control)?;
        let total = weights.iter().map(|&weight| u64::from(weight)).sum();
        if total > self.proven && !control.should_stop() {
            self.proven = total;
            self.proof.fill(0);
            for (member, weight) in weighted.members.iter().zip(weights) {
                self.proof[member.row as usize] = weight;
            }
        }
        Ok(())
    }
}

fn weighted<'a>(rows: &'a Rows, weights: &[f32]) -> Result<(Selection<'a>, Vec<u32>)> {
    let whole = |row: usize| (weights[row] * SCALE as f32) as u32;
    let selection = rows.select(|row| whole(row) > 0)?;
    let mut weights = support::with_capacity(selection.members.len(), WHAT)?;
    weights.extend(selection.members.iter().map(|member| whole(member.row as usize)));
    Ok((selection, weights))
}
