//! The published duty cycles. `docs/cycles.md` says which copy each was read from.

use crate::framework::Builtin;

macro_rules! cycles {
    ($($id:literal, $title:literal, $citation:literal;)*) => {
        &[$(Builtin { id: $id, title: $title, citation: $citation, csv: include_str!(concat!("tables/", $id, ".csv")) }),*]
    };
}

pub static CYCLES: &[Builtin] = cycles! {
    "nrtc", "NRTC, nonroad transient", "40 CFR Part 1039, Appendix VI";
    "lsi", "Large spark-ignition transient", "Regulation (EU) 2017/654, Annex XVII, Appendix 3; compare 40 CFR Part 1048, Appendix II";
    "c1", "C1, discrete-mode", "40 CFR Part 1039, Appendix II(c)";
    "c1-rmc", "C1, ramped-modal", "40 CFR Part 1039, Appendix II(c)";
    "c2", "C2, discrete-mode", "40 CFR 1048.505(b)(1), Table 1";
    "c2-rmc", "C2, ramped-modal", "40 CFR 1048.505(b)(1), Table 2";
    "d2", "D2, discrete-mode", "40 CFR Part 1039, Appendix II(a)";
    "d2-rmc", "D2, ramped-modal", "40 CFR Part 1039, Appendix II(a)";
    "e2", "E2, discrete-mode", "Regulation (EU) 2017/654, Annex XVII, Appendix 1; compare 40 CFR Part 1042, Appendix II(c)";
    "e2-rmc", "E2, ramped-modal", "Regulation (EU) 2017/654, Annex XVII, Appendix 2; compare 40 CFR Part 1042, Appendix II(c)";
    "e3", "E3, discrete-mode", "40 CFR Part 1042, Appendix II(a)";
    "e3-rmc", "E3, ramped-modal", "40 CFR Part 1042, Appendix II(a)";
    "e4", "E4, discrete-mode", "40 CFR Part 1045, Appendix II";
    "e4-rmc", "E4, ramped-modal", "40 CFR Part 1045, Appendix II";
    "e5", "E5, discrete-mode", "40 CFR Part 1042, Appendix II(b)";
    "e5-rmc", "E5, ramped-modal", "40 CFR Part 1042, Appendix II(b)";
    "g2", "G2, discrete-mode", "40 CFR Part 1039, Appendix II(b)";
    "g2-rmc", "G2, ramped-modal", "40 CFR Part 1039, Appendix II(b)";
    "high-load", "High-load spark-ignition, discrete-mode", "40 CFR 1048.505(b)(5)";
    "high-load-rmc", "High-load spark-ignition, ramped-modal", "40 CFR 1048.505(b)(5)";
    "snowmobile", "Snowmobile, discrete-mode", "40 CFR 1051.505(a)(3)";
    "snowmobile-rmc", "Snowmobile, ramped-modal", "40 CFR 1051.505(a)(3)";
    "small-recreational", "Small recreational engine, discrete-mode", "40 CFR 1051.615(d)(3)";
    "small-recreational-rmc", "Small recreational engine, ramped-modal", "40 CFR 1051.615(d)(3)";
    "set-2007-rmc", "SET of 2007, ramped-modal", "the former 40 CFR 86.1362-2007(b)";
    "set-2010-rmc", "SET of 2010, ramped-modal", "the former 40 CFR 86.1362-2010(b)";
    "set-2021-rmc", "SET of 2021, ramped-modal", "the former 40 CFR 1036.505, Table 1";
};
