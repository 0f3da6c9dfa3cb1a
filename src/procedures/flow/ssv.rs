//! What the SSV's calibration and flow share.

use super::venturi::{self, GAMMA, Geometry, RATIO, THROAT_DROP};
use crate::cfr::regression::Fit;
use crate::cfr::ssv;
use crate::cfr::venturi::{Inlet, critical_ratio};
use crate::error::Result;
use crate::framework::*;
use crate::procedures::gas::viscosity::RE;
use crate::procedures::symbols::P_IN;
use crate::units::*;

const fn coefficient(name: &'static str, symbol: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::NUMBER).symbol(symbol).digits(7).between(-1e9, 1e9).usually(-1e4, 1e4)
}

pub static COEFFICIENTS: [Var<f64>; 5] = [
    coefficient("a0", "a_0", "Constant term"),
    coefficient("a1", "a_1", "First coefficient"),
    coefficient("a2", "a_2", "Second coefficient"),
    coefficient("a3", "a_3", "Third coefficient"),
    coefficient("a4", "a_4", "Fourth coefficient"),
];
pub const RE_MIN: Var<f64> = RE.like("Re_min", "Lowest Reynolds number calibrated").symbol("Re_min^#");
pub const RE_MAX: Var<f64> = RE.like("Re_max", "Highest Reynolds number calibrated").symbol("Re_max^#");

pub const FORM: Choice<ssv::Form> = Choice::new(
    "fit",
    "C_d against Re",
    &[("eq-12", "Eq. 1065.640-12"), ("polynomial", "Polynomial in Re / 10⁶")],
    &[ssv::Form::InverseRoot, ssv::Form::Polynomial],
);

const DEGREE: Var<f64> = Var::count("degree", "Degree of the polynomial").symbol("").bounds(Bounds::Whole(1.0, 4.0));
pub const FIT: Group =
    Group::new("Fit", &[Input::choice(&FORM), Input::with_default(&DEGREE, "2").only_with(&FORM, &["polynomial"])]);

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
    let fitted = venturi::C_D.is(form.discharge_coefficient(coefficients, reynolds));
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
