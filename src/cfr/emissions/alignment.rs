//! How far an analyzer lags the engine, for the time alignment of 1065.650(c)(1)(i).

use crate::cfr::cycle_validation::{Signal, aligned, best_shift};
use crate::cfr::regression;

/// The delays that are tried, in seconds.
const TRIED: (f64, f64) = (-2.0, 30.0);
/// The seconds over which a change is taken. Changes correlate far more sharply than levels do.
const CHANGE: f64 = 1.0;

fn changes(signal: &Signal, later_by: f64) -> Vec<(f64, f64)> {
    signal.iter().filter_map(|(time, value)| Some((time + later_by, aligned(signal, *time, CHANGE)? - value))).collect()
}

/// The delay at which the changes of `readings` follow those of `cause` best, and the correlation there.
/// `None` where either never changes, or the best is at the end of those that are tried.
pub fn delay(cause: &Signal, readings: &Signal) -> Option<(f64, f64)> {
    const MOST_POINTS: usize = 3000;
    let (middle, reach) = (TRIED.0.midpoint(TRIED.1), (TRIED.1 - TRIED.0) / 2.0);
    let (cause, readings) = (changes(cause, middle), changes(readings, 0.0));
    let cause: Vec<_> = cause.iter().copied().step_by(1 + cause.len() / MOST_POINTS).collect();
    let shift = best_shift(&[(&cause, &readings)], reach);
    let (x, y): (Vec<f64>, Vec<f64>) =
        cause.iter().filter_map(|(time, own)| Some((*own, aligned(&readings, *time, shift)?))).unzip();
    let fit = regression::line(&x, &y).ok().filter(|_| shift.abs() < 0.98 * reach)?;
    Some((middle + shift, fit.r2?.sqrt().copysign(fit.a1())))
}
