//! The reference cycle of one engine, 1065.610 and 1065.512.

use super::engine::{Engine, GOVERNOR, INTERMEDIATE, MAP};
use super::enhanced_idle::{self, ENHANCED_IDLE};
use super::map::P_TEST;
use super::normalized::{CYCLE, Cycle, HOLDS_ROWS, Load, MINUS_ONE_MOTORS, Speed, Step, Timing, WEIGHT};
use super::omissions::IS_POWER_CYCLE;
use super::reference::{MOTORING, MOTORING_MAP, P_MIN, Scale};
use super::speeds::{ALTERNATE, HIGH_IDLE, LETTERED};
use super::transmission::{self, IN_DRIVE, IN_NEUTRAL, LOW_LOAD};
use crate::cfr::duty_cycle::{self, Point};
use crate::cfr::idle_rules::{self, Origin, Transmission};
use crate::cfr::in_rpm;
use crate::framework::prelude::*;
use crate::table::limits::MOST_ROWS;
use crate::table::{Cell, Values};
use crate::units::{at_most, shortest, within};
use crate::vocabulary::engine::{
    F_NIDLE, F_NTEST, IS_CONSTANT_SPEED, IS_IDLE, P_MAX, POWER, SPEED, T_MAX, T_TEST, TORQUE,
};
use crate::vocabulary::test_interval::TIME;

const SPEED_SCALE: Var<f64> =
    Var::new("speed_scale", "Normalized speed that stands for maximum test speed", &kind::PERCENTAGE)
        .symbol("")
        .bounds(Bounds::Between(0.5, 1.5))
        .usually(1.0, 1.2);
const T_MIN: Var<Torque> = Var::new("T_min", "Declared minimum torque", &kind::TORQUE).not_negative();
const DECLARED_SPEED: Var<Frequency> = F_NTEST.labelled("Declared maximum test speed");
const W_REF: Var<Energy> = Var::new("W_ref", "Reference work", &kind::WORK);
const MEAN_POWER: Var<Power> = POWER.like("P_weighted", "Weighted reference power");
const COUNT: Var<f64> = Var::count("points", "Reference points").symbol("N");
const MODE: Var<f64> = Var::count("mode", "Mode");
const RULE: Var<f64> = Var::count("rule", "Paragraph of 1065.610(d)(3) that set the point");

static WORK: Equation = Equation::stated(
    "1065.650(d)",
    r"W_\text{ref} = \sum_{i=1}^{N} \max(2 \cdot \pi \cdot f_{\text{nref}i} \cdot T_{\text{ref}i}, 0) \cdot \Delta t",
)
.in_units(&["kW*hr"]);

const RATE: Choice<Option<f64>> = Choice::new(
    "rate",
    "Rate of the playback file",
    &[("own", "The cycle's own rows"), ("1 Hz", "1 Hz"), ("5 Hz", "5 Hz"), ("10 Hz", "10 Hz")],
    &[None, Some(1.0), Some(5.0), Some(10.0)],
);
static REFERENCE: ResultTable = ResultTable::new(
    "reference",
    "Reference cycle",
    &[&TIME.0, &MODE.0, &SPEED.0, &TORQUE.0, &POWER.0, &WEIGHT.0, &IS_IDLE.0],
);
static DEVIATIONS: ResultTable =
    ResultTable::new("deviations", "Points set by 1065.610(d)(3)", &[&TIME.0, &SPEED.0, &TORQUE.0, &RULE.0]);

const MAP_SAMPLE: (&str, &str) = ("map", sample!("engine-map.csv"));

pub static DENORMALIZE: Procedure = Procedure {
    id: "denormalize",
    title: "Reference duty cycle",
    paragraph: "1065.610, 1065.512",
    summary: "Turns a normalized cycle, built in or uploaded, into one engine's speeds and torques, ready for playback.",
    topic: Topic::Cycles,
    editions: Editions::Differ(
        "Maximum test speed is the 2010 form: the mapped speed with the largest sum of squares. For all else the 2024 form was used.",
    ),
    groups: &[
        Group::new(
            "Engine",
            &[
                Input::optional(&F_NIDLE),
                Input::optional(&DECLARED_SPEED),
                Input::optional(&T_MIN),
                Input::choice(&IS_CONSTANT_SPEED),
            ],
        )
        .of_set_up()
        .hint("Without a declared speed, the map's measured one is used."),
        Group::new(
            "Cycle",
            &[
                Input::with_default(&SPEED_SCALE, "100 %").form(Form::Named(&[("diesel FTP, of Part 86", "112 %")])),
                Input::with_default(&MOTORING, "-40 %"),
                Input::choice(&MINUS_ONE_MOTORS),
                Input::choice(&HOLDS_ROWS),
                Input::choice(&LOW_LOAD),
                Input::choice(&RATE),
            ],
        )
        .of_set_up()
        .hint("Only Part 86's diesel FTP schedule has maximum test speed at 112 %. Part 1036's has it at 100 %."),
        Group::new(
            "Other declared values",
            &[
                Input::optional(&INTERMEDIATE),
                Input::optional(&LETTERED[0]),
                Input::optional(&LETTERED[1]),
                Input::optional(&LETTERED[2]),
                Input::optional(&T_TEST),
                Input::optional(&P_TEST),
                Input::optional(&P_MIN),
            ],
        )
        .of_set_up()
        .folded(),
        transmission::VEHICLE,
        GOVERNOR,
    ],
    tables: &[&MAP, &CYCLE, &MOTORING_MAP, &ENHANCED_IDLE],
    outputs: &[
        &F_NTEST.0,
        &ALTERNATE.0,
        &W_REF.0,
        &MEAN_POWER.0,
        &COUNT.0,
        &T_MAX.0,
        &P_MAX.0,
        &T_TEST.0,
        &INTERMEDIATE.0,
        &LETTERED[0].0,
        &LETTERED[1].0,
        &LETTERED[2].0,
        &LETTERED[3].0,
        &IN_DRIVE.0,
        &IN_NEUTRAL.0,
    ],
    result_tables: &[&REFERENCE, &DEVIATIONS],
    criteria: &[],
    examples: &[
        Example::sample("A short transient cycle", &[("f_nidle", "700 r/min")])
            .tables(&[MAP_SAMPLE, ("cycle", sample!("cycle.csv"))]),
        Example::sample("The NRTC", &[("f_nidle", "700 r/min")]).tables(&[MAP_SAMPLE, ("cycle", "nrtc")]),
        Example::sample("C1, ramped-modal", &[("f_nidle", "700 r/min")]).tables(&[MAP_SAMPLE, ("cycle", "c1-rmc")]),
    ],
    compute: denormalize,
};

fn denormalize(given: &Given, findings: &mut Findings) -> Result<()> {
    let mut engine = Engine::read(given, findings)?;
    let is_low_load = given.choice(&LOW_LOAD).is_some();
    let holds_rows = given.choice(&HOLDS_ROWS) || is_low_load;
    let cycle = Cycle::read(given, given.choice(&IS_CONSTANT_SPEED), holds_rows, findings)?;
    given.excuse(&F_NIDLE);
    let is_governed = |row: &Row<Step>| row.value.speed == Speed::Governed;
    let is_constant_speed = given.choice(&IS_CONSTANT_SPEED) || cycle.steps.iter().any(is_governed);
    let is_transient = cycle.timing == Timing::Transient && !is_constant_speed;
    if is_low_load && !(is_transient && cycle.steps.iter().any(|row| row.value.is_idle())) {
        let message = "is chosen, but this is no transient cycle with idle points, for a variable-speed engine";
        return Err(Error::about(LOW_LOAD.variable.name, message));
    }
    let full_speed = given.get(&SPEED_SCALE)?;
    warn_of_scale(cycle.peak(), full_speed, findings);
    let measured = engine.measured_test_speed(Some(cycle.peak().unwrap_or(0.0) / full_speed), findings)?;
    let test_speed = engine.test_speed(measured, findings);
    let mapped = engine.map.torque.x_range();
    if let Some(longer) = given.maybe(&HIGH_IDLE).and_then(|high_idle| engine.map.run_out_to(high_idle)) {
        engine.map = longer;
    }
    let transmission = if is_constant_speed { None } else { transmission::read(given, findings)? };
    let deviates = cycle.timing == Timing::Transient && cycle.steps.iter().any(|row| row.value.is_idle());
    let zero_speed = transmission.filter(|_| deviates).map(|transmission| si(transmission.drive.speed));
    let scale = Scale::new(given, &engine, &cycle, (test_speed, full_speed, zero_speed), is_constant_speed, findings)?;
    let mut points = scale.points(&cycle, findings)?;
    if let Some(transmission) = transmission {
        apply_idle_loads(&mut points, &cycle, &transmission, (deviates, given.has(&P_MIN)), findings);
    }
    if let Some(minimum) = given.maybe(&T_MIN) {
        let loaded = points
            .iter_mut()
            .zip(&cycle.steps)
            .filter(|(point, row)| row.value.load != Load::Motoring && point.torque >= 0.0);
        loaded.for_each(|(point, _)| point.torque = point.torque.max(minimum.value));
    }
    if is_constant_speed {
        findings.note("The governor sets the speed of a constant-speed engine; the speed shown is maximum test speed, for the power.");
        if points.iter().any(|point| !within(point.speed / test_speed.value, 0.99, 1.01)) {
            findings.warn(
                "The engine is constant-speed, but the cycle has other speeds; each load is still a share of T_test.",
            );
        }
    } else {
        warn_if_beyond_reach(&points, &engine, findings);
        warn_if_off_the_map(&points, mapped, &engine, findings);
    }
    findings.outputs([F_NTEST.is(test_speed), T_MAX.is(engine.map.max_torque()), P_MAX.is(engine.map.max_power())]);
    let mut plot = engine.torque_plot("Cycle over the map");
    if let Some(curve) = &scale.motoring {
        plot = plot.with(Series::new(Style::Limit, "Motoring", curve.points().iter().copied()));
    }
    if cycle.timing == Timing::Discrete {
        report_modes(&points, findings);
    } else {
        points = report_in_time(given, points, cycle.timing, findings)?;
        let is_power_cycle = cycle.steps.iter().any(|row| matches!(row.value.load, Load::Power(_)));
        hand_to_validation(given, &engine, test_speed, [is_constant_speed, is_power_cycle], findings);
    }
    findings.plot_first(plot.with(
        Series::new(Style::Dots, "Reference", points.iter().map(|point| (point.speed, point.torque))).coloured(1),
    ));
    Ok(())
}

fn warn_of_scale(peak: Option<f64>, full_speed: f64, findings: &mut Findings) {
    let (is_ftp_scale, peak) = (within(full_speed, 1.115, 1.125), peak.unwrap_or(0.0));
    let percent = shortest(100.0 * peak, 5);
    if within(peak, 1.10, 1.14) && !is_ftp_scale {
        findings.warn(format!("The cycle's speed peaks at {percent} %, like the diesel FTP of 86.1333, which needs a speed_scale of 112 %."));
    } else if is_ftp_scale && peak < 1.07 {
        findings.warn(format!("The speed_scale is 112 %, but the cycle's speed peaks at {percent} %, so it never reaches maximum test speed. Part 1036's schedules take 100 %."));
    }
}

fn apply_idle_loads(
    points: &mut [Point],
    cycle: &Cycle,
    transmission: &Transmission,
    (deviates, has_minimum_power): (bool, bool),
    findings: &mut Findings,
) {
    if !deviates {
        for point in points.iter_mut().filter(|point| point.is_idle) {
            point.torque = transmission.neutral.torque.max(if has_minimum_power { point.torque } else { f64::MIN });
        }
        return findings
            .note("1065.610(d)(3) changes only transient cycles with idle points. Any idle mode here is in neutral.");
    }
    let origin = |row: &Row<Step>| Origin {
        is_motoring: row.value.share_of_load().is_none_or(|share| share < 0.0),
        is_slow: match row.value.speed {
            Speed::Share(share) => share <= 0.0,
            speed => speed == Speed::Idle,
        },
    };
    let rules = idle_rules::apply(points, &cycle.steps.iter().map(origin).collect::<Vec<_>>(), transmission);
    let changed: Vec<(&Point, &str)> =
        points.iter().zip(rules).filter_map(|(point, rule)| Some((point, rule?))).collect();
    let column = |value: fn(&Point) -> f64| changed.iter().map(|(point, _)| Cell::Number(value(point))).collect();
    let rules = changed.iter().map(|(_, rule)| Cell::Word(rule)).collect();
    findings.table_of_columns(
        &DEVIATIONS,
        vec![
            (&TIME, column(|p| p.time)),
            (&SPEED, column(|p| p.speed)),
            (&TORQUE, column(|p| p.torque)),
            (&RULE, rules),
        ],
    );
}

fn warn_if_beyond_reach(points: &[Point], engine: &Engine, findings: &mut Findings) {
    // Power and torque are interpolated apart, so that full power is not quite full torque.
    let count = points.iter().filter(|point| point.torque > 1.005 * engine.map.torque.at(point.speed).max(0.0)).count();
    if count > 0 {
        findings.warn(format!("{count} reference torques are above the mapped torque at their speed."));
    }
}

/// `mapped` is the range of speeds that the sweep covered.
fn warn_if_off_the_map(points: &[Point], mapped: (f64, f64), engine: &Engine, findings: &mut Findings) {
    let [lowest, highest] = [mapped.0, mapped.1].map(|speed| in_rpm(si(speed)));
    if points.iter().any(|point| point.speed < mapped.0) {
        engine.warn_of_late_start(findings);
    }
    // A cycle may dip a little below idle, and 1065.610(d)(1) provides for that.
    let below = points.iter().filter(|point| point.torque > 0.0 && !point.is_idle && point.speed < 0.95 * mapped.0);
    if let count @ 1.. = below.count() {
        findings.warn(format!("{count} loaded reference points are below the map, and take its torque at {lowest}."));
    }
    if let count @ 1.. = points.iter().filter(|point| !at_most(point.speed, mapped.1)).count() {
        findings.warn(format!(
            "{count} reference points are above the sweep, which stops at {highest}. The map is taken on in a straight line to no torque at f_nhiidle."
        ));
    }
}

fn figures(points: &[Point]) -> Vec<(&'static Variable, Values)> {
    let column = |value: fn(&Point) -> f64| points.iter().map(|point| Cell::Number(value(point))).collect();
    vec![(&SPEED, column(|point| point.speed)), (&TORQUE, column(|point| point.torque)), (&POWER, column(Point::power))]
}

/// A mode's `time` holds its weight.
fn report_modes(modes: &[Point], findings: &mut Findings) {
    let mut columns = vec![(&MODE.0, (1..=modes.len()).map(|mode| Cell::Number(mode as f64)).collect())];
    columns.extend(figures(modes));
    if !modes[0].time.is_nan() {
        columns.push((&WEIGHT, modes.iter().map(|mode| Cell::Number(mode.time)).collect()));
        findings.outputs([MEAN_POWER.is(si(modes.iter().map(|mode| mode.time * mode.power().max(0.0)).sum()))]);
    }
    findings.outputs([COUNT.is(modes.len() as f64)]);
    findings.table_of_columns(&REFERENCE, columns);
}

fn resampled(points: &[Point], first: f64, rate: f64) -> Result<Vec<Point>> {
    match duty_cycle::count_at(points, first, rate) {
        count if count > MOST_ROWS as f64 => {
            Err(Error::new(format!("at {rate} Hz it would have more than the limit of 5 million rows")))
        }
        count if count < 1.0 => Err(Error::new("is shorter than a second")),
        _ => Ok(duty_cycle::resample(points, first, rate)),
    }
    .map_err(|error| error.in_table(CYCLE.name))
}

/// Returns the cycle's own points, which for a ramped-modal cycle are at 1 Hz.
fn report_in_time(
    given: &Given,
    mut points: Vec<Point>,
    timing: Timing,
    findings: &mut Findings,
) -> Result<Vec<Point>> {
    if timing == Timing::Ramped {
        points = resampled(&duty_cycle::corners(&points), 1.0, 1.0)?;
    }
    enhanced_idle::apply(given, &mut points, findings)?;
    findings.solve(&WORK, W_REF.is(duty_cycle::reference_work(&points)), &[COUNT.is(points.len() as f64)]);
    let faster = given.choice(&RATE).map(|rate| resampled(&points, points[0].time, rate)).transpose()?;
    let playback = faster.as_ref().unwrap_or(&points);
    let mut columns = vec![(&TIME.0, playback.iter().map(|point| Cell::Number(point.time)).collect())];
    columns.extend(figures(playback));
    // Validation can tell a plain idle point by its speed and torque.
    let plain_idle = given.maybe(&F_NIDLE).map(|idle| idle.value);
    if points.iter().any(|point| point.is_idle && (point.torque != 0.0 || Some(point.speed) != plain_idle)) {
        columns
            .push((&IS_IDLE, playback.iter().map(|point| Cell::Number(f64::from(u8::from(point.is_idle)))).collect()));
    }
    findings.outputs([COUNT.is(playback.len() as f64)]);
    findings.table_of_columns(&REFERENCE, columns);
    let trace =
        |value: fn(&Point) -> f64| Series::new(Style::Line, "", points.iter().map(|point| (point.time, value(point))));
    findings.plot(Plot::new("Reference speed", &TIME, &SPEED).with(trace(|point| point.speed)));
    findings.plot(Plot::new("Reference torque", &TIME, &TORQUE).with(trace(|point| point.torque)));
    Ok(points)
}

fn hand_to_validation(
    given: &Given,
    engine: &Engine,
    test_speed: Frequency,
    [is_constant_speed, is_power_cycle]: [bool; 2],
    findings: &mut Findings,
) {
    let map = [F_NTEST.is(test_speed), T_MAX.is(engine.map.max_torque()), P_MAX.is(engine.map.max_power())];
    let terms: Vec<Term> = map.into_iter().chain(given.maybe(&F_NIDLE).map(|idle| F_NIDLE.is(idle))).collect();
    let handoff = Handoff::new("Validate a run of this cycle", "cycle-validation", &terms, &[&F_NIDLE])
        .setting(IS_CONSTANT_SPEED.variable.name, if is_constant_speed { "constant" } else { "variable" })
        .setting(IS_POWER_CYCLE.variable.name, if is_power_cycle { "power" } else { "torque" })
        .setting(
            super::feedback::ORIGINAL_POINTS.variable.name,
            if given.choice(&RATE).is_some_and(|rate| rate > 1.0) { "1 Hz" } else { "all" },
        );
    let handoff = handoff.with_table("reference", "reference");
    findings.hand_off(handoff.clone());
    findings.hand_off(Handoff {
        label: "Validate it within an emission test".to_owned(),
        procedure: "emission-test",
        ..handoff
    });
}
