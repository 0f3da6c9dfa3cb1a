//! A job that comes with a procedure: an example that the regulation prints, or a simulated sample.

use crate::cfr::Edition;
use crate::framework::job::Job;
use crate::table::{TableSource, Text};

type Pairs = &'static [(&'static str, &'static str)];
type Writer = fn() -> &'static str;

#[derive(Clone, Copy)]
pub struct Example {
    /// Where it is printed; empty for a sample.
    pub paragraph: &'static str,
    pub title: &'static str,
    pub edition: Edition,
    pub inputs: Pairs,
    /// Each table's name and its CSV, or the id of a built-in table.
    pub tables: Pairs,
    /// A table that is too long to download, and what writes its CSV.
    generated: Option<(&'static str, Writer)>,
    pub printed: &'static [Printed],
}

/// One figure that an example prints.
#[derive(Clone, Copy)]
pub struct Printed {
    /// An output, or `table.column`.
    pub output: &'static str,
    /// With its unit, and with the digits that are printed. Semicolons part a column's figures.
    pub text: &'static str,
    pub remark: Remark,
}

/// Why a printed figure is not the computed one.
#[derive(Clone, Copy)]
pub enum Remark {
    None,
    /// The function redoes the step with the example's own rounded values, in the printed unit.
    Rounding(&'static str, fn() -> f64),
    Misprint(&'static str),
    /// The example does not print enough to work the figure out.
    NotRecomputable(&'static str),
    InPicture,
}

impl Printed {
    pub const fn new(output: &'static str, text: &'static str) -> Self {
        Self { output, text, remark: Remark::None }
    }

    /// A figure that the published text holds only as a picture.
    pub const fn in_picture(output: &'static str) -> Self {
        Self { output, text: "", remark: Remark::InPicture }
    }

    pub const fn rounding(self, reason: &'static str, replay: fn() -> f64) -> Self {
        Self { remark: Remark::Rounding(reason, replay), ..self }
    }

    pub const fn misprint(self, reason: &'static str) -> Self {
        Self { remark: Remark::Misprint(reason), ..self }
    }

    pub const fn not_recomputable(self, reason: &'static str) -> Self {
        Self { remark: Remark::NotRecomputable(reason), ..self }
    }
}

impl Example {
    pub const fn printed(
        paragraph: &'static str,
        title: &'static str,
        inputs: Pairs,
        printed: &'static [Printed],
    ) -> Self {
        Self { paragraph, title, edition: Edition::Y2024, inputs, tables: &[], generated: None, printed }
    }

    pub const fn sample(title: &'static str, inputs: Pairs) -> Self {
        Self::printed("", title, inputs, &[])
    }

    pub const fn tables(self, tables: Pairs) -> Self {
        Self { tables, ..self }
    }

    pub const fn generating(self, table: &'static str, csv: Writer) -> Self {
        Self { generated: Some((table, csv)), ..self }
    }

    pub const fn of_2010(self) -> Self {
        Self { edition: Edition::Y2010, ..self }
    }

    pub fn is_sample(&self) -> bool {
        self.paragraph.is_empty()
    }

    /// Whether it is short enough to print, or to run at each keystroke.
    pub fn is_short(&self) -> bool {
        self.generated.is_none()
    }

    pub fn job(&self, procedure: &str) -> Job {
        let origin = if self.is_sample() { "simulated sample" } else { "printed example" };
        let source = |table: &str| match table.contains('\n') {
            true => TableSource {
                text: Some(table.to_owned()),
                name: Some(origin.to_owned()),
                simulated: self.is_sample(),
                ..Default::default()
            },
            false => TableSource { builtin: Some(table.to_owned()), ..Default::default() },
        };
        let tables = self.tables.iter().copied().chain(self.generated.map(|(name, csv)| (name, csv())));
        Job {
            edition: self.edition,
            inputs: self.inputs.iter().map(|(name, text)| (name.to_string(), Text(text.to_string()))).collect(),
            tables: tables.map(|(name, table)| (name.to_string(), source(table))).collect(),
            ..Job::new(procedure)
        }
    }
}
