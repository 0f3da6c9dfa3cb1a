//! Files on disk.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::limits;
use crate::error::{Error, Result};

/// Refuses a file over the limit by its size, and one with no size, such as a pipe, on reaching it.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause| Error::new(format!("cannot read {}: {cause}", path.display()));
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    limits::check_bytes(size, "the file")?;
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limits::MOST_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limits::check_bytes(bytes.len() as u64, "the file")?;
    Ok(bytes)
}

/// A file that several threads may read at once.
pub struct LargeFile {
    file: File,
    pub size: usize,
}

impl LargeFile {
    /// `None` for anything but a large, readable file within the limit.
    pub fn open(path: &Path) -> Option<Self> {
        const LEAST_BYTES: u64 = 256 << 10;
        let size = path.metadata().ok().filter(|about| about.is_file())?.len();
        let file = (LEAST_BYTES..=limits::MOST_BYTES).contains(&size).then(|| File::open(path).ok()).flatten()?;
        Some(Self { file, size: size as usize })
    }

    /// Makes `bytes` the `most` from `start` on, or as many as are left.
    pub fn read(&self, start: usize, most: usize, bytes: &mut Vec<u8>) -> Option<()> {
        bytes.resize(most.min(self.size - start), 0);
        #[cfg(unix)]
        let count = std::os::unix::fs::FileExt::read_at(&self.file, bytes, start as u64);
        #[cfg(windows)]
        let count = std::os::windows::fs::FileExt::seek_read(&self.file, bytes, start as u64);
        (count.ok()? == bytes.len()).then_some(())
    }
}

/// Refuses to write over one of the `inputs` that the text came from.
pub fn write(path: &Path, text: &str, mut inputs: impl Iterator<Item = PathBuf>) -> Result<()> {
    if path
        .canonicalize()
        .is_ok_and(|target| inputs.any(|input| input.canonicalize().is_ok_and(|input| input == target)))
    {
        return Err(Error::new(format!("{} is one of the job's own files; choose another name", path.display())));
    }
    std::fs::write(path, text).map_err(|cause| Error::new(format!("cannot write {}: {cause}", path.display())))
}
