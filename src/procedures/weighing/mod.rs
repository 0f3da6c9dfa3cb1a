//! Weighing PM filters, 1065.390, 590 and 595.

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] = &[];
