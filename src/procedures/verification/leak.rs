//! The verdict on a vacuum-side leak, 1065.345.

use super::leak_rate::N_LEAK;
use crate::framework::prelude::*;

const LIMIT: f64 = 0.005;

const IN_USE: Var<MolarFlow> = N_LEAK.like("n_use", "Normal in-use flow").symbol("ṅ_use").positive().usually(1e-4, 1.0);
const LEAK_VOLUME: Var<VolumeRate> = Var::new("V_leak", "Leak by volume, in place of the above", &kind::VOLUME_FLOW)
    .symbol("V̇_leak")
    .usually(-2e-6, 2e-4);
const VOLUME_IN_USE: Var<VolumeRate> =
    LEAK_VOLUME.like("V_use", "In-use flow at the same conditions").symbol("V̇_use").positive().usually(2e-6, 0.02);
const AT_PORT: Var<f64> = Var::new("x_port", "Reading with the gas at the span port", &kind::CONCENTRATION)
    .bounds(Bounds::Between(1e-9, 1.0))
    .usually(1e-6, 0.25);
const OVERFLOW: Var<f64> =
    AT_PORT.like("x_overflow", "Reading with the gas overflowing the probe").bounds(Bounds::Between(0.0, 1.0));
const SHARE: Var<f64> = Var::new("leak", "Leak, as a share", &kind::PERCENTAGE).digits(4);

const BY_SPAN_GAS: Choice<bool> = Choice::new(
    "method",
    "Test",
    &[("flow", "Vacuum decay or low flow"), ("span", "Dilution of span gas")],
    &[false, true],
);

static OF_FLOW: Equation = Equation::formula("1065.345(c)(2), (e)(4)", r"\frac$n_leak$$n_use$");
static OF_VOLUME: Equation = Equation::formula("1065.345(c)(2)", r"\frac$V_leak$$V_use$");
static OF_SPAN: Equation =
    Equation::formula("1065.345(d)(4)", r"\frac{$x_port$ - $x_overflow$}$x_port$").in_units(&["umol/mol"]);

const TIGHT: Criterion = Criterion::new("Leak over the in-use flow", "1065.345(c)(2), (e)(4)");

pub static LEAK_VERIFICATION: Procedure = Procedure {
    id: "leak-verification",
    title: "Vacuum-side leak verification",
    paragraph: "1065.345",
    summary: "Judges a leak rate against the in-use flow, or an overflow reading against the span port's.",
    topic: Topic::Verification,
    editions: Editions::Only2024,
    groups: &[Group::new(
        "Leak test",
        &[
            Input::choice(&BY_SPAN_GAS),
            Input::optional(&N_LEAK).only_with(&BY_SPAN_GAS, &["flow"]),
            Input::optional(&IN_USE).only_with(&BY_SPAN_GAS, &["flow"]),
            Input::optional(&LEAK_VOLUME).only_with(&BY_SPAN_GAS, &["flow"]),
            Input::optional(&VOLUME_IN_USE).only_with(&BY_SPAN_GAS, &["flow"]),
            Input::optional(&AT_PORT).only_with(&BY_SPAN_GAS, &["span"]),
            Input::optional(&OVERFLOW).only_with(&BY_SPAN_GAS, &["span"]),
        ],
    )
    .hint("The vacuum-decay leak rate of 1065.644 can be handed over from its own form.")],
    outputs: &[&SHARE.0],
    criteria: &[TIGHT],
    examples: &[Example::sample("A small leak", &[("n_leak", "0.000021 mol/s"), ("n_use", "0.0083 mol/s")])],
    compute: verify,
    ..Procedure::BASE
};

fn verify(given: &Given, findings: &mut Findings) -> Result<()> {
    if given.choice(&BY_SPAN_GAS) {
        let (port, overflow) = (given.get(&AT_PORT)?, given.get(&OVERFLOW)?);
        let share = SHARE.is((port - overflow) / port);
        findings.solve(&OF_SPAN, share, &[AT_PORT.is(port), OVERFLOW.is(overflow)]);
        if !findings.check(
            TIGHT.named("Dilution of the span gas").under("1065.345(d)(4)"),
            share,
            Limit::PlusMinus(LIMIT),
        ) && overflow > port
        {
            findings.note("A higher reading is no leak; it points to the reference gas or the analyzer.");
        }
        return Ok(());
    }
    let (equation, [leak, in_use]) = match given.has(&LEAK_VOLUME) {
        true => (&OF_VOLUME, given.terms([&LEAK_VOLUME, &VOLUME_IN_USE])?),
        false => (&OF_FLOW, given.terms([&N_LEAK, &IN_USE])?),
    };
    let share = SHARE.is(leak.si / in_use.si);
    findings.solve(equation, share, &[leak, in_use]);
    if !Limit::AtLeast(-LIMIT).allows(share.si) {
        let share = SHARE.written(share.si, "%");
        return Err(Error::about(
            leak.variable.name,
            format!("is {share} of the in-use flow, and no leak is negative; check the order of the pressures"),
        ));
    }
    findings.check(TIGHT, share, Limit::Below(LIMIT));
    if leak.si < 0.0 {
        findings.warn("The leak rate is negative, which no leak is; check the readings.");
    }
    Ok(())
}
