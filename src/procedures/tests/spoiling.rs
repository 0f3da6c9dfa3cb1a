//! Every example, with one thing spoiled at a time. No spoiled job may give other results without a word.

use super::plausible::{PLAUSIBLE, Spoil};
use super::{analyzer_checks, compliance, off_cycle, weighing};
use crate::framework::{Example, Form, Job, Report};
use crate::procedures::CATALOG;
use crate::run::run;
use crate::run::table_sources::NoFiles;
use crate::table::Text;
use crate::units::number::split_unit;

const SCALES: [(Spoil, f64); 3] = [(Spoil::Larger, 1e3), (Spoil::Smaller, 1e-3), (Spoil::Flipped, -1.0)];

/// The input, `table.column` or table that was spoiled, how, and the job.
type Spoiled = (String, Spoil, Job);

fn scaled(text: &str, factor: f64) -> String {
    let (digits, unit) = split_unit(text);
    digits.parse::<f64>().map_or(text.to_owned(), |value| format!("{:e} {unit}", value * factor).trim().to_owned())
}

fn spoiled_inputs(job: &Job, report: &Report) -> Vec<Spoiled> {
    let mut all = Vec::new();
    for (name, Text(text)) in &job.inputs {
        let is_choice = matches!(report.procedure.input(name).unwrap().form, Form::Choice(_));
        let scaled = SCALES.iter().filter(|_| !is_choice).map(|(spoil, factor)| (*spoil, scaled(text, *factor)));
        for (spoil, text) in scaled.chain([(Spoil::Blank, String::new())]) {
            let mut job = job.clone();
            job.inputs.insert(name.clone(), Text(text));
            all.push((name.clone(), spoil, job));
        }
    }
    all
}

fn spoiled_tables(job: &Job) -> Vec<Spoiled> {
    let mut all = Vec::new();
    for (table, text) in job.tables.iter().filter_map(|(name, source)| Some((name, source.text.as_ref()?))) {
        let lines = text.lines().filter(|line| !line.starts_with('#'));
        let rows: Vec<Vec<String>> = lines.map(|line| line.split(',').map(str::to_owned).collect()).collect();
        let mut add = |name: String, spoil: Spoil, change: &dyn Fn(&mut Vec<Vec<String>>)| {
            let (mut rows, mut job) = (rows.clone(), job.clone());
            change(&mut rows);
            job.tables.get_mut(table).unwrap().text = Some(rows.iter().map(|row| row.join(",") + "\n").collect());
            all.push((name, spoil, job));
        };
        for (column, heading) in rows[0].iter().enumerate() {
            let name = format!("{table}.{}", heading.split(" (").next().unwrap());
            add(name.clone(), Spoil::Blank, &|rows| {
                let middle = rows.len() / 2;
                rows[middle][column].clear();
            });
            for (spoil, factor) in SCALES {
                add(name.clone(), spoil, &|rows| {
                    rows[1..].iter_mut().for_each(|row| row[column] = scaled(&row[column], factor))
                });
            }
        }
        let third = rows.len().div_ceil(3);
        if rows.len() > 2 {
            add(table.clone(), Spoil::Dropped, &|rows| drop(rows.drain(1 + third..rows.len().min(1 + 2 * third))));
        }
    }
    all
}

fn figures(report: &Report) -> Vec<f64> {
    let columns = report.tables.iter().flat_map(|(_, table)| &table.columns);
    let outputs = report.outputs.iter().map(|(_, figure)| figure.value);
    outputs.chain(columns.flat_map(|(_, column)| column.values.numbers()).copied()).collect()
}

fn is_noticed(before: &Report, after: &Report) -> bool {
    let (old, new) = (figures(before), figures(after));
    let is_same = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * a.abs() || a.is_nan() && b.is_nan();
    let failures = |report: &Report| report.checks.iter().filter(|check| !check.passed).count();
    failures(after) > failures(before)
        || after.warnings.iter().any(|warning| !before.warnings.contains(warning))
        || after.defaults.iter().any(|default| !before.defaults.contains(default))
        || after.not_checked.iter().any(|own| before.not_checked.iter().all(|old| old.sentence() != own.sentence()))
        || old.len() == new.len() && old.iter().zip(&new).all(is_same)
}

fn unnoticed(procedure: &str, example: &Example) -> Vec<(String, Spoil)> {
    let job = example.job(procedure);
    let before = run(&job, &mut NoFiles).unwrap();
    let all = spoiled_inputs(&job, &before).into_iter().chain(spoiled_tables(&job));
    let is_silent = |(.., job): &Spoiled| run(job, &mut NoFiles).is_ok_and(|after| !is_noticed(&before, &after));
    all.filter(is_silent).map(|(name, spoil, _)| (name, spoil)).collect()
}

#[test]
fn a_spoiled_example_is_refused_or_fails_or_says_so() {
    let (mut silent, mut unused) = (Vec::new(), Vec::new());
    let lists =
        [PLAUSIBLE, analyzer_checks::PLAUSIBLE, compliance::PLAUSIBLE, off_cycle::PLAUSIBLE, weighing::PLAUSIBLE];
    for procedure in CATALOG {
        let found: Vec<_> = procedure.examples.iter().flat_map(|example| unnoticed(procedure.id, example)).collect();
        let excuses =
            || lists.into_iter().flatten().filter(|own| own.procedures.split(' ').any(|id| id == procedure.id));
        for (name, spoil) in &found {
            if !excuses().any(|own| own.covers(name, *spoil)) {
                silent.push(format!("{} {name} {spoil:?}", procedure.id));
            }
        }
        let is_needless =
            |own: &&super::plausible::Plausible| !found.iter().any(|(name, spoil)| own.covers(name, *spoil));
        unused.extend(excuses().filter(is_needless).map(|own| (procedure.id, own.reason)));
    }
    silent.dedup();
    assert!(silent.is_empty(), "spoiled without a word:\n{}", silent.join("\n"));
    assert!(unused.is_empty(), "noticed after all: {unused:#?}");
}
