//! The forms that were last worked in.

use std::cell::Cell;

use super::store::settings;
use crate::framework::Procedure;
use crate::procedures;

const KEY: &str = "recent";
const MOST: usize = 12;

thread_local! {
    /// Saves going to storage at each keystroke.
    static LATEST: Cell<&'static str> = const { Cell::new("") };
}

/// The latest first.
pub fn all() -> Vec<&'static Procedure> {
    settings::read::<Vec<String>>(KEY).unwrap_or_default().iter().filter_map(|id| procedures::find(id).ok()).collect()
}

pub fn note(procedure: &Procedure) {
    if LATEST.replace(procedure.id) != procedure.id {
        let others = all().into_iter().map(|own| own.id).filter(|id| *id != procedure.id);
        settings::write(KEY, &[procedure.id].into_iter().chain(others).take(MOST).collect::<Vec<_>>());
    }
}
