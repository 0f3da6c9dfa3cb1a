//! Reads plain rows while the rest of their file is still arriving, and cuts their text out of it.
//!
//! The top of the file stays, and must settle how all of it is read. The reader then finds the same layout in what
//! is left, takes these rows, and goes on from where they end.

use wide::i8x16;

use super::column::Values;
use super::column_store::ColumnStore;
use super::layout::RECORDS_SEARCHED;
use super::limits::MOST_ROWS;
use super::plain_rows::PlainRows;
use super::sheet::Sheet;
use crate::error::{Error, Result};

pub struct EarlyRows {
    plain: PlainRows,
    store: ColumnStore,
    first_byte: usize,
    /// Where the rows that it has read end, in the text that is left.
    end: usize,
    /// Where the text that is cut out begins, once that is known.
    cut: Option<usize>,
    top_size: usize,
    rows: u32,
}

impl EarlyRows {
    /// `top` is the table in the first bytes of a file of `size`, which decoding must have left as they were.
    pub(super) fn new(top: &Sheet, plain: PlainRows, rows_in_top: usize, size: usize) -> Self {
        let (first_byte, top_size) = (top.layout.first_row.byte, top.text.len());
        let expected = ((rows_in_top as f64 * size as f64 / top_size as f64) as usize).min(MOST_ROWS);
        let store = ColumnStore::new(plain.columns(), expected);
        Self { plain, store, first_byte, end: first_byte, cut: None, top_size, rows: 0 }
    }

    /// `file` is what is left of all that has arrived so far.
    pub fn advance(&mut self, file: &mut Vec<u8>) {
        while (self.rows as usize) < MOST_ROWS
            && let (bytes, rows @ 1..) = self.plain.read(file, self.end, &mut self.store.columns)
        {
            (self.end, self.rows) = (self.end + bytes, self.rows + rows);
            if self.end >= self.top_size && self.rows as usize > RECORDS_SEARCHED {
                self.cut.get_or_insert(self.end);
            }
        }
        self.store.pass_on();
        match self.cut {
            // Other characters have a say in the file's encoding, so they stay.
            Some(cut) if !is_ascii_text(&file[cut..self.end]) => self.cut = Some(self.end),
            Some(cut) => drop(file.drain(cut..std::mem::replace(&mut self.end, cut))),
            None => {}
        }
    }

    /// Its values, and the bytes and rows that the reader is to step over.
    pub(super) fn finish(self, sheet: &Sheet, plain: Option<&PlainRows>) -> Result<(Vec<Values>, usize, u32)> {
        match plain.is_some_and(|plain| plain.reads_as(&self.plain)) && sheet.layout.first_row.byte == self.first_byte {
            true => {
                let values = self.store.finish().ok_or_else(|| Error::new("its values could not all be kept"))?;
                Ok((values, self.end - self.first_byte, self.rows))
            }
            false => Err(Error::new("its top alone and the whole file are read differently; give its header row")),
        }
    }
}

/// With no zero byte either.
#[inline(never)]
fn is_ascii_text(bytes: &[u8]) -> bool {
    let ((blocks, rest), mut least) = (bytes.as_chunks::<16>(), i8x16::splat(1));
    for block in blocks {
        least = least.min(bytemuck::cast(*block));
    }
    least.to_array().iter().all(|byte| *byte > 0) && rest.iter().all(|byte| (1..128).contains(byte))
}
