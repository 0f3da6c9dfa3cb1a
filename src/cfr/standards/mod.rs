//! The duty-cycle standards of the parts that set them, as of April 2024, and their rules for deterioration.

pub mod deterioration;
pub mod highway;
pub mod locomotive;
pub mod marine;
pub mod nonroad;
pub mod set;
pub mod spark;
