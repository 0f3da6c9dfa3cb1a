//! What windows add up to, and the off-cycle quantities that follow: 1036.530(e), (g) and (j).

use super::inputs::{FCL, IDLE_NOX, IS_BY_WORK, P_MAX};
use crate::cfr::off_cycle::standards::Pollutant;
use crate::cfr::off_cycle::windows::{Bin, normalized};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{M, W, mass};

pub const DURATION: Var<Time> = Var::new("t", "Included time", &kind::TIME).between(1.0, 1e9).usually(299.0, 301.0);
pub const CO2: Var<Mass> = mass("m_CO2", "Mass of CO₂").usually(0.0, 50.0).usually_reaching(0.05);
pub const WORK: Var<Energy> = W.labelled("Positive work").not_negative().usually(0.0, 2.4e8).usually_reaching(1e5);
pub const NORMALIZED: Var<f64> = Var::new("m_CO2norm", "Normalized CO₂", &kind::PERCENTAGE).digits(4);
pub const BIN: Var<f64> = Var::count("bin", "Bin").symbol("").bounds(Bounds::Whole(1.0, 2.0));
pub const IDLE_WINDOWS: Var<f64> = Var::count("N_bin1", "Windows in bin 1");
pub const LOADED_WINDOWS: Var<f64> = Var::count("N_bin2", "Windows in bin 2");
/// In the order of [`Pollutant`].
pub static MASSES: [Var<Mass>; 4] = [
    mass("m_NOx", "Mass of NOx").usually(-1e-4, 0.1),
    mass("m_HC", "Mass of HC"),
    mass("m_PM", "Mass of PM"),
    mass("m_CO", "Mass of CO"),
];

const UNITS: &[&str] = &["g", "hr", "g/hr", "g/(hp*hr)", "hp", "hp*hr"];
static NORM_BY_CO2: Equation = Equation::stated(
    "1036.530(e)",
    r"m_\text{CO2norm} = \frac{m_\text{CO2}}{e_\text{CO2FTPFCL} \cdot P_\text{max} \cdot t} \text{, to the nearest } 0.0001",
)
.in_units(UNITS);
static NORM_BY_WORK: Equation = Equation::stated(
    "1036.530(j)(1)",
    r"m_\text{CO2norm} = \frac{W}{P_\text{max} \cdot t} \text{, to the nearest } 0.0001",
)
.in_units(UNITS);
static MEAN_RATE: Equation = Equation::formula("1036.530(g)(2)(i)", r"\frac{$m$}{$t$}").in_units(UNITS);
static BY_CO2: Equation = Equation::formula("1036.530(g)", r"\frac{$m$}{$m_CO2$} \cdot $e_CO2FTPFCL$").in_units(UNITS);
static BY_WORK: Equation = Equation::formula("1036.530(j)(2)", r"\frac{$m$}{$W$}").in_units(UNITS);

/// Of one window, or of several, in SI.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub windows: usize,
    pub duration: f64,
    /// CO₂, or work.
    pub load: f64,
    /// In the order of [`Pollutant`].
    pub masses: [f64; 4],
}

/// What an engine's load is measured by.
#[derive(Clone, Copy)]
pub enum Basis {
    /// With its certification level.
    Co2(f64),
    Work,
}

impl Totals {
    pub fn add(&mut self, other: &Self) {
        self.windows += other.windows;
        self.duration += other.duration;
        self.load += other.load;
        self.masses.iter_mut().zip(other.masses).for_each(|(own, mass)| *own += mass);
    }

    pub fn mass(&self, pollutant: Pollutant) -> f64 {
        self.masses[pollutant as usize]
    }

    pub fn count(&self, bin: Bin) -> Term {
        if bin == Bin::Idle { &IDLE_WINDOWS } else { &LOADED_WINDOWS }.is(self.windows as f64)
    }

    /// Bin 1's result. `None` where it has no time.
    pub fn mean_rate(&self, findings: &mut Findings) -> Option<f64> {
        let mass = self.mass(Pollutant::Nox);
        (self.duration > 0.0).then(|| mass / self.duration).inspect(|rate| {
            findings.step(
                &MEAN_RATE,
                Term { variable: &IDLE_NOX.result, si: *rate },
                &[M.is(si(mass)), DURATION.is(si(self.duration))],
            );
        })
    }
}

impl Basis {
    pub fn of(given: &Given, findings: &mut Findings) -> Result<Self> {
        findings.note("The equations of 1036.530 are published as pictures; their forms are inferred from the text and its examples.");
        if given.choice(&IS_BY_WORK) { Ok(Self::Work) } else { given.get(&FCL).map(Self::Co2) }
    }

    pub fn variable(self) -> &'static Variable {
        if matches!(self, Self::Work) { &WORK } else { &CO2 }
    }

    /// The work that a load stands for, or the power that its rate does.
    pub fn work(self, load: f64) -> f64 {
        if let Self::Co2(level) = self { load / level } else { load }
    }

    pub fn normalized(self, window: &Totals, most_power: f64) -> f64 {
        normalized(self.work(window.load), most_power, window.duration)
    }

    fn terms(self, totals: &Totals) -> Vec<Term> {
        let level = if let Self::Co2(level) = self { Some(FCL.is(level)) } else { None };
        [Term { variable: self.variable(), si: totals.load }].into_iter().chain(level).collect()
    }

    pub fn show_normalized(self, window: &Totals, most_power: f64, findings: &mut Findings) {
        let terms = [&self.terms(window)[..], &[P_MAX.is(si(most_power)), DURATION.is(si(window.duration))]].concat();
        let equation = if matches!(self, Self::Work) { &NORM_BY_WORK } else { &NORM_BY_CO2 };
        findings.step(equation, NORMALIZED.is(self.normalized(window, most_power)), &terms);
    }

    /// Bin 2's result, or a spark-ignition engine's. `None` where there is no load.
    pub fn specific(
        self,
        totals: &Totals,
        pollutant: Pollutant,
        variable: &'static Variable,
        findings: &mut Findings,
    ) -> Option<f64> {
        let (mass, equation) = (totals.mass(pollutant), if matches!(self, Self::Work) { &BY_WORK } else { &BY_CO2 });
        (totals.load > 0.0).then(|| mass / self.work(totals.load)).inspect(|result| {
            findings.step(
                equation,
                Term { variable, si: *result },
                &[&[M.is(si(mass))], &self.terms(totals)[..]].concat(),
            );
        })
    }
}

/// No engine gives this much of its rated power, so a unit is wrong.
pub fn warn_if_overloaded(highest_normalized: f64, findings: &mut Findings) {
    if highest_normalized > 1.25 {
        let highest = NORMALIZED.written(highest_normalized, "%");
        findings.warn(format!(
            "A window's normalized CO₂ is {highest}; check the units of the CO₂ or the work, and the rated power."
        ));
    }
}
