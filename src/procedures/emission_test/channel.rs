//! One analyzer's readings of a run of samples, on their way through the corrections of 1065.650(c)(1).

use std::ops::Range;

use super::analyzers::{Analyzer, Background, Dried};
use super::passes::{Pass, Passes};
use super::species::Gas;
use crate::cfr::emissions::corrections::Dryer;
use crate::error::Result;
use crate::procedures::timeline::Delayed;
use crate::support::simd::Lanes;

#[derive(Clone)]
pub struct Channel<'a> {
    pub gas: Gas,
    /// `None` for a bag.
    signal: Option<Delayed<'a>>,
    pub dryer: Option<Dryer<Lanes>>,
    /// The dryer's water where it is a column, delayed as the readings are.
    logged_water: Option<Delayed<'a>>,
    /// Of the drift correction.
    gain: f64,
    offset: Passes<f64>,
    /// Corrected for drift and contamination.
    background: Passes<f64>,
    /// `None` where the background goes through the sample's dryer, or lack of one.
    background_dryer: Option<Option<Dryer<Lanes>>>,
    pub reading: Lanes,
    /// Less drift and initial contamination, but as dry or wet as it was measured.
    pub net: Passes<Lanes>,
    /// With every correction made.
    pub wet: Passes<Lanes>,
    pub wet_background: Passes<Lanes>,
}

/// The gain and the offset that take drift and initial contamination out of a reading.
fn line(analyzer: &Analyzer) -> Result<(Passes<f64>, Passes<f64>)> {
    let (gain, offset) = analyzer.drift.map_or(Ok((1.0, 0.0)), |drift| drift.line())?;
    let initial = analyzer.initial.unwrap_or(0.0);
    Ok((
        Passes { uncorrected: 1.0, corrected: gain },
        Passes { uncorrected: 0.0 - initial, corrected: offset - initial },
    ))
}

fn dryer(analyzer: &Analyzer) -> Option<Dryer<Lanes>> {
    analyzer.dryer.map(|own| Dryer::leaving(if let Dried::To(water) = own { water.into() } else { Lanes::ZERO }))
}

impl<'a> Channel<'a> {
    /// One that reads nothing, for a figure that is worked out from the others.
    pub fn blank(gas: Gas) -> Self {
        Self {
            gas,
            signal: None,
            dryer: None,
            logged_water: None,
            gain: 1.0,
            offset: Passes::default(),
            background: Passes::default(),
            background_dryer: None,
            reading: Lanes::ZERO,
            net: Passes::default(),
            wet: Passes::default(),
            wet_background: Passes::default(),
        }
    }

    pub fn new(analyzer: &Analyzer, signal: Option<Delayed<'a>>, logged_water: Option<Delayed<'a>>) -> Result<Self> {
        let (gain, offset) = line(analyzer)?;
        let read_on = |own: &Analyzer, reading: f64| {
            line(own).map(|(gain, offset)| Passes::of(|pass| reading * gain[pass] + offset[pass]))
        };
        let (background, background_dryer) = match &analyzer.background {
            None => (Passes::default(), None),
            Some(Background::Read(reading)) => (read_on(analyzer, *reading)?, None),
            Some(Background::ReadOn(reading, own)) => (read_on(own, *reading)?, Some(dryer(own))),
            Some(Background::Corrected(wet)) => (Passes::of(|_| *wet), Some(None)),
        };
        let (reading, dryer) = (analyzer.bag.unwrap_or(0.0).into(), dryer(analyzer));
        Ok(Self {
            signal,
            dryer,
            logged_water,
            gain: gain.corrected,
            offset,
            background,
            background_dryer,
            reading,
            ..Self::blank(analyzer.gas)
        })
    }

    pub fn skip_to(&mut self, row: usize) {
        self.signal.iter_mut().chain(&mut self.logged_water).for_each(|signal| signal.skip_to(row));
    }

    #[inline(always)]
    pub fn read(&mut self, rows: &Range<usize>) {
        if let Some(signal) = &mut self.signal {
            self.reading = signal.lanes(rows);
        }
        if let Some(water) = &mut self.logged_water {
            self.dryer = Some(Dryer::leaving(water.lanes(rows)));
        }
        self.net.uncorrected = self.reading + self.offset.uncorrected;
        self.net.corrected = self.reading * self.gain + self.offset.corrected;
    }

    /// In the other lanes it counts as zero, since its gas's other range is in use.
    pub fn keep(&mut self, lanes: Lanes) {
        self.net = Passes::of(|pass| lanes & self.net[pass]);
    }

    /// The water at the analyzer, from that in the sample.
    pub fn water_at_analyzer(&self, water: Lanes) -> Lanes {
        self.dryer.map_or(water, |dryer| dryer.water.fast_min(water))
    }

    /// For removed water and, if it is NOx, for intake humidity.
    #[inline(always)]
    fn factor(&self, dryer: &Option<Dryer<Lanes>>, water: Lanes, humidity_factor: Lanes) -> Lanes {
        let for_water = match dryer {
            Some(dryer) => dryer.factors(water),
            None => Lanes::ONE,
        };
        if self.gas.is_nox() { for_water * humidity_factor } else { for_water }
    }

    #[inline(always)]
    pub fn rewet(&mut self, pass: Pass, water: Lanes, humidity_factor: Lanes) {
        self.wet[pass] = self.net[pass] * self.factor(&self.dryer, water, humidity_factor);
    }

    pub fn rewet_background(&mut self, water: Lanes, humidity_factor: Lanes) {
        let factor = self.factor(self.background_dryer.as_ref().unwrap_or(&self.dryer), water, humidity_factor);
        self.wet_background = Passes::of(|pass| self.background[pass] * factor);
    }
}
