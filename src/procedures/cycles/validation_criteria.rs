//! The regression of one quantity, judged by Table 2 of 1065.514 or by another part's limits.

use super::quantity::{Quantity, Shaft};
use crate::cfr::cycle_validation::{Criteria, OF_POWER, OF_SPEED, OF_TORQUE, rounded_for};
use crate::cfr::regression::Fit;
use crate::framework::prelude::*;
use crate::framework::{Case, Comparison};
use crate::support::const_list::ConstList;
use crate::vocabulary::engine::{F_NIDLE, F_NTEST, P_MAX, T_MAX};

/// The variables of the regression of speed, torque or power.
pub struct Regression {
    pub name: &'static str,
    pub criterion: Criterion,
    table_2: Criteria,
    pub slope: Variable,
    pub intercept: Variable,
    pub see: Variable,
    pub r2: Variable,
    pub points: Variable,
    lowest_slope: Var<f64>,
    highest_slope: Var<f64>,
    largest_intercept: Var<f64>,
    largest_see: Var<f64>,
    lowest_r2: Var<f64>,
}

impl Regression {
    pub const fn statistics(&self) -> [&Variable; 5] {
        [&self.slope, &self.intercept, &self.see, &self.r2, &self.points]
    }

    const fn limit_inputs(&'static self) -> [Input; 5] {
        [
            Input::optional(&self.lowest_slope),
            Input::optional(&self.highest_slope),
            Input::optional(&self.largest_intercept),
            Input::optional(&self.largest_see),
            Input::optional(&self.lowest_r2),
        ]
    }
}

macro_rules! regression {
    ($name:literal, $symbol:literal, $kind:expr, $table_2:expr, $intercept_of:literal, $see_of:literal) => {
        Regression {
            name: $name,
            criterion: Criterion::new(concat!("Regression of ", $name), "1065.514(f), Table 2"),
            table_2: $table_2,
            slope: Var::new(concat!("a1_", $name), concat!("Slope, ", $name), &kind::NUMBER)
                .symbol(concat!("a_1", $symbol))
                .0,
            intercept: Var::new(concat!("a0_", $name), concat!("Intercept, ", $name), &$kind)
                .symbol(concat!("a_0", $symbol))
                .0,
            see: Var::new(concat!("SEE_", $name), concat!("SEE, ", $name), &$kind).symbol(concat!("SEE_", $symbol)).0,
            r2: Var::new(concat!("r2_", $name), concat!("r², ", $name), &kind::NUMBER)
                .symbol(concat!("r_", $symbol, "^2"))
                .0,
            points: Var::count(concat!("points_", $name), concat!("Points, ", $name)).symbol(concat!("N_", $symbol)).0,
            lowest_slope: SLOPE_LIMIT.like(concat!("a1_", $name, "_min"), concat!("Lowest slope, ", $name)).symbol(""),
            highest_slope: SLOPE_LIMIT
                .like(concat!("a1_", $name, "_max"), concat!("Highest slope, ", $name))
                .symbol(""),
            largest_intercept: SHARE_LIMIT
                .like(concat!("a0_", $name, "_max"), concat!("Intercept, ", $name, ", of ", $intercept_of))
                .symbol(""),
            largest_see: SHARE_LIMIT
                .like(concat!("SEE_", $name, "_max"), concat!("SEE, ", $name, ", of ", $see_of))
                .symbol(""),
            lowest_r2: R2_LIMIT.like(concat!("r2_", $name, "_min"), concat!("Lowest r², ", $name)).symbol(""),
        }
    };
}

const SLOPE_LIMIT: Var<f64> = Var::new("", "", &kind::NUMBER).bounds(Bounds::Between(0.1, 2.0)).usually(0.7, 1.1);
const SHARE_LIMIT: Var<f64> = Var::new("", "", &kind::PERCENTAGE).bounds(Bounds::Between(0.0, 0.5)).usually(0.005, 0.2);
const R2_LIMIT: Var<f64> = SLOPE_LIMIT.bounds(Bounds::Between(0.0, 1.0)).usually(0.6, 1.0);

pub static REGRESSIONS: Shaft<Regression> = Shaft {
    speed: regression!("speed", "fn", kind::SPEED, OF_SPEED, "warm idle", "test speed"),
    torque: regression!("torque", "T", kind::TORQUE, OF_TORQUE, "T_max", "T_max"),
    power: regression!("power", "P", kind::POWER, OF_POWER, "P_max", "P_max"),
};

const IS_GASEOUS_LLC: Choice<bool> = Choice::new(
    "validation_limits",
    "Limits",
    &[
        ("1065", "Table 2 of 1065.514"),
        ("llc-single-point", "Low Load Cycle, gaseous fuel fed at one point, 1036.514(e)"),
    ],
    &[false, true],
);

/// 1036.514(e), for a spark-ignition engine.
fn for_gaseous_llc(quantity: Quantity, table_2: Criteria) -> Criteria {
    let see = if quantity == Quantity::Power { 0.15 } else { table_2.see };
    Criteria { slope: (0.8, 1.03), r2: 0.65, see, ..table_2 }
}

static LIMIT_INPUTS: [Input; 16] = {
    let mut inputs = ConstList::starting_with(&[Input::choice(&IS_GASEOUS_LLC)]);
    inputs.extend(&REGRESSIONS.speed.limit_inputs());
    inputs.extend(&REGRESSIONS.torque.limit_inputs());
    inputs.extend(&REGRESSIONS.power.limit_inputs());
    inputs.finish()
};

pub const OTHER_LIMITS: Group = Group::new("Limits of another standard-setting part", &LIMIT_INPUTS)
    .hint("Each one left empty is that of the table chosen.")
    .of_set_up()
    .folded();

/// One quantity's limits for one engine.
pub struct Limits {
    pub criteria: Criteria,
    /// The values, in SI, that those two limits are shares of.
    pub base_of_intercept: f64,
    pub base_of_see: f64,
    regression: &'static Regression,
    /// The names of the limits that the user gave.
    given: Vec<&'static str>,
    is_of_llc: bool,
}

/// A statistic as it is compared, and its limit.
pub type Statistic = (Case, Comparison);

impl Limits {
    pub fn of(given: &Given, quantity: Quantity) -> Result<Self> {
        let regression = &REGRESSIONS[quantity];
        let is_of_llc = given.choice(&IS_GASEOUS_LLC) && quantity != Quantity::Speed;
        let table = if is_of_llc { for_gaseous_llc(quantity, regression.table_2) } else { regression.table_2 };
        let limit = |var: &Var<f64>, default: f64| given.maybe(var).unwrap_or(default);
        let (low, high) =
            (limit(&regression.lowest_slope, table.slope.0), limit(&regression.highest_slope, table.slope.1));
        let criteria = Criteria {
            slope: (low, high),
            intercept: limit(&regression.largest_intercept, table.intercept),
            see: limit(&regression.largest_see, table.see),
            r2: limit(&regression.lowest_r2, table.r2),
        };
        if low > high {
            return Err(Error::about(
                regression.lowest_slope.name,
                format!("must not be above the highest slope, {high}"),
            ));
        }
        let [base_of_intercept, base_of_see] = match quantity {
            Quantity::Speed => [given.get(&F_NIDLE)?.value, given.get(&F_NTEST)?.value],
            Quantity::Torque => [given.get(&T_MAX)?.value; 2],
            Quantity::Power => [given.get(&P_MAX)?.value; 2],
        };
        let given =
            regression.limit_inputs().iter().filter(|input| given.has(input.variable)).map(Input::name).collect();
        Ok(Self { criteria, base_of_intercept, base_of_see, regression, given, is_of_llc })
    }

    /// A feedback that never moves has no r², and fails as if it were 0.
    pub fn compare(&self, fit: &Fit) -> Result<[Statistic; 4]> {
        let (own, Criteria { slope: (low, high), intercept, see, r2 }) = (self.regression, self.criteria);
        let rounded =
            |value, limits: &[f64]| rounded_for(value, limits).map(|(value, decimals)| (value, Some(decimals)));
        let statistic = |name: &str, variable, (si, decimals): (f64, Option<usize>), limit, inputs: &[&Var<f64>]| {
            let case = own.criterion.named(format!(
                "{name} of {}{}",
                own.name,
                if decimals.is_some() { ", rounded" } else { "" }
            ));
            let case = match inputs.iter().any(|input| self.given.contains(&input.name)) {
                true => case.under("as given"),
                false if self.is_of_llc => case.under("1036.514(e)"),
                false => case,
            };
            (case, Comparison { term: Term { variable, si }, limit, unit: None, decimals })
        };
        let slopes = [&own.lowest_slope, &own.highest_slope];
        Ok([
            statistic("Slope", &own.slope, rounded(fit.a1(), &[low, high])?, Limit::Between(low, high), &slopes),
            statistic(
                "Intercept",
                &own.intercept,
                (fit.a0(), None),
                Limit::PlusMinus(intercept * self.base_of_intercept),
                &[&own.largest_intercept],
            ),
            statistic(
                "SEE",
                &own.see,
                (fit.see.unwrap_or(f64::NAN), None),
                Limit::AtMost(see * self.base_of_see),
                &[&own.largest_see],
            ),
            statistic("r²", &own.r2, rounded(fit.r2.unwrap_or(0.0), &[r2])?, Limit::AtLeast(r2), &[&own.lowest_r2]),
        ])
    }
}
