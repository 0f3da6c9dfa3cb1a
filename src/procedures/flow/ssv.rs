//! What the SSV's calibration and flow share.

use super::venturi::{self, Geometry};
use crate::cfr::regression::Fit;
use crate::cfr::ssv;
use crate::cfr::venturi::{Inlet, critical_ratio};
use crate::framework::prelude::*;
use crate::vocabulary::gas_state::P_IN;
use crate::vocabulary::venturi_meter::{self, COEFFICIENTS, DEGREE, FORM, GAMMA, RATIO, RE, THROAT_DROP};

pub static INVERSE_ROOT: Equation = Equation::formula("Eq. 1065.640-12", r"$a0$ - $a1$ \cdot \sqrt{\frac{10^6}$Re$}");
pub static POLYNOMIAL: Equation =
    Equation::stated("1065.640(d)(2)", r"C_\text{d} = \sum_k a_k \cdot \left(\frac{\text{Re}^\#}{10^6}\right)^k");

/// A subsonic venturi, with what holds for all of its readings.
pub struct Ssv {
    pub geometry: Geometry,
    gamma: f64,
    critical_ratio: f64,
}

/// One reading of an SSV.
pub struct State {
    pub inlet: Inlet,
    pub ratio: f64,
    pub flow_coefficient: f64,
}

impl Ssv {
    pub fn of(given: &Given, findings: &mut Findings) -> Result<Self> {
        let (geometry, gamma) = (Geometry::of(given.reading(), findings)?, given.get(&GAMMA)?);
        Ok(Self { geometry, gamma, critical_ratio: critical_ratio(geometry.beta, gamma) })
    }

    pub fn state(&self, reading: Reading, findings: &mut Findings) -> Result<State> {
        let (inlet, drop) = (venturi::inlet(reading, findings)?, reading.get(&THROAT_DROP)?);
        let ratio = ssv::pressure_ratio(drop, inlet.pressure, self.critical_ratio)?;
        findings.step(&venturi::THROAT_RATIO, RATIO.is(ratio), &[THROAT_DROP.is(drop), P_IN.is(inlet.pressure)]);
        Ok(State {
            inlet,
            ratio,
            flow_coefficient: venturi::flow_coefficient(ratio, self.geometry.beta, self.gamma, findings),
        })
    }
}

pub fn coefficient_terms(values: &[f64]) -> Vec<Term> {
    COEFFICIENTS.iter().zip(values).map(|(var, value)| var.is(*value)).collect()
}

/// Shows C_d as the fit gives it at a Reynolds number.
pub fn show_fitted(form: ssv::Form, coefficients: &[f64], reynolds: f64, findings: &mut Findings) {
    let equation = if form == ssv::Form::InverseRoot { &INVERSE_ROOT } else { &POLYNOMIAL };
    let fitted = venturi_meter::C_D.is(form.discharge_coefficient(coefficients, reynolds));
    findings.step(equation, fitted, &[coefficient_terms(coefficients), vec![RE.is(reynolds)]].concat());
}

/// Fits pairs of Re and C_d in the form chosen, and gives the coefficients as outputs. Too few points give no fit.
pub fn fit_curve(given: &Given, points: Vec<(f64, f64)>, findings: &mut Findings) -> Result<(ssv::Form, Option<Fit>)> {
    let form = given.choice(&FORM);
    let degree = if form == ssv::Form::Polynomial { given.get(&DEGREE)? as usize } else { 1 };
    if points.len() <= degree {
        findings.warn(format!(
            "The fit cannot be made: it needs {} points or more, but has {}.",
            degree + 1,
            points.len()
        ));
        return Ok((form, None));
    }
    let (reynolds, coefficients): (Vec<f64>, Vec<f64>) = points.into_iter().unzip();
    let fit = form.fit(degree, &reynolds, &coefficients).map_err(|error| error.in_table("points"))?;
    findings.outputs(coefficient_terms(&fit.coefficients));
    Ok((form, Some(fit)))
}
