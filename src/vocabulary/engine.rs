//! An engine's speeds, torque and power.

use crate::framework::prelude::*;

/// Usually from 50 to 20,000 r/min.
const ENGINE_SPEED: Var<Frequency> = Var::new("f_n", "", &kind::SPEED).positive().usually(0.8, 334.0);

pub const fn speed(name: &'static str, label: &'static str) -> Var<Frequency> {
    ENGINE_SPEED.like(name, label)
}

pub const SPEED: Var<Frequency> = Var::new("speed", "Engine speed", &kind::SPEED)
    .symbol("f_n")
    .bounds(Bounds::Between(-1.0, 5000.0))
    .aliases("engine speed, eng speed, n, n_engine, rpm, f_n, feedback speed, actual speed, Drehzahl")
    .keywords("; engine dyno ecu")
    .usually(-0.5, 334.0)
    .usually_reaching(0.8);
pub const TORQUE: Var<Torque> = Var::new("torque", "Torque", &kind::TORQUE).symbol("T").aliases(
    "engine torque, eng torque, T, M, trq, M_max, Mfull, full load torque, feedback torque, actual torque, Drehmoment",
).keywords("; engine dyno ecu percent").usually(-5e3, 5e4).usually_reaching(2.0);
pub const POWER: Var<Power> =
    Var::new("power", "Power", &kind::POWER).symbol("P").usually(-1e6, 1e7).usually_reaching(100.0);
pub const IS_IDLE: Var<f64> = Var::count("idle", "1 at an idle point").symbol("").bounds(Bounds::Whole(0.0, 1.0));

pub const F_NIDLE: Var<Frequency> = speed("f_nidle", "Warm idle speed");
pub const F_NTEST: Var<Frequency> = speed("f_ntest", "Maximum test speed");
pub const F_NREF: Var<Frequency> = speed("f_nref", "Reference speed");
pub const T_MAX: Var<Torque> = Var::new("T_max", "Maximum mapped torque", &kind::TORQUE).positive().usually(2.0, 5e4);
pub const P_MAX: Var<Power> = Var::new("P_max", "Maximum mapped power", &kind::POWER).positive().usually(300.0, 1e7);
pub const T_TEST: Var<Torque> = T_MAX.like("T_test", "Maximum test torque, for a constant-speed engine");
pub const SPEED_SHARE: Var<f64> = Var::new("speed_norm", "Normalized speed", &kind::PERCENTAGE)
    .symbol("% speed")
    .between(-1.5, 1.5)
    .usually(-0.2, 1.2)
    .usually_reaching(0.005);

pub const IS_CONSTANT_SPEED: Choice<bool> =
    Choice::new("engine", "Engine", &[("variable", "Variable-speed"), ("constant", "Constant-speed")], &[false, true]);
