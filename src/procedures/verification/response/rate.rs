//! The updating-recording frequency, 1065.308(c).

use super::cycles::Cycle;
use crate::cfr::response::{FAST_ENOUGH, LEAST_PRODUCT};
use crate::framework::prelude::*;
use crate::units::shortest;

pub const FREQUENCY: Var<f64> =
    Var::new("f", "Updating-recording frequency", &kind::SAMPLE_RATE).positive().usually(0.1, 200.0).digits(3);
pub const UPDATING: Var<f64> = FREQUENCY.like("f_update", "How often the analyzer updates its output");
pub const RECORDING: Var<f64> = FREQUENCY.like("f_record", "How often it is recorded in emission tests");
const LOGGED: Var<f64> = FREQUENCY.like("f_log", "How often this log was recorded");
const PRODUCT: Var<f64> = Var::new("updates", "Updates within the response", &kind::NUMBER).digits(4);

static IN_RISE: Equation = Equation::formula("1065.308(c)(1)", r"$t_rise$ \cdot $f$");
static IN_FALL: Equation = Equation::formula("1065.308(c)(1)", r"$t_fall$ \cdot $f$");

pub const OFTEN_ENOUGH: Criterion = Criterion::new("Updating-recording frequency", "1065.308(c)(2)");
pub const LOGGED_IN_FULL: Criterion = Criterion::new("Frequency of this log", "1065.308(d)(3)(iii)");

/// `step` is the usual time between the log's samples.
pub fn check(
    given: &Given,
    step: f64,
    cycles: &[Cycle],
    [rise, fall]: [Term; 2],
    findings: &mut Findings,
) -> Result<()> {
    // The criterion is on nominal frequencies, so a clock's jitter is rounded away.
    let logged = shortest(1.0 / step, 3).parse().unwrap_or(1.0 / step);
    findings.screen(LOGGED.is(logged), "the unit of time")?;
    let of_log =
        |var| given.reading().or_else(var, logged, || format!("the log's {}", LOGGED.written(logged, "Hz"))).si;
    let recording = of_log(&RECORDING.0);
    let mut frequency = given.maybe(&UPDATING).map_or(recording, |updating| updating.min(recording));
    if given.has(&RECORDING) {
        findings.check(LOGGED_IN_FULL, LOGGED.is(logged), Limit::AtLeast(frequency));
    } else {
        findings.does_not_apply(LOGGED_IN_FULL);
    }
    // A logger that is quicker than its analyzer repeats each value, and would pass for it.
    let edges = cycles.iter().flat_map(|cycle| [cycle.rise.updates, cycle.fall.updates]);
    let (changes, taken) = edges.fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    if changes > 0.0 && changes / taken < 0.9 * frequency.min(logged) {
        frequency = changes / taken;
        let seen = FREQUENCY.written(frequency, "Hz");
        findings
            .warn(format!("Within a step the reading changes only at {seen}, which is taken as its update frequency."));
    } else if changes == 0.0 && !given.has(&UPDATING) && frequency >= FAST_ENOUGH {
        findings.not_shown(OFTEN_ENOUGH.named("Update frequency"), "f_update, since the reading jumps in one sample");
    }
    let frequency = FREQUENCY.is(frequency);
    findings.outputs([frequency]);
    if Limit::AtLeast(FAST_ENOUGH).allows(frequency.si) {
        findings.check(OFTEN_ENOUGH, frequency, Limit::AtLeast(FAST_ENOUGH));
        return Ok(());
    }
    for (equation, name, time) in [(&IN_RISE, "Rise time × frequency", rise), (&IN_FALL, "Fall time × frequency", fall)]
    {
        let product = PRODUCT.is(time.si * frequency.si);
        findings.step(equation, product, &[time, frequency]);
        if !findings.check(OFTEN_ENOUGH.named(name).under("1065.308(c)(1)"), product, Limit::AtLeast(LEAST_PRODUCT)) {
            findings
                .note("Updating and recording at 5 Hz or more would serve in place of the products, 1065.308(c)(2).");
        }
    }
    Ok(())
}
