//! Off-cycle testing of heavy-duty highway engines, Part 1036 as of April 2024.

pub mod exclusions;
pub mod family;
pub mod pems;
mod rounding;
pub mod standards;
pub mod windows;
