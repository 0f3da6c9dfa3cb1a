//! Turns each step of a normalized cycle into a speed and a torque, 1065.610(c) to (e).

use super::engine::{Engine, INTERMEDIATE};
use super::map::P_TEST;
use super::normalized::{CYCLE, Cycle, Load, Speed, Step};
use super::speeds::{self, LETTERED};
use crate::cfr::curve::Curve;
use crate::cfr::duty_cycle::Point;
use crate::cfr::engine_map::torque_for;
use crate::cfr::in_rpm;
use crate::framework::prelude::*;
use crate::units::{at_most, within};
use crate::vocabulary::engine::{F_NIDLE, F_NREF, POWER, SPEED, T_TEST, TORQUE};

pub const MOTORING: Var<f64> = Var::new("motoring", "Motoring torque, as a share of the map", &kind::PERCENTAGE)
    .symbol("")
    .bounds(Bounds::Between(-1.0, 0.0))
    .usually(-0.6, -0.05);
pub const P_MIN: Var<Power> =
    Var::new("P_min", "Declared minimum power, for a % power cycle", &kind::POWER).not_negative();
const DRAG: Var<Torque> =
    TORQUE.labelled("Motoring torque, negative").aliases("motoring torque, drag torque, M_min, Mdrag, T, M, trq");
const LOAD_SHARE: Var<f64> = Var::new("load_norm", "Normalized load", &kind::PERCENTAGE).symbol("% load");
const FULL: Var<Torque> = TORQUE.like("T_full", "Torque that stands for 100 %");
const T_REF: Var<Torque> = TORQUE.like("T_ref", "Reference torque");
const P_REF: Var<Power> = POWER.like("P_ref", "Reference power");

static TORQUE_SHARE: Equation = Equation::formula("1065.610(d)(1), (2)", r"$load_norm$ \cdot $T_full$");
static POWER_SHARE: Equation = Equation::formula("1065.610(e)(1)", r"$load_norm$ \cdot $P_test$");
static FROM_POWER: Equation = Equation::formula("1065.610(e)(1)", r"\frac$P_ref${2 \cdot \pi \cdot $f_nref$}");

pub static MOTORING_MAP: TableSpec =
    TableSpec::optional("motoring_map", "Motoring map", &[Column::required(&SPEED), Column::required(&DRAG)])
        .hint("A sweep or two points, 1065.510(c)(2) and (3), in place of the percentage.");

/// What the steps of one cycle are measured against.
pub struct Scale<'a> {
    given: &'a Given<'a>,
    engine: &'a Engine<'a>,
    test_speed: Frequency,
    /// The normalized speed that stands for maximum test speed.
    full_speed: f64,
    /// The speed at 0 %, where it is not f_nidle.
    zero_speed: Option<Frequency>,
    is_constant_speed: bool,
    named_speeds: Vec<(Speed, Frequency)>,
    test_torque: Option<Torque>,
    pub motoring: Option<Curve>,
}

impl<'a> Scale<'a> {
    /// `speeds` is maximum test speed, the normalized speed that stands for it, and any speed at 0 % other than f_nidle.
    pub fn new(
        given: &'a Given<'a>,
        engine: &'a Engine<'a>,
        cycle: &Cycle,
        (test_speed, full_speed, zero_speed): (Frequency, f64, Option<Frequency>),
        is_constant_speed: bool,
        findings: &mut Findings,
    ) -> Result<Self> {
        let has = |speed: Speed| cycle.steps.iter().any(|row| row.value.speed == speed);
        let mut named_speeds = Vec::new();
        if has(Speed::Intermediate) {
            named_speeds.push((Speed::Intermediate, engine.intermediate_speed(test_speed, findings)));
            findings.outputs([INTERMEDIATE.is(named_speeds[0].1)]);
        }
        for letter in (0..LETTERED.len()).filter(|letter| has(Speed::Lettered(*letter))) {
            let speed = engine.lettered_speed(letter, findings)?;
            findings.outputs([LETTERED[letter].is(speed)]);
            named_speeds.push((Speed::Lettered(letter), speed));
        }
        let test_torque = is_constant_speed.then(|| engine.test_torque(findings));
        findings.outputs(test_torque.map(|torque| T_TEST.is(torque)));
        if cycle.steps.iter().any(|row| matches!(row.value.load, Load::Power(_))) {
            warn_of_declared_power(given, engine, test_speed, findings);
        }
        let motors = cycle.steps.iter().any(|row| row.value.load == Load::Motoring);
        let motoring = motoring_curve(given, engine, motors, findings)?;
        Ok(Self {
            given,
            engine,
            test_speed,
            full_speed,
            zero_speed,
            is_constant_speed,
            named_speeds,
            test_torque,
            motoring,
        })
    }

    /// The working is shown for the first step with a load.
    pub fn points(&self, cycle: &Cycle, findings: &mut Findings) -> Result<Vec<Point>> {
        let shown =
            cycle.steps.iter().position(|row| row.value.share_of_load().is_some_and(|share| share > 0.0)).unwrap_or(0);
        let point = |(index, row): (usize, &Row<Step>)| {
            let work = |findings: &mut Findings| self.point(&row.value, findings);
            let point = if index == shown {
                findings.worked_for(format_args!("cycle row {}", row.id.number), work)
            } else {
                findings.quietly(work)
            };
            point.map_err(
                |error| if error.subject.is_none() { error.in_table(CYCLE.name).in_row(row.id) } else { error },
            )
        };
        cycle.steps.iter().enumerate().map(point).collect()
    }

    fn point(&self, step: &Step, findings: &mut Findings) -> Result<Point> {
        let speed = self.speed(step.speed, findings)?;
        if speed.value <= 0.0 {
            return Err(Error::new(format!("the reference speed is {}", in_rpm(speed))));
        }
        self.engine.map.check_covers(speed)?;
        let torque = self.torque(step.load, speed, findings)?.value;
        Ok(Point { time: step.when, speed: speed.value, torque, is_idle: step.is_idle() })
    }

    fn speed(&self, speed: Speed, findings: &mut Findings) -> Result<Frequency> {
        let idle = || self.zero_speed.map_or_else(|| self.given.get(&F_NIDLE), Ok);
        match speed {
            Speed::Share(share)
                if at_most(share, self.full_speed) && at_most(self.full_speed, share) && self.is_constant_speed =>
            {
                Ok(self.test_speed)
            }
            Speed::Share(share) => speeds::reference(share / self.full_speed, self.test_speed, idle()?, findings),
            Speed::ShareOfTest(share) => Ok(share * self.test_speed),
            Speed::Idle => idle(),
            named => Ok(self
                .named_speeds
                .iter()
                .find(|(name, _)| *name == named)
                .map_or(self.test_speed, |(_, speed)| *speed)),
        }
    }

    fn torque(&self, load: Load, speed: Frequency, findings: &mut Findings) -> Result<Torque> {
        let map = &self.engine.map;
        let (share, full) = match (load, self.test_torque, &self.motoring) {
            (Load::Torque(share) | Load::TorqueOfTest(share), Some(test_torque), _) => (share, test_torque),
            (Load::Torque(share), None, _) => (share, map.torque_at(speed)?),
            (Load::TorqueOfTest(share), None, _) => (share, map.torque_at(self.test_speed)?),
            (Load::Power(share), ..) => return self.torque_from_power(share, speed, findings),
            (Load::Motoring, _, Some(curve)) if at_most(speed.value, curve.x_range().1) => {
                return Ok(si(curve.at(speed.value)));
            }
            (Load::Motoring, ..) => {
                return Err(Error::new(format!(
                    "{} is above the motoring map, which is never extrapolated",
                    in_rpm(speed)
                )));
            }
        };
        findings.step(&TORQUE_SHARE, T_REF.is(share * full), &[LOAD_SHARE.is(share), FULL.is(full)]);
        Ok(share * full)
    }

    fn torque_from_power(&self, share: f64, speed: Frequency, findings: &mut Findings) -> Result<Torque> {
        let full = self.given.maybe(&P_TEST).map_or_else(|| self.engine.map.power_at(self.test_speed), Ok)?;
        findings.step(&POWER_SHARE, P_REF.is(share * full), &[LOAD_SHARE.is(share), P_TEST.is(full)]);
        let power = match self.given.maybe(&P_MIN) {
            Some(minimum) if share >= 0.0 => (share * full).max(minimum),
            _ => share * full,
        };
        findings.step(&FROM_POWER, T_REF.is(torque_for(power, speed)), &[P_REF.is(power), F_NREF.is(speed)]);
        Ok(torque_for(power, speed))
    }
}

/// 1065.610(e)(1) takes the mapped power, unless the standard-setting part names another, which is never far from it.
fn warn_of_declared_power(given: &Given, engine: &Engine, test_speed: Frequency, findings: &mut Findings) {
    let Some((declared, mapped)) = given.maybe(&P_TEST).zip(engine.map.power_at(test_speed).ok()) else { return };
    if !within((declared / mapped).value, 0.95, 1.05) {
        findings.warn(format!(
            "The declared P_test is used, but is over 5 % from the mapped {}; check it and its unit.",
            P_TEST.written(mapped.value, "kW")
        ));
    }
}

/// 1065.510(c).
fn motoring_curve(given: &Given, engine: &Engine, is_needed: bool, findings: &mut Findings) -> Result<Option<Curve>> {
    if !given.has_table(&MOTORING_MAP) {
        given.excuse(&MOTORING);
        let share = is_needed.then(|| given.get(&MOTORING)).transpose()?;
        return Ok(share.map(|share| engine.map.torque.map(|_, torque| share * torque)));
    }
    if !is_needed {
        findings.warn("The motoring map is not used, since the cycle marks no point as motoring; a negative load is a share of the full-load map.");
    }
    let points = given
        .values(&MOTORING_MAP, findings, |reading, _| Ok((reading.get(&SPEED)?.value, reading.get(&DRAG)?.value)))?;
    let positive = points.iter().filter(|(_, torque)| *torque > 0.0).count();
    if 2 * positive > points.len() {
        return Err(Error::about(DRAG.name, "must be negative, but most of it is positive").in_table(MOTORING_MAP.name));
    } else if positive > 0 {
        findings.warn(format!("{positive} motoring torques are positive, as when the idle governor acts, and were taken as 0, 1065.610(d)(1)."));
    }
    let curve = Curve::new(points)
        .ok_or_else(|| Error::new("needs two different speeds or more").in_table(MOTORING_MAP.name))?;
    Ok(Some(curve.map(|_, torque| torque.min(0.0))))
}
