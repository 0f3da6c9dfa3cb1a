//! Clock times and dates, turned into elapsed seconds.

use chrono::NaiveDate;

use crate::error::{Error, Result, quoted};

const DAY: f64 = 86_400.0;

/// A time of day, perhaps with a date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    /// The date read day first and read month first. They differ only where its form allows both.
    dates: Option<[Option<NaiveDate>; 2]>,
    pub seconds: f64,
    /// When the clock starts again from zero: a day, or an hour for `mm:ss.s`.
    period: f64,
}

impl Stamp {
    /// Reads `10:56:25`, `10:56:25.5 p.m.`, `56:25.5`, `2026-03-02T10:56:25Z` or `02.03.2026 10:56:25`.
    /// `10:56` alone is not read, since it could be hours or minutes.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let colon = text.find(':')?;
        match text[..colon].rfind([' ', 'T']) {
            Some(end) => Some(Self { dates: Some(dates(&text[..end])?), ..time_of_day(&text[end + 1..], true)? }),
            None => time_of_day(text, false),
        }
    }

    pub fn has_date(&self) -> bool {
        self.dates.is_some()
    }

    /// Without dates, a clock that has gone back by more than half its period has passed midnight.
    pub fn seconds_since(&self, earlier: &Self) -> Result<f64> {
        Ok(self.carry_since(earlier)? + self.seconds - earlier.seconds)
    }

    /// The whole days, or hours, that have begun since `earlier`, in seconds.
    fn carry_since(&self, earlier: &Self) -> Result<f64> {
        if self.has_date() || earlier.has_date() {
            return Ok(DAY * self.days_since(earlier)?);
        }
        Ok(if earlier.seconds - self.seconds > self.period / 2.0 { self.period } else { 0.0 })
    }

    fn days_since(&self, earlier: &Self) -> Result<f64> {
        let (Some(now), Some(then)) = (self.dates, earlier.dates) else {
            return Err(Error::new("some times have a date and some have none"));
        };
        let days = |order: usize| Some((now[order]? - then[order]?).num_days() as f64);
        match (days(0), days(1)) {
            (Some(a), Some(b)) if a == b || a == 1.0 => Ok(a),
            // Of 01/02 to 01/03, the next day is meant and not the next month.
            (Some(_), Some(1.0)) => Ok(1.0),
            (Some(days), None) | (None, Some(days)) => Ok(days),
            _ => Err(Error::new("the date could be day first or month first; write it as 2026-03-02")),
        }
    }
}

pub fn is_date(text: &str) -> bool {
    dates(text).is_some()
}

fn dates(text: &str) -> Option<[Option<NaiveDate>; 2]> {
    let text = text.trim_end_matches([' ', ',']);
    let parts: Vec<&str> = text.splitn(3, ['-', '/', '.']).collect();
    let [a, b, c] = parts[..] else { return None };
    let date = |year: &str, month: &str, day: &str| {
        let century = if year.len() == 2 { 2000 } else { 0 };
        let year = i32::from(year.parse::<u16>().ok().filter(|_| matches!(year.len(), 2 | 4))?);
        NaiveDate::from_ymd_opt(century + year, month.parse().ok()?, day.parse().ok()?)
    };
    let readings = match (a.len(), text.contains('.')) {
        (4, _) => [date(a, b, c); 2],
        (_, true) => [date(c, b, a); 2],
        _ => [date(c, b, a), date(c, a, b)],
    };
    readings.iter().any(Option::is_some).then_some(readings)
}

fn time_of_day(text: &str, after_date: bool) -> Option<Stamp> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let suffix = text[end..].to_lowercase().replace(['.', ' '], "");
    let whole = |part: &str, below: u16| part.parse::<u16>().ok().filter(|n| *n < below).map(f64::from);
    let second = |part: &str| part.replace(',', ".").parse::<f64>().ok().filter(|s| *s < 61.0);
    let parts: Vec<&str> = text[..end].splitn(4, ':').collect();
    let (hours, minutes, seconds) = match parts[..] {
        [h, m, s] => (whole(h, 1000)?, whole(m, 60)?, second(s)?),
        [h, m] if after_date || !suffix.is_empty() => (whole(h, 24)?, whole(m, 60)?, 0.0),
        [m, s] if s.contains(['.', ',']) => {
            return Some(Stamp { dates: None, seconds: 60.0 * whole(m, 60)? + second(s)?, period: 3600.0 });
        }
        _ => return None,
    };
    let hours = match suffix.as_str() {
        "" | "z" | "utc" => hours,
        "am" if hours <= 12.0 => hours % 12.0,
        "pm" if hours <= 12.0 => hours % 12.0 + 12.0,
        zone => {
            let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
            let offset = whole(digits.get(..2)?, 15)? + whole(digits.get(2..)?, 60).unwrap_or(0.0) / 60.0;
            if zone.starts_with('+') { hours - offset } else { hours + offset }
        }
    };
    Some(Stamp { dates: None, seconds: 3600.0 * hours + 60.0 * minutes + seconds, period: DAY })
}

/// Turns a column of stamps into seconds since its first.
#[derive(Default)]
pub struct Stopwatch {
    /// The first stamp's seconds, the latest stamp, and the whole days or hours between them in seconds.
    state: Option<(f64, Stamp, f64)>,
}

impl Stopwatch {
    pub fn is_running(&self) -> bool {
        self.state.is_some()
    }

    pub fn lacks_dates(&self) -> bool {
        self.state.is_some_and(|(_, latest, _)| !latest.has_date())
    }

    pub fn elapsed(&mut self, text: &str) -> Result<f64> {
        let stamp = Stamp::parse(text)
            .ok_or_else(|| Error::new(format!("{} is not a clock time such as 10:56:25", quoted(text))))?;
        let (start, previous, mut carried) = self.state.unwrap_or((stamp.seconds, stamp, 0.0));
        carried += stamp.carry_since(&previous)?;
        self.state = Some((start, stamp, carried));
        // To the microsecond, so that 10:00:00.1 less 10:00:00 is 0.1.
        Ok(((carried + stamp.seconds - start) * 1e6).round() / 1e6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn elapsed(from: &str, to: &str) -> Result<f64> {
        let mut watch = Stopwatch::default();
        watch.elapsed(from)?;
        watch.elapsed(to)
    }

    #[test]
    fn counts_seconds_across_noon_midnight_and_month_ends() {
        for (from, to, seconds) in [
            ("10:56:25 a.m.", "10:57:35 a.m.", 70.0),
            ("11:59:30 AM", "12:00:30 PM", 60.0),
            ("11:59:30 PM", "12:00:30 AM", 60.0),
            ("23:59:59,9", "00:00:00,1", 0.2),
            ("59:59.5", "00:00.5", 1.0),
            ("2024-02-28T23:00:00Z", "2024-03-01T00:00:00Z", 90_000.0),
            ("2026-03-29T01:59:59+01:00", "2026-03-29T03:00:00+02:00", 1.0),
            ("31.01.2026 23:59:59", "01.02.2026 00:00:00", 1.0),
            ("1/2/2026 11:59:59 PM", "1/3/2026 12:00:00 AM", 1.0),
            ("02/01/2026 23:59:59", "03/01/2026 00:00:00", 1.0),
            ("10:00:05", "10:00:04", -1.0),
        ] {
            assert_eq!(elapsed(from, to), Ok(seconds), "{from}");
        }
    }

    #[test]
    fn asks_where_it_cannot_tell() {
        assert!(elapsed("01/02/2026 10:00:00", "01/05/2026 10:00:00").unwrap_err().message.contains("day first"));
        for text in ["10:56", "10:61:00", "13:00:00 pm", "2026-02-30 10:00:00", "1:2:3:4"] {
            assert_eq!(Stamp::parse(text), None, "{text}");
        }
    }
}
