//! Time alignment and the criteria of cycle validation, 1065.514(c), (e) and (f).

use super::curve::interpolate;
use super::regression;
use crate::error::Result;
use crate::units::rounding::{decimal_of, place, round_to, to_f64};

/// A column of Table 2. The intercept and SEE are shares of the values that the table names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Criteria {
    pub slope: (f64, f64),
    pub intercept: f64,
    pub see: f64,
    pub r2: f64,
}

pub const OF_SPEED: Criteria = Criteria { slope: (0.950, 1.030), intercept: 0.10, see: 0.05, r2: 0.970 };
pub const OF_TORQUE: Criteria = Criteria { slope: (0.830, 1.030), intercept: 0.02, see: 0.10, r2: 0.850 };
pub const OF_POWER: Criteria = Criteria { slope: (0.830, 1.030), intercept: 0.02, see: 0.10, r2: 0.910 };

/// A slope or r² with the digits of its criteria, (e): Table 2's three decimals, or more if a limit has
/// more; and that number of decimals. The other limits are percentages, which 1065.20(e)(7) does not round.
pub fn rounded_for(statistic: f64, limits: &[f64]) -> Result<(f64, usize)> {
    let mut decimals = 3;
    for limit in limits {
        decimals = decimals.max(decimal_of(*limit)?.normalize().scale() as i32);
    }
    Ok((to_f64(round_to(decimal_of(statistic)?, place(decimals)?)?), decimals as usize))
}

/// A signal as times and values, in order of time.
pub type Signal = [(f64, f64)];

/// The feedback that belongs to a reference time, (c). `None` outside the recording.
pub fn aligned(feedback: &Signal, time: f64, shift: f64) -> Option<f64> {
    // To the microsecond, so that 1 + 0.3 finds the sample at 1.3 and not a blend beside it.
    interpolate(feedback, ((time + shift) * 1e6).round() / 1e6)
}

/// The shift within ± `reach` at which the feedback follows the reference best: that with the largest
/// sum of r² over the pairs of reference and feedback. To the millisecond.
pub fn best_shift(pairs: &[(&Signal, &Signal)], reach: f64) -> f64 {
    let merit = |shift: f64| -> f64 {
        let r2 = |(reference, feedback): &(&Signal, &Signal)| {
            let both = reference.iter().filter_map(|(time, value)| Some((*value, aligned(feedback, *time, shift)?)));
            let (x, y): (Vec<f64>, Vec<f64>) = both.unzip();
            // A few points that overlap by chance would fit any line.
            (2 * x.len() > reference.len()).then(|| regression::line(&x, &y).ok()?.r2).flatten()
        };
        pairs.iter().filter_map(r2).sum()
    };
    // A grid finds the right peak, and finer grids climb it. The smallest shift wins a tie.
    let (mut best, mut step, mut steps) = (0.0, reach / 50.0, 50);
    while step > 1e-4 {
        let around = (1..=steps).flat_map(|n| [best + f64::from(n) * step, best - f64::from(n) * step]);
        let candidates = around.filter(|shift| shift.abs() <= reach * (1.0 + 1e-9)).map(|shift| (shift, merit(shift)));
        best = candidates.fold((best, merit(best)), |a, b| if b.1 > a.1 { b } else { a }).0;
        (step, steps) = (step / 4.0, 3);
    }
    (best * 1e3).round() / 1e3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slopes_are_rounded_half_to_even_at_the_criterions_last_digit() {
        let table = [0.830, 1.030];
        assert_eq!(
            [0.8295, 0.829_49, 1.0305, 1.030_51].map(|slope| rounded_for(slope, &table).unwrap().0),
            [0.830, 0.829, 1.030, 1.031]
        );
        assert_eq!(rounded_for(0.969_94, &[0.9701]), Ok((0.9699, 4)));
    }

    #[test]
    fn the_search_finds_a_lag_that_is_a_fraction_of_a_sample() {
        let signal = |time: f64| (time / 3.0).sin() + (time / 1.1).cos();
        let reference: Vec<(f64, f64)> = (1..200).map(|t| (f64::from(t), signal(f64::from(t)))).collect();
        for lag in [0.37, -1.13, 0.0] {
            let feedback: Vec<(f64, f64)> =
                (0..1000).map(|n| f64::from(n) / 5.0).map(|t| (t, signal(t - lag))).collect();
            assert!((best_shift(&[(&reference, &feedback)], 5.0) - lag).abs() < 0.003, "{lag}");
        }
    }
}
