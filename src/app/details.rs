//! The charts, tables and working that are on screen.

use gloo::timers::{callback::Timeout, future::TimeoutFuture};
use js_sys::Date;
use leptos::prelude::*;

use super::browser::next_paint;
use crate::charts::Chart;
use crate::workbench::{self, Page};

/// Steps of the working that are typeset in one frame.
const STEPS_AT_ONCE: usize = 3;
/// In milliseconds. After a slower frame the steps come singly, with twice a frame's time between them left for keys.
const SLOW_FRAME: u32 = 25;
/// A working of more steps than this waits for a rest in the typing, of this many milliseconds.
const LONG_WORKING: usize = 12;
const REST: u32 = 400;
/// In milliseconds. Fading at once would paint every part again at each keystroke.
const FADE_AFTER: u32 = 700;

#[derive(Clone, Copy, Default)]
pub struct Lag {
    /// Whether a part has for some time been that of an earlier result.
    pub is_long: RwSignal<bool>,
    timer: StoredValue<Option<Timeout>, LocalStorage>,
}

impl Lag {
    fn begin(self) {
        let start = || Timeout::new(FADE_AFTER, move || set_if_changed(self.is_long, true));
        self.timer.update_value(|timer| *timer = timer.take().or_else(|| Some(start())));
    }

    fn end(self) {
        self.timer.set_value(None);
        set_if_changed(self.is_long, false);
    }
}

#[derive(Clone, Copy, Default)]
pub struct Details {
    pub charts: RwSignal<Vec<Chart>>,
    pub tables: RwSignal<Vec<Page>>,
    /// Safe markup.
    pub steps: RwSignal<Vec<String>>,
    /// Of the charts and the tables.
    pub lag: Lag,
    pub steps_lag: Lag,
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
        self.lag.end();
        self.steps_lag.end();
    }

    pub fn fall_behind(self) {
        self.lag.begin();
        self.steps_lag.begin();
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
        self.lag.end();
        if self.steps.with_untracked(|steps| steps.len() > LONG_WORKING && *steps != steps_html) {
            TimeoutFuture::new(REST).await;
        }
        if pause().await {
            self.typeset(steps_html, is_wanted).await;
        }
    }

    async fn typeset(self, steps_html: Vec<String>, is_wanted: &dyn Fn() -> bool) {
        self.steps.update(|steps| steps.resize(steps_html.len(), String::new()));
        let mut changed: Vec<(usize, String)> = steps_html.into_iter().enumerate().collect();
        self.steps.with_untracked(|steps| changed.retain(|(index, step)| steps.get(*index) != Some(step)));
        let mut at_once = STEPS_AT_ONCE;
        while !changed.is_empty() {
            let (began, part) = (Date::now(), changed.drain(..at_once.min(changed.len())));
            self.steps.update(|steps| {
                for (index, step) in part {
                    if let Some(own) = steps.get_mut(index) {
                        *own = step;
                    }
                }
            });
            next_paint().await;
            let took = ((Date::now() - began) as u32).min(REST);
            if took > SLOW_FRAME {
                at_once = 1;
            }
            if at_once == 1 && !changed.is_empty() {
                TimeoutFuture::new(2 * took).await;
            }
            if !is_wanted() {
                return;
            }
        }
        self.steps_lag.end();
    }
}
