//! From a result to a verdict against the standards of its part.

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] = &[];
