//! Turns what was given in place of a quantity into that quantity: flow by mass, humidity by mass, torque in per cent.

use super::findings::Findings;
use super::given::Given;
use super::given_table::{GivenColumn, GivenTable};
use crate::cfr::molar_mass::water_of_humidity_ratio;
use crate::error::{Error, Remedy, Result, quoted};
use crate::framework::describing::input::Value;
use crate::framework::describing::parts::{FULL_TORQUE, MIXTURE};
use crate::table::{Cell, Table, Wording};
use crate::units::{Datum, StandIn, Unit, Variable, names_hydrocarbon};

/// The input that a stand-in is converted with, and what is said of it.
fn factor_of(stand_in: StandIn) -> Option<(&'static Variable, &'static str)> {
    match stand_in {
        StandIn::MassFlow => Some((&MIXTURE.0, "a flow by mass")),
        StandIn::ShareOfTorque => Some((&FULL_TORQUE.0, "a torque in per cent")),
        StandIn::HumidityRatio => None,
    }
}

fn needed(factor: &Variable, name: &str, what: &str) -> Error {
    Error::about(factor.name, format!("is needed ({}), since {name} is {what}", factor.label)).with(Remedy::Supply)
}

fn is_as_carbon(unit: &str) -> bool {
    Unit::parse(unit).is_some_and(|unit| unit.datum == Datum::Carbon)
}

impl Given<'_> {
    /// An input's number. Asking does not count as using it.
    fn peek(&self, variable: &Variable) -> Option<f64> {
        match self.inputs.iter().find(|entry| entry.input.name() == variable.name)?.value {
            Value::Number(si, _) => Some(si),
            _ => None,
        }
    }

    pub(in crate::framework) fn convert_stand_ins(&mut self) -> Result<()> {
        for index in 0..self.inputs.len() {
            if let (Value::MassFlow(mass), variable) = (&self.inputs[index].value, self.inputs[index].input.variable) {
                let molar_mass =
                    self.number(&MIXTURE).ok_or_else(|| needed(&MIXTURE, variable.name, "a flow by mass"))?;
                let unit = variable.measure.si;
                self.inputs[index].value = Value::Number(variable.admit(mass / molar_mass, unit)?, unit.to_owned());
            }
        }
        let mut tables = std::mem::take(&mut self.tables);
        for table in &mut tables {
            let (whole, spec) = (table.table, table.spec);
            let keeps_mass = |name| spec.columns.iter().any(|own| own.variable.name == name && own.keeps_mass);
            for column in table.columns.iter_mut().filter(|own| !keeps_mass(own.read.variable.name)) {
                self.convert(column, whole);
            }
        }
        self.tables = tables;
        Ok(())
    }

    fn convert(&self, column: &mut GivenColumn, table: &Table) {
        let (Some(stand_in), variable) = (column.read.stand_in, column.read.variable) else { return };
        let factor = factor_of(stand_in);
        let (by_row, constant) = factor.map_or((None, Some(1.0)), |(own, _)| (table.column(own), self.peek(own)));
        if let (Some((factor, what)), None, None) = (factor, by_row, constant) {
            column.fault = Some(needed(factor, variable.name, what));
            return;
        }
        let read = column.read.to_mut();
        let mut converted = |(row, cell)| {
            let Cell::Number(value) = cell else { return Cell::Blank };
            let factor = by_row.map(|own| own.values.numbers()[row]).or(constant).unwrap_or(f64::NAN);
            let si = match stand_in {
                StandIn::MassFlow => value / factor,
                StandIn::ShareOfTorque => value * factor,
                StandIn::HumidityRatio => water_of_humidity_ratio(value),
            };
            variable.admit(si, variable.measure.si).map_or_else(
                |error| {
                    read.holes.add(table.rows.at(row).number, error);
                    Cell::Blank
                },
                Cell::Number,
            )
        };
        read.values = read.values.iter().enumerate().map(&mut converted).collect();
        read.stand_in = None;
    }

    /// Refuses `ppmC3` and its like in a job that is about a gas that is no hydrocarbon.
    pub(in crate::framework) fn check_gas(&self) -> Result<()> {
        let Some(gas) = self.inputs.iter().find(|entry| ["species", "gas"].contains(&entry.input.name())) else {
            return Ok(());
        };
        if names_hydrocarbon(gas.text) || gas.text.eq_ignore_ascii_case("other") {
            return Ok(());
        }
        match self.as_carbon().next() {
            Some((name, unit)) => {
                let message = format!("{} is a unit for hydrocarbons only, but the gas is {}", quoted(unit), gas.text);
                Err(Error::about(name, message))
            }
            None => Ok(()),
        }
    }

    /// The name and the unit of each input, and each column in use, that is in `ppmC3` or its like.
    fn as_carbon(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let inputs =
            self.inputs.iter().filter_map(|entry| Some((entry.input.name(), self.unit(entry.input.variable)?)));
        let columns = self.tables.iter().flat_map(|table| &table.columns).filter(|own| own.was_used.get());
        inputs
            .chain(columns.map(|own| (own.read.variable.name, own.read.unit.as_str())))
            .filter(|own| is_as_carbon(own.1))
    }

    /// Says what was converted, and counts what it was converted with as used.
    pub(in crate::framework) fn account_for_stand_ins(&self, findings: &mut Findings) {
        for (name, unit) in self.as_carbon() {
            findings.note(format!("{name} is in {unit}, and was multiplied by its carbon atoms to be as C₁."));
        }
        for table in &self.tables {
            let columns = table.columns.iter().zip(&table.table.columns);
            for (column, stand_in) in columns.filter_map(|(own, read)| Some((own, read.stand_in?))) {
                if column.was_used.get() && column.read.stand_in.is_none() {
                    self.account_for(table, column.read.variable.name, stand_in, findings);
                }
            }
        }
    }

    fn account_for(&self, table: &GivenTable, name: &str, stand_in: StandIn, findings: &mut Findings) {
        if let Some((factor, _)) = factor_of(stand_in) {
            match table.column(factor) {
                Some(column) => column.was_used.set(true),
                None => self.excuse(factor),
            }
        }
        let how = match stand_in {
            StandIn::MassFlow => "is by mass, and was divided by M_mix",
            StandIn::HumidityRatio => "is by mass, and was taken as water to a mass of dry air",
            StandIn::ShareOfTorque => "is a percentage of T_reference, and was taken as brake torque",
        };
        findings.note(format!("Table {}: {name} {how}.", table.spec.name));
        let friction = table.table.unread.iter().find(|heading| Wording::of(heading).has("friction"));
        if let Some(friction) = friction.filter(|_| stand_in == StandIn::ShareOfTorque) {
            findings.warn(format!(
                "Table {}: {} was not subtracted from {name}. An ECU's percentage includes friction, which is no work.",
                table.spec.name,
                quoted(friction)
            ));
        }
    }
}
