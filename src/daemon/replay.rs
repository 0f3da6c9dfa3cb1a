//! A CSV file, played in real time.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::hub::{Hub, Outlet};
use crate::error::{Error, Result};
use crate::live::message::{Channel, Hello, Sample};
use crate::run::find_table;
use crate::table::{self, Content, Extent, Inspection, TableSource, disk, is_named};
use crate::vocabulary::test_interval::TIME;

/// In seconds, between two rows.
const LONGEST_STEP: f64 = 86_400.0;

pub struct Replay {
    pub title: String,
    pub is_simulated: bool,
    file: Inspection,
    /// Each row's seconds after the first.
    times: Vec<f64>,
}

impl Replay {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || {
            let (content, source) = (Content::from_bytes(disk::read(path)?)?, TableSource::default());
            let sheet = find_table::open(None, &content, &source)?;
            let file = table::inspect(&sheet, &source, Extent::Counted(usize::MAX))?;
            if let Some(fault) = file.warnings.iter().find(|warning| warning.starts_with("row ")) {
                return Err(Error::new(fault));
            }
            let is_time = |index: &usize| match &file.columns[*index].unit {
                Some(unit) => TIME.measure.unit(unit).is_ok() && is_named(&TIME, &sheet.headings()[*index]),
                None => file.columns[*index].name != "T" && is_named(&TIME, &sheet.headings()[*index]),
            };
            let has_time_unit =
                |own: &table::InspectedColumn| own.unit.as_ref().is_some_and(|unit| TIME.measure.unit(unit).is_ok());
            let first = || file.columns.first().is_some_and(has_time_unit).then_some(0);
            let times = times(&file, (0..file.columns.len()).find(is_time).or_else(first))?;
            let is_simulated = matches!(&content, Content::Text { text, .. } if text.starts_with("# Simulated"));
            Ok(Self {
                title: format!("Replay of {}", path.file_name().unwrap_or_default().display()),
                is_simulated,
                file,
                times,
            })
        };
        read().map_err(|error| error.within("--replay"))
    }

    pub fn outlet(&self, hub: &Arc<Hub>) -> Result<Outlet> {
        let channels = self
            .file
            .columns
            .iter()
            .map(|own| Channel { name: own.name.clone(), unit: own.unit.clone().unwrap_or_default() });
        Outlet::new(hub, "replay", "", Hello { channels: channels.collect(), ..Hello::default() })
            .map_err(|error| error.within("--replay"))
    }

    pub async fn play(self, mut outlet: Outlet) {
        outlet.hub.first_client().await;
        let (last, steps) = (self.times[self.times.len() - 1], self.times.len() - 1);
        let lap = last + if last > 0.0 { last / steps as f64 } else { 1.0 };
        let (began, first_time) = (Instant::now(), outlet.hub.now());
        for round in 0_u32.. {
            for (row, time) in self.times.iter().enumerate() {
                let elapsed = f64::from(round) * lap + time;
                sleep_until(began + Duration::from_secs_f64(elapsed)).await;
                let value = |own: &table::InspectedColumn| {
                    (own.name.clone(), Some(own.values.numbers()[row]).filter(|value| !value.is_nan()))
                };
                let (time, values) = (first_time + elapsed, self.file.columns.iter().map(value).collect());
                outlet.send(Sample { time, values, ..Sample::default() });
            }
        }
    }
}

/// A time with no unit is in seconds, and a file with no time column plays at one row a second.
fn times(file: &Inspection, column: Option<usize>) -> Result<Vec<f64>> {
    let times: Vec<f64> = match column.map(|index| &file.columns[index]) {
        Some(column) => {
            let (unit, numbers) = (TIME.measure.unit(column.unit.as_deref().unwrap_or("s"))?, column.values.numbers());
            numbers.iter().map(|time| unit.to_si(time - numbers[0])).collect()
        }
        None => (0..file.lines.len()).map(|row| row as f64).collect(),
    };
    let is_bad = |row: &usize| !(0.0..=LONGEST_STEP).contains(&(times[*row] - times[row.saturating_sub(1)]));
    match (0..times.len()).find(is_bad) {
        _ if times.is_empty() => Err(Error::new("the file has no rows")),
        Some(row) => Err(Error::new(format!(
            "line {}: the time is missing, runs backwards or jumps more than a day",
            file.lines[row]
        ))),
        None => Ok(times),
    }
}
