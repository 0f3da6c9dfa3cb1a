use super::{CELL, CONVERTER, Lab, TODAY, record};
use crate::framework::Job;
use crate::present::document::Document;
use crate::procedures::find;
use crate::run::set_up;
use crate::run::table_sources::NoFiles;
use crate::workbench::board::{calendar, wording};

const NOW: &str = "2026-03-03T10:56:25.123Z";

fn test_on(date: &str) -> Job {
    Job { record: record("Engine 1", date), ..find("gravity").unwrap().examples[0].job("gravity") }
}

#[test]
fn a_report_lists_the_checks_as_they_stood_on_the_tests_date() {
    let mut lab = Lab::with(&[("<i>C-1", "converter")]);
    lab.save("<i>C-1", CONVERTER, "pass", "2026-03-02");
    lab.save("<i>C-1", CONVERTER, "fail", "2026-05-01");
    let report = |test: &Job| {
        Document::in_cell(test, &mut NoFiles, &wording::for_report(&lab.jobs(), test, TODAY)).unwrap().article
    };
    let article = report(&test_on("2026-03-10"));
    assert!(article.contains("<td>Test cell</td><td>Cell 4 on 2026-03-10: Fit to test</td>"));
    assert!(article.contains("<td>Current</td><td>2026-03-02, passed</td><td>Good through 2026-04-06</td>"));
    assert!(article.contains("&lt;i&gt;C-1") && !article.contains("<i>C-1"));
    assert!(report(&test_on("2026-04-07")).contains("<td>Overdue</td>"));
    assert!(report(&test_on("")).contains("Cell 4 on 2030-01-01: Not fit to test"));
    assert!(report(&test_on("March")).contains("its checks are not shown"));
    let mut elsewhere = test_on("2026-03-10");
    elsewhere.record.cell = "Cell 9".into();
    assert!(report(&elsewhere).contains("No equipment is listed"));
    elsewhere.record.cell.clear();
    assert!(!report(&elsewhere).to_lowercase().contains("test cell"));
}

#[test]
fn the_cell_stays_for_the_next_test_and_the_command_says_what_it_cannot_show() {
    let test = test_on("2026-03-10");
    assert_eq!(set_up::of(&test, &mut NoFiles).unwrap().record.cell, CELL);
    assert!(Document::of(&test, &mut NoFiles).unwrap().article.contains("Cell 4: its checks are not shown"));
}

#[test]
fn what_is_due_comes_worst_first() {
    let mut lab = Lab::with(&[("A", "converter"), ("B", "converter"), ("C", "converter"), ("D", "converter")]);
    lab.save("A", CONVERTER, "pass", "2026-03-02");
    lab.save("C", CONVERTER, "fail", "2026-03-02");
    lab.save("D", CONVERTER, "pass", "2026-04-01");
    let due = ["Failed: C", "Never done: B", "Due soon: A"].map(|start| format!("{start}, NO₂-to-NO converter"));
    assert_eq!(lab.on("2026-04-01").due(), due);
    assert_eq!(lab.on("2026-04-01").tally(), "1 failed, 1 never done, 1 due soon, 1 current");
}

#[test]
fn the_calendar_is_escaped_and_folded_and_keeps_its_ids() {
    let odd = format!("a;b,c\\d\r\nEND:VEVENT {}", "µ".repeat(90));
    let mut lab = Lab::with(&[("C-1", "converter"), (&odd, "converter"), ("Bench", "sampling-system")]);
    lab.save("C-1", CONVERTER, "pass", "2026-03-02");
    let file = calendar::file(&lab.on("2026-03-03"), NOW).unwrap();
    assert!(file.starts_with("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:") && file.ends_with("\r\nEND:VCALENDAR\r\n"));
    assert!(file.split("\r\n").all(|line| line.len() <= 75 && !line.contains(['\r', '\n'])));
    let values = |file: &str, name: &str| -> Vec<String> {
        file.replace("\r\n ", "").lines().filter_map(|line| Some(line.strip_prefix(name)?.to_owned())).collect()
    };
    assert_eq!(values(&file, "DTSTART;VALUE=DATE:"), ["20260406", "20260303"]);
    assert_eq!(values(&file, "DTSTAMP:"), ["20260303T105625Z"; 2]);
    assert_eq!(values(&file, "END:"), ["VEVENT", "VEVENT", "VCALENDAR"]);
    let summary = format!(r"Cell 4\, a\;b\,c\\d\nEND:VEVENT {}: NO₂-to-NO converter is due", "µ".repeat(90));
    assert_eq!(values(&file, "SUMMARY:")[1], summary);
    let ids = values(&file, "UID:");
    assert_ne!(ids[0], ids[1]);
    assert_eq!(values(&calendar::file(&lab.on(TODAY), NOW).unwrap(), "UID:"), ids);
    assert_eq!(calendar::file(&Lab::with(&[("Bench", "sampling-system")]).on(TODAY), NOW), None);
}
