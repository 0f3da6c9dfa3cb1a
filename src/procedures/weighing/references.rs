//! Each session's reference filters, 1065.390(d).

use super::readings::{AFTER, BEFORE, FILTER, Pair, Rows, SESSION, Weighing, grouped, times};
use crate::cfr::statistics::extremes;
use crate::cfr::weighing::{LONGEST_SESSION, reference_tolerance};
use crate::error::{listed, quoted};
use crate::framework::prelude::*;
use crate::table::Cell;

pub const EXPECTED: Var<Mass> =
    Var::new("m_PMstd", "Net PM expected at the standard", &kind::SMALL_MASS).between(0.0, 2e-5).usually(1e-9, 2e-6);
pub const DISCARDED: Var<f64> = Var::count("discarded", "The reference that is discarded").symbol("");
pub const CAUSE: Var<f64> = Var::count("cause", "Why its mass changed").symbol("");
const CHANGE: Var<Mass> = Var::new("change", "Change of the reference", &kind::SMALL_MASS).digits(3);
pub const LARGEST: Var<Mass> = CHANGE.labelled("Largest change of a reference");
pub const TOLERANCE: Var<Mass> = CHANGE.like("tolerance", "Change that is allowed");
const COUNT: Var<f64> = Var::count("references", "Reference filters").symbol("N");
const PLACE: Var<f64> = Var::count("reference", "Row of the table of references").symbol("");
const LENGTH: Var<Time> = Var::new("t_session", "Length of a session", &kind::TIME);

static CHANGE_OF: Equation = Equation::formula("1065.390(d)(8)", "$m_after$ - $m_before$").in_units(&["mg"]);
static ALLOWED: Equation =
    Equation::stated("1065.390(d)", r"\text{tolerance} = \max(10\ \text{µg},\ 0.1 \cdot m_\text{PMstd})")
        .in_units(&["mg"]);
pub static CHANGES: ResultTable =
    ResultTable::new("references", "Reference filters", &[&SESSION.0, &FILTER.0, &BEFORE.0, &AFTER.0, &CHANGE.0]);

pub const ENOUGH: Criterion = Criterion::new("References weighed before and after", "1065.390(d)(1)");
pub const REPEATS: Criterion = Criterion::new("Largest change of a reference", "1065.390(d)");
pub const BRACKETED: Criterion = Criterion::new("Samples weighed between the references", "1065.390(d)");
pub const SHORT_SESSION: Criterion = Criterion::new("Length of the session", "1065.390(d)");

/// One reference in one session.
struct Reference<'a> {
    session: usize,
    first: &'a Weighing<'a>,
    pair: Pair,
    /// When it was first weighed before, and last weighed after.
    span: (f64, f64),
    is_discarded: bool,
}

impl Reference<'_> {
    fn title(&self) -> String {
        match self.first.session {
            "" => quoted(self.first.filter),
            session => format!("{} in session {}", quoted(self.first.filter), quoted(session)),
        }
    }
}

pub fn check(given: &Given, rows: &[Row<Weighing>], findings: &mut Findings) -> Result<()> {
    let mut sessions = grouped(&rows.iter().collect::<Rows>(), |own| own.session);
    // A session that is left out whole, as one that failed and was done again, is not judged.
    sessions.retain(|rows| rows.iter().any(|row| !row.is_omitted));
    let mut references = Vec::new();
    for (session, rows) in sessions.iter().enumerate() {
        for own in grouped(rows, |own| own.filter).into_iter().filter(|own| own[0].value.is_reference) {
            let span = (times(&own, false).0, times(&own, true).1);
            references.push(Reference {
                session,
                first: &own[0].value,
                pair: Pair::of(&own),
                span,
                is_discarded: false,
            });
        }
    }
    discard(given, &mut references, findings)?;
    let mut counts = vec![0.0; sessions.len()];
    for own in references.iter().filter(|own| own.pair.change().is_some() || own.is_discarded) {
        counts[own.session] += 1.0;
    }
    findings.check(ENOUGH, COUNT.is(extremes(counts).0), Limit::AtLeast(2.0));

    let expected = given.maybe(&EXPECTED).map(|mass| EXPECTED.is(mass));
    let tolerance = reference_tolerance(expected.map(|term| term.si));
    findings.solve(&ALLOWED, TOLERANCE.is(si(tolerance)), expected.as_slice());
    check_changes(&references, tolerance, findings);
    check_times(&sessions, &references, findings);
    show(&references, tolerance, findings);
    Ok(())
}

/// It must be replaced before the next session, so only its last one is excused, 1065.390(d)(9).
fn discard(given: &Given, references: &mut [Reference], findings: &mut Findings) -> Result<()> {
    if !given.has(&DISCARDED) {
        return Ok(());
    }
    let (name, cause) = (given.text(&DISCARDED)?, given.text(&CAUSE)?);
    let Some(own) = references.iter_mut().rfind(|own| own.first.filter == name) else {
        return Err(Error::about(
            DISCARDED.name,
            format!("must name one reference filter, but found {}", quoted(name)),
        ));
    };
    own.is_discarded = true;
    findings.warn(format!(
        "Reference {} is discarded for the cause {}, and must be replaced before the next session, 1065.390(d)(9).",
        own.title(),
        quoted(cause)
    ));
    Ok(())
}

fn check_changes(references: &[Reference], tolerance: f64, findings: &mut Findings) {
    let (mut largest, mut unfinished, mut new) = (None::<(&Reference, f64)>, Vec::new(), Vec::new());
    for own in references.iter().filter(|own| !own.is_discarded) {
        match own.pair.change() {
            Some(change) if largest.is_none_or(|other| change.abs() > other.1.abs()) => largest = Some((own, change)),
            Some(_) => {}
            None if own.pair.after.is_some() => new.push(own.title()),
            None => unfinished.push(own.title()),
        }
    }
    if let Some((own, change)) = largest {
        if change == 0.0 {
            findings.warn("Every reference repeats in every digit, and so does its air; check that none is a copy.");
        }
        let change = LARGEST.is(si(change));
        findings.worked_for(own.title(), |findings| findings.solve(&CHANGE_OF, change, &own.pair.terms()));
        if !findings.check(REPEATS, change, Limit::PlusMinus(tolerance)) {
            findings.note(format!(
                "{} moved too far, which voids its session's weighings. A used filter may be weighed again; a void tare voids its test interval.",
                own.title()
            ));
        }
    }
    if !unfinished.is_empty() {
        let needs = format!("both weighings of {}, unless one is discarded for a cause", listed(unfinished));
        findings.not_shown(REPEATS.named("Change of every reference"), needs);
    }
    if !new.is_empty() {
        findings
            .warn(format!("Reference {} has no weighing before, so it is taken as new and not judged.", listed(new)));
    }
}

fn check_times(sessions: &[Rows], references: &[Reference], findings: &mut Findings) {
    // A reference vouches only for what was weighed between its own weighings.
    let mut spans = vec![(f64::NEG_INFINITY, f64::INFINITY); sessions.len()];
    for own in references.iter().filter(|own| own.pair.change().is_some() && !own.is_discarded) {
        let span = &mut spans[own.session];
        *span = (span.0.max(own.span.0), span.1.min(own.span.1));
    }
    let (mut longest, mut outside) = (f64::NEG_INFINITY, Vec::new());
    for (session, (opened, closed)) in sessions.iter().zip(spans) {
        let timed = || session.iter().filter(|row| !row.is_omitted).filter_map(|row| Some((*row, row.value.time?)));
        let (first, last) = extremes(timed().map(|own| own.1));
        longest = longest.max(last - first);
        let is_outside = |own: &(&Row<Weighing>, f64)| !own.0.value.is_reference && (own.1 < opened || own.1 > closed);
        outside.extend(timed().filter(is_outside).map(|own| own.0.id));
    }
    if longest < 0.0 {
        return [BRACKETED, SHORT_SESSION]
            .into_iter()
            .for_each(|own| findings.not_checked(own, "the table has no dates and times"));
    }
    findings.check(SHORT_SESSION, LENGTH.is(si(longest)), Limit::AtMost(LONGEST_SESSION));
    match outside.is_empty() {
        true => findings.does_not_apply(BRACKETED),
        false => findings.not_shown(BRACKETED, format!("every reference weighed before and after {}", listed(outside))),
    }
}

fn show(references: &[Reference], tolerance: f64, findings: &mut Findings) {
    let cells = references.iter().map(|own| {
        let session = if own.first.session.is_empty() { Cell::Blank } else { Cell::Word(own.first.session) };
        [&[session, Cell::Word(own.first.filter)][..], &own.pair.cells()].concat()
    });
    findings.table_of_cells(&CHANGES, cells);
    let changes = |is_discarded: bool| -> Vec<(f64, f64)> {
        let own = references.iter().zip(1_u32..).filter(|own| own.0.is_discarded == is_discarded);
        own.filter_map(|(own, place)| Some((f64::from(place), own.pair.change()?))).collect()
    };
    if !changes(false).is_empty() {
        let plot = Plot::new("Change of each reference", &PLACE, &CHANGE)
            .with(Series::new(Style::Dots, "", changes(false)))
            .with(Series::new(Style::HollowDots, "", changes(true)));
        findings.plot(plot.with_band("Limit", (0.5, references.len() as f64 + 0.5), Some(tolerance)));
    }
}
