//! Every procedure's description, a folder to a subject.

/// A simulated table that the site also offers as a file.
macro_rules! sample {
    ($name:literal) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/public/samples/", $name))
    };
}

mod analyzer_checks;
mod balances;
mod catalog;
mod compliance;
mod corrections;
mod cycles;
mod emission_test;
mod flow;
mod gas_properties;
mod general;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports, reason = "only the page uses it"))]
pub mod guidance;
mod mass_and_work;
mod off_cycle;
mod part86;
mod signal_shape;
mod statistics;
mod timeline;
mod verification;
mod weighing;

#[cfg(test)]
pub mod tests;

pub use catalog::{CATALOG, find};
