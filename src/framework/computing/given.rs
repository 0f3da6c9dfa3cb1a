//! A job's inputs and tables, checked and in SI, as a procedure sees them.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use super::given_table::GivenTable;
use super::long_table::Request;
use crate::cfr::Edition;
use crate::error::{Error, Remedy, Result};
use crate::framework::describing::input::{Choice, Input, Value};
use crate::framework::describing::parts::{BAROMETER, BAROMETER_NAMES, Group, TableSpec};
use crate::framework::job::Job;
use crate::table::Table;
use crate::units::{Si, Term, Var, Variable};

pub type Tables = BTreeMap<&'static str, Arc<Table>>;

pub struct Given<'a> {
    pub edition: Edition,
    /// The result table that is asked for by name.
    pub requested: Option<Request<'a>>,
    pub(in crate::framework) inputs: Vec<GivenInput<'a>>,
    pub(in crate::framework) tables: Vec<GivenTable<'a>>,
    /// Each blank that was taken as a value, and that value.
    pub(in crate::framework) assumed: RefCell<Vec<(&'static str, String)>>,
}

pub(in crate::framework) struct GivenInput<'a> {
    pub input: &'static Input,
    pub text: &'a str,
    pub value: Value,
    pub is_default: bool,
    pub was_used: Cell<bool>,
}

/// The job's barometer in Pa.
pub fn barometer(job: &Job) -> Result<Option<f64>> {
    let given = |name| Some((name, job.inputs.get(name).filter(|text| !text.0.trim().is_empty())?));
    let parsed = BAROMETER_NAMES
        .into_iter()
        .find_map(given)
        .map(|(name, text)| BAROMETER.parse(&text.0, None).map_err(|error| error.of(name)));
    Ok(if let Some(Value::Number(pressure, _)) = parsed.transpose()? { Some(pressure) } else { None })
}

pub fn missing(variable: &Variable) -> Error {
    Error::about(variable.name, format!("is needed ({})", variable.label)).with(Remedy::Supply)
}

pub(in crate::framework) fn missing_table(spec: &TableSpec) -> Error {
    Error::new(format!("is needed ({})", spec.title)).in_table(spec.name).with(Remedy::Supply)
}

impl<'a> Given<'a> {
    /// For a procedure that takes these inputs and tables.
    pub fn new(
        inputs: impl Iterator<Item = &'static Input>,
        specs: &[&'static TableSpec],
        job: &'a Job,
        tables: &'a Tables,
    ) -> Result<Self> {
        let barometer = barometer(job)?;
        let mut given = Self {
            edition: job.edition,
            requested: None,
            inputs: Vec::new(),
            tables: Vec::new(),
            assumed: RefCell::default(),
        };
        for input in inputs {
            let typed = job.inputs.get(input.name()).map(|text| text.0.trim()).filter(|text| !text.is_empty());
            if let Some(text) = typed.or(input.default) {
                let value = input.parse(text, barometer)?;
                given.inputs.push(GivenInput {
                    input,
                    text,
                    value,
                    is_default: typed.is_none(),
                    was_used: Cell::new(false),
                });
            }
        }
        let is_replaced =
            |spec: &TableSpec| specs.iter().any(|own| own.replaces == Some(spec.name) && tables.contains_key(own.name));
        for spec in specs {
            match (tables.get(spec.name), job.tables.get(spec.name)) {
                (Some(table), Some(source)) => given.tables.push(GivenTable::new(spec, table, source)),
                _ if spec.is_required && !is_replaced(spec) => return Err(missing_table(spec)),
                _ => {}
            }
        }
        Ok(given)
    }

    fn entry(&self, variable: &Variable) -> Option<&GivenInput<'a>> {
        self.inputs.iter().find(|entry| entry.input.name() == variable.name)
    }

    /// The input as given, or its default.
    pub fn value(&self, variable: &Variable) -> Option<&Value> {
        let entry = self.entry(variable)?;
        entry.was_used.set(true);
        Some(&entry.value)
    }

    /// Lets an input that was given go unused without a warning.
    pub fn excuse(&self, variable: &Variable) {
        if self.has(variable) {
            self.value(variable);
        }
    }

    /// Whether the user gave it. Asking does not count as using it.
    pub fn has(&self, variable: &Variable) -> bool {
        self.entry(variable).is_some_and(|entry| !entry.is_default)
    }

    pub(in crate::framework) fn number(&self, variable: &Variable) -> Option<f64> {
        match self.value(variable)? {
            Value::Number(si, _) => Some(*si),
            _ => None,
        }
    }

    pub fn maybe<Q: Si>(&self, var: &Var<Q>) -> Option<Q> {
        self.number(var).map(Q::from_si)
    }

    pub fn get<Q: Si>(&self, var: &Var<Q>) -> Result<Q> {
        self.maybe(var).ok_or_else(|| missing(var))
    }

    pub fn require(&self, variable: &Variable) -> Result<&Value> {
        self.value(variable).ok_or_else(|| missing(variable))
    }

    pub fn list<Q: Si>(&self, var: &Var<Q>) -> Option<Vec<Q>> {
        match self.value(var)? {
            Value::List(values) => Some(values.iter().map(|si| Q::from_si(*si)).collect()),
            _ => None,
        }
    }

    pub fn text(&self, variable: &Variable) -> Result<&str> {
        match self.require(variable)? {
            Value::Text(text) => Ok(text),
            _ => Err(missing(variable)),
        }
    }

    pub fn choice<T: Copy>(&self, choice: &Choice<T>) -> T {
        match self.value(&choice.variable) {
            Some(Value::Option(index)) => choice.meanings[*index],
            _ => choice.meanings[0],
        }
    }

    /// The option that was chosen, as a job writes it.
    pub fn chosen<T>(&self, choice: &Choice<T>) -> &'static str {
        match self.entry(&choice.variable).map(|entry| &entry.value) {
            Some(Value::Option(index)) => choice.options[*index].0,
            _ => choice.options[0].0,
        }
    }

    /// The inputs that the user gave, as a job writes them, for handing on whole.
    pub fn as_typed(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.inputs.iter().map(|entry| (entry.input.name(), if entry.is_default { "" } else { entry.text }.to_owned()))
    }

    /// The input's text, where the user gave one. Asking does not count as using it.
    pub fn typed(&self, variable: &Variable) -> Option<&'a str> {
        self.entry(variable).filter(|entry| !entry.is_default).map(|entry| entry.text)
    }

    /// The unit that an input was given in.
    pub fn unit(&self, variable: &Variable) -> Option<&str> {
        match &self.entry(variable)?.value {
            Value::Number(_, unit) => Some(unit),
            _ => None,
        }
    }

    pub(in crate::framework) fn table(&self, spec: &TableSpec) -> Option<&GivenTable<'a>> {
        self.tables.iter().find(|table| table.spec.name == spec.name)
    }

    pub fn has_table(&self, spec: &TableSpec) -> bool {
        self.table(spec).is_some()
    }

    pub fn has_column(&self, spec: &TableSpec, variable: &Variable) -> bool {
        self.table(spec).is_some_and(|given| given.column(variable).is_some())
    }

    /// Whether that column held times of day alone.
    pub fn lacks_dates(&self, spec: &TableSpec, variable: &Variable) -> bool {
        self.table(spec).and_then(|given| given.column(variable)).is_some_and(|column| column.read.lacks_dates)
    }

    /// Says that the result rests only on the stretches of a log that [`Self::rest_on`] names.
    pub fn rest_on_stretches(&self, spec: &TableSpec) {
        if let Some(table) = self.table(spec) {
            table.stretches.borrow_mut().get_or_insert_default();
        }
    }

    /// Between these times, in seconds, each column that is used must have its readings.
    pub fn rest_on(&self, table: &str, stretch: (f64, f64)) {
        for table in self.tables.iter().filter(|own| own.spec.name == table) {
            table.stretches.borrow_mut().get_or_insert_default().push(stretch);
        }
    }

    /// The headings that have a unit, and that no column is read from.
    pub fn unread(&self, spec: &TableSpec) -> &'a [String] {
        self.table(spec).map_or(&[], |given| &given.table.unread)
    }

    /// Whether the job says that a column is not to be used.
    pub fn waives(&self, table: &str, variable: &Variable) -> bool {
        let choice =
            self.tables.iter().find(|own| own.spec.name == table).and_then(|own| own.source.columns.get(variable.name));
        choice.is_some_and(String::is_empty)
    }

    /// Lists what a blank was taken as among the defaults that were used.
    pub fn assume(&self, variable: &Variable, value: impl FnOnce() -> String) {
        let mut assumed = self.assumed.borrow_mut();
        if assumed.iter().all(|(name, _)| *name != variable.name) {
            assumed.push((variable.name, value()));
        }
    }
}

impl Given<'_> {
    /// The numbers that the user gave in a group, for handing on.
    pub fn terms_of(&self, group: &Group) -> Vec<Term> {
        let term = |variable| match self.has(variable).then(|| self.value(variable))? {
            Some(Value::Number(si, _)) => Some(Term { variable, si: *si }),
            _ => None,
        };
        group.variables().filter_map(term).collect()
    }
}
