//! Corrections to a concentration or a mass: 1065.659, 1065.670, 1065.672, 1065.675, 1065.680 and 1065.690.

use crate::cfr::constants::R;
use crate::error::{Error, Result};
use crate::support::simd::{Lanes, Real};
use crate::units::{Density, Mass, MolarMass, Pressure, Temperature};

/// 1065.550(b)(3).
pub const DRIFT_LIMIT: f64 = 0.04;
/// 1065.370(c).
pub const QUENCH_LIMIT: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub struct Dryer<T = f64> {
    /// What it leaves in the sample.
    pub water: T,
    /// Moles of sample per dry mole.
    pub per_dry: T,
}

impl<T: Real> Dryer<T> {
    pub fn leaving(water: T) -> Self {
        Self { water, per_dry: T::from(1.0) / (T::from(1.0) - water) }
    }
}

impl Dryer<Lanes> {
    /// What 1065.659(d) multiplies by. It is never above one, since a dryer adds no water, (b).
    #[inline(always)]
    pub fn factors(&self, at_flow_meter: Lanes) -> Lanes {
        ((1.0 - at_flow_meter) * self.per_dry).fast_min(Lanes::ONE)
    }
}

impl Dryer {
    pub fn factor(self, at_flow_meter: f64) -> f64 {
        Dryer::leaving(Lanes::splat(self.water)).factors(at_flow_meter.into()).as_array()[0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ignition {
    Compression,
    Spark,
}

impl Ignition {
    /// What 1065.670 multiplies NOx by.
    pub fn humidity_factor<T: Real>(self, intake_water: T) -> T {
        let (slope, intercept) = if self == Self::Compression { (9.953, 0.832) } else { (18.840, 0.680_94) };
        intake_water * slope.into() + intercept.into()
    }

    /// The share of NOx that the chemical balance may take as NO₂, 1065.655(c)(1).
    pub fn no2_share(self) -> f64 {
        if self == Self::Compression { 0.25 } else { 0.0 }
    }
}

/// An analyzer's reference gases and its responses to them, each as zero and span.
#[derive(Clone, Copy, Debug)]
pub struct Drift {
    pub reference: [f64; 2],
    pub before: [f64; 2],
    pub after: [f64; 2],
}

impl Drift {
    /// 1065.672(d)(2) as a gain, and an offset to add afterwards.
    pub fn line(&self) -> Result<(f64, f64)> {
        let [zero, span] = [0, 1].map(|gas| (self.before[gas] + self.after[gas]) / 2.0);
        if self.reference[1] <= self.reference[0] {
            return Err(Error::about("refspan", "must be above the reference zero"));
        } else if span <= zero {
            return Err(Error::about("postspan", "the responses to span gas must be above those to zero gas"));
        }
        let gain = (self.reference[1] - self.reference[0]) / (span - zero);
        Ok((gain, self.reference[0] - gain * zero))
    }
}

/// The change that drift correction makes, as a share of the uncorrected result or of the standard, whichever
/// is greater; 1065.550(b)(3).
pub fn drift_share(uncorrected: f64, corrected: f64, standard: f64) -> f64 {
    match (corrected - uncorrected, uncorrected.abs().max(standard)) {
        (0.0, _) => 0.0,
        (change, 0.0) => change.signum(),
        (change, base) => change / base,
    }
}

/// The water term of Eq. 1065.675-1.
pub fn water_quench(no_dry: f64, no_wet: f64, water: f64, expected_water: f64) -> f64 {
    (no_wet / (1.0 - water) / no_dry - 1.0) * expected_water / water
}

/// Eq. 1065.675-2.
pub fn blended_no(no_span: f64, co2: f64, co2_span: f64) -> f64 {
    (1.0 - co2 / co2_span) * no_span
}

/// The CO₂ term of Eq. 1065.675-1.
pub fn co2_quench(no_measured: f64, no_actual: f64, co2: f64, expected_co2: f64) -> f64 {
    (no_measured / no_actual - 1.0) * expected_co2 / co2
}

/// 1065.680(a)(5), from the test segments that a regeneration takes and those between two.
pub fn regeneration_frequency(during: f64, between: f64) -> f64 {
    during / (during + between)
}

/// 1065.680(a)(4).
pub fn average_emission_factor(frequency: f64, with_regeneration: f64, without: f64) -> f64 {
    frequency * with_regeneration + (1.0 - frequency) * without
}

/// Eq. 1065.690-2.
pub fn air_density(pressure: Pressure, molar_mass: MolarMass, temperature: Temperature) -> Density {
    pressure * molar_mass / (R * temperature)
}

/// 1065.690(e).
pub fn without_buoyancy(weighed: Mass, air: Density, weight: Density, media: Density) -> Mass {
    weighed * ((1.0 - (air / weight).value) / (1.0 - (air / media).value))
}
