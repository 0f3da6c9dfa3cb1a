//! A gas analyzer's checks, delay and response factors.

use super::exhaust::{concentration, water};
use crate::cfr::emissions::hydrocarbons::{Cutter, NMNEHC_OF_LOW_ETHANE_FUEL};
use crate::framework::prelude::*;

pub const REFZERO: Var<f64> = concentration("refzero", "Zero gas, if not 0").symbol("x_refzero").aliases("x_refzero");
pub const REFSPAN: Var<f64> = concentration("refspan", "Span gas").symbol("x_refspan").aliases("x_refspan");
pub const PREZERO: Var<f64> =
    concentration("prezero", "Zero response before").symbol("x_prezero").aliases("x_prezero").usually(-2e-3, 0.01);
pub const PRESPAN: Var<f64> = concentration("prespan", "Span response before").symbol("x_prespan").aliases("x_prespan");
pub const POSTZERO: Var<f64> =
    concentration("postzero", "Zero response after").symbol("x_postzero").aliases("x_postzero").usually(-2e-3, 0.01);
pub const POSTSPAN: Var<f64> =
    concentration("postspan", "Span response after").symbol("x_postspan").aliases("x_postspan");

pub const fn factor(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::NUMBER).between(0.0, 3.0).usually(0.0, 1.5)
}
pub const RF_CH4: Var<f64> = factor("RF_CH4", "THC FID's response factor to methane").usually(0.8, 1.5);
pub const RF_C2H6: Var<f64> = factor("RF_C2H6", "THC FID's response factor to ethane").usually(0.8, 1.5);
pub const PF_CH4: Var<f64> = factor("PF_CH4", "Cutter's factor for methane: PF, or RFPF under (d)").usually(0.5, 1.2);
pub const PF_C2H6: Var<f64> = factor("PF_C2H6", "Cutter's factor for ethane: RFPF, or PF under (e)").usually(0.0, 0.2);

/// `None` where methane has an analyzer of its own.
pub const METHOD: Choice<Option<Cutter>> = Choice::new(
    "methane",
    "Methane from",
    &[
        ("direct", "GC-FID or FTIR, or not measured"),
        ("nmc-d", "Cutter as in 1065.365(d)"),
        ("nmc-e", "Cutter as in 1065.365(e)"),
        ("nmc-f", "Cutter as in 1065.365(f)"),
    ],
    &[None, Some(Cutter::WithResponse), Some(Cutter::PenetrationOnly), Some(Cutter::WithResponse)],
);

pub const fn with_cutter(var: &'static Var<f64>) -> Input {
    Input::optional(var).only_with(&METHOD, &["nmc-d", "nmc-e", "nmc-f"])
}

pub const RESPONSE: Var<f64> = factor("RF", "THC FID's response factor to it").aliases("response factor");
pub const AT_ANALYZER: Var<f64> = water("x_H2Omeas", "Water at the analyzer").usually(0.0, 0.05);
pub const DELAY: Var<Time> = Var::new("delay", "Lag of the concentration behind the flow", &kind::TIME)
    .symbol("")
    .aliases("t50, lag, time delay, transformation time")
    .between(-1e3, 1e3)
    .usually(-1.0, 60.0)
    .usually_reaching(0.02);

pub const ETHANE: Choice<f64> = Choice::new(
    "ethane",
    "Ethane in the fuel",
    &[("low", "Less than 0.010 mol/mol"), ("high", "0.010 mol/mol or more")],
    &[NMNEHC_OF_LOW_ETHANE_FUEL, 1.0],
);
