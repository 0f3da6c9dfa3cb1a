//! What a lab records in place of a quantity, where no fixed factor turns one into the other.

use super::kind;
use super::quantity::MassRate;
use super::unit::{Datum, Unit};
use super::variable::{Var, Variable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StandIn {
    /// For a molar flow.
    MassFlow,
    /// The mass of water to a mass of dry air, for an amount of water.
    HumidityRatio,
    /// A percentage of a reference torque, for a torque.
    ShareOfTorque,
}

const MASS_FLOW: Var<MassRate> = Var::new("", "", &kind::MASS_FLOW).usually(-0.03, 30.0).usually_reaching(1e-3);
const HUMIDITY_RATIO: Var<f64> = Var::new("", "", &kind::MASS_FRACTION).between(0.0, 1.0);
const SHARE_OF_TORQUE: Var<f64> = Var::new("", "", &kind::PERCENTAGE).between(-2.0, 2.0);

impl StandIn {
    /// The one, if any, that a value of `variable` in this unit is.
    pub fn of(variable: &Variable, unit: &str) -> Option<Self> {
        let own = if variable.is_humidity { Self::HumidityRatio } else { Self::MassFlow };
        ((variable.is_humidity || *variable.measure == kind::MOLAR_FLOW.0) && own.is_in(unit)).then_some(own)
    }

    pub fn is_in(self, text: &str) -> bool {
        let Some(unit) = Unit::parse(text) else { return false };
        match self {
            Self::MassFlow => kind::MASS_FLOW.0.has_dimension_of(unit),
            // `wt%` may be of the moist air, and labs write `g/lb` for grains as well as for grams.
            Self::HumidityRatio => {
                unit.datum == Datum::ByMass
                    && text.contains('/')
                    && !text.contains('%')
                    && Unit::parse("g/lb") != Some(unit)
            }
            Self::ShareOfTorque => Unit::parse("%") == Some(unit),
        }
    }

    /// What is read, under the name of the variable that it stands in for.
    pub fn variable(self, of: &Variable) -> Variable {
        let own = match self {
            Self::MassFlow => MASS_FLOW.0,
            Self::HumidityRatio => HUMIDITY_RATIO.0,
            Self::ShareOfTorque => SHARE_OF_TORQUE.0,
        };
        Variable { name: of.name, label: of.label, ..own }
    }
}
