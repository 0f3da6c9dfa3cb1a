//! What a test measures, and what it reports.

use crate::cfr::constants::*;
use crate::procedures::gases::*;
use crate::units::*;

/// What an analyzer reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gas {
    Co2,
    Co,
    Thc,
    No,
    No2,
    Nox,
    Ch4,
    /// A FID behind a nonmethane cutter.
    Nmc,
    C2h6,
    N2o,
    Ethanol,
    Methanol,
    Acetaldehyde,
    Formaldehyde,
}

pub struct Measured {
    pub gas: Gas,
    /// Its column in the log.
    pub recorded: Var<f64>,
    pub corrected: Var<f64>,
}

macro_rules! measured {
    ($($gas:ident $name:literal $aliases:literal $most:literal,)+) => {
        /// After the gases' own names, another for THC.
        pub const GAS_NAMES: &[&str] = &[$($name,)+ "HC"];
        /// In the order of [`Gas`].
        pub static MEASURED: [Measured; GAS_NAMES.len() - 1] = [$(Measured {
            gas: Gas::$gas,
            recorded: concentration(concat!("x_", $name), concat!($name, " as recorded")).aliases($aliases).usually(-$most / 100.0, $most),
            corrected: concentration(concat!("x_", $name, "cor"), "Time-aligned, less drift and contamination"),
        }),+];
    };
}

// Each with its other headings, and the most that exhaust usually holds, in mol/mol.
measured! {
    Co2 "CO2" "CO2" 0.2,
    Co "CO" "CO" 0.15,
    Thc "THC" "THC, HC, x_HC" 0.1,
    No "NO" "" 0.01,
    No2 "NO2" "NO2" 0.01,
    Nox "NOx" "NOx" 0.01,
    Ch4 "CH4" "CH4" 0.05,
    Nmc "NMC" "" 0.05,
    C2h6 "C2H6" "" 0.01,
    N2o "N2O" "N2O" 0.005,
    Ethanol "C2H5OH" "" 0.01,
    Methanol "CH3OH" "" 0.01,
    Acetaldehyde "C2H4O" "" 0.005,
    Formaldehyde "CH2O" "" 0.005,
}

impl Gas {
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

    pub fn is_nox(self) -> bool {
        matches!(self, Self::No | Self::No2 | Self::Nox)
    }
}

/// What a result is given for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Emission {
    Co2,
    Co,
    Nox,
    Thc,
    Nmhc,
    Nmnehc,
    Ch4,
    N2o,
    Thce,
    Nmhce,
    Pm,
    NoxAndNmhc,
    NoxAndThc,
}

pub struct Reported {
    pub emission: Emission,
    pub name: &'static str,
    pub mass: Var<Mass>,
    pub specific: Var<f64>,
    pub standard: Var<f64>,
    pub rounded: Var<f64>,
}

/// A gas's columns in the table of samples.
pub struct Sampled {
    pub molar_mass: MolarMass,
    pub wet: Var<f64>,
    /// Before and after drift correction.
    pub rates: [Var<MassRate>; 2],
}

macro_rules! reported {
    ($($emission:ident $key:literal $name:literal $($molar_mass:ident)?,)+) => {
        pub const EMISSION_NAMES: &[&str] = &[$($name),+];
        /// In the order of [`Emission`].
        pub static REPORTED: [Reported; EMISSIONS] = [$(Reported {
            emission: Emission::$emission,
            name: $name,
            mass: mass(concat!("m_", $key), concat!("Mass of ", $name)),
            specific: specific(concat!("e_", $key), concat!("Brake-specific ", $name)),
            standard: specific(concat!("std_", $key), $name).symbol("").positive().usually(1e-4 / 3.6e9, 2e3 / 3.6e9),
            rounded: specific(concat!("rounded_", $key), concat!($name, ", final and rounded")).symbol(""),
        }),+];
        /// The first of [`REPORTED`], which are gases.
        pub static SAMPLED: [Sampled; 10] = [$($(Sampled {
            molar_mass: $molar_mass,
            wet: concentration(concat!("x_", $key, "wet"), "With every correction of 1065.650(c)(1)"),
            rates: [
                Var::new(concat!("m_rate", $key, "uncor"), "Mass rate before drift correction", &kind::EMISSION_RATE),
                Var::new(concat!("m_rate", $key), "Mass rate, less background", &kind::EMISSION_RATE),
            ],
        },)?)+];
    };
}

pub const EMISSIONS: usize = EMISSION_NAMES.len();

reported! {
    Co2 "CO2" "CO2" M_CO2,
    Co "CO" "CO" M_CO,
    Nox "NOx" "NOx" M_NOX,
    Thc "THC" "THC" M_HC,
    Nmhc "NMHC" "NMHC" M_HC,
    Nmnehc "NMNEHC" "NMNEHC" M_HC,
    Ch4 "CH4" "CH4" M_CH4,
    N2o "N2O" "N2O" M_N2O,
    Thce "THCE" "THCE" M_HC,
    Nmhce "NMHCE" "NMHCE" M_HC,
    Pm "PM" "PM",
    NoxAndNmhc "NOxNMHC" "NOx+NMHC",
    NoxAndThc "NOxTHC" "NOx+THC",
}

pub const HYDROCARBONS: [Emission; 5] =
    [Emission::Thc, Emission::Nmhc, Emission::Nmnehc, Emission::Thce, Emission::Nmhce];

impl Emission {
    pub fn reported(self) -> &'static Reported {
        &REPORTED[self as usize]
    }

    /// What a combined standard adds up; any other emission is its own only part.
    pub fn parts(self) -> &'static [Self] {
        match self {
            Self::NoxAndNmhc => &[Self::Nox, Self::Nmhc],
            Self::NoxAndThc => &[Self::Nox, Self::Thc],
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
