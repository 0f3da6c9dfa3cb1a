//! The verifications of a PEMS's gas analyzers over a shift-day, 1065.935(d)(4)(ii) and (g)(5).

use crate::cfr::emissions::corrections::Drift;
use crate::error::Result;

pub const LONGEST_WITHOUT_ZERO: f64 = 3600.0;
pub const MOST_OVER_RANGE: f64 = 0.01;
pub const NOX_ZERO_DRIFT: f64 = 2.5e-6;
pub const NOX_ZERO_DRIFT_OF_DAY: f64 = 10e-6;
pub const NOX_SPAN_DRIFT: f64 = 0.04;
pub const HC_DRIFT: f64 = 0.10;

#[derive(Clone, Copy)]
pub struct Response {
    pub time: f64,
    pub found: f64,
    /// After any adjustment.
    pub left: f64,
}

/// One analyzer's, each in order of time.
#[derive(Default)]
pub struct Verifications {
    pub zeros: Vec<Response>,
    pub spans: Vec<Response>,
}

/// The responses before and after a time. Outside them, the nearest two.
fn around(responses: &[Response], time: f64) -> [f64; 2] {
    let after = responses.partition_point(|own| own.time <= time).clamp(1, responses.len() - 1);
    [responses[after - 1].left, responses[after].found]
}

impl Verifications {
    pub fn can_correct(&self) -> bool {
        self.zeros.len() > 1 && self.spans.len() > 1
    }

    /// Whether both gases were checked before the first time, and after the second.
    pub fn enclose(&self, (from, to): (f64, f64)) -> bool {
        [&self.zeros, &self.spans]
            .iter()
            .all(|own| matches!(own[..], [first, .., last] if first.time <= from && last.time >= to))
    }

    /// 1065.672, each reading by the verifications on either side of it. It must be one that [`Self::can_correct`].
    pub fn correct(&self, reference: [f64; 2], time: &[f64], readings: &mut [f64]) -> Result<()> {
        for (time, reading) in time.iter().zip(readings) {
            let (zero, span) = (around(&self.zeros, *time), around(&self.spans, *time));
            let (gain, offset) = Drift { reference, before: [zero[0], span[0]], after: [zero[1], span[1]] }.line()?;
            *reading = gain * *reading + offset;
        }
        Ok(())
    }

    /// From each zero verification to the next.
    pub fn zero_drifts(&self) -> impl Iterator<Item = f64> {
        self.zeros.windows(2).map(|pair| pair[1].found - pair[0].left)
    }

    /// From the first to each later one, as if the analyzer had not been zeroed again.
    pub fn zero_drifts_of_day(&self) -> impl Iterator<Item = f64> {
        self.zero_drifts().scan(0.0, |sum, drift| {
            *sum += drift;
            Some(*sum)
        })
    }

    /// From each span verification to the next, as a share of the earlier response.
    pub fn span_drifts(&self) -> impl Iterator<Item = f64> {
        self.spans.windows(2).map(|pair| (pair[1].found - pair[0].left) / pair[0].left)
    }
}
