//! The levels of water at which a FID's factors are found, 1065.365(g).

use super::readings::{DRYER_WATER, check_level, moisture};
use crate::cfr::statistics::extremes;
use crate::framework::prelude::*;
use crate::support::sorting::sort_numbers;
use crate::vocabulary::air::X_H2O;

/// Readings of one setting differ by the generator's uncertainty, which 1065.365(g) holds to 3 %.
const SAME_LEVEL: f64 = 0.03;

pub const WATER: Var<f64> = X_H2O.labelled("Water at the FID, after any dryer").bounds(Bounds::UpTo(0.0, 1.0));
const LEAST: Var<f64> = moisture("x_H2Omin", "Least water expected at the FID");
const MOST: Var<f64> = moisture("x_H2Omax", "Most water expected at the FID");
const GENERATED: Var<f64> = moisture("x_H2Oref", "Water in the humidified gas, ahead of the dryer");
const LEVELS: Var<f64> = Var::count("levels", "Different levels of water");

const IS_DRIED: Choice<bool> = Choice::new(
    "sample",
    "In testing, the FID's sample",
    &[("wet", "Passes no dryer"), ("dried", "Passes a dryer")],
    &[false, true],
);

pub const RANGE: Group = Group::new(
    "Water in testing",
    &[
        Input::choice(&IS_DRIED),
        Input::optional(&LEAST).only_with(&IS_DRIED, &["wet"]),
        Input::optional(&MOST).only_with(&IS_DRIED, &["wet"]),
        Input::optional(&DRYER_WATER).only_with(&IS_DRIED, &["dried"]),
        Input::optional(&GENERATED).only_with(&IS_DRIED, &["dried"]).of_test(),
    ],
)
.hint("For readings of humidified gas: five levels or more, or one behind a dryer.")
.of_set_up()
.folded();

pub const ENOUGH_LEVELS: Criterion = Criterion::new("Levels of water", "1065.365(g)(1)");
pub const COVERED: Criterion = Criterion::new("Water against that in testing", "1065.365(g)");

pub fn does_not_apply(findings: &mut Findings) {
    findings.does_not_apply(ENOUGH_LEVELS);
    findings.does_not_apply(COVERED);
}

/// `levels` has the water of each row in use.
pub fn judge(levels: &[f64], given: &Given, findings: &mut Findings) -> Result<()> {
    let (lowest, highest) = extremes(levels.iter().copied());
    if given.choice(&IS_DRIED) {
        findings.does_not_apply(ENOUGH_LEVELS);
        if highest == 0.0 {
            findings.not_shown(COVERED, "a reading of humidified gas, with the water that the dryer leaves in it");
        }
        check_level(
            COVERED.named("Water ahead of the dryer").under("1065.365(g)(2)"),
            &GENERATED,
            &DRYER_WATER,
            given,
            findings,
        );
        if given.maybe(&DRYER_WATER).is_some_and(|specified| highest > 2.0 * specified) {
            findings.warn("x_H2O is over twice what the dryer is specified to leave; it is the water after the dryer.");
        }
        return Ok(());
    }
    let mut different = levels.to_vec();
    sort_numbers(&mut different);
    different.dedup_by(|next, kept| *next <= *kept * (1.0 + SAME_LEVEL));
    findings.check(ENOUGH_LEVELS, LEVELS.is(different.len() as f64), Limit::AtLeast(5.0));
    match given.maybe(&LEAST).zip(given.maybe(&MOST)) {
        Some((least, most)) if least > most => return Err(Error::about(MOST.name, "must not be below x_H2Omin")),
        Some((least, most)) => {
            findings.check(COVERED.named("Driest gas"), WATER.is(lowest), Limit::Below(least));
            findings.check(
                COVERED.named("Most water expected, against the wettest gas"),
                MOST.is(most),
                Limit::Below(highest),
            );
        }
        None => findings.not_shown(COVERED, "x_H2Omin and x_H2Omax"),
    }
    Ok(())
}
