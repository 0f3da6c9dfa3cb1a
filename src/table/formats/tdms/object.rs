//! A TDMS file's root, group or channel, as it builds up over the segments.

use std::sync::Arc;

use super::values::{self, DataType, Properties, Property, Timestamp, number};
use crate::error::{Error, Result};
use crate::table::formats::binary::{Budget, Bytes, cut_short};

/// How an object's values lie in each chunk of a segment.
#[derive(Clone)]
pub struct Index {
    pub data_type: DataType,
    pub count: u64,
    pub bytes: u64,
    pub daqmx: Option<Scaler>,
}

/// Where DAQmx put a channel among the rows of its buffers.
#[derive(Clone)]
pub struct Scaler {
    pub buffer: usize,
    pub offset: u64,
    /// For a digital line.
    pub bit: Option<u8>,
    pub scale: u32,
    pub widths: Vec<u32>,
}

#[derive(Default)]
pub struct Object {
    pub path: String,
    pub properties: Properties,
    pub index: Option<Index>,
    /// Little-endian, whatever the segment was.
    pub raw: Vec<u8>,
    pub texts: Vec<Arc<str>>,
    pub count: usize,
    /// Why its values are not to be trusted.
    pub fault: Option<&'static str>,
}

impl Object {
    pub fn read_index(&mut self, header: u32, bytes: &mut Bytes) -> Result<()> {
        const FORMAT_CHANGING: u32 = 0x1269;
        const DIGITAL_LINE: [u32; 2] = [0x126A, 0x1369];
        let (code, dimension, count) = (bytes.u32()?, bytes.u32()?, bytes.u64()?);
        if dimension != 1 {
            return Err(Error::new("it has an array of more than one dimension"));
        }
        let index = if header == FORMAT_CHANGING || DIGITAL_LINE.contains(&header) {
            self.read_scalers(count, header != FORMAT_CHANGING, bytes)?
        } else {
            let data_type = DataType::of(code)?;
            let size = count.saturating_mul(data_type.size().into());
            Index {
                data_type,
                count,
                bytes: if data_type == DataType::Text { bytes.u64()? } else { size },
                daqmx: None,
            }
        };
        let kind = |index: &Index| (index.data_type, index.daqmx.as_ref().map(|scaler| scaler.scale));
        if self.count > 0 && self.index.as_ref().is_some_and(|old| kind(old) != kind(&index)) {
            self.fault = Some("its data type changes along the file");
        }
        self.index = Some(index);
        Ok(())
    }

    fn read_scalers(&mut self, count: u64, is_digital: bool, bytes: &mut Bytes) -> Result<Index> {
        let mut first = None;
        for _ in 0..bytes.u32()? {
            let (data_type, buffer, offset) = (DataType::of_daqmx(bytes.u32()?)?, bytes.u32()?, bytes.u32()?);
            bytes.take(if is_digital { 1_u8 } else { 4 })?;
            let (offset, bit) = if is_digital { (offset / 8, Some(offset as u8 % 8)) } else { (offset, None) };
            let scaler =
                Scaler { buffer: buffer as usize, offset: offset.into(), bit, scale: bytes.u32()?, widths: Vec::new() };
            match &first {
                None => first = Some((data_type, scaler)),
                Some((_, first)) if first.buffer == scaler.buffer => self.fault = Some("it has several DAQmx scalers"),
                Some(_) => return Err(Error::new("it has a DAQmx channel that is spread over several buffers")),
            }
        }
        let (data_type, mut scaler) = first.ok_or_else(cut_short)?;
        scaler.widths = (0..bytes.u32()?).map(|_| bytes.u32()).collect::<Result<_>>()?;
        let width = u64::from(*scaler.widths.get(scaler.buffer).ok_or_else(cut_short)?);
        if scaler.offset + u64::from(data_type.size()) > width {
            return Err(Error::new("a DAQmx channel lies outside its buffer"));
        }
        Ok(Index { data_type, count, bytes: count.saturating_mul(width), daqmx: Some(scaler) })
    }

    /// A later value replaces an earlier one, which must not change the meaning of samples that are already there.
    pub fn set(&mut self, name: String, value: Property) {
        if self.count > 0
            && let Some(old) = self.properties.get(&name).filter(|old| **old != value)
        {
            if name.starts_with("NI_Scal") || name == "wf_increment" || name == "unit_string" {
                self.fault = Some("its scaling, unit or rate changes along the file");
            } else if name == "wf_start_time" || name == "wf_start_offset" {
                let moved = match (old, &value) {
                    (Property::Time(old), Property::Time(new)) => new.seconds_since(*old),
                    (Property::Number(old), Property::Number(new)) => new - old,
                    _ => f64::INFINITY,
                };
                let step = number(&self.properties, "wf_increment").unwrap_or(0.0);
                if (moved - self.count as f64 * step).abs() > step / 2.0 {
                    self.fault = Some("its waveform stops and starts again at another time");
                }
                return;
            }
        }
        self.properties.insert(name, value);
    }

    /// `None` for a waveform with no date, which has 0.
    pub fn start_time(&self) -> Option<Timestamp> {
        match self.properties.get("wf_start_time")? {
            Property::Time(time) if time.0 >> 64 > 0 => Some(*time),
            _ => None,
        }
    }

    /// Takes the value that lies at `offset` in each of the `rows`, which are `width` bytes long.
    pub fn take_values(&mut self, rows: Bytes, width: usize, offset: usize, budget: &Budget) -> Result<()> {
        let Some(index) = &self.index else { return Ok(()) };
        let (size, count) = (usize::from(index.data_type.size()), rows.rest.len() / width);
        let bit = index.daqmx.as_ref().and_then(|scaler| scaler.bit);
        budget.spend(count as u64 * size as u64)?;
        for row in rows.rest.chunks_exact(width) {
            let start = self.raw.len();
            self.raw.extend_from_slice(&row[offset..offset + size]);
            let value = &mut self.raw[start..];
            if rows.is_big_endian {
                value.reverse();
            }
            if let Some(bit) = bit {
                let line = value[0] >> bit & 1;
                value.fill(0);
                value[0] = line;
            }
        }
        self.count += count;
        Ok(())
    }

    /// Where each string ends, and then the strings.
    pub fn take_texts(&mut self, mut bytes: Bytes, count: u64, budget: &Budget) -> Result<()> {
        let mut ends = Bytes { rest: bytes.take(count.saturating_mul(4))?, ..bytes };
        budget.spend(32 * count + bytes.rest.len() as u64)?;
        let mut start = 0;
        for _ in 0..count {
            let end = ends.u32()? as usize;
            self.texts.push(values::text(bytes.rest.get(start..end).ok_or_else(cut_short)?).into());
            start = end;
        }
        self.count = self.texts.len();
        Ok(())
    }
}
