//! One client's stream of messages, for as long as it keeps up.

use std::time::Duration;

use axum::extract::ws::{Message, Utf8Bytes, WebSocket};
use tokio::sync::broadcast;
use tokio::time::{Instant, sleep_until, timeout};

use super::hub::{BACKLOG, log};

const FURTHEST_BEHIND: Duration = Duration::from_secs(10);
/// Buffers on the way can hold minutes of messages, so only the answer to a ping shows how far a client has read.
const PING_EVERY: Duration = Duration::from_secs(1);
/// A page cannot see a ping, and takes a long silence for a network that has gone.
const ALIVE_AFTER: Duration = Duration::from_secs(5);
const ALIVE: &str = r#"{"type":"alive"}"#;

pub async fn feed(mut socket: WebSocket, hello: Utf8Bytes, mut messages: broadcast::Receiver<Utf8Bytes>) {
    let (mut next, mut pinged, mut spoke) = (Message::Text(hello), Instant::now(), Instant::now());
    // A client that has never answered may be one that does not know how. The backlog alone then limits it.
    let (mut is_owed_pong, mut does_answer) = (false, false);
    'feeding: while let Ok(sent) = timeout(FURTHEST_BEHIND, socket.send(next)).await {
        if sent.is_err() {
            return;
        }
        next = loop {
            tokio::select! {
                biased;
                heard = socket.recv() => match heard {
                    Some(Ok(Message::Pong(_))) if pinged.elapsed() > FURTHEST_BEHIND => break 'feeding,
                    Some(Ok(Message::Pong(_))) => (is_owed_pong, does_answer) = (false, true),
                    Some(Ok(_)) => {}
                    _ => return,
                },
                () = sleep_until(pinged + FURTHEST_BEHIND), if is_owed_pong && does_answer => break 'feeding,
                () = sleep_until(pinged + PING_EVERY), if !is_owed_pong => {
                    (pinged, is_owed_pong) = (Instant::now(), true);
                    break Message::Ping("1".into());
                }
                message = messages.recv() => {
                    let Ok(message) = message else { break 'feeding };
                    spoke = Instant::now();
                    break Message::Text(message);
                }
                () = sleep_until(spoke + ALIVE_AFTER) => {
                    spoke = Instant::now();
                    break Message::Text(ALIVE.into());
                }
            }
        };
    }
    log(&format!("a client was dropped: it fell {BACKLOG} messages or {} s behind", FURTHEST_BEHIND.as_secs()));
}
