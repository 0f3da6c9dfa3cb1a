//! Flow meters: calibration, 1065.640, and flow during a test, 1065.642.

pub mod cfv_calibration;
pub mod cfv_flow;
pub mod cfv_flow_kv;
pub mod coefficients;
pub mod conditions;
pub mod cvs;
pub mod pdp;
pub mod pdp_calibration;
pub mod pdp_flow;
pub mod pump_fits;
pub mod reference;
pub mod series;
pub mod ssv;
pub mod ssv_calibration;
pub mod ssv_flow;
pub mod venturi;
