//! The shortest panel file, from a model and seven typed values.

use crate::{Mapping, check_model};
use panelsheet_base::number::{self, NumberError};
use panelsheet_base::setting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Model,
    Width,
    Height,
    Links,
    Mapping,
    Clock,
    HTotal,
    VTotal,
}

/// The text of each field, as typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form([String; 8]);

#[derive(Clone, Debug, PartialEq)]
pub struct FormError {
    pub field: Field,
    pub message: String,
}

impl Form {
    pub fn get(&self, field: Field) -> &str {
        self.0[field as usize].trim()
    }

    pub fn set(&mut self, field: Field, text: String) {
        self.0[field as usize] = text;
    }

    /// Whether the values fit together is left to the reader of the file.
    pub fn file(&self) -> Result<String, Vec<FormError>> {
        let count = |text: &str| shown(number::parse_count(text));
        let mappings = Mapping::ALL.map(|mapping| (mapping.name(), mapping.name().to_owned()));
        let mut errors = Vec::new();
        let mut read = |field: Field, parse: &dyn Fn(&str) -> Result<String, String>| {
            let parsed = match self.get(field) {
                "" => Err("This value is needed.".to_owned()),
                text => parse(text),
            };
            parsed.unwrap_or_else(|message| {
                errors.push(FormError { field, message });
                String::new()
            })
        };
        let model = read(Field::Model, &|text| {
            check_model(text).map(|()| text.to_owned())
        });
        let (width, height) = (read(Field::Width, &count), read(Field::Height, &count));
        let links = read(Field::Links, &count);
        let mapping = read(Field::Mapping, &|text| {
            setting::choice("mapping", text, &mappings)
        });
        let clock = read(Field::Clock, &|text| {
            shown(number::parse_frequency(text, 1e6))
        });
        let (h_total, v_total) = (read(Field::HTotal, &count), read(Field::VTotal, &count));
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(format!(
            r#"format = 1
model = "{model}"

[display]
width = {width}
height = {height}

[lvds]
links = {links}
mapping = "{mapping}"

[timing]  # per link
clock-mhz = {clock}
h-total = {h_total}
v-total = {v_total}
"#
        ))
    }
}

fn shown<T: ToString>(parsed: Result<T, NumberError>) -> Result<String, String> {
    parsed
        .map(|value| value.to_string())
        .map_err(|error| error.to_string())
}
