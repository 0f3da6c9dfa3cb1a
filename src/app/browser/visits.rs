//! How far each step of the history was scrolled. The browser would restore that before the page is drawn.

use std::cell::RefCell;
use std::collections::BTreeMap;

use gloo::utils::window;
use web_sys::ScrollRestoration;

thread_local! {
    static CURRENT: RefCell<String> = const { RefCell::new(String::new()) };
    static SCROLLS: RefCell<BTreeMap<String, f64>> = const { RefCell::new(BTreeMap::new()) };
}

/// To be called while the last page is still drawn. Gives where this one was left, or 0 for a new step.
pub fn arrive() -> f64 {
    let Ok(history) = window().history() else { return 0.0 };
    let _ = history.set_scroll_restoration(ScrollRestoration::Manual);
    let step = history.state().ok().and_then(|state| state.as_string()).unwrap_or_else(super::new_id);
    let _ = history.replace_state(&step.as_str().into(), "");
    SCROLLS.with_borrow_mut(|scrolls| {
        scrolls.insert(CURRENT.replace(step.clone()), window().scroll_y().unwrap_or(0.0));
        scrolls.get(&step).copied().unwrap_or(0.0)
    })
}
