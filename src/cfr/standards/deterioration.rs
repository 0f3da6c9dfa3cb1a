//! Deterioration factors: finding one from durability tests, and applying it.

use super::set::Part;
use crate::support::simd::extremes;

/// Tests that are nearer than this share of the whole run are repeats of one test point.
const SAME_POINT: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Additive,
    Multiplicative,
}

impl Kind {
    /// The one that a part takes unless there is reason for the other.
    pub fn usual_in(part: Part) -> Self {
        if matches!(part, Part::Part1048 | Part::Part1054) { Self::Multiplicative } else { Self::Additive }
    }

    pub fn factor(self, at_low_hours: f64, at_end_of_life: f64) -> f64 {
        match self {
            Self::Additive => at_end_of_life - at_low_hours,
            Self::Multiplicative => at_end_of_life / at_low_hours,
        }
    }

    /// The factor that changes nothing. Every part uses it in place of a lower one.
    pub fn least(self) -> f64 {
        match self {
            Self::Additive => 0.0,
            Self::Multiplicative => 1.0,
        }
    }
}

/// Regeneration first, 1065.680, and then deterioration.
pub fn deteriorated(result: f64, regeneration: f64, times: f64, plus: f64) -> f64 {
    (result + regeneration) * times + plus
}

/// The age at which each test point begins, from the youngest.
pub fn test_points(ages: &[f64]) -> Vec<f64> {
    let (first, last) = extremes(ages);
    let next = |age: &f64| ages.iter().copied().filter(|own| own - age > SAME_POINT * (last - first)).reduce(f64::min);
    std::iter::successors(Some(first), next).collect()
}

/// How far the worst of two or more test points is from an even spacing, as a share of that spacing.
pub fn unevenness(points: &[f64]) -> f64 {
    let step = (points[points.len() - 1] - points[0]) / (points.len() - 1) as f64;
    points.iter().enumerate().map(|(index, age)| ((age - points[0]) / step - index as f64).abs()).fold(0.0, f64::max)
}
