//! The quick way through plain rows, held to the careful reader.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::plain_rows::{Field, PlainRows};
use super::*;
use crate::framework::prelude::*;
use crate::units::Unit;
use crate::units::number::Decimal;

const SPEED: Var<Frequency> = Var::new("speed", "Speed", &kind::SPEED);
const TORQUE: Var<Torque> = Var::new("torque", "Torque", &kind::TORQUE);
const TEMPERATURE: Var<Temperature> = Var::new("T_in", "Temperature", &kind::TEMPERATURE).positive();
static COLUMNS: [Column; 3] =
    [Column::required(&SPEED), Column::required(&TORQUE).signed(), Column::required(&TEMPERATURE)];

fn open(text: &str, source: &TableSource) -> Result<Sheet> {
    let heading = |heading: &Heading| COLUMNS.iter().any(|column| is_named(column.variable, heading));
    Sheet::open(&Content::from_text(text.to_owned()), source, Recognise { word: &|_| false, heading: &heading })
}

/// A full stop stands for the decimal mark, and a tilde for the separator.
fn numbers() -> impl Strategy<Value = String> {
    prop_oneof![
        40 => "[1-9][0-9]{0,3}(\\.[0-9]{1,17})?",
        20 => "-?[0-9]\\.[0-9]{6}[eE](\\+00[01]|-0?[0-9]{1,2}|1)",
        10 => "\"[0-9]{1,3}\\.[0-9]{1,12}\"",
        2 => "[-+ ]?[0-9]{0,3}\\.?[0-9]{0,2}(e-?[0-9]{0,2})? ?",
        1 => "(\"\"|\"1\"2|1\"|\"1\"\"\"|\" 7 \"| \"7\"|NaN|inf|-999|-9999\\.0|9\\.9e37|1\\.2\\.3|1,234|--1|#|-0|0{30,45}1|1~2)",
    ]
}

fn remarks() -> impl Strategy<Value = String> {
    prop_oneof![
        30 => "[A-Za-z0-9 :é]{0,90}",
        30 => "\"([a-z1 ]|~|\"\"){0,90}\"",
        1 => "[ \u{a0}\"]?(Total|mean:|# a|// b|---|#N/A)[ \u{a0}\"]?",
        1 => "(\"to\"tal|\"Sum\"|\"a\nb\"|a\rb|([a1 \"]|~){1,70})",
    ]
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn plain_rows_read_as_the_careful_reader_reads_them(
        rows in prop::collection::vec(([numbers(), numbers(), numbers()], [remarks(), remarks()], "~?"), 5..40),
        order in Just([0_usize, 1, 2, 3, 4]).prop_shuffle(),
        (separator, mark) in prop::sample::select(&[(",", "."), (";", "."), (";", ","), ("\t", ","), (",", ",")][..]),
        ending in "\r?\n",
        skip_bad_rows in prop::bool::weighted(0.8),
    ) {
        let line = |cells: [&str; 5], tail: &str| {
            (order.map(|index| cells[index]).join("~") + tail + &ending).replace('.', mark).replace('~', separator)
        };
        let mut text = line(["speed (r/min)", "torque (N*m)", "T_in (°C)", "State", "Note"], "");
        text += &line(["1", "2", "3", "4", "5"], "").repeat(9);
        text.extend(rows.iter().map(|([a, b, c], [d, e], tail)| line([a, b, c, d, e], tail)));
        let source = TableSource {
            skip_bad_rows,
            header_row: Some(1),
            separator: Separator::ALL.into_iter().find(|own| [own.byte()] == separator.as_bytes()),
            decimal: Some(if mark == "." { DecimalMark::Point } else { DecimalMark::Comma }),
            ..TableSource::default()
        };
        let quick = open(&text, &source).unwrap();
        // A row of headings that is all numbers keeps a table from the quick way. No row here repeats this one.
        let mut careful = quick.clone();
        careful.layout.header_rows.push(vec!["8".to_owned(); 9]);
        let [quick, careful] = [quick, careful].map(|sheet| {
            let table = read(&sheet, &COLUMNS, &source, None, None).map_err(|error| error.to_string())?;
            let bits = |own: &ReadColumn| own.values.numbers().iter().map(|x| x.to_bits()).collect::<Vec<_>>();
            let columns: Vec<_> = table.columns.iter().map(bits).collect();
            Ok::<_, String>((table.rows.iter().collect::<Vec<_>>(), table.skipped, table.warnings, columns))
        });
        prop_assert_eq!(quick, careful);
    }
}

#[test]
fn the_rows_of_usual_exports_are_plain() {
    let long = format!("\"1{}\"", "a;\"\" ".repeat(40));
    for row in
        ["Running;7,502930E+002;x\r\n", "\"02.03.2026 08:00\";\"750,293\";;\n", &format!("{long}; 750,293;{long}\n")]
    {
        let text = format!("State;torque (N*m);Note\n{}", row.repeat(3));
        let source = TableSource { separator: Some(Separator::Semicolon), ..TableSource::default() };
        let mut sheet = open(&text, &source).unwrap();
        let field = Field {
            column: 1,
            decimal: Decimal::Comma,
            unit: Unit::ONE,
            added: 0.0,
            bounds: TORQUE.bounds,
            lowest_reading: 0.0,
        };
        let (mut plain, mut values) = (PlainRows::new(&sheet, vec![field.clone()]).unwrap(), [Values::default()]);
        let taken = plain.read(text.as_bytes(), sheet.layout.first_row.byte, &mut values);
        assert_eq!((taken, values[0].numbers()), ((3 * row.len(), 3), &[750.293; 3][..]), "{row}");
        sheet.layout.header_rows.push(vec!["8".to_owned(); 9]);
        assert!(PlainRows::new(&sheet, vec![field]).is_none());
    }
}
