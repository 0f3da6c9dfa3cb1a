//! The statistics of 1065.602.

pub mod expected;
pub mod regression;
pub mod samples;
pub mod significance;
pub mod summary;
