//! The mass of tracer gas that left a cylinder.

use crate::framework::prelude::*;
use crate::vocabulary::weighing::{AFTER, BEFORE};

static DIFFERENCE: Equation = Equation::formula("by weighing", "$m_before$ - $m_after$").in_units(&["g"]);

/// `mass` as given, or else from the two weighings.
pub fn released(given: &Given, mass: &'static Var<Mass>, findings: &mut Findings) -> Result<Mass> {
    if given.has(mass) || !(given.has(&BEFORE) || given.has(&AFTER)) {
        return given.get(mass);
    }
    let (before, after) = (given.get(&BEFORE)?, given.get(&AFTER)?);
    if after >= before {
        return Err(Error::about(AFTER.name, format!("must be below m_before, {}", BEFORE.written(before.value, "g"))));
    }
    findings.step(&DIFFERENCE, mass.is(before - after), &[BEFORE.is(before), AFTER.is(after)]);
    Ok(before - after)
}
