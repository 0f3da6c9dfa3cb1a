//! A named quantity, described once and used as an input, a column or an output.

use std::marker::PhantomData;
use std::ops::Deref;

use super::comparison::{at_most, within};
use super::format::{shortest, with_unit};
use super::kind::{CONCENTRATION, Kind, LARGEST, Measure, PERCENTAGE, UnitSystem};
use super::quantity::Si;
use super::unit::{Datum, Unit};
use crate::error::{Error, Result, quoted};

/// The values that are possible at all, in SI.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bounds {
    /// Above the first, up to and including the second.
    Above(f64, f64),
    Between(f64, f64),
    /// From the first, up to but not including the second.
    UpTo(f64, f64),
    Whole(f64, f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    /// Its name in jobs and results.
    pub name: &'static str,
    /// As the regulation writes it, with `_` before a subscript and `^` before a superscript.
    pub symbol: &'static str,
    pub label: &'static str,
    pub measure: &'static Measure,
    pub bounds: Bounds,
    /// Outside this range a value is possible, but a wrong unit is likelier.
    pub usual: (f64, f64),
    /// Unless it is zero throughout, it usually gets this far from zero.
    pub usual_peak: f64,
    /// Other headings for it, separated by commas.
    pub aliases: &'static str,
    /// The words of labs' own headings for it: those that it needs, with `|` between alternatives, and after `;`
    /// those that it may have. Commas part several such patterns. Where there is none, the words of its aliases serve.
    pub keywords: &'static str,
    /// Whether it is the water in air, which labs also give by mass.
    pub is_humidity: bool,
    /// Significant digits on screen; 0 for a count.
    pub digits: usize,
}

/// A [`Variable`] tied to the type that holds its values.
pub struct Var<Q>(pub Variable, PhantomData<Q>);

/// A variable with a value in SI.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub variable: &'static Variable,
    pub si: f64,
}

impl<Q> Var<Q> {
    pub const fn new(name: &'static str, label: &'static str, kind: &'static Kind<Q>) -> Self {
        let (measure, (possible, usual)) = (&kind.0, kind.1);
        let (bounds, usual) = (Bounds::Between(-possible, possible), (-usual, usual));
        let variable = Variable {
            name,
            symbol: name,
            label,
            measure,
            bounds,
            usual,
            usual_peak: 0.0,
            aliases: "",
            keywords: "",
            is_humidity: false,
            digits: 6,
        };
        Self(variable, PhantomData)
    }

    /// The same kind, bounds and range under another name.
    pub const fn like(self, name: &'static str, label: &'static str) -> Self {
        Self(Variable { name, symbol: name, label, aliases: "", keywords: "", ..self.0 }, PhantomData)
    }

    pub const fn labelled(self, label: &'static str) -> Self {
        Self(Variable { label, ..self.0 }, PhantomData)
    }

    pub const fn symbol(self, symbol: &'static str) -> Self {
        Self(Variable { symbol, ..self.0 }, PhantomData)
    }

    pub const fn bounds(self, bounds: Bounds) -> Self {
        Self(Variable { bounds, ..self.0 }, PhantomData)
    }

    pub const fn positive(self) -> Self {
        let (_, high) = self.0.bounds.ends();
        self.bounds(Bounds::Above(0.0, high))
    }

    pub const fn not_negative(self) -> Self {
        let (_, high) = self.0.bounds.ends();
        self.between(0.0, high)
    }

    pub const fn between(self, low: f64, high: f64) -> Self {
        self.bounds(Bounds::Between(low, high))
    }

    pub const fn usually(self, low: f64, high: f64) -> Self {
        Self(Variable { usual: (low, high), ..self.0 }, PhantomData)
    }

    /// For a quantity that passes through zero, so that its usual range cannot show a unit that is too small.
    pub const fn usually_reaching(self, usual_peak: f64) -> Self {
        Self(Variable { usual_peak, ..self.0 }, PhantomData)
    }

    /// In place of its aliases and its keywords so far.
    pub const fn aliases(self, aliases: &'static str) -> Self {
        Self(Variable { aliases, keywords: "", ..self.0 }, PhantomData)
    }

    pub const fn keywords(self, keywords: &'static str) -> Self {
        Self(Variable { keywords, ..self.0 }, PhantomData)
    }

    pub const fn humidity(self) -> Self {
        Self(Variable { is_humidity: true, ..self.0 }, PhantomData)
    }

    pub const fn digits(self, digits: usize) -> Self {
        Self(Variable { digits, ..self.0 }, PhantomData)
    }
}

impl Var<f64> {
    pub const fn count(name: &'static str, label: &'static str) -> Self {
        Self::new(name, label, &super::kind::NUMBER).digits(0)
    }
}

impl<Q: Si> Var<Q> {
    pub fn is(&'static self, value: Q) -> Term {
        Term { variable: &self.0, si: value.to_si() }
    }
}

impl<Q> Deref for Var<Q> {
    type Target = Variable;

    fn deref(&self) -> &Variable {
        &self.0
    }
}

impl Bounds {
    pub const fn ends(self) -> (f64, f64) {
        let (Self::Above(low, high) | Self::Between(low, high) | Self::UpTo(low, high) | Self::Whole(low, high)) = self;
        (low, high)
    }

    /// Every value strictly between these two is allowed.
    pub fn interior(self) -> (f64, f64) {
        if let Self::Whole(..) = self { (0.0, 0.0) } else { self.ends() }
    }

    #[inline]
    pub fn allow(self, si: f64) -> bool {
        si.abs() <= LARGEST
            && match self {
                Self::Above(low, high) => si > low && at_most(si, high),
                Self::Between(low, high) => within(si, low, high),
                Self::UpTo(low, high) => at_most(low, si) && si < high,
                Self::Whole(low, high) => si.fract() == 0.0 && within(si, low, high),
            }
    }
}

/// Whether the name of a gas, or of a variable for one, is that of a gas that is counted as C₁.
pub fn names_hydrocarbon(name: &str) -> bool {
    let name = name.to_uppercase();
    ["HC", "CH4", "CH3", "CH2", "C2H", "NMC", "PROPANE", "METHANOL"].iter().any(|part| name.contains(part))
}

impl Variable {
    /// As [`Measure::unit`], but `ppmC3` and its like are refused where the name is that of another gas.
    pub fn unit(&self, text: &str) -> Result<Unit> {
        let unit = self.measure.unit(text)?;
        let names_gas = || ["CO", "NO", "O2", "H2", "N2O", "NH3"].iter().any(|gas| self.name.contains(gas));
        let is_any_gas = || *self.measure == CONCENTRATION.0 && !names_gas();
        if unit.datum == Datum::Carbon && (self.name.contains("H2O") || !names_hydrocarbon(self.name) && !is_any_gas())
        {
            return Err(Error::new(format!("{} is a unit for hydrocarbons only; use one such as ppm", quoted(text))));
        }
        Ok(unit)
    }

    /// A value in SI, written in `unit` for a message; or in its usual one, if it came as something else.
    pub fn written(&self, si: f64, unit: &str) -> String {
        let is_other_kind = Unit::parse(unit).is_some() && !unit.is_empty() && self.measure.unit(unit).is_err();
        let unit = if is_other_kind { self.measure.usual_unit(UnitSystem::Si) } else { unit };
        let value = self.measure.unit(unit).unwrap_or(Unit::ONE).express(si);
        with_unit(&shortest(value, self.digits.max(6)), unit)
    }

    /// Refuses an impossible value. `unit` is the one that it came in.
    pub fn admit(&self, si: f64, unit: &str) -> Result<f64> {
        if self.bounds.allow(si) {
            return Ok(si);
        }
        // A gauge reading has had the barometer added, and a bare number is a fraction of one.
        let is_gauge = self.measure.unit(unit).is_ok_and(|unit| self.measure.needs_barometer(unit));
        let unit = if is_gauge || unit.is_empty() { self.measure.usual_unit(UnitSystem::Si) } else { unit };
        let show = |si| self.written(si, unit);
        let rule = match self.bounds {
            _ if si.abs() > LARGEST || si.is_nan() => return Err(Error::about(self.name, "the value is too large")),
            Bounds::Above(low, _) if si <= low => format!("above {}", show(low)),
            Bounds::Above(_, high) => format!("{} or less", show(high)),
            Bounds::Between(low, high) if high == LARGEST || low == 0.0 && si < low => format!("{} or more", show(low)),
            Bounds::Between(low, high) => format!("from {} to {}", show(low), show(high)),
            Bounds::UpTo(low, high) => format!("{} or more and below {}", show(low), show(high)),
            Bounds::Whole(low, high) => format!("a whole number from {} to {}", show(low), show(high)),
        };
        Err(Error::about(self.name, format!("must be {rule}, but found {}", show(si))))
    }

    pub fn is_unusual(&self, si: f64) -> bool {
        !within(si, self.usual.0, self.usual.1)
    }

    /// Whether a value, or the largest of a column, is unusually near zero.
    pub fn is_faint(&self, peak: f64) -> bool {
        0.0 < peak && !at_most(self.usual_peak, peak)
    }

    /// Whether a bare number, which is a fraction of one, would be as likely a number of per cent.
    pub fn could_be_per_cent(&self, bare: f64) -> bool {
        *self.measure == PERCENTAGE.0
            && bare != 0.0
            && !self.is_unusual(bare / 100.0)
            && !self.is_faint(bare.abs() / 100.0)
    }
}
