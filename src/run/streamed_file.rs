//! A large file on its way in. Its plain rows are read as they come, and their text is let go.

use super::find_table::open;
use crate::framework::TableSpec;
use crate::table::{self, Content, EarlyRows, TableSource};

/// The bytes that a table is looked for in.
const TOP: usize = 128 << 10;

pub struct StreamedFile {
    spec: &'static TableSpec,
    source: TableSource,
    barometer: Option<f64>,
    bytes: Vec<u8>,
    arrived: usize,
    early_rows: Option<EarlyRows>,
}

impl StreamedFile {
    pub fn new(spec: &'static TableSpec, source: &TableSource, barometer: Option<f64>) -> Self {
        Self { spec, source: source.clone(), barometer, bytes: Vec::new(), arrived: 0, early_rows: None }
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
        if self.bytes.len() > 2 * (chunk.len() + TOP) {
            // Its text is being kept after all, and growing by doubling would take twice the memory.
            self.bytes.reserve_exact(size.saturating_sub(self.arrived));
        }
        self.bytes.extend_from_slice(chunk);
        if self.arrived < TOP && self.bytes.len() >= TOP {
            self.early_rows = self.begin(size);
        }
        self.arrived += chunk.len();
        if let Some(early_rows) = &mut self.early_rows {
            early_rows.advance(&mut self.bytes);
        }
    }

    fn begin(&self, size: usize) -> Option<EarlyRows> {
        let top = &self.bytes[..=memchr::memrchr(b'\n', &self.bytes[..TOP])?];
        let is_unchanged = |own: &Content| matches!(own, Content::Text { text, .. } if text.as_bytes() == top);
        let content = Content::from_plain_bytes(top.to_vec()).ok().filter(is_unchanged)?;
        let sheet = open(Some(self.spec), &content, &self.source).ok()?;
        table::early_rows(&sheet, self.spec.columns, &self.source, self.barometer, size)
    }

    /// `None` where the file's end shows it to be in another encoding than its top, so that it must be read again.
    pub(super) fn finish(self) -> Option<(Vec<u8>, Option<EarlyRows>)> {
        (self.early_rows.is_none() || str::from_utf8(&self.bytes).is_ok()).then_some((self.bytes, self.early_rows))
    }
}
