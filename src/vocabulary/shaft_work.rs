//! What decides the work that counts, 1065.650(d).

use super::engine::{F_NIDLE, POWER, SPEED, TORQUE};
use super::exhaust::W;
use crate::framework::prelude::*;

pub const ACCESSORIES: Var<Power> = POWER.like("P_acc", "Power of simulated accessories, 1065.110").not_negative();
pub const OTHER_WORK: Var<Energy> =
    W.like("W_other", "Net work out by other paths; may be negative").usually(-1e10, 1e10);
pub const STARTED: Var<Time> = Var::new("t_started", "Cranking and starting end at", &kind::TIME);
pub const CRANKING: Var<f64> = Var::count("cranking", "1 during cranking and starting").bounds(Bounds::Whole(0.0, 1.0));
pub const ZERO_LOAD: Var<f64> = CRANKING.like("zero_load", "1 at a reference zero-load idle point");
/// The keywords of a reference speed or torque.
pub const OF_REFERENCE: &str = "setpoint|reference; engine dyno test";
pub const REFERENCE_SPEED: Var<Frequency> =
    SPEED.like("speed_ref", "Reference speed").aliases("reference speed").keywords(OF_REFERENCE);
pub const REFERENCE_TORQUE: Var<Torque> =
    TORQUE.like("torque_ref", "Reference torque").aliases("reference torque").keywords(OF_REFERENCE);
pub const REFERENCE_TORQUES: Column = Column::optional(&REFERENCE_TORQUE).signed().or_words(&["m"]);
pub const SHIFT: Var<Time> =
    Var::new("shift", "Lag of speed and torque, as in cycle validation", &kind::TIME).symbol("").usually(-10.0, 10.0);

pub const HAS_STORAGE: Choice<bool> = Choice::new(
    "storage",
    "Energy storage",
    &[("none", "None: motoring counts as zero"), ("connected", "Connected: negative power counts")],
    &[false, true],
);

pub const EXCLUSIONS: Group = Group::new(
    "What counts as work",
    &[
        Input::optional(&SHIFT),
        Input::optional(&STARTED).of_test(),
        Input::optional(&F_NIDLE),
        Input::optional(&ACCESSORIES),
        Input::optional(&OTHER_WORK).of_test(),
        Input::choice(&HAS_STORAGE),
    ],
)
.hint("Zero-load idle is left out by a zero_load column, or by speed_ref and torque_ref with the idle speed.")
.of_set_up()
.folded();
