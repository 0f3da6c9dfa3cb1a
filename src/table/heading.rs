//! A column's heading, split into a name and a unit.

use crate::units::{Datum, Unit, kind};

#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    /// As in the file. Repeated headings end in ` #1`, ` #2` and so on.
    pub text: String,
    pub name: String,
    pub unit: Option<String>,
}

impl Heading {
    /// Reads `p (kPa)`, `p [kPa]`, `p in kPa`, `p_kPa`, `p, kPa`, `p / kPa`, `p kPa` and `% speed`.
    pub fn parse(text: &str) -> Self {
        const LONGEST: usize = 200;
        let split = match text.len() <= LONGEST {
            true => bracketed(text).or_else(|| trailing(text)).or_else(|| leading_percent(text)),
            false => None,
        };
        let (name, unit) = split.map_or((text, None), |(name, unit)| (name, Some(unit)));
        Self { text: text.to_owned(), name: name.trim().to_owned(), unit }
    }

    /// For the column at this index, from 0.
    pub(super) fn unnamed(index: usize) -> Self {
        let text = format!("column {}", index + 1);
        Self { name: text.clone(), text, unit: None }
    }

    /// Takes the unit of a units row. Gives back its own, if that says something else.
    pub(super) fn take_unit(&mut self, text: &str) -> Option<String> {
        let own = self.unit.replace(text.to_owned())?;
        let (qualified, theirs) = (format!("{text} ({own})"), Unit::parse(text)?);
        // `p (g)` over `kPa` is a gauge pressure, and `THC (C3)` over `ppm` is as propane.
        let is_qualified = |whole: Unit| {
            whole.datum == Datum::Carbon || whole.datum != Datum::Plain && kind::PRESSURE.0.has_dimension_of(theirs)
        };
        if Unit::parse(&qualified).is_some_and(|whole| whole.dimension == theirs.dimension && is_qualified(whole)) {
            self.unit = Some(qualified);
            return None;
        }
        let unit = Unit::parse(&own)?;
        // In `CO (l)` and `NOx (1)` the bracket names a range or an analyzer.
        let is_label = own == "1" || own == "-" || own.len() == 1 && own != "%" && unit.dimension != theirs.dimension;
        let is_same_size = unit.dimension == theirs.dimension
            && [0.0, 1.0]
                .iter()
                .all(|value| (unit.to_si(*value) - theirs.to_si(*value)).abs() <= 1e-9 * unit.to_si(1.0));
        if is_label || is_same_size && (unit.datum == theirs.datum || unit.datum == Datum::Plain) {
            None
        } else if is_same_size && theirs.datum == Datum::Plain {
            self.unit = Some(own);
            None
        } else {
            Some(own)
        }
    }

    /// What its last bracket says if that is no unit, as in `Torque (demand)` over a units row.
    pub(super) fn qualifier(&self) -> Option<String> {
        let text = self.text.rsplit_once(" #").map_or(&self.text[..], |(text, _)| text);
        let is_in_unit = |own: &str| self.unit.as_ref().is_some_and(|unit| unit.ends_with(&format!(" ({own})")));
        Self::parse(text).unit.filter(|own| Unit::parse(own).is_none() && !own.contains(':') && !is_in_unit(own))
    }

    /// Its name and unit, where the unit may also be the last word of a name such as `EngSpdRPM`.
    pub(super) fn name_and_unit(&self) -> (&str, Option<&str>) {
        const UNITS: &str = "RPM Rpm Nm PPM Ppm Pct kPa KPa Kpa DegC DegF InHg Sec";
        let joined = |unit: &'static str| {
            let name = self.name.strip_suffix(unit)?;
            name.ends_with(|c: char| c.is_lowercase() || c.is_ascii_digit()).then_some((name, Some(unit)))
        };
        match (UNITS.split(' ').find_map(joined), self.unit.as_deref()) {
            (Some((name, _)), own @ Some(_)) => (name, own),
            (found, own) => found.unwrap_or((&self.name, own)),
        }
    }
}

/// `[kPa]` or `(kPa)` as `kPa`.
pub fn unbracketed(cell: &str) -> &str {
    let inside = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    inside('[', ']').or_else(|| inside('(', ')')).unwrap_or(cell).trim()
}

/// The last bracket, which may hold others: `e (g/(kW·hr))`.
fn bracketed(text: &str) -> Option<(&str, String)> {
    let (open, close) = [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| text.ends_with(pair.1))?;
    let mut depth = 0;
    let (start, _) = text.char_indices().rev().find(|&(_, c)| {
        depth += i32::from(c == close) - i32::from(c == open);
        depth == 0
    })?;
    let unit = text[start + 1..text.len() - 1].trim();
    // In `p_in kPa (g)` the bracket only qualifies the unit before it.
    if Unit::parse(unit).is_none_or(|_| unit == "g")
        && let Some((name, stem)) = trailing(text[..start].trim_end())
        && Unit::parse(&format!("{stem} ({unit})")).is_some_and(|whole| whole.datum != Datum::Plain)
    {
        return Some((name, format!("{stem} ({unit})")));
    }
    (start > 0 && !unit.is_empty()).then(|| (&text[..start], unit.to_owned()))
}

/// The longest ending that is a unit. Without brackets, only a known unit counts.
fn trailing(text: &str) -> Option<(&str, String)> {
    if let Some((name, unit)) = text.rsplit_once(" in ").filter(|(_, unit)| is_unit(unit)) {
        return Some((name, unit.trim().to_owned()));
    }
    let cuts = text.match_indices(['_', ' ', ',', '/', '%']).filter(|(at, _)| *at > 0);
    let mut splits = cuts.filter_map(|(at, mark)| {
        let name = text[..at].trim_end_matches([' ', ',', '/']);
        let ending = if mark == "%" { &text[at..] } else { text[at + 1..].trim_start_matches([' ', '/']) };
        let is_set_apart = text[name.len()..].starts_with(',') || text[name.len()..].starts_with(" /");
        if !is_set_apart && could_be_part_of_name(name, ending) {
            return None;
        }
        // `N_m` is a product and `mol_s` a quotient.
        let spellings = [ending.to_owned(), ending.replace("_per_", "/").replace('_', "/")];
        spellings.into_iter().find(|unit| is_unit(unit)).map(|unit| (name, unit))
    });
    // In `Engine N rpm` and `Exhaust m kg/h`, the letter is a symbol and no factor.
    let is_of_known_kind = |text: &str| kind::CONVERTIBLE.iter().any(|measure| measure.unit(text).is_ok());
    let longest = splits.next()?;
    let after_symbol = longest.1.split_once([' ', '_']).filter(|(first, _)| first.len() == 1).map(|(_, rest)| rest);
    match splits.next() {
        Some(next) if after_symbol == Some(&next.1) && !is_of_known_kind(&longest.1) => Some(next),
        _ => Some(longest),
    }
}

fn is_unit(text: &str) -> bool {
    text.contains(|c: char| c.is_alphabetic() || c == '%') && Unit::parse(text).is_some()
}

/// `p_in` is not in inches, `K_s` not in seconds and `T_min` not in minutes; but `time_s` and `T_in_K` have units.
fn could_be_part_of_name(name: &str, ending: &str) -> bool {
    let (name, ending) = (name.to_lowercase(), ending.to_lowercase());
    let first_word = ending.split(['_', ' ']).next().unwrap_or_default();
    match ending.as_str() {
        "s" | "h" | "min" | "ms" => {
            !(name.contains("time") || name.contains("duration") || name == "t" && ending != "min")
        }
        "c" | "f" | "k" => !(name.starts_with("t_") || name == "t" || name.contains("temp") || name.contains("dew")),
        "in hg" | "in_hg" | "in h2o" | "in_h2o" | "%" => false,
        "ratio" | "fraction" | "none" | "rev" | "cc" | "meter" | "cf" => true,
        _ => ending.len() == 1 || first_word == "in" || first_word == "min" && ending != "min-1",
    }
}

fn leading_percent(text: &str) -> Option<(&str, String)> {
    text.strip_prefix('%').filter(|name| !name.is_empty()).map(|name| (name, "%".to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_off_a_unit_however_it_is_attached() {
        for (text, name, unit) in [
            ("p_in (kPa)", "p_in", "kPa"),
            ("p_in[kPa]", "p_in", "kPa"),
            ("p_in in kPa", "p_in", "kPa"),
            ("p_in_kPa", "p_in", "kPa"),
            ("p_in, kPa", "p_in", "kPa"),
            ("p_in / kPa", "p_in", "kPa"),
            ("p_in kPa (g)", "p_in", "kPa (g)"),
            ("p_in in in. Hg", "p_in", "in. Hg"),
            ("T_in_K", "T_in", "K"),
            ("T_in_°C", "T_in", "°C"),
            ("n_ref_mol/s", "n_ref", "mol/s"),
            ("n_ref_mol_s", "n_ref", "mol/s"),
            ("f_nPDP_r/min", "f_nPDP", "r/min"),
            ("torque_N_m", "torque", "N_m"),
            ("M_min in Nm", "M_min", "Nm"),
            ("M_min_Nm", "M_min", "Nm"),
            ("time_s", "time", "s"),
            ("Engine N rpm", "Engine N", "rpm"),
            ("Exhaust m kg/h", "Exhaust m", "kg/h"),
            ("speed %", "speed", "%"),
            ("%Torque", "Torque", "%"),
            ("e (g/(kW*hr))", "e", "g/(kW*hr)"),
            ("CO(l)_Bag (ppm)", "CO(l)_Bag", "ppm"),
            ("flow (furlongs)", "flow", "furlongs"),
        ] {
            let heading = Heading::parse(text);
            assert_eq!((heading.name.as_str(), heading.unit.as_deref()), (name, Some(unit)), "{text}");
        }
    }

    #[test]
    fn a_subscript_is_not_a_unit() {
        for text in ["p_in", "T_in", "K_s", "T_min", "n_norm", "V_rev", "C_f", "DP_CFV_1", "Bank C", "A/F", "(kPa)"] {
            assert_eq!(Heading::parse(text).unit, None, "{text}");
        }
    }
}
