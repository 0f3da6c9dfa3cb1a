//! A message in the form's own words, where it has a name that only the job file shows.

use crate::framework::Procedure;

/// An input whose name is its symbol is seen in the form by that name.
fn label_of(procedure: &Procedure, word: &str, before: &str) -> Option<String> {
    let table = procedure.tables.iter().find(|spec| spec.name == word);
    if let Some(spec) = table.filter(|_| before.ends_with("able ") || word.contains('_')) {
        return Some(format!("“{}”", spec.title));
    }
    // A plain word is the input's name only where a message starts with it.
    if !word.contains('_') && !before.is_empty() {
        return None;
    }
    let group = procedure.all_groups().find(|group| group.inputs.iter().any(|input| input.name() == word))?;
    let variable = procedure.input(word)?.variable;
    variable.symbol.is_empty().then(|| match variable.label.contains(' ') {
        true => format!("“{}”", variable.label),
        false => format!("“{}” under {}", variable.label, group.title),
    })
}

/// What stands in quotes is the user's own text, and is left alone.
pub fn in_form_words(procedure: &Procedure, message: &str) -> String {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut text, mut is_quoted) = (String::new(), false);
    for piece in message.split_inclusive(|letter| !is_in_word(letter)) {
        let (word, end) = piece.split_at(piece.trim_end_matches(|letter| !is_in_word(letter)).len());
        match label_of(procedure, word, &text).filter(|_| !is_quoted) {
            Some(label) => text += &label,
            None => text += word,
        }
        text += end;
        is_quoted ^= matches!(end, "\"" | "“" | "”");
    }
    text
}
