//! One pollutant's line through its durability tests, and the factor that follows from it.

use super::applicable::{Applicable, significant_figures};
use super::durability_plan::{AGE, Span};
use super::factors::{Factors, PLUS, RESULT, TIMES};
use crate::cfr::regression::line;
use crate::cfr::standards::deterioration::Kind;
use crate::cfr::standards::set::Part;
use crate::cfr::statistics::mean;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard::{Standard, warn_if_below_zero, warn_if_far_below};
use crate::support::simd::extremes;
use crate::units::rounding::{decimal_of, round_significant, to_f64};
use crate::vocabulary::exhaust::{IN_GRAMS, specific};

/// A column of results, the kind of factor that is chosen for it, and that factor.
pub struct Aged {
    pub column: Var<f64>,
    pub kind: Choice<Option<Kind>>,
    pub factor: Var<f64>,
}

macro_rules! official {
    ($key:literal) => {
        specific(concat!("e_", $key), concat!("Official result of ", $key)).aliases($key)
    };
}

macro_rules! aged {
    ($key:literal) => {
        Aged {
            column: official!($key),
            kind: Choice::new(
                concat!("kind_", $key),
                concat!("Factor of ", $key),
                &[("usual", "As its part has it"), ("additive", "Additive"), ("multiplicative", "Multiplicative")],
                &[None, Some(Kind::Additive), Some(Kind::Multiplicative)],
            ),
            factor: Var::new(concat!("DF_", $key), concat!("Deterioration factor of ", $key), &kind::NUMBER),
        }
    };
}

pub static NOX: Aged = aged!("NOx");
pub static HC: Aged = aged!("HC");
pub static PM: Aged = aged!("PM");
pub static CO: Aged = aged!("CO");
/// A column that names its kind is read only for a standard of that kind.
pub static KINDS_OF_HC: [Var<f64>; 5] =
    [official!("THC"), official!("NMHC"), official!("NMNEHC"), official!("THCE"), official!("NMHCE")];
pub static OF_SUM: Var<f64> = Var::new("DF_NOxHC", "Deterioration factor of HC+NOx", &kind::NUMBER);

pub const MOST_ENGINES: u8 = 20;
pub const ENGINE: Var<f64> = Var::count("engine", "Number of the engine, if there are several")
    .symbol("")
    .bounds(Bounds::Whole(1.0, MOST_ENGINES as f64));
pub static POINTS: TableSpec = TableSpec::required(
    "points",
    "Durability tests over one cycle",
    &[
        Column::required(&AGE),
        Column::usual(&NOX.column),
        Column::usual(&HC.column),
        Column::usual(&PM.column),
        Column::usual(&CO.column),
        Column::optional(&ENGINE),
        Column::optional(&KINDS_OF_HC[0]),
        Column::optional(&KINDS_OF_HC[1]),
        Column::optional(&KINDS_OF_HC[2]),
        Column::optional(&KINDS_OF_HC[3]),
        Column::optional(&KINDS_OF_HC[4]),
    ],
)
.read_whole()
.hint("A row to a test, with regeneration factors applied. A column headed HC is of the kind that the standard is for. Bench aging counts as the hours that it stands for.");

const AT_LOW_HOURS: Var<f64> = specific("e_low", "At the low-hour point");
const AT_END: Var<f64> = specific("e_end", "At the end of the useful life, or at the peak");
pub const BY_PEAK: Choice<bool> = Choice::new(
    "pattern",
    "Emissions are highest",
    &[("line", "At one end of the useful life"), ("peak", "In between, as in a sawtooth")],
    &[false, true],
);

static DIFFERENCE: Equation = Equation::formula("1039.240(c)(1)", "$e_end$ - $e_low$").in_units(IN_GRAMS);
static RATIO: Equation = Equation::formula("1039.240(c)(2)", r"\frac{$e_end$}{$e_low$}").in_units(IN_GRAMS);

pub struct Test {
    pub engine: f64,
    pub age: f64,
    /// Of NOx, HC, PM and CO.
    pub results: [Option<f64>; 4],
}

pub struct Engine<'a> {
    /// Empty for an only engine.
    pub label: String,
    /// With those that are left out.
    pub rows: Vec<&'a Row<Test>>,
    pub span: Span,
}

/// A pollutant or a sum, by the results that make it up.
pub struct Subject<'a> {
    pub name: &'static str,
    pub places: &'a [usize],
}

pub static COLUMNS: [&Aged; 4] = [&NOX, &HC, &PM, &CO];

impl Subject<'_> {
    /// A negative part of a sum counts as zero, 1065.650(g).
    pub fn level(&self, test: &Test) -> Option<f64> {
        let least = if self.places.len() > 1 { 0.0 } else { f64::NEG_INFINITY };
        self.places.iter().map(|place| Some(test.results[*place]?.max(least))).sum()
    }

    fn levels(&self, rows: &mut dyn Iterator<Item = &Row<Test>>) -> Vec<f64> {
        rows.filter(|row| !row.is_omitted).filter_map(|row| self.level(&row.value)).collect()
    }

    /// Every test that a factor rests on must itself meet the standard, as in 1039.240(a).
    pub fn check_tests(
        &self,
        rows: &[Row<Test>],
        engines: &[Engine],
        applicable: &Applicable,
        findings: &mut Findings,
    ) -> Result<()> {
        let (lowest, highest) = extremes(&self.levels(&mut rows.iter()));
        if let Some(standard) = applicable.settled(findings) {
            warn_if_far_below(self.name, highest, standard.si(), findings);
            warn_if_below_zero(self.name, lowest, standard.si(), findings);
            let mut case = applicable.case();
            case.name = format!("Highest test of {}", case.name);
            standard.check(case, &RESULT, standard.round(highest, 0)?, findings);
            for Engine { label, rows, span } in engines {
                if line(&span.ages, &self.levels(&mut rows.iter().copied()))?.at(span.end) > standard.reach() {
                    findings.warn(format!(
                        "The line of {}{label} is above its standard by the end of the useful life.",
                        self.name
                    ));
                }
            }
        }
        Ok(())
    }

    /// The levels at the low-hour point and at the end of life or the peak, with the engine's part of the plot.
    fn ends(&self, engine: &Engine, by_peak: bool, plot: &mut Plot, findings: &mut Findings) -> Result<(f64, f64)> {
        let (span, levels, name) = (&engine.span, self.levels(&mut engine.rows.iter().copied()), self.name);
        let (fit, (lowest, highest), colour) = (line(&span.ages, &levels)?, extremes(&levels), plot.series.len() / 2);
        let place = |row: &&Row<Test>| Some(((row.value.age, self.level(&row.value)?), row.marker()));
        let (low, end, label) = (fit.at(span.low), fit.at(span.end), &engine.label);
        plot.series
            .push(Series::markers(format!("Tests{label}"), engine.rows.iter().filter_map(place)).coloured(colour));
        plot.series.push(
            Series::new(Style::Line, format!("Line{label}"), [(span.low, low), (span.end, end)]).coloured(colour),
        );
        if lowest == highest {
            findings.warn(format!("{name} is the same in every test{label}; check that it was measured each time."));
        } else if end < 0.5 * low {
            findings.warn(format!("{name}{label} falls by more than half with age; check the hours and the results."));
        }
        if by_peak {
            let first: Vec<f64> =
                levels.iter().zip(&span.is_low).filter(|(_, is_low)| **is_low).map(|(own, _)| *own).collect();
            return Ok((mean(&first)?, highest.max(end)));
        } else if highest > 1.1 * low.max(end) && highest > 0.0 {
            findings.warn(format!(
                "{name}{label} peaks well above both ends of its line; a sawtooth pattern takes the peak."
            ));
        }
        Ok((low, end))
    }

    pub fn factor(
        &self,
        given: &Given,
        part: Part,
        engines: &[Engine],
        applicable: &Applicable,
        findings: &mut Findings,
    ) -> Result<Factors> {
        let (name, aged, by_peak) = (self.name, COLUMNS[self.places[0]], given.choice(&BY_PEAK));
        let kind = given.choice(&aged.kind).unwrap_or(Kind::usual_in(part));
        let is_additive = |place: &&usize| given.choice(&COLUMNS[**place].kind) == Some(Kind::Additive);
        let other = self.places.iter().find(is_additive).map(|place| COLUMNS[*place].kind.variable.name);
        if let (Part::Part1054, Some(input)) = (part, other.or(by_peak.then_some(BY_PEAK.variable.name))) {
            return Err(Error::about(
                input,
                "Part 1054 has only a multiplicative factor from a straight line, 1054.245(b)(5)",
            ));
        }
        let (mut plot, mut each) =
            (Plot::new(format!("{name} with age"), &AGE, &RESULT).omitting_from(POINTS.name), Vec::new());
        for engine in engines {
            let (low, end) = self.ends(engine, by_peak, &mut plot, findings)?;
            let (equation, variable) = match kind {
                Kind::Additive => (&DIFFERENCE, &PLUS),
                Kind::Multiplicative if low > 0.0 => (&RATIO, &TIMES),
                Kind::Multiplicative => {
                    let message =
                        format!("cannot be multiplicative, since {name} is not above zero at the low-hour point");
                    return Err(Error::about(aged.kind.variable.name, message));
                }
            };
            let (factor, terms) = (kind.factor(low, end), [AT_LOW_HOURS.is(low), AT_END.is(end)]);
            findings.worked_for(format!("{name}{}", engine.label), |findings| {
                findings.step(equation, variable.is(factor), &terms)
            });
            each.push(factor);
        }
        if applicable.name == name && applicable.is_settled {
            let reach = engines.iter().map(|engine| engine.span.end).fold(0.0, f64::max);
            plot = plot.with_limits("Standard", (0.0, reach), &[applicable.standard.si()]);
        }
        findings.plot(plot);
        let factor = if part == Part::Part1054 { mean(&each)? } else { extremes(&each).1 };
        if engines.len() > 1 {
            findings.note(match part {
                Part::Part1054 => "The engines' factors are averaged before rounding, 1054.245(b)(6).",
                _ => "The part does not say how engines are combined, so each factor is that of the worst.",
            });
        }
        if factor < kind.least() {
            findings.note(format!(
                "{name} falls with age, so its factor is {}, {}.",
                kind.least(),
                part.on_deterioration()
            ));
        }
        let output = if self.places.len() > 1 { &OF_SUM } else { &aged.factor };
        stated(factor.max(kind.least()), kind, part, &applicable.standard, output, findings)
    }
}

/// Rounds a factor to the digits that its part has it stated with, and gives it as an output.
fn stated(
    factor: f64,
    kind: Kind,
    part: Part,
    standard: &Standard,
    output: &'static Var<f64>,
    findings: &mut Findings,
) -> Result<Factors> {
    let is_of_1048 = part == Part::Part1048;
    if kind == Kind::Additive {
        let value =
            if is_of_1048 { round_significant(standard.express(factor)?, 4)? } else { standard.round(factor, 1)? };
        standard.output(output, value, findings);
        return Ok(Factors { plus: Some(standard.in_si(to_f64(value))), ..Factors::default() });
    }
    let value = round_significant(decimal_of(factor)?, if is_of_1048 { 4 } else { significant_figures(standard) + 1 })?;
    findings.screen(TIMES.is(factor), "the results and the kind of factor")?;
    findings.output_as(output.is(to_f64(value)), Some(""), Some(value.to_string()));
    Ok(Factors { times: Some(to_f64(value)), ..Factors::default() })
}
