//! The standard that applies to a pollutant: a built-in one, the FEL that replaces it, or one that is typed.

use super::category::{self, CAP_NOX, CAP_PM, CONFIRMED, Category, FEL_NOX, FEL_PM, FEL_SUM, STANDARDS};
use super::pollutants::{POLLUTANTS, TYPED};
use crate::cfr::standards::highway::{FTP_NOX, MILLIGRAMS, scaled_fel};
use crate::cfr::standards::set::{Cap, Listed, Part, Pollutant, Standards};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::framework::{Case, missing};
use crate::procedures::mass_and_work::standard::{MET, Standard, case_of};
use crate::units::{UnitSystem, at_most, with_unit};
use crate::vocabulary::results::STANDARD;

pub const WITHIN_CAP: Criterion = Criterion::new("A declared FEL within its cap", "1036.104(c)(2)");

const OF_CYCLE: Var<f64> = STANDARD.like("Std_cycle", "NOx standard of this cycle");
const OF_FTP: Var<f64> = STANDARD.like("Std_FTP", "NOx standard of the FTP");
const SCALED: Var<f64> = STANDARD.like("FEL_cycle", "NOx FEL of this cycle, before rounding");

static SCALING: Equation =
    Equation::formula("1036.104(c)(3)", r"$Std_cycle$ \cdot \frac{$FEL_NOx$}{$Std_FTP$}").in_units(&[MILLIGRAMS]);

pub struct Applicable {
    pub name: &'static str,
    pub standard: Standard,
    /// False for a figure that was not read, until the user has confirmed it.
    pub is_settled: bool,
    paragraph: &'static str,
}

impl Applicable {
    pub fn case(&self) -> Case {
        case_of(self.name).under(self.paragraph)
    }

    /// The standard, if a result may be held to it. If not, its criterion is not shown.
    pub fn settled(&self, findings: &mut Findings) -> Option<&Standard> {
        if !self.is_settled {
            let needs = format!(
                "you to confirm its row of Table 1, or to type the standard: {} was not read in the published text",
                self.standard.text()
            );
            findings.not_shown(self.case(), needs);
        }
        self.is_settled.then_some(&self.standard)
    }
}

/// The input of a pollutant's FEL, and that of its cap where the cap is not built in.
fn fel_inputs(pollutant: Pollutant) -> Option<(&'static Var<f64>, &'static Var<f64>)> {
    match pollutant {
        Pollutant::Nox => Some((&FEL_NOX, &CAP_NOX)),
        Pollutant::Pm => Some((&FEL_PM, &CAP_PM)),
        _ => pollutant.is_sum().then_some((&FEL_SUM, &CAP_NOX)),
    }
}

/// Where the part sets its caps, and what else it holds an engine to.
fn remarks_on(part: Part) -> (&'static str, &'static str) {
    match part {
        Part::Part86 => ("86.007-11(a)(1)", "other cycles, not-to-exceed limits and smoke"),
        Part::Part1033 => ("1033.101(d)", "the other cycle, notch caps and smoke"),
        Part::Part1036 => ("1036.104(c)(2)", "other cycles and the off-cycle bins"),
        Part::Part1039 => ("1039.101(d)", "other cycles, not-to-exceed limits and smoke"),
        Part::Part1042 => ("1042.101(b)", "other cycles, not-to-exceed limits and mode caps"),
        Part::Part1048 => ("1048.101", "other cycles and field tests"),
        Part::Part1054 => ("1054.103(b), 1054.105(b)", "evaporative emissions"),
    }
}

/// The standards of the chosen category, with their citation in the notes.
pub fn built_in(given: &Given, findings: &mut Findings) -> Result<Option<Standards>> {
    findings.does_not_apply(WITHIN_CAP);
    category::warn_of_unused_choices(given, findings);
    let Some(set) = category::standards(given)? else { return Ok(None) };
    if let Some(doubt) = set.doubt {
        findings.warn(doubt);
    }
    let figure = |own: &Listed| format!("{} {}", own.pollutant.name(), with_unit(&own.figure, own.unit));
    let (figures, citation) = (listed(set.listed.iter().map(figure)), set.citation);
    let row = set.row.split(':').next().filter(|row| !row.is_empty()).map(|row| format!(" ({row})"));
    let source = match set.listed.iter().all(|own| own.is_read) {
        true => "",
        false => {
            " Its Table 1 is published as a picture, so this row was not read there and is for the user to confirm."
        }
    };
    findings.note(format!(
        "The standards of 40 CFR {citation}{}, as of April 2024: {figures}.{source}",
        row.unwrap_or_default()
    ));
    let others = format!("this result says nothing of {}", remarks_on(set.part).1);
    findings.not_checked(MET.named("The part's other standards").under(citation), others);
    for fel in [&FEL_NOX, &FEL_SUM, &FEL_PM].into_iter().filter(|fel| given.has(fel)) {
        let takes_it = |own: &Listed| {
            own.cap != Cap::NoFel && fel_inputs(own.pollutant).is_some_and(|(own, _)| own.name == fel.name)
        };
        if !set.listed.iter().any(takes_it) {
            return Err(Error::about(fel.name, format!("is given, but no such FEL may replace any of {figures}")));
        }
    }
    Ok(Some(set))
}

/// As [`built_in`], for a procedure that is about the standards, and so shows its figures in their units.
pub fn leading(given: &Given, findings: &mut Findings) -> Result<Option<Standards>> {
    let set = built_in(given, findings)?;
    findings.unit_system = set.as_ref().is_some_and(Standards::is_per_horsepower).then_some(UnitSystem::Us);
    Ok(set)
}

pub fn no_category() -> Error {
    missing(&STANDARDS.variable)
}

/// The FEL that replaces a listed standard, if one is declared. It is held to its cap.
fn declared(given: &Given, part: Part, own: &Listed, findings: &mut Findings) -> Result<Option<Standard>> {
    let Some((input, typed_cap)) = fel_inputs(own.pollutant) else { return Ok(None) };
    let Some(fel) = given.maybe(input) else { return Ok(None) };
    let (name, standard) = (own.pollutant.name(), Standard::new(&own.figure, own.unit)?);
    let rounded = standard.at(standard.round(fel, 0)?);
    if !(at_most(fel, rounded.si()) && at_most(rounded.si(), fel)) {
        let message = format!("must have no more decimal places than the standard, {}, in that unit", standard.text());
        return Err(Error::about(input.name, message));
    }
    let case = WITHIN_CAP.named(format!("FEL of {name} within its cap")).under(remarks_on(part).0);
    let cap = match own.cap {
        Cap::At(cap) => Some(Standard::new(cap, own.unit)?),
        Cap::Unread => Standard::typed(given, typed_cap)?,
        Cap::Any | Cap::NoFel => None,
    };
    match cap {
        Some(cap) if cap.unit == rounded.unit => cap.check(case, input, rounded.figure, findings),
        Some(cap) => drop(findings.check(case, input.is(fel), Limit::AtMost(cap.si()))),
        None if own.cap == Cap::Unread => {
            findings.not_shown(case, "the Tier 2 standard of Appendix I to Part 1042, which is not built in; type it");
        }
        None => findings.note(format!("The FEL of {name} may have any value, 1033.101(d)(1).")),
    }
    let applied = if part == Part::Part1036 {
        let of_ftp = Standard::new(FTP_NOX, MILLIGRAMS)?.si();
        let scaled = scaled_fel(standard.si(), fel, of_ftp);
        findings.step(&SCALING, SCALED.is(scaled), &[OF_CYCLE.is(standard.si()), input.is(fel), OF_FTP.is(of_ftp)]);
        if own.figure != FTP_NOX {
            findings.note("The equation of 1036.104(c)(3) is published as a picture; it is inferred to be a ratio.");
        }
        standard.at(standard.round(scaled, 0)?)
    } else {
        rounded
    };
    findings.note(format!("For {name}, an FEL of {} takes the place of the standard.", applied.text()));
    Ok(Some(applied))
}

/// `input` is where the user may type the standard of the emission `name`.
pub fn of(
    given: &Given,
    set: Option<&Standards>,
    (name, input): (&'static str, &Variable),
    findings: &mut Findings,
) -> Result<Option<Applicable>> {
    let typed = Standard::typed(given, input)?;
    let settled = |standard, paragraph| Applicable { name, standard, is_settled: true, paragraph };
    let Some((set, own)) = set.and_then(|set| Some((set, set.find(name)?))) else {
        return Ok(typed.map(|standard| settled(standard, MET.paragraph)));
    };
    let standard = Standard::new(&own.figure, own.unit)?;
    let fel = declared(given, set.part, own, findings)?;
    Ok(Some(match (typed, fel) {
        (Some(_), Some(_)) => {
            return Err(Error::about(input.name, format!("is given, and so is an FEL of {name}; keep one")));
        }
        (None, Some(fel)) => settled(fel, set.citation),
        (Some(typed), None) => {
            let remark = format!("For {name}, the typed {} takes the place of {}", typed.text(), standard.text());
            match at_most(typed.reach(), standard.reach()) {
                true => findings.note(format!("{remark}.")),
                false => findings.warn(format!("{remark}, and lets more pass; check it and its decimal places.")),
            }
            settled(typed, MET.paragraph)
        }
        (None, None) => {
            let is_confirmed = !own.is_read && given.choice(&CONFIRMED) == set.row;
            if is_confirmed {
                findings.note("The user has confirmed this row of Table 1 of 1039.101.");
            }
            Applicable { is_settled: own.is_read || is_confirmed, ..settled(standard, set.citation) }
        }
    }))
}

/// What the part adds to a measured result, in SI.
pub fn fuel_adjustment(set: Option<&Standards>, name: &str, findings: &mut Findings) -> Result<f64> {
    let adjusted = set.filter(|set| set.added_to_pm > 0.0 && name == Pollutant::Pm.name());
    let Some((set, own)) = adjusted.and_then(|set| Some((set, set.find(name)?))) else { return Ok(0.0) };
    findings.note("PM is raised by 0.01 g/(hp·hr) for a test on ultra-low sulfur diesel, 1033.101(f)(2)(iv).");
    Ok(Standard::new(&own.figure, own.unit)?.in_si(set.added_to_pm))
}

/// The significant figures that a standard is written with.
pub fn significant_figures(standard: &Standard) -> i32 {
    standard.figure.mantissa().unsigned_abs().checked_ilog10().map_or(1, |more| more as i32 + 1)
}

/// A hand-over to `compliance`. If this job has standards, they take the place of any that are there.
pub fn handoff(given: &Given, label: &str) -> Handoff {
    let mut handoff = Handoff::new(label, "compliance", &[], &[]);
    if Category::of(given) != Category::None || POLLUTANTS.iter().any(|own| given.has(&own.standard)) {
        for input in category::GROUP.inputs.iter().chain(TYPED.inputs) {
            handoff = handoff.setting(input.name(), given.typed(input.variable).unwrap_or_default());
        }
    }
    handoff
}
