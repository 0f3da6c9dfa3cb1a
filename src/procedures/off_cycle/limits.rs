//! The limit that an off-cycle result is held to: 1036.104(a)(3), 1036.420(a) and 1036.150(y).

use super::inputs::{
    CLASS, CO, ELEVATION, FEL, FIGURES, Figure, HC, IDLE_NOX, IS_IN_USE, MEAN_AMBIENT, MODEL_YEAR, NOX, PM,
    STANDARD_GROUP, T_AMB, rate, small,
};
use crate::cfr::off_cycle::exclusions::hottest;
use crate::cfr::off_cycle::standards::{Engine, Pollutant, family_limit_cap};
use crate::cfr::off_cycle::windows::Bin;
use crate::cfr::standards::highway::ServiceClass;
use crate::framework::prelude::*;
use crate::procedures::compliance::applicable::WITHIN_CAP;
use crate::procedures::mass_and_work::standard::warn_if_far_below;

const HOTTEST: Var<Temperature> = T_AMB.like("T_max", "Ambient temperature above which data is excluded");

macro_rules! parts {
    ($kind:ident) => {
        [
            $kind("Std", "Standard, or scaled family emission limit").0,
            $kind("Adj", "Temperature adjustment, rounded").0,
            $kind("Margin", "Accuracy margin for PEMS").0,
            $kind("Allowance", "Compliance allowance").0,
        ]
    };
}
static PARTS_OF_RATE: [Variable; 4] = parts!(rate);
static PARTS: [Variable; 4] = parts!(small);

static LIMIT: Equation =
    Equation::formula("1036.420(a)", "$Std$ + $Adj$ + $Margin$ + $Allowance$").in_units(&["g/hr", "mg/(hp*hr)"]);
static HOT: Equation =
    Equation::formula("1036.530(c)(3)(iv)", r"37.78 - 0.0014 \cdot $elevation$").in_units(&["ft", "°C"]);

pub static LIMITS: Procedure = Procedure {
    id: "off-cycle-limits",
    title: "Off-cycle limits",
    paragraph: "1036.420(a)",
    summary: "Each bin's standard with its temperature adjustment, margin and allowance, and the hottest air that counts.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[STANDARD_GROUP, Group::new("Shift-day", &[Input::required(&MEAN_AMBIENT), Input::optional(&ELEVATION)])],
    outputs: &[&IDLE_NOX.limit, &NOX.limit, &HC.limit, &PM.limit, &CO.limit, &HOTTEST.0],
    criteria: &[WITHIN_CAP],
    examples: &[
        Example::printed(
            "1036.150(y)",
            "A Heavy HDE in the field",
            &[("service_class", "heavy"), ("T_amb", "25 °C")],
            &[Printed::new("limit_NOx_bin2", "78 mg/(hp*hr)")],
        ),
        Example::printed(
            "1036.530(c)(3)(iv)",
            "The hottest air at 2679 ft",
            &[("elevation", "2679 ft"), ("T_amb", "25 °C")],
            &[Printed::new("T_max", "34.0 °C")],
        ),
    ],
    compute: |given, findings| {
        let engine = engine_with_standards(given, findings)?;
        let ambient = mean_ambient(given.reading())?;
        for figure in FIGURES {
            let limit = limit(figure, engine, ambient, findings);
            findings.outputs([limit]);
        }
        if let Some(elevation) = given.maybe(&ELEVATION) {
            findings.solve(&HOT, HOTTEST.is(si(hottest(elevation.value))), &[ELEVATION.is(elevation)]);
        }
        Ok(())
    },
    ..Procedure::BASE
};

/// `None` for a spark-ignition engine, which has no off-cycle standard.
pub fn engine(given: &Given, findings: &mut Findings) -> Result<Option<Engine>> {
    let class = given.choice(&CLASS);
    let family_limit = if class == ServiceClass::Spark { None } else { given.maybe(&FEL) };
    given.excuse(&MODEL_YEAR);
    match family_limit {
        Some(limit) => {
            findings.check(WITHIN_CAP, FEL.is(limit), Limit::AtMost(family_limit_cap(given.get(&MODEL_YEAR)?)));
            findings.note("Each NOx standard is scaled by the family emission limit over 35 mg/(hp·hr), and rounded to its own decimal places. Eq. 1036.104-1 is a picture, and its form is inferred.");
        }
        None => findings.does_not_apply(WITHIN_CAP),
    }
    let has_allowance = || class != ServiceClass::Light && given.choice(&IS_IN_USE);
    Ok((class != ServiceClass::Spark).then(|| Engine { family_limit, has_allowance: has_allowance() }))
}

pub fn engine_with_standards(given: &Given, findings: &mut Findings) -> Result<Engine> {
    let none = || Error::about(CLASS.variable.name, "is spark, for which 1036.104(a)(3) sets no off-cycle standard");
    engine(given, findings)?.ok_or_else(none)
}

/// In kelvins. Colder air is excluded, and would raise the limits.
pub fn mean_ambient(reading: Reading) -> Result<f64> {
    let ambient = reading.get(&MEAN_AMBIENT)?.value;
    if !Limit::Between(278.15, 316.0).allows(ambient) {
        let message = "is not a mean of included data, which lies from 5 °C to about 38 °C";
        return Err(Error::about(MEAN_AMBIENT.name, message));
    }
    Ok(ambient)
}

/// `ambient` is the mean, in kelvins.
pub fn limit(figure: &'static Figure, engine: Engine, ambient: f64, findings: &mut Findings) -> Term {
    let (parts, variables) = (
        figure.standard.parts(engine, ambient),
        if figure.standard.bin == Bin::Idle { &PARTS_OF_RATE } else { &PARTS },
    );
    let values = [parts.standard, parts.adjustment, parts.margin, parts.allowance];
    let terms: Vec<Term> = variables.iter().zip(values).map(|(variable, si)| Term { variable, si }).collect();
    let limit = Term { variable: &figure.limit, si: parts.limit() };
    findings.step(&LIMIT, limit, &terms);
    limit
}

/// For a result that is too good to be true.
pub fn screen(what: &str, result: f64, limit: f64, findings: &mut Findings) {
    warn_if_far_below(what, result, limit, findings);
    if result < -0.02 * limit {
        findings.warn(format!("{what} is well below zero; check its sign and the analyzer's zero."));
    }
}

pub fn judge(criterion: Criterion, figure: &'static Figure, (result, limit): (f64, f64), findings: &mut Findings) {
    let case = criterion.named(format!("{}: {}", criterion.name, figure.title));
    findings.check(case, Term { variable: &figure.result, si: result }, Limit::AtMost(limit));
    findings.note("Results are compared with their limits unrounded: 1036.420 names no decimal places for the rounding of 1065.650(h).");
    warn_if_rounding_decides(figure, (result, limit), findings);
}

pub fn warn_if_rounding_decides(figure: &Figure, (result, limit): (f64, f64), findings: &mut Findings) {
    if !Limit::AtMost(limit).allows(result) && result - limit < figure.standard.increment() / 2.0 {
        findings.warn(format!(
            "{} is over its limit by less than half of the standard's last decimal place, so rounding may decide it.",
            figure.title
        ));
    }
}

pub fn not_measured(criterion: Criterion, figure: &Figure, findings: &mut Findings) {
    let case = criterion.named(format!("{}: {}", criterion.name, figure.title));
    findings.not_checked(case, "it is not given");
    if figure.standard.pollutant == Pollutant::Co {
        findings.warn("There is no CO, which 1036.415(d)(1) has every test measure; the verdict leaves it out.");
    }
}
