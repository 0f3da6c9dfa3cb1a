//! The verdict above the results, and the bar that stands in for them while it is off screen.

use leptos::prelude::*;

use super::figures;
use crate::app::browser::{self, on_screen};
use crate::app::draft::{Draft, Outcome};
use crate::app::widgets::{live_text, markup, maybe, reactive};
use crate::error::Remedy;
use crate::present::html;
use crate::units::pretty_unit;
use crate::workbench::{Refusal, ShownFigure};

/// The verdict is not in sight where the bar would cover it, or where little of it shows.
const SCREEN_MARGIN: &str = "-40px 0px -100px";

/// The verdict's hook, and its words.
fn verdict(outcome: &Outcome) -> (&str, &str) {
    match outcome {
        Outcome::Working => ("working", "Working…"),
        Outcome::Cancelled => ("cancelled", "Cancelled"),
        Outcome::Refused(refusal) if refusal.remedy == Remedy::Supply => ("incomplete", "Waiting for input"),
        Outcome::Refused(_) => ("refused", "No result"),
        Outcome::Shown(shown) => (&shown.status, &shown.verdict),
    }
}

pub fn status(outcome: &Outcome) -> String {
    verdict(outcome).0.to_owned()
}

fn words(outcome: &Outcome) -> String {
    verdict(outcome).1.to_owned()
}

/// What must go wherever the figures go.
fn cautions(outcome: &Outcome) -> String {
    if outcome.shown().is_some_and(|shown| shown.is_simulated) { " · simulated data" } else { "" }.to_owned()
}

fn detail(draft: Draft) -> String {
    let of_result = |outcome: &Outcome| {
        let shown = outcome.shown()?;
        let unchecked = match shown.not_checked_html.len() {
            0 => String::new(),
            count => format!(" · {count} not checked"),
        };
        Some(format!("{}{unchecked}{}", shown.edition, cautions(outcome)))
    };
    let of_refusal = |refusal: Refusal| match (refusal.is_only_lack(), refusal.needs.len()) {
        (false, _) => refusal.message,
        (true, 1) => "One thing is still needed.".to_owned(),
        (true, count) => format!("{count} things are still needed."),
    };
    draft.refusal.get().map(of_refusal).or_else(|| draft.outcome.with(of_result)).unwrap_or_default()
}

fn class(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Shown(shown) if shown.status == "pass" && !shown.warnings.is_empty() => "verdict warned".to_owned(),
        Outcome::Shown(shown) if shown.checks.is_empty() => "verdict plain".to_owned(),
        _ => format!("verdict {}", status(outcome)),
    }
}

pub fn card(draft: Draft, actions: Vec<AnyView>) -> AnyView {
    let follow = move |read: fn(&Outcome) -> String| move || draft.outcome.with(read);
    view! {
        <div class="outcome">
            <div class=follow(class) data-status=follow(status) role="status"><h2>{follow(words)}</h2><p>{move || detail(draft)}</p></div>
            <div class="beside">{actions}</div>
        </div>
    }
    .into_any()
}

/// Shows what a keystroke did, however far down the form it was.
pub fn bar(draft: Draft) -> AnyView {
    let is_idle = on_screen::is_on_screen("[data-status]", SCREEN_MARGIN);
    let class = move || format!("bar {}{}", draft.outcome.with(class), if is_idle.get() { " idle" } else { "" });
    let content = reactive(move || maybe((!is_idle.get()).then(|| summary(draft))));
    view! { <button type="button" class=class on:click=|_| browser::scroll_to(".results")>{content}<span class="onward">"Results"</span></button> }
        .into_any()
}

fn summary(draft: Draft) -> AnyView {
    let figure = |(figure, _, text): &(ShownFigure, f64, String)| {
        let name = figures::symbol_of(figure).map_or_else(|| html::prose(&figure.label), str::to_owned);
        view! { <span>{markup("name", name)}<span class="figure">{text.clone()}</span>{pretty_unit(&figure.unit)}</span> }
    };
    let figures = reactive(move || {
        let shown = draft.outcome.with(|outcome| outcome.shown().cloned());
        let leading = shown.iter().flat_map(|shown| shown.leading.iter().map(|index| &shown.outputs[*index]));
        leading.map(figure).collect_view().into_any()
    });
    view! {
        <span>{live_text("mark", move || draft.outcome.with(words))}{live_text("", move || draft.outcome.with(cautions))}</span>
        <span class="leading">{figures}</span>
    }
    .into_any()
}
