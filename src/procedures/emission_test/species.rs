//! What a test measures, and what it reports.

use super::passes::Passes;
use crate::cfr::constants::{M_CH4, M_CO, M_CO2, M_H2, M_H2O, M_HC, M_N2O, M_NH3, M_NOX, M_O2};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{concentration, mass, specific};
use crate::vocabulary::results::STANDARD;

pub struct Measured {
    pub gas: Gas,
    /// Its column in the log.
    pub recorded: Var<f64>,
    /// Whether the template of a log has that column.
    pub is_usual: bool,
    /// Its columns for a second analyzer of a higher range, and for raw exhaust beside diluted. Only a usual gas has them.
    pub high: Var<f64>,
    pub raw: Var<f64>,
    pub corrected: Var<f64>,
}

pub struct Reported {
    pub emission: Emission,
    pub name: &'static str,
    pub mass: Var<Mass>,
    pub specific: Var<f64>,
    pub standard: Var<f64>,
    pub rounded: Var<f64>,
}

/// An emission that is a gas, and so has a value at every sample.
pub struct Sampled {
    pub emission: Emission,
    pub molar_mass: MolarMass,
    pub wet: Var<f64>,
    pub rates: Passes<Var<MassRate>>,
}

/// A row has the key that its variables are named by, and either or both of:
/// - `measured`: other headings of its column, the most that exhaust usually holds in mol/mol, and whether most logs have it;
/// - `reported`: its name, and its molar mass if it is a gas.
macro_rules! species {
    ($($variant:ident $key:literal
        $(measured($aliases:literal, $most:literal, $is_usual:literal))?
        $(reported($name:literal $(, $molar_mass:ident)?))?;
    )+) => {
        /// What an analyzer reads.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Gas { $($(#[doc = concat!("Up to ", $most, " mol/mol.")] $variant,)?)+ }

        /// What a result is given for.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Emission { $($(#[doc = $name] $variant,)?)+ }

        /// After the gases' own names, another for THC.
        pub const GAS_NAMES: &[&str] = &[$($(($key, $most).0,)?)+ "HC"];
        pub const EMISSION_NAMES: &[&str] = &[$($($name,)?)+];

        /// In the order of [`Gas`].
        pub static MEASURED: [Measured; GAS_NAMES.len() - 1] = [$($(Measured {
            gas: Gas::$variant,
            recorded: concentration(concat!("x_", $key), concat!($key, " as recorded"))
                .aliases($aliases)
                .keywords(concat!($key, "; raw dilute cvs exhaust engine outlet wet dry analyzer low"))
                .usually(-$most / 100.0, $most),
            is_usual: $is_usual,
            high: concentration(concat!("x_", $key, "high"), concat!($key, " on its high range"))
                .keywords(concat!($key, " high; raw dilute cvs exhaust engine outlet wet dry analyzer"))
                .usually(-$most / 100.0, $most),
            raw: concentration(concat!("x_", $key, "raw"), concat!($key, " in raw exhaust, beside diluted"))
                .keywords(concat!($key, " raw|engine; exhaust outlet wet dry analyzer"))
                .usually(-$most / 100.0, $most),
            corrected: concentration(concat!("x_", $key, "cor"), "Time-aligned, less drift and contamination"),
        },)?)+];

        /// In the order of [`Emission`].
        pub static REPORTED: [Reported; EMISSIONS] = [$($(Reported {
            emission: Emission::$variant,
            name: $name,
            mass: mass(concat!("m_", $key), concat!("Mass of ", $name)),
            specific: specific(concat!("e_", $key), concat!("Brake-specific ", $name)),
            standard: STANDARD.like(concat!("std_", $key), $name).symbol(""),
            rounded: specific(concat!("rounded_", $key), concat!($name, ", final and rounded")).symbol(""),
        },)?)+];

        pub static SAMPLED: &[Sampled] = &[$($($(Sampled {
            emission: Emission::$variant,
            molar_mass: $molar_mass,
            wet: concentration(concat!("x_", $key, "wet"), "With every correction of 1065.650(c)(1)"),
            rates: Passes {
                uncorrected: Var::new(concat!("m_rate", $key, "uncor"), "Mass rate before drift correction", &kind::EMISSION_RATE),
                corrected: Var::new(concat!("m_rate", $key), "Mass rate, less background", &kind::EMISSION_RATE),
            },
        },)?)?)+];
    };
}

// A gas that is both measured and reported needs nothing but its row here.
species! {
    Co2 "CO2" measured("CO2", 0.2, true) reported("CO2", M_CO2);
    Co "CO" measured("CO", 0.15, true) reported("CO", M_CO);
    Nox "NOx" measured("NOx", 0.01, true) reported("NOx", M_NOX);
    Thc "THC" measured("THC, HC, x_HC", 0.1, true) reported("THC", M_HC);
    No "NO" measured("", 0.01, false);
    No2 "NO2" measured("NO2", 0.01, false);
    Nmhc "NMHC" reported("NMHC", M_HC);
    Nmnehc "NMNEHC" reported("NMNEHC", M_HC);
    Ch4 "CH4" measured("CH4", 0.05, false) reported("CH4", M_CH4);
    // A FID behind a nonmethane cutter.
    Nmc "NMC" measured("", 0.05, false);
    C2h6 "C2H6" measured("", 0.01, false);
    N2o "N2O" measured("N2O", 0.005, false) reported("N2O", M_N2O);
    Ethanol "C2H5OH" measured("", 0.01, false);
    Methanol "CH3OH" measured("", 0.01, false);
    Acetaldehyde "C2H4O" measured("", 0.005, false);
    Formaldehyde "CH2O" measured("", 0.005, false);
    Nh3 "NH3" measured("", 0.05, false) reported("NH3", M_NH3);
    // For the hydrogen-based balance, whose gases have their drift verified by mass.
    H2o "H2O" measured("", 0.4, false) reported("H2O", M_H2O);
    O2 "O2" measured("", 0.22, false) reported("O2", M_O2);
    H2 "H2" measured("", 0.1, false) reported("H2", M_H2);
    Thce "THCE" reported("THCE", M_HC);
    Nmhce "NMHCE" reported("NMHCE", M_HC);
    Pm "PM" reported("PM");
    NoxAndNmhc "NOxNMHC" reported("NOx+NMHC");
    NoxAndThc "NOxTHC" reported("NOx+THC");
    NoxAndNmnehc "NOxNMNEHC" reported("NOx+NMNEHC");
    NoxAndThce "NOxTHCE" reported("NOx+THCE");
}

pub const EMISSIONS: usize = EMISSION_NAMES.len();

impl Gas {
    /// A clean engine's other gases may read the same, or zero, at any load.
    pub fn follows_load(self) -> bool {
        self == Self::Co2 || self == Self::Nox
    }

    pub const OXYGENATES: [Self; 4] = [Self::Ethanol, Self::Methanol, Self::Acetaldehyde, Self::Formaldehyde];

    pub fn name(self) -> &'static str {
        GAS_NAMES[self as usize]
    }

    pub fn column(self) -> &'static Var<f64> {
        &MEASURED[self as usize].recorded
    }

    pub fn is_hydrocarbon(self) -> bool {
        matches!(self, Self::Thc | Self::Ch4 | Self::Nmc | Self::C2h6) || Self::OXYGENATES.contains(&self)
    }

    /// Whether air holds much of it, and only the hydrogen-based balance needs it.
    pub const fn is_of_balance(self) -> bool {
        matches!(self, Self::H2o | Self::O2 | Self::H2)
    }

    #[inline(always)]
    pub fn is_nox(self) -> bool {
        matches!(self, Self::No | Self::No2 | Self::Nox)
    }
}

pub const HYDROCARBONS: [Emission; 5] =
    [Emission::Thc, Emission::Nmhc, Emission::Nmnehc, Emission::Thce, Emission::Nmhce];

impl Emission {
    pub const fn reported(self) -> &'static Reported {
        &REPORTED[self as usize]
    }

    /// The analyzer's gas of the same name.
    pub fn gas(self) -> Option<Gas> {
        MEASURED.iter().map(|measured| measured.gas).find(|gas| gas.name() == self.reported().name)
    }

    /// What a combined standard adds up; any other emission is its own only part.
    pub fn parts(self) -> &'static [Self] {
        match self {
            Self::NoxAndNmhc => &[Self::Nox, Self::Nmhc],
            Self::NoxAndThc => &[Self::Nox, Self::Thc],
            Self::NoxAndNmnehc => &[Self::Nox, Self::Nmnehc],
            Self::NoxAndThce => &[Self::Nox, Self::Thce],
            other => std::slice::from_ref(&other.reported().emission),
        }
    }
}

/// Kilograms of each emission that is known.
#[derive(Clone, Copy, Default)]
pub struct Masses([Option<f64>; EMISSIONS]);

impl Masses {
    pub fn set(&mut self, emission: Emission, mass: Option<f64>) {
        self.0[emission as usize] = mass;
    }

    /// As measured, whatever its sign.
    pub fn get(&self, emission: Emission) -> Option<f64> {
        emission.parts().iter().map(|part| self.0[*part as usize]).sum()
    }

    /// With a negative part as zero, 1065.650(g).
    pub fn at_least_zero(&self, emission: Emission) -> Option<f64> {
        emission.parts().iter().map(|part| Some(self.0[*part as usize]?.max(0.0))).sum()
    }
}
