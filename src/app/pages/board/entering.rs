//! The board's two small forms: equipment that is added, and an entry in an item's log.

use leptos::prelude::*;

use crate::app::browser::{self, notices};
use crate::app::pages::records::change;
use crate::app::store::{board, records};
use crate::app::widgets::{self, block, button, card, labelled, maybe, paragraph, reactive, select, text_box};
use crate::cfr::schedule::equipment::KINDS;
use crate::framework::Record;
use crate::workbench::board::entry::Event;
use crate::workbench::board::logging::{self, Offer};

/// What has been typed, and why it was last refused.
#[derive(Clone, Copy)]
struct Typed {
    record: StoredValue<Record>,
    refusal: RwSignal<String>,
}

impl Typed {
    fn new(record: Record) -> Self {
        Self { record: StoredValue::new(record), refusal: RwSignal::new(String::new()) }
    }

    fn field(self, label: &'static str, kind: &'static str, pick: fn(&mut Record) -> &mut String) -> AnyView {
        let value = pick(&mut self.record.get_value()).clone();
        let set = move |text: String| self.record.update_value(|record| *pick(record) = text.trim().to_owned());
        labelled(label, text_box(kind, value, set))
    }

    fn refusal(self) -> AnyView {
        reactive(move || {
            maybe(Some(self.refusal.get()).filter(|why| !why.is_empty()).map(|why| paragraph("error", why)))
        })
    }

    fn save(self, offer: &Offer) {
        match board::with_jobs(|jobs| logging::entry(jobs, offer, self.record.get_value(), &browser::today())) {
            Ok(job) => {
                self.refusal.set(String::new());
                change(async move {
                    let Record { cell, equipment_id, name, .. } = records::add(job).await?.record;
                    notices::tell(format!("Logged for {equipment_id}. {name}."));
                    board::choose(cell);
                    Ok(())
                });
            }
            Err(error) => self.refusal.set(format!("Not logged: {error}.")),
        }
    }
}

pub fn equipment(cell: String) -> AnyView {
    let (typed, kind) = (Typed::new(Record { cell, ..Record::default() }), StoredValue::new(String::new()));
    let kinds = widgets::options([("", "Choose…")].into_iter().chain(KINDS.iter().map(|kind| (kind.id, kind.title))));
    let fields = vec![
        typed.field("Cell", "text", |record| &mut record.cell),
        typed.field("Equipment id", "text", |record| &mut record.equipment_id),
        labelled("Kind", select("Kind", kinds, "", move |id| kind.set_value(id))),
        typed.field("Installed on", "date", |record| &mut record.date),
        button("Add", "primary", move || typed.save(&Offer::installing(&kind.get_value()))),
    ];
    let hint = "A new name makes a new cell. Records with this equipment id count toward its checks: all of them, or with a date of installation those from that day on.";
    block(
        "adding",
        vec![card("Add equipment", vec![block("actions", fields), typed.refusal(), paragraph("hint", hint)])],
    )
}

/// Setting `open` to 0 closes it.
pub fn entry(title: &str, offers: Vec<Offer>, about: Record, open: RwSignal<usize>) -> AnyView {
    let typed = Typed::new(Record { date: browser::today(), ..about });
    let (place, days) = (RwSignal::new(0_usize), StoredValue::new(String::new()));
    let options = offers.iter().enumerate().map(|(index, offer)| (index.to_string(), offer.label.clone())).collect();
    let interval = offers.iter().position(|offer| offer.event == Event::Interval);
    let save = move || {
        let Some(mut offer) = offers.get(place.get_untracked()).cloned() else { return };
        if offer.event == Event::Interval {
            offer.value = days.get_value();
        }
        typed.save(&offer);
    };
    let days_field =
        move || labelled("Days; blank for none", text_box("text", days.get_value(), move |text| days.set_value(text)));
    let fields = vec![
        labelled("Entry", select("Entry", options, "0", move |index| place.set(index.parse().unwrap_or(0)))),
        reactive(move || maybe((Some(place.get()) == interval).then(days_field))),
        typed.field("Date", "date", |record| &mut record.date),
        typed.field("Operator", "text", |record| &mut record.operator),
        typed.field("Notes", "text", |record| &mut record.notes),
        button("Save the entry", "primary", save),
        button("Cancel", "quiet", move || open.set(0)),
    ];
    browser::after_paint(Box::new(|| {
        browser::find(".entering:not(:focus-within) select").into_iter().for_each(|own| drop(own.focus()))
    }));
    block("entering", vec![paragraph("mark", format!("Log: {title}")), block("actions", fields), typed.refusal()])
}
