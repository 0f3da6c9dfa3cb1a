//! The words of a lab's own heading, with its abbreviations written out.

/// Each word, and then its other forms. A single letter stays as it is, since only a unit can tell what it means.
const VOCABULARY: &str = "\
    speed spd rpm drehzahl rotational, torque trq tq torq tor md moment drehmoment, load, power pwr, \
    pressure press pres prs, temperature temp tmp, flow flw flowrate rate mdot ndot, mass, molar mol, \
    volume vol volumetric, concentration conc, time tm zeit stamp, elapsed, relative rel, rh, date, clock, \
    actual act measured meas feedback fb fbk fdbk ist istwert, value val signal sensor channel mean  avg average filtered filt, filter fil, pm, low lo, high hi, \
    absolute abs, gauge gage, total tot, \
    setpoint set sp setpt stpt demand dmd dem demanded command cmd commanded target tgt desired des request req \
    requested soll sollwert setpoints demands targets commands, reference ref, normalized norm normalised, max maximum, min minimum, limit lim, error err, \
    engine eng motor mot crank crankshaft, dyno dynamometer dyn shaft flange brake, ecu ecm can obd, percent pct, \
    test run log cycle sample, fan, turbo, wheel axle, vehicle veh, oil, coolant cool, friction fric, idle, egr, \
    manifold boost, inlet in upstream, outlet out downstream, intake int induction combustion, air, maf, \
    exhaust exh ex efm, raw tailpipe tp stack, dilute diluted dil dilution, cvs dexh tunnel, \
    venturi cfv ssv, pump pdp blower, throat, differential diff delta dp drop, \
    baro barometer barometric atmospheric atmos atm, ambient amb, cell, background bkg bkgnd bg, bag, span, zero, \
    def urea adblue, fuel, consumption, humidity hum, h2o water, dewpoint dew, point, dry, wet, corrected corr cor, \
    analyzer analyser bench fid hfid cld hcld ndir nduv ftir, standard std, \
    pedal throttle accelerator accel, position pos, operator, \
    co2, co, nox, no, no2, n2o, nh3, o2, thc hc, nmhc, ch4 methane";

/// Words that say nothing.
const IDLE: [&str; 4] = ["of", "the", "at", "gas"];

/// Stands for a word that is not in the vocabulary.
pub const UNKNOWN: &str = "?";
pub const GASES: [&str; 11] = ["co2", "co", "nox", "no", "no2", "n2o", "nh3", "o2", "thc", "nmhc", "ch4"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wording(pub(super) Vec<&'static str>);

fn word(form: &str) -> Option<&'static str> {
    static FORMS: std::sync::LazyLock<std::collections::HashMap<&str, &str>> = std::sync::LazyLock::new(|| {
        let forms =
            |entry: &'static str| entry.split(' ').zip(std::iter::repeat(entry.split(' ').next().unwrap_or(entry)));
        VOCABULARY.split(", ").flat_map(forms).chain(IDLE.map(|word| (word, ""))).collect()
    });
    FORMS.get(form).copied()
}

fn letter(text: &str) -> Option<&'static str> {
    "t p n m q v x c f".split(' ').find(|own| own.eq_ignore_ascii_case(text))
}

/// `engtrq` as its words, the longest first. `None` unless all of it is words.
fn run_together(text: &str) -> Option<Vec<&'static str>> {
    // The words from each place to the end, so that no place is tried twice.
    let mut from: Vec<Option<Vec<&str>>> = vec![None; text.len()];
    from.push(Some(Vec::new()));
    for start in (0..text.len()).rev() {
        from[start] = (start + 2..=text.len()).rev().find_map(|end| {
            let rest = from[end].as_ref()?;
            Some([&[word(text.get(start..end)?)?], &rest[..]].concat())
        });
    }
    from.swap_remove(0)
}

/// Of letters and digits with no mark between them. A capital at either end may be a symbol, as in `InletT`.
fn words_of(piece: &str) -> Vec<&'static str> {
    const LONGEST: usize = 48;
    if piece.len() > LONGEST || !piece.is_ascii() {
        return vec![UNKNOWN];
    }
    let (lower, last, bytes) = (piece.to_ascii_lowercase(), piece.len() - 1, piece.as_bytes());
    let leading = || {
        bytes.get(1).filter(|next| next.is_ascii_uppercase() && bytes[1..].iter().any(u8::is_ascii_lowercase))?;
        Some([vec![letter(&piece[..1])?], run_together(&lower[1..])?].concat())
    };
    let ending = || {
        bytes[..last].last().filter(|before| before.is_ascii_lowercase() && bytes[last].is_ascii_uppercase())?;
        Some([run_together(&lower[..last])?, vec![letter(&piece[last..])?]].concat())
    };
    letter(piece)
        .map(|own| vec![own])
        .or_else(|| run_together(&lower))
        .or_else(leading)
        .or_else(ending)
        .unwrap_or(vec![UNKNOWN])
}

impl Wording {
    pub fn of(name: &str) -> Self {
        const MOST_PIECES: usize = 12;
        let name =
            name.replace('₂', "2").replace('ₓ', "x").replace(['Δ', '∆'], "delta ").replace('ṅ', "n").replace('ṁ', "m");
        let mut pieces = name.split(|c: char| !c.is_alphanumeric()).filter(|piece| !piece.is_empty());
        let mut words = Vec::new();
        for word in pieces.by_ref().take(MOST_PIECES).flat_map(words_of).filter(|word| !word.is_empty()) {
            match (words.last_mut(), word) {
                (Some(last @ &mut "no"), "x") => *last = "nox",
                (Some(&mut ("dewpoint" | "setpoint")), "point") => {}
                _ => words.push(word),
            }
        }
        words.extend(pieces.next().map(|_| UNKNOWN));
        Self(words)
    }

    /// `word` is the first of its forms.
    pub fn has(&self, word: &str) -> bool {
        self.0.iter().any(|own| own.eq_ignore_ascii_case(word))
    }

    /// Whether it has a known word that says more than that it is a measurement.
    pub fn is_telling(&self) -> bool {
        self.0.iter().any(|word| word.len() > 1 && !["actual", "value"].contains(word))
    }

    /// Whether its only words say what kind of signal a column is, as a row of labels above or below the names may.
    pub fn is_kind_of_signal(&self) -> bool {
        const KINDS: [&str; 8] = ["setpoint", "reference", "actual", "raw", "dilute", "background", "dry", "wet"];
        self.0.iter().any(|word| KINDS.contains(word))
            && self.0.iter().all(|word| KINDS.contains(word) || *word == "value")
    }

    pub fn gas(&self) -> Option<&'static str> {
        GASES.into_iter().find(|gas| self.has(gas))
    }

    /// `None` where it does not say whether the gas is diluted exhaust or raw.
    pub fn is_dilute(&self) -> Option<bool> {
        let is_dilute = self.has("dilute") || self.has("cvs");
        (is_dilute || self.has("raw") || self.has("engine")).then_some(is_dilute)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abbreviations_are_written_out_however_they_are_joined() {
        for (name, words) in [
            ("EngTrq", "engine torque"),
            ("ENG_SPD_ACT", "engine speed actual"),
            ("NOxRaw", "nox raw"),
            ("NO_x dil", "nox dilute"),
            ("CO₂ (dry)", "co2 dry"),
            ("InletT", "inlet t"),
            ("PInlet", "p inlet"),
            ("Dew Point", "dewpoint"),
            ("Trq Set Point", "torque setpoint"),
            ("Cold Speed 2", "? speed ?"),
        ] {
            assert_eq!(Wording::of(name).0.join(" "), words);
        }
    }
}
