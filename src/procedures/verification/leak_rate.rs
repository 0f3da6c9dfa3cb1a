//! The vacuum-decay leak rate, 1065.644.

use crate::cfr::constants::R;
use crate::cfr::leak;
use crate::framework::Value;
use crate::framework::prelude::*;
use crate::vocabulary::gas_state::{GAS_CONSTANT, GAS_TEMPERATURE};

const VOLUME: Var<Volume> = Var::new("V_vac", "Volume of the vacuum side", &kind::VOLUME).positive().usually(1e-5, 0.2);
const P_1: Var<Pressure> =
    Var::new("p_1", "Absolute pressure at the start", &kind::PRESSURE).not_negative().usually(500.0, 110e3);
const P_2: Var<Pressure> = P_1.like("p_2", "Absolute pressure at the end");
const T_1: Var<Temperature> = GAS_TEMPERATURE.like("T_1", "Temperature at the start");
const T_2: Var<Temperature> = GAS_TEMPERATURE.like("T_2", "Temperature at the end");
const START: Var<Time> = Var::new("t_1", "Time at the start, or a clock time", &kind::INSTANT);
const END: Var<Time> = START.like("t_2", "Time at the end, or a clock time");
const ELAPSED: Var<Time> = Var::new("dt", "Elapsed time, t_2 − t_1", &kind::TIME).symbol("Δt");
pub const N_LEAK: Var<MolarFlow> =
    Var::new("n_leak", "Leak rate", &kind::MOLAR_FLOW).symbol("ṅ_leak").usually(-1e-4, 0.01);

static RATE: Equation =
    Equation::formula("Eq. 1065.644-1", r"\frac$V_vac$$R$ \cdot \frac{\frac$p_2$$T_2$ - \frac$p_1$$T_1$}$dt$");

pub static LEAK_RATE: Procedure = Procedure {
    id: "leak-rate",
    title: "Vacuum-decay leak rate",
    paragraph: "1065.644",
    summary: "The leak rate of a sampling system, from the rise in pressure after it is evacuated.",
    topic: Topic::Flow,
    groups: &[
        Group::new("System", &[Input::required(&VOLUME)]).of_set_up(),
        Group::new("Start", &[Input::required(&P_1), Input::required(&T_1), Input::required(&START)]),
        Group::new("End", &[Input::required(&P_2), Input::required(&T_2), Input::required(&END)]),
    ],
    outputs: &[&N_LEAK.0, &ELAPSED.0],
    examples: &[Example::printed(
        "1065.644",
        "Two litres over 70 s",
        &[
            ("V_vac", "2.0000 L"),
            ("p_1", "25.300 kPa"),
            ("T_1", "293.15 K"),
            ("t_1", "10:56:25 a.m."),
            ("p_2", "50.600 kPa"),
            ("T_2", "293.15 K"),
            ("t_2", "10:57:35 a.m."),
        ],
        &[Printed::new("n_leak", "0.00030 mol/s")],
    )],
    compute: rate,
    ..Procedure::BASE
};

fn elapsed(given: &Given, findings: &mut Findings) -> Result<Time> {
    match (given.require(&START)?, given.require(&END)?) {
        (Value::Number(start, _), Value::Number(end, _)) => Ok(si(end - start)),
        (Value::Clock(start), Value::Clock(end)) => {
            let seconds = end.seconds_since(start).map_err(|error| error.of(END.name))?;
            if !end.has_date() && end.seconds < start.seconds {
                findings.note("t_2 is earlier on the clock than t_1, so the check was taken to run past midnight.");
            }
            Ok(si(seconds))
        }
        _ => Err(Error::about(END.name, "must be of the same kind as t_1: both clock times, or both with a unit")),
    }
}

fn rate(given: &Given, findings: &mut Findings) -> Result<()> {
    let (volume, start, end) =
        (given.get(&VOLUME)?, (given.get(&P_1)?, given.get(&T_1)?), (given.get(&P_2)?, given.get(&T_2)?));
    let elapsed = elapsed(given, findings)?;
    let rate = leak::rate(volume, start, end, elapsed)?;
    let terms = [
        VOLUME.is(volume),
        GAS_CONSTANT.is(R),
        P_2.is(end.0),
        T_2.is(end.1),
        P_1.is(start.0),
        T_1.is(start.1),
        ELAPSED.is(elapsed),
    ];
    findings.solve(&RATE, N_LEAK.is(rate), &terms);
    findings.outputs([ELAPSED.is(elapsed)]);
    if rate.value < 0.0 {
        findings.warn(
            "The vacuum deepened, so the leak rate is negative; check that p_1 and p_2 are absolute and in order.",
        );
    }
    let handoff = Handoff::new("Judge this leak", "leak-verification", &[N_LEAK.is(rate)], &[]);
    findings.hand_off(handoff.setting("method", "flow"));
    Ok(())
}
