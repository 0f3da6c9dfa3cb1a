//! The rows of a weighing log, each corrected for substitution and buoyancy.

use std::collections::{BTreeMap, BTreeSet};

use crate::cfr::statistics::{extremes, mean};
use crate::cfr::weighing::{DENSE_WEIGHT, apparent_mass, by_substitution, reference_tolerance};
use crate::error::{listed, quoted};
use crate::framework::prelude::*;
use crate::framework::{ROW, USED};
use crate::procedures::corrections::buoyancy::{self, AIR, CORRECTED, WEIGHED, WEIGHT};
use crate::table::Cell;
use crate::vocabulary::air::T_DEW;
use crate::vocabulary::test_interval::TIME;

pub const FILTER: Var<f64> =
    Var::count("filter", "The filter's name or number").symbol("").aliases("filter id, filter no, id");
pub const SESSION: Var<f64> = Var::count("session", "The session's name, where there are several").symbol("");
const ROLE: Var<f64> = Var::count("role", "sample or reference").symbol("").aliases("type");
const STAGE: Var<f64> = Var::count("weighing", "before or after: a sample's test, a reference's session").symbol("");
const READING: Var<Mass> = WEIGHED.positive().aliases("mass, weight, reading");
const PRESSURE: Var<Pressure> = buoyancy::PRESSURE.aliases("pressure, baro, barometer").usually(60e3, 115e3);
pub const AMBIENT: Var<Temperature> = buoyancy::AMBIENT.aliases("temperature, temp");
pub const STABILIZATION: Var<Time> =
    Var::new("t_stab", "Time in the stabilization environment", &kind::TIME).not_negative().usually(0.0, 1e8);
const SHOWN: Var<Mass> = WEIGHED.like("m_read", "The balance's reading of the filter");
const FIRST: Var<Mass> = READING.like("m_sub1", "Substitution weight, read before the filter");
const SECOND: Var<Mass> = READING.like("m_sub2", "Substitution weight, read after the filter");
pub const CERTIFIED: Var<Mass> = READING.like("m_subcert", "Certified mass of the substitution weight");
const APPARENT: Var<Mass> = READING.like("m_sub", "The substitution weight in this air");
pub const SUBSTITUTE: Var<Density> =
    WEIGHT.like("rho_sub", "Density of the substitution weight").symbol("ρ_sub").usually(500.0, 22_000.0);
pub const BEFORE: Var<Mass> = CORRECTED.like("m_before", "Corrected mass before");
pub const AFTER: Var<Mass> = CORRECTED.like("m_after", "Corrected mass after");

const ROLES: &[&str] = &["sample", "reference", "ref"];
/// Words for before, and then as many for after.
const STAGES: &[&str] = &["before", "pre", "tare", "after", "post", "gross"];

static BUOYED: Equation = Equation::formula(
    "1065.590(j)",
    r"$m_subcert$ \cdot \frac{1 - \frac$rho_air$$rho_sub$}{1 - \frac$rho_air$$rho_weight$}",
)
.in_units(&["mg"]);
static SUBSTITUTION: Equation =
    Equation::formula("1065.590(j)(7)", r"$m_read$ - \frac{$m_sub1$ + $m_sub2$}{2} + $m_sub$").in_units(&["mg"]);

pub static WEIGHINGS: TableSpec = TableSpec::required(
    "weighings",
    "Weighings",
    &[
        Column::required(&FILTER).of_names(),
        Column::required(&ROLE).or_words(ROLES),
        Column::required(&STAGE).or_words(STAGES),
        Column::required(&READING),
        Column::required(&PRESSURE),
        Column::required(&AMBIENT),
        Column::required(&T_DEW),
        Column::optional(&SESSION).of_names(),
        Column::optional(&TIME),
        Column::optional(&STABILIZATION).or_blank(),
        Column::optional(&FIRST).or_blank(),
        Column::optional(&SECOND).or_blank(),
    ],
)
.read_whole()
.hint("One row to a reading of the balance. Repeats are averaged. A time needs its date.");
pub static RESULTS: ResultTable =
    ResultTable::new("weighings", "Weighings", &[&ROW.0, &USED.0, &FILTER.0, &WEIGHED.0, &AIR.0, &CORRECTED.0])
        .omitting_from(&WEIGHINGS);

pub struct Weighing<'a> {
    pub filter: &'a str,
    /// Empty where the table is of one session.
    pub session: &'a str,
    pub is_reference: bool,
    pub is_after: bool,
    pub temperature: f64,
    pub dewpoint: f64,
    pub time: Option<f64>,
    pub stabilization: Option<f64>,
    is_substituted: bool,
    weighed: f64,
    air: f64,
    corrected: f64,
}

/// Some rows, those that the user leaves out among them.
pub type Rows<'a> = Vec<&'a Row<Weighing<'a>>>;

/// The mean corrected masses of one filter.
#[derive(Clone, Copy)]
pub struct Pair {
    pub before: Option<f64>,
    pub after: Option<f64>,
}

impl Pair {
    pub fn of(rows: &[&Row<Weighing>]) -> Self {
        Self { before: mean(&masses(rows, false)).ok(), after: mean(&masses(rows, true)).ok() }
    }

    pub fn change(self) -> Option<f64> {
        Some(self.after? - self.before?)
    }

    pub fn cells(self) -> [Cell<'static>; 3] {
        [self.before, self.after, self.change()].map(|mass| mass.map_or(Cell::Blank, Cell::Number))
    }

    /// With the digits that a difference of micrograms needs.
    pub fn terms(self) -> [Term; 2] {
        const EXACT: [Var<Mass>; 2] = [BEFORE.digits(11), AFTER.digits(11)];
        let [before, after] = &EXACT;
        [before.is(si(self.before.unwrap_or(f64::NAN))), after.is(si(self.after.unwrap_or(f64::NAN)))]
    }
}

fn masses(rows: &[&Row<Weighing>], is_after: bool) -> Vec<f64> {
    rows.iter().filter(|row| !row.is_omitted && row.value.is_after == is_after).map(|row| row.value.corrected).collect()
}

/// The earliest and the latest of the weighings before, or of those after.
pub fn times(rows: &[&Row<Weighing>], is_after: bool) -> (f64, f64) {
    let own = rows.iter().filter(|row| !row.is_omitted && row.value.is_after == is_after);
    extremes(own.filter_map(|row| row.value.time))
}

/// The rows that share a key, in the order in which the keys first appear.
pub fn grouped<'a>(rows: &[&'a Row<Weighing<'a>>], key: fn(&Weighing<'a>) -> &'a str) -> Vec<Rows<'a>> {
    let mut places: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        places.entry(key(&row.value).to_owned()).or_default().push(index);
    }
    let groups = rows.iter().filter_map(|row| places.get_mut(key(&row.value)).map(std::mem::take));
    groups.filter(|group| !group.is_empty()).map(|group| group.into_iter().map(|index| rows[index]).collect()).collect()
}

fn name<'a>(reading: Reading<'a>, column: &Variable) -> &'a str {
    if let Some(Cell::Word(name)) = reading.cell(column) { name } else { "" }
}

/// The filter's mass by substitution, where the row has the weight's readings.
fn substituted(reading: Reading, shown: Mass, air: Density, findings: &mut Findings) -> Result<Option<Mass>> {
    let (first, second) = match (reading.maybe(&FIRST), reading.maybe(&SECOND)) {
        (None, None) => return Ok(None),
        (Some(first), Some(second)) => (first, second),
        (first, _) => {
            let lacking = if first.is_none() { FIRST.name } else { SECOND.name };
            return Err(Error::about(lacking, "is needed, since the weight is read before and after the filter"));
        }
    };
    let given = reading.given;
    let mut weight = given.get(&CERTIFIED)?;
    if [first, second].iter().any(|own| ((*own / weight).value - 1.0).abs() > 0.01) {
        findings.warn("The substitution weight reads more than 1 % from m_subcert; check that it is the same weight.");
    }
    if given.maybe(&SUBSTITUTE).is_some_and(|density| density.value < DENSE_WEIGHT) {
        let (own, span) =
            (buoyancy::denser_than(air, given, &SUBSTITUTE)?, buoyancy::denser_than(air, given, &WEIGHT)?);
        let terms = [CERTIFIED.is(weight), AIR.is(air), SUBSTITUTE.is(own), WEIGHT.is(span)];
        weight = apparent_mass(weight, own, air, span);
        findings.step(&BUOYED, APPARENT.is(weight), &terms);
    }
    let mass = by_substitution(shown, [first, second], weight);
    findings.step(
        &SUBSTITUTION,
        WEIGHED.is(mass),
        &[SHOWN.is(shown), FIRST.is(first), SECOND.is(second), APPARENT.is(weight)],
    );
    Ok(Some(mass))
}

pub fn read<'a>(given: &'a Given<'a>, findings: &mut Findings) -> Result<Vec<Row<Weighing<'a>>>> {
    let is_dated = !given.lacks_dates(&WEIGHINGS, &TIME);
    if !is_dated {
        findings.warn("The times have no dates, so they are not used; write both in one cell, as in 2026-03-02 08:00.");
    }
    let rows = given.all_rows(&WEIGHINGS, findings, |reading, findings| {
        let (shown, air) = (reading.get(&READING)?, buoyancy::air_at_balance(reading, findings)?);
        let substituted = substituted(reading, shown, air, findings)?;
        let weighed = substituted.unwrap_or(shown);
        Ok(Weighing {
            filter: name(reading, &FILTER),
            session: name(reading, &SESSION),
            is_reference: reading.word(&ROLE, ROLES)? > 0,
            is_after: reading.word(&STAGE, STAGES)? >= STAGES.len() / 2,
            temperature: reading.get(&AMBIENT)?.value,
            dewpoint: reading.get(&T_DEW)?.value,
            time: reading.maybe(&TIME).filter(|_| is_dated).map(Si::to_si),
            stabilization: reading.maybe(&STABILIZATION).map(Si::to_si),
            is_substituted: substituted.is_some(),
            weighed: weighed.value,
            air: air.value,
            corrected: buoyancy::corrected(given, weighed, air, findings)?.value,
        })
    })?;
    check_filters(&rows.iter().filter(|row| !row.is_omitted).collect::<Rows>(), findings)?;
    let cells = |row: &Row<Weighing<'a>>| {
        let (Weighing { filter, weighed, air, corrected, .. }, number) = (&row.value, Cell::Number);
        let used = f64::from(u8::from(!row.is_omitted));
        vec![
            number(row.number().si),
            number(used),
            Cell::Word(filter),
            number(*weighed),
            number(*air),
            number(*corrected),
        ]
    };
    findings.table_of_cells(&RESULTS, rows.iter().map(cells));
    Ok(rows)
}

/// Each filter must be one thing, and be weighed in one way.
fn check_filters<'a>(rows: &[&'a Row<Weighing<'a>>], findings: &mut Findings) -> Result<()> {
    let (mut scattered, mut has_repeated_reference, mut has_single_sample) = (Vec::new(), false, false);
    let (mut spellings, mut alike, mut reversed) = (BTreeSet::new(), Vec::new(), Vec::new());
    for filter in grouped(rows, |own| own.filter) {
        let (first, name) = (&filter[0].value, quoted(filter[0].value.filter));
        if !spellings.insert(first.filter.to_lowercase().replace([' ', '-', '_'], "")) {
            alike.push(name.clone());
        }
        if !first.is_reference && times(&filter, false).1 > times(&filter, true).0 {
            reversed.push(name.clone());
        }
        for row in &filter {
            let error = if row.value.is_reference != first.is_reference {
                Error::about(ROLE.name, format!("{name} is a sample in one row and a reference in another"))
            } else if row.value.is_substituted != first.is_substituted {
                Error::about(FIRST.name, format!("{name} must be weighed by substitution always or never, 1065.590(j)"))
            } else {
                continue;
            };
            return Err(error.in_table(WEIGHINGS.name).in_row(row.id));
        }
        let mut widest: f64 = 0.0;
        for own in grouped(&filter, |own| if own.is_reference { own.session } else { "" }) {
            for repeats in [masses(&own, false), masses(&own, true)] {
                has_repeated_reference |= first.is_reference && repeats.len() > 1;
                has_single_sample |= !first.is_reference && repeats.len() == 1;
                let (lowest, highest) = extremes(repeats);
                widest = widest.max(highest - lowest);
            }
        }
        scattered.extend((widest > reference_tolerance(None)).then_some(name));
    }
    for (start, names, end) in [
        ("Repeats of", scattered, "are more than 10 µg apart, and are averaged; look for an outlier or a wrong name"),
        ("A name like", alike, "is spelled another way too, which counts as another filter"),
        ("The tare of", reversed, "is later than its weighing after the test; check which is which"),
    ] {
        if !names.is_empty() {
            findings.warn(format!("{start} {} {end}.", listed(names)));
        }
    }
    if has_repeated_reference && has_single_sample {
        findings.warn("A reference is a mean of repeats, so each sample must be one too, 1065.390(d)(5).");
    }
    Ok(())
}
