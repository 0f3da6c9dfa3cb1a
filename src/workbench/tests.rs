use std::collections::BTreeMap;

use super::entry::Entry;
use super::grid::Grid;
use super::*;
use crate::run::find_table;
use crate::run::table_sources::NoFiles;
use crate::table::Text;
use crate::units::UnitSystem;

/// Counts how often each file is read.
#[derive(Default)]
struct Shelf(BTreeMap<String, Vec<u8>>, usize);

impl Files for Shelf {
    fn bytes(&mut self, file: &str) -> Result<Vec<u8>> {
        self.1 += 1;
        self.0.get(file).cloned().map_or_else(|| NoFiles.bytes(file), Ok)
    }
}

fn example(procedure: &str) -> Job {
    find(procedure).unwrap().examples[0].job(procedure)
}

fn ask_text(job: &Job, question: Question, files: &mut dyn Files) -> String {
    match Workbench::default().ask(job, &question, files) {
        Reply::Text(text) => text,
        _ => panic!("no text"),
    }
}

fn outcome(workbench: &mut Workbench, job: &Job, files: &mut dyn Files) -> std::result::Result<Box<Shown>, Refusal> {
    match workbench.ask(job, &Question::Result, files) {
        Reply::Result(_, outcome) => outcome,
        _ => panic!("no result"),
    }
}

fn with_file(bytes: &[u8]) -> (Job, Shelf) {
    let mut job = example("cfv-calibration");
    job.tables.insert("points".into(), TableSource { file: Some("a.csv".into()), ..Default::default() });
    (job, Shelf(BTreeMap::from([("a.csv".to_owned(), bytes.to_vec())]), 0))
}

#[test]
fn a_keystroke_gives_a_new_result_without_reading_the_file_again() {
    let ((mut job, mut shelf), mut workbench) =
        (with_file(include_bytes!("../../public/samples/cfv.csv")), Workbench::default());
    let before = outcome(&mut workbench, &job, &mut shelf).unwrap().outputs[0].1;
    job.inputs.insert("d_t".into(), Text("152.4 mm".into()));
    let after = outcome(&mut workbench, &job, &mut shelf).unwrap().outputs[0].1;
    assert!((before / after - 4.0).abs() < 1e-12 && shelf.1 == 1);
}

#[test]
fn a_portable_job_gives_the_same_report_hash_included() {
    let (job, mut shelf) = with_file(b"n_ref (mol/s),p_in (kPa),T_in (\xB0C),dp (kPa)\n36.2,99,25,44\n35.8,98,25,40\n");
    let portable = Job::parse(&ask_text(&job, Question::Portable, &mut shelf)).unwrap();
    let document = Question::Document { standalone: true, checks: Default::default() };
    assert_eq!(ask_text(&portable, document.clone(), &mut NoFiles), ask_text(&job, document, &mut shelf));
}

#[test]
fn a_link_holds_a_small_job_and_says_when_it_is_cut() {
    let link = transfer::to_link(&example("cfv-calibration")).unwrap();
    assert_eq!(transfer::from_link(&link), Ok(example("cfv-calibration")));
    assert!(transfer::from_link(&link[..100]).unwrap_err().message.contains("cut short"));
    assert!(transfer::to_link(&example("cycle-validation")).unwrap_err().message.contains("too large"));
}

#[test]
fn a_record_shows_both_values_where_a_later_version_differs() {
    let saved = Job::parse(&ask_text(&example("gravity"), Question::Saved, &mut NoFiles)).unwrap();
    let warnings = |job: &Job| outcome(&mut Workbench::default(), job, &mut NoFiles).unwrap().warnings;
    assert!(warnings(&Job { unit_system: UnitSystem::Us, ..saved.clone() }).is_empty());
    let mut older = saved;
    (older.record.result["version"], older.record.result["outputs"]["a_g"]["value"]) = ("0.0.9".into(), 9.8178.into());
    assert!(
        warnings(&older)[0].starts_with("As saved by version 0.0.9, a_g is 9.8178 m/s²;")
            && warnings(&older)[0].ends_with("gives 9.806199203 m/s².")
    );
}

#[test]
fn a_backup_gives_back_its_sound_records_and_names_the_others() {
    let newer = r#"{ "format": 2, "procedure": "gravity", "more": 1 }"#;
    let records = archive::unpack(
        archive::backup([example("gravity").to_json(), "{ damaged".to_owned(), newer.to_owned()]).into_bytes(),
    )
    .unwrap();
    assert!(
        records[0] == Ok(example("gravity"))
            && records[1].is_err()
            && records[2].as_ref().unwrap_err().message.contains("newer version")
    );
    assert!(
        archive::unpack(br#"{ "format": 2, "records": [] }"#.to_vec()).unwrap_err().message.contains("newer version")
    );
}

#[test]
fn a_meters_history_has_a_line_to_each_pump_speed() {
    let procedure = find("pdp-calibration").unwrap();
    let dated = |date: &str| {
        let mut job =
            Job::parse(&ask_text(&procedure.examples[1].job(procedure.id), Question::Saved, &mut NoFiles)).unwrap();
        job.record.date = date.to_owned();
        job
    };
    let records = [dated("2026-03-01"), dated("2026-01-31")];
    let plot = history::plot(&records, history::tracked(procedure, &records)[1], UnitSystem::Si);
    // The sample's true intercept at 900 r/min is 0.0330 m³/r.
    assert!(
        plot.series.len() == 4
            && plot.series[1].points[1].0 == 29.0
            && (plot.series[1].points[1].1 - 0.0330).abs() < 3e-5
    );
    for (last, days) in [("2026-03-01", &["0", "1"][..]), ("2026-03-03", &["0", "1", "2"])] {
        let plot = history::plot(&[dated("2026-03-01"), dated(last)], plot.y.variable, UnitSystem::Si);
        let svg = crate::charts::draw(&plot, 560, None).svg;
        let labels = svg.split("<text").skip(1).filter_map(|text| Some(text.split(['>', '<']).nth(1)?.trim()));
        // The days come first, and then the intercepts.
        assert_eq!(labels.take_while(|label| !label.starts_with("0.03")).collect::<Vec<_>>(), days);
    }
}

#[test]
fn a_field_keeps_what_was_typed_and_never_changes_its_meaning() {
    let input = find("humidity-relative").unwrap().input("T_amb").unwrap();
    let mut entry = Entry::default();
    assert_eq!(entry.unit(input, UnitSystem::Us).unwrap(), "°F");
    entry.typed = "1.".into();
    entry.settle_unit(input, UnitSystem::Si);
    assert_eq!((entry.text(input), entry.unit(input, UnitSystem::Us).unwrap()), ("1. °C".into(), "°C".into()));
    assert_eq!(Entry::of(input, "1. °C"), entry);
    entry.typed = "68 degF".into();
    assert_eq!((entry.text(input), entry.unit(input, UnitSystem::Si).unwrap()), ("68 degF".into(), "degF".into()));
    entry.choose_unit("K");
    assert_eq!(entry.text(input), "68 K");
    assert_eq!(Entry::of(input, "20").unit(input, UnitSystem::Si).unwrap(), "");
}

#[test]
fn typed_rows_take_either_decimal_mark_and_ask_about_one_that_could_be_both() {
    let procedure = find("regression").unwrap();
    let (mut grid, mut job) = (Grid::new(procedure.tables[0], UnitSystem::Si), Job::new(procedure.id));
    let mut result = |grid: &Grid| {
        job.tables.insert("points".into(), grid.source(&TableSource::default()));
        outcome(&mut Workbench::default(), &job, &mut NoFiles)
    };
    assert_eq!(result(&grid).err().unwrap().remedy, crate::error::Remedy::Supply);
    grid.put(0, 0, "1,5\t1.250\n2,5\t3.250\n");
    assert_eq!(result(&grid).unwrap().outputs[0].1, 2.0);
    grid.put(1, 1, "3,250");
    assert!(result(&grid).err().unwrap().message.contains("row 2 (line 3), column y: \"3.250 or 3250?\""));
}

#[test]
fn every_template_is_read_by_its_own_table() {
    for spec in crate::procedures::CATALOG.iter().flat_map(|procedure| procedure.tables) {
        let template = grid::template(spec, UnitSystem::Us);
        let text = format!("{template}{}\n", vec!["1"; template.split(',').count()].join(","));
        let source = TableSource::default();
        let sheet = find_table::open(Some(spec), &Content::from_text(text), &source).unwrap();
        let matched: Result<Vec<_>> = crate::table::match_columns(&sheet, spec.columns, &source).into_iter().collect();
        assert_eq!(matched.map(|found| found.iter().flatten().count()), Ok(sheet.headings().len()), "{template}");
    }
}

/// Delivers its file in pieces, and counts how often it is asked for the whole.
struct InPieces(Vec<u8>, usize);

impl Files for InPieces {
    fn bytes(&mut self, _: &str) -> Result<Vec<u8>> {
        self.1 += 1;
        Ok(self.0.clone())
    }

    fn deliver(&mut self, mut stream: StreamedFile) -> Option<StreamedFile> {
        self.0.chunks(50_001).for_each(|piece| stream.take(piece, self.0.len()));
        Some(stream)
    }
}

#[test]
fn a_file_that_comes_in_pieces_reads_as_it_does_whole() {
    let mut job = Job::new("work");
    let source = TableSource { file: Some("a".to_owned()), ..TableSource::default() };
    let rows = |times: std::ops::Range<u32>| {
        times.map(|time| format!("{time};1{}.5;-{time}.25;7\r\n", time % 997)).collect::<String>()
    };
    job.inputs.insert("storage".to_owned(), Text("connected".to_owned()));
    // Each is in the middle of the file, with whether the rest shows that it must be read again whole.
    let oddities: [(&[u8], bool); 7] = [
        (b"", false),
        (b"# remark\r\n", false),
        (b"20000;OVER;1.5;7\r\n", false),
        (b"20000;1.234,5;1.5;7\r\n", false),
        ("20000;1.5;1.5;é\r\n".as_bytes(), false),
        (b"20000;1.5;1.5;\0\r\n", false),
        (b"20000;1.5;1.5;\xb0\r\n", true),
    ];
    for (index, (oddity, is_read_again)) in oddities.into_iter().enumerate() {
        let (before, after) = (rows(0..20_000), rows(20_001..30_000));
        let bytes =
            [b"time (s);speed (r/min);torque (N*m);other\r\n", before.as_bytes(), oddity, after.trim_end().as_bytes()]
                .concat();
        let (mut workbench, mut pieces) = (Workbench::default(), InPieces(bytes.clone(), 0));
        for omit in [vec![], vec![12_345]] {
            job.tables.insert("log".to_owned(), TableSource { omit, ..source.clone() });
            let whole =
                outcome(&mut Workbench::default(), &job, &mut Shelf([("a".to_owned(), bytes.clone())].into(), 0));
            assert!(whole == outcome(&mut workbench, &job, &mut pieces), "oddity {index}");
            assert!(index > 0 || whole.is_ok() && workbench.loaded["log"].content.is_none());
        }
        assert_eq!(pieces.1, usize::from(is_read_again), "oddity {index}");
    }
}
