//! Walks a TDMS file's segments, each of which says only what has changed since the last.

use std::collections::{BTreeMap, HashMap};

use super::object::{Index, Object};
use super::values::{self, DataType};
use crate::error::{Error, Result};
use crate::table::formats::binary::{Budget, Bytes, cut_short};

const HAS_METADATA: u32 = 1 << 1;
const NEW_OBJECT_LIST: u32 = 1 << 2;
const HAS_RAW_DATA: u32 = 1 << 3;
const INTERLEAVED: u32 = 1 << 5;
const BIG_ENDIAN: u32 = 1 << 6;
const HAS_DAQMX_DATA: u32 = 1 << 7;
const LEAD_IN: usize = 28;

#[derive(Default)]
pub struct Segments {
    pub objects: Vec<Object>,
    pub budget: Budget,
    /// Whether the last segment is unfinished, as when a logger loses power.
    pub is_cut_short: bool,
    by_path: HashMap<String, usize>,
    /// Each listed object's place in the list.
    places: HashMap<usize, usize>,
    /// By their places, the listed objects that have values.
    with_values: BTreeMap<usize, usize>,
}

impl Segments {
    pub fn read(&mut self, file: &[u8]) -> Result<()> {
        let mut file = Bytes::new(file);
        while !file.rest.is_empty() && !self.is_cut_short {
            if file.rest.len() < LEAD_IN {
                self.is_cut_short = true;
                break;
            } else if file.take(4_u8)? != b"TDSm" {
                return Err(Error::new("a segment does not begin where the last one ends"));
            }
            let contents = Bytes::new(file.take(4_u8)?).u32()?;
            file.is_big_endian = contents & BIG_ENDIAN != 0;
            let (_version, length, metadata_length) = (file.u32()?, file.u64()?, file.u64()?);
            self.is_cut_short = length > file.rest.len() as u64;
            let mut segment = Bytes { rest: file.take(length.min(file.rest.len() as u64))?, ..file };
            let metadata = match segment.take(metadata_length) {
                Err(_) if self.is_cut_short => break,
                metadata => Bytes { rest: metadata?, ..file },
            };
            if contents & HAS_METADATA != 0 {
                self.read_metadata(metadata, contents & NEW_OBJECT_LIST != 0)?;
            }
            if contents & (HAS_RAW_DATA | HAS_DAQMX_DATA) != 0 && !segment.rest.is_empty() {
                self.read_values(segment, contents & INTERLEAVED != 0)?;
            }
        }
        Ok(())
    }

    fn read_metadata(&mut self, mut bytes: Bytes, is_new_list: bool) -> Result<()> {
        const NO_VALUES: u32 = u32::MAX;
        const AS_BEFORE: u32 = 0;
        /// About what is kept of an object and of a property.
        const PER_OBJECT: u64 = 600;
        const PER_PROPERTY: u64 = 100;
        if is_new_list {
            (self.places, self.with_values) = Default::default();
        }
        for _ in 0..bytes.u32()? {
            let path = values::string(&mut bytes)?;
            let id = *self.by_path.entry(path.clone()).or_insert(self.objects.len());
            if id == self.objects.len() {
                self.budget.spend(PER_OBJECT)?;
                self.objects.push(Object { path, ..Object::default() });
            }
            let (object, last_place) = (&mut self.objects[id], self.places.len());
            let place = *self.places.entry(id).or_insert(last_place);
            let header = bytes.u32()?;
            match header {
                AS_BEFORE if object.index.is_none() => {
                    return Err(Error::new("a channel repeats a layout that it never had"));
                }
                NO_VALUES | AS_BEFORE => {}
                _ => object.read_index(header, &mut bytes)?,
            }
            match header != NO_VALUES && object.index.as_ref().is_some_and(|index| index.bytes > 0) {
                true => self.with_values.insert(place, id),
                false => self.with_values.remove(&place),
            };
            for _ in 0..bytes.u32()? {
                let name = values::string(&mut bytes)?;
                if !object.properties.contains_key(&name) {
                    self.budget.spend(PER_PROPERTY)?;
                }
                object.set(name, values::property(&mut bytes)?);
            }
        }
        Ok(())
    }

    fn read_values(&mut self, mut bytes: Bytes, is_interleaved: bool) -> Result<()> {
        let listed = self.with_values.values().filter_map(|id| Some((*id, self.objects[*id].index.as_ref()?)));
        let blocks = blocks(&listed.collect::<Vec<_>>(), is_interleaved)?;
        // A chunk of one block is so many rows, and may end after any of them.
        let chunk = match &blocks[..] {
            [Block { width: width @ 1.., .. }] => *width,
            _ => blocks.iter().map(|block| block.bytes).fold(0, u64::saturating_add),
        };
        let (length, is_one_block) = (bytes.rest.len() as u64, matches!(blocks[..], [Block { width: 1.., .. }]));
        if chunk == 0 || length % chunk != 0 && !self.is_cut_short {
            return Err(Error::new("a segment's values do not fit its list of channels"));
        }
        while bytes.rest.len() as u64 >= chunk {
            for block in &blocks {
                let rows = Bytes {
                    rest: bytes.take(if is_one_block { length - length % chunk } else { block.bytes })?,
                    ..bytes
                };
                for &(id, offset) in &block.channels {
                    match block.width {
                        0 => self.objects[id].take_texts(rows, block.count, &self.budget)?,
                        width => self.objects[id].take_values(rows, width as usize, offset as usize, &self.budget)?,
                    }
                }
            }
        }
        Ok(())
    }
}

/// A stretch of a chunk that is rows of one width, or with no width one channel's strings.
struct Block {
    width: u64,
    count: u64,
    bytes: u64,
    /// Each object, and its offset in a row.
    channels: Vec<(usize, u64)>,
}

fn blocks(listed: &[(usize, &Index)], is_interleaved: bool) -> Result<Vec<Block>> {
    let mismatch = || Error::new("channels that share a segment's rows do not agree about them");
    let own_block = |&(id, index): &(usize, &Index)| Block {
        width: index.data_type.size().into(),
        count: index.count,
        bytes: index.bytes,
        channels: vec![(id, 0)],
    };
    if listed.iter().any(|(_, index)| index.daqmx.is_some()) {
        let mut buffers = BTreeMap::new();
        for (id, index) in listed {
            let scaler = index.daqmx.as_ref().ok_or_else(mismatch)?;
            let width = u64::from(*scaler.widths.get(scaler.buffer).ok_or_else(cut_short)?);
            let empty = Block { width, count: index.count, bytes: index.bytes, channels: Vec::new() };
            let block = buffers.entry(scaler.buffer).or_insert(empty);
            if (block.width, block.count) != (width, index.count) {
                return Err(mismatch());
            }
            block.channels.push((*id, scaler.offset));
        }
        Ok(buffers.into_values().collect())
    } else if is_interleaved && let [(_, first), _, ..] = listed {
        let mut block = Block { width: 0, count: first.count, bytes: 0, channels: Vec::new() };
        for (id, index) in listed {
            if index.data_type == DataType::Text || index.count != first.count {
                return Err(mismatch());
            }
            block.channels.push((*id, block.width));
            block.width += u64::from(index.data_type.size());
        }
        Ok(vec![block])
    } else {
        Ok(listed.iter().map(own_block).collect())
    }
}
