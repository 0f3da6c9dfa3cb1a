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

/// An entry's name and size, or `None` at the archive's end.
pub fn entry(block: &[u8]) -> Result<Option<(String, u64)>> {
    let damaged = || Error::new("the backup is damaged or cut short");
    if block.len() as u64 != BLOCK {
        return Err(damaged());
    } else if block.iter().all(|byte| *byte == 0) {
        return Ok(None);
    }
    let header = Header::from_byte_slice(block);
    let mut summed = header.clone();
    summed.set_cksum();
    match (header.cksum().ok() == summed.cksum().ok(), header.entry_size()) {
        (true, Ok(size)) => Ok(Some((String::from_utf8_lossy(&header.path_bytes()).into_owned(), size))),
        _ => Err(damaged()),
    }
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
    use super::*;

    #[test]
    fn an_entry_is_read_back_and_a_damaged_one_is_refused() {
        let [mut before, after] = wrapping("files/a", 700).unwrap();
        assert_eq!((entry(&before), after.len()), (Ok(Some(("files/a".to_owned(), 700))), 324));
        before[130] ^= 1;
        assert!(entry(&before).is_err() && entry(&before[..100]).is_err());
        assert_eq!(entry(&[0; 512]), Ok(None));
    }

    #[test]
    fn only_large_or_much_shared_files_need_it() {
        let cases = [(2_000_000, 2_000_000), (100_000, 300_000), (2_000_000, 4_000_000), (60_000_000, 60_000_000)];
        assert_eq!(cases.map(|(distinct, used)| is_needed(distinct, used)), [false, false, true, true]);
    }
}
