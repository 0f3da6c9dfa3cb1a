//! Why there is no result, in the form's own words.

use serde::{Deserialize, Serialize};

use super::labels::in_form_words;
use super::needs::{Need, Place};
use crate::error::{Error, Remedy};
use crate::framework::{Procedure, TableSpec};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub message: String,
    /// Without the place.
    pub cause: String,
    pub subject: Option<String>,
    pub table: Option<String>,
    pub remedy: Remedy,
    /// All that is still to be given.
    pub needs: Box<[Need]>,
}

impl Refusal {
    pub fn of(error: &Error) -> Self {
        let (subject, table) = (error.subject.map(str::to_owned), error.table.map(str::to_owned));
        let (message, cause) = (error.to_string(), error.message.clone());
        Self { message, cause, subject, table, remedy: error.remedy, needs: Box::default() }
    }

    /// With the place called what the form calls it.
    pub fn in_form(procedure: &Procedure, error: &Error, needs: Vec<Need>) -> Self {
        let cause = in_form_words(procedure, &format!(" {}", error.message))[1..].to_owned();
        let message = error.to_string().replacen(&error.message, &cause, 1);
        let refusal = Self { message, cause, needs: needs.into(), ..Self::of(error) };
        let spec = procedure.tables.iter().find(|spec| Some(spec.name) == error.table);
        match (spec, error.subject.and_then(|name| procedure.input(name))) {
            (Some(spec), _) => refusal.in_table(spec),
            (None, Some(input)) => refusal.renamed(input.name(), input.variable.label),
            (None, None) => refusal,
        }
    }

    pub fn in_table(self, spec: &TableSpec) -> Self {
        self.renamed(&format!("table {}", spec.name), spec.title)
    }

    fn renamed(self, name: &str, label: &str) -> Self {
        match self.message.strip_prefix(name) {
            Some(rest) => Self { message: format!("{label}{}", rest.replacen(&format!(" ({label})"), "", 1)), ..self },
            None => self,
        }
    }

    pub fn place(&self) -> Option<Place> {
        self.table.clone().map(Place::Table).or_else(|| self.subject.clone().map(Place::Input))
    }

    /// Whether the list of needs says all that the message would.
    pub fn is_only_lack(&self) -> bool {
        self.remedy == Remedy::Supply && self.needs.iter().any(|need| Some(&need.place) == self.place().as_ref())
    }

    pub fn lacks(&self, place: &Place) -> bool {
        self.needs.iter().any(|need| need.place == *place)
    }
}
