use super::{CONVERTER, Lab, choose, record};
use crate::workbench::board::logging::Offer;
use crate::workbench::board::standing::State::{Current, DueSoon, NeverDone, Overdue, Waived};

const FLOW: &str = "linearity-diluted-exhaust-flow";

#[test]
fn a_waiver_holds_from_its_date_until_it_is_ended() {
    let mut lab = Lab::with(&[("DEF", "def-flow")]);
    lab.log("DEF", "linearity-def-flow", "ECM", "2026-03-02");
    lab.log("DEF", "linearity-def-flow", "No longer", "2026-04-01");
    let states = ["2026-03-01", "2026-03-02", "2026-04-01"].map(|day| lab.state("DEF", "linearity-def-flow", day));
    assert_eq!(states, [NeverDone, Waived, NeverDone]);
    assert_eq!(lab.on("2026-03-02").tally(), "1 waived");
}

#[test]
fn a_waiver_that_the_check_does_not_have_is_of_no_effect() {
    let mut lab = Lab::with(&[("Air", "dilution-air-flow")]);
    let check = "linearity-dilution-air-flow";
    let offer = Offer { value: "carbon-balance".into(), ..lab.offer("Air", check, "Waived") };
    lab.enter(&offer, record("Air", "2026-03-01")).unwrap();
    assert_eq!(lab.state("Air", check, "2026-03-02"), NeverDone);
}

#[test]
fn linearity_and_the_propane_check_cannot_waive_each_other() {
    let mut lab = Lab::with(&[("CVS", "cvs-ssv")]);
    let states = |lab: &Lab, day| [FLOW, "propane"].map(|check| lab.state("CVS", check, day));
    lab.log("CVS", "propane", "by linearity", "2026-03-01");
    assert_eq!(states(&lab, "2026-03-02"), [NeverDone, Waived]);
    lab.log("CVS", FLOW, "propane", "2026-03-01");
    assert_eq!(states(&lab, "2026-03-02"), [NeverDone, NeverDone]);
    choose(lab.save("CVS", "propane-check", "pass", "2026-03-02"), "sampler", "pfd-pm");
    assert_eq!(states(&lab, "2026-03-02"), [NeverDone, NeverDone]);
    lab.save("CVS", "propane-check", "pass", "2026-03-02");
    assert_eq!([states(&lab, "2026-03-02"), states(&lab, "2026-04-07")], [[Current; 2], [Overdue; 2]]);
    [FLOW, "propane"].iter().for_each(|check| lab.log("CVS", check, "carbon balance", "2026-04-07"));
    assert_eq!(states(&lab, "2026-04-07"), [Waived; 2]);
}

#[test]
fn a_meter_that_rests_on_the_cvs_stands_and_falls_with_its_propane_check() {
    let mut lab = Lab::with(&[("CVS", "cvs-ssv"), ("Air", "dilution-air-flow")]);
    let check = "linearity-dilution-air-flow";
    lab.log("Air", check, "of CVS", "2026-03-01");
    lab.save("CVS", "propane-check", "pass", "2026-03-02");
    lab.log("Air", "", "Major", "2026-03-05");
    lab.save("CVS", "propane-check", "pass", "2026-03-06");
    lab.log("CVS", "", "Taken out", "2026-03-07");
    let states =
        ["2026-03-01", "2026-03-04", "2026-03-05", "2026-03-06", "2026-03-07"].map(|day| lab.state("Air", check, day));
    assert_eq!(states, [NeverDone, Current, Overdue, Current, NeverDone]);
    assert_eq!(lab.state("CVS", "propane", "2026-03-05"), Current);
}

#[test]
fn a_lab_may_shorten_an_interval_and_never_lengthen_it() {
    let mut lab = Lab::with(&[("C-1", "converter")]);
    let offer = lab.offer("C-1", "converter", "interval");
    let set = |lab: &mut Lab, days: &str, date| {
        lab.enter(&Offer { value: days.into(), ..offer.clone() }, record("C-1", date))
    };
    assert!(["36", "0", "7.5", "-1"].iter().all(|days| set(&mut lab, days, "2026-03-01").is_err()));
    set(&mut lab, "7", "2026-03-01").unwrap();
    set(&mut lab, "", "2026-03-11").unwrap();
    lab.save("C-1", CONVERTER, "pass", "2026-03-02");
    let states = ["2026-03-09", "2026-03-10", "2026-03-11"].map(|day| lab.state("C-1", "converter", day));
    assert_eq!(states, [DueSoon, Overdue, Current]);
    choose(&mut lab.0[2], "value", "400");
    assert_eq!(lab.state("C-1", "converter", "2026-04-07"), Overdue);
}
