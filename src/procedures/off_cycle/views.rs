//! The tables and charts of an off-cycle test.

use super::bins::{BIN, Basis, CO2, DURATION, MASSES, NORMALIZED, WORK};
use super::columns::RATES;
use super::day::{Day, Stretch};
use super::moving::Window;
use super::pems::DAY;
use crate::cfr::off_cycle::exclusions::Reason;
use crate::cfr::off_cycle::standards::Pollutant;
use crate::cfr::off_cycle::windows::{Bin, MOST_NORMALIZED};
use crate::cfr::statistics::extremes;
use crate::framework::prelude::*;
use crate::framework::{LongTable, Request};
use crate::table::Cell;
use crate::vocabulary::test_interval::TIME;

const FROM: Var<Time> = TIME.like("start", "From").symbol("");
const TO: Var<Time> = TIME.like("end", "To").symbol("");
const LASTING: Var<Time> = DURATION.like("duration", "Duration").symbol("").digits(0);
const REASON: Var<f64> = Var::count("reason", "Reason").symbol("");
const SHARE: Var<f64> = Var::new("share", "Share of all included NOx", &kind::PERCENTAGE).symbol("").digits(3);
static NOX_MASS: &Variable = &MASSES[Pollutant::Nox as usize].0;
static NOX_RATE: &Variable = &RATES[Pollutant::Nox as usize].0;

pub static EXCLUDED: ResultTable =
    ResultTable::new("exclusions", "Excluded data", &[&DAY.0, &FROM.0, &TO.0, &LASTING.0, &REASON.0]);
pub static MOST_NOX: ResultTable = ResultTable::new(
    "most_NOx",
    "Stretches with the most NOx",
    &[&DAY.0, &FROM.0, &TO.0, NOX_MASS, &SHARE.0, &NORMALIZED.0, &BIN.0],
);
pub static WINDOWS: ResultTable = ResultTable::new(
    "windows",
    "Every window",
    &[
        &DAY.0,
        &FROM.0,
        &TO.0,
        &DURATION.0,
        &NORMALIZED.0,
        &BIN.0,
        &CO2.0,
        &WORK.0,
        NOX_MASS,
        &MASSES[1].0,
        &MASSES[2].0,
        &MASSES[3].0,
    ],
)
.on_request();

const STRETCHES: usize = 5;

impl Window {
    fn nox(&self) -> f64 {
        self.totals.mass(Pollutant::Nox)
    }

    fn bin_number(&self) -> f64 {
        self.bin.map_or(f64::NAN, |bin| f64::from(bin as u8))
    }
}

/// An invalid window has no bin.
pub fn write_windows(windows: &[Window], basis: Basis, measured: &[Pollutant], request: Request) -> Result<()> {
    const PIECE: usize = 1024;
    let mut columns: Vec<&'static Variable> = vec![&DAY, &FROM, &TO, &DURATION, &NORMALIZED, &BIN, basis.variable()];
    columns.extend(measured.iter().map(|own| &MASSES[*own as usize].0));
    let fill = |piece: usize, cells: &mut Vec<f64>| {
        for own in windows.iter().skip(piece * PIECE).take(PIECE) {
            cells.extend([
                own.day as f64,
                own.from,
                own.to,
                own.totals.duration,
                own.normalized,
                own.bin_number(),
                own.totals.load,
            ]);
            cells.extend(measured.iter().map(|pollutant| own.totals.mass(*pollutant)));
        }
    };
    (request.write)(&LongTable { columns: &columns, pieces: windows.len().div_ceil(PIECE), fill: &fill })
}

/// The windows with the most NOx that share no time, the worst first.
fn most_nox(windows: &[Window]) -> Vec<&Window> {
    let mut found: Vec<&Window> = Vec::new();
    for _ in 0..STRETCHES {
        let is_apart = |own: &&Window| {
            found.iter().all(|other| other.day != own.day || other.to <= own.from || own.to <= other.from)
        };
        let candidates = windows.iter().filter(|own| own.nox() > 0.0).filter(is_apart);
        let worst = candidates.reduce(|worst, own| if own.nox() > worst.nox() { own } else { worst });
        found.extend(worst);
    }
    found
}

/// `all_nox` is the mass of all the included time.
pub fn show(days: &[Day], windows: &[Window], all_nox: f64, findings: &mut Findings) {
    let (worst, mut excluded) = (most_nox(windows), Vec::new());
    let number = |value: f64| if value.is_finite() { Cell::Number(value) } else { Cell::Blank };
    for day in days {
        let exclusions = day.exclusions();
        findings.plot(time_line(day, &exclusions));
        findings.plot(accumulated(day, &worst));
        for own in exclusions {
            let lasting = ((own.to - own.from) * 1e3).round() / 1e3;
            let figures = [day.number as f64, own.from, own.to, lasting].map(number);
            excluded.push([&figures[..], &[Cell::Word(own.reason.words())]].concat());
        }
    }
    findings.table_of_cells(&EXCLUDED, excluded);
    let row = |own: &&Window| {
        let share = if all_nox > 0.0 { own.nox() / all_nox } else { f64::NAN };
        [own.day as f64, own.from, own.to, own.nox(), share, own.normalized, own.bin_number()].map(number).to_vec()
    };
    findings.table_of_cells(&MOST_NOX, worst.iter().map(row).collect::<Vec<_>>());
    if windows.iter().any(|own| own.bin.is_some()) {
        findings.plot(by_load(windows));
    }
}

fn band(label: &str, stretches: &mut dyn Iterator<Item = (f64, f64)>) -> Series {
    Series::new(Style::Band, label, stretches.flat_map(|(from, to)| [(from, 0.0), (to, 0.0)]))
}

/// What is excluded is not drawn, since span gas or a regeneration would flatten the rest.
fn time_line(day: &Day, exclusions: &[Stretch]) -> Plot {
    let rates = day.included(day.all()).map(|point| (day.time[point], day.rate(Pollutant::Nox)[point]));
    let mut plot =
        Plot::new(day.named("Included NOx, and exclusions"), &TIME, NOX_RATE).with(Series::new(Style::Line, "", rates));
    for reason in Reason::ALL {
        let mut stretches = exclusions.iter().filter(|own| own.reason == reason).map(|own| (own.from, own.to));
        plot = plot.with(band(reason.words(), &mut stretches).coloured(1));
    }
    plot
}

fn accumulated(day: &Day, worst: &[&Window]) -> Plot {
    let steps = day.steps();
    let nox = steps.integral(day.rate(Pollutant::Nox));
    let so_far = steps.points.iter().enumerate().map(|(step, point)| (day.time[point + 1], nox.over(&(0..step + 1))));
    let stretches = || worst.iter().filter(|own| own.day == day.number).map(|own| (own.from, own.to));
    let plot = Plot::new(day.named("Included NOx so far"), &TIME, NOX_MASS)
        .with(Series::new(Style::Line, "", so_far))
        .with(band("Most NOx", &mut stretches()).coloured(3));
    Plot { focus: stretches().next().map(|stretch| ("Most NOx", stretch)), ..plot }
}

fn by_load(windows: &[Window]) -> Plot {
    let rate = |own: &Window| own.nox() / own.totals.duration;
    let cloud = |style, label, bin| {
        Series::new(style, label, windows.iter().filter(|own| own.bin == bin).map(|own| (own.normalized, rate(own))))
    };
    let (low, high) = extremes(windows.iter().map(rate).chain([0.0]));
    Plot::new("Windows by normalized CO₂", &NORMALIZED, NOX_RATE)
        .with(cloud(Style::HollowDots, "Invalid", None).coloured(1))
        .with(cloud(Style::Dots, "Bin 1", Some(Bin::Idle)).coloured(2))
        .with(cloud(Style::Dots, "Bin 2", Some(Bin::Loaded)))
        .with(Series::new(Style::Limit, "Bin boundary, 6.00 %", [(MOST_NORMALIZED, low), (MOST_NORMALIZED, high)]))
}
