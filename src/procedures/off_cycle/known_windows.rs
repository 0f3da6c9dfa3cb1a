//! The bins and their results from windows that were summed elsewhere, as the regulation's examples give them.

use super::bins::{
    BIN, Basis, CO2, DURATION, IDLE_WINDOWS, LOADED_WINDOWS, MASSES, NORMALIZED, Totals, WORK, warn_if_overloaded,
};
use super::inputs::{FCL, IDLE_NOX, IS_BY_WORK, NOX, P_MAX};
use crate::cfr::off_cycle::standards::Pollutant;
use crate::cfr::off_cycle::windows::Bin;
use crate::framework::ROW;
use crate::framework::prelude::*;

static NOX_MASS: &Var<Mass> = &MASSES[Pollutant::Nox as usize];

static WINDOWS: TableSpec = TableSpec::required(
    "windows",
    "Windows",
    &[Column::usual(&DURATION), Column::usual(&CO2), Column::usual(NOX_MASS), Column::optional(&WORK), Column::optional(&BIN)],
)
.hint("One row to a window: its time, its CO₂ or work, and its NOx. A column named bin takes the place of normalized CO₂.");
static BINNED: ResultTable = ResultTable::new("windows", "Windows", &[&ROW.0, &NORMALIZED.0, &BIN.0]);

const BY_WORK: (&str, &str) = ("fuels", "carbon-free");
const RATED: (&str, &str) = ("P_max", "406.5 hp");
const OF_THREE: &[Printed] = &[Printed::new("e_NOx_bin2", "")
    .not_recomputable("Only three of the 15,439 windows are printed, and the result is a picture.")];

pub static KNOWN_WINDOWS: Procedure = Procedure {
    id: "off-cycle-windows",
    title: "Off-cycle bins from known windows",
    paragraph: "1036.530(e)",
    summary: "Normalized CO₂, the bin and each bin's NOx, from windows that are already summed. It gives no verdict.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[Group::new(
        "Engine",
        &[
            Input::choice(&IS_BY_WORK),
            Input::optional(&FCL).only_with(&IS_BY_WORK, &["carbon"]),
            Input::optional(&P_MAX),
        ],
    )
    .of_set_up()],
    tables: &[&WINDOWS],
    outputs: &[&IDLE_NOX.result, &NOX.result, &IDLE_WINDOWS.0, &LOADED_WINDOWS.0],
    result_tables: &[&BINNED],
    examples: &[
        Example::printed(
            "1036.530(e)",
            "One window",
            &[("e_CO2FTPFCL", "428.2 g/(hp*hr)"), RATED],
            &[Printed::new("windows.m_CO2norm", "27.22 %")],
        )
        .tables(&[("windows", "t (s),m_CO2 (g)\n300.01,3948\n")]),
        Example::printed(
            "1036.530(g)(2)(i)",
            "Bin 1, three of 10,114 windows",
            &[],
            &[Printed::new("NOx_bin1", "1.026 g/hr")
                .not_recomputable("Only three of the 10,114 windows are printed; they make 0.308 g/hr.")],
        )
        .tables(&[("windows", "bin,t (s),m_NOx (g)\n1,299.99,0.021\n1,299.98,0.025\n1,300.04,0.031\n")]),
        Example::printed(
            "1036.530(g)(2)(ii)",
            "Bin 2, three of 15,439 windows",
            &[("e_CO2FTPFCL", "428.1 g/(hp*hr)")],
            OF_THREE,
        )
        .tables(&[("windows", "bin,m_CO2 (g),m_NOx (g)\n2,10950.2,0.546\n2,10961.3,0.549\n2,10965.3,0.556\n")]),
        Example::printed(
            "1036.530(j)(1)",
            "One window, with a carbon-free fuel",
            &[BY_WORK, RATED],
            &[Printed::in_picture("windows.m_CO2norm")],
        )
        .tables(&[("windows", "t (s),W (hp*hr)\n300.01,8.95\n")]),
        Example::printed("1036.530(j)(2)(iii)", "Bin 2, with a carbon-free fuel", &[BY_WORK], OF_THREE)
            .tables(&[("windows", "bin,W (hp*hr),m_NOx (g)\n2,8.91,0.546\n2,8.94,0.549\n2,8.89,0.556\n")]),
    ],
    compute: bin,
    ..Procedure::BASE
};

fn bin(given: &Given, findings: &mut Findings) -> Result<()> {
    let (mut idle, mut loaded, mut rows, mut highest) = (Totals::default(), Totals::default(), Vec::new(), 0.0_f64);
    let windows = given.rows(&WINDOWS, findings, |reading, findings| {
        let stated = reading.maybe(&BIN).map(|bin| if bin == 1.0 { Bin::Idle } else { Bin::Loaded });
        let mut window = Totals { windows: 1, ..Totals::default() };
        window.masses[Pollutant::Nox as usize] = reading.maybe(NOX_MASS).map_or(0.0, Si::to_si);
        if stated != Some(Bin::Loaded) {
            window.duration = reading.term(&DURATION)?.si;
        }
        if stated == Some(Bin::Idle) {
            return Ok((window, Bin::Idle, f64::NAN));
        }
        let basis = Basis::of(given, findings)?;
        window.load = reading.term(basis.variable())?.si;
        if let Some(bin) = stated {
            return Ok((window, bin, f64::NAN));
        }
        let most_power = given.get(&P_MAX)?.value;
        basis.show_normalized(&window, most_power, findings);
        let normalized = basis.normalized(&window, most_power);
        Ok((window, Bin::of(normalized), normalized))
    })?;
    for row in &windows {
        let (window, bin, normalized) = row.value;
        if bin == Bin::Idle { &mut idle } else { &mut loaded }.add(&window);
        highest = highest.max(normalized);
        let share = (!normalized.is_nan()).then(|| NORMALIZED.is(normalized));
        rows.push([row.number()].into_iter().chain(share).chain([BIN.is(f64::from(bin as u8))]).collect::<Vec<_>>());
    }
    warn_if_overloaded(highest, findings);
    findings.table(&BINNED, rows);
    findings.outputs([idle.count(Bin::Idle), loaded.count(Bin::Loaded)]);
    if given.has_column(&WINDOWS, NOX_MASS) {
        let rate = idle.mean_rate(findings).map(|si| Term { variable: &IDLE_NOX.result, si });
        findings.outputs(rate);
        if loaded.windows > 0 {
            let specific = Basis::of(given, findings)?.specific(&loaded, Pollutant::Nox, &NOX.result, findings);
            findings.outputs(specific.map(|si| Term { variable: &NOX.result, si }));
        }
    }
    Ok(())
}
