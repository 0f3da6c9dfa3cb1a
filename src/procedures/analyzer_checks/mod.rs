//! The recurring checks of gas analyzers and their sample conditioning, subpart D.

use crate::framework::prelude::*;

pub const PROCEDURES: &[&Procedure] = &[];
