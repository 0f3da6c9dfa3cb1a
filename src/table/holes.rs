//! The cells of a column that hold no reading, and why. Each is a fault only if a result would rest on it.

use std::ops::RangeInclusive;

use crate::error::Error;

/// Kept as runs of rows with one cause, since an analyzer is away for many rows at a time.
#[derive(Clone, Debug, Default)]
pub struct Holes {
    /// Row numbers, and an index into the causes.
    runs: Vec<(RangeInclusive<u32>, usize)>,
    causes: Vec<Error>,
    /// Whether some cell held more than a sign for no reading, as an impossible value does.
    pub has_values: bool,
}

impl Holes {
    pub fn add(&mut self, row: u32, cause: Error) {
        /// Bounds the memory that a column of different impossible values takes.
        const MOST_CAUSES: usize = 100;
        let cause = match self.causes.len() < MOST_CAUSES || self.causes.contains(&cause) {
            true => cause,
            false => Error { message: "the cell holds no possible reading".to_owned(), ..cause },
        };
        let index = self.causes.iter().rposition(|own| *own == cause).unwrap_or_else(|| {
            self.causes.push(cause);
            self.causes.len() - 1
        });
        match self.runs.last_mut() {
            Some((rows, own)) if *own == index && rows.end() + 1 == row => *rows = *rows.start()..=row,
            _ => self.runs.push((row..=row, index)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Each one's row number and cause, in no certain order.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Error)> {
        self.runs.iter().flat_map(|(rows, cause)| rows.clone().map(|row| (row, &self.causes[*cause])))
    }
}
