//! The checks of gas analyzers. Each criterion is tried just inside its limit and just outside it.

mod fid;
mod interference;
mod nox;

use super::plausible::Spoil::{Flipped, Smaller};
use super::plausible::{Plausible, plausible};
use super::run;
use crate::framework::Report;

pub const PLAUSIBLE: &[Plausible] = &[
    plausible(
        "sample-dryer chiller-penetration",
        "T_dewout T_chiller",
        &[Smaller, Flipped],
        "A dryer can reach 0 °C, or a little less",
    ),
    plausible("interference", "x_meas x_byH2O x_byCO2 others.x_by", &[Flipped], "Interference may have either sign"),
    plausible("hc-contamination", "x_THCinitbkgnd", &[Flipped], "A clean system may read a little below zero"),
    plausible("instrument-performance", "zeros.sigma", &[Smaller], "It works on any instrument, however quiet"),
];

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
        assert!(
            !outside.passes() && !outside.meets(criterion) && !outside.lacks(criterion),
            "{criterion} is met outside"
        );
    }
}
