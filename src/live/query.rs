//! Instruments that answer a line of text with a line of text. `docs/live.md` names the manual behind each preset.

use super::framing::{Framer, is_word, names_fault, reading};
use super::message::{Channel, Sample, check_channels};
use super::silence::BREAK;
use crate::error::{Error, Result, listed, quoted};
use crate::units::Unit;

/// SCPI gives 9.9E37 for an overload, and 9.91E37 for no reading.
const SCPI_INFINITY: f64 = 9.9e37;
/// What an Alicat appends while a sensor is over its range or has failed.
const ALICAT_FAULTS: [&str; 6] = ["ADC", "MOV", "VOV", "POV", "TOV", "OPL"];

#[derive(Clone, Copy, PartialEq)]
enum Preset {
    None,
    Scpi,
    Alicat,
    Vaisala,
    Sics,
}

/// Each with its name, its usual request and its terminator.
const PRESETS: [(&str, Preset, &str, &str); 5] = [
    ("none", Preset::None, "", "crlf"),
    ("scpi", Preset::Scpi, "READ?", "lf"),
    ("alicat", Preset::Alicat, "A", "cr"),
    ("vaisala", Preset::Vaisala, "SEND", "cr"),
    ("mt-sics", Preset::Sics, "SI", "crlf"),
];
const TERMINATORS: [(&str, &str); 4] = [("crlf", "\r\n"), ("cr", "\r"), ("lf", "\n"), ("none", "")];

/// As the user gives them. One that is empty takes the preset's.
#[derive(Default)]
pub struct Settings<'a> {
    pub preset: &'a str,
    pub request: &'a str,
    pub terminator: &'a str,
    /// Each value of the reply with its unit. An empty one is passed over.
    pub fields: &'a [&'a str],
}

pub struct Query {
    preset: Preset,
    request: String,
    terminator: &'static str,
    fields: Vec<Option<Channel>>,
    framer: Framer,
    /// When bytes last came, and whether the reply so far has had a break in it.
    heard: (f64, bool),
}

/// A value to each field, or why there are none.
type Values = std::result::Result<Vec<Option<f64>>, String>;

fn or<'a>(given: &'a str, usual: &'a str) -> &'a str {
    if given.is_empty() { usual } else { given }
}

impl Preset {
    fn only_reads(self, request: &str) -> bool {
        let request = request.to_ascii_uppercase();
        let (head, rest) = request.split_once(' ').unwrap_or((&request, ""));
        match self {
            Self::None => true,
            // These queries calibrate or test the instrument as they answer.
            Self::Scpi => {
                let acts = ["CAL", "TST", "TEST", "ZERO"]
                    .iter()
                    .any(|word| head.trim_start_matches([':', '*']).starts_with(word) && !head.contains("CALC"));
                head.ends_with('?') && !acts && !request.contains(|c: char| c == ';' || c.is_control())
            }
            Self::Alicat => request.len() == 1 && request.starts_with(|c: char| c.is_ascii_uppercase()),
            Self::Vaisala => head == "SEND" && rest.bytes().all(|byte| byte.is_ascii_digit()),
            Self::Sics => ["S", "SI"].contains(&request.as_str()),
        }
    }
}

/// Refuses a unit that is not the field's, since someone has then changed it on the instrument.
fn check_unit(said: &str, field: &Channel) -> std::result::Result<(), String> {
    let plain = said.replace('\'', "°").replace("%RH", "%");
    let of = |text: &str| Unit::parse(text).map(Unit::offset_and_scale);
    match plain == field.unit || said == field.unit || of(&plain).is_some_and(|own| Some(own) == of(&field.unit)) {
        true => Ok(()),
        false => Err(format!("it gives {} in {}, not in {}", field.name, quoted(said), quoted(&field.unit))),
    }
}

impl Query {
    pub fn new(settings: &Settings) -> Result<Self> {
        let unknown = |name: &str, given: &str, known: String| {
            Error::new(format!("{name} must be one of {known}, but found {}", quoted(given)))
        };
        let &(name, preset, request, terminator) = (PRESETS.iter().find(|own| own.0 == or(settings.preset, "none")))
            .ok_or_else(|| unknown("preset", settings.preset, listed(PRESETS.iter().map(|own| own.0))))?;
        let &(_, terminator) = (TERMINATORS.iter().find(|own| own.0 == or(settings.terminator, terminator)))
            .ok_or_else(|| unknown("terminator", settings.terminator, listed(TERMINATORS.iter().map(|own| own.0))))?;
        let request = or(settings.request, request).to_owned();
        if request.is_empty() {
            return Err(Error::new("give the request to send, or a preset"));
        } else if !preset.only_reads(&request) {
            let request = quoted(&request);
            return Err(Error::new(format!("{request} is not a request that only reads, and {name} sends no other")));
        }
        let fields = Channel::of_fields(settings.fields);
        let query =
            Self { preset, request, terminator, fields, framer: Framer::ending_in(b"\r\n"), heard: (0.0, false) };
        match &query.channels()[..] {
            [] => Err(Error::new("name the fields of the reply, each with its unit")),
            _ if preset == Preset::Sics && query.fields.len() > 1 => Err(Error::new("a balance's reply has one field")),
            channels => check_channels(channels).map(|()| query),
        }
    }

    pub fn channels(&self) -> Vec<Channel> {
        self.fields.iter().flatten().cloned().collect()
    }

    pub fn request(&self) -> Vec<u8> {
        format!("{}{}", self.request, self.terminator).into_bytes()
    }

    /// A balance answers `S` with the weight that it has once it is stable, however long after the request.
    pub fn waits_to_settle(&self) -> bool {
        self.preset == Preset::Sics && self.request.eq_ignore_ascii_case("S")
    }

    pub fn restart(&mut self) {
        self.framer.restart();
        self.heard.1 = false;
    }

    /// A sample for each reply that these bytes complete. An echo or a prompt is none.
    pub fn push(&mut self, bytes: &[u8], now: f64) -> Vec<Result<Sample>> {
        self.heard = (now, self.heard.1 || self.framer.is_inside_frame() && now - self.heard.0 > BREAK);
        let frames = self.framer.push(bytes);
        let reply = |frame: Vec<u8>| {
            let line = crate::table::decode(frame).0;
            let line = line.trim_start_matches('>').trim();
            (!line.is_empty() && !line.eq_ignore_ascii_case(self.request.trim())).then(|| self.sample(line, now))
        };
        frames.into_iter().filter_map(|frame| frame.map(reply).transpose()).collect()
    }

    fn sample(&self, line: &str, time: f64) -> Sample {
        let found = match self.preset {
            _ if self.heard.1 => Err(format!("{} came with a silence inside it, and may not be whole", quoted(line))),
            Preset::None | Preset::Scpi => self.in_order(line),
            Preset::Alicat => self.of_alicat(line),
            Preset::Vaisala => self.by_label(line),
            Preset::Sics => self.of_balance(line),
        };
        let value = |index: usize| found.as_ref().ok()?.get(index).copied()?.filter(|own| own.abs() < SCPI_INFINITY);
        let named = |(index, field): (usize, &Option<Channel>)| Some((field.as_ref()?.name.clone(), value(index)));
        let values: Vec<_> = self.fields.iter().enumerate().filter_map(named).collect();
        let lacking = values.iter().find(|(_, value)| value.is_none());
        let problem = found.err().or_else(|| Some(format!("{} has no reading of {}", quoted(line), lacking?.0)));
        Sample { time, waited: 0.0, values, problem }
    }

    /// Values parted by commas, semicolons or spaces, each perhaps with its unit.
    fn in_order(&self, line: &str) -> Values {
        let cells = line.split([',', ';']).flat_map(|cell| {
            let words: Vec<&str> = cell.split_whitespace().collect();
            if words.is_empty() { vec![""] } else { words }
        });
        let (mut words, mut values) = (cells.peekable(), Vec::new());
        for field in &self.fields {
            let Some(word) = words.next() else { break };
            if names_fault(word) {
                return Err(format!("it answers {}", quoted(line)));
            }
            let Some(field) = field else {
                values.push(None);
                continue;
            };
            let value = reading(word.strip_suffix(&field.unit).unwrap_or(word));
            if value.is_none() && is_word(word) {
                return Err(format!("it answers {}", quoted(line)));
            }
            words.next_if(|next| !next.is_empty() && check_unit(next, field).is_ok());
            values.push(value);
        }
        // With one more or less, there is no telling which value is which.
        match values.len() == self.fields.len() && words.all(str::is_empty) {
            true => Ok(values),
            false => Err(format!("{} does not have the {} fields that are named", quoted(line), self.fields.len())),
        }
    }

    /// `A +13.60 +24.38 +16.67 +15.44 Air`, and then any status codes.
    fn of_alicat(&self, line: &str) -> Values {
        let mut words = line.split_whitespace();
        if !words.next().is_some_and(|id| id.eq_ignore_ascii_case(&self.request)) {
            return Err(format!("{} is not from unit {}", quoted(line), self.request));
        } else if let Some(code) = words.clone().find(|word| ALICAT_FAULTS.contains(word)) {
            return Err(format!("it reports {code}"));
        }
        let values: Vec<Option<f64>> = words.map_while(reading).map(Some).collect();
        match values.len() == self.fields.len() {
            true => Ok(values),
            false => Err(format!(
                "{} has {} numbers, but {} fields are named",
                quoted(line),
                values.len(),
                self.fields.len()
            )),
        }
    }

    /// `P= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH`, where each field is named by its label.
    fn by_label(&self, line: &str) -> Values {
        let spaced = line.replace('=', "= ");
        let words: Vec<&str> = spaced.split_whitespace().collect();
        let value = |field: &Channel| {
            let is_label =
                |word: &&str| word.strip_suffix('=').is_some_and(|own| own.eq_ignore_ascii_case(&field.name));
            let at = words.iter().position(is_label);
            let at = at.ok_or_else(|| format!("{} has no {}=", quoted(line), field.name))?;
            let text = words[at + 1..].iter().take_while(|word| !word.ends_with('=')).take(2).copied();
            let text = text.collect::<Vec<_>>().join(" ");
            let (digits, unit) = text.split_at(text.find(|c: char| !"+-.0123456789".contains(c)).unwrap_or(text.len()));
            let Some(value) = reading(digits) else { return Ok(None) };
            check_unit(unit.split_whitespace().next().unwrap_or_default(), field).map(|()| Some(value))
        };
        self.fields.iter().map(|field| field.as_ref().map_or(Ok(None), value)).collect()
    }

    /// `S S 100.00 g` is a stable weight. No other reply is a reading.
    fn of_balance(&self, line: &str) -> Values {
        match (&line.split_whitespace().collect::<Vec<_>>()[..], &self.fields[..]) {
            (["S", "S", value, unit], [Some(field)]) => check_unit(unit, field).map(|()| vec![reading(value)]),
            (["S", "D", ..], _) => Err("the balance has not settled".to_owned()),
            (["S", "I"], _) => Err("the balance is busy".to_owned()),
            (["S", "+"], _) => Err("the balance is overloaded".to_owned()),
            (["S", "-"], _) => Err("the balance is underloaded".to_owned()),
            _ => Err(format!("the balance answers {}", quoted(line))),
        }
    }
}
