//! The criteria and the results. Their figures change in place, so that a keystroke lays little out again.

use leptos::prelude::*;

use crate::app::browser::{self, sight};
use crate::app::draft::{Draft, Outcome};
use crate::app::form::toolbar;
use crate::app::widgets::{self, block, button, card, markup, maybe, reactive, select, text, unit_options};
use crate::framework::CRITERION_DIGITS;
use crate::present::html;
use crate::units::pretty_unit;
use crate::workbench::{Shown, ShownCheck, ShownFigure};

/// A card this near the screen may be scrolled to within a frame.
const NEAR_SCREEN: &str = "100px";

/// The outcome as the element `card` draws it: at once, or after the next paint while the card is off screen.
fn paced(draft: Draft, card: &'static str) -> RwSignal<Outcome> {
    let (drawn, is_in_sight) = (RwSignal::new(draft.outcome.get_untracked()), sight::is_in_sight(card, NEAR_SCREEN));
    let catch_up = move || drop(draft.outcome.try_get_untracked().map(|now| drawn.try_set(now)));
    Effect::new(move |before: Option<()>| {
        draft.outcome.track();
        match before.is_none() || is_in_sight.get_untracked() {
            true => catch_up(),
            false => browser::after_paint(Box::new(catch_up)),
        }
    });
    drawn
}

/// A view of the result that keeps its elements from one result to the next.
fn following(outcome: RwSignal<Outcome>, draw: impl Fn(&Shown) -> Option<AnyView> + Send + Sync + 'static) -> AnyView {
    reactive(move || maybe(outcome.with(|now| draw(now.shown()?))))
}

/// The unseen text `room` holds the figure's place, so that other digits move nothing around them.
fn in_room(figure: &str, room: String) -> AnyView {
    view! { <span class="figure" data-room=room><span>{figure.to_owned()}</span></span> }.into_any()
}

fn in_place(figure: &str) -> AnyView {
    in_room(figure, figure.replace(|own: char| own.is_ascii_digit(), "0"))
}

/// A criterion's figures drop their trailing zeros, so the room is that of all their digits and a point.
fn in_cell(figure: &str) -> AnyView {
    let count = |is_counted: fn(&char) -> bool| figure.chars().filter(is_counted).count();
    let rest = figure.replace(|own: char| own.is_ascii_digit() || own == '.', "");
    let digits = "0".repeat(count(char::is_ascii_digit).max(CRITERION_DIGITS));
    in_room(figure, rest + &digits + &".".repeat(count(|own| *own == '.').max(1)))
}

pub fn output_text(outcome: RwSignal<Outcome>, index: usize) -> AnyView {
    following(outcome, move |shown| Some(in_place(&shown.outputs.get(index)?.2)))
}

/// The unrounded value is for scripts and costs no drawing, so it never waits.
fn output_value(draft: Draft, drawn: RwSignal<Outcome>, index: usize, figure: &ShownFigure) -> AnyView {
    let value = move || draft.outcome.with(|now| Some(now.shown()?.outputs.get(index)?.1.to_string()));
    let (key, unit) = (figure.key.clone(), figure.unit.clone());
    view! { <span class="value" data-output=key data-value=value data-unit=unit>{output_text(drawn, index)}</span> }.into_any()
}

/// Whatever their values and limits.
pub fn has_same_criteria(a: &Shown, b: &Shown) -> bool {
    fn fixed(check: &ShownCheck) -> (&str, &str, bool) {
        (&check.name_html, &check.paragraph, check.passed)
    }
    a.checks.iter().map(fixed).eq(b.checks.iter().map(fixed))
}

pub fn criteria(draft: Draft, shown: &Shown) -> AnyView {
    let drawn = paced(draft, ".criteria");
    let row = |(index, check): (usize, &ShownCheck)| {
        let (class, verdict) = if check.passed { ("mark pass", "✓ Pass") } else { ("mark fail", "✕ Fail") };
        let cells = vec![
            markup(class, verdict.to_owned()),
            markup("", check.name_html.clone()),
            following(drawn, move |shown| Some(in_cell(&shown.checks.get(index)?.value))),
            following(drawn, move |shown| Some(in_cell(&shown.checks.get(index)?.limit))),
            text(&check.paragraph),
        ];
        ("", cells)
    };
    let headings = ["Verdict", "Criterion", "Value", "Limit", "Paragraph"].map(text).into();
    let rows = shown.checks.iter().enumerate().map(row).collect();
    maybe((!shown.checks.is_empty()).then(|| block("card criteria", vec![widgets::table("Criteria", headings, rows)])))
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

/// Whatever their values.
pub fn has_same_outputs(a: &Shown, b: &Shown) -> bool {
    a.outputs.iter().map(|output| &output.0).eq(b.outputs.iter().map(|output| &output.0))
        && (&a.handoffs, a.is_simulated) == (&b.handoffs, b.is_simulated)
}

pub fn outputs(draft: Draft, shown: &Shown) -> AnyView {
    let drawn = paced(draft, ".outputs");
    let output = |(index, (figure, ..)): (usize, &(ShownFigure, f64, String))| {
        let symbol = symbol_of(figure).map(|symbol| format!("<b>{symbol}</b> ")).unwrap_or_default();
        view! {
            <div class="output">
                <span class="name" inner_html=format!("{symbol}<span>{}</span>", html::prose(&figure.label))></span>
                {output_value(draft, drawn, index, figure)}
                {unit_of(draft, figure)}
            </div>
        }
        .into_any()
    };
    let handoff = |(label, to): &(String, String)| {
        let (own, to) = (label.clone(), to.clone());
        button(format!("{label} →"), "", move || {
            draft.asked().into_iter().for_each(|job| toolbar::hand_over(job, own.clone(), &to))
        })
    };
    let mut actions: Vec<AnyView> = shown.handoffs.iter().map(handoff).collect();
    if draft.job.with(|job| job.simulated) {
        actions.push(button("I have replaced the simulated inputs", "quiet", move || {
            draft.edit(|job| job.simulated = false)
        }));
    }
    let parts =
        vec![block("outputs", shown.outputs.iter().enumerate().map(output).collect()), block("actions", actions)];
    maybe((!shown.outputs.is_empty() || !shown.handoffs.is_empty()).then(|| card("Results", parts)))
}
