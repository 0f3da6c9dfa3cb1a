//! What a chart shows, with nothing of how it is drawn.

use super::row::{Marker, Row};
use crate::units::Variable;

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// The input table whose rows a tap on a marker leaves out.
    pub omits_from: Option<&'static str>,
    /// A stretch of x that is worth a closer look, and why.
    pub focus: Option<(&'static str, (f64, f64))>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub variable: &'static Variable,
    /// SI until the report converts the plot.
    pub unit: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Empty where it needs no entry in the legend.
    pub label: String,
    pub style: Style,
    /// Series that belong together share a colour.
    pub colour: usize,
    pub points: Vec<(f64, f64)>,
    /// One to a point, for [`Style::Markers`].
    pub markers: Vec<Marker>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Line,
    /// Dashed.
    Limit,
    /// A cloud of small points.
    Dots,
    /// Points of a cloud that are left out.
    HollowDots,
    Markers,
    /// Stretches of x, each from one point to the next: shaded, and named in a lane above the other series.
    Band,
}

impl Plot {
    pub fn new(title: impl Into<String>, x: &'static Variable, y: &'static Variable) -> Self {
        let axis = |variable: &'static Variable| Axis { variable, unit: variable.measure.si.to_owned() };
        Self { title: title.into(), x: axis(x), y: axis(y), series: Vec::new(), omits_from: None, focus: None }
    }

    pub fn omitting_from(self, table: &'static str) -> Self {
        Self { omits_from: Some(table), ..self }
    }

    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Dashed lines at ± `size`, if there is one.
    pub fn with_band(self, label: &str, span: (f64, f64), size: Option<f64>) -> Self {
        self.with_limits(label, span, &size.map(|size| vec![-size, size]).unwrap_or_default())
    }

    /// Dashed lines at these levels, across `span`.
    pub fn with_limits(mut self, label: &str, span: (f64, f64), levels: &[f64]) -> Self {
        for (index, level) in levels.iter().enumerate() {
            let label = if index == 0 { label } else { "" };
            self.series.push(Series::new(Style::Limit, label, [(span.0, *level), (span.1, *level)]));
        }
        self
    }
}

impl Series {
    pub fn new(style: Style, label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { label: label.into(), style, colour: 0, points: points.into_iter().collect(), markers: Vec::new() }
    }

    pub fn markers(label: impl Into<String>, points: impl IntoIterator<Item = ((f64, f64), Marker)>) -> Self {
        let (points, markers) = points.into_iter().unzip();
        Self { label: label.into(), style: Style::Markers, colour: 0, points, markers }
    }

    /// A marker for each row, where `place` puts it.
    pub fn of_rows<T>(label: &str, rows: &[Row<T>], place: impl Fn(&T) -> (f64, f64)) -> Self {
        Self::markers(label, rows.iter().map(|row| (place(&row.value), row.marker())))
    }

    /// `curve` across `span`.
    pub fn curve(style: Style, label: impl Into<String>, span: (f64, f64), curve: impl Fn(f64) -> f64) -> Self {
        const SEGMENTS: u32 = 60;
        let xs = (0..=SEGMENTS).map(|step| span.0 + (span.1 - span.0) * f64::from(step) / f64::from(SEGMENTS));
        Self::new(style, label, xs.map(|x| (x, curve(x))))
    }

    pub fn coloured(self, colour: usize) -> Self {
        Self { colour, ..self }
    }
}
