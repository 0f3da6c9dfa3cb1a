//! The air in which filters are stabilized and weighed, 1065.190(d) and (e).

use super::readings::{AMBIENT, Weighing};
use crate::cfr::statistics::furthest_from_zero;
use crate::cfr::weighing::{ROOM_DEWPOINT, ROOM_TEMPERATURE};
use crate::framework::prelude::*;
use crate::vocabulary::air::T_DEW;

pub const DEWPOINT_TOLERANCE: Var<f64> = Var::new("dew_tolerance", "Tolerance on the dewpoint, ± °C", &kind::NUMBER)
    .symbol("")
    .bounds(Bounds::Above(0.0, 12.0))
    .usually(0.1, 6.0);
pub const IN_WEIGHING_ROOM: Var<Temperature> = AMBIENT.like("T_room", "Temperatures of the weighing room");
pub const IN_STABILIZING_ROOM: Var<Temperature> =
    AMBIENT.like("T_stab", "Temperatures of a separate stabilization room");

pub const TEMPERATURE: Criterion = Criterion::new("Temperature at the balance", "1065.190(d)(1)");
pub const DEWPOINT: Criterion = Criterion::new("Dewpoint at the balance", "1065.190(d)(2), (3)");
pub const ROOM_BEFORE: Criterion = Criterion::new("Weighing room, from an hour before", "1065.190(e)(1)");

/// The value that is furthest from `middle`, and its limit.
fn worst(var: &'static Var<Temperature>, values: &[f64], middle: f64, tolerance: f64) -> (Term, Limit) {
    let furthest = middle + furthest_from_zero(values.iter().map(|value| value - middle));
    (var.is(si(furthest)), Limit::Between(middle - tolerance, middle + tolerance))
}

pub fn check(given: &Given, rows: &[Row<Weighing>], findings: &mut Findings) -> Result<()> {
    let used = rows.iter().filter(|row| !row.is_omitted);
    let (temperatures, dewpoints): (Vec<f64>, Vec<f64>) =
        used.map(|row| (row.value.temperature, row.value.dewpoint)).unzip();
    let (temperature, limit) = worst(&AMBIENT, &temperatures, ROOM_TEMPERATURE, 1.0);
    findings.check(TEMPERATURE, temperature, limit);
    let (dewpoint, limit) = worst(&T_DEW, &dewpoints, ROOM_DEWPOINT, given.get(&DEWPOINT_TOLERANCE)?);
    findings.check(DEWPOINT, dewpoint, limit);
    if !given.has(&IN_WEIGHING_ROOM) {
        findings.not_checked(ROOM_BEFORE, "T_room is not given");
    }
    let rooms = [(&IN_WEIGHING_ROOM, ROOM_BEFORE.name, 1.0), (&IN_STABILIZING_ROOM, "Stabilization room", 3.0)];
    for (var, name, tolerance) in rooms {
        if let Some(values) = given.list(var) {
            let values: Vec<f64> = values.into_iter().map(Si::to_si).collect();
            let (temperature, limit) = worst(var, &values, ROOM_TEMPERATURE, tolerance);
            findings.check(ROOM_BEFORE.named(name), temperature, limit);
        }
    }
    Ok(())
}
