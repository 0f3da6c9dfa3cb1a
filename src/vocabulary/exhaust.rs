//! Variables that the emission calculations share.

use crate::cfr::emissions::corrections::Ignition;
use crate::framework::prelude::*;

pub const X_H2: Var<f64> = share("x_H2dry", "H₂ per mole of dry exhaust");

/// An analyzer may read a little below zero.
pub const fn concentration(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::CONCENTRATION).between(-0.01, 1.0).usually(-5e-6, 0.25)
}

pub const fn water(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::MOLE_FRACTION).bounds(Bounds::UpTo(0.0, 1.0)).usually(0.0, 0.4).usually_reaching(1e-4)
}

/// An amount per mole that is worked out.
pub const fn share(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::MOLE_FRACTION).between(-1.0, 10.0).usually(-0.05, 1.7).usually_reaching(2e-3)
}

pub const fn mass(name: &'static str, label: &'static str) -> Var<Mass> {
    Var::new(name, label, &kind::MASS).usually(-1e-4, 1e4)
}

pub const fn specific(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::BRAKE_SPECIFIC).usually(-0.05 / 3.6e9, 2e3 / 3.6e9)
}

pub const fn flow(name: &'static str, symbol: &'static str, label: &'static str) -> Var<MolarFlow> {
    Var::new(name, label, &kind::MOLAR_FLOW).symbol(symbol).usually(-1.0, 1e3).usually_reaching(0.03)
}

pub const fn amount(name: &'static str, label: &'static str) -> Var<Amount> {
    Var::new(name, label, &kind::AMOUNT).not_negative()
}

pub const fn mass_fraction(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::MASS_FRACTION).between(0.0, 1.0).usually(0.0, 0.95)
}

pub const X: Var<f64> = concentration("x", "Concentration, with every correction made").aliases("concentration").keywords(
    "concentration|co2|co|nox|no|no2|n2o|nh3|thc|nmhc|ch4; raw dilute cvs exhaust engine outlet wet corrected analyzer",
);
pub const X_H2OINT: Var<f64> = water("x_H2Oint", "Water in the intake air")
    .usually(0.0, 0.07)
    .usually_reaching(5e-4)
    .humidity()
    .keywords("humidity; intake inlet air engine ambient cell absolute, h2o intake|inlet|air|ambient|cell; engine");
pub const X_H2ODIL: Var<f64> = water("x_H2Odil", "Water in the dilution air")
    .usually(0.0, 0.07)
    .humidity()
    .keywords("humidity|h2o dilute air; absolute");
pub const X_H2OEXH: Var<f64> = water("x_H2Oexh", "Water in the exhaust");
pub const X_H2OEXHDRY: Var<f64> = share("x_H2Oexhdry", "Water per mole of dry exhaust").not_negative();
pub const X_DIL: Var<f64> = share("x_dil_exh", "Dilution gas or excess air per mole of exhaust").symbol("x_dil/exh");
pub const X_DILDRY: Var<f64> =
    share("x_dil_exhdry", "Dilution gas or excess air per mole of dry exhaust").symbol("x_dil/exhdry");
pub const X_INT: Var<f64> =
    share("x_int_exhdry", "Intake air that burnt, per mole of dry exhaust").symbol("x_int/exhdry");
pub const X_RAW: Var<f64> =
    share("x_raw_exhdry", "Exhaust without excess air, per mole of dry exhaust").symbol("x_raw/exhdry");
pub const X_CCOMB: Var<f64> = share("x_Ccombdry", "Carbon from the fuel per mole of dry exhaust").usually(-1e-4, 0.3);
pub const X_HCOMB: Var<f64> = share("x_Hcombdry", "Hydrogen from the fuel per mole of dry exhaust");

pub const N_INT: Var<MolarFlow> = flow("n_int", "ṅ_int", "Intake air flow, with its water")
    .aliases("intake air flow")
    .keywords("intake|air|maf; engine inlet wet ecu");
pub const N_EXH: Var<MolarFlow> =
    flow("n_exh", "ṅ_exh", "Raw exhaust flow").aliases("exhaust flow").keywords("exhaust|raw; engine wet ecu total");
pub const N_DEXH: Var<MolarFlow> = flow("n_dexh", "ṅ_dexh", "Diluted exhaust flow")
    .aliases("CVS flow")
    .keywords("cvs; dilute exhaust total wet, dilute exhaust|total; wet")
    .usually_reaching(0.1);
pub const N_DIL: Var<MolarFlow> =
    flow("n_dil", "ṅ_dil", "Dilution air flow").aliases("dilution air flow").keywords("dilute air;");
pub const FUEL_FLOW: Var<MassRate> = Var::new("m_fuel", "Fuel flow", &kind::FUEL_FLOW)
    .symbol("ṁ_fuel")
    .aliases("fuel flow, fuel rate")
    .keywords("fuel; engine consumption ecu")
    .usually(-1e-3, 0.5)
    .usually_reaching(2e-5);

pub const M: Var<Mass> = mass("m", "Mass of the emission").aliases("mass");
pub const M_RATE: Var<MassRate> =
    Var::new("m_rate", "Mass rate of the emission", &kind::EMISSION_RATE).symbol("ṁ").usually(-1e-8, 2.0);
pub const W: Var<Energy> = Var::new("W", "Work", &kind::WORK).aliases("work").usually(0.0, 1e10).usually_reaching(1e3);
pub const E: Var<f64> = specific("e", "Brake-specific emissions");
pub const W_C: Var<f64> = mass_fraction("w_C", "Carbon mass fraction").usually_reaching(0.05);
pub const DURATION: Var<Time> =
    Var::new("t", "Duration of the test interval", &kind::TIME).positive().aliases("duration").usually(10.0, 1e5);
pub const WEIGHT: Var<f64> = Var::new("WF", "Weighting factor", &kind::NUMBER)
    .not_negative()
    .aliases("weight, weighting factor")
    .between(0.0, 100.0)
    .usually(0.0, 1.0)
    .usually_reaching(0.01);
pub const MOLAR_MASS: Var<MolarMass> =
    Var::new("M", "Molar mass", &kind::MOLAR_MASS).positive().digits(8).usually(0.002, 0.15);
pub const CARBON_MASS: Var<MolarMass> = MOLAR_MASS.like("M_C", "Molar mass of carbon");
pub const M_PM_PER_MOLE: Var<MolarMass> =
    Var::new("M_PM", "PM per mole of the sample", &kind::MASS_PER_MOLE).usually(-1e-9, 2e-5);

/// The units that the regulation's examples work in.
pub const IN_GRAMS: &[&str] = &["g", "g/mol", "g/s", "kW*hr", "g/(kW*hr)"];
pub const IN_PPM: &[&str] = &["umol/mol"];

pub const IGNITION: Choice<Ignition> = Choice::new(
    "ignition",
    "Engine",
    &[("compression", "Compression-ignition"), ("spark", "Spark-ignition")],
    &[Ignition::Compression, Ignition::Spark],
);
