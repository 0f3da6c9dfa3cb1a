//! The choice of an engine's category, and the built-in standards that follow from it.

use crate::cfr::standards::highway::{self, DutyCycle, ServiceClass};
use crate::cfr::standards::locomotive::{self, Locomotive};
use crate::cfr::standards::marine::{self, Service};
use crate::cfr::standards::nonroad::{self, Application};
use crate::cfr::standards::set::{Fuel, Standards};
use crate::cfr::standards::spark::{self, EngineClass, Formula, LargeEngine, OF_DUTY_CYCLES, OF_FIELD_TESTS};
use crate::framework::prelude::*;
use crate::vocabulary::results::STANDARD;

/// g/(kW·hr) in one kg/J.
pub const GRAMS_PER_KILOWATT_HOUR: f64 = 3.6e9;

#[derive(Clone, Copy, PartialEq)]
pub enum Category {
    None,
    Highway(DutyCycle),
    EarlierHighway,
    Nonroad(Application),
    LargeSpark(LargeEngine),
    LargeSparkPair(Formula),
    SmallSpark { is_marine_generator: bool },
    Marine { is_commercial: bool },
    OceanGoing,
    Locomotive { is_switch: bool },
}

macro_rules! categories {
    ($($id:literal $title:literal $meaning:expr;)+) => {
        pub const STANDARDS: Choice<Category> = Choice::new(
            "standards",
            "Built-in standards",
            &[("none", "None"), $(($id, $title)),+],
            &[Category::None, $($meaning),+],
        );
        /// Those of Part 1036 come first, and then that of Part 86.
        pub const ANY_CATEGORY: &[&str] = &[$($id),+];
    };
}

categories! {
    "1036-ftp" "Highway from 2027, FTP (1036)" Category::Highway(DutyCycle::Ftp);
    "1036-set" "Highway from 2027, SET (1036)" Category::Highway(DutyCycle::Set);
    "1036-llc" "Highway from 2027, LLC (1036)" Category::Highway(DutyCycle::Llc);
    "86" "Highway diesel, 2007 to 2026, FTP or SET (86)" Category::EarlierHighway;
    "1039" "Nonroad diesel from 2015, not a generator set (1039)" Category::Nonroad(Application::Other);
    "1039-generator" "Nonroad diesel from 2015, generator set (1039)" Category::Nonroad(Application::GeneratorSet);
    "1039-hand-start" "Nonroad diesel, hand-started, air-cooled, DI (1039)" Category::Nonroad(Application::HandStarted);
    "1048" "Large spark-ignition (1048)" Category::LargeSpark(LargeEngine::General);
    "1048-severe" "Large spark-ignition, severe duty (1048)" Category::LargeSpark(LargeEngine::SevereDuty);
    "1048-pair" "Large spark-ignition, selected pair (1048)" Category::LargeSparkPair(OF_DUTY_CYCLES);
    "1048-enriched" "Large spark-ignition, steady, approved enrichment (1048)" Category::LargeSpark(LargeEngine::Enriched);
    "1048-field" "Large spark-ignition, field test (1048)" Category::LargeSpark(LargeEngine::InField);
    "1048-field-severe" "Large spark-ignition, field test, severe duty (1048)" Category::LargeSpark(LargeEngine::SevereDutyInField);
    "1048-field-pair" "Large spark-ignition, field test, selected pair (1048)" Category::LargeSparkPair(OF_FIELD_TESTS);
    "1054" "Small spark-ignition (1054)" Category::SmallSpark { is_marine_generator: false };
    "1054-marine-generator" "Small spark-ignition, marine generator (1054)" Category::SmallSpark { is_marine_generator: true };
    "1042-commercial" "Marine from 2018, commercial (1042)" Category::Marine { is_commercial: true };
    "1042-recreational" "Marine from 2018, recreational (1042)" Category::Marine { is_commercial: false };
    "1042-category-3" "Marine, Category 3 (1042)" Category::OceanGoing;
    "1033-line-haul" "Locomotive, line-haul cycle (1033)" Category::Locomotive { is_switch: false };
    "1033-switch" "Locomotive, switch cycle (1033)" Category::Locomotive { is_switch: true };
}

pub const OF_1036: &[&str] = ANY_CATEGORY.split_at(3).0;
pub const NOT_OF_1036: &[&str] = ANY_CATEGORY.split_at(3).1;
const HIGHWAY: &[&str] = ANY_CATEGORY.split_at(4).0;
pub const OF_1054: &[&str] = &["1054", "1054-marine-generator"];
const OF_1039: &[&str] = &["1039", "1039-generator", "1039-hand-start"];
const OF_1042: &[&str] = &["1042-commercial", "1042-recreational"];

pub const SERVICE_CLASS: Choice<ServiceClass> = Choice::new(
    "service_class",
    "Primary intended service class",
    &[("heavy", "Heavy HDE"), ("medium", "Medium HDE"), ("light", "Light HDE"), ("spark", "Spark-ignition HDE")],
    &[ServiceClass::Heavy, ServiceClass::Medium, ServiceClass::Light, ServiceClass::Spark],
);
pub const FUEL_TYPE: Choice<Fuel> = Choice::new(
    "fuel_type",
    "Type of fuel",
    &[
        ("other", "Diesel, gasoline or other"),
        ("natural-gas", "Natural gas"),
        ("gaseous", "LPG or another gas"),
        ("alcohol", "Alcohol"),
    ],
    &[Fuel::Other, Fuel::NaturalGas, Fuel::OtherGas, Fuel::Alcohol],
);
const ENGINE_CLASS: Choice<EngineClass> = Choice::new(
    "engine_class",
    "Displacement class",
    &[("II", "II"), ("I", "I, from 100 cc"), ("I-small", "I, under 100 cc"), ("III", "III"), ("IV", "IV"), ("V", "V")],
    &[EngineClass::Ii, EngineClass::I, EngineClass::IUnder100Cc, EngineClass::Iii, EngineClass::Iv, EngineClass::V],
);
/// The tier, and whether it is a Tier 1 locomotive first built before 2002.
const TIER: Choice<Option<(u8, bool)>> = Choice::new(
    "tier",
    "Tier of standards",
    &[
        ("latest", "The latest"),
        ("4", "Tier 4"),
        ("3", "Tier 3"),
        ("2", "Tier 2"),
        ("1", "Tier 1"),
        ("1-early", "Tier 1, locomotive from before 2002"),
        ("0", "Tier 0"),
    ],
    &[None, Some((4, false)), Some((3, false)), Some((2, false)), Some((1, false)), Some((1, true)), Some((0, false))],
);
const ON_ULSD: Choice<bool> = Choice::new(
    "test_fuel",
    "Diesel test fuel",
    &[("ulsd", "Ultra-low sulfur"), ("lsd", "Low sulfur")],
    &[true, false],
);
const ALTERNATE_CAPS: Choice<bool> = Choice::new(
    "FEL_caps",
    "FEL caps",
    &[("primary", "Primary"), ("alternate", "Alternate, for up to 5 % of production")],
    &[false, true],
);
/// It names a row, so that it does not outlast a change of power.
pub const CONFIRMED: Choice<&str> = Choice::new(
    "confirmed",
    "Row that you have checked against Table 1 of 1039.101",
    &[
        ("none", "None"),
        ("under-8", nonroad::UNDER_8),
        ("8-18", nonroad::FROM_8),
        ("37-55", nonroad::FROM_37),
        ("130-560", nonroad::FROM_130),
        ("over-560-generator", nonroad::LARGE_GENERATORS),
        ("over-560", nonroad::LARGE_OTHERS),
    ],
    &[
        "",
        nonroad::UNDER_8,
        nonroad::FROM_8,
        nonroad::FROM_37,
        nonroad::FROM_130,
        nonroad::LARGE_GENERATORS,
        nonroad::LARGE_OTHERS,
    ],
);

const MODEL_YEAR: Var<f64> = Var::count("model_year", "Model year").symbol("").bounds(Bounds::Whole(1950.0, 2100.0));
const POWER: Var<Power> =
    Var::new("P_engine", "Maximum engine power", &kind::POWER).symbol("").positive().usually(1e3, 1e7);
const DISPLACEMENT: Var<Volume> =
    Var::new("V_cylinder", "Displacement of one cylinder", &kind::VOLUME).symbol("").positive().usually(1e-4, 0.03);
const CYLINDERS: Var<f64> = Var::count("cylinders", "Number of cylinders").symbol("").bounds(Bounds::Whole(1.0, 60.0));
const SPEED: Var<Frequency> =
    Var::new("f_ninuse", "Maximum in-use engine speed", &kind::SPEED).symbol("").positive().usually(0.8, 40.0);
pub const SELECTED_CO: Var<f64> = STANDARD.like("CO_selected", "Selected level of CO").symbol("CO");
pub const FEL_NOX: Var<f64> = STANDARD.like("FEL_NOx", "Family emission limit of NOx");
pub const FEL_SUM: Var<f64> = STANDARD.like("FEL_NOxHC", "Family emission limit of NOx with hydrocarbons");
pub const FEL_PM: Var<f64> = STANDARD.like("FEL_PM", "Family emission limit of PM");
pub const CAP_NOX: Var<f64> = STANDARD.like("cap_NOx", "Tier 2 standard that caps the FEL of NOx or NOx+HC").symbol("");
pub const CAP_PM: Var<f64> = STANDARD.like("cap_PM", "Tier 2 standard that caps the FEL of PM").symbol("");

const fn with(input: Input, categories: &'static [&'static str]) -> Input {
    input.only_with(&STANDARDS, categories)
}

#[rustfmt::skip]
pub const INPUTS: [Input; 19] = [
    Input::choice(&STANDARDS),
    with(Input::choice(&SERVICE_CLASS), HIGHWAY),
    with(Input::choice(&ENGINE_CLASS), OF_1054),
    with(Input::choice(&TIER), &["1042-category-3", "1033-line-haul", "1033-switch"]),
    with(Input::optional(&MODEL_YEAR), ANY_CATEGORY),
    with(Input::optional(&POWER), &["1039", "1039-generator", "1039-hand-start", "1042-commercial", "1042-recreational"]),
    with(Input::choice(&CONFIRMED), OF_1039),
    with(Input::optional(&DISPLACEMENT), OF_1042),
    with(Input::optional(&CYLINDERS), &["1042-commercial"]),
    with(Input::optional(&SPEED), &["1042-category-3"]),
    with(Input::optional(&SELECTED_CO), &["1048-pair", "1048-field-pair"]),
    with(Input::choice(&FUEL_TYPE), ANY_CATEGORY),
    with(Input::choice(&ON_ULSD), &["1033-line-haul", "1033-switch"]),
    with(Input::optional(&FEL_NOX), &["1036-ftp", "1036-set", "1036-llc", "86", "1039", "1039-generator", "1042-commercial", "1033-line-haul", "1033-switch"]),
    with(Input::optional(&FEL_SUM), &["1039", "1039-generator", "1039-hand-start", "1054", "1054-marine-generator", "1042-commercial", "1042-recreational"]),
    with(Input::optional(&FEL_PM), &["86", "1039", "1039-generator", "1039-hand-start", "1042-commercial", "1042-recreational", "1033-line-haul", "1033-switch"]),
    with(Input::choice(&ALTERNATE_CAPS), OF_1039),
    with(Input::optional(&CAP_NOX), OF_1042),
    with(Input::optional(&CAP_PM), OF_1042),
];

pub const GROUP: Group = Group::new("Engine category", &INPUTS).of_set_up();

impl Category {
    /// A job that makes no choice does not list that among its defaults.
    pub fn of(given: &Given) -> Self {
        if given.has(&STANDARDS.variable) { given.choice(&STANDARDS) } else { Self::None }
    }

    pub fn is_field_test(self) -> bool {
        matches!(self, Self::LargeSpark(LargeEngine::InField | LargeEngine::SevereDutyInField))
            || self == Self::LargeSparkPair(OF_FIELD_TESTS)
    }
}

/// A choice that is for another category would otherwise be passed over without a word.
pub fn warn_of_unused_choices(given: &Given, findings: &mut Findings) {
    let category = given.chosen(&STANDARDS);
    for input in INPUTS.iter().filter(|input| input.only_with.is_some_and(|(_, own)| !own.contains(&category))) {
        if input.default.zip(given.typed(input.variable)).is_some_and(|(default, typed)| typed != default) {
            findings.warn(format!("{} was given but is not used with these standards.", input.name()));
        }
    }
}

pub fn standards(given: &Given) -> Result<Option<Standards>> {
    let Some(set) = of_category(given)? else { return Ok(None) };
    let message = match (given.maybe(&MODEL_YEAR), set.years) {
        (Some(year), (first, _)) if year < f64::from(first) => {
            format!("is {year}, but the chosen standards start with {first}")
        }
        (Some(year), (_, last)) if year > f64::from(last) => {
            format!("is {year}, but the chosen standards end with {last}")
        }
        _ => return Ok(Some(set)),
    };
    Err(Error::about(MODEL_YEAR.name, format!("{message}; choose others, or type them")))
}

/// For the cap of a highway engine's FEL. A blank is the latest year, which has the lowest.
fn year_of_cap(given: &Given) -> f64 {
    given.maybe(&MODEL_YEAR).unwrap_or_else(|| {
        if given.has(&FEL_NOX) {
            given.assume(&MODEL_YEAR, || "the latest".to_owned());
        }
        f64::INFINITY
    })
}

fn of_category(given: &Given) -> Result<Option<Standards>> {
    let fuel = || given.choice(&FUEL_TYPE);
    let kilowatts = || Ok::<_, Error>(given.get(&POWER)?.to_si() / 1e3);
    // With the input that is at fault if there are none.
    let (standards, input) = match Category::of(given) {
        Category::None => return Ok(None),
        Category::Highway(cycle) => {
            let class = given.choice(&SERVICE_CLASS);
            (highway::part_1036(class, cycle, year_of_cap(given), fuel()), SERVICE_CLASS.variable.name)
        }
        Category::EarlierHighway if given.chosen(&SERVICE_CLASS) == "spark" => {
            let message = "is spark, but the standards of 86.007-11 are for diesel engines; type those of 86.008-10";
            (Err(Error::new(message)), SERVICE_CLASS.variable.name)
        }
        Category::EarlierHighway => return Ok(Some(highway::part_86(year_of_cap(given), fuel()))),
        Category::Nonroad(application) => {
            let alternate = given.has(&ALTERNATE_CAPS.variable) && given.choice(&ALTERNATE_CAPS);
            (nonroad::part_1039(kilowatts()?, application, alternate, fuel()), POWER.name)
        }
        Category::LargeSpark(engine) => return Ok(Some(spark::part_1048(engine, fuel()))),
        Category::LargeSparkPair(formula) => {
            let co = given.get(&SELECTED_CO)? * GRAMS_PER_KILOWATT_HOUR;
            (spark::part_1048_by_formula(formula, co, fuel()), SELECTED_CO.name)
        }
        Category::SmallSpark { is_marine_generator } => {
            (spark::part_1054(given.choice(&ENGINE_CLASS), is_marine_generator, fuel()), ENGINE_CLASS.variable.name)
        }
        Category::Marine { is_commercial } => {
            let (power, litres) = (kilowatts()?, given.get(&DISPLACEMENT)?.to_si() * 1e3);
            let service = match is_commercial {
                true => Service::Commercial { cylinders: given.get(&CYLINDERS)? },
                false => Service::Recreational,
            };
            (marine::categories_1_and_2(power, litres, service, fuel()), DISPLACEMENT.name)
        }
        Category::OceanGoing => {
            let tier = given.choice(&TIER).map_or(3, |(tier, _)| tier);
            let speed = given.get(&SPEED)?.to_si() * 60.0;
            (marine::category_3(tier, speed, given.maybe(&MODEL_YEAR), fuel()), TIER.variable.name)
        }
        Category::Locomotive { is_switch } => {
            let (tier, is_from_before_2002) = given.choice(&TIER).unwrap_or((4, false));
            let own = Locomotive { tier, is_from_before_2002, is_tested_on_ulsd: given.choice(&ON_ULSD) };
            return Ok(Some(locomotive::part_1033(own, is_switch, fuel())));
        }
    };
    standards.map(Some).map_err(|error| error.of(input))
}
