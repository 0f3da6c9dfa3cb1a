//! Whether an engine's durability tests are the ones that its part asks for, and the ages that its line is read at.

use super::aging::{self, HOUR, SEQUENCE};
use super::category::{NOT_OF_1036, OF_1036, OF_1054, SERVICE_CLASS, STANDARDS};
use crate::cfr::standards::deterioration::{test_points, unevenness};
use crate::cfr::standards::set::{Part, Standards};
use crate::framework::prelude::*;
use crate::support::simd::extremes;
use crate::units::at_most;

pub const AGE: Var<Time> = Var::new("hours", "Service accumulated", &kind::SERVICE_TIME)
    .symbol("t")
    .not_negative()
    .usually(0.0, 5e4 * HOUR)
    .usually_reaching(40.0 * HOUR)
    .aliases("age, time, engine hours");
const LIFE: Var<Time> = AGE.like("useful_life", "Useful life").symbol("").positive().usually(50.0 * HOUR, 5e4 * HOUR);
const ON_DYNAMOMETER: Var<Time> = AGE.like("t_dyno", "Hours of aging on an engine dynamometer");
const TOLERANCE: Var<f64> = Var::new("spacing", "How far a test point may be from its place", &kind::PERCENTAGE)
    .symbol("")
    .between(0.0, 1.0)
    .usually(0.0, 0.25);
const OFFSET: Var<f64> = TOLERANCE.like("offset", "Distance from its place, as a share of the spacing");
const COUNT: Var<f64> = Var::count("test_points", "Test points");
const HAS_FAILED: Choice<bool> = Choice::new(
    "engine_failed",
    "The durability engine",
    &[("no", "Ran its useful life"), ("yes", "Failed before the end of it")],
    &[false, true],
);

pub const GROUP: Group = Group::new(
    "Durability test",
    &[
        Input::optional(&LIFE).only_with(&STANDARDS, NOT_OF_1036).of_set_up(),
        Input::choice(&SEQUENCE).only_with(&STANDARDS, OF_1036),
        Input::optional(&ON_DYNAMOMETER).only_with(&STANDARDS, OF_1036),
        Input::choice(&HAS_FAILED).only_with(&STANDARDS, OF_1054).of_test(),
        Input::with_default(&TOLERANCE, "10 %").only_with(&STANDARDS, NOT_OF_1036).of_set_up(),
    ],
);

pub const ENOUGH: Criterion = Criterion::new("Test points", "1039.245(c)");
pub const SPACED: Criterion = Criterion::new("Even spacing of the test points", "1039.245(c)");
pub const COVERED: Criterion = Criterion::new("Age at the last test", "1036.245(c)(10)");
pub const RUN_IN: Criterion = Criterion::new("Hours on a dynamometer", "1036.245(c)(2)");

pub struct Plan {
    part: Part,
    /// In seconds, as every age is.
    life: f64,
}

/// The ages that one engine's factors rest on.
pub struct Span {
    /// The age of each test, as the line is fitted to it.
    pub ages: Vec<f64>,
    /// Whether each test is of the low-hour point.
    pub is_low: Vec<bool>,
    pub low: f64,
    pub end: f64,
    /// Whether the tests cover the useful life.
    pub is_whole: bool,
}

impl Plan {
    pub fn of(given: &Given, set: &Standards, findings: &mut Findings) -> Result<Self> {
        [ENOUGH, SPACED, COVERED, RUN_IN].into_iter().for_each(|criterion| findings.does_not_apply(criterion));
        if set.part == Part::Part1036 {
            let least = given.choice(&SERVICE_CLASS).least_dynamometer_hours() * HOUR;
            match given.maybe(&ON_DYNAMOMETER) {
                Some(hours) => drop(findings.check(RUN_IN, ON_DYNAMOMETER.is(hours), Limit::AtLeast(least))),
                None => findings.not_shown(RUN_IN, "the hours of aging on an engine dynamometer"),
            }
            return Ok(Self { part: set.part, life: aging::total(given, findings)? });
        }
        let life = given.get(&LIFE)?.to_si();
        if !at_most(set.useful_life * HOUR, life) {
            let usual = set.useful_life;
            findings.warn(format!(
                "The useful life is under the {usual} hr that is usual for this category; check that a shorter one applies."
            ));
        }
        Ok(Self { part: set.part, life })
    }

    /// `engine` is put after the name of each criterion.
    pub fn span(&self, given: &Given, ages: &[f64], engine: &str, findings: &mut Findings) -> Result<Span> {
        let (points, (first, last), life) = (test_points(ages), extremes(ages), self.life);
        let Some(second) = points.get(1) else {
            return Err(Error::new(format!("needs tests at two ages or more{engine}")));
        };
        let is_low: Vec<bool> = ages.iter().map(|age| age < second).collect();
        let mut span = Span { ages: ages.to_vec(), is_low, low: first, end: life, is_whole: at_most(life, last) };
        if first > 0.15 * life {
            findings.warn(format!(
                "The first test{engine} is late in the useful life; check that it is the low-hour point."
            ));
        }
        let case =
            |criterion: Criterion, paragraph| criterion.named(format!("{}{engine}", criterion.name)).under(paragraph);
        let three_points = |paragraph, offset, findings: &mut Findings| {
            findings.check(case(ENOUGH, paragraph), COUNT.is(points.len() as f64), Limit::AtLeast(3.0));
            findings.check(case(SPACED, paragraph), OFFSET.is(offset), Limit::AtMost(given.get(&TOLERANCE)?));
            Ok::<_, Error>(())
        };
        match self.part {
            Part::Part1036 => {
                findings.check(case(COVERED, COVERED.paragraph), AGE.is(si(last)), Limit::AtLeast(life));
                span.end = last;
            }
            Part::Part1054 => {
                let from_middle = ages.iter().map(|age| (2.0 * age / life - 1.0).abs()).fold(f64::INFINITY, f64::min);
                // Further points count from hour zero. The last of an engine that failed is where it happened to be.
                let planned = [&[0.0], &points[1..points.len() - usize::from(!span.is_whole)]].concat();
                let of_others = if points.len() > 3 { unevenness(&planned) } else { 0.0 };
                three_points("1054.245(b)(1)", from_middle.max(of_others), findings)?;
                let (paragraph, least) = match !span.is_whole && given.choice(&HAS_FAILED) {
                    false => ("1054.245(b)(2)", life),
                    true if at_most(1000.0 * HOUR, life) && !at_most(0.8 * life, last) => {
                        ("1054.245(b)(8)", 0.5 * life)
                    }
                    true => {
                        span.end = last;
                        ("1054.245(b)(7)", 0.8 * life)
                    }
                };
                findings.check(case(COVERED, paragraph), AGE.is(si(last)), Limit::AtLeast(least));
                // 1054.245(b)(5).
                span.ages.iter_mut().filter(|age| **age < *second).for_each(|age| *age = 0.0);
                span.low = 0.0;
            }
            Part::Part1039 => three_points("1039.245(c)", unevenness(&points), findings)?,
            Part::Part1042 => three_points("1042.245(c)", unevenness(&points), findings)?,
            Part::Part86 | Part::Part1033 | Part::Part1048 => {}
        }
        if !at_most(0.25 * span.end, last) {
            findings.warn(format!(
                "The tests{engine} cover less than a quarter of the useful life; check that they show a trend."
            ));
        } else if !at_most(span.end, last) {
            findings.note(format!("The line{engine} is extrapolated to the end of the useful life."));
        } else if last > 2.0 * life {
            findings.warn(format!("The tests{engine} run to more than twice the useful life; check both."));
        }
        Ok(span)
    }
}
