//! Paragraphs of the regulation, as links to the eCFR.

use crate::present::html::escape;

/// Part 86 is followed as of 2012, and the eCFR's text of today is another.
const LINKED_PARTS: [&str; 7] = ["1065.", "1036.", "1033.", "1039.", "1042.", "1048.", "1054."];

/// The length of `1065.640(e)(3)` at the start of the text, and of its section alone.
fn paragraph_at(text: &str) -> Option<(usize, usize)> {
    let part = LINKED_PARTS.iter().find(|part| text.starts_with(**part))?.len();
    let section = part + text[part..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = section;
    while let Some((level, _)) = text[end..].strip_prefix('(').and_then(|rest| rest.split_once(')'))
        && (1..=4).contains(&level.len())
        && level.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        end += level.len() + 2;
    }
    // In the other parts a figure such as 1039.5 is likelier a reading.
    (section >= part + if text.starts_with("1065") { 2 } else { 3 }).then_some((end, section))
}

/// The text as safe markup, with each paragraph in it a link.
pub fn linked(text: &str) -> String {
    let (mut html, mut done) = (String::new(), 0);
    for (start, _) in text.match_indices("10") {
        let Some((end, section)) = paragraph_at(&text[start..]).filter(|_| start >= done) else { continue };
        let (whole, section) = (&text[start..start + end], &text[start..start + section]);
        let anchor = if whole == section { String::new() } else { format!("#p-{whole}") };
        html += &format!(
            r#"{}<a class="cite" href="https://www.ecfr.gov/current/title-40/section-{section}{anchor}" target="_blank" rel="noopener noreferrer">{whole}</a>"#,
            escape(&text[done..start])
        );
        done = start + end;
    }
    html + &escape(&text[done..])
}
