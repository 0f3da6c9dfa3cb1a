//! The standard that an emission is held to, typed or built in, for the verifications that depend on it.

use super::species::Emission;
use crate::framework::prelude::*;
use crate::procedures::compliance::applicable::{self, Applicable};
use crate::procedures::compliance::category;

impl Emission {
    /// What is wrong with the choice of standards is reported where the results are judged.
    fn applicable(self, given: &Given) -> Option<Applicable> {
        let (set, reported) = (category::standards(given).ok()?, self.reported());
        applicable::of(given, set.as_ref(), (reported.name, &reported.standard), &mut Findings::default()).ok()?
    }

    pub fn has_standard(self, given: &Given) -> bool {
        given.has(&self.reported().standard) || self.applicable(given).is_some()
    }

    /// In SI. One that is still to be confirmed widens no limit.
    pub fn standard(self, given: &Given) -> Option<f64> {
        self.applicable(given).filter(|own| own.is_settled).map(|own| own.standard.si())
    }
}
