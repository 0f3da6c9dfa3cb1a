//! A reference cycle paired with the recorded run, point by point, 1065.514(c).

use std::cell::RefCell;

use super::quantity::{Quantity, Shaft};
use super::times::{RisingTime, warn_of_uneven_times};
use crate::cfr::cycle_validation::{Signal, aligned, best_shift};
use crate::cfr::statistics;
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::timeline::slowest_allowed;
use crate::table::Cell;
use crate::units::{at_most, shortest};
use crate::vocabulary::engine::{IS_IDLE, SPEED, TORQUE};
use crate::vocabulary::shaft_work::OF_REFERENCE;
use crate::vocabulary::test_interval::{STEP, TIME};

pub const SHIFT: Var<Time> = Var::new("shift", "Time shift, positive when the feedback lags", &kind::TIME)
    .symbol("")
    .digits(0)
    .usually(-10.0, 10.0);
const REACH: Var<Time> = Var::new("shift_max", "Search within ±", &kind::TIME)
    .symbol("")
    .bounds(Bounds::Between(0.01, 120.0))
    .usually(0.1, 60.0);
pub const CRANKING: Var<Time> =
    Var::new("cranking_end", "Cycle time at which cranking ends", &kind::TIME).symbol("").usually(0.0, 60.0);
pub const DEMAND: Var<f64> = Var::new("demand", "Operator demand", &kind::PERCENTAGE)
    .bounds(Bounds::Between(-0.2, 1.2))
    .aliases("operator demand, throttle, pedal, pedal position, accelerator pedal, accel pedal, accelerator")
    .keywords("pedal|operator; position setpoint percent ecu")
    .usually(-0.05, 1.05)
    .usually_reaching(0.05);
pub const LOWEST_DEMAND: Var<f64> = Var::new("demand_min", "Demand is at its minimum up to", &kind::PERCENTAGE)
    .symbol("")
    .bounds(Bounds::Between(0.0, 1.0))
    .usually(0.0, 0.25);
pub const HIGHEST_DEMAND: Var<f64> =
    LOWEST_DEMAND.like("demand_max", "Demand is at its maximum from").symbol("").usually(0.7, 1.0);
pub const ENHANCED_IDLE: Var<Frequency> =
    SPEED.like("f_nenhanced", "Enhanced-idle speed").aliases("enhanced idle, enhanced idle speed");
const REFERENCE_SPEED: Var<Frequency> =
    SPEED.labelled("Reference speed").aliases("reference speed, ref speed, speed_ref, f_nref, speed setpoint, speed demand, speed command, target speed, engine speed, n, rpm").keywords(OF_REFERENCE);
const REFERENCE_TORQUE: Var<Torque> =
    TORQUE.labelled("Reference torque").aliases("reference torque, ref torque, torque_ref, T_ref, torque setpoint, torque demand, torque command, target torque, engine torque, T, M").keywords(OF_REFERENCE);

pub const RECORDED: Criterion = Criterion::new("Time between feedback readings", "1065.512(c)");

const SEARCHES: Choice<bool> =
    Choice::new("alignment", "Time shift", &[("given", "As given"), ("search", "Found by search")], &[false, true]);
pub const ORIGINAL_POINTS: Choice<bool> = Choice::new(
    "reference_points",
    "Reference points",
    &[("all", "Every row"), ("1 Hz", "Whole seconds of a faster playback file")],
    &[false, true],
);

pub const ALIGNMENT: Group = Group::new(
    "Time alignment",
    &[
        Input::choice(&SEARCHES),
        Input::with_default(&SHIFT, "0 s").only_with(&SEARCHES, &["given"]),
        Input::with_default(&REACH, "5 s").only_with(&SEARCHES, &["search"]),
        Input::choice(&ORIGINAL_POINTS),
        Input::optional(&CRANKING).of_test(),
    ],
)
.of_set_up();

pub static REFERENCE: TableSpec = TableSpec::required(
    "reference",
    "Reference cycle",
    &[
        Column::required(&TIME),
        Column::required(&REFERENCE_SPEED),
        Column::required(&REFERENCE_TORQUE).signed(),
        Column::optional(&IS_IDLE),
    ],
)
.of_set_up();
pub static FEEDBACK: TableSpec = TableSpec::required(
    "feedback",
    "Recorded run",
    &[
        Column::required(&TIME),
        Column::required(&SPEED),
        Column::required(&TORQUE).or_share(),
        Column::optional(&DEMAND).or_words(&["min", "max"]),
        Column::optional(&ENHANCED_IDLE),
    ],
)
.hint("At any rate, on the cycle's clock. With an operator-demand column, Table 1's points are omitted.");

/// One reference point and the feedback that belongs to it.
pub struct Pair {
    pub time: f64,
    pub reference: Shaft<f64>,
    pub feedback: Shaft<f64>,
    pub demand: Option<f64>,
    pub enhanced_idle: Option<f64>,
    /// `None` where the reference cycle does not say.
    pub is_idle: Option<bool>,
}

pub struct Run {
    pub pairs: Vec<Pair>,
    /// The whole recording, on the cycle's clock.
    pub speed: Vec<(f64, f64)>,
    pub torque: Vec<(f64, f64)>,
}

struct Reference {
    speed: Vec<(f64, f64)>,
    torque: Vec<(f64, f64)>,
    /// Empty where the table does not say.
    is_idle: Vec<(f64, f64)>,
}

/// Speed, torque, and two more signals that may be empty.
type Signals = [Vec<(f64, f64)>; 4];

fn signals(
    given: &Given,
    spec: &'static TableSpec,
    findings: &mut Findings,
    others: impl Fn(Reading) -> [Option<f64>; 2],
) -> Result<Signals> {
    let mut time = RisingTime::default();
    let rows = given.values(spec, findings, |reading, _| {
        let [third, fourth] = others(reading);
        // A row with no reading is refused afterwards, unless it lies outside the cycle.
        let (speed, torque) =
            reading.maybe(&SPEED).zip(reading.maybe(&TORQUE)).map(|own| (own.0.value, own.1.value)).unzip();
        Ok((time.next(reading)?, [speed, torque, third, fourth]))
    })?;
    if rows.iter().all(|(_, values)| values[0].is_none()) {
        given.rest_on(spec.name, (f64::NEG_INFINITY, f64::INFINITY));
        return Err(Error::new("has no row with both a speed and a torque").in_table(spec.name));
    }
    Ok([0, 1, 2, 3].map(|index| rows.iter().filter_map(|(time, values)| Some((*time, values[index]?))).collect()))
}

impl Run {
    pub fn read(given: &Given, is_constant_speed: bool, findings: &mut Findings) -> Result<Self> {
        let [speed, torque, is_idle, _] =
            signals(given, &REFERENCE, findings, |reading| [reading.maybe(&IS_IDLE), None])?;
        let mut reference = Reference { speed, torque, is_idle };
        given.rest_on_stretches(&FEEDBACK);
        let [speed, torque, demand, enhanced] = signals(given, &FEEDBACK, findings, |reading| {
            let demand = match reading.cell(&DEMAND) {
                Some(Cell::Word(word)) => given.maybe(if word == "min" { &LOWEST_DEMAND } else { &HIGHEST_DEMAND }),
                _ => reading.maybe(&DEMAND),
            };
            [demand, reading.maybe(&ENHANCED_IDLE).map(|speed| speed.value)]
        })?;
        if let count @ 1.. = given.left_out(&REFERENCE, findings) {
            findings.warn(format!(
                "{count} points of the reference cycle are left out. 1065.514(d) allows that only as its Table 1 says."
            ));
        }
        warn_of_uneven_times(
            "reference cycle",
            &reference.speed.iter().map(|point| point.0).collect::<Vec<_>>(),
            findings,
        );
        keep_points_to_validate(given, &mut reference, findings)?;
        let (earliest, latest) = match given.choice(&SEARCHES) {
            true => given.get(&REACH).map(|reach| (-reach.value, reach.value))?,
            false => given.get(&SHIFT).map(|shift| (shift.value, shift.value))?,
        };
        let (first, last) = (reference.speed[0].0, reference.speed[reference.speed.len() - 1].0);
        given.rest_on(FEEDBACK.name, (first + earliest + 1e-9, last + latest - 1e-9));
        let shift = match given.choice(&SEARCHES) {
            true => search(
                given,
                &[(&reference.speed[..], &speed[..]), (&reference.torque, &torque)][usize::from(is_constant_speed)..],
                findings,
            )?,
            false => given.get(&SHIFT)?.value,
        };
        findings.outputs([SHIFT.is(si(shift))]);

        let pair = |(index, (time, reference_speed)): (usize, &(f64, f64))| {
            let at = |signal: &Signal| aligned(signal, *time, shift);
            Some(Pair {
                time: *time,
                reference: Shaft::at(*reference_speed, reference.torque[index].1),
                feedback: Shaft::at(at(&speed)?, at(&torque)?),
                demand: at(&demand),
                enhanced_idle: at(&enhanced),
                is_idle: reference.is_idle.get(index).map(|(_, flag)| *flag == 1.0),
            })
        };
        let pairs: Vec<Pair> = reference.speed.iter().enumerate().filter_map(pair).collect();
        check_coverage(&reference.speed, &speed, pairs.len(), shift, findings)?;
        // A constant speed may be logged as its set point, and is not judged.
        for (quantity, name) in
            &[(Quantity::Speed, "speed"), (Quantity::Torque, "torque")][usize::from(is_constant_speed)..]
        {
            if pairs.iter().all(|pair| pair.feedback[*quantity] == pair.reference[*quantity]) {
                findings.warn(format!("The feedback {name} is the reference {name} at every point; check that the two tables read different columns."));
            }
        }
        let on_cycle_clock =
            |signal: Vec<(f64, f64)>| signal.into_iter().map(|(time, value)| (time - shift, value)).collect();
        Ok(Self { pairs, speed: on_cycle_clock(speed), torque: on_cycle_clock(torque) })
    }
}

fn keep_points_to_validate(given: &Given, reference: &mut Reference, findings: &mut Findings) -> Result<()> {
    let (whole_seconds, cranking) = (given.choice(&ORIGINAL_POINTS), given.maybe(&CRANKING).map(|end| end.value));
    let first = reference.speed[0].0;
    let is_original = |time: f64| !whole_seconds || ((time - first).round() - (time - first)).abs() < 1e-6;
    for signal in [&mut reference.speed, &mut reference.torque, &mut reference.is_idle] {
        signal.retain(|(time, _)| is_original(*time) && cranking.is_none_or(|end| at_most(end, *time)));
    }
    match reference.speed[..] {
        [] => return Err(Error::about(CRANKING.name, "is after the end of the reference cycle")),
        [(a, _), (b, _), ..] if b - a < 0.99 => {
            findings.warn("The reference has more than one point a second. 1065.514 regresses on the original points, which are usually at 1 Hz.");
        }
        _ => {}
    }
    Ok(())
}

fn search(given: &Given, pairs: &[(&Signal, &Signal)], findings: &mut Findings) -> Result<f64> {
    let reach = given.get(&REACH)?.value;
    let shift = remembered_shift(pairs, reach);
    findings.note(
        "The shift is the one with the largest sum of r² for speed and torque. Use the same for work, 1065.514(c).",
    );
    if shift.abs() > 0.98 * reach {
        findings.warn("The best shift is at the end of the range that was searched; widen shift_max.");
    }
    Ok(shift)
}

/// The search takes over a hundred regressions, and most keystrokes change nothing that it depends on.
fn remembered_shift(pairs: &[(&Signal, &Signal)], reach: f64) -> f64 {
    struct Search {
        signals: Vec<Box<Signal>>,
        reach: f64,
        shift: f64,
    }
    thread_local! {
        static LAST: RefCell<Option<Search>> = const { RefCell::new(None) };
    }
    let signals = || pairs.iter().flat_map(|(reference, feedback)| [*reference, *feedback]);
    LAST.with_borrow_mut(|last| {
        last.take_if(|last| last.reach != reach || !last.signals.iter().map(Box::as_ref).eq(signals()));
        let search = || Search { shift: best_shift(pairs, reach), signals: signals().map(Box::from).collect(), reach };
        last.get_or_insert_with(search).shift
    })
}

/// A shift may push a point or two off the recording. More than that is a run that is not all there.
fn check_coverage(
    reference: &Signal,
    feedback: &Signal,
    paired: usize,
    shift: f64,
    findings: &mut Findings,
) -> Result<()> {
    let ends = |signal: &Signal| (signal[0].0, signal[signal.len() - 1].0);
    let ((first, last), (start, end)) = (ends(reference), ends(feedback));
    let seconds = |time: f64| shortest(time, 9);
    let missing = (start - (first + shift)).max(last + shift - end);
    if paired < 3 || missing > shift.abs().min(5.0) + 1.0 {
        let [start, end, first, last] = [start, end, first + shift, last + shift].map(seconds);
        let message = format!(
            "covers {start} to {end} s, but the reference cycle needs {first} to {last} s, and three points or more"
        );
        return Err(Error::about(TIME.name, message).in_table(FEEDBACK.name));
    } else if paired < reference.len() {
        findings.warn(format!(
            "{} reference points fall outside the recording and are not in the regression.",
            reference.len() - paired
        ));
    }
    let steps: Vec<f64> = feedback.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
    let usual = statistics::median(&steps)?.1;
    findings.check(RECORDED, STEP.is(si(usual)), slowest_allowed(usual));
    // Only the part within the cycle counts, since a recording may pause before it or after it.
    let length = |pair: &[(f64, f64)]| pair[1].0.min(last + shift) - pair[0].0.max(first + shift);
    let gaps: Vec<&[(f64, f64)]> = feedback.windows(2).filter(|pair| length(pair) > (1.5 * usual).max(0.5)).collect();
    if let Some(longest) = gaps.iter().map(|pair| length(pair)).reduce(f64::max) {
        let places = listed(gaps.iter().map(|pair| format!("{} to {} s", seconds(pair[0].0), seconds(pair[1].0))));
        findings.warn(format!("The recording has gaps, which were bridged by straight lines: {places}."));
        findings.check(RECORDED.named("Longest gap in the feedback"), STEP.is(si(longest)), slowest_allowed(longest));
    }
    Ok(())
}
