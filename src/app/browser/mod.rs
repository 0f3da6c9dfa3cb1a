//! Small services of the browser.

pub mod calls;
pub mod notices;
pub mod on_screen;
pub mod reading;
pub mod route;
pub mod visits;

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::utils::{document, window};
use js_sys::{Function, Reflect};
use wasm_bindgen::closure::Closure;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    CustomEvent, CustomEventInit, FileList, HtmlAnchorElement, HtmlElement, HtmlInputElement, ScrollIntoViewOptions,
    ScrollLogicalPosition,
};

/// Tells `boot.js`.
pub fn announce(event: &str, detail: &str) {
    let init = CustomEventInit::new();
    init.set_detail(&detail.into());
    if let Ok(event) = CustomEvent::new_with_event_init_dict(event, &init) {
        let _ = window().dispatch_event(&event);
    }
}

/// `undefined` where there is no such property, or no object.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or(JsValue::UNDEFINED)
}

pub fn object(entries: &[(&str, &JsValue)]) -> JsValue {
    let object = js_sys::Object::new();
    for (name, value) in entries {
        let _ = Reflect::set(&object, &(*name).into(), value);
    }
    object.into()
}

/// A thrown value's own words.
pub fn cause(thrown: &JsValue) -> String {
    property(thrown, "message")
        .as_string()
        .filter(|message| !message.is_empty())
        .or_else(|| property(thrown, "name").as_string())
        .or_else(|| thrown.as_string())
        .unwrap_or_default()
}

/// An address that serves the text for long enough to download it.
pub fn address_of(media_type: &str, text: &str) -> String {
    address_of_blob(Blob::new_with_options(text, Some(media_type)))
}

pub fn address_of_blob(blob: Blob) -> String {
    let url = ObjectUrl::from(blob);
    let address = url.to_string();
    Timeout::new(60_000, move || drop(url)).forget();
    address
}

pub fn download(name: &str, media_type: &str, text: &str) {
    download_from(name, &address_of(media_type, text));
}

pub fn download_from(name: &str, url: &str) {
    if let Ok(link) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        link.set_href(url);
        link.set_download(name);
        link.click();
    }
}

pub fn files_of(list: Option<FileList>) -> Vec<web_sys::File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

pub fn dropped_files(event: &web_sys::DragEvent) -> Vec<web_sys::File> {
    files_of(event.data_transfer().and_then(|data| data.files()))
}

/// Empties the chooser, so that the same file can be chosen again after it is mended.
pub fn take_files(event: &web_sys::Event) -> Vec<web_sys::File> {
    let Some(input) = event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok()) else {
        return Vec::new();
    };
    let files = files_of(input.files());
    input.set_value("");
    files
}

/// Refuses a file over the limit before reading it.
pub async fn read(file: &web_sys::Blob) -> crate::error::Result<Vec<u8>> {
    crate::table::limits::check_bytes(file.size() as u64, "the file")?;
    let bytes = gloo::file::futures::read_as_bytes(&Blob::from(file.clone())).await;
    bytes.map_err(|cause| crate::Error::new(format!("the file cannot be read: {cause}")))
}

/// Starts with the time, so that ids sort by age.
pub fn new_id() -> String {
    let mut random = [0; 8];
    let _ = window().crypto().and_then(|crypto| crypto.get_random_values_with_u8_array(&mut random));
    format!("{:012x}-{:016x}", js_sys::Date::now() as u64, u64::from_le_bytes(random))
}

pub fn today() -> String {
    let now = js_sys::Date::new_0();
    format!("{:04}-{:02}-{:02}", now.get_full_year(), now.get_month() + 1, now.get_date())
}

/// That of a column of charts, as the style sheet lays them out, so that their text is not scaled down.
pub fn chart_width() -> u32 {
    const NARROWEST_COLUMN: i32 = 384;
    const GAP: i32 = 16;
    let of_page = || (gloo::utils::document_element().client_width() - 60).min(640);
    let room = find("[role=tabpanel]").map_or_else(of_page, |panel| panel.client_width()) + GAP;
    (room / (room / (NARROWEST_COLUMN + GAP)).max(1) - GAP).max(340) as u32
}

pub fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

pub fn scroll_to(selector: &str) {
    find(selector).inspect(|element| element.scroll_into_view());
}

/// Opens any fold around it, and puts it in the middle of the screen with the focus.
pub fn reveal(selector: &str) {
    let Some(element) = find(selector) else { return };
    let mut fold = element.closest("details").ok().flatten();
    while let Some(own) = fold {
        let _ = own.set_attribute("open", "");
        fold = own.parent_element().and_then(|parent| parent.closest("details").ok()?);
    }
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Center);
    element.scroll_into_view_with_scroll_into_view_options(&options);
    let _ = element.focus();
}

/// Runs `work` once the page has been painted as it is now. A hidden page is never painted.
pub fn after_paint(work: Box<dyn FnOnce()>) {
    // Bound to its arguments, so that the frame itself does not wait for a call into the module.
    let set_timeout: Function = property(&window(), "setTimeout").unchecked_into();
    let start_timer: Function = set_timeout.bind2(&window(), &Closure::once_into_js(work), &0.into()).unchecked_into();
    match document().hidden() {
        true => drop(start_timer.call0(&JsValue::UNDEFINED)),
        false => drop(window().request_animation_frame(&start_timer)),
    }
}

pub async fn next_paint() {
    let (sender, receiver) = futures_channel::oneshot::channel();
    after_paint(Box::new(move || sender.send(()).unwrap_or_default()));
    let _ = receiver.await;
}
