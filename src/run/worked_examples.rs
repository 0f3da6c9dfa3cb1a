//! Recomputes the regulation's examples, and sets printed beside computed.

use serde::Serialize;

use super::table_sources::NoFiles;
use crate::error::{Error, Result};
use crate::framework::{Example, Printed, Procedure, Remark, Report};
use crate::procedures::CATALOG;
use crate::support::sorting::sort_by_key;
use crate::units::rounding::{decimal, decimal_of, place, round_to};
use crate::units::{Unit, Variable, number, shortest, with_unit};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Agrees,
    Rounding,
    Misprint,
    NotRecomputable,
    InPicture,
    /// A fault in this program: the figures differ and no reason is known, or the reason does not hold.
    Unexplained,
}

#[derive(Serialize)]
pub struct Finding {
    pub output: &'static str,
    pub symbol: &'static str,
    pub printed: String,
    pub computed: String,
    pub verdict: Verdict,
    pub reason: String,
}

pub struct Audit {
    pub procedure: &'static Procedure,
    pub example: &'static Example,
    pub findings: Vec<Finding>,
}

impl Verdict {
    pub fn words(self) -> &'static str {
        match self {
            Self::Agrees => "Agrees",
            Self::Rounding => "Differs by the example's rounding",
            Self::Misprint => "Misprint",
            Self::NotRecomputable => "Cannot be recomputed",
            Self::InPicture => "Printed only as a picture",
            Self::Unexplained => "UNEXPLAINED",
        }
    }
}

/// Every printed example, in the order of the regulation.
pub fn all() -> Vec<Audit> {
    let of_procedure = |&procedure: &&'static Procedure| {
        let printed = procedure.examples.iter().filter(|example| !example.is_sample());
        printed.map(move |example| Audit { procedure, example, findings: findings(procedure, example) })
    };
    let mut audits: Vec<Audit> = CATALOG.iter().flat_map(of_procedure).collect();
    sort_by_key(&mut audits, |audit| (audit.section().len(), audit.example.paragraph));
    audits
}

impl Audit {
    /// `1065.640` of `1065.640(b)(1)`.
    pub fn section(&self) -> &'static str {
        self.example.paragraph.split('(').next().unwrap_or_default()
    }
}

fn findings(procedure: &Procedure, example: &Example) -> Vec<Finding> {
    let report = super::run(&example.job(procedure.id), &mut NoFiles);
    let finding = |printed: &Printed| {
        let plain = |verdict, reason: String| Finding {
            output: printed.output,
            symbol: printed.output,
            printed: printed.text.to_owned(),
            computed: String::new(),
            verdict,
            reason,
        };
        match printed.remark {
            Remark::NotRecomputable(reason) => plain(Verdict::NotRecomputable, reason.to_owned()),
            _ => report
                .as_ref()
                .map_err(Error::clone)
                .and_then(|report| compare(report, printed))
                .unwrap_or_else(|error| plain(Verdict::Unexplained, error.to_string())),
        }
    };
    example.printed.iter().map(finding).collect()
}

/// An output's value, or a result column's values.
fn figures<'a>(report: &'a Report, name: &str) -> Option<(&'static Variable, &'a str, &'a [f64])> {
    match name.split_once('.') {
        Some((table, column)) => report
            .table(table)?
            .column(column)
            .map(|column| (column.variable, column.unit.as_str(), column.values.numbers())),
        None => report
            .output(name)
            .map(|figure| (figure.variable, figure.unit.as_str(), std::slice::from_ref(&figure.value))),
    }
}

/// Whether `value`, rounded to the last digit of `digits`, is that number.
fn rounds_to(value: f64, digits: &str) -> Result<bool> {
    let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, "0"));
    let decimals = decimal(mantissa)?.scale() as i32 - exponent.parse::<i32>().unwrap_or(0);
    Ok(round_to(decimal_of(value)?, place(decimals)?)? == decimal(digits)?)
}

fn compare(report: &Report, printed: &Printed) -> Result<Finding> {
    let (variable, unit, values) =
        figures(report, printed.output).ok_or_else(|| Error::new("it is not among the results"))?;
    let items: Vec<(&str, &str)> = printed.text.split(';').map(number::split_unit).collect();
    let printed_unit = items.last().map(|item| item.1).filter(|text| !text.is_empty()).unwrap_or(unit);
    let [from, to] = [unit, printed_unit].map(|text| variable.measure.unit(text).unwrap_or(Unit::ONE));
    let values: Vec<f64> = values.iter().map(|value| to.express(from.to_si(*value))).collect();
    let agrees = |values: &[f64]| {
        values.len() == items.len()
            && values.iter().zip(&items).all(|(value, item)| rounds_to(*value, item.0) == Ok(true))
    };
    let (verdict, reason) = match (printed.remark, agrees(&values)) {
        (Remark::InPicture, _) => (Verdict::InPicture, "Compare the computed value with the published page."),
        (Remark::None, true) => (Verdict::Agrees, ""),
        (Remark::Rounding(reason, replay), false) if agrees(&[replay()]) => (Verdict::Rounding, reason),
        (Remark::Misprint(reason), false) => (Verdict::Misprint, reason),
        (_, true) => (Verdict::Unexplained, "It agrees, though it is marked as differing."),
        _ => (Verdict::Unexplained, "It differs, and no reason that is known accounts for that."),
    };
    let digits =
        items.iter().map(|item| item.0.bytes().filter(u8::is_ascii_digit).count() + 2).max().unwrap_or(0).clamp(6, 14);
    let joined = |texts: Vec<String>| with_unit(&texts.join("; "), printed_unit);
    Ok(Finding {
        output: printed.output,
        symbol: if variable.symbol.is_empty() { variable.label } else { variable.symbol },
        printed: if printed.text.is_empty() {
            String::new()
        } else {
            joined(items.iter().map(|item| item.0.to_owned()).collect())
        },
        computed: joined(values.iter().map(|value| shortest(*value, digits)).collect()),
        verdict,
        reason: reason.to_owned(),
    })
}
