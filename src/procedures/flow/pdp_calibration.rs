//! PDP calibration, with one fit to a pump speed, 1065.640(b).

use super::conditions::{self, NO_LEAK, STEADY_INLET};
use super::cvs;
use super::pdp::{K_S, Point, V_REV};
use super::pump_fits::{self, Fits, Speed};
use super::reference::{self, M_REF, P_ACT, T_ACT, V_ACTREF, V_STDREF};
use crate::cfr::part86::PDP_TOLERANCE;
use crate::cfr::statistics::{extremes, mean};
use crate::cfr::{in_rpm, pdp};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::framework::{lower_limit, upper_limit};
use crate::procedures::statistics::regression::{DETERMINATION, INTERCEPT, SLOPE, STANDARD_ERROR};
use crate::vocabulary::air;
use crate::vocabulary::calibration::{N_REF, POINTS_USED, R2};
use crate::vocabulary::gas_state::{M_MIX, P_IN, T_IN};
use crate::vocabulary::pump_meter::{A0, A1, CALIBRATED_SPEED, LARGEST_RISE, LOWEST_INLET, P_OUT, SPEED};

const SEE: Var<Volume> = V_REV.like("SEE", "Standard error of the estimate");
const MEAN_VOLUME: Var<Volume> = V_REV.like("V_mean", "Mean V_rev").symbol("ȳ");
const MEAN_SLIP: Var<Time> = K_S.like("K_mean", "Mean K_s").symbol("ȳ_ref");
pub const RESIDUAL: Var<f64> = Var::new("residual", "Measured less fitted", &kind::PERCENTAGE).digits(3);

pub static POINTS: TableSpec = TableSpec::required(
    "points",
    "Calibration points",
    &[
        Column::one_of(&N_REF),
        Column::one_of(&V_STDREF),
        Column::one_of(&V_ACTREF),
        Column::one_of(&M_REF),
        Column::required(&SPEED),
        Column::required(&P_IN),
        Column::required(&P_OUT),
        Column::required(&T_IN),
        Column::optional(&P_ACT),
        Column::optional(&T_ACT),
        Column::optional(&M_MIX),
        UNSTEADY_COLUMN,
    ],
)
.hint(reference::ONE_FLOW);
static RESULTS: ResultTable = ResultTable::new(
    "points",
    "Points",
    &[&ROW.0, &USED.0, &N_REF.0, &SPEED.0, &P_IN.0, &K_S.0, &V_REV.0, &RESIDUAL.0],
)
.omitting_from(&POINTS);
static FITS: ResultTable =
    ResultTable::new("fits", "One fit to a pump speed", &[&SPEED.0, &POINTS_USED.0, &A1.0, &A0.0, &SEE.0, &R2.0]);

const ENOUGH_POINTS: Criterion = Criterion::new("Points at each speed", "1065.340(f)(8)");

pub static CALIBRATION: Procedure = Procedure {
    id: "pdp-calibration",
    title: "PDP calibration",
    paragraph: "1065.640(b)",
    summary: "Fits a positive-displacement pump's volume per revolution against its slip, for each speed in the file.",
    topic: Topic::Calibration,
    groups: &[
        reference::CONDITIONS,
        Group::new("Gas", &[Input::optional(&M_MIX)]).hint("Only for a reference flow that is a mass."),
        air::FROM_HUMIDITY,
    ],
    tables: &[&POINTS],
    outputs: &[&A1.0, &A0.0, &SEE.0, &R2.0, &CALIBRATED_SPEED.0, &LOWEST_INLET.0, &LARGEST_RISE.0, &POINTS_USED.0],
    result_tables: &[&FITS, &RESULTS],
    criteria: &[ENOUGH_POINTS, STEADY_INLET, NO_LEAK],
    examples: &[
        Example::sample("One speed", &[]).tables(&[("points", sample!("pdp.csv"))]),
        Example::sample("Two speeds", &[]).tables(&[("points", sample!("pdp-two-speeds.csv"))]),
    ],
    compute: calibrate,
    ..Procedure::BASE
};

/// Shows one speed's fit, and returns its figures.
fn report_speed(speed: &Speed, rows: &[Row<Point>], findings: &mut Findings) -> Result<Vec<Term>> {
    let count = speed.check_count(pdp::FEWEST_POINTS, ENOUGH_POINTS, findings);
    let Some(fit) = &speed.fit else { return Ok(vec![count]) };
    let means = [MEAN_VOLUME.is(si(mean(&speed.volumes)?)), MEAN_SLIP.is(si(mean(&speed.slips)?)), count];
    let [slope, intercept] = [A1.is(si(fit.a1())), A0.is(si(fit.a0()))];
    let (see, r2) = (fit.see.map(|see| SEE.is(si(see))), fit.r2.map(|r2| R2.is(r2)));
    findings.worked_for(format_args!("volume on slip at {}", in_rpm(speed.mean)), |findings| {
        findings.step(&SLOPE, slope, &means);
        findings.step(&INTERCEPT, intercept, &[means[0], slope, means[1]]);
        see.inspect(|see| findings.step(&STANDARD_ERROR, *see, &[intercept, slope, count]));
        r2.inspect(|r2| findings.step(&DETERMINATION, *r2, &[intercept, slope, means[0]]));
    });
    let pumps = || speed.rows.iter().map(|row| rows[*row].value.pump);
    let lowest_inlet = LOWEST_INLET.is(si(extremes(pumps().map(|pump| pump.inlet.value)).0));
    let largest_rise = LARGEST_RISE.is(si(extremes(pumps().map(|pump| (pump.outlet - pump.inlet).value)).1));
    let mean = CALIBRATED_SPEED.is(speed.mean);
    let handed = [slope, intercept, mean, lower_limit(lowest_inlet), upper_limit(largest_rise)];
    let handoff = Handoff::new(format!("Work out flow at {}", in_rpm(speed.mean)), "pdp-flow", &handed, &[]);
    cvs::hand_off(handoff, format!("Use in an emission test at {}", in_rpm(speed.mean)), findings);
    Ok([slope, intercept, mean, lowest_inlet, largest_rise].into_iter().chain(see).chain(r2).chain([count]).collect())
}

fn calibrate(given: &Given, findings: &mut Findings) -> Result<()> {
    let rows = given.all_rows(&POINTS, findings, Point::of)?;
    let on_axes = |point: &Point| pump_fits::Point {
        speed: point.pump.speed.value,
        slip: point.slip.value,
        volume: point.volume.value,
    };
    let fits = Fits::of(&rows, P_IN.name, on_axes)?;
    let figures = fits.speeds.iter().map(|speed| report_speed(speed, &rows, findings)).collect::<Result<Vec<_>>>()?;
    fits.report(&figures, &FITS, findings);
    let residual = |row: usize| 1.0 - fits.fitted_share(row);
    let terms = |(index, row): (usize, &Row<Point>)| {
        let Point { pump, flow, volume, slip } = row.value;
        row.with(&[
            N_REF.is(flow),
            SPEED.is(pump.speed),
            P_IN.is(pump.inlet),
            K_S.is(slip),
            V_REV.is(volume),
            RESIDUAL.is(residual(index)),
        ])
    };
    findings.table(&RESULTS, rows.iter().enumerate().map(terms));
    fits.plot([&K_S, &V_REV, &RESIDUAL], &residual, None, findings);
    let used = || rows.iter().enumerate().filter(|(_, row)| !row.is_omitted);
    let temperatures: Vec<f64> = used().map(|(_, row)| row.value.pump.temperature.value).collect();
    conditions::check(&temperatures, ["1065.340(f)(3)", "1065.340(f)(2)"], findings)?;
    findings.note("Part 1065 sets no limit on a PDP's residuals.");
    let strays: Vec<_> =
        used().filter(|(index, _)| residual(*index).abs() > PDP_TOLERANCE).map(|(_, row)| row.id).collect();
    if !strays.is_empty() {
        findings.warn(format!("The fit misses {} by more than the 0.5 % that Part 86 would allow.", listed(strays)));
    }
    Ok(())
}
