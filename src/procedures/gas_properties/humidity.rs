//! The amount of water in a gas, 1065.645.

use crate::cfr::humidity::{self, Surface};
use crate::framework::prelude::*;
use crate::vocabulary::air::{OVER, P_ABS, T_DEW, X_H2O};

const T_AMB: Var<Temperature> =
    Var::new("T_amb", "Dry-bulb temperature", &kind::TEMPERATURE).positive().usually(220.0, 345.0);
const T_SAT: Var<Temperature> = T_AMB.like("T_sat", "Saturation temperature");
pub const RH: Var<f64> =
    Var::new("RH", "Relative humidity", &kind::PERCENTAGE).bounds(Bounds::Between(0.0, 1.0)).usually_reaching(0.01);
const P_H2O: Var<Pressure> = Var::new("p_H2O", "Vapor pressure at saturation", &kind::PRESSURE).digits(7);
const P_SCALED: Var<Pressure> = P_H2O.like("p_H2Oscaled", "Vapor pressure at this humidity");

static OVER_WATER: Equation = Equation::stated(
    "Eq. 1065.645-1",
    r"\log_{10} \left(p_\text{H2O}\right) = 10.79574 \cdot \left(1 - \frac{273.16}{T_\text{sat}}\right)
    - 5.02800 \cdot \log_{10} \frac{T_\text{sat}}{273.16}
    + 1.50475 \cdot 10^{-4} \cdot \left(1 - 10^{-8.2969 \cdot (T_\text{sat} / 273.16 - 1)}\right)
    + 0.42873 \cdot 10^{-3} \cdot \left(10^{4.76955 \cdot (1 - 273.16 / T_\text{sat})} - 1\right) - 0.2138602",
)
.in_units(&["kPa"]);
static OVER_ICE: Equation = Equation::stated(
    "Eq. 1065.645-2",
    r"\log_{10} \left(p_\text{H2O}\right) = -9.096853 \cdot \left(\frac{273.16}{T_\text{sat}} - 1\right)
    - 3.566506 \cdot \log_{10} \frac{273.16}{T_\text{sat}}
    + 0.876812 \cdot \left(1 - \frac{T_\text{sat}}{273.16}\right) - 0.2138602",
)
.in_units(&["kPa"]);
static FROM_DEWPOINT: Equation = Equation::formula("Eq. 1065.645-3", r"\frac$p_H2O$$p_abs$").in_units(&["kPa"]);
static FROM_RELATIVE: Equation =
    Equation::formula("Eq. 1065.645-4", r"\frac{$RH$ \cdot $p_H2O$}$p_abs$").in_units(&["kPa"]);
static SCALED: Equation = Equation::formula("1065.645(d)", r"$RH$ \cdot $p_H2O$");
static DEWPOINT_OF: Equation = Equation::formula(
    "Eq. 1065.645-5",
    r"\frac{207.98233 - 20.156028 \cdot \ln($p_H2Oscaled$) + 0.46778925 \cdot \ln^2($p_H2Oscaled$)
    - 9.2288067 \cdot 10^{-6} \cdot \ln^3($p_H2Oscaled$)}
    {1 - 0.13319669 \cdot \ln($p_H2Oscaled$) + 5.6577518 \cdot 10^{-3} \cdot \ln^2($p_H2Oscaled$)
    - 7.5172865 \cdot 10^{-5} \cdot \ln^3($p_H2Oscaled$)}",
);

pub static DEWPOINT: Procedure = Procedure {
    id: "humidity-dewpoint",
    title: "Water from a dewpoint",
    paragraph: "1065.645(a), (b)",
    summary: "Vapor pressure and the amount of water in a gas, from a dewpoint or a frost point.",
    topic: Topic::Gas,
    groups: &[Group::new("Humidity", &[Input::required(&T_DEW), Input::required(&P_ABS), Input::choice(&OVER)])],
    outputs: &[&P_H2O.0, &X_H2O.0],
    examples: &[
        Example::printed(
            "1065.645(a)(1), (b)",
            "Dewpoint of 9.5 °C",
            &[("T_dew", "9.5 °C"), ("p_abs", "99.980 kPa")],
            &[Printed::new("p_H2O", "1.186581 kPa"), Printed::new("x_H2O", "0.011868 mol/mol")],
        ),
        Example::printed(
            "1065.645(a)(2)",
            "Frost point of −15.4 °C",
            &[("T_dew", "-15.4 °C"), ("p_abs", "99.980 kPa"), ("over", "ice")],
            &[Printed::new("p_H2O", "0.159145 kPa")],
        ),
    ],
    compute: |given, findings| {
        let (vapor, water) = at_dewpoint(given.reading(), &T_DEW, given.get(&P_ABS)?, findings)?;
        findings.outputs([X_H2O.is(water), P_H2O.is(vapor)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub static RELATIVE: Procedure = Procedure {
    id: "humidity-relative",
    title: "Water and dewpoint from relative humidity",
    paragraph: "1065.645(c), (d)",
    summary: "The amount of water in a gas, and its dewpoint, from relative humidity and dry-bulb temperature.",
    topic: Topic::Gas,
    groups: &[Group::new(
        "Humidity",
        &[Input::required(&RH), Input::required(&T_AMB), Input::required(&P_ABS), Input::choice(&OVER)],
    )],
    outputs: &[&X_H2O.0, &T_DEW.0, &P_H2O.0, &P_SCALED.0],
    examples: &[
        Example::printed(
            "1065.645(c)",
            "50.77 % at 20 °C",
            &[("RH", "50.77 %"), ("T_amb", "20 °C"), ("p_abs", "99.980 kPa")],
            &[Printed::new("p_H2O", "2.3371 kPa"), Printed::new("x_H2O", "0.011868 mol/mol")],
        ),
        Example::printed(
            "1065.645(d)",
            "Dewpoint at 39.61 %",
            &[("RH", "39.61 %"), ("T_amb", "20.00 °C"), ("p_abs", "99.980 kPa")],
            &[Printed::new("p_H2Oscaled", "925.717 Pa"), Printed::new("T_dew", "279.00 K")],
        ),
    ],
    compute: relative,
    ..Procedure::BASE
};

fn saturated(reading: Reading, var: &Var<Temperature>, findings: &mut Findings) -> Result<Pressure> {
    let (temperature, over) = (reading.get(var)?, reading.given.choice(&OVER));
    let vapor = humidity::vapor_pressure(temperature, over).map_err(|error| error.of(var.name))?;
    findings.step(
        if over == Surface::Ice { &OVER_ICE } else { &OVER_WATER },
        P_H2O.is(vapor),
        &[T_SAT.is(temperature)],
    );
    Ok(vapor)
}

/// The vapor pressure and the amount of water at the dewpoint that `var` holds.
pub fn at_dewpoint(
    reading: Reading,
    var: &Var<Temperature>,
    pressure: Pressure,
    findings: &mut Findings,
) -> Result<(Pressure, f64)> {
    let vapor = saturated(reading, var, findings)?;
    let water = humidity::water_fraction(vapor, pressure)?;
    findings.step(&FROM_DEWPOINT, X_H2O.is(water), &[P_H2O.is(vapor), P_ABS.is(pressure)]);
    Ok((vapor, water))
}

fn relative(given: &Given, findings: &mut Findings) -> Result<()> {
    let (humidity, pressure) = (given.get(&RH)?, given.get(&P_ABS)?);
    let saturated = saturated(given.reading(), &T_AMB, findings)?;
    let (vapor, terms) = (humidity * saturated, [RH.is(humidity), P_H2O.is(saturated), P_ABS.is(pressure)]);
    findings.solve(&FROM_RELATIVE, X_H2O.is(humidity::water_fraction(vapor, pressure)?), &terms);
    findings.step(&SCALED, P_SCALED.is(vapor), &terms[..2]);
    match humidity::dewpoint(vapor) {
        Some(dewpoint) => {
            findings.solve(&DEWPOINT_OF, T_DEW.is(dewpoint), &[P_SCALED.is(vapor)]);
            if dewpoint.value < 273.15 {
                findings.note("The dewpoint is over super-cooled water; it is not a frost point.");
            }
        }
        None => findings.warn("No dewpoint is given: it is below −100 °C, where Eq. 1065.645-5 ends."),
    }
    findings.outputs([P_H2O.is(saturated), P_SCALED.is(vapor)]);
    Ok(())
}
