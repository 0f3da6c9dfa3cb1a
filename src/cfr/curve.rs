//! Linear interpolation between points.

/// Values of x within this share of each other may be readings of one.
const ONE_X: f64 = 0.01;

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
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        (points.first()?.0 < points.last()?.0).then_some(Self { points })
    }

    pub fn points(&self) -> &[(f64, f64)] {
        &self.points
    }

    pub fn x_range(&self) -> (f64, f64) {
        (self.points[0].0, self.points[self.points.len() - 1].0)
    }

    /// Mends the line where it drops at one x, as a map does on its governor. There x is the same but for noise, so
    /// sorting by it leaves y in any order. Only a drop from `peak_x` on counts.
    pub fn with_drop_in_order(mut self, peak_x: f64) -> Self {
        let (points, size) = (&self.points, self.peak().1);
        let is_rise = |pair: &[(f64, f64)]| {
            pair[0].0 >= (1.0 - ONE_X) * peak_x
                && pair[1].0 <= (1.0 + ONE_X) * pair[0].0
                && pair[1].1 - pair[0].1 > 0.05 * size
        };
        let Some(x) = points.windows(2).rposition(is_rise).map(|index| points[index].0) else { return self };
        let from = points.partition_point(|point| point.0 < (1.0 - ONE_X) * x);
        let to = points.partition_point(|point| point.0 <= (1.0 + ONE_X) * x);
        let mut falling: Vec<f64> = points[from..to].iter().map(|point| point.1).collect();
        falling.sort_by(|a, b| b.total_cmp(a));
        // A line that comes back up had a dropout, which must stay in sight.
        if points[to..].iter().all(|point| point.1 <= falling[falling.len() - 1] + 0.05 * size) {
            self.points[from..to].iter_mut().zip(falling).for_each(|(point, y)| point.1 = y);
        }
        self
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
        found.sort_by(f64::total_cmp);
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
