//! Reference cycles. The map is a straight line, 500 N·m at 500 r/min rising to 1000 N·m at 2500 r/min,
//! so that mapped torque is 375 + speed / 4 and every expected value can be worked in the head.

use super::*;
use crate::procedures::find;

const MAP: (&str, &str) = ("map", "speed (r/min),torque (N*m)\n500,500\n2500,1000\n");
const ENGINE: &str = "f_nidle = 700 r/min | f_ntest = 2500 r/min";

/// `points` is speed and torque in percent, a second to each, parted by spaces.
fn transient(points: &str) -> String {
    let rows: String = points.split(' ').enumerate().map(|(index, point)| format!("{},{point}\n", index + 1)).collect();
    format!("time (s),speed (%),torque (%)\n{rows}")
}

fn generate(inputs: &str, cycle: &str) -> Report {
    run("denormalize", &format!("{ENGINE} | {inputs}"), &[MAP, ("cycle", cycle)])
}

#[track_caller]
fn assert_torques(inputs: &str, points: &str, expected: &[f64]) {
    assert_all_near(generate(inputs, &transient(points)).column("reference", "torque"), expected, 1e-6);
}

/// In drive it idles at 500 r/min with 200 N·m; in neutral at 700 r/min with 50 N·m. 50 % speed is then 1500 r/min and 750 N·m.
const AUTOMATIC: &str = "CITT = 150 N*m | T_idle = 50 N*m | f_nidle_drive = 500 r/min";

#[test]
fn idle_rules_i_and_ii_add_citt_and_accessory_loads() {
    // 2 kW is 38.197186 N·m at 500 r/min and 27.283705 N·m at 700 r/min.
    let report = generate(&format!("{AUTOMATIC} | P_idle = 2 kW"), &transient("0,0 50,100 0,0"));
    assert_all_near(report.column("reference", "torque"), &[77.283_705, 750.0, 238.197_186], 1e-6);
}

#[test]
fn idle_rule_iii_puts_zero_percent_at_the_speed_in_drive_only_for_a_cycle_that_idles() {
    assert_all_near(
        generate(AUTOMATIC, &transient("0,0 50,100 0,80")).column("reference", "speed"),
        &[700.0, 1500.0, 500.0],
        1e-9,
    );
    let never_idles = generate(AUTOMATIC, &transient("50,100 0,10"));
    assert_all_near(never_idles.column("reference", "speed"), &[1600.0, 700.0], 1e-9);
    assert_all_near(never_idles.column("reference", "torque"), &[775.0, 55.0], 1e-9);
}

#[test]
fn idle_rule_iv_leaves_motoring_points_and_they_end_a_run() {
    assert_torques(AUTOMATIC, "50,10 0,m 0,0 50,m 50,10", &[75.0, -200.0, 200.0, -300.0, 75.0]);
    assert_torques(&format!("{AUTOMATIC} | motoring = 0 %"), "0,0 50,m", &[50.0, 0.0]);
}

#[test]
fn idle_rule_v_starts_in_neutral_and_shifts_to_drive_at_25_seconds() {
    let report = generate(AUTOMATIC, &transient(&format!("{}50,100", "0,0 ".repeat(26))));
    assert_all_near(&report.column("reference", "torque")[22..], &[50.0, 50.0, 200.0, 200.0, 750.0], 1e-9);
    assert_all_near(&report.column("reference", "speed")[23..25], &[700.0, 500.0], 1e-9);
}

#[test]
fn idle_rule_vi_puts_every_later_idle_segment_in_drive() {
    assert_torques(AUTOMATIC, "50,100 0,0 0,0 50,100 0,0", &[750.0, 200.0, 200.0, 750.0, 200.0]);
}

#[test]
fn idle_rule_vii_shifts_to_neutral_after_the_designated_time_of_each_stop() {
    let inputs = format!("{AUTOMATIC} | t_neutral = 2 s");
    assert_torques(&inputs, "50,100 0,0 0,0 0,0 0,0 50,100 0,0", &[750.0, 200.0, 200.0, 50.0, 50.0, 750.0, 200.0]);
    let first_segment = generate(&inputs, &transient(&format!("{}50,100", "0,0 ".repeat(27))));
    assert_all_near(&first_segment.column("reference", "torque")[23..27], &[50.0, 200.0, 200.0, 50.0], 1e-9);
}

#[test]
fn idle_rule_viii_raises_light_points_at_or_below_zero_speed() {
    assert_torques(
        AUTOMATIC,
        "0,0 50,100 0,10 50,100 -1,0 50,100 0,60",
        &[50.0, 750.0, 200.0, 750.0, 200.0, 750.0, 300.0],
    );
}

#[test]
fn idle_rule_ix_raises_light_points_on_both_sides_of_an_idle_segment() {
    assert_torques(
        AUTOMATIC,
        "50,10 50,100 50,10 50,0 0,0 50,20 50,30 50,10",
        &[75.0, 750.0, 200.0, 200.0, 200.0, 200.0, 225.0, 75.0],
    );
}

#[test]
fn idle_rule_x_raises_light_points_beside_those_of_rule_viii() {
    assert_torques(
        AUTOMATIC,
        "0,0 50,100 50,10 0,10 50,20 50,100 50,10",
        &[50.0, 750.0, 200.0, 200.0, 200.0, 750.0, 75.0],
    );
    let rules = generate(AUTOMATIC, &transient("0,0 50,10 50,100 50,10 0,10"));
    assert_eq!(
        (0..4).map(|row| rules.table("deviations").unwrap().column("rule").unwrap().text(row)).collect::<Vec<_>>(),
        ["v", "ix", "x", "viii"]
    );
}

#[test]
fn a_manual_transmission_idles_alike_in_drive_and_a_steady_cycle_idles_in_neutral() {
    assert_torques("T_idle = 50 N*m", "0,0 50,100 0,0", &[50.0, 775.0, 50.0]);
    assert_near(generate(AUTOMATIC, "g2").column("reference", "torque")[5], 50.0, 1e-9);
}

#[test]
fn a_declared_minimum_replaces_light_loads_but_not_motoring() {
    assert_torques("T_min = 100 N*m", "0,0 50,10 50,m 50,20", &[100.0, 100.0, -310.0, 155.0]);
}

#[test]
fn motoring_comes_from_a_percentage_or_a_map_by_any_marker() {
    assert_torques("motoring = -20 %", "50,M 50,motoring", &[-155.0, -155.0]);
    assert_torques("motoring_marker = -1", "50,-1 50,-2", &[-310.0, -15.5]);
    assert!(generate("", &transient("50,-1 50,50")).warns_of("choose that marker"));
    let cycle = ("cycle", "time (s),speed (%),torque (%)\n1,50,closed rack\n2,0,m\n");
    let mapped = |top: u32| {
        try_run(
            "denormalize",
            ENGINE,
            &[MAP, cycle, ("motoring_map", &format!("speed (rpm),torque (Nm)\n{top},-200\n1000,-100\n"))],
        )
    };
    assert_all_near(mapped(2000).unwrap().column("reference", "torque"), &[-160.0, -100.0], 1e-9);
    assert!(mapped(1500).err().unwrap().message.contains("above the motoring map"));
}

#[test]
fn the_diesel_ftp_scale_is_offered_by_name_and_asked_for_by_a_peak_of_112() {
    let cycle = transient("56,0 112,0");
    assert_all_near(generate("speed_scale = diesel FTP", &cycle).column("reference", "speed"), &[1600.0, 2500.0], 1e-9);
    assert!(
        run("denormalize", "f_nidle = 700 r/min | f_ntest = 2000 r/min", &[MAP, ("cycle", &cycle)]).warns_of("112 %")
    );
}

#[test]
fn a_power_cycle_is_turned_into_torque_at_each_speed() {
    // Power at 2500 r/min is that of 1000 N·m, so 75 % of it at 91 % speed takes 750 / 0.91 N·m.
    let report = generate("", "e3");
    assert_all_near(report.column("reference", "torque"), &[1000.0, 750.0 / 0.91, 625.0, 250.0 / 0.63], 1e-9);
    assert_near(generate("P_test = 100 kW | P_min = 30 kW", "e3").column("reference", "power")[3], 30.0, 1e-9);
}

#[test]
fn a_constant_speed_engine_takes_shares_of_its_test_torque() {
    let droop = [("map", "speed (r/min),torque (N*m)\n1800,0\n1791,800\n"), ("cycle", "d2")];
    assert_all_near(
        run("denormalize", "", &droop).column("reference", "torque"),
        &[800.0, 600.0, 400.0, 200.0, 80.0],
        1e-9,
    );
    let declared =
        |torque| run("denormalize", &format!("T_test = {torque} N*m"), &droop).warns_of("1065.510(f)(5)(ii)");
    assert_eq!([759, 760, 800, 801].map(declared), [true, false, false, true]);
}

#[test]
fn a_declared_speed_outside_its_tolerance_is_a_warning() {
    let warns = |speed: f64| {
        run("denormalize", &format!("f_nidle = 700 r/min | f_ntest = {speed} r/min"), &[MAP, ("cycle", "g2")])
            .warns_of("1065.510(f)(3)(i)")
    };
    assert_eq!([2437.0, 2437.5].map(warns), [true, false]);
    // Maximum torque is at 2500 r/min, so intermediate speed is 75 % of that.
    let warns = |speed: u32| generate(&format!("f_nintermediate = {speed} r/min"), "c1").warns_of("1065.510(f)(3)(ii)");
    assert_eq!([1828, 1829, 1921, 1922].map(warns), [true, false, false, true]);
}

#[test]
fn the_alternate_test_speed_replaces_a_higher_measured_one() {
    let test_speed = |high_idle| {
        run("denormalize", &format!("f_nidle = 700 r/min | f_nhiidle = {high_idle} r/min"), &[MAP, ("cycle", "nrtc")])
            .value("f_ntest")
    };
    assert_near(test_speed(2380), 2300.0, 1e-9);
}

#[test]
fn a_ramped_cycle_ramps_denormalized_torque_and_can_be_played_faster() {
    // C1 idles for 126 s, then ramps to 1875 r/min and 843.75 N·m.
    let report = generate("", "c1-rmc");
    assert_all_near(
        &[report.column("reference", "speed")[135], report.column("reference", "torque")[135]],
        &[1287.5, 421.875],
        1e-9,
    );
    let faster = generate("rate = 10 Hz", "c1-rmc");
    assert_eq!((faster.value("points"), faster.value("W_ref")), (17_991.0, report.value("W_ref")));
    assert_near(faster.column("reference", "torque")[1255], 843.75 / 40.0, 1e-9);
}

#[test]
fn reference_work_leaves_out_motoring() {
    // Two seconds at 2500 r/min and 1000 N·m, which is 261.799388 kW.
    assert_near(generate("", &transient("100,100 50,m 100,100")).value("W_ref"), 2.0 * 261.799_388 / 3600.0, 1e-9);
}

#[test]
fn enhanced_idle_raises_speed_and_leaves_torque() {
    let enhanced = ("enhanced_idle", "time (s),speed (r/min)\n1,900\n2,900\n");
    let report = run("denormalize", ENGINE, &[MAP, ("cycle", &transient("0,20 50,20 0,20")), enhanced]);
    assert_all_near(report.column("reference", "speed"), &[900.0, 1600.0, 700.0], 1e-9);
    assert_all_near(report.column("reference", "torque"), &[110.0, 155.0, 110.0], 1e-9);
}

#[test]
fn every_built_in_cycle_has_its_published_length_or_weights_that_add_to_one() {
    let lengths = [
        ("nrtc", 1238.0),
        ("lsi", 1210.0),
        ("c", 1800.0),
        ("g", 1800.0),
        ("small", 1800.0),
        ("high", 600.0),
        ("set", 2400.0),
        ("", 1200.0),
    ];
    for builtin in find("denormalize").unwrap().tables[1].builtins {
        let report =
            run("denormalize", "f_nidle = 700 r/min", &[("map", sample!("engine-map.csv")), ("cycle", builtin.id)]);
        assert!(report.warnings.is_empty(), "{}: {:?}", builtin.id, report.warnings);
        match report.output("W_ref") {
            Some(_) => assert_eq!(
                report.value("points"),
                lengths.iter().find(|(start, _)| builtin.id.starts_with(start)).unwrap().1,
                "{}",
                builtin.id
            ),
            None => assert_near(report.column("reference", "weight").iter().sum(), 1.0, 1e-12),
        }
    }
}

#[test]
fn the_large_spark_ignition_cycle_has_its_published_points() {
    let report = generate("", "lsi");
    let at = |column| [9, 254, 600, 1201].map(|second| report.column("reference", column)[second]);
    // 1, 100, 36 and 16 % of speed; 8, 100, 63 and 8 % of torque.
    assert_all_near(&at("speed"), &[718.0, 2500.0, 1348.0, 988.0], 1e-9);
    assert_all_near(&at("torque"), &[44.36, 1000.0, 448.56, 49.76], 1e-9);
}

/// Idle from second 1 for as long as given, in a file that prints only the rows that change.
fn low_load(inputs: &str, idle: u32) -> Report {
    generate(inputs, &format!("time (s),speed (%),torque (%)\n1,0,0\n{},50,100\n", idle + 1))
}

#[test]
fn the_low_load_cycle_adds_its_class_s_accessories_to_citt() {
    // At 700 r/min a kilowatt is 13.641852 N·m.
    for (class, torque) in [("light", 20.462_778), ("medium", 34.104_631), ("heavy", 47.746_483)] {
        let report = low_load(&format!("low_load_cycle = {class} | CITT = 100 N*m"), 2);
        assert_all_near(report.column("reference", "torque"), &[100.0 + torque, 100.0 + torque, 775.0], 1e-6);
    }
    for (input, value) in [("T_idle", "5 N*m"), ("P_idle", "2 kW"), ("t_neutral", "5 s")] {
        let inputs = format!("{ENGINE} | low_load_cycle = heavy | {input} = {value}");
        assert!(refusal("denormalize", &inputs, &[MAP, ("cycle", &transient("0,0 50,50"))]).starts_with(input));
    }
    assert!(
        refusal("denormalize", &format!("{ENGINE} | low_load_cycle = heavy"), &[MAP, ("cycle", "c1")])
            .contains("transient")
    );
}

#[test]
fn the_low_load_cycle_is_in_neutral_only_within_an_idle_of_over_200_seconds() {
    let speeds = |idle| {
        low_load("low_load_cycle = heavy | f_nidle_drive = 500 r/min", idle).column("reference", "speed").to_vec()
    };
    assert_all_near(&speeds(200)[..200], &[500.0; 200], 1e-9);
    assert_all_near(&speeds(201)[..201], &[&[500.0; 3][..], &[700.0; 195], &[500.0; 3]].concat(), 1e-9);
}

#[test]
fn seconds_that_a_schedule_leaves_out_are_named_or_repeat_the_row_before() {
    let cycle = "time (s),speed (%),torque (%)\n1,0,0\n2,50,100\n3,50,40\n6,0,0\n";
    assert!(generate("", cycle).warns_of("no point between 3 and 6 s"));
    let held = generate("missing_seconds = held", cycle);
    assert_all_near(held.column("reference", "torque"), &[0.0, 775.0, 310.0, 310.0, 310.0, 0.0], 1e-9);
}
