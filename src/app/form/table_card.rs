//! The state of one table's card, and the ways in which its table is replaced.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::notices;
use crate::app::draft::Draft;
use crate::app::engine;
use crate::app::store::{drafts, uploads};
use crate::framework::TableSpec;
use crate::table::{PASTED, TableSource};
use crate::workbench::grid::is_blank;
use crate::workbench::transfer::HEAVY_BYTES;

#[derive(Clone, Copy)]
pub struct Card {
    pub draft: Draft,
    pub spec: &'static TableSpec,
    /// Counts the times that the table was replaced, each of which starts its controls afresh.
    pub version: RwSignal<u32>,
    /// Whether a new file waits to be given the choices that were made for the last one like it.
    pub is_new_file: StoredValue<bool>,
}

impl Card {
    pub fn source(self) -> TableSource {
        self.draft.source(self.spec.name).unwrap_or_default()
    }

    pub fn edit(self, change: impl FnOnce(&mut TableSource)) {
        self.draft.edit_table(self.spec.name, change);
    }

    pub fn replace(self, source: Option<TableSource>) {
        let (name, Some(before)) = (self.spec.name, self.draft.job.try_get_untracked()) else { return };
        self.draft.previews.update(|previews| previews.retain(|preview| preview.table != name));
        self.draft.edit(|job| match source {
            Some(source) => drop(job.tables.insert(name.to_owned(), source)),
            None => drop(job.tables.remove(name)),
        });
        // The same file again changes nothing in the job, but its preview is wanted back.
        if self.draft.job.with_untracked(|job| job.tables == before.tables) {
            self.draft.recalculate();
        } else if before.tables.get(name).is_some_and(|old| old.builtin.is_none() && !old.simulated && !is_blank(old)) {
            drafts::offer_undo("The table's earlier rows were replaced.", before);
        }
        self.version.update(|version| *version += 1);
    }

    /// The same rows and one more, which needs no undo.
    pub fn grow(self, source: TableSource) {
        self.draft.edit(|job| drop(job.tables.insert(self.spec.name.to_owned(), source)));
        self.version.update(|version| *version += 1);
    }

    pub fn take(self, files: Vec<web_sys::File>) {
        let Some(file) = files.into_iter().next() else { return };
        if file.size() > HEAVY_BYTES as f64 {
            engine::warm_up();
        }
        // A job that names a file it does not carry keeps its choices for that file.
        let awaits_file = |source: &TableSource| source.file.as_ref().is_some_and(|file| !uploads::is_upload(file));
        let kept = Some(untrack(|| self.source())).filter(awaits_file);
        self.is_new_file.set_value(kept.is_none());
        spawn_local(async move {
            let mut source = kept.unwrap_or_default();
            match uploads::attach(&mut source, &file).await {
                Ok(()) => self.replace(Some(source)),
                Err(error) => notices::fault("open", format!("{} was not loaded: {error}.", file.name())),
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
