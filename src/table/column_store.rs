//! Gathers a long log's columns as they are read.
//!
//! The first use of fresh memory takes half as long as reading the numbers, so natively another thread does it.

use super::column::Values;

pub struct ColumnStore {
    /// To be added to. Where there is a helper, they hold only what has come since the last [`Self::pass_on`].
    pub columns: Vec<Values>,
    helper: Option<Helper>,
}

impl ColumnStore {
    pub fn new(columns: usize, expected_rows: usize) -> Self {
        let helper = Helper::start(columns, expected_rows);
        Self { columns: with_room(columns, if helper.is_some() { 0 } else { expected_rows }), helper }
    }

    pub fn pass_on(&mut self) {
        if let Some(helper) = &self.helper {
            helper.take(&mut self.columns);
        }
    }

    /// `None` if the helper has failed.
    pub fn finish(mut self) -> Option<Vec<Values>> {
        self.pass_on();
        self.helper.map_or(Some(self.columns), Helper::finish)
    }
}

fn with_room(columns: usize, rows: usize) -> Vec<Values> {
    (0..columns).map(|_| Values::with_capacity(rows)).collect()
}

#[cfg(not(target_arch = "wasm32"))]
struct Helper {
    full: std::sync::mpsc::SyncSender<Vec<Values>>,
    emptied: std::sync::mpsc::Receiver<Vec<Values>>,
    thread: std::thread::JoinHandle<Vec<Values>>,
}

#[cfg(not(target_arch = "wasm32"))]
impl Helper {
    /// The batches that may wait, which bounds the memory that they take.
    const WAITING: usize = 16;

    fn start(columns: usize, expected_rows: usize) -> Option<Self> {
        use std::sync::mpsc::{channel, sync_channel};
        let ((full, batches), (give_back, emptied)) = (sync_channel::<Vec<Values>>(Self::WAITING), channel());
        let gather = move || {
            let mut whole = with_room(columns, expected_rows);
            for mut batch in batches {
                whole.iter_mut().zip(&mut batch).for_each(|(column, part)| column.append(part));
                let _ = give_back.send(batch);
            }
            whole
        };
        Some(Self { full, emptied, thread: std::thread::Builder::new().spawn(gather).ok()? })
    }

    fn take(&self, batch: &mut Vec<Values>) {
        let empty = self.emptied.try_recv().unwrap_or_else(|_| with_room(batch.len(), 0));
        // A helper that has gone shows at the finish.
        let _ = self.full.send(std::mem::replace(batch, empty));
    }

    fn finish(self) -> Option<Vec<Values>> {
        drop(self.full);
        self.thread.join().ok()
    }
}

/// The page has no threads.
#[cfg(target_arch = "wasm32")]
enum Helper {}

#[cfg(target_arch = "wasm32")]
impl Helper {
    fn start(_: usize, _: usize) -> Option<Self> {
        None
    }

    fn take(&self, _: &mut Vec<Values>) {}

    fn finish(self) -> Option<Vec<Values>> {
        None
    }
}
