//! The inputs and columns that show whether a test was valid.

use crate::framework::prelude::*;
use crate::procedures::cycles::feedback::ORIGINAL_POINTS;
use crate::procedures::verification::proportional::OUTLIERS;
use crate::vocabulary::engine::{F_NTEST, IS_CONSTANT_SPEED, T_MAX};
use crate::vocabulary::exhaust::flow;
use crate::vocabulary::gas_state::{GAS_PRESSURE, GAS_TEMPERATURE};

pub const AIR_TEMPERATURE: Var<Temperature> = GAS_TEMPERATURE.usually(230.0, 340.0);
pub const T_AMB: Var<Temperature> =
    AIR_TEMPERATURE.like("T_amb", "Ambient temperature").keywords("ambient|cell; air test");
pub const P_AMB: Var<Pressure> =
    GAS_PRESSURE.like("p_amb", "Atmospheric pressure").keywords("baro|ambient; cell air").usually(60e3, 115e3);
pub const P_MAP: Var<Pressure> = P_AMB.like("p_map", "Atmospheric pressure at the last engine map");
pub const T_DIL: Var<Temperature> = AIR_TEMPERATURE.like("T_dil", "Dilution air temperature").keywords("dilute air;");
pub const DP_TUNNEL: Var<Pressure> =
    Var::new("dp_tunnel", "Tunnel inlet less atmospheric pressure", &kind::PRESSURE_DIFFERENCE)
        .between(-1e5, 1e5)
        .usually(-5e3, 5e3);
pub const T_FIL: Var<Temperature> =
    GAS_TEMPERATURE.like("T_fil", "Temperature at the PM filter").keywords("filter; pm sample");
pub const P_FIL: Var<Pressure> =
    GAS_PRESSURE.like("p_fil", "Pressure ahead of the PM filter, absolute").keywords("filter; pm inlet");
pub const N_FIL: Var<MolarFlow> = flow("n_fil", "ṅ_fil", "Flow through the PM filter")
    .keywords("filter; pm total")
    .usually(-0.01, 1.0)
    .usually_reaching(2e-3);
pub const N_FILDIL: Var<MolarFlow> =
    N_FIL.like("n_fildil", "Of that, dilution air added for PM alone").symbol("ṅ_fildil").usually_reaching(2e-4);
pub const N_BAG: Var<MolarFlow> =
    N_FIL.like("n_bag", "Flow into the sample bag").symbol("ṅ_bag").keywords("bag; test").usually_reaching(1e-4);

pub const D_FIL: Var<Length> =
    Var::new("d_fil", "Exposed diameter of the filter", &kind::LENGTH).between(1e-3, 1.0).usually(0.038, 0.047);
const DUCT: Var<Volume> = Var::new("V", "", &kind::VOLUME).between(0.0, 100.0).usually(1e-5, 0.05);
pub const V_TUNNEL: Var<Volume> =
    DUCT.like("V_tunnel", "CVS, from the first dilution to the PM probe").usually(5e-3, 10.0);
pub const V_TRANSFER: Var<Volume> =
    DUCT.like("V_transfer", "From that probe to the second dilution").usually(0.0, 0.01).usually_reaching(1e-6);
pub const V_FINAL: Var<Volume> = DUCT.like("V_final", "From the sampler's dilution, or else the probe, to the filter");

pub const IS_THROUGHOUT: Choice<bool> = Choice::new(
    "ambient",
    "Ambient temperature is judged",
    &[("throughout", "Throughout, 1065.530(j)"), ("start", "At the start, where that paragraph does not apply")],
    &[true, false],
);
pub const IS_CONSTANT_FLOW: Choice<bool> = Choice::new(
    "proportional",
    "Proportional sampling is shown by",
    &[("regression", "Sample flow following total flow"), ("constant", "Constant flows")],
    &[false, true],
);

pub const AMBIENT_GROUP: Group = Group::new(
    "Ambient conditions",
    &[
        Input::optional(&T_AMB).of_test(),
        Input::optional(&P_AMB).of_test(),
        Input::optional(&P_MAP),
        Input::optional(&T_DIL).of_test(),
        Input::choice(&IS_THROUGHOUT),
    ],
)
.hint("A column of the log takes the place of a typed value.")
.of_set_up()
.folded();
pub const SAMPLER_GROUP: Group = Group::new(
    "PM sampler",
    &[
        Input::with_default(&D_FIL, "38 mm"),
        Input::optional(&V_TUNNEL),
        Input::optional(&V_TRANSFER),
        Input::optional(&V_FINAL),
        Input::choice(&IS_CONSTANT_FLOW),
        Input::with_default(&OUTLIERS, "0 %"),
    ],
)
.hint("For face velocity, residence time and proportional sampling, where the log has n_fil.")
.of_set_up()
.folded();
pub const CYCLE_GROUP: Group = Group::new(
    "Cycle validation",
    &[Input::choice(&IS_CONSTANT_SPEED), Input::optional(&F_NTEST), Input::optional(&T_MAX), Input::choice(&ORIGINAL_POINTS)],
)
.hint("With f_nidle and P_max, for a reference cycle or the log's speed_ref and torque_ref. A reference cycle's own form fills these in.")
.of_set_up()
.folded();
