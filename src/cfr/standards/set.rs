//! The standards that one engine is held to over one duty cycle.

use crate::error::Result;
use crate::units::rounding::{decimal_of, place, round_to, to_f64};

pub const PER_KILOWATT_HOUR: &str = "g/(kW*hr)";
pub const PER_HORSEPOWER_HOUR: &str = "g/(hp*hr)";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pollutant {
    Nox,
    Thc,
    Nmhc,
    Nmnehc,
    Thce,
    Nmhce,
    NoxAndThc,
    NoxAndNmhc,
    NoxAndNmnehc,
    NoxAndThce,
    Pm,
    Co,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fuel {
    Other,
    NaturalGas,
    OtherGas,
    Alcohol,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Part86,
    Part1033,
    Part1036,
    Part1039,
    Part1042,
    Part1048,
    Part1054,
}

/// The highest family emission limit that may be declared.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cap {
    NoFel,
    Any,
    At(&'static str),
    /// It is in an appendix whose text is not built in.
    Unread,
}

pub struct Listed {
    pub pollutant: Pollutant,
    /// With the decimal places that it is printed with.
    pub figure: String,
    pub unit: &'static str,
    pub cap: Cap,
    /// False for a figure that was not read in a published government text.
    pub is_read: bool,
}

pub struct Standards {
    pub part: Part,
    pub citation: &'static str,
    /// The row of the part's table, where the category alone does not tell it.
    pub row: &'static str,
    pub listed: Vec<Listed>,
    /// In hours. 0 where the part does not settle it in hours.
    pub useful_life: f64,
    /// Added to measured PM, in the unit of its standard.
    pub added_to_pm: f64,
    /// The first and last model years that they may be used for.
    pub years: (u16, u16),
    /// What is unlikely about the engine that they were found for.
    pub doubt: Option<&'static str>,
    unit: &'static str,
}

impl Pollutant {
    /// In the order of the variants. A sum has the names of its parts.
    pub const NAMES: [&str; 12] =
        ["NOx", "THC", "NMHC", "NMNEHC", "THCE", "NMHCE", "NOx+THC", "NOx+NMHC", "NOx+NMNEHC", "NOx+THCE", "PM", "CO"];

    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn is_sum(self) -> bool {
        self.name().contains('+')
    }

    /// The hydrocarbons that it is or takes in.
    pub fn hydrocarbons(self) -> Option<Self> {
        match self {
            Self::Nox | Self::Pm | Self::Co => None,
            Self::NoxAndThc => Some(Self::Thc),
            Self::NoxAndNmhc => Some(Self::Nmhc),
            Self::NoxAndNmnehc => Some(Self::Nmnehc),
            Self::NoxAndThce => Some(Self::Thce),
            own => Some(own),
        }
    }

    /// These hydrocarbons with NOx. No built-in standard adds NMHCE to it.
    pub fn with_nox(self) -> Self {
        match self {
            Self::Nmhc => Self::NoxAndNmhc,
            Self::Nmnehc => Self::NoxAndNmnehc,
            Self::Thce => Self::NoxAndThce,
            _ => Self::NoxAndThc,
        }
    }
}

impl Fuel {
    /// Where a part counts NMNEHC for any gaseous fuel.
    pub(super) fn hydrocarbons(self, of_alcohol: Pollutant, of_others: Pollutant) -> Pollutant {
        match self {
            Self::NaturalGas | Self::OtherGas => Pollutant::Nmnehc,
            Self::Alcohol => of_alcohol,
            Self::Other => of_others,
        }
    }

    /// 1042.104(a)(3), 1048.101(e), 1054.103(c) and 1054.105(c).
    pub(super) fn total_hydrocarbons(self) -> Pollutant {
        match self {
            Self::NaturalGas => Pollutant::Nmhc,
            Self::Alcohol => Pollutant::Thce,
            Self::OtherGas | Self::Other => Pollutant::Thc,
        }
    }
}

impl Part {
    /// Where it says how deterioration factors are applied.
    pub fn on_deterioration(self) -> &'static str {
        match self {
            Self::Part86 => "86.004-28(c)(4)",
            Self::Part1033 => "1033.245(b)",
            Self::Part1036 => "1036.240(c)",
            Self::Part1039 => "1039.240(c)",
            Self::Part1042 => "1042.240(c)",
            Self::Part1048 => "1048.240(c)",
            Self::Part1054 => "1054.240(c)",
        }
    }
}

impl Standards {
    pub(super) fn new(part: Part, citation: &'static str, unit: &'static str) -> Self {
        let (listed, years) = (Vec::new(), (0, u16::MAX));
        Self { part, citation, row: "", listed, useful_life: 0.0, added_to_pm: 0.0, years, doubt: None, unit }
    }

    /// For the standards that are added from here on.
    pub(super) fn in_unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    pub(super) fn of_row(self, row: &'static str) -> Self {
        Self { row, ..self }
    }

    pub(super) fn since(self, year: u16) -> Self {
        Self { years: (year, self.years.1), ..self }
    }

    pub(super) fn until(self, year: u16) -> Self {
        Self { years: (self.years.0, year), ..self }
    }

    pub(super) fn lasting(self, useful_life: f64) -> Self {
        Self { useful_life, ..self }
    }

    pub(super) fn with(mut self, pollutant: Pollutant, figure: &str, cap: Cap) -> Self {
        self.listed.push(Listed { pollutant, figure: figure.to_owned(), unit: self.unit, cap, is_read: true });
        self
    }

    pub fn find(&self, name: &str) -> Option<&Listed> {
        self.listed.iter().find(|own| own.pollutant.name() == name)
    }

    /// The kind that "HC" stands for.
    pub fn hydrocarbons(&self) -> Pollutant {
        self.listed.iter().find_map(|own| own.pollutant.hydrocarbons()).unwrap_or(Pollutant::Thc)
    }

    pub fn is_per_horsepower(&self) -> bool {
        self.unit != PER_KILOWATT_HOUR
    }
}

/// As in 1065.20(e).
pub fn whole(value: f64) -> Result<f64> {
    Ok(to_f64(round_to(decimal_of(value)?, place(0)?)?))
}

/// A standard that is worked out, to 0.1.
pub(super) fn tenths(value: f64) -> Result<String> {
    Ok(round_to(decimal_of(value)?, place(1)?)?.to_string())
}
