//! Brake-specific emissions from a signal that is only proportional to exhaust flow, 1065.650(f).

use super::standard::{self, ROUNDED};
use super::{brake_specific, mass};
use crate::cfr::constants::M_C;
use crate::framework::prelude::*;
use crate::procedures::timeline::{self, Timeline};
use crate::vocabulary::emission_choice::{EMISSION_INPUT, OWN_MOLAR_MASS};
use crate::vocabulary::exhaust::{CARBON_MASS, E, IN_GRAMS, M, W, W_C, X, X_CCOMB, X_H2OEXH, specific};
use crate::vocabulary::test_interval::{self, TIME};

const FUEL_USE: Var<f64> =
    specific("e_fuel", "Brake-specific fuel consumption").positive().usually(50.0 / 3.6e9, 2e3 / 3.6e9);
const CARBON: Var<f64> = W_C.bounds(Bounds::Between(0.01, 1.0)).usually(0.3, 0.95);
const SIGNAL: Var<MolarFlow> = mass::FLOW.labelled("Signal proportional to exhaust flow");

static FROM_CARBON: Equation = Equation::stated(
    "1065.650(f)(2)",
    r"W = \frac{M_\text{C}}{e_\text{fuel} \cdot w_\text{C}} \cdot \sum_{i=1}^N \dot{n}_i \cdot x_{\text{Ccombdry}i}
    \cdot (1 - x_{\text{H2Oexh}i}) \cdot \Delta t",
)
.in_units(IN_GRAMS);

static LOG: TableSpec = TableSpec::required(
    "log",
    "Recorded log",
    &[
        Column::required(&TIME),
        Column::required(&SIGNAL),
        Column::required(&X).picked_later(),
        Column::required(&X_CCOMB),
        Column::required(&X_H2OEXH),
    ],
)
.hint("Time-aligned, with the chemical balance of each sample. Any multiple of the flow gives the same result.");

pub static RATIO: Procedure = Procedure {
    id: "brake-specific-ratio",
    title: "Ratio of mass to work, for field testing",
    paragraph: "1065.650(b)(3), (f)",
    summary: "Brake-specific emissions from fuel consumption and a signal proportional to exhaust flow.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Sample and fuel",
            &[EMISSION_INPUT, OWN_MOLAR_MASS, Input::required(&FUEL_USE), Input::required(&CARBON)],
        ),
        test_interval::INTERVAL,
        standard::GROUP,
    ],
    tables: &[&LOG],
    outputs: &[&E.0, &ROUNDED.0, &M.0, &W.0],
    criteria: &[standard::MET, timeline::OFTEN_ENOUGH],
    examples: &[
        Example::sample("NOx over two samples", &[("e_fuel", "285 g/(kW*hr)"), ("w_C", "0.869")]).tables(TWO_SAMPLES),
        Example::printed(
            "1065.650(f)(4)",
            "The first of 3,000 samples, with simulated others",
            &[("e_fuel", "285 g/(kW*hr)"), ("w_C", "0.869")],
            &[Printed::new("W", "5.09 kW*hr").not_recomputable("Only one of the 3,000 samples is printed.")],
        )
        .tables(TWO_SAMPLES),
    ],
    compute: ratio,
    ..Procedure::BASE
};

const TWO_SAMPLES: &[(&str, &str)] = &[(
    "log",
    "time (s),n (mol/s),x (umol/mol),x_Ccombdry (mol/mol),x_H2Oexh (mol/mol)\n\
     0,3.922,420,0.091634,0.02721\n0.2,3.950,431,0.092,0.0273\n",
)];

fn ratio(given: &Given, findings: &mut Findings) -> Result<()> {
    let (log, fuel_use, carbon) = (given.columns(&LOG, findings)?, given.term(&FUEL_USE)?, given.term(&CARBON)?);
    let timeline = Timeline::of(&log)?;
    let (mass, span) = mass::continuous(&log, &timeline, findings)?;
    let (flows, burnt, water) = (log.get(&SIGNAL)?, log.get(&X_CCOMB)?, log.get(&X_H2OEXH)?);
    let fuel = M_C.value / carbon.si * span.integral(&mut |row| flows[row] * burnt[row] * (1.0 - water[row]));
    let (work, [count, step]) = (si(fuel / fuel_use.si), timeline::terms(&span));
    findings.solve(&FROM_CARBON, W.is(work), &[CARBON_MASS.is(M_C), fuel_use, carbon, count, step]);
    findings.note("The mass and the work are only proportional to the true ones, as the signal is to the flow.");
    brake_specific::per_work(given, mass, work, findings)
}
