//! The regression of one quantity, judged by Table 2 of 1065.514 or by another part's limits.

use super::symbols::*;
use crate::cfr::cycle_validation::{Criteria, TABLE_2, rounded_for};
use crate::cfr::regression::Fit;
use crate::error::{Error, Result};
use crate::framework::*;
use crate::units::*;

/// The variables of speed, torque or power: slope, intercept, SEE, r² and the number of points.
pub struct Quantity {
    pub name: &'static str,
    pub criterion: Criterion,
    pub statistics: [Variable; 5],
    /// The lowest and highest slope, the intercept, SEE and r².
    limits: [Var<f64>; 5],
}

macro_rules! quantity {
    ($name:literal, $symbol:literal, $kind:expr, $intercept_of:literal, $see_of:literal) => {
        Quantity {
            name: $name,
            criterion: Criterion::new(concat!("Regression of ", $name), "1065.514(f), Table 2"),
            statistics: [
                Var::new(concat!("a1_", $name), concat!("Slope, ", $name), &kind::NUMBER)
                    .symbol(concat!("a_1", $symbol))
                    .0,
                Var::new(concat!("a0_", $name), concat!("Intercept, ", $name), &$kind)
                    .symbol(concat!("a_0", $symbol))
                    .0,
                Var::new(concat!("SEE_", $name), concat!("SEE, ", $name), &$kind).symbol(concat!("SEE_", $symbol)).0,
                Var::new(concat!("r2_", $name), concat!("r², ", $name), &kind::NUMBER)
                    .symbol(concat!("r_", $symbol, "^2"))
                    .0,
                Var::count(concat!("points_", $name), concat!("Points, ", $name)).symbol(concat!("N_", $symbol)).0,
            ],
            limits: [
                SLOPE_LIMIT.like(concat!("a1_", $name, "_min"), concat!("Lowest slope, ", $name)).symbol(""),
                SLOPE_LIMIT.like(concat!("a1_", $name, "_max"), concat!("Highest slope, ", $name)).symbol(""),
                SHARE_LIMIT
                    .like(concat!("a0_", $name, "_max"), concat!("Intercept, ", $name, ", of ", $intercept_of))
                    .symbol(""),
                SHARE_LIMIT.like(concat!("SEE_", $name, "_max"), concat!("SEE, ", $name, ", of ", $see_of)).symbol(""),
                R2_LIMIT.like(concat!("r2_", $name, "_min"), concat!("Lowest r², ", $name)).symbol(""),
            ],
        }
    };
}

const SLOPE_LIMIT: Var<f64> = Var::new("", "", &kind::NUMBER).bounds(Bounds::Between(0.1, 2.0)).usually(0.7, 1.1);
const SHARE_LIMIT: Var<f64> = Var::new("", "", &kind::PERCENTAGE).bounds(Bounds::Between(0.0, 0.5)).usually(0.005, 0.2);
const R2_LIMIT: Var<f64> = SLOPE_LIMIT.bounds(Bounds::Between(0.0, 1.0)).usually(0.6, 1.0);

pub static QUANTITIES: [Quantity; 3] = [
    quantity!("speed", "fn", kind::SPEED, "warm idle", "test speed"),
    quantity!("torque", "T", kind::TORQUE, "T_max", "T_max"),
    quantity!("power", "P", kind::POWER, "P_max", "P_max"),
];

static LIMIT_INPUTS: [Input; 15] = {
    let mut inputs = [Input::optional(&QUANTITIES[0].limits[0]); 15];
    let mut index = 0;
    while index < inputs.len() {
        inputs[index] = Input::optional(&QUANTITIES[index / 5].limits[index % 5]);
        index += 1;
    }
    inputs
};

pub const OTHER_LIMITS: Group = Group::new("Limits of another standard-setting part", &LIMIT_INPUTS)
    .hint("Each one left empty is Table 2's.")
    .folded();

/// One quantity's limits for one engine.
pub struct Limits {
    pub criteria: Criteria,
    /// The values, in SI, that the limits on the intercept and on SEE are shares of.
    pub bases: [f64; 2],
    paragraphs: [&'static str; 4],
}

/// A statistic as it is compared, and its limit.
pub type Statistic = (Case, Comparison);

impl Limits {
    /// For speed (0), torque (1) or power (2).
    pub fn of(given: &Given, index: usize) -> Result<Self> {
        let (vars, table) = (&QUANTITIES[index].limits, TABLE_2[index]);
        let limit = |which: usize, default: f64| given.maybe(&vars[which]).unwrap_or(default);
        let criteria = Criteria {
            slope: (limit(0, table.slope.0), limit(1, table.slope.1)),
            intercept: limit(2, table.intercept),
            see: limit(3, table.see),
            r2: limit(4, table.r2),
        };
        if criteria.slope.0 > criteria.slope.1 {
            return Err(Error::about(
                vars[0].name,
                format!("must not be above the highest slope, {}", criteria.slope.1),
            ));
        }
        let bases = match index {
            0 => [given.get(&F_NIDLE)?.value, given.get(&F_NTEST)?.value],
            1 => [given.get(&T_MAX)?.value; 2],
            _ => [given.get(&P_MAX)?.value; 2],
        };
        let paragraph = |which: &[usize]| {
            if which.iter().any(|which| given.has(&vars[*which])) { "as given" } else { "1065.514(f), Table 2" }
        };
        Ok(Self {
            criteria,
            bases,
            paragraphs: [paragraph(&[0, 1]), paragraph(&[2]), paragraph(&[3]), paragraph(&[4])],
        })
    }

    /// A feedback that never moves has no r², and fails as if it were 0.
    pub fn compare(&self, quantity: &'static Quantity, fit: &Fit) -> Result<[Statistic; 4]> {
        let Criteria { slope: (low, high), intercept, see, r2 } = self.criteria;
        let (slope, determination) = (rounded_for(fit.a1(), &[low, high])?, rounded_for(fit.r2.unwrap_or(0.0), &[r2])?);
        let compared = [
            ("Slope", Some(slope.1), slope.0, Limit::Between(low, high)),
            ("Intercept", None, fit.a0(), Limit::PlusMinus(intercept * self.bases[0])),
            ("SEE", None, fit.see.unwrap_or(f64::NAN), Limit::AtMost(see * self.bases[1])),
            ("r²", Some(determination.1), determination.0, Limit::AtLeast(r2)),
        ];
        Ok([0, 1, 2, 3].map(|index| {
            let (name, decimals, si, limit) = compared[index];
            let how = if decimals.is_some() { ", rounded" } else { "" };
            let term = Term { variable: &quantity.statistics[index], si };
            let case = quantity.criterion.named(format!("{name} of {}{how}", quantity.name));
            (case.under(self.paragraphs[index]), Comparison { term, limit, unit: None, decimals })
        }))
    }
}
