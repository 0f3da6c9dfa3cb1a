//! What a procedure asks of a column, and the values that it gets.

use crate::units::{Pressure, StandIn, Var, Variable, kind};

/// Added to gauge pressures, 1065.20(c).
pub const P_ATMOS: Var<Pressure> = Var::new("p_atmos", "Barometer, for gauge pressures", &kind::PRESSURE)
    .between(1e4, 3e5)
    .usually(60e3, 115e3)
    .aliases("baro, barometer, p_baro, p_bar, p_b, p_atm, barometric pressure, atmospheric pressure")
    .keywords("baro|ambient; cell air");

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub variable: &'static Variable,
    pub need: Need,
    /// Optional, but in the template and among the typed columns.
    pub is_usual: bool,
    pub words: Words,
    pub may_be_blank: bool,
    /// Below this, −999 and its like are a logger's marks for no reading.
    pub lowest_reading: f64,
    /// A torque that may be a percentage of a reference torque.
    pub takes_share: bool,
    /// A molar flow that, if it comes by mass, is left so for the procedure to convert.
    pub keeps_mass: bool,
    /// Which of a lab's own headings is meant depends on the job's inputs, so the procedure picks it.
    pub is_picked_later: bool,
    /// Required, but for a file that has nothing like it or a job that leaves it unused.
    pub is_dispensable: bool,
    /// Most jobs can do without it, so a heading that cannot be read for it gets a warning and stops nothing.
    pub is_incidental: bool,
    /// A cell may be a ratio such as `1/7`.
    pub takes_ratio: bool,
    /// In a table that belongs to the set-up, it belongs to one test.
    pub is_of_test: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Required,
    Optional,
    /// Exactly one of a table's columns marked so must be there.
    OneOf,
}

/// What a cell may hold besides a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Words {
    None,
    OneOf(&'static [&'static str]),
    /// Any text, such as a serial number. Digits stay text too.
    Name,
}

impl Column {
    const fn new(variable: &'static Variable, need: Need) -> Self {
        Self {
            variable,
            need,
            is_usual: false,
            words: Words::None,
            may_be_blank: false,
            lowest_reading: 0.0,
            takes_share: false,
            keeps_mass: false,
            is_picked_later: false,
            is_dispensable: false,
            is_incidental: false,
            takes_ratio: false,
            is_of_test: false,
        }
    }

    pub const fn required<Q>(var: &'static Var<Q>) -> Self {
        Self::new(&var.0, Need::Required)
    }

    pub const fn optional<Q>(var: &'static Var<Q>) -> Self {
        Self::new(&var.0, Need::Optional)
    }

    pub const fn usual<Q>(var: &'static Var<Q>) -> Self {
        Self { is_usual: true, ..Self::optional(var) }
    }

    pub const fn one_of<Q>(var: &'static Var<Q>) -> Self {
        Self::new(&var.0, Need::OneOf)
    }

    pub const fn or_words(self, words: &'static [&'static str]) -> Self {
        Self { words: Words::OneOf(words), ..self }
    }

    pub const fn of_names(self) -> Self {
        Self { words: Words::Name, ..self }
    }

    pub fn takes_words(&self) -> bool {
        self.words != Words::None
    }

    /// The word that a cell holds, if this column takes it.
    pub fn word(&self, text: &str) -> Option<&'static str> {
        let Words::OneOf(words) = self.words else { return None };
        words.iter().copied().find(|word| word.eq_ignore_ascii_case(text))
    }

    pub const fn or_blank(self) -> Self {
        Self { may_be_blank: true, ..self }
    }

    /// A large engine's motoring torque passes through −999.
    pub const fn signed(self) -> Self {
        Self { lowest_reading: -1000.0, ..self }
    }

    pub const fn or_share(self) -> Self {
        Self { takes_share: true, ..self }
    }

    pub const fn keeping_mass(self) -> Self {
        Self { keeps_mass: true, ..self }
    }

    pub const fn picked_later(self) -> Self {
        Self { is_picked_later: true, ..self }
    }

    pub const fn dispensable(self) -> Self {
        Self { is_dispensable: true, ..self }
    }

    pub const fn incidental<Q>(var: &'static Var<Q>) -> Self {
        Self { is_incidental: true, ..Self::optional(var) }
    }

    pub const fn or_ratio(self) -> Self {
        Self { takes_ratio: true, ..self }
    }

    pub const fn of_test(self) -> Self {
        Self { is_of_test: true, ..self }
    }

    pub fn may_be_absent(&self) -> bool {
        self.need == Need::Optional || self.is_dispensable
    }

    /// What its cells are in place of its variable, if they are in this unit.
    pub fn stand_in(&self, unit: &str) -> Option<StandIn> {
        let share = (self.takes_share && StandIn::ShareOfTorque.is_in(unit)).then_some(StandIn::ShareOfTorque);
        share.or_else(|| StandIn::of(self.variable, unit))
    }

    pub const fn any_number(self) -> Self {
        Self { lowest_reading: f64::NEG_INFINITY, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Number(f64),
    Word(&'a str),
    Blank,
}

/// A column's cells, at eight bytes a number.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values {
    /// NaN stands for a word or a blank.
    numbers: Vec<f64>,
    /// By rising index.
    words: Vec<(usize, Box<str>)>,
}

impl Values {
    pub fn with_capacity(cells: usize) -> Self {
        Vec::with_capacity(cells).into()
    }

    pub fn extend(&mut self, numbers: &[f64]) {
        self.numbers.extend_from_slice(numbers);
    }

    pub fn remove_all(&mut self) {
        self.numbers.clear();
        self.words.clear();
    }

    #[inline]
    pub fn push(&mut self, cell: Cell) {
        if let Cell::Word(word) = cell {
            self.words.push((self.numbers.len(), word.into()));
        }
        self.numbers.push(if let Cell::Number(value) = cell { value } else { f64::NAN });
    }

    pub fn get(&self, index: usize) -> Cell<'_> {
        match self.numbers.get(index) {
            Some(value) if !value.is_nan() => Cell::Number(*value),
            _ => match self.words.binary_search_by_key(&index, |word| word.0) {
                Ok(found) => Cell::Word(&self.words[found].1),
                Err(_) => Cell::Blank,
            },
        }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn map_numbers(&mut self, convert: impl Fn(f64) -> f64) {
        self.numbers.iter_mut().for_each(|value| *value = convert(*value));
    }

    /// Makes a number a blank.
    pub fn clear(&mut self, index: usize) {
        self.numbers[index] = f64::NAN;
    }

    /// Every cell as a number, with NaN for a word or a blank.
    pub fn numbers(&self) -> &[f64] {
        &self.numbers
    }
}

impl From<Vec<f64>> for Values {
    fn from(numbers: Vec<f64>) -> Self {
        Self { numbers, words: Vec::new() }
    }
}

impl<'a> FromIterator<Cell<'a>> for Values {
    fn from_iter<I: IntoIterator<Item = Cell<'a>>>(cells: I) -> Self {
        let mut values = Self::default();
        cells.into_iter().for_each(|cell| values.push(cell));
        values
    }
}

impl serde::Serialize for Cell<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(value) => serializer.serialize_f64(*value),
            Self::Word(word) => serializer.serialize_str(word),
            Self::Blank => serializer.serialize_none(),
        }
    }
}

impl serde::Serialize for Values {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
