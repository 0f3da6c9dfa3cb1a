//! What the off-cycle forms ask about an engine, and the figures that it is held to.

use crate::cfr::off_cycle::standards::{self, Standard};
use crate::cfr::standards::highway::ServiceClass;
use crate::framework::prelude::*;
use crate::procedures::compliance::category::SERVICE_CLASS;
use crate::vocabulary::gas_state::GAS_TEMPERATURE;

/// Near enough for a range.
const GRAM_PER_HP_HR: f64 = 1e-3 / 2.6845e6;
const GRAM_PER_HOUR: f64 = 1e-3 / 3600.0;

#[derive(Clone, Copy, PartialEq)]
pub enum IdleReduction {
    None,
    TamperResistant,
    PreventsIdling,
}

/// That of `compliance`, but its default is the class with no allowance.
pub const CLASS: Choice<ServiceClass> = Choice::new(
    SERVICE_CLASS.variable.name,
    SERVICE_CLASS.variable.label,
    &[("light", "Light HDE"), ("medium", "Medium HDE"), ("heavy", "Heavy HDE"), ("spark", "Spark-ignition HDE")],
    &[ServiceClass::Light, ServiceClass::Medium, ServiceClass::Heavy, ServiceClass::Spark],
);
pub const IS_IN_USE: Choice<bool> = Choice::new(
    "testing",
    "Testing",
    &[("in-use", "In use, under subpart E"), ("other", "Other, with no compliance allowance")],
    &[true, false],
);
pub const IS_BY_WORK: Choice<bool> = Choice::new(
    "fuels",
    "Fuels",
    &[("carbon", "All contain carbon"), ("carbon-free", "One or more is carbon-free")],
    &[false, true],
);
pub const IDLE_REDUCTION: Choice<IdleReduction> = Choice::new(
    "idle_reduction",
    "Stop-start or automatic shutdown",
    &[
        ("none", "None, or overridden"),
        ("tamper-resistant", "Tamper-resistant"),
        ("prevents-idling", "Tamper-resistant, and prevents idling"),
    ],
    &[IdleReduction::None, IdleReduction::TamperResistant, IdleReduction::PreventsIdling],
);

pub const FCL: Var<f64> = Var::new("e_CO2FTPFCL", "Family certification level for CO₂", &kind::GRAMS_PER_HP_HR)
    .between(10.0 * GRAM_PER_HP_HR, 5000.0 * GRAM_PER_HP_HR)
    .usually(350.0 * GRAM_PER_HP_HR, 800.0 * GRAM_PER_HP_HR);
pub const FCL_INPUT: Input = Input::required(&FCL).only_with(&IS_BY_WORK, &["carbon"]);
pub const P_MAX: Var<Power> =
    Var::new("P_max", "Highest rated power in the family", &kind::POWER).between(1e3, 1e7).usually(5e4, 8e5);
pub const FEL: Var<f64> =
    Var::new("FEL_FTPNOx", "Family emission limit for NOx over the FTP", &kind::MILLIGRAMS_PER_HP_HR)
        .positive()
        .usually(0.005 * GRAM_PER_HP_HR, 0.2 * GRAM_PER_HP_HR);
pub const MODEL_YEAR: Var<f64> =
    Var::count("model_year", "Model year of the engine family").symbol("").bounds(Bounds::Whole(2027.0, 2100.0));

pub const T_AMB: Var<Temperature> = GAS_TEMPERATURE
    .like("T_amb", "Ambient temperature")
    .aliases("ambient temperature, local ambient temperature")
    .keywords("ambient; air")
    .between(180.0, 360.0)
    .usually(233.0, 330.0);
pub const MEAN_AMBIENT: Var<Temperature> = T_AMB.labelled("Mean ambient temperature of the included data");
pub const ELEVATION: Var<Length> = Var::new("elevation", "Elevation above sea level", &kind::ELEVATION)
    .symbol("h")
    .aliases("altitude, GPS altitude, h")
    .between(-1000.0, 9000.0)
    .usually(-150.0, 4500.0);

pub const fn rate(name: &'static str, label: &'static str) -> Var<MassRate> {
    Var::new(name, label, &kind::EMISSION_RATE).usually(-GRAM_PER_HOUR, 200.0 * GRAM_PER_HOUR)
}

pub const fn small(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::MILLIGRAMS_PER_HP_HR).usually(-0.01 * GRAM_PER_HP_HR, 3.0 * GRAM_PER_HP_HR)
}

pub const fn large(name: &'static str, label: &'static str) -> Var<f64> {
    Var::new(name, label, &kind::GRAMS_PER_HP_HR).usually(-0.1 * GRAM_PER_HP_HR, 50.0 * GRAM_PER_HP_HR)
}

/// One standard, and the variables that go with it.
pub struct Figure {
    pub title: &'static str,
    pub standard: Standard,
    pub result: Variable,
    pub limit: Variable,
    pub crankcase: Variable,
}

macro_rules! figure {
    ($kind:ident, $standard:ident, $title:literal, $result:literal, $key:literal) => {
        Figure {
            title: $title,
            standard: standards::$standard,
            result: $kind($result, $title).0,
            limit: $kind(concat!("limit_", $key), concat!("Limit on ", $title)).symbol(concat!("Limit_", $key)).0,
            crankcase: $kind(concat!("crankcase_", $key), $title).symbol("").not_negative().0,
        }
    };
}

pub static IDLE_NOX: Figure = figure!(rate, IDLE_NOX, "NOx in bin 1", "NOx_bin1", "NOx_bin1");
pub static NOX: Figure = figure!(small, NOX, "NOx in bin 2", "e_NOx_bin2", "NOx_bin2");
pub static HC: Figure = figure!(small, HC, "HC in bin 2", "e_HC_bin2", "HC_bin2");
pub static PM: Figure = figure!(small, PM, "PM in bin 2", "e_PM_bin2", "PM_bin2");
pub static CO: Figure = figure!(large, CO, "CO in bin 2", "e_CO_bin2", "CO_bin2");
pub static FIGURES: [&Figure; 5] = [&IDLE_NOX, &NOX, &HC, &PM, &CO];

/// Bin 1's figures and bin 2's differ in type, so these take the variable alone.
pub const fn optional_input(variable: &'static Variable) -> Input {
    Input { variable, ..Input::optional(&FEL) }
}

pub const fn column(variable: &'static Variable, like: Column) -> Column {
    Column { variable, ..like }
}

pub const STANDARD_GROUP: Group = Group::new(
    "Standards",
    &[Input::choice(&CLASS), Input::choice(&IS_IN_USE), Input::optional(&FEL), Input::optional(&MODEL_YEAR)],
)
.hint("Those of 1036.104(a)(3). A family emission limit scales the NOx standards, and needs its model year.")
.of_set_up();
