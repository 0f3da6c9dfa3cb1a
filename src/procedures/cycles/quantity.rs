//! The three quantities that cycle validation regresses.

use std::ops::Index;

use crate::cfr::engine_map::power;
use crate::framework::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Speed,
    Torque,
    Power,
}

/// Something of each.
#[derive(Clone, Copy)]
pub struct Shaft<T> {
    pub speed: T,
    pub torque: T,
    pub power: T,
}

impl Quantity {
    pub const ALL: [Self; 3] = [Self::Speed, Self::Torque, Self::Power];
}

impl Shaft<f64> {
    /// In SI.
    pub fn at(speed: f64, torque: f64) -> Self {
        Self { speed, torque, power: power(si(speed), si(torque)).value }
    }
}

impl<T> Index<Quantity> for Shaft<T> {
    type Output = T;

    fn index(&self, quantity: Quantity) -> &T {
        match quantity {
            Quantity::Speed => &self.speed,
            Quantity::Torque => &self.torque,
            Quantity::Power => &self.power,
        }
    }
}
