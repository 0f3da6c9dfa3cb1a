//! What every procedure shares, in three layers: `describing` it, `computing` with it, and `reporting` the result.

mod computing;
mod describing;
mod evaluation;
mod job;
pub mod prelude;
mod procedure;
mod record;
mod reporting;

pub use computing::columns::{Columns, Signal};
pub use computing::findings::{Findings, HandedCell, Handoff, RowOf};
pub use computing::given::{Given, Tables, barometer, missing};
pub use computing::long_table::{LongTable, Request};
pub use computing::passed_on::{lower_limit, upper_limit};
pub use computing::plot::{Axis, Plot, Series, Style};
pub use computing::reading::Reading;
pub use computing::row::{Marker, ROW, Row, USED};
pub use computing::screening::{UNSTEADY, UNSTEADY_COLUMN};
pub use describing::criterion::{Case, Comparison, Criterion, Limit};
pub use describing::equation::{Equation, Step};
pub use describing::example::{Example, Printed, Remark};
pub use describing::input::{Choice, Form, Input, LIVE, Value, typed_number};
pub use describing::parts::{Builtin, Group, MIXTURE, ResultTable, TableSpec};
pub use evaluation::{Part, evaluate, work_out, write_on_request};
pub use job::{FORMAT, Handed, Job};
pub use procedure::{Editions, Procedure, Topic};
pub use record::Record;
pub use reporting::figures::ReportTable;
pub use reporting::long_csv::Sink;
pub use reporting::report::Report;
pub use reporting::verdict::{Status, with_warnings};
