use super::finding::{by_columns, by_words};
use super::form::{Layout, Part, layout};
use super::grid::Grid;
use super::*;
use crate::procedures::CATALOG;
use crate::run::table_sources::NoFiles;
use crate::table::Text;
use crate::units::UnitSystem;

pub(super) fn example(procedure: &str) -> Job {
    find(procedure).unwrap().examples[0].job(procedure)
}

pub(super) fn outcome(job: &Job) -> std::result::Result<Box<Shown>, Refusal> {
    Workbench::default().outcome(job, &mut NoFiles)
}

fn needs(job: &Job) -> Vec<String> {
    let name = |Need { place: Place::Input(name) | Place::Table(name), .. }| name;
    outcome(job).err().unwrap().needs.into_iter().map(name).collect()
}

#[test]
fn everything_that_is_missing_is_listed_at_once() {
    let mut job = Job::new("ssv-calibration");
    assert_eq!(needs(&job), ["points", "d_t", "beta", "M_mix"]);
    // Each is one of two ways.
    job.inputs.extend([("A_t".into(), Text("0.01824 m2".into())), ("x_H2O".into(), Text("0.0169 mol/mol".into()))]);
    assert_eq!(needs(&job), ["points", "beta"]);
}

#[test]
fn every_empty_form_says_what_it_needs() {
    for procedure in CATALOG {
        let refusal = outcome(&Job::new(procedure.id)).err().unwrap();
        assert!(refusal.is_only_lack(), "{}: {}", procedure.id, refusal.message);
    }
}

#[test]
fn a_fault_is_named_by_its_label_and_is_not_a_need() {
    let mut job = example("cfv-calibration");
    job.inputs.insert("d_t".into(), Text("3 kPa".into()));
    let refusal = outcome(&job).err().unwrap();
    assert!(refusal.message.starts_with("Throat diameter: ") && refusal.needs.is_empty(), "{refusal:?}");
}

#[test]
fn every_table_and_group_has_one_place_in_its_form() {
    for procedure in CATALOG {
        let parts: Vec<Part> = match layout(procedure) {
            Layout::Short { tables, groups } => [tables, groups].concat(),
            Layout::Long(sections) => sections.into_iter().flat_map(|(_, parts)| parts).collect(),
        };
        let inputs = procedure.inputs().map(|input| Place::Input(input.name().into()));
        for place in inputs.chain(procedure.tables.iter().map(|spec| Place::Table(spec.name.into()))) {
            assert_eq!(parts.iter().filter(|part| part.holds(&place)).count(), 1, "{}: {place:?}", procedure.id);
        }
    }
}

#[test]
fn a_run_that_a_shift_would_pass_is_told_so() {
    let mut job = example("cycle-validation");
    job.inputs.remove("alignment");
    job.inputs.insert("shift".into(), Text("-1 s".into()));
    let failed = outcome(&job).unwrap();
    let (name, text) = failed.advice.unwrap().input;
    job.inputs.insert(name, Text(text));
    assert_eq!((failed.status.as_str(), outcome(&job).unwrap().status.as_str()), ("fail", "pass"));
    // No shift mends this.
    job.inputs.insert("T_max".into(), Text("1 N*m".into()));
    assert!(outcome(&job).is_ok_and(|shown| shown.status == "fail" && shown.advice.is_none()));
}

#[test]
fn a_rounded_result_has_no_other_units() {
    let shown = outcome(&example("emission-test")).unwrap();
    let units = |key: &str| shown.outputs.iter().find(|output| output.0.key == key).unwrap().0.units.len();
    assert!(units("rounded_NOx") == 0 && units("e_NOx") > 1);
}

#[test]
fn a_deleted_row_comes_back_beside_what_was_typed_since() {
    let mut grid = Grid::new(find("regression").unwrap().tables[0], UnitSystem::Si);
    grid.put(0, 0, "1\t2\n3\t4\n");
    let deleted = grid.remove_row(0);
    grid.put(1, 0, "5\t6");
    grid.restore_row(0, &deleted);
    assert_eq!(grid.rows, [["1", "2"], ["3", "4"], ["5", "6"]]);
}

#[test]
fn search_knows_the_trades_words() {
    let ids = |query| by_words(query).iter().map(|procedure| procedure.id).collect::<Vec<_>>();
    for (query, id) in
        [("FTP", "emission-test"), ("rmc", "denormalize"), ("SET", "denormalize"), ("CVS", "cfv-calibration")]
    {
        assert!(ids(query).contains(&id), "{query}");
    }
    assert_eq!((ids("bag")[0], ids("§1065.644")[0], ids("ssv cal")[0]), ("mass-batch", "leak-rate", "ssv-calibration"));
    assert!(ids("zeppelin").is_empty());
}

#[test]
fn a_file_is_offered_to_the_tables_that_its_columns_fit() {
    let fits = |text: &str| by_columns(&Content::from_text(text.to_owned())).unwrap();
    let best = |text: &str| fits(text).into_iter().next().map(|fit| format!("{}/{}", fit.procedure, fit.table));
    assert_eq!(best(include_str!("../../public/samples/pdp.csv")).unwrap(), "pdp-calibration/points");
    assert_eq!(best(include_str!("../../public/samples/emission-log.csv")).unwrap(), "emission-test/log");
    assert_eq!(best(include_str!("../../public/samples/engine-map.csv")).unwrap(), "engine-map/map");
    assert_eq!(best("apples,pears,plums\n1,2,3\n"), None);
}

#[test]
fn a_download_is_named_for_the_work() {
    let mut job = Job::new("denormalize");
    assert_eq!(naming::file_name(&job, "Playback file", "csv"), "denormalize-playback-file.csv");
    job.tables.insert("map".into(), TableSource { name: Some("D13 sweep.csv.gz".into()), ..Default::default() });
    job.tables.insert("cycle".into(), TableSource { builtin: Some("nrtc".into()), ..Default::default() });
    assert_eq!(naming::file_name(&job, "Playback file", "csv"), "D13-sweep-nrtc-playback-file.csv");
    (job.record.name, job.record.date) = ("../Cell 4: <b>".into(), "2026-03-02".into());
    assert_eq!(naming::file_name(&job, "", "job.json"), "Cell-4-b-2026-03-02.job.json");
}

#[test]
fn a_paragraph_links_to_its_place_in_the_ecfr() {
    let html = citation::linked("<1065.640(e)(3) (and), Eq. 1065.642-4, 86.1319-90(c), 1065.");
    assert!(html.starts_with("&lt;<a ") && html.ends_with(">1065.642</a>-4, 86.1319-90(c), 1065."), "{html}");
    assert!(html.contains("/title-40/section-1065.640#p-1065.640(e)(3)\"") && html.matches("<a ").count() == 2);
}

#[test]
fn each_page_of_the_manual_is_copied_into_the_site() {
    let copied =
        include_str!("../../index.html").lines().filter_map(|line| line.split_once("docs/")?.1.split_once(".md"));
    assert_eq!(copied.map(|(page, _)| page).collect::<Vec<_>>(), manual::PAGES.map(|(page, _)| page));
}

#[test]
fn each_gas_of_the_log_has_a_row_ready_and_a_unit_of_its_own() {
    let (procedure, mut job) = (find("emission-test").unwrap(), example("emission-test"));
    let spec = procedure.tables.iter().find(|spec| spec.name == "analyzers").unwrap();
    let Reply::Result(previews, Ok(from_file)) = Workbench::default().ask(&job, &Question::Result, &mut NoFiles) else {
        panic!()
    };
    let gases: Vec<_> = recorded_gases(procedure, spec, &previews).into_iter().map(|(gas, _)| gas).collect();
    assert_eq!(
        Grid::with_gases(spec, UnitSystem::Si, gases).rows.iter().map(|row| &row[0]).collect::<Vec<_>>(),
        ["CO2", "CO", "NOx", "THC"]
    );

    // The sample's own table, with CO₂ typed in per cent and with decimal commas.
    let text = job.tables["analyzers"].text.as_ref().unwrap().split_once('\n').unwrap().1.replace(',', "\t");
    let mut grid =
        Grid::of(&TableSource { name: Some(crate::table::TYPED.into()), text: Some(text), ..Default::default() })
            .unwrap();
    grid.put(0, 3, "14\t0,001\t14.005\t-0,002\t13,96");
    grid.change_row_unit(spec, 0, "ppm", "%");
    job.tables.insert("analyzers".into(), grid.source(&TableSource::default()));
    let co2 = |shown: &Shown| shown.outputs.iter().find(|output| output.0.key == "m_CO2").unwrap().1;
    assert!((co2(&outcome(&job).unwrap()) / co2(&from_file) - 1.0).abs() < 1e-12);
    let reopened = Grid::of(&job.tables["analyzers"]).unwrap();
    assert_eq!([0, 1].map(|row| reopened.row_unit(spec, row).unwrap()), ["%", "ppm"]);
    assert_eq!([gas_rows::shown("14 %", "ppm", "%"), gas_rows::shown("5", "ppm", "%")], ["14", "5 ppm"]);
}

#[test]
fn a_message_has_the_form_s_words_for_names_that_only_the_job_file_shows() {
    let said = |message| labels::in_form_words(find("emission-test").unwrap(), message);
    assert_eq!(
        said("Table analyzers: give std_NOx, or T_max."),
        "Table “Analyzers”: give “NOx” under Standards, or T_max."
    );
    assert!(!said("Table log_2 has a gap").contains("log_2") && !said("start was given").starts_with("start"));
    assert_eq!(said("The log at its start has \"std_NOx\""), "The log at its start has \"std_NOx\"");
}

#[test]
fn a_result_that_fails_leads_the_others() {
    let mut job = example("emission-test");
    let leader = |job: &Job| outcome(job).map(|shown| shown.outputs[shown.leading[0]].0.key.clone()).unwrap();
    assert_eq!(leader(&job), "rounded_CO");
    job.inputs.insert("std_NOx".into(), Text("0.40 g/(kW*hr)".into()));
    assert_eq!(leader(&job), "rounded_NOx");
}

#[test]
fn a_grid_of_gases_with_no_numbers_is_waited_for() {
    let (procedure, mut job) = (find("emission-test").unwrap(), example("emission-test"));
    let spec = procedure.tables.iter().find(|spec| spec.name == "analyzers").unwrap();
    let grid = Grid::with_gases(spec, UnitSystem::Si, vec!["CO2", "NOx"]);
    job.tables.insert("analyzers".into(), grid.source(&TableSource::default()));
    let refusal = outcome(&job).err().unwrap();
    assert!(refusal.is_only_lack() && refusal.message == "Analyzers: has no numbers yet", "{}", refusal.message);
    job.tables.remove("analyzers");
    assert_eq!(outcome(&job).err().unwrap().message, "Analyzers: is needed");
}

#[test]
fn what_is_needed_beyond_a_second_log_is_listed_with_it() {
    let mut job = example("emission-test");
    job.inputs.remove("x_H2Oint");
    job.inputs.insert("starts".into(), Text("nrtc".into()));
    job.tables.remove("log");
    let refusal = outcome(&job).err().unwrap();
    assert!(
        refusal.lacks(&Place::Table("log_2".into())) && refusal.lacks(&Place::Input("x_H2Oint".into())),
        "{refusal:?}"
    );
}

#[test]
fn a_warning_goes_once_what_it_was_about_is_corrected() {
    let hand = |from: &Job, label: &str, onto: Job| {
        let report = crate::run::run(from, &mut NoFiles).unwrap();
        let label = &report.handoffs.iter().find(|own| own.label.contains(label)).unwrap().label;
        transfer::handed(from, &report, label, onto).unwrap()
    };
    let (mut slipped, sound) = (example("pm-weighing"), example("pm-weighing"));
    slipped.handed.push(crate::framework::Handed::throughout("a slip", "Check this."));
    let test = hand(&slipped, "cold", Job::new("emission-test"));
    assert_eq!(hand(&sound, "hot", test.clone()).tables["intervals"].warnings.len(), 1);
    assert!(hand(&sound, "cold", test).tables["intervals"].warnings.is_empty());

    let mut map = example("engine-map");
    map.tables.get_mut("map").unwrap().units.insert("torque".into(), "lbf*ft".into());
    let mut cycle = hand(&map, "cycle", example("denormalize"));
    let is_doubted = |job: &Job| outcome(job).unwrap().warnings.iter().any(|own| own.contains("is read in"));
    assert!(is_doubted(&cycle));
    cycle.tables.get_mut("map").unwrap().units.clear();
    assert!(!is_doubted(&cycle));
}
