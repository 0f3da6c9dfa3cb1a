//! Reads plain rows while the rest of their file is still arriving, and keeps their text out of it.
//!
//! The top of the file stays, and must settle how all of it is read. The reader then finds the same layout in what
//! is left, takes these rows, and goes on from where they end: at the file's end, or at its first odd row.

use std::ops::Range;

use wide::i8x16;

use super::column::Values;
use super::decimal_mark::ENOUGH_ROWS;
use super::limits::MOST_ROWS;
use super::plain_rows::{BATCH, PlainRows};
use super::sheet::Sheet;
use crate::error::{Error, Result};

pub struct EarlyRows {
    plain: PlainRows,
    columns: Vec<Values>,
    rows: u32,
    first_byte: usize,
    /// The rows whose text is kept.
    kept_rows: u32,
    /// Where those end, in the bytes that are kept.
    end: usize,
    is_stopped: bool,
}

/// The plain rows at the start of a piece of the file, less the line that began in the piece before.
#[derive(Clone)]
pub struct Piece {
    plain: PlainRows,
    columns: Vec<Values>,
    rows: u32,
    bytes: Range<usize>,
    is_ascii: bool,
}

impl Piece {
    pub fn read(&mut self, piece: &[u8]) {
        let start = memchr::memchr(b'\n', piece).map_or(piece.len(), |end| end + 1);
        self.columns.iter_mut().for_each(Values::remove_all);
        (self.bytes, self.rows) = (start..start, 0);
        while let (bytes, rows @ 1..) = self.plain.read(piece, self.bytes.end, &mut self.columns) {
            (self.bytes.end, self.rows) = (self.bytes.end + bytes, self.rows + rows);
        }
        self.is_ascii = piece[self.bytes.clone()].chunks(16 << 10).all(is_ascii_text);
    }
}

impl EarlyRows {
    /// `top` is the table in the first lines of a file, which are `bytes` before they are decoded.
    /// `None` unless its rows are all plain, and enough to settle the decimal marks.
    pub(super) fn new(top: &Sheet, plain: PlainRows, bytes: &[u8], expected_rows: usize) -> Option<Self> {
        let first_byte = top.layout.first_row.byte;
        let above = Some(&top.text.as_bytes()[..first_byte]).filter(|above| above.ends_with(b"\n"))?;
        let end = length_of_lines(bytes, memchr::memchr_iter(b'\n', above).count())?;
        let columns = (0..plain.columns()).map(|_| Values::with_capacity(expected_rows.min(MOST_ROWS))).collect();
        let mut own = Self { plain, columns, rows: 0, first_byte, kept_rows: 0, end, is_stopped: false };
        own.kept_rows = own.read_on(bytes);
        (own.end == bytes.len() && own.rows as usize >= ENOUGH_ROWS).then_some(own)
    }

    /// One that has yet to be read, which any thread may do. `None` once an odd row has stopped the reading.
    pub fn piece(&self) -> Option<Piece> {
        let (plain, columns) = (self.plain.clone(), vec![Values::default(); self.columns.len()]);
        (!self.is_stopped).then_some(Piece { plain, columns, rows: 0, bytes: 0..0, is_ascii: true })
    }

    /// Takes the file's next bytes, which `piece` has read, and adds to `kept` those that are still needed.
    /// False once an odd row has stopped the reading.
    pub fn add(&mut self, kept: &mut Vec<u8>, bytes: &[u8], piece: &Piece) -> bool {
        let mut rest = piece.bytes.start;
        self.add_lines(kept, &bytes[..rest]);
        self.is_stopped |= (self.rows + piece.rows) as usize + BATCH > MOST_ROWS;
        if !self.is_stopped && piece.rows > 0 {
            self.columns.iter_mut().zip(&piece.columns).for_each(|(column, part)| column.extend(part.numbers()));
            self.rows += piece.rows;
            // Other characters have a say in the file's encoding, so they stay.
            if !piece.is_ascii {
                kept.extend_from_slice(&bytes[piece.bytes.clone()]);
                (self.end, self.kept_rows) = (kept.len(), self.kept_rows + piece.rows);
            }
            rest = piece.bytes.end;
        }
        self.add_lines(kept, &bytes[rest..]);
        !self.is_stopped
    }

    /// For the bytes at either end of a piece.
    fn add_lines(&mut self, kept: &mut Vec<u8>, bytes: &[u8]) {
        kept.extend_from_slice(bytes);
        if self.is_stopped || !bytes.contains(&b'\n') {
            return;
        }
        let start = self.end;
        let rows = self.read_on(kept);
        self.is_stopped = kept[self.end..].contains(&b'\n');
        if is_ascii_text(&kept[start..self.end]) {
            kept.drain(start..std::mem::replace(&mut self.end, start));
        } else {
            self.kept_rows += rows;
        }
    }

    fn read_on(&mut self, kept: &[u8]) -> u32 {
        let before = self.rows;
        while self.rows as usize + BATCH <= MOST_ROWS
            && let (bytes, rows @ 1..) = self.plain.read(kept, self.end, &mut self.columns)
        {
            (self.end, self.rows) = (self.end + bytes, self.rows + rows);
        }
        self.rows - before
    }

    /// Its values, and the bytes and rows that the reader is to step over.
    pub(super) fn finish(self, sheet: &Sheet, plain: Option<&PlainRows>) -> Result<(Vec<Values>, usize, u32)> {
        let is_same = plain.is_some_and(|plain| plain.reads_as(&self.plain));
        let rows = sheet.text.as_bytes().get(self.first_byte..).unwrap_or_default();
        match length_of_lines(rows, self.kept_rows as usize) {
            Some(bytes) if is_same && sheet.layout.first_row.byte == self.first_byte => {
                Ok((self.columns, bytes, self.rows))
            }
            _ => Err(Error::new("its top alone and the whole file are read differently; give its header row")),
        }
    }
}

/// Decoding moves bytes, but keeps the line feeds.
fn length_of_lines(bytes: &[u8], lines: usize) -> Option<usize> {
    memchr::memchr_iter(b'\n', bytes).nth(lines.checked_sub(1)?).map(|end| end + 1)
}

/// With no zero byte either.
#[inline(never)]
fn is_ascii_text(bytes: &[u8]) -> bool {
    let ((blocks, rest), mut least) = (bytes.as_chunks::<64>(), i8x16::splat(1));
    for block in blocks {
        let [a, b, c, d]: &[[i8; 16]; 4] = bytemuck::cast_ref(block);
        least = least.min(i8x16::new(*a).min(i8x16::new(*b)).min(i8x16::new(*c).min(i8x16::new(*d))));
    }
    least.to_array().iter().all(|byte| *byte > 0) && rest.iter().all(|byte| (1..128).contains(byte))
}
