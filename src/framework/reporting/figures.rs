//! The parts of a finished result.

use serde::{Serialize, Serializer};

use crate::framework::describing::parts::ResultTable;
use crate::support::json::as_map;
use crate::table::{Cell, Values, export};
use crate::units::{Variable, shortest, significant, with_unit};

#[derive(Clone, Serialize)]
pub struct Figure {
    #[serde(skip)]
    pub variable: &'static Variable,
    pub value: f64,
    pub unit: String,
    /// As shown to a person.
    pub text: String,
    /// Whether the procedure set its unit, as for a result that is rounded to its standard.
    #[serde(skip)]
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page offers other units"))]
    pub is_unit_fixed: bool,
    /// What it is a composite of, in the same unit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<FigurePart>,
}

#[derive(Clone, Serialize)]
pub struct FigurePart {
    pub name: String,
    pub value: f64,
    pub text: String,
}

impl Figure {
    /// Its label. A composite's says so, and gives the figures that it is made of.
    pub fn title(&self) -> String {
        /// More are left to the result's tables.
        const MOST_PARTS: usize = 4;
        let parts = self.parts.iter().map(|part| format!("{} {}", part.name, part.text));
        match self.parts.len() {
            0 => self.variable.label.to_owned(),
            1..=MOST_PARTS => {
                format!("{}, composite of {}", self.variable.label, parts.collect::<Vec<_>>().join(" and "))
            }
            count => format!("{}, composite of {count}", self.variable.label),
        }
    }
}

/// A criterion that was judged, or that applies and is not shown.
#[derive(Clone, Default, Serialize)]
pub struct Check {
    pub name: String,
    pub paragraph: &'static str,
    /// `None` where it is not shown.
    pub value: Option<f64>,
    pub unit: String,
    /// The value as shown to a person.
    pub text: String,
    pub limit: String,
    pub passed: bool,
    /// What would show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needs: Option<String>,
}

#[derive(Clone, Serialize)]
pub struct Unchecked {
    pub name: String,
    pub paragraph: &'static str,
    pub reason: String,
}

impl Check {
    pub fn verdict(&self) -> &'static str {
        match (self.passed, self.value) {
            (true, _) => "Pass",
            (false, Some(_)) => "Fail",
            (false, None) => "Not shown",
        }
    }

    /// With what would show it, where it is not shown.
    pub fn title(&self) -> String {
        self.needs.as_ref().map_or_else(|| self.name.clone(), |needs| format!("{}. It needs {needs}", self.name))
    }

    pub fn value_text(&self) -> String {
        with_unit(&self.text, &self.unit)
    }
}

impl Unchecked {
    pub fn sentence(&self) -> String {
        format!("{}, {}: {}.", self.name, self.paragraph, self.reason)
    }
}

pub struct ReportTable {
    pub spec: &'static ResultTable,
    pub columns: Vec<(&'static str, ReportColumn)>,
}

#[derive(Serialize)]
pub struct ReportColumn {
    #[serde(skip)]
    pub variable: &'static Variable,
    pub unit: String,
    pub values: Values,
}

impl Serialize for ReportTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        as_map(&self.columns, serializer)
    }
}

impl ReportTable {
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |(_, column)| column.values.len())
    }

    pub fn column(&self, name: &str) -> Option<&ReportColumn> {
        self.columns.iter().find(|(own, _)| *own == name).map(|(_, column)| column)
    }

    pub fn to_csv(&self) -> String {
        let columns = self.columns.iter().map(|(name, column)| (export::heading(name, &column.unit), &column.values));
        export::csv(&columns.collect::<Vec<_>>())
    }
}

impl ReportColumn {
    pub fn text(&self, row: usize) -> String {
        match self.values.get(row) {
            Cell::Number(value) => text_of(self.variable, value),
            Cell::Word(word) => word.to_owned(),
            Cell::Blank => String::new(),
        }
    }
}

pub fn text_of(variable: &Variable, value: f64) -> String {
    if variable.digits == 0 { shortest(value, 15) } else { significant(value, variable.digits) }
}
