//! A test's analyzers, from the rows of their table and of its checks.

use super::inputs::DRYER;
use super::species::{GAS_NAMES, Gas, MEASURED};
use super::tables::{
    ANALYZERS, BACKGROUND, BAG, BASIS, CHECKS, CORRECTED_BACKGROUND, INITIAL, INTERVAL, RANGE, ROLE, ROLES, SPECIES,
    SWITCH,
};
use crate::cfr::emissions::corrections::Drift;
use crate::error::{Remedy, RowId, listed};
use crate::framework::missing;
use crate::framework::prelude::*;
use crate::procedures::corrections::drift;
use crate::table::Cell;
use crate::vocabulary::analyzer::{AT_ANALYZER, DELAY, POSTSPAN, POSTZERO, PRESPAN, PREZERO, REFSPAN, RESPONSE};

pub const RESPONSES: [&Var<f64>; 4] = [&PREZERO, &PRESPAN, &POSTZERO, &POSTSPAN];

/// One to each of [`RESPONSES`].
pub type Responses = [Option<f64>; 4];

/// Which of a gas's analyzers one is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Sample,
    /// It takes over from the other above a switch point.
    High,
    Background,
    /// It samples raw exhaust, beside the other's diluted.
    Raw,
}

/// The water that a dryer leaves.
#[derive(Clone, Copy, PartialEq)]
pub enum Dried {
    To(f64),
    AsLogged,
}

#[derive(Clone)]
pub enum Background {
    /// As the sample's analyzer read it.
    Read(f64),
    ReadOn(f64, Box<Analyzer>),
    /// Wet, and with every correction made.
    Corrected(f64),
}

#[derive(Clone)]
pub struct Analyzer {
    pub gas: Gas,
    pub role: Role,
    /// `None` where the gas is measured wet.
    pub dryer: Option<Dried>,
    delay: Option<f64>,
    pub drift: Option<Drift>,
    pub initial: Option<f64>,
    pub background: Option<Background>,
    pub bag: Option<f64>,
    pub range: Option<f64>,
    /// For a high range: the low one's reading above which it is used.
    pub switch: Option<f64>,
    /// The THC FID's response to an oxygenate.
    pub response: f64,
}

/// A row of either table, which may leave blank what another row of that analyzer gives.
pub struct Entry<'a> {
    pub gas: Gas,
    pub role: Role,
    pub interval: Option<usize>,
    pub reading: Reading<'a>,
    table: &'static str,
    row: RowId,
}

/// What an interval's analyzers need to know of its log.
pub struct Surroundings<'a> {
    pub is_dilute: bool,
    pub is_beside: bool,
    pub is_of_means: bool,
    pub has_dryer_column: bool,
    /// The [`RESPONSES`] that are marked in the log.
    pub marked: &'a dyn Fn(&Analyzer, &mut Findings) -> Result<Responses>,
}

/// One analyzer's rows, those for the interval first.
struct Rows<'a>(Vec<&'a Entry<'a>>);

impl Role {
    pub fn of(reading: Reading) -> Result<Self> {
        match reading.cell(&ROLE) {
            None | Some(Cell::Blank) => Ok(Self::Sample),
            _ => Ok([Self::Sample, Self::High, Self::Background, Self::Raw][reading.word(&ROLE, ROLES)?]),
        }
    }

    fn title(self, gas: Gas) -> String {
        match self {
            Self::Sample => gas.name().to_owned(),
            other => format!("{} {}", ROLES[other as usize], gas.name()),
        }
    }
}

impl Background {
    pub fn reading(&self) -> f64 {
        let (Self::Read(reading) | Self::ReadOn(reading, _) | Self::Corrected(reading)) = self;
        *reading
    }
}

impl Analyzer {
    pub fn name(&self) -> String {
        self.role.title(self.gas)
    }

    pub fn delay(&self) -> f64 {
        self.delay.filter(|_| self.bag.is_none()).unwrap_or(0.0)
    }

    /// Itself, and the analyzer of its background if that is another.
    pub fn with_partner(&self) -> impl Iterator<Item = &Self> {
        let partner = if let Some(Background::ReadOn(_, own)) = &self.background { Some(&**own) } else { None };
        [self].into_iter().chain(partner)
    }

    /// The name of one of those that has no zero and span checks. An oxygenate is sampled by impinger or cartridge, and needs none.
    pub fn unchecked(&self) -> Option<String> {
        self.with_partner().find(|own| own.drift.is_none() && !Gas::OXYGENATES.contains(&own.gas)).map(Self::name)
    }
}

pub fn gas_of(reading: Reading) -> Result<Gas> {
    Ok(MEASURED.get(reading.word(&SPECIES, GAS_NAMES)?).map_or(Gas::Thc, |measured| measured.gas))
}

/// The test interval that a row is for, of `count`. `None` for all.
pub fn interval_of(reading: Reading, count: usize) -> Result<Option<usize>> {
    match reading.maybe(&INTERVAL).map(|number| number as usize) {
        Some(number) if number > count => {
            Err(Error::about(INTERVAL.name, format!("must be a test interval from 1 to {count}")))
        }
        number => Ok(number),
    }
}

/// The first of a gas's analyzers, which is its low range if it has two.
pub fn find(analyzers: &[Analyzer], gas: Gas) -> Option<usize> {
    analyzers.iter().position(|analyzer| analyzer.gas == gas)
}

pub fn read<'a>(given: &'a Given<'a>, intervals: usize, findings: &mut Findings) -> Result<Vec<Entry<'a>>> {
    let mut entries: Vec<Entry> = Vec::new();
    for spec in [&ANALYZERS, &CHECKS] {
        let rows = given.rows(spec, findings, |reading, _| {
            let interval = interval_of(reading, intervals)?;
            if interval.is_none() && intervals > 1 && reading.maybe(&BAG).is_some() {
                return Err(Error::about(
                    BAG.name,
                    "belongs to one test interval; say which in a column named interval",
                ));
            }
            Ok((gas_of(reading)?, Role::of(reading)?, interval, reading))
        })?;
        for Row { id: row, value: (gas, role, interval, reading), .. } in rows {
            let entry = Entry { gas, role, interval, reading, table: spec.name, row };
            entry.check_against(&entries).map_err(|error| error.in_table(spec.name).in_row(row))?;
            entries.push(entry);
        }
    }
    Ok(entries)
}

impl Entry<'_> {
    fn check_against(&self, earlier: &[Self]) -> Result<()> {
        let name = self.role.title(self.gas);
        let of_same = || earlier.iter().filter(|own| (own.gas, own.role) == (self.gas, self.role));
        if of_same().any(|own| (own.table, own.interval) == (self.table, self.interval)) {
            let advice = if self.role == Role::Sample { "; a second analyzer needs a role" } else { "" };
            return Err(Error::about(SPECIES.name, format!("{name} has a row already{advice}")));
        } else if self.table != CHECKS.name {
            return Ok(());
        } else if of_same().all(|own| own.table == CHECKS.name) {
            return Err(Error::about(SPECIES.name, format!("{name} has no row among the analyzers")));
        }
        // One test's checks must not be filled in from another's.
        let is_filled =
            |own: &Self, column: &Column| matches!(own.reading.cell(column.variable), Some(Cell::Number(_)));
        let of_test = ANALYZERS.columns.iter().filter(|column| column.is_of_test);
        match of_test.into_iter().find(|column| of_same().any(|own| own.table != CHECKS.name && is_filled(own, column)))
        {
            Some(column) => Err(Error::about(
                SPECIES.name,
                format!(
                    "{name} has its {} among the analyzers; give all of a test's values in one table",
                    column.variable.name
                ),
            )),
            None => Ok(()),
        }
    }
}

impl Rows<'_> {
    fn maybe<Q: Si>(&self, var: &Var<Q>) -> Option<Q> {
        self.0.iter().map(|entry| entry.reading.maybe(var)).fold(None, Option::or)
    }

    /// A blank takes the value for all intervals, but beside an interval's own checks it is likelier to have been forgotten.
    fn warn_of_borrowed_check(&self, findings: &mut Findings) {
        let &Entry { gas, role, interval: Some(number), .. } = self.0[0] else { return };
        let is_own =
            |var: &Var<f64>| self.0.iter().any(|own| own.interval.is_some() && own.reading.maybe(var).is_some());
        let borrowed = [&POSTZERO, &POSTSPAN].into_iter().find(|var| !is_own(var) && self.maybe(var).is_some());
        if let Some(var) = borrowed.filter(|_| RESPONSES.into_iter().any(is_own)) {
            findings.warn(format!(
                "The {} of {} is blank beside its other checks for interval {number}, so that of its row for all intervals is used.",
                var.name,
                role.title(gas)
            ));
        }
    }

    fn dryer(&self, may_be_logged: bool, findings: &mut Findings) -> Result<Option<Dried>> {
        let stated = self.0.iter().find(|entry| !matches!(entry.reading.cell(&BASIS), None | Some(Cell::Blank)));
        if stated.unwrap_or(&self.0[0]).reading.word(&BASIS, &["dry", "wet"])? == 1 {
            return Ok(None);
        }
        match self.0[0].gas {
            Gas::H2o => return Err(Error::about(BASIS.name, "must be wet for H2O")),
            Gas::Nh3 => findings.warn("NH3 is measured dry, but a dryer takes it out with the water."),
            _ => {}
        }
        match self.maybe(&AT_ANALYZER).or_else(|| self.0[0].reading.given.maybe(&DRYER)) {
            Some(water) => Ok(Some(Dried::To(water))),
            None if may_be_logged => Ok(Some(Dried::AsLogged)),
            None => Err(missing(&DRYER)),
        }
    }

    fn background(&self, is_dilute: bool, findings: &mut Findings) -> Result<Option<Background>> {
        let background = match (self.maybe(&BACKGROUND), self.maybe(&CORRECTED_BACKGROUND)) {
            (Some(_), Some(_)) => {
                return Err(Error::about(CORRECTED_BACKGROUND.name, "takes the place of background; clear one"));
            }
            (read, corrected) => read.map(Background::Read).or(corrected.map(Background::Corrected)),
        };
        if !is_dilute && background.as_ref().is_some_and(|own| own.reading() != 0.0) {
            findings.warn("Backgrounds are given, but raw sampling has no dilution air, so they are not used.");
        }
        Ok(background.filter(|_| is_dilute))
    }

    fn analyzer(&self, around: &Surroundings, findings: &mut Findings) -> Result<Analyzer> {
        let (&Entry { gas, role, reading, .. }, bag) = (self.0[0], self.maybe(&BAG));
        // An empty cell here is this row's fault, not an input that is still to be typed.
        let in_row = |error: Error| Error {
            message: format!("{}, for {}", error.message, role.title(gas)),
            ..error.with(Remedy::Correct)
        };
        let get = |var: &Var<f64>| self.maybe(var).ok_or_else(|| in_row(missing(var)));
        let initial = self.maybe(&INITIAL);
        if !gas.is_hydrocarbon() && initial.is_some_and(|initial| initial != 0.0) {
            let message = format!(
                "is given for {}, but 1065.650(c)(1)(iii) corrects only hydrocarbons for it; clear it",
                gas.name()
            );
            return Err(Error::about(INITIAL.name, message));
        }
        let is_continuous = bag.is_none() && role != Role::Background;
        let mut analyzer = Analyzer {
            gas,
            role,
            dryer: self.dryer(around.has_dryer_column && is_continuous, findings)?,
            delay: self.maybe(&DELAY).map(|delay| delay.value).filter(|_| !around.is_of_means),
            drift: None,
            initial,
            background: self.background(around.is_dilute, findings)?,
            bag,
            range: self.maybe(&RANGE),
            switch: (role == Role::High).then(|| get(&SWITCH)).transpose()?,
            response: if Gas::OXYGENATES.contains(&gas) { get(&RESPONSE)? } else { 0.0 },
        };
        self.warn_of_borrowed_check(findings);
        let mut responses = RESPONSES.map(|var| self.maybe(var));
        if let Some(span) = self.maybe(&REFSPAN).filter(|_| is_continuous) {
            let marked = (around.marked)(&analyzer, findings)?;
            let differs = |which: &usize| {
                responses[*which].zip(marked[*which]).is_some_and(|(typed, own)| (typed - own).abs() > 0.005 * span)
            };
            if let Some(which) = (0..RESPONSES.len()).find(differs) {
                findings.warn(format!(
                    "The {} of {} is used as typed, but the log's marked stretch gives another.",
                    RESPONSES[which].name,
                    analyzer.name()
                ));
            }
            responses = std::array::from_fn(|which| responses[which].or(marked[which]));
            if let Some(which) = (2..RESPONSES.len()).find(|which| responses[*which].is_none() && marked != [None; 4]) {
                return Err(in_row(Error::about(
                    RESPONSES[which].name,
                    "is not typed, nor marked in the log after the test interval",
                )));
            }
        }
        if responses.iter().any(Option::is_some) {
            let value = |var: &Var<f64>| match RESPONSES.iter().position(|own| own.name == var.name) {
                Some(which) => responses[which],
                None => self.maybe(var),
            };
            analyzer.drift = Some(drift::responses(reading.given, &value).map_err(in_row)?);
        }
        Ok(analyzer)
    }
}

/// Those of one interval, counted from 1, with the high ranges last. A row for that interval goes before one for all,
/// cell by cell.
pub fn of_interval(
    entries: &[Entry],
    number: usize,
    around: &Surroundings,
    findings: &mut Findings,
) -> Result<Vec<Analyzer>> {
    let mut chosen: Vec<Rows> = Vec::new();
    for wanted in [Some(number), None] {
        for entry in entries.iter().filter(|own| own.interval == wanted && (own.role == Role::Raw) == around.is_beside)
        {
            match chosen.iter_mut().find(|rows| (rows.0[0].gas, rows.0[0].role) == (entry.gas, entry.role)) {
                Some(rows) => rows.0.push(entry),
                None => chosen.push(Rows(vec![entry])),
            }
        }
    }
    chosen.sort_by_key(|rows| rows.0[0].role as usize);
    let mut analyzers: Vec<Analyzer> = Vec::new();
    for rows in &chosen {
        let in_row = |error: Error| match error.table.is_some() || error.subject == Some(DRYER.name) {
            true => error,
            false => {
                let has_column = |own: &&&Entry| {
                    own.table != CHECKS.name
                        || CHECKS.columns.iter().any(|column| error.subject == Some(column.variable.name))
                };
                let mut rows = rows.0.iter().filter(has_column);
                let entry = rows.clone().find(|own| own.table == CHECKS.name).or(rows.next());
                entry.map_or(error.clone(), |entry| error.clone().in_table(entry.table).in_row(entry.row))
            }
        };
        let own = rows.analyzer(around, findings).map_err(in_row)?;
        add(own, &mut analyzers, findings).map_err(in_row)?;
    }
    remark_on_blanks(entries[0].reading.given, &analyzers, around, findings);
    Ok(analyzers)
}

/// Joins a high range or a background's analyzer to the sample's.
fn add(own: Analyzer, analyzers: &mut Vec<Analyzer>, findings: &mut Findings) -> Result<()> {
    let name = own.gas.name();
    let refuse = |variable: &Variable, message: String| Err(Error::about(variable.name, message));
    let sample = match (own.role, find(analyzers, own.gas)) {
        (Role::Raw, _) if !MEASURED[own.gas as usize].is_usual => {
            return refuse(&ROLE, format!("may be raw for CO2, CO, NOx and THC, but not for {name}"));
        }
        (Role::Sample | Role::Raw, _) => {
            analyzers.push(own);
            return Ok(());
        }
        (_, None) => return refuse(&ROLE, format!("goes with a row of {name} that has no role, and there is none")),
        (_, Some(index)) => &mut analyzers[index],
    };
    match (own.role, &own.background) {
        (Role::High, _) if own.bag.or(sample.bag).is_some() => {
            return refuse(&BAG, "is read on one range; give that one's row alone".to_owned());
        }
        (Role::High, Some(_)) => return refuse(&BACKGROUND, "belongs in the row of the low range".to_owned()),
        (Role::High, None) if own.switch.zip(sample.range).is_some_and(|(switch, top)| switch >= top) => {
            return refuse(&SWITCH, format!("must be below the top of the low range of {name}"));
        }
        (Role::High, None) => analyzers.push(own),
        (_, Some(_)) if sample.background.is_some() => {
            return refuse(&BACKGROUND, format!("is given in two rows of {name}; clear one"));
        }
        (_, Some(Background::Read(reading))) => sample.background = Some(Background::ReadOn(*reading, Box::new(own))),
        (_, Some(corrected)) => sample.background = Some(corrected.clone()),
        (_, None) => findings.warn(format!("The background analyzer of {name} has no reading that is used.")),
    }
    Ok(())
}

fn remark_on_blanks(given: &Given, analyzers: &[Analyzer], around: &Surroundings, findings: &mut Findings) {
    let undelayed: Vec<_> =
        analyzers.iter().filter(|own| own.bag.is_none() && own.delay.is_none()).map(|own| own.name()).collect();
    if !undelayed.is_empty() && !around.is_of_means {
        given.assume(&DELAY, || "0 s".to_owned());
        if analyzers.iter().any(|own| own.delay() != 0.0) {
            findings.warn(format!(
                "The delay of {} is blank where others have one, and is taken as 0 s.",
                listed(undelayed)
            ));
        }
    }
    let longest = analyzers.iter().map(|own| own.delay().abs()).fold(0.0, f64::max);
    let is_slight = |own: &&Analyzer| own.delay() != 0.0 && own.delay().abs() < (longest / 20.0).min(0.05);
    if let Some(slight) = analyzers.iter().find(is_slight) {
        findings.warn(format!("The delay of {} is next to nothing beside the others; check its unit.", slight.name()));
    }
    if around.is_dilute && analyzers.iter().any(|own| own.role == Role::Sample && own.background.is_none()) {
        given.assume(&BACKGROUND, || "0 µmol/mol".to_owned());
    }
}
