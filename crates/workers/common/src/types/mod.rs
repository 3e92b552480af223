//! The API's TypeScript declarations, generated from the Rust types.
//!
//! A function is public when a tool's `declare` names it.

mod api;
mod values;

pub use api::{Api, Function};
pub use values::{Bytes, Either, Pixels, TextOrBytes};

use crate::js;
use wasm_bindgen::prelude::*;

/// Returns the declarations of one worker module. scripts/declarations.js merges those of all modules.
pub fn describe_api(declare: fn(&mut Api)) -> Result<JsValue, JsError> {
    let mut api = Api::default();
    declare(&mut api);
    js::to_value(&api.finish().map_err(|message| JsError::new(&message))?)
}
