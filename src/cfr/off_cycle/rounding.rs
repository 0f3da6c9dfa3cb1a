//! The rounding of 1065.20(e) in binary, for a figure that is worked out for every window.

/// Ties go to even. What is within a billionth of the last place of a tie is one, since arithmetic made the difference.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    let (places, tie) = (value * scale, (value * scale).floor() + 0.5);
    (if (places - tie).abs() < 1e-9 { tie } else { places }).round_ties_even() / scale
}
