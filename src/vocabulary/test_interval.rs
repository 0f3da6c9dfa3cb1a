//! Time, and the test intervals that it is cut into.

use crate::cfr::emissions::composite::Durations;
use crate::cfr::emissions::integration::Rule;
use crate::framework::prelude::*;

pub const INTERVALS: Var<f64> = Var::count("intervals", "Test intervals").symbol("N");

pub const DURATIONS: Choice<Durations> = Choice::new(
    "durations",
    "The intervals' durations",
    &[("prescribed", "Are prescribed: cold and hot starts"), ("varying", "May vary: discrete modes")],
    &[Durations::Prescribed, Durations::Varying],
);

pub const START: Var<Time> = Var::new("start", "Start of the test interval", &kind::TIME)
    .symbol("")
    .aliases("t_start, start time, from")
    .between(-1e12, 1e12)
    .usually(-1e6, 5e9);
pub const END: Var<Time> =
    START.like("end", "End of the test interval, itself left out").symbol("").aliases("t_end, end time, stop, to");
pub const STEP: Var<Time> = Var::new("dt", "Time between samples", &kind::TIME).symbol("Δt");

pub const RULE: Choice<Rule> = Choice::new(
    "integration",
    "Integration",
    &[("rectangular", "Rectangular"), ("trapezoidal", "Trapezoidal")],
    &[Rule::Rectangular, Rule::Trapezoidal],
);
pub const INTERVAL_HINT: &str = "Left empty, the whole log. Clock times in a log count as seconds from its first row.";
pub const INTERVAL: Group =
    Group::new("Test interval", &[Input::optional(&START), Input::optional(&END), Input::choice(&RULE)])
        .hint(INTERVAL_HINT);
pub const TIME: Var<Time> = Var::new("time", "Time", &kind::INSTANT)
    .aliases("t, elapsed time, test time, cycle time, timestamp, date time, date and time, clock, seconds, zeit")
    .keywords("time|elapsed|relative|t; test date clock total")
    .digits(0);
