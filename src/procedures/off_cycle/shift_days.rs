//! One engine's off-cycle results and verdict from its shift-days, 1036.530 and 1036.420.

use super::bins::{Basis, DURATION, IDLE_WINDOWS, LOADED_WINDOWS, Totals, warn_if_overloaded};
use super::columns::{LOG, SECOND_LOG, THIRD_LOG};
use super::day::Day;
use super::inputs::{
    CO, FCL_INPUT, FIGURES, Figure, HC, IDLE_NOX, IDLE_REDUCTION, IS_BY_WORK, IdleReduction, MEAN_AMBIENT, NOX, P_MAX,
    PM, STANDARD_GROUP, large, optional_input, small,
};
use super::limits;
use super::moving::{self, Window};
use super::{log, pems, record, sample, views};
use crate::cfr::off_cycle::standards::{Engine, Pollutant};
use crate::cfr::off_cycle::windows::{Bin, LENGTH, RunningSum};
use crate::framework::prelude::*;
use crate::procedures::compliance::applicable::WITHIN_CAP;
use crate::procedures::emission_test::field;

const DAYS: Var<f64> = Var::count("N_days", "Shift-days");
const INVALID: Var<f64> = Var::count("N_invalid", "Windows invalid for 600 s of exclusion");
const PADDED: Var<f64> = Var::count("N_added", "Windows of no emissions added to bin 1");
const INCLUDED: Var<Time> = DURATION.like("t_included", "Included time");
/// A spark-ignition engine's, in the order of [`Pollutant`].
static OF_DAY: [Var<f64>; 4] = [
    small("e_NOx", "NOx over the shift-day"),
    small("e_HC", "HC over the shift-day"),
    small("e_PM", "PM over the shift-day"),
    large("e_CO", "CO over the shift-day"),
];

const MET: Criterion = Criterion::new("Against its limit", "1036.420(e)");
const ENOUGH: Criterion = Criterion::new("Windows", "1036.420(c)");

pub static OFF_CYCLE: Procedure = Procedure {
    id: "off-cycle",
    title: "Off-cycle test from a day's log",
    paragraph: "1036.530",
    summary: "Moving windows over a day of driving, their two bins, and whether the engine passes.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[
        Group::new(
            "Engine",
            &[Input::choice(&IS_BY_WORK), FCL_INPUT, Input::required(&P_MAX), Input::choice(&IDLE_REDUCTION)],
        )
        .of_set_up(),
        STANDARD_GROUP,
        field::GROUP,
        Group::new("Drift", &[Input::choice(&pems::VOIDS_DRIFT)]).folded(),
        Group::new(
            "Open crankcase",
            &[
                optional_input(&IDLE_NOX.crankcase),
                optional_input(&NOX.crankcase),
                optional_input(&HC.crankcase),
                optional_input(&PM.crankcase),
                optional_input(&CO.crankcase),
            ],
        )
        .hint("Added to the results where crankcase emissions were not routed into the exhaust, 1036.415(d)(2).")
        .of_set_up()
        .folded(),
    ],
    tables: &[&LOG, &SECOND_LOG, &THIRD_LOG, &pems::VERIFICATIONS, &field::ANALYZERS],
    outputs: &[
        &IDLE_NOX.result,
        &NOX.result,
        &HC.result,
        &PM.result,
        &CO.result,
        &IDLE_NOX.limit,
        &NOX.limit,
        &HC.limit,
        &PM.limit,
        &CO.limit,
        &OF_DAY[0].0,
        &OF_DAY[1].0,
        &OF_DAY[2].0,
        &OF_DAY[3].0,
        &IDLE_WINDOWS.0,
        &LOADED_WINDOWS.0,
        &INVALID.0,
        &PADDED.0,
        &MEAN_AMBIENT.0,
        &INCLUDED.0,
        &DAYS.0,
    ],
    result_tables: &[&views::MOST_NOX, &views::EXCLUDED, &views::WINDOWS],
    criteria: &[
        MET,
        ENOUGH,
        WITHIN_CAP,
        record::COLD_START,
        record::AT_1_HZ,
        record::WHOLE,
        pems::IN_RANGE,
        pems::HOURLY,
        pems::NOX_STEADY,
        pems::OTHERS_STEADY,
    ],
    examples: &[
        Example::sample(
            "A delivery truck's day",
            &[("e_CO2FTPFCL", "510 g/(hp*hr)"), ("P_max", "300 hp"), ("service_class", "medium")],
        )
        .generating("log", sample::log),
        Example::sample(
            "A few seconds of a spark-ignition engine",
            &[("e_CO2FTPFCL", "620 g/(hp*hr)"), ("P_max", "350 hp"), ("service_class", "spark")],
        )
        .tables(&[("log", sample::SHORT_LOG)]),
    ],
    compute: test,
};

fn test(given: &Given, findings: &mut Findings) -> Result<()> {
    let (engine, basis) = (limits::engine(given, findings)?, Basis::of(given, findings)?);
    given.excuse(&P_MAX);
    let most_power = engine.map(|_| given.get(&P_MAX).map(Si::to_si)).transpose()?;
    let days = log::days(given, basis, findings)?;
    let measured: Vec<Pollutant> = Pollutant::ALL.into_iter().filter(|own| !days[0].rate(*own).is_empty()).collect();
    let (mut windows, mut whole, mut lost) = (Vec::new(), Totals::default(), 0.0);
    for day in &days {
        whole.add(&moving::add(day, basis, most_power, &mut windows));
        lost += record::judge(day, basis, findings);
    }
    if let Some(request) = given.requested {
        return views::write_windows(&windows, basis, &measured, request);
    }
    findings.note("A step is two consecutive included points, and has the first one's rates. A speed of 0 is an engine that is off.");
    if days.len() > 1 {
        findings.note("The days are pooled: no window spans two, and the mean ambient temperature is that of all their included points.");
    }
    findings.outputs([INCLUDED.is(si(whole.duration)), DAYS.is(days.len() as f64)]);
    let test = Test { given, basis, measured, days: &days, lost };
    match engine.zip(most_power) {
        Some((engine, most_power)) => {
            let bins = test.bins(&windows, most_power, findings);
            test.judge(engine, &bins, mean_ambient(&days), findings);
        }
        None => test.without_bins(&whole, findings)?,
    }
    views::show(&days, &windows, whole.mass(Pollutant::Nox), findings);
    Ok(())
}

/// 1036.530(h).
fn mean_ambient(days: &[Day]) -> f64 {
    let readings = || days.iter().flat_map(|day| day.included(day.all()).map(|point| day.ambient[point]));
    let count = readings().count();
    RunningSum::of(&mut readings()).over(&(0..count)) / count as f64
}

struct Test<'a> {
    given: &'a Given<'a>,
    basis: Basis,
    measured: Vec<Pollutant>,
    days: &'a [Day],
    /// The time of brief losses of readings.
    lost: f64,
}

#[derive(Default)]
struct Bins {
    idle: Totals,
    loaded: Totals,
}

impl Test<'_> {
    fn bins(&self, windows: &[Window], most_power: f64, findings: &mut Findings) -> Bins {
        let (mut bins, mut invalid) = (Bins::default(), 0.0);
        for window in windows {
            match window.bin {
                Some(Bin::Idle) => bins.idle.add(&window.totals),
                Some(Bin::Loaded) => bins.loaded.add(&window.totals),
                None => invalid += 1.0,
            }
        }
        findings.note("A window is the run of steps nearest to 300 s, or the shorter of two as near. An exclusion is as long as its excluded points.");
        if let Some(first) = windows.first() {
            findings.worked_for("the first window", |findings| {
                self.basis.show_normalized(&first.totals, most_power, findings)
            });
        }
        warn_if_overloaded(windows.iter().map(|own| own.normalized).fold(0.0, f64::max), findings);
        let lacking = Bin::Idle.least_windows().saturating_sub(bins.idle.windows);
        if lacking > 0 && self.given.choice(&IDLE_REDUCTION) == IdleReduction::PreventsIdling {
            bins.idle.add(&Totals { windows: lacking, duration: lacking as f64 * LENGTH, ..Totals::default() });
            findings.outputs([PADDED.is(lacking as f64)]);
            findings.note("Bin 1 is filled up with whole windows of no emissions, 1036.420(d). They are not in the table of every window.");
        }
        findings.outputs([INVALID.is(invalid), bins.idle.count(Bin::Idle), bins.loaded.count(Bin::Loaded)]);
        bins
    }

    /// `ambient` is the mean, in kelvins.
    fn judge(&self, engine: Engine, bins: &Bins, ambient: f64, findings: &mut Findings) {
        findings.outputs([MEAN_AMBIENT.is(si(ambient))]);
        for figure in FIGURES {
            let (bin, pollutant) = (figure.standard.bin, figure.standard.pollutant);
            if !self.measured.contains(&pollutant) {
                limits::not_measured(MET, figure, findings);
                continue;
            }
            let result = match bin {
                Bin::Idle => bins.idle.mean_rate(findings),
                Bin::Loaded => self.basis.specific(&bins.loaded, pollutant, &figure.result, findings),
            };
            let (limit, crankcase) =
                (limits::limit(figure, engine, ambient, findings), self.crankcase(figure, findings));
            findings.outputs([limit]);
            let Some(result) = result else {
                findings.not_shown(MET.named(format!("{}: {}", MET.name, figure.title)), "some windows in that bin");
                continue;
            };
            findings.outputs([Term { variable: &figure.result, si: result + crankcase }]);
            limits::screen(figure.title, result, limit.si, findings);
            limits::judge(MET, figure, (result + crankcase, limit.si), findings);
            let size = if bin == Bin::Idle { bins.idle.duration } else { self.basis.work(bins.loaded.load) };
            let allows = |more: f64| Limit::AtMost(limit.si).allows(result + crankcase + more);
            if self.lost > 0.0 && allows(0.0) && !allows(self.most_lost(pollutant) / size) {
                findings.not_shown(
                    record::WHOLE.named(format!("{}: {}", record::WHOLE.name, figure.title)),
                    "the readings that are missing, since at the highest rate recorded they would take it over its limit",
                );
            }
        }
        for (bin, totals) in [(Bin::Idle, &bins.idle), (Bin::Loaded, &bins.loaded)] {
            let count = totals.count(bin);
            findings.check(ENOUGH.named(count.variable.label), count, Limit::AtLeast(bin.least_windows() as f64));
        }
    }

    /// What the time with no reading would add to a bin at the highest rate of any day. Each second is in 300 windows.
    fn most_lost(&self, pollutant: Pollutant) -> f64 {
        let rates = self.days.iter().flat_map(|day| day.included(day.all()).map(|point| day.rate(pollutant)[point]));
        LENGTH * self.lost * rates.fold(0.0, f64::max)
    }

    fn crankcase(&self, figure: &'static Figure, findings: &mut Findings) -> f64 {
        let Ok(added) = self.given.term(&figure.crankcase) else { return 0.0 };
        findings.note("The crankcase's emissions are added to the results as given, and are not in the working.");
        added.si
    }

    /// 1036.530(g)(1).
    fn without_bins(&self, whole: &Totals, findings: &mut Findings) -> Result<()> {
        findings.does_not_apply(ENOUGH);
        findings.not_checked(MET, "1036.104(a)(3) sets no off-cycle standard for a spark-ignition HDE");
        for figure in FIGURES
            .into_iter()
            .filter(|own| own.standard.bin == Bin::Loaded && self.measured.contains(&own.standard.pollutant))
        {
            let (pollutant, crankcase) = (figure.standard.pollutant, self.crankcase(figure, findings));
            let variable = &OF_DAY[pollutant as usize];
            match self.basis.specific(whole, pollutant, variable, findings) {
                Some(result) => {
                    findings.screen(variable.is(result), "the units and the signs of the rates")?;
                    findings.outputs([variable.is(result + crankcase)]);
                }
                None => findings
                    .not_shown(MET.named("Off-cycle emissions"), "some CO₂ or work; check its column and its sign"),
            }
        }
        Ok(())
    }
}
