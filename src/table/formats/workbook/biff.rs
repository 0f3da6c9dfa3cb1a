//! The records of an `.xls` workbook's stream, and the strings that run on from one into the next.

use crate::error::Result;
use crate::table::formats::binary::{Bytes, cut_short};

const CONTINUE: u16 = 0x3C;

pub struct Record<'a> {
    pub kind: u16,
    pub data: Bytes<'a>,
    /// The stream after it, where its data may continue.
    after: Bytes<'a>,
}

impl<'a> Record<'a> {
    pub fn next(stream: &mut Bytes<'a>) -> Result<Self> {
        let (kind, length) = (stream.u16()?, stream.u16()?);
        Ok(Self { kind, data: Bytes::new(stream.take(length)?), after: *stream })
    }

    /// Goes on to the next part if this one is used up, and tells whether it did.
    fn run_on(&mut self) -> Result<bool> {
        if !self.data.rest.is_empty() {
            return Ok(false);
        }
        self.data = Some(Self::next(&mut self.after)?).filter(|next| next.kind == CONTINUE).ok_or_else(cut_short)?.data;
        Ok(true)
    }

    /// One whose length is given in two bytes.
    pub fn string(&mut self) -> Result<String> {
        self.run_on()?;
        let length = self.data.u16()?;
        self.characters(length.into())
    }

    /// Each part of a string says anew whether its characters take one byte or two.
    pub fn characters(&mut self, length: usize) -> Result<String> {
        let mut flags = self.data.u8()?;
        let runs = if flags & 8 != 0 { self.data.u16()? } else { 0 };
        let phonetic = if flags & 4 != 0 { self.data.u32()? } else { 0 };
        let mut units = Vec::new();
        while units.len() < length {
            if self.run_on()? {
                flags = self.data.u8()?;
            }
            units.push(if flags & 1 != 0 { self.data.u16()? } else { self.data.u8()?.into() });
        }
        let mut ornament = 4 * u64::from(runs) + u64::from(phonetic);
        while ornament > 0 {
            self.run_on()?;
            ornament -= self.data.take(ornament.min(self.data.rest.len() as u64))?.len() as u64;
        }
        Ok(String::from_utf16_lossy(&units))
    }
}

/// A number packed into four bytes: whole or the top of a double, and perhaps in hundredths.
pub fn packed_number(word: u32) -> f64 {
    let value = if word & 2 != 0 { f64::from(word as i32 >> 2) } else { f64::from_bits(u64::from(word & !3) << 32) };
    if word & 1 != 0 { value / 100.0 } else { value }
}
