//! Calculations of the US EPA's engine-testing rules, 40 CFR Part 1065. Not a product of the EPA.
//!
//! The interface is the job file that the page saves and the command line runs: [`run`] takes a job
//! and gives its result.
//!
//! ```
//! let job = r#"{ "procedure": "gravity", "inputs": { "latitude": "45 deg" } }"#;
//! let outcome = calc1065::run(job, ".".as_ref())?;
//! assert_eq!(outcome.status(), calc1065::Status::Pass);
//! assert_eq!(format!("{:.10}", outcome.output("a_g").unwrap()), "9.8061992026");
//! # Ok::<(), calc1065::Error>(())
//! ```

// The unit tests run natively. What is built for wasm32 alone is tested in Chromium.
#![cfg(not(all(test, target_arch = "wasm32")))]

#[cfg(target_arch = "wasm32")]
mod app;
mod cfr;
mod charts;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
#[cfg(not(target_arch = "wasm32"))]
mod daemon;
mod error;
mod framework;
mod live;
mod present;
mod procedures;
mod run;
mod support;
mod table;
mod units;
mod vocabulary;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports, reason = "natively only the tests use it"))]
mod workbench;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use app::main;
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::main;
pub use error::Error;
pub use framework::Status;
#[cfg(not(target_arch = "wasm32"))]
pub use run::outcome::{Outcome, run};
