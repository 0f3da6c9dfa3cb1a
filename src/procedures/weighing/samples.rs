//! The sample filters: their net masses, 1065.595(g), and how long they were stabilized.

use super::readings::{AFTER, BEFORE, FILTER, Pair, Rows, STABILIZATION, Weighing, grouped};
use crate::cfr::statistics::extremes;
use crate::cfr::weighing::least_stabilization;
use crate::error::{listed, quoted};
use crate::framework::RowOf;
use crate::framework::prelude::*;
use crate::table::Cell;

pub const NET: Var<Mass> = Var::new("m_PM", "Net mass of PM", &kind::SMALL_MASS).usually(-1e-8, 1e-5).digits(5);
const ON_FILTER: Var<Mass> = NET.like("m_PMfil", "PM on the filter");
pub const CHOSEN: Var<f64> = Var::count("use_filter", "The sample to hand over, among many").symbol("");
pub const ALLOWS_TARES: Choice<bool> = Choice::new(
    "samples",
    "The sample filters",
    &[("used", "Are all weighed before and after"), ("tares", "Include tares for later tests")],
    &[false, true],
);

/// With more samples than this, one has to be named.
const MOST_HAND_OVERS: usize = 3;

static NET_OF: Equation = Equation::formula("1065.595(g)", "$m_after$ - $m_before$").in_units(&["mg"]);
pub static NET_MASSES: ResultTable =
    ResultTable::new("samples", "Sample filters", &[&FILTER.0, &BEFORE.0, &AFTER.0, &NET.0]);

pub const BOTH_WEIGHINGS: Criterion = Criterion::new("Net mass of each sample", "1065.595(g)");
pub const STABILIZED: Criterion = Criterion::new("Stabilization", "1065.590(e), 1065.595(e)");

pub fn work_out(given: &Given, rows: &[Row<Weighing>], findings: &mut Findings) -> Result<()> {
    let filters = grouped(&rows.iter().filter(|row| !row.is_omitted).collect::<Rows>(), |own| own.filter);
    check_stabilization(&filters, findings);
    let samples = filters.iter().filter(|own| !own[0].value.is_reference);
    let samples: Vec<(&str, Pair)> = samples.map(|own| (own[0].value.filter, Pair::of(own))).collect();
    let cells = samples.iter().map(|(name, pair)| [&[Cell::Word(name)][..], &pair.cells()].concat());
    findings.table_of_cells(&NET_MASSES, cells);

    let allows_tares = given.choice(&ALLOWS_TARES);
    let lacking = samples.iter().filter_map(|(name, pair)| match (pair.before, pair.after) {
        (None, _) => Some(format!("{} before its test", quoted(name))),
        (_, None) if !allows_tares => Some(format!("{} after its test", quoted(name))),
        _ => None,
    });
    match listed(lacking) {
        _ if samples.is_empty() => findings.not_checked(BOTH_WEIGHINGS, "there is no sample filter"),
        lacking if lacking.is_empty() => findings.does_not_apply(BOTH_WEIGHINGS),
        lacking => findings.not_shown(BOTH_WEIGHINGS, format!("a weighing of {lacking}")),
    }
    let mut nets: Vec<(&str, Pair, f64)> =
        samples.iter().filter_map(|(name, pair)| Some((*name, *pair, pair.change()?))).collect();
    let (least, most) = extremes(nets.iter().map(|own| own.2));
    for net in [least, most].into_iter().filter(|net| net.is_finite()) {
        findings.screen(NET.is(si(net)), "each filter's name, and which weighing is which")?;
    }
    let unchanged = listed(nets.iter().filter(|own| own.2 == 0.0).map(|own| quoted(own.0)));
    if !unchanged.is_empty() {
        findings.warn(format!("The net mass of {unchanged} is exactly 0; check that neither weighing is a copy."));
    }
    if given.has(&CHOSEN) {
        let chosen = given.text(&CHOSEN)?;
        nets.retain(|own| own.0 == chosen);
        if nets.is_empty() {
            return Err(Error::about(
                CHOSEN.name,
                format!("{} is not a sample with both its weighings", quoted(chosen)),
            ));
        }
    }
    if let [(_, _, only)] = nets[..] {
        findings.outputs([NET.is(si(only))]);
    } else if nets.len() > MOST_HAND_OVERS {
        findings.note("To use a filter in an emission test, name it as use_filter.");
        nets.clear();
    }
    for (name, pair, net) in nets {
        findings.worked_for(quoted(name), |findings| findings.step(&NET_OF, NET.is(si(net)), &pair.terms()));
        let (name, mass) = (quoted(name), ON_FILTER.is(si(net)));
        findings.hand_off(Handoff::new(format!("Use {name} in an emission test"), "emission-test", &[mass], &[]));
        for (row, start) in ["cold", "hot"].into_iter().enumerate() {
            let handoff = Handoff::new(format!("Use {name} for a {start} start"), "emission-test", &[], &[&ON_FILTER]);
            findings.hand_off(handoff.with_cell("intervals", RowOf::Index(row), mass));
        }
    }
    Ok(())
}

/// Judges the weighing that has the least time to spare. A reference stays in the room, so it needs no time given.
fn check_stabilization(filters: &[Rows], findings: &mut Findings) {
    let (mut tightest, mut untimed) = (None::<(f64, f64)>, Vec::new());
    for filter in filters {
        let net = Pair::of(filter).change();
        for Row { id, value: own, .. } in filter.iter().copied() {
            let least = least_stabilization(if own.is_after && !own.is_reference { net } else { Some(0.0) });
            match own.stabilization {
                Some(time) if tightest.is_none_or(|other| time - least < other.0 - other.1) => {
                    tightest = Some((time, least))
                }
                None if !own.is_reference => untimed.push(id),
                _ => {}
            }
        }
    }
    let Some((time, least)) = tightest else { return findings.not_checked(STABILIZED, "the table has no t_stab") };
    findings.check(STABILIZED, STABILIZATION.is(si(time)), Limit::AtLeast(least));
    if !untimed.is_empty() {
        findings.not_shown(
            STABILIZED.named("Stabilization of the other samples"),
            format!("t_stab in {}", listed(untimed)),
        );
    }
}
