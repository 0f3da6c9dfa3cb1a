//! A result's working, typeset as MathML.

use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};

use super::html::{self, escape};
use crate::framework::Step;
use crate::units::{Term, pretty_unit, with_unit};

/// The items of a list.
pub fn steps(steps: &[Step]) -> String {
    steps.iter().map(|own| format!(r#"<li class="step">{}</li>"#, step(own))).collect()
}

/// Its source, the equation, the same in numbers, and the values that went in.
pub fn step(step: &Step) -> String {
    let value = |term: Term| escape(&with_unit(&step.digits(term).replace('-', "−"), step.value(term).1));
    let named = |term: &Term| {
        let name = if term.variable.symbol.is_empty() { term.variable.name } else { term.variable.symbol };
        format!("<span>{} = {}</span>", html::symbol(name), value(*term))
    };
    let context = if step.context.is_empty() { String::new() } else { format!(" · {}", escape(&step.context)) };
    let outcome = match step.substituted() {
        Some(numbers) => {
            let unit = escape(&pretty_unit(step.value(step.result).1));
            format!("{} <b>= {} {unit}</b>", math(&format!("= {numbers}")), step.digits(step.result).replace('-', "−"))
        }
        None => format!("<b>{}</b>", named(&step.result)),
    };
    format!(
        r#"<p class="source">{} <span>{}{context}</span></p><div class="equation">{}</div><div class="equation">{outcome}</div><p class="terms">{}</p>"#,
        html::prose(step.result.variable.label),
        escape(step.equation.source),
        math(&step.symbolic()),
        step.terms().map(named).collect::<Vec<_>>().join(" "),
    )
}

/// Browsers do not break MathML across lines, so a long equation is set in pieces.
pub fn math(latex: &str) -> String {
    let set = |piece: &str| {
        let (source, storage, mut mathml) = (format!(r"\displaystyle {{}} {piece}"), Storage::new(), String::new());
        match push_mathml(&mut mathml, Parser::new(&source, &storage), RenderConfig::default()) {
            Ok(()) => with_low_accents(&mathml),
            Err(_) => format!("<code>{}</code>", escape(piece)),
        }
    };
    pieces(latex).into_iter().map(set).collect()
}

/// WebKit sets an accent's baseline on top of its letter, so `˙` floats. A mark that stands on the baseline does not.
fn with_low_accents(mathml: &str) -> String {
    mathml
        .replace("<mover>", r#"<mover accent="true">"#)
        .replace("<mi>˙</mi></mover>", r#"<mtext>.</mtext></mover>"#)
        .replace("<mi>‾</mi></mover>", r#"<mtext>_</mtext></mover>"#)
}

/// Cuts before operators that no brace or `\left` encloses.
fn pieces(latex: &str) -> Vec<&str> {
    const SHORTEST: usize = 36;
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_i32);
    for (at, c) in latex.char_indices() {
        let rest = &latex[at..];
        depth += i32::from(c == '{' || rest.starts_with(r"\left")) - i32::from(c == '}' || rest.starts_with(r"\right"));
        let is_operator = [" + ", " - ", r" \cdot ", r" \quad "].iter().any(|operator| rest.starts_with(operator));
        if depth == 0 && is_operator && at - start >= SHORTEST && !rest.starts_with(r" \cdot 10^") {
            pieces.push(&latex[start..at]);
            start = at;
        }
    }
    pieces.push(&latex[start..]);
    pieces
}
