//! The mass of an emission over a test interval, 1065.650(c).

use crate::cfr::emissions::hydrocarbons::nmhc_mass;
use crate::cfr::emissions::integration::Span;
use crate::framework::Columns;
use crate::framework::prelude::*;
use crate::procedures::timeline::{self, Reach, Timeline};
use crate::vocabulary::analyzer::{DELAY, ETHANE};
use crate::vocabulary::emission_choice::{
    EMISSION_INPUT, OWN_MOLAR_MASS, PM_INPUT, is_chosen_gas, is_pm, loading, molar_mass, of_gas,
};
use crate::vocabulary::exhaust::{DURATION, IN_GRAMS, M, M_PM_PER_MOLE, MOLAR_MASS, X, flow, mass};
use crate::vocabulary::results::TOTAL;
use crate::vocabulary::test_interval::{self, TIME};

pub const FLOW: Var<MolarFlow> = flow("n", "ṅ", "Flow that the sample came from")
    .aliases("n_exh, n_dexh, flow")
    .keywords("flow|exhaust; raw engine total wet ecu, cvs; dilute exhaust total wet, dilute exhaust|total; wet");
const MEAN_FLOW: Var<MolarFlow> = FLOW.labelled("Constant flow").not_negative();
const DILUTED: Var<Mass> = mass("m_dil", "Mass in the diluted sample, in place of the above");
const RATIO: Var<f64> = Var::new("DR", "Constant dilution ratio", &kind::NUMBER).between(1.0, 1e5).usually(1.0, 500.0);
const M_THC: Var<Mass> = mass("m_THC", "Corrected mass of THC");
const MEASURED_NMHC: Var<Mass> = mass("m_NMHCmeas", "Corrected mass of NMHC, if methane was measured");
const M_NMHC: Var<Mass> = mass("m_NMHC", "Mass of NMHC");
const M_NMNEHC: Var<Mass> = mass("m_NMNEHC", "Mass of NMNEHC, where ethane is not measured");
const SHARE: Var<f64> = Var::new("k", "Share of NMHC", &kind::NUMBER);

pub static SUMMED: Equation =
    Equation::stated("1065.650(c)(2)(i)", r"m = M \cdot \sum_{i=1}^N x_i \cdot \dot{n}_i \cdot \Delta t")
        .in_units(IN_GRAMS);
pub static TOTAL_FLOW: Equation =
    Equation::stated("1065.650(c)(3)(i)", r"n_\text{total} = \sum_{i=1}^N \dot{n}_i \cdot \Delta t");
static CONSTANT_FLOW: Equation = Equation::formula("1065.650(c)(3)(ii)", r"$n$ \cdot $t$");
static OF_GAS: Equation = Equation::formula("1065.650(c)(3)", r"$M$ \cdot $x$ \cdot $n_total$").in_units(IN_GRAMS);
static OF_PM: Equation = Equation::formula("1065.650(c)(3)", r"$M_PM$ \cdot $n_total$").in_units(IN_GRAMS);
static UNDILUTED: Equation = Equation::formula("1065.650(c)(4)(i)", r"$m_dil$ \cdot $DR$").in_units(IN_GRAMS);
static NMHC_LIMIT: Equation =
    Equation::formula("1065.650(c)(5)", r"\min($m_NMHCmeas$, 0.98 \cdot $m_THC$)").in_units(IN_GRAMS);
static NMHC_ASSUMED: Equation = Equation::formula("1065.650(c)(5)", r"0.98 \cdot $m_THC$").in_units(IN_GRAMS);
static NMNEHC_ASSUMED: Equation = Equation::formula("1065.650(c)(6)", r"$k$ \cdot $m_NMHC$").in_units(IN_GRAMS);

static LOG: TableSpec = TableSpec::required(
    "log",
    "Recorded log",
    &[Column::required(&TIME), Column::required(&X).picked_later(), Column::required(&FLOW)],
);
static FLOWS: TableSpec =
    TableSpec::optional("log", "Varying flow", &[Column::required(&TIME), Column::required(&FLOW)])
        .hint("In place of a constant flow and a duration.");

pub static CONTINUOUS: Procedure = Procedure {
    id: "mass-continuous",
    title: "Mass from continuous sampling",
    paragraph: "1065.650(c)(2)",
    summary: "The mass of a gas, from a log of its corrected concentration and the flow.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Sample", &[EMISSION_INPUT, OWN_MOLAR_MASS, Input::optional(&DELAY).of_set_up()]),
        test_interval::INTERVAL,
    ],
    tables: &[&LOG],
    outputs: &[&M.0],
    criteria: &[timeline::OFTEN_ENOUGH],
    examples: &[Example::printed(
        "1065.650(c)(2)(i)",
        "NMHC, the first two of 1,200 samples",
        &[("species", "HC")],
        &[Printed::new("m", "25.23 g").not_recomputable("Only two of the 1,200 samples are printed.")],
    )
    .tables(&[("log", "time (s),x (umol/mol),n (mol/s)\n0,84.5,2.876\n1,86.0,2.224\n")])],
    compute: |given, findings| {
        let log = given.columns(&LOG, findings)?;
        let mass = continuous(&log, &Timeline::of(&log)?, findings)?.0;
        findings.outputs([M.is(mass)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub static BATCH: Procedure = Procedure {
    id: "mass-batch",
    title: "Mass from a bag or a filter",
    paragraph: "1065.650(c)(3), (c)(4)",
    summary: "The mass of a gas or of PM, from a proportional batch sample and the total flow.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Sample", &[EMISSION_INPUT, OWN_MOLAR_MASS, of_gas(&X), PM_INPUT]),
        Group::new("Flow", &[Input::optional(&MEAN_FLOW), Input::optional(&DURATION)]),
        Group::new("Secondary dilution", &[Input::optional(&RATIO), Input::optional(&DILUTED)]),
        test_interval::INTERVAL.folded(),
    ],
    tables: &[&FLOWS],
    outputs: &[&M.0, &TOTAL.0],
    criteria: &[timeline::OFTEN_ENOUGH],
    examples: &[
        Example::printed(
            "1065.650(c)(3)(ii)",
            "PM at a constant flow",
            &[("species", "PM"), ("M_PM", "144.0 ug/mol"), ("n", "57.692 mol/s"), ("t", "1200 s")],
            &[Printed::new("m", "9.9692 g")],
        ),
        Example::printed(
            "1065.650(c)(3)(i)",
            "NOx, the first two of 9,000 samples",
            &[("x", "85.6 umol/mol")],
            &[Printed::new("m", "4.201 g").not_recomputable("Only two of the 9,000 flows are printed.")],
        )
        .tables(&[("log", "time (s),n (mol/s)\n0,25.534\n0.2,26.950\n")]),
        Example::printed(
            "1065.650(c)(4)(i)",
            "PM diluted six times",
            &[("species", "PM"), ("m_dil", "6.853 g"), ("DR", "6")],
            &[Printed::new("m", "41.118 g")],
        ),
    ],
    compute: batch,
    ..Procedure::BASE
};

pub static NONMETHANE: Procedure = Procedure {
    id: "mass-nmhc",
    title: "Mass of NMHC and NMNEHC",
    paragraph: "1065.650(c)(5), (c)(6)",
    summary: "The limit of 98 % of THC, and the shares that apply where methane or ethane is not measured.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Masses",
        &[Input::required(&M_THC), Input::optional(&MEASURED_NMHC), Input::choice(&ETHANE)],
    )],
    outputs: &[&M_NMHC.0, &M_NMNEHC.0],
    examples: &[Example::sample("Methane not measured", &[("m_THC", "2.5 g")])],
    compute: |given, findings| {
        let (thc, measured, share) = (given.term(&M_THC)?, given.maybe(&MEASURED_NMHC), given.choice(&ETHANE));
        let nmhc = M_NMHC.is(si(nmhc_mass(thc.si, measured.map(Si::to_si))));
        let equation = if measured.is_some() { &NMHC_LIMIT } else { &NMHC_ASSUMED };
        findings.solve(equation, nmhc, &[MEASURED_NMHC.is(measured.unwrap_or_default()), thc]);
        findings.solve(&NMNEHC_ASSUMED, M_NMNEHC.is(si(share * nmhc.si)), &[SHARE.is(share), nmhc]);
        Ok(())
    },
    ..Procedure::BASE
};

/// The mass, and the samples that it is summed over.
pub fn continuous<'a>(log: &Columns, timeline: &'a Timeline, findings: &mut Findings) -> Result<(Mass, Span<'a>)> {
    let (molar_mass, delay) = (molar_mass(log.given)?, log.given.or_zero(&DELAY).si);
    let span = timeline.span(log.given.reading(), Reach::default().with(delay), findings)?;
    let (flows, flow) = (log.get(&FLOW)?, log.wording(&FLOW));
    let is_dilute = flow.is_dilute().or(flow.has("exhaust").then_some(false));
    let concentrations = log.get_suiting(&X, &|heading| {
        heading.gas().is_none_or(|gas| is_chosen_gas(log.given, gas))
            && heading.is_dilute().zip(is_dilute).is_none_or(|(gas, flow)| gas == flow)
    })?;
    let mut aligned = timeline.delayed(&concentrations, delay, span.rows.start);
    let mass = si(molar_mass.value * span.integral(&mut |row| aligned.at(row) * flows[row]));
    let [count, step] = timeline::terms(&span);
    findings.step(&SUMMED, M.is(mass), &[MOLAR_MASS.is(molar_mass), count, step]);
    Ok((mass, span))
}

fn total_flow(given: &Given, findings: &mut Findings) -> Result<Term> {
    if !given.has_table(&FLOWS) {
        let terms = [given.term(&MEAN_FLOW)?, given.term(&DURATION)?];
        let total = TOTAL.is(si(terms[0].si * terms[1].si));
        findings.solve(&CONSTANT_FLOW, total, &terms);
        return Ok(total);
    }
    let log = given.columns(&FLOWS, findings)?;
    let (timeline, flows) = (Timeline::of(&log)?, log.get(&FLOW)?);
    let span = timeline.span(given.reading(), Reach::default(), findings)?;
    let total = TOTAL.is(si(span.integral(&mut |row| flows[row])));
    findings.solve(&TOTAL_FLOW, total, &timeline::terms(&span));
    Ok(total)
}

fn batch(given: &Given, findings: &mut Findings) -> Result<()> {
    if !given.has_table(&FLOWS) || given.has(&DILUTED) {
        findings.does_not_apply(timeline::OFTEN_ENOUGH);
    }
    let sampled = match given.maybe(&DILUTED) {
        Some(_) if given.has(&X) || given.has(&M_PM_PER_MOLE) => {
            return Err(Error::about(DILUTED.name, "cannot be given together with a concentration; clear one"));
        }
        Some(mass) => mass,
        None => {
            let ((loading, terms), total) = (loading(given, &X)?, total_flow(given, findings)?);
            let (mass, var) = (si(loading * total.si), if given.has(&RATIO) { &DILUTED } else { &M });
            findings.step(if is_pm(given) { &OF_PM } else { &OF_GAS }, var.is(mass), &[terms, vec![total]].concat());
            mass
        }
    };
    if given.has(&RATIO) || given.has(&DILUTED) {
        let ratio = given.term(&RATIO)?;
        findings.solve(&UNDILUTED, M.is(sampled * ratio.si), &[DILUTED.is(sampled), ratio]);
    } else {
        findings.outputs([M.is(sampled)]);
    }
    Ok(())
}
