//! Numbers as people and spreadsheets write them.

/// What is known about the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
    /// `1.234` has a decimal point, but `1,234` could be either.
    LikelyPoint,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unreadable {
    NotANumber,
    /// It is one number with a decimal point and another with a decimal comma.
    Ambiguous,
}

/// What one piece of text shows about the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    Point,
    Comma,
    Either,
    Whole,
}

const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
const GROUP_SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[inline]
pub fn parse(text: &str, decimal: Decimal) -> Result<f64, Unreadable> {
    if matches!(decimal, Decimal::Point | Decimal::LikelyPoint)
        && let Some(value) = finite(text)
    {
        return Ok(value);
    }
    finite(&canonical(text, decimal)?).ok_or(Unreadable::NotANumber)
}

#[inline]
fn finite(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite())
}

/// The same digits as Rust would write them: an ASCII sign, a decimal point and no grouping.
pub fn canonical(text: &str, decimal: Decimal) -> Result<String, Unreadable> {
    let with_point = || read(text, '.', ',');
    let with_comma = || read(text, ',', '.');
    let found = match decimal {
        Decimal::Point => with_point(),
        Decimal::Comma => with_comma(),
        _ => match (with_point(), with_comma()) {
            (Some(point), Some(comma)) if point != comma && (decimal == Decimal::Unknown || text.contains(',')) => {
                return Err(Unreadable::Ambiguous);
            }
            (point, comma) => point.or(comma),
        },
    };
    found.ok_or(Unreadable::NotANumber)
}

/// `None` where the text is no number with either mark.
pub fn evidence(text: &str) -> Option<Evidence> {
    match (read(text, '.', ','), read(text, ',', '.')) {
        (Some(point), Some(comma)) if point == comma => Some(Evidence::Whole),
        (Some(_), Some(_)) => Some(Evidence::Either),
        (Some(_), None) => Some(Evidence::Point),
        (None, Some(_)) => Some(Evidence::Comma),
        (None, None) => None,
    }
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn signed(text: &str) -> (&'static str, &str) {
    match text.strip_prefix(MINUS_SIGNS) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

fn read(text: &str, mark: char, group: char) -> Option<String> {
    let (sign, rest) = signed(text);
    let (mantissa, exponent) = rest.split_once(['e', 'E']).map_or((rest, None), |(m, e)| (m, Some(signed(e))));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    if !all_digits(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let mut number = sign.to_owned();
    if all_digits(whole) {
        number.push_str(if whole.is_empty() { "0" } else { whole });
    } else {
        for (index, digits) in whole.split(|c| c == group || GROUP_SPACES.contains(&c)).enumerate() {
            let leads = (1..=3).contains(&digits.len()) && !digits.starts_with('0');
            let fits = if index == 0 { leads } else { digits.len() == 3 };
            if !fits || !all_digits(digits) || exponent.is_some() {
                return None;
            }
            number.push_str(digits);
        }
    }
    if !fraction.is_empty() {
        number.push('.');
        number.push_str(fraction);
    }
    match exponent {
        Some((_, digits)) if digits.is_empty() || !all_digits(digits) => None,
        Some((sign, digits)) => Some(format!("{number}e{sign}{digits}")),
        None => Some(number),
    }
}

/// Splits `9.5 °C` into its number and its unit. Either may be empty.
pub fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let leading_digits = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count();
    let mut rest = signed(text).1;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        rest = match c {
            '0'..='9' | '.' | ',' => after,
            'e' | 'E' if leading_digits(signed(after).1) > 0 => signed(after).1,
            c if GROUP_SPACES.contains(&c) && leading_digits(after) == 3 => after,
            _ => break,
        };
    }
    // A minus straight after the digits is their sign, as some accounting programs write it, and no unit.
    if rest.strip_prefix(MINUS_SIGNS) == Some("") {
        return (text, "");
    }
    (&text[..text.len() - rest.len()], rest.trim())
}

/// Of two whole numbers, as in `6/7`.
pub fn ratio(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/')?;
    let [above, below] = [above, below].map(|digits| digits.trim().parse::<u32>().ok().map(f64::from));
    Some(above? / below.filter(|below| *below > 0.0)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_can_be_read_one_way_only() {
        for (text, value) in [
            ("7.502930E+002", 750.293),
            ("7,502930E+002", 750.293),
            ("−4.5", -4.5),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1\u{202f}234,5", 1234.5),
            ("1'234", 1234.0),
            ("1,234,567", 1_234_567.0),
            ("0,123", 0.123),
            ("1205,114", 1205.114),
            ("1.", 1.0),
            ("+.5", 0.5),
        ] {
            assert_eq!(parse(text, Decimal::Unknown), Ok(value), "{text}");
        }
    }

    #[test]
    fn three_digits_after_one_mark_need_the_rest_of_the_file() {
        assert_eq!(parse("1,234", Decimal::Unknown), Err(Unreadable::Ambiguous));
        assert_eq!(parse("1.234", Decimal::Unknown), Err(Unreadable::Ambiguous));
        assert_eq!(parse("1,234", Decimal::LikelyPoint), Err(Unreadable::Ambiguous));
        assert_eq!(parse("1,234", Decimal::Point), Ok(1234.0));
        assert_eq!(parse("1,234", Decimal::Comma), Ok(1.234));
        assert_eq!(parse("1.234", Decimal::Comma), Ok(1234.0));
    }

    #[test]
    fn refuses_what_is_no_finite_number() {
        for text in ["", "NaN", "inf", "1e999", "OVER", "1.2.3", "12,34.5", "1e", "-", ".", "30.11.2017", "1 2"] {
            assert_eq!(parse(text, Decimal::LikelyPoint), Err(Unreadable::NotANumber), "{text}");
        }
        assert_eq!(parse("1,5", Decimal::Point), Err(Unreadable::NotANumber));
    }

    #[test]
    fn splits_a_number_from_its_unit() {
        assert_eq!(split_unit(" 1.2e-3kPa "), ("1.2e-3", "kPa"));
        assert_eq!(split_unit("0.4-"), ("0.4-", ""));
        assert_eq!(split_unit("1205 1/min"), ("1205", "1/min"));
        assert_eq!(split_unit("−1 205,5 N·m"), ("−1 205,5", "N·m"));
    }
}
