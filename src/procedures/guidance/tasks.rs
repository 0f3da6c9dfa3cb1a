//! A lab's few big tasks, and its own words for them.

use crate::framework::{Procedure, ResultTable};

pub struct Task {
    pub title: &'static str,
    pub summary: &'static str,
    /// Each procedure's id, and what the task calls it.
    pub ways: &'static [(&'static str, &'static str)],
}

pub static TASKS: [Task; 4] = [
    Task {
        title: "Calibrate a flow meter",
        summary: "From set points to coefficients and a report.",
        ways: &[
            ("ssv-calibration", "Subsonic venturi, SSV"),
            ("cfv-calibration", "Critical-flow venturi, CFV"),
            ("pdp-calibration", "Pump, PDP"),
        ],
    },
    Task {
        title: "Build and validate a cycle",
        summary: "From a sweep to a playback file, then its run.",
        ways: &[
            ("engine-map", "Map the engine"),
            ("denormalize", "Make the playback file"),
            ("cycle-validation", "Validate a run"),
        ],
    },
    Task {
        title: "Work out a test",
        summary: "From the logs to results against the standards.",
        ways: &[
            ("emission-test", "A whole test, from its logs"),
            ("mass-batch", "A bag or a filter"),
            ("off-cycle", "A day on the road, off-cycle"),
            ("composite", "Weight several results"),
            ("compliance", "Compare with the standards"),
        ],
    },
    Task {
        title: "Verify an instrument",
        summary: "The periodic checks, each with its verdict.",
        ways: &[
            ("linearity", "Linearity"),
            ("propane-check", "Propane recovery"),
            ("leak-verification", "Leak check"),
            ("pm-weighing", "PM weighing"),
            ("converter-efficiency", "NO₂ converter"),
        ],
    },
];

/// Words that are in no title or symbol, and the procedures that they should find.
pub(super) const WORDS: &[(&str, &[&str])] = &[
    (
        "FTP RMC SET NRTC LLC WHTC WHSC transient ramped-modal steady-state",
        &["denormalize", "cycle-validation", "emission-test"],
    ),
    ("FTP NRTC cold hot start weighting modes", &["composite", "emission-test"]),
    (
        "CVS tunnel blower venturi",
        &["pdp-calibration", "ssv-calibration", "cfv-calibration", "pdp-flow", "ssv-flow", "cfv-flow", "cfv-flow-kv"],
    ),
    ("CVS tunnel dilute bag batch PM filter", &["emission-test", "mass-batch", "background"]),
    ("CVS tunnel CFO injection recovery", &["propane-check", "part86-cvs-verification"]),
    ("CVS PFD partial-flow bag PM", &["proportional-sampling", "dilution-ratio"]),
    ("LFE SAO laminar", &["reference-flow", "pdp-calibration", "ssv-calibration", "cfv-calibration"]),
    ("sweep lug full-load torque curve MTS", &["engine-map", "denormalize"]),
    ("playback setpoints schedule dyno denormalization", &["denormalize"]),
    ("regression statistics feedback dyno", &["cycle-validation"]),
    ("BSNOx g/kWh g/bhp-hr certification", &["emission-test", "brake-specific"]),
    ("zero span analyzer bench", &["drift-correction", "drift-verification"]),
    ("gas divider analyzer bench multipoint", &["linearity"]),
    ("load cell dyno deadweight", &["torque-calibration"]),
    ("dry-to-wet chiller", &["removed-water", "chemical-balance"]),
    ("DPF IRAF UAF DAF", &["regeneration"]),
    ("cutter FID", &["hydrocarbons"]),
    ("NOx CLD ozonator GPT", &["converter-efficiency"]),
    ("Nafion cooler chiller", &["sample-dryer"]),
    ("NMC NMHC FID", &["cutter-penetration"]),
    ("RF CH4", &["fid-response-factor"]),
    ("oxygen synergism", &["fid-o2-interference"]),
    ("cross-sensitivity QCL NDIR FTIR", &["interference"]),
    ("hang-up overflow", &["hc-contamination"]),
    ("filter microbalance tare gravimetric particulate", &["pm-weighing"]),
    ("t50 t90 rise fall delay transformation", &["analyzer-response"]),
    ("ex-situ CFO", &["venturi-off-site"]),
    ("FEL limit tier certification margin", &["compliance", "emission-standards"]),
    ("PEMS in-use MAW moving average window bin shift-day field test", &["off-cycle", "off-cycle-family"]),
    ("DF durability useful life aging", &["deterioration-factor"]),
    ("weighing microbalance", &["buoyancy"]),
    ("hotelling idling NOx g/hr", &["clean-idle"]),
    ("LSI low load", &["denormalize"]),
    ("PEMS", &["brake-specific-ratio", "emission-test"]),
];

pub fn search_words(procedure: &Procedure) -> impl Iterator<Item = &'static str> {
    WORDS.iter().filter(|(_, ids)| ids.contains(&procedure.id)).map(|(words, _)| *words)
}

/// What a lab calls the file that a result table makes.
pub fn product_name(procedure: &Procedure, table: &ResultTable) -> &'static str {
    match (procedure.id, table.name) {
        ("denormalize", "reference") => "Playback file",
        ("emission-test", "species") => "Results by gas",
        _ => table.title,
    }
}

/// What to try on a result that fails. If the job then passes, the value that was found is offered.
pub struct Retry {
    pub procedure: &'static str,
    /// The choice that has the value found, and its option.
    pub choose: (&'static str, &'static str),
    /// Both an output and an input.
    pub finds: &'static str,
    /// Before the value.
    pub sentence: &'static str,
    pub action: &'static str,
}

pub static RETRIES: [Retry; 1] = [Retry {
    procedure: "cycle-validation",
    choose: ("alignment", "search"),
    finds: "shift",
    sentence: "1065.514(c) allows the feedback to be shifted in time. This run would pass with a shift of",
    action: "Use this shift",
}];
