//! The criteria and the results. Their figures change in place, so that a keystroke lays little out again.

use leptos::prelude::*;

use crate::app::browser::{self, on_screen};
use crate::app::draft::{Draft, Latest};
use crate::app::form::toolbar;
use crate::app::widgets::{self, block, button, card, markup, maybe, reactive, select, text, unit_options};
use crate::framework::CRITERION_DIGITS;
use crate::present::html;
use crate::units::pretty_unit;
use crate::workbench::{Shown, ShownCheck, ShownFigure};

/// A card this near the screen may be scrolled to within a frame.
const NEAR_SCREEN: &str = "100px";

/// In the place of a figure while there is no result.
const NO_FIGURE: &str = "–";
const PASS: &str = "✓ Pass";
const NOT_SHOWN: &str = "✕ Not shown";

/// The result as the element `card` draws it: at once, or after the next paint while the card is off screen.
fn paced(draft: Draft, card: &'static str) -> RwSignal<Latest> {
    let (drawn, is_on_screen) =
        (RwSignal::new(draft.latest.get_untracked()), on_screen::is_on_screen(card, NEAR_SCREEN));
    let catch_up = move || drop(draft.latest.try_get_untracked().map(|now| drawn.try_set(now)));
    Effect::new(move |before: Option<()>| {
        draft.latest.track();
        match before.is_none() || is_on_screen.get_untracked() {
            true => catch_up(),
            false => browser::after_paint(Box::new(catch_up)),
        }
    });
    drawn
}

/// A block that keeps its place, unseen, while there is no result.
pub fn while_current(draft: Draft, children: Vec<AnyView>) -> AnyView {
    let has_no_result = Memo::new(move |_| !draft.latest.with(|now| now.is_current));
    view! { <div class:withheld=has_no_result>{children}</div> }.into_any()
}

/// For what need not be painted with the figures: it comes back a frame after them, as the error message goes.
pub fn unless_refused(draft: Draft, class: &'static str, children: Vec<AnyView>) -> AnyView {
    let is_refused = Memo::new(move |_| draft.refusal.with(Option::is_some));
    view! { <div class=class class:withheld=is_refused>{children}</div> }.into_any()
}

struct Figure<'a> {
    text: &'a str,
    /// Unseen text that holds the figure's place, so that other digits move nothing around them.
    room: String,
    class: &'static str,
}

/// A figure that keeps its elements from one result to the next.
fn following(latest: RwSignal<Latest>, index: usize, pick: fn(&Shown, usize) -> Option<Figure>) -> AnyView {
    let draw = move |latest: &Latest| {
        let Figure { text, room, class } = pick(latest.shown.as_ref()?, index)?;
        let (text, class) = if latest.is_current { (text.to_owned(), class) } else { (NO_FIGURE.to_owned(), "") };
        Some(view! { <span class="figure" data-room=room><span class=class>{text}</span></span> }.into_any())
    };
    reactive(move || maybe(latest.with(draw)))
}

fn in_place(text: &str) -> Figure<'_> {
    Figure { text, room: text.replace(|own: char| own.is_ascii_digit(), "0"), class: "" }
}

/// A criterion's figures drop their trailing zeros, so the room is that of all their digits and a point.
fn in_cell(text: &str) -> Figure<'_> {
    let count = |is_counted: fn(&char) -> bool| text.chars().filter(is_counted).count();
    let rest = text.replace(|own: char| own.is_ascii_digit() || own == '.', "");
    let digits = "0".repeat(count(char::is_ascii_digit).max(CRITERION_DIGITS));
    Figure { text, room: rest + &digits + &".".repeat(count(|own| *own == '.').max(1)), class: "" }
}

fn mark(check: &ShownCheck) -> Figure<'static> {
    match (check.passed, check.is_shown) {
        (true, _) => Figure { text: PASS, room: PASS.to_owned(), class: "mark pass" },
        (false, true) => Figure { text: "✕ Fail", room: PASS.to_owned(), class: "mark fail" },
        (false, false) => Figure { text: NOT_SHOWN, room: NOT_SHOWN.to_owned(), class: "mark fail" },
    }
}

pub fn output_text(latest: RwSignal<Latest>, index: usize) -> AnyView {
    following(latest, index, |shown, index| Some(in_place(&shown.outputs.get(index)?.2)))
}

/// The name and the unrounded value are for scripts and cost no drawing, so they never wait.
fn output_value(draft: Draft, drawn: RwSignal<Latest>, index: usize, figure: &ShownFigure) -> AnyView {
    let value = move || draft.outcome.with(|now| Some(now.shown()?.outputs.get(index)?.1.to_string()));
    let (name, unit) = (figure.key.clone(), figure.unit.clone());
    let key = move || draft.latest.with(|now| now.is_current.then(|| name.clone()));
    view! { <span class="value" data-output=key data-value=value data-unit=unit>{output_text(drawn, index)}</span> }
        .into_any()
}

/// Whatever their values, limits and verdicts.
pub fn has_same_criteria(a: &Shown, b: &Shown) -> bool {
    fn fixed(check: &ShownCheck) -> (&str, &str) {
        (&check.name_html, &check.paragraph)
    }
    a.checks.iter().map(fixed).eq(b.checks.iter().map(fixed))
}

pub fn criteria(draft: Draft, shown: &Shown) -> AnyView {
    let drawn = paced(draft, ".criteria");
    let row = |(index, check): (usize, &ShownCheck)| {
        let cells = vec![
            following(drawn, index, |shown, index| shown.checks.get(index).map(mark)),
            markup("", check.name_html.clone()),
            following(drawn, index, |shown, index| Some(in_cell(&shown.checks.get(index)?.value))),
            following(drawn, index, |shown, index| Some(in_cell(&shown.checks.get(index)?.limit))),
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
            draft.as_shown().into_iter().for_each(|job| toolbar::hand_over(job, own.clone(), &to))
        })
    };
    let mut actions: Vec<AnyView> = shown.handoffs.iter().map(handoff).collect();
    if draft.job.with(|job| job.simulated) {
        actions.push(button("I have replaced the simulated inputs", "quiet", move || {
            draft.edit(|job| job.simulated = false)
        }));
    }
    let actions = unless_refused(draft, "actions", actions);
    let parts = vec![block("outputs", shown.outputs.iter().enumerate().map(output).collect()), actions];
    maybe((!shown.outputs.is_empty() || !shown.handoffs.is_empty()).then(|| card("Results", parts)))
}
