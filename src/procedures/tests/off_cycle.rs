//! Simulated days of steady rates, so that each expected figure can be worked out by hand.

mod concentrations;
mod days;
mod families;
mod lab_files;

use super::plausible::Spoil::{Blank, Dropped, Flipped, Larger, Smaller};
use super::plausible::{Plausible, plausible};
use super::{run, try_run};
use crate::error::Result;
use crate::framework::Report;

#[rustfmt::skip]
pub const PLAUSIBLE: &[Plausible] = &[
    plausible("off-cycle-limits", "elevation", &[Smaller, Blank], "A road may be at sea level, and only the hottest air rests on it"),
    plausible("off-cycle-windows", "windows.m_NOx", &[Larger, Smaller, Flipped], "A few windows may hold any NOx, negative too, and no verdict rests on them"),
    plausible("off-cycle-windows", "windows", &[Dropped], "There may be any number of windows, and the result counts them"),
];

/// At 360 hp and 500 g/(hp·hr), CO₂ of 50 g/s is 100 %, and 1 mg of NOx to 10 g of it is 50 mg/(hp·hr).
const ENGINE: &str = "e_CO2FTPFCL = 500 g/(hp*hr) | P_max = 360 hp";
const HEADINGS: &str = "time (s),speed (r/min),m_CO2 (g/s),m_NOx (mg/s),m_CO (mg/s),T_amb (degC),elevation (ft),\
                        zeroing,regenerating,emergency,stop_start";

/// A log's cells, with their columns by name.
#[derive(Clone)]
struct Log {
    headings: String,
    rows: Vec<Vec<String>>,
}

impl Log {
    /// The engine starts after the first point. `cells` are all but time and speed.
    fn of(headings: &str, points: usize, cells: &str) -> Self {
        let row = |time| format!("{time},{},{cells}", if time == 0 { 0 } else { 1200 });
        let rows = (0..=points).map(|time| row(time).split(',').map(str::to_owned).collect()).collect();
        Self { headings: headings.to_owned(), rows }
    }

    /// At 20 % and 50 mg/(hp·hr), in air at 25 °C.
    fn loaded(points: usize) -> Self {
        Self::of(HEADINGS, points, "10,1,20,25,0,0,0,0,0")
    }

    /// 10,001 windows in bin 2, a stop of 600 s, and 2,401 in bin 1 at 1.8 g/hr.
    fn passing() -> Self {
        let log = Self::loaded(13_602).set("speed", 10_302..10_902, "0");
        log.set("m_CO2", 10_302..13_603, "2").set("m_NOx", 10_302..13_603, "0.5")
    }

    fn set(mut self, name: &str, rows: impl IntoIterator<Item = usize>, cell: &str) -> Self {
        let column = self.headings.split(',').position(|own| own.split(' ').next() == Some(name)).unwrap();
        rows.into_iter().for_each(|row| self.rows[row][column] = cell.to_owned());
        self
    }

    fn all(self, name: &str, cell: &str) -> Self {
        let rows = 0..self.rows.len();
        self.set(name, rows, cell)
    }

    fn headed(self, old: &str, new: &str) -> Self {
        Self { headings: self.headings.replace(old, new), ..self }
    }

    fn timed(mut self, time: impl Fn(usize) -> String) -> Self {
        self.rows.iter_mut().enumerate().for_each(|(row, cells)| cells[0] = time(row));
        self
    }

    fn csv(&self) -> String {
        self.rows.iter().fold(format!("{}\n", self.headings), |text, row| text + &row.join(",") + "\n")
    }

    #[track_caller]
    fn report(&self, inputs: &str) -> Report {
        run("off-cycle", &format!("{ENGINE} | {inputs}"), &[("log", &self.csv())])
    }

    fn attempt(&self) -> Result<Report> {
        try_run("off-cycle", ENGINE, &[("log", &self.csv())])
    }

    #[track_caller]
    fn refusal(&self) -> String {
        self.attempt().err().expect("a refusal").to_string()
    }
}

/// Those of bin 1, of bin 2, and the invalid ones.
fn windows(report: &Report) -> [f64; 3] {
    ["N_bin1", "N_bin2", "N_invalid"].map(|name| report.value(name))
}
