//! The forms in which each check is done, and the job that starts one.

use super::entry::{input, is_same_name};
use crate::cfr::schedule::checks::Check;
use crate::framework::{Example, Job};
use crate::procedures::find;
use crate::table::Text;

/// A procedure, with the choice that makes it this check and no other.
#[derive(Clone, Copy)]
pub struct Form {
    pub procedure: &'static str,
    pub choice: Option<(&'static str, &'static str)>,
}

const fn whole(procedure: &'static str) -> Form {
    Form { procedure, choice: None }
}

const fn with(procedure: &'static str, input: &'static str, value: &'static str) -> Form {
    Form { procedure, choice: Some((input, value)) }
}

const TORQUE: &str = "torque-calibration";
const FACTOR: &str = "fid-response-factor";
pub const LAST_FACTOR: &str = "RF_last";

/// By the check's id. Its first is the usual one.
const FORMS: &[(&str, Form)] = &[
    ("performance", whole("instrument-performance")),
    ("linearity-speed", with("linearity", "system", "auto")),
    ("response", whole("analyzer-response")),
    ("calibration-torque", whole(TORQUE)),
    ("calibration-pdp", whole("pdp-calibration")),
    ("calibration-ssv", whole("ssv-calibration")),
    ("calibration-ssv", whole("venturi-off-site")),
    ("calibration-cfv", whole("cfv-calibration")),
    ("calibration-cfv", whole("venturi-off-site")),
    ("propane", with("propane-check", "sampler", "cvs")),
    ("propane-pfd", with("propane-check", "sampler", "pfd")),
    ("propane-pfd", with("propane-check", "sampler", "pfd-pm")),
    ("dryer-chiller", with("sample-dryer", "dryer", "chiller")),
    ("dryer-membrane", with("sample-dryer", "dryer", "membrane")),
    ("leak", whole("leak-verification")),
    ("response-CH4", with(FACTOR, "gas", "CH4")),
    ("response-C2H6", with(FACTOR, "gas", "C2H6")),
    ("fid-o2", whole("fid-o2-interference")),
    ("cutter", whole("cutter-penetration")),
    ("quench", whole("quench")),
    ("nduv", whole("nduv-interference")),
    ("chiller-no2", whole("chiller-penetration")),
    ("converter", whole("converter-efficiency")),
    ("weighing", whole("pm-weighing")),
    ("contamination", whole("hc-contamination")),
];

/// None, for a check that can only be logged by hand.
pub fn of(check: &Check) -> Vec<Form> {
    let named = |start: &str, procedure, input| Some(with(procedure, input, check.id.strip_prefix(start)?));
    let mut forms = Vec::new();
    forms.extend(named("linearity-", "linearity", "system").or(named("interference-", "interference", "section")));
    forms.extend(FORMS.iter().filter(|(id, _)| *id == check.id).map(|(_, form)| *form));
    forms
}

impl Form {
    pub fn is_of(&self, job: &Job) -> bool {
        let is_chosen = |(name, value): (&str, &str)| match input(job, name) {
            "" => find(self.procedure).ok().and_then(|own| own.input(name)?.default) == Some(value),
            chosen => chosen.eq_ignore_ascii_case(value),
        };
        job.procedure == self.procedure && self.choice.is_none_or(is_chosen)
    }
}

/// Whether its procedure is the form of any check.
pub fn is_for_a_check(job: &Job) -> bool {
    job.procedure == "interference" || FORMS.iter().any(|(_, form)| form.procedure == job.procedure)
}

pub fn has_same_readings(a: &Job, b: &Job) -> bool {
    a.inputs == b.inputs && a.tables == b.tables
}

/// A response factor that is said to follow the FID's optimization.
pub fn is_new_factor(job: &Job) -> bool {
    with(FACTOR, "purpose", "determine").is_of(job)
}

/// A response factor that was not compared with the one before.
pub fn is_unverified_factor(job: &Job) -> bool {
    is_new_factor(job) || input(job, LAST_FACTOR).is_empty()
}

/// What the next response factor is compared with. One that failed does not replace the one before it.
pub fn factor_after(job: &Job) -> Option<String> {
    let result = &job.record.result;
    let factor =
        if result["status"] == "pass" { result["outputs"]["RF"]["text"].as_str()? } else { input(job, LAST_FACTOR) };
    (job.procedure == FACTOR && !is_simulated(job)).then(|| factor.to_owned())
}

/// The torque form also gives the torque of one weight, which is no calibration.
pub fn is_whole_check(job: &Job) -> bool {
    job.procedure != TORQUE || !job.record.result["outputs"]["a1"].is_null()
}

/// An example that has no table carries no label, so it is known by its values.
pub fn is_simulated(job: &Job) -> bool {
    let is_loaded = |example: &Example| {
        example.tables.is_empty() && example.inputs.iter().all(|(name, text)| input(job, name) == *text)
    };
    job.is_simulated()
        || job.tables.is_empty() && find(&job.procedure).is_ok_and(|own| own.examples.iter().any(is_loaded))
}

/// The item's last job or set-up for this check, whose set-up the next one starts from; or else an empty form.
pub fn to_start(jobs: &[&Job], equipment_id: &str, check: &Check) -> Option<Job> {
    let forms = of(check);
    let is_earlier = |job: &&&Job| {
        is_same_name(&job.record.equipment_id, equipment_id)
            && !is_simulated(job)
            && forms.iter().any(|form| form.is_of(job))
    };
    if let Some(last) = jobs.iter().filter(is_earlier).max_by_key(|job| (&job.record.date, &job.record.id)) {
        return Some((*last).clone());
    }
    let form = forms.first()?;
    let mut job = Job::new(form.procedure);
    job.record.equipment_id = equipment_id.to_owned();
    if let Some((name, value)) = form.choice {
        job.inputs.insert(name.to_owned(), Text(value.to_owned()));
    }
    Some(job)
}
