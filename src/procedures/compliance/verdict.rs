//! A result through its factors to its verdict, by the rules of its part.

use super::factors::{Factors, PLUS, TIMES};
use rust_decimal::Decimal;

use super::applicable::{Applicable, fuel_adjustment};
use super::category::Category;
use crate::cfr::standards::set::{Part, Standards};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard::MET;

pub const NEEDS_FACTORS: Choice<bool> = Choice::new(
    "deterioration",
    "Deterioration factors",
    &[("needed", "Needed for every pollutant"), ("not-needed", "Not needed: the engine is aged, or in use")],
    &[true, false],
);

/// One emission that counts toward a standard.
pub struct Share {
    pub name: &'static str,
    pub result: f64,
    pub factors: Option<Factors>,
}

/// What is held to one standard.
pub struct Measured {
    /// Two for a sum whose parts are known, and else one.
    pub shares: Vec<Share>,
    /// Applied once the two are added.
    pub of_sum: Option<Factors>,
}

pub struct Judged {
    pub deteriorated: f64,
    pub rounded: Decimal,
}

impl Measured {
    /// Says where the deterioration factors are not as the part has them. Where the job has a column of them, a blank
    /// one is not shown; with none, the results may hold theirs already.
    pub fn check_factors(
        &self,
        given: &Given,
        set: Option<&Standards>,
        applicable: &Applicable,
        tables: &[&TableSpec],
        findings: &mut Findings,
    ) {
        let (part, name, standard) = (set.map(|set| set.part), applicable.name, &applicable.standard);
        let paragraph = part.map_or(MET.paragraph, Part::on_deterioration);
        let case = MET.named(format!("Deterioration of {name}")).under(paragraph);
        let has = |factors: &Option<Factors>| factors.is_some_and(|own| own.deteriorates());
        let of_shares = || self.shares.iter().filter_map(|share| share.factors);
        let all = || of_shares().chain(self.of_sum);
        let blank = listed(self.shares.iter().filter(|share| !has(&share.factors)).map(|share| share.name));
        if !blank.is_empty() && !has(&self.of_sum) {
            let is_needed = !Category::of(given).is_field_test() && given.choice(&NEEDS_FACTORS);
            let has_column =
                tables.iter().any(|table| given.has_column(table, &TIMES) || given.has_column(table, &PLUS));
            if is_needed && !has_column {
                findings.warn("No deterioration factor is given, so this verdict is not one for the engine's useful life. Give them, or choose that none is needed.");
            }
            match !is_needed || !has_column {
                true => findings.not_checked(case.clone(), format!("{blank} is judged with no deterioration factor")),
                false => findings.not_shown(
                    case.clone(),
                    format!(
                        "DF_times or DF_plus of {blank}: 1 or 0 if it does not deteriorate, or choose that none is needed"
                    ),
                ),
            }
        }
        if all().any(|own| own.times.is_some_and(|times| times > 1.0) && own.plus.is_some_and(|plus| plus > 0.0)) {
            findings.warn(format!("{name} has deterioration factors of both kinds, and both are applied; keep one."));
        }
        // It is stated to one more decimal place than the standard, and this one would round to nothing there.
        let least = (standard.reach() - standard.si()) / 10.0;
        if all().any(|own| own.plus.is_some_and(|plus| plus > 0.0 && plus < least)) {
            findings
                .warn(format!("DF_plus of {name} is too small to count beside {}; check its unit.", standard.text()));
        }
        let overlaps = |own: Factors, sum: Factors| {
            own.deteriorates() && sum.deteriorates() || own.regeneration != 0.0 && sum.regeneration != 0.0
        };
        if self.of_sum.is_some_and(|sum| of_shares().any(|own| overlaps(own, sum))) {
            findings.warn(format!(
                "{name} has factors both for the sum and for a part, and all are applied; keep one set."
            ));
        }
        let is_on_sum = has(&self.of_sum) || self.shares.iter().any(|own| own.name.contains('+') && has(&own.factors));
        match part {
            Some(Part::Part1054) if all().any(|own| own.plus.is_some_and(|plus| plus > 0.0)) => {
                findings.not_shown(case, "a multiplicative factor alone, the only kind that Part 1054 has");
            }
            Some(Part::Part1054) if self.shares.len() > 1 && !is_on_sum && blank.is_empty() => findings.note(format!(
                "Each part of {name} has its own factor, which 1054.240(d) is for where tests did not cover the useful life."
            )),
            Some(Part::Part1054) | None => {}
            Some(_) if is_on_sum => findings.warn(format!(
                "The deterioration factor of {name} is applied to the sum, but these standards call for one of each pollutant."
            )),
            Some(_) => {}
        }
        if part == Some(Part::Part1048) && all().any(|own| own.plus.is_some()) {
            findings.note(
                "An additive factor is for engines with no aftertreatment or very low emissions, 1048.240(c)(2).",
            );
        }
    }

    /// Rounds once, after every factor. `None` where the standard is still to be confirmed.
    pub fn judge(
        &self,
        set: Option<&Standards>,
        applicable: &Applicable,
        rounded: &'static Var<f64>,
        findings: &mut Findings,
    ) -> Result<Option<Judged>> {
        let mut sum = 0.0;
        for Share { name, result, factors } in &self.shares {
            let result = result + fuel_adjustment(set, name, findings)?;
            sum += factors.map_or(result, |own| own.apply(name, result, findings));
        }
        let deteriorated = self.of_sum.map_or(sum, |own| own.apply(applicable.name, sum, findings));
        let Some(standard) = applicable.settled(findings) else { return Ok(None) };
        let rounded = standard.judge(applicable.case(), (applicable.name, deteriorated), rounded, findings)?;
        Ok(Some(Judged { deteriorated, rounded }))
    }
}
