//! A result against an emission standard, rounded as 1065.650(h) says.

use rust_decimal::Decimal;

use crate::framework::prelude::*;
use crate::framework::{Case, Comparison, typed_number};
use crate::units::rounding::{decimal, decimal_of, place, round_to, to_f64};
use crate::units::{Unit, number, with_unit};
use crate::vocabulary::exhaust::specific;
use crate::vocabulary::results::{DECIMALS_HINT, STANDARD};

pub const ROUNDED: Var<f64> = specific("e_rounded", "Rounded to the standard's decimal places");
pub const GROUP: Group = Group::new("Standard", &[Input::optional(&STANDARD)]).of_set_up().hint(DECIMALS_HINT);

pub const MET: Criterion = Criterion::new("The result against the standard", "1065.650(h)");

/// A standard as it is written, since a result is rounded in its unit and to its decimal places.
#[derive(Clone)]
pub struct Standard {
    pub figure: Decimal,
    pub unit: String,
    factor: Unit,
}

impl Standard {
    pub fn new(digits: &str, unit: &str) -> Result<Self> {
        Ok(Self { figure: decimal(digits)?, unit: unit.to_owned(), factor: STANDARD.measure.unit(unit)? })
    }

    pub fn typed(given: &Given, variable: &Variable) -> Result<Option<Self>> {
        let Some(text) = given.value(variable).and(given.typed(variable)) else { return Ok(None) };
        let (digits, unit) = number::split_unit(text);
        let standard = typed_number(digits, text).and_then(|digits| Self::new(&digits, unit));
        standard.map(Some).map_err(|error| error.of(variable.name))
    }

    /// Another figure in the same unit.
    pub fn at(&self, figure: Decimal) -> Self {
        Self { figure, ..self.clone() }
    }

    /// A value in its unit, in SI.
    pub fn in_si(&self, value: f64) -> f64 {
        self.factor.to_si(value)
    }

    pub fn si(&self) -> f64 {
        self.in_si(to_f64(self.figure))
    }

    /// In SI, the result above which rounding no longer meets it.
    pub fn reach(&self) -> f64 {
        self.si() + self.in_si(0.5 / 10_f64.powi(self.figure.scale() as i32))
    }

    pub fn text(&self) -> String {
        with_unit(&self.figure.to_string(), &self.unit)
    }

    /// A value in SI, in its unit.
    pub fn express(&self, si: f64) -> Result<Decimal> {
        decimal_of(self.factor.express(si))
    }

    /// In its unit, to `more` decimal places than it has.
    pub fn round(&self, si: f64, more: i32) -> Result<Decimal> {
        round_to(self.express(si)?, place(self.figure.scale() as i32 + more)?)
    }

    /// Gives a value that is in its unit as an output, with the digits that the value has.
    pub fn output(&self, variable: &'static Var<f64>, value: Decimal, findings: &mut Findings) {
        findings.output_as(variable.is(to_f64(value)), Some(&self.unit), Some(value.to_string()));
    }

    /// Holds a rounded value to it. Equal passes.
    pub fn check(&self, case: Case, variable: &'static Var<f64>, value: Decimal, findings: &mut Findings) {
        let (term, limit) = (variable.is(to_f64(value)), Limit::AtMost(to_f64(self.figure)));
        let (unit, decimals) = (Some(self.unit.clone()), Some(self.figure.scale().max(value.scale()) as usize));
        findings.check_rounded(case, Comparison { term, limit, unit, decimals });
    }

    /// Rounds a result, gives it as an output and holds it to the standard.
    pub fn judge(
        &self,
        case: Case,
        (what, result): (&str, f64),
        rounded: &'static Var<f64>,
        findings: &mut Findings,
    ) -> Result<Decimal> {
        warn_if_far_below(what, result, self.si(), findings);
        warn_if_below_zero(what, result, self.si(), findings);
        let value = self.round(result, 0)?;
        self.output(rounded, value, findings);
        self.check(case, rounded, value, findings);
        Ok(value)
    }
}

pub fn case_of(what: &str) -> Case {
    MET.named(format!("{what} against the standard"))
}

pub const SOME_WORK: &str = "some work; check the torque and its sign";

/// For a result that has no work to be divided by.
pub fn without_work(given: &Given, findings: &mut Findings) {
    match given.maybe(&STANDARD) {
        Some(_) => findings.not_shown(case_of("The result"), SOME_WORK),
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
    (variable, rounded): (&Var<f64>, &'static Var<f64>),
    findings: &mut Findings,
) -> Result<()> {
    let Some(standard) = Standard::typed(given, variable)? else {
        findings.not_checked(MET, "no standard is given");
        return Ok(());
    };
    let judged = standard.judge(case_of(what), (what, result), rounded, findings);
    judged.map(drop).map_err(|error| error.of(variable.name))
}
