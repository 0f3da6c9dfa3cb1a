//! Work over a test interval, 1065.650(d).

use std::borrow::Cow;
use std::ops::Range;

use crate::cfr::emissions::integration::{Rule, Span};
use crate::cfr::emissions::work::{Point, mean_power, net_power};
use crate::error::Remedy;
use crate::framework::prelude::*;
use crate::framework::{Columns, Signal};
use crate::procedures::timeline::{self, Delayed, Reach, Timeline};
use crate::support::simd::{self, Lanes};
use crate::vocabulary::engine::{F_NIDLE, POWER, SPEED, TORQUE};
use crate::vocabulary::exhaust::W;
use crate::vocabulary::shaft_work::{
    ACCESSORIES, CRANKING, EXCLUSIONS, HAS_STORAGE, OTHER_WORK, REFERENCE_SPEED, REFERENCE_TORQUE, REFERENCE_TORQUES,
    SHIFT, STARTED, ZERO_LOAD,
};
use crate::vocabulary::test_interval::{self, TIME};

static RECTANGLES: Equation = Equation::stated(
    "1065.650(d)(7)",
    r"W = \sum_{i=1}^N P_i \cdot \Delta t \quad P_i = 2 \pi \cdot f_{\text{n}i} \cdot T_i",
)
.in_units(&["kW*hr"]);
static TRAPEZOIDS: Equation = Equation::stated(
    "1065.650(d)(8)",
    r"W = \sum_{i=1}^{N-1} \frac{P_i + P_{i+1}}{2} \cdot \Delta t \text{, over the part where } T > 0",
)
.in_units(&["kW*hr"]);

static LOG: TableSpec = TableSpec::required(
    "log",
    "Recorded log",
    &[
        Column::required(&TIME),
        Column::required(&SPEED),
        Column::required(&TORQUE).signed().or_share(),
        Column::optional(&REFERENCE_SPEED),
        REFERENCE_TORQUES,
        Column::optional(&ZERO_LOAD),
        Column::optional(&CRANKING),
        Column::optional(&ACCESSORIES),
    ],
);
static POWERS: ResultTable = ResultTable::new("power", "Power that counts", &[&TIME.0, &POWER.0]);

pub static WORK: Procedure = Procedure {
    id: "work",
    title: "Work over a test interval",
    paragraph: "1065.650(d)",
    summary: "Shaft work from speed and torque, without cranking, motoring and zero-load idle.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[test_interval::INTERVAL, EXCLUSIONS],
    tables: &[&LOG],
    outputs: &[&W.0],
    result_tables: &[&POWERS],
    criteria: &[timeline::OFTEN_ENOUGH],
    examples: &[Example::printed(
        "1065.650(d)(7)",
        "The first two of 9,000 samples",
        &[],
        &[
            Printed::new("power.power", "33.41; 33.09 kW"),
            Printed::new("W", "16.875 kW*hr").not_recomputable("Only two of the 9,000 samples are printed."),
        ],
    )
    .tables(&[("log", "time (s),speed (r/min),torque (N*m)\n0,1800.2,177.23\n0.2,1805.8,175.00\n")])],
    compute: work,
};

/// A log's speed and torque, and what decides whether their power counts.
pub struct Shaft<'a> {
    speed: Cow<'a, [f64]>,
    torque: Cow<'a, [f64]>,
    accessories: Signal<'a>,
    cranking: Option<Cow<'a, [f64]>>,
    /// Empty where the log does not say.
    is_zero_load: Vec<bool>,
    pub shift: f64,
    pub has_storage: bool,
}

/// A shaft's samples, time-aligned.
#[derive(Clone)]
pub struct Points<'a> {
    shaft: &'a Shaft<'a>,
    speed: Delayed<'a>,
    torque: Delayed<'a>,
    /// The first row after cranking and starting.
    first_started: usize,
}

impl Points<'_> {
    /// A copy whose rows may begin at `row`.
    pub fn starting_at(&self, row: usize) -> Self {
        let mut copy = self.clone();
        [&mut copy.speed, &mut copy.torque].into_iter().for_each(|signal| signal.skip_to(row));
        copy
    }

    /// Rows must be asked for in rising order.
    #[inline(always)]
    pub fn at(&mut self, row: usize) -> Point {
        let Shaft { accessories, cranking, is_zero_load, .. } = self.shaft;
        Point {
            speed: self.speed.at(row),
            torque: self.torque.at(row),
            accessories: accessories.at(row),
            is_cranking: row < self.first_started || matches!(cranking, Some(flags) if flags[row] == 1.0),
            is_zero_load: row < is_zero_load.len() && is_zero_load[row],
        }
    }

    /// Of a run of rows.
    #[inline(never)]
    fn counted_powers(&mut self, rows: &Range<usize>) -> Lanes {
        let Shaft { accessories, cranking, is_zero_load, has_storage, .. } = self.shaft;
        if cranking.is_some() || !is_zero_load.is_empty() || rows.start < self.first_started {
            return simd::gather(rows, &mut |row| self.at(row).counted_power(*has_storage));
        }
        let power = net_power(self.speed.lanes(rows), self.torque.lanes(rows), accessories.lanes(rows));
        if *has_storage { power } else { power.fast_max(Lanes::ZERO) }
    }
}

impl<'a> Shaft<'a> {
    pub fn of(log: &Columns<'a>, findings: &mut Findings) -> Result<Self> {
        Self::idling_at(log, idle_periods(&zero_load_points(log)?, findings))
    }

    /// `is_zero_load` has a flag to a row, or none.
    pub fn idling_at(log: &Columns<'a>, is_zero_load: Vec<bool>) -> Result<Self> {
        Ok(Self {
            speed: log.get(&SPEED)?,
            torque: log.get(&TORQUE)?,
            accessories: log.signal(&ACCESSORIES).unwrap_or(Signal::Constant(0.0)),
            cranking: log.maybe(&CRANKING),
            is_zero_load,
            shift: log.given.or_zero(&SHIFT).si,
            has_storage: log.given.choice(&HAS_STORAGE),
        })
    }

    pub fn points<'b>(&'b self, timeline: &'b Timeline, span: &'b Span, reading: Reading) -> Points<'b> {
        let [speed, torque] =
            [&self.speed, &self.torque].map(|values| timeline.delayed(values, self.shift, span.rows.start));
        let started = reading.maybe(&STARTED).map_or(f64::NEG_INFINITY, |time| time.value - timeline.step * 1e-4);
        Points { shaft: self, speed, torque, first_started: span.time.partition_point(|time| *time < started) }
    }

    /// With that of the other paths.
    pub fn work(&self, timeline: &Timeline, span: &Span, reading: Reading, findings: &mut Findings) -> Energy {
        let (mut shaft, mut points) = (0.0, self.points(timeline, span, reading));
        if span.rule == Rule::Rectangular {
            let mut sums = Lanes::ZERO;
            for rows in simd::runs(span.rows.clone()) {
                sums += points.counted_powers(&rows) * span.weights(&rows);
            }
            shaft = sums.sum();
        } else {
            let mut before = points.at(span.rows.start);
            for row in span.rows.start + 1..span.rows.end {
                let point = points.at(row);
                shaft += mean_power(&before, &point, self.has_storage) * (span.time[row] - span.time[row - 1]);
                before = point;
            }
        }
        let equation = if span.rule == Rule::Rectangular { &RECTANGLES } else { &TRAPEZOIDS };
        findings.step(equation, W.is(si(shaft)), &timeline::terms(span));
        si(shaft + reading.maybe(&OTHER_WORK).map_or(0.0, Si::to_si))
    }
}

/// Of a log's zero-load idle points, those that have another beside them, 1065.650(d)(6).
pub fn idle_periods(marked: &[bool], findings: &mut Findings) -> Vec<bool> {
    if marked.is_empty() {
        findings.note("No work was left out for zero-load idle, 1065.650(d)(6): the log does not mark it.");
    } else if !marked.contains(&true) {
        findings
            .warn("No point of the log is a zero-load idle point, so no work was left out for that; check f_nidle.");
    }
    let is_marked = |row: usize| marked.get(row) == Some(&true);
    (0..marked.len()).map(|row| marked[row] && (is_marked(row.wrapping_sub(1)) || is_marked(row + 1))).collect()
}

/// A log may round its reference speeds to whole r/min.
pub fn is_zero_load(speed: f64, torque: f64, idle: Frequency) -> bool {
    speed <= idle.value + 0.5 / 60.0 && torque == 0.0
}

pub fn zero_load_points(log: &Columns) -> Result<Vec<bool>> {
    if let Some(flags) = log.maybe(&ZERO_LOAD) {
        return Ok(flags.iter().map(|flag| *flag == 1.0).collect());
    } else if !log.has(&REFERENCE_TORQUE) && !log.given.has(&F_NIDLE) {
        return Ok(Vec::new());
    }
    if [&REFERENCE_SPEED.0, &REFERENCE_TORQUE.0].iter().all(|own| !log.has(own) && !log.has_spare(own)) {
        let message = "finds zero-load idle only with a reference cycle, such as speed_ref and torque_ref in the log; give one, or clear it";
        return Err(Error::about(F_NIDLE.name, message));
    }
    let (speeds, torques) = (log.get(&REFERENCE_SPEED)?, log.get(&REFERENCE_TORQUE)?);
    let needed = || {
        Error::about(F_NIDLE.name, "is needed to find the zero-load idle points among the log's reference points")
            .with(Remedy::Supply)
    };
    let idle = log.given.maybe(&F_NIDLE).ok_or_else(needed)?;
    Ok(speeds.iter().zip(torques.iter()).map(|(speed, torque)| is_zero_load(*speed, *torque, idle)).collect())
}

fn work(given: &Given, findings: &mut Findings) -> Result<()> {
    let log = given.columns(&LOG, findings)?;
    let (timeline, shaft) = (Timeline::of(&log)?, Shaft::of(&log, findings)?);
    let span = timeline.span(given.reading(), Reach::default().with(shaft.shift), findings)?;
    let work = shaft.work(&timeline, &span, given.reading(), findings);
    findings.outputs([W.is(work)]);
    if work.value <= 0.0 {
        findings.warn("There is no work; check the torque and its sign.");
    }
    let time = span.time[span.rows.clone()].to_vec();
    let mut points = shaft.points(&timeline, &span, given.reading());
    let power: Vec<f64> = span.rows.clone().map(|row| points.at(row).counted_power(shaft.has_storage)).collect();
    let line = Series::new(Style::Line, "", time.iter().copied().zip(power.iter().copied()));
    findings.plot(Plot::new("Power that counts", &TIME, &POWER).with(line));
    findings.table_of_columns(&POWERS, vec![(&TIME, time.into()), (&POWER, power.into())]);
    Ok(())
}
