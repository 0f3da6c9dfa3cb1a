//! A workbook's stored number as text, by what its format shows it as.

use calamine::{ExcelDateTime, ExcelDateTimeType};

use crate::table::source::DecimalMark;
use crate::units::number::{self, Evidence};
use crate::units::shortest;

#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Plain,
    Percent,
    Date,
    Duration,
}

impl Shown {
    /// By Excel's format code. What it quotes, escapes or brackets is only ornament, but for `[h]`.
    pub fn by_code(code: &str) -> Self {
        let (code, mut plain) = (code.to_lowercase(), String::new());
        let mut characters = code.chars();
        while let Some(character) = characters.next() {
            let mut until = |end| characters.by_ref().take_while(|own| *own != end).collect::<String>();
            match character {
                '"' => drop(until('"')),
                '[' if ["h", "hh", "m", "mm", "s", "ss"].contains(&&until(']')[..]) => return Self::Duration,
                '[' => {}
                '\\' | '_' | '*' => drop(characters.next()),
                ';' => break,
                other => plain.push(other),
            }
        }
        match plain.contains('%') {
            true => Self::Percent,
            false if plain.contains(['d', 'm', 'y', 'h', 's']) => Self::Date,
            false => Self::Plain,
        }
    }

    /// By the number of a format that a file need not spell out.
    pub fn built_in(id: u16) -> Self {
        match id {
            9 | 10 => Self::Percent,
            14..=22 | 45 | 47 => Self::Date,
            46 => Self::Duration,
            _ => Self::Plain,
        }
    }

    pub fn text(self, value: f64, is_from_1904: bool, mark: Option<DecimalMark>) -> String {
        match self {
            Self::Percent => unmistakable(shortest(value * 100.0, 15), mark) + "%",
            Self::Date => date_time(&ExcelDateTime::new(value, ExcelDateTimeType::DateTime, is_from_1904)),
            Self::Duration => date_time(&ExcelDateTime::new(value, ExcelDateTimeType::TimeDelta, is_from_1904)),
            Self::Plain if (1e-9..1e15).contains(&value.abs()) || value == 0.0 => unmistakable(value.to_string(), mark),
            Self::Plain => unmistakable(format!("{value:e}"), mark),
        }
    }
}

/// A stored 1.234 must never be taken for 1,234, so it gets a fourth decimal.
fn unmistakable(mut number: String, mark: Option<DecimalMark>) -> String {
    if number::evidence(&number) == Some(Evidence::Either) {
        number.push('0');
    }
    if mark == Some(DecimalMark::Comma) { number.replace('.', ",") } else { number }
}

pub fn date_time(value: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = value.as_f64();
    if !(0.0..=LAST_DAY).contains(&days) {
        return "#NUM!".to_owned();
    }
    if value.is_duration() || days < 2.0 {
        let ms = (days * 86_400_000.0).round() as u64;
        return format!("{:02}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000);
    }
    let (year, month, day, hour, minute, second, ms) = value.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{ms:03}")
}
