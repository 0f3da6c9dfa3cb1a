//! A quick way through rows that hold nothing but plain numbers, as nearly all of a long log's do.
//!
//! It decides nothing: at the first row that is out of the ordinary it stops, and the careful reader takes that row.

use wide::u8x16;

use super::cell;
use super::column::Values;
use super::records::Dialect;
use super::sheet::Sheet;
use super::short_numbers::{self, ONE};
use crate::support::simd::{self, LANES, Lanes};
use crate::units::number::Decimal;
use crate::units::{Bounds, Unit};

/// Bytes read at a time: few enough to stay in the processor's cache, and to count in 16 bits.
const BATCH: usize = 32 << 10;
/// The bytes whose separators fit one word of bits.
const BLOCK: usize = 64;
/// An array this long holds a word at any 16-bit index, so the innermost loop has no bounds to check.
const WINDOW: usize = (1 << 16) + 16;

/// A column that is wanted.
#[derive(PartialEq)]
pub struct Field {
    pub column: usize,
    pub decimal: Decimal,
    pub unit: Unit,
    /// The barometer, for a gauge pressure.
    pub added: f64,
    pub bounds: Bounds,
    pub lowest_reading: f64,
}

pub struct PlainRows {
    separator: u8,
    width: usize,
    /// Each with its decimal mark.
    fields: Vec<(Field, u8)>,
    /// Where each cell of the batch starts, and after them where the next would.
    starts: Vec<u16>,
    /// A batch that is too near the end of its text to have a window there.
    padded: Vec<u8>,
    words: Vec<u64>,
    /// One to a field.
    numbers: Vec<Vec<f64>>,
    /// The bytes to try next. It falls after an odd row, lest a file full of them be read many times over.
    size: usize,
}

impl PlainRows {
    pub fn new(sheet: &Sheet, fields: Vec<Field>) -> Option<Self> {
        let Dialect::Delimited(separator) = sheet.layout.dialect else { return None };
        let with_mark = |field: Field| match field.decimal {
            Decimal::Point | Decimal::LikelyPoint => Some((field, b'.')),
            Decimal::Comma => Some((field, b',')),
            Decimal::Unknown => None,
        };
        let fields: Vec<(Field, u8)> = fields.into_iter().map(with_mark).collect::<Option<_>>()?;
        // A row of headings that begins with a number would be taken for readings when it is repeated.
        let is_numbered = |row: &Vec<String>| row.first().is_some_and(|cell| cell::is_value(cell));
        (!fields.is_empty() && !sheet.layout.header_rows.iter().any(is_numbered)).then(|| Self {
            separator: separator.byte(),
            width: sheet.headings().len(),
            starts: vec![0; WINDOW],
            padded: vec![0; WINDOW],
            words: Vec::new(),
            numbers: vec![Vec::new(); fields.len()],
            fields,
            size: BATCH,
        })
    }

    pub fn columns(&self) -> usize {
        self.fields.len()
    }

    pub fn reads_as(&self, other: &Self) -> bool {
        (self.separator, self.width, &self.fields) == (other.separator, other.width, &other.fields)
    }

    /// Adds the plain rows from `from` on to `values`, up to a batch, and gives the bytes and the rows that it took.
    #[inline(never)]
    pub fn read(&mut self, text: &[u8], from: usize, values: &mut [Values]) -> (usize, u32) {
        let Some(mut text) = text.get(from.wrapping_sub(8)..).filter(|text| text.len() > 8) else { return (0, 0) };
        let (length, has_returns) = plain_length(&text[8..text.len().min(8 + self.size)]);
        let batch = &text[8..8 + length];
        let (cells, lines) = self.find_cells(batch);
        if text.len() < WINDOW {
            self.padded[8..8 + length].copy_from_slice(batch);
            text = &self.padded;
        }
        let (Some(text), Some(all_starts)) = (text.first_chunk(), self.starts.first_chunk()) else { return (0, 0) };
        let (starts, width) = (&self.starts[..=cells], self.width);
        let ends_line = |cell: usize| batch[usize::from(starts[cell + 1]) - 1] == b'\n';
        // Unless it is wanted, and so is read as a number, a first cell might be a remark or the label of a summary.
        let is_first_wanted = self.fields.iter().any(|(field, _)| field.column == 0);
        let mut rows = 0;
        while (rows + 1) * width <= cells
            && ends_line((rows + 1) * width - 1)
            && (is_first_wanted || batch[usize::from(starts[rows * width])].is_ascii_digit())
        {
            rows += 1;
        }
        // If those rows have all the line ends between them, none has one inside.
        if rows < lines {
            rows = (0..rows * width)
                .find(|cell| (cell + 1) % width != 0 && ends_line(*cell))
                .map_or(rows, |cell| cell / width);
        }
        for ((field, mark), numbers) in self.fields.iter().zip(&mut self.numbers) {
            let cells = Cells {
                text,
                starts: all_starts,
                column: field.column,
                width,
                mark: *mark,
                may_end_in_return: has_returns && field.column + 1 == width,
            };
            numbers.resize(rows.next_multiple_of(LANES), 0.0);
            self.words.resize(numbers.len(), ONE);
            match field.lowest_reading < 0.0 || cells.may_end_in_return {
                true => cells.gather::<true>(&mut self.words[..rows], numbers),
                false => cells.gather::<false>(&mut self.words[..rows], numbers),
            }
            short_numbers::multiply(&self.words, *mark, numbers);
            rows = field.convert(&cells, rows, numbers);
        }
        for (values, numbers) in values.iter_mut().zip(&self.numbers) {
            values.extend(&numbers[..rows]);
        }
        let taken = starts[rows * width] as usize;
        self.size = BATCH.min(2 * taken + 32 * width + BLOCK);
        (taken, rows as u32)
    }

    /// Fills `starts`, and gives the number of cells and of lines that have ended.
    #[inline(never)]
    fn find_cells(&mut self, batch: &[u8]) -> (usize, usize) {
        let (separator, line_end) = std::hint::black_box((u8x16::splat(self.separator), u8x16::splat(b'\n')));
        let (mut cells, mut lines) = (0, 0);
        for (index, block) in batch.as_chunks::<BLOCK>().0.iter().enumerate() {
            let (line_ends, separators) = (places_of(line_end, block), places_of(separator, block));
            let mut ends = line_ends | separators;
            lines += line_ends.count_ones() as usize;
            // Writing some to no purpose costs less than a branch for each.
            let (count, mut at) = (ends.count_ones() as usize, cells + 1);
            while ends != 0 {
                for start in &mut self.starts[at..at + 10] {
                    *start = ((index * BLOCK) as u32 + ends.trailing_zeros() + 1) as u16;
                    ends &= ends.wrapping_sub(1);
                }
                at += 10;
            }
            cells += count;
        }
        (cells, lines)
    }
}

/// A bit for each byte of the block, set where it is the one sought.
#[inline(always)]
fn places_of(sought: u8x16, block: &[u8; BLOCK]) -> u64 {
    let quarters: &[[u8; 16]; 4] = bytemuck::cast_ref(block);
    u64::from(u8x16::new(quarters[0]).simd_eq(sought).to_bitmask())
        | u64::from(u8x16::new(quarters[1]).simd_eq(sought).to_bitmask()) << 16
        | u64::from(u8x16::new(quarters[2]).simd_eq(sought).to_bitmask()) << 32
        | u64::from(u8x16::new(quarters[3]).simd_eq(sought).to_bitmask()) << 48
}

/// Up to the first quote, or carriage return that does not end a line in the usual way; and whether any does.
fn plain_length(batch: &[u8]) -> (usize, bool) {
    let mut has_returns = false;
    for at in memchr::memchr2_iter(b'"', b'\r', batch) {
        if batch[at] == b'"' || batch.get(at + 1) != Some(&b'\n') {
            return (at, has_returns);
        }
        has_returns = true;
    }
    (batch.len(), has_returns)
}

/// One column of a batch.
#[derive(Clone, Copy)]
struct Cells<'a> {
    /// From eight bytes before the batch, so that a word can end at any cell's end.
    text: &'a [u8; WINDOW],
    starts: &'a [u16; WINDOW],
    column: usize,
    width: usize,
    mark: u8,
    may_end_in_return: bool,
}

impl Cells<'_> {
    /// Each cell as a word and its sign. One that does not fit a word gives no number, and nor does a negative
    /// one unless `IS_GENERAL`.
    #[inline(never)]
    fn gather<const IS_GENERAL: bool>(&self, words: &mut [u64], signs: &mut [f64]) {
        let (Self { text, starts, width, may_end_in_return, .. }, mut at) = (*self, self.column as u16);
        for (word, sign) in words.iter_mut().zip(signs) {
            // Both count from the batch's start, so `end` is also where the cell's last word starts in `text`.
            let (start, end) = (starts[usize::from(at)], starts[usize::from(at) + 1].wrapping_sub(1));
            let has_return = IS_GENERAL && may_end_in_return && text[usize::from(end) + 7] == b'\r';
            let is_negative = IS_GENERAL && text[usize::from(start) + 8] == b'-';
            let end = usize::from(end.wrapping_sub(has_return.into()));
            let length = end.wrapping_sub(usize::from(start) + usize::from(is_negative));
            let own = short_numbers::word(text[end..end + 8].try_into().unwrap_or_default(), length);
            *word = if length.wrapping_sub(2) <= 6 { own } else { u64::MAX };
            *sign = f64::from_bits(1_f64.to_bits() | (u64::from(is_negative) << 63));
            at = at.wrapping_add(width as u16);
        }
    }

    #[inline(always)]
    fn number(&self, row: usize) -> Option<f64> {
        let cell = row * self.width + self.column;
        let (start, next) = (usize::from(self.starts[cell]), usize::from(self.starts[cell + 1]));
        any_number(&self.text[start + 8..next + 7], self.mark)
    }
}

impl Field {
    /// Turns `numbers` into SI, and gives how many of the `rows` are possible readings.
    #[inline(never)]
    fn convert(&self, cells: &Cells, rows: usize, numbers: &mut [f64]) -> usize {
        let ((offset, scale), added) = (self.unit.offset_and_scale(), self.added);
        // A logger's marks for no reading lie at these two or beyond.
        let [one, other] = [-999.0, 9e36].map(|mark: f64| (mark + offset) * scale + added);
        let (low, high) = self.bounds.interior();
        let conversion =
            Conversion { offset, scale, added, plain: (low.max(one.min(other)), high.min(one.max(other))) };
        for (run, numbers) in numbers.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            if conversion.apply(numbers) {
                continue;
            }
            let count = rows.saturating_sub(LANES * run).min(LANES);
            for (lane, number) in numbers[..count].iter_mut().enumerate().filter(|(_, number)| number.is_nan()) {
                *number = cells.number(LANES * run + lane).unwrap_or(f64::NAN);
            }
            if !conversion.apply(numbers)
                && let Some(lane) = numbers[..count].iter_mut().position(|number| !self.admit(number))
            {
                return LANES * run + lane;
            }
        }
        rows
    }

    /// Turns one number into SI. False where it is not a possible reading.
    #[inline(never)]
    fn admit(&self, number: &mut f64) -> bool {
        let is_reading = !number.is_nan() && !cell::is_placeholder(*number, self.lowest_reading);
        *number = self.unit.to_si(*number) + self.added;
        is_reading && self.bounds.allow(*number)
    }
}

struct Conversion {
    offset: f64,
    scale: f64,
    added: f64,
    /// In SI.
    plain: (f64, f64),
}

impl Conversion {
    /// Leaves the numbers as they are, and gives false, unless all are beyond doubt.
    #[inline(always)]
    fn apply(&self, numbers: &mut [f64; LANES]) -> bool {
        let si = (Lanes::new(numbers) + self.offset) * self.scale + self.added;
        let are_plain = simd::is_between(si, self.plain).all();
        if are_plain {
            si.store(numbers);
        }
        are_plain
    }
}

#[inline(never)]
fn any_number(cell: &[u8], mark: u8) -> Option<f64> {
    let (cell, mut with_point) = (cell.trim_ascii(), [0; 32]);
    let cell = if mark == b'.' {
        cell
    } else if cell.len() <= with_point.len() && !cell.contains(&b'.') {
        with_point.iter_mut().zip(cell).for_each(|(copy, byte)| *copy = if *byte == mark { b'.' } else { *byte });
        &with_point[..cell.len()]
    } else {
        return None;
    };
    fast_float2::parse(cell).ok().filter(|value: &f64| value.is_finite())
}
