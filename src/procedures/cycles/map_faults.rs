//! Faults of a recorded sweep that would move the speeds and torques taken from it.

use super::speeds::HIGH_IDLE;
use crate::cfr::engine_map::EngineMap;
use crate::cfr::in_rpm;
use crate::framework::prelude::*;
use crate::procedures::signal_shape::holds;
use crate::vocabulary::engine::F_NIDLE;

pub fn warn(given: &Given, map: &EngineMap, findings: &mut Findings) {
    if map.looks_like_one_sweep() {
        warn_of_spike(map, findings);
    } else {
        findings.warn(
            "The map has very different torques at nearly the same speed. Filter its rows to the full-load sweep.",
        );
    }
    warn_of_gap(map, findings);
    warn_if_held(map, findings);
    let share_at = |speed: f64| map.torque.at(speed) / map.torque_peak.value;
    if given.maybe(&F_NIDLE).is_some_and(|idle| share_at(idle.value) < 0.1) {
        findings.warn("The map has next to no torque at f_nidle; check that its first rows are at full load.");
    }
    // A little above, since an isochronous governor gives every torque at its high idle.
    let above = given.maybe(&HIGH_IDLE).map(|high_idle| 1.03 * high_idle.value);
    if above.is_some_and(|speed| speed <= map.torque.x_range().1 && share_at(speed) > 0.2) {
        findings.warn("The map has load above f_nhiidle, where the governor should allow none; check both.");
    }
}

/// Each named speed rests on a peak, so one wild reading there moves it.
fn warn_of_spike(map: &EngineMap, findings: &mut Findings) {
    let is_spike = |at: &Frequency| {
        let well_below = 0.95 * map.torque.at(at.value);
        let dips = |from: f64, to: f64| {
            map.torque.points().iter().any(|(speed, torque)| from < *speed && *speed < to && *torque < well_below)
        };
        dips(0.98 * at.value, at.value) && dips(at.value, 1.02 * at.value)
    };
    if let Some(at) = [map.torque_peak.at, map.power_peak.at, map.squares_peak.at].into_iter().find(is_spike) {
        findings.warn(format!(
            "The map peaks at {} over 5 % above the points on both sides; check for a spike, or for a second sweep.",
            in_rpm(at)
        ));
    }
}

/// A sweep's points are about evenly spaced, 1065.510(b)(5).
fn warn_of_gap(map: &EngineMap, findings: &mut Findings) {
    let (points, (low, high)) = (map.torque.points(), map.torque.x_range());
    let step = |pair: &&[(f64, f64)]| pair[1].0 - pair[0].0;
    let Some(widest) = points.windows(2).max_by(|a, b| step(a).total_cmp(&step(b))) else { return };
    let others = (high - low - step(&widest)) / points.len().saturating_sub(2).max(1) as f64;
    if step(&widest) > (0.1 * (high - low)).max(4.0 * others) && points.len() > 2 {
        let [from, to] = [widest[0].0, widest[1].0].map(|speed| in_rpm(si(speed)));
        findings.warn(format!("The map has no point from {from} to {to}, and is taken as straight there."));
    }
}

/// A drawn or smoothed map may be flat. One that has noise elsewhere is not.
fn warn_if_held(map: &EngineMap, findings: &mut Findings) {
    let (points, (low, high)) = (map.torque.points(), map.torque.x_range());
    let torques: Vec<f64> = points.iter().map(|point| point.1).collect();
    let turns = torques.windows(3).filter(|own| (own[1] - own[0]) * (own[2] - own[1]) < 0.0).count();
    let mut spans = holds(&torques, 10).into_iter().map(|rows| (points[rows.start], points[rows.end - 1]));
    let held = spans.find(|(first, last)| first.1 > 0.0 && last.0 - first.0 > 0.1 * (high - low));
    if let Some((first, last)) = held.filter(|_| turns >= 10) {
        let [from, to] = [first.0, last.0].map(|speed| in_rpm(si(speed)));
        findings.warn(format!(
            "The mapped torque holds one value from {from} to {to}; check that it was being read, and its range."
        ));
    }
}
