//! The job file that the page saves and the command line runs.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, de};

use super::record::Record;
use crate::cfr::Edition;
use crate::error::{Error, Result, quoted};
use crate::table::{Content, TableSource, Text};
use crate::units::UnitSystem;

/// The version of the job's layout.
pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Job {
    /// Where an editor finds the JSON Schema. It is not kept.
    #[serde(rename = "$schema", default, skip_serializing)]
    pub schema: Option<String>,
    #[serde(default = "first_format")]
    pub format: u32,
    pub procedure: String,
    #[serde(default, deserialize_with = "edition")]
    pub edition: Edition,
    /// The units of results that `display` does not name.
    #[serde(default)]
    pub unit_system: UnitSystem,
    #[serde(default, deserialize_with = "without_repeats")]
    pub inputs: BTreeMap<String, Text>,
    #[serde(default, deserialize_with = "without_repeats", skip_serializing_if = "BTreeMap::is_empty")]
    pub tables: BTreeMap<String, TableSource>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub display: BTreeMap<String, String>,
    /// Whether inputs came from a simulation. A table says so for itself.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub simulated: bool,
    #[serde(default, skip_serializing_if = "Record::is_empty")]
    pub record: Record,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub handed: Vec<Handed>,
    /// The path of a set-up that fills in what this job leaves out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set_up: Option<String>,
    /// The name of the set-up that it is, or that it was made from.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub set_up_name: String,
}

/// The values that a result handed over, which result that was, and its warnings. These hold for as long as any of the
/// values is left in the job.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Handed {
    /// The procedure's id.
    pub from: String,
    /// What its job was called, without its notes or result.
    #[serde(skip_serializing_if = "Record::is_empty")]
    pub record: Record,
    /// What its tables were called.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<String>,
    pub inputs: BTreeMap<String, Text>,
    pub warnings: Vec<String>,
    #[serde(rename = "throughout", skip_serializing_if = "std::ops::Not::not")]
    pub is_throughout: bool,
}

impl Handed {
    /// A warning that is tied to no value, and so holds for as long as the job does.
    pub fn throughout(from: &str, warning: &str) -> Self {
        Self { from: from.to_owned(), warnings: vec![warning.to_owned()], is_throughout: true, ..Self::default() }
    }

    pub fn is_left_in(&self, job: &Job) -> bool {
        self.is_throughout || self.inputs.iter().any(|(name, text)| job.inputs.get(name) == Some(text))
    }
}

fn first_format() -> u32 {
    1
}

impl Job {
    pub fn new(procedure: &str) -> Self {
        Self {
            schema: None,
            format: FORMAT,
            procedure: procedure.to_owned(),
            edition: Edition::default(),
            unit_system: UnitSystem::default(),
            inputs: BTreeMap::new(),
            tables: BTreeMap::new(),
            display: BTreeMap::new(),
            simulated: false,
            record: Record::default(),
            handed: Vec::new(),
            set_up: None,
            set_up_name: String::new(),
        }
    }

    pub fn is_simulated(&self) -> bool {
        self.simulated || self.tables.values().any(|source| source.simulated)
    }

    /// Each warning that came with a hand-over and still holds, and where it is from.
    pub(in crate::framework) fn inherited_warnings(&self) -> Vec<(&str, &str)> {
        let of_inputs = self.handed.iter().filter(|own| own.is_left_in(self)).map(|own| (&own.from[..], &own.warnings));
        let of_tables = self.tables.values().map(|source| (source.title(), &source.warnings));
        of_inputs.chain(of_tables).flat_map(|(from, all)| all.iter().map(move |own| (from, &own[..]))).collect()
    }

    /// For when the job changes: it is then no longer the record that it came from.
    pub fn forget_result(&mut self) {
        self.record.id.clear();
        self.record.result.take();
    }

    /// In any encoding that a table may have, since Windows editors save jobs in those too.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        match Content::from_plain_bytes(bytes) {
            Ok(Content::Text { text, .. }) => Self::parse(&text),
            _ => Err(Error::new("the job is not a JSON text file")),
        }
    }

    pub fn parse(json: &str) -> Result<Self> {
        // A newer layout may have fields that this one refuses, so its version is read first.
        #[derive(Deserialize)]
        struct Version {
            format: Option<u64>,
        }
        let unreadable = |cause: serde_json::Error| Error::new(format!("the job cannot be read: {cause}"));
        match serde_json::from_str::<Version>(json).map_err(unreadable)?.format {
            Some(format) if format != u64::from(FORMAT) => Err(Error::new(format!(
                "the job has format {format}, and this version of calc1065 reads format {FORMAT}; use a newer version"
            ))),
            _ => serde_json::from_str(json).map_err(unreadable),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default()
    }
}

fn edition<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Edition, D::Error> {
    let Text(year) = Text::deserialize(deserializer)?;
    let found = Edition::ALL.into_iter().find(|edition| edition.name() == year);
    found.ok_or_else(|| de::Error::custom(format!("the edition must be 2024 or 2010, but found {}", quoted(&year))))
}

/// JSON lets a name stand twice and the last one win, which would hide a value.
fn without_repeats<'de, D, V>(deserializer: D) -> std::result::Result<BTreeMap<String, V>, D::Error>
where
    D: Deserializer<'de>,
    V: Deserialize<'de>,
{
    struct Names<V>(PhantomData<V>);

    impl<'de, V: Deserialize<'de>> Visitor<'de> for Names<V> {
        type Value = BTreeMap<String, V>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an object of names and values")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> std::result::Result<Self::Value, A::Error> {
            let mut map = BTreeMap::new();
            while let Some(name) = entries.next_key::<String>()? {
                let value = entries.next_value().map_err(|cause| de::Error::custom(format!("{name}: {cause}")))?;
                if map.insert(name.clone(), value).is_some() {
                    return Err(de::Error::custom(format!("{} is given twice", quoted(&name))));
                }
            }
            Ok(map)
        }
    }

    deserializer.deserialize_map(Names(PhantomData))
}
