//! A simulated test cell: a CFV behind a restrictor, with a reference meter.

use super::message::{Channel, Hello, Sample};
use crate::cfr::venturi::{self, Inlet};
use crate::units::si;

/// The venturi and its air, as a calibration's inputs.
pub const INPUTS: [(&str, &str); 3] = [("d_t", "76.2 mm"), ("beta", "0.4"), ("M_mix", "28.7805 g/mol")];
pub const DISCHARGE_COEFFICIENT: f64 = 0.985;
/// The restrictor's positions are 1 to this. At the last two the venturi is no longer choked.
pub const POSITIONS: u32 = 12;
/// Of the cell's clock, between two samples.
pub const STEP: f64 = 0.25;

const OUTLET: f64 = 66e3;
/// The pressure ratio above which it unchokes.
const UNCHOKED: f64 = 0.82;

pub struct Demo {
    pub position: u32,
    time: f64,
    inlet: f64,
    noise: u32,
}

impl Default for Demo {
    fn default() -> Self {
        Self { position: 1, time: 0.0, inlet: 99e3, noise: 1065 }
    }
}

impl Demo {
    pub fn hello() -> Hello {
        let channels = ["n_ref (mol/s)", "p_in (kPa)", "T_in (°C)", "dp (kPa)"].map(Channel::of_heading).into();
        Hello { cell: "Demonstration cell".to_owned(), channels, is_simulated: true, ..Hello::default() }
    }

    /// From −1 to 1, by Marsaglia's xorshift.
    fn noise(&mut self) -> f64 {
        self.noise ^= self.noise << 13;
        self.noise ^= self.noise >> 17;
        self.noise ^= self.noise << 5;
        f64::from(self.noise) / 2_147_483_648.0 - 1.0
    }

    pub fn next_sample(&mut self) -> Sample {
        let target = 99e3 - 1900.0 * f64::from(self.position - 1) - if self.position > 10 { 2500.0 } else { 0.0 };
        (self.time, self.inlet) = (self.time + STEP, self.inlet + (target - self.inlet) * 0.4);
        let gas = Inlet {
            pressure: si(self.inlet),
            temperature: si(298.15),
            molar_mass: si(0.028_780_5),
            compressibility: 1.0,
        };
        let choked = venturi::flow_coefficient(venturi::critical_ratio(0.4, 1.399), 0.4, 1.399);
        let loss = 1.0 - 0.8 * (OUTLET / self.inlet - UNCHOKED).max(0.0);
        let flow = venturi::flow(DISCHARGE_COEFFICIENT * loss, choked, venturi::throat_area(si(0.0762)), &gas).value;
        let readings = [(flow, 0.03), (self.inlet / 1e3, 0.02), (25.0, 0.05), ((self.inlet - OUTLET) / 1e3, 0.02)];
        let noisy = readings.map(|(value, noise)| Some(((value + noise * self.noise()) * 1e3).round() / 1e3));
        Sample {
            time: self.time,
            values: Self::hello().channels.into_iter().map(|own| own.name).zip(noisy).collect(),
            ..Sample::default()
        }
    }
}
