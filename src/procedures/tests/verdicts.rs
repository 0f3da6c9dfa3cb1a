//! What cannot be shown does not pass, and unlikely input is named.

use super::*;
use crate::procedures::find;
use crate::workbench::{archive, transfer};

const FUEL: &str = "alpha = 1.8 | x_H2Oint = 0.01 mol/mol | NOx_humidity = uncorrected";
const LOG: &str = "time (s),speed (r/min),torque (N*m),n_exh (mol/s),x_CO2 (%),x_NOx (ppm),x_THC (ppm)";
pub const CHECKS: &str = "species,basis,refspan (ppm),postzero (ppm),postspan (ppm)";
pub const CHECKED: &str = "CO2,wet,1e5,0,1e5\nNOx,wet,1000,0,1000\nTHC,wet,500,0,500\n";

/// Two minutes in which the load swings, and every signal with it.
pub fn log(change: impl Fn(&mut [f64; 7])) -> String {
    let row = |second: u32| {
        let (time, load) = (f64::from(second), 0.6 + 0.35 * (f64::from(second) / 7.0).sin());
        let mut row = [time, 1500.0, 1000.0 * load, 4.0 + 4.0 * load, 10.0 * load, 600.0 * load, 300.0 - 100.0 * load];
        change(&mut row);
        row
    };
    csv(LOG, (0..120).map(row))
}

pub fn test(inputs: &str, log: &str, analyzers: &str) -> Report {
    run("emission-test", &format!("{FUEL} | {inputs}"), &[("log", log), ("analyzers", analyzers)])
}

pub fn checked(inputs: &str, change: impl Fn(&mut [f64; 7])) -> Report {
    test(inputs, &log(change), &format!("{CHECKS}\n{CHECKED}"))
}

/// The checked analyzers, with one more column and its cells for CO2, NOx and THC.
pub fn analyzers_with(heading: &str, cells: [&str; 3]) -> String {
    let rows = CHECKED.lines().zip(cells).map(|(row, cell)| format!("{row},{cell}\n"));
    format!("{CHECKS},{heading}\n{}", rows.collect::<String>())
}

#[test]
fn the_result_counts_its_criteria_and_lists_what_was_not_checked() {
    let report = checked("std_NOx = 9.0 g/(kW*hr)", |_| ());
    let json = serde_json::to_value(&report).unwrap();
    assert!(report.passes() && report.skips("Analyzers within their range") && report.skips("Carbon balance"));
    // The standard, the time between samples, three drifts, convergence and α.
    assert_eq!([&json["criteria"]["judged"], &json["criteria"]["met"], &json["criteria"]["not_shown"]], [7, 7, 0]);
    assert_eq!(report.warnings, ["CO is not measured, so the chemical balance takes it as zero."]);
    assert_eq!(report.verdict(), "Pass with 1 warning: all 7 criteria are met");
}

#[test]
fn drift_must_be_shown_for_what_has_a_standard_and_for_co2() {
    let without = |gas: &str, inputs| {
        let rows = CHECKED
            .lines()
            .map(|row| if row.starts_with(gas) { format!("{gas},wet,,,\n") } else { format!("{row}\n") });
        test(inputs, &log(|_| ()), &format!("{CHECKS}\n{}", rows.collect::<String>()))
    };
    let standard = "std_NOx = 9.0 g/(kW*hr)";
    assert!(without("NOx", standard).lacks("Drift of NOx") && without("CO2", standard).lacks("Drift of CO2"));
    assert!(without("THC", "std_NOxNMHC = 9.0 g/(kW*hr)").lacks("Drift of NOx+NMHC"));
    assert!(without("THC", standard).passes() && without("THC", standard).skips("Drift of THC"));
}

#[test]
fn a_stuck_or_clipped_signal_is_named() {
    let stuck = |column: usize| {
        checked("", move |row| {
            row[column] = if row[0] >= 60.0 { [0.0, 0.0, 700.0, 6.0, 7.0, 0.0][column] } else { row[column] }
        })
    };
    for (column, name) in [(2, "torque"), (3, "n_exh"), (4, "CO2"), (5, "NOx")] {
        assert!(stuck(column).warns_of(&format!("{name} holds one value from 60 s to 119 s")), "{name}");
    }
    let clipped = log(|row| row[5] = row[5].min(500.0));
    assert!(test("", &clipped, &format!("{CHECKS}\n{CHECKED}")).warns_of("NOx stands at its highest, 500"));
    assert!(test("", &clipped, &analyzers_with("range (ppm)", ["", "500", ""])).lacks("NOx within its range"));
    assert!(test("", &log(|_| ()), &analyzers_with("range (ppm)", ["", "600", ""])).meets("NOx within its range"));
}

#[test]
fn a_signal_that_drops_out_under_load_is_named() {
    let during = |column: usize, value: fn(f64) -> f64| {
        checked("", move |row| row[column] = if (40.0..60.0).contains(&row[0]) { value(row[0]) } else { row[column] })
    };
    assert!(during(3, |time| time * 1e-4).warns_of("n_exh is next to nothing from 40 s to 59 s"));
    assert!(during(4, |time| time * 1e-4).warns_of("CO2 is lower than in air from 40 s to 59 s"));
    assert!(during(2, |_| 7777.0).warns_of("is over twice any other"));
    let thc = |after: fn(f64) -> f64| checked("", move |row| row[6] = after(row[0]));
    assert!(thc(|time| if time < 30.0 { 300.0 - time } else { 0.0 }).warns_of("THC holds one value"));
    assert!(!thc(|time| (150.0 - 5.0 * time).max(0.0)).warns_of("THC holds one value"));
    assert!(checked("", |row| row[1] += 10.0 * row[0].min(60.0)).warns_of("speed holds one value from 60 s"));
    assert!(checked("", |row| row[3] = row[3].min(7.2)).warns_of("n_exh stands at its highest"));
}

#[test]
fn one_reading_for_modes_of_different_loads_is_named() {
    let modes = |nox: [f64; 2]| {
        let log = log(|row| {
            let mode = usize::from(row[0] >= 60.0);
            row[2..6].copy_from_slice(&[[900.0, 7.0, 9.0, nox[0]], [400.0, 5.0, 5.0, nox[1]]][mode]);
        });
        let (analyzers, intervals) = (format!("{CHECKS}\n{CHECKED}"), "WF,start (s),end (s)\n0.5,0,50\n0.5,70,119\n");
        run("emission-test", FUEL, &[("log", &log), ("analyzers", &analyzers), ("intervals", intervals)])
    };
    assert!(modes([500.0; 2]).warns_of("NOx holds one value") && !modes([500.0, 300.0]).warns_of("NOx holds"));
}

#[test]
fn rows_that_are_skipped_at_the_end_of_a_log_are_missed() {
    let cut = |id: &str, inputs: &str, headings: &str, readable: usize| {
        let row = |time| format!("{time},{}\n", if time < readable { "97,70" } else { "97," });
        let mut job = job(id, inputs, &[("log", &format!("{headings}\n{}", (0..100).map(row).collect::<String>()))]);
        job.tables.get_mut("log").unwrap().skip_bad_rows = true;
        crate::run::run(&job, &mut NoFiles).unwrap()
    };
    let sampling = |readable| cut("proportional-sampling", "method = constant", "time (s),n_total,n_sample", readable);
    assert!(sampling(95).meets("Points omitted") && !sampling(94).meets("Points omitted"));
    let sonic = |readable| cut("part86-sonic-check", "Pr_ratio_lim = 0.8", "time (s),P_in (kPa),P_out (kPa)", readable);
    assert!(sonic(100).passes() && sonic(99).lacks("An unbroken record"));
}

#[test]
fn a_span_gas_and_a_delay_are_held_against_the_rest() {
    let wrong_span = format!("{CHECKS}\n{}", CHECKED.replace("1e5", "14"));
    assert!(test("", &log(|_| ()), &wrong_span).warns_of("The span gas of CO2 is 14"));
    assert!(test("", &log(|_| ()), &analyzers_with("delay (s)", ["2", "", "2"])).warns_of("The delay of NOx is blank"));
    let with_def = log(|_| ()).replace('\n', ",0.1\n").replacen(",0.1", ",DEF flow (g/s)", 1);
    assert!(test("", &with_def, &format!("{CHECKS}\n{CHECKED}")).warns_of("DEF flow is not used"));
}

#[test]
fn each_of_two_logs_is_looked_at_on_its_own() {
    let both = |second: &str| {
        let analyzers = format!("{CHECKS}\n{CHECKED}");
        let first = log(|_| ());
        let tables = [
            ("log", &first[..]),
            ("log_2", second),
            ("analyzers", &analyzers),
            ("intervals", "WF,log\n0.143,1\n0.857,2\n"),
        ];
        try_run("emission-test", FUEL, &tables)
    };
    assert!(both(&log(|row| row[0] += 1200.0)).unwrap().warns_of("the two logs are one file"));
    assert!(!both(&log(|row| row[2] += 1.0)).unwrap().warns_of("one file"));
    let in_ppm = both(&log(|_| ()).replace("x_CO2 (%)", "x_CO2 (ppm)")).err().unwrap().to_string();
    assert!(in_ppm.contains("log_2") && in_ppm.contains("less CO2 than air"), "{in_ppm}");
}

#[test]
fn contamination_may_be_2_percent_of_what_is_measured_or_of_the_standard() {
    let judged = |initial: &str, inputs| {
        let steady = log(|row| row[1..].copy_from_slice(&[1500.0, 600.0, 6.0, 6.0, 300.0, 204.0]));
        test(inputs, &steady, &analyzers_with("x_init (ppm)", ["", "", initial])).meets("Initial THC")
    };
    // With 4 ppm taken off, 200 ppm is measured.
    assert!(judged("3.99", "") && !judged("4.01", ""));
    // 94.248 kW at 2 g/(kW·hr) is 0.052360 g/s, which in 6 mol/s is 628.9 ppm.
    assert!(judged("12.5", "std_THC = 2.0 g/(kW*hr)") && !judged("12.7", "std_THC = 2.0 g/(kW*hr)"));
}

#[test]
fn a_deterioration_factor_never_lowers_a_result() {
    let (log, analyzers) = (log(|_| ()), format!("{CHECKS}\n{CHECKED}"));
    let rounded = |factors: &str| {
        let adjustments = format!("species,DF_times,DF_plus (g/(kW*hr))\nNOx,{factors}\n");
        let tables = [("log", &log[..]), ("analyzers", &analyzers), ("adjustments", &adjustments)];
        run("emission-test", &format!("{FUEL} | std_NOx = 9.000 g/(kW*hr)"), &tables).value("rounded_NOx")
    };
    assert_eq!([rounded("0.8,"), rounded(",-0.5")], [rounded("1,0"); 2]);
    assert_near(rounded(",0.5"), rounded("1,0") + 0.5, 1e-9);
    let tables = [
        ("log", &log[..]),
        ("analyzers", &analyzers),
        ("adjustments", "species,AF (g/(kW*hr)),DF_times\nTHC,0,1.1\nNOx,0,\n"),
    ];
    assert!(run("emission-test", FUEL, &tables).warns_of("The deterioration factor of NOx is blank"));
}

#[test]
fn pm_is_diluted_five_to_seven_times_at_the_highest_exhaust_flow() {
    let report = |least_air: f64, standard: &str| {
        let rows = (0..20).map(|t| [f64::from(t), 1500.0, 500.0, 60.0, if t == 9 { least_air } else { 55.0 }, 0.8]);
        let log = csv("time (s),speed (r/min),torque (N*m),n_dexh (mol/s),n_dil (mol/s),x_CO2 (%)", rows);
        let filter =
            "sampling = dilute | x_H2Odil = 0.01 mol/mol | m_PMfil = 0.1 mg | n_PMfil = 4 mol | n_PMdil = 2 mol";
        test(&format!("{filter} | {standard}"), &log, &format!("{CHECKS}\nCO2,wet,1e4,0,1e4\n"))
    };
    // 36 of 60 mol/s of air is 2.5 to 1, which the second stage doubles.
    let judged = |air, standard| report(air, standard).meets("Lowest PM dilution");
    assert!(judged(36.0, "") && !judged(35.9, "") && !report(29.0, "").meets("Lowest primary"));
    assert!(judged(45.0, "") && report(45.0, "").warns_of("above the 7") && !judged(45.0, "std_PM = 0.5 g/(kW*hr)"));
    assert!(!checked("m_PMfil = 0.1 mg | n_PMfil = 4 mol | n_PMdil = 3 mol", |_| ()).meets("Mean PM dilution"));
}

#[test]
fn exhaust_too_rich_for_five_to_one_fails_without_a_dilution_flow() {
    let report = |co2: f64| {
        let rows = (0..20).map(|t| [f64::from(t), 1500.0, 500.0, 20.0, co2]);
        let log = csv("time (s),speed (r/min),torque (N*m),n_dexh (mol/s),x_CO2 (%)", rows);
        let filter = "sampling = dilute | x_H2Odil = 0.01 mol/mol | m_PMfil = 0.1 mg | n_PMfil = 4 mol";
        test(filter, &log, &format!("{CHECKS}\nCO2,wet,5e4,0,5e4\n"))
    };
    // This fuel's exhaust has at most 13.4 % of CO2, a fifth of which is 2.7 %.
    assert!(!report(3.0).meets("Lowest PM dilution") && report(2.4).skips("Lowest PM dilution"));
}

#[test]
fn no_form_passes_a_standard_without_work() {
    let standard = "standard = 0.40 g/(kW*hr)";
    let steady = format!("x = 50 ppm | n = 5 mol/s | speed = 1500 r/min | torque = -100 N*m | {standard}");
    let reports = [
        run("brake-specific", &format!("m = 5 g | W = 0 kW*hr | {standard}"), &[]),
        run("brake-specific-steady", &steady, &[]),
        run("composite", standard, &[("intervals", "WF,m (g),W (kW*hr)\n1,5,0\n")]),
    ];
    assert!(reports.iter().all(|report| report.lacks("The result against")));
}

#[test]
fn feedback_must_be_recorded_every_second() {
    let point = |second: u32| [f64::from(second), 700.0 + 10.0 * f64::from(second), 7.0 * f64::from(second)];
    let validated = |is_recorded: fn(&u32) -> bool| {
        let headings = "time (s),speed (r/min),torque (N*m)";
        let tables = [csv(headings, (0..=120).map(point)), csv(headings, (0..=120).filter(is_recorded).map(point))];
        let engine = "f_nidle = 700 r/min | f_ntest = 2000 r/min | T_max = 1000 N*m | P_max = 200 kW";
        run("cycle-validation", engine, &[("reference", &tables[0]), ("feedback", &tables[1])])
    };
    assert!(validated(|_| true).passes() && !validated(|second| second % 20 == 0).meets("Time between feedback"));
    assert!(!validated(|second| *second != 50).meets("Longest gap"));
}

#[test]
fn a_governor_tail_with_noise_in_its_speed_leaves_the_full_load_line_alone() {
    let map = "speed (r/min),torque (N*m)\n600,700\n1200,1450\n1800,1300\n2000,1180\n\
               2100.2,1110\n2099.6,900\n2100.4,700\n2099.5,220\n2100.1,0\n";
    let report = run("denormalize", "f_nidle = 650 r/min | f_ntest = 2050 r/min", &[("map", map), ("cycle", "c1")]);
    // Midway from 1180 to 1110 N·m.
    assert_near(report.column("reference", "torque")[0], 1145.0, 0.5);
}

#[test]
fn a_finely_sampled_governor_line_gives_the_torque_at_its_top() {
    for (droop, noise) in [(0.0, 0.0), (0.0, 10.0), (18.0, 6.0), (54.0, 12.0)] {
        let governed = (0..=200)
            .map(f64::from)
            .map(|step| [1800.0 + droop * (1.0 - step / 200.0) + noise * (step * step).sin(), 5.0 * step]);
        let lugged = (1..20).map(|step| [1800.0 - 10.0 * f64::from(step), 1000.0]);
        let report = run("engine-map", "", &[("map", &csv("speed (r/min),torque (N*m)", governed.chain(lugged)))]);
        assert_near(report.value("T_test"), 1000.0, 10.0);
    }
}

#[test]
fn noisy_readings_of_two_settings_are_named() {
    let linearity = |reference: fn(f64) -> f64| {
        let rows = (0..12).map(|step| [reference(f64::from(step)); 2]);
        run("linearity", "system = gas-analyzer", &[("points", &csv("y_ref (ppm),y (ppm)", rows))])
    };
    assert!(linearity(|step| 2.0 * step + if step < 6.0 { 100.0 } else { 1000.0 }).warns_of("close together"));
    assert!(!linearity(|step| 2.0_f64.powf(step)).warns_of("close together"));
}

#[test]
fn copies_of_a_point_count_once_in_every_calibration() {
    for id in
        ["cfv", "ssv", "pdp", "part86-cfv", "part86-ssv", "part86-pdp"].map(|meter| format!("{meter}-calibration"))
    {
        let mut job = find(&id).unwrap().examples[0].job(&id);
        let text = job.tables.get_mut("points").unwrap().text.as_mut().unwrap();
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).collect();
        *text = format!("{}\n{}", lines[0], (lines[1..4].join("\n") + "\n").repeat(4));
        let report = crate::run::run(&job, &mut NoFiles).unwrap();
        assert!(report.checks.iter().any(|check| !check.passed && check.value == Some(3.0)), "{id}");
    }
}

#[test]
fn what_no_instrument_gives_is_refused() {
    let work = |torque: &str| {
        refusal("work", "", &[("log", &format!("time (s),speed (r/min),torque (N*m)\n0,900,5\n1,900,{torque}\n"))])
    };
    assert!(work("1e10").contains("torque") && work("-9999").contains("no reading"));
    assert!(
        refusal("reference-speed", "speed_norm = 85 | f_ntest = 2364 r/min | f_nidle = 650 r/min", &[])
            .contains("85 %")
    );
    let in_metres = refusal(
        "cfv-calibration",
        "d_t = 3 mm | beta = 0.4 | M_mix = 28.7805 g/mol",
        &[("points", sample!("cfv.csv"))],
    );
    assert!(in_metres.contains("C_d comes out as 63"), "{in_metres}");
}

#[test]
fn warnings_go_with_a_record_and_with_the_values_that_are_handed_over() {
    let calibration =
        job("cfv-calibration", "d_t = 90 mm | beta = 0.4 | M_mix = 28.7805 g/mol", &[("points", sample!("cfv.csv"))]);
    let report = crate::run::run(&calibration, &mut NoFiles).unwrap();
    let record = archive::with_result(&calibration, Some(&report)).record;
    assert!(archive::saved_result_html(report.procedure, &record).contains("warned\">Pass with 1 warning"));
    let readings = job("cfv-flow", "p_in = 98 kPa | T_in = 300 K | dp = 40 kPa | M_mix = 28.8 g/mol", &[]);
    let handed = transfer::handed(&calibration, &report, &report.handoffs[0].label, readings).unwrap();
    let mut next = Job::parse(&handed.to_json()).unwrap();
    let inherits = |job: &Job| crate::run::run(job, &mut NoFiles).unwrap().warns_of("From cfv-calibration: C_d comes");
    assert!(inherits(&next));
    next.inputs.extend(job("", "C_d = 0.98 | d_t = 76.2 mm | beta = 0.5 | r_max = 0.7", &[]).inputs);
    assert!(!inherits(&next));
}
