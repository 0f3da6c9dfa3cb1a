//! A result against an emission standard, rounded as 1065.650(h) says.

use crate::framework::prelude::*;
use crate::framework::{Comparison, typed_number};
use crate::units::number;
use crate::units::rounding::{decimal, decimal_of, place, round_to, to_f64};
use crate::vocabulary::exhaust::specific;
use crate::vocabulary::results::{DECIMALS_HINT, STANDARD};

pub const ROUNDED: Var<f64> = specific("e_rounded", "Rounded to the standard's decimal places");
pub const GROUP: Group = Group::new("Standard", &[Input::optional(&STANDARD)]).of_set_up().hint(DECIMALS_HINT);

pub const MET: Criterion = Criterion::new("The result against the standard", "1065.650(h)");

/// For a result that has no work to be divided by.
pub fn without_work(given: &Given, what: &str, standard: &Var<f64>, findings: &mut Findings) {
    match given.maybe(standard) {
        Some(_) => findings
            .not_shown(MET.named(format!("{what} against the standard")), "some work; check the torque and its sign"),
        None => findings.not_checked(MET, "no standard is given"),
    }
}

/// A standard in the wrong unit passes anything. `standard` is 0 for none.
pub fn warn_if_far_below(what: &str, result: f64, standard: f64, findings: &mut Findings) {
    if result.abs() < standard / 500.0 {
        findings.warn(format!("{what} is under 1/500 of its standard; check the units of both."));
    }
}

/// Noise takes a result a little below zero, next to the `size` that it is held to. A wrong sign or background, further.
pub fn warn_if_below_zero(what: &str, result: f64, size: f64, findings: &mut Findings) {
    if result < -0.1 * size {
        findings.warn(format!("{what} is well below zero; check the signs, the zero checks and the backgrounds."));
    }
}

pub fn judge(
    given: &Given,
    (what, result): (&str, f64),
    (standard, rounded): (&Var<f64>, &'static Var<f64>),
    findings: &mut Findings,
) -> Result<()> {
    let (Some(text), Some(in_si)) = (given.typed(standard), given.maybe(standard)) else {
        findings.not_checked(MET, "no standard is given");
        return Ok(());
    };
    warn_if_far_below(what, result, in_si, findings);
    warn_if_below_zero(what, result, in_si, findings);
    let (digits, unit) = number::split_unit(text);
    let rounding = || {
        let limit = decimal(&typed_number(digits, text)?)?;
        let converted = decimal_of(standard.measure.unit(unit)?.express(result))?;
        Ok((limit, round_to(converted, place(limit.scale() as i32)?)?))
    };
    let (limit, value) = rounding().map_err(|error: Error| error.of(standard.name))?;
    let term = rounded.is(to_f64(value));
    findings.output_as(term, Some(unit), Some(value.to_string()));
    let (unit, decimals) = (Some(unit.to_owned()), Some(limit.scale() as usize));
    let comparison = Comparison { term, limit: Limit::AtMost(to_f64(limit)), unit, decimals };
    findings.check_rounded(MET.named(format!("{what} against the standard")), comparison);
    Ok(())
}
