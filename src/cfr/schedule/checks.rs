//! The rows of the table in 1065.303, and its footnotes. The ids are stored in the board's entries.

/// Each is due on installation.
#[derive(Clone, Copy)]
pub struct Check {
    pub id: &'static str,
    pub title: &'static str,
    pub paragraph: &'static str,
    /// The most days between it and a test. 0 stands for 8 hours.
    pub days: Option<u16>,
    pub after: After,
    pub waivers: &'static [Waiver],
}

/// The work that makes a check due again.
#[derive(Clone, Copy, PartialEq)]
pub enum After {
    MajorMaintenance,
    /// Such as a change of pre-filter.
    AnyMaintenance,
    ChangeOfResponse,
    /// Or major maintenance.
    FidOptimization,
    /// It is advised on installation, and never required.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Waiver {
    /// Footnote c.
    EcmSignal,
    /// Footnote d.
    PropaneCheck,
    /// Footnote d, for a meter within a CVS or a PFD.
    SamplersPropaneCheck,
    /// Footnotes d and e, as far as Table 2 of 1065.307 allows it.
    CarbonBalance,
    /// Footnote e.
    Linearity,
    /// The check's own section limits its scope, or has an exception.
    OutOfScope,
}

impl Waiver {
    pub fn id(self) -> &'static str {
        match self {
            Self::EcmSignal => "ecm-signal",
            Self::PropaneCheck => "propane-check",
            Self::SamplersPropaneCheck => "samplers-propane-check",
            Self::CarbonBalance => "carbon-balance",
            Self::Linearity => "linearity",
            Self::OutOfScope => "out-of-scope",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::EcmSignal => "the flow is the ECM's signal, 1065.247(b)",
            Self::PropaneCheck | Self::SamplersPropaneCheck => "verified by the propane check",
            Self::CarbonBalance => "every test must pass the carbon balance, 1065.307(e)(5)",
            Self::Linearity => "verified by linearity",
            Self::OutOfScope => "its section does not require it here",
        }
    }
}

const fn once(id: &'static str, title: &'static str, paragraph: &'static str) -> Check {
    Check { id, title, paragraph, days: None, after: After::MajorMaintenance, waivers: &[] }
}

/// The id ends in the measurement system, as Table 1 of 1065.307 has it.
pub const fn linearity(id: &'static str) -> Check {
    once(id, "Linearity", "1065.307").within(370)
}

pub const fn calibration(id: &'static str, paragraph: &'static str) -> Check {
    once(id, "Calibration", paragraph)
}

/// The id ends in the section's number.
pub const fn interference(id: &'static str, paragraph: &'static str) -> Check {
    once(id, "Interference", paragraph)
}

impl Check {
    pub const fn within(self, days: u16) -> Self {
        Self { days: Some(days), ..self }
    }

    pub const fn titled(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub const fn unless(self, waivers: &'static [Waiver]) -> Self {
        Self { waivers, ..self }
    }

    pub const fn has_exceptions(self) -> Self {
        self.unless(&[Waiver::OutOfScope])
    }

    pub const fn after(self, after: After) -> Self {
        Self { after, ..self }
    }

    pub fn is_linearity(&self) -> bool {
        self.paragraph == "1065.307"
    }

    pub fn is_propane_check(&self) -> bool {
        self.paragraph == "1065.341"
    }
}

pub const PERFORMANCE: Check =
    once("performance", "Accuracy, repeatability and noise", "1065.305").after(After::Nothing);
pub const ANALYZER_LINEARITY: Check = linearity("linearity-gas-analyzer").within(35);
/// Of an FTIR or a photoacoustic analyzer.
pub const YEARLY_LINEARITY: Check = ANALYZER_LINEARITY.within(370);
pub const ECD_LINEARITY: Check = Check { days: None, ..linearity("linearity-gc-ecd") };
pub const RESPONSE: Check =
    once("response", "Response", "1065.308, 1065.309").after(After::ChangeOfResponse).has_exceptions();
pub const PROPANE: Check =
    once("propane", "Propane check", "1065.341").within(35).unless(&[Waiver::Linearity, Waiver::CarbonBalance]);
pub const PFD_PROPANE: Check = Check { id: "propane-pfd", ..PROPANE };
pub const CHILLER: Check = once("dryer-chiller", "Sample dryer", "1065.342").has_exceptions();
pub const MEMBRANE: Check = Check { id: "dryer-membrane", ..CHILLER.within(35) };
pub const LEAK: Check = once("leak", "Vacuum-side leak", "1065.345").within(0).after(After::AnyMaintenance);
pub const FID_CALIBRATION: Check = calibration("fid-calibration", "1065.360(b)");
pub const FID_OPTIMIZATION: Check = once("fid-optimization", "Optimization", "1065.360(c)");
pub const METHANE_RESPONSE: Check =
    once("response-CH4", "CH₄ response factor", "1065.360(d), (e)").within(185).after(After::FidOptimization);
pub const ETHANE_RESPONSE: Check = once("response-C2H6", "C₂H₆ response factor", "1065.360(f)")
    .within(185)
    .after(After::FidOptimization)
    .has_exceptions();
pub const OXYGEN: Check = once("fid-o2", "O₂ interference", "1065.362").has_exceptions();
pub const CUTTER: Check = once("cutter", "Cutter penetration", "1065.365").within(185);
pub const HUMIDITY: Check = once("humidity-generator", "Uncertainty of its water content", "1065.365(g)").within(370);
pub const QUENCH: Check = once("quench", "CO₂ and H₂O quench", "1065.370").has_exceptions();
pub const NDUV: Check = once("nduv", "HC and H₂O interference", "1065.372").has_exceptions();
pub const CHILLER_PENETRATION: Check = once("chiller-no2", "NO₂ penetration", "1065.376").has_exceptions();
pub const CONVERTER: Check = once("converter", "NO₂-to-NO converter", "1065.378").within(35).has_exceptions();
pub const BALANCE: Check = once("balance", "Independent verification", "1065.390(b)").within(370);
/// Its 12 hours count back from a weighing, and not from a test.
pub const WEIGHING: Check = once("weighing", "Zero, span and references, in each session", "1065.390(c), (d)");
pub const INERTIAL_BALANCE: Check = once("balance", "Independent verification", "1065.395").within(370);
pub const INERTIAL_OTHERS: Check = once("inertial", "Other verifications", "1065.395");
/// Not in the table, but due as often as the leak check.
pub const CONTAMINATION: Check = once("contamination", "HC contamination", "1065.520(g)").within(0).has_exceptions();
