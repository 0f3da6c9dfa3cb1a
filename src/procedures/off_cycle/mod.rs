//! Off-cycle emissions over a day of driving, 1036.530.

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] = &[];
