//! A workbook's stored number as text, by what its format shows it as.

use chrono::{Datelike, NaiveDate};

use crate::table::source::DecimalMark;
use crate::units::number::{self, Evidence};
use crate::units::shortest;

/// The last of the year 9999.
const LAST_DAY: f64 = 2_958_465.0;
/// In milliseconds.
const DAY: u64 = 86_400_000;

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
            // From 27 to 36 and from 50 on they are those of East Asian locales.
            14..=22 | 27..=36 | 45 | 47 | 50..=58 => Self::Date,
            46 => Self::Duration,
            _ => Self::Plain,
        }
    }

    pub fn text(self, value: f64, is_from_1904: bool, mark: Option<DecimalMark>) -> String {
        match self {
            Self::Percent => unmistakable(shortest(value * 100.0, 15), mark) + "%",
            Self::Date | Self::Duration if !(0.0..=LAST_DAY).contains(&value) => "#NUM!".to_owned(),
            Self::Date if value >= 2.0 => date_time(milliseconds(value), is_from_1904),
            Self::Date | Self::Duration => clock(milliseconds(value)),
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

fn milliseconds(days: f64) -> u64 {
    (days * DAY as f64).round() as u64
}

fn clock(ms: u64) -> String {
    format!("{:02}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
}

fn date_time(ms: u64, is_from_1904: bool) -> String {
    // Day 0 as a day of the common era. Excel counts a 29 February 1900, which never was.
    let first = match is_from_1904 {
        true => 695_056,
        false if ms < 60 * DAY => 693_595,
        false => 693_594,
    };
    let date = NaiveDate::from_num_days_from_ce_opt(first + (ms / DAY) as i32).unwrap_or_default();
    format!("{:04}-{:02}-{:02} {}", date.year(), date.month(), date.day(), clock(ms % DAY))
}
