//! Several consecutive samples at once, for the processor's vector instructions.
//!
//! The page is compiled for size, where `wide`'s own f64x8 becomes calls and loops that are several times slower.

use std::ops::{Add, AddAssign, BitAnd, BitAndAssign, BitOr, Div, Mul, Not, Range, Sub};

use wide::f64x2;

pub const LANES: usize = 8;

/// A number for each of [`LANES`] samples. A comparison gives one too, with all bits set where it holds.
#[derive(Clone, Copy, Debug)]
pub struct Lanes([f64x2; 4]);

/// One number or [`Lanes`], for an equation that serves both.
pub trait Real:
    Copy + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
}

impl Real for f64 {}
impl Real for Lanes {}

macro_rules! pair_by_pair {
    ($visibility:vis, $($name:ident)+) => {$(
        #[inline(always)]
        $visibility fn $name(self, other: Self) -> Self {
            let ([a, b, c, d], [e, f, g, h]) = (self.0, other.0);
            Self([a.$name(e), b.$name(f), c.$name(g), d.$name(h)])
        }
    )+};
}

macro_rules! arithmetic {
    ($($operator:ident $name:ident),+) => {$(
        impl $operator for Lanes {
            type Output = Self;
            pair_by_pair!(, $name);
        }

        impl $operator<f64> for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: f64) -> Self {
                self.$name(Self::splat(other))
            }
        }

        impl $operator<Lanes> for f64 {
            type Output = Lanes;
            #[inline(always)]
            fn $name(self, other: Lanes) -> Lanes {
                Lanes::splat(self).$name(other)
            }
        }
    )+};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div, BitAnd bitand, BitOr bitor);

impl Lanes {
    pub const ZERO: Self = Self::splat(0.0);
    pub const ONE: Self = Self::splat(1.0);

    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        let pair = f64x2::new([value, value]);
        Self([pair, pair, pair, pair])
    }

    #[inline(always)]
    pub fn new(values: &[f64; LANES]) -> Self {
        let pairs: &[[f64; 2]; 4] = bytemuck::cast_ref(values);
        Self([f64x2::new(pairs[0]), f64x2::new(pairs[1]), f64x2::new(pairs[2]), f64x2::new(pairs[3])])
    }

    #[inline(always)]
    pub fn as_array(&self) -> &[f64; LANES] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline(always)]
    pub fn store(self, into: &mut [f64; LANES]) {
        let [a, b, c, d] = bytemuck::cast_mut::<_, [[f64; 2]; 4]>(into);
        (*a, *b, *c, *d) = (self.0[0].to_array(), self.0[1].to_array(), self.0[2].to_array(), self.0[3].to_array());
    }

    pair_by_pair!(pub, simd_lt simd_le simd_gt simd_ge simd_ne fast_min fast_max);

    #[inline(always)]
    pub fn abs(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([a.abs(), b.abs(), c.abs(), d.abs()])
    }

    #[inline(always)]
    pub fn all(self) -> bool {
        let [a, b, c, d] = self.0;
        (a & b & c & d).all()
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        let [a, b, c, d] = self.0;
        (a | b | c | d).any()
    }

    /// Whether a comparison holds in one lane.
    pub fn holds(&self, lane: usize) -> bool {
        self.as_array()[lane].to_bits() != 0
    }

    pub fn sum(&self) -> f64 {
        let [a, b, c, d] = self.0;
        let [even, odd] = ((a + b) + (c + d)).to_array();
        even + odd
    }
}

impl Default for Lanes {
    #[inline(always)]
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::splat(value)
    }
}

impl Not for Lanes {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([!a, !b, !c, !d])
    }
}

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl BitAndAssign for Lanes {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

/// From one to [`LANES`] rows. Lanes past the last row repeat it.
#[inline(always)]
pub fn load(values: &[f64], rows: &Range<usize>) -> Lanes {
    let short;
    Lanes::new(match <&[f64; LANES]>::try_from(&values[rows.start..rows.end]) {
        Ok(whole) => whole,
        Err(_) => {
            short = one_by_one(rows, &mut |row| values[row]);
            &short
        }
    })
}

/// As [`load`], one row at a time and in order.
#[inline(always)]
pub fn gather(rows: &Range<usize>, value: &mut dyn FnMut(usize) -> f64) -> Lanes {
    Lanes::new(&one_by_one(rows, value))
}

#[inline(never)]
fn one_by_one(rows: &Range<usize>, value: &mut dyn FnMut(usize) -> f64) -> [f64; LANES] {
    std::array::from_fn(|lane| value((rows.start + lane).min(rows.end - 1)))
}

/// The rows in runs of [`LANES`] or fewer.
pub fn runs(rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    rows.clone().step_by(LANES).map(move |first| first..rows.end.min(first + LANES))
}

/// Strictly.
#[inline(always)]
pub fn is_between(value: Lanes, (low, high): (f64, f64)) -> Lanes {
    value.simd_gt(Lanes::splat(low)) & value.simd_lt(Lanes::splat(high))
}

/// The lowest and the highest, leaving out NaN. Most runs hold neither, and cost one comparison.
#[inline(never)]
pub fn extremes(values: &[f64]) -> (f64, f64) {
    let (runs, rest) = values.as_chunks::<LANES>();
    let widened = |ends: (f64, f64), run: &[f64]| run.iter().fold(ends, |(low, high), x| (low.min(*x), high.max(*x)));
    let mut ends = widened((f64::INFINITY, f64::NEG_INFINITY), rest);
    for run in runs {
        let lanes = Lanes::new(run);
        if (lanes.simd_lt(Lanes::splat(ends.0)) | lanes.simd_gt(Lanes::splat(ends.1))).any() {
            ends = widened(ends, run);
        }
    }
    ends
}

/// How many of the values are exactly `wanted`.
#[inline(never)]
pub fn count(values: &[f64], wanted: f64) -> usize {
    let ((runs, rest), mut counts) = (values.as_chunks::<LANES>(), Lanes::ZERO);
    for run in runs {
        counts += !Lanes::new(run).simd_ne(Lanes::splat(wanted)) & Lanes::ONE;
    }
    counts.sum() as usize + rest.iter().filter(|own| **own == wanted).count()
}
