//! Messages that belong to no field: what was just done, how to undo it, and what went wrong.

use std::sync::{Arc, LazyLock};

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use web_sys::HtmlElement;

use super::{find, route};

#[derive(Clone)]
struct Notice {
    /// A newer notice on the same topic takes this one's place.
    topic: &'static str,
    text: String,
    is_fault: bool,
    action: Option<Action>,
    /// Where it was posted.
    page: String,
}

/// A button's label, and what it does.
type Action = (&'static str, Arc<dyn Fn() + Send + Sync>);

static NOTICES: LazyLock<ArcRwSignal<Vec<Notice>>> = LazyLock::new(Default::default);

/// These are about the app as a whole. Any other notice is left behind with its page.
const EVERYWHERE: [&str; 3] = ["update", "storage", "recording"];

fn post(topic: &'static str, text: String, is_fault: bool, action: Option<Action>) {
    dismiss(topic);
    NOTICES.update(|notices| notices.push(Notice { topic, text, is_fault, action, page: route::current().0 }));
}

pub fn arrive_at(page: &str) {
    NOTICES.update(|notices| notices.retain(|notice| notice.page == page || EVERYWHERE.contains(&notice.topic)));
}

pub fn dismiss(topic: &str) {
    NOTICES.maybe_update(|notices| {
        let before = notices.len();
        notices.retain(|notice| notice.topic != topic);
        notices.len() != before
    });
}

/// Goes by itself.
pub fn tell(text: impl Into<String>) {
    let text = text.into();
    post("told", text.clone(), false, None);
    Timeout::new(6000, move || NOTICES.update(|notices| notices.retain(|notice| notice.text != text))).forget();
}

pub fn fault(topic: &'static str, text: impl Into<String>) {
    post(topic, text.into(), true, None);
}

pub fn offer(
    topic: &'static str,
    text: impl Into<String>,
    label: &'static str,
    action: impl Fn() + Send + Sync + 'static,
) {
    post(topic, text.into(), false, Some((label, Arc::new(action))));
}

/// Tells the style sheet, so that the verdict's bar stands above them.
fn publish_height() {
    if let (Some(notices), Some(root)) = (find(".notices"), find("html")) {
        let _ = HtmlElement::style(&root).set_property("--notices", &format!("{}px", notices.offset_height()));
    }
}

/// A strip along the foot of the screen. It has room of its own after the page, so that nothing stays under it.
pub fn view() -> impl IntoView {
    Effect::new(|| {
        NOTICES.track();
        request_animation_frame(publish_height);
    });
    let one = |Notice { topic, text, is_fault, action, .. }| {
        let button = action.map(|(label, action)| {
            let act = move |_| {
                dismiss(topic);
                action();
            };
            view! { <button type="button" on:click=act>{label}</button> }
        });
        view! {
            <div class="notice" class:fault=is_fault data-notice=topic>
                <p>{text}</p>
                {button}
                <button type="button" class="quiet" aria-label="Dismiss" on:click=move |_| dismiss(topic)>"✕"</button>
            </div>
        }
    };
    view! { <div class="notices" role="status">{move || NOTICES.get().into_iter().map(one).collect_view()}</div> }
}
