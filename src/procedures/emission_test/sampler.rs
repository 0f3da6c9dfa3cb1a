//! A log's samples, through the corrections of 1065.650(c)(1) and the chemical balance.
//!
//! This runs for every sample, so it takes several at once, holds plain numbers in SI and allocates nothing.

use std::ops::Range;

use super::analyzers::{Dried, find};
use super::by_hydrogen::{ByHydrogen, OfFuel};
use super::channel::Channel;
use super::cutter::CutterFactors;
use super::flows::Flows;
use super::fluids::Fluids;
use super::inputs::{CORRECTS_NOX, NO2_SHARE, Route};
use super::passes::{Pass, Passes};
use super::recipes::Recipe;
use super::sources::Sources;
use super::species::Gas;
use crate::cfr::emissions::chemical_balance::{Air, Balance, Gases, Setting};
use crate::cfr::emissions::corrections::Ignition;
use crate::cfr::emissions::exhaust_flow::{from_dilute, from_fuel, from_fuel_with_hydrogen, from_intake_air};
use crate::framework::prelude::*;
use crate::support::simd::{self, LANES, Lanes};
use crate::vocabulary::air::{DILUTION_CO2, INTAKE_CO2, WATER_GAS};
use crate::vocabulary::exhaust::IGNITION;

/// Below this much fuel carbon per mole, fuel flow says nothing of exhaust flow.
const LEAST_CARBON: f64 = 1e-4;

/// Flows are in mol/s.
#[derive(Clone, Copy, Default)]
pub struct Solved {
    pub balance: Balance<Lanes>,
    pub flow: Lanes,
    pub dilution_flow: Lanes,
    /// The intake air, as 1065.643(b) finds it.
    pub intake_flow: Lanes,
    /// Zero in a balance by carbon.
    pub of_fuel: OfFuel,
    /// The fuel's carbon per mole of dry exhaust; in a balance by hydrogen, that of the diesel fuel that needs as much air.
    pub burnt: Lanes,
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
    pub by_hydrogen: Option<ByHydrogen>,
    /// Where its factors depend on water. The last channel is then what that changes in methane.
    pub cutter: Option<&'a CutterFactors>,
    /// The water at the cutter's FID, with drift corrected.
    pub cutter_water: Lanes,
    fluids: &'a Fluids,
    /// Each gas of the balance by carbon, a channel that reads it, and its share of that reading.
    parts: Vec<(usize, usize, f64)>,
    ranges: Vec<(usize, usize, f64)>,
    no2_share: f64,
    humidity_factor: Lanes,
    /// In dry air.
    intake_co2: f64,
    dilution_co2: f64,
    wettest_dryer: Lanes,
    /// Whether the fuel or a dryer changes from sample to sample.
    is_changing: bool,
}

impl<'a> Sampler<'a> {
    pub fn new(sources: &'a Sources<'a>) -> Result<Self> {
        let Sources { log, analyzers, signals, flows, fluids, .. } = sources;
        let (given, ignition) = (log.columns.given, log.columns.given.choice(&IGNITION));
        let mut channels = Vec::new();
        for (analyzer, column) in analyzers.iter().zip(signals) {
            let delayed = |values: &'a [f64]| log.timeline.delayed(values, analyzer.delay(), flows.first_row);
            let water = sources.dryer.as_deref().filter(|_| analyzer.dryer == Some(Dried::AsLogged));
            channels.push(Channel::new(analyzer, column.as_deref().map(delayed), water.map(delayed))?);
        }
        let no2_share = given.maybe(&NO2_SHARE).unwrap_or(ignition.no2_share());
        let nitrogen = match find(analyzers, Gas::Nox) {
            Some(_) => [(Gas::Nox, 1.0 - no2_share), (Gas::Nox, no2_share)],
            None => [(Gas::No, 1.0), (Gas::No2, 1.0)],
        };
        let gases = [(Gas::Co2, 1.0), (Gas::Co, 1.0), (Gas::Thc, 1.0)].into_iter().chain(nitrogen).enumerate();
        let parts = gases.flat_map(|(part, (gas, share))| {
            (0..analyzers.len())
                .filter(move |index| analyzers[*index].gas == gas)
                .map(move |index| (part, index, share))
        });
        let cutter = sources.cutter.filter(|own| own.depends_on_water());
        channels.extend(cutter.map(|_| Channel::blank(Gas::Ch4)));
        let (intake_co2, is_dilute) = (given.get(&INTAKE_CO2)?, log.route == Route::Dilute);
        let water_gas = if sources.by_hydrogen.is_some() { f64::NAN } else { given.get(&WATER_GAS)? };
        // No air holds less than no water, so the first sample sets its own.
        let unset = Air::new(Lanes::splat(-1.0), 0.0);
        Ok(Self {
            channels,
            setting: Setting::new(fluids.atoms.map(Lanes::splat), unset, unset, water_gas),
            solved: Default::default(),
            metered: Lanes::ZERO,
            humidity_correction: given.choice(&CORRECTS_NOX).then_some(ignition),
            is_dilute,
            flows,
            by_hydrogen: sources.by_hydrogen,
            cutter,
            cutter_water: Lanes::ZERO,
            fluids,
            parts: parts.collect(),
            ranges: sources.ranges().collect(),
            no2_share,
            humidity_factor: Lanes::ONE,
            intake_co2,
            dilution_co2: if is_dilute { given.get(&DILUTION_CO2)? } else { intake_co2 },
            wettest_dryer: Lanes::ZERO,
            is_changing: fluids.varies() || sources.dryer.is_some(),
        })
    }

    /// A copy whose runs may begin at `row`.
    pub fn starting_at(&self, row: usize) -> Self {
        let mut copy = self.clone();
        copy.channels.iter_mut().for_each(|channel| channel.skip_to(row));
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
        for channel in &mut self.channels {
            channel.read(rows);
        }
        for &(low, high, switch) in &self.ranges {
            let is_low = self.channels[low].reading.simd_le(Lanes::splat(switch));
            self.channels[low].keep(is_low);
            self.channels[high].keep(!is_low);
        }
        let (intake, dilution) = (self.flows.intake_water.lanes(own), self.flows.dilution_water.lanes(own));
        if self.is_changing
            || (intake.simd_ne(self.setting.intake.water) | dilution.simd_ne(self.setting.dilution.water)).any()
        {
            self.change_setting(own, intake, dilution);
        }
        self.metered = simd::load(&self.flows.metered, own);
        self.solve(own, Pass::Uncorrected) & self.solve(own, Pass::Corrected)
    }

    #[inline(never)]
    fn change_setting(&mut self, rows: &Range<usize>, intake_water: Lanes, dilution_water: Lanes) {
        let (intake, dilution) = (Air::new(intake_water, self.intake_co2), Air::new(dilution_water, self.dilution_co2));
        let mut fuel = self.setting.fuel;
        if self.fluids.varies() {
            let each: [_; LANES] =
                std::array::from_fn(|lane| self.fluids.atoms_at((rows.start + lane).min(rows.end - 1)));
            fuel = std::array::from_fn(|element| Lanes::new(&each.map(|atoms| atoms[element])));
        }
        self.setting = Setting::new(fuel, intake, dilution, self.setting.water_gas);
        self.humidity_factor =
            self.humidity_correction.map_or(Lanes::ONE, |ignition| ignition.humidity_factor(intake_water));
        let dryers = self.channels.iter().filter_map(|channel| channel.dryer);
        self.wettest_dryer = dryers.fold(Lanes::splat(-1.0), |wettest, own| wettest.fast_max(own.water));
        if self.is_dilute {
            self.channels.iter_mut().for_each(|channel| channel.rewet_background(dilution_water, self.humidity_factor));
            if let Some(cutter) = self.cutter {
                let change =
                    Passes::of(|pass| self.methane_change(cutter, dilution_water, &|own| own.wet_background[pass]).0);
                self.channels.last_mut().into_iter().for_each(|last| last.wet_background = change);
            }
        }
    }

    /// The sum over a gas's ranges.
    pub fn of_gas(&self, gas: Gas, value: &dyn Fn(&Channel) -> Lanes) -> Lanes {
        self.channels.iter().filter(|channel| channel.gas == gas).fold(Lanes::ZERO, |sum, channel| sum + value(channel))
    }

    /// What a gas's water changes in the methane that a cutter shows, and the water at that FID.
    #[inline(never)]
    fn methane_change(
        &self,
        cutter: &CutterFactors,
        water: Lanes,
        value: &dyn Fn(&Channel) -> Lanes,
    ) -> (Lanes, Lanes) {
        let water =
            self.channels.iter().find(|own| own.gas == Gas::Nmc).map_or(water, |own| own.water_at_analyzer(water));
        let [at, thc, cut] =
            [water, self.of_gas(Gas::Thc, value), self.of_gas(Gas::Nmc, value)].map(|lanes| *lanes.as_array());
        (Lanes::new(&std::array::from_fn(|lane| cutter.change(at[lane], thc[lane], cut[lane]))), water)
    }

    /// Those measured dry and those measured wet. Where `water` is known, a dryer that leaves as much has removed none.
    #[inline(always)]
    pub fn gases(&self, pass: Pass, water: Option<&Lanes>) -> [Gases<Lanes>; 2] {
        const NONE: [Gases<Lanes>; 2] = [[Lanes::ZERO; 5]; 2];
        let mut gases = NONE;
        let [dried, wet] = &mut gases;
        for &(gas, index, share) in &self.parts {
            let channel = &self.channels[index];
            match (&channel.dryer, water) {
                (None, _) => wet[gas] += channel.net[pass] * share,
                (Some(dryer), None) => dried[gas] += channel.net[pass] * (share * dryer.per_dry),
                (Some(dryer), Some(water)) => {
                    let is_dried = water.simd_gt(dryer.water);
                    dried[gas] += is_dried & (channel.net[pass] * (share * dryer.per_dry));
                    wet[gas] += !is_dried & (channel.net[pass] * share);
                }
            }
        }
        gases
    }

    #[inline(always)]
    fn balance(&mut self, pass: Pass) -> Lanes {
        /// The moles of O₂ that a mole of carbon in CH₁.₈ burns with.
        const OF_DIESEL: f64 = 1.45;
        if let Some(by_hydrogen) = self.by_hydrogen {
            let (balance, of_fuel, is_valid) = by_hydrogen.solve(&self.setting, &self.channels, self.no2_share, pass);
            let burnt = (balance.carbon + of_fuel.hydrogen / 4.0) / OF_DIESEL;
            self.solved[pass] = Solved { balance, of_fuel, burnt, ..Solved::default() };
            return is_valid;
        }
        let [dried, wet] = &self.gases(pass, None);
        let mut is_valid = self.setting.solve(dried, wet, &mut self.solved[pass].balance);
        if self.solved[pass].balance.water.simd_lt(self.wettest_dryer).any() {
            let [dried, wet] = &self.gases(pass, Some(&self.solved[pass].balance.water));
            is_valid = self.setting.solve(dried, wet, &mut self.solved[pass].balance);
        }
        self.solved[pass].burnt = self.solved[pass].balance.carbon;
        is_valid
    }

    #[inline(never)]
    fn solve(&mut self, rows: &Range<usize>, pass: Pass) -> Lanes {
        let (mut is_valid, is_by_hydrogen) = (self.balance(pass), self.by_hydrogen.is_some());
        let (solved, metered) = (&mut self.solved[pass], self.metered);
        let Balance { water, water_dry, intake, raw, carbon, dilution, dilution_dry, .. } = solved.balance;
        let air = &self.flows.intake;
        let mut flow = match self.flows.route {
            _ if self.flows.is_by_mass => {
                let fuel = if is_by_hydrogen { solved.of_fuel.mass } else { self.setting.fuel_mass(&solved.balance) };
                metered / self.setting.molar_mass(&solved.balance, fuel)
            }
            Route::Exhaust | Route::Dilute => metered,
            Route::Intake => from_intake_air(metered, intake, raw, water_dry),
            Route::Fuel => {
                is_valid &= solved.burnt.simd_gt(Lanes::splat(LEAST_CARBON));
                match is_by_hydrogen {
                    true => from_fuel_with_hydrogen(metered, carbon, solved.of_fuel.hydrogen, water_dry),
                    false => from_fuel(metered, carbon, water_dry),
                }
            }
        };
        if let Some(drawn_off) = &self.flows.drawn_off {
            flow += drawn_off.lanes(rows);
        }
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
            channel.rewet(pass, water, self.humidity_factor);
        }
        if let Some(cutter) = self.cutter {
            let change;
            (change, self.cutter_water) = self.methane_change(cutter, water, &|own| own.wet[pass]);
            self.channels.last_mut().into_iter().for_each(|last| last.wet[pass] = change);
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
