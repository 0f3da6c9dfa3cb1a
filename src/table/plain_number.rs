//! A cell that is a number and nothing else, read eight digits at a time. Most of a long log's time is spent here.

/// The bytes that are looked at, from a cell's start: a word can be read at any place in a cell of under 32.
pub const WINDOW: usize = 40;

/// Those that a double holds exactly.
pub static POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// The number in the first `length` bytes, or NaN where it takes [`any_number`] to tell.
#[inline(always)]
pub fn usual_number(text: &[u8; WINDOW], length: usize, mark: u8) -> f64 {
    let is_negative = text[0] == b'-';
    let first = is_negative as usize;
    let (mut digits, mut at) = add_digits(text, 0, first);
    let (mut count, mut exponent) = (at - first, 0);
    if text[at & 31] == mark {
        let fraction = at + 1;
        (digits, at) = add_digits(text, digits, fraction);
        (count, exponent) = (count + at - fraction, fraction as i32 - at as i32);
    }
    if at != length {
        let sign = text[(at & 31) + 1];
        let first = at + 1 + (sign == b'-' || sign == b'+') as usize;
        let (power, places) = eight_digits(text, first);
        if text[at & 31] | 0x20 != b'e' || places == 0 || first + places != length {
            return f64::NAN;
        }
        exponent += if sign == b'-' { -(power as i32) } else { power as i32 };
    }
    let size = (if exponent < 0 { -exponent } else { exponent }) as usize;
    if length >= 32 || count == 0 || count > 19 || digits > 1 << 53 || size >= POWERS_OF_TEN.len() {
        return f64::NAN;
    }
    // Both are exact, so the one operation gives the correctly rounded value.
    let (digits, power) = (digits as i64 as f64, POWERS_OF_TEN[size]);
    let value = if exponent > 0 { digits * power } else { digits / power };
    f64::from_bits(value.to_bits() | (is_negative as u64) << 63)
}

/// Appends the digits from `at` on to `number`, and gives where they end.
#[inline(always)]
fn add_digits(text: &[u8; WINDOW], mut number: u64, mut at: usize) -> (u64, usize) {
    static SCALES: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    loop {
        let (value, count) = eight_digits(text, at);
        (number, at) = (number.wrapping_mul(SCALES[count]).wrapping_add(value), at + count);
        if count < 8 || at >= 32 {
            return (number, at);
        }
    }
}

/// The value of up to eight digits at `at`, and how many they are.
#[inline(always)]
fn eight_digits(text: &[u8; WINDOW], at: usize) -> (u64, usize) {
    const EACH_BYTE: u64 = u64::MAX / 255;
    let [a, b, c, d, e, f, g, h, ..] = text[at & 31..] else { return (0, 0) };
    let word = u64::from_le_bytes([a, b, c, d, e, f, g, h]) ^ (EACH_BYTE * b'0' as u64);
    // A byte over 9 has its top bit set, or gets it from the sum. A carry spoils only the bytes after such a one.
    let count = ((word | word.wrapping_add(EACH_BYTE * 0x76)) & (EACH_BYTE * 0x80)).trailing_zeros() / 8;
    let ones = word << (32 - 4 * count) << (32 - 4 * count);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

/// Also one with a plus sign, spaces around it, many digits or a large exponent. NaN where it is no finite number.
#[inline(never)]
pub fn any_number(cell: &[u8], mark: u8) -> f64 {
    let (cell, mut with_point) = (cell.trim_ascii(), [0; WINDOW]);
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::{WINDOW, usual_number};

    fn read(cell: &str, after: &str) -> f64 {
        let text = format!("{cell}{after}{:WINDOW$}", "");
        usual_number(text.as_bytes().first_chunk().unwrap(), cell.len(), b'.')
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(10_000))]

        #[test]
        fn a_usual_number_is_what_the_standard_library_reads(
            cell in "-?[0-9]{1,6}(\\.[0-9]{0,9})?([eE][-+]?0{0,2}[0-9])?",
        ) {
            prop_assert_eq!(read(&cell, ",12").to_bits(), cell.parse::<f64>().unwrap().to_bits());
        }

        #[test]
        fn anything_else_is_read_rightly_or_not_at_all(
            cell in "-?0{0,20}[0-9]{0,12}[.,e/: é-]?[0-9]{0,18}([.eE][-+]?[0-9]{0,3})?",
            after in "[.,;][0-9]{0,40}",
        ) {
            let value = read(&cell, &after);
            prop_assert!(value.is_nan() || cell.parse().map(f64::to_bits) == Ok(value.to_bits()));
        }
    }
}
