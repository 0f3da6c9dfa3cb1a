//! Values that most labs would type. They are offered, and never taken unasked.

use crate::framework::Input;

/// An input's name, a word of its label where the name has two meanings, and each value's name and text.
type Usual = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

pub(super) const USUAL: &[Usual] = &[
    ("M_mix", "", &[("Dry air", "28.96559 g/mol")]),
    ("M_mixcal", "", &[("Dry air", "28.96559 g/mol")]),
    ("gamma", "Isentropic", &[("Raw exhaust", "1.385")]),
    // 0.8719 kPa of water over 101.325 kPa.
    ("x_H2Odryer", "", &[("Chiller at 5 °C, 1 atm", "0.0086 mol/mol")]),
    // 32.5 % urea, of which 20.0 % is carbon.
    ("w_CDEF", "", &[("32.5 % urea", "0.065")]),
];

pub fn usual_values(input: &Input) -> &'static [(&'static str, &'static str)] {
    let is_for_it = |(name, word, _): &&Usual| *name == input.name() && input.variable.label.contains(word);
    USUAL.iter().find(is_for_it).map_or(&[], |usual| usual.2)
}
