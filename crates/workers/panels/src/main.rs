//! The panels that the API knows, and adding one's own.

mod complete;
mod job;
mod linux;
mod site;

use panelsheet_base::finding::Finding;
use panelsheet_base::text;
use panelsheet_reader::ReadPanel;
use panelsheet_spec::additions;
use panelsheet_spec::{FileError, FileErrors, MAX_FILE_BYTES, Panel};
use panelsheet_worker::js::{self, Input};
use panelsheet_worker::parts;
use panelsheet_worker::types::{Api, TextOrBytes};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::collections::BTreeMap;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

/// The limit is on the text, and no encoding takes more than four bytes for a character of it.
const MAX_ENCODED_BYTES: usize = 4 * MAX_FILE_BYTES + 4;

#[derive(Default, Deserialize, TS)]
#[ts(optional_fields)]
struct AddPanelOptions {
    /// The text or bytes of each family file that the panel may name, by the family's name.
    #[ts(type = "Record<string, string | Uint8Array>", optional)]
    families: Option<BTreeMap<String, FamilyFile>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a family file must be a string or a Uint8Array")]
enum FamilyFile {
    Text(String),
    Bytes(ByteBuf),
}

impl FamilyFile {
    fn into_text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Bytes(bytes) => text::decode(&bytes).into_owned(),
        }
    }
}

#[derive(Serialize, TS)]
struct AddedPanel {
    model: String,
    /// What the file assumes or leaves out. With an error, no check against the panel passes.
    findings: Vec<Finding>,
}

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_panels_jobs::dispatch);

fn declare(api: &mut Api) {
    complete::declare(api);
    linux::declare(api);
    api.function(
        "panels",
        "Every panel whose file gives a whole datasheet. A field's name carries its unit.
         Null means that the sheet does not give the value.",
    )
    .returns_as("Panel[]");
    api.function(
        "allPanels",
        "Every panel, including those whose files give only some values.",
    )
    .returns::<Vec<Panel>>();
    api.function(
        "addPanel",
        "Reads a panel file. After this, every function takes the panel's model.
         Adding the same model again replaces it. A faulty file or a built-in model's name throws,
         with one fault on each line of the message.",
    )
    .arg::<TextOrBytes>("file")
    .optional::<AddPanelOptions>("options")
    .returns::<AddedPanel>();
}

#[wasm_bindgen]
pub fn panels() -> Result<JsValue, JsError> {
    let catalog = js::catalog()?;
    let complete = catalog
        .panels()
        .iter()
        .filter(|panel| complete::is_complete(panel));
    js::to_value(&complete.collect::<Vec<_>>())
}

#[wasm_bindgen(js_name = allPanels)]
pub fn all_panels() -> Result<JsValue, JsError> {
    js::to_value(js::catalog()?.panels())
}

#[wasm_bindgen(js_name = addPanel)]
pub fn add_panel(file: &JsValue, options: &JsValue) -> Result<JsValue, JsError> {
    let limit = if file.is_string() {
        MAX_FILE_BYTES
    } else {
        MAX_ENCODED_BYTES
    };
    let file = match js::text_or_bytes(file, "file", limit)? {
        Input::Text(text) => text.into_bytes(),
        Input::Bytes(bytes) => bytes,
    };
    let options: AddPanelOptions = js::options(options, "options", &[])?;
    let built_in = js::get_built_in_catalog()?;
    let is_built_in = |model: &str| built_in.panels().iter().any(|panel| panel.has_model(model));
    let families = options.families.into_iter().flatten();
    let families = families.map(|(name, family)| (name, family.into_text()));
    let read = read_own(&file, families.collect(), is_built_in)?;
    let panel = read.map_err(|error| match error.find_missing_family() {
        Some(name) => JsError::new(&format!(
            "{error}. Pass its text as options.families[\"{name}\"]."
        )),
        None => error.into(),
    })?;
    let added = AddedPanel {
        model: panel.model.clone(),
        findings: additions::findings(&panel),
    };
    js::add_to_catalog(&panel)?;
    js::to_value(&added)
}

/// Reads a user's panel file, in any text encoding. The outer error is a failure of the reader's
/// module, and the inner one the faults of the file.
pub fn read_own(
    file: &[u8],
    mut families: BTreeMap<String, String>,
    is_built_in: impl Fn(&str) -> bool,
) -> Result<Result<Panel, FileErrors>, JsError> {
    for family in families.values_mut() {
        *family = text::normalise(family).into_owned();
    }
    // A longer file is cut here, where its text is still too long for the reader to accept.
    let source = text::decode(&file[..file.len().min(MAX_ENCODED_BYTES + 4)]);
    let request = ReadPanel {
        file_name: String::new(),
        source: source.to_string(),
        families,
    };
    Ok(parts::call(&request)?.and_then(|panel| {
        if !is_built_in(&panel.model) {
            return Ok(panel);
        }
        let problem = format!(
            "{} is the name of a built-in panel. Give your panel another name",
            panel.model
        );
        Err(FileError::new("", "model", problem)
            .located_in(&source)
            .into())
    }))
}
