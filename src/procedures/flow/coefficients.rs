//! A venturi's coefficients at one point, 1065.640(c).

use super::ssv::Ssv;
use super::venturi::{self, THROAT_RATIO, critical_flow_coefficient, discharge_coefficient};
use crate::cfr::ssv;
use crate::cfr::venturi::critical_ratio;
use crate::framework::prelude::*;
use crate::vocabulary::air;
use crate::vocabulary::calibration::N_REF;
use crate::vocabulary::gas_state::{P_IN, T_IN};
use crate::vocabulary::venturi_meter::{
    BETA, BY_TABLE_2, C_D, C_F, GAMMA, GAMMA_INPUT, GAS, GEOMETRY, R_CFV, RATIO, THROAT_DROP,
};

const IS_SUBSONIC: Choice<bool> =
    Choice::new("venturi", "Venturi", &[("cfv", "Critical-flow (CFV)"), ("ssv", "Subsonic (SSV)")], &[false, true]);

pub static FLOW_COEFFICIENT: Procedure = Procedure {
    id: "flow-coefficient",
    title: "Flow coefficient C_f",
    paragraph: "1065.640(c)(3), (4)",
    summary: "A venturi's pressure ratio and flow coefficient, by equation or from Table 2.",
    topic: Topic::Calibration,
    groups: &[Group::new(
        "Venturi",
        &[
            Input::choice(&IS_SUBSONIC),
            Input::required(&BETA).of_set_up(),
            GAMMA_INPUT.of_set_up(),
            Input::choice(&BY_TABLE_2).only_with(&IS_SUBSONIC, &["cfv"]),
            Input::optional(&P_IN).only_with(&IS_SUBSONIC, &["ssv"]),
            Input::optional(&THROAT_DROP).only_with(&IS_SUBSONIC, &["ssv"]),
        ],
    )],
    outputs: &[&C_F.0, &RATIO.0, &R_CFV.0],
    examples: &[Example::printed(
        "1065.640(c)(3)(i)",
        "Table 2 at β = 0.7, by equation",
        &[("beta", "0.7")],
        &[Printed::new("C_f", "0.7219")],
    )],
    compute: flow_coefficient,
    ..Procedure::BASE
};

fn flow_coefficient(given: &Given, findings: &mut Findings) -> Result<()> {
    let (beta, gamma) = (given.get(&BETA)?, given.get(&GAMMA)?);
    let critical = critical_ratio(beta, gamma);
    if given.choice(&IS_SUBSONIC) {
        let (inlet, drop) = (given.get(&P_IN)?, given.get(&THROAT_DROP)?);
        let ratio = ssv::pressure_ratio(drop, inlet, critical)?;
        findings.step(&THROAT_RATIO, RATIO.is(ratio), &[THROAT_DROP.is(drop), P_IN.is(inlet)]);
        let coefficient = venturi::flow_coefficient(ratio, beta, gamma, findings);
        findings.outputs([C_F.is(coefficient), RATIO.is(ratio)]);
    } else {
        let coefficient = critical_flow_coefficient(given, beta, findings)?;
        findings.outputs([C_F.is(coefficient), R_CFV.is(critical)]);
    }
    Ok(())
}

const EXAMPLE: &[(&str, &str)] = &[
    ("A_t", "0.01824 m2"),
    ("beta", "0.8"),
    ("M_mix", "28.7805 g/mol"),
    ("n_ref", "57.625 mol/s"),
    ("p_in", "99.132 kPa"),
    ("T_in", "298.15 K"),
    ("dp", "2.312 kPa"),
];

pub static SSV_POINT: Procedure = Procedure {
    id: "ssv-point",
    title: "SSV calibration point",
    paragraph: "1065.640(c)(6)",
    summary: "A subsonic venturi's discharge coefficient at one reference flow.",
    topic: Topic::Calibration,
    groups: &[
        GEOMETRY,
        Group::new(
            "Readings",
            &[Input::required(&N_REF), Input::required(&P_IN), Input::required(&T_IN), Input::required(&THROAT_DROP)],
        ),
        GAS,
        air::FROM_HUMIDITY,
    ],
    outputs: &[&C_D.0, &C_F.0, &RATIO.0],
    examples: &[
        Example::printed(
            "1065.640(c)(6)",
            "At 57.625 mol/s",
            EXAMPLE,
            &[
                Printed::new("C_f", "0.274"),
                Printed::new("C_d", "0.982").rounding("The example rounds C_f to 0.274 first.", || {
                    57.625 * (0.028_780_5 * 8.314_472 * 298.15_f64).sqrt() / (0.274 * 0.01824 * 99_132.0)
                }),
            ],
        ),
        Example::printed(
            "1065.640(c)(5)",
            "At 57.625 mol/s",
            EXAMPLE,
            &[Printed::new("r", "0.977"), Printed::new("C_f", "0.274"), Printed::new("C_d", "0.981")],
        )
        .of_2010(),
    ],
    compute: |given, findings| {
        let ssv = Ssv::of(given, findings)?;
        let state = ssv.state(given.reading(), findings)?;
        let flow = given.get(&N_REF)?;
        let coefficient =
            discharge_coefficient(flow, state.flow_coefficient, ssv.geometry.area, &state.inlet, findings);
        findings.outputs([C_D.is(coefficient), C_F.is(state.flow_coefficient), RATIO.is(state.ratio)]);
        venturi::screen(coefficient, findings)
    },
    ..Procedure::BASE
};
