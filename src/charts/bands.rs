//! Stretches of x: shaded across a chart, and named in lanes along its top.

use std::fmt::Write;

use super::axis::Scale;
use crate::framework::{Plot, Series, Style};

/// In the drawing's units, which are several to a pixel.
const LANE: i32 = 56;
const NARROWEST: i32 = 6;

fn of(plot: &Plot) -> impl Iterator<Item = &Series> {
    plot.series.iter().filter(|series| series.style == Style::Band && !series.points.is_empty())
}

/// What the lanes take from the plotting area.
pub fn height(plot: &Plot) -> i32 {
    LANE * of(plot).count() as i32
}

/// Those in view, wide enough to be seen, and joined where they touch.
fn placed(series: &Series, x: &Scale) -> Vec<(i32, i32)> {
    let mut stretches: Vec<(i32, i32)> = Vec::new();
    for pair in series.points.chunks_exact(2).filter(|pair| x.shows_some_of(pair[0].0, pair[1].0)) {
        let from = x.place(pair[0].0);
        let to = x.place(pair[1].0).max(from + NARROWEST);
        match stretches.last_mut() {
            Some(last) if (last.0..=last.1).contains(&from) => last.1 = to.max(last.1),
            _ => stretches.push((from, to)),
        }
    }
    stretches
}

pub fn draw(plot: &Plot, x: &Scale, (top, bottom): (i32, i32)) -> String {
    let mut svg = String::new();
    for (lane, series) in of(plot).enumerate() {
        let (stretches, lane, colour) = (placed(series, x), top + LANE * lane as i32, series.colour);
        for (class, high, low) in [("band shade", lane, bottom), ("band", lane, lane + LANE - 4)] {
            let path: String =
                stretches.iter().map(|(from, to)| format!("M{from} {high}H{to}V{low}H{from}z")).collect();
            let _ = write!(svg, r#"<path class="{class} c{colour}" d="{path}"/>"#);
        }
        let (label, left, line) = (series.label.replace(['&', '<', '>'], " "), x.ends.0 + 16, lane + LANE - 14);
        let _ = write!(svg, r#"<text class="lane" x="{left}" y="{line}" font-size="44">{label}</text>"#);
    }
    svg
}
