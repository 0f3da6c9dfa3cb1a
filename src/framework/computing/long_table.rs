//! A result table that is too long to hold, and is worked out a piece at a time while it is written.

use crate::error::Result;
use crate::units::Variable;

pub struct LongTable<'a> {
    pub columns: &'a [&'static Variable],
    pub pieces: usize,
    /// Adds a piece's cells in SI, row by row, with NaN for a blank. Any thread may ask for any piece.
    pub fill: &'a (dyn Fn(usize, &mut Vec<f64>) + Sync),
}

/// A procedure that is given one does nothing but hand that table to `write`.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub table: &'a str,
    pub write: &'a dyn Fn(&LongTable) -> Result<()>,
}
