//! The equations of Part 86's SSV at one reading, and its flow from a fit, 86.1319-90(e).

use super::readings::{self, P_B, Q_S, temperature};
use crate::cfr::part86::{System, ssv as equations};
use crate::cfr::ssv::{Form, pressure_ratio, settle};
use crate::cfr::venturi::critical_ratio;
use crate::framework::ROW;
use crate::framework::prelude::*;
use crate::framework::{lower_limit, upper_limit};
use crate::procedures::flow::series::{self, Point};
use crate::procedures::flow::venturi::screen;
use crate::procedures::flow::{ssv as fit, ssv_flow};
use crate::vocabulary::calibration;
use crate::vocabulary::gas_state::GAS_PRESSURE;
use crate::vocabulary::test_interval::TIME;
use crate::vocabulary::venturi_meter::{
    self, BETA, C_D, COEFFICIENTS, D_T, FORM, INLET_DIAMETER, RATIO, RE, RE_MAX, RE_MIN,
};

pub const THROAT: Var<Length> = D_T.like("d", "Throat diameter");
const TUNNEL: Var<Length> = INLET_DIAMETER.labelled("Inside diameter of the tunnel");
pub const P_1: Var<Pressure> =
    Var::new("P_1", "Inlet pressure, gauge: negative below ambient", &kind::PRESSURE_DIFFERENCE)
        .usually(-3e4, 1e5)
        .usually_reaching(20.0);
pub const DP: Var<Pressure> = P_1
    .like("DP", "Inlet less throat pressure")
    .symbol("ΔP")
    .positive()
    .aliases("delta p, pressure drop")
    .usually(50.0, 2e5);
pub const T_1: Var<Temperature> = temperature("T_1", "Inlet temperature");
pub const VAPOR: Var<Pressure> = Var::new("P_v", "Vapor pressure of the air's water", &kind::PRESSURE)
    .not_negative()
    .usually(0.0, 10e3)
    .aliases("vapor pressure");
const P_ABS: Var<Pressure> = GAS_PRESSURE.like("P_abs", "Absolute inlet pressure");
const T_ABS: Var<Temperature> = T_1.like("T_abs", "Absolute inlet temperature");
const T_K: Var<Temperature> = T_1.like("T_k", "Temperature for the viscosity, °C + 273.16");
pub const Y: Var<f64> = Var::new("Y", "Expansion factor", &kind::NUMBER);
pub const WEIGHT: Var<MolarMass> = Var::new("MW_mix", "Molecular weight", &kind::MOLAR_MASS);
pub const DENSITY: Var<Density> = Var::new("rho_1", "Inlet density", &kind::DENSITY).symbol("ρ_1");
pub const MU: Var<Viscosity> = Var::new("mu", "Viscosity", &kind::VISCOSITY).symbol("μ");
pub const Q_M: Var<MassRate> = Var::new("Q_m", "Mass flow", &kind::MASS_FLOW);
pub const THEORETICAL: Var<MassRate> = Q_M.like("Q_mtheo", "Theoretical mass flow");
const FLOW_AT_STANDARD: Var<VolumeRate> = Q_S.labelled("Flow at standard conditions");
const MEAN_FLOW: Var<VolumeRate> = Q_S.like("Q_s_mean", "Mean flow of the rows");

pub const UNITS: &[&str] = &["kPa", "mm", "kg/min", "m3/min", "g/mol", "cP"];
const fn formula(source: &'static str, latex: &'static str) -> Equation {
    Equation::formula(source, latex).in_units(UNITS)
}
static DIAMETER_RATIO: Equation = formula("86.1319-90(e)(1)(ii)", r"\frac$d$$D$");
static ABSOLUTE: Equation = formula("86.1319-90(e)(1)(iii)", "$P_B$ + $P_1$");
static RATIO_OF: Equation = formula("86.1319-90(e)(1)(ii)", r"1 - \frac$DP$$P_abs$");
static EXPANSION: Equation = formula(
    "86.1319-90(e)(1)(ii), k = 1.40",
    r"\sqrt{$r$^{2/1.4} \cdot \frac{1.4}{0.4} \cdot \frac{1 - $r$^{0.4/1.4}}{1 - $r$} \cdot \frac{1 - $beta$^4}{1 - $beta$^4 \cdot $r$^{2/1.4}}}",
);
static MIXTURE: Equation =
    formula("86.1319-90(e)(1)(iv)", r"\frac{28.964 \cdot ($P_abs$ - $P_v$) + 18.015 \cdot $P_v$}$P_abs$");
static DENSITY_OF: Equation = formula("86.1319-90(e)(1)(iii)", r"\frac{$P_abs$ \cdot $MW_mix$}{8.3144 \cdot $T_abs$}");
static THEORETICAL_OF: Equation = formula(
    "86.1319-90(e)(1)(i)",
    r"0.0021074 \cdot $Y$ \cdot $d$^2 \cdot \sqrt{\frac{$rho_1$ \cdot $DP$}{1 - $beta$^4}}",
);
static VISCOSITY: Equation =
    formula("86.1319-90(e)(7)(i)", r"1.458 \cdot 10^{-3} \cdot \frac{$T_k$^{1.5}}{$T_k$ + 110.4}");
static REYNOLDS: Equation =
    formula("86.1319-90(e)(7)(i), (e)(8)", r"\frac{6.667 \cdot 10^4 \cdot $Q_m$}{\pi \cdot $d$ \cdot $mu$}");
static STANDARD_FLOW: Equation = formula("86.1319-90(e)(1)(i)", r"\frac{$C_d$ \cdot $Q_mtheo$}{1.2041}");

pub const GEOMETRY: Group =
    Group::new("Venturi", &[Input::required(&THROAT), Input::optional(&TUNNEL), Input::with_default(&BETA, "0")])
        .of_set_up()
        .hint("In the tunnel, give D or β. Free-standing, leave both empty: β is then 0.");
pub const AIR: Group =
    Group::new("Conditions", &[Input::choice(&readings::SYSTEM), Input::optional(&P_B), Input::optional(&VAPOR)]).hint(
        "Either pressure may be a column instead. English inputs are converted, since only the SI K_q is printed.",
    );

#[derive(Clone, Copy)]
pub struct Venturi {
    pub throat: Length,
    pub beta: f64,
    critical_ratio: f64,
}

/// One reading, worked as far as it goes without C_d.
pub struct State {
    pub pressure: Pressure,
    pub drop: Pressure,
    /// As it was measured.
    pub temperature: Temperature,
    pub expansion: f64,
    pub weight: MolarMass,
    pub density: Density,
    pub viscosity: Viscosity,
    pub theoretical: MassRate,
}

impl Venturi {
    pub fn of(given: &Given, findings: &mut Findings) -> Result<Self> {
        readings::system(given, findings);
        let throat = given.get(&THROAT)?;
        let beta = match given.maybe(&TUNNEL) {
            Some(tunnel) if tunnel <= throat => {
                return Err(Error::about(TUNNEL.name, "must be larger than the throat, d"));
            }
            Some(tunnel) => {
                findings.step(
                    &DIAMETER_RATIO,
                    BETA.is((throat / tunnel).value),
                    &[THROAT.is(throat), TUNNEL.is(tunnel)],
                );
                (throat / tunnel).value
            }
            None => given.get(&BETA)?,
        };
        Ok(Self { throat, beta, critical_ratio: critical_ratio(beta, equations::HEAT_RATIO) })
    }

    pub fn state(&self, reading: Reading, findings: &mut Findings) -> Result<State> {
        let (barometer, gauge, drop, vapor) =
            (reading.get(&P_B)?, reading.get(&P_1)?, reading.get(&DP)?, reading.get(&VAPOR)?);
        let (pressure, temperature) = (barometer + gauge, reading.get(&T_1)?);
        if pressure <= vapor {
            return Err(Error::about(
                P_1.name,
                "leaves an absolute pressure that is not above the vapor pressure, P_v",
            ));
        }
        if gauge.value > 0.0 {
            findings.warn("P_1 is above ambient. If it is a depression, give it with a minus sign.");
        }
        findings.step(&ABSOLUTE, P_ABS.is(pressure), &[P_B.is(barometer), P_1.is(gauge)]);
        let absolute = readings::absolute_temperature(reading, System::Si, &T_1, &T_ABS, findings)?;
        let for_viscosity =
            si(temperature.value + if readings::is_absolute(reading, &T_1) { 0.0 } else { 273.16 - 273.15 });
        let r = pressure_ratio(drop, pressure, self.critical_ratio).map_err(|error| error.of(DP.name))?;
        let (expansion, weight) =
            (equations::expansion_factor(r, self.beta), equations::molecular_weight(pressure, vapor));
        let (density, viscosity) =
            (equations::density(pressure, absolute, weight), equations::viscosity(for_viscosity));
        let theoretical = equations::theoretical_flow(expansion, self.throat, self.beta, density, drop);
        let results = [
            RATIO.is(r),
            Y.is(expansion),
            WEIGHT.is(weight),
            DENSITY.is(density),
            THEORETICAL.is(theoretical),
            MU.is(viscosity),
        ];
        let inputs = [
            P_ABS.is(pressure),
            DP.is(drop),
            VAPOR.is(vapor),
            T_ABS.is(absolute),
            T_K.is(for_viscosity),
            THROAT.is(self.throat),
            BETA.is(self.beta),
        ];
        let terms = [&inputs[..], &results].concat();
        for (equation, result) in
            [&RATIO_OF, &EXPANSION, &MIXTURE, &DENSITY_OF, &THEORETICAL_OF, &VISCOSITY].into_iter().zip(results)
        {
            findings.step(equation, result, &terms);
        }
        Ok(State { pressure, drop, temperature, expansion, weight, density, viscosity, theoretical })
    }

    pub fn reynolds(&self, flow: MassRate, state: &State, findings: &mut Findings) -> f64 {
        let number = equations::reynolds_number(flow, self.throat, state.viscosity);
        findings.step(&REYNOLDS, RE.is(number), &[Q_M.is(flow), THROAT.is(self.throat), MU.is(state.viscosity)]);
        number
    }

    /// The fit's C_d, iterated from 0.98, and the flow that it gives, (e)(7).
    pub fn fitted_flow(
        &self,
        state: &State,
        form: Form,
        coefficients: &[f64],
        findings: &mut Findings,
    ) -> Result<(f64, VolumeRate)> {
        let ideal = equations::reynolds_number(state.theoretical, self.throat, state.viscosity);
        let coefficient = settle(ideal, |reynolds| form.discharge_coefficient(coefficients, reynolds))
            .map_err(|error| error.of(DP.name))?;
        let flow = coefficient * state.theoretical / equations::STANDARD_DENSITY;
        fit::show_fitted(form, coefficients, coefficient * ideal, findings);
        findings.step(
            &STANDARD_FLOW,
            FLOW_AT_STANDARD.is(flow),
            &[C_D.is(coefficient), THEORETICAL.is(state.theoretical)],
        );
        Ok((coefficient, flow))
    }
}

static READINGS: TableSpec = TableSpec::optional(
    "points",
    "Table of readings",
    &[
        Column::usual(&TIME),
        Column::usual(&P_1),
        Column::required(&DP),
        Column::usual(&T_1),
        Column::optional(&P_B),
        Column::optional(&VAPOR),
    ],
);
static RESULTS: ResultTable =
    ResultTable::new("points", "Flow", &[&ROW.0, &TIME.0, &FLOW_AT_STANDARD.0, &Q_M.0, &RE.0, &C_D.0]);

const IN_RANGE: Criterion = Criterion::new("Reynolds number", "86.1319-90(e)(6)");

pub static FLOW: Procedure = Procedure {
    id: "part86-ssv-flow",
    title: "Part 86 SSV flow",
    paragraph: "86.1319-90(e)(1), (7)",
    summary: "Flow through a calibrated subsonic venturi, iterated from C_d = 0.98, for one point or a table.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[
        venturi_meter::CURVE,
        GEOMETRY,
        AIR,
        Group::new("Readings", &[Input::optional(&P_1), Input::optional(&DP), Input::optional(&T_1)])
            .hint(calibration::ONE_OR_TABLE),
        venturi_meter::RANGE,
    ],
    tables: &[&READINGS],
    outputs: &[&FLOW_AT_STANDARD.0, &Q_M.0, &RE.0, &C_D.0, &MEAN_FLOW.0],
    result_tables: &[&RESULTS],
    criteria: &[IN_RANGE],
    examples: &[Example::sample(
        "One reading",
        &[
            ("a0", "0.9965"),
            ("a1", "0.0105"),
            ("d", "152.4 mm"),
            ("D", "304.8 mm"),
            ("system", "si"),
            ("P_B", "99.2 kPa"),
            ("P_v", "1.2 kPa"),
            ("P_1", "-0.6 kPa"),
            ("DP", "4.2 kPa"),
            ("T_1", "25 °C"),
        ],
    )],
    compute: flow,
};

fn flow(given: &Given, findings: &mut Findings) -> Result<()> {
    let ((form, coefficients), venturi) = (ssv_flow::curve(given)?, Venturi::of(given, findings)?);
    let rows = given.rows_or_inputs(&READINGS, findings, |reading, findings| {
        let state = venturi.state(reading, findings)?;
        let (coefficient, flow) = venturi.fitted_flow(&state, form, &coefficients, findings)?;
        screen(coefficient, findings)?;
        let reynolds = venturi.reynolds(coefficient * state.theoretical, &state, findings);
        Ok(Point {
            time: reading.maybe(&TIME),
            terms: [
                FLOW_AT_STANDARD.is(flow),
                Q_M.is(coefficient * state.theoretical),
                RE.is(reynolds),
                C_D.is(coefficient),
            ],
        })
    })?;
    series::check_range(&rows, IN_RANGE, ssv_flow::range(given)?, |point| point.terms[2], findings);
    series::report(&rows, &RESULTS, &MEAN_FLOW, findings)
}

/// What a calibration hands to the flow form.
pub fn handoff(given: &Given, venturi: &Venturi, coefficients: &[f64], range: (f64, f64)) -> Handoff {
    let terms = [
        fit::coefficient_terms(coefficients),
        vec![THROAT.is(venturi.throat), BETA.is(venturi.beta)],
        vec![lower_limit(RE_MIN.is(range.0)), upper_limit(RE_MAX.is(range.1))],
    ]
    .concat();
    let cleared: Vec<&Variable> = COEFFICIENTS.iter().map(|var| &var.0).chain([&TUNNEL.0, &C_D.0]).collect();
    let handoff = Handoff::new("Work out flow with this calibration", FLOW.id, &terms, &cleared);
    handoff.setting(FORM.variable.name, given.chosen(&FORM)).setting("system", given.chosen(&readings::SYSTEM))
}
