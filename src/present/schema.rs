//! The descriptions as JSON, for scripts: one procedure's, and a JSON Schema of every job.

use serde_json::{Map, Value, json};

use crate::framework::{FORMAT, Form, Input, Procedure, TableSpec};
use crate::procedures::CATALOG;
use crate::table::{Column, Need, P_ATMOS, Separator, Words};
use crate::units::Variable;

fn variable(own: &Variable) -> Value {
    let units: Vec<_> = own.measure.choices().filter(|unit| !unit.is_empty()).collect();
    json!({ "name": own.name, "label": own.label, "units": units })
}

fn with(mut object: Value, members: Value) -> Value {
    if let (Some(own), Value::Object(more)) = (object.as_object_mut(), members) {
        own.extend(more.into_iter().filter(|(_, value)| !value.is_null()));
    }
    object
}

fn part(is_of_set_up: bool) -> &'static str {
    if is_of_set_up { "set-up" } else { "test" }
}

fn table(spec: &TableSpec) -> Value {
    let column = |own: &Column| {
        let need = match own.need {
            _ if own.may_be_absent() => "optional",
            Need::OneOf => "one of",
            _ => "required",
        };
        let words = if let Words::OneOf(words) = own.words { Some(words) } else { None };
        with(
            variable(own.variable),
            json!({ "need": need, "words": words, "belongs_to": part(spec.is_of_set_up && !own.is_of_test) }),
        )
    };
    json!({
        "name": spec.name,
        "title": spec.title,
        "hint": spec.hint,
        "required": spec.is_required,
        "belongs_to": part(spec.is_of_set_up),
        "columns": spec.columns.iter().map(column).collect::<Vec<_>>(),
        "builtins": spec.builtins.iter().map(|own| json!({ "id": own.id, "title": own.title, "citation": own.citation })).collect::<Vec<_>>(),
    })
}

pub fn description(procedure: &Procedure) -> Value {
    let inputs = procedure.all_groups().flat_map(|group| {
        group.inputs.iter().map(move |input| {
            let options = match input.form {
                Form::Choice(options) | Form::Named(options) => {
                    Some(options.iter().map(|own| json!({ "value": own.0, "label": own.1 })).collect::<Vec<_>>())
                }
                _ => None,
            };
            let only_with = input.only_with.map(|(choice, values)| json!({ choice: values }));
            let members = json!({
                "group": group.title, "required": input.is_required, "default": input.default,
                "options": options, "only_with": only_with, "belongs_to": part(group.keeps(input)),
            });
            with(variable(input.variable), members)
        })
    });
    let variables = |all: &[&Variable]| all.iter().map(|own| variable(own)).collect::<Vec<_>>();
    let results = procedure
        .result_tables
        .iter()
        .map(|own| json!({ "name": own.name, "title": own.title, "columns": variables(own.columns) }));
    json!({
        "id": procedure.id,
        "title": procedure.title,
        "paragraph": procedure.paragraph,
        "summary": procedure.summary,
        "inputs": inputs.collect::<Vec<_>>(),
        "tables": procedure.tables.iter().map(|spec| table(spec)).collect::<Vec<_>>(),
        "outputs": variables(procedure.outputs),
        "result_tables": results.collect::<Vec<_>>(),
        "criteria": procedure.criteria.iter().map(|own| json!({ "name": own.name, "paragraph": own.paragraph })).collect::<Vec<_>>(),
        "example": procedure.starting_job(),
    })
}

fn closed(properties: impl IntoIterator<Item = (impl Into<String>, Value)>) -> Value {
    let properties: Map<_, _> = properties.into_iter().map(|(name, value)| (name.into(), value)).collect();
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

fn input_schema(input: &Input) -> Value {
    let units = input.variable.measure.choices().filter(|unit| !unit.is_empty()).collect::<Vec<_>>().join(", ");
    let description = if units.is_empty() {
        input.variable.label.to_owned()
    } else {
        format!("{}, with a unit such as {units}", input.variable.label)
    };
    let takes = match input.form {
        // A job may write an option that is a number as one, and an empty text is the default.
        Form::Choice(options) => {
            let numbers = options.iter().filter_map(|own| own.0.parse::<serde_json::Number>().ok()).map(Value::Number);
            json!({ "enum": options.iter().map(|own| json!(own.0)).chain(numbers).chain([json!("")]).collect::<Vec<_>>() })
        }
        _ => json!({ "type": ["string", "number"] }),
    };
    with(takes, json!({ "description": description, "default": input.default }))
}

fn table_schema(spec: &TableSpec) -> Value {
    let names: Vec<_> = spec.columns.iter().map(|own| own.variable.name).chain([P_ATMOS.name]).collect();
    let by_name = json!({ "propertyNames": { "enum": names } });
    let builtin = if spec.builtins.is_empty() {
        json!(false)
    } else {
        json!({ "enum": spec.builtins.iter().map(|own| own.id).collect::<Vec<_>>() })
    };
    json!({ "description": spec.title, "$ref": "#/$defs/table", "properties": { "columns": by_name, "units": by_name, "builtin": builtin } })
}

/// Of draft 2020-12. It holds a job to its names and types; units and values are for the run to judge.
pub fn of_jobs() -> Value {
    let [text, flag, object, array] = ["string", "boolean", "object", "array"].map(|kind| json!({ "type": kind }));
    let (texts, row) =
        (json!({ "type": "object", "additionalProperties": text }), json!({ "type": "integer", "minimum": 0 }));
    let table = closed(
        ["file", "text", "base64", "builtin", "name", "sheet"].map(|name| (name, text.clone())).into_iter().chain([
            ("header_row", row.clone()),
            ("separator", json!({ "enum": Separator::ALL.map(Separator::name) })),
            ("decimal", json!({ "enum": ["point", "comma"] })),
            ("columns", texts.clone()),
            ("units", texts.clone()),
            ("where", json!({ "type": "object", "additionalProperties": { "type": ["string", "number"] } })),
            ("skip_bad_rows", flag.clone()),
            ("simulated", flag.clone()),
            ("reasons", texts.clone()),
            ("warnings", json!({ "type": "array", "items": text })),
            ("omit", json!({ "type": "array", "items": row })),
        ]),
    );
    let of_procedure = |own: &&Procedure| {
        json!({
            "if": { "properties": { "procedure": { "const": own.id } } },
            "then": { "properties": {
                "inputs": closed(own.inputs().map(|input| (input.name(), input_schema(input)))),
                "tables": closed(own.tables.iter().map(|spec| (spec.name, table_schema(spec)))),
                "display": { "propertyNames": { "enum": own.displayed().map(|(key, _)| key).collect::<Vec<_>>() } },
            } },
        })
    };
    let record = ["id", "name", "equipment_id", "cell", "operator", "date", "notes"].map(|name| (name, text.clone()));
    let job = closed([
        ("$schema", text.clone()),
        ("format", json!({ "const": FORMAT })),
        ("procedure", json!({ "enum": CATALOG.iter().map(|own| own.id).collect::<Vec<_>>() })),
        ("edition", json!({ "enum": ["2024", "2010", 2024, 2010] })),
        ("unit_system", json!({ "enum": ["si", "us"] })),
        ("inputs", object.clone()),
        ("tables", object.clone()),
        ("display", texts),
        ("simulated", flag),
        ("record", closed(record.into_iter().chain([("result", object)]))),
        ("handed", array),
        ("set_up", text.clone()),
        ("set_up_name", text),
    ]);
    let members = json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A calc1065 job",
        "required": ["procedure"],
        "allOf": CATALOG.iter().map(of_procedure).collect::<Vec<_>>(),
        "$defs": { "table": table },
    });
    with(job, members)
}
