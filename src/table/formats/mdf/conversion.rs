//! From a channel's stored number to its physical value, or to a word.

use std::collections::HashMap;
use std::sync::Arc;

use super::blocks::{Block, File};
use super::formula::Formula;
use crate::error::{Error, Result};
use crate::support::sorting::sort_by;
use crate::table::formats::recording::{Sample, interpolate};

/// How far conversions may lie inside one another.
const DEEPEST: usize = 4;

pub enum Conversion {
    Identity,
    Linear {
        offset: f64,
        factor: f64,
    },
    Rational([f64; 6]),
    Algebraic(Formula),
    Interpolated(Vec<(f64, f64)>),
    Nearest(Vec<(f64, f64)>),
    /// The cases are in rising order. `height` counts the tables within it, and itself.
    Cases {
        cases: Vec<Case>,
        other: Arc<Conversion>,
        height: usize,
    },
    Fixed(Sample),
}

pub struct Case {
    lowest: f64,
    highest: f64,
    then: Arc<Conversion>,
}

/// By address, since many channels may share one.
#[derive(Default)]
pub struct Conversions(HashMap<u64, Result<Arc<Conversion>>>);

fn damaged() -> Error {
    Error::new("its conversion is damaged")
}

impl Conversions {
    pub fn at(&mut self, file: &File, address: u64) -> Result<Arc<Conversion>> {
        if address == 0 { Ok(Arc::new(Conversion::Identity)) } else { self.nested(file, address, 0) }
    }

    fn nested(&mut self, file: &File, address: u64, depth: usize) -> Result<Arc<Conversion>> {
        if let Some(known) = self.0.get(&address) {
            return known.clone();
        }
        let conversion = match address {
            _ if depth > DEEPEST => return Err(damaged()),
            0 => Ok(Conversion::Fixed(Sample::Missing)),
            _ => file.block(address).and_then(|block| match block.id {
                b"CC" => self.parse(file, &block, depth),
                _ => file.text(address).map(|text| Conversion::Fixed(Sample::Text(text.into()))),
            }),
        };
        self.0.entry(address).insert_entry(conversion.map(Arc::new)).get().clone()
    }

    fn parse(&mut self, file: &File, block: &Block, depth: usize) -> Result<Conversion> {
        const FIRST_REFERENCE: usize = 4;
        let (kind, count) = ({ block.data }.u8()?, block.data.skip(6)?.u16()?);
        let mut data = block.data.skip(24)?;
        file.budget.spend(64 * u64::from(count))?;
        let values: Vec<f64> = (0..count).map(|_| data.f64()).collect::<Result<_>>()?;
        let mut reference = |index| self.nested(file, block.link(FIRST_REFERENCE + index), depth + 1);
        let fixed = |value| Arc::new(Conversion::Fixed(Sample::of(value)));
        match (kind, &values[..]) {
            (0, _) => Ok(Conversion::Identity),
            (1, &[offset, factor]) => Ok(Conversion::Linear { offset, factor }),
            (2, _) => values.try_into().map(Conversion::Rational).map_err(|_| damaged()),
            (3, _) => Formula::parse(&file.text(block.link(FIRST_REFERENCE))?).map(Conversion::Algebraic),
            (4, _) => points(&values).map(Conversion::Interpolated),
            (5, _) => points(&values).map(Conversion::Nearest),
            (6, [ranges @ .., other]) if ranges.len() % 3 == 0 => {
                let case = |&[lowest, highest, value]: &[f64; 3]| Case { lowest, highest, then: fixed(value) };
                cases(ranges.as_chunks().0.iter().map(case).collect(), fixed(*other))
            }
            (7 | 8, _) => {
                let keys = values.chunks_exact(if kind == 7 { 1 } else { 2 });
                let other = reference(keys.len())?;
                let case = |(index, key): (usize, &[f64])| {
                    Ok(Case { lowest: key[0], highest: key[key.len() - 1], then: reference(index)? })
                };
                cases(keys.enumerate().map(case).collect::<Result<_>>()?, other)
            }
            (9 | 10, _) => Err(Error::new("it has a conversion from text")),
            (11, _) => Err(Error::new("it has a conversion from bit fields to text")),
            _ => Err(damaged()),
        }
    }
}

fn points(values: &[f64]) -> Result<Vec<(f64, f64)>> {
    let (pairs, rest) = values.as_chunks();
    let points: Vec<(f64, f64)> = pairs.iter().map(|&[key, value]| (key, value)).collect();
    let is_sound = rest.is_empty() && !points.is_empty() && points.is_sorted_by_key(|point| point.0);
    if is_sound { Ok(points) } else { Err(damaged()) }
}

fn cases(mut cases: Vec<Case>, other: Arc<Conversion>) -> Result<Conversion> {
    sort_by(&mut cases, |a, b| a.lowest.total_cmp(&b.lowest));
    let height = 1 + cases.iter().map(|case| &case.then).chain([&other]).map(|own| own.height()).max().unwrap_or(0);
    match cases.is_sorted_by_key(|case| case.highest) && height <= DEEPEST {
        true => Ok(Conversion::Cases { cases, other, height }),
        false => Err(damaged()),
    }
}

impl Conversion {
    fn height(&self) -> usize {
        if let Self::Cases { height, .. } = self { *height } else { 0 }
    }

    /// A range includes its upper end only for a channel of whole numbers.
    pub fn apply(&self, raw: f64, is_whole: bool) -> Sample {
        Sample::of(match self {
            _ if raw.is_nan() => raw,
            Self::Identity => raw,
            Self::Linear { offset, factor } => raw * factor + offset,
            Self::Rational([a, b, c, d, e, f]) => (a * raw * raw + b * raw + c) / (d * raw * raw + e * raw + f),
            Self::Algebraic(formula) => formula.value(raw),
            Self::Interpolated(points) => interpolate(points, raw),
            Self::Nearest(points) => {
                let after = points.partition_point(|point| point.0 < raw).min(points.len() - 1);
                let (below, above) = (points[after.saturating_sub(1)], points[after]);
                if raw - below.0 <= above.0 - raw { below.1 } else { above.1 }
            }
            Self::Cases { cases, other, .. } => {
                let is_below =
                    |case: &Case| case.highest < raw || case.highest == raw && !is_whole && case.lowest < case.highest;
                let case = cases.get(cases.partition_point(is_below)).filter(|case| case.lowest <= raw);
                return case.map_or(other, |case| &case.then).apply(raw, is_whole);
            }
            Self::Fixed(sample) => return sample.clone(),
        })
    }
}
