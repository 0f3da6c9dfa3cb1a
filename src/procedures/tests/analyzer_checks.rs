//! The checks of gas analyzers. Each criterion is tried just inside its limit and just outside it.

mod fid;
mod interference;
mod nox;

use super::plausible::Spoil::{Blank, Dropped, Flipped, Larger, Smaller};
use super::plausible::{Plausible, plausible};
use super::run;
use crate::framework::Report;

pub const PLAUSIBLE: &[Plausible] = &[];

/// A job that passes, to be changed in a few inputs.
struct Sound(&'static str, &'static str);

impl Sound {
    fn inputs(&self, changes: &str) -> String {
        format!("{} | {changes}", self.1)
    }

    #[track_caller]
    fn with(&self, changes: &str) -> Report {
        self.with_tables(changes, &[])
    }

    #[track_caller]
    fn with_tables(&self, changes: &str, tables: &[(&str, &str)]) -> Report {
        run(self.0, &self.inputs(changes), tables)
    }

    #[track_caller]
    fn refusal(&self, changes: &str, tables: &[(&str, &str)]) -> String {
        super::refusal(self.0, &self.inputs(changes), tables)
    }

    /// The job passes with the first changes, and fails that criterion with the second.
    #[track_caller]
    fn turns(&self, criterion: &str, inside: &str, outside: &str) {
        let (inside, outside) = (self.with(inside), self.with(outside));
        assert!(inside.passes() && inside.meets(criterion), "{criterion} is not met inside its limit");
        assert!(!outside.passes() && !outside.meets(criterion) && !outside.lacks(criterion), "{criterion} is met outside");
    }
}
