//! The Clean Idle test, 1036.525, against its standard, 1036.104(b).

use std::f64::consts::TAU;
use std::sync::OnceLock;

use crate::cfr::statistics::furthest_from_zero;
use crate::framework::Comparison;
use crate::framework::prelude::*;
use crate::procedures::timeline::{OFTEN_ENOUGH, Timeline, seconds, slowest_allowed};
use crate::units::rounding::{decimal_of, place, round_to, to_f64};
use crate::vocabulary::engine::{F_NIDLE, POWER, SPEED, T_MAX, TORQUE};
use crate::vocabulary::exhaust::mass;
use crate::vocabulary::test_interval::{END, START, STEP, TIME};

/// In seconds, 1036.525(b)(3). The text gives the sampling time no tolerance.
const SETTLING: f64 = 600.0;
const SAMPLING: Limit = Limit::Between(1195.0, 1205.0);
/// From one mode's sampling to the next: the ramp of (b)(4), the settling, and a minute, which the text does not give.
const LONGEST_PAUSE: f64 = 5.0 + SETTLING + 60.0;
/// 1100 and 50 r/min.
const SECOND_SPEED: f64 = 1100.0 / 60.0;
const SPEED_TOLERANCE: f64 = 50.0 / 60.0;
const TORQUE_TOLERANCE: f64 = 0.02;
/// The appliances of mode 2, in W.
const APPLIANCES: f64 = 2000.0;
const GRAMS_PER_HOUR: f64 = 3.6e6;

struct Mode {
    name: &'static str,
    start: Var<Time>,
    end: Var<Time>,
    set_torque: Var<Torque>,
    mapped_torque: Var<Torque>,
    mass: Var<Mass>,
    rate: Var<MassRate>,
    rounded: Var<MassRate>,
}

macro_rules! mode {
    ($number:literal) => {
        Mode {
            name: concat!("mode ", $number),
            start: START.like(concat!("start", $number), concat!("Sampling starts, mode ", $number)).symbol(""),
            end: END.like(concat!("end", $number), concat!("Sampling ends, mode ", $number)).symbol(""),
            set_torque: SET_TORQUE.like(concat!("T_set", $number), concat!("Torque set point, mode ", $number)),
            mapped_torque: T_MAP
                .like(concat!("T_map", $number), concat!("Mapped torque at the speed of mode ", $number)),
            mass: NOX.like(concat!("m_NOx", $number), concat!("Mass of NOx, mode ", $number)),
            rate: RATE
                .like(concat!("m_rateNOx", $number), concat!("Mean NOx rate, mode ", $number))
                .symbol(concat!("ṁ_NOx", $number)),
            rounded: RATE
                .like(concat!("rounded_NOx", $number), concat!("NOx, final and rounded, mode ", $number))
                .symbol(""),
        }
    };
}

const SET_TORQUE: Var<Torque> = Var::new("T_set", "", &kind::TORQUE).not_negative().usually(2.0, 500.0);
const T_MAP: Var<Torque> = T_MAX.usually(100.0, 4000.0);
const NOX: Var<Mass> = mass("m_NOx", "Mass of NOx").between(-1e-4, 100.0).usually(1e-5, 0.1);
const RATE: Var<MassRate> = Var::new("m_rate", "Mean NOx rate", &kind::EMISSION_RATE).symbol("ṁ");
const LENGTH: Var<Time> = Var::new("t", "Sampling time", &kind::TIME);
const PAUSE: Var<Time> = LENGTH.like("t_pause", "From the end of mode 1 to the start of mode 2");
const SPEED_ERROR: Var<Frequency> = Var::new("speed_error", "Furthest from the set point", &kind::SPEED);
const TORQUE_ERROR: Var<Torque> = Var::new("torque_error", "Furthest from the set point", &kind::TORQUE);
const TIMES: Var<f64> =
    Var::new("DF_times", "Multiplicative deterioration factor", &kind::NUMBER).between(1.0, 100.0).usually(1.0, 5.0);
const PLUS: Var<MassRate> =
    RATE.like("DF_plus", "Additive deterioration factor").not_negative().usually(0.0, 30.0 / GRAMS_PER_HOUR);
static MODES: [Mode; 2] = [mode!("1"), mode!("2")];

/// In g/hr.
const STANDARD: Choice<f64> = Choice::new(
    "model_years",
    "Model year",
    &[("2027", "2027 or later: 10.0 g/hr"), ("2024", "2024 to 2026: 30.0 g/hr")],
    &[10.0, 30.0],
);

const MET: Criterion = Criterion::new("NOx against the standard", "1036.104(b)");
const LASTS: Criterion = Criterion::new("Sampling time", "1036.525(b)(3)");
const IN_TURN: Criterion = Criterion::new("Time between the modes", "1036.525(b)(3), (4)");
const WARMED: Criterion = Criterion::new("Warm-up", "1036.525(b)(1), (2)");
const AT_SPEED: Criterion = Criterion::new("Speed", "1036.525(c)");
const AT_TORQUE: Criterion = Criterion::new("Torque", "1036.525(c)");
const LOADED: Criterion = Criterion::new("Power demand, mode 2", "1036.525(a)(2)");

static MEAN_RATE: Equation = Equation::formula("1036.525(d)", r"\frac$m_NOx$$t$").in_units(&["g/hr", "g", "hr"]);

static LOG: TableSpec = TableSpec::required(
    "log",
    "Recorded run",
    &[Column::required(&TIME), Column::required(&SPEED), Column::required(&TORQUE)],
)
.hint("At 1 Hz or faster, from 10 minutes before each mode's sampling to its end.");

const fn inputs(mode: &'static Mode) -> [Input; 5] {
    [
        Input::required(&mode.set_torque).of_set_up(),
        Input::required(&mode.mapped_torque).of_set_up(),
        Input::required(&mode.start),
        Input::required(&mode.end),
        Input::required(&mode.mass),
    ]
}

const SAMPLE: &[(&str, &str)] = &[
    ("f_nidle", "600 r/min"),
    ("T_set1", "55 N*m"),
    ("T_map1", "1100 N*m"),
    ("start1", "600 s"),
    ("end1", "1800 s"),
    ("m_NOx1", "1.92 g"),
    ("T_set2", "90 N*m"),
    ("T_map2", "2300 N*m"),
    ("start2", "2405 s"),
    ("end2", "3605 s"),
    ("m_NOx2", "2.71 g"),
];

pub static CLEAN_IDLE: Procedure = Procedure {
    id: "clean-idle",
    title: "Clean Idle test",
    paragraph: "1036.525",
    summary: "The mean NOx rate of two idle modes against the optional standard, and whether the run held their set points.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[
        Group::new(
            "Engine",
            &[Input::choice(&STANDARD), Input::required(&F_NIDLE), Input::optional(&TIMES), Input::optional(&PLUS)],
        )
        .of_set_up(),
        Group::new("Mode 1, at warm idle", &inputs(&MODES[0])),
        Group::new("Mode 2, at 1100 r/min", &inputs(&MODES[1])),
    ],
    tables: &[&LOG],
    outputs: &[&MODES[0].rounded.0, &MODES[1].rounded.0, &MODES[0].rate.0, &MODES[1].rate.0],
    criteria: &[MET, LASTS, IN_TURN, WARMED, AT_SPEED, AT_TORQUE, LOADED, OFTEN_ENOUGH],
    examples: &[
        Example::sample("A heavy diesel engine", SAMPLE).generating("log", simulated_log),
        Example::sample("A log too short to show the run", SAMPLE)
            .tables(&[("log", "time (s),speed (r/min),torque (N*m)\n0,602,55\n1,598,56\n2,601,54\n")]),
    ],
    compute: judge,
    ..Procedure::BASE
};

/// Written when it is asked for, since an hour's log is too long to download.
fn simulated_log() -> &'static str {
    static TEXT: OnceLock<String> = OnceLock::new();
    let row = |time: i32| {
        let (ramp, noise) = ((time - 1800).clamp(0, 5), time * 37 % 11 - 5);
        format!("{time},{},{}\n", 600 + 100 * ramp + 2 * noise, 55 + 7 * ramp - noise)
    };
    TEXT.get_or_init(|| {
        (0..=3605).fold("time (s),speed (r/min),torque (N*m)\n".to_owned(), |text, time| text + &row(time))
    })
}

fn judge(given: &Given, findings: &mut Findings) -> Result<()> {
    let [first, second] = &MODES;
    let pause = given.get(&second.start)? - given.get(&first.end)?;
    if pause.value < 0.0 {
        return Err(Error::about(second.start.name, "is before the end of mode 1, which is run first"));
    }
    let log = given.columns(&LOG, findings)?;
    let (timeline, speeds, torques) = (Timeline::of(&log)?, log.get(&SPEED)?, log.get(&TORQUE)?);
    findings.check(OFTEN_ENOUGH, STEP.is(si(timeline.step)), slowest_allowed(timeline.step));
    for (mode, set_speed) in MODES.iter().zip([given.get(&F_NIDLE)?.value, SECOND_SPEED]) {
        let (start, end) = (given.get(&mode.start)?.value, given.get(&mode.end)?.value);
        if end <= start {
            return Err(Error::about(mode.end.name, "must be after the start"));
        }
        judge_rate(given, mode, end - start, findings)?;
        judge_run(given, mode, (&timeline, [&speeds, &torques]), (start - SETTLING, end), set_speed, findings)?;
    }
    findings.check(IN_TURN, PAUSE.is(pause), Limit::AtMost(LONGEST_PAUSE));
    findings.not_checked(WARMED, "speed and torque do not show it");
    let demand = TAU * SECOND_SPEED * given.get(&second.set_torque)?.value;
    findings.check(LOADED, POWER.is(si(demand)), Limit::AtLeast(APPLIANCES));
    if !given.has(&TIMES) && !given.has(&PLUS) {
        findings.note("No deterioration factor is applied.");
    }
    let trace = |values: &[f64]| {
        Series::new(
            Style::Line,
            "",
            timeline.time.iter().copied().zip(values.iter().copied()).filter(|point| !point.1.is_nan()),
        )
    };
    findings.plot(Plot::new("Speed", &TIME, &SPEED).with(trace(&speeds)));
    findings.plot(Plot::new("Torque", &TIME, &TORQUE).with(trace(&torques)));
    Ok(())
}

fn judge_rate(given: &Given, mode: &'static Mode, duration: f64, findings: &mut Findings) -> Result<()> {
    let named = |criterion: Criterion| criterion.named(format!("{}, {}", criterion.name, mode.name));
    let mass = given.get(&mode.mass)?;
    let rate = mass.value / duration;
    findings.worked_for(mode.name, |findings| {
        findings.solve(&MEAN_RATE, mode.rate.is(si(rate)), &[NOX.is(mass), LENGTH.is(si(duration))]);
    });
    let deteriorated = rate * given.maybe(&TIMES).unwrap_or(1.0) + given.maybe(&PLUS).map_or(0.0, Si::to_si);
    let rounded = to_f64(round_to(decimal_of(deteriorated * GRAMS_PER_HOUR)?, place(1)?)?);
    let term = Term { variable: &mode.rounded, si: rounded };
    findings.output_as(term, Some("g/hr"), Some(format!("{rounded:.1}")));
    let limit = Limit::AtMost(given.choice(&STANDARD));
    findings.check_rounded(named(MET), Comparison { term, limit, unit: Some("g/hr".to_owned()), decimals: Some(1) });
    findings.check(named(LASTS), LENGTH.is(si(duration)), SAMPLING);
    Ok(())
}

/// The tolerances hold from `from`, where the set points must have been reached, to `to`.
fn judge_run(
    given: &Given,
    mode: &'static Mode,
    (timeline, [speeds, torques]): (&Timeline, [&[f64]; 2]),
    (from, to): (f64, f64),
    set_speed: f64,
    findings: &mut Findings,
) -> Result<()> {
    let named = |criterion: Criterion| criterion.named(format!("{}, {}", criterion.name, mode.name));
    let (set_torque, mapped) = (given.get(&mode.set_torque)?.value, given.get(&mode.mapped_torque)?.value);
    let [first, last] = [from, to].map(|at| timeline.time.partition_point(|own| *own < at - timeline.slack()));
    let times: Vec<f64> = [from].iter().chain(&timeline.time[first..last]).chain(&[to]).copied().collect();
    if let Some(gap) = times.windows(2).find(|pair| pair[1] - pair[0] > 1.5) {
        let needs = format!("a reading each second, but there is none from {} to {}", seconds(gap[0]), seconds(gap[1]));
        findings.not_shown(named(AT_SPEED), &needs);
        findings.not_shown(named(AT_TORQUE), needs);
        return Ok(());
    }
    given.rest_on(LOG.name, (from + timeline.slack(), to - timeline.step - timeline.slack()));
    if torques[first..last].windows(2).all(|pair| pair[0] == pair[1]) {
        findings.warn(format!("The torque never changes in {}; check that it is the measured one.", mode.name));
    }
    let furthest = |values: &[f64], set: f64| {
        furthest_from_zero(values[first..last].iter().map(|own| own - set).filter(|own| !own.is_nan()))
    };
    findings.check(named(AT_SPEED), SPEED_ERROR.is(si(furthest(speeds, set_speed))), Limit::PlusMinus(SPEED_TOLERANCE));
    let tolerance = Limit::PlusMinus(TORQUE_TOLERANCE * mapped);
    findings.check(named(AT_TORQUE), TORQUE_ERROR.is(si(furthest(torques, set_torque))), tolerance);
    Ok(())
}
