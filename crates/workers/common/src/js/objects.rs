//! The caller's objects, read so that a refusal names the field and a misspelt one is noticed.

use js_sys::{Object, Reflect};
use panelsheet_base::text::excerpt;
use serde::de::{self, DeserializeOwned, Visitor, value::Error as Stop};
use wasm_bindgen::prelude::*;

pub fn property(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or_default()
}

/// The properties of a plain object.
pub fn entries(value: &JsValue, name: &str) -> Result<Vec<(String, JsValue)>, JsError> {
    let entry = |key: String| {
        let found = property(value, &key);
        (key, found)
    };
    Ok(keys(value, name)?.into_iter().map(entry).collect())
}

/// Any value that serde can read.
pub fn object<T: DeserializeOwned>(value: &JsValue, name: &str) -> Result<T, JsError> {
    let reader = serde_wasm_bindgen::Deserializer::from(value.clone());
    serde_path_to_error::deserialize(reader)
        .map_err(|error| refusal(name, &error.path().to_string(), &error.inner().to_string()))
}

/// Data such as a mode. It may carry fields of the caller's own, unless one looks like a slip.
pub fn record<T: DeserializeOwned>(value: &JsValue, name: &str) -> Result<T, JsError> {
    let fields = fields_of::<T>();
    let plain = |key: &str| key.replace(['_', '-'], "").to_lowercase();
    for key in keys(value, name)? {
        let resembles = |field: &str| key.len() > 3 && plain(field).starts_with(&plain(&key));
        let mut absent = fields
            .iter()
            .filter(|field| property(value, field).is_undefined());
        if let Some(meant) = absent.find(|field| **field != key && resembles(field)) {
            return Err(JsError::new(&format!(
                "{name} has no field “{}”. Write {meant}.",
                excerpt(&key)
            )));
        }
    }
    object(&given_fields(value, fields), name)
}

/// Every field is optional, so an unknown one would silently give a default. `also` names those
/// that the caller reads itself.
pub fn options<T: DeserializeOwned + Default>(
    value: &JsValue,
    name: &str,
    also: &[&str],
) -> Result<T, JsError> {
    if value.is_null_or_undefined() {
        return Ok(T::default());
    }
    let fields = fields_of::<T>();
    let known = [fields, also].concat();
    let keys = keys(value, name)?;
    if let Some(key) = keys.iter().find(|key| !known.contains(&key.as_str())) {
        return Err(JsError::new(&format!(
            "{name} has no field “{}”. Use {}.",
            excerpt(key),
            known.join(", ")
        )));
    }
    object(&given_fields(value, fields), name)
}

fn keys(value: &JsValue, name: &str) -> Result<Vec<String>, JsError> {
    // Arrays, typed arrays and maps are iterable; listing the keys of a large one would take long.
    if !value.is_object() || Reflect::has(value, &js_sys::Symbol::iterator()).unwrap_or(true) {
        return Err(JsError::new(&format!("{name} must be a plain object.")));
    }
    let keys = Object::keys(value.unchecked_ref::<Object>());
    Ok(keys.iter().filter_map(|key| key.as_string()).collect())
}

/// To a caller `undefined` and `null` mean "not given"; to serde they are values.
fn given_fields(value: &JsValue, fields: &[&str]) -> JsValue {
    let given = Object::new();
    for &field in fields {
        let found = property(value, field);
        if !found.is_null_or_undefined() {
            // Setting a property of a plain object cannot fail.
            let _ = Reflect::set(&given, &field.into(), &found);
        }
    }
    given.into()
}

/// Puts serde's complaint in JavaScript's terms.
fn refusal(name: &str, path: &str, complaint: &str) -> JsError {
    let place = match path {
        "." => name.to_owned(),
        _ if path.starts_with('[') => format!("{name}{path}"),
        _ => format!("{name}.{path}"),
    };
    let complaint = complaint.trim_start_matches("Error: ").replace('`', "");
    if let Some(field) = complaint.strip_prefix("missing field ") {
        return JsError::new(&format!("{place}.{field} is missing."));
    }
    let Some((found, wanted)) = complaint.rsplit_once(", expected ") else {
        return JsError::new(&format!("{place} cannot be used: {complaint}."));
    };
    let wanted = match wanted {
        "u8" | "u16" | "u32" | "usize" => "a whole number, neither negative nor enormous",
        "f64" => "a number",
        "a boolean" => "true or false",
        "a sequence" => "an array",
        _ if wanted.starts_with("struct ") => "an object",
        _ => wanted,
    };
    let jargon = [
        "invalid type: ",
        "invalid value: ",
        "unknown variant ",
        "floating point ",
        "integer ",
    ];
    let found = jargon.iter().fold(found, |found, words| {
        found.strip_prefix(words).unwrap_or(found)
    });
    let found = match found.strip_prefix("invalid length ") {
        Some(length) => format!("one of length {length}"),
        None if found == "unit value" => "null or undefined".to_owned(),
        None => excerpt(
            found
                .strip_prefix("JsValue(")
                .map_or(found, |inner| inner.strip_suffix(')').unwrap_or(inner)),
        ),
    };
    JsError::new(&format!("{place} must be {wanted}; it is {found}."))
}

/// The names that a struct's derived `Deserialize` asks for.
fn fields_of<T: DeserializeOwned>() -> &'static [&'static str] {
    let mut fields: &[&str] = &[];
    let _ = T::deserialize(FieldNames(&mut fields));
    fields
}

struct FieldNames<'a>(&'a mut &'static [&'static str]);

impl<'de> de::Deserializer<'de> for FieldNames<'_> {
    type Error = Stop;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Stop> {
        Err(de::Error::custom("only the names were wanted"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Stop> {
        *self.0 = fields;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
