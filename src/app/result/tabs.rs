//! Charts, tables and the working. Only the open tab is drawn, and after the figures have been painted.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{chart, table};
use crate::app::draft::Draft;
use crate::app::widgets::{block, maybe, paragraph, reactive};
use crate::app::{browser, engine};
use crate::workbench::{Detail, Question, Reply, Tab};

pub fn tabs(draft: Draft) -> AnyView {
    let all =
        Memo::new(move |_| draft.outcome.with(|now| now.shown().map(|shown| shown.tabs.clone()).unwrap_or_default()));
    let chosen = RwSignal::new(None);
    let open = Memo::new(move |_| {
        all.with(|all| Some(all.iter().find(|(tab, _)| chosen.get().as_ref() == Some(tab)).or(all.first())?.0.clone()))
    });
    let detail = follow(draft, open);
    let on_key = move |event: web_sys::KeyboardEvent| {
        let all = all.get_untracked();
        let step = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => all.len().saturating_sub(1),
            _ => return,
        };
        if let Some(index) = all.iter().position(|(tab, _)| Some(tab) == open.get_untracked().as_ref()) {
            chosen.set(Some(all[(index + step) % all.len()].0.clone()));
            request_animation_frame(|| drop(browser::find("[role=tab][aria-selected=true]").map(|tab| tab.focus())));
        }
    };
    let tab = move |(tab, label): (Tab, String)| {
        let own = tab.clone();
        let is_open = Memo::new(move |_| open.get().as_ref() == Some(&own));
        let order = move || if is_open.get() { "0" } else { "-1" };
        view! { <button type="button" role="tab" tabindex=order aria-selected=move || is_open.get().to_string() on:click=move |_| chosen.set(Some(tab.clone()))>{label}</button> }
    };
    let content = reactive(move || maybe(detail.get().map(|detail| untrack(|| draw(draft, detail)))));
    view! {
        <div class="card tabs" hidden=move || all.with(Vec::is_empty)>
            <div role="tablist" aria-label="Details" on:keydown=on_key>{move || all.get().into_iter().map(tab).collect_view()}</div>
            <div role="tabpanel" aria-label="Details">{content}</div>
        </div>
    }
    .into_any()
}

/// What the open tab holds for the current result, or why it cannot be had.
fn follow(draft: Draft, open: Memo<Option<Tab>>) -> RwSignal<Option<Result<Detail, String>>> {
    let (detail, round) = (RwSignal::new(None), StoredValue::new(0_u32));
    Effect::new(move || {
        draft.outcome.track();
        round.update_value(|round| *round += 1);
        let (Some(tab), Some(job), own) = (open.get(), draft.asked(), round.get_value()) else {
            return detail.set(None);
        };
        let is_wanted = move || round.try_get_value() == Some(own);
        spawn_local(async move {
            browser::next_paint().await;
            if !is_wanted() {
                return;
            }
            match engine::ask(&job, Question::Detail { tab, chart_width: browser::chart_width() }).await {
                Reply::Detail(drawn) if is_wanted() => detail.set(Some(Ok(drawn))),
                Reply::Refused(why) if is_wanted() => detail.set(Some(Err(why))),
                _ => {}
            }
        });
    });
    detail
}

fn draw(draft: Draft, detail: Result<Detail, String>) -> AnyView {
    match detail {
        Ok(Detail::Charts(charts)) => block(
            "charts",
            charts.into_iter().enumerate().map(|(index, own)| chart::interactive(draft, index, own)).collect(),
        ),
        Ok(Detail::Table(page)) => table::table(draft, page),
        Ok(Detail::Working(steps)) => {
            let steps = steps.into_iter().map(|html| view! { <li class="step" inner_html=html></li> }).collect_view();
            view! { <ol class="working scroll" tabindex="0" aria-label="Working">{steps}</ol> }.into_any()
        }
        Err(why) => paragraph("error", format!("This cannot be shown: {why}.")),
    }
}
