//! In the place of a result: all that is still needed, and the way to a fault.

use leptos::prelude::*;

use crate::app::browser;
use crate::app::draft::Draft;
use crate::app::widgets::{block, button, card, maybe, reactive};
use crate::framework::Procedure;
use crate::present::html;
use crate::workbench::{Need, Place};

fn go_to(place: &Place) {
    browser::reveal(&match place {
        Place::Input(name) => format!("[data-input=\"{name}\"]"),
        Place::Table(name) => format!("[data-table=\"{name}\"]"),
    });
}

fn item(procedure: &Procedure, Need { place, why }: Need) -> Option<AnyView> {
    let label = match &place {
        Place::Input(name) => procedure.input(name)?.variable.label,
        Place::Table(name) => procedure.tables.iter().find(|spec| spec.name == name)?.title,
    };
    let why = (!why.is_empty()).then(|| view! { <span class="hint">{why}</span> });
    Some(view! { <li><button type="button" class="quiet" role="link" on:click=move |_| go_to(&place)><span inner_html=html::prose(label)></span></button>{why}</li> }.into_any())
}

pub fn list(draft: Draft) -> AnyView {
    reactive(move || {
        maybe(draft.refusal.get().map(|refusal| {
            let fault = refusal.place().filter(|_| !refusal.is_only_lack());
            let way = fault
                .map(|place| block("actions", vec![button("Go to the fault", "quiet onward", move || go_to(&place))]));
            let items: Vec<AnyView> =
                refusal.needs.into_iter().filter_map(|need| item(draft.procedure, need)).collect();
            let needs = (!items.is_empty())
                .then(|| card("Still needed", vec![view! { <ul class="needs">{items}</ul> }.into_any()]));
            vec![maybe(way), maybe(needs)].into_any()
        }))
    })
}
