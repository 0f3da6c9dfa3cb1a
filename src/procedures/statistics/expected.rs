//! The concentration to expect at an emission standard, 1065.602(l)(1) and (2).

use crate::cfr::constants::R;
use crate::cfr::expected;
use crate::framework::prelude::*;
use crate::vocabulary::gas_state::GAS_CONSTANT;

const STANDARD: Var<f64> =
    Var::new("e_std", "Emission standard", &kind::BRAKE_SPECIFIC).positive().usually(1e-4 / 3.6e9, 2e3 / 3.6e9);
const W_REF: Var<Energy> =
    Var::new("W_ref", "Reference work of the duty cycle", &kind::WORK).positive().usually(1e5, 1e10);
const M: Var<MolarMass> =
    Var::new("M", "Molar mass of the emission", &kind::MOLAR_MASS).positive().usually(0.002, 0.15);
const DURATION: Var<Time> =
    Var::new("dt", "Length of the duty cycle", &kind::TIME).symbol("Δt_dutycycle").positive().usually(10.0, 1e5);
const P_REF: Var<Power> = Var::new("P_ref", "Mean reference power", &kind::POWER).positive().usually(100.0, 1e7);
const P_FRICT: Var<f64> = Var::new("P_frict", "Share of power lost to friction and pumping", &kind::PERCENTAGE)
    .bounds(Bounds::Between(0.0, 1.0))
    .usually(0.02, 0.5);
const P_MAX: Var<Power> = Var::new("P_max", "Maximum power", &kind::POWER).positive().usually(300.0, 1e7);
const BOOST: Var<Pressure> =
    Var::new("p_max", "Largest intake manifold pressure", &kind::PRESSURE).positive().usually(5e4, 1e6);
const T_MAX: Var<Temperature> =
    Var::new("T_max", "Largest intake manifold temperature", &kind::TEMPERATURE).positive().usually(250.0, 550.0);
const V_DISP: Var<Volume> = Var::new("V_disp", "Displacement", &kind::VOLUME).positive().usually(1e-5, 0.5);
const SPEED: Var<Frequency> = Var::new("f_nmax", "Speed at maximum power", &kind::SPEED).positive().usually(0.8, 334.0);
const STROKES: Var<f64> = Var::count("N_stroke", "Strokes to a power stroke").bounds(Bounds::Whole(2.0, 4.0));
const EFFICIENCY: Var<f64> =
    Var::new("eta_V", "Volumetric efficiency", &kind::NUMBER).symbol("η_V").between(0.01, 5.0).usually(0.3, 1.5);
const N_EXHMAX: Var<MolarFlow> = Var::new("n_exhmax", "Largest raw exhaust flow", &kind::MOLAR_FLOW).symbol("ṅ_exhmax");
const N_DEXH: Var<MolarFlow> =
    Var::new("n_dexh", "CVS flow", &kind::MOLAR_FLOW).symbol("ṅ_dexh").positive().usually(0.1, 1e3);
const X_EXP: Var<f64> = Var::new("x_exp", "Expected flow-weighted mean", &kind::CONCENTRATION).symbol("x\u{304}_exp");

static LARGEST_FLOW: Equation = Equation::formula(
    "1065.602(l)(1)(iii)",
    r"\frac{$p_max$ \cdot $V_disp$ \cdot $f_nmax$ \cdot \frac{2}$N_stroke$ \cdot $eta_V$}{$R$ \cdot $T_max$}",
);
static IN_RAW: Equation = Equation::formula(
    "1065.602(l)(1)(iii)",
    r"\frac{$e_std$ \cdot $W_ref$}{$M$ \cdot $n_exhmax$ \cdot $dt$ \cdot \frac{$P_ref$ + $P_frict$ \cdot $P_max$}$P_max$}",
);
static IN_DILUTE: Equation =
    Equation::formula("1065.602(l)(2)(iii)", r"\frac{$e_std$ \cdot $W_ref$}{$M$ \cdot $n_dexh$ \cdot $dt$}");

const CYCLE: Group = Group::new(
    "Standard and duty cycle",
    &[Input::required(&STANDARD), Input::required(&M), Input::required(&W_REF), Input::required(&DURATION)],
);

pub static RAW: Procedure = Procedure {
    id: "expected-raw-concentration",
    title: "Expected concentration in raw exhaust",
    paragraph: "1065.602(l)(1)",
    summary: "An estimate, from the engine's design, of the flow-weighted mean at the emission standard.",
    topic: Topic::Statistics,
    groups: &[
        CYCLE,
        Group::new(
            "Engine",
            &[
                Input::required(&P_REF),
                Input::required(&P_MAX),
                Input::required(&P_FRICT),
                Input::required(&SPEED),
                Input::required(&V_DISP),
                Input::required(&STROKES),
                Input::required(&EFFICIENCY),
                Input::required(&BOOST),
                Input::required(&T_MAX),
            ],
        ),
    ],
    outputs: &[&X_EXP.0, &N_EXHMAX.0],
    examples: &[Example::printed(
        "1065.602(l)(1)",
        "NOx from a turbocharged diesel",
        &[
            ("e_std", "2.5 g/(kW*hr)"),
            ("M", "46.0055 g/mol"),
            ("W_ref", "11.883 kW*hr"),
            ("dt", "20 min"),
            ("P_ref", "35.65 kW"),
            ("P_max", "125 kW"),
            ("P_frict", "15 %"),
            ("f_nmax", "2800 r/min"),
            ("V_disp", "3.0 L"),
            ("N_stroke", "4"),
            ("eta_V", "0.9"),
            ("p_max", "300 kPa"),
            ("T_max", "348.15 K"),
        ],
        &[Printed::in_picture("n_exhmax"), Printed::in_picture("x_exp")],
    )],
    compute: in_raw_exhaust,
    ..Procedure::BASE
};

pub static DILUTE: Procedure = Procedure {
    id: "expected-dilute-concentration",
    title: "Expected concentration in a CVS",
    paragraph: "1065.602(l)(2)",
    summary: "An estimate of the flow-weighted mean in diluted exhaust at the emission standard.",
    topic: Topic::Statistics,
    groups: &[CYCLE, Group::new("CVS", &[Input::required(&N_DEXH)])],
    outputs: &[&X_EXP.0],
    examples: &[Example::printed(
        "1065.602(l)(2)",
        "NMHC from a spark-ignition engine",
        &[
            ("e_std", "1.5 g/(kW*hr)"),
            ("M", "13.875389 g/mol"),
            ("W_ref", "5.389 kW*hr"),
            ("dt", "30 min"),
            ("n_dexh", "6.021 mol/s"),
        ],
        &[Printed::new("x_exp", "53.8 umol/mol")],
    )],
    compute: |given, findings| {
        let flow = given.get(&N_DEXH)?;
        let (expected, terms) = expected_in(given, flow)?;
        findings.solve(&IN_DILUTE, expected, &[&terms[..], &[N_DEXH.is(flow)]].concat());
        Ok(())
    },
    ..Procedure::BASE
};

fn expected_in(given: &Given, mean_flow: MolarFlow) -> Result<(Term, [Term; 4])> {
    let (standard, work, molar_mass, duration) =
        (given.get(&STANDARD)?, given.get(&W_REF)?, given.get(&M)?, given.get(&DURATION)?);
    let expected = expected::concentration(si(standard * work.value), molar_mass, mean_flow, duration);
    Ok((X_EXP.is(expected), [STANDARD.is(standard), W_REF.is(work), M.is(molar_mass), DURATION.is(duration)]))
}

fn in_raw_exhaust(given: &Given, findings: &mut Findings) -> Result<()> {
    let (pressure, temperature, volume) = (given.get(&BOOST)?, given.get(&T_MAX)?, given.get(&V_DISP)?);
    let (speed, strokes, efficiency) = (given.get(&SPEED)?, given.get(&STROKES)?, given.get(&EFFICIENCY)?);
    let largest = expected::largest_exhaust_flow((pressure, temperature), volume, speed, strokes, efficiency);
    let engine =
        [BOOST.is(pressure), V_DISP.is(volume), SPEED.is(speed), STROKES.is(strokes), EFFICIENCY.is(efficiency)];
    findings.solve(
        &LARGEST_FLOW,
        N_EXHMAX.is(largest),
        &[&engine[..], &[GAS_CONSTANT.is(R), T_MAX.is(temperature)]].concat(),
    );
    let (mean_power, friction, max_power) = (given.get(&P_REF)?, given.get(&P_FRICT)?, given.get(&P_MAX)?);
    let (expected, terms) = expected_in(given, largest * expected::load_share(mean_power, friction, max_power))?;
    let load = [N_EXHMAX.is(largest), P_REF.is(mean_power), P_FRICT.is(friction), P_MAX.is(max_power)];
    findings.solve(&IN_RAW, expected, &[terms, load].concat());
    Ok(())
}
