//! Whether an element is on screen.

use gloo::utils::document;
use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{IntersectionObserver, IntersectionObserverEntry, IntersectionObserverInit};

struct Watch {
    observer: IntersectionObserver,
    _on_change: Closure<dyn Fn(Array)>,
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// Follows an element that lasts as long as the view being made. `margin` is a CSS margin around the screen.
pub fn is_on_screen(selector: &'static str, margin: &'static str) -> RwSignal<bool> {
    let (is_on_screen, watch) = (RwSignal::new(true), StoredValue::new_local(None));
    let start = move || {
        let on_change = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
            is_on_screen.try_set(entries.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting());
        });
        let options = IntersectionObserverInit::new();
        options.set_root_margin(margin);
        let observer = IntersectionObserver::new_with_options(on_change.as_ref().unchecked_ref(), &options).ok()?;
        observer.observe(&document().query_selector(selector).ok()??);
        Some(Watch { observer, _on_change: on_change })
    };
    Effect::new(move || watch.set_value(start()));
    is_on_screen
}
