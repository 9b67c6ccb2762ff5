//! Primal-dual steps on a covering programme: minimise Σx where Ax ≥ 1 and x ≥ 0.
//!
//! Its dual gives the rows weights y, and maximises Σy where no column's load Aᵀy passes 1. A step
//! raises x where the load is above 1 and y where the cover Ax is below 1, and lowers them elsewhere
//! (Chambolle and Pock's method). It then goes as far again, and is drawn back towards the start by
//! a share that shrinks (Halpern's iteration), which damps the circling.
//!
//! A row is a few intervals, so its cover is a few differences of prefix sums, and its weight is
//! spread by two entries an interval of a table whose prefix sums are the loads.

use lzrr_core::{Control, Result, support};

use super::columns::Matrix;
use super::rows::WHAT;

/// An optimal weight is at most 1. Allowing more lets a row that is not covered overload its
/// columns, which is what raises their fractions.
const MOST_WEIGHT: f32 = 1.25;

/// A variable's step grows with its value plus this much, so that one at 0 can still move.
const LEAST_SIZE: f64 = 0.2;

/// The columns' steps are multiplied by this, and the rows' divided.
const PRIMAL_BIAS: f64 = 1.5;

#[derive(Clone, Copy)]
struct Variable {
    /// The result of the last plain step, which is within the variable's limits.
    value: f32,
    /// Halpern's iterate, from which the next step is taken. It may be outside them.
    current: f32,
    start: f32,
    step: f32,
}

impl Variable {
    fn new(value: f32, step: f64) -> Self {
        Self { value, current: value, start: value, step: step as f32 }
    }

    /// Moves up the slope `slope`, within `0..=limit`. Returns the point twice as far.
    #[inline]
    fn advance(&mut self, slope: f64, limit: f32, pull: f32) -> f32 {
        self.value = (self.current + self.step * slope as f32).clamp(0.0, limit);
        let reflected = 2.0 * self.value - self.current;
        self.current = reflected + pull * (self.start - reflected);
        reflected
    }
}

/// Takes `count` steps from the columns' `fractions` and the rows' `weights`, and updates both.
pub(super) fn take(
    matrix: &Matrix,
    fractions: &mut [f32],
    weights: &mut [f32],
    count: usize,
    control: &Control,
) -> Result<()> {
    let mut sums: Vec<f64> = support::zeroed(fractions.len() + 1, WHAT)?;
    let mut changes: Vec<f64> = support::zeroed(fractions.len() + 1, WHAT)?;
    let (mut columns, mut rows) = variables(matrix, fractions, weights, &mut sums, &mut changes)?;
    for (intervals, row) in matrix.by_row().zip(&rows) {
        spread(&mut changes, intervals, f64::from(row.current));
    }
    for step in (0..count).take_while(|_| !control.should_stop()) {
        let pull = 1.0 / (step + 2) as f32;
        let (mut load, mut total) = (0.0, 0.0);
        for ((column, change), sum) in columns.iter_mut().zip(&mut changes).zip(&mut sums[1..]) {
            load += std::mem::take(change);
            total += f64::from(column.advance(load - 1.0, f32::MAX, pull));
            *sum = total;
        }
        for (intervals, row) in matrix.by_row().zip(&mut rows) {
            row.advance(1.0 - cover(&sums, intervals), MOST_WEIGHT, pull);
            if row.current != 0.0 {
                spread(&mut changes, intervals, f64::from(row.current));
            }
        }
    }
    fractions.iter_mut().zip(columns).for_each(|(fraction, column)| *fraction = column.value);
    weights.iter_mut().zip(rows).for_each(|(weight, row)| *weight = row.value);
    Ok(())
}

/// The columns and rows with their step sizes. `changes` is left as it came, all zeros.
///
/// This is diagonal preconditioning. Give each variable any positive size. The method converges if
/// each one's step is its size divided by the total size of those that it meets in the matrix.
fn variables(
    matrix: &Matrix,
    fractions: &[f32],
    weights: &[f32],
    sums: &mut [f64],
    changes: &mut [f64],
) -> Result<(Vec<Variable>, Vec<Variable>)> {
    let mut total = 0.0;
    for (sum, &fraction) in sums[1..].iter_mut().zip(fractions) {
        total += f64::from(fraction) + LEAST_SIZE;
        *sum = total;
    }
    let mut rows = support::with_capacity(weights.len(), WHAT)?;
    for (intervals, &weight) in matrix.by_row().zip(weights) {
        let size = f64::from(weight) + LEAST_SIZE;
        let met = cover(sums, intervals).max(LEAST_SIZE);
        rows.push(Variable::new(weight, size / met / PRIMAL_BIAS));
        spread(changes, intervals, size);
    }
    let mut columns = support::with_capacity(fractions.len(), WHAT)?;
    let mut met = 0.0;
    for (change, &fraction) in changes.iter_mut().zip(fractions) {
        met += std::mem::take(change);
        let size = f64::from(fraction) + LEAST_SIZE;
        columns.push(Variable::new(fraction, PRIMAL_BIAS * size / met.max(LEAST_SIZE)));
    }
    Ok((columns, rows))
}

#[inline]
fn cover(sums: &[f64], intervals: &[[u32; 2]]) -> f64 {
    intervals.iter().map(|&[start, end]| sums[end as usize] - sums[start as usize]).sum()
}

#[inline]
fn spread(changes: &mut [f64], intervals: &[[u32; 2]], weight: f64) {
    for &[start, end] in intervals {
        changes[start as usize] += weight;
        changes[end as usize] -= weight;
    }
}
