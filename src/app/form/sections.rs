//! A long form's sections, and the bar that moves between them.

use gloo::events::EventListener;
use leptos::prelude::*;

use crate::app::browser;
use crate::app::draft::Draft;
use crate::workbench::form::Part;

/// In pixels from the top of the screen. The last section that starts above this is the current one.
const READING_LINE: f64 = 160.0;

fn selector(index: usize) -> String {
    format!("#section-{index}")
}

pub fn section(index: usize, title: &'static str, content: AnyView) -> AnyView {
    view! { <section class="section" id=format!("section-{index}") aria-label=title><h2>{title}</h2>{content}</section> }
        .into_any()
}

pub fn bar(draft: Draft, sections: Vec<(&'static str, Vec<Part>)>) -> AnyView {
    let (current, count) = (RwSignal::new(0), sections.len());
    let has_begun = |index: &usize| {
        browser::find(&selector(*index)).is_some_and(|section| section.get_bounding_client_rect().top() < READING_LINE)
    };
    let follow = move |_: &web_sys::Event| {
        let now = (0..count).rev().find(has_begun).unwrap_or(0);
        current.try_maybe_update(|current| (std::mem::replace(current, now) != now, ()));
    };
    StoredValue::new_local(EventListener::new(&window(), "scroll", follow));
    let step = move |(index, (title, parts)): (usize, (&'static str, Vec<Part>))| {
        let state = Memo::new(move |_| {
            draft.refusal.with(|refusal| {
                let refusal = refusal.as_ref()?;
                let holds = |place| parts.iter().any(|part| part.holds(place));
                let needs = refusal.needs.iter().filter(|need| holds(&need.place)).count();
                match refusal.place().filter(|_| !refusal.is_only_lack()) {
                    Some(place) if parts.iter().any(|part| part.holds(&place)) => Some(("count wrong", "!".to_owned())),
                    _ => (needs > 0).then(|| ("count", needs.to_string())),
                }
            })
        });
        let mark = move || state.get().map(|(class, text)| view! { <span class=class>{text}</span> });
        view! { <button type="button" aria-current=move || (current.get() == index).then_some("step") on:click=move |_| browser::scroll_to(&selector(index))>{title}{mark}</button> }
    };
    view! { <nav aria-label="Sections">{sections.into_iter().enumerate().map(step).collect_view()}</nav> }.into_any()
}
