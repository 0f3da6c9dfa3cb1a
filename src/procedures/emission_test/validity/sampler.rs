//! The samplers of PM and of bags: 1065.140(e), 1065.170(c)(1)(vi), 1065.545 and 1065.546.

use std::f64::consts::FRAC_PI_4;

use super::conditions::{Conditions, Readings, lacking};
use crate::cfr::constants::{P_STD, R};
use crate::error::RowId;
use crate::framework::Part;
use crate::framework::prelude::*;
use crate::procedures::emission_test::condition_inputs::{
    D_FIL, IS_CONSTANT_FLOW, N_BAG, N_FIL, N_FILDIL, P_AMB, P_FIL, T_FIL, V_FINAL, V_TRANSFER, V_TUNNEL,
};
use crate::procedures::emission_test::inputs::{FILTER_AIR, FILTER_MASS, Route};
use crate::procedures::emission_test::interval::Interval;
use crate::procedures::emission_test::sampler::Sampler;
use crate::procedures::emission_test::sources::Sources;
use crate::procedures::emission_test::totals;
use crate::procedures::verification::proportional::{OUTLIERS, PROPORTIONAL, SAMPLE, TOTAL};
use crate::table::Table;
use crate::units::at_most;
use crate::vocabulary::results::OVERALL;
use crate::vocabulary::test_interval::TIME;

pub const IN_PROPORTION: Criterion = Criterion::new("Proportional sampling", "1065.545");
pub const FILTER_TEMPERATURE: Criterion = Criterion::new("PM filter temperature", "1065.140(e)(4)");
pub const FACE_VELOCITY: Criterion = Criterion::new("Filter face velocity", "1065.170(c)(1)(vi)");
pub const RESIDENCE: Criterion = Criterion::new("Overall residence time", "1065.140(e)(3)");
pub const LAST_RESIDENCE: Criterion = Criterion::new("Residence time after the last dilution", "1065.140(e)(3)");

const VELOCITY: Var<f64> = Var::new("v_face", "Filter face velocity", &kind::VELOCITY);
const TOO_FAST: Var<f64> = Var::new("too_fast", "Readings above 100 cm/s", &kind::PERCENTAGE);
const RESIDENCE_TIME: Var<Time> = Var::new("t_res", "Residence time", &kind::TIME);

/// Whether a test interval has a PM sample, though its filter may not be weighed yet.
pub fn samples_pm(sources: &Sources, interval: &Interval) -> bool {
    interval.filter_dilution.is_some()
        || [&N_FIL.0, &T_FIL.0]
            .into_iter()
            .any(|column| sources.log.columns.has(column) || sources.log.columns.has_empty(column))
}

/// Flows in mol/s as means of each second, which 1065.545 and 1065.546 allow.
struct Seconds<'a> {
    sources: &'a Sources<'a>,
    time: Vec<f64>,
    /// The rows of each, from the interval's first. Those with an unsolved sample are left out.
    rows: Vec<std::ops::Range<usize>>,
    total: Vec<f64>,
    dilution: Vec<f64>,
}

impl<'a> Seconds<'a> {
    fn of(sources: &'a Sources, sampler: &Sampler) -> Self {
        let ([total, dilution], time) =
            (totals::each_flow(sampler, &sources.span), &sources.span.time[sources.span.rows.clone()]);
        let second = |at: &f64| (at - time[0] + 1e-6).floor();
        let (mut own, mut start) =
            (Self { sources, time: Vec::new(), rows: Vec::new(), total: Vec::new(), dilution: Vec::new() }, 0);
        for run in time.chunk_by(|a, b| second(a) == second(b)) {
            let rows = start..start + run.len();
            start = rows.end;
            if !total[rows.clone()].iter().any(|flow| flow.is_nan()) {
                own.time.push(run[0]);
                own.rows.push(rows);
            }
        }
        Self { total: own.means(&total), dilution: own.means(&dilution), ..own }
    }

    fn means(&self, values: &[f64]) -> Vec<f64> {
        self.rows.iter().map(|rows| values[rows.clone()].iter().sum::<f64>() / rows.len() as f64).collect()
    }

    fn column(&self, variable: &Variable) -> Option<Vec<f64>> {
        Some(self.means(&self.sources.log.maybe(variable, &self.sources.span)?))
    }

    fn readings(&self, variable: &'static Variable, values: impl Iterator<Item = f64>) -> Readings<'a> {
        Readings { sources: self.sources, variable, values: values.collect() }
    }

    /// Runs the procedure of 1065.545 on a sample's flow.
    fn check_proportion(&self, what: &str, sample: Vec<f64>, findings: &mut Findings) {
        let (given, label) =
            (self.sources.place.reading.given, format!("{what} in proportion{}", self.sources.place.named(", ")));
        if self.sources.log.is_of_means {
            return findings.not_checked(IN_PROPORTION, "the modes are given as means");
        }
        let first = self.sources.span.rows.start;
        let id = |(index, rows): (usize, &std::ops::Range<usize>)| RowId {
            number: index as u32 + 1,
            ..self.sources.log.columns.rows.at(first + rows.start)
        };
        let columns = vec![(&TIME.0, self.time.clone()), (&SAMPLE.0, sample), (&TOTAL.0, self.total.clone())];
        let method = if given.choice(&IS_CONSTANT_FLOW) { "constant" } else { "regression" };
        let part = Part::new(&PROPORTIONAL).input("method", method).passing(given, [&OUTLIERS.0]);
        let table = Table::of_columns(self.rows.iter().enumerate().map(id).collect(), columns);
        match table.and_then(|table| part.table(PROPORTIONAL.tables[0].name, table).work_out()) {
            Ok(own) => {
                findings.adopt_with_charts(&label, own);
                findings.does_not_apply(IN_PROPORTION);
            }
            Err(error) => {
                findings.not_shown(IN_PROPORTION.named(label), format!("flows that can be compared ({error})"))
            }
        }
    }
}

/// Also gives the interval its lowest dilution ratio, where the log shows it.
pub fn judge(
    sources: &Sources,
    sampler: &Sampler,
    interval: &mut Interval,
    conditions: &mut Conditions,
    findings: &mut Findings,
) {
    let (columns, samples_pm) = (&sources.log.columns, samples_pm(sources, interval));
    let seconds = (columns.has(&N_FIL) || columns.has(&N_BAG)).then(|| Seconds::of(sources, sampler));
    match seconds.as_ref().and_then(|own| Some((own, own.column(&N_BAG)?))) {
        Some((seconds, flows)) => seconds.check_proportion("Bag", flows, findings),
        None if sources.analyzers.iter().any(|own| own.bag.is_some()) => {
            findings.not_checked(IN_PROPORTION.named("Proportional sampling of the bag"), lacking(sources, &N_BAG));
        }
        None => findings.does_not_apply(IN_PROPORTION),
    }
    if !samples_pm {
        return [FILTER_TEMPERATURE, FACE_VELOCITY, RESIDENCE, LAST_RESIDENCE]
            .into_iter()
            .for_each(|own| findings.does_not_apply(own));
    }
    let temperature = Readings::of(sources, &T_FIL, FILTER_TEMPERATURE, findings);
    if let Some(own) = &temperature {
        conditions.judge(own, FILTER_TEMPERATURE, Limit::Between(315.15, 325.15), findings);
    }
    let Some((seconds, through)) = seconds.as_ref().and_then(|own| Some((own, own.column(&N_FIL)?))) else {
        let all = [IN_PROPORTION, FACE_VELOCITY, RESIDENCE, LAST_RESIDENCE];
        return all.into_iter().for_each(|own| findings.not_checked(own, lacking(sources, &N_FIL)));
    };
    face_velocity(sources, temperature, conditions, findings);
    let has_air = sources.log.route != Route::Dilute
        || sources.place.reading.maybe(&FILTER_AIR).is_some_and(|air| air.value > 0.0);
    let Some(air) = seconds.column(&N_FILDIL).or_else(|| (!has_air).then(|| vec![0.0; through.len()])) else {
        return [IN_PROPORTION, RESIDENCE, LAST_RESIDENCE]
            .into_iter()
            .for_each(|own| findings.not_checked(own, lacking(sources, &N_FILDIL)));
    };
    let sample: Vec<f64> = through.iter().zip(&air).map(|(through, air)| through - air).collect();
    dilution_ratio(seconds, &through, &sample, interval, conditions);
    residence(seconds, &through, &sample, conditions, findings);
    seconds.check_proportion("PM sample", sample, findings);
}

/// It is judged with the other intervals', since discrete modes are held to the lowest of all.
fn dilution_ratio(
    seconds: &Seconds,
    through: &[f64],
    sample: &[f64],
    interval: &mut Interval,
    conditions: &mut Conditions,
) {
    let ratio = |second: usize| {
        let (total, raw) = (seconds.total[second], seconds.total[second] - seconds.dilution[second]);
        (sample[second] > 0.0 && raw > 0.0).then(|| through[second] / sample[second] * total / raw)
    };
    let ratios = seconds.readings(&OVERALL, (0..sample.len()).filter_map(ratio));
    if !ratios.values.is_empty() {
        interval.lowest_dilution = Some(ratios.worst(Limit::AtLeast(0.0)));
        interval.filter_dilution.get_or_insert(through.iter().sum::<f64>() / sample.iter().sum::<f64>());
        let name = Criterion::new("Overall PM dilution ratio", "1065.140(e)(2)");
        conditions.list(&ratios, name, (Limit::Between(5.0, 7.0), " at its minimum; see the criteria"), None);
    }
}

fn face_velocity(
    sources: &Sources,
    temperature: Option<Readings>,
    conditions: &mut Conditions,
    findings: &mut Findings,
) {
    /// In kilograms, on a stain of 38 mm.
    const HEAVY: f64 = 400e-9;
    let Some(temperature) = temperature else { return findings.not_checked(FACE_VELOCITY, lacking(sources, &T_FIL)) };
    let Some(pressure) = Readings::maybe(sources, &P_FIL).or_else(|| Readings::maybe(sources, &P_AMB)) else {
        return findings.not_checked(FACE_VELOCITY, lacking(sources, &P_FIL));
    };
    let (reading, flows) = (sources.place.reading, sources.log.maybe(&N_FIL, &sources.span).unwrap_or_default());
    if pressure.variable.name == P_AMB.name {
        findings.note("Face velocity is at atmospheric pressure, which holds if the sampler drops less than 2 kPa ahead of the filter.");
    }
    let diameter = reading.maybe(&D_FIL).map_or(f64::NAN, Si::to_si);
    let at = |own: &Readings, row: usize| own.values[row.min(own.values.len() - 1)];
    let velocity = |(row, flow): (usize, &f64)| {
        flow * R.value * at(&temperature, row) / at(&pressure, row) / (FRAC_PI_4 * diameter.powi(2))
    };
    let own = Readings { sources, variable: &VELOCITY, values: flows.iter().enumerate().map(velocity).collect() };
    if !own.is_whole(FACE_VELOCITY, findings) {
        return;
    }
    let too_fast = own.values.iter().filter(|value| !at_most(**value, 1.0)).count() as f64 / own.values.len() as f64;
    let is_heavy = reading.has(&FILTER_MASS)
        && reading.maybe(&FILTER_MASS).is_some_and(|mass| mass.value > HEAVY * (diameter / 0.038).powi(2));
    let is_met = if is_heavy {
        findings.not_checked(own.case(FACE_VELOCITY), "the filter holds over 400 µg to a stain of 38 mm");
        None
    } else {
        let case = FACE_VELOCITY.named(format!("Face velocities above 100 cm/s{}", sources.place.named(", ")));
        Some(findings.check(case, TOO_FAST.is(too_fast), Limit::Below(0.05)))
    };
    conditions.list(&own, FACE_VELOCITY, (Limit::AtMost(1.0), " for over 95 % of readings"), is_met);
}

fn residence(seconds: &Seconds, through: &[f64], sample: &[f64], conditions: &mut Conditions, findings: &mut Findings) {
    /// The cubic metres of a mole at 25 °C and 101.325 kPa.
    const MOLAR_VOLUME: f64 = R.value * 298.15 / P_STD.value;
    let (reading, is_dilute) = (seconds.sources.place.reading, seconds.sources.log.route == Route::Dilute);
    let mut skip = |criteria: &[Criterion], volume: &Variable| {
        criteria.iter().for_each(|own| findings.not_checked(*own, format!("there is no {}", volume.name)))
    };
    let Some(last) = reading.maybe(&V_FINAL) else { return skip(&[RESIDENCE, LAST_RESIDENCE], &V_FINAL) };
    // A flow that stops holds its gas for far longer than any limit.
    let time =
        |volume: f64, flow: f64| if volume == 0.0 { 0.0 } else { (volume / (flow.max(0.0) * MOLAR_VOLUME)).min(1e3) };
    let after_last = seconds.readings(&RESIDENCE_TIME, through.iter().map(|flow| time(last.value, *flow)));
    let has_second_stage = is_dilute && through != sample;
    let overall = match is_dilute.then(|| reading.maybe(&V_TUNNEL)) {
        Some(None) if !has_second_stage => return skip(&[RESIDENCE, LAST_RESIDENCE], &V_TUNNEL),
        Some(None) => {
            skip(&[RESIDENCE], &V_TUNNEL);
            None
        }
        tunnel => {
            let (tunnel, transfer) = (
                tunnel.flatten().map_or(0.0, Si::to_si),
                if has_second_stage { reading.or_zero(&V_TRANSFER).si } else { 0.0 },
            );
            let whole = |second: usize| {
                time(tunnel, seconds.total[second]) + time(transfer, sample[second]) + after_last.values[second]
            };
            Some(seconds.readings(&RESIDENCE_TIME, (0..sample.len()).map(whole)))
        }
    };
    if let Some(overall) = &overall {
        conditions.judge(overall, RESIDENCE, Limit::Between(1.0, 5.5), findings);
    }
    let after_last = overall.as_ref().filter(|_| is_dilute && !has_second_stage).unwrap_or(&after_last);
    conditions.judge(after_last, LAST_RESIDENCE, Limit::AtLeast(0.5), findings);
}
