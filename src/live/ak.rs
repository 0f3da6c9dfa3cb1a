//! The AK protocol of exhaust analyzers, for reading only.
//!
//! As in Emerson's manual 90003752 (NGA 2000 AK protocol) and that of CAI's 700 series.

use super::framing::Framer;
use super::message::{Channel, Sample, check_channels};
use crate::error::{Error, Result, quoted};
use crate::units::number::{self, Decimal};

const STX: u8 = 2;
const ETX: u8 = 3;

const REFUSALS: [(&str, &str); 5] = [
    ("BS", "is busy"),
    ("SE", "found a syntax error in the request"),
    ("DF", "cannot use the request's data"),
    ("OF", "is not in remote mode"),
    ("NA", "has no such channel"),
];

pub struct Analyzer {
    code: String,
    channel: u16,
    /// One to each field of the reply; `None` for one that is not wanted.
    fields: Vec<Option<Channel>>,
    framer: Framer,
}

impl Analyzer {
    /// `fields` names each value of the reply with its unit, as in `CO2 (%)`. An empty one is passed over.
    pub fn new(code: &str, channel: u16, fields: &[&str]) -> Result<Self> {
        // Control commands begin with S and write commands with E.
        if !(code.len() == 4
            && code.starts_with('A')
            && code.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit()))
        {
            return Err(Error::new(format!(
                "{} is not a read command: those are four capitals, the first an A",
                quoted(code)
            )));
        }
        let fields = Channel::of_fields(fields);
        let analyzer = Self { code: code.to_owned(), channel, fields, framer: Framer::ending_in(&[ETX]) };
        match &analyzer.channels()[..] {
            [] => Err(Error::new("name the fields of the analyzer's reply, each with its unit")),
            channels => check_channels(channels).map(|()| analyzer),
        }
    }

    pub fn channels(&self) -> Vec<Channel> {
        self.fields.iter().flatten().cloned().collect()
    }

    pub fn request(&self) -> Vec<u8> {
        [&[STX], format!(" {} K{}", self.code, self.channel).as_bytes(), &[ETX]].concat()
    }

    pub fn restart(&mut self) {
        self.framer.restart();
    }

    /// A sample for each reply that these bytes complete. A refusal is a sample with no readings.
    pub fn push(&mut self, bytes: &[u8], now: f64) -> Vec<Result<Sample>> {
        let frames = self.framer.push(bytes);
        frames.into_iter().map(|frame| self.reply(&frame?, now)).collect()
    }

    fn reply(&self, frame: &[u8], now: f64) -> Result<Sample> {
        // The byte after STX may be anything, STX itself included.
        let is_start = |at: &usize| frame[*at] == STX && (*at == 0 || frame[*at - 1] != STX);
        let body = (0..frame.len()).rfind(is_start).and_then(|start| frame.get(start + 2..));
        let body = String::from_utf8_lossy(body.ok_or_else(|| Error::new("a reply has no start"))?);
        let mut words = body.split_whitespace().peekable();
        let sample = |values: &[Option<f64>], problem: Option<String>| {
            let named = |(index, field): (usize, &Option<Channel>)| {
                Some((field.as_ref()?.name.clone(), values.get(index).copied().flatten()))
            };
            Ok(Sample {
                time: now,
                waited: 0.0,
                values: self.fields.iter().enumerate().filter_map(named).collect(),
                problem,
            })
        };
        match words.next() {
            Some("????") => return sample(&[], Some(format!("the analyzer does not know the command {}", self.code))),
            Some(code) if code == self.code => {}
            _ => return Err(Error::new(format!("{} is not a reply to {}", quoted(&body), self.code))),
        }
        let status =
            words.next().filter(|status| status.len() == 1 && status.starts_with(|c: char| c.is_ascii_digit()));
        let status = status.ok_or_else(|| Error::new(format!("{} has no status digit", quoted(&body))))?;
        words.next_if(|word| word.strip_prefix('K').is_some_and(|digits| digits.parse::<u16>().is_ok()));
        let words: Vec<&str> = words.collect();
        if let Some((code, why)) = REFUSALS.iter().find(|(code, _)| words.contains(code)) {
            return sample(&[], Some(format!("the analyzer {why} ({code})")));
        } else if words.len() < self.fields.len() {
            // With one missing, there is no telling which value is which.
            return sample(
                &[],
                Some(format!("the reply has {} values, but {} fields are named", words.len(), self.fields.len())),
            );
        }
        let values: Vec<Option<f64>> = words.iter().map(|word| number::parse(word, Decimal::Point).ok()).collect();
        let is_doubtful =
            |(word, field): (&&str, &Option<Channel>)| field.is_some() && word.len() > 1 && word.starts_with('#');
        let lacks_one = values.iter().zip(&self.fields).any(|(value, field)| field.is_some() && value.is_none());
        if status != "0" && lacks_one {
            // Or else the missing value would seem to be all that is wrong.
            return sample(&[], Some(format!("the analyzer reports an error (status {status})")));
        }
        let problem = match words.iter().zip(&self.fields).any(is_doubtful) {
            true => Some("the analyzer marks a value as doubtful, so it is not used".to_owned()),
            false => (status != "0").then(|| format!("the analyzer reports an error (status {status})")),
        };
        sample(&values, problem)
    }
}
