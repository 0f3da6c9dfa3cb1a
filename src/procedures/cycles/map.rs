//! The speeds and torques that an engine map gives, 1065.610(a) to (c).

use super::engine::{Engine, F_NPMAX, F_NTMAX, GOVERNOR, INTERMEDIATE, MAP};
use super::speeds::{ALTERNATE, BY_PEAK_IN_2010, LETTERED, N_HI, N_LO, SQUARES};
use crate::cfr::curve::Curve;
use crate::cfr::in_rpm;
use crate::error::Remedy;
use crate::framework::prelude::*;
use crate::vocabulary::engine::{F_NIDLE, F_NTEST, P_MAX, POWER, SPEED, T_MAX, T_TEST, TORQUE};

pub const P_TEST: Var<Power> = P_MAX.like("P_test", "Power at maximum test speed");

static POINTS: ResultTable =
    ResultTable::new("map", "Map, by rising speed", &[&SPEED.0, &TORQUE.0, &POWER.0, &SQUARES.0]);

pub static ENGINE_MAP: Procedure = Procedure {
    id: "engine-map",
    title: "Engine map",
    paragraph: "1065.610(a) to (c)",
    summary: "Maximum test speed and torque, and the A, B, C, D and intermediate speeds, from a full-load sweep.",
    topic: Topic::Cycles,
    editions: Editions::Differ(BY_PEAK_IN_2010),
    groups: &[Group::new("Engine", &[Input::optional(&F_NIDLE)]).of_set_up(), GOVERNOR],
    tables: &[&MAP],
    outputs: &[
        &F_NTEST.0,
        &ALTERNATE.0,
        &P_MAX.0,
        &F_NPMAX.0,
        &T_MAX.0,
        &F_NTMAX.0,
        &INTERMEDIATE.0,
        &T_TEST.0,
        &P_TEST.0,
        &N_LO.0,
        &N_HI.0,
        &LETTERED[0].0,
        &LETTERED[1].0,
        &LETTERED[2].0,
        &LETTERED[3].0,
    ],
    result_tables: &[&POINTS],
    criteria: &[],
    examples: &[
        Example::sample("A 250 kW diesel", &[("f_nidle", "700 r/min")]).tables(&[("map", sample!("engine-map.csv"))])
    ],
    compute: characterise,
};

fn characterise(given: &Given, findings: &mut Findings) -> Result<()> {
    let engine = Engine::read(given, findings)?;
    let (map, test) = (&engine.map, engine.measured_test_speed(None, findings)?);
    let intermediate = engine.intermediate_speed(test, findings);
    findings.outputs([
        F_NTEST.is(test),
        P_MAX.is(map.max_power()),
        F_NPMAX.is(map.max_power_speed()),
        T_MAX.is(map.max_torque()),
        F_NTMAX.is(map.max_torque_speed()),
        INTERMEDIATE.is(intermediate),
        T_TEST.is(map.test_torque()),
        P_TEST.is(map.power_at(test)?),
    ]);
    match lettered_speeds(&engine, findings) {
        Err(error) if error.remedy == Remedy::Supply => findings.warn(format!("Speeds A to D are not given: {error}.")),
        other => other?,
    }
    engine.warn_of_late_start(findings);
    let idle = given.maybe(&F_NIDLE);
    if let Some(idle) = idle.filter(|idle| *idle >= test) {
        findings
            .warn(format!("f_nidle, {}, is not below maximum test speed; check both and their units.", in_rpm(idle)));
    }
    let handed: Vec<Term> = idle.map(|idle| F_NIDLE.is(idle)).into_iter().chain(given.terms_of(&GOVERNOR)).collect();
    let cleared: Vec<&Variable> = GOVERNOR
        .variables()
        .chain([&F_NTEST.0, &T_TEST.0, &P_TEST.0, &INTERMEDIATE.0])
        .chain(LETTERED.iter().map(|var| &var.0))
        .collect();
    findings.hand_off(
        Handoff::new("Build a duty cycle from this map", "denormalize", &handed, &cleared).with_table("map", "map"),
    );
    show(&engine, test, findings);
    Ok(())
}

fn lettered_speeds(engine: &Engine, findings: &mut Findings) -> Result<()> {
    let ends = [(&N_LO, engine.low_speed(findings)), (&N_HI, engine.high_speed(findings))];
    findings.outputs(ends.into_iter().filter_map(|(var, speed)| Some(var.is(speed.ok()?))));
    for (letter, var) in LETTERED.iter().enumerate() {
        let speed = engine.lettered_speed(letter, findings)?;
        findings.outputs([var.is(speed)]);
    }
    Ok(())
}

fn show(engine: &Engine, test: Frequency, findings: &mut Findings) {
    let map = &engine.map;
    let upright = |label: &str, speed: Frequency, curve: &Curve| {
        Series::new(Style::Limit, label, [(speed.value, 0.0), (speed.value, curve.at(speed.value))])
    };
    findings.plot(engine.torque_plot("Torque").with(upright("Maximum test speed", test, &map.torque)));
    let power =
        Plot::new("Power", &SPEED, &POWER).with(Series::new(Style::Line, "Map", map.power.points().iter().copied()));
    findings.plot(power.with(upright("Maximum test speed", test, &map.power)));
    let torques = map.torque.points().iter().map(|(speed, torque)| [SPEED.is(si(*speed)), TORQUE.is(si(*torque))]);
    let others = map
        .power
        .points()
        .iter()
        .zip(map.squares.points())
        .map(|(power, sum)| [POWER.is(si(power.1)), SQUARES.is(sum.1)]);
    findings.table(&POINTS, torques.zip(others).map(|(torque, others)| torque.into_iter().chain(others)));
}
