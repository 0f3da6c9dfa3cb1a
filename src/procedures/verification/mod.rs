//! The verifications of subparts D and F that go with a flow meter or a dynamometer.

pub mod cylinder;
pub mod dilution_ratio;
pub mod leak;
pub mod leak_rate;
pub mod linearity;
pub mod propane;
pub mod proportional;
pub mod torque;
