//! The recurring checks of gas analyzers and their sample conditioning, subpart D.

mod chiller;
mod contamination;
mod converter;
mod cutter;
mod dryer;
mod humidified;
mod interference;
mod nduv;
mod oxygen;
mod performance;
mod readings;
mod response_factor;

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] = &[
    &converter::EFFICIENCY,
    &dryer::VERIFY,
    &chiller::PENETRATION,
    &nduv::INTERFERENCE,
    &response_factor::DETERMINE,
    &oxygen::INTERFERENCE,
    &cutter::PENETRATION,
    &interference::VERIFY,
    &performance::VERIFY,
    &contamination::VERIFY,
];
