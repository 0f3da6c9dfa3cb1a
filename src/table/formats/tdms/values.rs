//! TDMS's data types, and the properties that are written in them.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::table::formats::binary::{Bytes, Numeric, whole};

pub type Properties = HashMap<String, Property>;

#[derive(Clone, Debug, PartialEq)]
pub enum Property {
    Number(f64),
    Text(String),
    Time(Timestamp),
    Other,
}

/// In 2⁻⁶⁴ s since 1904.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub struct Timestamp(pub i128);

impl Timestamp {
    pub fn seconds_since(self, origin: Self) -> f64 {
        self.0.saturating_sub(origin.0) as f64 / 2_f64.powi(64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DataType {
    /// With its size in bytes.
    Number(Numeric, u8),
    Text,
    Time,
    /// Its size, and what it is.
    NotRead(u8, &'static str),
}

impl DataType {
    pub fn of(code: u32) -> Result<Self> {
        Ok(match code {
            1..=4 => Self::Number(Numeric::Signed, 1 << (code - 1)),
            5..=8 => Self::Number(Numeric::Unsigned, 1 << (code - 5)),
            9 | 0x19 => Self::Number(Numeric::Float, 4),
            10 | 0x1A => Self::Number(Numeric::Float, 8),
            0x20 => Self::Text,
            0x21 => Self::Number(Numeric::Unsigned, 1),
            0x44 => Self::Time,
            0 => Self::NotRead(0, "no values"),
            11 | 0x1B => Self::NotRead(16, "numbers of extended precision"),
            0x8000C => Self::NotRead(8, "complex numbers"),
            0x10000D => Self::NotRead(16, "complex numbers"),
            _ => return Err(Error::new(format!("it has data of the unknown type {code:#x}"))),
        })
    }

    /// DAQmx numbers the types in its own way.
    pub fn of_daqmx(code: u32) -> Result<Self> {
        match code {
            0..=7 => Ok(Self::Number([Numeric::Unsigned, Numeric::Signed][code as usize % 2], 1 << (code / 2))),
            8 | 9 => Self::of(code + 1),
            u32::MAX => Ok(Self::Time),
            _ => Err(Error::new(format!("it has DAQmx data of the unknown type {code:#x}"))),
        }
    }

    /// 0 for text, which has none.
    pub fn size(self) -> u8 {
        match self {
            Self::Number(_, size) | Self::NotRead(size, _) => size,
            Self::Text => 0,
            Self::Time => 16,
        }
    }

    pub fn value(self, bytes: &[u8], is_big_endian: bool) -> Property {
        let word = whole(bytes, is_big_endian);
        match self {
            Self::Number(numeric, size) => Property::Number(numeric.value(word as u64, 8 * u32::from(size))),
            Self::Time => Property::Time(Timestamp(word as i128)),
            _ => Property::Other,
        }
    }
}

/// UTF-8 by the format, but older LabVIEW writes its system's code page.
pub fn text(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned)
}

pub fn string(bytes: &mut Bytes) -> Result<String> {
    let length = bytes.u32()?;
    bytes.take(length).map(text)
}

pub fn property(bytes: &mut Bytes) -> Result<Property> {
    match DataType::of(bytes.u32()?)? {
        DataType::Text => string(bytes).map(Property::Text),
        other => Ok(other.value(bytes.take(other.size())?, bytes.is_big_endian)),
    }
}

pub fn number(properties: &Properties, name: &str) -> Option<f64> {
    if let Property::Number(value) = properties.get(name)? { Some(*value) } else { None }
}

pub fn words<'a>(properties: &'a Properties, name: &str) -> Option<&'a str> {
    if let Property::Text(text) = properties.get(name)? { Some(text.trim()) } else { None }
}
