//! A nonmethane cutter's factors, which may depend on the sample's water, 1065.365(d)(9) and (10).

use super::tables::CUTTER;
use crate::cfr::curve::interpolate;
use crate::cfr::emissions::hydrocarbons::{Cutter, cutter_weights};
use crate::framework::prelude::*;
use crate::vocabulary::air::X_H2O;
use crate::vocabulary::analyzer::{METHOD, PF_C2H6, PF_CH4, RF_CH4};

pub struct CutterFactors {
    cutter: Cutter,
    response: f64,
    /// Those of methane and of ethane, each against water that rises. One point is a constant.
    curves: [Vec<(f64, f64)>; 2],
    /// What the THC FID's and the cutter's readings are multiplied by for methane, at the least water.
    pub driest: [f64; 2],
}

impl CutterFactors {
    /// `None` where there is no cutter.
    pub fn of(given: &Given, findings: &mut Findings) -> Result<Option<Self>> {
        let Some(cutter) = given.choice(&METHOD) else {
            return match given.has_table(&CUTTER) {
                true => Err(Error::about(
                    METHOD.variable.name,
                    "choose how the cutter was verified, since its factors are given",
                )),
                false => Ok(None),
            };
        };
        let response = given.get(&RF_CH4)?;
        let mut rows = given.rows_or_inputs(&CUTTER, findings, |reading, _| {
            let factors = [reading.get(&PF_CH4)?, reading.get(&PF_C2H6)?];
            let [_, weights] =
                cutter_weights(cutter, factors[0], factors[1], response).map_err(|error| error.of(PF_CH4.name))?;
            Ok((reading.maybe(&X_H2O).unwrap_or(0.0), factors, weights))
        })?;
        rows.sort_by(|a, b| a.value.0.total_cmp(&b.value.0));
        if let Some(same) = rows.windows(2).find(|pair| pair[0].value.0 == pair[1].value.0) {
            return Err(Error::about(X_H2O.name, "is that of another row").in_table(CUTTER.name).in_row(same[1].id));
        }
        let curves = [0, 1].map(|gas| rows.iter().map(|row| (row.value.0, row.value.1[gas])).collect());
        Ok(Some(Self { cutter, response, curves, driest: rows[0].value.2 }))
    }

    pub fn depends_on_water(&self) -> bool {
        self.curves[0].len() > 1
    }

    /// The least and the most water that they are known for.
    pub fn known(&self) -> (f64, f64) {
        (self.curves[0][0].0, self.curves[0][self.curves[0].len() - 1].0)
    }

    /// Those of methane and ethane. Beyond the table they stay as at its end.
    pub fn at(&self, water: f64) -> [f64; 2] {
        let water = water.clamp(self.known().0, self.known().1);
        self.curves.each_ref().map(|curve| interpolate(curve, water).unwrap_or(curve[0].1))
    }

    /// What this much water adds to the methane that [`Self::driest`] gives.
    pub fn change(&self, water: f64, thc: f64, cut: f64) -> f64 {
        let [methane, ethane] = self.at(water);
        let weights = cutter_weights(self.cutter, methane, ethane, self.response).map_or(self.driest, |both| both[1]);
        (weights[0] - self.driest[0]) * thc + (weights[1] - self.driest[1]) * cut
    }
}
