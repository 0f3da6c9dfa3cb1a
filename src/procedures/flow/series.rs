//! What the flow forms share: one point or a table of them, and a calibrated range.

use crate::cfr::statistics;
use crate::error::listed;
use crate::framework::prelude::*;
use crate::vocabulary::test_interval::TIME;

pub const FLOW: Var<MolarFlow> = Var::new("n", "Molar flow", &kind::MOLAR_FLOW).symbol("ṅ");
pub const MEAN_FLOW: Var<MolarFlow> = FLOW.like("n_mean", "Mean molar flow of the rows").symbol("ṅ_mean");

/// One point's results, its flow first.
pub struct Point<const N: usize> {
    pub time: Option<Time>,
    pub terms: [Term; N],
}

/// Gives one point as outputs, and a table's as a table with its mean and a plot.
pub fn report<const N: usize>(
    rows: &[Row<Point<N>>],
    table: &'static ResultTable,
    mean: &'static Variable,
    findings: &mut Findings,
) -> Result<()> {
    if let [only] = rows
        && only.id.number == 0
    {
        findings.outputs(only.value.terms);
        return Ok(());
    }
    let flows: Vec<f64> = rows.iter().map(|row| row.value.terms[0].si).collect();
    findings.outputs([Term { variable: mean, si: statistics::mean(&flows)? }]);
    let place = |row: &Row<Point<N>>| row.value.time.map_or(row.number(), |time| TIME.is(time));
    findings.table(table, rows.iter().map(|row| [place(row)].into_iter().chain(row.value.terms)));
    let line = Series::new(Style::Line, "", rows.iter().zip(flows).map(|(row, flow)| (place(row).si, flow)));
    findings.plot(Plot::new("Flow", place(&rows[0]).variable, rows[0].value.terms[0].variable).with(line));
    Ok(())
}

/// Checks the worst of the rows against one end of a calibrated range, and names those outside it.
pub fn check_range<T>(
    rows: &[Row<T>],
    criterion: Criterion,
    limit: Option<Limit>,
    term: impl Fn(&T) -> Term,
    findings: &mut Findings,
) {
    let Some(limit) = limit else {
        return findings.not_checked(criterion, "the calibration's limit is not given");
    };
    let badness = |row: &&Row<T>| match (limit, term(&row.value).si) {
        (Limit::AtLeast(_), value) => -value,
        (Limit::Between(low, high), value) => (value - low.midpoint(high)).abs(),
        (_, value) => value,
    };
    let Some(worst) = rows.iter().max_by(|a, b| badness(a).total_cmp(&badness(b))) else { return };
    if !findings.check(criterion, term(&worst.value), limit) {
        let outside = rows.iter().filter(|row| !limit.allows(term(&row.value).si)).map(|row| row.id);
        let place = if worst.id.number == 0 { String::new() } else { format!(" in {}", listed(outside)) };
        findings.warn(format!("{} is outside the calibrated range{place}.", criterion.name));
    }
}
