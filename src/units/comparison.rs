//! Comparisons that binary arithmetic does not decide.

/// `a ≤ b`, where a difference that only binary arithmetic made counts as none:
/// −50 °C is not below 223.15 K, and 2050 r/min is not above 102.5 % of 2000 r/min.
pub fn at_most(a: f64, b: f64) -> bool {
    a <= b || a - b <= 1e-12 * a.abs().min(b.abs())
}

/// `low ≤ value ≤ high`, in the sense of [`at_most`].
pub fn within(value: f64, low: f64, high: f64) -> bool {
    at_most(low, value) && at_most(value, high)
}
