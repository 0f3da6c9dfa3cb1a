//! The positive-displacement pump: calibration, 1065.640(b), and flow, 1065.642(a).

use super::constants::R;
use super::messages::in_kpa;
use crate::error::{Error, Result};
use crate::support::sorting::sort_by;
use crate::units::{Frequency, MolarFlow, Pressure, Temperature, Time, Volume, VolumeRate, at_most};

/// Restrictor positions at each speed, 1065.340(f)(8).
pub const FEWEST_POINTS: f64 = 6.0;
/// Readings this near to one speed count as that speed.
pub const SPEED_TOLERANCE: f64 = 0.02;

/// More than any drive has: such a table is a log, not a calibration.
pub const MOST_SPEEDS: usize = 50;

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub speed: Frequency,
    pub inlet: Pressure,
    pub outlet: Pressure,
    pub temperature: Temperature,
}

impl Reading {
    /// V_rev, Eq. 1065.640-2.
    pub fn volume_per_revolution(&self, reference: MolarFlow) -> Volume {
        reference * R * self.temperature / (self.inlet * self.speed)
    }

    /// K_s, Eq. 1065.640-3.
    pub fn slip_factor(&self) -> Result<Time> {
        if self.outlet < self.inlet {
            let (inlet, outlet) = (in_kpa(self.inlet), in_kpa(self.outlet));
            return Err(Error::about("p_out", format!("must be at least p_in, {inlet}, but found {outlet}")));
        }
        Ok(((self.outlet - self.inlet) / self.outlet).value.sqrt() / self.speed)
    }

    /// V_rev from a calibration, Eq. 1065.642-2.
    pub fn calibrated_volume(&self, slope: VolumeRate, intercept: Volume) -> Result<Volume> {
        let volume: Volume = slope * self.slip_factor()? + intercept;
        if volume.value <= 0.0 {
            return Err(Error::new(
                "a1 and a0 give no positive volume per revolution here; check their signs and units",
            ));
        }
        Ok(volume)
    }

    /// Eq. 1065.642-1.
    pub fn flow(&self, volume_per_revolution: Volume) -> MolarFlow {
        self.speed * self.inlet * volume_per_revolution / (R * self.temperature)
    }
}

/// Indices of the readings at each pump speed, slowest first. A group is as wide as it can be while
/// one speed lies within 2 % of all of it, and a wider run of speeds is cut at its largest gaps.
pub fn group_by_speed(speeds: &[f64]) -> Vec<Vec<usize>> {
    let is_one_speed = |low: usize, high: usize| {
        at_most(speeds[high] * (1.0 - SPEED_TOLERANCE), speeds[low] * (1.0 + SPEED_TOLERANCE))
    };
    let mut order: Vec<usize> = (0..speeds.len()).collect();
    sort_by(&mut order, |a, b| speeds[*a].total_cmp(&speeds[*b]));
    // Neighbours are joined across the smallest gaps first. Each end of a run knows its other end.
    let mut gaps: Vec<usize> = (1..order.len()).collect();
    let gap = |at: usize| speeds[order[at]] / speeds[order[at - 1]];
    sort_by(&mut gaps, |a, b| gap(*a).total_cmp(&gap(*b)));
    let mut other_end: Vec<usize> = (0..order.len()).collect();
    for at in gaps {
        let (first, last) = (other_end[at - 1], other_end[at]);
        if is_one_speed(order[first], order[last]) {
            (other_end[first], other_end[last]) = (last, first);
        }
    }
    let (mut groups, mut first) = (Vec::new(), 0);
    while first < order.len() {
        let mut group = order[first..=other_end[first]].to_vec();
        group.sort_unstable();
        first += group.len();
        groups.push(group);
    }
    groups
}

/// The group of every row, from each row's speed and whether it is left out. `groups` index the rows
/// in use; a row that is left out goes with the nearest speed.
pub fn assign(groups: &[Vec<usize>], rows: impl Iterator<Item = (f64, bool)> + Clone) -> Vec<usize> {
    let used: Vec<f64> = rows.clone().filter(|(_, is_omitted)| !is_omitted).map(|(speed, _)| speed).collect();
    let mut of_used = vec![0; used.len()];
    for (number, group) in groups.iter().enumerate() {
        group.iter().for_each(|index| of_used[*index] = number);
    }
    let nearest = |speed: f64| {
        let distance = |number: &usize| (used[groups[*number][0]] - speed).abs();
        (0..groups.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let mut of_used = of_used.into_iter();
    rows.map(|(speed, is_omitted)| if is_omitted { nearest(speed) } else { of_used.next() }.unwrap_or(0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readings_within_two_percent_of_one_speed_are_one_group() {
        assert_eq!(group_by_speed(&[1200.0, 755.0, 1180.0, 760.0, 1220.0]), [vec![1, 3], vec![0, 2, 4]]);
        assert_eq!(group_by_speed(&[980.0, 1020.0]).len(), 1);
        assert_eq!(group_by_speed(&[979.0, 1020.0]).len(), 2);
    }

    #[test]
    fn near_speeds_are_parted_at_the_gap_between_them() {
        let speeds = [995.0, 1000.0, 1005.0, 1033.0, 1040.0, 1047.0];
        assert_eq!(group_by_speed(&speeds), [vec![0, 1, 2], vec![3, 4, 5]]);
    }
}
