//! The speed equations of 1065.610, each as a step and as a form of its own.

use crate::cfr::curve::Curve;
use crate::cfr::engine_map::{Peak, sum_of_squares};
use crate::cfr::{Edition, duty_cycle, in_rpm};
use crate::framework::prelude::*;
use crate::vocabulary::engine::{F_NIDLE, F_NREF, F_NTEST, SPEED, SPEED_SHARE, speed};

pub const HIGH_IDLE: Var<Frequency> = speed("f_nhiidle", "Warm high-idle speed").symbol("f_nhi,idle");
pub const LARGEST_SHARE: Var<f64> =
    Var::new("speed_max", "Highest normalized speed of any cycle to be run", &kind::PERCENTAGE)
        .symbol("% speed_max")
        .bounds(Bounds::Between(0.5, 2.0))
        .usually(0.9, 1.2);
pub const ALTERNATE: Var<Frequency> = speed("f_ntestalt", "Alternate maximum test speed").symbol("f_ntest,alt");
pub const N_LO: Var<Frequency> = speed("n_lo", "Lowest speed with 50 % of maximum power");
pub const N_HI: Var<Frequency> = speed("n_hi", "Highest speed with 70 % of maximum power");
pub static LETTERED: [Var<Frequency>; 4] = [
    speed("f_nrefA", "Speed A"),
    speed("f_nrefB", "Speed B"),
    speed("f_nrefC", "Speed C"),
    speed("f_nrefD", "Speed D"),
];
const SHARE: Var<f64> = Var::new("k", "Share of the way from n_lo to n_hi", &kind::NUMBER);
const LOWEST: Var<Frequency> = speed("f_nlow", "Lowest speed at 98 %");
const HIGHEST: Var<Frequency> = speed("f_nhigh", "Highest speed at 98 %");
pub const SQUARES: Var<f64> = Var::new("sum_of_squares", "Sum of squares", &kind::NUMBER).symbol("");
const LARGEST_SQUARES: Var<f64> = SQUARES.like("S_max", "Largest sum of squares");
const SPEED_NORM: Var<f64> = Var::new("f_nnorm", "Speed over f_nPmax", &kind::NUMBER)
    .not_negative()
    .between(0.0, 10.0)
    .usually(0.0, 2.0)
    .usually_reaching(0.9);
const POWER_NORM: Var<f64> = Var::new("P_norm", "Power over P_max", &kind::NUMBER)
    .bounds(Bounds::Between(-1.0, 1.0))
    .usually(-0.5, 1.0)
    .usually_reaching(0.9);

const RPM: &[&str] = &["r/min"];
static FROM_SHARE: Equation =
    Equation::formula("Eq. 1065.610-3", r"$speed_norm$ \cdot ($f_ntest$ - $f_nidle$) + $f_nidle$").in_units(RPM);
static ALTERNATE_OF: Equation =
    Equation::formula("Eq. 1065.610-2", r"\frac{$f_nhiidle$ - $f_nidle$}$speed_max$ + $f_nidle$").in_units(RPM);
static LETTERED_OF: Equation =
    Equation::formula("1065.610(c)(2)", r"$k$ \cdot ($n_hi$ - $n_lo$) + $n_lo$").in_units(RPM);
static SQUARES_OF: Equation =
    Equation::stated("Eq. 1065.610-1", r"S_\text{max} = \max_i \left(f_{\text{nnorm}i}^2 + P_{\text{norm}i}^2\right)");
static MIDWAY: Equation = Equation::formula("1065.610(a)(1)", r"\frac{$f_nlow$ + $f_nhigh$}{2}").in_units(RPM);
static AT_PEAK: Equation = Equation::stated("1065.610(a)(1)", r"\text{the mapped speed at the peak}").in_units(RPM);

pub fn reference(share: f64, test: Frequency, idle: Frequency, findings: &mut Findings) -> Result<Frequency> {
    if test <= idle {
        return Err(Error::about(
            F_NIDLE.name,
            format!("must be below maximum test speed, {}, but found {}", in_rpm(test), in_rpm(idle)),
        ));
    }
    let speed = duty_cycle::reference_speed(share, test, idle);
    findings.step(&FROM_SHARE, F_NREF.is(speed), &[SPEED_SHARE.is(share), F_NTEST.is(test), F_NIDLE.is(idle)]);
    Ok(speed)
}

pub fn alternate(given: &Given, largest_share: f64, findings: &mut Findings) -> Result<Frequency> {
    let (high_idle, idle) = (given.get(&HIGH_IDLE)?, given.get(&F_NIDLE)?);
    if high_idle <= idle {
        return Err(Error::about(
            HIGH_IDLE.name,
            format!("must be above f_nidle, {}, but found {}", in_rpm(idle), in_rpm(high_idle)),
        ));
    }
    let speed = duty_cycle::alternate_test_speed(high_idle, idle, largest_share);
    findings.solve(
        &ALTERNATE_OF,
        ALTERNATE.is(speed),
        &[HIGH_IDLE.is(high_idle), F_NIDLE.is(idle), LARGEST_SHARE.is(largest_share)],
    );
    Ok(speed)
}

/// Speed A for 0, and so on.
pub fn lettered(letter: usize, (low, high): (Frequency, Frequency), findings: &mut Findings) -> Result<Frequency> {
    if high <= low {
        return Err(Error::about(
            N_HI.name,
            format!("must be above n_lo, {}, but found {}", in_rpm(low), in_rpm(high)),
        ));
    }
    let share = duty_cycle::LETTERED_SHARES[letter];
    let speed = duty_cycle::lettered_speed(share, low, high);
    findings.step(&LETTERED_OF, LETTERED[letter].is(speed), &[SHARE.is(share), N_HI.is(high), N_LO.is(low)]);
    Ok(speed)
}

/// Shows how a speed is taken from a peak.
pub fn show_peak(var: &'static Var<Frequency>, peak: &Peak, edition: Edition, findings: &mut Findings) {
    match (edition, peak.crossings) {
        (Edition::Y2024, Some((low, high))) => {
            findings.step(&MIDWAY, var.is(peak.speed(edition)), &[LOWEST.is(low), HIGHEST.is(high)])
        }
        _ => findings.step(&AT_PEAK, var.is(peak.at), &[]),
    }
}

pub fn show_test_speed(squares: &Peak, edition: Edition, findings: &mut Findings) {
    findings.step(&SQUARES_OF, LARGEST_SQUARES.is(squares.value), &[]);
    show_peak(&F_NTEST, squares, edition, findings);
}

pub const BY_PEAK_IN_2010: &str = "The 2010 form takes the mapped speed with the largest sum of squares, where the 2024 form takes the middle of its 98 % crossings.";

static NORMALIZED: TableSpec = TableSpec::required(
    "map",
    "Normalized map",
    &[Column::required(&SPEED), Column::required(&SPEED_NORM), Column::required(&POWER_NORM)],
);
static SUMS: ResultTable = ResultTable::new("map", "Sums of squares", &[&SPEED.0, &SQUARES.0]);

pub static TEST_SPEED: Procedure = Procedure {
    id: "max-test-speed",
    title: "Maximum test speed from a normalized map",
    paragraph: "1065.610(a)(1)",
    summary: "The last steps of finding f_ntest, for a map that is already normalized.",
    topic: Topic::Cycles,
    editions: Editions::Differ(BY_PEAK_IN_2010),
    tables: &[&NORMALIZED],
    outputs: &[&F_NTEST.0],
    result_tables: &[&SUMS],
    examples: &[Example::printed(
        "1065.610(a)(1)(vii)",
        "Four points",
        &[],
        &[Printed::new("map.sum_of_squares", "1.94; 1.98; 2.00; 1.92"), Printed::in_picture("f_ntest")],
    )
    .tables(&[(
        "map",
        "speed (r/min),f_nnorm,P_norm\n2360,1.002,0.9675\n2364,1.004,0.9859\n2369,1.006,0.9940\n2374,1.008,0.9508\n",
    )])],
    compute: |given, findings| {
        let points = given.values(&NORMALIZED, findings, |reading, _| {
            Ok((reading.get(&SPEED)?.value, sum_of_squares(reading.get(&SPEED_NORM)?, reading.get(&POWER_NORM)?)))
        })?;
        findings.table(&SUMS, points.iter().map(|(speed, sum)| [SPEED.is(si(*speed)), SQUARES.is(*sum)]));
        let curve = Curve::new(points)
            .ok_or_else(|| Error::new("needs two different speeds or more").in_table(NORMALIZED.name))?;
        let highest = curve.peak().0;
        let peak = Peak::of(&curve.with_drop_in_order(highest));
        show_test_speed(&peak, given.edition, findings);
        findings.outputs([F_NTEST.is(peak.speed(given.edition))]);
        Ok(())
    },
    ..Procedure::BASE
};

pub static ALTERNATE_SPEED: Procedure = Procedure {
    id: "alternate-test-speed",
    title: "Alternate maximum test speed",
    paragraph: "1065.610(a)(2)",
    summary: "f_ntest,alt, for a governed engine on a cycle that goes above 100 % speed.",
    topic: Topic::Cycles,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Speeds",
        &[Input::required(&HIGH_IDLE), Input::required(&F_NIDLE), Input::required(&LARGEST_SHARE)],
    )],
    outputs: &[&ALTERNATE.0],
    examples: &[Example::printed(
        "1065.610(a)(2)",
        "High idle of 2200 r/min, with the NRTC's 105 %",
        &[("f_nhiidle", "2200 r/min"), ("f_nidle", "800 r/min"), ("speed_max", "105 %")],
        &[Printed::new("f_ntestalt", "2133 r/min")],
    )],
    compute: |given, findings| alternate(given, given.get(&LARGEST_SHARE)?, findings).map(drop),
    ..Procedure::BASE
};

pub static REFERENCE_SPEED: Procedure = Procedure {
    id: "reference-speed",
    title: "Reference speed from % speed",
    paragraph: "1065.610(c)(1)",
    summary: "One normalized speed as an engine speed.",
    topic: Topic::Cycles,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Speeds",
        &[Input::required(&SPEED_SHARE), Input::required(&F_NTEST), Input::required(&F_NIDLE)],
    )],
    outputs: &[&F_NREF.0],
    examples: &[Example::printed(
        "1065.610(c)(1)",
        "85 % speed",
        &[("speed_norm", "85 %"), ("f_ntest", "2364 r/min"), ("f_nidle", "650 r/min")],
        &[Printed::new("f_nref", "2107 r/min")],
    )],
    compute: |given, findings| {
        let speed = reference(given.get(&SPEED_SHARE)?, given.get(&F_NTEST)?, given.get(&F_NIDLE)?, findings)?;
        findings.outputs([F_NREF.is(speed)]);
        Ok(())
    },
    ..Procedure::BASE
};

pub static LETTERED_SPEEDS: Procedure = Procedure {
    id: "abcd-speeds",
    title: "Speeds A, B, C and D",
    paragraph: "1065.610(c)(2)",
    summary: "The named speeds of a steady-state cycle, from n_lo and n_hi.",
    topic: Topic::Cycles,
    editions: Editions::Only2024,
    groups: &[Group::new("Speeds", &[Input::required(&N_LO), Input::required(&N_HI)])],
    outputs: &[&LETTERED[0].0, &LETTERED[1].0, &LETTERED[2].0, &LETTERED[3].0],
    examples: &[Example::printed(
        "1065.610(c)(2)",
        "From 1005 and 2385 r/min",
        &[("n_lo", "1005 r/min"), ("n_hi", "2385 r/min")],
        &[
            Printed::new("f_nrefA", "1350 r/min"),
            Printed::new("f_nrefB", "1695 r/min"),
            Printed::new("f_nrefC", "2040 r/min"),
            Printed::new("f_nrefD", "1212 r/min"),
        ],
    )],
    compute: |given, findings| {
        for (letter, var) in LETTERED.iter().enumerate() {
            let speed = lettered(letter, (given.get(&N_LO)?, given.get(&N_HI)?), findings)?;
            findings.outputs([var.is(speed)]);
        }
        Ok(())
    },
    ..Procedure::BASE
};
