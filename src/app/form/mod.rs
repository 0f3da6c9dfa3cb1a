//! A procedure's inputs, drawn from its description.

mod batch;
pub mod capture;
mod field;
mod grid;
mod grid_editor;
pub mod identification;
mod mapping;
pub mod sections;
pub mod set_ups;
mod table;
mod table_card;
pub mod toolbar;

use leptos::prelude::*;

use super::browser::notices;
use super::draft::Draft;
use super::widgets::{block, card, folded, maybe};
use crate::error::Remedy;
use crate::framework::Group;
use crate::workbench::form::{Part, is_of_pair};

/// One panel. Its folded parts stand side by side until they are opened.
pub fn panel(draft: Draft, parts: &[Part]) -> AnyView {
    on_cleanup(|| notices::dismiss(table_card::UNDO_ROWS));
    let (mut cards, mut rest) = (Vec::new(), parts);
    loop {
        let card;
        (card, rest) = match rest {
            [Part::Table(first), Part::Table(second), rest @ ..] if second.is_read_like.is_some() => {
                let choice = second.is_read_like.and_then(|(_, choice)| draft.procedure.input(choice));
                (table::pair(draft, [first, second], maybe(choice.map(|input| field::field(draft, input)))), rest)
            }
            [Part::Table(spec), rest @ ..] => (table::table(draft, spec), rest),
            [Part::Group(own), rest @ ..] => (group(draft, own), rest),
            [] => return maybe((!cards.is_empty()).then(|| block("panel", cards))),
        };
        cards.push(in_own_form(card));
    }
}

/// At each change, Chromium's autofill goes through all the fields of a form, or all that have none. For a whole
/// procedure that takes longer than reading an eight-hour log.
pub fn in_own_form(card: AnyView) -> AnyView {
    view! { <form autocomplete="off" novalidate on:submit=|event| event.prevent_default()>{card}</form> }.into_any()
}

fn group(draft: Draft, group: &'static Group) -> AnyView {
    let fields = group
        .inputs
        .iter()
        .filter(|input| !is_of_pair(draft.procedure, input))
        .map(|input| field::field(draft, input))
        .collect();
    let children = vec![field::hint(group.hint), block("fields", fields)];
    if !group.is_folded {
        return card(group.title, children);
    }
    let is_wanted = move || {
        let is_asked_for = draft.refusal.get().is_some_and(|refusal| {
            refusal.place().is_some_and(|place| Part::Group(group).holds(&place))
                || refusal.remedy == Remedy::GiveBarometer && group.inputs.iter().any(|input| input.name() == "p_atmos")
        });
        is_asked_for || group.inputs.iter().any(|input| draft.typed(input.name()).is_some())
    };
    folded("card", group.title, Memo::new(move |_| is_wanted()).into(), children)
}
