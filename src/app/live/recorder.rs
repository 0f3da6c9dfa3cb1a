//! The recording that is running in this tab. It goes to storage as it grows.

use std::cell::RefCell;

use futures_channel::oneshot;
use gloo::events::EventListener;
use gloo::utils::window;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::store::recordings::{self, Piece};
use crate::live::board::Board;
use crate::live::recording::{LONGEST_RECORDING, Recording};

/// In seconds: the most that a crash can lose.
const STORE_EVERY: f64 = 1.0;

struct Running {
    id: String,
    name: String,
    recording: Recording,
    /// The bytes of rows that are safe, and when more were last sent to storage.
    stored: usize,
    stored_at: f64,
    claim: Option<oneshot::Sender<()>>,
    _on_leaving: EventListener,
}

thread_local! {
    static RUNNING: RefCell<Option<Running>> = const { RefCell::new(None) };
}

fn with_running(id: &str, change: impl FnOnce(&mut Running)) {
    RUNNING.with_borrow_mut(|running| running.as_mut().filter(|own| own.id == id).map(change));
}

impl Running {
    /// What is not yet safe, and how much will be once it is.
    fn piece(&self) -> (Piece, usize) {
        let (rows, settled) = self.recording.rows_from(self.stored);
        let (name, is_simulated, heading) = (self.name.clone(), self.recording.is_simulated, self.recording.heading());
        (Piece { name, is_simulated, heading, start: self.stored, rows: rows.to_owned() }, settled)
    }

    fn store(&mut self, now: f64) {
        let (id, (piece, settled)) = (self.id.clone(), self.piece());
        // No more is sent until this is done.
        self.stored_at = f64::INFINITY;
        spawn_local(async move {
            match recordings::store(&id, &piece).await {
                Ok(()) => with_running(&id, |own| (own.stored, own.stored_at) = (settled, now)),
                Err(error) => {
                    notices::fault("storage", format!("The recording lasts only while this tab is open: {error}."));
                    with_running(&id, |own| own.stored_at = now + 60.0);
                }
            }
        });
    }
}

/// `None` while nothing is being recorded.
pub fn rows() -> Option<usize> {
    RUNNING.with_borrow(|running| Some(running.as_ref()?.recording.rows))
}

pub fn start(board: &Board) {
    let (id, recording, clock) = (browser::new_id(), Recording::start(board), js_sys::Date::new_0());
    let cell = if board.cell.is_empty() { String::new() } else { format!("{}, ", board.cell) };
    let name = format!("recording of {cell}{} {:02}:{:02}", browser::today(), clock.get_hours(), clock.get_minutes());
    let _on_leaving = EventListener::new(&window(), "pagehide", |_| {
        RUNNING.with_borrow(|running| running.iter().for_each(|own| recordings::store_last(&own.id, &own.piece().0)));
    });
    let stored_at = f64::NEG_INFINITY;
    RUNNING.set(Some(Running { id: id.clone(), name, recording, stored: 0, stored_at, claim: None, _on_leaving }));
    spawn_local(async move {
        let claim = recordings::claim(&id).await;
        with_running(&id, |own| own.claim = claim);
    });
}

/// Takes in the sample that the board has just taken.
pub fn add(board: &Board, now: f64) {
    let end = RUNNING.with_borrow_mut(|running| {
        let own = running.as_mut()?;
        own.recording.add(board, now);
        if now - own.stored_at >= STORE_EVERY {
            own.store(now);
        }
        let full = own.recording.is_full().then(|| format!("at its limit of {} MB", LONGEST_RECORDING >> 20));
        full.or((!own.recording.is_of(board)).then(|| "since another cell now answers".to_owned()))
    });
    if let Some(why) = end {
        stop();
        notices::fault("recording", format!("The recording has stopped {why}, and is kept."));
    }
}

pub fn stop() {
    let Some(own) = RUNNING.take() else { return };
    recordings::store_last(&own.id, &own.piece().0);
    spawn_local(async move {
        let Running { id, name, recording, claim, .. } = own;
        let (heading, rows) = (recording.heading(), recording.rows_from(0).0);
        if let Err(error) = recordings::finish(&id, &id, &name, recording.is_simulated, &heading, rows).await {
            notices::fault("storage", format!("Download the recording before you close this tab: {error}."));
        }
        drop(claim);
    });
}
