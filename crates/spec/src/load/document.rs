//! Checks parsed TOML against a [`Shape`], and records the line of each value.
//!
//! A misspelt key is read as the nearest known one, and an unusable value is dropped, so later stages can run.

use super::Error;
use super::faults::{Faults, format_suggestion, join_sentences};
use super::shape::{Property, Shape};
use panelsheet_base::text::excerpt;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use toml::de::{DeTable, DeValue};
use toml::{Spanned, Table, Value};

/// No stage looks up a longer path. The limit bounds the memory of the index.
const MAX_PATH_BYTES: usize = 160;

/// The lines of each value by its path, such as `section.pins.blocks[2]`. Array indices count from 1.
#[derive(Default)]
pub struct LineIndex(BTreeMap<String, ValueLines>);

struct ValueLines {
    first: u32,
    /// The lines of the content. That of a multi-line string may start below its opening quotes.
    content: RangeInclusive<u32>,
}

impl LineIndex {
    pub fn get_line(&self, path: &str) -> Option<u32> {
        Some(self.0.get(path)?.first)
    }

    /// Returns the file's line for line `index` of the string at `path`.
    pub fn get_content_line(&self, path: &str, index: usize) -> Option<u32> {
        let content = &self.0.get(path)?.content;
        Some((content.start() + index as u32).min(*content.end()))
    }
}

pub struct Document {
    pub root: Value,
    pub lines: LineIndex,
    /// A value was dropped, so a name that seems unused may be used there.
    pub is_incomplete: bool,
}

pub fn check_document(
    file_name: &str,
    source: &str,
    root: &Spanned<DeValue>,
    shape: &Shape,
    faults: &Faults,
) -> Document {
    let mut checker = Checker {
        file_name,
        source,
        line_breaks: source
            .match_indices('\n')
            .map(|(offset, _)| offset)
            .collect(),
        faults,
        lines: LineIndex::default(),
        is_incomplete: false,
    };
    let root = checker.check_value("", root, shape);
    Document {
        root: root.unwrap_or(Value::Table(Table::new())),
        lines: checker.lines,
        is_incomplete: checker.is_incomplete,
    }
}

struct Checker<'a> {
    file_name: &'a str,
    source: &'a str,
    line_breaks: Vec<usize>,
    faults: &'a Faults,
    lines: LineIndex,
    is_incomplete: bool,
}

fn join_path(path: &str, key: &str) -> String {
    match path {
        "" => excerpt(key),
        _ if path.len() + key.len() > MAX_PATH_BYTES => {
            format!("{}.{}", excerpt(path), excerpt(key))
        }
        _ => format!("{path}.{key}"),
    }
}

impl Checker<'_> {
    fn get_line_at(&self, offset: usize) -> u32 {
        self.line_breaks.partition_point(|end| *end < offset) as u32 + 1
    }

    fn report(&self, path: &str, offset: usize, problem: String) {
        let error = Error::new(self.file_name, path, problem);
        self.faults
            .add(error.with_line(Some(self.get_line_at(offset))));
    }

    fn index_value(&mut self, path: &str, value: &Spanned<DeValue>) {
        let span = value.span();
        let first = self.get_line_at(span.start);
        let after_quotes = self
            .source
            .get(span.start + 3..span.end)
            .unwrap_or_default();
        let start = first + u32::from(after_quotes.starts_with(['\r', '\n']));
        let content = start..=self.get_line_at(span.end);
        self.lines
            .0
            .insert(path.into(), ValueLines { first, content });
    }

    fn check_value(
        &mut self,
        path: &str,
        value: &Spanned<DeValue>,
        shape: &Shape,
    ) -> Option<Value> {
        self.index_value(path, value);
        let offset = value.span().start;
        let problem = match (shape, value.get_ref()) {
            (Shape::Deferred(_), _)
            | (Shape::Text, DeValue::String(_))
            | (Shape::Boolean, DeValue::Boolean(_)) => {
                return Some(self.convert_value(path, value));
            }
            (Shape::Choice(choices), DeValue::String(text)) if choices.contains(&text.as_ref()) => {
                return Some(text.as_ref().into());
            }
            (Shape::List(item), DeValue::Array(items)) => {
                return Some(self.check_list(path, items, item));
            }
            (Shape::Map(item), DeValue::Table(table)) => {
                return Some(self.check_map(path, table, item));
            }
            (Shape::Record(properties), DeValue::Table(table)) => {
                let record = self.check_record(path, table, properties);
                let mut missing = properties
                    .iter()
                    .filter(|property| property.is_required && !record.contains_key(property.name));
                // The root's required key has its own message.
                match missing.next().filter(|_| !path.is_empty()) {
                    Some(property) => format!(
                        "needs `{}`: {}",
                        property.name,
                        property.description.to_ascii_lowercase()
                    ),
                    None => return Some(record.into()),
                }
            }
            (Shape::Variant(properties), DeValue::Table(table)) if table.len() == 1 => {
                let variant = self.check_record(path, table, properties);
                return (!variant.is_empty()).then(|| variant.into());
            }
            (Shape::Text, DeValue::Table(_)) => {
                "must be text in quotes. Put a key that has dots in quotes too".into()
            }
            (Shape::Text, DeValue::Array(_)) => "must be text in quotes, not a list".into(),
            (Shape::Text, _) => {
                self.report(path, offset, "must be text in quotes".into());
                return Some(self.source.get(value.span())?.into());
            }
            (Shape::Choice(choices), other) => {
                let text = other.as_str().unwrap_or_default();
                let nearest = self.faults.suggest_name(text, choices.iter().copied());
                let written = excerpt(self.source.get(value.span()).unwrap_or_default());
                format!(
                    "is {written}; expected one of {}{}",
                    choices.join(", "),
                    format_suggestion(nearest)
                )
            }
            (Shape::Boolean, _) => "must be true or false, without quotes".into(),
            (Shape::List(_), DeValue::Table(_)) => {
                format!("must be a list. Write its heading as [[{path}]]")
            }
            (Shape::List(_), _) => "must be a list in square brackets".into(),
            (Shape::Variant(properties), _) => format!(
                "must be {{ key = … }} with exactly one of {}",
                list_names(properties)
            ),
            (Shape::Record(properties), _) if path.contains('[') => format!(
                "must be a table such as {{ key = … }}, with the keys {}",
                list_names(properties)
            ),
            (Shape::Map(_) | Shape::Record(_), _) => {
                format!("must be a table of keys, as under [{path}]")
            }
        };
        self.report(path, offset, problem);
        self.is_incomplete = true;
        None
    }

    fn check_list(&mut self, path: &str, items: &[Spanned<DeValue>], shape: &Shape) -> Value {
        let mut checked = Vec::new();
        for item in items {
            let path = format!("{path}[{}]", checked.len() + 1);
            checked.extend(self.check_value(&path, item, shape));
        }
        Value::Array(checked)
    }

    fn check_map(&mut self, path: &str, table: &DeTable, shape: &Shape) -> Value {
        let entries = table.iter().filter_map(|(key, value)| {
            let key = key.get_ref();
            Some((
                key.to_string(),
                self.check_value(&join_path(path, key), value, shape)?,
            ))
        });
        Value::Table(entries.collect())
    }

    fn check_record(&mut self, path: &str, table: &DeTable, properties: &[Property]) -> Table {
        let mut checked = Table::new();
        let find_property = |name: &str| properties.iter().find(|property| property.name == name);
        for (key, value) in table {
            let name: &str = key.get_ref();
            let property = find_property(name).or_else(|| {
                let nearest = self
                    .faults
                    .suggest_name(name, properties.iter().map(|property| property.name));
                let problem = format!("is not a known key{}", format_suggestion(nearest));
                let problem = match nearest {
                    Some(_) => problem,
                    None => join_sentences(
                        &problem,
                        &format!("Expected one of {}", list_names(properties)),
                    ),
                };
                self.report(&join_path(path, &excerpt(name)), key.span().start, problem);
                find_property(nearest.filter(|nearest| !table.contains_key(*nearest))?)
            });
            let Some(property) = property else {
                self.is_incomplete |= value.get_ref().is_table() || path.starts_with("section.");
                continue;
            };
            if let Some(value) =
                self.check_value(&join_path(path, property.name), value, &property.shape)
            {
                checked.insert(property.name.into(), value);
            }
        }
        checked
    }

    /// Copies a value of any shape.
    fn convert_value(&mut self, path: &str, value: &Spanned<DeValue>) -> Value {
        self.index_value(path, value);
        match value.get_ref() {
            DeValue::String(text) => text.as_ref().into(),
            // A number that overflows becomes NaN, which every stage refuses.
            DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
                .map_or(Value::Float(f64::NAN), Value::Integer),
            DeValue::Float(float) => Value::Float(float.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(boolean) => Value::Boolean(*boolean),
            DeValue::Datetime(_) => Value::Float(f64::NAN),
            DeValue::Array(items) => {
                let items = items.iter().zip(1..);
                let items = items
                    .map(|(item, number)| self.convert_value(&format!("{path}[{number}]"), item));
                Value::Array(items.collect())
            }
            DeValue::Table(table) => {
                let entries = table.iter().map(|(key, value)| {
                    let key = key.get_ref();
                    (
                        key.to_string(),
                        self.convert_value(&join_path(path, key), value),
                    )
                });
                Value::Table(entries.collect())
            }
        }
    }
}

fn list_names(properties: &[Property]) -> String {
    let names: Vec<_> = properties.iter().map(|property| property.name).collect();
    names.join(", ")
}
