//! The pictures and the PDF of the user's panels: stores them from a drop or a zip, and reads them for an export.

use super::archive::{LinkedFileReader, LinkedFiles};
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use panelsheet_base::text::excerpt;
use panelsheet_host::{OwnFile, OwnPanels, Panels};
use panelsheet_spec::{Panel, list_linked_files};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

/// Separates the files that accompany a panel file from the panel and family files.
pub fn split_off_linked_files(files: Vec<File>) -> (Vec<File>, Vec<File>) {
    let is_toml = |file: &File| file.name().to_ascii_lowercase().ends_with(".toml");
    let has_toml = files.iter().any(is_toml);
    files.into_iter().partition(|file| {
        let mime_type = file.type_();
        !(has_toml && (mime_type.starts_with("image/") || mime_type == "application/pdf"))
    })
}

/// A dropped file has no directory, so it is stored only if exactly one path ends in its name.
/// Returns one error for each file that was not stored.
pub async fn store_dropped_files(
    stored: OwnPanels,
    panel: &Panel,
    files: Vec<File>,
) -> Vec<String> {
    let paths = list_linked_files(panel);
    let mut errors = Vec::new();
    for file in files {
        let name = file.name();
        let has_name = |path: &&&str| path.rsplit('/').next() == Some(name.as_str());
        let reason = match paths.iter().filter(has_name).collect::<Vec<_>>()[..] {
            [path] => (stored.write_linked_file(&panel.model, path, &file).await).err(),
            [] => Some("The panel file does not name it.".to_owned()),
            _ => Some("Several paths end in this name. Choose each file on the sheet.".to_owned()),
        };
        errors.extend(reason.map(|reason| format!("{} was not stored. {reason}", excerpt(&name))));
    }
    errors
}

/// Returns one error for each file that was not stored. `panel_path` is the panel file's path in the zip.
pub async fn store_archived_files(
    stored: OwnPanels,
    panel: &Panel,
    panel_path: &str,
    reader: &mut LinkedFileReader<'_>,
) -> Vec<String> {
    let mut errors = Vec::new();
    for path in list_linked_files(panel) {
        let file = reader.read_entry(panel_path, path).and_then(|bytes| {
            let parts = Array::of1(&Uint8Array::from(bytes.as_slice()));
            File::new_with_u8_array_sequence(&parts, path)
                .map_err(|_| "The browser could not allocate it.".to_owned())
        });
        let result = match file {
            Ok(file) => stored.write_linked_file(&panel.model, path, &file).await,
            Err(reason) => Err(reason),
        };
        if let Err(reason) = result {
            errors.push(format!(
                "{} of {} was not stored. {reason}",
                excerpt(path),
                panel.model
            ));
        }
    }
    errors
}

/// Returns every stored panel file with those of its linked files that are stored.
pub async fn read_stored_panels(
    stored: OwnPanels,
    panels: Panels,
) -> Result<Vec<(OwnFile, LinkedFiles)>, String> {
    let (files, panels) = untrack(|| (stored.files(), panels.own()));
    let mut stored_panels = Vec::new();
    for own in files {
        let mut linked_files = LinkedFiles::new();
        let panel = panels.iter().find(|panel| panel.has_model(&own.model));
        for path in panel.into_iter().flat_map(|panel| list_linked_files(panel)) {
            if let Some(file) = stored.read_linked_file(&own.model, path).await {
                let buffer = (JsFuture::from(file.array_buffer()).await)
                    .map_err(|_| format!("the browser could not read {}", excerpt(path)))?;
                linked_files.insert(path.to_owned(), Uint8Array::new(&buffer).to_vec());
            }
        }
        stored_panels.push((own, linked_files));
    }
    Ok(stored_panels)
}
