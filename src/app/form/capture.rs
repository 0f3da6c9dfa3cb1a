//! Captures the means of live channels as a row of a table.

use std::cell::Cell;

use leptos::prelude::*;

use crate::app::browser::notices;
use crate::app::draft::Draft;
use crate::app::live::panel;
use crate::app::live::state::{CHANNELS, STATUS, TICK, remember, setting, with_board};
use crate::app::store::settings;
use crate::app::widgets::{self, block, button, labelled, live_text, markup, maybe, reactive, select};
use crate::framework::{Procedure, TableSpec};
use crate::present::html;
use crate::table::{Column, Need, TableSource};
use crate::units::{shortest, with_unit};
use crate::workbench::binding::fits;
use crate::workbench::capture::{self, Bound, Choices};

thread_local! {
    static OPENS_NEXT: Cell<bool> = const { Cell::new(false) };
}

/// The next form starts with its capture panel open.
pub fn open_next() {
    OPENS_NEXT.set(true);
}

/// Where the channels that were chosen for a table's columns are remembered.
pub fn choices_key(procedure: &Procedure, spec: &TableSpec) -> String {
    format!("live columns/{}/{}", procedure.id, spec.name)
}

#[derive(Clone, Copy)]
struct Panel {
    spec: &'static TableSpec,
    choices: RwSignal<Choices>,
    /// The window in seconds, and the unsteadiness allowed in per cent.
    limits: RwSignal<[f64; 2]>,
}

impl Panel {
    fn bound(self) -> Vec<Bound> {
        TICK.track();
        self.choices.with(|choices| {
            with_board(|board, now| capture::bound(self.spec, choices, board, self.limits.get()[0], now))
        })
    }

    fn is_steady(self, bound: &Bound) -> bool {
        bound.unsteadiness().is_some_and(|share| share <= self.limits.get()[1] / 100.0)
    }

    /// Its hook, and its words.
    fn readiness(self) -> (&'static str, String) {
        let bound = self.bound();
        match (capture::obstacle(self.spec, &bound), bound.iter().find(|own| !self.is_steady(own))) {
            (Some(why), _) => ("waiting", why),
            (None, Some(own)) => ("unsteady", format!("Not steady: {}", own.channel)),
            (None, None) => ("steady", "✓ Steady".to_owned()),
        }
    }
}

/// Shown while there is a link. `add` gets the table with its new row.
pub fn panel(
    draft: Draft,
    spec: &'static TableSpec,
    add: impl Fn(TableSource) + Copy + Send + Sync + 'static,
) -> AnyView {
    if !capture::suits(spec) {
        return maybe(None);
    }
    let key = StoredValue::new(choices_key(draft.procedure, spec));
    let is_linked = Memo::new(|_| STATUS.with(|status| !status.kind.is_empty()));
    let is_typed = draft.job.with_untracked(|job| job.tables.get(spec.name).is_some_and(TableSource::is_entered));
    let opens = OPENS_NEXT.replace(false) || is_typed;
    reactive(move || {
        maybe(is_linked.get().then(|| {
            let limits = [("window", "30"), ("steadiness", "0.3")]
                .map(|(name, default)| setting(name, default).parse().unwrap_or(1.0));
            let choices = RwSignal::new(settings::read(&key.get_value()).unwrap_or_default());
            let own = Panel { spec, choices, limits: RwSignal::new(limits) };
            let parts = vec![panel::status(), columns(own, key), limits_of(own), action(own, draft, add)];
            widgets::folded("more capture", "Capture from live channels", opens.into(), parts)
        }))
    })
}

fn columns(panel: Panel, key: StoredValue<String>) -> AnyView {
    let pairs = Memo::new(move |_| {
        panel.bound().into_iter().map(|own| (own.column.variable.name, own.channel)).collect::<Vec<_>>()
    });
    let row = move |column: &'static Column| {
        let (variable, name) = (column.variable, column.variable.name);
        let channel =
            pairs.with(|pairs| pairs.iter().find(|(own, _)| *own == name).map(|(_, channel)| channel.clone()));
        let mut names: Vec<String> =
            CHANNELS.with(|all| all.iter().filter(|own| fits(variable, own)).map(|own| own.name.clone()).collect());
        names.extend(channel.clone().filter(|channel| !names.contains(channel)));
        let is_shown = !names.is_empty() || column.need == Need::Required;
        let options = widgets::options(
            [("", "No channel")].into_iter().chain(names.iter().map(|own| (own.as_str(), own.as_str()))),
        );
        let choose = move |channel| {
            panel.choices.update(|choices| drop(choices.insert(name.to_owned(), channel)));
            panel.choices.with_untracked(|choices| settings::write(&key.get_value(), choices));
        };
        let reading = move || {
            let words = |own: &Bound| match own.window {
                Ok(window) => {
                    let figures =
                        with_unit(&format!("{} ± {}", shortest(window.mean, 6), shortest(window.spread, 2)), &own.unit);
                    format!("{figures}{}", if panel.is_steady(own) { "" } else { ", not steady" })
                }
                Err(lack) => lack.words(),
            };
            panel.bound().iter().find(|own| own.column.variable.name == name).map(words).unwrap_or_default()
        };
        let choice = select(format!("Channel for {name}"), options, &channel.unwrap_or_default(), choose);
        is_shown.then(|| block("column", vec![markup("name", html::heading(variable)), choice, live_text("", reading)]))
    };
    reactive(move || block("", capture::readings(panel.spec).filter_map(row).collect()))
}

fn limits_of(panel: Panel) -> AnyView {
    let limit = |index: usize, label: &'static str, name: &'static str, values: &[&'static str]| {
        let choose = move |value: String| {
            remember(name, &value);
            panel.limits.update(|limits| limits[index] = value.parse().unwrap_or(1.0));
        };
        let options = widgets::options(values.iter().map(|value| (*value, *value)));
        labelled(label, select(label, options, &shortest(panel.limits.get_untracked()[index], 6), choose))
    };
    let window =
        limit(0, "Window, in seconds", "window", &["1", "2", "5", "10", "15", "30", "60", "120", "180", "300"]);
    block(
        "pair",
        vec![
            window,
            limit(1, "Steady within, in %", "steadiness", &["0.05", "0.1", "0.2", "0.3", "0.5", "1", "2", "5"]),
        ],
    )
}

fn action(panel: Panel, draft: Draft, add: impl Fn(TableSource) + 'static) -> AnyView {
    let take = move || {
        let (bound, before) = untrack(|| (panel.bound(), draft.source(panel.spec.name)));
        let (steady_within, is_simulated) =
            (panel.limits.get_untracked()[1] / 100.0, with_board(|board, _| board.is_simulated));
        match capture::with_row(panel.spec, before.as_ref(), &bound, steady_within, is_simulated) {
            Ok(source) => {
                notices::dismiss("capture");
                if let Some(own) = untrack(|| bound.iter().find(|own| !panel.is_steady(own))) {
                    notices::tell(format!(
                        "Captured, though {} was not steady. The result warns of that row.",
                        own.channel
                    ));
                }
                if let Some(problem) = with_board(|board, now| board.problem(now).map(str::to_owned)) {
                    notices::fault("capture", format!("Captured, but the cell says: {problem}."));
                }
                add(source);
            }
            Err(error) => notices::fault("capture", format!("Nothing was captured. {error}.")),
        }
    };
    let readiness = Memo::new(move |_| panel.readiness());
    let words = live_text("", move || readiness.get().1);
    view! { <div class="actions" data-capture=move || readiness.get().0>{button("Capture", "primary", take)}{words}</div> }.into_any()
}
