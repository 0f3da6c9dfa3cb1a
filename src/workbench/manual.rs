//! The pages of `docs/` that the site carries. `scripts/manual.mjs` turns them into HTML.

/// Each one's file in `docs/`, less its ending, and its name in the list.
pub const PAGES: [(&str, &str); 11] = [
    ("page", "Using the page"),
    ("files", "Files"),
    ("calibration", "Flow meters and verifications"),
    ("cycles", "Duty cycles"),
    ("emissions", "Emissions"),
    ("records", "Records and reports"),
    ("live", "Live values"),
    ("editions", "Editions and errata"),
    ("procedures", "Every procedure"),
    ("jobs", "Jobs and the command"),
    ("hosting", "Hosting and tablets"),
];
