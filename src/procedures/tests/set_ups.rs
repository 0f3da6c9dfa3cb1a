//! What stays from one test to the next, and what does not.

use super::{NoFiles, assert_near, job};
use crate::framework::Job;
use crate::procedures::{CATALOG, find};
use crate::run::{run, set_up};
use crate::table::{TableSource, Text};

fn sample(id: &str) -> Job {
    find(id).unwrap().examples.iter().map(|example| example.job(id)).find(|job| !job.tables.is_empty()).unwrap()
}

#[test]
fn the_next_test_keeps_the_cell_and_nothing_of_this_test() {
    let mut today = sample("emission-test");
    today.tables.get_mut("log").unwrap().columns.insert("x_N2O".into(), String::new());
    (today.record.name, today.record.equipment_id) = ("Monday".into(), "Cell 4".into());
    let next = set_up::of(&today, &mut NoFiles).unwrap();
    assert_eq!(next.inputs.keys().collect::<Vec<_>>(), ["alpha", "std_CO", "std_NOx", "x_H2Odryer"]);
    assert_eq!((&next.record.name[..], &next.record.equipment_id[..]), ("", "Cell 4"));
    assert!(
        next.tables["log"].awaits_file()
            && run(&next, &mut NoFiles).err().unwrap().to_string().contains("log: is needed")
    );
    assert!(set_up::rest_of_test(&next, "log", &mut NoFiles).unwrap().is_empty());
    let rest = set_up::rest_of_test(&today, "log", &mut NoFiles).unwrap();
    assert!(["postspan of the analyzers", "x_H2Oint"].iter().all(|own| rest.contains(&own.to_string())), "{rest:?}");
    // With no checks of its own, the same log no longer passes.
    let mut bare = job("emission-test", "x_H2Oint = 0.0119 mol/mol", &[]);
    bare.tables.insert("log".into(), today.tables["log"].clone());
    assert!(run(&set_up::joined(bare, next), &mut NoFiles).unwrap().lacks("Drift of NOx"));
}

#[test]
fn a_set_up_and_a_tests_own_checks_give_the_result_of_one_whole_job() {
    let log = super::csv(
        "time (s),speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),B7",
        (0..20).map(|time| [f64::from(time), 30.0, 500.0, 10.0, 8.0, 50.0]),
    );
    let analyzers = "species,basis,refspan (ppm),postzero (ppm),postspan (ppm)\nCO2,wet,1e5,0,1e5\nNOx,wet,100,0,104\n";
    let mut whole =
        job("emission-test", "alpha = 1.8 | NOx_humidity = uncorrected", &[("log", &log), ("analyzers", analyzers)]);
    let source = whole.tables.get_mut("log").unwrap();
    (source.columns, source.units) = ([("x_NOx".into(), "B7".into())].into(), [("x_NOx".into(), "ppm".into())].into());
    let checks = "species,postzero (ppm),postspan (ppm)\nCO2,0,1e5\nNOx,0,98\n";
    let own = job("emission-test", "x_H2Oint = 0.01 mol/mol", &[("log", &log), ("checks", checks)]);
    let joined = set_up::joined(own.clone(), set_up::of(&whole, &mut NoFiles).unwrap());
    assert_near(run(&joined, &mut NoFiles).unwrap().value("m_NOx"), 200.0 * 46.0055e-6 * 50.0 / 0.99, 1e-12);
    whole.tables.insert("checks".into(), own.tables["checks"].clone());
    assert!(run(&whole, &mut NoFiles).err().unwrap().to_string().contains("in one table"));
}

#[test]
fn a_calibration_keeps_its_meter_and_loses_its_points_and_the_days_air() {
    let mut today = sample("cfv-calibration");
    today.inputs.insert("M_mix".into(), Text("28.8 g/mol".into()));
    let next = set_up::of(&today, &mut NoFiles).unwrap();
    assert!(next.inputs.contains_key("beta") && !next.inputs.contains_key("M_mix"), "{:?}", next.inputs);
    assert!(next.tables.values().all(TableSource::awaits_file));
}

#[test]
fn every_example_has_a_set_up_that_is_its_own_set_up() {
    for job in CATALOG.iter().flat_map(|own| own.examples.iter().map(|example| example.job(own.id))) {
        let once = set_up::of(&job, &mut NoFiles).unwrap();
        assert_eq!(set_up::of(&once, &mut NoFiles).unwrap().inputs, once.inputs);
        assert_eq!(Job::parse(&once.to_json()).unwrap(), once);
        assert!(set_up::rest_of_test(&once, "", &mut NoFiles).unwrap().is_empty(), "{}", job.procedure);
    }
}

#[test]
fn a_unit_chosen_for_one_file_does_not_overrule_the_next_in_silence() {
    let mut today = job("work", "", &[("log", "time (s),speed (r/s),torque\n0,10,9\n1,10,9\n")]);
    today.tables.get_mut("log").unwrap().units.insert("torque".into(), "lbf*ft".into());
    assert!(run(&today, &mut NoFiles).unwrap().warnings.is_empty());
    let next = job("work", "", &[("log", "time (s),speed (r/s),torque (N*m)\n0,10,9\n1,10,9\n")]);
    assert!(
        run(&set_up::joined(next, set_up::of(&today, &mut NoFiles).unwrap()), &mut NoFiles)
            .unwrap()
            .warns_of("the file says")
    );
}

#[test]
fn a_set_up_keeps_the_reference_meters_standard_and_the_numbers_of_intervals() {
    let calibration = job("ssv-calibration", "T_std = 0 degC | T_act = 21 degC", &[]);
    assert_eq!(set_up::of(&calibration, &mut NoFiles).unwrap().inputs.keys().collect::<Vec<_>>(), ["T_std"]);
    let mut test = job("emission-test", "", &[("intervals", "WF,start (s)\n0.2,0\n0.3,10\n0.7,20\n")]);
    test.tables.get_mut("intervals").unwrap().omit = vec![1];
    let kept = &set_up::of(&test, &mut NoFiles).unwrap().tables["intervals"];
    assert_eq!((kept.text.as_deref(), &kept.omit[..]), (Some("WF\tstart (s)\n0.2\t\n0.3\t\n0.7\t\n"), &[1][..]));
}
