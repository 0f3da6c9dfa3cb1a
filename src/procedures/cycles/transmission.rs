//! Idle loads, and the deviations that they bring, 1065.610(d)(3).

use crate::cfr::engine_map::torque_for;
use crate::cfr::idle_rules::{Idle, Transmission};
use crate::framework::prelude::*;
use crate::vocabulary::engine::{F_NIDLE, speed};

const CITT: Var<Torque> = Var::new("CITT", "Curb-idle transmission torque", &kind::TORQUE).not_negative();
const ACCESSORY_TORQUE: Var<Torque> = CITT.like("T_idle", "Declared accessory torque at idle");
const ACCESSORY_POWER: Var<Power> = Var::new("P_idle", "Declared accessory power at idle", &kind::POWER).not_negative();
const DRIVE_SPEED: Var<Frequency> =
    speed("f_nidle_drive", "Warm idle speed in drive, if it differs").symbol("f_nidle,drive");
const NEUTRAL_AFTER: Var<Time> =
    Var::new("t_neutral", "Neutral-When-Stationary shifts after", &kind::TIME).not_negative().usually(0.0, 300.0);
pub const IN_DRIVE: Var<Torque> = CITT.like("T_drive", "Warm-idle-in-drive torque");
pub const IN_NEUTRAL: Var<Torque> = CITT.like("T_neutral", "Warm-idle-in-neutral torque");

static DRIVE: Equation =
    Equation::formula("1065.610(d)(3)(i)", r"$CITT$ + $T_idle$ + \frac$P_idle${2 \cdot \pi \cdot $f_nidle_drive$}");
static NEUTRAL: Equation =
    Equation::formula("1065.610(d)(3)(ii)", r"$T_idle$ + \frac$P_idle${2 \cdot \pi \cdot $f_nidle$}");

pub const VEHICLE: Group = Group::new(
    "Engine with a vehicle's transmission",
    &[
        Input::optional(&CITT),
        Input::optional(&ACCESSORY_TORQUE),
        Input::optional(&ACCESSORY_POWER),
        Input::optional(&DRIVE_SPEED),
        Input::optional(&NEUTRAL_AFTER),
    ],
).of_set_up()
.hint("Any value here applies 1065.610(d)(3), with f_nidle as the idle speed in neutral. A manual transmission has no CITT.")
.folded();

/// `None` where the job says nothing of a transmission.
pub fn read(given: &Given, findings: &mut Findings) -> Result<Option<Transmission>> {
    if given.terms_of(&VEHICLE).is_empty() {
        return Ok(None);
    }
    let neutral_speed = given.get(&F_NIDLE)?;
    let drive_speed = given.maybe(&DRIVE_SPEED).unwrap_or(neutral_speed);
    let (citt, torque) = (given.maybe(&CITT).unwrap_or(si(0.0)), given.maybe(&ACCESSORY_TORQUE).unwrap_or(si(0.0)));
    let power = given.maybe(&ACCESSORY_POWER).unwrap_or(si(0.0));
    let (drive, neutral) = (citt + torque + torque_for(power, drive_speed), torque + torque_for(power, neutral_speed));
    let terms = [
        CITT.is(citt),
        ACCESSORY_TORQUE.is(torque),
        ACCESSORY_POWER.is(power),
        DRIVE_SPEED.is(drive_speed),
        F_NIDLE.is(neutral_speed),
    ];
    findings.solve(&DRIVE, IN_DRIVE.is(drive), &terms);
    findings.solve(&NEUTRAL, IN_NEUTRAL.is(neutral), &terms);
    Ok(Some(Transmission {
        neutral: Idle { speed: neutral_speed.value, torque: neutral.value },
        drive: Idle { speed: drive_speed.value, torque: drive.value },
        neutral_after: given.maybe(&NEUTRAL_AFTER).map(|time| time.value),
    }))
}
