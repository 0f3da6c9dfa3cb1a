//! Who did the work and on what.

use leptos::prelude::*;

use crate::app::draft::Draft;
use crate::app::widgets::{self, block, labelled, text_box};
use crate::framework::Record;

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
    widgets::card("For the record and the report", vec![block("identification", fields)])
}
