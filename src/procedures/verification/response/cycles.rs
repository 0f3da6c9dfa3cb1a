//! The full cycles in a log of steps, with their table and charts.

use crate::cfr::response::{Edge, Flaw, Log};
use crate::cfr::statistics::median;
use crate::error::listed;
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::timeline::{Timeline, seconds};
use crate::support::runs::runs_by;
use crate::vocabulary::test_interval::TIME;

pub const VALVE: Var<f64> = Var::count("valve", "1 or span while span gas is switched in, else 0 or zero")
    .symbol("")
    .aliases("span valve, solenoid")
    .bounds(Bounds::Whole(0.0, 1.0));
/// In the order of their numbers.
pub const VALVE_WORDS: &[&str] = &["zero", "span"];
pub const READING: Var<f64> = Var::new("x", "The analyzer's reading", &kind::CONCENTRATION)
    .aliases("concentration, reading, CO2, CO, NOx, THC, HC, CH4, N2O, x_CO2, x_CO, x_NOx, x_THC, x_CH4, x_N2O");
pub const RISE: Var<Time> = Var::new("t_rise", "Rise time", &kind::TIME).symbol("t_10-90").digits(4);
pub const FALL: Var<Time> = RISE.like("t_fall", "Fall time").symbol("t_90-10");
pub const UP: Var<Time> = RISE.like("t_up", "Time to half of the rise").symbol("t_0-50");
pub const DOWN: Var<Time> = RISE.like("t_down", "Time to half of the fall").symbol("t_100-50");
const START: Var<Time> = Var::new("t_0", "When span gas was switched in", &kind::TIME);
const STEP: Var<f64> = READING.like("step", "Size of the rise").symbol("");
const SINCE: Var<Time> = RISE.like("t", "Time since the switch");
const SHARE: Var<f64> = Var::new("share", "Share of the step", &kind::PERCENTAGE).symbol("");

pub static STEPS: ResultTable =
    ResultTable::new("cycles", "Cycles", &[&START.0, &STEP.0, &RISE.0, &FALL.0, &UP.0, &DOWN.0]);

const FLAWS: [(Flaw, &str); 3] = [
    (Flaw::Brief, "a gas is held too briefly, or the log ends before zero gas flows again"),
    (Flaw::Unclear, "the reading does not make one clear step up and back"),
    (Flaw::Gap, "the log has a gap at the switch or within the response"),
];

pub struct Cycle {
    pub rise: Edge,
    pub fall: Edge,
}

/// Warns of each cycle that cannot be timed.
pub fn find(columns: &Columns, timeline: &Timeline, findings: &mut Findings) -> Result<Vec<Cycle>> {
    let (readings, valve) = (columns.get(&READING)?, columns.codes(&VALVE, VALVE_WORDS).unwrap_or_default());
    let log = Log { time: &timeline.time, readings: &readings, longest_step: 1.5 * timeline.step + timeline.slack() };
    let holds = runs_by(&valve, |a, b| a == b);
    let of_span = || (1..holds.len()).filter(|index| valve[holds[*index].start] == 1);
    let steps: Vec<f64> =
        of_span().map(|index| log.level(&holds[index], 0) - log.level(&holds[index - 1], 0)).collect();
    let Ok((_, usual)) = median(&steps) else {
        return Err(Error::about(VALVE.name, "never goes from 0 to 1").in_table(columns.name));
    };
    if usual <= 0.0 {
        let message = "does not rise while valve is 1; check both columns, and that each gas is held for long enough";
        return Err(Error::about(READING.name, message).in_table(columns.name));
    }
    let cycle = |index: usize| {
        let rise = log.edge(&holds[index - 1], &holds[index])?;
        let fall = log.edge(&holds[index], holds.get(index + 1).ok_or(Flaw::Brief)?)?;
        let comes_back = (rise.step + fall.step).abs() <= 0.05 * rise.step;
        if comes_back && rise.step >= 0.5 * usual { Ok(Cycle { rise, fall }) } else { Err(Flaw::Unclear) }
    };
    let (mut cycles, mut flawed) = (Vec::new(), Vec::new());
    for index in of_span() {
        match cycle(index) {
            Ok(own) => cycles.push(own),
            Err(flaw) => flawed.push((flaw, log.time[holds[index].start])),
        }
    }
    for (flaw, why) in FLAWS {
        let starts = listed(flawed.iter().filter(|own| own.0 == flaw).map(|own| seconds(own.1)));
        if !starts.is_empty() {
            findings.warn(format!("The cycle from {starts} is not used: {why}."));
        }
    }
    show(&log, &cycles, findings);
    Ok(cycles)
}

fn show(log: &Log, cycles: &[Cycle], findings: &mut Findings) {
    let samples = || log.time.iter().copied().zip(log.readings.iter().copied());
    let (mut switched, mut crossings) = (Vec::new(), Vec::new());
    let mut overlaid = [Vec::new(), Vec::new()];
    for (direction, edge) in cycles.iter().flat_map(|cycle| [(0, cycle.rise), (1, cycle.fall)]) {
        switched.extend([(edge.start, edge.from), (edge.start, edge.from + edge.step)]);
        for (time, share) in edge.crossings.into_iter().zip([0.1, 0.5, 0.9]) {
            crossings.push((edge.start + time, edge.from + share * edge.step));
        }
        let first = log.time.partition_point(|time| *time < edge.start);
        let end = log.time.partition_point(|time| *time <= edge.start + edge.crossings[2] + 0.5 * edge.duration());
        let point = |row: usize| (log.time[row] - edge.start, (log.readings[row] - edge.from) / edge.step);
        overlaid[direction].extend((first..end).map(point));
    }
    let plot = Plot::new("Response to the steps", &TIME, &READING).with(Series::new(Style::Line, "Reading", samples()));
    if cycles.is_empty() {
        return findings.plot(plot);
    }
    findings.plot(
        plot.with(Series::new(Style::Limit, "Gas at the valve", switched))
            .with(Series::new(Style::Dots, "10, 50 and 90 %", crossings).coloured(1)),
    );
    let latest = overlaid.iter().flatten().fold(0.0, |latest, point| point.0.max(latest));
    let [rises, falls] = overlaid;
    findings.plot(
        Plot::new("The steps laid over one another", &SINCE, &SHARE)
            .with(Series::new(Style::Dots, "Rises", rises))
            .with(Series::new(Style::Dots, "Falls", falls).coloured(1))
            .with_limits("10, 50 and 90 %", (0.0, latest), &[0.1, 0.5, 0.9]),
    );
    let terms = |Cycle { rise, fall }: &Cycle| {
        vec![
            START.is(si(rise.start)),
            STEP.is(rise.step),
            RISE.is(si(rise.duration())),
            FALL.is(si(fall.duration())),
            UP.is(si(rise.crossings[1])),
            DOWN.is(si(fall.crossings[1])),
        ]
    };
    findings.table(&STEPS, cycles.iter().map(terms));
}
