//! The address after `#/`.

use gloo::utils::window;

/// The page's name, and what follows a `?`.
pub fn current() -> (String, String) {
    let hash = window().location().hash().unwrap_or_default();
    let path = hash.trim_start_matches(['#', '/']);
    let (page, query) = path.split_once('?').unwrap_or((path, ""));
    (page.trim_end_matches('/').to_owned(), query.to_owned())
}

pub fn go_to(page: &str) {
    let _ = window().location().set_hash(&format!("/{page}"));
}

/// Without a step in the history, and without telling the page.
pub fn set_query(page: &str, query: &str) {
    let address = if query.is_empty() { format!("#/{page}") } else { format!("#/{page}?{query}") };
    let _ =
        window().history().and_then(|history| history.replace_state_with_url(&history.state()?, "", Some(&address)));
}

pub fn link(page: &str, query: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#/{page}?{query}", address.split('#').next().unwrap_or_default())
}
