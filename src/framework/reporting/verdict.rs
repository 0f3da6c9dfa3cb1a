//! A verdict in figures and in words, the same wherever it is shown.

use serde::Serialize;

/// The verdict of a job that could be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Every criterion that applies was judged and met, or the procedure has none.
    Pass,
    /// A criterion is not met, or applies and cannot be shown to be met. The figures are still given.
    Fail,
}

/// How many criteria came to each end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tally {
    pub judged: usize,
    /// Of those judged.
    pub met: usize,
    pub not_shown: usize,
    pub not_checked: usize,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Pass { "pass" } else { "fail" }
    }
}

/// What follows the first word of a verdict: nothing for a clean one.
pub fn with_warnings(count: usize) -> String {
    match count {
        0 => String::new(),
        1 => " with 1 warning".to_owned(),
        count => format!(" with {count} warnings"),
    }
}

impl Tally {
    pub fn words(self, warnings: usize) -> String {
        let Self { judged, met, not_shown, not_checked } = self;
        let (all, failed) = (judged + not_shown, judged - met);
        let (verdict, why) = match (all, failed, not_shown) {
            (0, ..) if not_checked > 0 => ("Calculated", "no criterion was checked".to_owned()),
            (0, ..) => ("Calculated", "no criterion applies".to_owned()),
            (1, 0, 0) => ("Pass", "the criterion is met".to_owned()),
            (2, 0, 0) => ("Pass", "both criteria are met".to_owned()),
            (_, 0, 0) => ("Pass", format!("all {all} criteria are met")),
            (1, _, 0) => ("Fail", "the criterion is not met".to_owned()),
            (1, ..) => ("Fail", "the criterion is not shown".to_owned()),
            (_, _, 0) => ("Fail", format!("{failed} of {all} criteria not met")),
            (_, 0, _) => ("Fail", format!("{not_shown} of {all} criteria not shown")),
            _ => ("Fail", format!("{failed} of {all} criteria not met, {not_shown} not shown")),
        };
        format!("{verdict}{}: {why}", with_warnings(warnings))
    }
}
