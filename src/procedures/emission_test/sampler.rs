//! A log's samples, through the corrections of 1065.650(c)(1) and the chemical balance.
//!
//! This runs for every sample, so it takes several at once, holds plain numbers in SI and allocates nothing.

use std::borrow::Cow;
use std::ops::Range;

use super::analyzers::{Analyzer, Recipe, find};
use super::flows::Flows;
use super::inputs::{CORRECTS_NOX, NO2_SHARE, Route};
use super::log::Log;
use super::passes::{Pass, Passes};
use super::species::Gas;
use crate::cfr::emissions::chemical_balance::{Air, Balance, Gases, Setting};
use crate::cfr::emissions::corrections::{Dryer, Ignition};
use crate::cfr::emissions::exhaust_flow::{from_dilute, from_fuel, from_intake_air};
use crate::framework::prelude::*;
use crate::procedures::balances::fuel;
use crate::procedures::timeline::Delayed;
use crate::support::simd::{self, Lanes};
use crate::vocabulary::air::{DILUTION_CO2, INTAKE_CO2, WATER_GAS};
use crate::vocabulary::exhaust::IGNITION;

/// Below this much fuel carbon per mole, fuel flow says nothing of exhaust flow.
const LEAST_CARBON: f64 = 1e-4;

#[derive(Clone)]
pub struct Channel<'a> {
    /// `None` for a bag.
    signal: Option<Delayed<'a>>,
    dryer: Option<Dryer>,
    is_nox: bool,
    /// Of the drift correction.
    gain: f64,
    offset: Passes<f64>,
    /// Corrected for drift and contamination.
    background: Passes<f64>,
    pub reading: Lanes,
    /// Less drift and initial contamination, but as dry or wet as it was measured.
    pub net: Passes<Lanes>,
    /// With every correction made.
    pub wet: Passes<Lanes>,
    pub wet_background: Passes<Lanes>,
}

/// Flows are in mol/s.
#[derive(Clone, Copy, Default)]
pub struct Solved {
    pub balance: Balance<Lanes>,
    pub flow: Lanes,
    pub dilution_flow: Lanes,
    /// The intake air, as 1065.643(b) finds it.
    pub intake_flow: Lanes,
}

#[derive(Clone)]
pub struct Sampler<'a> {
    pub channels: Vec<Channel<'a>>,
    pub setting: Setting,
    pub solved: Passes<Solved>,
    /// The flow that the route starts from.
    pub metered: Lanes,
    pub humidity_correction: Option<Ignition>,
    pub is_dilute: bool,
    pub flows: &'a Flows<'a>,
    /// Each gas of the balance as a share of one channel.
    sources: Gases<Option<(usize, f64)>>,
    humidity_factor: Lanes,
    /// In dry air.
    intake_co2: f64,
    dilution_co2: f64,
    wettest_dryer: f64,
}

impl<'a> Sampler<'a> {
    /// `columns` has one entry to an analyzer, `None` for a bag.
    pub fn new(
        log: &'a Log<'a>,
        flows: &'a Flows<'a>,
        analyzers: &[Analyzer],
        columns: &'a [Option<Cow<[f64]>>],
    ) -> Result<Self> {
        let (given, ignition) = (log.columns.given, log.columns.given.choice(&IGNITION));
        let mut channels = Vec::new();
        for (analyzer, column) in analyzers.iter().zip(columns) {
            let (gain, offset) = analyzer.drift.map_or(Ok((1.0, 0.0)), |drift| drift.line())?;
            let initial = analyzer.initial.unwrap_or(0.0);
            let (gain, offset) = (
                Passes { uncorrected: 1.0, corrected: gain },
                Passes { uncorrected: 0.0 - initial, corrected: offset - initial },
            );
            channels.push(Channel {
                signal: column.as_ref().map(|values| log.timeline.delayed(values, analyzer.delay(), flows.first_row)),
                dryer: analyzer.dryer.map(Dryer::leaving),
                is_nox: analyzer.gas.is_nox(),
                gain: gain.corrected,
                offset,
                background: Passes::of(|pass| analyzer.background.map_or(0.0, |x| x * gain[pass] + offset[pass])),
                reading: analyzer.bag.unwrap_or(0.0).into(),
                net: Default::default(),
                wet: Default::default(),
                wet_background: Default::default(),
            });
        }
        let share = |gas, share| find(analyzers, gas).map(|index| (index, share));
        let no2_share = given.maybe(&NO2_SHARE).unwrap_or(ignition.no2_share());
        let no = share(Gas::Nox, 1.0 - no2_share).or(share(Gas::No, 1.0));
        let no2 = share(Gas::Nox, no2_share).or(share(Gas::No2, 1.0));
        let (fuel, intake_co2, is_dilute) =
            (fuel::per_carbon(given)?, given.get(&INTAKE_CO2)?, log.route == Route::Dilute);
        // No air holds less than no water, so the first sample sets its own.
        let unset = Air::new(Lanes::splat(-1.0), 0.0);
        Ok(Self {
            channels,
            setting: Setting::new(fuel, unset, unset, given.get(&WATER_GAS)?),
            solved: Default::default(),
            metered: Lanes::ZERO,
            humidity_correction: given.choice(&CORRECTS_NOX).then_some(ignition),
            is_dilute,
            flows,
            sources: [share(Gas::Co2, 1.0), share(Gas::Co, 1.0), share(Gas::Thc, 1.0), no, no2],
            humidity_factor: Lanes::ONE,
            intake_co2,
            dilution_co2: if is_dilute { given.get(&DILUTION_CO2)? } else { intake_co2 },
            wettest_dryer: analyzers.iter().filter_map(|analyzer| analyzer.dryer).fold(-1.0, f64::max),
        })
    }

    /// A copy whose runs may begin at `row`.
    pub fn starting_at(&self, row: usize) -> Self {
        let mut copy = self.clone();
        copy.channels.iter_mut().flat_map(|channel| &mut channel.signal).for_each(|signal| signal.skip_to(row));
        copy
    }

    /// A copy with one row worked out.
    pub fn at(&self, row: usize) -> Self {
        let mut copy = self.starting_at(row);
        copy.advance(&(row..row + 1));
        copy
    }

    /// Works out a run of rows, before and after drift correction. Runs must come in rising order.
    /// Gives the lanes where the balance has a solution; what the others hold means nothing.
    #[inline(never)]
    pub fn advance(&mut self, rows: &Range<usize>) -> Lanes {
        let own = &(rows.start - self.flows.first_row..rows.end - self.flows.first_row);
        let (intake, dilution) = (self.flows.intake_water.lanes(own), self.flows.dilution_water.lanes(own));
        if (intake.simd_ne(self.setting.intake.water) | dilution.simd_ne(self.setting.dilution.water)).any() {
            self.change_air(intake, dilution);
        }
        self.metered = simd::load(&self.flows.metered, own);
        for channel in &mut self.channels {
            if let Some(signal) = &mut channel.signal {
                channel.reading = signal.lanes(rows);
            }
            channel.net.uncorrected = channel.reading + channel.offset.uncorrected;
            channel.net.corrected = channel.reading * channel.gain + channel.offset.corrected;
        }
        self.solve(own, Pass::Uncorrected) & self.solve(own, Pass::Corrected)
    }

    #[inline(never)]
    fn change_air(&mut self, intake_water: Lanes, dilution_water: Lanes) {
        let (intake, dilution) = (Air::new(intake_water, self.intake_co2), Air::new(dilution_water, self.dilution_co2));
        self.setting = Setting::new(self.setting.fuel, intake, dilution, self.setting.water_gas);
        self.humidity_factor =
            self.humidity_correction.map_or(Lanes::ONE, |ignition| ignition.humidity_factor(intake_water));
        for channel in self.channels.iter_mut().filter(|_| self.is_dilute) {
            let factor = channel.factor(dilution_water, self.humidity_factor);
            channel.wet_background = Passes::of(|pass| channel.background[pass] * factor);
        }
    }

    /// Those measured dry and those measured wet. Where `water` is known, a dryer that leaves as much has removed none.
    #[inline(always)]
    pub fn gases(&self, pass: Pass, water: Option<&Lanes>) -> [Gases<Lanes>; 2] {
        const NONE: [Gases<Lanes>; 2] = [[Lanes::ZERO; 5]; 2];
        let mut gases = NONE;
        let [dried, wet] = &mut gases;
        for (gas, source) in self.sources.iter().enumerate() {
            let Some((index, share)) = *source else { continue };
            let channel = &self.channels[index];
            let Some(dryer) = channel.dryer else {
                wet[gas] = channel.net[pass] * share;
                continue;
            };
            dried[gas] = channel.net[pass] * (share * dryer.per_dry);
            if let Some(water) = water {
                let is_dried = water.simd_gt(Lanes::splat(dryer.water));
                (dried[gas], wet[gas]) = (is_dried & dried[gas], !is_dried & (channel.net[pass] * share));
            }
        }
        gases
    }

    #[inline(never)]
    fn solve(&mut self, rows: &Range<usize>, pass: Pass) -> Lanes {
        let [dried, wet] = &self.gases(pass, None);
        let mut is_valid = self.setting.solve(dried, wet, &mut self.solved[pass].balance);
        if self.solved[pass].balance.water.simd_lt(Lanes::splat(self.wettest_dryer)).any() {
            let [dried, wet] = &self.gases(pass, Some(&self.solved[pass].balance.water));
            is_valid = self.setting.solve(dried, wet, &mut self.solved[pass].balance);
        }
        let (solved, metered) = (&mut self.solved[pass], self.metered);
        let Balance { water, water_dry, intake, raw, carbon, dilution, dilution_dry, .. } = solved.balance;
        let air = &self.flows.intake;
        let flow = match self.flows.route {
            _ if self.flows.is_by_mass => metered / self.setting.molar_mass(&solved.balance),
            Route::Exhaust | Route::Dilute => metered,
            Route::Intake => from_intake_air(metered, intake, raw, water_dry),
            Route::Fuel => {
                is_valid &= carbon.simd_gt(Lanes::splat(LEAST_CARBON));
                from_fuel(metered * self.flows.carbon_per_fuel, carbon, water_dry)
            }
        };
        let dilution_flow = match (&self.flows.dilution, air) {
            _ if !self.is_dilute => Lanes::ZERO,
            (Some(measured), _) => simd::load(measured, rows),
            (None, Some(air)) => flow - from_dilute(simd::load(air, rows), flow, intake, raw, water),
            (None, None) => flow * dilution,
        };
        let intake_flow = match air {
            Some(air) => simd::load(air, rows),
            None if self.is_dilute => flow - dilution_flow,
            None => flow * (1.0 - water) * (dilution_dry + intake),
        };
        (solved.flow, solved.dilution_flow, solved.intake_flow) = (flow, dilution_flow, intake_flow);
        for channel in &mut self.channels {
            channel.wet[pass] = channel.net[pass] * channel.factor(water, self.humidity_factor);
        }
        is_valid
    }

    /// The concentration of an emission in one lane, and its moles a second less background.
    pub fn emission(&self, recipe: &Recipe, pass: Pass, lane: usize) -> (f64, f64) {
        let (of, solved) = (|lanes: &Lanes| lanes.as_array()[lane], &self.solved[pass]);
        let (mut wet, mut background) = (0.0, 0.0);
        for (index, weight) in &recipe.weights {
            wet += weight * of(&self.channels[*index].wet[pass]);
            background += weight * of(&self.channels[*index].wet_background[pass]);
        }
        (wet, wet * of(&solved.flow) - background * of(&solved.dilution_flow))
    }
}

impl Channel<'_> {
    /// For removed water and, if it is NOx, for intake humidity.
    #[inline(always)]
    fn factor(&self, water: Lanes, humidity_factor: Lanes) -> Lanes {
        let for_water = match self.dryer {
            Some(dryer) => dryer.factors(water),
            None => Lanes::ONE,
        };
        if self.is_nox { for_water * humidity_factor } else { for_water }
    }
}
