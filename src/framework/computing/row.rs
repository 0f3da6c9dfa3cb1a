//! A row of an input table, once it is worked through.

use crate::error::RowId;
use crate::units::{Term, Var};

pub const ROW: Var<f64> = Var::count("row", "Row of the input table");
pub const USED: Var<f64> = Var::count("used", "1 if the row is used, 0 if it is left out");

/// A row as a chart shows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub row: u32,
    pub is_omitted: bool,
}

/// What a procedure worked out from one row.
pub struct Row<T> {
    pub id: RowId,
    pub is_omitted: bool,
    pub value: T,
}

impl<T> Row<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Row<U> {
        Row { id: self.id, is_omitted: self.is_omitted, value: change(self.value) }
    }

    pub fn marker(&self) -> Marker {
        Marker { row: self.id.number, is_omitted: self.is_omitted }
    }

    pub fn number(&self) -> Term {
        ROW.is(f64::from(self.id.number))
    }

    /// A row of a result table whose rows can be left out.
    pub fn with(&self, figures: &[Term]) -> Vec<Term> {
        [&[self.number(), USED.is(f64::from(u8::from(!self.is_omitted)))], figures].concat()
    }
}
