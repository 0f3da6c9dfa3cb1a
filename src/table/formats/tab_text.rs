//! Words as one cell of tab-separated text.

pub fn one_cell(text: &str) -> String {
    match text.replace(['\t', '\r', '\n'], " ") {
        text if text.contains('"') => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text,
    }
}
