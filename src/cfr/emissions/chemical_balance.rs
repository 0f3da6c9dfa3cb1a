//! The carbon-based chemical balance, 1065.655(c).
//!
//! Only the water-gas equation, Eq. 1065.655-4, is not linear. For any amount of H₂ the others are solved
//! exactly, so the iteration is on H₂ alone and settles in two or three rounds.

use crate::cfr::constants::{AIR_O2_AND_CO2, M_AIR, M_C, M_H, M_H2O, M_N, M_O, M_S};
use crate::support::simd::{Lanes, Real, is_between};

/// The change in H₂, in mol/mol, at which the iteration stops. What is left is a small part of it.
const SETTLED: f64 = 1e-8;
const MOST_ROUNDS: usize = 60;

/// The water and the dilution of a mixture that can exist. They are wide enough for noise and for analyzers that
/// are out of step, and too narrow for a wrong unit.
const POSSIBLE_WATER: (f64, f64) = (-0.02, 0.9);
const POSSIBLE_DILUTION: (f64, f64) = (-0.5, 1.5);

/// CO₂, CO, THC, NO and NO₂.
pub type Gases<T = f64> = [T; 5];

/// Intake air or dilution gas, per mole of it as it is, with its water.
#[derive(Clone, Copy, Debug)]
pub struct Air<T = f64> {
    pub water: T,
    pub co2: T,
    pub o2: T,
}

/// The fuel and the air, which seldom change from one sample to the next.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// Atoms per atom of carbon: 1, α, β, γ and δ.
    pub fuel: [Lanes; 5],
    pub intake: Air<Lanes>,
    pub dilution: Air<Lanes>,
    pub water_gas: f64,
    /// Moles of air that a mole of fuel carbon takes, and the moles of exhaust that they make.
    air_need: Lanes,
    products: Lanes,
    per_oxygen_atom: Lanes,
    per_carbon: Lanes,
    per_hydrogen: Amounts,
}

/// Per mole of dry exhaust.
#[derive(Clone, Copy, Debug, Default)]
struct Amounts {
    burnt: Lanes,
    intake: Lanes,
    dilution: Lanes,
    water: Lanes,
}

/// Per mole of dry exhaust, but for `water` and `dilution`, which are per mole of exhaust.
#[derive(Clone, Copy, Debug, Default)]
pub struct Balance<T = f64> {
    pub water: T,
    pub dilution: T,
    pub water_dry: T,
    pub dilution_dry: T,
    pub carbon: T,
    pub hydrogen: T,
    pub intake: T,
    pub raw: T,
}

impl<T: Real> Air<T> {
    pub fn new(water: T, co2_when_dry: f64) -> Self {
        let dry = T::from(1.0) - water;
        Self { water, co2: dry * co2_when_dry.into(), o2: dry * (AIR_O2_AND_CO2 - co2_when_dry).into() }
    }
}

impl Air<Lanes> {
    pub fn lane(&self, lane: usize) -> Air {
        Air { water: self.water.as_array()[lane], co2: self.co2.as_array()[lane], o2: self.o2.as_array()[lane] }
    }
}

impl From<Air> for Air<Lanes> {
    fn from(air: Air) -> Self {
        Self { water: air.water.into(), co2: air.co2.into(), o2: air.o2.into() }
    }
}

impl Balance<Lanes> {
    pub fn lane(&self, lane: usize) -> Balance {
        let of = |lanes: &Lanes| lanes.as_array()[lane];
        Balance {
            water: of(&self.water),
            dilution: of(&self.dilution),
            water_dry: of(&self.water_dry),
            dilution_dry: of(&self.dilution_dry),
            carbon: of(&self.carbon),
            hydrogen: of(&self.hydrogen),
            intake: of(&self.intake),
            raw: of(&self.raw),
        }
    }
}

impl Setting {
    pub fn new(fuel: [Lanes; 5], intake: Air<Lanes>, dilution: Air<Lanes>, water_gas: f64) -> Self {
        let [_, alpha, beta, gamma, delta] = fuel;
        let per_oxygen_atom = 0.5 / intake.o2;
        let air_need = (alpha / 2.0 - beta + 2.0 + 2.0 * gamma) * per_oxygen_atom;
        let products = (alpha / 2.0 + beta + delta) / 2.0 + air_need;
        let per_carbon = 1.0 / (1.0 + intake.co2 * air_need - dilution.co2 * products);
        let per_hydrogen = Amounts::default();
        let mut setting =
            Self { fuel, intake, dilution, water_gas, air_need, products, per_oxygen_atom, per_carbon, per_hydrogen };
        setting.per_hydrogen = setting.amounts(&Default::default(), 1.0, 0.0);
        setting
    }

    /// The linear equations. `total` is the moles of exhaust per mole of dry exhaust.
    #[inline(never)]
    fn amounts(&self, &[co2, co, thc, no, no2]: &Gases<Lanes>, hydrogen: f64, total: f64) -> Amounts {
        let partly_burnt = co - no2 + hydrogen;
        let air_spared = (partly_burnt - no - no2) * self.per_oxygen_atom;
        let dilution_if_none_burnt = total - thc - 0.5 * partly_burnt + air_spared;
        let burnt =
            (co2 + co - self.dilution.co2 * dilution_if_none_burnt + self.intake.co2 * air_spared) * self.per_carbon;
        let (intake, dilution) = (self.air_need * burnt - air_spared, dilution_if_none_burnt - self.products * burnt);
        let water = 0.5 * self.fuel[1] * burnt + self.dilution.water * dilution + self.intake.water * intake - hydrogen;
        Amounts { burnt, intake, dilution, water }
    }

    /// `dried` holds the gases measured behind a dryer, already per dry mole, and `wet` those measured wet.
    /// Gives the lanes where the iteration has settled, on a mixture that can exist.
    #[inline(never)]
    pub fn solve(&self, dried: &Gases<Lanes>, wet: &Gases<Lanes>, balance: &mut Balance<Lanes>) -> Lanes {
        let (fixed, per_total) = (self.amounts(dried, 0.0, 0.0), self.amounts(wet, 0.0, 1.0));
        let (per_hydrogen, feedback) = (&self.per_hydrogen, 1.0 / (1.0 - per_total.water));
        let (mut hydrogen, mut is_settled, mut rounds) = (Lanes::ZERO, Lanes::ZERO, 0);
        let (total, dilution_dry) = loop {
            let total = (1.0 + fixed.water + hydrogen * per_hydrogen.water) * feedback;
            let dilution = fixed.dilution + total * per_total.dilution + hydrogen * per_hydrogen.dilution;
            if is_settled.all() || rounds == MOST_ROUNDS {
                break (total, dilution);
            }
            // Eq. -4, with the water that H₂ displaces taken to the left side. With the fuel cut each factor is
            // near zero and may be below it, and 1065.650(a) lets it be truncated.
            let co = (dried[1] + wet[1] * total).fast_max(Lanes::ZERO);
            let formed = (total - 1.0 - self.dilution.water * dilution + hydrogen).fast_max(Lanes::ZERO);
            let co2 = (dried[0] + wet[0] * total - self.dilution.co2 * dilution).fast_max(Lanes::ZERO);
            let next = co * formed / (self.water_gas * co2 + co + 1e-100);
            is_settled = (next - hydrogen).abs().simd_le(Lanes::splat(SETTLED));
            (hydrogen, rounds) = (next, rounds + 1);
        };
        let (dry_share, burnt) = (1.0 / total, fixed.burnt + total * per_total.burnt + hydrogen * per_hydrogen.burnt);
        *balance = Balance {
            water: 1.0 - dry_share,
            dilution: dilution_dry * dry_share,
            water_dry: total - 1.0,
            dilution_dry,
            carbon: burnt + dried[2] + wet[2] * total,
            hydrogen,
            intake: fixed.intake + total * per_total.intake + hydrogen * per_hydrogen.intake,
            raw: total - dilution_dry,
        };
        is_settled & is_between(balance.water, POSSIBLE_WATER) & is_between(balance.dilution, POSSIBLE_DILUTION)
    }

    /// The kilograms of fuel that a mole of dry exhaust came from.
    #[inline(never)]
    pub fn fuel_mass(&self, balance: &Balance<Lanes>) -> Lanes {
        let [carbon, hydrogen, oxygen, sulfur, nitrogen] = self.fuel;
        balance.carbon
            * (carbon * M_C.value
                + hydrogen * M_H.value
                + oxygen * M_O.value
                + sulfur * M_S.value
                + nitrogen * M_N.value)
    }

    /// Of the exhaust with its water, in kg/mol. It weighs what the air, the dilution gas and the fuel in it did.
    #[inline(never)]
    pub fn molar_mass(&self, balance: &Balance<Lanes>, fuel_mass: Lanes) -> Lanes {
        let humid = |air: &Air<Lanes>| M_AIR.value + air.water * (M_H2O.value - M_AIR.value);
        let per_dry_mole =
            balance.intake * humid(&self.intake) + balance.dilution_dry * humid(&self.dilution) + fuel_mass;
        per_dry_mole * (1.0 - balance.water)
    }

    /// One sample. `None` where it has no solution.
    pub fn solve_one(&self, dried: &Gases, wet: &Gases) -> Option<Balance> {
        let mut balance = Balance::default();
        let is_valid = self.solve(&dried.map(Lanes::splat), &wet.map(Lanes::splat), &mut balance);
        is_valid.all().then(|| balance.lane(0))
    }
}

pub fn is_possible(water: f64, dilution: f64) -> bool {
    [water, dilution]
        .into_iter()
        .zip([POSSIBLE_WATER, POSSIBLE_DILUTION])
        .all(|(value, (low, high))| low < value && value < high)
}
