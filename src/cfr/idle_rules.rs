//! The deviations at and near idle for an engine that drives a transmission, 1065.610(d)(3).

use super::duty_cycle::Point;
use crate::units::{at_most, within};

/// A warm idle speed and torque, in r/s and N·m.
#[derive(Clone, Copy, Debug)]
pub struct Idle {
    pub speed: f64,
    pub torque: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Transmission {
    pub neutral: Idle,
    pub drive: Idle,
    /// The designated time of a Neutral-When-Stationary feature, in seconds.
    pub neutral_after: Option<f64>,
    /// It shifts as in the Low Load Cycle, 1036.514(a)(1)(ii), in place of (v) and (vii).
    pub is_low_load: bool,
}

/// What the normalized cycle says of a point, beyond [`Point::is_idle`].
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub is_motoring: bool,
    /// Its normalized speed is 0 % or less.
    pub is_slow: bool,
}

/// The paragraph of (d)(3) that set a point.
pub type Rule = Option<&'static str>;

/// The first idle segment is in neutral for this many seconds, (v).
const SECONDS_IN_NEUTRAL: f64 = 24.0;

/// Applies (iv) to (x) to points that were denormalized with the idle-in-drive speed, as (iii) asks.
pub fn apply(points: &mut [Point], origins: &[Origin], transmission: &Transmission) -> Vec<Rule> {
    let mut rules = vec![None; points.len()];
    match transmission.is_low_load {
        true => set_low_load_idle_points(points, &mut rules, transmission),
        false => set_idle_points(points, &mut rules, transmission),
    }
    let drive = transmission.drive.torque;
    let is_light: Vec<bool> = points
        .iter()
        .zip(origins)
        .map(|(point, origin)| !point.is_idle && !origin.is_motoring && within(point.torque, 0.0, drive))
        .collect();
    let mut first = 0;
    for run in is_light.chunk_by(|a, b| a == b) {
        let span = first..first + run.len();
        first = span.end;
        let is_idle_at =
            |index: Option<usize>| index.and_then(|index| points.get(index)).is_some_and(|point| point.is_idle);
        let adjoins_idle = is_idle_at(span.start.checked_sub(1)) || is_idle_at(Some(span.end));
        if run[0] && (adjoins_idle || origins[span.clone()].iter().any(|origin| origin.is_slow)) {
            for index in span {
                points[index].torque = drive;
                rules[index] = Some(if origins[index].is_slow {
                    "viii"
                } else if adjoins_idle {
                    "ix"
                } else {
                    "x"
                });
            }
        }
    }
    rules
}

fn set_idle_points(points: &mut [Point], rules: &mut [Rule], transmission: &Transmission) {
    // Published cycles count their seconds from 0 or from 1. Any other count starts at second 1.
    let start = points.first().map_or(0.0, |first| if within(first.time, 0.0, 1.0) { 0.0 } else { first.time - 1.0 });
    let (mut is_first_segment, mut in_drive_since) = (true, None);
    for (point, rule) in points.iter_mut().zip(rules) {
        if !point.is_idle {
            (is_first_segment, in_drive_since) = (false, None);
            continue;
        }
        let (idle, paragraph) = if is_first_segment && at_most(point.time - start, SECONDS_IN_NEUTRAL) {
            (transmission.neutral, "v")
        } else {
            let stopped_for = point.time - *in_drive_since.get_or_insert(point.time);
            match transmission.neutral_after {
                Some(designated) if at_most(designated, stopped_for) => (transmission.neutral, "vii"),
                _ => (transmission.drive, if is_first_segment { "v" } else { "vi" }),
            }
        };
        (point.speed, point.torque, *rule) = (idle.speed, idle.torque, Some(paragraph));
    }
}

/// The Low Load Cycle stays in drive for an idle segment of up to this many seconds.
const LONGEST_IN_DRIVE: f64 = 200.0;
/// A longer one is in drive for this many seconds at each end.
const SHIFT_AFTER: f64 = 3.0;

/// Each point stands for the time up to the next, so 200 points at 1 Hz are 200 s.
fn set_low_load_idle_points(points: &mut [Point], rules: &mut [Rule], transmission: &Transmission) {
    let step = points.get(1).map_or(1.0, |second| second.time - points[0].time);
    let mut rules = rules.iter_mut();
    for segment in points.chunk_by_mut(|a, b| a.is_idle == b.is_idle) {
        let (first, last) = (segment[0].time, segment[segment.len() - 1].time);
        let is_long = !at_most(last + step - first, LONGEST_IN_DRIVE);
        for (point, rule) in segment.iter_mut().zip(&mut rules).filter(|(point, _)| point.is_idle) {
            let is_neutral = is_long && at_most(SHIFT_AFTER, (point.time - first).min(last - point.time));
            let (idle, paragraph) =
                if is_neutral { (transmission.neutral, "1036.514(a)(1)(ii)") } else { (transmission.drive, "vi") };
            (point.speed, point.torque, *rule) = (idle.speed, idle.torque, Some(paragraph));
        }
    }
}
