//! The kinds of equipment in a laboratory's cell, each with its rows of the table.

use super::checks::Waiver::{CarbonBalance, EcmSignal, PropaneCheck, SamplersPropaneCheck};
use super::checks::{
    ANALYZER_LINEARITY, After, BALANCE, CHILLER, CHILLER_PENETRATION, CONTAMINATION, CONVERTER, CUTTER, Check,
    ECD_LINEARITY, ETHANE_RESPONSE, FID_CALIBRATION, FID_OPTIMIZATION, HUMIDITY, INERTIAL_BALANCE, INERTIAL_OTHERS,
    LEAK, MEMBRANE, METHANE_RESPONSE, NDUV, OXYGEN, PERFORMANCE, PFD_PROPANE, PROPANE, QUENCH, RESPONSE, WEIGHING,
    Waiver, YEARLY_LINEARITY, calibration, interference, linearity,
};

pub struct Kind {
    /// As it is stored.
    pub id: &'static str,
    pub title: &'static str,
    pub checks: &'static [&'static Check],
}

const fn kind(id: &'static str, title: &'static str, checks: &'static [&'static Check]) -> Kind {
    Kind { id, title, checks }
}

const EITHER: &[Waiver] = &[PropaneCheck, CarbonBalance];
const BY_PROPANE: &[Waiver] = &[PropaneCheck, SamplersPropaneCheck];
const DILUTED_FLOW: Check = linearity("linearity-diluted-exhaust-flow").unless(EITHER);
const DILUTION_AIR: Check = linearity("linearity-dilution-air-flow").unless(BY_PROPANE);
const SENSOR: Check = calibration("calibration", "1065.315");
const N2O: Check = interference("interference-375", "1065.375");
const NH3: Check = interference("interference-377", "1065.377");

#[rustfmt::skip]
pub static KINDS: &[Kind] = &[
    kind("cld", "NOx analyzer: CLD", &[&ANALYZER_LINEARITY, &CONVERTER, &QUENCH, &RESPONSE, &PERFORMANCE]),
    kind("nduv", "NOx analyzer: NDUV", &[&ANALYZER_LINEARITY, &NDUV, &RESPONSE, &PERFORMANCE]),
    kind("converter", "NO₂-to-NO converter, on its own", &[&CONVERTER]),
    kind("co-ndir", "CO analyzer: NDIR", &[&ANALYZER_LINEARITY, &interference("interference-355", "1065.355").has_exceptions(), &RESPONSE, &PERFORMANCE]),
    kind("co2-ndir", "CO₂ analyzer: NDIR", &[&ANALYZER_LINEARITY, &interference("interference-350", "1065.350").has_exceptions(), &RESPONSE, &PERFORMANCE]),
    kind("thc-fid", "FID for THC", &[
        &ANALYZER_LINEARITY, &FID_CALIBRATION, &FID_OPTIMIZATION, &METHANE_RESPONSE, &ETHANE_RESPONSE,
        &OXYGEN.after(After::FidOptimization), &CONTAMINATION, &RESPONSE, &PERFORMANCE,
    ]),
    kind("cutter-fid", "FID with a nonmethane cutter", &[&ANALYZER_LINEARITY, &FID_CALIBRATION, &CUTTER, &OXYGEN, &RESPONSE, &PERFORMANCE]),
    kind("gc-fid", "FID with a gas chromatograph", &[&ANALYZER_LINEARITY, &FID_CALIBRATION, &OXYGEN, &PERFORMANCE]),
    kind("ftir", "FTIR analyzer", &[&YEARLY_LINEARITY, &interference("interference-366", "1065.366").has_exceptions(), &RESPONSE, &PERFORMANCE]),
    kind("h2o-ftir", "H₂O analyzer: FTIR", &[&YEARLY_LINEARITY, &interference("interference-357", "1065.357").has_exceptions(), &RESPONSE, &PERFORMANCE]),
    kind("n2o-ftir", "N₂O analyzer: FTIR or photoacoustic", &[&YEARLY_LINEARITY, &N2O, &RESPONSE, &PERFORMANCE]),
    kind("gc-ecd", "N₂O analyzer: GC-ECD", &[&ECD_LINEARITY, &PERFORMANCE]),
    kind("n2o", "N₂O analyzer: other", &[&ANALYZER_LINEARITY, &N2O, &RESPONSE, &PERFORMANCE]),
    kind("nh3-ftir", "NH₃ analyzer: FTIR", &[&YEARLY_LINEARITY, &NH3, &RESPONSE, &PERFORMANCE]),
    kind("nh3", "NH₃ analyzer: other", &[&ANALYZER_LINEARITY, &NH3, &RESPONSE, &PERFORMANCE]),
    kind("photoacoustic", "Alcohol analyzer: photoacoustic", &[&YEARLY_LINEARITY, &interference("interference-369", "1065.369"), &PERFORMANCE]),
    kind("analyzer", "Other gas analyzer", &[&ANALYZER_LINEARITY, &RESPONSE, &PERFORMANCE]),
    kind("gas-divider", "Gas divider", &[&linearity("linearity-gas-divider")]),
    kind("humidity-generator", "Humidity generator", &[&HUMIDITY]),
    kind("sampling-system", "Sampling system", &[&LEAK]),
    kind("chiller", "Sample dryer: thermal chiller", &[&CHILLER, &CHILLER_PENETRATION]),
    kind("membrane", "Sample dryer: osmotic membrane", &[&MEMBRANE]),
    kind("cvs-cfv", "CVS with a CFV", &[&calibration("calibration-cfv", "1065.340"), &DILUTED_FLOW, &PROPANE, &PERFORMANCE]),
    kind("cvs-ssv", "CVS with an SSV", &[&calibration("calibration-ssv", "1065.340"), &DILUTED_FLOW, &PROPANE, &PERFORMANCE]),
    kind("cvs-pdp", "CVS with a PDP", &[&calibration("calibration-pdp", "1065.340"), &DILUTED_FLOW, &PROPANE, &PERFORMANCE]),
    kind("cvs", "CVS with another meter", &[&calibration("calibration", "1065.340"), &DILUTED_FLOW, &PROPANE, &PERFORMANCE]),
    kind("pfd", "Partial-flow dilution system", &[
        &DILUTION_AIR.unless(EITHER).titled("Linearity, dilution air"), &DILUTED_FLOW.titled("Linearity, diluted exhaust"),
        &PFD_PROPANE, &PERFORMANCE,
    ]),
    kind("dilution-air-flow", "Flow meter: a CVS's dilution air", &[&DILUTION_AIR, &PERFORMANCE]),
    kind("batch-sampler-flow", "Flow meter: batch sampler", &[&linearity("linearity-batch-sampler-flow").unless(BY_PROPANE), &PERFORMANCE]),
    kind("intake-air-flow", "Flow meter: intake air", &[
        &calibration("calibration", "1065.325"), &linearity("linearity-intake-air-flow").unless(EITHER), &PERFORMANCE,
    ]),
    kind("raw-exhaust-flow", "Flow meter: raw exhaust", &[
        &calibration("calibration", "1065.330"), &linearity("linearity-raw-exhaust-flow").within(185).unless(EITHER), &PERFORMANCE,
    ]),
    kind("fuel-flow", "Flow meter: fuel", &[
        &calibration("calibration", "1065.320"), &linearity("linearity-fuel-flow").unless(&[CarbonBalance]), &PERFORMANCE,
    ]),
    kind("def-flow", "Flow meter: DEF", &[&linearity("linearity-def-flow").unless(&[EcmSignal]), &PERFORMANCE]),
    kind("fuel-scale", "Fuel mass scale", &[&linearity("linearity-fuel-scale").unless(&[CarbonBalance]), &PERFORMANCE]),
    kind("def-scale", "DEF mass scale", &[&linearity("linearity-def-scale"), &PERFORMANCE]),
    kind("speed", "Speed", &[&linearity("linearity-speed"), &PERFORMANCE]),
    kind("torque", "Torque", &[&calibration("calibration-torque", "1065.310"), &linearity("linearity-torque"), &PERFORMANCE]),
    kind("electrical-power", "Electrical power", &[&linearity("linearity-electrical-power"), &PERFORMANCE]),
    kind("current-and-voltage", "Current and voltage", &[
        &linearity("linearity-current").titled("Linearity, current"), &linearity("linearity-voltage").titled("Linearity, voltage"), &PERFORMANCE,
    ]),
    kind("pressure", "Pressure", &[&SENSOR, &linearity("linearity-pressure").has_exceptions(), &PERFORMANCE]),
    kind("temperature", "Temperature", &[&SENSOR, &linearity("linearity-temperature").has_exceptions(), &PERFORMANCE]),
    kind("dewpoint", "Dewpoint: intake air or a PM room", &[&SENSOR, &linearity("linearity-dewpoint"), &PERFORMANCE]),
    kind("other-dewpoint", "Dewpoint: other", &[&SENSOR, &linearity("linearity-other-dewpoint"), &PERFORMANCE]),
    kind("pm-balance", "PM balance", &[&BALANCE, &linearity("linearity-pm-balance"), &WEIGHING, &PERFORMANCE]),
    kind("inertial-balance", "PM balance: inertial", &[&INERTIAL_BALANCE, &INERTIAL_OTHERS, &PERFORMANCE]),
];

pub fn find(id: &str) -> Option<&'static Kind> {
    KINDS.iter().find(|kind| kind.id == id)
}

impl Kind {
    pub fn propane_check(&self) -> Option<&'static Check> {
        self.checks.iter().copied().find(|check| check.is_propane_check())
    }
}
