//! The reader as a whole: one table, saved in every way that it claims to read.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::error::{Remedy, Result};
use crate::framework::prelude::*;

const TIME: Var<Time> = Var::new("time", "Time", &kind::INSTANT);
const SPEED: Var<Frequency> = Var::new("speed", "Speed", &kind::SPEED).aliases("engine speed");
const PRESSURE: Var<Pressure> = Var::new("p_in", "Pressure", &kind::PRESSURE).positive();
const TEMPERATURE: Var<Temperature> = Var::new("T_in", "Temperature", &kind::TEMPERATURE).positive();
static COLUMNS: [Column; 4] =
    [Column::required(&SPEED), Column::required(&PRESSURE), Column::required(&TEMPERATURE), Column::optional(&TIME)];

const HEADINGS: &str = "speed (r/min),p_in (kPa),T_in (°C)";

fn open(bytes: &[u8], source: &TableSource) -> Result<Sheet> {
    Sheet::open(
        &Content::from_bytes(bytes.to_vec())?,
        source,
        Recognise {
            word: &|_| false,
            heading: &|heading| COLUMNS.iter().any(|column| is_named(column.variable, heading)),
        },
    )
}

fn read_with(bytes: impl AsRef<[u8]>, source: &TableSource, barometer: Option<f64>) -> Result<Table> {
    read(&open(bytes.as_ref(), source)?, &COLUMNS, source, barometer, None)
}

fn read_plain(bytes: impl AsRef<[u8]>) -> Result<Table> {
    read_with(bytes, &TableSource::default(), None)
}

fn refusal(text: &str) -> String {
    read_plain(text).unwrap_err().to_string()
}

/// Whether the table holds these rows of r/min, kPa and °C.
fn holds(table: &Table, rows: &[[f64; 3]]) -> bool {
    let in_si = |[speed, pressure, temperature]: [f64; 3]| [speed / 60.0, pressure * 1e3, temperature + 273.15];
    let is_same = |(index, row): (usize, &[f64; 3])| {
        (0..3).all(|c| (table.columns[c].values.numbers()[index] / in_si(*row)[c] - 1.0).abs() < 1e-12)
    };
    table.rows.len() == rows.len() && rows.iter().enumerate().all(is_same)
}

/// Each field picks one way of doing that thing.
#[derive(Clone, Debug)]
struct Dialect {
    encoding: usize,
    ending: usize,
    separator: usize,
    has_decimal_comma: bool,
    number: usize,
    units: usize,
    preamble: usize,
    is_quoted: bool,
    has_extras: bool,
}

fn dialects() -> impl Strategy<Value = Dialect> {
    (
        0..5_usize,
        0..3_usize,
        0..4_usize,
        any::<bool>(),
        0..4_usize,
        0..6_usize,
        0..5_usize,
        any::<bool>(),
        any::<bool>(),
    )
        .prop_map(
            |(encoding, ending, separator, has_decimal_comma, number, units, preamble, is_quoted, has_extras)| {
                Dialect {
                    encoding,
                    ending,
                    separator,
                    has_decimal_comma,
                    number,
                    units,
                    preamble,
                    is_quoted,
                    has_extras,
                }
            },
        )
}

impl Dialect {
    fn number(&self, value: f64) -> String {
        let plain = format!("{value:.2}");
        let text = match self.number {
            1 => {
                let scientific = format!("{value:.6e}");
                let (mantissa, exponent) = scientific.split_once('e').unwrap();
                format!("{mantissa}E{:+04}", exponent.parse::<i32>().unwrap())
            }
            2 if value >= 1000.0 => format!("{},{}", &plain[..plain.len() - 6], &plain[plain.len() - 6..]),
            // Windows-1252 has no minus sign.
            3 if self.encoding != 4 => plain.replace('-', "−"),
            _ => plain,
        };
        let swapped = |c| match c {
            '.' => ',',
            ',' => '.',
            other => other,
        };
        if self.has_decimal_comma { text.chars().map(swapped).collect() } else { text }
    }

    fn line(&self, cells: Vec<String>, extras: [&str; 2]) -> String {
        let separator = [",", ";", "\t", "  "][self.separator];
        let cells = if self.has_extras {
            [vec![extras[0].to_owned()], cells, vec![extras[1].to_owned(); 2]].concat()
        } else {
            cells
        };
        let written = |cell: &String| match (self.separator, self.is_quoted || cell.contains(separator)) {
            (3, _) => format!("{cell:>18}"),
            (_, true) => format!("\"{cell}\""),
            _ => cell.clone(),
        };
        cells.iter().map(written).collect::<Vec<_>>().join(separator)
    }

    fn write(&self, rows: &[[f64; 3]]) -> Vec<u8> {
        let separator = [",", ";", "\t", "  "][self.separator];
        let mut lines: Vec<String> = match self.preamble {
            1 => vec!["Calibration of cell 4, 2026-03-02".to_owned(), String::new()],
            2 => vec!["# logger 7.1".to_owned(), "# gain 1.5, offset 0".to_owned()],
            3 => (0..200).map(|n| format!("Setting{n}{separator}{n}")).collect(),
            4 if self.separator < 3 => vec![format!("sep={separator}")],
            _ => Vec::new(),
        };
        let columns = [("speed", "r/min"), ("p_in", "kPa"), ("T_in", "°C")];
        let heading = |(name, unit)| {
            [
                format!("{name} ({unit})"),
                format!("{name} [{unit}]"),
                format!("{name} in {unit}"),
                format!("{name}_{unit}"),
            ]
            .get(self.units)
            .cloned()
        };
        lines.push(
            self.line(columns.map(|column| heading(column).unwrap_or(column.0.to_owned())).into(), ["Step", "Remark"]),
        );
        if self.units == 5 {
            lines.push(self.line(vec!["Sensor".to_owned(); 3], ["Host", "Host"]));
        }
        if self.units >= 4 {
            lines.push(self.line(columns.map(|column| column.1.to_owned()).into(), ["-", "-"]));
        }
        for (index, row) in rows.iter().enumerate() {
            lines.push(self.line(row.map(|value| self.number(value)).into(), [&format!("P{index}"), "ok"]));
            lines.extend((self.has_extras && index == 1).then(String::new));
        }
        let text = lines.join(["\n", "\r\n", "\r"][self.ending]);
        let marked = format!("\u{feff}{text}");
        match self.encoding {
            0 => text.into_bytes(),
            1 => marked.into_bytes(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        }
    }
}

fn rows() -> impl Strategy<Value = Vec<[f64; 3]>> {
    let row = (60_000..300_000, 8_000..11_000, -2_000..6_000)
        .prop_map(|row: (i32, i32, i32)| [row.0, row.1, row.2].map(|hundredths| f64::from(hundredths) / 100.0));
    prop::collection::vec(row, 3..12)
}

fn workbook(sheets: &[(&str, &[[f64; 3]])]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet
            .write(0, 0, "A title")
            .unwrap()
            .write_row(2, 1, HEADINGS.split(','))
            .unwrap()
            .write_row_matrix(3, 1, rows.iter().copied())
            .unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

/// Passes unless something panics; a table that is read must also be whole.
fn read_anything(bytes: &[u8]) -> bool {
    let source = TableSource { skip_bad_rows: true, ..TableSource::default() };
    let inspected = open(bytes, &source).and_then(|sheet| inspect(&sheet, &source, Extent::Counted(usize::MAX)));
    let is_square =
        inspected.iter().all(|found| found.columns.iter().all(|column| column.values.len() == found.lines.len()));
    is_square
        && read_with(bytes, &source, None)
            .iter()
            .all(|table| table.columns.iter().all(|column| column.values.len() == table.rows.len()))
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1065), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_table_in_any_dialect_reads_back_equal(dialect in dialects(), rows in rows()) {
        let bytes = dialect.write(&rows);
        let table = read_plain(&bytes);
        prop_assert!(table.as_ref().is_ok_and(|table| holds(table, &rows)), "{:?}\n{}", table.err(), String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn arbitrary_bytes_never_cause_a_panic(bytes in prop::collection::vec(any::<u8>(), 0..300)) {
        prop_assert!(read_anything(&bytes));
    }

    #[test]
    fn a_jumble_of_table_pieces_never_causes_a_panic(pieces in prop::collection::vec(prop::sample::select(&[
        "speed", "p_in", "T_in", "time", "(kPa)", "[°C]", " in ", "_rpm", ",", ";", "\t", " ", "  ", "\n", "\r", "\"", "#", "c ", "sep=", "1", "23",
        "4.5", "1,234", "−", "e9", "10:56:25", "2026-03-02", "%", "é", "(", ")", "NaN", "\n1,2,3\n", HEADINGS,
    ][..]), 0..60)) {
        prop_assert!(read_anything(pieces.concat().as_bytes()));
    }

    #[test]
    fn a_damaged_file_never_causes_a_panic(dialect in dialects(), rows in rows(), damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..6)) {
        for mut bytes in [dialect.write(&rows)].into_iter().chain((dialect.preamble == 0).then(|| workbook(&[("a", &rows)]))) {
            damage.iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = *byte);
            prop_assert!(read_anything(&bytes));
        }
    }
}

#[test]
fn a_workbook_is_read_from_the_sheet_that_is_chosen() {
    let (first, second) = ([[1200.0, 98.125, 20.5]; 3], [[900.5, 1.234, -4.0]; 3]);
    assert!(holds(&read_plain(workbook(&[("Notes", &[]), ("Run", &first)])).unwrap(), &first));
    let both = workbook(&[("Run 1", &first), ("Run 2", &second)]);
    assert_eq!(read_plain(&both).unwrap_err().remedy, Remedy::ChooseSheet);
    assert!(holds(
        &read_with(&both, &TableSource { sheet: Some("Run 2".into()), ..Default::default() }, None).unwrap(),
        &second
    ));
}

#[test]
fn a_mark_that_could_be_either_is_settled_by_the_file_or_asked_about() {
    let headings = HEADINGS.replace(',', ";");
    assert!(holds(&read_plain(format!("{headings}\n1,205;98.5;20\n")).unwrap(), &[[1205.0, 98.5, 20.0]]));
    assert!(holds(&read_plain(format!("{headings}\n1205;98,125;20,5\n")).unwrap(), &[[1205.0, 98.125, 20.5]]));
    let unclear = format!("{headings}\n1205;98,125;20\n");
    assert_eq!(read_plain(&unclear).unwrap_err().remedy, Remedy::ChooseDecimalMark);
    let chosen = TableSource { decimal: Some(DecimalMark::Comma), ..Default::default() };
    assert!(holds(&read_with(&unclear, &chosen, None).unwrap(), &[[1205.0, 98.125, 20.0]]));
}

#[test]
fn a_bad_cell_is_refused_by_row_and_column_or_left_out_by_choice() {
    for (cell, found) in [("", "empty"), ("NaN", "NaN"), ("OVER", "OVER"), ("-999", "-999")] {
        let text = format!("{HEADINGS}\n1200,98.5,20\n1200,98.5,{cell}\n1300,97.5,21\n");
        let message = refusal(&text);
        assert!(message.starts_with("row 2 (line 3), T_in") && message.contains(found), "{message}");
        let table = read_with(&text, &TableSource { skip_bad_rows: true, ..Default::default() }, None).unwrap();
        assert!(holds(&table, &[[1200.0, 98.5, 20.0], [1300.0, 97.5, 21.0]]) && table.skipped[0].line == 3);
    }
}

#[test]
fn columns_are_matched_by_name_and_dimension_and_never_guessed() {
    let table = read_plain("Speed (mph),Engine Speed (RPM),P IN (kPa),t_in (degC)\n55,1200,98.5,20\n").unwrap();
    assert!(holds(&table, &[[1200.0, 98.5, 20.0]]));
    assert!(refusal("Speed (mph),p_in (kPa),T_in (K)\n55,98.5,293\n").contains("mph"));
    assert!(refusal("speed (rpm),engine speed (rpm),p_in (kPa),T_in (K)\n1,2,98.5,293\n").contains("choose one"));
    assert!(refusal("speed (rpm),p_in,T_in (K)\n1,98.5,293\n").contains("has no unit"));
}

#[test]
fn a_gauge_pressure_needs_the_barometer_as_an_input_or_a_column() {
    let gauge = "speed (rpm),p_in (kPa g),T_in (°C)\n1200,-1.5,20\n";
    assert_eq!(read_plain(gauge).unwrap_err().remedy, Remedy::GiveBarometer);
    assert!(holds(&read_with(gauge, &TableSource::default(), Some(100e3)).unwrap(), &[[1200.0, 98.5, 20.0]]));
    assert!(holds(
        &read_plain("speed (rpm),p_in (kPa g),T_in (°C),Baro (hPa)\n1200,-1.5,20,990\n").unwrap(),
        &[[1200.0, 97.5, 20.0]]
    ));
}

#[test]
fn names_may_be_in_a_comment_and_times_may_have_dates() {
    let table = read_plain(format!(
        "# a title\n# time,{HEADINGS}\n2026-03-02 23:59:59,1200,98.5,20\n2026-03-03 00:00:01,1200,98.5,20\n"
    ))
    .unwrap();
    assert_eq!(table.column(&TIME).unwrap().values.numbers(), [0.0, 2.0]);
}

#[test]
fn each_limit_is_named_when_it_is_passed() {
    let wide =
        |columns: usize| format!("{HEADINGS}{}\n1200,98.5,20{}\n", ",x".repeat(columns - 3), ",1".repeat(columns - 3));
    assert!(read_plain(wide(2000)).is_ok() && refusal(&wide(2001)).contains("2,000 columns"));
    assert!(refusal(&format!("{HEADINGS}\n{}", "1,2,3\n".repeat(5_000_001))).contains("5 million rows"));
    // A workbook whose directory says that its first part unpacks to 600 MB.
    let mut bomb = workbook(&[("a", &[[1.0; 3]])]);
    let directory = memchr::memmem::find(&bomb, b"PK\x01\x02").unwrap();
    bomb[directory + 24..directory + 28].copy_from_slice(&600_000_000_u32.to_le_bytes());
    assert!(read_plain(bomb).unwrap_err().message.contains("500 MB"));
}

#[test]
fn every_byte_of_windows_1252_is_decoded_as_encoding_rs_does() {
    let bytes: Vec<u8> = [b'a'; 600].into_iter().chain(1..=255).collect();
    assert_eq!(super::encoding::decode(bytes.clone()).0, encoding_rs::WINDOWS_1252.decode(&bytes).0);
}
