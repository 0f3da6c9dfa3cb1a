//! One set of Part 86 points through both parts' own procedures, side by side.

use std::sync::Arc;

use super::readings::{CONDITIONS, SYSTEM};
use super::{cfv, pdp, ssv, ssv_calibration};
use crate::cfr::constants::T_STD;
use crate::cfr::ssv::settle;
use crate::cfr::statistics::{extremes, furthest_from_zero};
use crate::cfr::{in_rpm, reference_flow};
use crate::error::RowId;
use crate::framework::prelude::*;
use crate::framework::{Job, Marker, ROW, Tables, missing, work_out};
use crate::procedures::flow::{cfv_calibration, pdp_calibration, ssv_calibration as ssv_of_1065};
use crate::table::{Cell, Table, TableSource, Text};
use crate::vocabulary::calibration::N_REF;
use crate::vocabulary::gas_state::M_MIX;
use crate::vocabulary::venturi_meter::{BETA, COEFFICIENTS, D_T, FIT, FORM};

const BY_86: Var<MolarFlow> = N_REF.like("n_86", "Flow that Part 86 predicts").symbol("ṅ_86");
const BY_1065: Var<MolarFlow> = N_REF.like("n_1065", "Flow that Part 1065 predicts").symbol("ṅ_1065");
const DIFFERENCE: Var<f64> = Var::new("difference", "Part 86 less Part 1065", &kind::PERCENTAGE).digits(3);
const LARGEST: Var<f64> = DIFFERENCE.like("difference_max", "Largest difference in predicted flow").symbol("");
const PASSES: [Var<f64>; 2] = [
    Var::count("passes_86", "Verdict of Part 86").symbol(""),
    Var::count("passes_1065", "Verdict of Part 1065").symbol(""),
];
const ITEM: Var<f64> = Var::count("item", "Item");
const SIDES: [Var<f64>; 2] =
    [Var::count("part_86", "Part 86").symbol("Part 86"), Var::count("part_1065", "Part 1065").symbol("Part 1065")];

static SIDE_BY_SIDE: ResultTable =
    ResultTable::new("coefficients", "Side by side", &[&ITEM.0, &SIDES[0].0, &SIDES[1].0]);
static FLOWS: ResultTable =
    ResultTable::new("points", "Predicted flow", &[&ROW.0, &N_REF.0, &BY_86.0, &BY_1065.0, &DIFFERENCE.0]);

const BASE: Procedure = Procedure {
    topic: Topic::Part86,
    summary: "One set of points through both parts: coefficients, verdicts and the difference in predicted flow.",
    editions: Editions::Differ("Part 1065's side follows the 2010 edition."),
    outputs: &[&PASSES[0].0, &PASSES[1].0, &LARGEST.0],
    ..Procedure::BASE
};

pub static PDP: Procedure = Procedure {
    id: "part86-pdp-comparison",
    title: "PDP: Part 86 against Part 1065",
    paragraph: "86.1319-90(c), 1065.640(b)",
    groups: &[CONDITIONS],
    tables: &[&pdp::POINTS],
    result_tables: &[&SIDE_BY_SIDE, &FLOWS],
    examples: &[pdp::SAMPLE],
    compute: compare_pumps,
    ..BASE
};

pub static CFV: Procedure = Procedure {
    id: "part86-cfv-comparison",
    title: "CFV: Part 86 against Part 1065",
    paragraph: "86.1319-90(d), 1065.640(e)",
    groups: &[
        CONDITIONS,
        Group::new(
            "What Part 1065 also needs",
            &[Input::required(&D_T), Input::required(&BETA), Input::required(&M_MIX).of_test()],
        )
        .of_set_up()
        .hint("It also needs the outlet pressures."),
    ],
    tables: &[&cfv::POINTS],
    result_tables: &[&SIDE_BY_SIDE, &FLOWS],
    examples: &[Example::sample(
        "Ten points",
        &[("system", "si"), ("P_B", "99.2 kPa"), ("d_t", "76.2 mm"), ("beta", "0.4"), ("M_mix", "28.7805 g/mol")],
    )
    .tables(&[cfv::SAMPLE_POINTS])],
    compute: compare_critical_venturis,
    ..BASE
};

pub static SSV: Procedure = Procedure {
    id: "part86-ssv-comparison",
    title: "SSV: Part 86 against Part 1065",
    paragraph: "86.1319-90(e), 1065.640(d)",
    groups: &[ssv::GEOMETRY, ssv::AIR, FIT],
    tables: &[&ssv_calibration::POINTS],
    result_tables: &[&SIDE_BY_SIDE, &FLOWS],
    examples: &[ssv_calibration::SAMPLE],
    compute: compare_subsonic_venturis,
    ..BASE
};

/// What one part makes of the points.
struct Side {
    findings: Findings,
    /// Predicted flow over reference flow, for each row.
    shares: Vec<f64>,
}

/// Runs a Part 1065 calibration on the same rows, with `cells` giving its columns of these `names` in SI, and leaves out the same ones.
fn by_part_1065<T>(
    given: &Given,
    procedure: &'static Procedure,
    inputs: &[(&str, String)],
    (names, rows): (&[&str], &[Row<T>]),
    cells: impl Fn(&T) -> Result<Vec<f64>>,
) -> Result<Findings> {
    let cells = rows.iter().map(|row| cells(&row.value)).collect::<Result<Vec<_>>>()?;
    let spec = procedure.tables[0];
    let column = |(index, name): (usize, &&str)| {
        let column = spec.columns.iter().find(|column| column.variable.name == *name)?;
        Some((column.variable, cells.iter().map(|row| row[index]).collect()))
    };
    let ids = (1..).zip(rows).map(|(number, _)| RowId { number, line: number + 1 }).collect();
    let table = Table::of_columns(ids, names.iter().enumerate().filter_map(column).collect());
    let tables = Tables::from([(spec.name, Arc::new(table.map_err(|error| error.in_table(spec.name))?))]);
    let omit = (1..).zip(rows).filter(|(_, row)| row.is_omitted).map(|(number, _)| number).collect();
    let mut job = Job { edition: given.edition, ..Job::new(procedure.id) };
    job.inputs.extend(inputs.iter().map(|(name, text)| (name.to_string(), Text(text.clone()))));
    job.tables.insert(spec.name.to_owned(), TableSource { omit, ..TableSource::default() });
    work_out(procedure, &job, &tables)
}

fn by_part_86(procedure: &Procedure, calibrate: impl FnOnce(&mut Findings) -> Result<Vec<f64>>) -> Result<Side> {
    let mut findings = Findings::default();
    let shares = calibrate(&mut findings)?;
    findings.close(procedure.criteria);
    Ok(Side { shares, findings })
}

/// Q_s is at 68 °F and at the section's own standard pressure.
fn molar(given: &Given, flow: VolumeRate) -> f64 {
    reference_flow::from_volume(flow, given.choice(&SYSTEM).standard_pressure(), T_STD).value
}

fn compare_pumps(given: &Given, findings: &mut Findings) -> Result<()> {
    let rows = pdp::points(given, findings)?;
    let old = by_part_86(&pdp::CALIBRATION, |findings| pdp::calibrate(given, &rows, findings))?;
    let cells = |pdp::Point { flow, pump, .. }: &pdp::Point| {
        Ok(vec![molar(given, *flow), pump.speed.value, pump.inlet.value, pump.outlet.value, pump.temperature.value])
    };
    let new = by_part_1065(
        given,
        &pdp_calibration::CALIBRATION,
        &[],
        (&["n_ref", "f_nPDP", "p_in", "p_out", "T_in"], &rows),
        cells,
    )?;
    let mut items = Vec::new();
    for (index, speed) in old.findings.column("fits", "n").iter().enumerate() {
        let at = |side: &Findings, name| side.column("fits", name).get(index).copied().unwrap_or(f64::NAN);
        let speed = in_rpm(si(*speed));
        items.push((
            format!("Intercept at {speed}: D_o, a0"),
            [pdp::D_O.is(si(at(&old.findings, "D_o"))), pdp::D_O.is(si(at(&new, "a0")))],
        ));
        items.push((
            format!("Slope at {speed}: M, −a1"),
            [pdp::M.is(si(at(&old.findings, "M"))), pdp::M.is(si(-at(&new, "a1")))],
        ));
    }
    let shares = new.column("points", "residual").iter().map(|residual| 1.0 - residual).collect();
    compare(&rows, [old, Side { findings: new, shares }], items, findings);
    Ok(())
}

fn same_outputs(old: &Findings, new: &Findings, pairs: &[(&str, &str)]) -> Vec<(String, [Term; 2])> {
    let label = |a: &str, b: &str| if a == b { a.to_owned() } else { format!("{a}, {b}") };
    pairs.iter().filter_map(|(a, b)| Some((label(a, b), [old.output(a)?, new.output(b)?]))).collect()
}

fn compare_critical_venturis(given: &Given, findings: &mut Findings) -> Result<()> {
    let rows = cfv::points(given, findings)?;
    let old = by_part_86(&cfv::CALIBRATION, |findings| cfv::calibrate(given, &rows, findings))?;
    let inputs = [
        ("d_t", format!("{:e} m", given.get(&D_T)?.value)),
        ("beta", format!("{:e}", given.get(&BETA)?)),
        ("M_mix", format!("{:e} kg/mol", given.get(&M_MIX)?.value)),
    ];
    let cells = |point: &cfv::Point| {
        let outlet = point.outlet.ok_or_else(|| missing(&cfv::P_OUT).in_table("points"))?;
        Ok(vec![molar(given, point.flow), point.inlet.value, point.temperature.value, (point.inlet - outlet).value])
    };
    let new =
        by_part_1065(given, &cfv_calibration::CALIBRATION, &inputs, (&["n_ref", "p_in", "T_in", "dp"], &rows), cells)?;
    let pairs = [
        ("K_v", "K_v"),
        ("K_v", "C_d"),
        ("spread", "spread"),
        ("Pr_ratio_lim", "r_max"),
        ("points_used", "points_used"),
    ];
    let mut items = same_outputs(&old.findings, &new, &pairs);
    // In one unit, so that the two can be compared.
    items[0].1[1].variable = &cfv::K_V;
    let shares = new.column("points", "residual").iter().map(|residual| 1.0 / (1.0 + residual)).collect();
    compare(&rows, [old, Side { findings: new, shares }], items, findings);
    Ok(())
}

fn compare_subsonic_venturis(given: &Given, findings: &mut Findings) -> Result<()> {
    let (venturi, rows) = ssv_calibration::points(given, findings)?;
    let old = by_part_86(&ssv_calibration::CALIBRATION, |findings| {
        ssv_calibration::calibrate(given, &venturi, &rows, findings)
    })?;
    let mut inputs = vec![("d_t", format!("{:e} m", venturi.throat.value)), ("beta", format!("{:e}", venturi.beta))];
    inputs.extend(given.as_typed().filter(|(name, _)| FIT.variables().any(|variable| variable.name == *name)));
    let cells = |ssv_calibration::Point { flow, state, .. }: &ssv_calibration::Point| {
        Ok(vec![flow.value, state.pressure.value, state.temperature.value, state.drop.value, state.weight.value])
    };
    let new = by_part_1065(
        given,
        &ssv_of_1065::CALIBRATION,
        &inputs,
        (&["m_ref", "p_in", "T_in", "dp", "M_mix"], &rows),
        cells,
    )?;
    let names = COEFFICIENTS.iter().map(|var| var.name).chain(["Re_min", "Re_max"]);
    let items = same_outputs(&old.findings, &new, &names.map(|name| (name, name)).collect::<Vec<_>>());
    let (form, coefficients): (_, Vec<f64>) =
        (given.choice(&FORM), COEFFICIENTS.iter().filter_map(|var| Some(new.output(var.name)?.si)).collect());
    let share = |(reynolds, measured): (&f64, &f64)| {
        settle(reynolds / measured, |reynolds| form.discharge_coefficient(&coefficients, reynolds))
            .map_or(f64::NAN, |fitted| fitted / measured)
    };
    let shares = new.column("points", "Re").iter().zip(new.column("points", "C_d")).map(share).collect();
    compare(&rows, [old, Side { findings: new, shares }], items, findings);
    Ok(())
}

fn compare<T>(rows: &[Row<T>], [old, new]: [Side; 2], items: Vec<(String, [Term; 2])>, findings: &mut Findings) {
    let system = findings.unit_system.unwrap_or_default();
    let written = |term: Term| {
        if term.si.is_nan() {
            String::new()
        } else {
            term.variable.written(term.si, term.variable.measure.usual_unit(system))
        }
    };
    let verdicts = [&old, &new].map(|side| if side.findings.all_passed() { "pass" } else { "fail" });
    let mut columns = vec![(
        &ITEM.0,
        ["Verdict"].into_iter().chain(items.iter().map(|item| item.0.as_str())).map(Cell::Word).collect(),
    )];
    for (side, (column, passes)) in SIDE_BY_SIDE.columns[1..].iter().zip(BASE.outputs).enumerate() {
        let texts: Vec<String> = items.iter().map(|item| written(item.1[side])).collect();
        columns.push((
            column,
            [verdicts[side]].into_iter().chain(texts.iter().map(String::as_str)).map(Cell::Word).collect(),
        ));
        findings.output_as(
            Term { variable: passes, si: f64::from(u8::from(verdicts[side] == "pass")) },
            None,
            Some(verdicts[side].to_owned()),
        );
    }
    findings.table_of_columns(&SIDE_BY_SIDE, columns);
    let flows = rows
        .iter()
        .zip(new.findings.column("points", "n_ref"))
        .zip(old.shares.iter().zip(&new.shares))
        .filter(|((row, _), _)| !row.is_omitted);
    let flows: Vec<[Term; 5]> = flows
        .map(|((row, flow), (old, new))| {
            [
                row.number(),
                N_REF.is(si(*flow)),
                BY_86.is(si(flow * old)),
                BY_1065.is(si(flow * new)),
                DIFFERENCE.is(old / new - 1.0),
            ]
        })
        .collect();
    let differences = || flows.iter().map(|terms| terms[4].si).filter(|difference| !difference.is_nan());
    findings.outputs(differences().next().map(|_| LARGEST.is(furthest_from_zero(differences()))));
    let points =
        flows.iter().map(|terms| ((terms[1].si, terms[4].si), Marker { row: terms[0].si as u32, is_omitted: false }));
    let zero = Series::curve(Style::Limit, "", extremes(flows.iter().map(|terms| terms[1].si)), |_| 0.0);
    findings.plot(
        Plot::new("Difference in predicted flow", &N_REF, &DIFFERENCE).with(zero).with(Series::markers("", points)),
    );
    findings.table(&FLOWS, flows);
    findings.note("Each part predicts the flow at the calibration's own readings, with its own constants.");
    findings.adopt("Part 86", old.findings);
    findings.adopt("Part 1065", new.findings);
}
