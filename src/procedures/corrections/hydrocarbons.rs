//! THC, NMHC, NMNEHC and methane, 1065.660.

use crate::cfr::emissions::hydrocarbons::{Cutter, cutter_weights};
use crate::framework::prelude::*;
use crate::vocabulary::analyzer::{METHOD, PF_C2H6, PF_CH4, RF_C2H6, RF_CH4, with_cutter};
use crate::vocabulary::exhaust::{IN_PPM, X, concentration};

const THC: Var<f64> = concentration("x_THC", "THC FID's reading");
const INITIAL: Var<f64> = concentration("x_THCinit", "Initial contamination").usually(-2e-6, 50e-6);
pub const THC_CORRECTED: Var<f64> = concentration("x_THCcor", "THC corrected for contamination");
const CUT: Var<f64> = concentration("x_NMC", "Reading through the cutter, corrected");
pub const CH4: Var<f64> = concentration("x_CH4", "Methane");
const C2H6: Var<f64> = concentration("x_C2H6", "Ethane as C₁, for NMNEHC");
const NMHC: Var<f64> = concentration("x_NMHC", "Nonmethane hydrocarbon");
const NMNEHC: Var<f64> = concentration("x_NMNEHC", "Nonmethane nonethane hydrocarbon");
const SPECIES: Var<f64> = X.labelled("One species, as C₁");
const SPECIES_INITIAL: Var<f64> = INITIAL.like("x_init", "Its initial contamination");

static CONTAMINATION: Equation = Equation::formula("Eq. 1065.660-1", "$x_THC$ - $x_THCinit$").in_units(IN_PPM);
/// NMHC and CH₄ for a cutter as in (d) or (f), and then as in (e).
static BY_CUTTER: [[Equation; 2]; 2] = [
    [
        Equation::formula(
            "Eqs. 1065.660-2 and -4",
            r"\frac{$x_THCcor$ \cdot $PF_CH4$ - $x_NMC$ \cdot $RF_CH4$}{$PF_CH4$ - $PF_C2H6$ \cdot $RF_CH4$}",
        )
        .in_units(IN_PPM),
        Equation::formula(
            "Eqs. 1065.660-9 and -11",
            r"\frac{$x_NMC$ - $x_THCcor$ \cdot $PF_C2H6$}{$PF_CH4$ - $PF_C2H6$ \cdot $RF_CH4$}",
        )
        .in_units(IN_PPM),
    ],
    [
        Equation::formula("Eq. 1065.660-3", r"\frac{$x_THCcor$ \cdot $PF_CH4$ - $x_NMC$}{$PF_CH4$ - $PF_C2H6$}")
            .in_units(IN_PPM),
        Equation::formula(
            "Eq. 1065.660-10",
            r"\frac{$x_NMC$ - $x_THCcor$ \cdot $PF_C2H6$}{$RF_CH4$ \cdot ($PF_CH4$ - $PF_C2H6$)}",
        )
        .in_units(IN_PPM),
    ],
];
static LESS_METHANE: Equation =
    Equation::formula("Eq. 1065.660-5", r"$x_THCcor$ - $RF_CH4$ \cdot $x_CH4$").in_units(IN_PPM);
static LESS_ETHANE: Equation =
    Equation::formula("Eq. 1065.660-7", r"$x_THCcor$ - $RF_CH4$ \cdot $x_CH4$ - $RF_C2H6$ \cdot $x_C2H6$")
        .in_units(IN_PPM);
static NMNEHC_SUM: Equation =
    Equation::stated("Eq. 1065.660-8", r"x_\text{NMNEHC} = \sum (x_{\text{HC}i} - x_{\text{HC}i\text{-init}})")
        .in_units(IN_PPM);
static WITH_ETHANE: Equation = Equation::formula("Eq. 1065.660-6", "$x_NMNEHC$ + $x_C2H6$").in_units(IN_PPM);
static WITH_METHANE: Equation = Equation::formula("1065.660(a)(5)", "$x_NMHC$ + $x_CH4$").in_units(IN_PPM);

const fn of_cutter(
    paragraph: &'static str,
    inputs: &'static [(&'static str, &'static str)],
    is_methane: bool,
) -> Example {
    const OF_NMHC: &[Printed] = &[Printed::in_picture("x_NMHC")];
    const OF_METHANE: &[Printed] = &[Printed::in_picture("x_CH4")];
    Example::printed(paragraph, "Through a cutter", inputs, if is_methane { OF_METHANE } else { OF_NMHC })
}

macro_rules! cutter {
    ($method:literal, $cut:literal, $methane:literal, $ethane:literal, $response:literal) => {
        &[
            ("methane", $method),
            ("x_THC", "150.3 umol/mol"),
            ("x_NMC", $cut),
            ("PF_CH4", $methane),
            ("PF_C2H6", $ethane),
            ("RF_CH4", $response),
        ]
    };
}

pub static FROM_FID: Procedure = Procedure {
    id: "hydrocarbons",
    title: "THC, NMHC, NMNEHC and methane",
    paragraph: "1065.660",
    summary: "Hydrocarbons from a THC FID, with a nonmethane cutter, a gas chromatograph or an FTIR.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[
        Group::new("THC", &[Input::required(&THC), Input::optional(&INITIAL)]).hint("Give every concentration wet."),
        Group::new(
            "Methane and ethane",
            &[
                Input::choice(&METHOD),
                Input::optional(&CH4).only_with(&METHOD, &["direct"]),
                with_cutter(&CUT),
                with_cutter(&PF_CH4),
                with_cutter(&PF_C2H6),
                Input::optional(&RF_CH4),
                Input::optional(&C2H6),
                Input::optional(&RF_C2H6),
            ],
        ),
    ],
    outputs: &[&THC_CORRECTED.0, &NMHC.0, &NMNEHC.0, &CH4.0],
    examples: &[
        Example::printed(
            "1065.660(b)(3), (c)(2)",
            "With a gas chromatograph",
            &[
                ("x_THC", "145.6 umol/mol"),
                ("x_CH4", "18.9 umol/mol"),
                ("RF_CH4", "0.970"),
                ("x_C2H6", "10.6 umol/mol"),
                ("RF_C2H6", "1.02"),
            ],
            &[Printed::new("x_NMHC", "127.3 umol/mol"), Printed::new("x_NMNEHC", "116.5 umol/mol")],
        ),
        Example::printed(
            "1065.660(a)(1)",
            "Initial contamination",
            &[("x_THC", "150.3 umol/mol"), ("x_THCinit", "1.1 umol/mol")],
            &[Printed::new("x_THCcor", "149.2 umol/mol")],
        ),
        of_cutter("1065.660(b)(2)(i)", cutter!("nmc-d", "20.5 umol/mol", "1.000", "0.019", "1.05"), false),
        of_cutter("1065.660(b)(2)(ii)", cutter!("nmc-e", "20.5 umol/mol", "0.990", "0.020", "1.05"), false),
        of_cutter("1065.660(b)(2)(iii)", cutter!("nmc-f", "20.5 umol/mol", "0.990", "0.019", "0.980"), false),
        of_cutter("1065.660(d)(1)(i)", cutter!("nmc-d", "10.4 umol/mol", "1.000", "0.019", "1.05"), true),
        of_cutter("1065.660(d)(1)(ii)", cutter!("nmc-e", "10.4 umol/mol", "0.990", "0.020", "1.05"), true),
        of_cutter("1065.660(d)(1)(iii)", cutter!("nmc-f", "10.4 umol/mol", "0.990", "0.019", "1.05"), true),
    ],
    compute: from_fid,
    ..Procedure::BASE
};

static SPECIES_TABLE: TableSpec = TableSpec::required(
    "species",
    "Hydrocarbons other than methane and ethane",
    &[Column::required(&SPECIES), Column::usual(&SPECIES_INITIAL).or_blank()],
)
.hint("One row to each species that 1065.266(c) lists.");

pub static FROM_FTIR: Procedure = Procedure {
    id: "hydrocarbons-ftir",
    title: "Hydrocarbons summed from an FTIR",
    paragraph: "1065.660(b)(4), (c)(3)",
    summary: "NMNEHC, NMHC and THC as the sum of their species.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[Group::new("Ethane and methane", &[Input::optional(&C2H6), Input::optional(&CH4)])
        .hint("Each less its initial contamination.")],
    tables: &[&SPECIES_TABLE],
    outputs: &[&NMNEHC.0, &NMHC.0, &THC_CORRECTED.0],
    examples: &[Example::printed(
        "1065.660(b)(4), (c)(3)",
        "Ten species",
        &[("x_C2H6", "4.9 umol/mol")],
        &[Printed::new("x_NMHC", "9.1 umol/mol"), Printed::new("x_NMNEHC", "4.2 umol/mol")],
    )
    .tables(&[(
        "species",
        "name,x (umol/mol)\nC2H4,0.9\nC2H2,0.8\nC3H8,0.4\nC3H6,0.5\nC4H10,0.3\nCH2O,0.8\nC2H4O,0.3\nCH2O2,0.1\nCH4O,0.1\n",
    )])],
    compute: from_ftir,
    ..Procedure::BASE
};

pub fn less_contamination(thc: f64, initial: f64, findings: &mut Findings) -> f64 {
    findings.step(&CONTAMINATION, THC_CORRECTED.is(thc - initial), &[THC.is(thc), INITIAL.is(initial)]);
    thc - initial
}

/// NMHC and methane, from the corrected THC and either the cutter's reading or the methane itself.
pub fn split(
    given: &Given,
    thc: f64,
    other: f64,
    factors: Option<[Term; 2]>,
    findings: &mut Findings,
) -> Result<[Term; 2]> {
    let (thc, response) = (THC_CORRECTED.is(thc), given.term(&RF_CH4)?);
    let Some(cutter) = given.choice(&METHOD) else {
        let parts = [NMHC.is(thc.si - response.si * other), CH4.is(other)];
        findings.step(&LESS_METHANE, parts[0], &[thc, response, parts[1]]);
        return Ok(parts);
    };
    let [methane, ethane] = factors.map_or_else(|| given.terms([&PF_CH4, &PF_C2H6]), Ok)?;
    let weights = cutter_weights(cutter, methane.si, ethane.si, response.si).map_err(|error| error.of(PF_CH4.name))?;
    let [nmhc, ch4] = weights.map(|[of_thc, of_cut]| of_thc * thc.si + of_cut * other);
    let parts = [NMHC.is(nmhc), CH4.is(ch4)];
    for (equation, part) in BY_CUTTER[usize::from(cutter == Cutter::PenetrationOnly)].iter().zip(parts) {
        findings.step(equation, part, &[thc, CUT.is(other), methane, ethane, response]);
    }
    Ok(parts)
}

fn from_fid(given: &Given, findings: &mut Findings) -> Result<()> {
    let thc = THC_CORRECTED.is(less_contamination(given.get(&THC)?, given.or_zero(&INITIAL).si, findings));
    findings.outputs([thc]);
    let other = match given.choice(&METHOD) {
        Some(_) => given.get(&CUT)?,
        None if given.has(&CH4) || given.has(&C2H6) => given.get(&CH4)?,
        None => return Ok(()),
    };
    let [nmhc, methane] = split(given, thc.si, other, None, findings)?;
    findings.outputs([nmhc, methane]);
    if given.has(&C2H6) {
        let [ethane, response, to_methane] = given.terms([&C2H6, &RF_C2H6, &RF_CH4])?;
        let rest = NMNEHC.is(nmhc.si - response.si * ethane.si);
        findings.solve(&LESS_ETHANE, rest, &[thc, to_methane, methane, response, ethane]);
    }
    Ok(())
}

fn from_ftir(given: &Given, findings: &mut Findings) -> Result<()> {
    let net = |reading: Reading, _: &mut Findings| Ok(reading.get(&SPECIES)? - reading.or_zero(&SPECIES_INITIAL).si);
    let rest = NMNEHC.is(given.values(&SPECIES_TABLE, findings, net)?.iter().sum());
    findings.solve(&NMNEHC_SUM, rest, &[]);
    if given.has(&C2H6) || given.has(&CH4) {
        let ethane = given.term(&C2H6)?;
        let nmhc = NMHC.is(rest.si + ethane.si);
        findings.solve(&WITH_ETHANE, nmhc, &[rest, ethane]);
        if let Some(methane) = given.maybe(&CH4) {
            findings.solve(&WITH_METHANE, THC_CORRECTED.is(nmhc.si + methane), &[nmhc, CH4.is(methane)]);
        }
    }
    Ok(())
}
