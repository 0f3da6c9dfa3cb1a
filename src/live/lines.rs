//! Lines from a serial port or a socket: JSON messages, or CSV rows under a header.

use super::framing::{Framer, is_word, names_fault, reading};
use super::message::{Channel, Hello, Message, Sample, check_channels};
use super::row_times::RowTimes;
use super::silence::Silences;
use crate::error::{Error, Result, quoted};
use crate::table::{decode, is_no_reading, is_value};
use crate::units::Unit;

struct Header {
    separator: char,
    channels: Vec<Channel>,
}

pub struct Lines {
    framer: Framer,
    header: Option<Header>,
    /// A line of words, which is the header if a row that fits it comes next.
    candidate: Option<Header>,
    is_header_told: bool,
    /// A port may be opened in the middle of a line, where `98.21` would be read as `8.21`.
    is_first_line: bool,
    times: RowTimes,
    silences: Silences,
}

fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    line.strip_suffix(separator).unwrap_or(line).split(separator).map(|cell| cell.trim().trim_matches('"'))
}

fn separator_of(line: &str) -> char {
    ['\t', ';'].into_iter().find(|separator| line.contains(*separator)).unwrap_or(',')
}

fn broken(line: &str) -> Error {
    Error::new(format!("{} came with a silence, and may not be a whole line", quoted(line)))
}

fn as_messages(rows: Vec<Sample>) -> impl Iterator<Item = Result<Message>> {
    rows.into_iter().map(|row| Ok(Message::Sample(row)))
}

impl Header {
    fn of(line: &str) -> Result<Self> {
        let separator = separator_of(line);
        let channels: Vec<Channel> = cells(line, separator).map(Channel::of_heading).collect();
        check_channels(&channels).map(|()| Self { separator, channels })
    }

    fn has_units(&self) -> bool {
        self.channels.iter().any(|channel| !channel.unit.is_empty() && Unit::parse(&channel.unit).is_some())
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        self.channels.iter().map(|channel| &channel.name)
    }

    /// Whether it is `whole`, perhaps without its first characters.
    fn is_end_of(&self, whole: &Self) -> bool {
        let ([first, rest @ ..], [of_whole, others @ ..]) = (&self.channels[..], &whole.channels[..]) else {
            return false;
        };
        rest == others && of_whole.name.ends_with(&first.name) && of_whole.unit == first.unit
    }

    /// `None` where the row has another number of cells. An empty last cell may or may not be one.
    fn values(&self, line: &str) -> Option<Vec<(String, Option<f64>)>> {
        let mut cells: Vec<&str> = cells(line, self.separator).collect();
        if cells.len() + 1 == self.channels.len() && line.ends_with(self.separator) {
            cells.push("");
        }

        let named = |(channel, cell): (&Channel, &&str)| {
            (channel.name.clone(), reading(cell.strip_suffix(&channel.unit).unwrap_or(cell).trim_end()))
        };
        (cells.len() == self.channels.len()).then(|| self.channels.iter().zip(&cells).map(named).collect())
    }
}

impl Lines {
    /// `header` serves for an instrument that sends none, or that sent it before anyone listened. It may be empty.
    pub fn new(header: &str) -> Result<Self> {
        let header = (!header.trim().is_empty()).then(|| Header::of(header)).transpose()?;
        Ok(Self {
            framer: Framer::ending_in(b"\r\n"),
            header,
            candidate: None,
            is_header_told: false,
            is_first_line: true,
            times: RowTimes::default(),
            silences: Silences::default(),
        })
    }

    /// After a break in the stream. The header still holds.
    pub fn restart(&mut self) {
        self.framer.restart();
        self.times = RowTimes::default();
        (self.is_first_line, self.is_header_told) = (true, false);
    }

    /// The channels of the header so far.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn channels(&self) -> Vec<Channel> {
        self.header.as_ref().map(|header| header.channels.clone()).unwrap_or_default()
    }

    /// After a stall, CSV rows are held back until it is known when they were made.
    pub fn push(&mut self, bytes: &[u8], now: f64) -> Vec<Result<Message>> {
        let (mut messages, mut rows) = (Vec::new(), Vec::new());
        self.silences.hear(now, self.framer.is_inside_frame());
        for frame in self.framer.push(bytes) {
            let is_first = std::mem::take(&mut self.is_first_line);
            let read = frame.and_then(|frame| {
                let text = decode(frame).0;
                let line = text.trim_matches([' ', '\u{feff}']);
                self.line(line, is_first).inspect_err(|_| rows.extend(self.row_of_fault(line)))
            });
            self.silences.end_line();
            for message in read.map_or_else(|error| vec![Err(error)], |own| own.into_iter().map(Ok).collect()) {
                match message {
                    Ok(Message::Sample(row)) if row.time.is_nan() => rows.push(row),
                    Ok(message) => {
                        // The rows so far belong to the hello before this one.
                        messages.extend(as_messages(self.times.push(std::mem::take(&mut rows), now)));
                        messages.extend(as_messages(self.times.flush(now)).chain([Ok(message)]));
                    }
                    Err(_) if is_first => {}
                    Err(error) => messages.push(Err(error)),
                }
            }
        }
        messages.extend(as_messages(self.times.push(rows, now)));
        messages
    }

    /// When to call [`Self::release`], if no bytes come first.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn due(&self) -> Option<f64> {
        self.times.due()
    }

    /// The rows that were held back, once their time is known.
    pub fn release(&mut self, now: f64) -> Vec<Result<Message>> {
        as_messages(self.times.release(now)).collect()
    }

    /// A row with no readings, for a line that reports a fault. Were it only skipped, a window would span the fault.
    fn row_of_fault(&self, line: &str) -> Option<Sample> {
        let is_fault = self.is_header_told && cells(line, separator_of(line)).any(names_fault);
        let values = self.header.as_ref().filter(|_| is_fault)?.names().map(|name| (name.clone(), None)).collect();
        let problem = Some(format!("the instrument reports {}", quoted(line)));
        Some(Sample { time: f64::NAN, waited: 0.0, values, problem })
    }

    /// A line with no number in it: a header, the units under one, or a message.
    fn words(&mut self, line: &str, is_first: bool) -> Result<()> {
        let units: Vec<&str> = cells(line, separator_of(line)).map(|cell| cell.trim_matches(['[', ']'])).collect();
        if let Some(Header { channels, .. }) = &mut self.candidate
            && channels.len() == units.len()
            && channels.iter().all(|channel| channel.unit.is_empty())
            && units.iter().all(|unit| Unit::parse(unit).is_some())
        {
            channels.iter_mut().zip(units).for_each(|(channel, unit)| channel.unit = unit.to_owned());
            return Ok(());
        }
        let new = Header::of(line)?;
        match &self.header {
            Some(old) if is_first && new.is_end_of(old) => {}
            Some(old) if !new.has_units() && old.names().eq(new.names()) => {
                // Its units may follow. Till then it has none, and so cannot take the old one's place.
                self.candidate = Some(new);
            }
            // A message such as `ERROR (E12)` must not rename the channels.
            Some(_) if !new.has_units() => return Err(Error::new(format!("{} is not a row of numbers", quoted(line)))),
            _ => self.candidate = Some(new),
        }
        Ok(())
    }

    fn line(&mut self, line: &str, is_first: bool) -> Result<Vec<Message>> {
        let all = || cells(line, separator_of(line));
        if line.starts_with('{') {
            return match Message::parse(line)? {
                Some(Message::Sample(_)) if self.silences.is_spliced() => Err(broken(line)),
                message => Ok(message.into_iter().collect()),
            };
        } else if let Some(remark) = line.strip_prefix("# ") {
            self.candidate = Header::of(remark).ok().filter(Header::has_units).or(self.candidate.take());
            return Ok(Vec::new());
        } else if line.is_empty() {
            return Ok(Vec::new());
        } else if !all().any(is_value) && !all().all(is_no_reading) {
            return self.words(line, is_first).map(|()| Vec::new());
        } else if is_first {
            return Ok(Vec::new());
        }
        if let Some(new) =
            self.candidate.take().filter(|new| new.values(line).is_some() && (self.header.is_none() || new.has_units()))
        {
            self.is_header_told &= self.header.as_ref().is_some_and(|old| old.channels == new.channels);
            self.header = Some(new);
        }
        let header =
            self.header.as_ref().ok_or_else(|| Error::new(format!("{} has no header above it", quoted(line))))?;
        let misfit =
            || Error::new(format!("{} does not have the header's {} cells", quoted(line), header.channels.len()));
        let values = header.values(line).ok_or_else(misfit)?;
        let (first, value) =
            (cells(line, header.separator).next().unwrap_or_default(), values.first().and_then(|own| own.1));
        let is_out_of_place = |((cell, channel), (_, value)): ((&str, &Channel), &(String, Option<f64>))| {
            value.is_none() && (names_fault(cell) || !channel.unit.is_empty() && is_word(cell))
        };
        if cells(line, header.separator).zip(&header.channels).zip(&values).any(is_out_of_place) {
            return Err(Error::new(format!("{} is a message, not a row of numbers", quoted(line))));
        } else if !self.silences.is_whole(first.len(), value) {
            return Err(broken(line));
        }
        let sample = Message::Sample(Sample { time: f64::NAN, values, ..Sample::default() });
        let hello = (!std::mem::replace(&mut self.is_header_told, true))
            .then(|| Hello { channels: header.channels.clone(), ..Hello::default() });
        Ok(hello.map(Message::Hello).into_iter().chain([sample]).collect())
    }
}
