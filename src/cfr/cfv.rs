//! The critical-flow venturi: calibration, 1065.640(e), and flow by K_v, 1065.642(c)(2).

use super::constants::{P_STD, T_STD};
use super::{Edition, reference_flow};
use crate::support::sorting::sort_by;
use crate::units::{MolarFlow, Pressure, Temperature, VolumeRate, at_most, si};

/// 1065.640(e)(5).
pub const FEWEST_POINTS: usize = 7;
/// The standard deviation of C_d as a share of its mean, 1065.640(e)(3).
pub const SPREAD_LIMIT: f64 = 0.003;

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub pressure_ratio: f64,
    pub discharge_coefficient: f64,
}

/// The loop of (e)(4) to (8): the indices of the points that it omits, in order, each with the
/// spread that made it do so. It stops at seven points, since no smaller set can pass.
pub fn omissions(points: &[Point], edition: Edition) -> Vec<(usize, f64)> {
    // The first to be omitted comes last.
    let mut order: Vec<usize> = (0..points.len()).collect();
    sort_by(&mut order, |a, b| points[*a].pressure_ratio.total_cmp(&points[*b].pressure_ratio));
    if edition == Edition::Y2010 {
        order.reverse();
    }
    // Welford's update gives the spread of every shorter set in one pass.
    let (mut mean, mut squares) = (0.0, 0.0);
    let mut spreads = Vec::new();
    for (before, index) in order.iter().enumerate() {
        let value = points[*index].discharge_coefficient;
        let step = value - mean;
        mean += step / (before + 1) as f64;
        squares += step * (value - mean);
        spreads.push((*index, (squares / before as f64).sqrt() / mean));
    }
    spreads.into_iter().skip(FEWEST_POINTS).rev().take_while(|(_, spread)| !at_most(*spread, SPREAD_LIMIT)).collect()
}

/// K_v in m⁴·s·K^0.5/kg, from a flow at 293.15 K and 101.325 kPa and the inlet's state in calibration.
pub fn calibration_coefficient(standard_flow: VolumeRate, pressure: Pressure, temperature: Temperature) -> f64 {
    standard_flow.value * temperature.value.sqrt() / pressure.value
}

/// `molar_mass_ratio` is M_mix-cal / M_mix.
pub fn flow_by_coefficient(k_v: f64, pressure: Pressure, temperature: Temperature, molar_mass_ratio: f64) -> MolarFlow {
    let standard_flow = si(k_v * pressure.value / temperature.value.sqrt());
    reference_flow::from_volume(standard_flow, P_STD, T_STD) * molar_mass_ratio.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn omitted(coefficients: &[f64], edition: Edition) -> Vec<usize> {
        let point = |(i, c): (usize, &f64)| Point { pressure_ratio: 0.5 + 0.04 * i as f64, discharge_coefficient: *c };
        let points: Vec<Point> = coefficients.iter().enumerate().map(point).collect();
        omissions(&points, edition).into_iter().map(|(index, _)| index).collect()
    }

    #[test]
    fn each_edition_omits_from_its_own_end() {
        let unchoked_at_high_r = [0.98, 0.98, 0.98, 0.98, 0.98, 0.98, 0.98, 0.98, 0.96, 0.93];
        assert_eq!(omitted(&unchoked_at_high_r, Edition::Y2024), [9, 8]);
        assert_eq!(omitted(&unchoked_at_high_r, Edition::Y2010), [0, 1, 2]);
    }

    #[test]
    fn the_limit_is_not_rounded() {
        // Four values each side of 1 by d, and one at 1, have σ = d.
        let spread_of = |d: f64| [1.0, 1.0 - d, 1.0 + d, 1.0 - d, 1.0 + d, 1.0 - d, 1.0 + d, 1.0 - d, 1.0 + d];
        assert!(omitted(&spread_of(0.003), Edition::Y2024).is_empty());
        assert_eq!(omitted(&spread_of(0.003_001), Edition::Y2024), [8]);
    }
}
