//! The state of the link and the demonstration's restrictor, wherever live values are used.

use leptos::prelude::*;

use super::state::{RESTRICTOR, STATUS, TICK, rows_recorded, with_board};
use crate::app::widgets::{block, button, live_text, maybe, reactive};
use crate::live::demo::POSITIONS;

/// The link in words, with whatever the cell says is wrong.
pub fn status() -> AnyView {
    let words = || {
        TICK.track();
        let parts = with_board(|board, now| {
            let bad = format!("Bad messages skipped: {} (the last: {})", board.bad_messages, board.last_fault);
            [
                Some(board.cell.clone()),
                board.is_simulated.then(|| "simulated".to_owned()),
                Some(STATUS.with(|status| {
                    if status.kind.is_empty() { "Not connected".to_owned() } else { status.words.clone() }
                })),
                board.problem(now).map(str::to_owned),
                Some(if board.bad_messages > 0 { bad } else { board.last_fault.clone() }),
            ]
        });
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
    };
    let is_demo = Memo::new(|_| STATUS.with(|status| status.kind == "demo"));
    let state = || if STATUS.with(|status| status.is_up) { "up" } else { "down" };
    view! { <div class="link" data-link=state>{live_text("", words)}</div>{reactive(move || maybe(is_demo.get().then(restrictor)))} }.into_any()
}

/// For the top of every page.
pub fn recording_mark() -> AnyView {
    let is_recording = Memo::new(|_| rows_recorded().is_some());
    reactive(move || {
        maybe(
            is_recording
                .get()
                .then(|| view! { <a class="recording" href="#/live" data-recording>"● Recording"</a> }.into_any()),
        )
    })
}

fn restrictor() -> AnyView {
    let turn = |by: i32| {
        move || RESTRICTOR.update(|position| *position = position.saturating_add_signed(by).clamp(1, POSITIONS))
    };
    let position = live_text("", || format!("Restrictor at {} of {POSITIONS}", RESTRICTOR.get()));
    block("actions", vec![button("Open it a step", "", turn(-1)), position, button("Close it a step", "", turn(1))])
}
