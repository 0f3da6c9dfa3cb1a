//! The page. Views only wire events: the logic is in `workbench`.
//!
//! Imports go `shell` → `pages` → `form`, `result` → `draft` → `engine`, `live` → `store` → `widgets`, `browser`.

mod backup;
mod browser;
mod draft;
mod engine;
mod form;
mod keeping;
mod live;
mod pages;
mod printing;
mod recent;
mod result;
mod shell;
mod store;
mod widgets;
mod worker;

use std::process::ExitCode;

/// One module serves as the page and as its worker, which has no window.
pub fn main() -> ExitCode {
    if web_sys::window().is_none() {
        worker::serve();
    } else {
        std::panic::set_hook(Box::new(|fault| browser::announce("calc1065-fault", &fault.to_string())));
        leptos::mount::mount_to_body(shell::shell);
        browser::announce("calc1065-started", "");
    }
    ExitCode::SUCCESS
}
