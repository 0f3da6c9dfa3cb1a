//! The start page: a lab's tasks, recent work, and the catalogue with its search.

use gloo::events::EventListener;
use js_sys::{decode_uri_component, encode_uri_component};
use leptos::prelude::*;

use super::offers::Offers;
use crate::app::browser::route;
use crate::app::form::{set_ups, toolbar};
use crate::app::recent;
use crate::app::store::{drafts, records};
use crate::app::widgets::{block, card, drop_zone, file_button, markup, maybe, paragraph, reactive};
use crate::framework::{Job, Procedure, Topic};
use crate::present::html;
use crate::procedures::guidance::{TASKS, Task};
use crate::procedures::{self, CATALOG};
use crate::workbench::{archive, finding, form, naming, test_day};

/// Of drafts, and of records.
const MOST_RECENT: usize = 4;

fn entry(procedure: &Procedure, has_summary: bool) -> AnyView {
    let summary = if has_summary {
        format!("<span class=\"hint\">{}</span>", html::prose(procedure.summary))
    } else {
        String::new()
    };
    let section = procedure.paragraph.split(['(', ',']).next().unwrap_or_default();
    let text = format!(
        "<b>{}</b> <span class=\"paragraph\">{}</span>{summary}",
        html::prose(procedure.title),
        html::escape(section)
    );
    view! { <a class="entry" href=format!("#/{}", procedure.id) title=procedure.summary inner_html=text></a> }
        .into_any()
}

fn task(task: &Task) -> AnyView {
    let way = |(id, label): &(&str, &'static str)| view! { <a href=format!("#/{id}")>{*label}</a> }.into_any();
    card(task.title, vec![paragraph("hint", task.summary), block("ways", task.ways.iter().map(way).collect())])
}

fn title(text: &'static str) -> AnyView {
    view! { <h2 class="title">{text}</h2> }.into_any()
}

fn cells() -> AnyView {
    let tiles = super::board::tiles();
    maybe((!tiles.is_empty()).then(|| block("cells", vec![title("What is due"), block("tiles", tiles)])))
}

fn recent_work() -> AnyView {
    let draft = |procedure: &'static Procedure| {
        let job = Some(drafts::load(procedure)).filter(|job| form::is_own_work(procedure, job))?;
        let name = Some(naming::of_work(&job)).filter(|name| !name.is_empty()).map(|name| format!("{name} · "));
        let about = format!("{}as you left it", name.unwrap_or_default());
        Some(view! { <a class="tile" href=format!("#/{}", procedure.id)><b inner_html=html::prose(procedure.title)></b><span>{about}</span></a> }.into_any())
    };
    let record = |job: Job| {
        let is_set_up = test_day::is_set_up(&job);
        let open = if is_set_up { set_ups::start_from } else { drafts::replace };
        let verdict = markup(
            "",
            if is_set_up { "Set-up: start a test".to_owned() } else { archive::saved_verdict_html(&job.record) },
        );
        let facts = [
            procedures::find(&job.procedure).ok()?.title,
            &job.record.date,
            if job.is_simulated() { "simulated" } else { "" },
        ];
        let about = facts.into_iter().filter(|fact| !fact.is_empty()).collect::<Vec<_>>().join(" · ");
        let name = job.record.name.clone();
        Some(view! { <button type="button" class="tile" on:click=move |_| open(job.clone())><b>{name}</b><span>{about}</span>{verdict}</button> }.into_any())
    };
    let drafts = recent::all().into_iter().filter_map(draft).take(MOST_RECENT);
    let tiles: Vec<AnyView> =
        drafts.chain(records::readable().into_iter().filter_map(record).take(MOST_RECENT)).collect();
    maybe((!tiles.is_empty()).then(|| block("recent", vec![title("Recent work"), block("tiles", tiles)])))
}

fn catalogue() -> AnyView {
    let of_topic = |topic: Topic| {
        let entries = CATALOG.iter().filter(|procedure| procedure.topic == topic).map(|own| entry(own, false));
        view! { <section><h3>{topic.title()}</h3>{entries.collect::<Vec<_>>()}</section> }.into_any()
    };
    block("", vec![title("Every calculation"), block("topics", Topic::ALL.into_iter().map(of_topic).collect())])
}

/// The search is kept in the address, so that Back finds it again.
fn query_in_address() -> String {
    let query = route::current().1;
    query.strip_prefix("q=").and_then(|text| decode_uri_component(text).ok()).map(String::from).unwrap_or_default()
}

pub fn page() -> AnyView {
    let (query, offers) = (RwSignal::new(query_in_address()), Offers::default());
    StoredValue::new_local(EventListener::new(&window(), "hashchange", move |_| {
        if route::current().0.is_empty() {
            query.try_set(query_in_address());
        }
    }));
    let search = move |event| {
        let text = event_target_value(&event);
        route::set_query(
            "",
            &if text.is_empty() { String::new() } else { format!("q={}", encode_uri_component(&text)) },
        );
        query.set(text);
    };
    let body = reactive(move || match query.get().trim() {
        "" => block(
            "",
            vec![block("tasks", TASKS.iter().map(task).collect()), reactive(cells), reactive(recent_work), catalogue()],
        ),
        words => match finding::by_words(words) {
            found if found.is_empty() => paragraph("found", "Nothing has that name, symbol or paragraph."),
            found => block("found", found.into_iter().map(|own| entry(own, true)).collect()),
        },
    });
    let hint = "Search: FTP, bag, CFV, C_d, 1065.645";
    let page = view! {
        <div class="heading start">
            <h1 tabindex="-1">"Engine-testing calculations, with the working shown"</h1>
            <span class="summary">"40 CFR Part 1065, and the CVS calibrations of Part 86. Everything runs in this browser: your files go nowhere."</span>
        </div>
        <div class="actions search">
            <input type="search" aria-label=hint placeholder=hint prop:value=query on:input=search />
            {file_button("Start from a file", None, move |files| offers.take(files))}
            {file_button("Open job", None, toolbar::open_job)}
            <span class="hint">"or drop either on this page"</span>
        </div>
        {offers.view()}
        {body}
    };
    drop_zone(None, move |files| offers.take(files), page.into_any())
}
