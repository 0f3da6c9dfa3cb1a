//! The values that the statistics work on.

use crate::error::quoted;
use crate::framework::prelude::*;
use crate::units::Unit;

pub const Y: Var<f64> =
    Var::new("y", "Measured value", &kind::ANY).aliases("value, values, measured, reading, feedback");
pub const Y_REF: Var<f64> = Var::new("y_ref", "Reference value", &kind::ANY).aliases("reference, ref, standard, x");
pub const N: Var<f64> = Var::count("N", "Number of values");
pub const MEAN: Var<f64> = Var::new("mean", "Mean", &kind::ANY).symbol("ȳ");
pub const MEAN_REF: Var<f64> = Var::new("mean_ref", "Mean of the reference values", &kind::ANY).symbol("ȳ_ref");
pub const SIGMA: Var<f64> = Var::new("sigma", "Standard deviation", &kind::ANY).symbol("σ_y").not_negative();

pub static MEAN_EQUATION: Equation = Equation::stated("Eq. 1065.602-1", r"\bar{y} = \frac{\sum_{i=1}^{N} y_i}{N}");
pub static SIGMA_EQUATION: Equation =
    Equation::stated("Eq. 1065.602-2", r"\sigma_y = \sqrt{\frac{\sum_{i=1}^{N} (y_i - \bar{y})^2}{N - 1}}");

/// The unit of y. Statistics convert nothing, so y_ref must not be in another.
pub fn common_unit(reading: Reading<'_>) -> Result<&str> {
    let [own, other] = [&Y, &Y_REF].map(|var| reading.unit(var).unwrap_or_default());
    let is_same = own == other || Unit::parse(own).is_some() && Unit::parse(own) == Unit::parse(other);
    match is_same || own.is_empty() || other.is_empty() {
        true => Ok(own),
        false => {
            Err(Error::new(format!("y is in {} and y_ref in {}; give both in one unit", quoted(own), quoted(other))))
        }
    }
}
