//! The composition of a fuel, or of fuels and DEF together: 1065.655(d) and (e), and 1065.656(d).

use crate::cfr::emissions::fuel::{self, Elements, SUM_TOLERANCE};
use crate::framework::prelude::*;
use crate::vocabulary::exhaust::{FUEL_FLOW, W_C, mass_fraction};
use crate::vocabulary::fluids::{ALPHA, BETA, DELTA, GAMMA, NITROGEN, OXYGEN, SULFUR, atoms};

const TAU: Var<f64> = atoms("tau", "τ", "Atoms of carbon; 0 for hydrogen or ammonia");
const CHI: Var<f64> = atoms("chi", "χ", "Atoms of hydrogen");
const PHI: Var<f64> = atoms("phi", "ϕ", "Atoms of oxygen");
const XI: Var<f64> = atoms("xi", "ξ", "Atoms of sulfur");
const OMEGA: Var<f64> = atoms("omega", "ω", "Atoms of nitrogen");
pub const W_H: Var<f64> = mass_fraction("w_H", "Hydrogen mass fraction").usually(0.0, 1.0).usually_reaching(0.02);
pub const W_O: Var<f64> = mass_fraction("w_O", "Oxygen mass fraction");
pub const W_S: Var<f64> = mass_fraction("w_S", "Sulfur mass fraction").usually(0.0, 0.05);
pub const W_N: Var<f64> = mass_fraction("w_N", "Nitrogen mass fraction");
pub const FRACTIONS: [&Var<f64>; 5] = [&W_C, &W_H, &W_O, &W_S, &W_N];
const SUM: Var<f64> = Var::new("w_sum", "Sum of a fluid's mass fractions", &kind::PERCENTAGE);
pub const FLUID_FLOW: Var<MassRate> =
    FUEL_FLOW.like("m", "Mass flow of the fluid").symbol("ṁ").positive().aliases("m_fuel");

static CARBON_FRACTION: Equation = Equation::formula(
    "1065.655(d)",
    r"\frac{12.0107}{12.0107 + $alpha$ \cdot 1.00794 + $beta$ \cdot 15.9994 + $gamma$ \cdot 32.065 + $delta$ \cdot 14.0067}",
);
static OF_FORMULA: Equation = Equation::stated(
    "Eqs. 1065.656-24 to -28",
    r"w_\text{H} = \frac{\chi M_\text{H}}{\tau M_\text{C} + \chi M_\text{H} + \phi M_\text{O} + \xi M_\text{S} + \omega M_\text{N}}
    \text{, and the others alike}",
);
static MIXED: Equation = Equation::stated(
    "Eqs. 1065.656-34 to -38",
    r"w_\text{C} = \frac{\sum \dot{m}_j \cdot w_{\text{C}j}}{\sum \dot{m}_j} \text{, and the others alike}",
);
static PER_CARBON: [Equation; 4] = [
    Equation::formula("Eq. 1065.655-20", r"\frac{12.0107}{1.00794} \cdot \frac$w_H$$w_C$"),
    Equation::formula("Eq. 1065.655-21", r"\frac{12.0107}{15.9994} \cdot \frac$w_O$$w_C$"),
    Equation::formula("Eq. 1065.655-22", r"\frac{12.0107}{32.065} \cdot \frac$w_S$$w_C$"),
    Equation::formula("Eq. 1065.655-23", r"\frac{12.0107}{14.0067} \cdot \frac$w_N$$w_C$"),
];

static FLUIDS: TableSpec = TableSpec::required(
    "fluids",
    "Fuels and injected fluids",
    &[
        Column::usual(&FLUID_FLOW),
        Column::required(&W_C),
        Column::required(&W_H),
        Column::usual(&W_O).or_blank(),
        Column::usual(&W_S).or_blank(),
        Column::usual(&W_N).or_blank(),
    ],
)
.hint("One row to a fluid. A single fuel needs no mass flow.");

pub static FROM_ATOMS: Procedure = Procedure {
    id: "fuel-mass-fractions",
    title: "A fuel's mass fractions",
    paragraph: "1065.655(d), 1065.656(d)",
    summary: "The mass fractions of carbon, hydrogen, oxygen, sulfur and nitrogen, from a fuel's atoms.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    groups: &[
        Group::new("Per atom of carbon", &[Input::optional(&ALPHA), OXYGEN, SULFUR, NITROGEN]),
        Group::new(
            "A formula, with or without carbon",
            &[
                Input::optional(&TAU),
                Input::optional(&CHI),
                Input::optional(&PHI),
                Input::optional(&XI),
                Input::optional(&OMEGA),
            ],
        )
        .hint("In place of the above. Hydrogen has χ = 2; ammonia has χ = 3 and ω = 1.")
        .folded(),
    ],
    outputs: &[&W_C.0, &W_H.0, &W_O.0, &W_S.0, &W_N.0],
    examples: &[
        Example::printed(
            "1065.655(d)",
            "With α = 1.8",
            &[("alpha", "1.8"), ("beta", "0.05"), ("gamma", "0.0003"), ("delta", "0.0001")],
            &[Printed::new("w_C", "0.8206")],
        ),
        Example::printed(
            "1065.656(d)(1)",
            "Ammonia",
            &[("chi", "3"), ("omega", "1")],
            &[Printed::new("w_H", "0.1775530"), Printed::new("w_N", "0.8224470")],
        ),
    ],
    compute: from_atoms,
    ..Procedure::BASE
};

const ADDS_UP: Criterion = Criterion::new("Sum of each fluid's mass fractions", "1065.655(e)(1)(i)");

pub static FROM_ANALYSIS: Procedure = Procedure {
    id: "fuel-composition",
    title: "Fuel and DEF composition",
    paragraph: "1065.655(e), 1065.656(d)(3)",
    summary: "α, β, γ and δ of a fuel or a mixture, from measured mass fractions.",
    topic: Topic::Balances,
    editions: Editions::Only2024,
    tables: &[&FLUIDS],
    outputs: &[&ALPHA.0, &BETA.0, &GAMMA.0, &DELTA.0, &W_C.0, &W_H.0, &W_O.0, &W_S.0, &W_N.0],
    criteria: &[ADDS_UP],
    examples: &[
        Example::printed(
            "1065.655(e)(4)",
            "One fuel",
            &[],
            &[
                Printed::in_picture("alpha"),
                Printed::in_picture("beta"),
                Printed::in_picture("gamma"),
                Printed::in_picture("delta"),
            ],
        )
        .tables(&[(
            "fluids",
            "w_C (g/g),w_H (g/g),w_O (g/g),w_S (g/g),w_N (g/g)\n0.8206,0.1239,0.0547,0.00066,0.000095\n",
        )]),
        Example::printed(
            "1065.656(d)(3)",
            "Diesel and ammonia",
            &[],
            &[
                Printed::new("w_C", "0.0581014"),
                Printed::new("w_H", "0.1737586"),
                Printed::new("w_O", "0.00386983"),
                Printed::new("w_S", "0.0000465341"),
                Printed::new("w_N", "0.76422359"),
            ],
        )
        .tables(&[(
            "fluids",
            "m (g/s),w_C (g/g),w_H (g/g),w_O (g/g),w_S (g/g),w_N (g/g)\n\
             0.5352,0.820628,0.123961,0.0546578,0.00065725,0.0000957004\n7.024,0,0.177553,0,0,0.822447\n",
        )]),
    ],
    compute: from_analysis,
    ..Procedure::BASE
};

/// 1, α, β, γ and δ.
pub fn per_carbon(given: &Given) -> Result<Elements> {
    let [alpha, beta, gamma, delta] = given.terms([&ALPHA, &BETA, &GAMMA, &DELTA])?.map(|term| term.si);
    Ok([1.0, alpha, beta, gamma, delta])
}

pub fn ratio_terms([_, alpha, beta, gamma, delta]: Elements) -> [Term; 4] {
    [ALPHA.is(alpha), BETA.is(beta), GAMMA.is(gamma), DELTA.is(delta)]
}

pub fn carbon_fraction(per_carbon: Elements, findings: &mut Findings) -> f64 {
    let fraction = fuel::mass_fractions(per_carbon)[0];
    findings.step(&CARBON_FRACTION, W_C.is(fraction), &ratio_terms(per_carbon));
    fraction
}

fn fraction_terms(fractions: Elements) -> [Term; 5] {
    std::array::from_fn(|element| FRACTIONS[element].is(fractions[element]))
}

fn from_atoms(given: &Given, findings: &mut Findings) -> Result<()> {
    let formula = [&TAU, &CHI, &PHI, &XI, &OMEGA];
    if !formula.iter().any(|var| given.has(var)) {
        let atoms = per_carbon(given)?;
        carbon_fraction(atoms, findings);
        findings.outputs(fraction_terms(fuel::mass_fractions(atoms)));
        return Ok(());
    }
    let atoms = formula.map(|var| given.or_zero(var));
    if given.has(&ALPHA) {
        return Err(Error::about(ALPHA.name, "cannot be given together with a formula; clear one"));
    } else if atoms[0].si + atoms[1].si == 0.0 {
        return Err(Error::about(CHI.name, "a fuel needs some hydrogen or some carbon"));
    }
    let fractions = fraction_terms(fuel::mass_fractions(atoms.map(|term| term.si)));
    findings.step(&OF_FORMULA, fractions[1], &atoms);
    findings.outputs(fractions);
    Ok(())
}

fn from_analysis(given: &Given, findings: &mut Findings) -> Result<()> {
    let fluids = given.values(&FLUIDS, findings, |reading, _| {
        Ok((reading.maybe(&FLUID_FLOW).map_or(1.0, Si::to_si), FRACTIONS.map(|var| reading.or_zero(var).si)))
    })?;
    if fluids.len() > 1 && !given.has_column(&FLUIDS, &FLUID_FLOW) {
        return Err(Error::about(FLUID_FLOW.name, "is needed to mix several fluids").in_table(FLUIDS.name));
    }
    let sums = fluids.iter().map(|(_, fractions)| fractions.iter().sum::<f64>());
    let worst = sums.fold(1.0, |worst: f64, sum| if (sum - 1.0).abs() > (worst - 1.0).abs() { sum } else { worst });
    let limit = Limit::Between(1.0 - SUM_TOLERANCE, 1.0 + SUM_TOLERANCE);
    findings.check(ADDS_UP, SUM.is(worst), limit);
    let mixture = fuel::mixture(&fluids);
    let fractions = fraction_terms(mixture);
    findings.step(&MIXED, fractions[0], &[]);
    findings.outputs(fractions);
    if mixture[0] > 0.0 {
        let atoms = fuel::atoms(mixture);
        let ratios = ratio_terms(atoms.map(|count| count / atoms[0]));
        PER_CARBON.iter().zip(ratios).for_each(|(equation, ratio)| findings.solve(equation, ratio, &fractions));
        findings
            .hand_off(Handoff::new("Use in an emission test", "emission-test", &ratios, &[]).setting("fuel", "given"));
        findings.hand_off(Handoff::new("Use in a chemical balance", "chemical-balance", &ratios, &[]));
    }
    findings.hand_off(Handoff::new("Use in a hydrogen-based balance", "hydrogen-balance", &fractions, &[]));
    Ok(())
}
