//! What the forms of both venturis share: geometry, the gas at the inlet, and the governing equations.

use super::series::FLOW;
use crate::cfr::constants::R;
use crate::cfr::venturi::{self, Inlet};
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::gas_properties::molar_mass;
use crate::vocabulary::calibration::N_REF;
use crate::vocabulary::gas_state::{GAS_CONSTANT, M_MIX, P_IN, T_IN};
use crate::vocabulary::venturi_meter::{
    A_T, BETA, BY_TABLE_2, C_D, C_F, D_T, GAMMA, INLET_DIAMETER, R_CFV, RATIO, THROATS, Z,
};

static AREA: Equation = Equation::formula("1065.640(c)", r"\frac{\pi}{4} \cdot $d_t$^2");
static ROOT_SUM: Equation = Equation::stated("1065.640(e)", r"d_t = \sqrt{\sum d_{\text{t}i}^2}");
static DIAMETER_RATIO: Equation = Equation::formula("1065.640(c)(3)(ii)", r"\frac$d_t$$D$");
static GOVERNING: Equation = Equation::formula(
    "Eq. 1065.640-4",
    r"$C_d$ \cdot $C_f$ \cdot \frac{$A_t$ \cdot $p_in$}{\sqrt{$Z$ \cdot $M_mix$ \cdot $R$ \cdot $T_in$}}",
);
static DISCHARGE: Equation = Equation::formula(
    "Eq. 1065.640-5",
    r"$n_ref$ \cdot \frac{\sqrt{$Z$ \cdot $M_mix$ \cdot $R$ \cdot $T_in$}}{$C_f$ \cdot $A_t$ \cdot $p_in$}",
);
static FLOW_COEFFICIENT: Equation = Equation::formula(
    "Eq. 1065.640-6",
    r"\sqrt{\frac{2 \cdot $gamma$ \cdot \left($r$^{\frac{$gamma$ - 1}$gamma$} - 1\right)}
    {($gamma$ - 1) \cdot \left($beta$^4 - $r$^{\frac{-2}$gamma$}\right)}}",
);
pub static THROAT_RATIO: Equation = Equation::formula("Eq. 1065.640-7", r"1 - \frac$dp$$p_in$");
pub static OUTLET_RATIO: Equation = Equation::formula("Eq. 1065.640-13", r"1 - \frac$dp$$p_in$");
static CRITICAL: Equation = Equation::stated(
    "Eq. 1065.640-8",
    r"r_\text{CFV}^{\frac{1 - \gamma}{\gamma}} + \frac{\gamma - 1}{2} \cdot \beta^4 \cdot r_\text{CFV}^{\frac{2}{\gamma}} = \frac{\gamma + 1}{2}",
);
static TABULATED: Equation =
    Equation::stated("1065.640(c)(3)(i)", r"C_\text{f} = \text{Table 2, interpolated in } \beta \text{ and } \gamma");

#[derive(Clone, Copy)]
pub struct Geometry {
    pub diameter: Length,
    pub area: Area,
    pub beta: f64,
}

impl Geometry {
    pub fn of(reading: Reading, findings: &mut Findings) -> Result<Self> {
        let diameter = match reading.given.list(&THROATS) {
            Some(_) if reading.has(&D_T) => {
                return Err(Error::about(THROATS.name, "cannot be given together with d_t; clear one"));
            }
            Some(throats) => {
                let combined = venturi::combined_diameter(&throats);
                findings.step(&ROOT_SUM, D_T.is(combined), &throats.iter().map(|d| THROATS.is(*d)).collect::<Vec<_>>());
                Some(combined)
            }
            None => reading.maybe(&D_T),
        };
        let (diameter, area) = match (diameter, reading.maybe(&A_T)) {
            (None, None) => return Err(missing(&D_T)),
            (None, Some(area)) => (venturi::throat_diameter(area), area),
            (Some(diameter), None) => {
                findings.step(&AREA, A_T.is(venturi::throat_area(diameter)), &[D_T.is(diameter)]);
                (diameter, venturi::throat_area(diameter))
            }
            // As far apart as values of four digits can be.
            (Some(diameter), Some(area)) if ((venturi::throat_area(diameter) / area).value - 1.0).abs() < 1e-3 => {
                (diameter, area)
            }
            (Some(diameter), Some(_)) => {
                let own = A_T.written(venturi::throat_area(diameter).value, "m2");
                return Err(Error::about(
                    A_T.name,
                    format!("disagrees with the throat diameter, which gives {own}; clear one"),
                ));
            }
        };
        Ok(Self { diameter, area, beta: beta(reading, diameter, findings)? })
    }

    /// The same venturi, as the inputs of a flow form.
    pub fn handed(&self, given: &Given) -> Result<Vec<Term>> {
        let throat = if given.has(&A_T) { A_T.is(self.area) } else { D_T.is(self.diameter) };
        let gas = [GAMMA.is(given.get(&GAMMA)?), Z.is(given.get(&Z)?)];
        let own = |term: &Term| given.has(term.variable);
        Ok([throat, BETA.is(self.beta)].into_iter().chain(gas.into_iter().filter(own)).collect())
    }
}

/// What a hand-over clears, lest it be left from another venturi.
pub const OF_A_VENTURI: [&Variable; 5] = [&D_T.0, &A_T.0, &INLET_DIAMETER.0, &GAMMA.0, &Z.0];

fn beta(reading: Reading, throat: Length, findings: &mut Findings) -> Result<f64> {
    if reading.has(&BETA) || !reading.has(&INLET_DIAMETER) {
        return reading.get(&BETA);
    }
    let inlet = reading.get(&INLET_DIAMETER)?;
    if inlet <= throat {
        let [throat, inlet] = [throat, inlet].map(|length| D_T.written(length.value, "mm"));
        return Err(Error::about("D", format!("must be larger than the throat, {throat}, but found {inlet}")));
    }
    findings.step(&DIAMETER_RATIO, BETA.is((throat / inlet).value), &[D_T.is(throat), INLET_DIAMETER.is(inlet)]);
    Ok((throat / inlet).value)
}

pub fn inlet(reading: Reading, findings: &mut Findings) -> Result<Inlet> {
    let (pressure, temperature) = (reading.get(&P_IN)?, reading.get(&T_IN)?);
    Ok(Inlet {
        pressure,
        temperature,
        molar_mass: molar_mass::of_gas(reading, findings)?,
        compressibility: reading.get(&Z)?,
    })
}

pub fn flow_coefficient(r: f64, beta: f64, gamma: f64, findings: &mut Findings) -> f64 {
    let coefficient = venturi::flow_coefficient(r, beta, gamma);
    findings.step(&FLOW_COEFFICIENT, C_F.is(coefficient), &[RATIO.is(r), BETA.is(beta), GAMMA.is(gamma)]);
    coefficient
}

/// C_f of a choked venturi, by the method chosen.
pub fn critical_flow_coefficient(given: &Given, beta: f64, findings: &mut Findings) -> Result<f64> {
    let gamma = given.get(&GAMMA)?;
    let terms = [BETA.is(beta), GAMMA.is(gamma)];
    if given.choice(&BY_TABLE_2) {
        let coefficient = venturi::tabulated_flow_coefficient(beta, gamma)?;
        findings.step(&TABULATED, C_F.is(coefficient), &terms);
        return Ok(coefficient);
    }
    let critical = venturi::critical_ratio(beta, gamma);
    findings.step(&CRITICAL, R_CFV.is(critical), &terms);
    Ok(flow_coefficient(critical, beta, gamma, findings))
}

fn governing_terms(first: Term, flow_coefficient: f64, throat: Area, inlet: &Inlet) -> [Term; 8] {
    [
        first,
        C_F.is(flow_coefficient),
        A_T.is(throat),
        P_IN.is(inlet.pressure),
        Z.is(inlet.compressibility),
        M_MIX.is(inlet.molar_mass),
        GAS_CONSTANT.is(R),
        T_IN.is(inlet.temperature),
    ]
}

pub fn discharge_coefficient(
    reference: MolarFlow,
    c_f: f64,
    throat: Area,
    inlet: &Inlet,
    findings: &mut Findings,
) -> f64 {
    let coefficient = venturi::discharge_coefficient(reference, c_f, throat, inlet);
    findings.step(&DISCHARGE, C_D.is(coefficient), &governing_terms(N_REF.is(reference), c_f, throat, inlet));
    coefficient
}

pub fn flow(c_d: f64, c_f: f64, throat: Area, inlet: &Inlet, findings: &mut Findings) -> MolarFlow {
    let flow = venturi::flow(c_d, c_f, throat, inlet);
    findings.step(&GOVERNING, FLOW.is(flow), &governing_terms(C_D.is(c_d), c_f, throat, inlet));
    flow
}

/// A wrong unit or diameter scales every C_d alike, and no criterion on their scatter sees that.
pub fn screen(coefficient: f64, findings: &mut Findings) -> Result<()> {
    findings.screen(C_D.is(coefficient), "the throat, the flow and their units, since a venturi's is near 1")
}
