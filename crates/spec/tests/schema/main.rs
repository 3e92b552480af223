//! Generates the JSON Schema of a panel file from the reader's table of keys, and compares it with the published file.
//!
//! With `UPDATE_SCHEMA=1`, the test writes the file. tests/api/panel-schema.test.js checks it with a real validator.

use panelsheet_spec::Mapping;
use panelsheet_spec::load::shape::{Deferred, Field, Kind, Property, Shape, define_file};
use serde_json::{Map, Value, json};

const SCHEMA_PATH: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../../public/panel.schema.json"
);

fn convert_shape(shape: &Shape) -> Value {
    match shape {
        Shape::Text => json!({ "type": "string" }),
        Shape::Boolean => json!({ "type": "boolean" }),
        Shape::Choice(choices) => json!({ "enum": choices }),
        Shape::List(item) => json!({ "type": "array", "items": convert_shape(item) }),
        Shape::Map(value) => {
            json!({ "type": "object", "additionalProperties": convert_shape(value) })
        }
        Shape::Record(properties) => convert_record(properties),
        Shape::Variant(properties) => extend_object(
            convert_record(properties),
            json!({ "minProperties": 1, "maxProperties": 1 }),
        ),
        Shape::Deferred(Deferred::Format) => json!({ "const": 1 }),
        Shape::Deferred(Deferred::Compatible) => {
            let name = json!({ "type": "string", "pattern": "^[A-Za-z0-9,._+-]+$" });
            json!({ "anyOf": [name, { "type": "array", "items": name }] })
        }
        Shape::Deferred(Deferred::Assumptions) => refer_to("assumptions"),
        Shape::Deferred(Deferred::Pages) => refer_to("pages"),
        Shape::Deferred(Deferred::Plain(field)) => convert_field(field),
    }
}

fn convert_record(properties: &[Property]) -> Value {
    let convert_property = |property: &Property| {
        let schema = extend_object(
            convert_shape(&property.shape),
            json!({ "description": property.description }),
        );
        (property.name.to_owned(), schema)
    };
    let schemas: Map<_, _> = properties.iter().map(convert_property).collect();
    let record = json!({ "type": "object", "additionalProperties": false, "properties": schemas });
    let required = properties.iter().filter(|property| property.is_required);
    match required.map(|property| property.name).collect::<Vec<_>>() {
        names if names.is_empty() => record,
        names => extend_object(record, json!({ "required": names })),
    }
}

fn convert_field(field: &Field) -> Value {
    match (field.kind, field.name) {
        (_, "links") => json!({ "enum": [1, 2] }),
        (_, "width" | "height") => json!({ "type": "integer", "minimum": 1, "maximum": 65535 }),
        (_, "mapping" | "select-low" | "select-high") => {
            define_choice(&Mapping::ALL.map(Mapping::name))
        }
        (_, "hsync-active" | "vsync-active" | "de-active") => {
            define_choice(&["low", "high", "TBD"])
        }
        (_, "mode") => {
            json!({ "type": "string", "examples": ["Normally black", "Normally white"] })
        }
        (Kind::Limits, _) => refer_to("limits"),
        (Kind::Number, _) => refer_to("number"),
        (Kind::Text, _) => json!({ "type": "string" }),
        (Kind::Switch, _) => json!({ "type": "boolean" }),
        (Kind::Pins, _) => json!({ "type": "array", "minItems": 1, "items": { "type": "string" } }),
    }
}

/// Editors complete from the `enum`. The pattern accepts any letter case, as the reader does.
fn define_choice(choices: &[&str]) -> Value {
    let fold_case = |character: char| match character {
        'a'..='z' | 'A'..='Z' => format!(
            "[{}{}]",
            character.to_ascii_uppercase(),
            character.to_ascii_lowercase()
        ),
        _ => character.into(),
    };
    let patterns: Vec<String> = choices
        .iter()
        .map(|choice| choice.chars().map(fold_case).collect())
        .collect();
    json!({ "anyOf": [{ "enum": choices }, { "type": "string", "pattern": format!("^({})$", patterns.join("|")) }] })
}

/// Draft 7 ignores the siblings of `$ref`, so `allOf` keeps the description.
fn refer_to(definition: &str) -> Value {
    json!({ "allOf": [{ "$ref": format!("#/definitions/{definition}") }] })
}

fn extend_object(mut object: Value, more: Value) -> Value {
    object
        .as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    object
}

fn generate_schema() -> Value {
    // A dotted key without quotes is a nested table.
    let define_nested = |name, value: Value| json!({ "type": "object", "additionalProperties": { "anyOf": [value, refer_to(name)] } });
    let number = refer_to("number");
    let limits = json!({ "type": "object", "additionalProperties": false, "properties": { "min": number, "typ": number, "max": number } });
    let root = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "panelsheet panel file",
        "definitions": {
            "number": { "anyOf": [{ "type": "number" }, { "const": "TBD" }] },
            "limits": { "anyOf": [number, limits] },
            "assumptions": define_nested("assumptions", json!({ "type": "string", "pattern": "\\S" })),
            "pages": define_nested("pages", json!({ "type": "integer", "minimum": 1 })),
        },
        // Without a sheet or a family, only plain values can give what every panel needs.
        "if": { "anyOf": [{ "required": ["contents"] }, { "required": ["family"] }] },
        "else": {
            "required": ["model", "display", "lvds", "timing"],
            "properties": {
                "display": { "required": ["width", "height"] },
                "lvds": { "required": ["mapping"] },
                "timing": { "required": ["clock-mhz", "h-total", "v-total"] },
            },
        },
    });
    extend_object(root, convert_shape(&define_file()))
}

#[test]
fn the_published_schema_matches_the_reader() {
    let schema = generate_schema();
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(SCHEMA_PATH, format!("{schema:#}\n")).unwrap();
    }
    let published: Value =
        serde_json::from_str(&std::fs::read_to_string(SCHEMA_PATH).unwrap()).unwrap();
    assert!(
        published == schema,
        "public/panel.schema.json is outdated; run this test with UPDATE_SCHEMA=1"
    );
}
