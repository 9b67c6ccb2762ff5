//! The choice between a linear and a logarithmic axis. plotters draws either one as a linear axis, of
//! the values or of their logarithms, and places its ticks.

use std::ops::Range;

const MOST_TICKS: usize = 9;
/// The share of its length that an axis leaves free at each end.
const PADDING: f64 = 0.03;

pub(super) struct Axis {
    /// If the axis is logarithmic, the exponent at coordinate 0. It lies below those of all positive
    /// values, and stands for the value 0.
    pub origin: Option<f64>,
    pub range: Range<f64>,
    /// No more than there are whole coordinates, if the ticks must be whole.
    pub ticks: usize,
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
        let least_positive = values.iter().find(|&&value| value > 0.0);
        if let Some(least) = least_positive.filter(|_| low >= 0.0 && least_median < high * share) {
            let origin = least.log10().floor() - 1.0;
            let first = if low == 0.0 { 0.0 } else { 1.0 };
            return Self::between(first, high.log10().ceil() - origin, true, Some(origin));
        }
        let is_whole = values.iter().all(|value| value.fract() == 0.0);
        // Values that come near 0 are shown from there.
        let low = if low < high / 3.0 { low.min(0.0) } else { low };
        let is_flat = high - low <= high.abs() * 1e-4;
        let margin = if is_flat { (high.abs() / 10.0).max(is_whole.into()) } else { 0.0 };
        Self::between(low - margin, high + margin, is_whole, None)
    }

    fn between(low: f64, high: f64, is_whole: bool, origin: Option<f64>) -> Self {
        // The length must stay finite.
        let (low, high) = (low.max(-f64::MAX / 4.0), high.min(f64::MAX / 4.0));
        let padding = (high - low) * PADDING;
        let whole = if is_whole { (high - low + 1.0) as usize } else { usize::MAX };
        Self { origin, range: low - padding..high + padding, ticks: whole.min(MOST_TICKS) }
    }

    pub fn coordinate(&self, value: f64) -> f64 {
        self.origin.map_or(value, |origin| (value.log10() - origin).max(0.0)).min(self.range.end)
    }

    /// The value at a tick, such as `2.5k`.
    pub fn label(&self, tick: f64) -> String {
        if tick.abs() < (self.range.end - self.range.start) * 1e-9 {
            return "0".into();
        }
        // Eight digits tell the ticks apart, and drop the errors of rounding.
        let rounded = |value: f64| format!("{value:.7e}").parse().unwrap_or(value);
        let value = rounded(self.origin.map_or(tick, |origin| 10f64.powf(origin + tick)));
        let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
        let (size, unit) = units.into_iter().find(|it| value.abs() >= it.0).unwrap_or((1.0, ""));
        match (1e-4..1e15).contains(&value.abs()) {
            true => format!("{}{unit}", rounded(value / size)),
            false => format!("{value:e}"),
        }
    }
}
