//! Finds where a line's wanted cells end, 64 bytes at a time. The other cells are only counted.

use wide::u8x16;

use super::window;

/// The bytes whose separators fit one word of bits.
const BLOCK: usize = 64;

#[derive(Clone)]
pub struct CellEnds {
    /// The separator, a quote, and the two bytes that end lines.
    sought: [u8x16; 4],
    /// The columns whose ends are wanted, rising, and last one that no line reaches.
    columns: Vec<usize>,
    /// Where each of those ended in the last line.
    pub places: Vec<usize>,
}

pub struct Line {
    /// Of its carriage return or line feed.
    pub end: usize,
    pub cells: usize,
}

impl CellEnds {
    /// `columns` must rise.
    pub fn new(separator: u8, columns: &[usize]) -> Self {
        let sought = [separator, b'"', b'\n', b'\r'].map(u8x16::splat);
        Self { sought, columns: [columns, &[usize::MAX]].concat(), places: vec![0; columns.len()] }
    }

    /// `None` where the line has no end, a quote that stays open, or one that opens inside a cell.
    #[inline(always)]
    pub fn find(&mut self, text: &[u8], mut at: usize) -> Option<Line> {
        let ([separator, quote, feed, carriage], columns, places) =
            (self.sought, &self.columns[..], &mut self.places[..]);
        let (mut cells, mut found) = (0, 0);
        // What the last block ended with: all ones inside quotes, and 1 where a quote may open next.
        let (mut is_quoted, mut may_open) = (0_u64, 1_u64);
        while at < text.len() {
            let last;
            let block = match window::from::<BLOCK>(text, at) {
                Some(block) => block,
                None => {
                    last = padded(&text[at..]);
                    &last
                }
            };
            let quarters: &[[u8; 16]; 4] = bytemuck::cast_ref(block);
            let [a, b, c, d] =
                [u8x16::new(quarters[0]), u8x16::new(quarters[1]), u8x16::new(quarters[2]), u8x16::new(quarters[3])];
            macro_rules! bits {
                ($($sought:ident)|+) => {
                    bits_of([$(a.simd_eq($sought))|+, $(b.simd_eq($sought))|+, $(c.simd_eq($sought))|+, $(d.simd_eq($sought))|+])
                };
            }
            let (mut ends, others) = (bits!(separator), bits!(quote | feed | carriage));
            let (mut line_end, mut before_quote) = (0, ends);
            if others | is_quoted != 0 {
                let quotes = bits!(quote);
                line_end = (others & !quotes) & (others & !quotes).wrapping_neg();
                let in_line = line_end.wrapping_sub(1);
                if (quotes & in_line) | is_quoted != 0 {
                    let inside = odd_so_far(quotes) ^ is_quoted;
                    // After a closing quote, another stands for a quote in the text.
                    before_quote |= quotes;
                    if inside & (line_end | quotes & in_line & !(before_quote << 1 | may_open)) != 0 {
                        return None;
                    }
                    (ends, is_quoted) = (ends & !inside, (inside as i64 >> 63) as u64);
                }
                ends = ends & in_line | line_end;
            }
            may_open = before_quote >> 63;
            let after = cells + ends.count_ones() as usize;
            while columns[found] < after {
                while cells < columns[found] {
                    (ends, cells) = (ends & ends.wrapping_sub(1), cells + 1);
                }
                places[found] = at + ends.trailing_zeros() as usize;
                (ends, cells, found) = (ends & ends.wrapping_sub(1), cells + 1, found + 1);
            }
            if line_end != 0 {
                return Some(Line { end: at + line_end.trailing_zeros() as usize, cells: after });
            }
            (cells, at) = (after, at + BLOCK);
        }
        None
    }
}

/// The end of a text, filled up with zeros.
#[cold]
#[inline(never)]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}

/// A bit for each byte where a comparison holds.
#[inline(always)]
fn bits_of([a, b, c, d]: [u8x16; 4]) -> u64 {
    (a.to_bitmask() | b.to_bitmask() << 16) as u64 | ((c.to_bitmask() | d.to_bitmask() << 16) as u64) << 32
}

/// Sets each bit that has an odd number of set bits at or below it.
#[inline(always)]
fn odd_so_far(mut bits: u64) -> u64 {
    bits ^= bits << 1;
    bits ^= bits << 2;
    bits ^= bits << 4;
    bits ^= bits << 8;
    bits ^= bits << 16;
    bits ^ bits << 32
}
