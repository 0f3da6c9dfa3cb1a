//! The state of one table's card, and the ways in which its table is replaced.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::notices;
use crate::app::draft::Draft;
use crate::app::engine;
use crate::app::store::uploads;
use crate::framework::{Job, TableSpec};
use crate::table::{PASTED, TableSource};
use crate::workbench::grid::{Grid, is_blank};
use crate::workbench::transfer::HEAVY_BYTES;
use crate::workbench::{Preview, batch, recorded_gases, test_day};

/// The topic of an offer that is good only while this form is on the page.
pub const UNDO_ROWS: &str = "undo rows";

#[derive(Clone, Copy)]
pub struct Card {
    pub draft: Draft,
    pub spec: &'static TableSpec,
    /// Counts the times that the table was replaced, each of which starts its controls afresh.
    pub version: RwSignal<u32>,
    /// Whether a new file waits to be given the choices that were made for the last one like it.
    pub is_new_file: StoredValue<bool>,
    /// For a table with a row to each gas: those that the log has, each with its unit there.
    pub gases: Memo<Vec<(&'static str, String)>>,
    /// Where several files were chosen at once, all of them.
    pub batch: RwSignal<Vec<TableSource>>,
}

impl Card {
    pub fn new(draft: Draft, spec: &'static TableSpec) -> Self {
        let gases = Memo::new(move |_| draft.previews.with(|previews| recorded_gases(draft.procedure, spec, previews)));
        Self {
            draft,
            spec,
            version: RwSignal::new(0),
            is_new_file: StoredValue::new(false),
            gases,
            batch: RwSignal::default(),
        }
    }

    pub fn source(self) -> TableSource {
        self.draft.source(self.spec.name).unwrap_or_default()
    }

    pub fn edit(self, change: impl FnOnce(&mut TableSource)) {
        self.draft.edit_table(self.spec.name, change);
    }

    pub fn preview(self) -> Option<Preview> {
        self.draft.previews.with(|previews| previews.iter().find(|preview| preview.table == self.spec.name).cloned())
    }

    /// Its rows for the grid: those that were typed, or a sample's, which has no file to stay true to.
    pub fn typed(self) -> Option<TableSource> {
        let source = self.source();
        match Grid::of(&source) {
            Some(_) => Some(source),
            None => source.simulated.then(|| self.preview()?.as_typed).flatten(),
        }
    }

    pub fn replace(self, source: Option<TableSource>) {
        let (name, Some(before)) = (self.spec.name, self.draft.job.try_get_untracked()) else { return };
        self.batch.set(Vec::new());
        self.change_whole(|job| test_day::replace_table(self.draft.procedure, job, name, source));
        let is_worth_undoing = |old: &&TableSource| {
            old.builtin.is_none()
                && !old.simulated
                && !is_blank(old)
                && !old.awaits_file()
                && **old != untrack(|| self.source())
        };
        if let Some(old) = before.tables.get(name).filter(is_worth_undoing).cloned() {
            self.offer_undo("The table's earlier rows were replaced.", move || {
                self.batch.set(Vec::new());
                self.change_whole(|job| {
                    job.tables.insert(name.to_owned(), old.clone());
                    job.handed.clone_from(&before.handed);
                });
            });
        }
    }

    fn change_whole(self, change: impl FnOnce(&mut Job)) {
        let Some(before) = self.draft.job.try_with_untracked(|job| job.tables.clone()) else { return };
        self.draft.previews.update(|previews| previews.retain(|preview| preview.table != self.spec.name));
        self.draft.edit(change);
        // The same file again changes nothing in the job, but its preview is wanted back.
        if self.draft.job.with_untracked(|job| job.tables == before) {
            self.draft.recalculate();
        }
        self.version.update(|version| *version += 1);
    }

    pub fn open_from_batch(self, index: usize) {
        let (all, model) = (self.batch.get_untracked(), untrack(|| self.source()));
        if let Some(file) = all.get(index) {
            self.replace(Some(batch::read_like(file, &model)));
            self.batch.set(all);
        }
    }

    /// `undo` must put back only what went, since more may be typed in the meantime.
    pub fn offer_undo(self, text: &str, undo: impl Fn() + Send + Sync + 'static) {
        notices::dismiss("undo");
        notices::offer(UNDO_ROWS, text, "Undo", undo);
    }

    /// The same rows and one more, which needs no undo.
    pub fn grow(self, source: TableSource) {
        self.draft.edit(|job| drop(job.tables.insert(self.spec.name.to_owned(), source)));
        self.version.update(|version| *version += 1);
    }

    /// The first file becomes the table. With more, each also gets a row of results.
    pub fn take(self, files: Vec<web_sys::File>) {
        if files.iter().any(|file| file.size() > HEAVY_BYTES as f64) {
            engine::warm_up();
        }
        // A set-up, or a job that names a file it does not carry, keeps its choices for that file.
        let awaits_file = |source: &TableSource| {
            source.awaits_file() || source.file.as_ref().is_some_and(|file| !uploads::is_upload(file))
        };
        let kept = Some(untrack(|| self.source())).filter(awaits_file);
        self.is_new_file.set_value(kept.is_none());
        spawn_local(async move {
            let (mut sources, mut faults) = (Vec::new(), Vec::new());
            for file in &files {
                let mut source = TableSource::default();
                match uploads::attach(&mut source, file).await {
                    Ok(()) => sources.push(source),
                    Err(error) => faults.push(format!("{} was not loaded: {error}.", file.name())),
                }
            }
            if !faults.is_empty() {
                notices::fault("open", faults.join(" "));
            }
            if let Some(TableSource { name, file, text, base64, .. }) = sources.first().cloned() {
                self.replace(Some(TableSource { name, file, text, base64, ..kept.unwrap_or_default() }));
            }
            if sources.len() > 1 {
                self.batch.try_set(sources);
            }
        });
    }

    pub fn paste(self, text: String) {
        let mut source = TableSource { name: Some(PASTED.to_owned()), text: Some(text), ..TableSource::default() };
        uploads::lighten(&mut source);
        self.is_new_file.set_value(true);
        self.replace(Some(source));
    }
}
