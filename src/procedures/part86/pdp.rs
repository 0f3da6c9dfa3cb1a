//! PDP calibration, 86.1319-90(c).

use super::readings::{
    self, CONDITIONS, P_B, PPI, PPO, Q_S, SYSTEM, UNITS, absolute_pressure, absolute_temperature, in_both,
    offer_comparison, temperature,
};
use crate::cfr::part86::{PDP_FEWEST_POINTS, PDP_TOLERANCE};
use crate::cfr::statistics::{furthest_from_zero, mean};
use crate::cfr::{in_rpm, pdp};
use crate::framework::prelude::*;
use crate::framework::{ROW, UNSTEADY_COLUMN, USED};
use crate::procedures::flow::pump_fits::{self, Fits, Speed};
use crate::vocabulary::calibration::POINTS_USED;
use crate::vocabulary::gas_state::GAS_PRESSURE;

const PTI: Var<Temperature> = temperature("PTI", "Air temperature at the pump's inlet");
const REVOLUTIONS: Var<f64> = Var::new("N", "Pump revolutions in the period", &kind::NUMBER)
    .positive()
    .aliases("revolutions, revs")
    .between(0.0, 1e9)
    .positive()
    .usually(50.0, 1e6);
const PERIOD: Var<Time> =
    Var::new("t", "Length of the period", &kind::TIME).positive().aliases("time, elapsed time").usually(10.0, 1e4);
const SPEED: Var<Frequency> =
    Var::new("n", "Pump speed", &kind::SPEED).positive().usually(0.5, 200.0).aliases("pump speed, speed, rpm, f_nPDP");
const T_P: Var<Temperature> = PTI.like("T_p", "Absolute inlet temperature");
const P_P: Var<Pressure> = GAS_PRESSURE.like("P_p", "Absolute inlet pressure");
const P_E: Var<Pressure> = GAS_PRESSURE.like("P_e", "Absolute outlet pressure");
const V_O: Var<Volume> = Var::new("V_o", "Pump flow", &kind::VOLUME_PER_REVOLUTION).positive().usually(1e-3, 1.0);
const X_O: Var<Time> = Var::new("X_o", "Correlation function", &kind::MINUTES_PER_REVOLUTION);
pub const D_O: Var<Volume> = V_O.like("D_o", "Intercept");
pub const M: Var<VolumeRate> = Var::new("M", "Slope", &kind::SLIP_FLOW);
const DEVIATION: Var<f64> = Var::new("deviation", "Calculated less measured", &kind::PERCENTAGE).digits(3);
const WORST: Var<f64> = DEVIATION.like("deviation_max", "Largest deviation").symbol("");

static SPEED_OF: Equation = Equation::formula("86.1319-90(c)(4)", r"\frac{60 \cdot $N$}$t$").in_units(&["r/min"]);
static PUMP_FLOW: [Equation; 2] = [
    Equation::formula("86.1319-90(c)(7)(ii)", r"\frac$Q_s$$n$ \cdot \frac$T_p${528} \cdot \frac{29.92}$P_p$")
        .in_units(UNITS[0]),
    Equation::formula("86.1319-90(c)(7)(ii)", r"\frac$Q_s$$n$ \cdot \frac$T_p${293} \cdot \frac{101.3}$P_p$")
        .in_units(UNITS[1]),
];
static CORRELATION: [Equation; 2] =
    in_both("86.1319-90(c)(7)(iii)", r"\frac{1}$n$ \cdot \sqrt{\frac{$P_e$ - $P_p$}$P_e$}");
static LINE: [Equation; 2] = in_both("86.1319-90(c)(7)(iv)", r"$D_o$ - $M$ \cdot $X_o$");

pub static POINTS: TableSpec = TableSpec::required(
    "points",
    "Calibration points",
    &[
        Column::required(&Q_S),
        Column::required(&PTI),
        Column::required(&PPI),
        Column::required(&PPO),
        Column::one_of(&REVOLUTIONS),
        Column::usual(&PERIOD),
        Column::one_of(&SPEED),
        Column::optional(&P_B),
        UNSTEADY_COLUMN,
    ],
)
.hint("The pump's speed is N revolutions in t, or n.");
static RESULTS: ResultTable =
    ResultTable::new("points", "Points", &[&ROW.0, &USED.0, &SPEED.0, &P_P.0, &P_E.0, &X_O.0, &V_O.0, &DEVIATION.0])
        .omitting_from(&POINTS);
static FITS: ResultTable =
    ResultTable::new("fits", "One fit to a pump speed", &[&SPEED.0, &POINTS_USED.0, &D_O.0, &M.0, &WORST.0]);

pub const SAMPLE: Example =
    Example::sample("With manometers", &[("system", "english"), ("P_B", "29.21 inHg"), ("sp_gr", "1.75")])
        .tables(&[("points", sample!("part86-pdp.csv"))]);

const ENOUGH_POINTS: Criterion = Criterion::new("Points at each speed", "86.1319-90(c)(6)");
const CLOSE_FIT: Criterion = Criterion::new("Largest deviation", "86.1319-90(c)(9)");

pub static CALIBRATION: Procedure = Procedure {
    id: "part86-pdp-calibration",
    title: "Part 86 PDP calibration",
    paragraph: "86.1319-90(c)",
    summary: "Fits pump flow against the correlation function for each speed, with the section's English or SI constants.",
    topic: Topic::Part86,
    editions: Editions::OfPart86,
    groups: &[CONDITIONS],
    tables: &[&POINTS],
    outputs: &[&D_O.0, &M.0, &WORST.0, &POINTS_USED.0],
    result_tables: &[&FITS, &RESULTS],
    criteria: &[ENOUGH_POINTS, CLOSE_FIT],
    examples: &[SAMPLE],
    compute: |given, findings| {
        let rows = points(given, findings)?;
        offer_comparison(given, &CALIBRATION, "part86-pdp-comparison", findings);
        calibrate(given, &rows, findings).map(drop)
    },
};

pub struct Point {
    pub flow: VolumeRate,
    /// With the temperature as it was measured.
    pub pump: pdp::Reading,
    fitted: pump_fits::Point,
}

pub fn points(given: &Given, findings: &mut Findings) -> Result<Vec<Row<Point>>> {
    let system = readings::system(given, findings);
    given.all_rows(&POINTS, findings, |reading, findings| {
        let speed = match reading.maybe(&REVOLUTIONS) {
            Some(count) => {
                let period = reading.get(&PERIOD).map_err(|error| error.in_table(POINTS.name))?;
                findings.step(&SPEED_OF, SPEED.is(count / period), &[REVOLUTIONS.is(count), PERIOD.is(period)]);
                count / period
            }
            None => reading.get(&SPEED)?,
        };
        let (flow, temperature) = (reading.get(&Q_S)?, absolute_temperature(reading, system, &PTI, &T_P, findings)?);
        let (inlet, outlet) =
            (absolute_pressure(reading, &PPI, &P_P, findings)?, absolute_pressure(reading, &PPO, &P_E, findings)?);
        let pump = pdp::Reading { speed, inlet, outlet, temperature: reading.get(&PTI)? };
        let slip =
            pump.slip_factor().map_err(|_| Error::about(PPO.name, "puts the outlet's pressure below the inlet's"))?;
        let (volume, terms) = (
            system.pump_flow(flow, speed, temperature, inlet),
            [Q_S.is(flow), SPEED.is(speed), T_P.is(temperature), P_P.is(inlet), P_E.is(outlet)],
        );
        findings.step(&PUMP_FLOW[system as usize], V_O.is(volume), &terms);
        findings.step(&CORRELATION[system as usize], X_O.is(slip), &terms);
        Ok(Point {
            flow,
            pump,
            fitted: pump_fits::Point { speed: speed.value, slip: slip.value, volume: volume.value },
        })
    })
}

/// Returns each row's calculated flow over its measured one.
pub fn calibrate(given: &Given, rows: &[Row<Point>], findings: &mut Findings) -> Result<Vec<f64>> {
    let fits = Fits::of(rows, PPI.name, |point| point.fitted)?;
    let volume = mean(&fits.speeds[0].volumes)?;
    findings.screen(V_O.is(si(volume)), "the reference flow, the speed and their units")?;
    let deviation = |row: usize| fits.fitted_share(row) - 1.0;
    let report_speed = |speed: &Speed| {
        let (count, at) = (speed.check_count(PDP_FEWEST_POINTS, ENOUGH_POINTS, findings), in_rpm(speed.mean));
        let Some(fit) = &speed.fit else { return vec![count] };
        let line = [D_O.is(si(fit.a0())), M.is(si(-fit.a1())), X_O.is(si(speed.slips[0]))];
        let calculated = V_O.is(si(fit.at(speed.slips[0])));
        findings.worked_for(format_args!("the least-squares line at {at}, at its first point"), |f| {
            f.step(&LINE[given.choice(&SYSTEM) as usize], calculated, &line)
        });
        let worst = WORST.is(furthest_from_zero(speed.rows.iter().map(|row| deviation(*row))));
        findings.check(CLOSE_FIT.named(format!("Largest deviation at {at}")), worst, Limit::PlusMinus(PDP_TOLERANCE));
        vec![line[0], line[1], worst, count]
    };
    let figures: Vec<Vec<Term>> = fits.speeds.iter().map(report_speed).collect();
    fits.report(&figures, &FITS, findings);
    let terms = |(index, row): (usize, &Row<Point>)| {
        let Point { pump, fitted, .. } = &row.value;
        row.with(&[
            SPEED.is(pump.speed),
            P_P.is(pump.inlet),
            P_E.is(pump.outlet),
            X_O.is(si(fitted.slip)),
            V_O.is(si(fitted.volume)),
            DEVIATION.is(deviation(index)),
        ])
    };
    findings.table(&RESULTS, rows.iter().enumerate().map(terms));
    fits.plot([&X_O, &V_O, &DEVIATION], &deviation, Some(PDP_TOLERANCE), findings);
    Ok((0..rows.len()).map(|row| fits.fitted_share(row)).collect())
}
