//! What 1065.340 asks of the points of any CVS calibration.

use crate::cfr::statistics::{are_bunched, different, furthest_from_zero, mean};
use crate::framework::Case;
use crate::framework::prelude::*;
use crate::vocabulary::calibration::POINTS_USED;

const TEMPERATURE_TOLERANCE: f64 = 0.02;

const DEVIATION: Var<f64> = Var::new("T_deviation", "Furthest from the mean", &kind::PERCENTAGE).digits(3);

pub const STEADY_INLET: Criterion = Criterion::new("Inlet temperature about its mean", "1065.340");
pub const NO_LEAK: Criterion = Criterion::new("Leaks under 0.3 % of the flow", "1065.340");

/// `temperatures` are in kelvin. The paragraphs are those on the temperature and on leaks.
pub fn check(temperatures: &[f64], paragraphs: [&'static str; 2], findings: &mut Findings) -> Result<()> {
    let average = mean(temperatures)?;
    let worst = DEVIATION.is(furthest_from_zero(temperatures.iter().map(|own| own / average - 1.0)));
    findings.check(STEADY_INLET.under(paragraphs[0]), worst, Limit::PlusMinus(TEMPERATURE_TOLERANCE));
    findings.not_checked(NO_LEAK.under(paragraphs[1]), "the points cannot show that");
    Ok(())
}

/// Judges how many points differ. Each of `settings` has a value for every point, and any of them may be the one varied.
pub fn check_count(case: impl Into<Case>, settings: &[Vec<f64>], fewest: f64, findings: &mut Findings) {
    let (count, used) = (count_different(settings), settings[0].len());
    if findings.check(case, POINTS_USED.is(count as f64), Limit::AtLeast(fewest))
        && settings.iter().all(|values| are_bunched(values.iter().copied()))
    {
        findings.warn("The points stand close together, as if read at one or two settings; they should step through the meter's range.");
    }
    if count < used {
        findings.note(format!("Of {used} points, {count} differ; a point that repeats another counts once."));
    }
}

pub fn count_different(settings: &[Vec<f64>]) -> usize {
    settings.iter().map(|values| different(values.iter().copied())).max().unwrap_or(0)
}

/// 1065.340 asks for ten points to be recorded, though seven will do for the criterion.
pub fn warn_if_few_recorded(count: usize, paragraph: &str, findings: &mut Findings) {
    if (7..10).contains(&count) {
        findings.warn(format!("{count} different points were recorded, and {paragraph} asks for ten or more."));
    }
}
