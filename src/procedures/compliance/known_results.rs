//! From known results to the verdict and the margin.

use super::applicable::{self, Applicable, WITHIN_CAP};
use super::category;
use super::factors::{FINAL, Factors, PLUS, REGENERATION, RESULT, TIMES};
use super::pollutants::{COUNT, OUTPUTS, POLLUTANTS, SPECIES, TYPED};
use super::verdict::{Measured, NEEDS_FACTORS, Share};
use crate::cfr::standards::set::{Pollutant, Standards};
use crate::error::listed;
use crate::framework::prelude::*;
use crate::procedures::mass_and_work::standard::{MET, warn_if_below_zero, warn_if_far_below};
use crate::support::const_list::ConstList;
use crate::table::Cell;
use crate::units::rounding::to_f64;
use crate::vocabulary::results::STANDARD;

/// With other names for them, and the gases that a lab's sheet lists beside them.
const WORDS: [&str; COUNT + 8] = {
    let mut words = ConstList::starting_with(&Pollutant::NAMES);
    words.extend(&["HC", "NOx+HC", "HC+NOx", "NMHC+NOx", "THC+NOx", "CO2", "CH4", "N2O"]);
    words.finish()
};

const ADDED_FIRST: Var<f64> = REGENERATION.aliases("UAF, IRAF");
const RATIO: Var<f64> =
    TIMES.aliases("DF, deterioration factor, DF mult, mult DF, multiplicative DF, DF multiplicative");
const DIFFERENCE: Var<f64> = PLUS.aliases("DF add, add DF, additive DF, DF additive");
const NAME: Column = Column::required(&SPECIES).or_words(&WORDS);
const BY_RATIO: Column = Column::usual(&RATIO).or_blank();
const BY_DIFFERENCE: Column = Column::usual(&DIFFERENCE).or_blank();

static RESULTS: TableSpec = TableSpec::required(
    "results",
    "Results of one engine over one cycle",
    &[NAME, Column::required(&RESULT).or_blank(), Column::usual(&ADDED_FIRST).or_blank(), BY_RATIO, BY_DIFFERENCE],
)
.read_whole()
.hint("A row to a pollutant, with its deterioration factor in one of the two columns. HC is the kind that the standard is for. Each column has its own unit, per kW·hr or per hp·hr.");

static FACTORS: TableSpec =
    TableSpec::optional("factors", "The family's deterioration factors", &[NAME, BY_RATIO, BY_DIFFERENCE])
        .read_whole()
        .of_set_up()
        .hint("In place of those beside the results.");

const MARGIN: Var<f64> =
    Var::new("margin", "Margin, as a share of the standard", &kind::PERCENTAGE).symbol("").digits(3);

static MARGINS: ResultTable = ResultTable::new(
    "margins",
    "Margins",
    &[&SPECIES.0, &RESULT.0, &FINAL.0, &STANDARD.like("rounded", "Rounded").symbol("").0, &STANDARD.0, &MARGIN.0],
);

pub static COMPLIANCE: Procedure = Procedure {
    id: "compliance",
    title: "Results against the standards",
    paragraph: "1036.240",
    summary: "From known results, through regeneration and deterioration, to the rounded figures, verdict and margins.",
    topic: Topic::Compliance,
    editions: Editions::AsOfApril2024,
    groups: &[category::GROUP, Group::new("Deterioration", &[Input::choice(&NEEDS_FACTORS).of_test()]), TYPED],
    tables: &[&RESULTS, &FACTORS],
    outputs: OUTPUTS.split_at(2 * COUNT).0,
    result_tables: &[&MARGINS],
    criteria: &[MET, WITHIN_CAP],
    examples: &[Example::sample(
        "A heavy highway engine over the FTP",
        &[("standards", "1036-ftp"), ("service_class", "heavy")],
    )
    .tables(&[(
        "results",
        "species,result (mg/(hp*hr)),AF (mg/(hp*hr)),DF_times,DF_plus (mg/(hp*hr))\n\
             NOx,23.4,1.6,1.21,\nNMHC,18.2,0.9,1.10,\nPM,2.1,0.1,,0.4\nCO,410,5,,120\n",
    )])],
    compute: judge,
};

struct Entry {
    name: &'static str,
    result: Option<f64>,
    factors: Factors,
}

fn name_in(reading: Reading, hydrocarbons: Pollutant) -> Result<&'static str> {
    match WORDS.iter().find(|word| reading.cell(&SPECIES) == Some(Cell::Word(word))) {
        Some(&"HC") => Ok(hydrocarbons.name()),
        Some(&("NOx+HC" | "HC+NOx")) if hydrocarbons != Pollutant::Nmhce => Ok(hydrocarbons.with_nox().name()),
        Some(&"NMHC+NOx") => Ok(Pollutant::NoxAndNmhc.name()),
        Some(&"THC+NOx") => Ok(Pollutant::NoxAndThc.name()),
        Some(word) => Ok(word),
        None => Err(Error::about(SPECIES.name, format!("must be one of {}", listed(WORDS)))),
    }
}

fn entries(given: &Given, set: Option<&Standards>, findings: &mut Findings) -> Result<Vec<Entry>> {
    let (hydrocarbons, mut all) = (set.map_or(Pollutant::Thc, Standards::hydrocarbons), Vec::<Entry>::new());
    let mut is_nox_blank = false;
    for table in [&RESULTS, &FACTORS] {
        let mut seen = Vec::new();
        given.values(table, findings, |reading, findings| {
            let name = name_in(reading, hydrocarbons)?;
            let twice = |message: &str| Err(Error::about(SPECIES.name, format!("{name} {message}")));
            if seen.contains(&name) {
                return twice("is in another row already; judge each engine and each cycle on its own");
            }
            seen.push(name);
            is_nox_blank |= name == "NOx" && reading.maybe(&RESULT).is_some() && reading.maybe(&REGENERATION).is_none();
            let factors = Factors::read(reading, name, findings);
            match all.iter_mut().find(|own| own.name == name) {
                Some(own) if own.factors.deteriorates() && factors.deteriorates() => {
                    return twice("has a deterioration factor beside its result too; keep one");
                }
                Some(own) if factors.deteriorates() => {
                    (own.factors.times, own.factors.plus) = (factors.times, factors.plus)
                }
                Some(_) => {}
                None => all.push(Entry { name, result: reading.maybe(&RESULT), factors }),
            }
            Ok(())
        })?;
    }
    let has_regeneration = |own: &Entry| own.factors.regeneration != 0.0;
    if is_nox_blank && all.iter().any(has_regeneration) {
        findings.warn("NOx has no regeneration factor where others have one; give 0 if that is meant.");
    }
    Ok(all)
}

/// Before its factors, which could hide a result in the wrong unit. CO and hydrocarbons may well be far below theirs.
fn screen(name: &str, result: f64, standard: f64, findings: &mut Findings) {
    let times = if name == "PM" { 100 } else { 50 };
    if (name.starts_with("NOx") || name == "PM")
        && (standard / 500.0..standard / f64::from(times)).contains(&result.abs())
    {
        findings.warn(format!("{name} is under 1/{times} of its standard; check the units of both."));
    }
    warn_if_far_below(name, result, standard, findings);
}

/// A sum is made from its parts where both are given.
fn measured(all: &[Entry], applicable: &Applicable, findings: &mut Findings) -> Option<Measured> {
    let (name, size) = (applicable.name, applicable.standard.si());
    let entry = |name: &str| all.iter().find(|own| own.name == name);
    let share = |name: &str| {
        entry(name).and_then(|own| Some(Share { name: own.name, result: own.result?, factors: Some(own.factors) }))
    };
    let Some((first, second)) = name.split_once('+').and_then(|(first, second)| share(first).zip(share(second))) else {
        let whole = share(name)?;
        if name.split('+').any(|part| part != name && entry(part).is_some()) {
            findings.warn(format!("{name} is judged by its own row alone, since not both of its parts have a result."));
        }
        screen(name, whole.result, size, findings);
        warn_if_below_zero(name, whole.result, size, findings);
        return Some(Measured { shares: vec![whole], of_sum: None });
    };
    let mut shares = vec![first, second];
    for share in &mut shares {
        let regeneration = share.factors.map_or(0.0, |own| own.regeneration);
        warn_if_below_zero(share.name, share.result + regeneration.min(0.0), size / 10.0, findings);
        if share.result < 0.0 {
            findings.note(format!("{} is below zero, and counts as zero in the sum, 1065.650(g).", share.name));
            share.result = 0.0;
        }
    }
    let sum: f64 = shares.iter().map(|share| share.result).sum();
    screen(name, sum, size, findings);
    match entry(name).and_then(|own| own.result) {
        Some(own) if (own - sum).abs() > 0.02 * size => {
            findings.warn(format!("The result given for {name} is not the sum of its parts, which is used instead."));
        }
        Some(_) => findings.note(format!("{name} is the sum of its parts; the result in its own row is not used.")),
        None => {}
    }
    Some(Measured { shares, of_sum: entry(name).map(|own| own.factors) })
}

fn judge(given: &Given, findings: &mut Findings) -> Result<()> {
    let set = applicable::leading(given, findings)?;
    let set = set.as_ref();
    let (all, mut rows, mut regulated) = (entries(given, set, findings)?, Vec::new(), Vec::new());
    for pollutant in &POLLUTANTS {
        let name = pollutant.name;
        let Some(applicable) = applicable::of(given, set, (name, &pollutant.standard), findings)? else { continue };
        regulated.extend(name.split('+').chain([name]));
        let Some(measured) = measured(&all, &applicable, findings) else {
            findings.not_shown(applicable.case(), format!("a result for {}", name.replace('+', " and for ")));
            continue;
        };
        let judged = measured.judge(set, &applicable, &pollutant.rounded, findings)?;
        measured.check_factors(given, set, &applicable, &[&RESULTS, &FACTORS], findings);
        let Some(judged) = judged else { continue };
        let standard = &applicable.standard;
        let rounded = standard.in_si(to_f64(judged.rounded));
        let margin = standard.si() - rounded;
        standard.output(&pollutant.margin, standard.round(margin, 0)?, findings);
        let result = measured.shares.iter().map(|share| share.result).sum();
        let figures = [result, judged.deteriorated, rounded, standard.si(), margin / standard.si()];
        rows.push([Cell::Word(name)].into_iter().chain(figures.map(Cell::Number)).collect());
    }
    if regulated.is_empty() {
        return Err(applicable::no_category());
    }
    match listed(all.iter().map(|own| own.name).filter(|name| !regulated.contains(name))) {
        names if names.is_empty() => {}
        names => findings.not_checked(MET, format!("no standard is chosen or typed for {names}")),
    }
    findings.table_of_cells(&MARGINS, rows);
    Ok(())
}
