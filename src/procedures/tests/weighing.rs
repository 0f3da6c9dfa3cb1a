//! PM weighing. Where the media are as dense as the weights, buoyancy cancels and the masses are the readings.

use super::plausible::Plausible;
use super::{NoFiles, assert_all_near, assert_near, csv, job, refusal, run};
use crate::framework::{Job, Report};
use crate::workbench::transfer::handed;

pub const PLAUSIBLE: &[Plausible] = &[];

const NO_BUOYANCY: &str = "rho_media = 4000 kg/m3 | rho_weight = 4000 kg/m3";
const REFERENCES: &str = "R1,ref,before,100 R2,ref,before,101 R1,ref,after,100.001 R2,ref,after,101";
const SAMPLE: &str = "F1,sample,before,99 F1,sample,after,99.2";

/// `rows` are parted by spaces, and have the `more` columns after their reading.
fn table(more: &str, rows: &str) -> String {
    let rows = rows.split_whitespace().map(|row| format!("{row},100,22,9.5\n"));
    format!("filter,role,weighing,m_uncor (mg){more},p_abs (kPa),T_amb (°C),T_dew (°C)\n{}", rows.collect::<String>())
}

#[track_caller]
fn weigh(inputs: &str, table: &str) -> Report {
    run("pm-weighing", &format!("{NO_BUOYANCY} | {inputs}"), &[("weighings", table)])
}

#[track_caller]
fn refused(inputs: &str, table: &str) -> String {
    refusal("pm-weighing", &format!("{NO_BUOYANCY} | {inputs}"), &[("weighings", table)])
}

fn usual() -> String {
    table("", &format!("{SAMPLE} {REFERENCES}"))
}

fn moved(micrograms: f64) -> String {
    usual().replace("100.001", &(100.0 + micrograms / 1e3).to_string())
}

#[test]
fn a_reference_repeats_within_ten_micrograms_or_a_tenth_of_the_pm_at_the_standard() {
    for (inputs, limit) in [("", 10.0), ("m_PMstd = 50 ug", 10.0), ("m_PMstd = 250 ug", 25.0)] {
        let passes = |micrograms: f64| weigh(inputs, &moved(micrograms)).passes();
        assert_eq!([limit, -limit, limit + 0.01, -limit - 0.01].map(passes), [true, true, false, false], "{inputs}");
    }
    assert!(weigh("", &moved(11.0)).handoffs.is_empty());
    assert!(refused("m_PMstd = 250 mg", &usual()).contains("m_PMstd"));
}

#[test]
fn two_references_must_be_weighed_on_both_sides() {
    let with = |rows: &str| weigh("", &table("", &format!("{SAMPLE} {rows}")));
    assert!(!with("R1,ref,before,100 R1,ref,after,100").meets("References"));
    assert!(!with("").passes());
    assert!(with(&format!("{REFERENCES} R3,ref,before,102")).lacks("Change of every"));
    let replaced = with(&format!("{REFERENCES} R3,ref,after,102"));
    assert!(replaced.passes() && replaced.warns_of("taken as new"));
}

#[test]
fn leaving_out_a_references_rows_does_not_discard_it() {
    let rows = table("", &format!("R3,ref,before,102 R3,ref,after,102.5 {SAMPLE} {REFERENCES}"));
    let mut job = job("pm-weighing", NO_BUOYANCY, &[("weighings", &rows)]);
    job.tables.get_mut("weighings").unwrap().omit = vec![1, 2];
    assert!(crate::run::run(&job, &mut NoFiles).unwrap().lacks("Change of every"));
}

#[test]
fn one_reference_may_be_discarded_for_a_cause_if_another_repeats() {
    let report = weigh("discarded = R1 | cause = dropped", &moved(40.0));
    assert!(report.passes() && report.warns_of("dropped"));
    assert!(!weigh("discarded = R2 | cause = dropped", &moved(40.0)).passes());
    assert!(refused("discarded = R1", &moved(40.0)).contains("cause: is needed"));
    assert!(refused("discarded = F1 | cause = dropped", &moved(40.0)).contains("one reference"));
}

#[test]
fn a_sample_that_is_weighed_once_passes_only_as_a_declared_tare() {
    let with = |inputs: &str, row: &str| weigh(inputs, &table("", &format!("{SAMPLE} {row} {REFERENCES}")));
    assert!(with("", "F2,sample,before,98").lacks("Net mass"));
    assert!(with("samples = tares", "F2,sample,before,98").passes());
    assert!(with("samples = tares", "F2,sample,after,98").lacks("Net mass"));
    assert!(weigh("", &table("", REFERENCES)).skips("Net mass"));
}

#[test]
fn repeats_are_averaged_and_names_stay_text() {
    let rows = "007,sample,tare,99 007,sample,tare,99.002 007,sample,gross,99.2 7,sample,pre,98 7,sample,post,98.05";
    let rows = table("", &format!("{rows} {REFERENCES}"));
    let report = weigh("", &rows);
    assert_all_near(report.column("samples", "m_PM"), &[0.199, 0.05], 1e-10);
    assert!(report.output("m_PM").is_none() && report.handoffs.len() == 6 && report.warnings.is_empty());
    let chosen = weigh("use_filter = 007", &rows);
    assert_near(chosen.value("m_PM"), 0.199, 1e-10);
    assert_eq!(chosen.handoffs[0].inputs, [("m_PMfil", "0.199 mg".to_owned())]);
    assert!(weigh("", &rows.replace("99.002", "99.02")).warns_of("Repeats of \"007\""));
    assert!(refused("use_filter = R1", &rows).contains("not a sample"));
}

#[test]
fn slips_in_the_table_are_refused_or_remarked() {
    assert!(refused("", &usual().replace("F1,sample,after", ",sample,after")).contains("row 2"));
    assert!(refused("", &usual().replace("F1,sample,after", "F1,ref,after")).contains("a sample in one row"));
    assert!(refused("", &usual().replace("F1,sample,after", "F1,sample,2")).contains("must be one of"));
    assert!(weigh("", &usual().replace("99.2", "98.8")).warns_of("which weighing is which"));
    assert!(weigh("", &usual().replace("(mg)", "(ug)")).warns_of("m_uncor"));
}

#[test]
fn the_room_is_judged_at_every_weighing_and_from_its_own_record() {
    let at = |air: &str| usual().replace("99.2,100,22,9.5", &format!("99.2,100,{air}"));
    let temperatures = ["23,9.5", "21,9.5", "23.01,9.5", "20.99,9.5"];
    assert_eq!(temperatures.map(|air| weigh("", &at(air)).meets("Temperature")), [true, true, false, false]);
    let dewpoints = ["22,10.5", "22,8.5", "22,10.51", "22,8.49"];
    assert_eq!(dewpoints.map(|air| weigh("", &at(air)).meets("Dewpoint")), [true, true, false, false]);
    assert_eq!(["22,12.5", "22,12.51"].map(|air| weigh("dew_tolerance = 3", &at(air)).passes()), [true, false]);
    let records = ["T_room = 21; 23 °C", "T_room = 21; 23.01 °C", "T_stab = 19; 25 °C", "T_stab = 18.99; 25 °C"];
    assert_eq!(records.map(|inputs| weigh(inputs, &usual()).passes()), [true, false, true, false]);
}

#[test]
fn a_filter_is_stabilized_for_half_an_hour_or_from_400_micrograms_for_a_whole_one() {
    let stabilized = |tare: &str, gross: f64, after: &str| {
        let references = REFERENCES.replace(' ', ", ") + ",";
        let rows = format!("F1,sample,before,99,{tare} F1,sample,after,{gross},{after} {references}");
        weigh("", &table(",t_stab (min)", &rows))
    };
    assert!(stabilized("30", 99.399, "30").passes() && stabilized("30", 99.401, "60").passes());
    for report in [stabilized("29.9", 99.2, "90"), stabilized("30", 99.2, "29.9"), stabilized("30", 99.401, "59.9")] {
        assert!(!report.meets("Stabilization"));
    }
    assert!(stabilized("30", 99.2, "").lacks("Stabilization of the other"));
}

#[test]
fn a_session_lasts_eighty_hours_at_most_and_its_references_stand_on_both_sides() {
    let timed = |gross: &str, end: &str| {
        let start = "2026-03-02T08:00:00";
        let rows = format!(
            "R1,ref,before,100,{start} R2,ref,before,101,{start} F1,sample,before,99,2026-03-02T08:10:00 \
             F1,sample,after,99.2,2026-03-05T{gross} R1,ref,after,100,2026-03-05T{end} R2,ref,after,101,2026-03-05T{end}"
        );
        weigh("", &table(",time", &rows))
    };
    assert!(timed("15:00:00", "16:00:00").passes());
    assert!(!timed("15:00:00", "16:00:01").meets("Length"));
    assert!(timed("15:00:01", "15:00:00").lacks("Samples weighed between"));
}

#[test]
fn times_need_their_dates_and_their_order() {
    // Of F1 before and after, R1 and R2 before, and R1 and R2 after.
    let at = |day: &str, hours: [u32; 6]| {
        let rows = format!("{SAMPLE} {REFERENCES}");
        let rows = rows.split(' ').zip(hours).map(|(row, hour)| format!("{row},{day}{hour:02}:00:00 "));
        weigh("", &table(",time", &rows.collect::<String>()))
    };
    let (day, usual) = ("2026-03-02T", [9, 11, 8, 8, 12, 12]);
    assert!(at(day, usual).meets("Length") && at(day, usual).warnings.is_empty());
    // These may be a week apart.
    assert!(at("", usual).skips("Length") && at("", usual).warns_of("no dates"));
    assert!(at(day, [11, 9, 8, 8, 12, 12]).warns_of("The tare of \"F1\" is later"));
    for hours in [[9, 11, 8, 8, 12, 10], [9, 11, 10, 8, 12, 12]] {
        assert!(at(day, hours).lacks("Samples weighed between"));
    }
}

#[test]
fn a_copied_row_or_a_second_spelling_is_remarked() {
    assert!(weigh("", &moved(0.0)).warns_of("none is a copy"));
    assert!(weigh("", &usual().replace("99.2", "99")).warns_of("\"F1\" is exactly 0"));
    for spelling in ["r1", "R-1", "R 1"] {
        assert!(weigh("", &usual().replace("R2", spelling)).warns_of("spelled another way"), "{spelling}");
    }
}

#[test]
fn a_cold_and_a_hot_filter_go_to_their_own_test_intervals() {
    let rows = table("", &format!("{SAMPLE} F2,sample,before,98 F2,sample,after,98.05 {REFERENCES}"));
    let from = job("pm-weighing", NO_BUOYANCY, &[("weighings", &rows)]);
    let report = crate::run::run(&from, &mut NoFiles).unwrap();
    let hand = |label: &str, onto: Job| handed(&from, &report, label, onto).unwrap();
    let row = |time: u32| [f64::from(time), 30.0, 500.0, 10.0, 8.0, 0.04, 0.03];
    let headings = "time (s),speed (r/s),torque (N*m),n_exh (mol/s),x_CO2 (%),n_fil (mol/s),n_fildil (mol/s)";
    let log = csv(headings, (0..100).map(row));
    let logs = [("log", &log[..]), ("log_2", &log), ("analyzers", "species,basis\nCO2,wet\n")];
    let inputs = "alpha = 1.8 | x_H2Oint = 0.01 mol/mol | starts = ftp | m_PMfil = 9 mg";
    for intervals in [None, Some(("intervals", "start (s),m_PMfil (ug)\n0,1\n0,2\n"))] {
        let tables: Vec<_> = logs.into_iter().chain(intervals).collect();
        let hot = hand("Use \"F2\" for a hot start", job("emission-test", inputs, &tables));
        assert!(intervals.is_some() || crate::run::run(&hot, &mut NoFiles).is_err());
        let both = crate::run::run(&hand("Use \"F1\" for a cold start", hot), &mut NoFiles).unwrap();
        // A filter takes 0.01 of the 10 mol/s of exhaust, so each of its milligrams stands for a gram.
        let kilowatt_hours = std::f64::consts::TAU * 30.0 * 500.0 * 100.0 / 3.6e6;
        assert_near(both.value("e_PM"), (0.2 + 6.0 * 0.05) / 7.0 / kilowatt_hours, 1e-9);
    }
}

#[test]
fn each_session_has_its_own_references() {
    let of = |session: &str, rows: &str| rows.replace(' ', &format!(",{session} ")) + "," + session;
    let sessions = |second: &str| {
        let tares = of("Mon", &format!("F1,sample,before,99 {REFERENCES}"));
        table(",session", &format!("{tares} {}", of("Fri", format!("F1,sample,after,99.2 {second}").trim())))
    };
    let report = weigh("", &sessions(REFERENCES));
    assert!(report.passes() && report.warnings.is_empty());
    assert_near(report.value("m_PM"), 0.2, 1e-10);
    assert!(!weigh("", &sessions("")).meets("References"));
    assert!(!weigh("", &sessions(&REFERENCES.replace("100.001", "100.011"))).meets("Largest"));
}

#[test]
fn substitution_takes_out_the_balances_drift() {
    let with = |gross: &str| {
        let references = REFERENCES.replace(' ', ",, ") + ",,";
        table(
            ",m_sub1 (mg),m_sub2 (mg)",
            &format!("F1,sample,before,99,100.002,100.004 F1,sample,after,{gross} {references}"),
        )
    };
    let rows = with("99.23,100.03,100.04");
    let report = weigh("m_subcert = 100.001 mg", &rows);
    assert_all_near(&report.column("weighings", "m_uncor")[..2], &[98.998, 99.196], 1e-10);
    assert_near(report.value("m_PM"), 0.198, 1e-10);
    // Air of 1.17505 kg/m³ lifts 100.001 mg by 100.001·1.17505·(1/1000 − 1/4000) / (1 − 1.17505/4000) = 0.08816 mg.
    let tare = |density: &str| {
        weigh(&format!("m_subcert = 100.001 mg | rho_sub = {density}"), &rows).column("weighings", "m_uncor")[0]
    };
    assert_near(tare("1000 kg/m3"), 98.998 - 0.088_16, 2e-5);
    assert_near(tare("2000 kg/m3"), 98.998, 1e-10);
    assert!(refused("", &rows).contains("m_subcert"));
    assert!(refused("m_subcert = 100 mg", &with("99.23,,")).contains("always or never"));
    assert!(refused("m_subcert = 100 mg", &with("99.23,100.03,")).contains("m_sub2"));
    assert!(weigh("m_subcert = 200 mg", &rows).warns_of("same weight"));
}

#[test]
fn a_scales_limits_are_scaled_by_the_fuel_of_the_shortest_interval() {
    // 2 g/s for 10 min is 1.2 kg, of which 0.3 % is 3.6 g. A PM balance has 1 % of a filter.
    let engine = "m_maxfuel = 2 g/s | t_min = 10 min";
    let systems = [
        ("fuel-scale", engine, 1200.0, 3.6),
        ("def-scale", engine, 120.0, 0.36),
        ("pm-balance", "max = 100 mg", 0.1, 0.001),
    ];
    for (system, inputs, max, limit) in systems {
        let report = |offset: f64| {
            let rows = (0..10).map(|step| f64::from(step) * max).map(|mass| [mass, mass + offset]);
            run(
                "linearity",
                &format!("system = {system} | {inputs}"),
                &[("points", &super::csv("y_ref (g),y (g)", rows))],
            )
        };
        assert_near(report(0.0).value("max"), max, 1e-9);
        assert!(
            report(0.999 * limit).passes() && report(0.0).warnings.is_empty() && !report(1.001 * limit).meets("Offset")
        );
    }
}
