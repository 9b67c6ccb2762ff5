//! An axis that is linear or logarithmic, as its values call for.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

const MOST_TICKS: usize = 9;
/// The share of its length that an axis leaves free at each end.
const PADDING: f64 = 0.03;

/// Its coordinates are the values themselves, or their logarithms.
#[derive(Clone)]
pub(super) struct Axis {
    /// If it is logarithmic, the coordinate that stands for 0, below those of all other values.
    zero: Option<f64>,
    range: Range<f64>,
    ticks: Vec<f64>,
}

impl Axis {
    /// The axis for these series of values. It is logarithmic if none is negative, and a linear one
    /// would press half of some series into the lowest `share` of its length.
    pub fn new(share: f64, series: impl Iterator<Item = Vec<f64>>) -> Self {
        let (mut values, mut least_median) = (Vec::new(), f64::INFINITY);
        for mut series in series {
            values.extend_from_slice(&series);
            series.retain(|&value| value > 0.0);
            series.sort_by(f64::total_cmp);
            least_median =
                series.get(series.len() / 2).map_or(least_median, |it| it.min(least_median));
        }
        values.sort_by(f64::total_cmp);
        let (&low, &high) = values.first().zip(values.last()).unwrap_or((&0.0, &1.0));
        match values.iter().find(|&&value| value > 0.0) {
            Some(&least) if low >= 0.0 && least_median < high * share => {
                Self::logarithmic(least.log10(), high.log10(), low == 0.0)
            }
            _ => Self::linear(low, high, values.iter().all(|value| value.fract() == 0.0)),
        }
    }

    fn logarithmic(low: f64, high: f64, has_zero: bool) -> Self {
        let step = ((high - low + 1.0) / MOST_TICKS as f64).ceil();
        let first = (low / step).floor() * step;
        let powers = (0..).map(|count| first + f64::from(count) * step);
        let digits: &[f64] = if high - low < 2.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let ticks = powers.flat_map(|power| digits.iter().map(move |digit| power + digit.log10()));
        let zero = first - step / 2.0;
        let range = padded(if has_zero { zero } else { low }, high);
        let ticks = [zero].into_iter().chain(ticks).take_while(|&tick| tick <= range.end);
        let ticks =
            ticks.filter(|&tick| tick >= range.start && (has_zero || tick > zero)).collect();
        Self { zero: Some(zero), range, ticks }
    }

    fn linear(low: f64, high: f64, is_whole: bool) -> Self {
        // Values that come near 0 are shown from there.
        let low = if low < high / 3.0 { low.min(0.0) } else { low };
        let is_flat = high - low <= high.abs() * 1e-4;
        let margin = if is_flat { (high.abs() / 10.0).max(is_whole.into()) } else { 0.0 };
        let range =
            padded((low - margin).max(-f64::MAX / 4.0), (high + margin).min(f64::MAX / 4.0));
        let mut ticks = RangedCoordf64::from(range.clone()).key_points(MOST_TICKS);
        ticks.retain(|tick| !is_whole || (tick - tick.round()).abs() < 1e-6);
        Self { zero: None, range, ticks }
    }

    pub fn coordinate(&self, value: f64) -> f64 {
        self.zero.map_or(value, |zero| value.log10().max(zero)).min(self.range.end)
    }

    pub fn is_logarithmic(&self) -> bool {
        self.zero.is_some()
    }
}

fn padded(low: f64, high: f64) -> Range<f64> {
    low - (high - low) * PADDING..high + (high - low) * PADDING
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, coordinate: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(coordinate, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &tick: &f64) -> String {
        let value = match self.zero {
            Some(zero) if tick > zero => 10f64.powf(tick),
            None if tick.abs() > (self.range.end - self.range.start) * 1e-9 => tick,
            _ => return "0".into(),
        };
        // Eight digits tell the ticks apart, and drop the errors of rounding.
        let rounded = |value: f64| format!("{value:.7e}").parse().unwrap_or(value);
        let value = rounded(value);
        let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
        let (size, unit) = units.into_iter().find(|it| value.abs() >= it.0).unwrap_or((1.0, ""));
        match (1e-4..1e15).contains(&value.abs()) {
            true => format!("{}{unit}", rounded(value / size)),
            false => format!("{value:e}"),
        }
    }
}
