//! Hydrocarbon equivalents with an oxygenated fuel, 1065.665.

use super::hydrocarbons::{CH4, THC_CORRECTED};
use crate::framework::prelude::*;
use crate::vocabulary::analyzer::{RESPONSE, RF_CH4};
use crate::vocabulary::exhaust::{IN_GRAMS, IN_PPM, M, MOLAR_MASS, X, amount, concentration};

const SPECIES: Var<f64> = X.labelled("One oxygenated species, as C₁");
const INITIAL: Var<f64> = concentration("x_init", "Its initial contamination");
const SPECIES_MASS: Var<Mass> = M.labelled("Its mass in the diluted exhaust, in place of x");
const C1_MASS: Var<MolarMass> = MOLAR_MASS.labelled("Its molar mass per carbon atom");
const TOTAL: Var<Amount> = amount("n_dexh", "Total diluted exhaust, for a species given by mass").positive();
const OXYGENATED: Var<f64> = concentration("x_OHC", "The oxygenated species together");
const SEEN: Var<f64> = concentration("x_OHCFID", "The THC FID's response to them");
const NOTHC: Var<f64> = concentration("x_NOTHC", "Hydrocarbon that is not oxygenated");
const THCE: Var<f64> = concentration("x_THCE", "Total hydrocarbon equivalent");
const NMHCE: Var<f64> = concentration("x_NMHCE", "Nonmethane hydrocarbon equivalent");

static BY_MASS: Equation = Equation::formula("Eq. 1065.665-3", r"\frac{$m$ / $M$}$n_dexh$").in_units(IN_GRAMS);
static RESPONSES: Equation = Equation::stated(
    "1065.665(a)",
    r"x_\text{OHCFID} = \sum \text{RF}_i \cdot (x_{\text{OHC}i} - x_{\text{OHC}i\text{-init}})",
)
.in_units(IN_PPM);
static WITHOUT: Equation = Equation::formula("1065.665(a)", "$x_THCcor$ - $x_OHCFID$").in_units(IN_PPM);
static EQUIVALENT: Equation = Equation::formula("1065.665(a)", "$x_NOTHC$ + $x_OHC$").in_units(IN_PPM);
static NONMETHANE: Equation = Equation::formula("1065.665(b)", r"$x_THCE$ - $RF_CH4$ \cdot $x_CH4$").in_units(IN_PPM);

static TABLE: TableSpec = TableSpec::required(
    "species",
    "Alcohols and aldehydes",
    &[
        Column::one_of(&SPECIES),
        Column::one_of(&SPECIES_MASS),
        Column::required(&RESPONSE),
        Column::usual(&INITIAL).or_blank(),
        Column::optional(&C1_MASS),
    ],
);

pub static OXYGENATES: Procedure = Procedure {
    id: "oxygenates",
    title: "THCE and NMHCE",
    paragraph: "1065.665",
    summary: "Hydrocarbon equivalents, with the alcohols and aldehydes that a FID sees only in part.",
    topic: Topic::Corrections,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Hydrocarbons",
        &[Input::required(&THC_CORRECTED), Input::optional(&CH4), Input::optional(&RF_CH4), Input::optional(&TOTAL)],
    )],
    tables: &[&TABLE],
    outputs: &[&THCE.0, &NMHCE.0, &NOTHC.0],
    examples: &[Example::printed(
        "1065.665(c)",
        "Two alcohols and two aldehydes",
        &[("x_THCcor", "145.6 umol/mol"), ("x_CH4", "18.9 umol/mol"), ("RF_CH4", "1.07")],
        &[Printed::new("x_NMHCE", "160.71 umol/mol")
            .rounding("The sum is exactly 160.705. The example rounds that tie up, not to even.", || 160.705 + 1e-6)],
    )
    .tables(&[(
        "species",
        "name,x (umol/mol),RF\nC2H5OH,100.8,0.76\nCH3OH,1.1,0.74\nC2H4O,19.1,0.50\nCH2O,1.3,0.0\n",
    )])],
    compute: equivalents,
    ..Procedure::BASE
};

fn equivalents(given: &Given, findings: &mut Findings) -> Result<()> {
    let species = given.values(&TABLE, findings, |reading, findings| {
        let measured = if reading.has(&SPECIES_MASS) {
            let terms = [reading.term(&SPECIES_MASS)?, reading.term(&C1_MASS)?, reading.term(&TOTAL)?];
            let molar = terms[0].si / terms[1].si / terms[2].si;
            findings.step(&BY_MASS, SPECIES.is(molar), &terms);
            molar
        } else {
            reading.get(&SPECIES)?
        };
        Ok((measured - reading.or_zero(&INITIAL).si, reading.get(&RESPONSE)?))
    })?;
    let all = OXYGENATED.is(species.iter().map(|(net, _)| net).sum());
    let (seen, thc) =
        (SEEN.is(species.iter().map(|(net, response)| net * response).sum()), given.term(&THC_CORRECTED)?);
    findings.step(&RESPONSES, seen, &[]);
    let others = NOTHC.is(thc.si - seen.si);
    findings.solve(&WITHOUT, others, &[thc, seen]);
    let total = THCE.is(others.si + all.si);
    findings.solve(&EQUIVALENT, total, &[others, all]);
    if given.has(&CH4) {
        let [methane, response] = given.terms([&CH4, &RF_CH4])?;
        findings.solve(&NONMETHANE, NMHCE.is(total.si - response.si * methane.si), &[total, response, methane]);
    }
    Ok(())
}
