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
    criterion: Option<Criterion>,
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

#[derive(Clone, PartialEq)]
pub enum Ruling {
    Judged(Comparison),
    /// It applies, but the data cannot show it. With what would.
    NotShown(String),
    /// It is optional, or was not asked for. With the reason.
    NotChecked(String),
    DoesNotApply,
}

/// What became of each case so far.
#[derive(Default)]
pub struct Rulings(Vec<(Case, Ruling)>);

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

impl Rulings {
    /// Several intervals of one log may give rise to the same ruling.
    pub fn add(&mut self, case: Case, ruling: Ruling) {
        let own = (case, ruling);
        if !self.0.contains(&own) {
            self.0.push(own);
        }
    }

    /// Rules that each of `criteria` that was passed over is not shown.
    pub fn close(&mut self, criteria: &[Criterion]) {
        debug_assert!(self.0.iter().filter_map(|(case, _)| case.criterion).all(|own| criteria.contains(&own)));
        for criterion in criteria {
            if !self.0.iter().any(|(case, _)| case.criterion == Some(*criterion)) {
                self.add((*criterion).into(), Ruling::NotShown("more data: it cannot be worked out from these".into()));
            }
        }
        self.0.iter_mut().for_each(|(case, _)| case.criterion = None);
    }

    /// Takes over another procedure's, each under `label`.
    pub fn adopt(&mut self, label: &str, other: Self) {
        for (case, ruling) in other.0 {
            self.add(Case { name: format!("{label}: {}", case.name), ..case }, ruling);
        }
    }

    pub fn all_passed(&self) -> bool {
        self.0.iter().all(|(_, ruling)| match ruling {
            Ruling::Judged(Comparison { term, limit, .. }) => limit.allows(term.si),
            Ruling::NotShown(_) => false,
            Ruling::NotChecked(_) | Ruling::DoesNotApply => true,
        })
    }

    pub fn into_cases(self) -> Vec<(Case, Ruling)> {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_criterion_that_is_passed_over_fails() {
        let [first, second] = ["First", "Second"].map(|name| Criterion::new(name, ""));
        let closed = |criteria: &[Criterion]| {
            let mut rulings = Rulings::default();
            rulings.add(first.named("A case of it"), Ruling::NotChecked(String::new()));
            rulings.close(criteria);
            rulings
        };
        assert!(closed(&[first]).all_passed() && !closed(&[first, second]).all_passed());
        assert_eq!(closed(&[first, second]).0[1].0.name, "Second");
    }

    #[test]
    fn no_limit_allows_what_is_not_a_number() {
        let limits = [
            Limit::AtMost(1.0),
            Limit::AtLeast(1.0),
            Limit::Below(1.0),
            Limit::Between(0.0, 1.0),
            Limit::PlusMinus(1.0),
        ];
        assert!(limits.iter().all(|limit| !limit.allows(f64::NAN)));
    }
}
