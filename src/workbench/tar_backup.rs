//! The backup for large or shared files: a tar archive, since a browser can put one together from its stored files,
//! and take it apart again, without holding them in memory.

use tar::{EntryType, Header};

use crate::error::{Error, Result};

pub const BLOCK: u64 = 512;
/// The first entry, and its text.
pub const MARK: (&str, &str) = ("calc1065-backup.json", r#"{ "format": 2 }"#);
pub const FILES: &str = "files/";
pub const RECORDS: &str = "records/";

/// In bytes: what a backup in JSON may hold, and how much of that may be copies.
const MOST_IN_JSON: u64 = 50_000_000;
const MOST_COPIED: u64 = 1_000_000;

/// From the bytes of the records and their files, with each file counted once, and once for each use.
pub fn is_needed(distinct: u64, used: u64) -> bool {
    used > MOST_IN_JSON || used - distinct > MOST_COPIED
}

/// What goes before an entry's bytes, and after them.
pub fn wrapping(name: &str, size: u64) -> Result<[Vec<u8>; 2]> {
    let mut header = Header::new_ustar();
    header.set_path(name).map_err(|cause| Error::new(format!("{name} cannot go into a backup: {cause}")))?;
    header.set_size(size);
    header.set_mode(0o644);
    header.set_mtime(0);
    header.set_entry_type(EntryType::Regular);
    header.set_cksum();
    Ok([header.as_bytes().to_vec(), vec![0; (size.next_multiple_of(BLOCK) - size) as usize]])
}

#[derive(Debug, PartialEq)]
pub struct Entry {
    pub name: String,
    /// Of its bytes in the archive.
    pub start: u64,
    pub size: u64,
    /// Where the next one's block is.
    pub next: u64,
}

/// From the block that starts `at` that byte. `None` at the archive's end.
pub fn entry(block: &[u8], at: u64) -> Result<Option<Entry>> {
    let damaged = || Error::new("the backup is damaged or cut short");
    if block.len() as u64 != BLOCK {
        return Err(damaged());
    } else if block.iter().all(|byte| *byte == 0) {
        return Ok(None);
    }
    let header = Header::from_byte_slice(block);
    let mut summed = header.clone();
    summed.set_cksum();
    let is_sound = header.cksum().ok() == summed.cksum().ok();
    let (start, size) = (at + BLOCK, header.entry_size().ok().filter(|_| is_sound).ok_or_else(damaged)?);
    let next = size.checked_next_multiple_of(BLOCK).and_then(|padded| padded.checked_add(start)).ok_or_else(damaged)?;
    Ok(Some(Entry { name: String::from_utf8_lossy(&header.path_bytes()).into_owned(), start, size, next }))
}

pub fn check_mark(text: &[u8]) -> Result<()> {
    match serde_json::from_slice::<serde_json::Value>(text).is_ok_and(|mark| mark["format"] == 2) {
        true => Ok(()),
        false => {
            Err(Error::new("the backup has a format that this version of calc1065 does not read; use a newer version"))
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Seek, SeekFrom, Write};

    use super::*;
    use crate::table::limits::MOST_BYTES;

    #[test]
    fn an_entry_is_read_back_and_a_damaged_one_is_refused() {
        let [mut before, after] = wrapping("files/a", 700).unwrap();
        let own = Entry { name: "files/a".to_owned(), start: 1536, size: 700, next: 2560 };
        assert_eq!((entry(&before, 1024), after.len()), (Ok(Some(own)), 324));
        before[130] ^= 1;
        assert!(entry(&before, 0).is_err() && entry(&before[..100], 0).is_err());
        assert_eq!(entry(&[0; 512], 0), Ok(None));
    }

    /// Past 4 GiB too, which the page's `usize` cannot count. The file is sparse: each entry has only its last byte.
    #[test]
    fn a_backup_many_times_the_limit_of_one_file_is_read_back() {
        let mut file = tempfile::tempfile().unwrap();
        let written: Vec<_> = (1..=9).map(|own| (format!("{FILES}{own}"), MOST_BYTES - u64::from(own), own)).collect();
        for (name, size, last) in &written {
            let [before, after] = wrapping(name, *size).unwrap();
            file.write_all(&before).unwrap();
            file.seek(SeekFrom::Current(*size as i64 - 1)).unwrap();
            file.write_all(&[&[*last], &after[..]].concat()).unwrap();
        }
        file.write_all(&[0; 2 * BLOCK as usize]).unwrap();
        let mut block_at = |at| {
            let mut block = [0; BLOCK as usize];
            file.seek(SeekFrom::Start(at)).and_then(|_| file.read_exact(&mut block)).unwrap();
            block
        };
        let (mut at, mut read) = (0, Vec::new());
        while let Some(Entry { name, start, size, next }) = entry(&block_at(at), at).unwrap() {
            read.push((name, size, block_at(start + size - 1)[0]));
            at = next;
        }
        assert!(read == written && at > 1 << 32, "{read:?}");
    }

    #[test]
    fn only_large_or_much_shared_files_need_it() {
        let cases = [(2_000_000, 2_000_000), (100_000, 300_000), (2_000_000, 4_000_000), (60_000_000, 60_000_000)];
        assert_eq!(cases.map(|(distinct, used)| is_needed(distinct, used)), [false, false, true, true]);
    }
}
