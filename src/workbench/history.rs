//! One meter's saved results against their dates, so that drift shows.

use chrono::{Datelike, NaiveDate};
use serde_json::Value;

use crate::cfr::{in_rpm, pdp};
use crate::framework::{Job, Marker, Plot, Procedure, Series, Style};
use crate::support::sorting::sort_by;
use crate::units::{UnitSystem, Var, Variable, kind, si};

const DAYS: Var<f64> = Var::count("days", "Days since the first");

/// As 2026-03-02. The year has four digits, so that 02-03-26 is not misread.
pub fn date(text: &str) -> Option<NaiveDate> {
    let mut parts = text.trim().splitn(3, '-').map(|part| part.parse::<u16>().ok());
    let year = parts.next()?.filter(|year| (1000..=9999).contains(year))?;
    NaiveDate::from_ymd_opt(year.into(), parts.next()??.into(), parts.next()??.into())
}

fn day(job: &Job) -> Option<f64> {
    Some(date(&job.record.date)?.num_days_from_ce().into())
}

/// A saved figure in SI, and the pump speed that it is for, or 1 for a meter that has none.
fn figures(job: &Job, variable: &Variable) -> Vec<(f64, f64)> {
    let result = &job.record.result;
    let in_si = |measure: &crate::units::Measure, value: &Value, unit: &Value| {
        Some(measure.unit(unit.as_str()?).ok()?.to_si(value.as_f64()?))
    };
    let fits = &result["tables"]["fits"];
    let speeds = fits.as_object().and_then(|columns| {
        columns.values().find(|c| c["unit"].as_str().is_some_and(|unit| kind::SPEED.0.unit(unit).is_ok()))
    });
    match (speeds, fits[variable.name]["values"].as_array()) {
        (Some(speeds), Some(values)) => {
            let of_fit = |(row, value)| {
                Some((
                    in_si(&kind::SPEED.0, &speeds["values"][row], &speeds["unit"])?,
                    in_si(variable.measure, value, &fits[variable.name]["unit"])?,
                ))
            };
            values.iter().enumerate().filter_map(of_fit).collect()
        }
        _ => {
            let output = &result["outputs"][variable.name];
            in_si(variable.measure, &output["value"], &output["unit"]).map(|value| (1.0, value)).into_iter().collect()
        }
    }
}

/// The outputs that two or more of these records have.
pub fn tracked(procedure: &Procedure, records: &[Job]) -> Vec<&'static Variable> {
    let is_shared = |variable: &&Variable| {
        records.iter().filter(|job| day(job).is_some() && !figures(job, variable).is_empty()).count() > 1
    };
    procedure.outputs.iter().copied().filter(is_shared).collect()
}

/// A line to a pump speed. A result that failed, or had warnings, is hollow.
pub fn plot(records: &[Job], variable: &'static Variable, system: UnitSystem) -> Plot {
    let mut dated: Vec<(f64, &Job)> = records.iter().filter_map(|job| Some((day(job)?, job))).collect();
    sort_by(&mut dated, |a, b| a.0.total_cmp(&b.0));
    let unit = variable.measure.usual_unit(system);
    let express = |value| variable.measure.unit(unit).map_or(value, |unit| unit.express(value));
    let mut points = Vec::new();
    for (index, (day, job)) in dated.iter().enumerate() {
        let is_clean = job.record.result["status"] == "pass" && job.record.result["warnings"][0].is_null();
        let marker = Marker { row: index as u32 + 1, is_omitted: !is_clean };
        points.extend(
            figures(job, variable)
                .into_iter()
                .map(|(speed, value)| (speed, (day - dated[0].0, express(value)), marker)),
        );
    }
    let dates = [dated.first(), dated.last()].map(|record| record.map_or("", |(_, job)| &job.record.date));
    let mut plot = Plot::new(format!("{}, {} to {}", variable.label, dates[0], dates[1]), &DAYS, variable);
    plot.y.unit = unit.to_owned();
    for (colour, group) in
        pdp::group_by_speed(&points.iter().map(|point| point.0).collect::<Vec<_>>()).iter().enumerate()
    {
        let (own, speed) = (|| group.iter().map(|index| points[*index]), points[group[0]].0);
        plot = plot.with(Series::new(Style::Line, "", own().map(|point| point.1)).coloured(colour));
        let label = if speed == 1.0 { String::new() } else { in_rpm(si(speed)) };
        plot = plot.with(Series::markers(label, own().map(|point| (point.1, point.2))).coloured(colour));
    }
    plot
}
