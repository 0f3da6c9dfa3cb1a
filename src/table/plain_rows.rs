//! A quick way through rows whose wanted cells are plain, possible numbers, as nearly all of a long log's are.
//!
//! It decides nothing: at the first row that is out of the ordinary it stops, and the careful reader takes that row.

use super::cell;
use super::cell_ends::CellEnds;
use super::column::Values;
use super::limits::MOST_COLUMNS;
use super::plain_number::{NumberReader, WINDOW};
use super::records::Dialect;
use super::sheet::Sheet;
use super::window;
use crate::units::number::Decimal;
use crate::units::{Bounds, Unit};

/// The rows that are read at a time. A browser optimises a function between calls, so one call must be short.
pub const BATCH: usize = 120;

/// A column that is wanted.
#[derive(Clone, PartialEq)]
pub struct Field {
    pub column: usize,
    pub decimal: Decimal,
    pub unit: Unit,
    /// The barometer, for a gauge pressure.
    pub added: f64,
    pub bounds: Bounds,
    pub lowest_reading: f64,
}

/// A field, with what its every cell needs worked out.
#[derive(Clone, PartialEq)]
struct Wanted {
    field: Field,
    /// Of its end among those that are found. The end before it is that of the cell before.
    place: usize,
    reader: NumberReader,
    offset_and_scale: (f64, f64),
    /// The values in SI that are beyond doubt lie strictly between these.
    plain: (f64, f64),
}

#[derive(Clone)]
pub struct PlainRows {
    separator: u8,
    width: usize,
    ends: CellEnds,
    wanted: Vec<Wanted>,
    /// A batch of each field.
    numbers: Vec<[f64; BATCH]>,
    /// The last words that a row of readings began with, and their separator.
    label: Vec<u8>,
}

impl PlainRows {
    pub fn new(sheet: &Sheet, fields: Vec<Field>) -> Option<Self> {
        let Dialect::Delimited(separator) = sheet.layout.dialect else { return None };
        // Such a row of headings would be taken for readings when it is repeated.
        let is_numbered =
            |row: &Vec<String>| fields.iter().all(|own| row.get(own.column).is_some_and(|cell| cell::is_value(cell)));
        if fields.is_empty() || sheet.layout.header_rows.iter().any(is_numbered) {
            return None;
        }
        let width = sheet.headings().len();
        let bounds_one = |column: &usize| fields.iter().any(|own| own.column == *column || own.column == column + 1);
        let columns: Vec<usize> = (0..width).filter(bounds_one).collect();
        let wanted = fields.into_iter().map(|field| Wanted::new(field, &columns)).collect::<Option<Vec<_>>>()?;
        Some(Self {
            separator: separator.byte(),
            width,
            ends: CellEnds::new(separator.byte(), &columns),
            numbers: vec![[0.0; BATCH]; wanted.len()],
            wanted,
            label: Vec::new(),
        })
    }

    pub fn columns(&self) -> usize {
        self.wanted.len()
    }

    pub fn reads_as(&self, other: &Self) -> bool {
        (self.separator, self.width, &self.wanted) == (other.separator, other.width, &other.wanted)
    }

    /// Adds the plain rows from `from` on to `values`, up to a batch, and gives the bytes and the rows that it took.
    #[inline(never)]
    pub fn read(&mut self, text: &[u8], from: usize, values: &mut [Values]) -> (usize, u32) {
        let (mut at, mut rows) = (from, 0);
        while rows < BATCH
            && let Some(next) = self.split(text, at)
            && self.convert(text, at, rows)
        {
            (at, rows) = (next, rows + 1);
        }
        values.iter_mut().zip(&self.numbers).for_each(|(values, numbers)| values.extend(&numbers[..rows]));
        (at - from, rows as u32)
    }

    /// Finds the wanted cells of the row at `start`, and gives where the next begins.
    #[inline(never)]
    fn split(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let line = self.ends.find(text, start)?;
        let next = line.end + 1 + (text[line.end] == b'\r') as usize;
        if next > text.len() || text[next - 1] != b'\n' {
            return None;
        }
        // Some loggers end every cell with a separator.
        let fits = line.cells == self.width
            || line.cells == self.width + 1 && text[line.end - 1] == self.separator && self.width < MOST_COLUMNS;
        let is_numbered = text[start + (text[start] == b'"') as usize].is_ascii_digit();
        if fits && (is_numbered || self.has_plain_label(&text[start..line.end])) { Some(next) } else { None }
    }

    /// Whether the row cannot be a comment, or a summary of other rows.
    #[inline(never)]
    fn has_plain_label(&mut self, line: &[u8]) -> bool {
        if !self.label.is_empty() && line.starts_with(&self.label) {
            return true;
        }
        // Which other characters are spaces depends on the encoding, so any may be.
        let is_shown = |byte: &u8| byte.is_ascii_graphic() && ![b'"', self.separator].contains(byte);
        let Some(first) = line.iter().position(is_shown) else { return false };
        let end = memchr::memchr(self.separator, &line[first..]).map_or(line.len(), |length| first + length);
        let label = &line[first..=line[..end].iter().rposition(is_shown).unwrap_or(first)];
        let is_plain = !matches!(label[0], b'#' | b'/')
            && !label.contains(&b'"')
            && !str::from_utf8(label).is_ok_and(cell::is_summary_label);
        if is_plain && end < line.len() {
            line[..=end].clone_into(&mut self.label);
        }
        is_plain
    }

    /// Reads the cells that were just found into a row of the batch. False unless all are possible readings.
    #[inline(never)]
    fn convert(&mut self, text: &[u8], row_start: usize, row: usize) -> bool {
        let (ends, all, numbers) = (&self.ends.places[..], &self.wanted[..], &mut self.numbers[..]);
        let mut index = 0;
        while index < all.len() {
            let wanted = &all[index];
            let mut start = if wanted.place == 0 { row_start } else { ends[wanted.place - 1] + 1 };
            let mut end = ends[wanted.place];
            if text[start] == b'"' && text[end - 1] == b'"' {
                (start, end) = (start + 1, end - 1);
            }
            let number = match window::from(text, end.wrapping_sub(WINDOW)) {
                Some(bytes) => wanted.reader.usual(bytes, end - start),
                None => f64::NAN,
            };
            let (offset, scale) = wanted.offset_and_scale;
            let mut si = (number + offset) * scale + wanted.field.added;
            if !(si > wanted.plain.0 && si < wanted.plain.1) {
                let Some(admitted) = wanted.admit(&text[start..end]) else { return false };
                si = admitted;
            }
            numbers[index][row] = si;
            index += 1;
        }
        true
    }
}

impl Wanted {
    /// `columns` are those whose ends are found.
    fn new(field: Field, columns: &[usize]) -> Option<Self> {
        let mark = match field.decimal {
            Decimal::Point | Decimal::LikelyPoint => b'.',
            Decimal::Comma => b',',
            Decimal::Unknown => return None,
        };
        // A logger's marks for no reading lie at these two or beyond.
        let [one, other] = [-999.0, 9e36].map(|mark: f64| field.unit.to_si(mark) + field.added);
        let (low, high) = field.bounds.interior();
        Some(Self {
            place: columns.iter().position(|column| *column == field.column)?,
            reader: NumberReader::new(mark),
            offset_and_scale: field.unit.offset_and_scale(),
            plain: (low.max(one.min(other)), high.min(one.max(other))),
            field,
        })
    }

    /// A cell in SI, where it is a possible reading.
    #[inline(never)]
    fn admit(&self, cell: &[u8]) -> Option<f64> {
        let (number, field) = (self.reader.any(cell), &self.field);
        let si = field.unit.to_si(number) + field.added;
        (!number.is_nan() && !cell::is_placeholder(number, field.lowest_reading) && field.bounds.allow(si))
            .then_some(si)
    }
}
