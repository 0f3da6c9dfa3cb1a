//! Local gravity, 1065.630.

use crate::cfr::gravity;
use crate::framework::prelude::*;
use crate::vocabulary::weighing::{A_G, LATITUDE};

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
