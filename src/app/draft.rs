//! The job in an open form, and the outcome that follows it.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::details::{Details, set_if_changed};
use super::live::state::{STATUS, TICK, with_board};
use super::store::settings::UNIT_SYSTEM;
use super::store::{drafts, uploads};
use super::{browser, engine};
use crate::Error;
use crate::framework::{Job, LIVE, Procedure, barometer};
use crate::table::{TableSource, Text};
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

/// The last result. An entry half typed has none, so its cards stay on the page, emptied, for the key that ends it.
#[derive(Clone, Default)]
pub struct Latest {
    pub shown: Option<Arc<Shown>>,
    pub is_current: bool,
}

/// A signal for each input or table, by its name.
type Parts<T> = StoredValue<Vec<(&'static str, RwSignal<Option<T>>)>>;

#[derive(Clone, Copy)]
pub struct Draft {
    pub procedure: &'static Procedure,
    pub job: RwSignal<Job>,
    pub outcome: RwSignal<Outcome>,
    pub latest: RwSignal<Latest>,
    pub previews: RwSignal<Vec<Preview>>,
    pub details: Details,
    /// Parts of the job and of the outcome, so that a keystroke wakes only the fields and tables that it concerns.
    typed: Parts<Text>,
    sources: Parts<TableSource>,
    pub barometer: RwSignal<Option<f64>>,
    pub refusal: RwSignal<Option<Refusal>>,
    /// Counts the calculations, so that what is left over from an earlier one is dropped.
    round: StoredValue<u32>,
    /// Whether a question is with the worker.
    is_asking: StoredValue<bool>,
    /// Where the job has bindings: its inputs with the readings that the outcome is from, and whether any is simulated.
    readings: StoredValue<Option<(BTreeMap<String, Text>, bool)>>,
}

/// What of a job bears on its result. Typing a note does not start the work again.
fn essence(mut job: Job) -> Job {
    job.record = crate::framework::Record { result: job.record.result, ..Default::default() };
    job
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
            latest: RwSignal::default(),
            previews,
            details: Details::default(),
            typed: StoredValue::new(procedure.inputs().map(|input| (input.name(), RwSignal::new(None))).collect()),
            sources: StoredValue::new(procedure.tables.iter().map(|spec| (spec.name, RwSignal::new(None))).collect()),
            barometer: RwSignal::new(None),
            refusal: RwSignal::new(None),
            round: StoredValue::new(0),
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

    pub fn source(self, table: &str) -> Option<TableSource> {
        part(self.sources, table)
    }

    pub fn edit_table(self, table: &str, change: impl FnOnce(&mut TableSource)) {
        self.edit(|job| job.tables.get_mut(table).map(change).unwrap_or_default());
    }

    /// Leaves a row out, or takes it back.
    pub fn toggle_row(self, table: &str, row: u32) {
        self.edit_table(table, |source| match source.omit.iter().position(|omitted| *omitted == row) {
            Some(index) => drop(source.omit.remove(index)),
            None => source.omit.push(row),
        });
    }

    /// What a keystroke takes off the page goes after the next paint, since that moves everything below it.
    fn set_outcome(self, outcome: Outcome) {
        let is_keystroke = browser::is_keystroke();
        let tidy = move || {
            let Some(outcome) = self.outcome.try_get_untracked() else { return };
            set_if_changed(self.refusal, outcome.refusal().cloned());
            if outcome.shown().is_none() {
                self.details.clear();
            }
        };
        match &outcome {
            Outcome::Shown(shown) => self.latest.set(Latest { shown: Some(shown.clone()), is_current: true }),
            Outcome::Refused(refusal) if is_keystroke => {
                self.latest.update(|latest| latest.is_current = false);
                set_if_changed(self.refusal, Some(refusal.clone()));
            }
            _ => self.latest.set(Latest::default()),
        }
        let can_wait = is_keystroke && outcome != Outcome::Working && self.refusal.with_untracked(Option::is_some);
        self.outcome.set(outcome);
        if can_wait { browser::after_paint(Box::new(tidy)) } else { tidy() }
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
        self.round.try_update_value(|round| *round += 1);
        self.readings.try_set_value(self.read_channels());
        let Some(job) = self.asked() else { return };
        set_if_changed(self.barometer, barometer(&job).unwrap_or(None));
        if let Some(reply) = engine::ask_at_once(&job, &Question::Result) {
            return self.show(job, reply);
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
                    self.show(job, reply)
                }
                _ => self.recalculate(),
            }
            browser::next_paint().await;
            uploads::store_all();
        });
    }

    fn show(self, job: Job, reply: Reply) {
        let outcome = match reply {
            Reply::Result(previews, Ok(shown)) => return self.show_result(job, previews, shown.into()),
            Reply::Result(previews, Err(refusal)) => {
                set_if_changed(self.previews, previews);
                Outcome::Refused(refusal)
            }
            Reply::Refused(why) if why != engine::CANCELLED => Outcome::Refused(Refusal::of(&Error::new(why))),
            _ => Outcome::Cancelled,
        };
        self.set_outcome(outcome);
    }

    /// The figures are painted first. A small job's first result comes whole, unless a keystroke is waiting for it.
    fn show_result(self, job: Job, previews: Vec<Preview>, shown: Arc<Shown>) {
        let is_first = self.outcome.with_untracked(|outcome| !matches!(outcome, Outcome::Shown(_)));
        // Measuring lays the page out, so it is put off until the width is needed.
        let question = || Question::Details { chart_width: browser::chart_width() };
        self.set_outcome(Outcome::Shown(shown));
        if is_first
            && !browser::is_keystroke()
            && uploads::of(&job).next().is_none()
            && let Some(Reply::Details(details)) = engine::ask_at_once(&job, &question())
        {
            set_if_changed(self.previews, previews);
            return self.details.set(details);
        }
        self.details.fall_behind();
        let round = self.round.get_value();
        let is_wanted = move || self.round.try_get_value() == Some(round);
        spawn_local(async move {
            browser::next_paint().await;
            let reply = if is_wanted() { Some(engine::ask(&job, question()).await) } else { None };
            match reply.filter(|_| is_wanted()) {
                Some(Reply::Details(details)) => {
                    set_if_changed(self.previews, previews);
                    self.details.set_gradually(details, &is_wanted).await;
                }
                Some(refusal) => self.show(job, refusal),
                None => {}
            }
        });
    }
}
