//! Part 86's readings: manometers, the barometer, and temperatures made absolute by its own constants.

use crate::cfr::part86::System;
use crate::framework::prelude::*;
use crate::units::{Datum, Unit, UnitSystem};
use crate::vocabulary::gas_state::{GAS_PRESSURE, GAS_TEMPERATURE};

pub const Q_S: Var<VolumeRate> = Var::new("Q_s", "Reference flow at standard conditions", &kind::STANDARD_FLOW)
    .positive()
    .aliases("standard flow, air flow, reference flow, flow, V_stdref")
    .usually(2e-3, 25.0);
pub const P_B: Var<Pressure> = GAS_PRESSURE
    .like("P_B", "Barometric pressure")
    .usually(60e3, 115e3)
    .aliases("barometer, baro, barometric pressure");
pub const PPI: Var<Pressure> = Var::new("PPI", "Inlet depression, positive below ambient", &kind::MANOMETER)
    .not_negative()
    .aliases("inlet depression, depression")
    .usually_reaching(50.0);
pub const PPO: Var<Pressure> = Var::new("PPO", "Pressure head at the outlet", &kind::MANOMETER)
    .aliases("outlet head")
    .usually(-100.0, 5e4)
    .usually_reaching(10.0);
pub const SP_GR: Var<f64> = Var::new("sp_gr", "Specific gravity of the manometer's fluid", &kind::NUMBER)
    .symbol("Sp.Gr.")
    .bounds(Bounds::Between(0.5, 14.0))
    .usually(0.7, 13.7);
const ABSOLUTE: Var<Pressure> = GAS_PRESSURE.like("P", "Absolute pressure");
const HEAD: Var<f64> = Var::new("h", "Manometer reading, in inches of fluid", &kind::NUMBER);
const DIFFERENCE: Var<Pressure> = Var::new("h", "Reading", &kind::PRESSURE_DIFFERENCE);
const DEGREES: Var<f64> = Var::new("T", "Reading, in °F or °C", &kind::NUMBER).symbol("T_read");

pub const SYSTEM: Choice<System> =
    Choice::new("system", "Constants", &[("english", "English"), ("si", "SI")], &[System::English, System::Si]);
pub const CONDITIONS: Group =
    Group::new("Conditions", &[Input::choice(&SYSTEM), Input::optional(&P_B), Input::optional(&SP_GR)]).hint(
        "The barometer may be a column instead. Specific gravity is for readings in inches or millimetres of fluid.",
    );

/// The units that each system's equations take, English first.
pub const UNITS: [&[&str]; 2] = [
    &["inHg", "°R", "ft3/min", "r/min", "ft3/r", "min/r", "scfm*R^0.5/inHg"],
    &["kPa", "K", "m3/min", "r/min", "m3/r", "min/r", "m3*K^0.5/(min*kPa)"],
];

/// One equation in each system's units.
pub const fn in_both(source: &'static str, latex: &'static str) -> [Equation; 2] {
    [Equation::formula(source, latex).in_units(UNITS[0]), Equation::formula(source, latex).in_units(UNITS[1])]
}

const SOURCE: &str = "86.1319-90(c)(7)";
static BY_FLUID: [Equation; 2] = [
    Equation::formula(SOURCE, r"$P_B$ - $h$ \cdot \frac$sp_gr${13.5955}").in_units(UNITS[0]),
    Equation::formula(SOURCE, r"$P_B$ + $h$ \cdot \frac$sp_gr${13.5955}").in_units(UNITS[0]),
];
static BY_PRESSURE: [[Equation; 2]; 2] = [in_both(SOURCE, "$P_B$ - $h$"), in_both(SOURCE, "$P_B$ + $h$")];
static MADE_ABSOLUTE: [Equation; 2] = [
    Equation::formula(SOURCE, "$T$ + 460").in_units(UNITS[0]),
    Equation::formula(SOURCE, "$T$ + 273").in_units(UNITS[1]),
];

/// The system chosen. English constants bring English results.
pub fn system(given: &Given, findings: &mut Findings) -> System {
    let system = given.choice(&SYSTEM);
    findings.unit_system = (system == System::English).then_some(UnitSystem::Us);
    system
}

fn unit_of(reading: Reading, variable: &Variable) -> Unit {
    reading.unit(variable).and_then(|unit| variable.measure.unit(unit).ok()).unwrap_or(Unit::ONE)
}

/// The barometer less a depression, or plus a head, as `result`.
pub fn absolute_pressure(
    reading: Reading,
    var: &Var<Pressure>,
    result: &'static Var<Pressure>,
    findings: &mut Findings,
) -> Result<Pressure> {
    let (barometer, head, is_head) = (reading.get(&P_B)?, reading.get(var)?, var.name != PPI.name);
    let gravity = (unit_of(reading, var).datum == Datum::Fluid).then(|| reading.get(&SP_GR)).transpose()?;
    let pressure = barometer + head * gravity.unwrap_or(1.0) * if is_head { 1.0 } else { -1.0 };
    if !ABSOLUTE.bounds.allow(pressure.value) {
        return Err(Error::about(var.name, "is a deeper vacuum than the barometer allows; check its unit"));
    }
    let terms = [P_B.is(barometer), DIFFERENCE.is(head)];
    match gravity {
        Some(gravity) => {
            let inches = HEAD.is(var.measure.unit("in fluid")?.express(head.value));
            findings.step(&BY_FLUID[usize::from(is_head)], result.is(pressure), &[terms[0], inches, SP_GR.is(gravity)]);
        }
        None => findings.step(
            &BY_PRESSURE[usize::from(is_head)][reading.given.choice(&SYSTEM) as usize],
            result.is(pressure),
            &terms,
        ),
    }
    Ok(pressure)
}

/// Whether a temperature was given in K or °R, and so is used as it is.
pub fn is_absolute(reading: Reading, variable: &Variable) -> bool {
    unit_of(reading, variable).to_si(0.0) == 0.0
}

pub const fn temperature(name: &'static str, label: &'static str) -> Var<Temperature> {
    GAS_TEMPERATURE.like(name, label).aliases("inlet temperature, inlet temp, temperature, T_in")
}

pub fn absolute_temperature(
    reading: Reading,
    system: System,
    var: &Var<Temperature>,
    result: &'static Var<Temperature>,
    findings: &mut Findings,
) -> Result<Temperature> {
    let measured = reading.get(var)?;
    if is_absolute(reading, var) {
        return Ok(measured);
    }
    let absolute = system.absolute(measured);
    result.admit(absolute.value, "K").map_err(|error| error.of(var.name))?;
    let degrees = var.measure.unit(["°F", "°C"][system as usize])?.express(measured.value);
    findings.step(&MADE_ABSOLUTE[system as usize], result.is(absolute), &[DEGREES.is(degrees)]);
    Ok(absolute)
}

/// Offers the same inputs and points to the comparison with Part 1065.
pub fn offer_comparison(given: &Given, own: &Procedure, comparison: &'static str, findings: &mut Findings) {
    let mut handoff = Handoff::new(
        "Compare with Part 1065",
        comparison,
        &[],
        &own.inputs().map(|input| input.variable).collect::<Vec<_>>(),
    );
    handoff.inputs.extend(given.as_typed());
    findings.hand_off(handoff.with_table("points", "points"));
}
