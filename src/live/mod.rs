//! Live values: messages, framing and averaging, with no transport. Times are passed in, in seconds.

pub mod ak;
pub mod framing;
pub mod lines;
pub mod message;
pub mod polling;
pub mod query;
mod row_times;
mod silence;
mod standstill;
pub mod turns;

#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "natively only the tests use it"))]
pub mod board;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "natively only the tests use it"))]
pub mod clock;
#[cfg(target_arch = "wasm32")]
pub mod demo;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "natively only the tests use it"))]
pub mod history;
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "natively only the tests use it"))]
pub mod recording;

#[cfg(test)]
mod polling_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod timing_tests;
