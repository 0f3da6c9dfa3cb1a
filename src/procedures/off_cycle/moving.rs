//! A shift-day's moving windows, each with its sums and its bin.

use std::ops::Range;

use super::bins::{Basis, Totals};
use super::day::Day;
use crate::cfr::off_cycle::windows::Bin;

pub struct Window {
    pub day: usize,
    pub from: f64,
    pub to: f64,
    pub totals: Totals,
    /// NaN for a spark-ignition engine.
    pub normalized: f64,
    /// `None` where it is invalid, or the engine has no bins.
    pub bin: Option<Bin>,
}

/// Adds a day's windows to `windows`, and gives what its included time adds up to.
pub fn add(day: &Day, basis: Basis, most_power: Option<f64>, windows: &mut Vec<Window>) -> Totals {
    let steps = day.steps();
    let load = steps.integral(&day.load);
    let masses = day.rates.each_ref().map(|rates| (!rates.is_empty()).then(|| steps.integral(rates)));
    let totals = |run: &Range<usize>| Totals {
        windows: 1,
        duration: steps.durations.over(run),
        load: load.over(run),
        masses: masses.each_ref().map(|own| own.as_ref().map_or(0.0, |own| own.over(run))),
    };
    for window in steps.windows() {
        let ((from, to), totals) = (steps.times(&window.steps), totals(&window.steps));
        let normalized = most_power.map(|power| basis.normalized(&totals, power));
        let bin = normalized.filter(|_| window.is_valid).map(Bin::of);
        windows.push(Window { day: day.number, from, to, totals, normalized: normalized.unwrap_or(f64::NAN), bin });
    }
    totals(&(0..steps.points.len()))
}
