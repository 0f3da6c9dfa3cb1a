use super::{Lab, TODAY};
use crate::cfr::schedule::equipment::{KINDS, find};
use crate::framework::Form;
use crate::procedures;
use crate::run::set_up;
use crate::run::table_sources::NoFiles;
use crate::workbench::board::forms;

/// The table of 1065.303, read again: a kind, and each of its sections with any interval.
const TABLE: &str = "\
    speed torque electrical-power current-and-voltage fuel-flow fuel-scale def-flow def-scale gas-divider: 307=370
    intake-air-flow dilution-air-flow batch-sampler-flow pfd cvs cvs-cfv cvs-ssv cvs-pdp: 307=370
    ftir h2o-ftir n2o-ftir nh3-ftir photoacoustic pm-balance pressure temperature dewpoint other-dewpoint: 307=370
    cld nduv co-ndir co2-ndir thc-fid cutter-fid gc-fid n2o nh3 analyzer: 307=35
    raw-exhaust-flow: 307=185 330
    gc-ecd: 307
    torque: 310
    pressure temperature dewpoint other-dewpoint: 315
    fuel-flow: 320
    intake-air-flow: 325
    cvs cvs-cfv cvs-ssv cvs-pdp: 340 341=35
    pfd: 341=35
    chiller: 342 376
    membrane: 342=35
    sampling-system: 345=0
    co2-ndir: 308 350
    co-ndir: 308 355
    thc-fid: 308 360(b) 360(c) 360(d)=185 360(f)=185 362
    cutter-fid: 308 360(b) 362 365=185
    ftir: 308 366
    photoacoustic: 369
    cld: 308 370 378=35
    nduv: 308 372
    n2o n2o-ftir: 308 375
    converter: 378=35
    humidity-generator: 365(g)=370
    pm-balance: 390(b)=370 390(c)
    inertial-balance: 395=370";

#[test]
fn each_kind_has_the_checks_and_intervals_of_the_table() {
    for (kinds, rows) in TABLE.lines().map(|line| line.split_once(": ").unwrap()) {
        for (kind, row) in kinds.split_whitespace().flat_map(|kind| rows.split(' ').map(move |row| (kind, row))) {
            let (section, days) = row.split_once('=').map_or((row, None), |(own, days)| (own, days.parse().ok()));
            let check =
                find(kind).unwrap().checks.iter().find(|own| own.paragraph.starts_with(&format!("1065.{section}")));
            assert_eq!(check.map(|check| check.days), Some(days), "{kind} {row}");
        }
    }
}

#[test]
fn an_interference_check_can_be_waived_only_where_its_section_allows() {
    for check in KINDS.iter().flat_map(|kind| kind.checks).filter(|check| check.title == "Interference") {
        let has_no_exception = ["1065.369", "1065.375", "1065.377"].contains(&check.paragraph);
        assert_eq!(check.waivers.is_empty(), has_no_exception, "{}", check.paragraph);
    }
}

#[test]
fn ids_are_not_repeated_and_no_kind_is_fit_without_a_check() {
    for kind in KINDS {
        assert_eq!(KINDS.iter().filter(|own| own.id == kind.id).count(), 1);
        let is_once = |id| kind.checks.iter().filter(|own| own.id == id).count() == 1;
        assert!(kind.checks.iter().all(|check| is_once(check.id)), "{}", kind.id);
        assert_eq!(Lab::with(&[("X", kind.id)]).on(TODAY).verdict().words, "Not fit to test");
    }
}

#[test]
fn every_form_and_choice_of_the_schedule_is_in_the_catalogue() {
    let mut faults = std::collections::BTreeSet::new();
    for check in KINDS.iter().flat_map(|kind| kind.checks) {
        for (index, form) in forms::of(check).into_iter().enumerate() {
            let Ok(procedure) = procedures::find(form.procedure) else {
                faults.insert(format!("no procedure {}", form.procedure));
                continue;
            };
            let is_offered = |(name, value): (&str, &str)| match procedure.input(name).map(|input| input.form) {
                Some(Form::Choice(options)) => options.iter().any(|option| option.0 == value),
                _ => false,
            };
            let started = set_up::of(&forms::to_start(&[], "X", check).unwrap(), &mut NoFiles).unwrap();
            if !form.choice.is_none_or(is_offered) || index == 0 && !form.is_of(&started) {
                faults.insert(format!("{} does not have or keep {:?}", form.procedure, form.choice));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
