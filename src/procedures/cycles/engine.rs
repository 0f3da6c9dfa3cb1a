//! A mapped engine: its measured speeds and torques, and declared ones in their place, 1065.510(f).

use super::map_faults;
use super::speeds::{self, HIGH_IDLE, LARGEST_SHARE, LETTERED, N_HI, N_LO};
use crate::cfr::engine_map::EngineMap;
use crate::cfr::{Edition, duty_cycle, in_rpm};
use crate::error::Remedy;
use crate::framework::prelude::*;
use crate::units::{at_most, shortest, within};
use crate::vocabulary::engine::{F_NIDLE, F_NTEST, SPEED, T_TEST, TORQUE, speed};

pub const F_NPMAX: Var<Frequency> = speed("f_nPmax", "Speed at maximum power");
pub const F_NTMAX: Var<Frequency> = speed("f_nTmax", "Speed at maximum torque");
pub const INTERMEDIATE: Var<Frequency> = speed("f_nintermediate", "Intermediate speed");
pub const SAFE_SPEED: Var<Frequency> = speed("f_nmax", "Maximum safe or representative speed, for n_hi");

static INTERMEDIATE_OF: Equation =
    Equation::formula("1065.610(c)(3)", r"\min(\max($f_nTmax$, 0.60 \cdot $f_ntest$), 0.75 \cdot $f_ntest$)")
        .in_units(&["r/min"]);

pub static MAP: TableSpec =
    TableSpec::required("map", "Engine map", &[Column::required(&SPEED), Column::required(&TORQUE).or_share()])
        .hint("The full-load sweep, in any order. If the file holds more than the sweep, filter its rows.");

pub const GOVERNOR: Group = Group::new(
    "Governor and speed limit",
    &[Input::optional(&HIGH_IDLE), Input::optional(&LARGEST_SHARE), Input::optional(&SAFE_SPEED)],
)
.of_set_up()
.hint("High idle gives f_ntest,alt. The speed limit is for a map whose power never falls to 70 %.")
.folded();

pub struct Engine<'a> {
    given: &'a Given<'a>,
    pub map: EngineMap,
}

impl<'a> Engine<'a> {
    pub fn read(given: &'a Given<'a>, findings: &mut Findings) -> Result<Self> {
        let points =
            given.values(&MAP, findings, |reading, _| Ok((reading.get(&SPEED)?.value, reading.get(&TORQUE)?.value)))?;
        let map = EngineMap::new(points, given.edition).map_err(|error| error.in_table(MAP.name))?;
        map_faults::warn(given, &map, findings);
        Ok(Self { given, map })
    }

    /// The lowest mapped speed, where it is well above idle. 1065.510(b)(4) starts a map at 95 % of idle.
    pub fn late_start(&self) -> Option<Frequency> {
        let start: Frequency = si(self.map.torque.x_range().0);
        self.given.maybe(&F_NIDLE).is_some_and(|idle| start > 1.05 * idle).then_some(start)
    }

    pub fn warn_of_late_start(&self, findings: &mut Findings) {
        if let Some(start) = self.late_start() {
            findings.warn(format!(
                "The map starts at {}, well above f_nidle. 1065.510(b)(4) starts it at 95 % of idle, unless no cycle goes that low.",
                in_rpm(start)
            ));
        }
    }

    /// f_ntest as measured, or f_ntest,alt if that is lower. `cycle_peak` is a cycle's highest normalized speed.
    pub fn measured_test_speed(&self, cycle_peak: Option<f64>, findings: &mut Findings) -> Result<Frequency> {
        let (given, map) = (self.given, &self.map);
        speeds::show_peak(&F_NPMAX, &map.power_peak, map.edition, findings);
        speeds::show_test_speed(&map.squares_peak, map.edition, findings);
        if map.edition == Edition::Y2024 && map.squares_peak.is_one_sided() && map.torque.points().len() > 2 {
            findings.warn(
                "The sum of squares does not fall to 98 % on both sides of its peak; check that the sweep is complete.",
            );
        }
        if map.squares.at(map.test_speed().value) < 0.95 * map.squares_peak.value {
            findings.warn("The map dips at maximum test speed, so T_test and P_test are low; check its rows there.");
        }
        let largest_share = match (given.has(&HIGH_IDLE), cycle_peak) {
            (false, _) => return Ok(map.test_speed()),
            (true, Some(peak)) if !given.has(&LARGEST_SHARE) => peak,
            (true, _) => given.get(&LARGEST_SHARE)?,
        };
        if at_most(largest_share, 1.0) {
            given.excuse(&HIGH_IDLE);
            findings.note("f_ntest,alt does not apply, since no normalized speed is above 100 %. Give speed_max if another cycle's is.");
            return Ok(map.test_speed());
        }
        let alternate = speeds::alternate(given, largest_share, findings)?;
        if alternate < map.test_speed() {
            findings.note(format!(
                "f_ntest,alt is below the measured {} and replaces it, 1065.610(a)(2).",
                in_rpm(map.test_speed())
            ));
        }
        Ok(alternate.min(map.test_speed()))
    }

    /// The declared f_ntest if there is one, with a warning where 1065.510(f)(3)(i) does not allow it.
    pub fn test_speed(&self, measured: Frequency, findings: &mut Findings) -> Frequency {
        let Some(declared) = self.given.maybe(&F_NTEST) else { return measured };
        let lengths = self.map.vector_length(declared).zip(self.map.vector_length(measured));
        if declared > measured && lengths.is_some_and(|(declared, measured)| within(declared / measured, 0.98, 1.02)) {
            findings.note(format!("The declared f_ntest is used in place of the measured {}.", in_rpm(measured)));
            return declared;
        }
        self.declared_or(&F_NTEST, measured, (0.975, 1.025), "1065.510(f)(3)(i)", findings)
    }

    fn declared_or<Q: Si>(
        &self,
        var: &Var<Q>,
        measured: Q,
        (low, high): (f64, f64),
        paragraph: &str,
        findings: &mut Findings,
    ) -> Q {
        let Some(declared) = self.given.maybe(var) else { return measured };
        let (name, share) = (var.name, declared.to_si() / measured.to_si());
        let measured = var.written(measured.to_si(), self.given.unit(var).unwrap_or(var.measure.si));
        if within(share, low, high) {
            findings.note(format!("The declared {name} is used in place of the measured {measured}."));
        } else {
            let [share, low, high] = [share, low, high].map(|share| shortest(100.0 * share, 5));
            findings.warn(format!(
                "The declared {name} is {share} % of the measured {measured}, outside the {low} to {high} % that {paragraph} allows for certification."
            ));
        }
        declared
    }

    pub fn test_torque(&self, findings: &mut Findings) -> Torque {
        self.declared_or(&T_TEST, self.map.test_torque(), (0.95, 1.0), "1065.510(f)(5)(ii)", findings)
    }

    pub fn intermediate_speed(&self, test: Frequency, findings: &mut Findings) -> Frequency {
        let peak = self.map.max_torque_speed();
        speeds::show_peak(&F_NTMAX, &self.map.torque_peak, Edition::Y2024, findings);
        if self.map.torque_peak.is_one_sided() {
            findings.warn("The torque does not fall to 98 % on both sides of its peak, so the speed of maximum torque, and the intermediate speed, may rest on noise; 1065.610(c)(3).");
        }
        let measured = duty_cycle::intermediate_speed(peak, test);
        findings.step(&INTERMEDIATE_OF, INTERMEDIATE.is(measured), &[F_NTMAX.is(peak), F_NTEST.is(test)]);
        self.declared_or(&INTERMEDIATE, measured, (0.975, 1.025), "1065.510(f)(3)(ii)", findings)
    }

    pub fn low_speed(&self, findings: &mut Findings) -> Result<Frequency> {
        self.crossing_or(self.map.low_speed(), &F_NIDLE, (&N_LO, "never falls to 50 % below its peak"), findings)
    }

    pub fn high_speed(&self, findings: &mut Findings) -> Result<Frequency> {
        self.crossing_or(self.map.high_speed(), &SAFE_SPEED, (&N_HI, "never falls to 70 % above its peak"), findings)
    }

    fn crossing_or(
        &self,
        crossing: Option<Frequency>,
        other: &Var<Frequency>,
        (var, why): (&Variable, &str),
        findings: &mut Findings,
    ) -> Result<Frequency> {
        if let Some(speed) = crossing {
            return Ok(speed);
        }
        let needed = || {
            Error::about(other.name, format!("is needed as {}, since the mapped power {why}", var.name))
                .with(Remedy::Supply)
        };
        let speed = self.given.maybe(other).ok_or_else(needed)?;
        findings.note(format!("{} is {}, since the mapped power {why}, 1065.610(c)(2).", var.name, other.name));
        Ok(speed)
    }

    /// Speed A for 0, and so on.
    pub fn lettered_speed(&self, letter: usize, findings: &mut Findings) -> Result<Frequency> {
        let measured = speeds::lettered(letter, (self.low_speed(findings)?, self.high_speed(findings)?), findings)?;
        Ok(self.declared_or(&LETTERED[letter], measured, (0.975, 1.025), "1065.510(f)(3)(ii)", findings))
    }

    pub fn torque_plot(&self, title: &str) -> Plot {
        Plot::new(title, &SPEED, &TORQUE).with(Series::new(
            Style::Line,
            "Map",
            self.map.torque.points().iter().copied(),
        ))
    }
}
