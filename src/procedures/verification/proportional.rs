//! Verification of proportional flow control, 1065.545.

use crate::cfr::regression::line_through_zero;
use crate::cfr::statistics::{extremes, furthest_from_zero, mean};
use crate::framework::prelude::*;
use crate::procedures::statistics::regression::{SLOPE_THROUGH_ZERO, STANDARD_ERROR_THROUGH_ZERO};
use crate::procedures::timeline::check_unbroken;
use crate::support::sorting::sort_by;
use crate::vocabulary::calibration::POINTS_USED;
use crate::vocabulary::gas_state::{P_IN, T_IN};
use crate::vocabulary::test_interval::TIME;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Regression,
    Flows,
    Density,
    /// With its tolerance and paragraph.
    Temperature(f64, &'static str),
}

pub const SAMPLE: Var<f64> =
    Var::new("n_sample", "Sample flow", &kind::ANY).symbol("ṅ_sample").not_negative().aliases("sample flow, sample");
pub const TOTAL: Var<f64> =
    SAMPLE.like("n_total", "Total flow").symbol("ṅ_total").aliases("total flow, total, n_dexh, n_exh, CVS flow");
const SAMPLE_TARGET: Var<f64> =
    SAMPLE.like("n_sample_target", "Target sample flow, in the column's unit").symbol("").positive();
const TOTAL_TARGET: Var<f64> =
    SAMPLE.like("n_total_target", "Target total flow, in the column's unit").symbol("").positive();
const TEMPERATURE_TARGET: Var<Temperature> = T_IN.like("T_target", "Target inlet temperature");
pub const OUTLIERS: Var<f64> = Var::new("outliers", "Share of points to omit as outliers", &kind::PERCENTAGE)
    .symbol("")
    .bounds(Bounds::Between(0.0, 0.05))
    .usually_reaching(1e-3);
const SLOPE: Var<f64> = Var::new("a1", "Slope through zero", &kind::NUMBER).symbol("a_1");
const SEE: Var<f64> = Var::new("SEE", "Standard error of the estimate, in the sample flow's unit", &kind::NUMBER);
const CENTRE: Var<f64> = Var::new("mean", "Mean or target", &kind::NUMBER).symbol("ȳ");
const FURTHEST: Var<f64> = CENTRE.like("y", "The value furthest from it");
const SEE_SHARE: Var<f64> =
    Var::new("SEE_share", "SEE over the mean sample flow", &kind::PERCENTAGE).symbol("").digits(4);
const DEVIATION: Var<f64> = SEE_SHARE.like("deviation", "Deviation");
const WORST: Var<f64> = SEE_SHARE.like("deviation_max", "Largest deviation").symbol("");
const OMITTED: Var<f64> = SEE_SHARE.like("omitted", "Points omitted").symbol("");

const METHOD: Choice<Method> = Choice::new(
    "method",
    "Shown by",
    &[
        ("regression", "(a) Sample flow following total flow"),
        ("constant", "(b) Constant flows"),
        ("density", "(b)(1), (2) Constant inlet density"),
        ("cfv-temperature", "(b)(1) A CVS venturi's temperature"),
        ("pdp-temperature", "(b)(2) A CVS pump's temperature"),
    ],
    &[
        Method::Regression,
        Method::Flows,
        Method::Density,
        Method::Temperature(0.04, "1065.545(b)(1)"),
        Method::Temperature(0.02, "1065.545(b)(2)"),
    ],
);

static SHARE_OF_MEAN: Equation = Equation::formula("1065.545(a)", r"\frac$SEE$$mean$");
static DEVIATION_OF: Equation = Equation::formula("1065.545(b)", r"\frac{$y$ - $mean$}$mean$");
static LOG: TableSpec = TableSpec::required(
    "log",
    "One test interval",
    &[
        Column::usual(&TIME),
        Column::usual(&SAMPLE),
        Column::usual(&TOTAL),
        Column::optional(&P_IN),
        Column::optional(&T_IN),
    ],
)
.hint("Continuous data or 1 Hz means. Each flow may be in any unit.");

const IN_PROPORTION: Criterion = Criterion::new("SEE over the mean sample flow", "1065.545(a)");
const FEW_OMITTED: Criterion = Criterion::new("Points omitted", "1065.545");
const UNBROKEN: Criterion = Criterion::new("An unbroken record", "1065.545");

pub static PROPORTIONAL: Procedure = Procedure {
    id: "proportional-sampling",
    title: "Proportional sampling",
    paragraph: "1065.545",
    summary: "Whether a bag or PM sample kept in proportion to the flow that it was drawn from.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Method",
        &[
            Input::choice(&METHOD),
            Input::with_default(&OUTLIERS, "0 %"),
            Input::optional(&SAMPLE_TARGET).only_with(&METHOD, &["constant"]),
            Input::optional(&TOTAL_TARGET).only_with(&METHOD, &["constant"]),
            Input::optional(&TEMPERATURE_TARGET).only_with(&METHOD, &["cfv-temperature", "pdp-temperature"]),
        ],
    )
    .of_set_up()
    .hint("Up to 5 % of the points may be omitted; the worst go first. Without a target, the mean is used.")],
    tables: &[&LOG],
    outputs: &[&SEE_SHARE.0, &SLOPE.0, &SEE.0, &WORST.0, &POINTS_USED.0],
    criteria: &[IN_PROPORTION, FEW_OMITTED, UNBROKEN],
    examples: &[Example::sample("A partial-flow sampler", &[]).tables(&[("log", sample!("proportional.csv"))])],
    compute: verify,
    ..Procedure::BASE
};

/// A row's place in time or in the table, and its one or two values.
type Sample = Row<(Term, [f64; 2])>;

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    let method = given.choice(&METHOD);
    let rows = given.all_rows(&LOG, findings, |reading, _| {
        let values = || {
            Ok(match method {
                Method::Regression | Method::Flows => [reading.get(&SAMPLE)?, reading.get(&TOTAL)?],
                Method::Density => [reading.get(&P_IN)?.value / reading.get(&T_IN)?.value; 2],
                Method::Temperature(..) => [reading.get(&T_IN)?.value; 2],
            })
        };
        Ok((reading.maybe(&TIME), values().map_err(|error: Error| error.in_table(LOG.name))?))
    })?;
    check_unbroken(
        UNBROKEN,
        &rows.iter().filter_map(|row| Some((row.id, row.value.0?.value))).collect::<Vec<_>>(),
        findings,
    );
    let placed = |row: Row<(Option<Time>, [f64; 2])>| {
        let number = row.number();
        row.map(|(time, values)| (time.map_or(number, |time| TIME.is(time)), values))
    };
    let mut rows: Vec<Sample> = rows.into_iter().map(placed).collect();
    let targets = match method {
        Method::Flows => [given.maybe(&SAMPLE_TARGET), given.maybe(&TOTAL_TARGET)],
        Method::Temperature(..) => [given.maybe(&TEMPERATURE_TARGET).map(|target| target.value); 2],
        _ => [None; 2],
    };
    omit_outliers(&mut rows, method, targets, given.get(&OUTLIERS)?, findings)?;
    let (deviations, count) = (Deviations::of(&rows, method, targets)?, used(&rows, 0).len() as f64);
    findings.outputs([POINTS_USED.is(count)]);
    let tolerance = deviations.judge(&rows, method, findings);
    let recorded = count + given.left_out(&LOG, findings) as f64;
    if count < recorded {
        findings.check(FEW_OMITTED, OMITTED.is(1.0 - count / recorded), Limit::AtMost(0.05));
    } else {
        findings.does_not_apply(FEW_OMITTED);
    }

    let points = |omitted: bool| {
        rows.iter().filter(move |row| row.is_omitted == omitted).map(|row| (row.value.0.si, deviations.at(row.value.1)))
    };
    let plot = Plot::new("Deviation", rows[0].value.0.variable, &DEVIATION).with(Series::new(
        Style::Dots,
        "Used",
        points(false),
    ));
    let label = if method == Method::Regression { "Limit on SEE" } else { "Limit" };
    let span = extremes(rows.iter().map(|row| row.value.0.si));
    findings.plot(plot.with(Series::new(Style::HollowDots, "Omitted", points(true)).coloured(2)).with_band(
        label,
        span,
        Some(tolerance),
    ));
    Ok(())
}

fn used(rows: &[Sample], which: usize) -> Vec<f64> {
    rows.iter().filter(|row| !row.is_omitted).map(|row| row.value.1[which]).collect()
}

fn omit_outliers(
    rows: &mut [Sample],
    method: Method,
    targets: [Option<f64>; 2],
    share: f64,
    findings: &mut Findings,
) -> Result<()> {
    let deviations = Deviations::of(rows, method, targets)?;
    let mut order: Vec<usize> = (0..rows.len()).filter(|row| !rows[*row].is_omitted).collect();
    let allowed = ((share * rows.len() as f64 + 1e-9) as usize).saturating_sub(rows.len() - order.len());
    sort_by(&mut order, |a, b| deviations.at(rows[*b].value.1).abs().total_cmp(&deviations.at(rows[*a].value.1).abs()));
    for row in order.into_iter().take(allowed) {
        rows[row].is_omitted = true;
        findings.omit(&LOG, rows[row].id, "an outlier, 1065.545");
    }
    Ok(())
}

/// What each value is measured from.
struct Deviations {
    centres: [f64; 2],
    /// Of sample on total flow, with its SEE, for the regression.
    line: Option<(f64, f64)>,
}

impl Deviations {
    fn of(rows: &[Sample], method: Method, targets: [Option<f64>; 2]) -> Result<Self> {
        let columns = [used(rows, 0), used(rows, 1)];
        let centres =
            [targets[0].map_or_else(|| mean(&columns[0]), Ok)?, targets[1].map_or_else(|| mean(&columns[1]), Ok)?];
        if columns[0].len() < 2 || centres.contains(&0.0) {
            return Err(Error::new("needs two rows or more, and flows that are not all zero").in_table(LOG.name));
        }
        let fit = (method == Method::Regression).then(|| line_through_zero(&columns[1], &columns[0])).transpose()?;
        Ok(Self { centres, line: fit.map(|fit| (fit.a1(), fit.see.unwrap_or(f64::NAN))) })
    }

    /// As a share of the mean; of two flows, the one that is further off.
    fn at(&self, [first, second]: [f64; 2]) -> f64 {
        match self.line {
            Some((slope, _)) => (first - slope * second) / self.centres[0],
            None => furthest_from_zero([first / self.centres[0] - 1.0, second / self.centres[1] - 1.0]),
        }
    }

    /// Returns the tolerance.
    fn judge(&self, rows: &[Sample], method: Method, findings: &mut Findings) -> f64 {
        let (names, tolerance, paragraph): (&[&str], _, _) = match method {
            Method::Regression => (&[], 0.035, "1065.545(a)"),
            Method::Flows => (&["Sample flow", "Total flow"], 0.025, "1065.545(b)"),
            Method::Density => (&["Inlet density, as pressure over temperature"], 0.025, "1065.545(b)(1), (2)"),
            Method::Temperature(tolerance, paragraph) => (&["Absolute inlet temperature"], tolerance, paragraph),
        };
        if let Some((slope, see)) = self.line {
            let share = SEE_SHARE.is(see / self.centres[0]);
            findings.solve(&SLOPE_THROUGH_ZERO, SLOPE.is(slope), &[]);
            findings.solve(&STANDARD_ERROR_THROUGH_ZERO, SEE.is(see), &[SLOPE.is(slope)]);
            findings.solve(&SHARE_OF_MEAN, share, &[SEE.is(see), CENTRE.is(self.centres[0])]);
            findings.check(IN_PROPORTION, share, Limit::AtMost(tolerance));
            return tolerance;
        }
        for (which, name) in names.iter().enumerate() {
            let centre = self.centres[which];
            let furthest = centre + furthest_from_zero(used(rows, which).into_iter().map(|value| value - centre));
            let deviation = DEVIATION.is(furthest / centre - 1.0);
            findings.worked_for(name, |findings| {
                findings.step(&DEVIATION_OF, deviation, &[FURTHEST.is(furthest), CENTRE.is(centre)])
            });
            findings.check(IN_PROPORTION.named(*name).under(paragraph), deviation, Limit::PlusMinus(tolerance));
        }
        findings.outputs([
            WORST.is(furthest_from_zero(rows.iter().filter(|row| !row.is_omitted).map(|row| self.at(row.value.1))))
        ]);
        tolerance
    }
}
