//! What a procedure works out, still in SI.

use serde::Serialize;

use super::passed_on;
use super::plot::Plot;
use super::rulings::{Ruling, Rulings};
use crate::error::{Error, Result, RowId, quoted};
use crate::framework::describing::criterion::{Case, Comparison, Criterion, Limit};
use crate::framework::describing::equation::{Equation, Step};
use crate::framework::describing::parts::{ResultTable, TableSpec};
use crate::support::json::as_map;
use crate::table::{Cell, ReadColumn, Table, TableSource, Values};
use crate::units::{Term, UnitSystem, Variable, kind};

pub(in crate::framework) const BY_USER: &str = "left out by the user";
pub(in crate::framework) const UNREADABLE: &str = "a missing or impossible value";

#[derive(Default)]
pub struct Findings {
    pub(in crate::framework) outputs: Vec<Output>,
    pub(in crate::framework) rulings: Rulings,
    pub(in crate::framework) tables: Vec<(&'static ResultTable, Vec<(&'static Variable, Values)>)>,
    pub(in crate::framework) warnings: Vec<String>,
    pub(in crate::framework) notes: Vec<String>,
    pub(in crate::framework) defaults: Vec<(&'static str, String)>,
    pub(in crate::framework) omitted: Vec<Omission>,
    pub(in crate::framework) steps: Vec<Step>,
    pub(in crate::framework) plots: Vec<Plot>,
    pub(in crate::framework) handoffs: Vec<Handoff>,
    /// The working is shown for one row of a table, and not for the others.
    pub(in crate::framework) hides_steps: bool,
    /// Set where the procedure's own choice of units goes before the job's.
    pub unit_system: Option<UnitSystem>,
}

pub(in crate::framework) struct Output {
    pub term: Term,
    /// A unit that the procedure itself has already applied.
    pub unit: Option<String>,
    /// Exact digits, for a rounded value.
    pub text: Option<String>,
    /// What it is a composite of, each in SI and with its name.
    pub parts: Vec<(String, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Omission {
    pub table: &'static str,
    pub row: u32,
    pub line: u32,
    pub reason: String,
}

/// Results offered as the inputs of another procedure.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Handoff {
    pub label: String,
    pub procedure: &'static str,
    /// An empty value clears the input.
    #[serde(serialize_with = "as_map")]
    pub inputs: Vec<(&'static str, String)>,
    /// Each of the other procedure's tables, and the result or input table here that fills it.
    /// An empty name clears it.
    #[serde(serialize_with = "as_map")]
    pub tables: Vec<(&'static str, &'static str)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<HandedCell>,
    /// Those of the result, which go where its values go.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// A value for one row, in a table whose other cells stay as they are.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct HandedCell {
    pub table: &'static str,
    pub row: RowOf,
    pub column: &'static str,
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum RowOf {
    /// That of the gas's main analyzer.
    Gas(&'static str),
    /// From 0.
    Index(usize),
}

impl Handoff {
    /// `cleared` names inputs that would otherwise be left from other work and contradict these.
    pub fn new(label: impl Into<String>, procedure: &'static str, terms: &[Term], cleared: &[&Variable]) -> Self {
        let written = |term: &Term| (term.variable.name, passed_on::text(*term));
        let is_set = |variable: &Variable| terms.iter().any(|term| term.variable.name == variable.name);
        let cleared =
            cleared.iter().filter(|variable| !is_set(variable)).map(|variable| (variable.name, String::new()));
        Self {
            label: label.into(),
            procedure,
            inputs: terms.iter().map(written).chain(cleared).collect(),
            tables: Vec::new(),
            cell: None,
            warnings: Vec::new(),
        }
    }

    pub fn setting(mut self, input: &'static str, value: &str) -> Self {
        self.inputs.push((input, value.to_owned()));
        self
    }

    pub fn with_cell(self, table: &'static str, row: RowOf, term: Term) -> Self {
        Self { cell: Some(HandedCell { table, row, column: term.variable.name, value: passed_on::text(term) }), ..self }
    }

    pub fn with_table(mut self, theirs: &'static str, ours: &'static str) -> Self {
        self.tables.push((theirs, ours));
        self
    }
}

/// Every row of a table may give rise to the same remark.
fn push_new(remarks: &mut Vec<String>, remark: String) {
    if !remarks.contains(&remark) {
        remarks.push(remark);
    }
}

impl Findings {
    pub fn outputs(&mut self, terms: impl IntoIterator<Item = Term>) {
        self.outputs.extend(terms.into_iter().map(|term| Output { term, unit: None, text: None, parts: Vec::new() }));
    }

    /// An output whose unit or digits the procedure settles itself.
    pub fn output_as(&mut self, term: Term, unit: Option<&str>, text: Option<String>) {
        self.outputs.push(Output { term, unit: unit.map(str::to_owned), text, parts: Vec::new() });
    }

    /// Marks an output so far as the composite of these figures.
    pub fn compose(&mut self, variable: &Variable, parts: Vec<(String, f64)>) {
        if let Some(output) = self.outputs.iter_mut().find(|output| output.term.variable.name == variable.name) {
            output.parts = parts;
        }
    }

    /// Judges a criterion, and says whether it is met.
    pub fn check(&mut self, case: impl Into<Case>, term: Term, limit: Limit) -> bool {
        self.check_rounded(case, Comparison { term, limit, unit: None, decimals: None });
        limit.allows(term.si)
    }

    /// A rounded value and its limit keep their trailing zeros.
    pub fn check_rounded(&mut self, case: impl Into<Case>, comparison: Comparison) {
        self.rulings.add(case.into(), Ruling::Judged(comparison));
    }

    /// Fails a criterion that applies, but that the data cannot show. `needs` is what would show it.
    pub fn not_shown(&mut self, case: impl Into<Case>, needs: impl Into<String>) {
        self.rulings.add(case.into(), Ruling::NotShown(needs.into()));
    }

    /// Lists a criterion that is optional, or was not asked for.
    pub fn not_checked(&mut self, case: impl Into<Case>, reason: impl Into<String>) {
        self.rulings.add(case.into(), Ruling::NotChecked(reason.into()));
    }

    /// For a criterion of another method, edition or kind of engine.
    pub fn does_not_apply(&mut self, criterion: Criterion) {
        self.rulings.add(criterion.into(), Ruling::DoesNotApply);
    }

    /// Fails each of a procedure's criteria that nothing was said of.
    pub fn close(&mut self, criteria: &[Criterion]) {
        self.rulings.close(criteria);
    }

    /// An output so far, in SI.
    pub fn output(&self, name: &str) -> Option<Term> {
        self.outputs.iter().map(|output| output.term).find(|term| term.variable.name == name)
    }

    /// A result column so far, in SI; empty where there is none.
    pub fn column(&self, table: &str, name: &str) -> &[f64] {
        let columns = self.tables.iter().filter(|(spec, _)| spec.name == table).flat_map(|(_, columns)| columns);
        columns.into_iter().find(|(variable, _)| variable.name == name).map_or(&[], |(_, values)| values.numbers())
    }

    /// Takes over another procedure's criteria, warnings and working, each under `label`.
    pub fn adopt(&mut self, label: &str, other: Self) {
        self.rulings.adopt(label, other.rulings);
        self.warnings.extend(other.warnings.into_iter().map(|warning| format!("{label}: {warning}")));
        self.steps
            .extend(other.steps.into_iter().map(|step| Step { context: format!("{label} {}", step.context), ..step }));
    }

    /// As [`Self::adopt`], with the notes too.
    pub fn adopt_part(&mut self, label: &str, mut other: Self) {
        std::mem::take(&mut other.notes).into_iter().for_each(|note| self.note(note));
        if self.hides_steps {
            other.steps.clear();
        }
        self.adopt(label, other);
    }

    /// As [`Self::adopt_part`], with the charts too.
    pub fn adopt_with_charts(&mut self, label: &str, mut other: Self) {
        let titled = |plot: Plot| Plot { title: format!("{label}: {}", plot.title), ..plot };
        self.plots.extend(std::mem::take(&mut other.plots).into_iter().map(titled));
        self.adopt_part(label, other);
    }

    /// Takes over the criteria, warnings and notes of a second calculation, and nothing that it worked out.
    pub fn adopt_remarks(&mut self, label: &str, other: Self) {
        other
            .notes
            .iter()
            .filter(|note| !self.notes.contains(note))
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|note| self.note(format!("{label}: {note}")));
        self.adopt(label, Self { steps: Vec::new(), ..other });
    }

    pub fn all_passed(&self) -> bool {
        self.rulings.all_passed()
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        push_new(&mut self.warnings, warning.into());
    }

    /// A warning of the result that some of the job was handed over from, unless it has come up again here.
    pub(in crate::framework) fn inherit(&mut self, from: &str, warning: &str) {
        if !self.warnings.iter().any(|own| own.ends_with(warning)) {
            self.warn(format!("From {from}: {warning}"));
        }
    }

    /// Holds a result to its variable's ranges, since a wrong unit may scale it where no criterion sees that.
    /// `hint` says what to check.
    pub fn screen(&mut self, Term { variable, si }: Term, hint: &str) -> Result<()> {
        let found = || format!("{} comes out as {}", variable.name, variable.written(si, variable.measure.units[0]));
        if si.is_finite() && !variable.bounds.allow(si) {
            return Err(Error::new(format!("{}, which is not possible; check {hint}", found())));
        } else if variable.is_unusual(si) {
            self.warn(format!("{}, which is unusual; check {hint}.", found()));
        }
        Ok(())
    }

    pub fn note(&mut self, note: impl Into<String>) {
        push_new(&mut self.notes, note.into());
    }

    pub fn omit(&mut self, table: &TableSpec, row: RowId, reason: impl Into<String>) {
        self.omitted.push(Omission { table: table.name, row: row.number, line: row.line, reason: reason.into() });
    }

    /// Shows an equation with the values that went in. A formula picks those that it names.
    #[inline]
    pub fn step(&mut self, equation: &'static Equation, result: Term, terms: &[Term]) {
        if !self.hides_steps {
            self.steps.push(Step { equation, result, offered: terms.to_vec(), context: String::new() });
        }
    }

    /// A step whose result is an output too.
    pub fn solve(&mut self, equation: &'static Equation, result: Term, terms: &[Term]) {
        self.step(equation, result, terms);
        self.outputs([result]);
    }

    /// Says which row or group the steps that `show` adds are worked for.
    pub fn worked_for<T>(&mut self, context: impl ToString, show: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.steps.len();
        let value = show(self);
        self.steps[first..].iter_mut().for_each(|step| step.context = context.to_string());
        value
    }

    /// Works something out without showing its steps.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.hides_steps, true);
        let value = work(self);
        self.hides_steps = before;
        value
    }

    /// Every row must have the same terms in the same order.
    pub fn table<R: IntoIterator<Item = Term>>(
        &mut self,
        spec: &'static ResultTable,
        rows: impl IntoIterator<Item = R>,
    ) {
        let mut columns: Vec<(&'static Variable, Vec<f64>)> = Vec::new();
        for row in rows {
            for (index, term) in row.into_iter().enumerate() {
                match columns.get_mut(index) {
                    Some((_, values)) => values.push(term.si),
                    None => columns.push((term.variable, vec![term.si])),
                }
            }
        }
        self.table_of_columns(spec, columns.into_iter().map(|(variable, values)| (variable, values.into())).collect());
    }

    /// Each row has a cell to every column. A column that is blank throughout is left out, and so is an empty table.
    pub fn table_of_cells<'a>(&mut self, spec: &'static ResultTable, rows: impl IntoIterator<Item = Vec<Cell<'a>>>) {
        let mut columns: Vec<_> = spec.columns.iter().map(|column| (*column, Values::default())).collect();
        for row in rows {
            columns.iter_mut().zip(row).for_each(|((_, values), cell)| values.push(cell));
        }
        columns.retain(|(_, values)| values.iter().any(|cell| cell != Cell::Blank));
        if !columns.is_empty() {
            self.table_of_columns(spec, columns);
        }
    }

    pub fn table_of_columns(&mut self, spec: &'static ResultTable, columns: Vec<(&'static Variable, Values)>) {
        self.tables.push((spec, columns));
    }

    pub fn plot(&mut self, plot: Plot) {
        self.plots.push(plot);
    }

    /// Labels the plots so far with the unit of data that was taken as it came.
    pub fn name_unit_of_plain_axes(&mut self, unit: &str) {
        let axes = self.plots.iter_mut().flat_map(|plot| [&mut plot.x, &mut plot.y]);
        axes.filter(|axis| *axis.variable.measure == kind::ANY.0).for_each(|axis| axis.unit = unit.to_owned());
    }

    pub fn plot_first(&mut self, plot: Plot) {
        self.plots.insert(0, plot);
    }

    /// A result that fails a criterion is never handed on.
    pub fn hand_off(&mut self, handoff: Handoff) {
        self.handoffs.push(handoff);
    }

    /// Records where a table came from and how it was read, for whoever checks the result.
    pub(in crate::framework) fn describe_source<'a>(
        &mut self,
        spec: &TableSpec,
        source: &TableSource,
        table: &Table,
        columns: impl Iterator<Item = &'a ReadColumn>,
    ) {
        let origin = source.name.as_ref().or(source.file.as_ref());
        let origin = origin.map(|name| format!(" from {}", quoted(name))).unwrap_or_default();
        let origin = table.part.as_ref().map_or(origin.clone(), |part| format!("{origin} ({part})"));
        if let Some(builtin) = source.builtin.as_ref().and_then(|id| spec.builtin(id)) {
            return self.note(format!("Table {}: {}, from {}.", spec.name, builtin.title, builtin.citation));
        }
        let filters =
            source.filter.iter().map(|(heading, value)| format!("{} is {}", quoted(heading), quoted(&value.0)));
        let filters = match filters.collect::<Vec<_>>() {
            filters if filters.is_empty() => String::new(),
            filters => format!(" where {} ({} others)", filters.join(" and "), table.filtered_out),
        };
        let columns = columns.map(|column| {
            let unit =
                if column.heading.contains(&column.unit) { String::new() } else { format!(" in {}", column.unit) };
            format!("{} is {}{unit}", column.variable.name, quoted(&column.heading))
        });
        let (rows, columns) = (table.rows.len(), columns.collect::<Vec<_>>().join(", "));
        self.note(format!("Table {}: {rows} rows{origin}{filters}; {columns}.", spec.name));
        if let Some(alignment) = &table.alignment {
            self.note(format!("Table {}: {alignment}.", spec.name));
        }
    }
}
