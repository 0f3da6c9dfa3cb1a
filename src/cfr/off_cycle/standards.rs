//! The off-cycle standards of 1036.104(a)(3), with what 1036.420(a) and 1036.150(y) add to them.

use super::rounding::rounded;
use super::windows::Bin;
use crate::cfr::standards::highway::{FTP_NOX, MILLIGRAMS, nox_cap, scaled_fel};
use crate::units::Unit;

/// 25.0 °C.
const ADJUSTED_BELOW: f64 = 298.15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pollutant {
    Nox,
    Hc,
    Pm,
    Co,
}

/// Each figure is in `unit`.
pub struct Standard {
    pub bin: Bin,
    pub pollutant: Pollutant,
    unit: &'static str,
    value: f64,
    decimals: i32,
    per_degree: f64,
    margin: f64,
    allowance: f64,
}

#[derive(Clone, Copy)]
pub struct Engine {
    /// For NOx over the FTP, in SI.
    pub family_limit: Option<f64>,
    pub has_allowance: bool,
}

/// In SI.
pub struct Parts {
    pub standard: f64,
    pub adjustment: f64,
    pub margin: f64,
    pub allowance: f64,
}

const fn loaded(pollutant: Pollutant, unit: &'static str, value: f64, decimals: i32, margin: f64) -> Standard {
    Standard { bin: Bin::Loaded, pollutant, unit, value, decimals, per_degree: 0.0, margin, allowance: 0.0 }
}

pub const IDLE_NOX: Standard =
    Standard { bin: Bin::Idle, per_degree: 0.25, ..loaded(Pollutant::Nox, "g/hr", 10.0, 1, 0.4) };
pub const NOX: Standard =
    Standard { per_degree: 2.2, allowance: 15.0, ..loaded(Pollutant::Nox, MILLIGRAMS, 58.0, 0, 5.0) };
pub const HC: Standard = loaded(Pollutant::Hc, MILLIGRAMS, 120.0, 0, 10.0);
pub const PM: Standard = loaded(Pollutant::Pm, MILLIGRAMS, 7.5, 1, 6.0);
pub const CO: Standard = loaded(Pollutant::Co, "g/(hp*hr)", 9.0, 0, 0.25);

fn in_si(value: f64, unit: &str) -> f64 {
    Unit::parse(unit).map_or(f64::NAN, |unit| unit.to_si(value))
}

fn of_milligrams(figure: &str) -> f64 {
    in_si(figure.parse().unwrap_or(f64::NAN), MILLIGRAMS)
}

/// In SI.
pub fn family_limit_cap(model_year: f64) -> f64 {
    of_milligrams(nox_cap(model_year))
}

impl Pollutant {
    pub const ALL: [Self; 4] = [Self::Nox, Self::Hc, Self::Pm, Self::Co];

    pub fn name(self) -> &'static str {
        ["NOx", "HC", "PM", "CO"][self as usize]
    }
}

impl Standard {
    /// As printed, in SI.
    pub fn plain(&self) -> f64 {
        in_si(self.value, self.unit)
    }

    /// Its last decimal place, in SI.
    pub fn increment(&self) -> f64 {
        in_si(10_f64.powi(-self.decimals), self.unit)
    }

    /// `ambient` is the mean, in kelvins. A family emission limit scales the standard, 1036.104(c)(3), and nothing else.
    pub fn parts(&self, engine: Engine, ambient: f64) -> Parts {
        let family_limit = engine.family_limit.filter(|_| self.pollutant == Pollutant::Nox);
        let standard = family_limit.map_or(self.value, |limit| scaled_fel(self.value, limit, of_milligrams(FTP_NOX)));
        let to_places = |value: f64| in_si(rounded(value, self.decimals), self.unit);
        Parts {
            standard: to_places(standard),
            adjustment: to_places((ADJUSTED_BELOW - ambient).max(0.0) * self.per_degree),
            margin: in_si(self.margin, self.unit),
            allowance: if engine.has_allowance { in_si(self.allowance, self.unit) } else { 0.0 },
        }
    }
}

impl Parts {
    pub fn limit(&self) -> f64 {
        self.standard + self.adjustment + self.margin + self.allowance
    }
}
