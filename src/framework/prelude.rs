//! What nearly every description needs. All else is imported by name.

pub use super::{
    Choice, Criterion, Editions, Equation, Example, Findings, Form, Given, Group, Handoff, Input, Limit, Plot, Printed,
    Procedure, Reading, ResultTable, Row, Series, Style, TableSpec, Topic,
};
pub use crate::error::{Error, Result};
pub use crate::table::Column;
pub use crate::units::{
    Acceleration, Amount, Angle, Area, Bounds, Density, Energy, Frequency, Length, Mass, MassRate, MolarFlow,
    MolarHeatCapacity, MolarMass, Power, Pressure, Si, Temperature, Term, Time, Torque, Var, Variable, Viscosity,
    Volume, VolumeRate, kind, si,
};
