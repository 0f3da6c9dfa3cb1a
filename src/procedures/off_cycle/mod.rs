//! Off-cycle emissions over a day of driving, 1036.530.

mod bins;
mod columns;
mod day;
mod family;
mod inputs;
mod known_windows;
mod limits;
mod log;
mod moving;
mod pems;
mod record;
mod sample;
mod shift_days;
mod views;

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] =
    &[&shift_days::OFF_CYCLE, &family::FAMILY, &limits::LIMITS, &known_windows::KNOWN_WINDOWS];
