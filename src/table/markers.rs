//! Numbers that a bus or a logger writes for no reading, but that an instrument could also read.
//!
//! The rest of the column tells which: a real signal comes near a value before it takes it.

use crate::support::simd;
use crate::units::{StandIn, Unit, Variable, kind};

/// In SI.
struct Marker {
    value: f64,
    tolerance: f64,
    /// It is a marker if no other reading goes past this, away from zero.
    clear_of: f64,
    /// Whether it is one in a column that has nothing else, too.
    is_sure: bool,
    meaning: &'static str,
}

const OF_BUS: &str = "which J1939 sends for a value that is not available or is in error";
const OF_LOGGER: &str = "which loggers write where they have no reading";

/// The ends of integer types, and rows of nines.
const OF_LOGGERS: &str = "999.9 999.99 9999 9999.9 9999.99 99999 99999.9 999999 32767 65535 2147483647 4294967295 \
    -99 -99.9 -99.99 -999.999 -8888 -9999.99 -32767 -32768 -99999.9 -999999 -2147483648";

/// A two-byte parameter of SAE J1939-71, whose counts are readings up to 0xFAFF.
fn two_bytes(step: f64, offset: f64, is_log: bool) -> Vec<Marker> {
    let at = |count: u16| f64::from(count) * step + offset;
    let not_available =
        Marker { value: at(0xFFFF), tolerance: 0.1 * step, clear_of: at(0xFAFF), is_sure: true, meaning: OF_BUS };
    // These may have been rounded, and some are round numbers anyway.
    let other = |count| Marker {
        value: at(count),
        tolerance: 8.0 * step,
        clear_of: 0.8 * at(0xFAFF),
        is_sure: false,
        meaning: OF_BUS,
    };
    let others = [0xFB00, 0xFE00, 0xFF00, 0xFFFF].into_iter().filter(|_| is_log).map(other);
    [not_available].into_iter().chain(others).collect()
}

/// A one-byte parameter, whose counts are readings up to 0xFA.
fn one_byte(step: f64, offset: f64) -> Vec<Marker> {
    let at = |count: u8| f64::from(count) * step + offset;
    let clear_of = at(0xFA) + 0.01 * step;
    [0xFE, 0xFF]
        .map(|count| Marker { value: at(count), tolerance: 0.01 * step, clear_of, is_sure: true, meaning: OF_BUS })
        .into()
}

fn of_bus(variable: &Variable, is_share_of_torque: bool, is_log: bool) -> Vec<Marker> {
    let (measure, name) = (variable.measure, variable.name);
    if *measure == kind::SPEED.0 {
        two_bytes(0.125 / 60.0, 0.0, is_log)
    } else if *measure == kind::TORQUE.0 && is_log {
        two_bytes(1.0, 0.0, is_log)
    } else if *measure == kind::PERCENTAGE.0 && name == "demand" {
        one_byte(0.004, 0.0)
    } else if is_share_of_torque {
        one_byte(0.01, -1.25)
    } else if *measure == kind::CONCENTRATION.0 && is_log && (name == "x" || name.contains("NO")) {
        two_bytes(0.05e-6, -200e-6, is_log)
    } else if kind::MASS_FLOW.0.si == measure.si && is_log {
        // Air and fuel have the finer step, and exhaust the coarser.
        [0.05, 0.2].into_iter().flat_map(|step| two_bytes(step / 3600.0, 0.0, is_log)).collect()
    } else {
        Vec::new()
    }
}

/// The index of each marker among a column's values, which came in `unit`, and what it means.
pub fn find(
    variable: &Variable,
    stand_in: Option<StandIn>,
    unit: Unit,
    values: &[f64],
    is_log: bool,
) -> Vec<(usize, &'static str)> {
    let of_logger = |written: f64| Marker {
        value: unit.to_si(written),
        tolerance: 1e-9 * unit.to_si(written).abs(),
        clear_of: unit.to_si(0.5 * written),
        is_sure: false,
        meaning: OF_LOGGER,
    };
    let mut markers = of_bus(variable, stand_in == Some(StandIn::ShareOfTorque), is_log);
    markers.extend(OF_LOGGERS.split(' ').filter(|_| is_log).filter_map(|text| text.parse().ok()).map(of_logger));
    if markers.is_empty() {
        return Vec::new();
    }
    let marker_at = |markers: &[Marker], value: f64| {
        markers.iter().find(|marker| (value - marker.value).abs() <= marker.tolerance).map(|marker| marker.meaning)
    };
    let (low, high) = simd::extremes(values);
    if marker_at(&markers, low).or(marker_at(&markers, high)).is_none() {
        return Vec::new();
    }
    let others = values.iter().filter(|value| marker_at(&markers, **value).is_none());
    let (low, high) = others.fold((f64::INFINITY, f64::NEG_INFINITY), |ends, x| (ends.0.min(*x), ends.1.max(*x)));
    markers.retain(|marker| match low <= high {
        true if marker.value > marker.clear_of => high <= marker.clear_of,
        true => low >= marker.clear_of,
        false => marker.is_sure,
    });
    values.iter().enumerate().filter_map(|(index, value)| Some((index, marker_at(&markers, *value)?))).collect()
}
