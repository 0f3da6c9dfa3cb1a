//! Statistics of one set of values, 1065.602.

use crate::error::{Error, Result};
use crate::support::sorting::sort_numbers;

fn need(count: usize, values: &[f64], what: &str) -> Result<f64> {
    match values.len() >= count {
        true => Ok(values.len() as f64),
        false => Err(Error::new(format!("{what} needs {count} or more values, but found {}", values.len()))),
    }
}

/// The lowest and the highest.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// How many different values there are. Two readings of one setting differ by their noise, and count once.
pub fn different(values: impl IntoIterator<Item = f64>) -> usize {
    let mut values: Vec<f64> = values.into_iter().collect();
    sort_numbers(&mut values);
    let noise_at_zero = 1e-4 * furthest_from_zero(values.iter().copied()).abs();
    values.dedup_by(|next, kept| *next - *kept <= 1e-3 * kept.abs() + noise_at_zero);
    values.len()
}

/// Whether values that should step through a range stand at one setting, or at two, and differ only by their noise.
pub fn are_bunched(values: impl IntoIterator<Item = f64>) -> bool {
    let mut values: Vec<f64> = values.into_iter().collect();
    sort_numbers(&mut values);
    let [low, _, _, _, .., high] = values[..] else { return false };
    let has_void = values.windows(2).any(|pair| pair[1] - pair[0] > 0.8 * (high - low));
    has_void || high - low < 0.04 * low.abs().max(high.abs())
}

/// With its sign; 0 where there are no values.
pub fn furthest_from_zero(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |furthest, value| if value.abs() > furthest.abs() || value.is_nan() { value } else { furthest })
}

/// Eq. 1065.602-1.
pub fn mean(values: &[f64]) -> Result<f64> {
    let count = need(1, values, "a mean")?;
    // Summing offsets from one value keeps the mean of equal values exact.
    Ok(values[0] + values.iter().map(|y| y - values[0]).sum::<f64>() / count)
}

/// With N − 1, Eq. 1065.602-2.
pub fn standard_deviation(values: &[f64]) -> Result<f64> {
    let count = need(2, values, "a standard deviation")?;
    let mean = mean(values)?;
    Ok((values.iter().map(|y| (y - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt())
}

/// Eq. 1065.602-3.
pub fn rms(values: &[f64]) -> Result<f64> {
    let count = need(1, values, "a root mean square")?;
    Ok((values.iter().map(|y| y * y).sum::<f64>() / count).sqrt())
}

/// The size of the mean of the errors y − y_ref, 1065.602(e).
pub fn accuracy(errors: &[f64]) -> Result<f64> {
    mean(errors).map(f64::abs)
}

/// The rank i of 1065.602(m), from 1, and the median.
pub fn median(values: &[f64]) -> Result<(usize, f64)> {
    need(1, values, "a median")?;
    let mut sorted = values.to_vec();
    sort_numbers(&mut sorted);
    let rank = sorted.len().div_ceil(2);
    Ok((rank, sorted[rank - 1].midpoint(sorted[sorted.len() / 2])))
}

/// Σ(x·ṅ) / Σṅ, 1065.602(l).
pub fn flow_weighted_mean(values: &[f64], flows: &[f64]) -> Result<f64> {
    let total: f64 = flows.iter().sum();
    if total <= 0.0 {
        return Err(Error::new("the flows must add up to more than 0"));
    }
    Ok(values.iter().zip(flows).map(|(x, flow)| x * flow).sum::<f64>() / total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_offset_costs_no_digits() {
        // The construction of NIST's NumAcc data sets: the mean is the middle value and σ is the step.
        let mut values = vec![1e7 + 0.2];
        values.extend([1e7 + 0.1, 1e7 + 0.3].repeat(500));
        assert!((mean(&values).unwrap() - (1e7 + 0.2)).abs() < 1e-8);
        assert!((standard_deviation(&values).unwrap() - 0.1).abs() < 1e-8);
    }

    #[test]
    fn median_of_odd_and_even_counts() {
        assert_eq!(median(&[9.0, 1.0, 4.0]), Ok((2, 4.0)));
        assert_eq!(median(&[9.0, 1.0, 4.0, 2.0]), Ok((2, 3.0)));
        assert!(median(&[]).is_err());
    }

    #[test]
    fn flow_weights_the_mean() {
        assert_eq!(flow_weighted_mean(&[10.0, 40.0], &[2.0, 1.0]), Ok(20.0));
        assert!(flow_weighted_mean(&[10.0], &[0.0]).is_err());
    }
}
