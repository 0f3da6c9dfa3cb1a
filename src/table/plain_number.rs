//! A cell that is a number and nothing else, read sixteen characters at once. Most of a long log's time is spent here.

use bytemuck::cast;
use wide::{i16x8, i32x4, i32x8, u8x16, u16x8};

use super::window;

/// The bytes that are looked at, up to a cell's end.
pub const WINDOW: usize = 32;
/// The characters of an exponent such as `E+002`.
const LONGEST_EXPONENT: usize = 5;

/// Those that a double holds exactly.
pub static POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// Holds the vectors that each step works with, since a browser would build one that it knows anew at each use.
#[derive(Clone, PartialEq)]
pub struct NumberReader {
    mark: u8,
    marks: u8x16,
    zeros: u8x16,
    nines: u8x16,
    small_letter: u8x16,
    letter_e: u8x16,
    /// For each pair of digits, of twos and of fours.
    weights: (u16x8, i16x8, i16x8),
}

impl NumberReader {
    pub fn new(mark: u8) -> Self {
        let [marks, zeros, nines, small_letter, letter_e] = [mark, b'0', 9, 0x20, b'e'].map(u8x16::splat);
        let pairs = |weight| i16x8::new([weight, 1, weight, 1, weight, 1, weight, 1]);
        let weights = (u16x8::splat(10 * 256 + 1), pairs(100), pairs(10_000));
        Self { mark, marks, zeros, nines, small_letter, letter_e, weights }
    }

    /// The number in the last `length` bytes, or NaN where it takes [`Self::any`] to tell.
    #[inline(always)]
    pub fn usual(&self, text: &[u8; WINDOW], length: usize) -> f64 {
        let is_negative = text[WINDOW.wrapping_sub(length) % WINDOW] == b'-';
        let (mut length, mut end, mut exponent) = (length.wrapping_sub(is_negative as usize), WINDOW, 0);
        let after_letter = after_last((sixteen_before(text, end) | self.small_letter).simd_eq(self.letter_e));
        if after_letter < length && after_letter < LONGEST_EXPONENT {
            let Some(power) = power(text, WINDOW - after_letter) else { return f64::NAN };
            (length, end, exponent) = (length - after_letter - 1, end - after_letter - 1, power);
        }
        let characters = sixteen_before(text, end);
        let after_mark = after_last(characters.simd_eq(self.marks));
        let has_mark = after_mark < length;
        let count = length - has_mark as usize;
        if length > 16 || count == 0 {
            return f64::NAN;
        }
        // The digits before the mark are taken from one place back, which closes the gap.
        let is_after = last_of_sixteen(after_mark);
        let closed_up = (characters & is_after) | (sixteen_before(text, end - 1) & !is_after);
        let digits = (closed_up ^ self.zeros) & last_of_sixteen(count);
        let twos: i16x8 = cast((cast::<_, u16x8>(digits) * self.weights.0) >> 8_u32);
        let fours = twos.dot(self.weights.1);
        let eights: i32x4 = i16x8::from_i32x8_saturate(cast::<_, i32x8>([fours, fours])).dot(self.weights.2);
        let [both, _]: [u64; 2] = cast(eights);
        let whole = (both & 0xffff_ffff) * 100_000_000 + (both >> 32);
        exponent -= if has_mark { after_mark as i32 } else { 0 };
        let size = (if exponent < 0 { -exponent } else { exponent }) as usize;
        let are_digits = digits.min(self.nines).simd_eq(digits).to_bitmask() == 0xffff;
        if !are_digits || whole > 1 << 53 || size >= POWERS_OF_TEN.len() {
            return f64::NAN;
        }
        // Both are exact, so the one operation gives the correctly rounded value.
        let (whole, power) = (whole as i64 as f64, POWERS_OF_TEN[size]);
        let value = if exponent > 0 { whole * power } else { whole / power };
        f64::from_bits(value.to_bits() | (is_negative as u64) << 63)
    }

    /// Also one with a plus sign, spaces around it, many digits or a large exponent. NaN for no finite number.
    #[inline(never)]
    pub fn any(&self, cell: &[u8]) -> f64 {
        let (cell, mark, mut with_point) = (cell.trim_ascii(), self.mark, [0; WINDOW]);
        let cell = if mark == b'.' {
            cell
        } else if cell.len() <= with_point.len() && !cell.contains(&b'.') {
            with_point.iter_mut().zip(cell).for_each(|(copy, byte)| *copy = if *byte == mark { b'.' } else { *byte });
            &with_point[..cell.len()]
        } else {
            return f64::NAN;
        };
        fast_float2::parse(cell).ok().filter(|value: &f64| value.is_finite()).unwrap_or(f64::NAN)
    }
}

/// The exponent from `at` on, with or without its sign.
#[inline(always)]
fn power(text: &[u8; WINDOW], mut at: usize) -> Option<i32> {
    let (sign, mut size) = (text[at % WINDOW], 0);
    at += (sign == b'-' || sign == b'+') as usize;
    if at >= WINDOW {
        return None;
    }
    while at < WINDOW {
        let b'0'..=b'9' = text[at] else { return None };
        (size, at) = (10 * size + (text[at] - b'0') as i32, at + 1);
    }
    Some(if sign == b'-' { -size } else { size })
}

#[inline(always)]
fn sixteen_before(bytes: &[u8; WINDOW], end: usize) -> u8x16 {
    match window::from(bytes, end - 16) {
        Some(sixteen) => u8x16::new(*sixteen),
        None => u8x16::splat(0),
    }
}

/// How many bytes follow the last where a comparison holds; all sixteen where it holds nowhere.
#[inline(always)]
fn after_last(holds: u8x16) -> usize {
    (holds.to_bitmask() << 16 | 1 << 15).leading_zeros() as usize
}

/// All bits of the last `count` bytes.
#[inline(always)]
fn last_of_sixteen(count: usize) -> u8x16 {
    static HALF_SET: [[u8; 16]; 2] = [[0; 16], [0xff; 16]];
    sixteen_before(bytemuck::cast_ref(&HALF_SET), 16 + count)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::{NumberReader, WINDOW};

    fn read(before: &str, cell: &str) -> f64 {
        let text = format!("{:WINDOW$}{before}{cell}", "");
        NumberReader::new(b'.').usual(text.as_bytes().last_chunk().unwrap(), cell.len())
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(10_000))]

        #[test]
        fn a_usual_number_is_what_the_standard_library_reads(
            cell in "-?[0-9]{1,6}(\\.[0-9]{0,9})?([eE][-+]?0{0,2}[0-9])?",
        ) {
            prop_assert_eq!(read("1.e-,", &cell).to_bits(), cell.parse::<f64>().unwrap().to_bits());
        }

        #[test]
        fn anything_else_is_read_rightly_or_not_at_all(
            cell in "-?(0{20,30})?[0-9]{0,10}[.,e/: é-]?[0-9]{0,10}([.eE][-+]?[0-9]{0,3})?",
            before in "[0-9.e-]{0,20}[.,;]",
        ) {
            let value = read(&before, &cell);
            prop_assert!(value.is_nan() || cell.parse().map(f64::to_bits) == Ok(value.to_bits()));
        }
    }
}
