//! What a lab might save that must not make its cell look fit.

use serde_json::json;

use super::states::answer;
use super::{CONVERTER, Lab, choose, record};
use crate::framework::Job;
use crate::workbench::Question;
use crate::workbench::board::forms;
use crate::workbench::board::logging::Offer;
use crate::workbench::board::standing::State::{Current, Failed, NeverDone, Overdue};

const DAY: &str = "2026-03-10";
const IN_DOUBT: &str = "Not shown to be fit: a failed record is not counted";
/// Of a record that was saved at 09:00 UTC on `DAY`, 1 773 133 200 s after 1970 began.
const ID: &str = "019cd6f97a80-0";

fn fit() -> Lab {
    let mut lab = Lab::with(&[("Conv 1", "converter")]);
    lab.save("Conv 1", CONVERTER, "pass", "2026-03-02");
    lab
}

#[test]
fn a_failure_with_a_wrong_date_or_id_holds_the_cell_back_until_it_is_saved_again() {
    for (id, date) in [("Conv 1", "10/03/26"), ("Conv 1", ""), ("Conv 1", "2027-03-10"), ("Conv-1", DAY), ("", DAY)] {
        let mut lab = fit();
        lab.save(id, CONVERTER, "fail", date).record.id = ID.into();
        let mut again = lab.0[2].clone();
        lab.save("Other", CONVERTER, "pass", DAY).record.id = format!("{ID}1");
        let cell = lab.on(DAY);
        assert_eq!(cell.verdict().words, IN_DOUBT, "{id} {date}");
        let notes = [&cell.not_counted.notes[..], &cell.items[0].not_counted.notes].concat();
        assert!(matches!(&notes[..], [note] if note.contains("failed, and is not counted")), "{notes:?}");
        assert_eq!(lab.on("2026-03-08").verdict().words, "Fit to test");

        (again.record.equipment_id, again.record.date) = ("Conv 1".into(), DAY.into());
        lab.add(again).record.id = format!("{ID}2");
        assert_eq!(lab.state("Conv 1", "converter", DAY), Failed);
        lab.save("Conv 1", CONVERTER, "pass", DAY).record.id = format!("{ID}3");
        assert_eq!(lab.on(DAY).verdict().words, "Fit to test");
    }
}

#[test]
fn spaces_in_an_id_do_not_matter() {
    let mut lab = fit();
    lab.save("CONV1", CONVERTER, "fail", DAY);
    assert_eq!(lab.state("Conv 1", "converter", DAY), Failed);
}

#[test]
fn a_failed_linearity_of_another_system_holds_the_cell_back() {
    let mut lab = Lab::with(&[("Divider", "gas-divider")]);
    for (system, status, verdict) in [
        ("gas-divider", "pass", "Fit to test"),
        ("gas-analyzer", "fail", IN_DOUBT),
        ("gas-divider", "pass", "Fit to test"),
    ] {
        choose(lab.save("Divider", "linearity", status, DAY), "system", system);
        assert_eq!(lab.on(DAY).verdict().words, verdict);
    }
}

#[test]
fn a_pass_that_was_dated_ahead_does_not_count_when_its_day_comes() {
    // It was 23:00 in the zone that is furthest ahead.
    for (date, state) in [(DAY, Current), ("2026-03-11", NeverDone)] {
        let mut lab = Lab::with(&[("C-1", "converter")]);
        lab.save("C-1", CONVERTER, "pass", date).record.id = ID.into();
        assert_eq!(lab.state("C-1", "converter", "2026-03-12"), state);
    }
}

#[test]
fn a_pass_that_is_saved_again_does_not_hide_what_came_between() {
    for (check, entry, state) in [("", "Major", Overdue), ("converter", "failed", Failed)] {
        let mut lab = fit();
        let morning = lab.save("Conv 1", CONVERTER, "pass", DAY).clone();
        lab.add(morning.clone());
        assert!(lab.on(DAY).items[0].not_counted.notes.is_empty());
        lab.log("Conv 1", check, entry, DAY);
        lab.add(morning).record.notes = "A remark, added later".into();
        assert_eq!(lab.state("Conv 1", "converter", DAY), state);
        assert!(lab.on(DAY).items[0].not_counted.notes[0].contains("same readings"));
    }
}

#[test]
fn a_methane_factor_that_verifies_nothing_counts_only_after_work_on_the_fid() {
    let mut lab = Lab::with(&[("THC", "thc-fid")]);
    let mut state_after = |status, date, (input, value)| {
        choose(lab.save("THC", "fid-response-factor", status, date), input, value);
        lab.state("THC", "response-CH4", date)
    };
    let (blank, new, verified) = (("RF_last", ""), ("purpose", "determine"), ("RF_last", "1.05"));
    assert_eq!(state_after("pass", "2025-01-01", blank), Current);
    assert_eq!(state_after("pass", "2026-03-01", blank), Overdue);
    assert_eq!(state_after("pass", "2026-03-02", verified), Current);
    assert_eq!(state_after("fail", "2026-03-03", verified), Failed);
    assert_eq!(state_after("pass", "2026-03-04", blank), Failed);
    assert_eq!(state_after("pass", DAY, new), Failed);
    assert_eq!(lab.on(DAY).items[0].not_counted.notes.len(), 2);
    lab.log("THC", "fid-optimization", "passed", DAY);
    assert_eq!(lab.state("THC", "response-CH4", DAY), Current);
    lab.log("THC", "", "Major", DAY);
    assert_eq!(lab.state("THC", "response-CH4", DAY), Overdue);
}

#[test]
fn analyzers_are_not_fit_without_a_leak_check() {
    let mut lab = Lab::with(&[("O2", "analyzer")]);
    ["linearity-gas-analyzer", "response"].iter().for_each(|check| lab.log("O2", check, "passed", DAY));
    assert_eq!(lab.on(DAY).verdict().class, "fail");
    lab.enter(&Offer::installing("sampling-system"), record("Bench", "")).unwrap();
    lab.log("Bench", "leak", "passed", DAY);
    assert!(lab.on(DAY).verdict().words.starts_with("Fit to test"));
}

#[test]
fn a_pass_says_how_much_it_left_unchecked() {
    let mut lab = fit();
    lab.0[1].record.result["not_checked"] = json!([{}, {}]);
    assert_eq!(lab.on(DAY).items[0].rows[0].last(), "2026-03-02, passed\nCriteria not checked: 2");
}

#[test]
fn a_failure_that_names_no_cell_or_equipment_holds_back_those_that_it_may_be_about() {
    let mut lab = fit();
    let mut verdict_after = |id, procedure, status| {
        lab.save(id, procedure, status, DAY).record.cell.clear();
        lab.on(DAY).verdict().words
    };
    assert_eq!(verdict_after("", "quench", "fail"), "Fit to test");
    assert_eq!(verdict_after("Elsewhere", CONVERTER, "fail"), "Fit to test");
    assert_eq!(verdict_after("", CONVERTER, "fail"), IN_DOUBT);
    assert_eq!(verdict_after("Conv 1", CONVERTER, "pass"), "Fit to test");
}

#[test]
fn the_next_response_factor_is_compared_with_the_last_that_passed() {
    let after = |reading| {
        let mut job = Job::new("fid-response-factor");
        for (name, text) in [("x_ref", "90 ppm"), ("x_meas", reading), ("RF_last", "1.08")] {
            choose(&mut job, name, text);
        }
        forms::factor_after(&answer(&job, Question::Saved)).unwrap().parse::<f64>().unwrap()
    };
    assert_eq!([after("98.1 ppm"), after("108 ppm")], [1.09, 1.08]);
}
