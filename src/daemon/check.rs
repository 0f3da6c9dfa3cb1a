//! `--check`: tries each source once, and says what it read.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::config;
use super::hub::Hub;
use super::sources::Source;
use crate::error::{Result, printable};
use crate::live::message::Message;

/// Beyond a source's own timeout, so that it can say why it failed.
const GRACE: Duration = Duration::from_secs(1);

/// True if every channel of every source gave a reading, with no problem.
pub async fn all(sources: &[config::Source]) -> Result<bool> {
    let mut is_well = true;
    for source in sources {
        let (is_read, lines) = one(source).await?;
        is_well &= is_read;
        for line in lines {
            let _ = writeln!(std::io::stdout(), "{}", printable(&line));
        }
    }
    Ok(is_well)
}

async fn one(source: &config::Source) -> Result<(bool, Vec<String>)> {
    let hub = Arc::new(Hub::new(String::new(), false));
    let source = Source::new(source, &hub)?;
    let (name, patience) = (source.name().to_owned(), source.timeout() + GRACE);
    let (mut text, mut messages) = hub.subscribe();
    let task = tokio::spawn(source.run());
    let (mut channels, mut values, mut problem) = (Vec::new(), BTreeMap::new(), None);
    let mut deadline = Instant::now() + patience;
    loop {
        match Message::parse(&text) {
            Ok(Some(Message::Hello(hello))) => channels = hello.channels,
            Ok(Some(Message::Sample(sample))) => {
                if sample.values.iter().any(|(name, _)| !values.contains_key(name)) {
                    deadline = Instant::now() + patience;
                }
                problem = problem.or(sample.problem);
                for (name, value) in sample.values {
                    values.entry(name).or_insert(value);
                }
                if channels.iter().all(|channel| values.contains_key(&channel.name)) {
                    break;
                }
            }
            _ => {}
        }
        let Ok(Ok(next)) = timeout_at(deadline, messages.recv()).await else { break };
        text = next;
    }
    task.abort();
    let _ = task.await;
    let value = |name: &String| values.get(name).copied().flatten();
    let is_read = problem.is_none() && !channels.is_empty() && channels.iter().all(|own| value(&own.name).is_some());
    let heading = problem.unwrap_or_else(|| format!("{name}: {}", if is_read { "ok" } else { "a reading is missing" }));
    let readings = channels.iter().map(|channel| match value(&channel.name) {
        Some(value) => format!("  {} = {value} {}", channel.name, channel.unit),
        None => format!("  {}: no reading", channel.name),
    });
    Ok((is_read, [heading].into_iter().chain(readings).collect()))
}
