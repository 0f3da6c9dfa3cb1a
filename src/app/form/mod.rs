//! A procedure's inputs, drawn from its description.

pub mod capture;
mod field;
mod grid;
mod identification;
mod mapping;
mod table;
mod table_card;
pub mod toolbar;

use leptos::prelude::*;

use super::draft::Draft;
use super::widgets::{block, card, folded};
use crate::error::Remedy;
use crate::framework::Input;

pub fn form(draft: Draft) -> AnyView {
    let procedure = draft.procedure;
    let tables = |required: bool| {
        procedure
            .tables
            .iter()
            .filter(move |spec| spec.is_required == required)
            .map(move |spec| table::table(draft, spec))
    };
    let groups = |is_folded: bool| {
        let groups = procedure.all_groups().filter(move |group| group.is_folded == is_folded);
        groups.map(move |own| group(draft, own.title, own.hint, own.inputs, is_folded))
    };
    let cards = tables(true).chain(groups(false)).chain(tables(false)).chain(groups(true));
    block("inputs", cards.chain([identification::card(draft)]).map(in_own_form).collect())
}

/// At each change, Chromium's autofill goes through all the fields of a form, or all that have none. For a whole
/// procedure that takes longer than reading an eight-hour log.
fn in_own_form(card: AnyView) -> AnyView {
    view! { <form autocomplete="off" novalidate on:submit=|event| event.prevent_default()>{card}</form> }.into_any()
}

fn group(
    draft: Draft,
    title: &'static str,
    its_hint: &'static str,
    inputs: &'static [Input],
    is_folded: bool,
) -> AnyView {
    let children =
        [field::hint(its_hint)].into_iter().chain(inputs.iter().map(|input| field::field(draft, input))).collect();
    if !is_folded {
        return card(title, children);
    }
    let has = move |name: &str| inputs.iter().any(|input| input.name() == name);
    let is_wanted = move || {
        let is_asked_for = draft.refusal.get().is_some_and(|refusal| {
            refusal.subject.is_some_and(|name| has(&name) && refusal.table.is_none())
                || refusal.remedy == Remedy::GiveBarometer && has("p_atmos")
        });
        is_asked_for || inputs.iter().any(|input| draft.typed(input.name()).is_some())
    };
    folded("card", title, Memo::new(move |_| is_wanted()).into(), children)
}
