//! What became of each criterion of a job.

use crate::framework::describing::criterion::{Case, Comparison, Criterion};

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
    use crate::framework::Limit;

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
