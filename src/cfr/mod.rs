//! The regulation's equations: pure functions with no I/O, a file to a subject.

pub mod analyzers;
pub mod cfv;
pub mod constants;
pub mod curve;
pub mod cycle_validation;
pub mod duty_cycle;
mod edition;
pub mod emissions;
pub mod engine_map;
pub mod expected;
pub mod gravity;
pub mod humidity;
pub mod idle_rules;
pub mod leak;
pub mod linearity;
mod messages;
pub mod molar_mass;
pub mod off_cycle;
pub mod omissions;
pub mod part86;
pub mod pdp;
pub mod reference_flow;
pub mod regression;
pub mod response;
pub mod schedule;
pub mod significance;
pub mod ssv;
pub mod standards;
pub mod statistics;
pub mod torque;
pub mod tracer;
pub mod venturi;
pub mod viscosity;
pub mod weighing;

pub use edition::Edition;
pub use messages::in_rpm;
