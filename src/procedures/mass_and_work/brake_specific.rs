//! Brake-specific emissions from totals, 1065.650(b)(1), and at steady state, (b)(2) and (e).

use super::standard::{self, ROUNDED};
use crate::cfr::emissions::work::Point;
use crate::framework::prelude::*;
use crate::vocabulary::emission_choice::{EMISSION_INPUT, OWN_MOLAR_MASS, PM_INPUT, is_pm, loading, of_gas};
use crate::vocabulary::engine::{POWER, SPEED, TORQUE};
use crate::vocabulary::exhaust::{E, IN_GRAMS, M, M_RATE, W, X, flow};
use crate::vocabulary::results::STANDARD;
use crate::vocabulary::shaft_work::{ACCESSORIES, HAS_STORAGE};

const MEAN_FLOW: Var<MolarFlow> = flow("n", "ṅ", "Mean flow that the sample came from").not_negative();
const P: Var<Power> = POWER.like("P", "Mean power");
const OTHER_POWER: Var<Power> = POWER.like("P_other", "Net power out by other paths");
const IS_ZERO_LOAD: Choice<bool> =
    Choice::new("reference_load", "Reference load", &[("some", "Above zero"), ("zero", "Zero")], &[false, true]);

pub static PER_WORK: Equation = Equation::formula("Eq. 1065.650-1", r"\frac$m$$W$").in_units(IN_GRAMS);
static PER_POWER: Equation =
    Equation::formula("Eq. 1065.650-2", r"\frac$m_rate$$P$").in_units(&["g/hr", "kW", "g/(kW*hr)"]);
static GAS_RATE: Equation = Equation::formula("1065.650(e)(1)", r"$M$ \cdot $x$ \cdot $n$").in_units(IN_GRAMS);
static PM_RATE: Equation = Equation::formula("1065.650(e)(1)", r"$M_PM$ \cdot $n$").in_units(IN_GRAMS);
static SHAFT: Equation = Equation::formula("1065.650(e)(2)", r"2 \cdot \pi \cdot $speed$ \cdot $torque$ - $P_acc$");

pub static FROM_TOTALS: Procedure = Procedure {
    id: "brake-specific",
    title: "Brake-specific emissions",
    paragraph: "1065.650(b)(1), (b)(3), (h)",
    summary: "Total mass over total work, rounded against a standard.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[Group::new("Test interval", &[Input::required(&M), Input::required(&W)]), standard::GROUP],
    outputs: &[&E.0, &ROUNDED.0, &M.0],
    criteria: &[standard::MET],
    examples: &[
        Example::printed(
            "1065.650(b)(1)",
            "NOx",
            &[("m", "64.975 g"), ("W", "25.783 kW*hr")],
            &[Printed::new("e", "2.520 g/(kW*hr)")],
        ),
        Example::printed(
            "1065.650(b)(3)",
            "CO, from proportional values",
            &[("m", "805.5 g"), ("W", "52.102 kW*hr")],
            &[Printed::new("e", "2.520 g/(kW*hr)").misprint("805.5 / 52.102 is 15.46; the figure is that of (b)(1).")],
        ),
    ],
    compute: |given, findings| per_work(given, given.get(&M)?, given.get(&W)?, findings),
    ..Procedure::BASE
};

pub static STEADY: Procedure = Procedure {
    id: "brake-specific-steady",
    title: "Steady-state mass rate over power",
    paragraph: "1065.650(b)(2), (e)",
    summary: "Brake-specific emissions of one mode, from its mean concentration, flow, speed and torque.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Sample", &[EMISSION_INPUT, OWN_MOLAR_MASS, of_gas(&X), PM_INPUT, Input::required(&MEAN_FLOW)]),
        Group::new("Power", &[Input::required(&SPEED), Input::required(&TORQUE), Input::choice(&IS_ZERO_LOAD)]),
        standard::GROUP,
        Group::new(
            "Accessories and other work paths",
            &[Input::optional(&ACCESSORIES), Input::optional(&OTHER_POWER), Input::choice(&HAS_STORAGE)],
        )
        .folded(),
    ],
    outputs: &[&E.0, &ROUNDED.0, &M_RATE.0, &P.0],
    criteria: &[standard::MET],
    examples: &[Example::printed(
        "1065.650(e)(4)",
        "CO",
        &[
            ("species", "CO"),
            ("x", "12.00 mmol/mol"),
            ("n", "1.530 mol/s"),
            ("speed", "3584.5 r/min"),
            ("torque", "121.50 N*m"),
        ],
        &[
            Printed::new("m_rate", "0.514 g/s"),
            Printed::new("P", "45.607 kW"),
            Printed::new("e", "40.57 g/(kW*hr)")
                .rounding("The example goes on with 0.514 g/s and 45.61 kW.", || 0.514 * 3600.0 / 45.61),
        ],
    )],
    compute: steady,
    ..Procedure::BASE
};

pub fn warn_of_no_work(findings: &mut Findings) {
    findings.warn("There is no work, so only the mass is given and no brake-specific result, 1065.650(a).");
}

/// For a form with one result.
pub fn without_work(given: &Given, findings: &mut Findings) {
    warn_of_no_work(findings);
    standard::without_work(given, findings);
}

pub fn per_work(given: &Given, mass: Mass, work: Energy, findings: &mut Findings) -> Result<()> {
    findings.outputs([M.is(mass)]);
    if work.value <= 0.0 {
        without_work(given, findings);
        return Ok(());
    }
    let result = (mass / work).value;
    findings.solve(&PER_WORK, E.is(result), &[M.is(mass), W.is(work)]);
    standard::judge(given, ("The result", result), (&STANDARD, &ROUNDED), findings)
}

fn steady(given: &Given, findings: &mut Findings) -> Result<()> {
    let ((loading, terms), flow) = (loading(given, &X)?, given.get(&MEAN_FLOW)?);
    let rate = M_RATE.is(si(loading * flow.value));
    findings.solve(if is_pm(given) { &PM_RATE } else { &GAS_RATE }, rate, &[terms, vec![MEAN_FLOW.is(flow)]].concat());
    let (speed, torque, accessories) = (given.term(&SPEED)?, given.term(&TORQUE)?, given.or_zero(&ACCESSORIES));
    let is_zero_load = given.choice(&IS_ZERO_LOAD);
    let point =
        Point { speed: speed.si, torque: torque.si, accessories: accessories.si, is_zero_load, is_cranking: false };
    findings.step(&SHAFT, P.is(si(point.net_power())), &[speed, torque, accessories]);
    let shaft = point.counted_power(given.choice(&HAS_STORAGE));
    if shaft != point.net_power() {
        findings.note("The shaft's power is set to zero, as it is when motoring or at zero reference load.");
    }
    let power = P.is(si(shaft + given.or_zero(&OTHER_POWER).si));
    findings.outputs([power]);
    if power.si <= 0.0 {
        without_work(given, findings);
        return Ok(());
    }
    findings.solve(&PER_POWER, E.is(rate.si / power.si), &[rate, power]);
    standard::judge(given, ("The result", rate.si / power.si), (&STANDARD, &ROUNDED), findings)
}
