//! Locomotives: 1033.101.

use super::set::{Cap, Fuel, PER_HORSEPOWER_HOUR, Part, Pollutant, Standards};

/// NOx, PM, HC and CO of Tiers 0 to 4.
type Table = [[&'static str; 4]; 5];

const LINE_HAUL: Table = [
    ["8.0", "0.22", "1.00", "5.0"],
    ["7.4", "0.22", "0.55", "2.2"],
    ["5.5", "0.10", "0.30", "1.5"],
    ["5.5", "0.10", "0.30", "1.5"],
    ["1.3", "0.03", "0.14", "1.5"],
];
const SWITCH: Table = [
    ["11.8", "0.26", "2.10", "8.0"],
    ["11.0", "0.26", "1.20", "2.5"],
    ["8.1", "0.13", "0.60", "2.4"],
    ["5.0", "0.10", "0.60", "2.4"],
    ["1.3", "0.03", "0.14", "2.4"],
];

#[derive(Clone, Copy)]
pub struct Locomotive {
    /// From 0 to 4.
    pub tier: u8,
    pub is_from_before_2002: bool,
    pub is_tested_on_ulsd: bool,
}

/// Over the switch cycle, or else the line-haul cycle.
pub fn part_1033(locomotive: Locomotive, is_switch: bool, fuel: Fuel) -> Standards {
    let tier = usize::from(locomotive.tier);
    let (table, citation) = if is_switch { (&SWITCH, "1033.101(b)") } else { (&LINE_HAUL, "1033.101(a)") };
    let [nox, pm, hc, co] = table[tier];
    let standards_of = |[nox, pm, ..]: [&'static str; 4]| [nox, pm].map(Cap::At);
    // 1033.101(d).
    let [nox_cap, pm_cap] = match tier {
        _ if tier == 0 || locomotive.is_from_before_2002 => [Cap::Any; 2],
        1 if is_switch => [Cap::At("14.4"), Cap::At("0.72")],
        1 => [Cap::At("9.5"), Cap::At("0.60")],
        2 | 3 => standards_of(table[1]),
        _ => standards_of(table[3]),
    };
    let hydrocarbons = match tier {
        4 => fuel.hydrocarbons(Pollutant::Nmhce, Pollutant::Nmhc),
        _ => fuel.hydrocarbons(Pollutant::Thce, Pollutant::Thc),
    };
    // By the year of original manufacture, with the footnotes. A later tier may be used at any time, 1033.101(l).
    let last_year = match tier {
        _ if tier == 0 || locomotive.is_from_before_2002 => 2001,
        1 => 2004,
        2 if !is_switch => 2011,
        2 | 3 => 2014,
        _ => u16::MAX,
    };
    let mut set = Standards::new(Part::Part1033, citation, PER_HORSEPOWER_HOUR)
        .until(last_year)
        .of_row(["Tier 0", "Tier 1", "Tier 2", "Tier 3", "Tier 4"][tier])
        .with(Pollutant::Nox, nox, nox_cap)
        .with(hydrocarbons, hc, Cap::NoFel)
        .with(Pollutant::Pm, pm, pm_cap)
        .with(Pollutant::Co, co, Cap::NoFel);
    // 1033.101(f)(2)(iv).
    if tier <= 1 && fuel == Fuel::Other && locomotive.is_tested_on_ulsd {
        set.added_to_pm = 0.01;
    }
    set
}
