//! A normalized duty cycle as its table gives it.

use super::builtin::CYCLES;
use super::times::{RisingTime, warn_of_uneven_times};
use crate::framework::prelude::*;
use crate::table::Cell;
use crate::table::limits::MOST_ROWS;
use crate::units::{Unit, at_most, shortest};
use crate::vocabulary::test_interval::TIME;

const SHARE: Var<f64> = Var::new("", "", &kind::PERCENTAGE).bounds(Bounds::Between(-1.5, 1.5)).usually(-1.0, 1.2);
const SPEED: Var<f64> = SHARE
    .like("speed", "Speed, from idle to maximum test speed")
    .aliases("normalized speed, norm speed, speed_norm, n_norm, rpm");
const SPEED_OF_TEST: Var<f64> = SHARE.like("speed_of_test", "Speed, as a share of maximum test speed");
const TORQUE: Var<f64> = SHARE
    .like("torque", "Torque, as a share of the map's at that speed")
    .aliases("normalized torque, norm torque, torque_norm, T_norm, M_norm, load");
const TORQUE_OF_TEST: Var<f64> = SHARE.like("torque_of_test", "Torque, as a share of that at maximum test speed");
const POWER: Var<f64> = SHARE
    .like("power", "Power, as a share of that at maximum test speed")
    .aliases("normalized power, norm power, power_norm, P_norm");
const DURATION: Var<Time> = Var::new("duration", "Time in mode, for a ramped-modal cycle", &kind::TIME)
    .positive()
    .aliases("time in mode")
    .usually(1.0, 3600.0);
pub const WEIGHT: Var<f64> = Var::new("weight", "Weighting factor, for a discrete-mode cycle", &kind::NUMBER)
    .bounds(Bounds::Between(0.0, 1.0))
    .aliases("weighting factor, WF")
    .digits(0)
    .usually_reaching(0.01);

const SPEED_WORDS: &[&str] = &["A", "B", "C", "D", "idle", "warm idle", "intermediate", "governed"];
const MOTORING_WORDS: &[&str] = &["m", "closed rack", "motoring"];

pub static CYCLE: TableSpec = TableSpec::required(
    "cycle",
    "Normalized cycle",
    &[
        Column::usual(&TIME),
        Column::usual(&SPEED).or_words(SPEED_WORDS),
        Column::one_of(&TORQUE).or_words(MOTORING_WORDS),
        Column::optional(&SPEED_OF_TEST).or_words(SPEED_WORDS),
        Column::one_of(&TORQUE_OF_TEST).or_words(MOTORING_WORDS),
        Column::one_of(&POWER).or_words(MOTORING_WORDS),
        Column::optional(&DURATION),
        Column::optional(&WEIGHT).or_ratio(),
    ],
)
.hint("Transient with a time column, ramped-modal with a duration, discrete-mode with a weight. A speed may be idle, intermediate, A to D or governed.")
.with_builtins(CYCLES).of_set_up();

pub const MINUS_ONE_MOTORS: Choice<bool> = Choice::new(
    "motoring_marker",
    "The file marks motoring by",
    &[("m", "m or M"), ("closed rack", "closed rack"), ("-1", "−1")],
    &[false, false, true],
);

pub const HOLDS_ROWS: Choice<bool> = Choice::new(
    "missing_seconds",
    "Seconds that the file leaves out",
    &[("none", "There should be none"), ("held", "Repeat the row before")],
    &[false, true],
);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    /// From idle to maximum test speed.
    Share(f64),
    ShareOfTest(f64),
    Idle,
    Intermediate,
    /// 0 for A, and so on.
    Lettered(usize),
    Governed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Load {
    Torque(f64),
    TorqueOfTest(f64),
    Power(f64),
    Motoring,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    Transient,
    Ramped,
    Discrete,
}

#[derive(Clone, Copy)]
pub struct Step {
    /// The time, the time in mode, or the weight, as the cycle's [`Timing`] has it; NaN for none.
    pub when: f64,
    pub speed: Speed,
    pub load: Load,
}

pub struct Cycle {
    pub timing: Timing,
    pub steps: Vec<Row<Step>>,
}

impl Step {
    pub fn share_of_load(&self) -> Option<f64> {
        match self.load {
            Load::Torque(share) | Load::TorqueOfTest(share) | Load::Power(share) => Some(share),
            Load::Motoring => None,
        }
    }

    pub fn is_idle(&self) -> bool {
        matches!(self.speed, Speed::Idle | Speed::Share(0.0)) && self.share_of_load() == Some(0.0)
    }
}

fn speed(reading: Reading) -> Result<Speed> {
    Ok(match (reading.cell(&SPEED), reading.cell(&SPEED_OF_TEST)) {
        (Some(_), Some(_)) => return Err(Error::new("the cycle has both speed and speed_of_test; use one")),
        (Some(Cell::Number(share)), _) => Speed::Share(share),
        (_, Some(Cell::Number(share))) => Speed::ShareOfTest(share),
        (Some(Cell::Word(word)), _) | (_, Some(Cell::Word(word))) => {
            match SPEED_WORDS.iter().position(|known| *known == word) {
                Some(letter @ 0..4) => Speed::Lettered(letter),
                _ if word == "intermediate" => Speed::Intermediate,
                _ if word == "governed" => Speed::Governed,
                _ => Speed::Idle,
            }
        }
        _ => Speed::Governed,
    })
}

/// A schedule may print a row only where it changes, as those of Part 1036, Appendix B do.
fn with_held_rows(steps: Vec<Row<Step>>, findings: &mut Findings) -> Result<Vec<Row<Step>>> {
    let mut all: Vec<Row<Step>> = Vec::new();
    for row in &steps {
        if row.value.when - steps[0].value.when > MOST_ROWS as f64 {
            let message = "is over 5 million seconds after the first row, too many to fill in";
            return Err(Error::about(TIME.name, message).in_table(CYCLE.name).in_row(row.id));
        }
        while let Some(last) =
            all.last().filter(|last| row.value.when - last.value.when > 1.5 && last.value.when + 1.0 > last.value.when)
        {
            all.push(Row { value: Step { when: last.value.when + 1.0, ..last.value }, ..*last });
        }
        all.push(Row { value: row.value, ..*row });
    }
    if let added @ 1.. = all.len() - steps.len() {
        findings.note(format!("The {added} seconds that the cycle's file leaves out repeat the row before them."));
    }
    Ok(all)
}

/// A drive on the road repeats itself for long only at idle. Under load, rows have been lost.
fn warn_of_long_load(steps: &[Row<Step>], findings: &mut Findings) {
    let is_long = |pair: &&[Row<Step>]| !pair[0].value.is_idle() && pair[1].value.when - pair[0].value.when > 30.0;
    if let Some(pair) = steps.windows(2).find(is_long) {
        let [from, to] = [pair[0].value.when, pair[1].value.when].map(|time| shortest(time, 9));
        findings
            .warn(format!("The cycle holds one point off idle from {from} to {to} s; check that no rows are missing."));
    }
}

impl Cycle {
    pub fn read(given: &Given, is_constant_speed: bool, holds_rows: bool, findings: &mut Findings) -> Result<Self> {
        let has = |variable: &Variable| given.has_column(&CYCLE, variable);
        if !(is_constant_speed || has(&SPEED) || has(&SPEED_OF_TEST)) {
            let message = "not found; choose its heading, which must be in %, or say that the engine is constant-speed";
            return Err(Error::about(SPEED.name, message).in_table(CYCLE.name));
        }
        let timing = if has(&DURATION) {
            Timing::Ramped
        } else if has(&TIME) && !has(&WEIGHT) {
            Timing::Transient
        } else {
            Timing::Discrete
        };
        type Kind = (&'static Variable, fn(f64) -> Load);
        let kinds: [Kind; 3] = [(&TORQUE, Load::Torque), (&TORQUE_OF_TEST, Load::TorqueOfTest), (&POWER, Load::Power)];
        let (column, load) = kinds.into_iter().find(|(column, _)| has(column)).unwrap_or(kinds[0]);
        let (mut time, mut minus_ones, mut marker) = (RisingTime::default(), 0, None);
        let steps = given.rows(&CYCLE, findings, |reading, _| {
            let unit = || column.measure.unit(reading.unit(column).unwrap_or("%")).unwrap_or(Unit::ONE);
            let load = match reading.cell(column) {
                Some(Cell::Number(share))
                    if share < 0.0 && share == *marker.get_or_insert_with(|| unit().to_si(-1.0)) =>
                {
                    minus_ones += 1;
                    if given.choice(&MINUS_ONE_MOTORS) { Load::Motoring } else { load(share) }
                }
                Some(Cell::Number(share)) => load(share),
                _ => Load::Motoring,
            };
            let when = match timing {
                Timing::Transient => time.next(reading)?,
                Timing::Ramped => reading.get(&DURATION)?.value,
                Timing::Discrete => reading.maybe(&WEIGHT).unwrap_or(f64::NAN),
            };
            Ok(Step { when, speed: speed(reading)?, load })
        })?;
        if holds_rows && timing == Timing::Transient && !given.choice(&HOLDS_ROWS) {
            warn_of_long_load(&steps, findings);
        }
        let steps = if holds_rows && timing == Timing::Transient { with_held_rows(steps, findings)? } else { steps };
        let cycle = Self { timing, steps };
        if minus_ones > 0 && !given.choice(&MINUS_ONE_MOTORS) {
            findings.warn(format!("{minus_ones} rows have a load of −1, which was taken as a number. If it marks motoring, choose that marker."));
        }
        cycle.warn_of_oddities(findings);
        Ok(cycle)
    }

    /// The highest normalized speed, as the file has it.
    pub fn peak(&self) -> Option<f64> {
        let shares = self
            .steps
            .iter()
            .filter_map(|row| if let Speed::Share(share) = row.value.speed { Some(share) } else { None });
        shares.reduce(f64::max)
    }

    fn warn_of_oddities(&self, findings: &mut Findings) {
        let largest_load = self.steps.iter().filter_map(|row| row.value.share_of_load()).fold(0.0, f64::max);
        for (what, peak) in [("speed", self.peak().unwrap_or(0.0)), ("load", largest_load)] {
            if peak > 0.0 && peak <= 0.015 {
                findings.warn(format!(
                    "The cycle's {what} peaks at {} %. If the file holds fractions, set that unit.",
                    shortest(100.0 * peak, 4)
                ));
            }
        }
        if largest_load == 0.0 {
            findings.warn("No point of the cycle has a load above zero; check its sign.");
        } else if !at_most(largest_load, 1.0) {
            findings.warn(format!("The cycle's load goes up to {} %.", shortest(100.0 * largest_load, 5)));
        }
        if self.timing == Timing::Transient {
            let times: Vec<f64> = self.steps.iter().map(|row| row.value.when).collect();
            warn_of_uneven_times("cycle", &times, findings);
        }
        let total: f64 = self.steps.iter().map(|row| row.value.when).sum();
        if self.timing == Timing::Discrete && total.is_nan() {
            findings
                .warn("The cycle has no time, duration or weight column, so its rows were taken as separate modes.");
        } else if self.timing == Timing::Discrete && (total - 1.0).abs() > 1e-6 {
            findings.warn(format!("The weights add up to {}, not 1.", shortest(total, 6)));
        }
    }
}
