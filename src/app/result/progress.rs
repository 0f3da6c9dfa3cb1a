//! How far the worker has come, and the button that stops it.

use leptos::prelude::*;

use crate::app::engine::{self, PROGRESS};
use crate::app::widgets::button;

/// Never without a value, since the moving bar would take processor time from the work.
pub fn progress() -> AnyView {
    let (share, stage) = (|| PROGRESS.get().map_or(0.0, |(_, share)| share), || PROGRESS.get().map(|(stage, _)| stage));
    let cancel = button("Cancel", "", || engine::stop(engine::CANCELLED));
    view! { <div class="actions"><progress aria-label="Progress" max="1" value=share></progress><span>{stage}</span>{cancel}</div> }.into_any()
}
