//! The hydrogen-based balance of 1065.656(c), for a test whose fuel has little carbon or none.

use super::analyzers::{Analyzer, find};
use super::channel::Channel;
use super::fluids::Fluids;
use super::passes::Pass;
use super::recipes::no_row;
use super::species::{Emission, Gas};
use crate::cfr::constants::M_H;
use crate::cfr::emissions::chemical_balance::{Balance, Setting};
use crate::cfr::emissions::fuel::mass_fractions;
use crate::cfr::emissions::hydrogen_balance::{self, Exhaust, Measured};
use crate::framework::prelude::*;
use crate::procedures::balances::chemical::MOST_ALPHA;
use crate::procedures::balances::hydrogen::THC_UNVERIFIED;
use crate::support::simd::{LANES, Lanes};
use crate::units::at_most;

#[derive(Clone, Copy)]
pub struct ByHydrogen {
    /// H₂ or O₂, 1065.656(c)(6).
    closed_by: Gas,
    has_carbon: bool,
    has_ammonia: bool,
}

/// What the balance by carbon has no place for, per mole of dry exhaust.
#[derive(Clone, Copy, Default)]
pub struct OfFuel {
    pub hydrogen: Lanes,
    /// In kilograms.
    pub mass: Lanes,
}

impl ByHydrogen {
    /// `None` where the balance is by carbon, 1065.520(f). With α above 6 and no water measured it is, and so fails.
    pub fn choose(fluids: &Fluids, analyzers: &[Analyzer], findings: &mut Findings) -> Result<Option<Self>> {
        /// A mass fraction of nitrogen that only ammonia gives a fuel with so little carbon.
        const OF_AMMONIA: f64 = 0.05;
        let has = |gas| find(analyzers, gas).is_some();
        let need = |gas, why| if has(gas) { Ok(()) } else { Err(no_row(gas, why)) };
        if fluids.burns_carbon() && (at_most(fluids.atoms[1], MOST_ALPHA) || !has(Gas::H2o)) {
            return need(Gas::Co2, "the chemical balance needs").map(|()| None);
        }
        let closed_by = if has(Gas::H2) { Gas::H2 } else { Gas::O2 };
        let own = Self {
            closed_by,
            has_carbon: fluids.has_carbon(),
            has_ammonia: mass_fractions(fluids.atoms)[4] > OF_AMMONIA,
        };
        need(closed_by, "the hydrogen-based balance needs, unless H2 is measured")?;
        own.gases().try_for_each(|gas| need(gas, "the hydrogen-based balance needs for this fuel"))?;
        findings.note(format!(
            "The chemical balance is by hydrogen, 1065.656(c), from measured H2O and {}.",
            closed_by.name()
        ));
        if has(Gas::Thc) {
            findings.warn(THC_UNVERIFIED);
        }
        Ok(Some(own))
    }

    fn gases(self) -> impl Iterator<Item = Gas> {
        [Gas::H2o, self.closed_by]
            .into_iter()
            .chain(self.has_carbon.then_some(Gas::Co2))
            .chain(self.has_ammonia.then_some(Gas::Nh3))
    }

    /// Those whose drift must be verified with or without a standard, 1065.550(b).
    pub fn rests_on(self) -> Vec<Emission> {
        let all = [Emission::H2o, Emission::H2, Emission::O2, Emission::Co2, Emission::Nh3];
        all.into_iter().filter(|own| self.gases().any(|gas| own.gas() == Some(gas))).collect()
    }

    /// Gives the lanes that have a solution.
    pub fn solve(
        self,
        setting: &Setting,
        channels: &[Channel],
        no2_share: f64,
        pass: Pass,
    ) -> (Balance<Lanes>, OfFuel, Lanes) {
        let each: [_; LANES] = std::array::from_fn(|lane| {
            let of = |lanes: Lanes| lanes.as_array()[lane];
            let of_gas = |gas: Gas| channels.iter().filter(move |channel| channel.gas == gas);
            let water: f64 = of_gas(Gas::H2o).map(|channel| of(channel.net[pass])).sum();
            let dry = |gas: Gas| -> f64 {
                of_gas(gas).map(|own| of(own.net[pass]) / (1.0 - of(own.water_at_analyzer(water.into())))).sum()
            };
            let [no, no2] = match of_gas(Gas::Nox).next() {
                Some(_) => [1.0 - no2_share, no2_share].map(|share| share * dry(Gas::Nox)),
                None => [dry(Gas::No), dry(Gas::No2)],
            };
            let closing = if self.closed_by == Gas::H2 { Measured::Hydrogen } else { Measured::Oxygen };
            let exhaust = Exhaust {
                water: water / (1.0 - water),
                gases: [dry(Gas::Co2), dry(Gas::Co), dry(Gas::Thc), no, no2],
                has_carbon: self.has_carbon,
                nh3: dry(Gas::Nh3),
                n2o: dry(Gas::N2o),
                measured: closing(dry(self.closed_by)),
            };
            let fuel = setting.fuel.map(of);
            let balance =
                hydrogen_balance::solve(&exhaust, fuel, setting.intake.lane(lane), setting.dilution.lane(lane));
            balance.map(|balance| (balance, water, M_H.value / mass_fractions(fuel)[1]))
        });
        let lanes = |value: &dyn Fn(&(hydrogen_balance::Balance, f64, f64)) -> f64| {
            Lanes::new(&each.each_ref().map(|own| own.as_ref().map_or(0.0, value)))
        };
        let (water, dilution_dry, hydrogen) =
            (lanes(&|own| own.1), lanes(&|own| own.0.dilution), lanes(&|own| own.0.fuel_hydrogen));
        let balance = Balance {
            water,
            dilution: dilution_dry * (1.0 - water),
            water_dry: water / (1.0 - water),
            dilution_dry,
            carbon: lanes(&|own| own.0.carbon),
            hydrogen: lanes(&|own| own.0.hydrogen),
            intake: lanes(&|own| own.0.intake),
            raw: lanes(&|own| own.0.raw),
        };
        (balance, OfFuel { hydrogen, mass: hydrogen * lanes(&|own| own.2) }, lanes(&|_| 1.0).simd_gt(Lanes::ZERO))
    }
}
