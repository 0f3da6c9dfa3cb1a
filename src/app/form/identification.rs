//! Who did the work and on what.

use leptos::prelude::*;

use crate::app::draft::Draft;
use crate::app::store::board;
use crate::app::widgets::{self, block, labelled, markup, maybe, reactive, select, text_box};
use crate::framework::Record;
use crate::workbench::board::cell::{self, Cell};
use crate::workbench::history;

/// The cell whose checks the report lists, and how it stands on the job's date. Nothing until the board has a cell.
fn test_cell(draft: Draft) -> AnyView {
    let part = |pick: fn(&Record) -> &String| Memo::new(move |_| draft.job.with(|job| pick(&job.record).clone()));
    let (name, date) = (part(|record| &record.cell), part(|record| &record.date));
    let verdict = move || {
        let (name, date) = (name.get(), date.get());
        let day = history::date(&if date.is_empty() { board::today() } else { date }).filter(|_| !name.is_empty());
        maybe(day.map(|day| markup("", board::with_jobs(|jobs| Cell::on(jobs, &name, day).verdict().html()))))
    };
    reactive(move || {
        let (own, mut options) = (name.get_untracked(), vec![(String::new(), "None".to_owned())]);
        board::with_jobs(|jobs| {
            options.extend(cell::names(jobs).iter().map(|name| (name.to_string(), name.to_string())))
        });
        if options.iter().all(|(name, _)| *name != own) {
            options.push((own.clone(), own.clone()));
        }
        maybe((options.len() > 1).then(|| {
            let choice = select("Test cell", options, &own, move |name| draft.restyle(|job| job.record.cell = name));
            block("actions in-cell", vec![labelled("Test cell", choice), reactive(verdict)])
        }))
    })
}

pub fn card(draft: Draft) -> AnyView {
    let record = draft.job.with_untracked(|job| job.record.clone());
    let set =
        move |pick: fn(&mut Record) -> &mut String| move |text| draft.restyle(|job| *pick(&mut job.record) = text);
    let set_notes = set(|record| &mut record.notes);
    let notes = view! { <textarea rows="2" prop:value=record.notes on:input=move |event| set_notes(event_target_value(&event))></textarea> };
    let fields = vec![
        labelled("Name", text_box("text", record.name, set(|record| &mut record.name))),
        labelled("Equipment id", text_box("text", record.equipment_id, set(|record| &mut record.equipment_id))),
        labelled("Operator", text_box("text", record.operator, set(|record| &mut record.operator))),
        labelled("Date", text_box("date", record.date, set(|record| &mut record.date))),
        labelled("Notes", notes.into_any()),
    ];
    widgets::card("For the record and the report", vec![block("identification", fields), test_cell(draft)])
}
