//! One item of a cell: its checks, and its log.

use leptos::prelude::*;

use super::entering;
use crate::app::form::set_ups;
use crate::app::pages::records::delete;
use crate::app::store::{board, drafts, records};
use crate::app::widgets::{self, block, button, folded, markup, maybe, paragraph, reactive, text};
use crate::framework::Record;
use crate::present::html::escape;
use crate::workbench::board::cell::{Cell, Item};
use crate::workbench::board::entry::Entry;
use crate::workbench::board::standing::{Row, State};
use crate::workbench::board::{forms, logging};

/// Nothing, for a check that has no form.
fn start(label: &str, class: &'static str, row: &Row) -> AnyView {
    let (check, id) = (row.done_as.0, row.done_as.1.to_owned());
    let factor = row.standing.last.and_then(|done| forms::factor_after(done.job?));
    let start = move || {
        let Some(job) = board::with_jobs(|jobs| forms::to_start(jobs, &id, check)) else { return };
        set_ups::start_with(job, factor.clone().map(|factor| (forms::LAST_FACTOR, factor)));
    };
    maybe((!forms::of(check).is_empty()).then(|| button(label, class, start)))
}

fn with_stored(label: &str, record: &Record, action: fn(records::Stored)) -> AnyView {
    let id = record.id.clone();
    button(label, "quiet", move || {
        let is_it = |stored: &&records::Stored| stored.job.as_ref().is_ok_and(|job| job.record.id == id);
        let stored = records::ALL.with_untracked(|all| all.iter().flatten().flatten().find(is_it).cloned());
        stored.into_iter().for_each(action)
    })
}

fn over_hint(first: &str, hint: &str) -> AnyView {
    markup("", format!("{}<span class=\"hint\">{}</span>", escape(first), escape(hint)))
}

fn row(row: &Row, log: AnyView) -> Vec<AnyView> {
    let words = row.last();
    let (when, source) = words.split_once('\n').unwrap_or((&words, ""));
    let last = match row.standing.last.filter(|done| done.job.is_some()) {
        Some(done) => {
            let open = with_stored(when, done.record, |stored| stored.job.into_iter().for_each(drafts::replace));
            vec![open, over_hint("", source)].into_any()
        }
        None => over_hint(when, source),
    };
    let class = if row.standing.state.bars_testing() { "" } else { "quiet" };
    vec![
        over_hint(row.check.title, &row.rule()),
        markup("", row.mark().html()),
        last,
        over_hint(&row.next(), &row.remark),
        block("actions", vec![start("Start", class, row), log]),
    ]
}

fn logged(entry: &Entry) -> AnyView {
    let record = entry.record;
    let facts = [&record.date, &record.cell, &record.operator, &record.notes];
    let facts: Vec<&str> = facts.into_iter().map(|fact| fact.trim()).filter(|fact| !fact.is_empty()).collect();
    block("logged", vec![over_hint(&record.name, &facts.join(" · ")), with_stored("Delete", record, delete)])
}

pub fn card(cell: &Cell, item: &Item) -> AnyView {
    // Which of `subjects` is being logged, from 1.
    let open = RwSignal::new(0_usize);
    let mut subjects = vec![(item.id.to_owned(), logging::for_item(item))];
    let (mut rows, mut actions) =
        (Vec::new(), vec![button("Log maintenance or removal", "quiet", move || open.set(1))]);
    for own in &item.rows {
        if own.standing.state == State::Advised {
            actions.push(start(&format!("Advised: {}", own.check.title), "quiet", own));
            continue;
        }
        subjects.push((format!("{}, {}", item.id, own.check.title), logging::for_check(cell, own.check)));
        let place = subjects.len();
        rows.push(("", row(own, button("Log", "quiet", move || open.set(place)))));
    }
    let about = Record { cell: cell.name.to_owned(), equipment_id: item.id.to_owned(), ..Record::default() };
    let form = reactive(move || {
        let subject = open.get().checked_sub(1).and_then(|index| subjects.get(index));
        maybe(subject.map(|(title, offers)| entering::entry(title, offers.clone(), about.clone(), open)))
    });
    let headings = ["Check", "State", "Last done", "Next", "Do"].into_iter().map(text).collect();
    let log = folded("log", "Its log", false.into(), item.entries.iter().rev().map(logged).collect());
    let mut parts = vec![widgets::table(format!("Checks of {}", item.id), headings, rows)];
    parts.extend(item.not_counted.notes.iter().map(|why| paragraph("note", why)));
    parts.extend([form, block("item-foot", vec![log, block("actions", actions)])]);
    block("item", vec![widgets::card(format!("{} · {}", item.id, item.kind.title), parts)])
}
