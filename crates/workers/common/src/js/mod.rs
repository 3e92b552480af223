//! Values crossing to and from JavaScript.
//!
//! Exports take `JsValue`, since wasm-bindgen's own conversions misread a value of the wrong kind.

mod catalog;
mod objects;

pub use crate::progress::progress;
pub use catalog::{add_to_catalog, catalog, get_built_in_catalog, get_partial_catalog, panel};
pub use objects::{entries, object, options, property, record};

use js_sys::{Array, ArrayBuffer, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// For names and codes. Files go through [`text_or_bytes`].
const MAX_STRING_CHARS: u32 = 1 << 20;

pub enum Input {
    Text(String),
    Bytes(Vec<u8>),
}

pub fn string(value: &JsValue, name: &str) -> Result<String, JsError> {
    let text = value
        .dyn_ref::<js_sys::JsString>()
        .ok_or_else(|| wrong_kind(value, name, "a string"))?;
    if text.length() > MAX_STRING_CHARS {
        let length = text.length();
        return Err(JsError::new(&format!(
            "{name} has {length} characters; the limit is {MAX_STRING_CHARS}."
        )));
    }
    Ok(text.into())
}

/// The caller's bytes where they lie, to measure them or to copy them into a buffer in hand.
pub fn byte_view(value: &JsValue, name: &str) -> Result<Uint8Array, JsError> {
    if value.is_instance_of::<ArrayBuffer>() {
        Ok(Uint8Array::new(value))
    } else if ArrayBuffer::is_view(value) && property(value, "BYTES_PER_ELEMENT") == 1 {
        // Also takes a canvas's Uint8ClampedArray, and arrays of another realm.
        let view: &Uint8Array = value.unchecked_ref();
        Ok(Uint8Array::new_with_byte_offset_and_length(
            &view.buffer(),
            view.byte_offset(),
            view.length(),
        ))
    } else {
        Err(wrong_kind(value, name, "a Uint8Array"))
    }
}

pub fn bytes(value: &JsValue, name: &str, max_len: usize) -> Result<Vec<u8>, JsError> {
    let view = byte_view(value, name)?;
    within_limit(view.length(), name, max_len)?;
    Ok(view.to_vec())
}

pub fn text_or_bytes(value: &JsValue, name: &str, max_len: usize) -> Result<Input, JsError> {
    if let Some(text) = value.dyn_ref::<js_sys::JsString>() {
        within_limit(text.length(), name, max_len)?;
        return Ok(Input::Text(text.into()));
    }
    byte_view(value, name).map_err(|_| wrong_kind(value, name, "a string or a Uint8Array"))?;
    bytes(value, name, max_len).map(Input::Bytes)
}

pub fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<JsValue, JsError> {
    panelsheet_jobs::to_js(value).map_err(|error| JsError::new(&error.to_string()))
}

fn within_limit(length: u32, name: &str, max_len: usize) -> Result<(), JsError> {
    if length as usize <= max_len {
        return Ok(());
    }
    let size_and_limit =
        panelsheet_base::number::format_size_and_limit(f64::from(length), max_len as f64);
    Err(JsError::new(&format!("{name} is {size_and_limit}.")))
}

fn wrong_kind(value: &JsValue, name: &str, wanted: &str) -> JsError {
    let kind = match value {
        _ if value.is_null() => "null".to_owned(),
        _ if Array::is_array(value) => "an array".to_owned(),
        _ => value.js_typeof().as_string().unwrap_or_default(),
    };
    JsError::new(&format!("{name} must be {wanted}, not {kind}."))
}
