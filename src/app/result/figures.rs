//! The criteria and the results.

use leptos::prelude::*;

use crate::app::draft::{Draft, Outcome};
use crate::app::widgets::{self, block, card, live_text, markup, maybe, select, text, unit_options};
use crate::present::html;
use crate::units::pretty_unit;
use crate::workbench::{Shown, ShownCheck, ShownFigure};

/// Whatever their values, which change in place.
pub fn has_same_criteria(a: &Shown, b: &Shown) -> bool {
    let is_same = |(a, b): (&ShownCheck, &ShownCheck)| {
        (&a.name_html, &a.limit, &a.paragraph_html, a.passed, a.is_shown)
            == (&b.name_html, &b.limit, &b.paragraph_html, b.passed, b.is_shown)
    };
    a.not_checked_html == b.not_checked_html
        && a.checks.len() == b.checks.len()
        && a.checks.iter().zip(&b.checks).all(is_same)
}

pub fn criteria(draft: Draft, shown: &Shown) -> AnyView {
    let row = |(index, check): (usize, &ShownCheck)| {
        let value = move |now: &Outcome| Some(now.shown()?.checks.get(index)?.value.clone());
        let value = live_text("", move || draft.outcome.with(value).unwrap_or_default());
        let mark = match (check.passed, check.is_shown) {
            (true, _) => markup("mark pass", "✓ Pass".to_owned()),
            (false, true) => markup("mark fail", "✕ Fail".to_owned()),
            (false, false) => markup("mark fail", "✕ Not shown".to_owned()),
        };
        let (name, paragraph) = (markup("", check.name_html.clone()), markup("", check.paragraph_html.clone()));
        (if check.passed { "" } else { "failed" }, vec![mark, name, value, text(&check.limit), paragraph])
    };
    let headings = ["Verdict", "Criterion", "Value", "Limit", "Paragraph"].map(text).into();
    let judged = (!shown.checks.is_empty())
        .then(|| widgets::table("Criteria", headings, shown.checks.iter().enumerate().map(row).collect()));
    let unchecked = (!shown.not_checked_html.is_empty()).then(|| {
        let notes: Vec<AnyView> = shown.not_checked_html.iter().map(|own| markup("note", own.clone())).collect();
        view! { <div class="unchecked"><h2>"Not checked"</h2><div>{notes}</div></div> }.into_any()
    });
    let parts: Vec<AnyView> = judged.into_iter().chain(unchecked).collect();
    maybe((!parts.is_empty()).then(|| block("card criteria", parts)))
}

/// A figure's unit, as a choice where it has others.
pub fn unit_of(draft: Draft, figure: &ShownFigure) -> AnyView {
    if figure.units.len() < 2 {
        return markup("unit", html::escape(&pretty_unit(&figure.unit)));
    }
    let (key, options) = (figure.key.clone(), unit_options(figure.units.iter().map(String::as_str), &figure.unit));
    select(format!("Unit of result {key}"), options, &figure.unit, move |unit| {
        draft.restyle(|job| drop(job.display.insert(key.clone(), unit)))
    })
}

/// As markup, unless it has none but a word.
pub fn symbol_of(figure: &ShownFigure) -> Option<&str> {
    let is_mere_word = figure.symbol_html == figure.key && figure.key.len() > 4;
    (!figure.symbol_html.is_empty() && !is_mere_word).then_some(&figure.symbol_html)
}

/// Whatever their values, which change in place.
pub fn has_same_outputs(a: &Shown, b: &Shown) -> bool {
    a.outputs.iter().map(|output| &output.0).eq(b.outputs.iter().map(|output| &output.0))
}

pub fn outputs(draft: Draft, shown: &Shown) -> AnyView {
    let output = |(index, (figure, ..)): (usize, &(ShownFigure, f64, String))| {
        let symbol = symbol_of(figure).map(|symbol| format!("<b>{symbol}</b> ")).unwrap_or_default();
        let value = move || draft.outcome.with(|now| Some(now.shown()?.outputs.get(index)?.1.to_string()));
        let text = move || draft.outcome.with(|now| Some(now.shown()?.outputs.get(index)?.2.clone()));
        view! {
            <div class="output">
                <span class="name" inner_html=format!("{symbol}<span>{}</span>", html::prose(&figure.label))></span>
                <span class="value figure" data-output=figure.key.clone() data-value=value data-unit=figure.unit.clone()>{text}</span>
                {unit_of(draft, figure)}
            </div>
        }
        .into_any()
    };
    let outputs = block("outputs", shown.outputs.iter().enumerate().map(output).collect());
    maybe((!shown.outputs.is_empty()).then(|| card("Results", vec![outputs])))
}
