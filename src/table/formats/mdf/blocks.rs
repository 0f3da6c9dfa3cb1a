//! The linked blocks that an MDF 4 file is made of.

use std::cell::RefCell;
use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::table::formats::binary::{Budget, Bytes, cut_short};

pub struct File<'a> {
    bytes: &'a [u8],
    pub budget: Budget,
    /// The blocks of every list so far. None belongs to two, so one that comes again would make a loop.
    listed: RefCell<HashSet<u64>>,
}

#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub id: &'a [u8],
    links: &'a [[u8; 8]],
    pub data: Bytes<'a>,
}

impl Block<'_> {
    /// 0 where there is none.
    pub fn link(&self, index: usize) -> u64 {
        self.links.get(index).map_or(0, |link| u64::from_le_bytes(*link))
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }
}

impl<'a> File<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, budget: Budget::default(), listed: RefCell::default() }
    }

    pub fn block(&self, address: u64) -> Result<Block<'a>> {
        const HEADER: u64 = 24;
        let mut header = Bytes::new(self.bytes).skip(address)?;
        let [b'#', b'#', id @ ..] = header.take(4_u8)? else { return Err(Error::new("a link leads to no block")) };
        let (_, length, links) = (header.u32()?, header.u64()?, header.u64()?);
        let mut data = Bytes::new(header.take(length.checked_sub(HEADER).ok_or_else(cut_short)?)?);
        let links = data.take(links.saturating_mul(8))?.as_chunks().0;
        Ok(Block { id, links, data })
    }

    pub fn block_of(&self, id: &str, address: u64) -> Result<Block<'a>> {
        let block = self.block(address)?;
        if block.id == id.as_bytes() { Ok(block) } else { Err(Error::new(format!("a link leads to no {id} block"))) }
    }

    /// The blocks from `address` on, each of which links first to the next.
    pub fn list(&self, id: &str, mut address: u64) -> Result<Vec<Block<'a>>> {
        /// About what is kept of a channel.
        const COST: u64 = 400;
        let mut blocks = Vec::new();
        while address != 0 {
            if !self.listed.borrow_mut().insert(address) {
                return Err(Error::new("its links run in a circle"));
            }
            self.budget.spend(COST)?;
            let block = self.block_of(id, address)?;
            blocks.push(block);
            address = block.link(0);
        }
        Ok(blocks)
    }

    /// A name or a unit: plain, or the `TX` element of some XML.
    pub fn text(&self, address: u64) -> Result<String> {
        const LONGEST: usize = 1_000;
        if address == 0 {
            return Ok(String::new());
        }
        let block = self.block(address)?;
        let text = &block.data.rest[..block.data.rest.len().min(LONGEST)];
        let text = String::from_utf8_lossy(&text[..memchr::memchr(0, text).unwrap_or(text.len())]);
        self.budget.spend(text.len() as u64)?;
        match block.id {
            b"TX" => Ok(text.trim().to_owned()),
            b"MD" => {
                let inside =
                    text.split_once("<TX>").and_then(|(_, rest)| rest.split_once("</TX>")).unwrap_or_default().0;
                Ok(quick_xml::escape::unescape(inside).unwrap_or(inside.into()).trim().to_owned())
            }
            _ => Err(Error::new("a link leads to no text")),
        }
    }
}
