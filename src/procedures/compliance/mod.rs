//! From a result to a verdict against the standards of its part.

mod aging;
pub mod applicable;
pub mod category;
mod durability;
mod durability_fit;
mod durability_plan;
pub mod factors;
mod known_results;
mod look_up;
pub mod pollutants;
pub mod verdict;

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] =
    &[&known_results::COMPLIANCE, &durability::DETERIORATION, &look_up::LOOK_UP, &look_up::PAIRS];
