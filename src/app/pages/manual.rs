//! The manual, whose pages are fetched from the site and so kept for offline use with it.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::calls::{NOTHING, ask};
use crate::app::browser::{self, route};
use crate::workbench::manual::PAGES;
use crate::workbench::naming::slug;

async fn fetch(page: &str) -> Option<String> {
    let response = ask(&window(), "fetch", &format!("manual/{page}.html").into()).await.ok()?;
    browser::property(&response, "ok").is_truthy().then_some(())?;
    ask(&response, "text", NOTHING).await.ok()?.as_string()
}

/// The address may name a heading after its `?`.
fn go_to_heading() -> Option<()> {
    let (wanted, headings) = (route::current().1, document().query_selector_all(".manual :is(h2, h3)").ok()?);
    let mut all = (0..headings.length()).filter_map(|index| headings.get(index));
    let heading = all.find(|own| slug(&own.text_content().unwrap_or_default()).to_lowercase() == wanted)?;
    browser::calls::call(&heading, "scrollIntoView", NOTHING).ok().map(drop)
}

pub fn page(address: &str) -> AnyView {
    let (name, title) =
        *PAGES.iter().find(|(name, _)| address.strip_prefix("manual/") == Some(name)).unwrap_or(&PAGES[0]);
    let html = RwSignal::new(String::new());
    spawn_local(async move {
        let lacking =
            || "This page of the manual could not be loaded. Try again once there is a connection.".to_owned();
        html.try_set(fetch(name).await.unwrap_or_else(lacking));
        request_animation_frame(|| go_to_heading().unwrap_or_default());
    });
    let listener = gloo::events::EventListener::new(&window(), "hashchange", |_| go_to_heading().unwrap_or_default());
    StoredValue::new_local(listener);
    let link = |(own, label): (&'static str, &'static str)| {
        view! { <a href=format!("#/manual/{own}") aria-current=(own == name).then_some("page")>{label}</a> }
    };
    view! {
        <div class="manual">
            <nav aria-label="Manual">{PAGES.map(link).into_iter().collect_view()}</nav>
            <article><h1 tabindex="-1">{title}</h1><div inner_html=html></div></article>
        </div>
    }
    .into_any()
}
