//! The messages of protocol 1: one to a WebSocket frame, or to a line on a serial port.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::error::{Error, Result, quoted};
use crate::table::Heading;

/// In bytes.
pub const LONGEST_MESSAGE: usize = 64 << 10;
pub const MOST_CHANNELS: usize = 500;
/// In seconds.
pub const LONGEST_PERIOD: f64 = 3600.0;
/// In bytes, of a channel's name and unit together, so that a hello with every channel fits a message.
const LONGEST_NAME: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct Channel {
    pub name: String,
    pub unit: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hello {
    pub cell: String,
    pub channels: Vec<Channel>,
    pub is_simulated: bool,
    /// Seconds between the readings of those channels that are slow, by name.
    pub periods: BTreeMap<String, f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sample {
    /// When the readings were made, on the sender's clock.
    pub time: f64,
    /// The seconds from then until they were sent.
    pub waited: f64,
    /// `None` is no reading. NaN is text or the like, which is a fault only in a channel of the hello.
    pub values: Vec<(String, Option<f64>)>,
    /// Why readings are missing or in doubt, if the sender says.
    pub problem: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Hello(Hello),
    Sample(Sample),
}

impl Channel {
    /// From `p_in (kPa)` and the other ways that a file's heading has its unit.
    pub fn of_heading(text: &str) -> Self {
        let Heading { name, unit, .. } = Heading::parse(text.trim());
        Self { name, unit: unit.unwrap_or_default() }
    }

    /// One to each field of a reply; `None` for an empty one, which is passed over.
    pub fn of_fields(fields: &[&str]) -> Vec<Option<Self>> {
        fields.iter().map(|field| (!field.trim().is_empty()).then(|| Self::of_heading(field))).collect()
    }
}

impl Hello {
    /// Of channels that are all polled every `period` seconds. A short period needs no mention.
    pub fn of_polled(channels: Vec<Channel>, period: f64) -> Self {
        let periods = channels.iter().filter(|_| period > 0.5).map(|own| (own.name.clone(), period)).collect();
        Self { channels, periods, ..Self::default() }
    }
}

/// Refuses channels that cannot be told apart, or that are past the limits.
pub fn check_channels(channels: &[Channel]) -> Result<()> {
    if channels.len() > MOST_CHANNELS {
        return Err(Error::new(format!("has {} channels, and the limit is {MOST_CHANNELS}", channels.len())));
    }
    for (index, Channel { name, unit }) in channels.iter().enumerate() {
        if name.trim().is_empty() || name.len() + unit.len() > LONGEST_NAME {
            let name = quoted(name);
            return Err(Error::new(format!(
                "a channel's name and unit need 1 to {LONGEST_NAME} bytes, but found {name}"
            )));
        } else if channels[..index].iter().any(|other| other.name == *name) {
            return Err(Error::new(format!("two channels are named {}", quoted(name))));
        }
    }
    Ok(())
}

impl Message {
    /// `None` for a type that this version does not know.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        if text.len() > LONGEST_MESSAGE {
            return Err(too_long());
        }
        let json: Value =
            serde_json::from_str(text).map_err(|_| Error::new(format!("{} is not JSON", quoted(text))))?;
        match json["type"].as_str() {
            Some("hello") => hello(&json).map(|hello| Some(Self::Hello(hello))),
            Some("sample") => sample(json).map(|sample| Some(Self::Sample(sample))),
            Some(_) => Ok(None),
            None => Err(Error::new(format!("{} has no type", quoted(text)))),
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn to_json(&self) -> String {
        use serde_json::json;
        match self {
            Self::Hello(Hello { cell, channels, is_simulated, periods }) => {
                let channel = |own: &Channel| match periods.get(&own.name) {
                    Some(period) => json!({ "name": own.name, "unit": own.unit, "period": period }),
                    None => json!({ "name": own.name, "unit": own.unit }),
                };
                let channels: Vec<Value> = channels.iter().map(channel).collect();
                let simulated = if *is_simulated { r#","simulated":true"# } else { "" };
                format!(
                    r#"{{"type":"hello","protocol":1,"cell":{},"channels":{}{simulated}}}"#,
                    json!(cell),
                    json!(channels)
                )
            }
            Self::Sample(Sample { time, waited, values, problem }) => {
                /// In seconds. A reader that knows only `t` takes one a second before the last for a restart.
                const FURTHEST_BACK: f64 = 0.5;
                /// In seconds. A shorter wait is not worth its bytes on a serial line.
                const SHORTEST_WAIT: f64 = 0.05;
                let after = |seconds: f64| json!(((time + seconds) * 1e6).round() / 1e6);
                let times = match *waited < SHORTEST_WAIT {
                    true => after(0.0).to_string(),
                    false => {
                        let t = after((waited - FURTHEST_BACK).max(0.0));
                        format!(r#"{t},"made":{},"sent":{}"#, after(0.0), after(*waited))
                    }
                };
                let values: Vec<String> =
                    values.iter().map(|(name, value)| format!("{}:{}", json!(name), json!(value))).collect();
                let problem = problem.as_ref().map(|why| format!(r#","problem":{}"#, json!(why))).unwrap_or_default();
                format!(r#"{{"type":"sample","t":{times},"values":{{{}}}{problem}}}"#, values.join(","))
            }
        }
    }
}

pub fn too_long() -> Error {
    Error::new(format!("a message is longer than the limit of {LONGEST_MESSAGE} bytes"))
}

fn hello(json: &Value) -> Result<Hello> {
    if json["protocol"].as_f64() != Some(1.0) {
        return Err(Error::new("the hello is not of protocol 1, the only one that this version reads"));
    }
    let channel = |own: &Value| {
        Some(Channel {
            name: own["name"].as_str()?.to_owned(),
            unit: own["unit"].as_str().unwrap_or_default().to_owned(),
        })
    };
    let channels: Option<Vec<Channel>> = json["channels"].as_array().and_then(|all| all.iter().map(channel).collect());
    let channels = channels.ok_or_else(|| Error::new("the hello needs a list of channels, each with a name"))?;
    check_channels(&channels)?;
    let cell = json["cell"].as_str().unwrap_or_default().chars().take(LONGEST_NAME).collect();
    let period = |own: &Value| {
        Some((
            own["name"].as_str()?.to_owned(),
            own["period"].as_f64().filter(|period| (0.0..=LONGEST_PERIOD).contains(period))?,
        ))
    };
    let periods = json["channels"].as_array().into_iter().flatten().filter_map(period).collect();
    Ok(Hello { cell, channels, is_simulated: json["simulated"] == true, periods })
}

fn sample(mut json: Value) -> Result<Sample> {
    let [time, made, sent] = ["t", "made", "sent"].map(|name| json[name].as_f64().filter(|time| time.abs() < 1e13));
    let (Some(time), Some(Value::Object(values))) = (time, json.get_mut("values").map(Value::take)) else {
        return Err(Error::new("a sample needs its time t in seconds, and its values"));
    };
    let value = |(name, value): (String, Value)| (name, (!value.is_null()).then(|| value.as_f64().unwrap_or(f64::NAN)));
    let problem = json["problem"].as_str().map(|why| why.chars().take(300).collect());
    // Another sender may have fields of these names that mean something else.
    let own = made.zip(sent).filter(|(made, sent)| (*made..=*sent).contains(&time) && sent - time < 1.0);
    let (time, waited) = own.map_or((time, 0.0), |(made, sent)| (made, sent - made));
    Ok(Sample { time, waited, values: values.into_iter().map(value).collect(), problem })
}
