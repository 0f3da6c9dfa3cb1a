//! A venturi, its gas and its calibration.

use super::calibration;
use super::gas_state::M_MIX;
use crate::cfr::ssv;
use crate::cfr::viscosity::{self, Gas};
use crate::framework::prelude::*;

pub const R_MAX: Var<f64> =
    RATIO.like("r_max", "Highest pressure ratio calibrated").bounds(Bounds::Between(0.0, 1.0)).usually(0.3, 0.98);

pub const K_V: Var<f64> =
    Var::new("K_v", "Calibration coefficient", &kind::CFV_COEFFICIENT).positive().usually(1e-6, 2e-3);
pub const M_MIXCAL: Var<MolarMass> = M_MIX.like("M_mixcal", "Molar mass in calibration").symbol("M_mix-cal");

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

pub const DEGREE: Var<f64> =
    Var::count("degree", "Degree of the polynomial").symbol("").bounds(Bounds::Whole(1.0, 4.0));
pub const FIT: Group =
    Group::new("Fit", &[Input::choice(&FORM), Input::with_default(&DEGREE, "2").only_with(&FORM, &["polynomial"])])
        .of_set_up();

pub const CONSTANT: Var<f64> = C_D.labelled("A known discharge coefficient, in place of the fit");

const CURVE_INPUTS: &[Input] = &[
    Input::choice(&FORM),
    Input::optional(&COEFFICIENTS[0]),
    Input::optional(&COEFFICIENTS[1]),
    Input::optional(&COEFFICIENTS[2]).only_with(&FORM, &["polynomial"]),
    Input::optional(&COEFFICIENTS[3]).only_with(&FORM, &["polynomial"]),
    Input::optional(&COEFFICIENTS[4]).only_with(&FORM, &["polynomial"]),
    Input::optional(&CONSTANT),
];
pub const CURVE: Group = Group::new("Calibration", CURVE_INPUTS).of_set_up();
pub const RANGE: Group = Group::new("Calibrated range", &[Input::optional(&RE_MIN), Input::optional(&RE_MAX)])
    .of_set_up()
    .hint(calibration::RANGE_HINT)
    .folded();

pub const A_T: Var<Area> = Var::new("A_t", "Throat area", &kind::AREA).positive().usually(2e-5, 0.8);
pub const THROATS: Var<Length> = D_T.like("throats", "Throat diameters, parted by semicolons").symbol("d_ti");
pub const BETA: Var<f64> = Var::new("beta", "Throat over inlet diameter", &kind::NUMBER)
    .symbol("β")
    .bounds(Bounds::UpTo(0.0, 1.0))
    .usually_reaching(0.05);
pub const INLET_DIAMETER: Var<Length> = Var::new("D", "Inlet diameter", &kind::LENGTH).positive().usually(5e-3, 2.0);
pub const GAMMA: Var<f64> = Var::new("gamma", "Isentropic exponent; 1.385 for raw exhaust", &kind::NUMBER)
    .symbol("γ")
    .bounds(Bounds::Between(1.01, 1.7))
    .usually(1.25, 1.45);
pub const Z: Var<f64> = Var::new("Z", "Compressibility factor", &kind::NUMBER).between(0.2, 2.0).usually(0.9, 1.1);
pub const C_D: Var<f64> = Var::new("C_d", "Discharge coefficient", &kind::NUMBER).between(0.1, 2.0).usually(0.8, 1.1);
pub const C_F: Var<f64> = Var::new("C_f", "Flow coefficient", &kind::NUMBER);
pub const RATIO: Var<f64> = Var::new("r", "Pressure ratio", &kind::NUMBER);
pub const R_CFV: Var<f64> = RATIO.like("r_CFV", "Critical pressure ratio");
const DROP: Var<Pressure> = Var::new("dp", "", &kind::PRESSURE_DIFFERENCE)
    .symbol("Δp")
    .positive()
    .aliases("delta p, differential pressure, pressure drop, diff pressure, dp_SSV, dp_CFV")
    .keywords("differential; venturi cvs")
    .usually(50.0, 2e5);
pub const THROAT_DROP: Var<Pressure> = DROP.labelled("Inlet less throat pressure");
pub const OUTLET_DROP: Var<Pressure> = DROP.labelled("Inlet less outlet pressure");

pub const BY_TABLE_2: Choice<bool> = Choice::new(
    "C_f_method",
    "C_f from",
    &[("equation", "Eqs. 1065.640-6 and -8"), ("table", "Table 2")],
    &[false, true],
);

pub const GEOMETRY: Group = Group::new(
    "Venturi",
    &[Input::optional(&D_T), Input::optional(&A_T), Input::optional(&BETA), Input::optional(&INLET_DIAMETER)],
)
.of_set_up()
.hint("Give d_t or A_t, and β or D.");
pub const COMBINED: Group = Group::new("Venturis in combination", &[Input::optional(&THROATS).form(Form::List)])
    .of_set_up()
    .hint("In place of d_t, with D as the diameter of their common entrance.")
    .folded();
pub const GAMMA_INPUT: Input = Input::with_default(&GAMMA, "1.399");
pub const GAS: Group =
    Group::new("Gas", &[Input::optional(&M_MIX).of_test(), GAMMA_INPUT, Input::with_default(&Z, "1")]).of_set_up();

pub const MU: Var<Viscosity> =
    Var::new("mu", "Dynamic viscosity", &kind::VISCOSITY).symbol("μ").positive().usually(5e-6, 1e-4);
pub const OWN_MU: Var<Viscosity> = MU.like("mu", "Viscosity from your own model").symbol("μ");
pub const D_T: Var<Length> = Var::new("d_t", "Throat diameter", &kind::LENGTH).positive().usually(5e-3, 1.0);
pub const RE: Var<f64> = Var::new("Re", "Reynolds number", &kind::NUMBER)
    .symbol("Re^#")
    .positive()
    .between(0.0, 1e10)
    .positive()
    .usually(1e3, 2e7);

pub const VISCOUS_GAS: Choice<Gas> = Choice::new(
    "gas",
    "Gas, for Sutherland's model",
    &[("air", "Air"), ("CO2", "CO₂"), ("H2O", "H₂O"), ("O2", "O₂"), ("N2", "N₂")],
    &[viscosity::AIR, viscosity::CO2, viscosity::H2O, viscosity::O2, viscosity::N2],
);

pub const MODEL: Group = Group::new("Viscosity", &[Input::choice(&VISCOUS_GAS), Input::optional(&OWN_MU)]).folded();
