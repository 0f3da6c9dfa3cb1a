//! The verifications of subparts D and F that go with a flow meter, a dynamometer or a sampling system.

pub mod cylinder;
pub mod dilution_ratio;
mod injected;
pub mod leak;
pub mod leak_rate;
pub mod linearity;
pub mod off_site;
pub mod propane;
pub mod proportional;
pub mod response;
pub mod torque;
