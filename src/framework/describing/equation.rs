//! An equation with the values that went into it.

use crate::units::{Term, Unit, Variable, shortest};

/// One more than 1065.20(e) asks of a value that is passed on.
const DIGITS: usize = 7;

#[derive(Debug, PartialEq)]
pub struct Equation {
    /// Its number, or its paragraph where it has none.
    pub source: &'static str,
    /// LaTeX. In a formula, this is the right side, and `$name$` stands for a term.
    latex: &'static str,
    /// False where the equation is only stated: a sum, a table or an implicit equation.
    is_formula: bool,
    /// Units to put values in, where the equation does not take coherent SI.
    units: &'static [&'static str],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub equation: &'static Equation,
    pub result: Term,
    /// May have more than the equation takes. They are sorted out only when the working is shown.
    pub(in crate::framework) offered: Vec<Term>,
    /// The row or group that it is worked for.
    pub context: String,
}

impl Equation {
    pub const fn formula(source: &'static str, latex: &'static str) -> Self {
        Self { source, latex, is_formula: true, units: &[] }
    }

    pub const fn stated(source: &'static str, latex: &'static str) -> Self {
        Self { is_formula: false, ..Self::formula(source, latex) }
    }

    pub const fn in_units(self, units: &'static [&'static str]) -> Self {
        Self { units, ..self }
    }

    fn takes(&self, variable: &Variable) -> bool {
        !self.is_formula || self.latex.split('$').skip(1).step_by(2).any(|name| name == variable.name)
    }
}

impl Step {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.offered.iter().filter(|term| self.equation.takes(term.variable))
    }

    /// The first term, or else the result, that is not a finite number.
    pub(in crate::framework) fn out_of_range(&self) -> Option<&Term> {
        let term = self.offered.iter().find(|term| !term.si.is_finite() && self.equation.takes(term.variable));
        term.or((!self.result.si.is_finite()).then_some(&self.result))
    }

    /// A term's value and unit as this equation takes it.
    pub fn value(&self, term: Term) -> (f64, &'static str) {
        let measure = term.variable.measure;
        let mut own = self.equation.units.iter().filter(|_| !measure.si.is_empty());
        let (unit, text) =
            own.find_map(|text| Some((measure.unit(text).ok()?, *text))).unwrap_or((Unit::ONE, measure.si));
        (unit.express(term.si), text)
    }

    pub fn digits(&self, term: Term) -> String {
        shortest(self.value(term).0, DIGITS.max(term.variable.digits))
    }

    /// The equation in symbols, as LaTeX.
    pub fn symbolic(&self) -> String {
        match self.equation.is_formula {
            true => {
                let right = self.filled(|term| latex_symbol(term.variable.symbol));
                let variable = self.result.variable;
                format!(
                    "{} = {right}",
                    latex_symbol(if variable.symbol.is_empty() { variable.name } else { variable.symbol })
                )
            }
            false => self.equation.latex.to_owned(),
        }
    }

    /// A formula's right side in numbers, as LaTeX.
    pub fn substituted(&self) -> Option<String> {
        let number = |term| match self.digits(term) {
            digits if digits.contains('e') => format!(r"({}}})", digits.replace('e', r" \cdot 10^{")),
            digits if digits.starts_with('-') => format!("({digits})"),
            digits => digits,
        };
        self.equation.is_formula.then(|| self.filled(number))
    }

    fn filled(&self, write: impl Fn(Term) -> String) -> String {
        let piece = |(index, piece): (usize, &str)| match self.offered.iter().find(|term| term.variable.name == piece) {
            _ if index % 2 == 0 => piece.to_owned(),
            Some(term) => format!("{{{}}}", write(*term)),
            None => format!(r"\text{{missing {piece}}}"),
        };
        self.equation.latex.split('$').enumerate().map(piece).collect()
    }
}

/// `ṅ_ref` as `\dot{n}_{\mathrm{ref}}`.
fn latex_symbol(symbol: &str) -> String {
    let (rest, superscript) = symbol.split_once('^').unwrap_or((symbol, ""));
    let (base, subscript) = rest.split_once('_').unwrap_or((rest, ""));
    let mut latex = match base {
        "ṅ" => r"\dot{n}".to_owned(),
        "ṁ" => r"\dot{m}".to_owned(),
        "V̇" => r"\dot{V}".to_owned(),
        "ȳ" => r"\bar{y}".to_owned(),
        "Δp" | "ΔP" | "Δt" => format!(r"\Delta {}", &base[2..]),
        _ if base.ends_with('\u{304}') => format!(r"\bar{{{}}}", base.trim_end_matches('\u{304}')),
        _ if base.chars().count() > 1 => upright(base),
        _ => base.to_owned(),
    };
    for (mark, script) in [('_', subscript), ('^', superscript)] {
        if !script.is_empty() {
            latex += &format!("{mark}{{{}}}", upright(&script.replace('_', ",")));
        }
    }
    latex
}

/// The typesetter prints what is in `\text` as it stands, and takes a bare `%` for a comment, so these go outside it.
fn upright(words: &str) -> String {
    format!(r"\text{{{words}}}").replace('%', r"}\%\text{").replace('#', r"}\#\text{").replace(r"\text{}", "")
}
