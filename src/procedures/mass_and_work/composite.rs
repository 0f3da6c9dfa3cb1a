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

/// Of each interval's weighting factor and work. Cold and hot starts, known by their weights, run one cycle twice.
pub fn check_intervals(intervals: &[(f64, f64)], findings: &mut Findings) {
    check_weights(intervals.iter().map(|(weight, _)| weight).sum(), findings);
    if intervals.iter().any(|(weight, _)| *weight == 0.0) {
        findings.warn("An interval has a weighting factor of 0, so it counts for nothing.");
    }
    if let [(first, one), (second, other)] = *intervals {
        let is_of_starts = [1.0 / 7.0, 0.05].iter().any(|cold| (first.min(second) - cold).abs() < 0.004);
        if is_of_starts && one.min(other) < 0.9 * one.max(other) {
            findings.warn("The work of the cold and of the hot start differ by over 10 %; check both and their units.");
        }
    }
}

pub fn warn_of_unused_durations(findings: &mut Findings) {
    findings
        .warn("The table has durations, but they are not used; for discrete modes, choose durations that may vary.");
}

pub fn note_negative_masses(findings: &mut Findings) {
    findings.note("A negative mass was set to zero for the composite or combined result, 1065.650(g).");
}

/// Its masses and its work may be rates.
struct Interval {
    weight: f64,
    duration: f64,
    masses: [f64; 2],
    work: f64,
}

/// The weighting and the rule for negative masses would each hide a wrong row.
fn remark_on_rows(given: &Given, rows: &[Row<Interval>], findings: &mut Findings) {
    check_intervals(&rows.iter().map(|row| (row.value.weight, row.value.work)).collect::<Vec<_>>(), findings);
    let loaded = || rows.iter().filter(|row| row.value.work > 0.0);
    if let Some(row) = loaded().find(|row| row.value.masses[0] == 0.0) {
        findings.warn(format!("Row {} has work and a mass of exactly 0; check that it was measured.", row.id.number));
    }
    let is_same = |pair: &&[Row<Interval>]| {
        (pair[0].value.masses, pair[0].value.work) == (pair[1].value.masses, pair[1].value.work)
    };
    if let Some(pair) = rows.windows(2).find(is_same) {
        findings.warn(format!("Row {} repeats the figures of the row before; check both.", pair[1].id.number));
    }
    let lowest = loaded().map(|row| row.value.masses[0].min(row.value.masses[1]) / row.value.work).fold(0.0, f64::min);
    if let Some(standard) = given.maybe(&STANDARD) {
        standard::warn_if_below_zero("An interval's result", lowest, standard, findings);
    }
}

fn composite(given: &Given, findings: &mut Findings) -> Result<()> {
    let (durations, is_by_rate) = (given.choice(&DURATIONS), given.has_column(&TABLE, &M_RATE));
    let is_varying = durations == Durations::Varying && !is_by_rate;
    let (second, misfit): (&Variable, &Variable) =
        if is_by_rate { (&SECOND_RATE, &SECOND_MASS) } else { (&SECOND_MASS, &SECOND_RATE) };
    if given.has_column(&TABLE, misfit) && !given.has_column(&TABLE, second) {
        let message = format!("cannot be added to the first pollutant; give it as {}", second.name);
        return Err(Error::about(misfit.name, message).in_table(TABLE.name));
    }
    let rows = given.rows(&TABLE, findings, |reading, findings| {
        let (first, second, work) = match is_by_rate {
            true => (reading.term(&M_RATE)?, reading.or_zero(&SECOND_RATE), reading.term(&P)?),
            false => (reading.term(&M)?, reading.or_zero(&SECOND_MASS), reading.term(&W)?),
        };
        if first.si.min(second.si) < 0.0 {
            note_negative_masses(findings);
        }
        let (weight, duration) = (reading.get(&WEIGHT)?, if is_varying { reading.get(&DURATION)?.value } else { 1.0 });
        Ok(Interval { weight, duration, masses: [first.si, second.si], work: work.si })
    })?;
    remark_on_rows(given, &rows, findings);
    if !is_by_rate && !is_varying && given.has_column(&TABLE, &DURATION) {
        warn_of_unused_durations(findings);
    }
    let count = INTERVALS.is(rows.len() as f64);
    let term = |Row { value: own, .. }: &Row<Interval>| {
        (durations.weight(own.weight, own.duration), own.masses[0].max(0.0) + own.masses[1].max(0.0), own.work)
    };
    let Some(result) = weighted_ratio(rows.iter().map(term)) else {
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
