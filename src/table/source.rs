//! A job's description of one table: where it is, and any choices about reading it.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, de};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TableSource {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub builtin: Option<String>,
    /// What the file that `text` or `base64` came from was called.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The line that holds the headings, from 1; 0 where there are none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header_row: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<Separator>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    /// Our name to the file's heading; an empty heading leaves the column unused.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub units: BTreeMap<String, String>,
    #[serde(rename = "where", skip_serializing_if = "BTreeMap::is_empty")]
    pub filter: BTreeMap<String, Text>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub skip_bad_rows: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub simulated: bool,
    /// Those of the result that it was handed over from.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// Rows that the user leaves out, counted from 1 among those that pass the filter.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub omit: Vec<u32>,
    /// Why, by the row's number.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub reasons: BTreeMap<u32, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base64: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Separator {
    Comma,
    Semicolon,
    Tab,
    Bar,
    Spaces,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The names of tables that were entered on the page, and are no file.
pub const TYPED: &str = "typed rows";
pub const PASTED: &str = "pasted rows";

impl TableSource {
    /// What to call it.
    pub fn title(&self) -> &str {
        self.name.as_deref().or(self.file.as_deref()).or(self.builtin.as_deref()).unwrap_or("text in the job")
    }

    /// How it is read, without what is read.
    pub fn choices(&self) -> Self {
        let mut choices = Self::default();
        choices.fill_in(self);
        choices
    }

    #[cfg(target_arch = "wasm32")]
    pub fn adopt(&mut self, Self { sheet, header_row, separator, decimal, columns, units, filter, .. }: Self) {
        *self = Self { sheet, header_row, separator, decimal, columns, units, filter, ..std::mem::take(self) };
    }

    /// Takes each of another's choices that it has not made itself.
    pub fn fill_in(&mut self, other: &Self) {
        self.sheet = self.sheet.take().or_else(|| other.sheet.clone());
        self.header_row = self.header_row.or(other.header_row);
        self.separator = self.separator.or(other.separator);
        self.decimal = self.decimal.or(other.decimal);
        // A unit goes with the heading that it was given for.
        let keeps_heading =
            |name: &String| self.columns.get(name).is_none_or(|own| other.columns.get(name) == Some(own));
        let units = other.units.iter().filter(|(name, _)| keeps_heading(name));
        self.units = units.chain(&self.units).map(|(name, unit)| (name.clone(), unit.clone())).collect();
        self.columns = other.columns.clone().into_iter().chain(std::mem::take(&mut self.columns)).collect();
        if self.filter.is_empty() {
            self.filter = other.filter.clone();
        }
    }

    /// Whether it only says how a file will be read, as a set-up's log does.
    pub fn awaits_file(&self) -> bool {
        *self != Self::default() && *self == self.choices()
    }

    /// The user's reason for leaving a row out, unless it is blank.
    pub fn reason(&self, row: u32) -> Option<&str> {
        self.reasons.get(&row).map(|reason| reason.trim()).filter(|reason| !reason.is_empty())
    }

    pub fn is_entered(&self) -> bool {
        self.text.is_some() && matches!(self.name.as_deref(), Some(TYPED | PASTED))
    }
}

#[cfg(target_arch = "wasm32")]
impl DecimalMark {
    pub const ALL: [Self; 2] = [Self::Point, Self::Comma];

    pub fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }
}

impl Separator {
    /// In the order that settles a tie.
    pub const ALL: [Self; 5] = [Self::Tab, Self::Semicolon, Self::Comma, Self::Bar, Self::Spaces];

    pub fn name(self) -> &'static str {
        match self {
            Self::Comma => "comma",
            Self::Semicolon => "semicolon",
            Self::Tab => "tab",
            Self::Bar => "bar",
            Self::Spaces => "spaces",
        }
    }

    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Bar => b'|',
            Self::Spaces => b' ',
        }
    }
}

/// Text, which a job may also write as a bare JSON number.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match serde_json::Value::deserialize(deserializer)? {
            serde_json::Value::String(text) => Ok(Self(text)),
            serde_json::Value::Number(number) => Ok(Self(number.to_string())),
            other => Err(de::Error::custom(format!("expected text or a number, but found {other}"))),
        }
    }
}
