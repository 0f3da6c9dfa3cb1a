//! Idle loads, and the deviations that they bring, 1065.610(d)(3).

use crate::cfr::engine_map::torque_for;
use crate::cfr::idle_rules::{Idle, Transmission};
use crate::framework::prelude::*;
use crate::vocabulary::engine::{F_NIDLE, speed};

const CITT: Var<Torque> = Var::new("CITT", "Curb-idle transmission torque", &kind::TORQUE).not_negative();
const ACCESSORY_TORQUE: Var<Torque> = CITT.like("T_idle", "Declared accessory torque at idle");
const ACCESSORY_POWER: Var<Power> = Var::new("P_idle", "Declared accessory power at idle", &kind::POWER)
    .not_negative()
    .usually(0.0, 1e5)
    .usually_reaching(50.0);
const DRIVE_SPEED: Var<Frequency> =
    speed("f_nidle_drive", "Warm idle speed in drive, if it differs").symbol("f_nidle,drive");
const NEUTRAL_AFTER: Var<Time> =
    Var::new("t_neutral", "Neutral-When-Stationary shifts after", &kind::TIME).not_negative().usually(0.0, 300.0);
pub const IN_DRIVE: Var<Torque> = CITT.like("T_drive", "Warm-idle-in-drive torque");
pub const IN_NEUTRAL: Var<Torque> = CITT.like("T_neutral", "Warm-idle-in-neutral torque");

/// The accessory load at idle in W, 1036.514(c)(1).
pub const LOW_LOAD: Choice<Option<f64>> = Choice::new(
    "low_load_cycle",
    "Low Load Cycle of 1036.514",
    &[("no", "No"), ("light", "For a Light HDE"), ("medium", "For a Medium HDE"), ("heavy", "For a Heavy HDE")],
    &[None, Some(1500.0), Some(2500.0), Some(3500.0)],
);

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
    let low_load = given.choice(&LOW_LOAD);
    if given.terms_of(&VEHICLE).is_empty() && low_load.is_none() {
        return Ok(None);
    }
    let neutral_speed = given.get(&F_NIDLE)?;
    let drive_speed = given.maybe(&DRIVE_SPEED).unwrap_or(neutral_speed);
    let (citt, torque) = (given.maybe(&CITT).unwrap_or(si(0.0)), given.maybe(&ACCESSORY_TORQUE).unwrap_or(si(0.0)));
    let power = low_load.map(si).or(given.maybe(&ACCESSORY_POWER)).unwrap_or(si(0.0));
    if low_load.is_some() {
        check_low_load(given, power, findings)?;
    }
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
        is_low_load: low_load.is_some(),
    }))
}

fn check_low_load(given: &Given, power: Power, findings: &mut Findings) -> Result<()> {
    let load = ACCESSORY_POWER.written(power.value, "kW");
    if given.maybe(&ACCESSORY_TORQUE).is_some_and(|torque| torque.value != 0.0) {
        return Err(Error::about(ACCESSORY_TORQUE.name, "must be zero in the Low Load Cycle, 1036.514(a)(1)(i)"));
    } else if given.maybe(&ACCESSORY_POWER).is_some_and(|own| (own - power).value.abs() > 10.0) {
        let message = format!("is {load} in the Low Load Cycle for this service class, 1036.514(c)(1); leave it empty");
        return Err(Error::about(ACCESSORY_POWER.name, message));
    } else if given.has(&NEUTRAL_AFTER) {
        let message =
            "does not apply to the Low Load Cycle, which has its own shifts, 1036.514(a)(1)(ii); leave it empty";
        return Err(Error::about(NEUTRAL_AFTER.name, message));
    }
    if !given.has(&CITT) {
        given.assume(&CITT, || "0 N·m, as for a manual transmission".to_owned());
    }
    findings.note(format!("Each idle point has an accessory load of {load}, on top of any CITT, 1036.514(c)."));
    Ok(())
}
