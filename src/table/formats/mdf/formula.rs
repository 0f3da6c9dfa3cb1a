//! An algebraic conversion: numbers, `X`, the four operations and brackets.

use crate::error::{Error, Result, quoted};

pub enum Formula {
    Raw,
    Constant(f64),
    Operation(char, Box<[Formula; 2]>),
}

impl Formula {
    pub fn parse(text: &str) -> Result<Self> {
        /// Which also bounds how deep it nests.
        const LONGEST: usize = 200;
        let mut rest = text;
        let formula = (text.len() <= LONGEST).then(|| sum(&mut rest)).flatten().filter(|_| rest.trim().is_empty());
        formula.ok_or_else(|| Error::new(format!("its formula {} has more than + - * / and brackets", quoted(text))))
    }

    pub fn value(&self, raw: f64) -> f64 {
        match self {
            Self::Raw => raw,
            Self::Constant(value) => *value,
            Self::Operation(operator, operands) => {
                let (left, right) = (operands[0].value(raw), operands[1].value(raw));
                match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    _ => left / right,
                }
            }
        }
    }
}

fn take(rest: &mut &str, any_of: &str) -> Option<char> {
    *rest = rest.trim_start();
    let found = rest.chars().next().filter(|first| any_of.contains(*first))?;
    *rest = &rest[1..];
    Some(found)
}

fn chain(rest: &mut &str, operators: &str, operand: fn(&mut &str) -> Option<Formula>) -> Option<Formula> {
    let mut left = operand(rest)?;
    while let Some(operator) = take(rest, operators) {
        left = Formula::Operation(operator, Box::new([left, operand(rest)?]));
    }
    Some(left)
}

fn sum(rest: &mut &str) -> Option<Formula> {
    chain(rest, "+-", |rest| chain(rest, "*/", factor))
}

fn factor(rest: &mut &str) -> Option<Formula> {
    match take(rest, "(+-Xx") {
        Some('(') => sum(rest).filter(|_| take(rest, ")").is_some()),
        Some(sign @ ('+' | '-')) => Some(Formula::Operation(sign, Box::new([Formula::Constant(0.0), factor(rest)?]))),
        Some(_) => {
            *rest = rest.strip_prefix('1').unwrap_or(rest);
            Some(Formula::Raw)
        }
        None => {
            let (value, length) = fast_float2::parse_partial(*rest).ok()?;
            *rest = &rest[length..];
            Some(Formula::Constant(value))
        }
    }
}
