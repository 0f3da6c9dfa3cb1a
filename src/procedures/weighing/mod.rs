//! Weighing PM filters, 1065.390, 590 and 595.

mod readings;
mod references;
mod room;
mod samples;

use self::readings::{CERTIFIED, RESULTS, SUBSTITUTE, WEIGHINGS};
use self::references::{
    BRACKETED, CAUSE, CHANGES, DISCARDED, ENOUGH, EXPECTED, LARGEST, REPEATS, SHORT_SESSION, TOLERANCE,
};
use self::room::{DEWPOINT, DEWPOINT_TOLERANCE, IN_STABILIZING_ROOM, IN_WEIGHING_ROOM, ROOM_BEFORE, TEMPERATURE};
use self::samples::{ALLOWS_TARES, BOTH_WEIGHINGS, CHOSEN, NET, NET_MASSES, STABILIZED};
use crate::framework::prelude::*;
use crate::procedures::corrections::buoyancy::{COMMON_MEDIA, MEDIA, WEIGHT};

pub const PROCEDURES: &[&Procedure] = &[&PM_WEIGHING];

const SAMPLE: &str = "filter,role,weighing,m_uncor (mg),p_abs (kPa),T_amb (°C),T_dew (°C)
R1,reference,before,98.4127,99.62,22.1,9.4
R2,reference,before,101.0562,99.62,22.1,9.4
F17,sample,before,99.7314,99.61,22.1,9.5
F17,sample,after,99.9192,98.87,21.9,9.6
R1,reference,after,98.4151,98.86,21.9,9.6
R2,reference,after,101.0559,98.86,21.9,9.6
";

static PM_WEIGHING: Procedure = Procedure {
    id: "pm-weighing",
    title: "PM weighing",
    paragraph: "1065.390, 1065.590, 1065.595",
    summary: "The net mass of PM on each filter, corrected for buoyancy, and whether the reference filters and the room bear it out.",
    topic: Topic::Emissions,
    editions: Editions::Only2024,
    groups: &[
        Group::new(
            "Filters and balance",
            &[
                Input::required(&MEDIA).form(COMMON_MEDIA),
                Input::required(&WEIGHT),
                Input::optional(&EXPECTED),
                Input::choice(&ALLOWS_TARES).of_test(),
                Input::optional(&CHOSEN).form(Form::Text).of_test(),
            ],
        )
        .of_set_up(),
        Group::new(
            "Room",
            &[
                Input::with_default(&DEWPOINT_TOLERANCE, "1").of_set_up(),
                Input::optional(&IN_WEIGHING_ROOM).form(Form::List),
                Input::optional(&IN_STABILIZING_ROOM).form(Form::List),
            ],
        )
        .hint("Temperatures are the lowest and the highest from an hour before weighing, such as 21.6; 22.4 °C.")
        .folded(),
        Group::new("Substitution weighing", &[Input::optional(&CERTIFIED), Input::optional(&SUBSTITUTE)])
            .hint("The weight's readings before and after each filter are the columns m_sub1 and m_sub2.")
            .of_set_up()
            .folded(),
        Group::new(
            "A discarded reference",
            &[Input::optional(&DISCARDED).form(Form::Text), Input::optional(&CAUSE).form(Form::Text)],
        )
        .hint("One reference may be discarded, for a cause that cannot have affected the other filters.")
        .folded(),
    ],
    tables: &[&WEIGHINGS],
    outputs: &[&NET.0, &LARGEST.0, &TOLERANCE.0],
    result_tables: &[&NET_MASSES, &CHANGES, &RESULTS],
    criteria: &[
        BOTH_WEIGHINGS,
        ENOUGH,
        REPEATS,
        BRACKETED,
        SHORT_SESSION,
        TEMPERATURE,
        DEWPOINT,
        ROOM_BEFORE,
        STABILIZED,
    ],
    examples: &[Example::sample(
        "One filter and two references",
        &[("rho_media", "920 kg/m3"), ("rho_weight", "8000 kg/m3")],
    )
    .tables(&[("weighings", SAMPLE)])],
    compute: |given, findings| {
        let rows = readings::read(given, findings)?;
        samples::work_out(given, &rows, findings)?;
        references::check(given, &rows, findings)?;
        room::check(given, &rows, findings)
    },
};
