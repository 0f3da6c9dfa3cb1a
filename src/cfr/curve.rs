//! Linear interpolation between points.

use crate::support::sorting::{sort_by, sort_numbers};

/// Values of x within this share of each other may be readings of one.
const ONE_X: f64 = 0.04;
/// A rise by more than this share of the peak is no noise in y.
const NOISE: f64 = 0.03;
/// Near its top, y never rises this many times as fast as x, each as a share of its size.
const STEEPEST: f64 = 4.0;

/// Points in order of rising x, joined by straight lines.
#[derive(Clone, Debug)]
pub struct Curve {
    points: Vec<(f64, f64)>,
}

/// The value at `x` between points in order of rising x; `None` outside them.
/// Of several points at one x, the last counts.
pub fn interpolate(points: &[(f64, f64)], x: f64) -> Option<f64> {
    let after = points.partition_point(|point| point.0 <= x);
    let &(x0, y0) = points.get(after.checked_sub(1)?)?;
    if x == x0 {
        return Some(y0);
    }
    let &(x1, y1) = points.get(after)?;
    Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
}

impl Curve {
    /// Sorts the points. `None` unless they have two values of x or more.
    pub fn new(mut points: Vec<(f64, f64)>) -> Option<Self> {
        sort_by(&mut points, |a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        (points.first()?.0 < points.last()?.0).then_some(Self { points })
    }

    pub fn points(&self) -> &[(f64, f64)] {
        &self.points
    }

    pub fn x_range(&self) -> (f64, f64) {
        (self.points[0].0, self.points[self.points.len() - 1].0)
    }

    /// Mends the line where it drops steeply, as a map does on its governor. There x differs by little more than its
    /// noise, so sorting by it leaves y in any order. Only a drop from `peak_x` on counts.
    pub fn with_drop_in_order(mut self, peak_x: f64) -> Self {
        let (points, size) = (&self.points, self.peak().1);
        let first_from = |x: f64| points.partition_point(|point| point.0 < x);
        let levelled = |point: &(f64, f64)| point.1 - STEEPEST * size * point.0 / peak_x;
        let (highest, highest_levelled) = (self.highest_from(|point| point.1), self.highest_from(levelled));
        let rises = |from: f64, to: Option<usize>| to.is_some_and(|to| points[to].1 - from > NOISE * size);
        // A line that comes back up well after had a dropout, which must stay in sight.
        let is_dropout = |point: &(f64, f64)| rises(point.1, highest.get(first_from((1.0 + ONE_X) * point.0)).copied());
        let start = points.iter().rposition(is_dropout).map_or(0, |dropout| dropout + 1);
        let start = start.max(first_from((1.0 - ONE_X) * peak_x));
        let is_out_of_order =
            |index: &usize| levelled(&points[highest_levelled[*index]]) - levelled(&points[*index]) > NOISE * size;
        let Some(first) = (start..points.len()).find(is_out_of_order) else { return self };
        // Smaller faults reach as far before the first one as it lies before its place.
        let from = start.max(first_from(2.0 * points[first].0 - points[highest_levelled[first]].0));
        let mut falling: Vec<f64> = points[from..].iter().map(|point| point.1).collect();
        sort_by(&mut falling, |a, b| b.total_cmp(a));
        self.points[from..].iter_mut().zip(falling).for_each(|(point, y)| point.1 = y);
        self
    }

    /// For each point, which is the highest by `height` from there on.
    fn highest_from(&self, height: impl Fn(&(f64, f64)) -> f64) -> Vec<usize> {
        let mut highest: Vec<usize> = (0..self.points.len()).collect();
        for index in (1..highest.len()).rev() {
            if height(&self.points[highest[index]]) > height(&self.points[index - 1]) {
                highest[index - 1] = highest[index];
            }
        }
        highest
    }

    /// With a last point beyond the others.
    pub fn extended(&self, point: (f64, f64)) -> Self {
        Self { points: [&self.points[..], &[point]].concat() }
    }

    /// Beyond either end, the value at that end. Of several points at one x, the highest counts.
    pub fn at(&self, x: f64) -> f64 {
        let (low, high) = self.x_range();
        let x = x.clamp(low, high);
        let first = self.points.get(self.points.partition_point(|point| point.0 < x)).filter(|point| point.0 == x);
        let last = interpolate(&self.points, x).unwrap_or(f64::NAN);
        first.map_or(last, |point| point.1.max(last))
    }

    pub fn map(&self, y: impl Fn(f64, f64) -> f64) -> Self {
        Self { points: self.points.iter().map(|&(x, old)| (x, y(x, old))).collect() }
    }

    /// The first point with the largest y.
    pub fn peak(&self) -> (f64, f64) {
        self.points.iter().fold(self.points[0], |best, &point| if point.1 > best.1 { point } else { best })
    }

    /// Every x at which the curve has the value `level`, rising, each once.
    pub fn crossings(&self, level: f64) -> Vec<f64> {
        let mut found: Vec<f64> = self.points.iter().filter(|point| point.1 == level).map(|point| point.0).collect();
        for pair in self.points.windows(2) {
            let [(x0, y0), (x1, y1)] = [pair[0], pair[1]];
            if y0.min(y1) < level && level < y0.max(y1) {
                found.push(x0 + (x1 - x0) * (level - y0) / (y1 - y0));
            }
        }
        sort_numbers(&mut found);
        found.dedup();
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolates_inside_and_holds_outside() {
        let curve = Curve::new(vec![(4.0, 0.0), (0.0, 2.0), (2.0, 6.0)]).unwrap();
        assert_eq!([-1.0, 1.0, 3.0, 4.0, 9.0].map(|x| curve.at(x)), [2.0, 4.0, 3.0, 0.0, 0.0]);
        assert_eq!(interpolate(curve.points(), 4.1), None);
        assert_eq!(curve.crossings(3.0), [0.5, 3.0]);
        assert_eq!(curve.crossings(6.0), [2.0]);
    }
}
