//! The hours of aging that stand for a highway engine's useful life, 1036.245(c).

use super::category::SERVICE_CLASS;
use crate::cfr::standards::highway::aging_hours;
use crate::cfr::standards::set::whole;
use crate::framework::prelude::*;

pub const HOUR: f64 = 3600.0;

/// Its mean speed, in mi/hr.
pub const SEQUENCE: Choice<f64> = Choice::new(
    "aging_sequence",
    "Duty-cycle sequence of the aging",
    &[("1", "1: FTP, RMC and LLC"), ("2", "2: vehicle cycles and LLC")],
    &[40.26, 44.48],
);

pub const TOTAL: Var<Time> = Var::new("t_total", "Actual and simulated hours of aging", &kind::SERVICE_TIME);

const FACTOR: Var<f64> = Var::new("k", "1.15 for Heavy HDE, and else 1", &kind::NUMBER);
const LIFE: Var<f64> = FACTOR.like("UL", "Useful life, in miles");
const SPEED: Var<f64> = FACTOR.like("v_agingcycle", "Mean speed of the sequence, in mi/hr");

static HOURS: Equation =
    Equation::formula("1036.245(c)(5)", r"\frac{$k$ \cdot $UL$}{$v_agingcycle$}").in_units(&["hr"]);

/// In seconds, to a whole hour as in the printed example.
pub fn total(given: &Given, findings: &mut Findings) -> Result<f64> {
    let (class, speed) = (given.choice(&SERVICE_CLASS), given.choice(&SEQUENCE));
    let (factor, life) = (class.aging_factor(), class.useful_life_in_miles());
    let hours = aging_hours(factor, life, speed);
    findings.step(&HOURS, TOTAL.is(si(hours * HOUR)), &[FACTOR.is(factor), LIFE.is(life), SPEED.is(speed)]);
    let total = whole(hours)? * HOUR;
    findings.outputs([TOTAL.is(si(total))]);
    Ok(total)
}
