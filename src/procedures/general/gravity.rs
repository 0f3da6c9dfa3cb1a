//! Local gravity, 1065.630.

use std::f64::consts::FRAC_PI_2;

use crate::cfr::gravity;
use crate::framework::*;
use crate::units::{Acceleration, Angle, Bounds, Var, kind};

pub const LATITUDE: Var<Angle> = Var::new("latitude", "Latitude, negative for south", &kind::ANGLE)
    .symbol("θ")
    .bounds(Bounds::Between(-FRAC_PI_2, FRAC_PI_2))
    .usually(-1.4, 1.4);
pub const A_G: Var<Acceleration> = Var::new("a_g", "Acceleration of gravity", &kind::ACCELERATION)
    .bounds(Bounds::Between(9.7, 9.9))
    .digits(11)
    .usually(9.76, 9.84);

static FORMULA: Equation = Equation::formula(
    "Eq. 1065.630-1",
    r"9.7803267715 \cdot (1 + 5.2790414 \cdot 10^{-3} \cdot \sin^2($latitude$) + 2.32718 \cdot 10^{-5} \cdot \sin^4($latitude$)
    + 1.262 \cdot 10^{-7} \cdot \sin^6($latitude$) + 7 \cdot 10^{-10} \cdot \sin^8($latitude$))",
);

pub static GRAVITY: Procedure = Procedure {
    id: "gravity",
    title: "Local gravity",
    paragraph: "1065.630",
    summary: "The acceleration of gravity at a latitude, by the 1980 international gravity formula.",
    groups: &[Group::new("Place", &[Input::required(&LATITUDE)])],
    outputs: &[&A_G.0],
    examples: &[
        Example::printed(
            "1065.630(b)",
            "At 45°",
            &[("latitude", "45 deg")],
            &[Printed::new("a_g", "9.8061992026 m/s2")],
        ),
        Example::printed(
            "1065.630",
            "At 45°",
            &[("latitude", "45 deg")],
            &[Printed::new("a_g", "9.8178291229 m/s2")
                .misprint("The example took 45 as radians. Later editions correct it.")],
        )
        .of_2010(),
    ],
    compute: |given, findings| {
        let gravity = at_latitude(given.get(&LATITUDE)?, findings);
        findings.outputs([A_G.is(gravity)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub fn at_latitude(latitude: Angle, findings: &mut Findings) -> Acceleration {
    let gravity = gravity::at_latitude(latitude);
    findings.step(&FORMULA, A_G.is(gravity), &[LATITUDE.is(latitude)]);
    gravity
}
