//! The records of a data group: unpacked, joined, and sorted into its channel groups.

use std::collections::HashMap;
use std::io::Read;
use std::sync::Arc;

use flate2::read::ZlibDecoder;

use super::blocks::{Block, File};
use crate::error::{Error, Result};
use crate::table::formats::binary::{Bytes, cut_short, fault, whole};

/// What a channel group says of its records.
pub struct Shape {
    id: u64,
    count: u64,
    flags: u16,
    pub value_bytes: u64,
    pub invalidation_bytes: u64,
}

#[derive(Clone)]
pub struct Records {
    bytes: Arc<Vec<u8>>,
    size: usize,
    pub count: usize,
}

impl Shape {
    pub fn of(group: &Block) -> Result<Self> {
        let mut data = group.data;
        let (id, count, flags) = (data.u64()?, data.u64()?, data.u16()?);
        let mut data = data.skip(6)?;
        Ok(Self { id, count, flags, value_bytes: data.u32()?.into(), invalidation_bytes: data.u32()?.into() })
    }

    /// Such a group holds another's strings, and has no channels.
    pub fn has_variable_length(&self) -> bool {
        self.flags & 1 != 0
    }

    fn size(&self) -> u64 {
        self.value_bytes + self.invalidation_bytes
    }

    fn refusal(&self) -> Option<&'static str> {
        match self.flags {
            flags if flags & 2 != 0 => Some("it is bus logging, whose frames must first be decoded to signals"),
            flags if flags & 8 != 0 => Some("it is stored by column, with its time in another group"),
            _ => None,
        }
    }

    fn records(&self, bytes: Vec<u8>) -> Result<Records> {
        if let Some(refusal) = self.refusal() {
            return Err(Error::new(refusal));
        } else if self.count.saturating_mul(self.size().max(1)) > bytes.len() as u64 {
            return Err(Error::new("its group has fewer records than it declares"));
        }
        Ok(Records { bytes: Arc::new(bytes), size: self.size() as usize, count: self.count as usize })
    }
}

impl Records {
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.size..][..self.size]
    }
}

/// One entry to each of the data group's `shapes`.
pub fn of_each(file: &File, data_group: &Block, shapes: &[Shape]) -> Vec<Result<Records>> {
    let sorted = || {
        if shapes.iter().all(|shape| shape.refusal().is_some() || shape.has_variable_length()) {
            return Ok(vec![Vec::new(); shapes.len()]);
        }
        sort(joined(file, data_group.link(2))?, { data_group.data }.u8()?, shapes)
    };
    match sorted() {
        Ok(parts) => shapes.iter().zip(parts).map(|(shape, bytes)| shape.records(bytes)).collect(),
        Err(error) => vec![Err(error); shapes.len()],
    }
}

fn sort(bytes: Vec<u8>, id_size: u8, shapes: &[Shape]) -> Result<Vec<Vec<u8>>> {
    let places: HashMap<u64, usize> = shapes.iter().enumerate().map(|(place, shape)| (shape.id, place)).collect();
    if id_size == 0 && shapes.len() == 1 {
        return Ok(vec![bytes]);
    } else if !(1..=8).contains(&id_size) || places.len() != shapes.len() {
        return Err(Error::new("its records cannot be told from those of other groups"));
    }
    let (mut parts, mut bytes) = (vec![Vec::new(); shapes.len()], Bytes::new(&bytes));
    while !bytes.rest.is_empty() {
        let id = whole(bytes.take(id_size)?, false) as u64;
        let place = *places.get(&id).ok_or_else(|| Error::new("a record belongs to no group"))?;
        if shapes[place].has_variable_length() {
            let length = bytes.u32()?;
            bytes.take(length)?;
        } else {
            parts[place].extend_from_slice(bytes.take(shapes[place].size())?);
        }
    }
    Ok(parts)
}

fn joined(file: &File, address: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if address == 0 {
        return Ok(bytes);
    }
    let first = file.block(address)?;
    let mut parts = Vec::new();
    match first.id {
        b"DL" | b"HL" => {
            for list in file.list("DL", if first.id == b"HL" { first.link(0) } else { address })? {
                let count = { list.data }.skip(4)?.u32()? as usize;
                if count >= list.link_count() {
                    return Err(cut_short());
                }
                file.budget.spend(8 * count as u64)?;
                parts.extend((1..=count).map(|index| list.link(index)));
            }
        }
        _ => parts.push(address),
    }
    // All of it is counted before any is unpacked.
    for part in &parts {
        let block = file.block(*part)?;
        let stored = block.data.rest.len() as u64;
        file.budget.spend(if block.id == b"DZ" { block.data.skip(8)?.u64()?.max(stored) } else { stored })?;
    }
    for part in parts {
        let block = file.block(part)?;
        match block.id {
            b"DT" => bytes.extend_from_slice(block.data.rest),
            b"DZ" => inflate(block.data, &mut bytes)?,
            b"LD" | b"DV" => return Err(Error::new("it is stored by column, as MDF 4.2 allows")),
            _ => return Err(Error::new("a link leads to no data block")),
        }
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}

fn inflate(mut data: Bytes, bytes: &mut Vec<u8>) -> Result<()> {
    let (id, method, _, columns) = (data.take(2_u8)?, data.u8()?, data.u8()?, data.u32()? as usize);
    let (size, packed_size) = (data.u64()?, data.u64()?);
    if id != b"DT" {
        return Err(Error::new("it is stored by column, as MDF 4.2 allows"));
    } else if method > 1 {
        return Err(Error::new("it is compressed by Zstandard or LZ4, and not by Deflate"));
    }
    let start = bytes.len();
    ZlibDecoder::new(data.take(packed_size)?).take(size + 1).read_to_end(bytes).map_err(fault)?;
    let block = &mut bytes[start..];
    if block.len() as u64 != size {
        return Err(Error::new("a compressed block is not of the size that it declares"));
    }
    // Transposed: the first byte of every record, then the second, and so on. What is left over is as it was.
    if method == 1
        && let Some(rows @ 1..) = block.len().checked_div(columns)
    {
        let transposed = block[..rows * columns].to_vec();
        for (column, bytes) in transposed.chunks_exact(rows).enumerate() {
            block[column..].iter_mut().step_by(columns).zip(bytes).for_each(|(place, byte)| *place = *byte);
        }
    }
    Ok(())
}
