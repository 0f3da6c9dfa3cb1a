//! Lets long work say how far it has come, to whoever listens on this thread.

use std::cell::Cell;

/// Takes the stage, and the share of it that is done.
type Listener = fn(&str, f64);

pub const READING: &str = "Reading the file";

thread_local! {
    static LISTENER: Cell<Option<Listener>> = const { Cell::new(None) };
}

#[cfg(target_arch = "wasm32")]
pub fn listen(listener: Listener) {
    LISTENER.set(Some(listener));
}

/// For a loop to call at every step; it reports only now and then.
#[inline]
pub fn step(stage: &str, count: usize, share: impl FnOnce() -> f64) {
    if count.is_multiple_of(1 << 15) {
        report(stage, share());
    }
}

pub fn report(stage: &str, share: f64) {
    if let Some(listener) = LISTENER.get() {
        listener(stage, share);
    }
}
