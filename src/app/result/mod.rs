//! A procedure's outcome: the verdict and what follows from it, then criteria and results, then the tabs.

mod actions;
pub mod chart;
mod figures;
mod needs;
mod omissions;
mod progress;
mod table;
mod tabs;
pub mod verdict;

use std::sync::Arc;

use leptos::prelude::*;

use super::draft::Draft;
use super::widgets::{block, button, card, folded, markup, maybe, paragraph, reactive};
use crate::workbench::citation::linked;
use crate::workbench::{Advice, Shown, form};

/// Drawn again only when it has changed itself, so that a keystroke does not take a menu or a download from under the user.
fn part(draft: Draft, is_same: fn(&Shown, &Shown) -> bool, draw: fn(Draft, &Shown) -> AnyView) -> AnyView {
    let own = Memo::new_owning(move |before: Option<Option<Arc<Shown>>>| {
        let now = draft.outcome.with(|outcome| outcome.shown().cloned());
        let has_changed = match (before, &now) {
            (Some(Some(before)), Some(now)) => !is_same(&before, now),
            (before, now) => before.as_ref() != Some(now),
        };
        (now, has_changed)
    });
    reactive(move || maybe(own.get().map(|shown| untrack(|| draw(draft, &shown)))))
}

pub fn results(draft: Draft) -> AnyView {
    let status = Memo::new(move |_| draft.outcome.with(verdict::status));
    let controls = reactive(move || match status.get().as_str() {
        "working" => progress::progress(),
        "cancelled" => block("actions", vec![button("Start again", "", move || draft.recalculate())]),
        "incomplete" | "refused" => actions::without_result(draft),
        _ => maybe(None),
    });
    let parts = vec![
        verdict::card(draft, vec![controls, part(draft, actions::are_same, actions::of_result)]),
        needs::list(draft),
        part(
            draft,
            |a, b| a.advice == b.advice,
            |draft, shown| maybe(shown.advice.clone().map(|own| advice(draft, own))),
        ),
        part(
            draft,
            |a, b| a.warnings == b.warnings,
            |_, shown| block("", shown.warnings.iter().map(|warning| paragraph("warning", warning)).collect()),
        ),
        part(draft, figures::has_same_criteria, figures::criteria),
        part(draft, figures::has_same_outputs, figures::outputs),
        omissions::reasons(draft),
        tabs::tabs(draft),
        part(draft, |a, b| a.notes == b.notes, |_, shown| notes(&shown.notes)),
    ];
    block("results", parts)
}

fn advice(draft: Draft, Advice { text, action, input: (name, value) }: Advice) -> AnyView {
    let take = move || draft.rewrite(|job| form::set_input(job, &name, value.clone()));
    block("advice", vec![markup("", linked(&text)), button(action, "", take)])
}

fn notes(notes: &[String]) -> AnyView {
    const MOST_UNFOLDED: usize = 6;
    let all = notes.iter().map(|own| markup("note", linked(own))).collect();
    match notes.len() {
        0 => maybe(None),
        1..=MOST_UNFOLDED => card("Notes", all),
        count => {
            folded("card", format!("{count} notes: what was read, assumed and not used"), Signal::stored(false), all)
        }
    }
}
