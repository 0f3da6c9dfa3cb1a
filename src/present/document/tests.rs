use super::Document;
use crate::framework::{Job, Record};
use crate::procedures::tests::job;
use crate::procedures::{CATALOG, find};
use crate::run::table_sources::NoFiles;
use crate::table::{Separator, TYPED, Text};
use crate::workbench::transfer;

const MARKUP: &str = "<b>leak</b> & drift";
const AS_TEXT: &str = "&lt;b&gt;leak&lt;/b&gt; &amp; drift";

fn document(job: &Job) -> Document {
    Document::of(job, &mut NoFiles).unwrap()
}

fn sample(id: &str) -> Job {
    find(id).unwrap().examples.iter().find(|example| example.is_sample()).unwrap().job(id)
}

/// The rows of each table under a heading, as cells of text.
fn tables(article: &str, title: &str) -> Vec<Vec<Vec<String>>> {
    let section = article.split_once(&format!("<h2>{title}</h2>")).unwrap_or_else(|| panic!("no {title}")).1;
    let text = |cell: &str| {
        let pieces = cell.replace("<br>", " ");
        pieces.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect::<String>()
    };
    let row = |row: &str| {
        row.split("<t").skip(1).filter(|own| !own.starts_with("body")).map(|own| text(own).trim().to_owned()).collect()
    };
    let table = |table: &str| table.split("<tr").skip(1).map(row).collect();
    section.split("</section>").next().unwrap().split("<table").skip(1).map(table).collect()
}

fn typed(text: &str) -> Job {
    let mut job = job("regression", "", &[("points", text)]);
    let source = job.tables.get_mut("points").unwrap();
    (source.name, source.separator, source.header_row) = (Some(TYPED.to_owned()), Some(Separator::Tab), Some(1));
    job
}

fn entered(job: &Job) -> Vec<Vec<Vec<String>>> {
    tables(&document(job).article, &format!("{}, as entered", find("regression").unwrap().tables[0].title))
}

#[test]
fn typed_cells_stand_under_their_headings_and_stay_text() {
    let found = entered(&typed(&format!("y_ref\tremark\ty\n1.50\t\t2\n2\t{MARKUP}\t3\n3\t\t5\n")));
    let rows = [["Row", "yref", "remark", "y"], ["1", "1.50", "", "2"], ["2", "2", AS_TEXT, "3"], ["3", "3", "", "5"]];
    assert_eq!(found, [rows]);
}

#[test]
fn a_table_too_wide_for_the_page_goes_on_below_with_its_row_numbers() {
    let more = |cell: &dyn Fn(usize) -> String| (0..12).map(|index| format!("\t{}", cell(index))).collect::<String>();
    let rows: String =
        (1..=3).map(|row| format!("{row}\t{}{}\n", row * row, more(&|own| format!("{row}000.{own:04}")))).collect();
    let found = entered(&typed(&format!("y_ref\ty{}\n{rows}", more(&|own| format!("extra{own}")))));
    assert_eq!(found.iter().map(|table| table[0].len() - 1).collect::<Vec<_>>(), [9, 5]);
    assert_eq!([&found[1][3][0], &found[1][0][5], &found[1][3][5]], ["3", "extra11", "3000.0011"]);
}

#[test]
fn every_calibration_prints_each_reading_of_its_file() {
    let ids: Vec<&str> = CATALOG.iter().map(|own| own.id).filter(|id| id.ends_with("calibration")).collect();
    assert!(ids.len() >= 6, "{ids:?}");
    for procedure in ids.into_iter().map(|id| find(id).unwrap()) {
        let Some(example) = procedure.examples.iter().find(|example| example.is_sample()) else { continue };
        let (job, spec) = (example.job(procedure.id), procedure.tables[0]);
        let printed = tables(&document(&job).article, &format!("{}, as read", spec.title));
        let lines = job.tables[spec.name].text.as_ref().unwrap().lines().filter(|line| !line.starts_with('#'));
        for (row, line) in lines.enumerate().skip(1) {
            let cells: Vec<&str> = printed.iter().flat_map(|table| &table[row][1..]).map(String::as_str).collect();
            assert_eq!(cells.join(","), line, "{}", procedure.id);
        }
    }
}

#[test]
fn a_reading_is_headed_by_its_symbol_the_labs_name_and_the_unit_that_it_was_read_in() {
    let mut job = sample("ssv-calibration");
    let source = job.tables.get_mut("points").unwrap();
    source.text = source.text.as_ref().map(|text| text.replace("p_in (kPa)", "PT-101"));
    source.columns.insert("p_in".to_owned(), "PT-101".to_owned());
    source.units.insert("p_in".to_owned(), "kPa".to_owned());
    assert_eq!(tables(&document(&job).article, "Calibration points, as read")[0][0][2], "pin PT-101 kPa");
}

#[test]
fn a_flow_and_a_test_name_their_calibration_until_its_values_are_gone() {
    let record =
        Record { name: MARKUP.into(), equipment_id: "SSV-2".into(), date: "2026-03-02".into(), ..Record::default() };
    let mut calibration = Job { record, ..sample("ssv-calibration") };
    calibration.tables.get_mut("points").unwrap().name = Some("march.csv".to_owned());
    let report = document(&calibration).report;
    let named = format!("Record: {AS_TEXT} Equipment: SSV-2 Date: 2026-03-02 Source: march.csv");
    let hand = |index: usize, onto: Job| {
        Job::parse(&transfer::handed(&calibration, &report, &report.handoffs[index].label, onto).unwrap().to_json())
            .unwrap()
    };
    let printed = |job: &Job| tables(&super::handed_over(job), "Inputs from earlier results")[0][1].clone();
    assert_eq!(printed(&hand(1, Job::new("emission-test")))[..2], ["SSV calibration", &named]);

    let mut flow = hand(0, job("ssv-flow", "p_in = 99 kPa | T_in = 298 K | dp = 4.5 kPa | M_mix = 28.78 g/mol", &[]));
    assert!(document(&flow).article.contains("Equipment: SSV-2") && !printed(&flow)[2].contains("Changed"));
    flow.inputs.insert("a0".to_owned(), Text("0.99".to_owned()));
    assert!(printed(&flow)[2].ends_with("Changed since: a0"), "{:?}", printed(&flow));
    flow.inputs.values_mut().for_each(|text| text.0.insert(0, '0'));
    assert_eq!(super::handed_over(&flow), "");
}

#[test]
fn with_no_date_entered_the_report_has_its_own_and_says_so() {
    let mut job = job("gravity", "latitude = 45 deg", &[]);
    let today = || format!("<td>{} (of this report; none was entered)</td>", chrono::Local::now().date_naive());
    let (before, article) = (today(), document(&job).article);
    assert!(article.contains(&before) || article.contains(&today()));
    job.record.date = "2020-02-29".to_owned();
    assert!(document(&job).article.contains("<td>Date</td><td>2020-02-29</td>"));
}

#[test]
fn the_reason_for_leaving_a_point_out_is_given_or_said_to_be_lacking() {
    let points = r#""text": "y_ref,y\n1,2\n2,3\n3,5\n4,6\n5,oops\n6,9\n7,9\n", "omit": [2, 3, 5]"#;
    let with = |reasons: &str| {
        Job::parse(&format!(
            r#"{{"procedure": "regression", "tables": {{"points": {{{points}, "reasons": {reasons}}}}}}}"#
        ))
    };
    let job = with(&format!(r#"{{"2": "{MARKUP}", "3": " ", "5": "smudged", "7": "noisy"}}"#)).unwrap();
    assert_eq!(Job::parse(&job.to_json()).unwrap(), job);
    let Document { report, article } = document(&job);
    let reasons = [
        format!("left out by the user: {MARKUP}"),
        "left out by the user, with no reason given".to_owned(),
        "a missing or impossible value, left out by the user: smudged".to_owned(),
    ];
    assert_eq!(report.omitted.iter().map(|own| own.reason.clone()).collect::<Vec<_>>(), reasons);
    assert!(report.notes.contains(&format!("Table points: row 2 (line 3) not used: {}.", reasons[0])));
    assert!(report.notes.contains(&format!("Table points: row 3 (line 4) not used: {}.", reasons[1])));
    assert!(report.notes.iter().any(|note| note.contains("the reason given for row 7 is not used")));
    assert!(report.warnings.iter().any(|warning| warning.ends_with("smudged.")));
    let printed: Vec<String> = tables(&article, "Omitted points")[0][1..].iter().map(|row| row[3].clone()).collect();
    assert_eq!(printed, reasons.map(|reason| reason.replace(MARKUP, AS_TEXT)));
    assert!(article.contains("<tr class=\"left-out\"><td>5</td><td>5</td><td>oops</td>"));
    assert!(with(r#"{"second": "leak"}"#).unwrap_err().to_string().contains("points"));
}
