//! What the site builder asks of the engine.

use panelsheet_base::text;
use panelsheet_reader::ReadPanel;
use panelsheet_sheet::site_data;
use panelsheet_spec::{Catalog, FileError, FileErrors, list_linked_files};
use panelsheet_worker::{js, parts};
use serde::Serialize;
use serde_bytes::ByteBuf;
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PackedPanels {
    /// One message for each fault.
    errors: Vec<String>,
    /// Every panel, for `useCatalog`.
    catalog: ByteBuf,
    /// The files that pages download, by name.
    data: BTreeMap<String, ByteBuf>,
    /// The paths of the pictures and the PDF that each panel file names, by its file name.
    linked_files: BTreeMap<String, Vec<String>>,
}

/// `files` holds each panel file's bytes by its file name, and `families` each family's bytes by its name.
#[wasm_bindgen(js_name = packPanels)]
pub fn pack_panels(
    files: &JsValue,
    families: &JsValue,
    include_linux: bool,
) -> Result<JsValue, JsError> {
    let files: BTreeMap<String, ByteBuf> = js::object(files, "files")?;
    let families: BTreeMap<String, ByteBuf> = js::object(families, "families")?;
    let families: BTreeMap<String, String> = families
        .into_iter()
        .map(|(name, bytes)| (name, text::decode(&bytes).into_owned()))
        .collect();
    let (mut panels, mut errors) = (Vec::new(), Vec::new());
    let mut linked_files = BTreeMap::new();
    let mut file_of_model = BTreeMap::new();
    for (file_name, bytes) in &files {
        let request = ReadPanel {
            file_name: file_name.clone(),
            source: text::decode(bytes).to_string(),
            families: families.clone(),
        };
        let read = parts::call(&request)?.and_then(|panel| {
            if !panel.implausible_values.is_empty() {
                let errors = panel
                    .implausible_values
                    .iter()
                    .map(|value| FileError::new(file_name, &value.key, &value.problem));
                return Err(FileErrors(
                    errors
                        .map(|error| error.located_in(&request.source))
                        .collect(),
                ));
            }
            let Some(other) = file_of_model.insert(panel.model.to_lowercase(), file_name) else {
                return Ok(panel);
            };
            let problem = format!("{other} already describes {}", panel.model);
            Err(FileError::new(file_name, "model", problem)
                .located_in(&request.source)
                .into())
        });
        match read {
            Ok(panel) => {
                let paths = list_linked_files(&panel).into_iter().map(str::to_owned);
                linked_files.insert(file_name.clone(), paths.collect());
                panels.push(panel);
            }
            Err(faults) => errors.extend(faults.0.iter().map(FileError::to_string)),
        }
    }
    let mut catalog = Catalog::new(panels);
    if include_linux {
        catalog = catalog.with_linux_panels(crate::linux::load_catalog()?);
    }
    let data = site_data::pack(&catalog).into_iter();
    js::to_value(&PackedPanels {
        errors,
        linked_files,
        catalog: postcard::to_allocvec(&catalog)?.into(),
        data: data.map(|(name, bytes)| (name, bytes.into())).collect(),
    })
}
