//! CFV flow by the calibration coefficient, 1065.642(c)(2).

use super::cfv_flow::{self, RANGE, READING_INPUTS, READINGS, RESULTS};
use super::reference::V_STDREF;
use super::series::{FLOW, MEAN_FLOW};
use crate::cfr::cfv;
use crate::cfr::constants::{P_STD, R, T_STD};
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::gas_properties::molar_mass;
use crate::vocabulary::air::{self, T_DEW, X_H2O};
use crate::vocabulary::calibration::{P_STANDARD, T_STANDARD};
use crate::vocabulary::gas_state::{GAS_CONSTANT, M_MIX, P_IN, T_IN};
use crate::vocabulary::venturi_meter::{K_V, M_MIXCAL};

const EACH: Var<f64> = K_V.labelled("Calibration coefficient; for several venturis, parted by semicolons");
const P_INCAL: Var<Pressure> = P_IN.like("p_incal", "Inlet pressure in calibration").symbol("p_in-cal");
const T_INCAL: Var<Temperature> = T_IN.like("T_incal", "Inlet temperature in calibration").symbol("T_in-cal");

static COEFFICIENT: Equation = Equation::formula("1065.642(c)(2)", r"\frac{$V_stdref$ \cdot \sqrt$T_incal$}$p_incal$");
static CORRECTED: Equation = Equation::formula(
    "1065.642(c)(2)",
    r"\frac{$K_v$ \cdot $p_in$}{\sqrt$T_in$} \cdot \frac$p_std${$T_std$ \cdot $R$} \cdot \frac{\sqrt$M_mixcal$}{\sqrt$M_mix$}",
);
static UNCORRECTED: Equation = Equation::formula(
    "1065.642(c)(2)",
    r"\frac{$K_v$ \cdot $p_in$}{\sqrt$T_in$} \cdot \frac$p_std${$T_std$ \cdot $R$}",
);

pub static CFV_FLOW_KV: Procedure = Procedure {
    id: "cfv-flow-kv",
    title: "CFV flow by K_v",
    paragraph: "1065.642(c)(2)",
    summary: "Molar flow through critical-flow venturis from their calibration coefficient, for one point or a table.",
    topic: Topic::Flow,
    groups: &[
        Group::new("Calibration", &[Input::optional(&EACH).form(Form::List)]).of_set_up(),
        Group::new(
            "K_v from one calibration point",
            &[Input::optional(&V_STDREF), Input::optional(&P_INCAL), Input::optional(&T_INCAL)],
        )
        .of_set_up()
        .hint("In place of K_v. The flow is at 293.15 K and 101.325 kPa.")
        .folded(),
        READING_INPUTS,
        Group::new("Gas", &[Input::optional(&M_MIXCAL).of_set_up(), Input::optional(&M_MIX)])
            .hint("Both may be left empty where the dewpoints keep to Table 3 of 1065.640."),
        air::FROM_HUMIDITY,
        RANGE,
    ],
    tables: &[&READINGS],
    outputs: &[&FLOW.0, &MEAN_FLOW.0, &K_V.0],
    result_tables: &[&RESULTS],
    criteria: &[cfv_flow::CHOKED],
    examples: &[Example::printed(
        "1065.642(c)(2)",
        "From one calibration point",
        &[
            ("V_stdref", "0.4895 m3/s"),
            ("p_incal", "99.654 kPa"),
            ("T_incal", "302.52 K"),
            ("p_in", "98.836 kPa"),
            ("T_in", "353.15 K"),
            ("M_mixcal", "28.9656 g/mol"),
            ("M_mix", "28.7805 g/mol"),
        ],
        &[Printed::new("n", "16.457 mol/s").misprint(
            "The listed values do not give it. 0.4895 m³/s is 20.35 mol/s, and the test's pressure, temperature and \
             molar mass lower that by 8 %, not by 19 %.",
        )],
    )],
    compute: flow,
    ..Procedure::BASE
};

fn coefficient(given: &Given, findings: &mut Findings) -> Result<f64> {
    match (given.list(&EACH), given.maybe(&V_STDREF)) {
        (Some(_), Some(_)) => Err(Error::about(V_STDREF.name, "cannot be given together with K_v; clear one")),
        (Some(each), None) => Ok(each.iter().sum()),
        (None, None) => Err(missing(&K_V)),
        (None, Some(flow)) => {
            let (pressure, temperature) = (given.get(&P_INCAL)?, given.get(&T_INCAL)?);
            let k_v = cfv::calibration_coefficient(flow, pressure, temperature);
            findings.step(
                &COEFFICIENT,
                K_V.is(k_v),
                &[V_STDREF.is(flow), T_INCAL.is(temperature), P_INCAL.is(pressure)],
            );
            Ok(k_v)
        }
    }
}

fn flow(given: &Given, findings: &mut Findings) -> Result<()> {
    let k_v = coefficient(given, findings)?;
    cfv_flow::report(given, findings, |reading, findings| {
        let (pressure, temperature) = (reading.get(&P_IN)?, reading.get(&T_IN)?);
        let terms = [
            K_V.is(k_v),
            P_IN.is(pressure),
            T_IN.is(temperature),
            P_STANDARD.is(P_STD),
            T_STANDARD.is(T_STD),
            GAS_CONSTANT.is(R),
        ];
        if [&M_MIXCAL.0, &M_MIX.0, &X_H2O.0, &T_DEW.0].iter().all(|variable| !reading.has(variable)) {
            let flow = cfv::flow_by_coefficient(k_v, pressure, temperature, 1.0);
            findings.step(&UNCORRECTED, FLOW.is(flow), &terms);
            findings.note("The molar masses were taken as equal, which needs dewpoints within Table 3 of 1065.640.");
            return Ok(flow);
        }
        let (calibrated, now) = (given.get(&M_MIXCAL)?, molar_mass::of_gas(reading, findings)?);
        let flow = cfv::flow_by_coefficient(k_v, pressure, temperature, (calibrated / now).value);
        findings.step(&CORRECTED, FLOW.is(flow), &[&terms[..], &[M_MIXCAL.is(calibrated), M_MIX.is(now)]].concat());
        Ok(flow)
    })?;
    findings.outputs([K_V.is(k_v)]);
    Ok(())
}
