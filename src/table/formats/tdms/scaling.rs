//! NI's scales, which lead from a stored number to its physical value, each taking the result of another.

use super::values::{Properties, number, words};
use crate::error::{Error, Result, quoted};
use crate::table::formats::binary::Budget;
use crate::table::formats::recording::interpolate;

/// The input source that means the stored number.
const RAW: u32 = u32::MAX;

pub enum Scale {
    /// From the constant term up.
    Polynomial(Vec<f64>),
    Table(Vec<(f64, f64)>),
}

impl Scale {
    pub fn apply(&self, x: f64) -> f64 {
        match self {
            Self::Polynomial(coefficients) => coefficients.iter().rev().fold(0.0, |sum, own| sum * x + own),
            Self::Table(points) => interpolate(points, x),
        }
    }
}

fn damaged() -> Error {
    Error::new("its scaling is incomplete")
}

/// The number of the last scale, if these properties give any that has yet to be applied.
pub fn last_scale(properties: &Properties) -> Option<u32> {
    let numbered = |name: &String| name.strip_prefix("NI_Scale[")?.strip_suffix("]_Scale_Type")?.parse().ok();
    match number(properties, "NI_Number_Of_Scales") {
        _ if words(properties, "NI_Scaling_Status") == Some("scaled") => None,
        Some(count) => (count as u32).checked_sub(1),
        None => properties.keys().filter_map(numbered).max(),
    }
}

/// In the order that they are applied. A DAQmx channel's stored number counts as the scale numbered `daqmx_scale`.
pub fn scales(properties: &Properties, last: u32, daqmx_scale: Option<u32>, budget: &Budget) -> Result<Vec<Scale>> {
    const MOST_SCALES: usize = 16;
    const MOST_COEFFICIENTS: usize = 64;
    let (mut scales, mut source) = (Vec::new(), last);
    for _ in 0..MOST_SCALES {
        let Some(kind) = words(properties, &format!("NI_Scale[{source}]_Scale_Type")) else {
            scales.reverse();
            return if source == RAW || Some(source) == daqmx_scale { Ok(scales) } else { Err(damaged()) };
        };
        let value = |name: &str| number(properties, &format!("NI_Scale[{source}]_{kind}_{name}")).ok_or_else(damaged);
        let list = |name: &str| -> Result<Vec<f64>> {
            let size = value(&format!("{name}_Size"))? as u32;
            (0..size).map(|index| budget.spend(16).and_then(|()| value(&format!("{name}[{index}]")))).collect()
        };
        match kind {
            "Linear" => scales.push(Scale::Polynomial(vec![value("Y_Intercept")?, value("Slope")?])),
            "Polynomial" => {
                let coefficients =
                    Some(list("Coefficients")?).filter(|own| (1..MOST_COEFFICIENTS).contains(&own.len()));
                scales.push(Scale::Polynomial(coefficients.ok_or_else(damaged)?));
            }
            "Table" => scales.push(table(list("Pre_Scaled_Values")?, list("Scaled_Values")?)?),
            "AdvancedAPI" => {}
            _ => return Err(Error::new(format!("it has a scale of the type {}; log it scaled", quoted(kind)))),
        }
        source = value("Input_Source").map_or(RAW, |source| if source < 0.0 { RAW } else { source as u32 });
    }
    Err(damaged())
}

fn table(inputs: Vec<f64>, outputs: Vec<f64>) -> Result<Scale> {
    let is_paired = inputs.len() == outputs.len() && inputs.len() >= 2;
    let mut points: Vec<(f64, f64)> = inputs.into_iter().zip(outputs).collect();
    if is_paired && points[0].0 > points[1].0 {
        points.reverse();
    }
    if is_paired && points.is_sorted_by(|a, b| a.0 < b.0) { Ok(Scale::Table(points)) } else { Err(damaged()) }
}
