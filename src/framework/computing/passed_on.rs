//! The digits of a value that is handed to another procedure.

use crate::units::{Term, Unit, at_most, shortest};

/// Two more than 1065.20(e) asks, and few enough to be read in a field.
const DIGITS: usize = 8;

fn unit_of(term: Term) -> (Unit, &'static str) {
    let text = term.variable.measure.units[0];
    (term.variable.measure.unit(text).unwrap_or(Unit::ONE), text)
}

/// As it is put into the other procedure's field.
pub(super) fn text(term: Term) -> String {
    let (unit, name) = unit_of(term);
    format!("{} {name}", shortest(unit.express(term.si), DIGITS)).trim_end().to_owned()
}

/// The low end of a calibrated range, rounded down, so that the point that set it stays within it.
pub fn lower_limit(term: Term) -> Term {
    rounded_towards(-1.0, term)
}

/// The high end of a calibrated range, rounded up.
pub fn upper_limit(term: Term) -> Term {
    rounded_towards(1.0, term)
}

fn rounded_towards(sign: f64, term: Term) -> Term {
    let unit = unit_of(term).0;
    let exact = unit.express(term.si);
    let nearest = shortest(exact, DIGITS).parse().unwrap_or(exact);
    let last_digit = 10_f64.powf(exact.abs().log10().floor() + 1.0 - DIGITS as f64);
    let rounded = if at_most(sign * exact, sign * nearest) { nearest } else { nearest + sign * last_digit };
    Term { si: unit.to_si(rounded), ..term }
}
