//! The charts, tables and working that are on screen.

use gloo::timers::{callback::Timeout, future::TimeoutFuture};
use js_sys::Date;
use leptos::prelude::*;

use super::browser::{next_paint, on_screen};
use crate::charts::Chart;
use crate::workbench::{self, Page};

/// Steps of the working that are typeset in one frame.
const STEPS_AT_ONCE: usize = 3;
/// In milliseconds. A device whose frames of the working take longer than this holds up the keys that meet them.
const SLOW_FRAME: f64 = 25.0;
/// A working of more steps than this waits for a rest in the typing, of this many milliseconds.
const LONG_WORKING: usize = 12;
const REST: u32 = 400;
/// On a slow device it waits for this many rests, or until it is on screen.
const RESTS_OFF_SCREEN: usize = 7;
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
    is_device_slow: StoredValue<bool>,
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

    fn catch_up(self) {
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
        self.catch_up();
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
            self.rest(is_wanted).await;
        }
        if pause().await {
            self.typeset(steps_html, is_wanted).await;
        }
    }

    async fn rest(self, is_wanted: &dyn Fn() -> bool) {
        for _ in 0..RESTS_OFF_SCREEN {
            TimeoutFuture::new(REST).await;
            if !is_wanted() || !self.is_device_slow.get_value() || on_screen::is_on_screen_now(".working") {
                return;
            }
        }
    }

    async fn typeset(self, steps_html: Vec<String>, is_wanted: &dyn Fn() -> bool) {
        self.steps.update(|steps| steps.resize(steps_html.len(), String::new()));
        let (began, mut frames) = (Date::now(), 0.0);
        for (index, part) in steps_html.chunks(STEPS_AT_ONCE).enumerate() {
            if self.steps.with_untracked(|steps| steps[index * STEPS_AT_ONCE..].starts_with(part)) {
                continue;
            }
            self.steps.update(|steps| steps[index * STEPS_AT_ONCE..][..part.len()].clone_from_slice(part));
            next_paint().await;
            frames += 1.0;
            self.is_device_slow.try_set_value(Date::now() - began > frames * SLOW_FRAME);
            if !is_wanted() {
                return;
            }
        }
        self.steps_lag.end();
    }
}
