//! The few controls that every view is made of.

use std::rc::Rc;

use leptos::prelude::*;

use super::browser;
use crate::units::pretty_unit;

/// Each option's value and label.
pub type Options = Vec<(String, String)>;

pub fn options<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Options {
    pairs.into_iter().map(|(value, label)| (value.to_owned(), label.to_owned())).collect()
}

/// The units on offer, and `current` if it is another.
pub fn unit_options<'a>(units: impl IntoIterator<Item = &'a str>, current: &str) -> Options {
    let mut options: Options = units.into_iter().map(|unit| (unit.to_owned(), pretty_unit(unit))).collect();
    if options.iter().all(|(unit, _)| unit != current) {
        options.insert(
            0,
            (current.to_owned(), if current.is_empty() { "Unit?".to_owned() } else { pretty_unit(current) }),
        );
    }
    options
}

pub fn option_list(options: Options, value: &str) -> impl IntoView + use<> {
    let option = |(own, label): (String, String)| view! { <option prop:selected={own == value} value=own.clone()>{label}</option> };
    options.into_iter().map(option).collect_view()
}

pub fn select(
    label: impl Into<String>,
    options: Options,
    value: &str,
    on_change: impl Fn(String) + 'static,
) -> AnyView {
    fn build(label: String, options: Options, value: &str, on_change: Rc<dyn Fn(String)>) -> AnyView {
        view! { <select aria-label=label on:change=move |event| on_change(event_target_value(&event))>{option_list(options, value)}</select> }.into_any()
    }
    build(label.into(), options, value, Rc::new(on_change))
}

/// A list of things to do, which goes back to its title after each.
pub fn menu(title: &'static str, mut options: Options, on_choice: impl Fn(String) + 'static) -> AnyView {
    if options.is_empty() {
        return ().into_any();
    }
    options.insert(0, (String::new(), title.to_owned()));
    let chosen = move |event: web_sys::Event| {
        let value = event_target_value(&event);
        event_target::<web_sys::HtmlSelectElement>(&event).set_value("");
        if !value.is_empty() {
            on_choice(value);
        }
    };
    view! { <select class="menu" aria-label=title on:change=chosen>{option_list(options, "")}</select> }.into_any()
}

pub fn button(label: impl Into<String>, class: &'static str, on_click: impl Fn() + 'static) -> AnyView {
    fn build(label: String, class: &'static str, on_click: Rc<dyn Fn()>) -> AnyView {
        view! { <button type="button" class=class on:click=move |_| on_click()>{label}</button> }.into_any()
    }
    build(label.into(), class, Rc::new(on_click))
}

/// A button that opens the file chooser. `table` is the table that the file is for, if any.
pub fn file_button(
    label: &'static str,
    table: Option<&'static str>,
    on_files: impl Fn(Vec<web_sys::File>) + 'static,
) -> AnyView {
    let on_files: Rc<dyn Fn(Vec<web_sys::File>)> = Rc::new(on_files);
    view! {
        <label class="button">
            {label}
            <input type="file" class="unseen" data-table=table multiple on:change=move |event| on_files(browser::take_files(&event)) />
        </label>
    }
    .into_any()
}

/// A block that takes dropped files.
pub fn drop_zone(
    table: Option<&'static str>,
    on_files: impl Fn(Vec<web_sys::File>) + 'static,
    inner: AnyView,
) -> AnyView {
    let on_files: Rc<dyn Fn(Vec<web_sys::File>)> = Rc::new(on_files);
    let is_dragged_over = RwSignal::new(false);
    let over = move |event: web_sys::DragEvent| {
        event.prevent_default();
        is_dragged_over.set(true);
    };
    let dropped = move |event: web_sys::DragEvent| {
        event.prevent_default();
        is_dragged_over.set(false);
        on_files(browser::dropped_files(&event));
    };
    view! { <div class="zone" data-card=table class:over=is_dragged_over on:dragover=over on:dragleave=move |_| is_dragged_over.set(false) on:drop=dropped>{inner}</div> }
        .into_any()
}

/// A control under its name.
pub fn labelled(label: &'static str, control: AnyView) -> AnyView {
    view! { <label class="stacked"><span>{label}</span>{control}</label> }.into_any()
}

pub fn text_box(kind: &'static str, value: String, on_input: impl Fn(String) + 'static) -> AnyView {
    let on_input: Rc<dyn Fn(String)> = Rc::new(on_input);
    view! { <input type=kind autocomplete="off" prop:value=value on:input=move |event| on_input(event_target_value(&event)) /> }.into_any()
}

pub fn checkbox(label: &'static str, is_checked: bool, on_change: impl Fn(bool) + 'static) -> AnyView {
    let on_change: Rc<dyn Fn(bool)> = Rc::new(on_change);
    view! { <label class="check"><input type="checkbox" prop:checked=is_checked on:change=move |event| on_change(event_target_checked(&event)) />{label}</label> }
        .into_any()
}

pub fn paragraph(class: &'static str, text: impl Into<String>) -> AnyView {
    fn build(class: &'static str, text: String) -> AnyView {
        view! { <p class=class>{text}</p> }.into_any()
    }
    build(class, text.into())
}

/// Text that follows the signals that it reads.
pub fn live_text(class: &'static str, text: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    fn build(class: &'static str, text: std::sync::Arc<dyn Fn() -> String + Send + Sync>) -> AnyView {
        view! { <span class=class>{move || text()}</span> }.into_any()
    }
    build(class, std::sync::Arc::new(text))
}

/// `html` must be safe markup, as `present::html` makes it.
pub fn markup(class: &'static str, html: String) -> AnyView {
    view! { <span class=class inner_html=html></span> }.into_any()
}

pub fn block(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn card(title: impl Into<String>, children: Vec<AnyView>) -> AnyView {
    fn build(title: String, children: Vec<AnyView>) -> AnyView {
        view! { <section class="card"><h2>{title}</h2>{children}</section> }.into_any()
    }
    build(title.into(), children)
}

/// Opens when `opens` turns true, and is closed only by the user.
pub fn folded(class: &'static str, title: impl Into<String>, opens: Signal<bool>, children: Vec<AnyView>) -> AnyView {
    folded_noting(class, title.into(), (opens, RwSignal::new(false)), children)
}

/// Sets `was_opened`, for children that take too long to make before they are needed.
pub fn folded_noting(
    class: &'static str,
    title: String,
    (opens, was_opened): (Signal<bool>, RwSignal<bool>),
    children: Vec<AnyView>,
) -> AnyView {
    let note = move |_| {
        if was_opened.try_get_untracked() == Some(false) {
            was_opened.set(true);
        }
    };
    let element = NodeRef::<leptos::html::Details>::new();
    Effect::new(move || {
        if let (true, Some(element)) = (opens.get(), element.get()) {
            element.set_open(true);
        }
    });
    view! { <details class=class node_ref=element on:toggle=note><summary>{title}</summary>{children}</details> }
        .into_any()
}

/// A view that is made again whenever a signal that it reads changes.
pub fn reactive(view: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn build(view: std::sync::Arc<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
        (move || view()).into_any()
    }
    build(std::sync::Arc::new(view))
}

pub fn maybe(view: Option<AnyView>) -> AnyView {
    view.unwrap_or_else(|| ().into_any())
}

/// A table that scrolls sideways inside the page. Each row has its class.
pub fn table(label: impl Into<String>, headings: Vec<AnyView>, rows: Vec<(&'static str, Vec<AnyView>)>) -> AnyView {
    let headings = headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect_view();
    let row = |(class, cells): (&'static str, Vec<AnyView>)| view! { <tr class=class>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=label.into()>
            <table><thead><tr>{headings}</tr></thead><tbody>{rows.into_iter().map(row).collect_view()}</tbody></table>
        </div>
    }
    .into_any()
}

pub fn text(text: impl Into<String>) -> AnyView {
    text.into().into_any()
}
