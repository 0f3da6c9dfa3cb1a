//! The converter, the dryer, the chiller and the NDUV analyzer.

use super::Sound;
use crate::procedures::tests::assert_near;

const CONVERTER: Sound = Sound(
    "converter-efficiency",
    "x_NOref = 1000 ppm | x_NO_O2mix = 900 ppm | x_NOmeas = 200 ppm | x_NOxmeas = 890 ppm | x_NOx_O2mix = 904 ppm | x_NOxref = 1005 ppm",
);

#[test]
fn a_converter_that_loses_14_of_700_is_98_per_cent_efficient() {
    let report = CONVERTER.with("");
    assert_near(report.value("efficiency"), 98.0, 1e-9);
    assert!(report.passes() && report.warnings.is_empty() && report.skips("NO₂ made"));
    CONVERTER.turns("Converter efficiency", "x_NOxmeas = 869 ppm", "x_NOxmeas = 868.9 ppm");
    CONVERTER.turns("NO left", "x_NOmeas = 100 ppm", "x_NOmeas = 99.9 ppm");
    CONVERTER.turns("NO₂ made", "x_NO2exp = 700 ppm", "x_NO2exp = 700.1 ppm");
    CONVERTER.turns("NOx above NO", "x_NOxref = 1049.9 ppm", "x_NOxref = 1050.1 ppm");
}

#[test]
fn a_slip_does_not_pass_a_converter() {
    // A converter of 94 %, with two readings in each other's place.
    assert!(CONVERTER.with("x_NOxmeas = 904 ppm | x_NOx_O2mix = 862 ppm").lacks("Converter efficiency"));
    assert!(CONVERTER.with("x_NOxmeas = 920 ppm").warns_of("above 101 %"));
    assert!(CONVERTER.with("x_NOxmeas = 904 ppm").warns_of("x_NOxmeas is exactly x_NOx_O2mix"));
    assert!(CONVERTER.refusal("x_NOmeas = 900 ppm", &[]).contains("must be below x_NO_O2mix"));
    assert!(CONVERTER.with("x_NOmeas = 300 ppm").passes() && CONVERTER.with("x_NOmeas = 300.1 ppm").lacks("NO₂ made"));
    // The ozonator made next to nothing.
    assert!(CONVERTER.with("x_NOmeas = 895 ppm | x_NOxmeas = 903.9 ppm").lacks("NO₂ made"));
    assert!(CONVERTER.with("x_NOmeas = 800 ppm | x_NOxmeas = 902 ppm | x_NO2exp = 90 ppm").passes());
    assert!(CONVERTER.with("x_NOx_O2mix = 860 ppm | x_NOxmeas = 850 ppm").warns_of("do not follow"));
}

const DRYER: Sound = Sound(
    "sample-dryer",
    "x_H2Odryer = 0.008 mol/mol | x_H2Oout = 0.0085 mol/mol | x_H2Oin = 0.12 mol/mol | x_H2Oexp = 0.11 mol/mol",
);

#[test]
fn a_dryer_passes_by_either_limit_and_not_on_it() {
    DRYER.turns("Water at the outlet", "x_H2Oout = 0.00999 mol/mol", "x_H2Oout = 0.010 mol/mol");
    DRYER.turns("Water at the inlet", "x_H2Oin = 0.11 mol/mol", "x_H2Oin = 0.1099 mol/mol");
    // From 20 to 22 °C the vapor pressure rises by 0.306 kPa, which is more than 0.002 mol/mol.
    let at = |dewpoint: &str| {
        format!(
            "x_H2Odryer =  | x_H2Oout =  | T_dewspec = 20 °C | p_total = 100 kPa | p_outlet = 100 kPa | T_dewout = {dewpoint} °C"
        )
    };
    DRYER.turns("Water at the outlet", &at("21.99"), &at("22"));
    // From 0 to 3 °C it rises by only 0.147 kPa.
    assert!(DRYER.with(&format!("{} | T_dewspec = 0 °C", at("3"))).passes());
}

#[test]
fn a_dewpoint_is_moved_to_the_dryers_pressure() {
    // Steam tables: 1.228 kPa at 10 °C, and twice that at 20.8 °C.
    let report = DRYER.with(
        "dryer = membrane | x_H2Odryer =  | x_H2Oout =  | T_dewspec = 10 °C | p_total = 200 kPa | T_dewout = 10 °C | p_outlet = 100 kPa",
    );
    assert_near(report.value("T_dewdryer"), 20.8, 0.05);
    assert_near(report.value("x_H2Oout"), 0.01228, 2e-5);
    assert!(!report.passes() && report.notes.concat().contains("35 days"));
}

#[test]
fn a_dryer_is_not_passed_on_a_blank_or_on_dry_gas() {
    assert!(
        DRYER.with("x_H2Oin = ").lacks("Water at the inlet") && DRYER.with("x_H2Oexp = ").lacks("Water at the inlet")
    );
    assert!(DRYER.refusal("x_H2Oout =  | T_dewout = 4 °C | p_total = 100 kPa", &[]).starts_with("p_outlet: is needed"));
    assert!(DRYER.refusal("x_H2Oout =  | T_dewout = 4 °C | p_outlet = 0.1 kPa", &[]).starts_with("p_outlet: must be"));
    assert!(DRYER.refusal("T_dewout = 4 °C", &[]).contains("not both"));
    assert!(DRYER.with("x_H2Oin = 0.009 mol/mol | x_H2Oexp = 0.009 mol/mol").warns_of("already dry"));
}

#[test]
fn a_chillers_reading_is_made_dry_before_it_is_judged() {
    let chiller = Sound(
        "chiller-penetration",
        "x_NO2gas = 200 ppm | x_NO2exp = 200 ppm | x_NOxref = 200 ppm | x_NOxmeas = 194.04 ppm | x_H2Oout = 0.01 mol/mol",
    );
    assert_near(chiller.with("").value("penetration"), 98.0, 1e-9);
    // 200 · 0.95 · 0.99 = 188.1.
    chiller.turns("NO₂ penetration", "x_NOxmeas = 188.1 ppm", "x_NOxmeas = 188.09 ppm");
    chiller.turns("Calibration gas", "x_NO2gas = 209.99 ppm", "x_NO2gas = 210.01 ppm");
    chiller.turns("Calibration gas", "x_NO2gas = 190.01 ppm", "x_NO2gas = 189.99 ppm");
    // Steam tables: 0.8726 kPa at 5 °C.
    let saturated = chiller.with("x_H2Oout =  | T_chiller = 5 °C | p_outlet = 100 kPa");
    assert_near(saturated.value("x_NOxdry"), 194.04 / (1.0 - 0.008_726), 0.005);
    // The generator's dewpoint would make up for a loss of 12 %.
    assert!(chiller.refusal("x_H2Oout =  | T_chiller = 50 °C | p_outlet = 100 kPa", &[]).contains("no chiller leaves"));
    assert!(chiller.with("x_NO2exp = ").lacks("Calibration gas"));
    assert!(chiller.with("x_NOxref = 180 ppm").lacks("NO₂ penetration"));
}

#[test]
fn an_nduvs_error_is_scaled_to_the_hydrocarbon_at_the_standard() {
    let nduv = Sound(
        "nduv-interference",
        "x_NOxstd = 50 ppm | x_HCstd = 40 ppm | x_HCmeas = 80 ppm | x_NOxCLD = 100 ppm | x_NOxNDUV = 100.5 ppm",
    );
    assert_near(nduv.with("").value("interference"), 0.5, 1e-9);
    nduv.turns("Interference", "x_NOxNDUV = 101.99 ppm", "x_NOxNDUV = 102.01 ppm");
    nduv.turns("Interference", "x_NOxNDUV = 98.01 ppm", "x_NOxNDUV = 97.99 ppm");
    assert!(nduv.with("x_NOxNDUV = 101.5 ppm").notes.concat().contains("strongly recommends"));
    assert!(
        nduv.with("x_NOxNDUV = 100 ppm").warns_of("exactly") && nduv.with("x_HCmeas = 8000 ppm").warns_of("20 times")
    );
}
