//! Nonroad spark-ignition engines: large ones, 1048.101, and small ones, 1054.103 and 1054.105.

use super::set::{Cap, Fuel, PER_KILOWATT_HOUR, Part, Pollutant, Standards, tenths};
use crate::error::{Error, Result};

/// (HC + NOx) · CO^exponent ≤ product, in g/(kW·hr).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Formula {
    pub paragraph: &'static str,
    pub exponent: f64,
    pub product: f64,
    pub most_hc_nox: f64,
    pub most_co: f64,
}

pub const OF_DUTY_CYCLES: Formula =
    Formula { paragraph: "1048.101(a)(3)", exponent: 0.784, product: 8.57, most_hc_nox: 2.7, most_co: 20.6 };
pub const OF_FIELD_TESTS: Formula =
    Formula { paragraph: "1048.101(c)(3)", exponent: 0.791, product: 16.78, most_hc_nox: 3.8, most_co: 31.0 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LargeEngine {
    General,
    SevereDuty,
    /// In steady-state tests, with enrichment that protects the engine.
    Enriched,
    InField,
    SevereDutyInField,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EngineClass {
    IUnder100Cc,
    I,
    Ii,
    Iii,
    Iv,
    V,
}

impl Formula {
    /// The level of HC + NOx at which the formula is just met.
    pub fn hc_nox(&self, co: f64) -> f64 {
        self.product / co.powf(self.exponent)
    }

    /// The standards of HC + NOx and of CO that a selected level of CO allows, each to 0.1.
    pub fn pair(&self, co: f64) -> Result<[String; 2]> {
        let pair = [tenths(self.hc_nox(co).min(self.most_hc_nox))?, tenths(co)?];
        match pair[1].parse().is_ok_and(|co: f64| co > 0.0 && co <= self.most_co) {
            true => Ok(pair),
            false => Err(Error::new(format!("must be from 0.1 to {:.1} g/(kW·hr), {}", self.most_co, self.paragraph))),
        }
    }
}

fn large(citation: &'static str, [hc_nox, co]: [&str; 2], useful_life: f64, fuel: Fuel) -> Standards {
    Standards::new(Part::Part1048, citation, PER_KILOWATT_HOUR)
        .since(2007)
        .lasting(useful_life)
        .with(fuel.total_hydrocarbons().with_nox(), hc_nox, Cap::NoFel)
        .with(Pollutant::Co, co, Cap::NoFel)
}

/// Tier 2.
pub fn part_1048(engine: LargeEngine, fuel: Fuel) -> Standards {
    let (citation, pair, useful_life) = match engine {
        LargeEngine::General => ("1048.101(a)(2)", ["2.7", "4.4"], 5000.0),
        LargeEngine::SevereDuty => ("1048.101(a)(2)", ["2.7", "130.0"], 1500.0),
        LargeEngine::Enriched => ("1048.101(d)", ["2.7", "31.0"], 5000.0),
        LargeEngine::InField => ("1048.101(c)(2)", ["3.8", "6.5"], 5000.0),
        LargeEngine::SevereDutyInField => ("1048.101(c)(2)", ["3.8", "200.0"], 1500.0),
    };
    large(citation, pair, useful_life, fuel)
}

pub fn part_1048_by_formula(formula: Formula, co: f64, fuel: Fuel) -> Result<Standards> {
    let [hc_nox, co] = formula.pair(co)?;
    Ok(large(formula.paragraph, [&hc_nox, &co], 5000.0, fuel))
}

pub fn part_1054(class: EngineClass, is_marine_generator: bool, fuel: Fuel) -> Result<Standards> {
    let nonhandheld = ("1054.105(a)", if is_marine_generator { "5.0" } else { "610" });
    let (row, hc_nox, cap, (citation, co)) = match class {
        EngineClass::IUnder100Cc => ("Class I, under 100 cc", "10.0", "40.0", nonhandheld),
        EngineClass::I => ("Class I", "10.0", "16.1", nonhandheld),
        EngineClass::Ii => ("Class II", "8.0", "12.1", nonhandheld),
        _ if is_marine_generator => return Err(Error::new("must be I or II for a marine generator, 1054.105(a)")),
        EngineClass::Iii => ("Class III", "50", "336", ("1054.103(a)", "805")),
        EngineClass::Iv => ("Class IV", "50", "275", ("1054.103(a)", "805")),
        EngineClass::V => ("Class V", "72", "186", ("1054.103(a)", "603")),
    };
    // 1054.1(a)(3).
    let first_year = match class {
        EngineClass::IUnder100Cc | EngineClass::I => 2012,
        EngineClass::Ii => 2011,
        EngineClass::Iii | EngineClass::Iv | EngineClass::V => 2010,
    };
    Ok(Standards::new(Part::Part1054, citation, PER_KILOWATT_HOUR)
        .since(first_year)
        .of_row(row)
        .with(fuel.total_hydrocarbons().with_nox(), hc_nox, Cap::At(cap))
        .with(Pollutant::Co, co, Cap::NoFel))
}
