//! What surrounds every page, and which page an address shows.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;

use super::browser::{self, notices, route, visits};
use super::store::settings::{self, UNIT_SYSTEM};
use super::store::{drafts, records};
use super::widgets::{paragraph, reactive};
use super::{live, pages, printing};
use crate::procedures;
use crate::units::UnitSystem;
use crate::workbench::transfer;

/// The page's name. A job in the address is opened, and taken out of the address so that a reload keeps later edits.
fn arrive() -> String {
    let (page, query) = route::current();
    notices::arrive_at(&page);
    if let Some(link) = query.strip_prefix("job=") {
        route::set_query(&page, "");
        transfer::from_link(link).map_or_else(
            |error| notices::fault("open", format!("The link cannot be opened: {error}.")),
            drafts::replace,
        );
    }
    page
}

fn page_for(name: &str) -> (&'static str, AnyView) {
    match (name, procedures::find(name)) {
        ("", _) => ("40 CFR Part 1065 calculator", pages::home::page()),
        ("board", _) => ("Board", pages::board::page()),
        ("examples", _) => ("Worked examples", pages::examples::page()),
        ("live", _) => ("Live values", pages::live::page()),
        ("records", _) => ("Records", pages::records::page()),
        _ if name.split('/').next() == Some("manual") => ("Manual", pages::manual::page(name)),
        (_, Ok(procedure)) => (procedure.title, pages::procedure::page(procedure)),
        _ => (
            "Not found",
            vec![
                paragraph("error", format!("There is no page “{name}”. These are the ones there are.")),
                pages::home::page(),
            ]
            .into_any(),
        ),
    }
}

/// `boot.js` looks after the service worker, and says how things stand.
fn offline_state() -> RwSignal<String> {
    let state = RwSignal::new(String::new());
    let listener = EventListener::new(&window(), "calc1065-offline", move |event| {
        let detail = browser::property(event, "detail").as_string().unwrap_or_default();
        if detail == "update" {
            let text = "A new version is downloaded. Updating reloads the page and keeps your work; a running recording ends, and is kept.";
            notices::offer("update", text, "Update now", || browser::announce("calc1065-accept", ""));
        }
        state.set(detail);
    });
    listener.forget();
    state
}

fn offline_words(state: &str) -> &'static str {
    match state {
        "ready" | "update" => "✓ Ready for offline use",
        "insecure" => "Offline use needs an https:// address",
        "failed" => "Not ready for offline use: the download failed, and is tried again on the next visit",
        _ => "Preparing for offline use…",
    }
}

pub fn shell() -> impl IntoView {
    let scroll = StoredValue::new(visits::arrive());
    let address = RwSignal::new(arrive());
    EventListener::new(&window(), "hashchange", move |_| {
        scroll.set_value(visits::arrive());
        address.set(arrive());
    })
    .forget();
    // A file dropped beside a table would otherwise take the page's place.
    for event in ["dragover", "drop"] {
        EventListener::new_with_options(&window(), event, EventListenerOptions::enable_prevent_default(), |event| {
            event.prevent_default()
        })
        .forget();
    }
    drafts::watch_other_tabs();
    drafts::write_on_leaving();
    printing::watch();
    records::start();
    live::resume();
    let (offline, name) = (offline_state(), Memo::new(move |_| address.get()));
    Effect::watch(move || name.get(), move |_, _, _| start_at(scroll.get_value()), false);
    let page = move || {
        drafts::REPLACED.track();
        (name.get(), browser::new_id())
    };
    // Keyed, so that one form is never patched into another and left with what was typed in the first.
    let main = reactive(move || {
        let show = |(name, _): (String, String)| {
            let (title, view) = untrack(|| page_for(&name));
            document().set_title(&format!("{title} · calc1065"));
            view
        };
        view! { <For each=move || [page()] key=|page| page.1.clone() children=show /> }.into_any()
    });
    let link = move |page: &'static str, label: &'static str| {
        view! { <a href=format!("#/{page}") aria-current=move || (name.get().split('/').next() == Some(page)).then_some("page")>{label}</a> }
    };
    let switch = |system: UnitSystem, label: &'static str| {
        view! { <button type="button" aria-pressed=move || (UNIT_SYSTEM.get() == system).to_string() on:click=move |_| settings::choose_units(system)>{label}</button> }
    };
    view! {
        <div id="printed"></div>
        <div id="screen">
            <header>
                <a class="brand" href="#/">"calc1065"</a>
                <nav aria-label="Pages">{link("", "Start")}{link("board", "Board")}{link("records", "Records")}{link("live", "Live")}{link("examples", "Examples")}{link("manual", "Manual")}</nav>
                {live::panel::recording_mark()}
                <div class="switch" role="group" aria-label="Units">{switch(UnitSystem::Si, "SI")}{switch(UnitSystem::Us, "US")}</div>
            </header>
            <main>{main}</main>
            <footer>
                <span>{concat!("calc1065 ", env!("CARGO_PKG_VERSION"), ". Not a product of the US EPA: the regulation's own text governs.")}</span>
                <span data-offline=offline>{move || offline.with(|state| offline_words(state))}</span>
            </footer>
            {notices::view()}
        </div>
    }
}

fn start_at(scroll: f64) {
    window().scroll_to_with_x_and_y(0.0, 0.0);
    request_animation_frame(move || {
        let is_unfocused =
            document().active_element().is_none_or(|element| element.closest("main").ok().flatten().is_none());
        if let (true, Some(heading)) = (is_unfocused, browser::find("main h1")) {
            let _ = heading.focus();
        }
        if scroll > 0.0 {
            window().scroll_to_with_x_and_y(0.0, scroll);
        }
    });
}
