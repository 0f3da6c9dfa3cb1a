//! After a procedure has run: the defaults that it used, what was given to no purpose, and what looks like a wrong unit.

use super::findings::{Findings, UNREADABLE};
use super::given::{Given, GivenInput};
use super::given_table::{GivenColumn, GivenTable};
use crate::error::{listed, quoted};
use crate::framework::describing::input::{Form, Value};
use crate::support::simd;
use crate::table::{Column, Found, P_ATMOS, ReadColumn};
use crate::units::{UnitSystem, Var, Variable, kind, shortest};

/// Written beside a row that was captured from live channels before they had settled.
pub const UNSTEADY: Var<f64> =
    Var::new("unsteady", "How far a captured row was from steady; empty if it was", &kind::ANY).symbol("");
pub const UNSTEADY_COLUMN: Column = Column::optional(&UNSTEADY).or_blank();

const UNUSUAL: &str = "which is unusual; check the value and its unit.";

/// A gauge unit would misname a pressure that has had the barometer added.
fn written(variable: &Variable, si: f64, unit: &str) -> String {
    let is_gauge = variable.measure.unit(unit).is_ok_and(|unit| variable.measure.needs_barometer(unit));
    variable.written(si, if is_gauge { variable.measure.usual_unit(UnitSystem::Si) } else { unit })
}

impl Given<'_> {
    pub(in crate::framework) fn account(&self, findings: &mut Findings) {
        let is_gauge = |entry: &GivenInput| {
            let measure = entry.input.variable.measure;
            matches!(&entry.value, Value::Number(_, unit) if measure.unit(unit).is_ok_and(|u| measure.needs_barometer(u)))
        };
        if self.inputs.iter().any(is_gauge) || self.tables.iter().any(|given| given.table.used_barometer) {
            self.value(&P_ATMOS);
            findings.note("Gauge pressures were made absolute by adding the barometer, 1065.20(c).");
        }
        self.account_for_stand_ins(findings);
        self.inputs.iter().for_each(|input| input.account(findings));
        findings.defaults.extend(self.assumed.take());
        self.tables.iter().for_each(|table| table.account(findings));
    }
}

impl GivenInput<'_> {
    fn account(&self, findings: &mut Findings) {
        let (variable, name) = (self.input.variable, self.input.name());
        let is_odd = |si: &f64| variable.is_unusual(*si) || variable.is_faint(si.abs());
        match (self.is_default, self.was_used.get(), &self.value) {
            (true, true, _) => findings.defaults.push((name, self.text.to_owned())),
            (false, false, _) if !matches!(self.input.form, Form::Choice(_)) => {
                findings.warn(format!("{name} was given but is not used with these inputs."));
            }
            (false, true, Value::Number(si, unit)) if is_odd(si) => {
                findings.warn(format!("{name} is {}, {UNUSUAL}", written(variable, *si, unit)));
            }
            (false, true, Value::Number(si, unit)) if unit.is_empty() && variable.could_be_per_cent(*si) => {
                let taken = variable.written(*si, "%");
                findings.warn(format!("{name} has no unit, so {} is taken as {taken}; write its unit.", self.text));
            }
            (false, true, Value::List(values)) if values.iter().any(is_odd) => {
                findings.warn(format!("{name} is {}, {UNUSUAL}", quoted(self.text)));
            }
            _ => {}
        }
    }
}

impl GivenTable<'_> {
    fn account(&self, findings: &mut Findings) {
        let (name, table) = (self.spec.name, self.table);
        for GivenColumn { read: column, was_used, may_lack, .. } in &self.columns {
            let unused = || format!("Table {name}: column {} is not used with these inputs.", column.variable.name);
            if column.variable.name == UNSTEADY.name {
                self.warn_of_unsteady_rows(column, findings);
            } else if was_used.get() {
                self.screen(column, findings);
                self.remark_on(column, may_lack.get(), findings);
            } else if column.found == Found::Spare {
                continue;
            } else if self.spec.is_read_whole && column.values.numbers().iter().any(|si| si.abs() > 0.0) {
                findings.warn(unused());
            } else if column.values.numbers().iter().any(|si| !si.is_nan()) {
                findings.note(unused());
            }
        }
        let in_use = || self.columns.iter().filter(|own| own.was_used.get() || own.read.found != Found::Spare);
        let is_unread = |heading: &str| in_use().all(|own| own.read.heading != heading);
        let is_passed_over =
            |own: &&GivenColumn| self.column(own.read.variable).is_none() && is_unread(&own.read.heading);
        let spares = self.columns.iter().filter(is_passed_over);
        let spares = listed(spares.map(|own| format!("{} as {}", quoted(&own.read.heading), own.read.variable.name)));
        if !spares.is_empty() {
            findings.note(format!("Table {name}: not used unless chosen as a column's heading: {spares}."));
        }
        table.notes.iter().for_each(|note| findings.note(format!("Table {name}: {note}.")));
        let headings = listed(table.unread.iter().filter(|heading| is_unread(heading)).map(|heading| quoted(heading)));
        if self.spec.is_read_whole && !headings.is_empty() {
            findings.warn(format!(
                "Table {name}: {headings} is not read; if it should be, choose it as a column's heading."
            ));
        }
        for warning in &table.warnings {
            findings.warn(format!("Table {name}: {warning}."));
        }
        for row in &table.skipped {
            findings.omit(self.spec, *row, UNREADABLE);
        }
        findings.describe_source(self.spec, self.source, table, in_use().map(|own| &*own.read));
    }

    /// Says how a column in use was found, and what it lacks where that does not matter.
    fn remark_on(&self, column: &ReadColumn, may_lack: bool, findings: &mut Findings) {
        let (name, variable, rows) = (self.spec.name, column.variable.name, &self.table.rows);
        if column.found != Found::ByName {
            let heading = quoted(&column.heading);
            findings.note(format!("Table {name}: {heading} was taken as {variable}, by its unit and its words."));
        }
        if !column.rivals.is_empty() {
            let (heading, rivals) = (quoted(&column.heading), &column.rivals);
            findings.warn(format!(
                "Table {name}: {heading} was taken as {variable}, but {rivals} may be it; choose its heading."
            ));
        }
        if let Some(first) = column.holes_in(rows).map(|(row, _)| row).min() {
            let more = match column.holes_in(rows).count() - 1 {
                0 => String::new(),
                others => format!(" and {others} more"),
            };
            let why = if may_lack { "" } else { ", and the result needs none there" };
            findings.note(format!("Table {name}, {}{more}: {variable} has no reading{why}.", rows.at(first)));
        }
    }

    /// The indices of the cells that `is_found` picks, in rows that the user has not left out.
    fn find(&self, column: &ReadColumn, is_found: impl Fn(f64) -> bool) -> Vec<usize> {
        let omitted: std::collections::BTreeSet<_> = self.source.omit.iter().collect();
        let found = column.values.numbers().iter().enumerate().filter(|(_, si)| !si.is_nan() && is_found(**si));
        found.map(|(index, _)| index).filter(|index| !omitted.contains(&self.table.rows.at(*index).number)).collect()
    }

    fn screen(&self, column: &ReadColumn, findings: &mut Findings) {
        let (name, variable, numbers) = (self.spec.name, &column.held(), column.values.numbers());
        let (low, high) = simd::extremes(numbers);
        let peak = low.abs().max(high.abs());
        if low <= high
            && (variable.is_unusual(low) || variable.is_unusual(high))
            && let [first, others @ ..] = &self.find(column, |si| variable.is_unusual(si))[..]
        {
            let (row, value) = (self.table.rows.at(*first), written(variable, numbers[*first], &column.unit));
            let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
            findings.warn(format!("Table {name}, {row}{more}: {} is {value}, {UNUSUAL}", variable.name));
        } else if variable.is_faint(peak) {
            let peak = written(variable, peak, &column.unit);
            findings.warn(format!("Table {name}: {} is never more than {peak} from zero, {UNUSUAL}", variable.name));
        }
    }

    fn warn_of_unsteady_rows(&self, column: &ReadColumn, findings: &mut Findings) {
        let rows = self.find(column, |_| true);
        let place = |index: &usize| {
            format!("row {} by {} %", self.table.rows.at(*index).number, shortest(column.values.numbers()[*index], 3))
        };
        if !rows.is_empty() {
            let rows = listed(rows.iter().map(place));
            findings.warn(format!("Table {}: the readings were not steady when captured: {rows}.", self.spec.name));
        }
    }
}
