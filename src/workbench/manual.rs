//! The pages of `docs/` that the site carries. `scripts/manual.mjs` turns them into HTML.

/// Each one's file in `docs/`, less its ending, and its name in the list.
pub const PAGES: [(&str, &str); 16] = [
    ("page", "Using the page"),
    ("files", "Files"),
    ("calibration", "Flow meters and verifications"),
    ("checks", "Weighing and other checks"),
    ("analyzers", "Analyzer checks"),
    ("board", "The board"),
    ("cycles", "Duty cycles"),
    ("emissions", "Emissions"),
    ("standards", "Standards and verdicts"),
    ("off-cycle", "Off-cycle tests"),
    ("records", "Records and reports"),
    ("live", "Live values"),
    ("editions", "Editions and errata"),
    ("procedures", "Every procedure"),
    ("jobs", "Jobs and the command"),
    ("hosting", "Hosting and tablets"),
];
