//! The data that is left out of a shift-day, 1036.530(c)(3).

use crate::units::at_most;

const FOOT: f64 = 0.3048;
const ZERO_CELSIUS: f64 = 273.15;
const COLDEST: f64 = ZERO_CELSIUS + 5.0;
const HIGHEST: f64 = 5500.0 * FOOT;
/// When the engine is started, 1036.530(b)(2).
pub const WARMEST_COOLANT: f64 = ZERO_CELSIUS + 40.0;

/// A point with several reasons has the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Zeroing,
    EngineOff,
    Regeneration,
    Cold,
    Hot,
    Elevation,
    Emergency,
    Lone,
    /// 1065.935(g)(5)(ii).
    Drift,
    /// None that the regulation allows.
    NoReading,
}

/// In SI. NaN is no reading, and excludes nothing.
pub struct Conditions {
    pub is_zeroing: bool,
    pub is_off: bool,
    pub is_regenerating: bool,
    pub is_emergency: bool,
    pub ambient: f64,
    pub elevation: f64,
}

/// Eq. 1036.530-1, in kelvins from metres.
pub fn hottest(elevation: f64) -> f64 {
    ZERO_CELSIUS + 37.78 - 0.0014 * elevation / FOOT
}

impl Conditions {
    /// (i) to (vi). A point on a limit stays in.
    pub fn reason(&self) -> Option<Reason> {
        let is_above = |value: f64, limit: f64| value > limit && !at_most(value, limit);
        let reasons = [
            (self.is_zeroing, Reason::Zeroing),
            (self.is_off, Reason::EngineOff),
            (self.is_regenerating, Reason::Regeneration),
            (is_above(COLDEST, self.ambient), Reason::Cold),
            (is_above(self.ambient, hottest(self.elevation)), Reason::Hot),
            (is_above(self.elevation, HIGHEST), Reason::Elevation),
            (self.is_emergency, Reason::Emergency),
        ];
        reasons.iter().find(|(applies, _)| *applies).map(|(_, reason)| *reason)
    }
}

/// (vii), once the others are marked.
pub fn exclude_lone_points(reasons: &mut [Option<Reason>]) {
    for point in 1..reasons.len().saturating_sub(1) {
        if let [Some(_), own @ None, Some(_)] = &mut reasons[point - 1..=point + 1] {
            *own = Some(Reason::Lone);
        }
    }
}

impl Reason {
    pub const ALL: [Self; 10] = [
        Self::Zeroing,
        Self::EngineOff,
        Self::Regeneration,
        Self::Cold,
        Self::Hot,
        Self::Elevation,
        Self::Emergency,
        Self::Lone,
        Self::Drift,
        Self::NoReading,
    ];

    pub fn words(self) -> &'static str {
        match self {
            Self::Zeroing => "Zero or span",
            Self::EngineOff => "Engine off",
            Self::Regeneration => "Regeneration",
            Self::Cold => "Too cold",
            Self::Hot => "Too hot",
            Self::Elevation => "Too high",
            Self::Emergency => "Emergency AECD",
            Self::Lone => "Lone point",
            Self::Drift => "Analyzer drift",
            Self::NoReading => "No reading",
        }
    }
}
