//! Gravity, and a cylinder before and after.

use std::f64::consts::FRAC_PI_2;

use crate::framework::prelude::*;

pub const LATITUDE: Var<Angle> = Var::new("latitude", "Latitude, negative for south", &kind::ANGLE)
    .symbol("θ")
    .bounds(Bounds::Between(-FRAC_PI_2, FRAC_PI_2))
    .usually(-1.4, 1.4);
pub const A_G: Var<Acceleration> = Var::new("a_g", "Acceleration of gravity", &kind::ACCELERATION)
    .bounds(Bounds::Between(9.7, 9.9))
    .digits(11)
    .usually(9.76, 9.84);

pub const BEFORE: Var<Mass> = Var::new("m_before", "Cylinder before", &kind::MASS).not_negative();
pub const AFTER: Var<Mass> = BEFORE.like("m_after", "Cylinder after");
