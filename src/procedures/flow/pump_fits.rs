//! One straight line to each pump speed, as both Part 1065 and Part 86 fit a PDP.

use super::conditions;
use crate::cfr::regression::{self, Fit};
use crate::cfr::statistics::{extremes, mean};
use crate::cfr::{in_rpm, pdp};
use crate::framework::Marker;
use crate::framework::prelude::*;
use crate::table::Cell;
use crate::vocabulary::calibration::POINTS_USED;

/// Volume per revolution against slip, in SI.
#[derive(Clone, Copy)]
pub struct Point {
    pub speed: f64,
    pub slip: f64,
    pub volume: f64,
}

pub struct Speed {
    pub mean: Frequency,
    /// The indices of its rows that are in use.
    pub rows: Vec<usize>,
    pub slips: Vec<f64>,
    pub volumes: Vec<f64>,
    /// `None` for a single point.
    pub fit: Option<Fit>,
}

pub struct Fits {
    pub speeds: Vec<Speed>,
    points: Vec<(Point, Marker)>,
    /// The speed of each row.
    speed_of: Vec<usize>,
}

impl Speed {
    /// Checks the number of points, and returns it.
    pub fn check_count(&self, fewest: f64, criterion: Criterion, findings: &mut Findings) -> Term {
        let (speed, count) = (in_rpm(self.mean), POINTS_USED.is(self.rows.len() as f64));
        let slips = std::slice::from_ref(&self.slips);
        conditions::check_count(criterion.named(format!("Points at {speed}")), slips, fewest, findings);
        if self.fit.is_none() {
            findings
                .warn(format!("There is one point at {speed}, and a fit needs two or more within 2 % of one speed."));
        }
        count
    }
}

impl Fits {
    /// The rows are those of a table named `points`, whose slip is varied by the column `varied`.
    pub fn of<T>(rows: &[Row<T>], varied: &'static str, point: impl Fn(&T) -> Point) -> Result<Self> {
        Self::of_points(rows.iter().map(|row| (point(&row.value), row.marker())).collect(), varied)
            .map_err(|error| error.in_table("points"))
    }

    fn of_points(points: Vec<(Point, Marker)>, varied: &'static str) -> Result<Self> {
        let used: Vec<usize> = (0..points.len()).filter(|row| !points[*row].1.is_omitted).collect();
        let column = |rows: &[usize], value: fn(&Point) -> f64| {
            rows.iter().map(|row| value(&points[*row].0)).collect::<Vec<f64>>()
        };
        let groups = pdp::group_by_speed(&column(&used, |point| point.speed));
        if groups.len() > pdp::MOST_SPEEDS {
            return Err(Error::new(format!(
                "has {} different pump speeds; a calibration holds its points at each of a few",
                groups.len()
            )));
        }
        let speed = |group: &Vec<usize>| {
            let rows: Vec<usize> = group.iter().map(|index| used[*index]).collect();
            let (mean, slips, volumes) =
                (si(mean(&column(&rows, |p| p.speed))?), column(&rows, |p| p.slip), column(&rows, |p| p.volume));
            let fit = (rows.len() > 1).then(|| regression::line(&slips, &volumes)).transpose();
            let fit = fit.map_err(|error| Error::about(varied, format!("at {}, {}", in_rpm(mean), error.message)))?;
            Ok(Speed { mean, rows, slips, volumes, fit })
        };
        let speed_of = pdp::assign(&groups, points.iter().map(|(point, marker)| (point.speed, marker.is_omitted)));
        Ok(Self { speeds: groups.iter().map(speed).collect::<Result<_>>()?, speed_of, points })
    }

    /// A row's fitted volume over its measured one; NaN where its speed has no fit.
    pub fn fitted_share(&self, row: usize) -> f64 {
        let point = self.points[row].0;
        self.speeds[self.speed_of[row]].fit.as_ref().map_or(f64::NAN, |fit| fit.at(point.slip) / point.volume)
    }

    /// `figures` has a list to each speed. They go into `table`, whose first column is the speed, and
    /// are the outputs too where there is one speed.
    pub fn report(&self, figures: &[Vec<Term>], table: &'static ResultTable, findings: &mut Findings) {
        match figures {
            [only] => findings.outputs(only.iter().copied()),
            _ => findings.note(format!("The points are at {} speeds, and each has its own fit.", figures.len())),
        }
        let cell = |terms: &[Term], variable: &Variable| {
            terms
                .iter()
                .find(|term| term.variable.name == variable.name)
                .map_or(Cell::Blank, |term| Cell::Number(term.si))
        };
        let mut columns =
            vec![(table.columns[0], self.speeds.iter().map(|speed| Cell::Number(speed.mean.value)).collect())];
        columns.extend(
            table.columns[1..]
                .iter()
                .map(|column| (*column, figures.iter().map(|terms| cell(terms, column)).collect())),
        );
        findings.table_of_columns(table, columns);
    }

    /// The fits, and `residual` of each row with any limit on it. The variables are slip, volume and residual.
    pub fn plot(
        &self,
        [x, y, residuals]: [&'static Variable; 3],
        residual: &dyn Fn(usize) -> f64,
        limit: Option<f64>,
        findings: &mut Findings,
    ) {
        let mut fitted = Plot::new("Volume per revolution against slip", x, y).omitting_from("points");
        let mut scatter = Plot::new("Residuals", x, residuals).omitting_from("points");
        for (colour, speed) in self.speeds.iter().enumerate() {
            let markers = |label: String, y: &dyn Fn(usize) -> f64| {
                let own = self.points.iter().enumerate().filter(|(row, _)| self.speed_of[*row] == colour);
                Series::markers(label, own.map(|(row, (point, marker))| ((point.slip, y(row)), *marker)))
                    .coloured(colour)
            };
            if let Some(fit) = &speed.fit {
                fitted = fitted.with(
                    Series::curve(Style::Line, "", extremes(speed.slips.iter().copied()), |slip| fit.at(slip))
                        .coloured(colour),
                );
            }
            fitted = fitted.with(markers(in_rpm(speed.mean), &|row| self.points[row].0.volume));
            scatter = scatter.with(markers(String::new(), residual));
        }
        findings.plot(fitted);
        findings.plot(scatter.with_band("Limit", extremes(self.points.iter().map(|(point, _)| point.slip)), limit));
    }
}
