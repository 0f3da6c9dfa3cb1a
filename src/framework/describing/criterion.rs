//! What a verdict rests on. "Pass" means that every criterion that applies was judged and met.

use crate::units::{Term, at_most, within};

/// A requirement of the regulation. A procedure lists its own, and must say what became of each:
/// one that it passes over counts as not shown, and fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Criterion {
    pub name: &'static str,
    pub paragraph: &'static str,
}

/// A criterion as it bears on one job, where it may have several cases: one to a gas, or to a pump speed.
#[derive(Clone, PartialEq)]
pub struct Case {
    /// `None` once the procedure that lists it has accounted for it.
    pub(in crate::framework) criterion: Option<Criterion>,
    pub name: String,
    pub paragraph: &'static str,
}

/// In the SI unit of the value that it limits. A limit is never rounded, 1065.20(e)(7).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    AtMost(f64),
    AtLeast(f64),
    Below(f64),
    Between(f64, f64),
    PlusMinus(f64),
}

#[derive(Clone, PartialEq)]
pub struct Comparison {
    pub term: Term,
    pub limit: Limit,
    /// A unit that the value and the limit are already in.
    pub unit: Option<String>,
    /// The decimal places that both are rounded to.
    pub decimals: Option<usize>,
}

impl Criterion {
    pub const fn new(name: &'static str, paragraph: &'static str) -> Self {
        Self { name, paragraph }
    }

    pub fn named(self, name: impl Into<String>) -> Case {
        Case { criterion: Some(self), name: name.into(), paragraph: self.paragraph }
    }

    pub fn under(self, paragraph: &'static str) -> Case {
        Case::from(self).under(paragraph)
    }
}

impl Case {
    pub fn under(self, paragraph: &'static str) -> Self {
        Self { paragraph, ..self }
    }
}

impl From<Criterion> for Case {
    fn from(criterion: Criterion) -> Self {
        criterion.named(criterion.name)
    }
}

impl Limit {
    pub fn allows(self, value: f64) -> bool {
        match self {
            Self::AtMost(high) => at_most(value, high),
            Self::AtLeast(low) => at_most(low, value),
            Self::Below(high) => value < high && !at_most(high, value),
            Self::Between(low, high) => within(value, low, high),
            Self::PlusMinus(size) => at_most(value.abs(), size),
        }
    }
}
