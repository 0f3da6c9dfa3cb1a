//! A large file on its way in. Its plain rows are read as they come, and their text is let go.

use super::find_table::open;
use crate::framework::TableSpec;
use crate::table::{self, Content, EarlyRows, TableSource};

/// The least and the most bytes that a table is looked for in.
const TOP: (usize, usize) = (128 << 10, 8 << 20);
/// The lines that it should have, for a preamble and enough rows to settle how the others are read.
const TOP_LINES: usize = 250;

pub struct StreamedFile {
    spec: &'static TableSpec,
    source: TableSource,
    barometer: Option<f64>,
    bytes: Vec<u8>,
    arrived: usize,
    /// Those so far, until the top is complete.
    top_lines: Option<usize>,
    early_rows: Option<EarlyRows>,
    /// Whether its top is UTF-8, which its end may yet contradict.
    seems_utf_8: bool,
}

impl StreamedFile {
    pub fn new(spec: &'static TableSpec, source: &TableSource, barometer: Option<f64>) -> Self {
        let (source, bytes) = (source.clone(), Vec::new());
        Self { spec, source, barometer, bytes, arrived: 0, top_lines: Some(0), early_rows: None, seems_utf_8: false }
    }

    pub fn file(&self) -> &str {
        self.source.file.as_deref().unwrap_or_default()
    }

    #[cfg(target_arch = "wasm32")]
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.spec.name, &self.source, self.barometer) == (other.spec.name, &other.source, other.barometer)
    }

    /// The next bytes of a file of `size`.
    pub fn take(&mut self, chunk: &[u8], size: usize) {
        // Where its text is being kept after all, growing by doubling would take twice the memory.
        if self.top_lines.is_none() && self.bytes.len() > TOP.1 {
            self.bytes.reserve_exact(size.saturating_sub(self.arrived));
        }
        self.arrived += chunk.len();
        if let Some(early_rows) = &mut self.early_rows
            && let Some(mut piece) = early_rows.piece()
        {
            piece.read(chunk);
            early_rows.add(&mut self.bytes, chunk, &piece);
            return;
        }
        self.bytes.extend_from_slice(chunk);
        if let Some(lines) = &mut self.top_lines {
            *lines += memchr::memchr_iter(b'\n', chunk).count();
            if self.arrived >= TOP.0 && *lines >= TOP_LINES || self.arrived >= TOP.1 {
                (self.top_lines, self.early_rows) = (None, self.begin(size));
            }
        }
    }

    /// All of a file on disk. After its top, the cores take its pieces in turn.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn take_all(&mut self, file: &table::disk::LargeFile) -> Option<()> {
        /// In bytes: few enough to stay in the processor's cache.
        const PIECE: usize = 512 << 10;
        let mut chunk = Vec::new();
        while self.arrived < file.size {
            let first = self.arrived;
            let Some((piece, early_rows)) = self.early_rows.as_mut().and_then(|own| Some((own.piece()?, own))) else {
                file.read(first, TOP.0, &mut chunk)?;
                self.take(&chunk, file.size);
                continue;
            };
            crate::support::threads::in_order(
                (file.size - first).div_ceil(PIECE),
                (piece, Vec::new(), None),
                &|index, (piece, bytes, outcome)| {
                    *outcome = file.read(first + index * PIECE, PIECE, bytes).map(|()| piece.read(bytes));
                },
                &mut |(piece, bytes, outcome)| {
                    outcome.is_some() && {
                        self.arrived += bytes.len();
                        early_rows.add(&mut self.bytes, bytes, piece)
                    }
                },
            );
            if self.arrived == first {
                return None;
            }
        }
        Some(())
    }

    fn begin(&mut self, size: usize) -> Option<EarlyRows> {
        let top = &self.bytes[..=memchr::memrchr(b'\n', &self.bytes)?];
        // Rows are read from the bytes as they are, which UTF-16 and formats other than text do not allow.
        let is_text = |own: &Content| {
            matches!(own, Content::Text { text, .. }
                if **text == table::decode(top.to_vec()).0.trim_start_matches('\u{feff}') && memchr::memchr(0, top).is_none())
        };
        let content = Content::from_plain_bytes(top.to_vec()).ok().filter(is_text)?;
        let sheet = open(Some(self.spec), &content, &self.source).ok()?;
        self.seems_utf_8 = str::from_utf8(top).is_ok();
        table::early_rows((&sheet, top), self.spec.columns, &self.source, self.barometer, size)
    }

    /// `None` where the file's end shows it to be in another encoding than its top, so that it must be read again.
    pub(super) fn finish(self) -> Option<(Vec<u8>, Option<EarlyRows>)> {
        let is_changed = self.early_rows.is_some() && self.seems_utf_8 && str::from_utf8(&self.bytes).is_err();
        (!is_changed).then_some((self.bytes, self.early_rows))
    }
}
