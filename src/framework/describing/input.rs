//! One input of a procedure, and how its text is read.

use crate::cfr::molar_mass::water_of_humidity_ratio;
use crate::error::{Error, Remedy, Result, listed, quoted};
use crate::units::clock::Stamp;
use crate::units::number::{self, Decimal, Unreadable};
use crate::units::{StandIn, Unit, Var, Variable, kind};

/// Before a channel's name, in the place of an input's value. The page puts the channel's reading there.
pub const LIVE: &str = "live:";

/// Each option's value in a job, and its label.
pub type Options = &'static [(&'static str, &'static str)];

#[derive(Clone, Copy)]
pub struct Input {
    pub variable: &'static Variable,
    pub form: Form,
    pub is_required: bool,
    pub default: Option<&'static str>,
    /// The form shows it only while this choice has one of these values.
    pub only_with: Option<(&'static str, &'static [&'static str])>,
    /// Whether it belongs to the set-up, where its group does not decide that.
    pub is_of_set_up: Option<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Quantity,
    /// Quantities separated by semicolons.
    List,
    Choice(Options),
    /// A quantity, or the name of one of these, each with its value. What follows a comma may be left out.
    Named(Options),
    /// Read by the procedure itself.
    Text,
}

/// Options that each stand for a `T`. The first is the default.
pub struct Choice<T: 'static> {
    pub variable: Variable,
    pub(in crate::framework) options: Options,
    pub(in crate::framework) meanings: &'static [T],
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// In SI, with the unit that it was given in.
    Number(f64, String),
    /// In kg/s, in place of a molar flow. A procedure sees only the number that it comes to.
    MassFlow(f64),
    List(Vec<f64>),
    Clock(Stamp),
    Option(usize),
    Text(String),
}

impl<T> Choice<T> {
    pub const fn new<const N: usize>(
        name: &'static str,
        label: &'static str,
        options: &'static [(&'static str, &'static str); N],
        meanings: &'static [T; N],
    ) -> Self {
        Self { variable: Var::new(name, label, &kind::NUMBER).symbol("").0, options, meanings }
    }
}

impl Input {
    pub const fn optional<Q>(var: &'static Var<Q>) -> Self {
        Self {
            variable: &var.0,
            form: Form::Quantity,
            is_required: false,
            default: None,
            only_with: None,
            is_of_set_up: None,
        }
    }

    pub const fn required<Q>(var: &'static Var<Q>) -> Self {
        Self { is_required: true, ..Self::optional(var) }
    }

    pub const fn with_default<Q>(var: &'static Var<Q>, default: &'static str) -> Self {
        Self { default: Some(default), ..Self::optional(var) }
    }

    pub const fn choice<T>(choice: &'static Choice<T>) -> Self {
        let (form, default) = (Form::Choice(choice.options), Some(choice.options[0].0));
        Self { variable: &choice.variable, form, is_required: false, default, only_with: None, is_of_set_up: None }
    }

    pub const fn of_test(self) -> Self {
        Self { is_of_set_up: Some(false), ..self }
    }

    pub const fn of_set_up(self) -> Self {
        Self { is_of_set_up: Some(true), ..self }
    }

    pub const fn form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    pub const fn only_with<T>(self, choice: &'static Choice<T>, values: &'static [&'static str]) -> Self {
        Self { only_with: Some((choice.variable.name, values)), ..self }
    }

    pub fn name(&self) -> &'static str {
        self.variable.name
    }

    /// `barometer`, in Pa, makes a gauge pressure absolute.
    pub fn parse(&self, text: &str, barometer: Option<f64>) -> Result<Value> {
        let text = text.trim();
        if let Some(channel) = text.strip_prefix(LIVE) {
            let message =
                format!("is bound to the live channel {}, which has no value that can be used", quoted(channel));
            return Err(Error::about(self.name(), message).with(Remedy::Supply));
        }
        let option = |options: Options| options.iter().position(|option| option.0.eq_ignore_ascii_case(text));
        match self.form {
            Form::Text => Ok(Value::Text(text.to_owned())),
            Form::Choice(options) => {
                let exact = options.iter().position(|option| option.0 == text);
                exact.or_else(|| option(options)).map(Value::Option).ok_or_else(|| {
                    let values = listed(options.iter().map(|option| option.0));
                    Error::new(format!("must be one of {values}, but found {}", quoted(text)))
                })
            }
            Form::Named(options) => {
                let is_named = |name: &str| {
                    [name, name.split(',').next().unwrap_or(name)].iter().any(|own| own.eq_ignore_ascii_case(text))
                };
                self.quantity(options.iter().find(|own| is_named(own.0)).map_or(text, |own| own.1), "", None)
            }
            Form::List => self.list(text),
            Form::Quantity if *self.variable.measure == kind::INSTANT.0 && text.contains(':') => Stamp::parse(text)
                .map(Value::Clock)
                .ok_or_else(|| Error::new(format!("{} is not a clock time such as 10:56:25", quoted(text)))),
            Form::Quantity => self.quantity(text, "", barometer),
        }
        .map_err(|error| error.of(self.name()))
    }

    /// The last unit serves the items that have none: `76.2; 50.8 mm`.
    fn list(&self, text: &str) -> Result<Value> {
        let items = || text.split(';').filter(|item| !item.trim().is_empty());
        let last_unit = number::split_unit(items().next_back().unwrap_or_default()).1;
        let value = |item| self.number(item, last_unit, None).map(|(si, _)| si);
        match items().map(value).collect::<Result<Vec<f64>>>()? {
            values if values.is_empty() => Err(Error::new(format!("{} holds no number", quoted(text)))),
            values => Ok(Value::List(values)),
        }
    }

    fn quantity(&self, text: &str, implied_unit: &str, barometer: Option<f64>) -> Result<Value> {
        let (digits, unit) = number::split_unit(text);
        let Some(stand_in) = StandIn::of(self.variable, unit) else {
            return self.number(text, implied_unit, barometer).map(|(si, unit)| Value::Number(si, unit));
        };
        let (held, value) = (stand_in.variable(self.variable), typed_number(digits, text)?.parse().unwrap_or(f64::NAN));
        let si = held.admit(held.unit(unit)?.to_si(value), unit)?;
        Ok(match stand_in {
            StandIn::HumidityRatio => {
                let own = self.variable.measure.si;
                Value::Number(self.variable.admit(water_of_humidity_ratio(si), own)?, own.to_owned())
            }
            _ => Value::MassFlow(si),
        })
    }

    fn number(&self, text: &str, implied_unit: &str, barometer: Option<f64>) -> Result<(f64, String)> {
        let (digits, unit_text) = number::split_unit(text);
        let unit_text = if unit_text.is_empty() { implied_unit } else { unit_text };
        let value = typed_number(digits, text)?.parse::<f64>().unwrap_or(f64::NAN);
        let measure = self.variable.measure;
        let unit = match unit_text {
            "" if measure.is_dimensionless() => Unit::ONE,
            "" => {
                let units = listed(measure.choices().take(4));
                return Err(Error::new(format!("{} needs a unit, such as {units}", quoted(text))));
            }
            _ if *measure == kind::ANY.0 => return Err(Error::new(format!("{} is not a plain number", quoted(text)))),
            _ => self.variable.unit(unit_text)?,
        };
        let offset = match (measure.needs_barometer(unit), barometer) {
            (false, _) => 0.0,
            (true, Some(barometer)) => barometer,
            (true, None) => {
                let message =
                    format!("{} is a gauge pressure; give the barometer as p_atmos, in an absolute unit", quoted(text));
                return Err(Error::new(message).with(Remedy::GiveBarometer));
            }
        };
        if unit_text.is_empty() && *measure == kind::PERCENTAGE.0 && self.variable.is_unusual(value) {
            let [per_cent, fraction] = [value / 100.0, value].map(|share| self.variable.written(share, "%"));
            let message = format!(
                "{} has no unit, and as a fraction would be {fraction}; write {per_cent} if that is meant",
                quoted(text)
            );
            return Err(Error::new(message));
        }
        Ok((self.variable.admit(unit.to_si(value) + offset, unit_text)?, unit_text.to_owned()))
    }
}

/// Typed digits, with a decimal point or comma, as Rust writes them. `whole` is for the message.
pub fn typed_number(digits: &str, whole: &str) -> Result<String> {
    number::canonical(digits, Decimal::LikelyPoint).map_err(|cause| {
        Error::new(match cause {
            Unreadable::NotANumber => format!("{} is not a number", quoted(whole)),
            Unreadable::Ambiguous => {
                format!(
                    "{} could be {} or {}; write one of those",
                    quoted(whole),
                    digits.replace(',', "."),
                    digits.replace(',', "")
                )
            }
        })
    })
}
