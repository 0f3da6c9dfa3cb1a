//! Dead-weight torque calibration, 1065.310 and 86.1318-84.

use super::linearity::{A1, HIGH_R2, Line, OFFSET_SHARE, RESIDUAL, SEE_SHARE, SMALL_OFFSET, SMALL_SEE, TRUE_SLOPE};
use crate::cfr::linearity;
use crate::cfr::statistics::different;
use crate::cfr::torque::{ARM_TOLERANCE, FEWEST_WEIGHTS, Rig};
use crate::framework::prelude::*;
use crate::framework::{ROW, USED};
use crate::procedures::general::gravity;
use crate::vocabulary::calibration::R2;
use crate::vocabulary::weighing::{A_G, LATITUDE};

const ARM: Var<Length> = Var::new("L", "Length of the lever arm", &kind::LENGTH).positive().usually(0.05, 5.0);
const ANGLE: Var<Angle> = Var::new("angle", "The arm's angle from the horizontal", &kind::ANGLE)
    .symbol("φ")
    .bounds(Bounds::Between(-1.0, 1.0))
    .usually(-0.3, 0.3);
const HANGING: Var<Torque> = Var::new("T_arm", "The arm's own net torque", &kind::TORQUE);
const AIR: Var<Density> = Var::new("rho_air", "Density of air; 0 for no buoyancy", &kind::DENSITY)
    .symbol("ρ_air")
    .bounds(Bounds::Between(0.0, 2.0))
    .usually(0.0, 1.4)
    .usually_reaching(0.7);
const WEIGHTS: Var<Density> = AIR
    .like("rho_weight", "Density of the weights")
    .symbol("ρ_weight")
    .bounds(Bounds::Between(1000.0, 25_000.0))
    .usually(2e3, 22e3);
const MASS: Var<Mass> =
    Var::new("m", "Mass on the arm; negative on the other side", &kind::WEIGHT).aliases("mass, weight, weights");
const READING: Var<Torque> =
    HANGING.like("T", "The transducer's reading").aliases("torque, reading, measured, indicated");
const REFERENCE: Var<Torque> = HANGING.like("T_ref", "Reference torque");
const ERROR: Var<Torque> = HANGING.like("error", "Reading less reference");
const PEAK: Var<Torque> = HANGING.like("T_max", "Peak torque of the lowest-torque engine").positive().usually(2.0, 5e4);
const INTERCEPT: Var<Torque> = HANGING.like("a0", "Intercept").symbol("a_0");
const COUNT: Var<f64> = Var::count("weights", "Weight combinations").symbol("");

static TORQUE: Equation = Equation::formula(
    "1065.310(b), (c)(1)",
    r"$m$ \cdot $a_g$ \cdot \left(1 - \frac$rho_air$$rho_weight$\right) \cdot $L$ \cdot \cos($angle$) + $T_arm$",
);

static POINTS: TableSpec =
    TableSpec::optional("points", "Weights and readings", &[Column::required(&MASS), Column::required(&READING)]);
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &REFERENCE.0, &READING.0, &ERROR.0, &RESIDUAL.0])
        .omitting_from(&POINTS);

const LEVEL: Criterion = Criterion::new("The arm's angle", "86.1318-84(d)");
const ENOUGH_WEIGHTS: Criterion = Criterion::new("Weight combinations", "1065.310(c)(1)");

pub static TORQUE_CALIBRATION: Procedure = Procedure {
    id: "torque-calibration",
    title: "Torque calibration",
    paragraph: "1065.310, 86.1318-84",
    summary: "Reference torque from weights, arm, local gravity and buoyancy, and the transducer's readings against it.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Arm",
            &[Input::required(&ARM), Input::with_default(&ANGLE, "0 deg"), Input::with_default(&HANGING, "0 N*m")],
        )
        .of_set_up(),
        Group::new(
            "Place",
            &[
                Input::optional(&A_G),
                Input::optional(&LATITUDE),
                Input::with_default(&AIR, "1.2 kg/m3"),
                Input::with_default(&WEIGHTS, "8000 kg/m3"),
            ],
        )
        .of_set_up()
        .hint("Give local gravity, or the latitude."),
        Group::new("Load", &[Input::optional(&MASS), Input::optional(&PEAK)])
            .hint("One mass gives its torque. A table of them gives a verdict, whose limits T_max scales."),
    ],
    tables: &[&POINTS],
    outputs: &[&REFERENCE.0, &A1.0, &INTERCEPT.0, &OFFSET_SHARE.0, &SEE_SHARE.0, &R2.0, &A_G.0, &COUNT.0],
    result_tables: &[&RESULTS],
    criteria: &[LEVEL, ENOUGH_WEIGHTS, SMALL_OFFSET, TRUE_SLOPE, SMALL_SEE, HIGH_R2],
    examples: &[Example::sample(
        "Six weights",
        &[("L", "1000 mm"), ("angle", "0.5 deg"), ("latitude", "42.3 deg"), ("T_max", "900 N*m")],
    )
    .tables(&[("points", "m (kg),T (N*m)\n0,0.2\n25,245.6\n50,490.5\n75,735.9\n100,981.0\n125,1225.8\n150,1471.4\n")])],
    compute: calibrate,
};

fn rig(given: &Given, findings: &mut Findings) -> Result<Rig> {
    let arm = given.get(&ARM)?;
    let gravity = if given.has(&A_G) || !given.has(&LATITUDE) {
        given.get(&A_G)?
    } else {
        gravity::at_latitude(given.get(&LATITUDE)?, findings)
    };
    Ok(Rig {
        arm,
        angle: given.get(&ANGLE)?,
        gravity,
        air: given.get(&AIR)?,
        weights: given.get(&WEIGHTS)?,
        hanging: given.get(&HANGING)?,
    })
}

fn reference(rig: &Rig, reading: Reading, findings: &mut Findings) -> Result<Torque> {
    let mass = reading.get(&MASS)?;
    let terms = [
        MASS.is(mass),
        A_G.is(rig.gravity),
        AIR.is(rig.air),
        WEIGHTS.is(rig.weights),
        ARM.is(rig.arm),
        ANGLE.is(rig.angle),
        HANGING.is(rig.hanging),
    ];
    findings.step(&TORQUE, REFERENCE.is(rig.torque(mass)), &terms);
    Ok(rig.torque(mass))
}

fn calibrate(given: &Given, findings: &mut Findings) -> Result<()> {
    let rig = rig(given, findings)?;
    findings.outputs([A_G.is(rig.gravity)]);
    if given.has(&ANGLE) {
        findings.check(LEVEL, ANGLE.is(rig.angle), Limit::PlusMinus(ARM_TOLERANCE.to_radians()));
    } else {
        findings.not_checked(LEVEL, "the angle is not given");
    }
    if !given.has_table(&POINTS) {
        let torque = reference(&rig, given.reading(), findings)?;
        findings.outputs([REFERENCE.is(torque)]);
        [ENOUGH_WEIGHTS, SMALL_OFFSET, TRUE_SLOPE, SMALL_SEE, HIGH_R2]
            .into_iter()
            .for_each(|own| findings.does_not_apply(own));
        return Ok(());
    }
    let rows = given.all_rows(&POINTS, findings, |reading, findings| {
        Ok((reference(&rig, reading, findings)?.value, reading.get(&READING)?.value))
    })?;
    let loaded = rows.iter().filter(|row| !row.is_omitted && row.value.0 != rig.hanging.value);
    let count = COUNT.is(different(loaded.map(|row| row.value.0)) as f64);
    findings.check(ENOUGH_WEIGHTS, count, Limit::AtLeast(FEWEST_WEIGHTS));
    let line = Line::judge(&rows, &linearity::TORQUE, given.maybe(&PEAK).map(|peak| peak.value), true, findings)?;
    findings.outputs([INTERCEPT.is(si(line.fit.a0())), count]);
    let terms = |row: &Row<(f64, f64)>| {
        let (reference, reading) = row.value;
        row.with(&[
            REFERENCE.is(si(reference)),
            READING.is(si(reading)),
            ERROR.is(si(reading - reference)),
            RESIDUAL.is(line.residual(row.value)),
        ])
    };
    findings.table(&RESULTS, rows.iter().map(terms));
    line.plot(&rows, &linearity::TORQUE, [&REFERENCE, &READING], findings);
    findings.note("Neither section limits the readings, so the torque row of 1065.307 is applied. A linearity verification itself takes ten values.");
    Ok(())
}
