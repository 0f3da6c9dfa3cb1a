//! One view to an address.

pub mod board;
pub mod examples;
pub mod home;
pub mod live;
pub mod manual;
mod offers;
pub mod procedure;
pub mod records;
