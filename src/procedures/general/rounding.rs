//! Rounding, and limits that are percentages, 1065.20(e).

use rust_decimal::Decimal;

use crate::error::quoted;
use crate::framework::prelude::*;
use crate::framework::typed_number;
use crate::units::rounding::{decimal, decimal_of, place, round_significant, round_to, to_f64};
use crate::units::{Unit, number};

const VALUE: Var<f64> = Var::new("value", "Final value", &kind::ANY).aliases("quantity").digits(0);
const INCREMENT: Var<f64> = Var::new("increment", "To the nearest", &kind::ANY).positive().digits(0);
const PLACES: Var<f64> = Var::count("decimal_places", "Decimal places").symbol("").bounds(Bounds::Whole(0.0, 20.0));
const DIGITS: Var<f64> =
    Var::count("significant_digits", "Significant digits").symbol("").bounds(Bounds::Whole(1.0, 20.0));
const ROUNDED: Var<f64> = Var::new("rounded", "Rounded value", &kind::ANY).digits(0);

static NEAREST: Equation = Equation::stated(
    "1065.20(e)(1) to (5)",
    r"\text{rounded} = \text{increment} \cdot \operatorname{nearest}\left(\frac{\text{value}}{\text{increment}}\right),
    \quad \text{a tie going to the even number}",
);
static VALUES: TableSpec =
    TableSpec::optional("values", "Many values", &[Column::required(&VALUE).any_number(), Column::usual(&INCREMENT)]);
static RESULTS: ResultTable = ResultTable::new("values", "Rounded values", &[&VALUE.0, &INCREMENT.0, &ROUNDED.0]);

const fn example(paragraph: &'static str, inputs: &'static [(&str, &str)], printed: &'static [Printed]) -> Example {
    Example::printed(paragraph, inputs[0].1, inputs, printed)
}

pub static ROUND: Procedure = Procedure {
    id: "round",
    title: "Rounding",
    paragraph: "1065.20(e)",
    summary: "Rounds a final value on its decimal digits, a tie going to the even number, to any increment.",
    groups: &[
        Group::new("Value", &[Input::required(&VALUE).form(Form::Text)]),
        Group::new(
            "Precision",
            &[Input::optional(&INCREMENT).form(Form::Text), Input::optional(&PLACES), Input::optional(&DIGITS)],
        )
        .hint("Give one."),
    ],
    tables: &[&VALUES],
    outputs: &[&ROUNDED.0],
    result_tables: &[&RESULTS],
    examples: &[
        example("1065.20(e)(1)", &[("value", "3.141593"), ("increment", "0.01")], &[Printed::new("rounded", "3.14")]),
        example(
            "1065.20(e)(2)",
            &[("value", "3.141593"), ("increment", "0.0001")],
            &[Printed::new("rounded", "3.1416")],
        ),
        example("1065.20(e)(3)", &[("value", "3.141593"), ("increment", "0.001")], &[Printed::new("rounded", "3.142")]),
        example("1065.20(e)(4)", &[("value", "1.75"), ("increment", "0.1")], &[Printed::new("rounded", "1.8")]),
        example("1065.20(e)(4)", &[("value", "1.750"), ("increment", "0.1")], &[Printed::new("rounded", "1.8")]),
        example("1065.20(e)(4)", &[("value", "1.85"), ("increment", "0.1")], &[Printed::new("rounded", "1.8")]),
        example("1065.20(e)(4)", &[("value", "1.850"), ("increment", "0.1")], &[Printed::new("rounded", "1.8")]),
        example("1065.20(e)(5)", &[("value", "0.90"), ("increment", "0.2")], &[Printed::new("rounded", "0.8")]),
        Example::printed(
            "1065.20(e)(6)",
            "Table of powers of ten",
            &[],
            &[Printed::new(
                "values.rounded",
                "0; 3; 3.1; 3.14; 123460; 123457; 123456.8; 123456.79; 10; 6; 5.5; 5.50; 0; 4; 4.5; 4.50",
            )],
        )
        .tables(&[(
            "values",
            "value,increment\n3.141593,10\n3.141593,1\n3.141593,0.1\n3.141593,0.01\n\
             123456.789,10\n123456.789,1\n123456.789,0.1\n123456.789,0.01\n\
             5.500,10\n5.500,1\n5.500,0.1\n5.500,0.01\n4.500,10\n4.500,1\n4.500,0.1\n4.500,0.01\n",
        )]),
        Example::printed(
            "1065.20(e)(6)",
            "Table of other increments",
            &[],
            &[Printed::new(
                "values.rounded",
                "225; 228; 229.5; 229.26; 50; 63; 62.5; 62.50; 100; 87; 87.5; 87.50; 0; 6; 7.5; 7.50",
            )],
        )
        .tables(&[(
            "values",
            "value,increment\n229.267,25\n229.267,3\n229.267,0.5\n229.267,0.02\n\
             62.500,25\n62.500,3\n62.500,0.5\n62.500,0.02\n87.500,25\n87.500,3\n87.500,0.5\n87.500,0.02\n\
             7.500,25\n7.500,3\n7.500,0.5\n7.500,0.02\n",
        )]),
    ],
    compute: round,
    ..Procedure::BASE
};

/// The exact digits of a cell or of typed text, and any unit typed after them.
fn exact<'a>(reading: Reading<'a>, var: &Var<f64>) -> Result<(Decimal, &'a str)> {
    let read = || match reading.maybe(var) {
        Some(value) => Ok((decimal_of(value)?.normalize(), "")),
        None => {
            let text = reading.given.text(var)?;
            let (digits, unit) = number::split_unit(text);
            match unit.is_empty() || Unit::parse(unit).is_some() {
                true => Ok((decimal(&typed_number(digits, text)?)?, unit)),
                false => Err(Error::new(format!("{} is not a number", quoted(text)))),
            }
        }
    };
    read().map_err(|error| error.of(var.name))
}

/// The value, the increment, the rounded value and their unit.
fn round_one(reading: Reading<'_>) -> Result<([Decimal; 3], &str)> {
    let (value, unit) = exact(reading, &VALUE)?;
    let ways: [&Variable; 3] = [&INCREMENT, &PLACES, &DIGITS];
    if let [first, second, ..] = ways.into_iter().filter(|way| reading.has(way)).collect::<Vec<_>>()[..] {
        return Err(Error::about(second.name, format!("cannot be given together with {}", first.name)));
    }
    if let Some(digits) = reading.maybe(&DIGITS) {
        let rounded = round_significant(value, digits as i32)?;
        let leading = rounded.mantissa().unsigned_abs().checked_ilog10().unwrap_or(0) as i32 - rounded.scale() as i32;
        return Ok(([value, place(digits as i32 - 1 - leading)?, rounded], unit));
    }
    let (increment, its_unit) = match reading.maybe(&PLACES) {
        Some(places) => (place(places as i32)?, ""),
        None => exact(reading, &INCREMENT)?,
    };
    if !its_unit.is_empty() && its_unit != unit {
        return Err(Error::about(
            "increment",
            format!("is in {}, and the value is not; convert first", quoted(its_unit)),
        ));
    }
    Ok(([value, increment, round_to(value, increment)?], unit))
}

fn round(given: &Given, findings: &mut Findings) -> Result<()> {
    let rows = given.rows_or_inputs(&VALUES, findings, |reading, findings| {
        let (numbers, unit) = round_one(reading)?;
        let [value, increment, rounded] = numbers.map(to_f64);
        let terms = [VALUE.is(value), INCREMENT.is(increment), ROUNDED.is(rounded)];
        findings.step(&NEAREST, terms[2], &terms[..2]);
        Ok((terms, numbers[2], unit))
    })?;
    if given.has_table(&VALUES) {
        findings.table(&RESULTS, rows.iter().map(|row| row.value.0));
    } else {
        let (terms, rounded, unit) = rows[0].value;
        findings.output_as(terms[2], Some(unit), Some(rounded.to_string()));
    }
    Ok(())
}

const TOTAL: Var<f64> = Var::new("total", "Value that the percentage is of", &kind::ANY).positive();
const TOLERANCE: Var<f64> = Var::new("tolerance", "Limit, ±", &kind::PERCENTAGE).positive().usually(1e-4, 0.5);
const DIFFERENCE: Var<f64> = Var::new("difference", "Difference found, in the same unit", &kind::ANY);
const LIMIT: Var<f64> = Var::new("limit", "The limit as a value, unrounded", &kind::ANY).digits(0);
const SHARE: Var<f64> = Var::new("share", "The difference as a percentage, unrounded", &kind::PERCENTAGE).digits(13);

static AS_VALUE: Equation = Equation::formula("1065.20(e)(7)", r"$total$ \cdot $tolerance$");
static AS_SHARE: Equation = Equation::formula("1065.20(e)(7)", r"\frac$difference$$total$");

const WITHIN_LIMIT: Criterion = Criterion::new("Difference", "1065.20(e)(7)");

pub static PERCENT_LIMIT: Procedure = Procedure {
    id: "percent-limit",
    title: "Limit given as a percentage",
    paragraph: "1065.20(e)(7)",
    summary: "Compares a difference with a percentage limit, rounding neither.",
    groups: &[Group::new(
        "Values",
        &[Input::required(&TOTAL), Input::required(&TOLERANCE), Input::required(&DIFFERENCE)],
    )],
    outputs: &[&LIMIT.0, &SHARE.0],
    criteria: &[WITHIN_LIMIT],
    examples: &[Example::printed(
        "1065.20(e)(7)(i)",
        "An analyzer's repeatability",
        &[("total", "1059"), ("tolerance", "1 %"), ("difference", "6.3")],
        &[Printed::new("limit", "10.59"), Printed::new("share", "0.5949008498584 %")],
    )],
    compute: |given, findings| {
        let (total, tolerance, difference) = (given.get(&TOTAL)?, given.get(&TOLERANCE)?, given.get(&DIFFERENCE)?);
        let share = SHARE.is(difference / total);
        findings.solve(&AS_VALUE, LIMIT.is(total * tolerance), &[TOTAL.is(total), TOLERANCE.is(tolerance)]);
        findings.solve(&AS_SHARE, share, &[DIFFERENCE.is(difference), TOTAL.is(total)]);
        findings.check(WITHIN_LIMIT, share, Limit::PlusMinus(tolerance));
        Ok(())
    },
    ..Procedure::BASE
};
