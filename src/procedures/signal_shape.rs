//! The shapes that a faulty instrument leaves in a column: a value that holds, a flat top, a lone spike.

use std::ops::Range;

use crate::support::simd;

/// The stretches of at least `length` equal values. Only every `length / 2`th value need be looked at to find them.
pub fn holds(values: &[f64], length: usize) -> Vec<Range<usize>> {
    let stride = (length / 2).max(1);
    let (mut found, mut row) = (Vec::new(), 0);
    while row + stride < values.len() {
        let value = values[row];
        if value != values[row + stride] {
            row += stride;
            continue;
        }
        let start = values[..row].iter().rposition(|own| *own != value).map_or(0, |before| before + 1);
        let end = values[row..].iter().position(|own| *own != value).map_or(values.len(), |after| row + after);
        found.extend((end - start >= length).then_some(start..end));
        row = end.max(row + stride);
    }
    found
}

/// How many samples a value lasts, apart from the `held` ones. A coarse or slow instrument repeats itself.
pub fn usual_hold(values: &[f64], held: usize) -> f64 {
    let changes = values.windows(2).filter(|pair| pair[0] != pair[1]).count();
    (values.len() - held) as f64 / changes.max(1) as f64
}

/// A measurement keeps changing. Set points step a few times.
pub fn is_lively(values: &[f64]) -> bool {
    values.windows(2).filter(|pair| pair[0] != pair[1]).nth(20).is_some()
}

fn next_below(values: &[f64], peak: f64) -> f64 {
    values.iter().copied().filter(|own| *own < peak).fold(f64::NEG_INFINITY, f64::max)
}

/// Noise keeps a signal off its own peak, unless something cuts it off there. `held` samples are at `peak`.
pub fn is_cut_off(values: &[f64], (low, peak): (f64, f64), held: usize) -> bool {
    if held < 5 || peak <= 0.0 || !values.windows(2).any(|pair| pair == [peak; 2]) {
        return false;
    }
    // A coarse signal has few levels, and a slow one repeats every value.
    let next = next_below(values, peak);
    let is_fine = 10.0 * (peak - next) <= peak - low;
    is_fine
        && held >= 5 * simd::count(values, next)
        && holds(values, (held / 3).max(2)).iter().all(|rows| [low, peak].contains(&values[rows.start]))
}

/// Whether `peak` stands far above every other value of a measurement, as a logger's mark for no reading does.
pub fn stands_alone(values: &[f64], peak: f64) -> bool {
    peak > 0.0
        && !values.iter().any(|own| (peak / 2.0..peak).contains(own))
        && next_below(values, peak) > 0.0
        && is_lively(values)
}

/// Where a signal falls from over `least` to a share `floor` of what it was, at once and for two seconds or more, while
/// `witness` keeps half of its own level. A second is `every` rows.
pub fn dropout(values: &[f64], witness: &[f64], every: usize, (least, floor): (f64, f64)) -> Option<usize> {
    let at = |of: &[f64], second: usize| of[second * every];
    // The lowest of several seconds, so that a spike is no level to fall from.
    let lowest = |of: &[f64], seconds: Range<usize>| seconds.map(|second| at(of, second)).fold(f64::INFINITY, f64::min);
    let drops = |second: &usize| {
        let (now, earlier) = (at(values, *second).max(at(values, second + 1)), second - 8..second - 2);
        if now > floor * at(values, second - 3) {
            return false;
        }
        let (level, witnessed) = (lowest(values, earlier.clone()), lowest(witness, earlier));
        // A catalyst that lights off has been taking the gas down for some seconds.
        let fades = at(values, second - 1) < 0.5 * level && at(values, second - 3) < 0.5 * at(values, second - 8);
        level > least
            && !fades
            && now <= floor * level
            && witnessed > 0.0
            && lowest(witness, second - 3..second + 5) > 0.5 * witnessed
    };
    (8..(values.len().min(witness.len()) / every).saturating_sub(5)).find(drops).map(|second| second * every)
}
