//! Where a channel lies in its group's records, and how it is stored.

use std::sync::Arc;

use super::blocks::Block;
use super::conversion::Conversion;
use super::records::{Records, Shape};
use crate::error::{Error, Result};
use crate::table::formats::binary::{Numeric, whole};
use crate::table::formats::recording::{Sample, Signal};

const ALL_INVALID: u32 = 1;
const HAS_INVALIDATION_BIT: u32 = 2;
const DISCRETE: u32 = 1 << 6;

#[derive(Clone, Copy)]
pub struct Field {
    kind: u8,
    sync: u8,
    data_type: u8,
    bit_offset: u8,
    byte_offset: u32,
    bits: u32,
    flags: u32,
    invalidation_bit: u32,
}

impl Field {
    pub fn of(channel: &Block) -> Result<Self> {
        let mut data = channel.data;
        Ok(Self {
            kind: data.u8()?,
            sync: data.u8()?,
            data_type: data.u8()?,
            bit_offset: data.u8()?,
            byte_offset: data.u32()?,
            bits: data.u32()?,
            flags: data.u32()?,
            invalidation_bit: data.u32()?,
        })
    }

    /// Whether it is the master channel, and that of time, not of angle or distance.
    pub fn is_time(self) -> bool {
        matches!(self.kind, 2 | 3) && self.sync == 1
    }

    pub fn is_discrete(self) -> bool {
        self.flags & DISCRETE != 0
    }

    pub fn is_whole(self) -> bool {
        self.data_type < 4 || self.is_virtual()
    }

    /// Its stored value is the record's number.
    fn is_virtual(self) -> bool {
        matches!(self.kind, 3 | 6)
    }

    /// `None` for text.
    fn numeric(self) -> Result<Option<Numeric>> {
        let refusal = match (self.kind, self.data_type, self.bits) {
            (3 | 6, ..) => return Ok(Some(Numeric::Unsigned)),
            (1 | 5 | 7, ..) => "it has values of variable length",
            (8.., ..) => "it is of an unknown kind",
            (_, 0 | 1, 1..=64) => return Ok(Some(Numeric::Unsigned)),
            (_, 2 | 3, 1..=64) => return Ok(Some(Numeric::Signed)),
            (_, 4 | 5, 32 | 64) => return Ok(Some(Numeric::Float)),
            (_, 0..=5, bits) => return Err(Error::new(format!("it has numbers of {bits} bits"))),
            (_, 6 | 7, _) => return Ok(None),
            (_, 8 | 9, _) => "it holds UTF-16 text",
            (_, 15 | 16, _) => "it holds complex numbers",
            _ => "it holds bytes, dates or media, and not numbers",
        };
        Err(Error::new(refusal))
    }

    pub fn signal(self, shape: &Shape, records: Records, conversion: Arc<Conversion>) -> Result<Signal> {
        let numeric = self.numeric()?;
        let start = u64::from(self.byte_offset);
        let end = start + (u64::from(self.bit_offset) + u64::from(self.bits)).div_ceil(8);
        let flag_byte = Some(u64::from(self.invalidation_bit / 8)).filter(|_| self.flags & HAS_INVALIDATION_BIT != 0);
        if !self.is_virtual() && (end > shape.value_bytes || self.bit_offset > 7)
            || flag_byte.is_some_and(|byte| byte >= shape.invalidation_bytes)
        {
            return Err(Error::new("it lies outside its record"));
        }
        let flag_byte = flag_byte.map(|byte| (shape.value_bytes + byte) as usize);
        Signal::new(records.count, move |index| {
            let record = records.get(index);
            let is_flagged = flag_byte.is_some_and(|byte| record[byte] >> (self.invalidation_bit % 8) & 1 == 1);
            if is_flagged || self.flags & ALL_INVALID != 0 {
                return Sample::Missing;
            } else if self.is_virtual() {
                return conversion.apply(index as f64, true);
            }
            let bytes = &record[start as usize..end as usize];
            let Some(numeric) = numeric else { return self.text(bytes) };
            let word = whole(bytes, self.data_type % 2 == 1) >> self.bit_offset;
            conversion.apply(numeric.value(word as u64, self.bits), self.is_whole())
        })
    }

    fn text(self, bytes: &[u8]) -> Sample {
        const LATIN_1: u8 = 6;
        let bytes = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
        Sample::Text(match self.data_type {
            LATIN_1 => bytes.iter().copied().map(char::from).collect::<String>().into(),
            _ => String::from_utf8_lossy(bytes).into(),
        })
    }
}
