//! The higher idle speed of an engine that is warming up, 1065.512(b)(1).

use super::times::RisingTime;
use crate::cfr::curve::interpolate;
use crate::cfr::duty_cycle::Point;
use crate::framework::prelude::*;
use crate::vocabulary::engine::SPEED;
use crate::vocabulary::test_interval::TIME;

const ENHANCED: Var<Frequency> = SPEED.labelled("Enhanced-idle speed");

pub static ENHANCED_IDLE: TableSpec = TableSpec::optional(
    "enhanced_idle",
    "Enhanced idle",
    &[Column::required(&TIME), Column::required(&ENHANCED)],
)
.hint("Its speed against cycle time, 1065.512(b)(1). It replaces any lower reference speed, and leaves the torque.");

pub fn apply(given: &Given, points: &mut [Point], findings: &mut Findings) -> Result<()> {
    let mut time = RisingTime::default();
    let enhanced = given
        .values(&ENHANCED_IDLE, findings, |reading, _| Ok((time.next(reading)?, reading.get(&ENHANCED)?.value)))?;
    let (fastest, mut raised_to) = (points.iter().map(|point| point.speed).fold(0.0, f64::max), 0.0);
    for point in points {
        if let Some(speed) = interpolate(&enhanced, point.time).filter(|speed| *speed > point.speed) {
            (point.speed, raised_to) = (speed, speed.max(raised_to));
        }
    }
    if raised_to > fastest {
        findings.warn("The enhanced idle is faster than any point of the cycle; check its speeds and their unit.");
    } else if raised_to == 0.0 && !enhanced.is_empty() {
        findings.warn("The enhanced idle changes no point; check that its times are those of the cycle.");
    }
    Ok(())
}
