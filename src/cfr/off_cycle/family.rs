//! How the engines tested so far decide for their family: 1036.425, and 1036.150(z) for model years 2027 and 2028.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    /// It passes, since no more than `may_fail` of the first `engines` fail.
    ByCount { engines: usize, may_fail: usize },
    /// The mean of so many decides.
    ByMean { engines: usize },
    /// It takes so many in all.
    Needs { engines: usize },
}

pub fn has_alternate_criteria(model_year: f64) -> bool {
    model_year <= 2028.0
}

/// `fails` has one entry to an engine, in the order of testing.
pub fn decide(fails: &[bool], is_alternate: bool) -> Decision {
    let (stages, most) = if is_alternate { ([(5, 1), (10, 2)], 15) } else { ([(5, 0), (6, 1)], 10) };
    for (engines, may_fail) in stages {
        if fails.iter().take(engines).filter(|fails| **fails).count() <= may_fail {
            return if fails.len() < engines {
                Decision::Needs { engines }
            } else {
                Decision::ByCount { engines, may_fail }
            };
        }
    }
    if fails.len() < 10 { Decision::Needs { engines: 10 } } else { Decision::ByMean { engines: fails.len().min(most) } }
}
