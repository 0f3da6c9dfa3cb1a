//! Figures, criteria, tables and plots in the units that a job asks for.

use super::figures::{Check, Figure, FigurePart, ReportColumn, ReportTable, Unchecked, text_of};
use crate::error::{Error, Result, listed, quoted};
use crate::framework::computing::findings::Output;
use crate::framework::computing::plot::Plot;
use crate::framework::computing::rulings::Ruling;
use crate::framework::describing::criterion::{Case, Comparison, Limit};
use crate::framework::describing::parts::ResultTable;
use crate::framework::job::Job;
use crate::framework::procedure::Procedure;
use crate::table::Values;
use crate::units::{Unit, UnitSystem, Variable, kind, shortest, with_unit};

/// The significant digits of a criterion's value and limit, unless it takes more to tell them apart.
const CRITERION_DIGITS: usize = 6;

/// The job's choice of units.
pub struct Display<'a>(pub &'a Job, pub UnitSystem);

impl Display<'_> {
    pub fn validate(&self, procedure: &Procedure) -> Result<()> {
        for (key, unit) in &self.0.display {
            let Some((_, variable)) = procedure.displayed().find(|(known, _)| known == key) else {
                let known = listed(procedure.displayed().map(|(key, _)| key));
                return Err(Error::new(format!(
                    "display: there is no result {}; the results are {known}",
                    quoted(key)
                )));
            };
            let refuse = |message: String| Error::new(format!("display: {key}: {message}"));
            let parsed = variable.unit(unit).map_err(|error| refuse(error.message))?;
            // Statistics take any unit as a label, and convert none.
            let only_relabels = *variable.measure == kind::ANY.0 && !unit.is_empty();
            if variable.measure.needs_barometer(parsed) || only_relabels {
                return Err(refuse(format!("is {}, and cannot be shown in {}", variable.measure.name, quoted(unit))));
            }
        }
        Ok(())
    }

    pub fn unit(&self, key: &str, variable: &Variable) -> (Unit, String) {
        let text = self.0.display.get(key).map_or(variable.measure.usual_unit(self.1), String::as_str);
        (variable.measure.unit(text).unwrap_or(Unit::ONE), text.to_owned())
    }

    /// For a criterion or an axis: the unit of the output or column with its name.
    fn unit_like(&self, variable: &Variable) -> (Unit, String) {
        let is_like = |(key, unit): &(&String, &String)| {
            key.rsplit('.').next() == Some(variable.name) && variable.measure.unit(unit).is_ok()
        };
        self.unit(self.0.display.iter().find(is_like).map_or("", |(key, _)| key), variable)
    }

    pub fn figure(&self, Output { term, unit, text, parts }: Output) -> Result<Figure> {
        let (variable, is_unit_fixed) = (term.variable, unit.is_some());
        let (factor, unit) = unit.map_or_else(|| self.unit(variable.name, variable), |unit| (Unit::ONE, unit));
        let value = finite(factor.express(term.si), variable)?;
        let part = |(name, si)| {
            let value = finite(factor.express(si), variable)?;
            Ok(FigurePart { name, value, text: text_of(variable, value) })
        };
        let parts = parts.into_iter().map(part).collect::<Result<_>>()?;
        Ok(Figure {
            variable,
            value,
            unit,
            text: text.unwrap_or_else(|| text_of(variable, value)),
            parts,
            is_unit_fixed,
        })
    }

    fn check(
        &self,
        Case { name, paragraph, .. }: Case,
        Comparison { term, limit, unit, decimals }: Comparison,
    ) -> Result<Check> {
        let (variable, passed) = (term.variable, limit.allows(term.si));
        let (factor, unit) = unit.map_or_else(|| self.unit_like(variable), |unit| (Unit::ONE, unit));
        let value = finite(factor.express(term.si), variable)?;
        let bounds = match limit {
            Limit::AtMost(bound) | Limit::AtLeast(bound) | Limit::Below(bound) => [bound; 2],
            Limit::Between(low, high) => [low, high],
            Limit::PlusMinus(size) => [-size, size],
        };
        let [low, high] = [finite(factor.express(bounds[0]), variable)?, finite(factor.express(bounds[1]), variable)?];
        // A value that fails is shown with enough digits to differ from its limit.
        let differs =
            |digits: &usize| passed || [low, high].iter().all(|b| shortest(*b, *digits) != shortest(value, *digits));
        let digits = (CRITERION_DIGITS..15).find(differs).unwrap_or(CRITERION_DIGITS);
        let write = |value: f64| decimals.map_or_else(|| shortest(value, digits), |places| format!("{value:.places$}"));
        let [low, high] = [low, high].map(write);
        let limit = match limit {
            Limit::AtMost(_) => format!("≤ {high}"),
            Limit::AtLeast(_) => format!("≥ {low}"),
            Limit::Below(_) => format!("< {high}"),
            Limit::Between(..) => format!("{low} to {high}"),
            Limit::PlusMinus(_) => format!("± {high}"),
        };
        let (limit, text) = (with_unit(&limit, &unit), write(value));
        Ok(Check { name, paragraph, value: Some(value), unit, text, limit, passed, needs: None })
    }

    pub fn rulings(&self, rulings: Vec<(Case, Ruling)>) -> Result<(Vec<Check>, Vec<Unchecked>)> {
        let (mut checks, mut unchecked) = (Vec::new(), Vec::new());
        for (case, ruling) in rulings {
            let paragraph = case.paragraph;
            match ruling {
                Ruling::Judged(comparison) => checks.push(self.check(case, comparison)?),
                Ruling::NotShown(needs) => {
                    checks.push(Check { name: case.name, paragraph, needs: Some(needs), ..Check::default() })
                }
                Ruling::NotChecked(reason) => unchecked.push(Unchecked { name: case.name, paragraph, reason }),
                Ruling::DoesNotApply => {}
            }
        }
        Ok((checks, unchecked))
    }

    pub fn table(&self, spec: &'static ResultTable, columns: Vec<(&'static Variable, Values)>) -> Result<ReportTable> {
        let convert = |(variable, mut values): (&'static Variable, Values)| {
            let (factor, unit) = self.unit(&format!("{}.{}", spec.name, variable.name), variable);
            values.map_numbers(|si| factor.express(si));
            match values.numbers().iter().find(|value| value.is_infinite()) {
                Some(_) => Err(out_of_range(variable)),
                None => Ok((variable.name, ReportColumn { variable, unit, values })),
            }
        };
        Ok(ReportTable { spec, columns: columns.into_iter().map(convert).collect::<Result<_>>()? })
    }

    pub fn plot(&self, mut plot: Plot) -> Plot {
        let [x, y] = [&mut plot.x, &mut plot.y].map(|axis| {
            let (factor, unit) = self.unit_like(axis.variable);
            if *axis.variable.measure != kind::ANY.0 {
                axis.unit = unit;
            }
            factor
        });
        for point in plot.series.iter_mut().flat_map(|series| &mut series.points) {
            *point = (x.express(point.0), y.express(point.1));
        }
        plot.focus = plot.focus.map(|(why, (from, to))| (why, (x.express(from), x.express(to))));
        plot
    }
}

pub fn out_of_range(variable: &Variable) -> Error {
    Error::new(format!(
        "{} cannot be worked out: an input is too large or too small; check the values and units",
        variable.name
    ))
}

fn finite(value: f64, variable: &Variable) -> Result<f64> {
    // Adding zero turns −0 into 0.
    if value.is_finite() { Ok(value + 0.0) } else { Err(out_of_range(variable)) }
}
