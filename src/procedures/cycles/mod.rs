//! Duty cycles: the engine map, the reference cycle, and validation of the run.

pub mod builtin;
pub mod clean_idle;
pub mod denormalize;
pub mod engine;
mod enhanced_idle;
pub mod feedback;
pub mod feedback_faults;
pub mod map;
mod map_faults;
pub mod normalized;
pub mod omissions;
pub mod quantity;
pub mod reference;
pub mod speeds;
pub mod times;
pub mod transmission;
pub mod validation;
pub mod validation_charts;
pub mod validation_criteria;
