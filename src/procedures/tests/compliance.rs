//! Standards, verdicts and deterioration factors. Limits are typed here from the regulation, apart from the code's tables.

mod durability;
mod whole_test;

use super::plausible::Spoil::{Blank, Flipped, Larger, Smaller};
use super::plausible::{Plausible, plausible};
use super::*;

#[rustfmt::skip]
pub const PLAUSIBLE: &[Plausible] = &[
    plausible("compliance", "results.AF", &[Smaller, Flipped], "Regeneration may add next to nothing, and its factor is negative for a test that had one"),
    plausible("emission-standards", "FEL_NOx", &[Blank, Larger], "An FEL is optional, and the printed one fails its cap already"),
];

const MG: &str = "mg/(hp*hr)";
const HP: &str = "g/(hp*hr)";
const KW: &str = "g/(kW*hr)";
const FTP: &str = "standards = 1036-ftp | service_class = heavy";
const CLEAN: &str = "NMHC,20,,1,\nPM,2,,1,\nCO,500,,1,";

fn results(unit: &str, rows: &str) -> String {
    format!("species,result ({unit}),AF ({unit}),DF_times,DF_plus ({unit})\n{rows}\n")
}

fn judged(inputs: &str, unit: &str, rows: &str) -> Report {
    run("compliance", inputs, &[("results", &results(unit, rows))])
}

/// A highway engine whose other pollutants pass.
fn highway(inputs: &str, nox: &str) -> Report {
    judged(inputs, MG, &format!("{nox}\n{CLEAN}"))
}

fn refused(inputs: &str) -> String {
    refusal("emission-standards", inputs, &[])
}

fn notes(report: &Report, words: &str) -> bool {
    report.notes.iter().any(|note| note.contains(words))
}

/// A category, its unit, and each standard with any cap after a slash. Under Part 1036, CO is in grams.
#[rustfmt::skip]
const LIMITS: &[(&str, &str, &str)] = &[
    ("1036-ftp | service_class = light | model_year = 2030", MG, "NOx 35/65, NMHC 60, PM 5, CO 6.0"),
    ("1036-set | service_class = medium | model_year = 2031", MG, "NOx 35/50, NMHC 60, PM 5, CO 6.0"),
    ("1036-llc | fuel_type = natural-gas", MG, "NOx 50/50, NMNEHC 140, PM 5, CO 6.0"),
    ("1036-ftp | service_class = spark | fuel_type = alcohol", MG, "NOx 35/50, NMHCE 60, PM 5, CO 6.0"),
    ("1036-set | service_class = spark", MG, "NOx 35/50, NMHC 60, PM 5, CO 14.4"),
    ("86 | model_year = 2009", HP, "NOx 0.20/2.00, NMHC 0.14, PM 0.01/0.02, CO 15.5"),
    ("86 | model_year = 2010 | fuel_type = gaseous", HP, "NOx 0.20/0.50, NMNEHC 0.14, PM 0.01/0.02, CO 15.5"),
    ("1039 | P_engine = 7.4 kW | confirmed = under-8", KW, "NOx+NMHC 7.5/10.5, PM 0.40/0.80, CO 8.0"),
    ("1039-hand-start | P_engine = 5 kW | confirmed = under-8", KW, "NOx+NMHC 7.5/10.5, PM 0.60/0.80, CO 8.0"),
    ("1039 | P_engine = 7.6 kW | confirmed = 8-18", KW, "NOx+NMHC 7.5/9.5, PM 0.40/0.80, CO 6.6"),
    ("1039 | P_engine = 25 hp", KW, "NOx+NMHC 4.7/7.5, PM 0.03/0.05, CO 5.5"),
    ("1039 | P_engine = 36 kW | FEL_caps = alternate | fuel_type = alcohol", KW, "NOx+THCE 4.7/7.5, PM 0.03/0.30, CO 5.5"),
    ("1039 | P_engine = 55.4 kW | confirmed = 37-55", KW, "NOx+NMHC 4.7/7.5, PM 0.03/0.05, CO 5.0"),
    ("1039 | P_engine = 55.6 kW", KW, "NOx 0.40/0.80, NMHC 0.19, PM 0.02/0.04, CO 5.0"),
    ("1039 | P_engine = 74 kW | FEL_caps = alternate", KW, "NOx 0.40/4.40, NMHC 0.19, PM 0.02/0.40, CO 5.0"),
    ("1039 | P_engine = 129 kW | FEL_caps = alternate", KW, "NOx 0.40/3.80, NMHC 0.19, PM 0.02/0.30, CO 5.0"),
    ("1039 | P_engine = 130 kW | confirmed = 130-560 | FEL_caps = alternate", KW, "NOx 0.40/3.80, NMHC 0.19, PM 0.02/0.20, CO 3.5"),
    ("1039-generator | P_engine = 560.4 kW | confirmed = 130-560", KW, "NOx 0.40/0.80, NMHC 0.19, PM 0.02/0.04, CO 3.5"),
    ("1039-generator | P_engine = 561 kW | confirmed = over-560-generator", KW, "NOx 0.67/1.07, NMHC 0.19, PM 0.03/0.05, CO 3.5"),
    ("1039 | P_engine = 561 kW | confirmed = over-560", KW, "NOx 3.5/6.2, NMHC 0.19, PM 0.04/0.07, CO 3.5"),
    ("1048", KW, "NOx+THC 2.7, CO 4.4"),
    ("1048-severe | fuel_type = gaseous", KW, "NOx+THC 2.7, CO 130.0"),
    ("1048-enriched | fuel_type = natural-gas", KW, "NOx+NMHC 2.7, CO 31.0"),
    ("1048-pair | CO_selected = 7.9 g/(kW*hr)", KW, "NOx+THC 1.7, CO 7.9"),
    ("1048-field", KW, "NOx+THC 3.8, CO 6.5"),
    ("1048-field-severe", KW, "NOx+THC 3.8, CO 200.0"),
    ("1048-field-pair | CO_selected = 31.0 g/(kW*hr)", KW, "NOx+THC 1.1, CO 31.0"),
    ("1054 | engine_class = I-small", KW, "NOx+THC 10.0/40.0, CO 610"),
    ("1054 | engine_class = I", KW, "NOx+THC 10.0/16.1, CO 610"),
    ("1054 | engine_class = II", KW, "NOx+THC 8.0/12.1, CO 610"),
    ("1054-marine-generator | engine_class = II", KW, "NOx+THC 8.0/12.1, CO 5.0"),
    ("1054 | engine_class = III", KW, "NOx+THC 50/336, CO 805"),
    ("1054 | engine_class = IV", KW, "NOx+THC 50/275, CO 805"),
    ("1054 | engine_class = V", KW, "NOx+THC 72/186, CO 603"),
    ("1042-recreational | P_engine = 7 kW | V_cylinder = 0.3 L", KW, "NOx+THC 7.5, PM 0.40, CO 8.0"),
    ("1042-recreational | P_engine = 18 kW | V_cylinder = 0.3 L", KW, "NOx+THC 7.5, PM 0.40, CO 6.6"),
    ("1042-recreational | P_engine = 19 kW | V_cylinder = 0.4 L", KW, "NOx+THC 4.7, PM 0.30, CO 5.5"),
    ("1042-recreational | P_engine = 75 kW | V_cylinder = 0.89 L", KW, "NOx+THC 5.8, PM 0.15, CO 5.0"),
    ("1042-recreational | P_engine = 700 kW | V_cylinder = 1.2 L", KW, "NOx+THC 5.8, PM 0.12, CO 5.0"),
    ("1042-recreational | P_engine = 3700 kW | V_cylinder = 9 L", KW, "NOx+THC 5.8, PM 0.11, CO 5.0"),
    ("1042-commercial | P_engine = 90 kW | V_cylinder = 0.8 L | cylinders = 4", KW, "NOx+THC 5.4, PM 0.14, CO 5.0"),
    ("1042-commercial | P_engine = 212 kW | V_cylinder = 1 L | cylinders = 6", KW, "NOx+THC 5.4, PM 0.12, CO 5.0"),
    ("1042-commercial | P_engine = 214 kW | V_cylinder = 1 L | cylinders = 6", KW, "NOx+THC 5.8, PM 0.14, CO 5.0"),
    ("1042-commercial | P_engine = 599 kW | V_cylinder = 3.49 L | cylinders = 8", KW, "NOx+THC 5.6, PM 0.10, CO 5.0"),
    ("1042-commercial | P_engine = 599 kW | V_cylinder = 3.5 L | cylinders = 8", KW, "NOx+THC 5.8, PM 0.10, CO 5.0"),
    ("1042-commercial | P_engine = 599 kW | V_cylinder = 7 L | cylinders = 6", KW, "NOx+THC 6.2, PM 0.14, CO 5.0"),
    ("1042-commercial | P_engine = 600 kW | V_cylinder = 3 L | cylinders = 8", KW, "NOx 1.8/5.6, NMHC 0.19, PM 0.04/0.11, CO 5.0"),
    ("1042-commercial | P_engine = 1999 kW | V_cylinder = 15 L | cylinders = 8", KW, "NOx 1.8/7.0, NMHC 0.19, PM 0.04/0.34, CO 5.0"),
    ("1042-commercial | P_engine = 1999 kW | V_cylinder = 20 L | cylinders = 6", KW, "NOx 1.8/9.8, NMHC 0.19, PM 0.04/0.27, CO 5.0"),
    ("1042-commercial | P_engine = 1999 kW | V_cylinder = 25 L | cylinders = 6", KW, "NOx 1.8/11.0, NMHC 0.19, PM 0.04/0.27, CO 5.0"),
    ("1042-commercial | P_engine = 2000 kW | V_cylinder = 25 L | cylinders = 6", KW, "NOx 1.8/7.0, NMHC 0.19, PM 0.04/0.34, CO 5.0"),
    ("1042-commercial | P_engine = 3700 kW | V_cylinder = 18 L | cylinders = 12", KW, "NOx 1.8, NMHC 0.19, PM 0.04, CO 5.0"),
    ("1042-commercial | P_engine = 3701 kW | V_cylinder = 18 L | cylinders = 12", KW, "NOx 1.8, NMHC 0.19, PM 0.06, CO 5.0"),
    // 45·720^−0.20 is 12.07, 44·720^−0.23 is 9.69 and 9·720^−0.20 is 2.41.
    ("1042-category-3 | tier = 1 | f_ninuse = 720 r/min", KW, "NOx 12.1"),
    ("1042-category-3 | tier = 2 | f_ninuse = 720 r/min", KW, "NOx 9.7, THC 2.0, CO 5.0"),
    ("1042-category-3 | f_ninuse = 720 r/min", KW, "NOx 2.4, THC 2.0, CO 5.0"),
    ("1042-category-3 | tier = 2 | f_ninuse = 100 r/min", KW, "NOx 14.4, THC 2.0, CO 5.0"),
    ("1042-category-3 | tier = 3 | f_ninuse = 2100 r/min", KW, "NOx 2.0, THC 2.0, CO 5.0"),
    ("1033-line-haul | tier = 0 | test_fuel = lsd", HP, "NOx 8.0, THC 1.00, PM 0.22, CO 5.0"),
    ("1033-line-haul | tier = 1 | test_fuel = lsd", HP, "NOx 7.4/9.5, THC 0.55, PM 0.22/0.60, CO 2.2"),
    ("1033-line-haul | tier = 2", HP, "NOx 5.5/7.4, THC 0.30, PM 0.10/0.22, CO 1.5"),
    ("1033-line-haul | tier = 3", HP, "NOx 5.5/7.4, THC 0.30, PM 0.10/0.22, CO 1.5"),
    ("1033-line-haul", HP, "NOx 1.3/5.5, NMHC 0.14, PM 0.03/0.10, CO 1.5"),
    ("1033-switch | tier = 0 | test_fuel = lsd", HP, "NOx 11.8, THC 2.10, PM 0.26, CO 8.0"),
    ("1033-switch | tier = 1 | test_fuel = lsd", HP, "NOx 11.0/14.4, THC 1.20, PM 0.26/0.72, CO 2.5"),
    ("1033-switch | tier = 2", HP, "NOx 8.1/11.0, THC 0.60, PM 0.13/0.26, CO 2.4"),
    ("1033-switch | tier = 3", HP, "NOx 5.0/11.0, THC 0.60, PM 0.10/0.26, CO 2.4"),
    ("1033-switch | tier = 4", HP, "NOx 1.3/5.0, NMHC 0.14, PM 0.03/0.10, CO 2.4"),
];

/// A figure, with so many of its last place added.
fn beyond(figure: &str, places: f64) -> f64 {
    let decimals = figure.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    figure.parse::<f64>().unwrap() + places / 10_f64.powi(decimals as i32)
}

/// Each pollutant, its standard and its cap.
fn parsed(limits: &str) -> Vec<(&str, &str, Option<&str>)> {
    let named = limits.split(", ").map(|limit| limit.split_once(' ').unwrap());
    named
        .map(|(name, rest)| rest.split_once('/').map_or((name, rest, None), |(own, cap)| (name, own, Some(cap))))
        .collect()
}

#[test]
fn each_standard_passes_just_inside_and_fails_just_outside() {
    for (category, unit, limits) in LIMITS {
        let (inputs, limits) = (format!("standards = {category} | deterioration = not-needed"), parsed(limits));
        let with_high = |high: &str| {
            let row = |(name, figure, _): &(&str, &str, _)| {
                let scale = if (*unit, *name) == (MG, "CO") { 1e3 } else { 1.0 };
                format!("{name},{},,,", scale * beyond(figure, if *name == high { 0.51 } else { 0.49 }))
            };
            judged(&inputs, unit, &limits.iter().map(row).collect::<Vec<_>>().join("\n"))
        };
        let inside = with_high("");
        assert!(inside.passes() && inside.warnings.is_empty(), "{category}: {:?}", inside.warnings);
        assert!(inside.criteria.judged == limits.len() && notes(&inside, "as of April 2024"), "{category}");
        for (name, ..) in &limits {
            let outside = with_high(name);
            assert!(
                !outside.meets(&format!("{name} against")) && outside.criteria.met == limits.len() - 1,
                "{category}"
            );
        }
    }
}

#[test]
fn each_fel_may_reach_its_cap_and_no_further() {
    for (category, unit, limits) in LIMITS {
        for (name, cap) in parsed(limits).into_iter().filter_map(|(name, _, cap)| Some((name, cap?))) {
            let passes = |places| {
                let input = if name.contains('+') { "NOxHC" } else { name };
                let inputs = format!("standards = {category} | FEL_{input} = {:.2} {unit}", beyond(cap, places));
                run("emission-standards", &inputs, &[]).passes()
            };
            assert!(passes(0.0) && !passes(1.0), "{category}, {name}");
        }
    }
}

#[test]
fn regeneration_comes_first_and_rounding_last() {
    // (27.4 + 2) · 1.2 is 35.28, and (27.7 + 2) · 1.2 is 35.64. With the AF last, both would pass.
    let inside = highway(FTP, "NOx,27.4,2,1.2,");
    assert!(inside.passes() && inside.value("rounded_NOx") == 35.0 && inside.value("margin_NOx") == 0.0);
    let outside = highway(FTP, "NOx,27.7,2,1.2,");
    assert!(!outside.passes() && outside.value("margin_NOx") == -1.0 && outside.value("margin_CO") == 5.5);
    assert_near(outside.column("margins", "margin")[0], -100.0 / 35.0, 1e-9);
    // A tie goes to the even digit.
    assert!(!highway(FTP, "NOx,35.5,,1,").passes() && highway("standards = 1036-llc", "NOx,50.5,,1,").passes());
}

#[test]
fn a_result_is_converted_before_it_is_rounded() {
    // 35.5 mg/(hp·hr) is 0.047606 g/(kW·hr).
    let passes = |nox| judged(FTP, KW, &format!("NOx,{nox},,1,\nNMHC,0.03,,1,\nPM,0.003,,1,\nCO,0.6,,1,")).passes();
    assert!(passes(0.0476) && !passes(0.0477));
}

#[test]
fn a_factor_never_lowers_a_result() {
    for row in ["NOx,36,,0.9,", "NOx,36,,,-2"] {
        let report = highway(FTP, row);
        assert!(!report.passes() && report.value("rounded_NOx") == 36.0 && report.warns_of("is below"));
    }
}

#[test]
fn what_is_left_blank_does_not_pass() {
    assert!(highway(FTP, "NOx,,,1.2,").lacks("NOx against") && judged(FTP, MG, CLEAN).lacks("NOx against"));
    assert!(highway(FTP, "NOx,30,,,").lacks("Deterioration of NOx"));
    let aged = highway(&format!("{FTP} | deterioration = not-needed"), "NOx,30,,,");
    assert!(aged.passes() && aged.skips("Deterioration of NOx"));
    assert!(judged("standards = 1048", KW, "NOx,1.0,,1,\nCO,2,,1,").lacks("NOx+THC against"));
    assert!(judged("standards = 1048", KW, "NOx,1.0,,1,\nNMHC,0.2,,1,\nCO,2,,1,").lacks("NOx+THC against"));
    assert!(refusal("compliance", "", &[("results", &results(MG, CLEAN))]).contains("standards"));
    let twice = results(MG, "NOx,30,,1,\nNOx,40,,1,");
    assert!(refusal("compliance", FTP, &[("results", &twice)]).contains("another row"));
}

#[test]
fn grams_in_a_column_of_milligrams_are_named() {
    assert!(highway(FTP, "NOx,0.04,1.5,1.2,").warns_of("NOx is under 1/500"));
    assert!(highway(FTP, "NOx,0.2,,1.2,").warns_of("NOx is under 1/50 "));
    assert!(highway(FTP, "NOx,34,,,0.004").warns_of("DF_plus of NOx is too small"));
    assert!(judged(FTP, MG, "NOx,30,,1,\nNMHC,20,,1,\nPM,2,,1,\nCO,7.1,,2,").warns_of("CO is under 1/500"));
}

#[test]
fn each_part_of_a_sum_deteriorates_before_they_are_added() {
    let nonroad = |nox: &str| {
        judged("standards = 1039 | P_engine = 30 kW", KW, &format!("{nox}\nHC,0.34,,,0.1\nPM,0.02,,,0\nCO,2,,,0"))
    };
    // 4.0 · 1.07 + 0.44 is 4.72; 4.0 · 1.085 + 0.44 is 4.78, though its rounded parts make 4.7.
    assert!(nonroad("NOx,4.0,,1.07,").passes() && nonroad("NOx,4.0,,1.085,").value("rounded_NOxNMHC") == 4.8);
    let negative = judged("standards = 1048", KW, "NOx,2.8,,1,\nTHC,-0.2,,1,\nCO,2,,1,");
    assert_eq!(negative.value("rounded_NOxTHC"), 2.8);
}

#[test]
fn a_small_engine_has_one_multiplicative_factor_of_its_sum() {
    let small = |sum: &str| {
        judged("standards = 1054 | engine_class = II", KW, &format!("NOx,2,,,\nTHC,4,,,\n{sum}\nCO,300,,1.1,"))
    };
    let report = small("HC+NOx,,,1.33,");
    assert!(report.passes() && report.warnings.is_empty() && report.value("rounded_NOxTHC") == 8.0);
    assert!(!small("HC+NOx,,,1.35,").passes() && small("HC+NOx,,,,0.5").lacks("Deterioration of NOx+THC"));
}

#[test]
fn an_early_locomotive_on_ultra_low_sulfur_fuel_has_its_pm_raised() {
    let pm =
        |inputs: &str| judged(&format!("standards = 1033-line-haul | {inputs}"), HP, "PM,0.22,,,0").value("rounded_PM");
    assert_eq!([pm("tier = 1"), pm("tier = 1 | test_fuel = lsd"), pm("tier = 2")], [0.23, 0.22, 0.22]);
}

#[test]
fn an_fel_takes_the_place_of_the_standard() {
    let with_fel = |cycle: &str, fel: &str, nox: &str| {
        highway(&format!("standards = 1036-{cycle} | model_year = 2028 | FEL_NOx = {fel}"), &format!("NOx,{nox},,1,"))
    };
    assert!(with_fel("ftp", "0.06 g/(hp*hr)", "60.4").passes() && !with_fel("ftp", "20 mg/(hp*hr)", "21").passes());
    // 50 · 60 / 35 is 85.7.
    assert!(with_fel("llc", "60 mg/(hp*hr)", "86.4").passes() && !with_fel("llc", "60 mg/(hp*hr)", "86.6").passes());
    let above = with_fel("ftp", "66 mg/(hp*hr)", "30");
    assert!(!above.passes() && !above.meets("FEL of NOx"));
    assert!(refused("standards = 1036-ftp | FEL_NOx = 0.05 g/(kW*hr)").contains("decimal places"));
    assert!(refused("standards = 1036-ftp | FEL_PM = 6 mg/(hp*hr)").contains("no such FEL"));
    assert!(refused("standards = 1048 | FEL_NOxHC = 3.0 g/(kW*hr)").contains("no such FEL"));
}

#[test]
fn a_cap_that_is_not_built_in_must_be_typed() {
    let marine = |cap: &str| {
        let engine = "standards = 1042-recreational | P_engine = 300 kW | V_cylinder = 1 L";
        run("emission-standards", &format!("{engine} | FEL_NOxHC = 7.0 g/(kW*hr) | cap_NOx = {cap}"), &[])
    };
    assert!(marine("").lacks("FEL of") && marine("7.0 g/(kW*hr)").passes() && !marine("6.9 g/(kW*hr)").passes());
}

#[test]
fn a_row_that_is_published_as_a_picture_passes_nothing_until_it_is_confirmed() {
    let nonroad = |more: &str| {
        let rows = "NOx,0.2,,1,\nNMHC,0.05,,1,\nPM,0.01,,1,\nCO,1,,1,";
        judged(&format!("standards = 1039 | P_engine = 200 kW | {more}"), KW, rows)
    };
    let open = nonroad("");
    assert!(open.lacks("NOx against") && open.criteria.met == 0 && notes(&open, "for the user to confirm"));
    assert!(nonroad("confirmed = 130-560").passes() && nonroad("confirmed = 37-55").lacks("NOx against"));
    let typed = nonroad("std_NOx = 0.40 g/(kW*hr)");
    assert!(typed.meets("NOx against") && typed.lacks("PM against"));
    for (category, ..) in LIMITS.iter().filter(|(category, ..)| category.contains("confirmed")) {
        let unconfirmed = category.split(" | confirmed").next().unwrap();
        assert!(
            run("emission-standards", &format!("standards = {unconfirmed}"), &[]).lacks("CO against"),
            "{category}"
        );
    }
}

#[test]
fn a_typed_standard_that_lets_more_pass_is_named() {
    let typed =
        |nox: &str| judged(&format!("standards = 86 | std_NOx = {nox}"), HP, "NOx,0.24,,1,").warns_of("lets more pass");
    assert!(typed("0.2 g/(hp*hr)") && typed("0.30 g/(hp*hr)") && !typed("0.20 g/(hp*hr)") && !typed("0.20 g/(kW*hr)"));
}

#[test]
fn a_model_year_that_the_standards_are_not_for_is_refused() {
    for (category, inside, outside) in [
        ("1036-ftp", 2027, 2026),
        ("86", 2026, 2027),
        ("86", 2007, 2006),
        ("1039 | P_engine = 90 kW", 2015, 2014),
        ("1039 | P_engine = 600 kW | FEL_caps = alternate", 2019, 2018),
        ("1048", 2007, 2006),
        ("1054 | engine_class = I", 2012, 2011),
        ("1042-recreational | P_engine = 300 kW | V_cylinder = 1 L", 2018, 2017),
        ("1042-category-3 | tier = 1 | f_ninuse = 100 r/min", 2010, 2011),
        ("1033-line-haul | tier = 1-early", 2001, 2002),
        ("1033-line-haul | tier = 2", 2011, 2012),
        ("1033-switch | tier = 3", 2014, 2015),
    ] {
        let inputs = |year| format!("standards = {category} | model_year = {year}");
        assert!(run("emission-standards", &inputs(inside), &[]).warnings.is_empty(), "{category}");
        assert!(refused(&inputs(outside)).contains("model_year"), "{category}");
    }
}

#[test]
fn an_engine_that_does_not_fit_its_category_is_named() {
    assert!(refused("standards = 86 | service_class = spark").contains("86.008-10"));
    assert!(refused("standards = 1036-llc | service_class = spark").contains("no LLC"));
    assert!(refused("standards = 1039-hand-start | P_engine = 8 kW").contains("under 8 kW"));
    assert!(refused("standards = 1048-pair | CO_selected = 20.7 g/(kW*hr)").contains("20.6"));
    let warns = |inputs: &str, words| run("emission-standards", &format!("standards = {inputs}"), &[]).warns_of(words);
    assert!(warns("1042-commercial | P_engine = 300 kW | V_cylinder = 12.9 L | cylinders = 6", "one cylinder"));
    assert!(warns("1042-category-3 | tier = 2 | f_ninuse = 100 r/min | model_year = 2016", "controls off"));
    assert!(warns("1039 | P_engine = 90 kW | tier = 3", "tier was given but is not used"));
}

#[test]
fn a_lab_s_own_sheet_hides_no_factor() {
    for heading in ["DF", "DF mult", "Multiplicative DF"] {
        let sheet = format!("Pollutant,Result ({MG}),{heading}\nNOx,30,1.3\nHC,20,1\nPM,2,1\nCO,500,1\n");
        assert_eq!(run("compliance", FTP, &[("results", &sheet)]).value("rounded_NOx"), 39.0, "{heading}");
    }
    let with = |nox: &str, pm: &str| judged(FTP, MG, &format!("NOx,28,{nox},1,\nHC,20,1,1,\nPM,{pm},,1,\nCO,500,,1,"));
    assert!(with("0", "2").warnings.is_empty());
    assert!(with("", "2").warns_of("NOx has no regeneration factor"));
    assert!(with("0", "0.012").warns_of("PM is under 1/100"));
}
