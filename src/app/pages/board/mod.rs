//! The board: whether a cell is fit to test, and what is due.

mod entering;
mod items;

use leptos::prelude::*;

use super::records::change;
use crate::app::browser::{self, notices, route};
use crate::app::store::{board, records};
use crate::app::widgets::{self, block, button, labelled, markup, maybe, paragraph, reactive, select, text_box};
use crate::present::html::escape;
use crate::workbench::board::calendar;
use crate::workbench::board::cell::{self, Cell};
use crate::workbench::board::entry::is_same_name;
use crate::workbench::{history, naming};

/// Of a cell's checks that are due, on the start page.
const MOST_DUE: usize = 4;

/// A tile for each cell, for the start page.
pub fn tiles() -> Vec<AnyView> {
    let Some(day) = history::date(&board::today()) else { return Vec::new() };
    let tile = |cell: Cell| {
        let (name, verdict, mut due) = (cell.name.to_owned(), cell.verdict(), cell.due());
        if due.len() > MOST_DUE {
            let more = due.split_off(MOST_DUE - 1).len();
            due.push(format!("and {more} more"));
        }
        let lines: String = due.iter().map(|line| format!("<span>{}</span>", escape(line))).collect();
        let html = format!("<b>{}</b><span>{}</span>{lines}", escape(&name), verdict.html());
        let open = move |_| {
            board::choose(name.clone());
            route::go_to("board");
        };
        view! { <button type="button" class="tile" on:click=open inner_html=html></button> }.into_any()
    };
    board::with_jobs(|jobs| {
        let cells = cell::names(jobs).into_iter().map(|name| Cell::on(jobs, name, day));
        cells.filter(|cell| !cell.items.is_empty()).map(tile).collect()
    })
}

fn calendar_button(cell: &Cell) -> AnyView {
    let file = calendar::file(cell, &String::from(js_sys::Date::new_0().to_iso_string()));
    let name = format!("{}-checks.ics", naming::slug(cell.name));
    button("Calendar file", "download", move || match &file {
        Some(text) => browser::download(&name, "text/calendar", text),
        None => notices::tell("No check of this cell has a due date."),
    })
}

fn sheet(cell: &Cell) -> AnyView {
    let verdict = cell.verdict();
    let html = format!(
        "<span class=\"fitness {}\"><b>{} on {}: {}</b> {}</span>",
        verdict.class,
        escape(cell.name),
        cell.day,
        verdict.words,
        cell.tally()
    );
    let actions = vec![button("Print the board", "", || drop(window().print())), calendar_button(cell)];
    let mut parts = vec![block("fitness-line", vec![markup("", html), block("actions", actions)])];
    parts.extend(cell.not_counted.notes.iter().map(|why| paragraph("note", why)));
    parts.extend(cell.items.iter().map(|item| items::card(cell, item)));
    block("", parts)
}

fn chosen<'a>(names: &[&'a str]) -> Option<&'a str> {
    let wanted = board::CHOSEN.get().unwrap_or_default();
    names.iter().find(|name| is_same_name(name, &wanted)).or(names.first()).copied()
}

pub fn page() -> AnyView {
    change(async { Ok(()) });
    let asked = RwSignal::new(String::new());
    let choices = reactive(move || {
        board::with_jobs(|jobs| {
            let names = cell::names(jobs);
            let Some(name) = chosen(&names) else { return maybe(None) };
            let cells =
                select("Cell shown", widgets::options(names.iter().map(|name| (*name, *name))), name, board::choose);
            let day = text_box("date", asked.get_untracked(), move |text| asked.set(text));
            let hint = paragraph("hint", "“Log” takes a check done elsewhere, a waiver or a shorter interval.");
            block("actions", vec![labelled("Cell shown", cells), labelled("On another day", day), hint])
        })
    });
    let shown = reactive(move || {
        let day = history::date(&asked.get()).or_else(|| history::date(&board::today()));
        let is_read = records::ALL.with(Option::is_some);
        board::with_jobs(|jobs| match chosen(&cell::names(jobs)).zip(day) {
            Some((name, day)) => sheet(&Cell::on(jobs, name, day)),
            None if is_read => paragraph("asking", "There is no cell yet. Name one below, and add its equipment."),
            None => maybe(None),
        })
    });
    let name = Memo::new(|_| board::with_jobs(|jobs| chosen(&cell::names(jobs)).unwrap_or_default().to_owned()));
    let summary = "The checks that 1065.303 asks of each item in a cell, as this browser's records show them.";
    let parts = vec![
        markup(
            "",
            format!(
                "<div class=\"heading\"><h1 tabindex=\"-1\">Board</h1><span class=\"summary\">{summary}</span></div>"
            ),
        ),
        choices,
        reactive(|| maybe(board::doubt().map(|doubt| paragraph("warning", doubt)))),
        shown,
        reactive(move || entering::equipment(name.get())),
    ];
    block("board", parts)
}
