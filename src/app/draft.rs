//! The job in an open form, and the outcome that follows it.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::live::state::{STATUS, TICK, with_board};
use super::store::settings::UNIT_SYSTEM;
use super::store::{drafts, uploads};
use super::{browser, engine, recent};
use crate::Error;
use crate::framework::{Job, LIVE, Procedure, barometer};
use crate::table::{TableSource, Text};
use crate::workbench::form::{essence, set_input, toggle_row};
use crate::workbench::{Preview, Question, Refusal, Reply, Shown, binding};

#[derive(Clone, PartialEq)]
pub enum Outcome {
    /// The worker has the job. No earlier result stays on screen meanwhile.
    Working,
    Cancelled,
    Refused(Refusal),
    Shown(Arc<Shown>),
}

impl Outcome {
    pub fn shown(&self) -> Option<&Arc<Shown>> {
        if let Self::Shown(shown) = self { Some(shown) } else { None }
    }

    fn refusal(&self) -> Option<&Refusal> {
        if let Self::Refused(refusal) = self { Some(refusal) } else { None }
    }
}

/// A signal for each input or table, by its name.
type Parts<T> = StoredValue<Vec<(&'static str, RwSignal<Option<T>>)>>;

#[derive(Clone, Copy)]
pub struct Draft {
    pub procedure: &'static Procedure,
    pub job: RwSignal<Job>,
    pub outcome: RwSignal<Outcome>,
    pub previews: RwSignal<Vec<Preview>>,
    /// Parts of the job and of the outcome, so that a keystroke wakes only the fields and tables that it concerns.
    typed: Parts<Text>,
    sources: Parts<TableSource>,
    pub barometer: RwSignal<Option<f64>>,
    pub refusal: RwSignal<Option<Refusal>>,
    /// Whether a question is with the worker.
    is_asking: StoredValue<bool>,
    /// Where the job has bindings: its inputs with the readings that the outcome is from, and whether any is simulated.
    readings: StoredValue<Option<(BTreeMap<String, Text>, bool)>>,
}

fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.try_with_untracked(|before| *before != value) == Some(true) {
        signal.set(value);
    }
}

fn share<T: Clone + PartialEq + Send + Sync + 'static>(parts: Parts<T>, [before, now]: [&BTreeMap<String, T>; 2]) {
    parts.with_value(|all| {
        let changed = all.iter().filter(|(name, _)| before.get(*name) != now.get(*name));
        changed.for_each(|(name, own)| own.set(now.get(*name).cloned()));
    });
}

fn part<T: Clone + Send + Sync + 'static>(parts: Parts<T>, name: &str) -> Option<T> {
    parts.with_value(|all| all.iter().find(|(own, _)| *own == name)?.1.get())
}

impl Draft {
    pub fn open(procedure: &'static Procedure) -> Self {
        let job = RwSignal::new(Job { unit_system: UNIT_SYSTEM.get_untracked(), ..drafts::load(procedure) });
        let (outcome, previews) = (RwSignal::new(Outcome::Working), RwSignal::new(Vec::new()));
        let draft = Self {
            procedure,
            job,
            outcome,
            previews,
            typed: StoredValue::new(procedure.inputs().map(|input| (input.name(), RwSignal::new(None))).collect()),
            sources: StoredValue::new(procedure.tables.iter().map(|spec| (spec.name, RwSignal::new(None))).collect()),
            barometer: RwSignal::new(None),
            refusal: RwSignal::new(None),
            is_asking: StoredValue::new(false),
            readings: StoredValue::new(None),
        };
        job.with_untracked(|job| draft.share_out(&Job::new(procedure.id), job));
        draft.recalculate();

        Effect::watch(
            || UNIT_SYSTEM.get(),
            move |system, _, _| draft.restyle(|job| (job.unit_system, job.display) = (*system, Default::default())),
            false,
        );
        // Once a second, so that the figures can be read as they change.
        let second = Memo::new(|_| (TICK.get() / 2, STATUS.get()));
        Effect::watch(move || second.get(), move |_, _, _| draft.follow(), false);
        on_cleanup(move || {
            if draft.is_asking.try_get_value() == Some(true) && engine::is_busy() {
                engine::stop(engine::CANCELLED);
            }
        });
        draft
    }

    /// Changes how the result is shown or named, which leaves it the same result.
    pub fn restyle(self, change: impl FnOnce(&mut Job)) {
        let Some(before) = self.job.try_get_untracked() else { return };
        let mut job = before.clone();
        change(&mut job);
        self.commit(before, job);
    }

    fn commit(self, before: Job, job: Job) {
        if job != before {
            drafts::save(&job);
            recent::note(self.procedure);
            self.share_out(&before, &job);
            // The inputs are compared first, so that a keystroke in one does not copy the job.
            let is_same_work = job.inputs == before.inputs && essence(job.clone()) == essence(before);
            self.job.set(job);
            if !is_same_work {
                self.recalculate();
            }
        }
    }

    fn share_out(self, before: &Job, now: &Job) {
        share(self.typed, [&before.inputs, &now.inputs]);
        share(self.sources, [&before.tables, &now.tables]);
    }

    pub fn typed(self, input: &str) -> Option<String> {
        part(self.typed, input).map(|text| text.0)
    }

    pub fn edit(self, change: impl FnOnce(&mut Job)) {
        self.restyle(|job| {
            change(job);
            job.forget_result();
        });
    }

    pub fn set_input(self, name: &str, text: String) {
        self.edit(|job| set_input(job, name, text));
    }

    /// Changes the job behind its fields' backs, so the form is drawn again.
    pub fn rewrite(self, change: impl FnOnce(&mut Job)) {
        self.edit(change);
        drafts::REPLACED.notify();
    }

    pub fn source(self, table: &str) -> Option<TableSource> {
        part(self.sources, table)
    }

    pub fn edit_table(self, table: &str, change: impl FnOnce(&mut TableSource)) {
        self.edit(|job| job.tables.get_mut(table).map(change).unwrap_or_default());
    }

    pub fn toggle_row(self, table: &str, row: u32) {
        self.edit_table(table, |source| toggle_row(source, row));
    }

    fn set_outcome(self, outcome: Outcome) {
        set_if_changed(self.refusal, outcome.refusal().cloned());
        self.outcome.try_set(outcome);
    }

    /// The job as it is put to the workbench, which keeps the last one's result at hand.
    pub fn asked(self) -> Option<Job> {
        self.as_shown().map(essence)
    }

    /// The job that the outcome is from, with readings in the place of its bindings.
    pub fn as_shown(self) -> Option<Job> {
        let mut job = self.job.try_get_untracked()?;
        if let Some(readings) = self.readings.try_get_value()? {
            (job.inputs, job.simulated) = readings;
        }
        Some(job)
    }

    fn read_channels(self) -> Option<(BTreeMap<String, Text>, bool)> {
        let is_bound = |job: &Job| job.inputs.values().any(|text| text.0.starts_with(LIVE));
        let job = self.job.try_with_untracked(|job| is_bound(job).then(|| job.clone()))??;
        let job = with_board(|board, now| binding::resolved(self.procedure, &job, board, now));
        Some((job.inputs, job.simulated))
    }

    fn follow(self) {
        let is_working = self.outcome.with_untracked(|outcome| *outcome == Outcome::Working);
        if !is_working && self.read_channels() != self.readings.get_value() {
            self.recalculate();
        }
    }

    pub fn recalculate(self) {
        self.readings.try_set_value(self.read_channels());
        let Some(job) = self.asked() else { return };
        set_if_changed(self.barometer, barometer(&job).unwrap_or(None));
        if let Some(reply) = engine::ask_at_once(&job, &Question::Result) {
            return self.show(reply);
        }
        self.set_outcome(Outcome::Working);
        if self.is_asking.get_value() {
            return;
        }
        self.is_asking.set_value(true);
        spawn_local(async move {
            let reply = engine::ask(&job, Question::Result).await;
            self.is_asking.try_set_value(false);
            let is_cancelled = matches!(&reply, Reply::Refused(why) if why == engine::CANCELLED);
            match self.asked() {
                Some(now) if now == job || is_cancelled && self.outcome.get_untracked() == Outcome::Working => {
                    self.show(reply)
                }
                _ => self.recalculate(),
            }
            browser::next_paint().await;
            uploads::store_all();
        });
    }

    fn show(self, reply: Reply) {
        self.set_outcome(match reply {
            Reply::Result(previews, outcome) => {
                set_if_changed(self.previews, previews);
                outcome.map_or_else(Outcome::Refused, |shown| Outcome::Shown(shown.into()))
            }
            Reply::Refused(why) if why != engine::CANCELLED => Outcome::Refused(Refusal::of(&Error::new(why))),
            _ => Outcome::Cancelled,
        });
    }
}
