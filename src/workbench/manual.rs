//! The pages of `docs/` that the site carries, as markup.

use pulldown_cmark::{CowStr, Event, Options, Parser, Tag, html};

/// Each one's file in `docs/`, less its ending, and its name in the list.
pub const PAGES: [(&str, &str); 11] = [
    ("page", "Using the page"),
    ("files", "Files"),
    ("calibration", "Flow meters and verifications"),
    ("cycles", "Duty cycles"),
    ("emissions", "Emissions"),
    ("records", "Records and reports"),
    ("live", "Live values"),
    ("editions", "Editions and errata"),
    ("procedures", "Every procedure"),
    ("jobs", "Jobs and the command"),
    ("hosting", "Hosting and tablets"),
];

/// `files.md#formats` as the site's address for it.
fn address(link: &str, from: &str) -> String {
    let (file, heading) = link.split_once('#').unwrap_or((link, ""));
    match if file.is_empty() { Some(from) } else { file.strip_suffix(".md").filter(|name| !name.contains('/')) } {
        Some(page) if heading.is_empty() => format!("#/manual/{page}"),
        Some(page) => format!("#/manual/{page}?{heading}"),
        None => link.to_owned(),
    }
}

/// Safe markup: any HTML in the text stays text.
pub fn to_html(page: &str, markdown: &str) -> String {
    let events = Parser::new_ext(markdown, Options::ENABLE_TABLES).map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::Link { link_type, dest_url, title, id }) => {
            Event::Start(Tag::Link { link_type, dest_url: CowStr::from(address(&dest_url, page)), title, id })
        }
        other => other,
    });
    let mut markup = String::new();
    html::push_html(&mut markup, events);
    markup
        .replace("<table>", r#"<div class="scroll" tabindex="0"><table>"#)
        .replace("</table>", "</table></div>")
        .replace("<pre>", r#"<pre tabindex="0">"#)
}
