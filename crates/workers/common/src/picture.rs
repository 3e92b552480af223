//! Picture files, through the `pictures` part.

use crate::parts;
use panelsheet_pictures::{DecodePage, FitPicture, WritePng, load_exact_png};
use wasm_bindgen::JsError;

pub use panelsheet_pictures::{Fitted, MAX_FILE_BYTES, MAX_PIXELS, Page, Picture, Target};

/// Decodes the page at `index`, from 0.
pub fn decode_page(file: &[u8], index: usize) -> Result<Page, JsError> {
    parts::call(&DecodePage(file.to_vec().into(), index))?.map_err(refusal)
}

/// The picture upright, laid over black and fitted to the target.
pub fn load(file: Vec<u8>, target: Target) -> Result<Fitted, JsError> {
    match load_exact_png(&file, target) {
        Some(fitted) => Ok(fitted),
        None => parts::call(&FitPicture(file.into(), target))?.map_err(refusal),
    }
}

pub fn write_png(picture: Picture) -> Result<Vec<u8>, JsError> {
    Ok(parts::call(&WritePng(picture))?
        .map_err(refusal)?
        .into_vec())
}

fn refusal(message: String) -> JsError {
    JsError::new(&message)
}
