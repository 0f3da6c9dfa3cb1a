//! Viscosity and the Reynolds number, 1065.640(d)(1).

use crate::cfr::ssv;
use crate::framework::prelude::*;
use crate::vocabulary::gas_state::{M_MIX, P_IN, T_IN};
use crate::vocabulary::venturi_meter::{D_T, MODEL, MU, OWN_MU, RE, VISCOUS_GAS};

const MU_0: Var<Viscosity> = MU.like("mu_0", "Sutherland reference viscosity").symbol("μ_0");
const T_0: Var<Temperature> = Var::new("T_0", "Sutherland reference temperature", &kind::TEMPERATURE);
const S: Var<Temperature> = T_0.like("S", "Sutherland constant");
const TEMPERATURE: Var<Temperature> = T_0.like("T_in", "Temperature").positive().usually(170.0, 1900.0);
const PRESSURE: Var<Pressure> =
    Var::new("p_in", "Absolute pressure, to check Table 4's limit", &kind::PRESSURE).positive().usually(1e3, 1e7);
const FLOW: Var<MolarFlow> =
    Var::new("n_ref", "Molar flow", &kind::MOLAR_FLOW).symbol("ṅ").positive().usually(0.1, 1e3);

static SUTHERLAND: Equation = Equation::formula(
    "Eq. 1065.640-11",
    r"$mu_0$ \cdot \left(\frac$T_in$$T_0$\right)^{\frac{3}{2}} \cdot \frac{$T_0$ + $S$}{$T_in$ + $S$}",
);
static REYNOLDS_NUMBER: Equation =
    Equation::formula("Eq. 1065.640-10", r"\frac{4 \cdot $M_mix$ \cdot $n_ref$}{\pi \cdot $d_t$ \cdot $mu$}");

const FROM_OTHER_CONSTANTS: &str =
    "The example used T_0 = 273.11 K and S = 110.56 K, where its own Table 4 has 273 and 111.";

pub static VISCOSITY: Procedure = Procedure {
    id: "viscosity",
    title: "Viscosity",
    paragraph: "1065.640(d)(1)",
    summary: "Sutherland's three-coefficient model for air, CO₂, H₂O, O₂ and N₂.",
    topic: Topic::Gas,
    groups: &[Group::new(
        "Gas",
        &[Input::choice(&VISCOUS_GAS), Input::required(&TEMPERATURE), Input::optional(&PRESSURE)],
    )],
    outputs: &[&MU.0],
    examples: &[
        Example::printed(
            "1065.640(d)(1)",
            "Air at 298.15 K",
            &[("T_in", "298.15 K")],
            &[Printed::new("mu", "1.838e-5 kg/(m*s)")],
        ),
        Example::printed(
            "1065.640(d)(1)",
            "Air at 298.15 K",
            &[("T_in", "298.15 K")],
            &[Printed::new("mu", "1.837e-5 kg/(m*s)").misprint(FROM_OTHER_CONSTANTS)],
        )
        .of_2010(),
    ],
    compute: |given, findings| {
        let viscosity = of_gas(given.reading(), findings)?;
        findings.outputs([MU.is(viscosity)]);
        Ok(())
    },
    ..Procedure::BASE
};

const EXAMPLE: &[(&str, &str)] =
    &[("n_ref", "57.625 mol/s"), ("M_mix", "28.7805 g/mol"), ("d_t", "152.4 mm"), ("T_in", "298.15 K")];

pub static REYNOLDS: Procedure = Procedure {
    id: "reynolds-number",
    title: "Reynolds number",
    paragraph: "1065.640(d)(1)",
    summary: "The Reynolds number of a molar flow at a venturi's throat.",
    topic: Topic::Gas,
    groups: &[
        Group::new(
            "Flow",
            &[Input::required(&FLOW), Input::required(&M_MIX), Input::required(&D_T), Input::required(&TEMPERATURE)],
        ),
        MODEL,
    ],
    outputs: &[&RE.0, &MU.0],
    examples: &[
        Example::printed("1065.640(d)(1)", "Air in a 152.4 mm throat", EXAMPLE, &[Printed::new("Re", "7.538e5")]),
        Example::printed(
            "1065.640(d)(1)",
            "Air in a 152.4 mm throat",
            EXAMPLE,
            &[Printed::new("Re", "7.541e5").misprint(FROM_OTHER_CONSTANTS)],
        )
        .of_2010(),
    ],
    compute: |given, findings| {
        let viscosity = of_gas(given.reading(), findings)?;
        let number = reynolds(given.get(&FLOW)?, given.get(&M_MIX)?, given.get(&D_T)?, viscosity, findings);
        findings.outputs([RE.is(number), MU.is(viscosity)]);
        Ok(())
    },
    ..Procedure::BASE
};

/// The user's own viscosity, or else Sutherland's at the inlet.
pub fn of_gas(reading: Reading, findings: &mut Findings) -> Result<Viscosity> {
    if let Some(own) = reading.maybe(&OWN_MU) {
        return Ok(own);
    }
    let (gas, temperature) = (reading.given.choice(&VISCOUS_GAS), reading.get(&T_IN)?);
    let viscosity = gas.viscosity(temperature, reading.maybe(&P_IN))?;
    findings.step(
        &SUTHERLAND,
        MU.is(viscosity),
        &[MU_0.is(gas.mu_0), T_IN.is(temperature), T_0.is(gas.t_0), S.is(gas.s)],
    );
    Ok(viscosity)
}

pub fn reynolds(
    flow: MolarFlow,
    molar_mass: MolarMass,
    throat: Length,
    viscosity: Viscosity,
    findings: &mut Findings,
) -> f64 {
    let number = ssv::reynolds_number(flow, molar_mass, throat, viscosity);
    findings.step(
        &REYNOLDS_NUMBER,
        RE.is(number),
        &[M_MIX.is(molar_mass), FLOW.is(flow), D_T.is(throat), MU.is(viscosity)],
    );
    number
}
