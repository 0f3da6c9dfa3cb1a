//! A record's saved result against today's.

use serde_json::Value;

use super::report::Report;
use crate::framework::record::Record;
use crate::units::{Variable, shortest, with_unit};

/// Every way in which today's result is not the saved one, each with both values.
pub fn differences(record: &Record, report: &Report) -> Vec<String> {
    let saved = &record.result;
    let members = |value: &'_ Value| value.as_object().cloned().unwrap_or_default();
    let mut changes = Vec::new();
    if let Some(status) = saved["status"].as_str().filter(|status| *status != report.status.name()) {
        changes.push(("the verdict".to_owned(), status.to_owned(), report.status.name().to_owned()));
    }
    for (name, then) in members(&saved["outputs"]) {
        let now = report.output(&name).map(|figure| (figure.variable, figure.unit.as_str(), figure.value));
        changes.extend(change(&then["value"], &then["unit"], now).map(|(then, now)| (name, then, now)));
    }
    for (table, columns) in members(&saved["tables"]) {
        for (name, then) in members(&columns) {
            let column = report.table(&table).and_then(|table| table.column(&name));
            let in_row = |(row, value): (usize, &Value)| {
                let now = column.and_then(|c| Some((c.variable, c.unit.as_str(), *c.values.numbers().get(row)?)));
                change(value, &then["unit"], now)
                    .map(|(then, now)| (format!("{table}.{name} in row {}", row + 1), then, now))
            };
            changes.extend(then["values"].as_array().into_iter().flatten().enumerate().find_map(in_row));
        }
    }
    let version = saved["version"].as_str().unwrap_or("unknown");
    let sentence = |(what, then, now)| {
        format!("As saved by version {version}, {what} is {then}; version {} gives {now}.", report.version)
    };
    changes.into_iter().map(sentence).collect()
}

/// Both values in the saved unit, where they differ by more than the last digits of binary arithmetic.
fn change(value: &Value, unit: &Value, now: Option<(&Variable, &str, f64)>) -> Option<(String, String)> {
    let (then, unit) = (value.as_f64()?, unit.as_str().unwrap_or_default());
    let written = |value: f64| with_unit(&shortest(value, 10), unit);
    let now = now.filter(|now| !now.2.is_nan()).map(|(variable, own_unit, value)| {
        match [own_unit, unit].map(|text| variable.measure.unit(text)) {
            [Ok(from), Ok(to)] => to.express(from.to_si(value)),
            _ => value,
        }
    });
    match now {
        Some(now) if (now - then).abs() <= 1e-9 * then.abs() + 1e-12 => None,
        now => Some((written(then), now.map_or("none".to_owned(), written))),
    }
}
