//! A procedure, described once. The form, the command line and the docs are all drawn from this.

use std::borrow::Cow;

use super::computing::findings::Findings;
use super::computing::given::Given;
use super::describing::criterion::Criterion;
use super::describing::example::Example;
use super::describing::input::Input;
use super::describing::parts::{
    BAROMETER_NAMES, FOR_GAUGE_PRESSURES, FOR_MASS_FLOWS, FOR_SHARES_OF_TORQUE, Group, MIXTURE, ResultTable, TableSpec,
};
use super::job::Job;
use crate::error::Result;
use crate::table::TableSource;
use crate::units::{Measure, Variable, kind};

pub struct Procedure {
    pub id: &'static str,
    pub title: &'static str,
    pub paragraph: &'static str,
    pub summary: &'static str,
    pub topic: Topic,
    pub editions: Editions,
    pub groups: &'static [Group],
    pub tables: &'static [&'static TableSpec],
    pub outputs: &'static [&'static Variable],
    pub result_tables: &'static [&'static ResultTable],
    /// `compute` must say what became of each.
    pub criteria: &'static [Criterion],
    pub examples: &'static [Example],
    pub compute: fn(&Given, &mut Findings) -> Result<()>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Calibration,
    Flow,
    Cycles,
    Emissions,
    Balances,
    Corrections,
    Verification,
    Analyzers,
    Compliance,
    Part86,
    Gas,
    Statistics,
    Units,
}

#[derive(Clone, Copy)]
pub enum Editions {
    /// One form serves both.
    Same,
    /// Not of Part 1065, so its editions do not apply.
    OfPart86,
    /// Of a part that sets standards.
    AsOfApril2024,
    /// No 2010 text was at hand, so the 2024 form is used under either.
    Only2024,
    /// How the 2010 form differs.
    Differ(&'static str),
}

impl Topic {
    pub const ALL: [Self; 13] = [
        Self::Calibration,
        Self::Flow,
        Self::Cycles,
        Self::Emissions,
        Self::Balances,
        Self::Corrections,
        Self::Verification,
        Self::Analyzers,
        Self::Compliance,
        Self::Part86,
        Self::Gas,
        Self::Statistics,
        Self::Units,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Calibration => "Calibrate a flow meter",
            Self::Flow => "Work out a flow",
            Self::Cycles => "Build and validate a duty cycle",
            Self::Emissions => "Work out emissions",
            Self::Balances => "Fuel, chemical and carbon balances",
            Self::Corrections => "Correct a concentration or a mass",
            Self::Verification => "Verify an instrument",
            Self::Analyzers => "Check a gas analyzer",
            Self::Compliance => "Compare with the standards",
            Self::Part86 => "Part 86 CVS calibration",
            Self::Gas => "Humidity and gas properties",
            Self::Statistics => "Statistics",
            Self::Units => "Units, rounding and gravity",
        }
    }
}

impl Procedure {
    /// The first example that is short enough to print.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn starting_job(&self) -> Option<Job> {
        self.examples.iter().find(|example| example.is_short()).map(|example| example.job(self.id))
    }

    /// For the fields that many procedures leave empty.
    pub const BASE: Self = Self {
        id: "",
        title: "",
        paragraph: "",
        summary: "",
        topic: Topic::Units,
        editions: Editions::Same,
        groups: &[],
        tables: &[],
        outputs: &[],
        result_tables: &[],
        criteria: &[],
        examples: &[],
        compute: |_, _| Ok(()),
    };

    fn listed_inputs(&self) -> impl Iterator<Item = &'static Input> + use<> {
        self.groups.iter().flat_map(|group| group.inputs)
    }

    /// Its groups, and then those for the other units that its quantities may come in, unless it lists their inputs.
    pub fn all_groups(&self) -> impl Iterator<Item = &'static Group> + use<> {
        let columns = || self.tables.iter().flat_map(|table| table.columns);
        let variables =
            || self.listed_inputs().map(|input| input.variable).chain(columns().map(|column| column.variable));
        let takes = |measure: &Measure| variables().any(|variable| variable.measure == measure);
        let lists = |names: &[&str]| self.listed_inputs().any(|input| names.contains(&input.name()));
        let implied = [
            (takes(&kind::PRESSURE.0) && !lists(&BAROMETER_NAMES)).then_some(&FOR_GAUGE_PRESSURES),
            (takes(&kind::MOLAR_FLOW.0) && !lists(&[MIXTURE.name])).then_some(&FOR_MASS_FLOWS),
            columns().any(|column| column.takes_share).then_some(&FOR_SHARES_OF_TORQUE),
        ];
        self.groups.iter().chain(implied.into_iter().flatten())
    }

    pub fn inputs(&self) -> impl Iterator<Item = &'static Input> + use<> {
        self.all_groups().flat_map(|group| group.inputs)
    }

    pub fn input(&self, name: &str) -> Option<&'static Input> {
        self.inputs().find(|input| input.name() == name)
    }

    /// Each of its tables that the job has a file for, with all the choices that apply to it.
    pub fn sources<'a>(&self, job: &'a Job) -> impl Iterator<Item = (&'static TableSpec, Cow<'a, TableSource>)> {
        let is_on = |choice: &str| {
            let (text, default) = (job.inputs.get(choice).map(|text| text.0.trim()), self.input(choice)?.default?);
            text.filter(|text| !text.is_empty() && !text.eq_ignore_ascii_case(default))
        };
        self.tables.iter().filter_map(move |spec| {
            let mut source = Cow::Borrowed(job.tables.get(spec.name).filter(|source| !source.awaits_file())?);
            if let Some(model) = spec.is_read_like.and_then(|(table, choice)| is_on(choice).and(job.tables.get(table)))
            {
                source.to_mut().fill_in(model);
            }
            Some((*spec, source))
        })
    }

    pub fn tables_on_request(&self) -> impl Iterator<Item = &'static ResultTable> + use<> {
        self.result_tables.iter().copied().filter(|table| table.is_on_request)
    }

    /// Every output and result column, by its key in a job's `display`.
    pub fn displayed(&self) -> impl Iterator<Item = (String, &'static Variable)> + use<> {
        let columns = self
            .result_tables
            .iter()
            .flat_map(|table| table.columns.iter().map(|column| (format!("{}.{}", table.name, column.name), *column)));
        self.outputs.iter().map(|output| (output.name.to_owned(), *output)).chain(columns)
    }
}

impl PartialEq for Procedure {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}
