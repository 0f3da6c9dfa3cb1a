//! Labs' own exports: their units, their headings, and their cells with no reading.

use std::f64::consts::TAU;

use super::{assert_near, csv, job, refusal, run};
use crate::framework::Report;
use crate::run::table_sources::NoFiles;

const SHAFT: &str = "time (s),speed (r/min),torque (N*m)";
const ANALYZERS: &str = "species,basis,delay (s)\nCO2,wet,0\nNOx,wet,0\n";
const TEST: &str = "alpha = 1.8 | x_H2Oint = 0.012 mol/mol | NOx_humidity = uncorrected";

/// Ten seconds of the same cells, but for the rows that are given.
fn log(headings: &str, cells: &str, others: &[(usize, &str)]) -> String {
    let row = |time| format!("{time},{}\n", others.iter().find(|own| own.0 == time).map_or(cells, |own| own.1));
    format!("{headings}\n{}", (0..10).map(row).collect::<String>())
}

/// In kW·hr, at 1200 r/min and 300 N·m.
fn work_in(seconds: f64) -> f64 {
    TAU * 20.0 * 300.0 * seconds / 3.6e6
}

fn notes(report: &Report, words: &str) -> bool {
    report.notes.iter().any(|note| note.contains(words))
}

#[track_caller]
fn assert_names(message: String, words: &[&str]) {
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn ppm_as_propane_is_three_ppm_of_a_hydrocarbon_and_of_nothing_else() {
    let table = log("time (s),x (ppmC3),n (mol/s)", "10,5", &[]);
    let report = run("mass-continuous", "species = HC", &[("log", &table)]);
    assert_near(report.value("m"), 13.875389 * 30e-6 * 50.0, 1e-12);
    assert_names(refusal("mass-continuous", "species = NOx", &[("log", &table)]), &["ppmC3", "hydrocarbons"]);
    assert_names(refusal("nox-humidity", "x_NOxuncor = 5 ppmC3 | x_H2O = 0.01", &[]), &["ppmC3", "hydrocarbons"]);
    let headings = format!("{SHAFT},n_exh (mol/s),x_CO2 (%),x_NOx (ppmC3)");
    let table = log(&headings, "1200,300,5,7,40", &[]);
    assert_names(refusal("emission-test", TEST, &[("log", &table), ("analyzers", ANALYZERS)]), &["x_NOx", "ppmC3"]);
    let (table, analyzers) =
        (table.replace("ppmC3", "ppm"), "species,basis,range (ppm)\nCO2,wet,200000\nNOx,wet,90 ppmC3\n");
    assert_names(refusal("emission-test", TEST, &[("log", &table), ("analyzers", analyzers)]), &["row 2", "ppmC3"]);
}

#[test]
fn a_mark_after_a_number_is_no_unit() {
    for cell in ["0.3-,5", "0.3 -,5", "0.3 n/a,5", "0.3 1,5"] {
        let table = log("time (s),x (ppm),n (mol/s)", "40,5", &[(3, cell)]);
        assert_names(refusal("mass-continuous", "", &[("log", &table)]), &["row 4", "not a number"]);
    }
}

#[test]
fn two_units_for_a_column_must_agree() {
    let table = |unit| log(&format!("{SHAFT}\nsec,rpm,{unit}"), "1200,300", &[]);
    assert_near(run("work", "", &[("log", &table("Nm"))]).value("W"), work_in(10.0), 1e-12);
    for unit in ["lb-ft", "%", "kNm"] {
        assert_names(refusal("work", "", &[("log", &table(unit))]), &["N*m", unit]);
    }
}

#[test]
fn a_marker_is_told_from_a_reading_by_the_rest_of_its_column() {
    for cells in ["8191.875,300", "8191.9,300", "8128,300", "65535,300", "1200,32767", "1200,-32768", "1200,9999"] {
        assert_names(refusal("work", "", &[("log", &log(SHAFT, "1200,300", &[(3, cells)]))]), &["row 4", "found"]);
    }
    assert!(run("work", "", &[("log", &log(SHAFT, "8100,30", &[(3, "8128,30"), (4, "8191.875,30")]))]).passes());
    for cells in ["3076.75,500", "40,13107", "40,3276.75"] {
        let table = log("time (s),x (ppm),n (kg/h)", "40,500", &[(3, cells)]);
        assert_names(refusal("mass-continuous", "M_mix = 29 g/mol", &[("log", &table)]), &["row 4", "J1939"]);
    }
    let table = log("time (s),speed (rpm),torque (%)", "1200,60", &[(3, "1200,130")]);
    assert_names(refusal("work", "T_reference = 500 N*m", &[("log", &table)]), &["row 4", "J1939"]);
}

#[test]
fn a_flow_by_mass_is_divided_by_the_molar_mass() {
    let report = run("mass-batch", "x = 100 ppm | n = 522 kg/h | M_mix = 29 g/mol | t = 100 s", &[]);
    assert_near(report.value("m"), 46.0055 * 100e-6 * 5.0 * 100.0, 1e-9);
    assert!(report.warnings.is_empty());
    assert_names(refusal("mass-batch", "x = 100 ppm | n = 522 kg/h | t = 100 s", &[]), &["M_mix", "by mass"]);
    let table = log("time (s),x (ppm),flow (g/s)", "100,145", &[]);
    assert_near(run("mass-continuous", "M_mix = 29 g/mol", &[("log", &table)]).value("m"), 46.0055 * 5e-3, 1e-9);
    assert_names(refusal("mass-continuous", "", &[("log", &table)]), &["M_mix", "by mass"]);
}

/// One mole of CH₁.₈ burnt in 15 of dry air, species by species.
#[test]
fn exhaust_by_mass_has_the_molar_mass_of_its_products() {
    let (air, fuel) = (15.0, 12.0107 + 1.8 * 1.00794);
    let (moles, grams) = (air + 1.8 / 4.0, air * 28.96559 + fuel);
    let co2 = 1.0 + air * 375e-6;
    for (flow, sampling, per_second) in [
        ("n_exh (g/s)", "raw", grams),
        ("n_int (g/s)", "raw", air * 28.96559),
        ("n_dexh (g/s)", "dilute | x_H2Odil = 0", grams),
    ] {
        let table =
            log(&format!("{SHAFT},{flow},x_CO2 (mol/mol)"), &format!("1200,300,{per_second},{}", co2 / moles), &[]);
        let inputs = format!("alpha = 1.8 | x_H2Oint = 0 | sampling = {sampling}");
        let report = run("emission-test", &inputs, &[("log", &table), ("analyzers", "species,basis\nCO2,wet\n")]);
        assert_near(report.value("m_CO2"), 44.0095 * co2 * 10.0, 1e-5);
    }
}

#[test]
fn humidity_by_mass_is_per_mass_of_dry_air() {
    let water = (10.0 / 18.01528) / (10.0 / 18.01528 + 1000.0 / 28.96559);
    for humidity in ["10 g/kg", "70 gr/lb"] {
        let report = run("nox-humidity", &format!("x_NOxuncor = 100 ppm | x_H2O = {humidity}"), &[]);
        assert_near(report.value("x_NOxcor"), 100.0 * (9.953 * water + 0.832), 1e-9);
    }
    for humidity in ["50 %RH", "1 wt%", "5 g/lb"] {
        assert_names(refusal("nox-humidity", &format!("x_NOxuncor = 100 ppm | x_H2O = {humidity}"), &[]), &["x_H2O"]);
    }
}

#[test]
fn a_torque_in_per_cent_needs_its_reference() {
    let table = log("time (s),speed (rpm),Percent torque (%)", "1200,60", &[]);
    assert_near(run("work", "T_reference = 500 N*m", &[("log", &table)]).value("W"), work_in(10.0), 1e-12);
    assert_names(refusal("work", "", &[("log", &table)]), &["T_reference"]);
}

#[test]
fn a_cell_with_no_reading_matters_only_where_the_result_rests_on_it() {
    for cell in ["", "NaN", "n/a", "-9999", "1e10", "ZERO"] {
        let cells = format!("1200,{cell}");
        let table = log(SHAFT, "1200,300", &[(1, &cells), (8, &cells)]);
        let report = run("work", "start = 2 s | end = 8 s", &[("log", &table)]);
        assert_near(report.value("W"), work_in(6.0), 1e-12);
        assert!(notes(&report, "row 2 (line 3) and 1 more"));
        for (inputs, row) in [
            ("", "row 2 "),
            ("start = 2 s", "row 9 "),
            ("start = 2 s | end = 8 s | shift = 0.5 s", "row 9 "),
            ("start = 2 s | end = 8 s | shift = -0.5 s", "row 2 "),
            ("start = 2 s | end = 8 s | integration = trapezoidal", "row 9 "),
        ] {
            assert_names(refusal("work", inputs, &[("log", &table)]), &[row, "torque"]);
        }
    }
}

#[test]
fn a_row_that_is_skipped_is_a_gap_and_an_unused_column_skips_none() {
    let headings = format!("{SHAFT},n_exh (mol/s),x_CO2 (%),x_NOx (ppm),x_CH4 (ppm),m_fuel (g/s)");
    let outcome = |cells| {
        let table = log(&headings, "1200,300,5,7,40,2,", &[(4, cells)]);
        let mut job = job("emission-test", TEST, &[("log", &table), ("analyzers", ANALYZERS)]);
        job.tables.get_mut("log").unwrap().skip_bad_rows = true;
        crate::run::run(&job, &mut NoFiles).unwrap()
    };
    let report = outcome("1200,300,5,7,40,NaN,");
    assert!(report.passes() && notes(&report, "m_fuel is taken as not there"));
    assert!(!outcome("1200,300,5,7,NaN,2,").meets("Longest gap"));
}

#[test]
fn feedback_needs_its_readings_only_during_the_cycle() {
    let point = |time: i32| [f64::from(time), f64::from(1000 + 50 * time), f64::from(100 + 20 * time)];
    let (reference, feedback) = (csv(SHAFT, (2..9).map(point)), csv(SHAFT, (0..11).map(point)));
    let inputs = "f_nidle = 600 r/min | f_ntest = 2000 r/min | T_max = 500 N*m | P_max = 100 kW";
    let early = feedback.replace("1,1050,120", "1,1050,");
    assert!(run("cycle-validation", inputs, &[("reference", &reference), ("feedback", &early)]).passes());
    let within = feedback.replace("2,1100,140", "2,1100,");
    assert_names(
        refusal("cycle-validation", inputs, &[("reference", &reference), ("feedback", &within)]),
        &["row 3 ", "torque"],
    );
}

#[test]
fn a_labs_own_heading_is_taken_where_only_one_fits() {
    for headings in [
        "Elapsed [s],Dyno Speed rpm,EngTrq [Nm],Trq Setpoint [Nm]",
        "Elapsed [s], Dyno Speed rpm, EngTrq [Nm], Trq Setpoint [Nm]",
        "TimeSec,EngSpdRPM,BrakeTorqueNm,FanSpeedRPM",
        "test_time_s,ENG_SPD_ACT_rpm,TQ_FB_Nm,ENG_SPD_DMD_rpm",
        "t,N_dyno,Trq (actual),Trq (demand)\ns,rpm,Nm,Nm",
    ] {
        let report = run("work", "", &[("log", &log(headings, "1200,300,450", &[]))]);
        assert_near(report.value("W"), work_in(10.0), 1e-12);
        assert!(notes(&report, "was taken as speed"), "{headings}");
    }
    for torque in ["Trq Cmd [Nm]", "TorqueRef [Nm]", "Friction Torque [Nm]", "Gizmo Torque [Nm]", "Load [%]"] {
        let table = log(&format!("time (s),speed (rpm),{torque}"), "1200,30", &[]);
        assert_names(refusal("work", "", &[("log", &table)]), &["torque", "choose"]);
    }
    let table = log("time (s),ECU Speed rpm,Eng Spd Act rpm,torque (Nm)", "1200,1200,300", &[]);
    assert_names(refusal("work", "", &[("log", &table)]), &["\"Eng Spd Act rpm\", \"ECU Speed rpm\"; choose"]);
}

#[test]
fn a_gas_is_taken_only_for_the_species_and_the_place_of_the_job() {
    let table = log("time (s),CO Raw [ppm],NOx Dil [ppm],NOx Raw [ppm],Exh Flow [mol/s]", "7,4,40,5", &[]);
    assert_near(run("mass-continuous", "species = NOx", &[("log", &table)]).value("m"), 46.0055 * 40e-6 * 50.0, 1e-12);
    assert_names(refusal("mass-continuous", "species = CO2", &[("log", &table)]), &["not found"]);
    let table =
        log(&format!("{SHAFT},ExhFlow [mol/s],CO2_Raw [%],NOx Dil [ppm],NOx Raw [ppm]"), "1200,300,5,7,4,40", &[]);
    let report = run("emission-test", TEST, &[("log", &table), ("analyzers", ANALYZERS)]);
    assert_near(report.value("m_NOx"), 46.0055 * 40e-6 * 50.0, 1e-12);
    for other in ["NOx Bkg", "NOx Raw Dry", "NO Raw"] {
        let table = table.replace("NOx Raw", other);
        assert_names(
            refusal("emission-test", TEST, &[("log", &table), ("analyzers", ANALYZERS)]),
            &["x_NOx", "not found"],
        );
    }
}

#[test]
fn a_labs_own_heading_never_displaces_what_the_job_already_has() {
    let headings = format!("{SHAFT},n_int (mol/s),x_CO2 (%),x_NOx (ppm)");
    let mass = |table: String| {
        let inputs = "alpha = 1.8 | x_H2Oint = 0.012 mol/mol";
        run("emission-test", inputs, &[("log", &table), ("analyzers", ANALYZERS)]).value("m_NOx")
    };
    let wider = format!("{headings},Exhaust flow (kg/h),Intake humidity (g/kg),NOx Raw (ppm),Trq Set (Nm)");
    assert_eq!(mass(log(&wider, "1200,300,5,7,40,900,3,77,", &[])), mass(log(&headings, "1200,300,5,7,40", &[])));
}

/// Joules over 2π, and the warnings.
fn work_of(log: &str) -> (f64, Vec<String>) {
    let report = run("work", "", &[("log", log)]);
    (report.value("W") * 3.6e6 / std::f64::consts::TAU, report.warnings)
}

#[test]
fn a_bracket_or_a_row_of_labels_keeps_a_demand_from_being_taken_for_a_measurement() {
    let rows = "0,10,10,900,100\n1,10,10,900,100\n";
    for top in [
        "Time,Speed (ref),EngSpd,Torque (Sollwert),EngTrq\ns,r/s,r/s,Nm,Nm\n",
        "Time,Speed,,Torque,\n,Demand,Actual,Demand,Actual\ns,r/s,r/s,Nm,Nm\n",
        ",Demand,Actual,Demand,Actual\nTime,Speed,EngSpd,Torque,EngTrq\ns,r/s,r/s,Nm,Nm\n",
    ] {
        let (work, warnings) = work_of(&format!("{top}{rows}"));
        assert!((work - 2000.0).abs() < 1e-9 && warnings.is_empty(), "{top}: {work} {warnings:?}");
    }
    assert!(
        refusal("work", "", &[("log", "Time,Speed,Torque (friction)\ns,r/s,Nm\n0,10,9\n1,10,9\n")]).contains("torque")
    );
}

#[test]
fn a_bracket_over_ppm_gives_the_place_or_the_carbon_number() {
    let mass = |species: &str, names: &str| {
        let log = format!("time,n,{names}\ns,mol/s,ppm,ppm\n0,10,5,100\n1,10,5,100\n");
        super::try_run("mass-continuous", &format!("species = {species}"), &[("log", &log)])
            .map(|report| report.value("m"))
    };
    assert_near(mass("NOx", "NOx (bkg),NOx Raw").unwrap(), 20.0 * 100e-6 * 46.0055, 1e-9);
    assert_near(mass("HC", "Other,THC (C3)").unwrap(), 20.0 * 300e-6 * 13.875_389, 1e-9);
}

#[test]
fn a_heading_that_may_be_the_better_one_is_named() {
    for (torques, rival) in
        [("Torque (Nm),EngTrq_Act (Nm)", "EngTrq_Act"), ("EngTrq (Nm),Torque Bench7 (Nm)", "Bench7")]
    {
        let (_, warnings) = work_of(&format!("time (s),speed (r/s),{torques}\n0,10,900,100\n1,10,900,100\n"));
        assert!(warnings.iter().any(|own| own.contains(rival)), "{warnings:?}");
    }
}

#[test]
fn a_short_row_a_second_unit_and_a_broken_note_are_not_read_in_silence() {
    let top = "time (s),speed (r/s),torque (Nm),note\n0,10,100,a\n1,10,100,a\n";
    assert!(work_of(&format!("{top}2,10,1")).1[0].contains("fewer cells"));
    assert_near(work_of(&format!("{top}2,10,100,\"stop\n5, 6 rerun\"\n3,10,100,a\n")).0, 4000.0, 1e-9);
    let mut changed = job(
        "work",
        "",
        &[("log", "time,speed,torque\ns,rpm,Nm\n0,900,9\n1,900,9\ntime,speed,torque\ns,rpm,lb-ft\n2,900,7\n")],
    );
    changed.tables.get_mut("log").unwrap().skip_bad_rows = true;
    assert!(crate::run::run(&changed, &mut NoFiles).err().unwrap().to_string().contains("lb-ft"));
}

#[test]
fn minus_99_and_units_that_only_look_right_are_refused() {
    let mass = |unit: &str, cell: &str| {
        refusal(
            "mass-continuous",
            "species = NOx",
            &[("log", &format!("time (s),n (mol/s),x ({unit})\n0,9,0.5\n1,9,{cell}\n2,9,0.5\n"))],
        )
    };
    assert!(mass("ppm", "-99").contains("no reading") && mass("n/a", "0.5").contains("n/a"));
    assert!(refusal("work", "", &[("log", "time (s),speed (rpm),M (kJ)\n0,900,9\n1,900,9\n")]).contains("kJ"));
    assert!(["m Pa", "M mol/s", "min s"].iter().all(|text| {
        use crate::units::kind::{MOLAR_FLOW, PRESSURE, TIME};
        [&PRESSURE.0, &MOLAR_FLOW.0, &TIME.0].iter().all(|measure| measure.unit(text).is_err())
    }));
}
