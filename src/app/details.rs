//! The charts, tables and working that are on screen.

use gloo::timers::{callback::Timeout, future::TimeoutFuture};
use leptos::prelude::*;

use super::browser::next_paint;
use crate::charts::Chart;
use crate::workbench::{self, Page};

/// Steps of the working that a slow tablet typesets without a pause that shows.
const STEPS_AT_ONCE: usize = 3;
/// A working of more steps than this waits for a rest in the typing, of this many milliseconds.
pub const LONG_WORKING: usize = 12;
const REST: u32 = 400;
/// In milliseconds. Fading at once would paint every part again at each keystroke.
const FADE_AFTER: u32 = 700;

#[derive(Clone, Copy, Default)]
pub struct Details {
    pub charts: RwSignal<Vec<Chart>>,
    pub tables: RwSignal<Vec<Page>>,
    /// Safe markup.
    pub steps: RwSignal<Vec<String>>,
    /// Whether any of them has for some time been that of an earlier result.
    pub are_behind: RwSignal<bool>,
    fade: StoredValue<Option<Timeout>, LocalStorage>,
}

pub fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.try_with_untracked(|before| *before != value) == Some(true) {
        signal.set(value);
    }
}

impl Details {
    pub fn clear(self) {
        set_if_changed(self.charts, Vec::new());
        set_if_changed(self.tables, Vec::new());
        set_if_changed(self.steps, Vec::new());
        self.catch_up();
    }

    pub fn fall_behind(self) {
        let start = || Timeout::new(FADE_AFTER, move || set_if_changed(self.are_behind, true));
        self.fade.update_value(|fade| *fade = fade.take().or_else(|| Some(start())));
    }

    fn catch_up(self) {
        self.fade.set_value(None);
        set_if_changed(self.are_behind, false);
    }

    /// Tables are always drawn again, since the user may have turned to another page of one.
    pub fn set(self, details: workbench::Details) {
        set_if_changed(self.charts, details.charts);
        self.tables.set(details.tables);
        set_if_changed(self.steps, details.steps_html);
    }

    /// A part to a frame, so that typing is never held up for long.
    pub async fn set_gradually(self, details: workbench::Details, is_wanted: &dyn Fn() -> bool) {
        let workbench::Details { charts, tables, steps_html } = details;
        let pause = async || {
            next_paint().await;
            is_wanted()
        };
        if !pause().await {
            return;
        }
        set_if_changed(self.charts, charts);
        if !pause().await {
            return;
        }
        self.tables.set(tables);
        if self.steps.with_untracked(|steps| steps.len() > LONG_WORKING && *steps != steps_html) {
            TimeoutFuture::new(REST).await;
            if !is_wanted() {
                return;
            }
        }
        self.steps.update(|steps| steps.resize(steps_html.len(), String::new()));
        for (index, part) in steps_html.chunks(STEPS_AT_ONCE).enumerate() {
            if self.steps.with_untracked(|steps| steps[index * STEPS_AT_ONCE..].starts_with(part)) {
                continue;
            } else if !pause().await {
                return;
            }
            self.steps.update(|steps| steps[index * STEPS_AT_ONCE..][..part.len()].clone_from_slice(part));
        }
        self.catch_up();
    }
}
