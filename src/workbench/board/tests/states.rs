use serde_json::json;

use super::{CONVERTER, Lab, TODAY, choose, record};
use crate::framework::{Job, Record};
use crate::procedures::find;
use crate::run::table_sources::NoFiles;
use crate::workbench::board::logging::Offer;
use crate::workbench::board::standing::State::{Current, DueSoon, Failed, NeverDone, Overdue};
use crate::workbench::board::{cell, forms};
use crate::workbench::{Question, Reply, Workbench, archive};

fn converter() -> Lab {
    Lab::with(&[("C-1", "converter")])
}

pub fn answer(job: &Job, question: Question) -> Job {
    let Reply::Text(text) = Workbench::default().ask(job, &question, &mut NoFiles) else { panic!("refused") };
    Job::parse(&text).unwrap()
}

/// A form's sample, as if it had been measured, with its result.
fn measured(procedure: &str, id: &str, change: fn(&mut Job)) -> Job {
    let mut job = Job { simulated: false, ..find(procedure).unwrap().examples[0].job(procedure) };
    job.tables.values_mut().for_each(|source| source.simulated = false);
    job.record = record(id, "2026-03-02");
    change(&mut job);
    answer(&job, Question::Saved)
}

#[test]
fn a_pass_is_good_through_day_35_and_not_before_its_date() {
    let mut lab = converter();
    lab.save(" c-1 ", CONVERTER, "pass", "2028-02-01");
    lab.save("C-2", CONVERTER, "pass", "2028-03-01");
    // February has 29 days in 2028.
    let days = ["2028-01-31", "2028-02-01", "2028-02-28", "2028-02-29", "2028-03-07", "2028-03-08"];
    assert_eq!(
        days.map(|day| lab.state("C-1", "converter", day)),
        [NeverDone, Current, Current, DueSoon, DueSoon, Overdue]
    );
    assert_eq!(days.map(|day| lab.on(day).verdict().class), ["fail", "pass", "pass", "pass", "pass", "fail"]);
}

#[test]
fn the_latest_result_decides_by_its_date_and_then_by_when_it_was_saved() {
    let mut lab = converter();
    lab.save("C-1", CONVERTER, "fail", "2026-03-10");
    lab.save("C-1", CONVERTER, "pass", "2026-03-02");
    assert_eq!(["2026-03-09", "2026-03-10"].map(|day| lab.state("C-1", "converter", day)), [Current, Failed]);
    lab.save("C-1", CONVERTER, "pass", "2026-03-10");
    assert_eq!(lab.state("C-1", "converter", "2026-03-10"), Current);
    lab.log("C-1", "converter", "failed", "2026-03-10");
    lab.save("C-1", CONVERTER, "pass", "2026-03-10").record.name = format!("Morning{}", archive::COPY);
    lab.log("C-1", "", "Major", "2026-03-11");
    assert_eq!(lab.state("C-1", "converter", "2026-03-12"), Failed);
}

#[test]
fn a_pass_with_warnings_never_looks_clean() {
    let mut lab = converter();
    lab.save("C-1", CONVERTER, "pass", "2026-03-02").record.result["warnings"] = json!(["Odd."]);
    let cell = lab.on("2026-03-03");
    assert_eq!(cell.items[0].rows[0].mark().html(), "<b class=\"mark warned\">Current with 1 warning</b>");
    assert_eq!(cell.verdict().html(), "<b class=\"mark warned\">Fit to test, with warnings</b>");
}

#[test]
fn simulated_data_never_makes_a_cell_fit_or_hides_a_measurement() {
    let mut lab = converter();
    lab.save("C-1", CONVERTER, "pass", "2026-03-02").simulated = true;
    assert_eq!(lab.on("2026-03-03").items[0].rows[0].mark().words, "Current, on simulated data");
    assert_eq!(lab.on("2026-03-03").verdict().class, "fail");
    lab.save("C-1", CONVERTER, "fail", "2026-03-01");
    assert_eq!(lab.state("C-1", "converter", "2026-03-03"), Failed);
    assert!(lab.on("2026-03-03").items[0].not_counted.notes[0].contains("simulated"));
}

#[test]
fn work_makes_due_only_the_checks_that_follow_from_it() {
    let mut lab = Lab::with(&[("NOx", "cld"), ("C-1", "converter"), ("Bench", "sampling-system")]);
    let checks =
        [("NOx", "converter"), ("NOx", "quench"), ("NOx", "response"), ("C-1", "converter"), ("Bench", "leak")];
    checks.iter().for_each(|(id, check)| lab.log(id, check, "passed", "2026-03-02"));
    let states = |lab: &Lab| checks.map(|(id, check)| lab.state(id, check, "2026-03-02"));
    lab.log("NOx", "", "Major", "2026-03-01");
    lab.log("NOx", "", "Major", "2026-03-03");
    assert_eq!(states(&lab), [Current, Current, Current, Current, DueSoon]);
    lab.log("NOx", "", "Major", "2026-03-02");
    assert_eq!(states(&lab), [Overdue, Overdue, Current, Current, DueSoon]);
    lab.log("NOx", "", "response", "2026-03-02");
    lab.log("Bench", "", "pre-filter", "2026-03-02");
    lab.save("NOx", "quench", "pass", "2026-03-02");
    assert_eq!(states(&lab), [Overdue, Current, Overdue, Current, Overdue]);
}

#[test]
fn optimizing_a_thc_fid_makes_its_factors_and_oxygen_check_due() {
    let mut lab = Lab::with(&[("THC", "thc-fid")]);
    let checks = ["response-CH4", "response-C2H6", "fid-o2", "linearity-gas-analyzer"];
    checks.iter().for_each(|check| lab.log("THC", check, "passed", "2026-03-02"));
    lab.log("THC", "fid-optimization", "passed", "2026-03-03");
    choose(lab.save("THC", "fid-response-factor", "pass", "2026-03-03"), "gas", "CH4");
    assert_eq!(checks.map(|check| lab.state("THC", check, "2026-03-04")), [Current, Overdue, Overdue, Current]);
}

#[test]
fn a_leak_check_serves_its_own_day_and_says_that_the_hour_is_not_known() {
    let mut lab = Lab::with(&[("Bench", "sampling-system")]);
    lab.add(measured("leak-verification", "Bench", |_| ()));
    assert_eq!(lab.on("2026-03-02").verdict().words, "Not shown to be fit: some data is simulated");
    lab.add(measured("leak-verification", "Bench", |job| choose(job, "n_leak", "0.00003 mol/s")));
    assert_eq!(lab.on("2026-03-02").verdict().words, "Fit to test, within 8 hours of the day's checks");
    assert_eq!(lab.state("Bench", "leak", "2026-03-03"), Overdue);
    lab.add(measured("leak-verification", "Bench", |job| choose(job, "n_leak", "0.00005 mol/s")));
    assert_eq!(lab.state("Bench", "leak", "2026-03-02"), Failed);
}

#[test]
fn a_record_of_something_else_is_named_and_not_counted() {
    let mut lab = Lab::with(&[("Dyno", "torque")]);
    lab.add(measured("linearity", "Dyno", |_| ()));
    lab.add(measured("torque-calibration", "Dyno", |job| {
        job.tables.clear();
        choose(job, "m", "20 kg");
    }));
    lab.add(measured("torque-calibration", "Dyno", |job| job.record.date = "02-03-26".into()));
    lab.add(measured("torque-calibration", "Dyno", |job| job.inputs.clear()));
    let states = |lab: &Lab| ["linearity-torque", "calibration-torque"].map(|check| lab.state("Dyno", check, TODAY));
    assert_eq!(states(&lab), [NeverDone, NeverDone]);
    let notes = lab.on(TODAY).items[0].not_counted.notes.clone();
    assert_eq!(notes.len(), 3);
    assert!(
        notes.iter().zip(["another kind", "no table", "its date"]).all(|(note, why)| note.contains(why)),
        "{notes:?}"
    );
    lab.add(measured("torque-calibration", "Dyno", |_| ()));
    assert_eq!(states(&lab), [NeverDone, Current]);
}

#[test]
fn equipment_is_in_a_cell_from_its_installation_until_it_is_taken_out() {
    let mut lab = Lab::default();
    let install = |lab: &mut Lab, date| lab.enter(&Offer::installing("converter"), record("C-1", date));
    lab.save("C-1", CONVERTER, "pass", "2026-03-02");
    install(&mut lab, "2026-03-02").unwrap();
    assert!(install(&mut lab, "2026-03-03").unwrap_err().message.contains("already"));
    let removal = lab.offer("C-1", "", "Taken out");
    assert!(lab.enter(&removal, record("C-1", "2026-03-01")).is_err());
    lab.enter(&removal, record("C-1", "2026-03-05")).unwrap();
    assert!(install(&mut lab, "").unwrap_err().message.contains("came back"));
    install(&mut lab, "2026-03-09").unwrap();
    let verdicts = ["2026-03-01", "2026-03-04", "2026-03-05", "2026-03-09"].map(|day| lab.on(day).verdict().words);
    assert_eq!(verdicts, ["No equipment is listed", "Fit to test", "No equipment is listed", "Not fit to test"]);
    assert_eq!(lab.on("2026-03-09").items[0].rows[0].next(), "After installation on 2026-03-09");
}

#[test]
fn an_item_may_serve_two_cells_but_an_id_is_of_one_kind() {
    let mut lab = converter();
    let elsewhere = || Record { cell: "Cell 5".into(), ..record("c-1", "2026-03-03") };
    assert!(lab.enter(&Offer::installing("cld"), elsewhere()).unwrap_err().message.contains("another kind"));
    lab.enter(&Offer::installing("converter"), elsewhere()).unwrap();
    lab.save("C-1", CONVERTER, "pass", "2026-03-02");
    assert_eq!(cell::names(&lab.jobs()), ["Cell 4", "Cell 5"]);
    assert_eq!((lab.on(TODAY).items.len(), lab.state("C-1", "converter", "2026-03-04")), (1, Current));
}

#[test]
fn an_entry_that_cannot_be_right_is_refused() {
    let mut lab = converter();
    let passed = lab.offer("C-1", "converter", "passed");
    let bare = || Record { notes: " ".into(), ..record("C-1", TODAY) };
    for (offer, record, why) in [
        (passed.clone(), record("C-1", "2030-01-02"), "still to come"),
        (passed.clone(), record("C-1", ""), "date"),
        (passed, bare(), "where its readings are"),
        (lab.offer("C-1", "converter", "Waived"), bare(), "reason"),
        (Offer::installing(""), record("X", ""), "kind"),
        (Offer::installing("cld"), record(" ", ""), "id"),
        (Offer::installing("cld"), Record { cell: String::new(), ..record("X", "") }, "cell"),
        (Offer::installing("warp drive"), record("X", ""), "does not know"),
    ] {
        assert!(lab.enter(&offer, record).unwrap_err().message.contains(why), "{why}");
    }
}

#[test]
fn a_check_starts_from_that_items_last_set_up() {
    let mut lab = Lab::with(&[("Dyno", "torque")]);
    let [calibration, linearity] = [0, 1].map(|index| lab.on(TODAY).items[0].rows[index].check);
    lab.add(measured("torque-calibration", "Dyno", |job| choose(job, "L", "999 mm")));
    lab.add(measured("torque-calibration", "Dyno", |job| job.record.date = "2025-01-01".into()));
    lab.add(measured("torque-calibration", "Dyno", |job| job.simulated = true));
    lab.add(measured("torque-calibration", "Other", |_| ()));
    let start = |check| answer(&forms::to_start(&lab.jobs(), "Dyno", check).unwrap(), Question::SetUp);
    let next = start(calibration);
    assert_eq!((&*next.inputs["L"].0, &*next.record.equipment_id, &*next.record.date), ("999 mm", "Dyno", ""));
    assert!(next.tables.is_empty() && next.record.result.is_null());
    assert_eq!(start(linearity).inputs["system"].0, "torque");
}

#[test]
fn records_of_format_1_count_and_the_board_survives_a_backup() {
    let mut lab = Lab::with(&[("CFV-7", "cvs-cfv")]);
    let saved = archive::unpack(include_bytes!("../../../../tests/saved/format-1.json").to_vec()).unwrap();
    lab.0.extend(saved.into_iter().map(Result::unwrap));
    lab.log("CFV-7", "", "Major", "2026-06-01");
    let backup = archive::backup(lab.0.iter().map(|job| answer(job, Question::Portable).to_json()));
    let restored = Lab(archive::unpack(backup.into_bytes()).unwrap().into_iter().map(Result::unwrap).collect());
    assert_eq!(restored.0, lab.0);
    let states = ["2026-03-01", "2026-03-02", "2026-06-01"].map(|day| restored.state("CFV-7", "calibration-cfv", day));
    assert_eq!(states, [NeverDone, Current, Overdue]);
}
