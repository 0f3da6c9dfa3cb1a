//! Values are rounded when they are handed over, and no verdict may turn on that.

use super::{NoFiles, job};
use crate::procedures::{CATALOG, find};
use crate::run::run;
use crate::units::number;
use crate::workbench::transfer;

#[test]
fn no_value_has_more_than_eight_digits() {
    let jobs = CATALOG.iter().flat_map(|procedure| procedure.examples.iter().map(|example| example.job(procedure.id)));
    let handoffs = jobs.flat_map(|job| run(&job, &mut NoFiles).unwrap().handoffs);
    let digits = |(_, text): (&str, String)| {
        let mantissa = number::split_unit(&text).0.split('e').next().unwrap_or_default();
        mantissa.replace(['-', '.'], "").trim_matches('0').len()
    };
    assert_eq!(handoffs.flat_map(|handoff| handoff.inputs).map(digits).max(), Some(8));
}

#[test]
fn the_points_that_set_a_calibrated_range_stay_within_it() {
    for (id, to, inputs) in [
        ("cfv-calibration", "cfv-flow", "M_mix = 28.7805 g/mol"),
        ("cfv-calibration", "cfv-flow-kv", "M_mix = 28.7805 g/mol"),
        ("pdp-calibration", "pdp-flow", ""),
    ] {
        // Rounding to the nearest goes the wrong way for about half of these.
        for nudge in 1..10 {
            let mut calibration = find(id).unwrap().examples.iter().find(|own| own.is_sample()).unwrap().job(id);
            let points = calibration.tables.get_mut("points").unwrap();
            let longer = |cell: &str| match cell.parse::<f64>() {
                Ok(value) => (value * (1.0 + f64::from(nudge) * 1.234_567e-8 * value.sin())).to_string(),
                Err(_) => cell.to_owned(),
            };
            let line = |line: &str| line.split(',').map(longer).collect::<Vec<_>>().join(",") + "\n";
            points.text = points.text.as_ref().map(|text| text.lines().map(line).collect());
            let report = run(&calibration, &mut NoFiles).unwrap();
            let label = &report.handoffs.iter().find(|handoff| handoff.procedure == to).unwrap().label;
            let mut flow = transfer::handed(&calibration, &report, label, job(to, inputs, &[])).unwrap();
            let mut readings = calibration.tables["points"].clone();
            readings.omit = report.omitted.iter().map(|omission| omission.row).collect();
            flow.tables.insert(find(to).unwrap().tables[0].name.to_owned(), readings);
            let flow = run(&flow, &mut NoFiles).unwrap();
            assert!(flow.passes() && flow.criteria.judged > 0, "{to}, {nudge}: {:?}", flow.warnings);
        }
    }
}
