//! A unit: its size, its dimension, and what it says beyond them.

/// Powers of length, mass, time, temperature, amount and angle, in halves, since K_v holds √K.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Dimension(pub(super) [i32; 6]);

impl Dimension {
    pub(super) const fn of([l, m, t, k, n, a]: [i32; 6]) -> Self {
        Self([2 * l, 2 * m, 2 * t, 2 * k, 2 * n, 2 * a])
    }
}

/// What a unit says beyond its size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Plain,
    Absolute,
    Gauge,
    Difference,
    /// A volume at 293.15 K and 101.325 kPa.
    Standard,
    Actual,
    /// A ratio of masses, which is not a ratio of moles.
    ByMass,
    /// Of a hydrocarbon with several carbon atoms, scaled to C₁.
    Carbon,
    /// Relative humidity, which is no amount of water.
    Saturation,
    /// The height of a manometer's fluid, as the pressure that it would be at a specific gravity of 1.
    Fluid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub(super) scale: f64,
    /// In this unit, added before scaling.
    pub(super) offset: f64,
    pub dimension: Dimension,
    pub datum: Datum,
}

impl Unit {
    pub const ONE: Self = Self { scale: 1.0, offset: 0.0, dimension: Dimension([0; 6]), datum: Datum::Plain };

    /// What [`Self::to_si`] adds, and then multiplies by.
    pub fn offset_and_scale(self) -> (f64, f64) {
        (self.offset, self.scale)
    }

    pub fn to_si(self, value: f64) -> f64 {
        (value + self.offset) * self.scale
    }

    pub fn express(self, si: f64) -> f64 {
        si / self.scale - self.offset
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, ..self }
    }
}
