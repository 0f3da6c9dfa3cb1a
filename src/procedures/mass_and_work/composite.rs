//! The composite result of a duty cycle with several test intervals, 1065.650(g).

use super::brake_specific::without_work;
use super::standard::{self, ROUNDED};
use crate::cfr::emissions::composite::{Durations, weighted_ratio};
use crate::framework::prelude::*;
use crate::units::shortest;
use crate::vocabulary::engine::POWER;
use crate::vocabulary::exhaust::{DURATION, E, IN_GRAMS, M, M_RATE, W, WEIGHT};
use crate::vocabulary::results::STANDARD;
use crate::vocabulary::test_interval::{DURATIONS, INTERVALS};

const P: Var<Power> = POWER.like("P", "Mean power").aliases("power");
const SECOND_MASS: Var<Mass> = M.like("m_2", "Mass of a second pollutant, for a combined standard");
const SECOND_RATE: Var<MassRate> = M_RATE.like("m_rate2", "Mass rate of a second pollutant").symbol("ṁ_2");

pub static BY_TOTALS: Equation = Equation::stated(
    "1065.650(g)(1)",
    r"e_\text{comp} = \frac{\sum \text{WF}_i \cdot m_i}{\sum \text{WF}_i \cdot W_i}",
)
.in_units(IN_GRAMS);
pub static BY_DURATIONS: Equation = Equation::stated(
    "1065.650(g)(2)(i)",
    r"e_\text{comp} = \frac{\sum \text{WF}_i \cdot m_i / t_i}{\sum \text{WF}_i \cdot W_i / t_i}",
)
.in_units(IN_GRAMS);
static BY_RATES: Equation = Equation::stated(
    "1065.650(g)(2)(ii)",
    r"e_\text{comp} = \frac{\sum \text{WF}_i \cdot \dot{m}_i}{\sum \text{WF}_i \cdot P_i}",
)
.in_units(IN_GRAMS);

static TABLE: TableSpec = TableSpec::required(
    "intervals",
    "Test intervals",
    &[
        Column::required(&WEIGHT).or_ratio(),
        Column::one_of(&M),
        Column::one_of(&M_RATE),
        Column::usual(&W),
        Column::optional(&DURATION),
        Column::optional(&P),
        Column::optional(&SECOND_MASS),
        Column::optional(&SECOND_RATE),
    ],
)
.hint("Mass with work, and the duration t where it may vary; or mass rate with power.");

pub static COMPOSITE: Procedure = Procedure {
    id: "composite",
    title: "Composite of several test intervals",
    paragraph: "1065.650(g)",
    summary: "The weighted result of cold and hot starts, or of the modes of a discrete-mode test.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[Group::new("Duty cycle", &[Input::choice(&DURATIONS)]), standard::GROUP],
    tables: &[&TABLE],
    outputs: &[&E.0, &ROUNDED.0],
    criteria: &[standard::MET],
    examples: &[
        Example::printed(
            "1065.650(g)(1)",
            "Cold and hot starts",
            &[],
            &[Printed::new("e", "2.548 g/(kW*hr)").rounding("The example cuts 2.5486 short.", || {
                ((0.1428 * 70.125 + 0.8572 * 64.975) / 25.783_f64 * 1e3).floor() / 1e3
            })],
        )
        .tables(&[("intervals", "WF,m (g),W (kW*hr)\n0.1428,70.125,25.783\n0.8572,64.975,25.783\n")]),
        Example::printed(
            "1065.650(g)(2)(i)",
            "Modes, by mass and work",
            &[("durations", "varying")],
            &[Printed::new("e", "0.5001 g/(kW*hr)")],
        )
        .tables(&[("intervals", "WF,m (g),W (kW*hr),t (s)\n0.85,1.3753,2.8375,120\n0.15,0.4135,0.0,200\n")]),
        Example::printed(
            "1065.650(g)(2)(ii)",
            "Modes, by mass rate and power",
            &[("durations", "varying")],
            &[Printed::new("e", "0.5001 g/(kW*hr)")],
        )
        .tables(&[("intervals", "WF,m_rate (g/hr),P (kW)\n0.85,2.25842,4.5383\n0.15,0.063443,0.0\n")]),
    ],
    compute: composite,
    ..Procedure::BASE
};

/// Weights that do not add up to one give the same ratio, but may mean that an interval is missing.
pub fn check_weights(sum: f64, findings: &mut Findings) {
    if (sum - 1.0).abs() > 0.005 {
        findings.warn(format!("The weighting factors add up to {}, not 1; is an interval missing?", shortest(sum, 6)));
    }
}

pub fn warn_of_unused_durations(findings: &mut Findings) {
    findings
        .warn("The table has durations, but they are not used; for discrete modes, choose durations that may vary.");
}

pub fn note_negative_masses(findings: &mut Findings) {
    findings.note("A negative mass was set to zero for the composite or combined result, 1065.650(g).");
}

fn composite(given: &Given, findings: &mut Findings) -> Result<()> {
    let (durations, is_by_rate) = (given.choice(&DURATIONS), given.has_column(&TABLE, &M_RATE));
    let is_varying = durations == Durations::Varying && !is_by_rate;
    let mut weights = 0.0;
    let terms = given.values(&TABLE, findings, |reading, findings| {
        let (first, second, work) = match is_by_rate {
            true => (reading.term(&M_RATE)?, reading.or_zero(&SECOND_RATE), reading.term(&P)?),
            false => (reading.term(&M)?, reading.or_zero(&SECOND_MASS), reading.term(&W)?),
        };
        if first.si.min(second.si) < 0.0 {
            note_negative_masses(findings);
        }
        let (weight, duration) = (reading.get(&WEIGHT)?, if is_varying { reading.get(&DURATION)?.value } else { 1.0 });
        weights += weight;
        Ok((durations.weight(weight, duration), first.si.max(0.0) + second.si.max(0.0), work.si))
    })?;
    check_weights(weights, findings);
    if !is_by_rate && !is_varying && given.has_column(&TABLE, &DURATION) {
        warn_of_unused_durations(findings);
    }
    let count = INTERVALS.is(terms.len() as f64);
    let Some(result) = weighted_ratio(terms.into_iter()) else {
        without_work(given, findings);
        return Ok(());
    };
    let equation = if is_by_rate {
        &BY_RATES
    } else if is_varying {
        &BY_DURATIONS
    } else {
        &BY_TOTALS
    };
    findings.solve(equation, E.is(result), &[count]);
    standard::judge(given, ("The result", result), (&STANDARD, &ROUNDED), findings)
}
