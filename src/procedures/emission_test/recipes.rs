//! How a test's analyzers make up each emission.

use super::analyzers::{Analyzer, Role, find};
use super::cutter::CutterFactors;
use super::species::{Emission, Gas, SAMPLED, Sampled};
use super::tables::{ANALYZERS, BACKGROUND};
use crate::framework::prelude::*;
use crate::vocabulary::analyzer::{METHOD, RF_C2H6, RF_CH4};

/// An emission's concentration as a weighted sum of analyzers, each by its index.
pub struct Recipe {
    pub emission: Emission,
    pub sampled: &'static Sampled,
    /// One past the last analyzer is what the water changes in a cutter's methane.
    pub weights: Vec<(usize, f64)>,
}

impl Recipe {
    /// Those that it rests on, and their weights.
    pub fn analyzers<'a>(&self, all: &'a [Analyzer]) -> impl Iterator<Item = (&'a Analyzer, f64)> {
        self.weights.iter().filter_map(|(index, weight)| Some((all.get(*index)?, *weight)))
    }
}

/// A gas that is subtracted from another must have a background if that has, or the air's share is taken off twice.
pub fn check_backgrounds(recipes: &[Recipe], analyzers: &[Analyzer]) -> Result<()> {
    for recipe @ Recipe { emission, .. } in recipes {
        let signed = |is_subtracted: bool| {
            let is_of_sign =
                move |(own, weight): &(&Analyzer, f64)| own.role != Role::High && (*weight < 0.0) == is_subtracted;
            recipe.analyzers(analyzers).filter(is_of_sign).map(|own| own.0)
        };
        let with = signed(false).find(|own| own.background.as_ref().is_some_and(|air| air.reading() > 0.0));
        if let Some((with, without)) = with.zip(signed(true).find(|own| own.background.is_none())) {
            let ([with, without], result) = ([with, without].map(|own| own.gas.name()), emission.reported().name);
            let message = format!(
                "is blank for {without} but not for {with}, which would make {result} too low; give it, or 0 if the air has none"
            );
            return Err(Error::about(BACKGROUND.name, message).in_table(ANALYZERS.name));
        }
    }
    Ok(())
}

pub fn no_row(gas: Gas, why: &str) -> Error {
    Error::new(format!("has no row for {}, which {why}", gas.name())).in_table(ANALYZERS.name)
}

/// 1065.660 and 1065.665, in the order of [`Emission`].
pub fn recipes(given: &Given, analyzers: &[Analyzer], cutter: Option<&CutterFactors>) -> Result<Vec<Recipe>> {
    // A gas's two ranges each count as zero while the other is in use.
    let alone = |gas| {
        let indices = (0..analyzers.len()).filter(|index| analyzers[*index].gas == gas);
        Some(indices.map(|index| (index, 1.0)).collect::<Vec<_>>()).filter(|own| !own.is_empty())
    };
    let needs = |gas: Gas, why: &str| alone(gas).ok_or_else(|| no_row(gas, why));
    let plus = |sum: &[(usize, f64)], factor: f64, other: &[(usize, f64)]| -> Vec<(usize, f64)> {
        sum.iter().copied().chain(other.iter().map(|(index, weight)| (*index, factor * weight))).collect()
    };

    let nox = match alone(Gas::Nox) {
        None if alone(Gas::No).or(alone(Gas::No2)).is_some() => {
            Some([needs(Gas::No, "is part of NOx")?, needs(Gas::No2, "is part of NOx")?].concat())
        }
        nox => nox,
    };
    let methane = match cutter {
        Some(cutter) => {
            let (thc, cut) = (needs(Gas::Thc, "a cutter needs")?, needs(Gas::Nmc, "is the FID behind the cutter")?);
            let change = cutter.depends_on_water().then_some((analyzers.len(), 1.0));
            Some(plus(&plus(change.as_slice(), cutter.driest[0], &thc), cutter.driest[1], &cut))
        }
        None if alone(Gas::Nmc).is_some() => {
            return Err(Error::about(
                METHOD.variable.name,
                "choose how the cutter was verified, since an analyzer is NMC",
            ));
        }
        None => alone(Gas::Ch4),
    };
    let less_methane = |sum: &Option<Vec<(usize, f64)>>| -> Result<_> {
        let both = sum.as_ref().zip(methane.as_ref());
        both.map(|(sum, methane)| Ok(plus(sum, -given.get(&RF_CH4)?, methane))).transpose()
    };
    let (thc, nmhc) = (alone(Gas::Thc), less_methane(&alone(Gas::Thc))?);
    let nmnehc = match nmhc.as_ref().zip(alone(Gas::C2h6)) {
        Some((nmhc, ethane)) => Some(plus(nmhc, -given.get(&RF_C2H6)?, &ethane)),
        None => None,
    };
    let unseen = |gas| Some(plus(&[], 1.0 - analyzers[find(analyzers, gas)?].response, &alone(gas)?));
    let oxygenates: Vec<(usize, f64)> = Gas::OXYGENATES.into_iter().filter_map(unseen).flatten().collect();
    let thce = thc.as_ref().filter(|_| !oxygenates.is_empty()).map(|thc| plus(thc, 1.0, &oxygenates));
    let nmhce = less_methane(&thce)?;
    let recipe = |sampled: &'static Sampled| {
        let weights = match sampled.emission {
            Emission::Nox => nox.clone(),
            Emission::Nmhc => nmhc.clone(),
            Emission::Nmnehc => nmnehc.clone(),
            Emission::Ch4 => methane.clone(),
            Emission::Thce => thce.clone(),
            Emission::Nmhce => nmhce.clone(),
            other => other.gas().and_then(alone),
        };
        Some(Recipe { emission: sampled.emission, sampled, weights: weights? })
    };
    Ok(SAMPLED.iter().filter_map(recipe).collect())
}
