//! Moving windows of 300 s, and their bins: 1036.530(c)(2) and (d) to (f).

use std::ops::Range;

use super::rounding::rounded;

pub const LENGTH: f64 = 300.0;
/// Of bin 1.
pub const MOST_NORMALIZED: f64 = 0.06;
/// Points further apart than this have lost one between them.
pub const GAP: f64 = 1.5;
/// Points further apart than this make no step.
pub const LONGEST_STEP: f64 = 10.0;
const INVALID_FROM: f64 = 600.0;
/// More than the rounding of a difference of two clock times.
const SLACK: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bin {
    Idle = 1,
    Loaded = 2,
}

/// Sums from the first term, each with what rounding took from it. So the difference of two is as good late in a day as
/// early, and cannot move a window across the bins' boundary.
pub struct RunningSum(Vec<(f64, f64)>);

/// A day's pairs of consecutive included points.
pub struct Steps<'a> {
    time: &'a [f64],
    /// The first point of each.
    pub points: Vec<usize>,
    pub durations: RunningSum,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    pub steps: Range<usize>,
    /// False where it spans 600 s of continuous exclusion.
    pub is_valid: bool,
}

impl RunningSum {
    pub fn of(terms: &mut dyn Iterator<Item = f64>) -> Self {
        let (mut sums, mut sum, mut lost) = (vec![(0.0, 0.0)], 0.0, 0.0);
        for term in terms {
            let next = sum + term;
            let taken = next - sum;
            lost += (sum - (next - taken)) + (term - taken);
            sum = next;
            sums.push((sum, lost));
        }
        Self(sums)
    }

    pub fn over(&self, terms: &Range<usize>) -> f64 {
        let (from, to) = (self.0[terms.start], self.0[terms.end]);
        (to.0 - from.0) + (to.1 - from.1)
    }
}

impl<'a> Steps<'a> {
    pub fn new(time: &'a [f64], is_included: &dyn Fn(usize) -> bool) -> Self {
        let length = |point: usize| time[point + 1] - time[point];
        let is_step = |point: &usize| is_included(*point) && is_included(point + 1) && length(*point) <= LONGEST_STEP;
        let points: Vec<usize> = (0..time.len().saturating_sub(1)).filter(is_step).collect();
        Self { time, durations: RunningSum::of(&mut points.iter().map(|point| length(*point))), points }
    }

    /// (d)(2): each step has its first point's rate, of either sign.
    pub fn integral(&self, rates: &[f64]) -> RunningSum {
        RunningSum::of(&mut self.points.iter().map(|point| rates[*point] * (self.time[point + 1] - self.time[*point])))
    }

    /// The times of the first and the last point of a run of steps.
    pub fn times(&self, steps: &Range<usize>) -> (f64, f64) {
        (self.time[self.points[steps.start]], self.time[self.points[steps.end - 1] + 1])
    }

    /// Whether 600 s are excluded between a step and the one before. Points that a gap has lost count as excluded.
    fn follows_long_exclusion(&self, step: usize) -> bool {
        let last = self.points[step - 1] + 1;
        let (left, next) = (self.time[last], self.time[last + 1]);
        let first_excluded = if next - left > GAP { left + 1.0 } else { next };
        self.time[self.points[step]] - first_excluded >= INVALID_FROM - SLACK
    }

    /// From each step, the run that comes nearest to 300 s; of two as near, the shorter. The day's last windows may be up
    /// to half a second short. Both ends only move on, so the time taken does not depend on a window's length.
    pub fn windows(&self) -> Vec<Window> {
        let (mut windows, mut end, mut after_exclusion) = (Vec::new(), 0, 0);
        for start in 0..self.points.len() {
            let excess = |end: usize| self.durations.over(&(start..end)) - LENGTH;
            while end < self.points.len() && excess(end) + excess(end + 1) < -SLACK {
                if end > 0 && self.follows_long_exclusion(end) {
                    after_exclusion = end;
                }
                end += 1;
            }
            if end == self.points.len() && excess(end) < -0.5 - SLACK {
                break;
            }
            windows.push(Window { steps: start..end, is_valid: after_exclusion <= start });
        }
        windows
    }
}

/// Eq. 1036.530-2 and -6, to 0.01 %. For the first, `work` is the CO₂ divided by its certification level.
pub fn normalized(work: f64, most_power: f64, duration: f64) -> f64 {
    rounded(work / (most_power * duration), 4)
}

impl Bin {
    pub fn of(normalized: f64) -> Self {
        if normalized <= MOST_NORMALIZED { Self::Idle } else { Self::Loaded }
    }

    /// 1036.420(c).
    pub fn least_windows(self) -> usize {
        if self == Self::Idle { 2400 } else { 10_000 }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    /// Each window on its own, in whole hundredths of a second: its ends, its time, its mass and whether it is valid.
    fn one_by_one(time: &[i64], included: &[bool], rates: &[i64]) -> Vec<([i64; 4], bool)> {
        let is_step = |at: &usize| included[*at] && included[at + 1] && time[at + 1] - time[*at] <= 1000;
        let steps: Vec<usize> = (0..time.len() - 1).filter(is_step).collect();
        let mut all = Vec::new();
        for (index, first) in steps.iter().enumerate() {
            let (mut runs, mut duration, mut mass, mut longest, mut last) = (Vec::new(), 0, 0, 0, *first);
            for at in steps[index..].iter().copied() {
                let lost_from = if time[last + 1] - time[last] > 150 { time[last] + 100 } else { time[last + 1] };
                longest = longest.max(time[at] - lost_from);
                duration += time[at + 1] - time[at];
                mass += rates[at] * (time[at + 1] - time[at]);
                last = at + 1;
                runs.push(([time[*first], time[last], duration, mass], longest < 60_000));
                if duration > 32_000 {
                    break;
                }
            }
            if duration >= 29_950 {
                all.extend(runs.into_iter().min_by_key(|run| (run.0[2] - 30_000).abs()));
            }
        }
        all
    }

    proptest! {
        #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1036), failure_persistence: None, ..Config::default() })]

        #[test]
        fn windows_are_those_of_a_plain_calculation(
            runs in prop::collection::vec((1..260_usize, prop_oneof![0..4_usize, 0..200_usize, 590..610_usize]), 3..9),
            points in prop::collection::vec(
                (prop_oneof![600 => Just(100_i64), 300 => 50..150_i64, 4 => 150..1200_i64, 1 => 59_900..60_300_i64], -50..500_i64),
                700,
            ),
            origin in prop_oneof![Just(0_i64), Just(170_000_000_000)],
        ) {
            let included: Vec<bool> = runs.iter().flat_map(|(on, off)| [vec![true; *on], vec![false; *off]].concat()).collect();
            let (mut time, mut rates) = (vec![origin], Vec::new());
            for (step, rate) in points.iter().cycle().take(included.len()) {
                time.push(time[rates.len()] + step);
                rates.push(*rate);
            }
            time.pop();
            let seconds: Vec<f64> = time.iter().map(|time| *time as f64 / 100.0).collect();
            let steps = Steps::new(&seconds, &|point| included[point]);
            let masses = steps.integral(&rates.iter().map(|rate| *rate as f64).collect::<Vec<_>>());
            let found: Vec<_> = steps.windows().iter().map(|Window { steps: own, is_valid }| {
                let (from, to) = steps.times(own);
                ([from, to, steps.durations.over(own), masses.over(own)].map(|value| (value * 100.0).round() as i64), *is_valid)
            }).collect();
            prop_assert_eq!(found, one_by_one(&time, &included, &rates));
        }
    }

    #[test]
    fn a_tie_at_the_boundary_is_one_however_much_went_before() {
        let time: Vec<f64> = (0..200_000).map(f64::from).collect();
        let steps = Steps::new(&time, &|_| true);
        for (share, bin) in [(0.06005, Bin::Idle), (0.060_050_001, Bin::Loaded)] {
            let rates: Vec<f64> = time.iter().map(|time| if *time < 199_000.0 { 1e4 / 3.0 } else { share }).collect();
            let work = steps.integral(&rates);
            let bin_of = |window: &Window| Bin::of(normalized(work.over(&window.steps), 1.0, 300.0));
            assert!(steps.windows()[199_000..].iter().all(|window| bin_of(window) == bin));
        }
    }
}
