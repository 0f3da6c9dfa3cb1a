//! Every unit with a name of its own, and the ways labs spell it.
//!
//! Factors are those of NIST SP 811, exact where the unit has an exact definition.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::LazyLock;

use super::unit::{Datum, Dimension, Unit};

const NONE: Dimension = Dimension::of([0, 0, 0, 0, 0, 0]);
const LENGTH: Dimension = Dimension::of([1, 0, 0, 0, 0, 0]);
const MASS: Dimension = Dimension::of([0, 1, 0, 0, 0, 0]);
const TIME: Dimension = Dimension::of([0, 0, 1, 0, 0, 0]);
const TEMPERATURE: Dimension = Dimension::of([0, 0, 0, 1, 0, 0]);
const AMOUNT: Dimension = Dimension::of([0, 0, 0, 0, 1, 0]);
const ANGLE: Dimension = Dimension::of([0, 0, 0, 0, 0, 1]);
const AREA: Dimension = Dimension::of([2, 0, 0, 0, 0, 0]);
const VOLUME: Dimension = Dimension::of([3, 0, 0, 0, 0, 0]);
const VOLUME_RATE: Dimension = Dimension::of([3, 0, -1, 0, 0, 0]);
const FREQUENCY: Dimension = Dimension::of([0, 0, -1, 0, 0, 0]);
const VELOCITY: Dimension = Dimension::of([1, 0, -1, 0, 0, 0]);
const FORCE: Dimension = Dimension::of([1, 1, -2, 0, 0, 0]);
const PRESSURE: Dimension = Dimension::of([-1, 1, -2, 0, 0, 0]);
const ENERGY: Dimension = Dimension::of([2, 1, -2, 0, 0, 0]);
const POWER: Dimension = Dimension::of([2, 1, -3, 0, 0, 0]);
const VISCOSITY: Dimension = Dimension::of([-1, 1, -1, 0, 0, 0]);

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const CUBIC_FOOT: f64 = FOOT * FOOT * FOOT;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * 9.806_65;
/// 1065.20(d)(3).
const HORSEPOWER: f64 = 745.6999;
const RANKINE: f64 = 1.0 / 1.8;

const fn unit(scale: f64, dimension: Dimension) -> Unit {
    Unit { scale, offset: 0.0, dimension, datum: Datum::Plain }
}

const fn flow(scale: f64, datum: Datum) -> Unit {
    Unit { datum, ..unit(scale, VOLUME_RATE) }
}

const fn ratio(scale: f64, datum: Datum) -> Unit {
    Unit { datum, ..unit(scale, NONE) }
}

/// The symbol, matched exactly; then other spellings, matched as [`folded`] leaves them.
#[rustfmt::skip]
const UNITS: &[(&str, &str, Unit)] = &[
    ("1", "fraction ratio none n/a dimensionless", unit(1.0, NONE)),
    ("%", "% pct percent vol% %vol %v %v/v mol% %mol", unit(0.01, NONE)),
    ("%RH", "%rh rh%", ratio(0.01, Datum::Saturation)),
    ("wt%", "wt% %wt mass% %mass %w/w %m/m", ratio(0.01, Datum::ByMass)),
    ("w/w", "w/w m/m", ratio(1.0, Datum::ByMass)),
    ("ppm", "ppm ppmv ppmvol volppm vppm ppmc ppmc1", unit(1e-6, NONE)),
    ("ppmC2", "ppmc2", ratio(2e-6, Datum::Carbon)),
    ("ppmC3", "ppmc3 ppmc3h8 ppmpropane", ratio(3e-6, Datum::Carbon)),
    ("ppmC4", "ppmc4", ratio(4e-6, Datum::Carbon)),
    ("ppmC5", "ppmc5", ratio(5e-6, Datum::Carbon)),
    ("ppmC6", "ppmc6 ppmc6h14 ppmhexane", ratio(6e-6, Datum::Carbon)),
    ("ppmw", "ppmw ppmwt ppmw/w ppmm/m", ratio(1e-6, Datum::ByMass)),
    ("ppb", "ppb ppbv", unit(1e-9, NONE)),
    // Alone, `gr` is as often a gram as a grain.
    ("gr/lb", "gr/lb gr/lbm grain/lb grains/lb grains/lbm grh2o/lb", ratio(1.0 / 7000.0, Datum::ByMass)),
    ("g/kg", "gh2o/kg g/kgda g/kgdry g/kgdryair gh2o/kgdryair", ratio(1e-3, Datum::ByMass)),
    ("r", "rev revs revolution", unit(1.0, NONE)),
    ("deg", "deg degree degrees degn", unit(PI / 180.0, ANGLE)),
    ("rad", "rad", unit(1.0, ANGLE)),
    ("m", "m meter metre", unit(1.0, LENGTH)),
    ("km", "km", unit(1e3, LENGTH)),
    ("cm", "cm", unit(1e-2, LENGTH)),
    ("mm", "mm", unit(1e-3, LENGTH)),
    ("in", "in inch inches \"", unit(INCH, LENGTH)),
    ("ft", "ft foot feet", unit(FOOT, LENGTH)),
    ("in fluid", "influid inchfluid inchesfluid inoffluid inoil", unit(INCH, LENGTH)),
    ("mm fluid", "mmfluid mmoil", unit(1e-3, LENGTH)),
    ("mi", "mi", unit(5280.0 * FOOT, LENGTH)),
    ("sq in", "sqin", unit(INCH * INCH, AREA)),
    ("sq ft", "sqft", unit(FOOT * FOOT, AREA)),
    ("L", "l liter liters litre litres", unit(1e-3, VOLUME)),
    ("mL", "ml cc", unit(1e-6, VOLUME)),
    ("gal", "gal", unit(231.0 * INCH * INCH * INCH, VOLUME)),
    ("cf", "cf cuft", unit(CUBIC_FOOT, VOLUME)),
    ("scf", "scf", Unit { datum: Datum::Standard, ..unit(CUBIC_FOOT, VOLUME) }),
    ("cfm", "cfm cf/m", flow(CUBIC_FOOT / 60.0, Datum::Plain)),
    ("cfh", "cfh", flow(CUBIC_FOOT / 3600.0, Datum::Plain)),
    ("acfm", "acfm", flow(CUBIC_FOOT / 60.0, Datum::Actual)),
    ("scfm", "scfm scf/m", flow(CUBIC_FOOT / 60.0, Datum::Standard)),
    ("scfh", "scfh", flow(CUBIC_FOOT / 3600.0, Datum::Standard)),
    ("lpm", "lpm l/m", flow(1e-3 / 60.0, Datum::Plain)),
    ("kg", "kg kilogram kilograms", unit(1.0, MASS)),
    ("g", "g gram grams", unit(1e-3, MASS)),
    ("mg", "mg", unit(1e-6, MASS)),
    ("ug", "ug", unit(1e-9, MASS)),
    ("lb", "lb lbs lbm pound pounds", unit(POUND, MASS)),
    ("s", "s sec secs second seconds secms", unit(1.0, TIME)),
    ("ms", "ms msec millisecond milliseconds", unit(1e-3, TIME)),
    ("min", "min mins minute minutes", unit(60.0, TIME)),
    ("hr", "h hr hrs hour hours", unit(3600.0, TIME)),
    ("K", "k degk kelvin", unit(1.0, TEMPERATURE)),
    ("°C", "c degc cdeg oc celsius degreesc", Unit { offset: 273.15, ..unit(1.0, TEMPERATURE) }),
    ("°F", "f degf fdeg fahrenheit degreesf", Unit { offset: 459.67, ..unit(RANKINE, TEMPERATURE) }),
    ("R", "degr rdeg rankine", unit(RANKINE, TEMPERATURE)),
    ("mol", "mol mole moles", unit(1.0, AMOUNT)),
    ("kmol", "kmol", unit(1e3, AMOUNT)),
    ("cmol", "cmol", unit(1e-2, AMOUNT)),
    ("mmol", "mmol", unit(1e-3, AMOUNT)),
    ("umol", "umol", unit(1e-6, AMOUNT)),
    ("nmol", "nmol", unit(1e-9, AMOUNT)),
    ("lbmol", "lbmol lbmole", unit(POUND * 1e3, AMOUNT)),
    ("rpm", "rpm r/min u/min tr/min upm /min", unit(1.0 / 60.0, FREQUENCY)),
    ("Hz", "hz rps r/s /s /sec", unit(1.0, FREQUENCY)),
    ("rad/s", "rad/s rad/sec", unit(0.5 / PI, FREQUENCY)),
    ("mph", "mph", unit(5280.0 * FOOT / 3600.0, VELOCITY)),
    ("kph", "kph kmh", unit(1.0 / 3.6, VELOCITY)),
    ("N", "n", unit(1.0, FORCE)),
    ("kN", "kn", unit(1e3, FORCE)),
    ("lbf", "lbf", unit(POUND_FORCE, FORCE)),
    ("kgf", "kgf", unit(9.806_65, FORCE)),
    ("Pa", "pa", unit(1.0, PRESSURE)),
    ("mPa", "", unit(1e-3, PRESSURE)),
    ("hPa", "hpa mbar", unit(1e2, PRESSURE)),
    ("kPa", "kpa", unit(1e3, PRESSURE)),
    ("MPa", "mpa", unit(1e6, PRESSURE)),
    ("bar", "bar", unit(1e5, PRESSURE)),
    ("atm", "atm", unit(101_325.0, PRESSURE)),
    ("torr", "torr", unit(101_325.0 / 760.0, PRESSURE)),
    ("psi", "psi", unit(POUND_FORCE / (INCH * INCH), PRESSURE)),
    ("inHg", "inhg \"hg inchhg incheshg inofhg inhg@32degf", unit(3386.389, PRESSURE)),
    ("inHg@60°F", "inhg@60degf", unit(3376.85, PRESSURE)),
    ("mmHg", "mmhg", unit(133.3224, PRESSURE)),
    ("inH2O", "inh2o \"h2o inwc \"wc inwg inchh2o inchesh2o inofh2o", unit(249.0889, PRESSURE)),
    ("inH2O@60°F", "inh2o@60degf", unit(248.84, PRESSURE)),
    ("mmH2O", "mmh2o mmwc", unit(9.806_65, PRESSURE)),
    ("cmH2O", "cmh2o", unit(98.0665, PRESSURE)),
    ("Nm", "nm newtonmeter newtonmeters newtonmetre newtonmetres", unit(1.0, ENERGY)),
    ("kNm", "knm", unit(1e3, ENERGY)),
    ("lb-ft", "lbft lbsft lbfft ftlb ftlbs ftlbf", unit(POUND_FORCE * FOOT, ENERGY)),
    ("lb-in", "lbin lbfin inlb inlbs inlbf", unit(POUND_FORCE * INCH, ENERGY)),
    ("J", "j", unit(1.0, ENERGY)),
    ("kJ", "kj", unit(1e3, ENERGY)),
    ("MJ", "", unit(1e6, ENERGY)),
    ("kWh", "kwh kwhr", unit(3.6e6, ENERGY)),
    ("hph", "hph hphr bhph bhphr", unit(HORSEPOWER * 3600.0, ENERGY)),
    ("W", "w", unit(1.0, POWER)),
    ("kW", "kw", unit(1e3, POWER)),
    ("hp", "hp bhp", unit(HORSEPOWER, POWER)),
    ("cP", "cp mpas mpasec", unit(1e-3, VISCOSITY)),
];

/// Lower case, without the punctuation that labs differ on: `in. Hg` and `IN-HG` are both `inhg`.
fn folded(text: &str) -> String {
    text.to_lowercase().replace('°', "deg").replace([' ', '.', '*', '-', '_', '(', ')'], "")
}

fn by_spelling(key: &str) -> Option<Unit> {
    // In reverse, so that the first unit with a spelling is the one that keeps it.
    static SPELLINGS: LazyLock<HashMap<&str, &Unit>> = LazyLock::new(|| {
        UNITS
            .iter()
            .rev()
            .flat_map(|(_, others, unit)| others.split_whitespace().map(move |other| (other, unit)))
            .collect()
    });
    SPELLINGS.get(key).map(|unit| **unit)
}

/// `psig`, `kPa (abs)`, `bara` and their like.
fn pressure_with_datum(key: &str) -> Option<Unit> {
    const ENDINGS: [(&[&str], Datum); 3] = [
        (&["g", "gauge", "gage", "rel"], Datum::Gauge),
        (&["a", "abs", "absolute"], Datum::Absolute),
        (&["d", "diff"], Datum::Difference),
    ];
    ENDINGS.iter().find_map(|&(endings, datum)| {
        let mut stems = endings.iter().filter_map(|ending| by_spelling(key.strip_suffix(ending)?));
        stems.find(|stem| stem.dimension == PRESSURE).map(|stem| Unit { datum, ..stem })
    })
}

pub(super) fn named(text: &str) -> Option<Unit> {
    if let Some(entry) = UNITS.iter().find(|entry| entry.0 == text) {
        return Some(entry.2);
    }
    let key = folded(text);
    if is_changed_by_folding(text, &key) {
        return None;
    }
    by_spelling(&key).or_else(|| pressure_with_datum(&key))
}

/// Whether the case or the punctuation that `key` has lost is what gave the text its meaning.
fn is_changed_by_folding(text: &str, key: &str) -> bool {
    // `m·s` is no millisecond, and `K·mol` no kilomole.
    let is_product = match text.split_once(['*', '.', ' ', '-', '_']) {
        Some((_, "")) | None => false,
        Some(("K", _)) if key == "kmol" => true,
        Some((first, _)) if text.contains('*') && ["m", "K", "h"].contains(&first) => true,
        Some(("m" | "M", _)) if key.starts_with("mpa") || key == "mmol" => true,
        Some(_) => ["ms", "pa", "mm", "mg", "mins"].contains(&key),
    };
    let is_mega =
        ["Mg", "Mm", "Ms", "Ml", "Mmol"].contains(&text) || text.starts_with("MPa") && key.starts_with("mpas");
    let is_milli = text.starts_with("mP") && !key.starts_with("mpas") && key.starts_with("mpa");
    is_product || is_mega || is_milli
}

/// Whether it has the size of a plain number without saying that it is a fraction, as `n/a` has.
pub(super) fn is_no_unit(text: &str) -> bool {
    ["n/a", "none", "r", "rev", "revs"].contains(&text.trim().to_lowercase().as_str())
}

/// Whether it is a unit of work, which has a torque's dimension.
pub(super) fn is_of_work(text: &str) -> bool {
    let key = folded(text);
    key.ends_with('j') || ["wh", "whr", "ph", "phr"].iter().any(|ending| key.ends_with(ending))
}

/// Whether a ratio's text says that it is one of moles or of volumes.
pub(super) fn is_by_amount(text: &str) -> bool {
    let key = folded(text);
    key.contains("mol") || key.contains('v') || key.contains("ppmc") || key.contains("l/")
}

/// The powers that a lab would write straight after a unit, as in `m3` and `s-1`. Any other digit is a label.
pub(super) fn takes_power(unit: &Unit, exponent: i32) -> bool {
    match unit.dimension {
        NONE => false,
        LENGTH => exponent != 1,
        TIME => matches!(exponent, -2 | -1 | 2),
        _ => exponent == -1,
    }
}

/// Whether it may be multiplied or divided by others. `% rpm` is no hundredth of a revolution a minute.
pub(super) fn is_factor(unit: &Unit) -> bool {
    let is_scaled_number = unit.dimension == NONE && *unit != Unit::ONE;
    // A temperature scale with an offset cannot be multiplied, and nor can a gauge pressure.
    unit.offset == 0.0 && unit.datum != Datum::Gauge && !is_scaled_number
}

pub(super) fn is_mass(unit: &Unit) -> bool {
    unit.dimension == MASS
}
