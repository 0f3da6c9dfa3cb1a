//! The page's one link to a test cell. It stays up from page to page, and comes back after a reload.

pub mod channels;
pub mod panel;
mod recorder;
mod serial;
mod socket;
pub mod state;

use gloo::timers::future::sleep;
use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen_futures::spawn_local;

use crate::live::demo::{self, Demo};
use crate::live::message::Message;
pub use serial::{choose_port, why_no_serial};
pub use socket::default_address;
use state::Link;

/// The demonstration's clock runs this many times as fast as ours, so that a window fills in seconds.
pub const DEMO_SPEED: f64 = 5.0;

/// Opens the link that was open when the page was last left.
pub fn resume() {
    crate::app::store::recordings::recover_all();
    match state::setting("link", "").as_str() {
        // Not to an address that has only been typed since.
        "socket" => {
            let (address, token) = typed_socket();
            socket::connect(&state::setting("linked address", &address), &state::setting("linked token", &token));
        }
        "serial" => serial::resume(),
        "demo" => start_demo(),
        _ => {}
    }
}

fn typed_socket() -> (String, String) {
    (state::setting("address", &default_address()), state::setting("token", ""))
}

pub fn connect_socket() {
    let (address, token) = typed_socket();
    state::remember("linked address", &address);
    state::remember("linked token", &token);
    socket::connect(&address, &token);
}

pub fn start_demo() {
    let link = Link::open("demo");
    link.report(true, "Running, with no instrument");
    link.take(Ok(Message::Hello(Demo::hello())));
    spawn_local(async move {
        let (mut cell, began, mut sent) = (Demo::default(), state::now(), 0.0);
        while link.is_wanted() {
            cell.position = state::RESTRICTOR.get_untracked();
            // A hidden tab's timers are slowed, so the samples are counted from the clock.
            let due = (state::now() - began) * DEMO_SPEED / demo::STEP;
            sent = f64::max(sent, due - 100.0);
            while sent <= due {
                link.take(Ok(Message::Sample(cell.next_sample())));
                sent += 1.0;
            }
            sleep(Duration::from_millis(100)).await;
        }
    });
}
