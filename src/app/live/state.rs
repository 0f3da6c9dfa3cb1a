//! What the link has brought, and the signals that let views follow it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::LazyLock;

use gloo::timers::callback::Interval;
use leptos::prelude::*;

use super::recorder;
use crate::app::browser::notices;
use crate::app::store::settings;
use crate::error::Result;
use crate::live::board::Board;
use crate::live::message::{Channel, Message};

#[derive(Clone, Default, PartialEq)]
pub struct Status {
    /// `socket`, `serial` or `demo`; empty where no link is wanted.
    pub kind: &'static str,
    pub is_up: bool,
    pub words: String,
}

pub static STATUS: LazyLock<ArcRwSignal<Status>> = LazyLock::new(Default::default);
pub static CHANNELS: LazyLock<ArcRwSignal<Vec<Channel>>> = LazyLock::new(Default::default);
/// Counts half seconds. Views follow this and not the samples, however fast those come.
pub static TICK: LazyLock<ArcRwSignal<u32>> = LazyLock::new(Default::default);
pub static RESTRICTOR: LazyLock<ArcRwSignal<u32>> = LazyLock::new(|| ArcRwSignal::new(1));

thread_local! {
    static BOARD: RefCell<Board> = RefCell::default();
    static TICKER: RefCell<Option<Interval>> = const { RefCell::new(None) };
    /// In seconds: how far the date was last ahead of the running clock.
    static LEAD: Cell<Option<f64>> = const { Cell::new(None) };
    static LATEST: Cell<u32> = const { Cell::new(0) };
}

/// In seconds, on a clock that a change of the date does not move.
pub fn now() -> f64 {
    window().performance().map_or_else(js_sys::Date::now, |clock| clock.now()) / 1e3
}

/// The running clock stops while a tablet sleeps, which would leave old readings fresh. The date does not.
fn notice_sleep(board: &mut Board) {
    let lead = js_sys::Date::now() / 1e3 - now();
    if LEAD.replace(Some(lead)).is_some_and(|before| lead - before > 1.0) {
        board.hang_up(true);
        if recorder::rows().is_some() {
            let text = "This device has slept, or its date has changed. Unless the instrument sends its own time, the recording does not show a sleep as a gap.";
            wasm_bindgen_futures::spawn_local(async move { notices::fault("recording", text) });
        }
    }
}

pub fn with_board<T>(read: impl FnOnce(&Board, f64) -> T) -> T {
    BOARD.with(|board| {
        board.try_borrow_mut().iter_mut().for_each(|board| notice_sleep(board));
        read(&board.borrow(), now())
    })
}

/// This tab's, so that a reload stays with its own cell. A new tab starts from those last used in any.
fn settings() -> BTreeMap<String, String> {
    let of = |storage| serde_json::from_str(&settings::read_text(storage, "live")?).ok();
    of(settings::own()).or_else(|| of(settings::shared())).unwrap_or_default()
}

pub fn setting(name: &str, default: &str) -> String {
    settings().remove(name).unwrap_or_else(|| default.to_owned())
}

pub fn remember(name: &str, value: &str) {
    let mut all = settings();
    all.insert(name.to_owned(), value.to_owned());
    settings::write("live", &all);
    settings::write_text(settings::own(), "live", &serde_json::to_string(&all).unwrap_or_default());
}

fn tick() {
    let channels: Vec<Channel> =
        with_board(|board, _| board.tracks.iter().map(|track| track.channel.clone()).collect());
    if CHANNELS.with_untracked(|before| *before != channels) {
        CHANNELS.set(channels);
    }
    TICK.update(|ticks| *ticks = ticks.wrapping_add(1));
}

/// A transport's right to speak. It lapses when another link is opened, or the user disconnects.
#[derive(Clone, Copy)]
pub struct Link(u32, &'static str);

impl Link {
    pub fn open(kind: &'static str) -> Self {
        // Another cell's readings do not belong in the same log.
        recorder::stop();
        LATEST.set(LATEST.get() + 1);
        BOARD.set(Board::new(kind == "serial"));
        TICKER.set((!kind.is_empty()).then(|| Interval::new(500, tick)));
        remember("link", kind);
        let link = Self(LATEST.get(), kind);
        link.report(false, if kind.is_empty() { "" } else { "Connecting…" });
        link
    }

    pub fn is_wanted(self) -> bool {
        self.0 == LATEST.get()
    }

    pub fn report(self, is_up: bool, words: &str) {
        if self.is_wanted() {
            if !is_up {
                BOARD.with_borrow_mut(|board| board.hang_up(self.1 == "serial"));
            }
            STATUS.set(Status { kind: self.1, is_up, words: words.to_owned() });
            tick();
        }
    }

    pub fn take(self, message: Result<Message>) {
        let now = now();
        BOARD.with_borrow_mut(|board| {
            notice_sleep(board);
            if self.is_wanted() && board.take(message, now) {
                recorder::add(board, now);
            }
        });
    }
}

pub fn disconnect() {
    Link::open("");
}

/// `None` while nothing is being recorded. A view that calls this follows it.
pub fn rows_recorded() -> Option<usize> {
    TICK.track();
    recorder::rows()
}

pub fn start_recording() {
    with_board(|board, _| recorder::start(board));
    tick();
}

pub fn stop_recording() {
    recorder::stop();
    tick();
}
