//! Writes numbers for a CSV file by the million: the text that [`shortest`] gives, without its cost.

use super::plain_number::POWERS_OF_TEN;
use super::window;
use crate::units::shortest;

/// More than any instrument gives, and few enough to drop the noise of a unit conversion.
const DIGITS: usize = 12;
/// The bytes that writing one number may touch.
pub const ROOM: usize = 40;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Gives the length of what it wrote.
#[inline(always)]
pub fn write(value: f64, text: &mut [u8; ROOM]) -> usize {
    let Some((number, exponent)) = rounded(value.abs()) else { return write_slowly(value, text) };
    let (high, low) = (eight_digits(number / 10_000), eight_digits(number % 10_000) >> 32);
    let count = if low == 0 { 8 - high.leading_zeros() / 8 } else { 16 - low.leading_zeros() / 8 } as usize;
    let (high, low, first) = (high | ZEROS, low | ZEROS, (value < 0.0) as usize);
    text[0] = b'-';
    if matches!(exponent, -4..=-1) {
        let start = first + (1 - exponent) as usize;
        put(text, first, u64::from_le_bytes(*b"0.000000"));
        put(text, start, high);
        put(text, start + 8, low);
        return start + count;
    }
    let is_scientific = !matches!(exponent, 0..=8);
    let whole = if is_scientific { 1 } else { exponent as usize + 1 };
    put(text, first, high);
    put(text, first + 8, low);
    // The digits after the point are written again, one place further on.
    let point = first + whole;
    if whole < 8 {
        put(text, point + 1, high >> (8 * whole));
        put(text, first + 9, low);
    } else {
        put(text, point + 1, low >> (8 * (whole - 8)));
    }
    text[point] = b'.';
    let mut end = if count > whole { first + count + 1 } else { point };
    if is_scientific {
        let size = exponent.unsigned_abs() as u8;
        (text[end], text[end + 1]) = (b'e', b'-');
        end += 1 + (exponent < 0) as usize;
        text[end] = b'0' + size / 10;
        end += (size >= 10) as usize;
        text[end] = b'0' + size % 10;
        end += 1;
    }
    end
}

#[inline(never)]
fn write_slowly(value: f64, text: &mut [u8; ROOM]) -> usize {
    if value == 0.0 {
        text[0] = b'0';
        return 1;
    }
    let written = shortest(value, DIGITS);
    text[..written.len()].copy_from_slice(written.as_bytes());
    written.len()
}

/// Its twelve digits, and the power of ten of the first. `None` for an extreme size, or one too near a tie to tell.
#[inline(always)]
fn rounded(size: f64) -> Option<(u64, i32)> {
    if !(size > 1e-30 && size < 1e10) {
        return None;
    }
    // 1233 / 4096 is nearly the logarithm of 2, which makes this the exponent or one less.
    let mut exponent = (((size.to_bits() >> 52) as i32 - 1023) * 1233) >> 12;
    let places = (DIGITS as i32 - 1 - exponent) as usize;
    let scaled = if places <= 22 { size * POWERS_OF_TEN[places] } else { size * 1e22 * POWERS_OF_TEN[places - 22] };
    let is_long = scaled >= 1e12;
    let scaled = scaled * [1.0, 0.1][is_long as usize];
    exponent += is_long as i32;
    // Adding 2^52 rounds to a whole number, which the low bits then hold. Four roundings have moved `scaled` by
    // less than 0.0005.
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let number = (scaled + SHIFT).to_bits() - SHIFT.to_bits();
    let is_clear = (scaled + SHIFT - SHIFT - scaled).abs() < 0.4995;
    if is_clear && matches!(number, 100_000_000_000..=999_999_999_999) { Some((number, exponent)) } else { None }
}

/// A digit to a byte, the first in the lowest.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

#[inline(always)]
fn put(text: &mut [u8; ROOM], at: usize, word: u64) {
    if let Some(eight) = window::from_mut(text, at) {
        *eight = word.to_le_bytes();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::{DIGITS, ROOM, shortest, write};

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(30_000))]

        /// With numbers that round up to a power of ten, and ties.
        #[test]
        fn the_digits_are_those_of_the_standard_library(
            digits in "-?([0-9]\\.[0-9]{0,17}|9\\.9{10,15}[0-9]|[1-9]\\.[0-9]{11}(5|49999|50001))",
            exponent in prop_oneof![8 => -8..12, 2 => -35..15, 1 => -320..300],
        ) {
            let (value, mut text) = (format!("{digits}e{exponent}").parse().unwrap(), [b'?'; ROOM]);
            let length = write(value, &mut text);
            prop_assert_eq!(String::from_utf8_lossy(&text[..length]), shortest(value, DIGITS));
        }
    }
}
