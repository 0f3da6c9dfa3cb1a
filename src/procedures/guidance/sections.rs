//! The sections of the long forms.

use crate::framework::{Procedure, TableSpec};

pub struct Section {
    pub title: &'static str,
    /// Tables by name and groups by title. What no section lists goes into the last.
    pub parts: &'static [&'static str],
}

const fn section(title: &'static str, parts: &'static [&'static str]) -> Section {
    Section { title, parts }
}

const EMISSION_TEST: &[Section] = &[
    section(
        "Logs",
        &[
            "log",
            "log_2",
            "Test",
            "intervals",
            "modes",
            "CVS flow meter",
            "Flows",
            "Torque as a percentage",
            "Gauge pressures",
        ],
    ),
    section("Analyzers", &["analyzers", "checks", "stretches", "Methane and ethane", "cutter", "PM filter"]),
    section(
        "Fuel and air",
        &["Fuel", "Water", "Dewpoint or relative humidity", "DEF and a second fuel", "Carbon balance"],
    ),
    section("Standards", &["Standards", "Other standards", "adjustments"]),
    section("Validity and method", &["reference", "Cycle validation"]),
];

const DENORMALIZE: &[Section] = &[
    section("Map", &["map", "motoring_map", "Torque as a percentage"]),
    section("Cycle", &["cycle", "Cycle"]),
    section("Engine", &["Engine"]),
];

const VALIDATION: &[Section] = &[
    section("Cycle and run", &["reference", "feedback", "Torque as a percentage"]),
    section("Engine and timing", &["Engine", "Time alignment"]),
];

const DETERIORATION: &[Section] = &[
    section("Engine", &["Engine category", "Typed standards"]),
    section("Durability test", &["points", "Durability test", "Kind of factor"]),
];

const OFF_CYCLE: &[Section] = &[
    section("Logs", &["log", "second_log", "third_log"]),
    section("Engine", &["Engine", "Standards", "Open crankcase"]),
    section("Analyzers", &["analyzers", "verifications", "For a log of concentrations", "Drift"]),
];

/// None for a form that is short enough to stand beside its result.
pub fn sections(procedure: &Procedure) -> &'static [Section] {
    match procedure.id {
        "emission-test" => EMISSION_TEST,
        "denormalize" => DENORMALIZE,
        "cycle-validation" => VALIDATION,
        "off-cycle" => OFF_CYCLE,
        "deterioration-factor" => DETERIORATION,
        _ => &[],
    }
}

/// Of a pair of tables that are read alike.
pub fn slot_title(spec: &TableSpec) -> &'static str {
    if spec.is_read_like.is_some() { "Hot start" } else { "Cold start, or the only log" }
}
