//! What must hold of every procedure.

use std::collections::BTreeSet;

use super::latex;
use crate::framework::{Form, Job, Procedure, Report};
use crate::present::{document::Document, working};
use crate::procedures::{CATALOG, find};
use crate::run::run;
use crate::run::table_sources::NoFiles;
use crate::run::worked_examples::{self, Verdict};
use crate::table::Text;
use crate::units::{UnitSystem, kind, number};
use crate::workbench::transfer;

fn example_jobs() -> impl Iterator<Item = Job> {
    CATALOG.iter().flat_map(|procedure| procedure.examples.iter().map(|example| example.job(procedure.id)))
}

fn report(job: &Job) -> Report {
    run(job, &mut NoFiles).unwrap_or_else(|error| panic!("{}: {error}", job.procedure))
}

/// Checks that each formula, with the numbers that the page shows in it, gives the result that the page shows.
pub fn check_working(report: &Report) {
    super::typesetting::check(&working::steps(&report.steps), report.procedure.id);
    for step in &report.steps {
        if let Some(numbers) = step.substituted() {
            let (shown, computed) = (latex::evaluate(&numbers), step.value(step.result).0);
            // Terms have seven digits, and a difference of two of them has fewer.
            let is_same =
                (shown - computed).abs() <= 1e-4 * computed.abs() + if computed.abs() < 1e-2 { 2e-7 } else { 0.0 };
            assert!(is_same, "{}, {}: {numbers} is {shown}, not {computed}", report.procedure.id, step.equation.source);
        }
    }
}

#[test]
fn every_printed_figure_agrees_or_has_a_reason_that_holds() {
    for audit in worked_examples::all() {
        for finding in &audit.findings {
            assert_ne!(
                finding.verdict,
                Verdict::Unexplained,
                "{} {}: {} {}",
                audit.procedure.id,
                finding.output,
                finding.computed,
                finding.reason
            );
        }
    }
}

#[test]
fn every_example_runs_without_a_warning_and_its_working_is_typeset() {
    for job in example_jobs() {
        let report = report(&job);
        // No log that is short enough to print can show an hour's run.
        let is_mere_pattern = job.procedure == "clean-idle" && job.tables["log"].text.as_ref().unwrap().len() < 100;
        assert!(
            !job.is_simulated() || report.warnings.is_empty() && report.passes() != is_mere_pattern,
            "{}: {:?}",
            job.procedure,
            report.warnings
        );
        let html = working::steps(&report.steps);
        assert!(
            html.contains("<math") && !["<merror", "<code>", "missing"].iter().any(|fault| html.contains(fault)),
            "{}: {html}",
            job.procedure
        );
    }
}

#[test]
fn names_are_unique_within_a_procedure() {
    let is_unique = |names: Vec<String>| names.len() == names.iter().collect::<BTreeSet<_>>().len();
    assert!(is_unique(CATALOG.iter().map(|procedure| procedure.id.to_owned()).collect()));
    for procedure in CATALOG {
        assert!(!procedure.examples.is_empty(), "{}", procedure.id);
        assert!(is_unique(procedure.inputs().map(|input| input.name().to_owned()).collect()), "{}", procedure.id);
        assert!(is_unique(procedure.displayed().map(|(key, _)| key).collect()), "{}", procedure.id);
    }
}

#[test]
fn every_unit_on_offer_is_accepted_and_us_units_give_the_same_quantity() {
    for job in example_jobs() {
        let (si, us) = (report(&job), report(&Job { unit_system: UnitSystem::Us, ..job.clone() }));
        for ((name, a), (_, b)) in si.outputs.iter().zip(&us.outputs) {
            let [a, b] = [a, b].map(|figure| {
                figure.variable.measure.unit(&figure.unit).map_or(figure.value, |unit| unit.to_si(figure.value))
            });
            assert!((a - b).abs() <= 1e-12 * a.abs(), "{} {name}", job.procedure);
        }
        let variables = si
            .procedure
            .inputs()
            .map(|input| input.variable)
            .chain(si.procedure.displayed().map(|(_, variable)| variable));
        variables.for_each(|variable| {
            assert!(variable.measure.choices().all(|unit| variable.measure.unit(unit).is_ok()), "{}", variable.name)
        });
    }
}

#[test]
fn a_hand_over_gives_only_what_the_next_procedure_takes() {
    for job in example_jobs() {
        let report = report(&job);
        for handoff in &report.handoffs {
            let target = find(handoff.procedure).unwrap();
            let next = transfer::handed(&job, &report, &handoff.label, Job::new(target.id)).unwrap();
            assert!(
                next.is_simulated() == job.is_simulated()
                    && next.tables.keys().all(|name| target.tables.iter().any(|spec| spec.name == name))
            );
            for (name, text) in &next.inputs {
                assert!(
                    target.input(name).is_some_and(|input| input.parse(&text.0, None).is_ok()),
                    "{} to {}: {name}",
                    job.procedure,
                    target.id
                );
            }
        }
    }
}

/// The first short example with each input in turn emptied, made extreme, or set to each of its options.
fn disturbed(procedure: &Procedure) -> Vec<Job> {
    let base = procedure.starting_job().unwrap();
    let mut jobs = Vec::new();
    for input in procedure.inputs() {
        let unit =
            base.inputs.get(input.name()).map_or(input.variable.measure.units[0], |text| number::split_unit(&text.0).1);
        let texts: Vec<String> = match input.form {
            Form::Choice(options) => options.iter().map(|option| option.0.to_owned()).collect(),
            _ => ["0", "-1", "1", "1e-300", "1e300"]
                .map(|value| format!("{value} {unit}"))
                .into_iter()
                .chain([String::new()])
                .collect(),
        };
        for text in texts {
            jobs.push(base.clone());
            jobs.last_mut().unwrap().inputs.insert(input.name().to_owned(), Text(text));
        }
    }
    for (name, text) in base.tables.iter().filter_map(|(name, source)| Some((name, source.text.as_ref()?))) {
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).collect();
        let with_cells = |value: &str| lines[1].split(',').map(|_| value).collect::<Vec<_>>().join(",");
        let variants = [
            lines[1].to_owned(),
            [lines[1]; 9].join("\n"),
            with_cells("0"),
            format!("{}\n{}", lines[1..].join("\n"), with_cells("1e30")),
        ];
        for rows in variants {
            jobs.push(base.clone());
            jobs.last_mut().unwrap().tables.get_mut(name).unwrap().text = Some(format!("{}\n{rows}\n", lines[0]));
        }
    }
    jobs
}

#[test]
fn no_value_of_any_input_gives_a_panic_or_a_nan() {
    for job in CATALOG.iter().flat_map(|procedure| disturbed(procedure)) {
        let text = Document::of(&job, &mut NoFiles).map_or_else(|error| error.to_string(), |document| document.article);
        super::typesetting::check(text.split("<h2>Equations").nth(1).unwrap_or_default(), &job.procedure);
        let is_bad = |word: &str| ["NaN", "inf", "-inf"].contains(&word);
        assert!(
            !text.split([' ', '>', '<', ',']).any(is_bad),
            "{}: {:?} {}",
            job.procedure,
            job.inputs,
            &text[..text.len().min(300)]
        );
    }
}

#[test]
fn every_formula_in_numbers_gives_its_result() {
    example_jobs().for_each(|job| check_working(&report(&job)));
}

#[test]
fn every_physical_input_has_a_possible_range_and_a_narrower_usual_one() {
    let mut lacking = BTreeSet::new();
    for procedure in CATALOG {
        let inputs = procedure.inputs().filter(|input| !matches!(input.form, Form::Choice(_) | Form::Text));
        let columns = procedure.tables.iter().flat_map(|table| table.columns).map(|column| column.variable);
        for variable in inputs.map(|input| input.variable).chain(columns) {
            let ((low, high), (usual_low, usual_high)) = (variable.bounds.ends(), variable.usual);
            // Statistics take data of any kind, and a count, a flag or a word measures nothing.
            let is_physical =
                *variable.measure != kind::ANY.0 && !(variable.measure.is_plain_number() && variable.digits == 0);
            if is_physical
                && (high - low > 1e15 || usual_low <= low && high <= usual_high && variable.usual_peak == 0.0)
            {
                lacking.insert(format!("{} {}", variable.name, variable.label));
            }
        }
    }
    assert!(lacking.is_empty(), "{lacking:#?}");
}
