//! The parts of a procedure's form and of its result: groups of inputs, and tables.

use super::input::{Form, Input};
use crate::table::{Column, P_ATMOS};
use crate::units::{MolarMass, Torque, Var, Variable, kind};

pub struct Group {
    pub title: &'static str,
    pub hint: &'static str,
    pub inputs: &'static [Input],
    /// Seldom needed, so the form shows only its title until it is opened or has a value.
    pub is_folded: bool,
    /// Its inputs stay from one test to the next. Any other number is cleared.
    pub is_of_set_up: bool,
}

pub struct TableSpec {
    pub name: &'static str,
    pub title: &'static str,
    pub hint: &'static str,
    pub columns: &'static [Column],
    pub is_required: bool,
    pub builtins: &'static [Builtin],
    /// Written for this procedure alone, so a column that is not read or not used was probably meant to be.
    pub is_read_whole: bool,
    /// Its rows stay from one test to the next. Of any other table, only the way that it is read does.
    pub is_of_set_up: bool,
    /// A required table that is not needed beside this one.
    pub replaces: Option<&'static str>,
    /// The table whose column choices serve this one too, and the choice that turns that on when it is not its first.
    pub is_read_like: Option<(&'static str, &'static str)>,
}

/// A published table that comes with the program.
pub struct Builtin {
    pub id: &'static str,
    pub title: &'static str,
    pub citation: &'static str,
    pub csv: &'static str,
}

pub struct ResultTable {
    pub name: &'static str,
    pub title: &'static str,
    pub columns: &'static [&'static Variable],
    /// The input table whose rows these are, where the user may leave some out.
    pub omits_from: Option<&'static TableSpec>,
    /// Too long to work out unless its CSV is asked for.
    pub is_on_request: bool,
}

impl Group {
    pub const fn new(title: &'static str, inputs: &'static [Input]) -> Self {
        Self { title, hint: "", inputs, is_folded: false, is_of_set_up: false }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    pub const fn of_set_up(self) -> Self {
        Self { is_of_set_up: true, ..self }
    }

    /// Whether one of its inputs belongs to the set-up, as any choice does.
    pub fn keeps(&self, input: &Input) -> bool {
        input.is_of_set_up.unwrap_or(self.is_of_set_up || matches!(input.form, Form::Choice(_)))
    }

    pub fn variables(&self) -> impl Iterator<Item = &'static Variable> + use<> {
        self.inputs.iter().map(|input| input.variable)
    }
}

impl TableSpec {
    pub const fn required(name: &'static str, title: &'static str, columns: &'static [Column]) -> Self {
        Self {
            name,
            title,
            hint: "",
            columns,
            is_required: true,
            builtins: &[],
            is_read_whole: false,
            is_of_set_up: false,
            replaces: None,
            is_read_like: None,
        }
    }

    pub const fn optional(name: &'static str, title: &'static str, columns: &'static [Column]) -> Self {
        Self { is_required: false, ..Self::required(name, title, columns) }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub const fn read_whole(self) -> Self {
        Self { is_read_whole: true, ..self }
    }

    pub const fn of_set_up(self) -> Self {
        Self { is_of_set_up: true, ..self }
    }

    pub const fn replacing(self, table: &'static str) -> Self {
        Self { replaces: Some(table), ..self }
    }

    pub const fn read_like(self, table: &'static str, choice: &'static Variable) -> Self {
        Self { is_read_like: Some((table, choice.name)), ..self }
    }

    pub const fn with_builtins(self, builtins: &'static [Builtin]) -> Self {
        Self { builtins, ..self }
    }

    pub fn builtin(&self, id: &str) -> Option<&'static Builtin> {
        self.builtins.iter().find(|builtin| builtin.id.eq_ignore_ascii_case(id))
    }
}

impl ResultTable {
    pub const fn new(name: &'static str, title: &'static str, columns: &'static [&'static Variable]) -> Self {
        Self { name, title, columns, omits_from: None, is_on_request: false }
    }

    pub const fn on_request(self) -> Self {
        Self { is_on_request: true, ..self }
    }

    pub const fn omitting_from(self, table: &'static TableSpec) -> Self {
        Self { omits_from: Some(table), ..self }
    }
}

/// Offered wherever an absolute pressure may come as a gauge reading.
pub static BAROMETER: Input = Input::optional(&P_ATMOS);

pub static FOR_GAUGE_PRESSURES: Group = Group::new("Gauge pressures", &[Input::optional(&P_ATMOS)])
    .hint("The barometer is added to any pressure in a gauge unit, such as psig.")
    .folded();

pub const MIXTURE: Var<MolarMass> =
    Var::new("M_mix", "Molar mass of the gas", &kind::MOLAR_MASS).between(0.001, 1.0).usually(0.002, 0.150);
/// Offered wherever a molar flow is wanted.
pub static FOR_MASS_FLOWS: Group = Group::new("Flow by mass", &[Input::optional(&MIXTURE)])
    .hint("Any flow in a unit such as kg/hr is divided by it.")
    .folded();

pub const FULL_TORQUE: Var<Torque> =
    Var::new("T_reference", "Torque that 100 % stands for", &kind::TORQUE).positive().usually(2.0, 5e4);
pub static FOR_SHARES_OF_TORQUE: Group = Group::new("Torque as a percentage", &[Input::optional(&FULL_TORQUE)])
    .hint("For a torque column in %. It must be brake torque: an ECU's figure less its friction torque.")
    .of_set_up()
    .folded();

/// Part 86 has its own name for it.
pub const BAROMETER_NAMES: [&str; 2] = ["p_atmos", "P_B"];
