//! Reads a unit from text such as `kPa`, `lb-ft` or `g/(kW·hr)`.

use std::cell::RefCell;

use super::spellings;
use super::unit::{Datum, Dimension, Unit};

impl Unit {
    pub fn parse(text: &str) -> Option<Self> {
        const LONGEST: usize = 60;
        const MOST_KEPT: usize = 200;
        thread_local! {
            /// Each keystroke asks for the same few units dozens of times.
            static KEPT: RefCell<Vec<(String, Option<Unit>)>> = const { RefCell::new(Vec::new()) };
        }
        if text.len() > LONGEST {
            return None;
        } else if let Some(unit) = KEPT.with_borrow(|kept| Some(kept.iter().find(|own| own.0 == text)?.1)) {
            return unit;
        }
        let unit = match plain_characters(text).trim() {
            "" | "-" => Some(Self::ONE),
            text => spellings::named(text).or_else(|| compound(text)),
        };
        KEPT.with_borrow_mut(|kept| {
            kept.truncate(MOST_KEPT - 1);
            kept.push((text.to_owned(), unit));
        });
        unit
    }
}

fn plain_characters(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        match c {
            // What is left of `°` and `µ` when UTF-8 was read as Windows-1252 and saved again.
            'Â' => {}
            'µ' | 'μ' => plain.push('u'),
            'º' | '˚' => plain.push('°'),
            '℃' => plain.push_str("°C"),
            '℉' => plain.push_str("°F"),
            '·' | '⋅' | '•' | '×' => plain.push('*'),
            '−' | '–' | '⁻' => plain.push('-'),
            '¹' => plain.push('1'),
            '²' | '₂' => plain.push('2'),
            '³' => plain.push('3'),
            '⁴' => plain.push('4'),
            c if c.is_whitespace() => plain.push(' '),
            c => plain.push(c),
        }
    }
    plain.replace("^0.5", "½").replace(" per ", "/")
}

/// Everything after the first `/` divides, as in the regulation's `g/kW·hr`.
fn compound(text: &str) -> Option<Unit> {
    let mut product = Unit::ONE;
    let mut has_mass = false;
    // In `g/(mol/s)` the seconds would multiply.
    let is_nested =
        |below: &str| below.split('(').skip(1).any(|rest| rest.split(')').next().unwrap_or(rest).contains('/'));
    if text.split_once('/').is_some_and(|(_, below)| is_nested(below)) {
        return None;
    }
    for (index, part) in text.split('/').enumerate() {
        for (unit, halves) in factors(part.trim_matches([' ', '(', ')']))? {
            if !spellings::is_factor(&unit) {
                return None;
            }
            let halves = if index == 0 { halves } else { -halves };
            let power = if halves % 2 == 0 { unit.scale.powi(halves.abs() / 2) } else { unit.scale.sqrt() };
            product.scale = if halves < 0 { product.scale / power } else { product.scale * power };
            for (sum, exponent) in product.dimension.0.iter_mut().zip(unit.dimension.0) {
                *sum += exponent * halves / 2;
            }
            has_mass |= spellings::is_mass(&unit);
            if unit.datum == Datum::Standard {
                product.datum = Datum::Standard;
            }
        }
    }
    if has_mass && product.dimension == Dimension::default() {
        product.datum = Datum::ByMass;
    }
    Some(product)
}

/// The units of a product, each with twice its exponent.
fn factors(product: &str) -> Option<Vec<(Unit, i32)>> {
    if let Some(unit) = spellings::named(product) {
        return Some(vec![(unit, 2)]);
    }
    // A hyphen joins units (`kW-hr`) unless it is an exponent's sign (`min-1`).
    let mut spaced = String::new();
    for (index, c) in product.char_indices() {
        let joins = c == '-' && !product[index + 1..].starts_with(|next: char| next.is_ascii_digit());
        spaced.push(if joins || "*.()".contains(c) { ' ' } else { c });
    }
    let factors: Option<Vec<_>> = spaced.split_whitespace().map(factor).collect();
    factors.filter(|factors| !factors.is_empty())
}

fn factor(text: &str) -> Option<(Unit, i32)> {
    if let Some(unit) = spellings::named(text) {
        return Some((unit, 2));
    }
    if let Some(base) = text.strip_suffix('½') {
        return Some((spellings::named(base)?, 1));
    }
    let base = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    let exponent = text[base.len()..].parse::<i32>().ok().filter(|exponent| (-4..=4).contains(exponent))?;
    let unit = spellings::named(base.trim_end_matches('^'))?;
    let is_marked = base.ends_with('^') && unit.dimension != Dimension::default();
    (exponent != 0 && (is_marked || spellings::takes_power(&unit, exponent))).then_some((unit, 2 * exponent))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn si(value: f64, unit: &str) -> f64 {
        Unit::parse(unit).unwrap_or_else(|| panic!("{unit} is not read")).to_si(value)
    }

    #[test]
    fn factors_are_those_of_nist_sp_811() {
        // Appendix B.8, which prints seven digits.
        let printed = [
            ("psi", 6.894_757e3),
            ("inHg", 3.386_389e3),
            ("inH2O", 2.490_889e2),
            ("ft3/min", 4.719_474e-4),
            ("lbf*ft", 1.355_818),
            ("hp", 7.456_999e2),
            ("lb/hr", 1.259_979e-4),
            ("lb/(ft*s)", 1.488_164),
            ("lb/ft3", 1.601_846e1),
            ("in2", 6.4516e-4),
            ("gal", 3.785_412e-3),
            ("mph", 4.4704e-1),
        ];
        for (unit, factor) in printed {
            assert!((si(1.0, unit) / factor - 1.0).abs() < 5e-7, "{unit}");
        }
        assert!((si(68.0, "°F") - 293.15).abs() < 1e-12);
        assert!((si(527.67, "°R") - 293.15).abs() < 1e-12);
    }

    #[test]
    fn lab_spellings_mean_the_same_unit() {
        let groups: [&[&str]; 9] = [
            &["r/min", "RPM", "1/min", "U/min", "min-1", "min^-1", "min⁻¹", "rev/min", "R/MIN"],
            &["N*m", "N.m", "Nm", "N·m", "N-m", "N m", "NM"],
            &["lbf*ft", "lb-ft", "ft-lb", "ft·lbf", "lb.ft", "ft lbs"],
            &["°C", "degC", "C°", "deg C", "C", "ºC", "℃", "Â°C"],
            &["inHg", "in. Hg", "in Hg", "\"Hg", "in Hg @ 32 °F"],
            &["inH2O", "in. H₂O", "in WC", "INH2O"],
            &["umol/mol", "µmol/mol", "ppm"],
            &["g/(kW*hr)", "g/kWh", "g/Kw.hr", "g/kW-hr", "g/(kW·hr)"],
            &["m3/s", "m^3/s", "m³/s", "m3 s-1"],
        ];
        for group in groups {
            let first = Unit::parse(group[0]).unwrap();
            for spelling in group {
                assert_eq!(Unit::parse(spelling).map(|unit| unit.dimension), Some(first.dimension), "{spelling}");
                assert!((si(3.0, spelling) / first.to_si(3.0) - 1.0).abs() < 1e-14, "{spelling}");
            }
        }
    }

    #[test]
    fn a_unit_keeps_what_it_says_beyond_its_size() {
        let datum = |text| Unit::parse(text).unwrap().datum;
        assert_eq!([datum("psig"), datum("kPa (g)"), datum("barg")], [Datum::Gauge; 3]);
        assert_eq!([datum("psia"), datum("kPa abs")], [Datum::Absolute; 2]);
        assert_eq!([datum("kPa"), datum("mmHg")], [Datum::Plain; 2]);
        assert_eq!([datum("scfm"), datum("scf/h")], [Datum::Standard; 2]);
        assert_eq!(datum("g/kg"), Datum::ByMass);
    }

    #[test]
    fn case_decides_between_milli_and_mega() {
        assert_eq!(si(1.0, "MPa"), 1e6);
        for milli in ["mPa*s", "mpa.s", "MPA.S", "mPas"] {
            assert_eq!(si(1.0, milli), 1e-3, "{milli}");
        }
        assert_eq!(si(1.0, "MPa*s"), 1e6);
    }

    #[test]
    fn other_spellings_have_their_defined_size() {
        for (unit, size) in [
            ("ppmC3", 3e-6),
            ("ppm C6", 6e-6),
            ("ppmC1", 1e-6),
            ("cmol/mol", 0.01),
            ("% vol", 0.01),
            ("/min", 1.0 / 60.0),
            ("kg/hour", 1.0 / 3600.0),
            ("kg per hour", 1.0 / 3600.0),
            ("gr/lb", 64.798_91e-6 / 0.453_592_37),
            ("sec.ms", 1.0),
            ("J/(K*mol)", 1.0),
            ("kg/m-s", 1.0),
            ("g kW-1 h-1", 1e-3 / 3.6e6),
        ] {
            assert!((si(1.0, unit) / size - 1.0).abs() < 1e-12, "{unit}");
        }
    }

    #[test]
    fn no_unit_is_made_up_from_a_label_a_prefix_or_a_share() {
        let texts = "ppm2|ppmC9|%2|kPa1|rpm2|Nm3/h|Sm3/h|K2|Mg|Mg/hr|Mm|Ms|Mmol/s|mN|MN|mW|MW|mV|mPag|%FS|% rpm|% Nm|\
            %/min|ppm %|t|A|gr|NL/min|g/(mol/s)|psig*s";
        for text in texts.split('|') {
            assert_eq!(Unit::parse(text), None, "{text}");
        }
    }

    #[test]
    fn unknown_text_is_no_unit() {
        for text in ["furlong", "kPa/", "/", "m99", "°C/s", "m^", "slpm", "m0"] {
            assert_eq!(Unit::parse(text), None, "{text}");
        }
    }
}
