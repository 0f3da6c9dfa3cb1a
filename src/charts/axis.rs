//! An axis: its range, its ticks and its name.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use crate::framework::Axis;
use crate::units::{pretty_unit, shortest};

pub struct Scale {
    range: (f64, f64),
    /// Where the range's ends are drawn.
    pub ends: (i32, i32),
}

/// A range that holds the values with a margin, and that is never empty, endless or too fine to tick.
pub fn range(values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    const LARGEST: f64 = 1e150;
    let (low, high) = values.fold((LARGEST, -LARGEST), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) = if low <= high { (low.max(-LARGEST), high.min(LARGEST)) } else { (0.0, 1.0) };
    let size = low.abs().max(high.abs());
    let margin = match high - low {
        span if span > 1e-9 * size && span > 1e-30 => margin * span,
        _ if size > 1e-30 => 1e-3 * size,
        _ => 1.0,
    };
    (low - margin, high + margin)
}

/// As [`range`], for days or rows. Where all are 0, it runs on to 1 and not back to −1.
pub fn range_of_counts(values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    range(values.flat_map(|value| [value, value.max(1.0)]), margin)
}

pub fn is_count(axis: &Axis) -> bool {
    axis.variable.digits == 0 && axis.variable.measure.is_plain_number()
}

/// The window, moved or cut to lie within the whole.
pub fn window_within((from, to): (f64, f64), whole: (f64, f64)) -> (f64, f64) {
    let full = whole.1 - whole.0;
    if !(to - from).is_finite() {
        return whole;
    }
    let span = (to - from).max(1e-6 * full).min(full);
    let from = from.min(whole.1 - span).max(whole.0);
    range([from, from + span].into_iter(), 0.0)
}

pub fn name(axis: &Axis) -> String {
    let label = axis.variable.label.split(',').next().unwrap_or_default();
    if axis.unit.is_empty() { label.to_owned() } else { format!("{label} ({})", pretty_unit(&axis.unit)) }
}

impl Scale {
    pub fn new(range: (f64, f64), ends: (i32, i32)) -> Self {
        Self { range, ends }
    }

    pub fn shows_some_of(&self, from: f64, to: f64) -> bool {
        from <= self.range.1 && to >= self.range.0
    }

    pub fn place(&self, value: f64) -> i32 {
        let share = ((value - self.range.0) / (self.range.1 - self.range.0)).clamp(0.0, 1.0);
        self.ends.0 + (share * f64::from(self.ends.1 - self.ends.0)).round() as i32
    }

    /// At most `count` round values, each with its place and its label. A count has no fractions and no sign.
    pub fn ticks(&self, axis: &Axis, count: usize) -> Vec<(i32, String)> {
        // Plotters' ticks are only sound near 1, so the range is scaled there.
        let unit = 10_f64.powf((self.range.1 - self.range.0).log10().floor());
        let ticks = RangedCoordf64::from(self.range.0 / unit..self.range.1 / unit).key_points(count.max(3));
        let label = |tick: f64| shortest((tick * 100.0).round() / 100.0 * unit, 12).replace('-', "−");
        let ticks = ticks.into_iter().map(|tick| (self.place(tick * unit), label(tick)));
        ticks.filter(|(_, label)| !is_count(axis) || label.bytes().all(|byte| byte.is_ascii_digit())).collect()
    }
}
