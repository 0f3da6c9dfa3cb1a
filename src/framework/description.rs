//! A procedure, described once. The form, the command line and the docs are all drawn from this.

use super::criterion::Criterion;
use super::example::Example;
use super::findings::Findings;
use super::given::Given;
use super::input::{Input, Value};
use crate::error::Result;
use crate::table::{Column, P_ATMOS};
use crate::units::{Term, Variable, kind};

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
    /// No 2010 text was at hand, so the 2024 form is used under either.
    Only2024,
    /// How the 2010 form differs.
    Differ(&'static str),
}

pub struct Group {
    pub title: &'static str,
    pub hint: &'static str,
    pub inputs: &'static [Input],
    /// Seldom needed, so the form shows only its title until it is opened or has a value.
    pub is_folded: bool,
}

pub struct TableSpec {
    pub name: &'static str,
    pub title: &'static str,
    pub hint: &'static str,
    pub columns: &'static [Column],
    pub is_required: bool,
    pub builtins: &'static [Builtin],
    /// Written for this procedure alone, so a column that is not read or not used was probably meant to be.
    pub is_read_whole: bool,
}

/// A published table that comes with the program.
pub struct Builtin {
    pub id: &'static str,
    pub title: &'static str,
    pub citation: &'static str,
    pub csv: &'static str,
}

pub struct ResultTable {
    pub name: &'static str,
    pub title: &'static str,
    pub columns: &'static [&'static Variable],
    /// The input table whose rows these are, where the user may leave some out.
    pub omits_from: Option<&'static TableSpec>,
    /// Too long to work out unless its CSV is asked for.
    pub is_on_request: bool,
}

impl Group {
    pub const fn new(title: &'static str, inputs: &'static [Input]) -> Self {
        Self { title, hint: "", inputs, is_folded: false }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    pub fn variables(&self) -> impl Iterator<Item = &'static Variable> + use<> {
        self.inputs.iter().map(|input| input.variable)
    }

    /// The numbers that the user gave in this group, for handing on.
    pub fn terms(&self, given: &Given) -> Vec<Term> {
        let term = |variable| match given.has(variable).then(|| given.value(variable))? {
            Some(Value::Number(si, _)) => Some(Term { variable, si: *si }),
            _ => None,
        };
        self.variables().filter_map(term).collect()
    }
}

impl TableSpec {
    pub const fn required(name: &'static str, title: &'static str, columns: &'static [Column]) -> Self {
        Self { name, title, hint: "", columns, is_required: true, builtins: &[], is_read_whole: false }
    }

    pub const fn optional(name: &'static str, title: &'static str, columns: &'static [Column]) -> Self {
        Self { is_required: false, ..Self::required(name, title, columns) }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn read_whole(self) -> Self {
        Self { is_read_whole: true, ..self }
    }

    pub const fn with_builtins(self, builtins: &'static [Builtin]) -> Self {
        Self { builtins, ..self }
    }

    pub fn builtin(&self, id: &str) -> Option<&'static Builtin> {
        self.builtins.iter().find(|builtin| builtin.id.eq_ignore_ascii_case(id))
    }
}

impl ResultTable {
    pub const fn new(name: &'static str, title: &'static str, columns: &'static [&'static Variable]) -> Self {
        Self { name, title, columns, omits_from: None, is_on_request: false }
    }

    pub const fn on_request(self) -> Self {
        Self { is_on_request: true, ..self }
    }

    pub const fn omitting_from(self, table: &'static TableSpec) -> Self {
        Self { omits_from: Some(table), ..self }
    }
}

impl Topic {
    pub const ALL: [Self; 11] = [
        Self::Calibration,
        Self::Flow,
        Self::Cycles,
        Self::Emissions,
        Self::Balances,
        Self::Corrections,
        Self::Verification,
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
            Self::Part86 => "Part 86 CVS calibration",
            Self::Gas => "Humidity and gas properties",
            Self::Statistics => "Statistics",
            Self::Units => "Units, rounding and gravity",
        }
    }
}

/// Offered wherever an absolute pressure may come as a gauge reading.
pub static BAROMETER: Input = Input::optional(&P_ATMOS);

/// Part 86 has its own name for it.
pub const BAROMETER_NAMES: [&str; 2] = ["p_atmos", "P_B"];

impl Procedure {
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

    /// The barometer, where the procedure takes absolute pressures and does not list it itself.
    pub fn implied_barometer(&self) -> Option<&'static Input> {
        let columns = self.tables.iter().flat_map(|table| table.columns).map(|column| column.variable);
        let mut variables = self.listed_inputs().map(|input| input.variable).chain(columns);
        let is_listed = self.listed_inputs().any(|input| BAROMETER_NAMES.contains(&input.name()));
        (!is_listed && variables.any(|variable| *variable.measure == kind::PRESSURE.0)).then_some(&BAROMETER)
    }

    pub fn inputs(&self) -> impl Iterator<Item = &'static Input> + use<> {
        self.listed_inputs().chain(self.implied_barometer())
    }

    pub fn input(&self, name: &str) -> Option<&'static Input> {
        self.inputs().find(|input| input.name() == name)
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
