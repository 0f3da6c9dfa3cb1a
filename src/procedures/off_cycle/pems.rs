//! The range and the drift of a PEMS's analyzers over each shift-day, 1065.935.

use std::ops::Range;

use super::bins::Basis;
use super::day::Day;
use crate::cfr::emissions::corrections::{DRIFT_LIMIT, drift_share};
use crate::cfr::off_cycle::exclusions::Reason;
use crate::cfr::off_cycle::pems::{
    HC_DRIFT, LONGEST_WITHOUT_ZERO, MOST_OVER_RANGE, NOX_SPAN_DRIFT, NOX_ZERO_DRIFT, NOX_ZERO_DRIFT_OF_DAY, Response,
    Verifications,
};
use crate::cfr::off_cycle::standards;
use crate::cfr::statistics::furthest_from_zero;
use crate::framework::prelude::*;
use crate::procedures::emission_test::field::{self, Instrument, Rates};
use crate::procedures::timeline::seconds;
use crate::units::at_most;
use crate::vocabulary::analyzer::POSTZERO;
use crate::vocabulary::exhaust::concentration;
use crate::vocabulary::results::DRIFT;
use crate::vocabulary::test_interval::START;

pub const DAY: Var<f64> = Var::count("day", "Shift-day").symbol("").bounds(Bounds::Whole(1.0, 1e3));
const AT: Var<Time> = START.like("time", "Time in the log").symbol("");
const ZERO: Var<f64> = POSTZERO.like("zero", "Response to zero gas").symbol("");
const SPAN: Var<f64> = concentration("span", "Response to span gas").symbol("").bounds(Bounds::Above(0.0, 1.0));
const ZERO_AFTER: Var<f64> = ZERO.like("zero_adjusted", "Zero response after an adjustment").symbol("");
const SPAN_AFTER: Var<f64> = SPAN.like("span_adjusted", "Span response after an adjustment").symbol("");
const OVER: Var<f64> = Var::new("over_range", "Share of the readings", &kind::PERCENTAGE);
const BETWEEN: Var<Time> = Var::new("t_zero", "Time between zero verifications", &kind::TIME);

pub static VERIFICATIONS: TableSpec = TableSpec::optional(
    "verifications",
    "Zero and span verifications",
    &[
        field::GAS_COLUMN,
        Column::required(&AT),
        Column::required(&ZERO).or_blank(),
        Column::required(&SPAN).or_blank(),
        Column::optional(&ZERO_AFTER).or_blank(),
        Column::optional(&SPAN_AFTER).or_blank(),
        Column::optional(&DAY),
    ],
)
.read_whole()
.hint("One row to a gas and a time: zero at least hourly, and both gases before and after the day. Several days need a column day.");

pub const VOIDS_DRIFT: Choice<bool> = Choice::new(
    "drifted",
    "A period in which CO, CO₂ or HC drifts",
    &[("fails", "Fails the test"), ("excluded", "Is invalid, and is left out")],
    &[false, true],
);

pub const IN_RANGE: Criterion = Criterion::new("Readings over range", "1065.935(g)(5)(i)");
pub const HOURLY: Criterion = Criterion::new("Time between zero verifications", "1065.935(d)(4)(ii)");
pub const NOX_STEADY: Criterion = Criterion::new("Drift of the NOx analyzer", "1065.935(g)(5)(iii)");
pub const OTHERS_STEADY: Criterion = Criterion::new("Drift of CO, CO₂ and HC", "1065.935(g)(5)(ii)");

const NITROGEN_OXIDES: [&str; 3] = ["NOx", "NO", "NO2"];

pub struct Checks<'a> {
    given: &'a Given<'a>,
    /// By day and gas.
    all: Vec<(usize, &'static str, Verifications)>,
}

/// What the analyzers made of a whole log, and where a day lies in it. A log of mass rates has no instruments.
pub struct Analysis<'a> {
    pub instruments: &'a [Instrument],
    pub sampled: &'a [Rates],
    pub zeroing: &'a [f64],
    pub recorded: Range<usize>,
    /// That of the day's first point.
    pub first_row: usize,
}

impl<'a> Checks<'a> {
    pub fn read(given: &'a Given<'a>, findings: &mut Findings) -> Result<Self> {
        let mut all: Vec<(usize, &'static str, Verifications)> = Vec::new();
        let rows = given.rows(&VERIFICATIONS, findings, |reading, _| Ok(reading))?;
        for Row { id, value: reading, .. } in rows {
            let in_row = |error: Error| error.in_table(VERIFICATIONS.name).in_row(id);
            let (day, gas) =
                (reading.maybe(&DAY).map_or(1, |day| day as usize), field::gas_name(reading).map_err(in_row)?);
            let index = all.iter().position(|own| (own.0, own.1) == (day, gas)).unwrap_or(all.len());
            if index == all.len() {
                all.push((day, gas, Verifications::default()));
            }
            let (Verifications { zeros, spans }, time) = (&mut all[index].2, reading.get(&AT)?.value);
            for (responses, found, adjusted) in [(zeros, &ZERO, &ZERO_AFTER), (spans, &SPAN, &SPAN_AFTER)] {
                match (reading.maybe(found), reading.maybe(adjusted)) {
                    (None, None) => {}
                    (None, Some(_)) => {
                        return Err(in_row(Error::about(
                            found.name,
                            "is needed beside the response after its adjustment",
                        )));
                    }
                    _ if responses.last().is_some_and(|last| last.time >= time) => {
                        return Err(in_row(Error::about(
                            AT.name,
                            format!("must be after that of the verification of {gas} before it"),
                        )));
                    }
                    (Some(found), left) => responses.push(Response { time, found, left: left.unwrap_or(found) }),
                }
            }
        }
        if given.left_out(&VERIFICATIONS, findings) > 0 {
            findings.warn("A zero or span verification is left out, so any drift that it showed is not judged.");
        }
        Ok(Self { given, all })
    }

    pub fn check_days(&self, days: usize) -> Result<()> {
        match self.all.iter().find(|own| own.0 > days) {
            Some((day, ..)) => {
                Err(Error::about(DAY.name, format!("is {day}, but the logs have {days}")).in_table(VERIFICATIONS.name))
            }
            None => Ok(()),
        }
    }

    fn of(&self, day: usize, gas: &str) -> Option<&Verifications> {
        self.all.iter().find(|own| (own.0, own.1) == (day, gas)).map(|own| &own.2)
    }

    /// A log's readings less drift. `spans` are the rows of its days, of which the first has the number `first`.
    pub fn correct(
        &self,
        instrument: &Instrument,
        first: usize,
        spans: &[Range<usize>],
        time: &[f64],
    ) -> Result<Vec<f64>> {
        let mut readings = instrument.readings.clone();
        for (index, rows) in spans.iter().enumerate() {
            if let Some(own) = self.of(first + index, instrument.gas).filter(|own| own.can_correct()) {
                own.correct(instrument.reference, &time[rows.clone()], &mut readings[rows.clone()]).map_err(
                    |error| {
                        Error::new(format!(
                            "for {}, each span gas and its responses must be above the zero's; check {}",
                            instrument.gas,
                            error.subject.filter(|own| *own == "refspan").unwrap_or("zero and span")
                        ))
                        .in_table(VERIFICATIONS.name)
                    },
                )?;
            }
        }
        Ok(readings)
    }

    pub fn judge(&self, day: &mut Day, analysis: &Analysis, basis: Basis, findings: &mut Findings) {
        let mut gases: Vec<&str> = analysis.instruments.iter().map(|own| own.gas).collect();
        let listed = || self.all.iter().filter(|own| own.0 == day.number).map(|own| own.1);
        if gases.is_empty() {
            let reason = "the log has mass rates, whose analyzers' readings are not given";
            findings.not_checked(IN_RANGE, reason);
            findings.not_checked(OTHERS_STEADY, reason);
            gases.extend(listed());
        } else if let Some(gas) = listed().find(|gas| !gases.contains(gas)) {
            findings.warn(format!("{gas} has verifications but no row among the analyzers, so they are not used."));
        }
        if gases.is_empty() && self.all.is_empty() {
            [HOURLY, NOX_STEADY]
                .into_iter()
                .for_each(|criterion| findings.not_checked(criterion, "no verifications are given"));
            return;
        } else if !gases.iter().any(|gas| NITROGEN_OXIDES.contains(gas)) {
            gases.push("NOx");
        }
        analysis.instruments.iter().for_each(|instrument| judge_range(day, instrument, analysis, findings));
        let (first, last) = (day.included(day.all()).next(), day.included(day.all()).next_back());
        let Some(tested) = first.zip(last).map(|(first, last)| (day.time[first], day.time[last])) else { return };
        findings.does_not_apply(OTHERS_STEADY);
        findings.does_not_apply(NOX_STEADY);
        let mut drifted = Vec::new();
        for gas in gases {
            let case = HOURLY.named(day.named(&format!("{} of {gas}", HOURLY.name)));
            let Some(own) = self.of(day.number, gas).filter(|own| own.enclose(tested)) else {
                let [from, to] = [tested.0, tested.1].map(seconds);
                findings.not_shown(
                    case,
                    format!("a zero and a span verification at or before {from}, and both at or after {to}"),
                );
                continue;
            };
            let in_use = |pair: &&[Response]| day.included(day.between(pair[0].time, pair[1].time)).next().is_some();
            let periods: Vec<(f64, f64)> =
                own.zeros.windows(2).filter(in_use).map(|pair| (pair[0].time, pair[1].time)).collect();
            let longest = periods.iter().map(|(from, to)| to - from).fold(0.0, f64::max);
            findings.check(case, BETWEEN.is(si(longest)), Limit::AtMost(LONGEST_WITHOUT_ZERO));
            if NITROGEN_OXIDES.contains(&gas) {
                judge_nox(day, gas, own, findings);
            } else {
                drifted.extend(self.judge_periods(day, gas, &periods, analysis, basis, findings));
            }
        }
        for (from, to) in drifted {
            let points = day.between(from, to);
            day.reasons[points].iter_mut().for_each(|reason| _ = reason.get_or_insert(Reason::Drift));
        }
    }

    /// Compares masses with and without drift correction from each zero verification to the next. Gives the periods to leave out.
    fn judge_periods(
        &self,
        day: &Day,
        gas: &str,
        periods: &[(f64, f64)],
        analysis: &Analysis,
        basis: Basis,
        findings: &mut Findings,
    ) -> Vec<(f64, f64)> {
        let (name, standard, size) = match (gas, basis) {
            ("CO2", Basis::Co2(_)) => ("CO2", 0.0, DRIFT_LIMIT),
            ("CO", _) => ("CO", standards::CO.plain(), DRIFT_LIMIT),
            ("THC", _) => ("HC", standards::HC.plain(), HC_DRIFT),
            _ => return Vec::new(),
        };
        let Some(rates) = analysis.sampled.iter().find(|own| own.name == name) else { return Vec::new() };
        let (limit, mut worst, mut drifted) = (Limit::PlusMinus(size), None::<(f64, f64)>, Vec::new());
        for &(from, to) in periods {
            let (mut before, mut after, mut load) = (0.0, 0.0, 0.0);
            for point in day.included(day.between(from, to)).filter(|point| day.speed[*point] > 0.0) {
                before += rates.uncorrected[analysis.first_row + point];
                after += rates.corrected[analysis.first_row + point];
                load += day.load[point];
            }
            let share = drift_share(before, after, standard * basis.work(load));
            if !limit.allows(share) && self.given.choice(&VOIDS_DRIFT) {
                let (size, [start, end]) = (DRIFT.written(share, "%"), [from, to].map(seconds));
                findings.warn(format!(
                    "On day {}, {name} drifts by {size} from {start} to {end}, so that period is left out.",
                    day.number
                ));
                drifted.push((from, to));
            } else if worst.is_none_or(|(worst, _)| share.abs() > worst.abs()) {
                worst = Some((share, from));
            }
        }
        if let Some((share, from)) = worst {
            let name = format!("{}, worst from {}", day.named(&format!("Drift of {name}")), seconds(from));
            findings.check(OTHERS_STEADY.named(name), DRIFT.is(share), limit);
        }
        findings.note("The drift of CO, CO₂ and HC is judged from each zero verification to the next, against the bin 2 standard where that is greater.");
        drifted
    }
}

fn judge_range(day: &Day, instrument: &Instrument, analysis: &Analysis, findings: &mut Findings) {
    let case = IN_RANGE.named(day.named(&format!("Readings of {} over range", instrument.gas)));
    let Some(top) = instrument.range else { return findings.not_shown(case, "that analyzer's range") };
    let of_exhaust = analysis.recorded.clone().filter(|row| analysis.zeroing.get(*row) != Some(&1.0));
    let readings = of_exhaust.map(|row| instrument.readings[row]).filter(|reading| !reading.is_nan());
    let (over, all) = readings
        .fold((0.0, 0.0_f64), |(over, all), reading| (over + f64::from(u8::from(at_most(top, reading))), all + 1.0));
    findings.check(case, OVER.is(over / all.max(1.0)), Limit::AtMost(MOST_OVER_RANGE));
    findings.note("Readings over range are counted for each analyzer, outside zero checks. One at the very top counts, since it may be clipped.");
}

fn judge_nox(day: &Day, gas: &str, own: &Verifications, findings: &mut Findings) {
    let drifts = [
        ("Zero drift of", " between verifications", ZERO.is(furthest_from_zero(own.zero_drifts())), NOX_ZERO_DRIFT),
        (
            "Zero drift of",
            " over the day",
            ZERO.is(furthest_from_zero(own.zero_drifts_of_day())),
            NOX_ZERO_DRIFT_OF_DAY,
        ),
        ("Span drift of", "", DRIFT.is(furthest_from_zero(own.span_drifts())), NOX_SPAN_DRIFT),
    ];
    for (what, when, term, size) in drifts {
        findings.check(NOX_STEADY.named(day.named(&format!("{what} {gas}{when}"))), term, Limit::PlusMinus(size));
    }
}
