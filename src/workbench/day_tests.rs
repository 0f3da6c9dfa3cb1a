use super::form_tests::{example, outcome};
use super::*;
use crate::run::table_sources::NoFiles;
use crate::table::Text;

fn file(name: &str, text: &str) -> TableSource {
    TableSource { name: Some(name.to_owned()), text: Some(text.to_owned()), ..TableSource::default() }
}

fn log(name: &str) -> TableSource {
    file(name, &format!("# {name}\n{}", include_str!("../../public/samples/emission-log.csv")))
}

fn cold_and_hot() -> Job {
    let mut job = example("emission-test");
    job.inputs.insert("starts".into(), Text("ftp".into()));
    job.tables.extend([("log".into(), log("monday-cold.csv")), ("log_2".into(), log("monday-hot.csv"))]);
    job
}

fn warns_of_last_test(job: &Job) -> bool {
    outcome(job).unwrap().warnings.iter().any(|warning| warning.contains("from the test before"))
}

#[test]
fn another_tests_log_and_checks_are_not_used_without_a_word() {
    let (procedure, mut job) = (find("emission-test").unwrap(), cold_and_hot());
    assert!(!warns_of_last_test(&job));
    test_day::replace_table(procedure, &mut job, "log", Some(log("tuesday-cold.csv")));
    let question = test_day::question(&job, "log").unwrap();
    assert!(
        question.contains("monday-hot.csv") && question.contains("postspan") && warns_of_last_test(&job),
        "{question}"
    );

    test_day::replace_table(procedure, &mut job, "log_2", Some(log("tuesday-hot.csv")));
    assert!(test_day::question(&job, "log").is_none() && !test_day::question(&job, "log_2").unwrap().contains(".csv"));
    let cleared = test_day::without_rest(procedure, &job, &mut NoFiles).unwrap();
    assert_eq!(["log", "log_2"].map(|name| cleared.tables[name].title()), ["tuesday-cold.csv", "tuesday-hot.csv"]);
    let analyzers = cleared.tables["analyzers"].text.as_ref().unwrap();
    assert!(cleared.handed.is_empty() && analyzers.contains("140000") && !analyzers.contains("139600"));

    test_day::keep_rest(procedure, &mut job);
    assert!(!warns_of_last_test(&job));
}

#[test]
fn removing_a_log_first_does_not_get_round_the_question() {
    let (procedure, mut job) = (find("emission-test").unwrap(), cold_and_hot());
    test_day::replace_table(procedure, &mut job, "log", None);
    test_day::replace_table(procedure, &mut job, "log", Some(log("tuesday-cold.csv")));
    assert!(warns_of_last_test(&job));
}

#[test]
fn a_first_log_and_a_change_to_the_set_up_ask_nothing() {
    let (procedure, mut job) = (find("emission-test").unwrap(), example("emission-test"));
    test_day::replace_table(procedure, &mut job, "log_2", Some(log("hot.csv")));
    test_day::replace_table(procedure, &mut job, "analyzers", None);
    assert!(job.handed.is_empty());
}

#[test]
fn a_set_up_is_told_from_a_test_that_was_made_from_it() {
    let set_up = test_day::named(set_up::of(&cold_and_hot(), &mut NoFiles).unwrap(), " Cell 4 ", "2026-03-02");
    let next = set_up::of(&set_up, &mut NoFiles).unwrap();
    assert!(test_day::is_set_up(&set_up) && !test_day::is_set_up(&next) && next.set_up_name == "Cell 4");
    assert!(outcome(&next).err().unwrap().lacks(&Place::Table("log".into())));
}

#[test]
fn a_batch_has_a_row_to_each_file_and_one_bad_file_stops_no_other() {
    let sample = include_str!("../../public/samples/cfv.csv");
    let files = [file("a.csv", sample), file("bad.csv", "p_in (kPa)\n99\n"), file("c.csv", sample)];
    let job = batch::with_files(example("cfv-calibration"), &files);
    let shown = batch::run(&job, "points", &mut NoFiles).unwrap();
    let rows: Vec<_> = shown.rows.iter().map(|row| (row.file.as_str(), row.status.as_str())).collect();
    assert_eq!(rows, [("a.csv", "warned"), ("bad.csv", "refused"), ("c.csv", "warned")]);
    // One test's molar mass serves them all.
    assert!(shown.warnings.len() == 1 && shown.warnings[0].contains("M_mix") && shown.rows[0].remarks.is_empty());
    let alone = outcome(&example("cfv-calibration")).unwrap().outputs[0].2.clone();
    assert!(shown.rows[2].figures[0] == alone && shown.summary[0].1[0] == alone && shown.csv.lines().count() == 4);
}

#[test]
fn the_next_test_keeps_each_gass_own_unit() {
    let (mut job, text) =
        (example("emission-test"), "species\tbasis\trefspan (ppm)\tpostspan (ppm)\nCO2\tdry\t14 %\t13.96 %\n");
    let typed = grid::Grid::of(&file(crate::table::TYPED, text)).unwrap().source(&TableSource::default());
    job.tables.insert("analyzers".into(), typed);
    let next = set_up::of(&job, &mut NoFiles).unwrap();
    assert_eq!(grid::Grid::of(&next.tables["analyzers"]).unwrap().rows, [["CO2", "dry", "14 %", ""]]);
}
