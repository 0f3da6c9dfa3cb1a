//! Bytes that may be damaged: no read goes past their end, and no length is taken on trust.

use std::cell::Cell;

use crate::error::{Error, Result};
use crate::table::limits::{self, MOST_BYTES};

#[derive(Clone, Copy)]
pub struct Bytes<'a> {
    pub rest: &'a [u8],
    pub is_big_endian: bool,
}

pub fn cut_short() -> Error {
    Error::new("a part of it is cut short")
}

/// Says which format a parser's fault is in.
pub fn unreadable(format: &str) -> impl Fn(Error) -> Error {
    move |cause| Error::new(format!("the file is not a readable {format} ({cause})"))
}

/// A library's error as ours.
pub fn fault(cause: impl std::fmt::Display) -> Error {
    Error::new(cause.to_string())
}

impl<'a> Bytes<'a> {
    pub fn new(rest: &'a [u8]) -> Self {
        Self { rest, is_big_endian: false }
    }

    pub fn take(&mut self, count: impl Into<u64>) -> Result<&'a [u8]> {
        let count = usize::try_from(count.into()).map_err(|_| cut_short())?;
        self.rest.split_off(..count).ok_or_else(cut_short)
    }

    pub fn skip(mut self, count: u64) -> Result<Self> {
        self.take(count).map(|_| self)
    }

    fn little_endian<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (first, rest) = self.rest.split_first_chunk().ok_or_else(cut_short)?;
        let mut bytes = *first;
        if self.is_big_endian {
            bytes.reverse();
        }
        self.rest = rest;
        Ok(bytes)
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.little_endian().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.little_endian().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.little_endian().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Result<u64> {
        self.little_endian().map(u64::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64> {
        self.u64().map(f64::from_bits)
    }
}

/// Up to 16 bytes as one whole number.
pub fn whole(bytes: &[u8], is_big_endian: bool) -> u128 {
    let join = |sum: u128, byte: &u8| sum << 8 | u128::from(*byte);
    if is_big_endian { bytes.iter().fold(0, join) } else { bytes.iter().rev().fold(0, join) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeric {
    Unsigned,
    Signed,
    Float,
}

impl Numeric {
    /// The number in the lowest `bits` bits: 1 to 64 of them, and for a float 32 or 64.
    pub fn value(self, word: u64, bits: u32) -> f64 {
        let spare = 64 - bits;
        match self {
            Self::Unsigned => (word << spare >> spare) as f64,
            Self::Signed => ((word << spare) as i64 >> spare) as f64,
            Self::Float if bits == 32 => f64::from(f32::from_bits(word as u32)),
            Self::Float => f64::from_bits(word),
        }
    }
}

/// Counts what a file has been unpacked to, since its parts may be compressed, shared or overlapping.
#[derive(Default)]
pub struct Budget(Cell<u64>);

impl Budget {
    pub fn spend(&self, bytes: u64) -> Result<()> {
        self.0.set(self.0.get().saturating_add(bytes));
        self.check()
    }

    pub fn check(&self) -> Result<()> {
        limits::check_bytes(self.0.get(), "the file, unpacked,")
    }

    pub fn left(&self) -> u64 {
        MOST_BYTES.saturating_sub(self.0.get())
    }
}
