//! Zip files, by the names of their entries.

use crate::ToolName::*;
use crate::{Context, Head, Identification, readers};
use panelsheet_lvds::bundle::{Manifest, lane_of};
use std::io::{Read, Seek};
use zip::ZipArchive;

const MAX_METADATA_BYTES: u64 = 64 << 10;

pub fn identify_zip(head: &Head, mut source: impl Read + Seek, context: Context) -> Identification {
    let Ok(mut archive) = ZipArchive::new(&mut source) else {
        return Identification::new("damaged zip archive", &[]);
    };
    let paths: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    let get_base_name = |path: &'_ str| path.rsplit(['/', '\\']).next().unwrap_or(path).to_owned();
    let find_entry = |name: &str| paths.iter().position(|path| get_base_name(path) == name);
    let mut read_entry = |name: &str| {
        let mut bytes = Vec::new();
        let entry = archive.by_index(find_entry(name)?).ok()?;
        entry
            .take(MAX_METADATA_BYTES)
            .read_to_end(&mut bytes)
            .ok()?;
        Some(bytes)
    };
    let manifest =
        read_entry("manifest.json").and_then(|json| serde_json::from_slice::<Manifest>(&json).ok());
    if let Some(manifest) = manifest {
        let models = list_manifest_models(&manifest, context);
        return Identification::new("bitstream archive", &[Capture]).with_models(models);
    }
    if paths.iter().any(|path| path.starts_with("xl/workbook.")) {
        return Identification::new("Excel workbook", &[Label]);
    }
    if read_entry("mimetype").is_some_and(|mime_type| mime_type.ends_with(b".spreadsheet")) {
        return Identification::new("OpenDocument workbook", &[Label]);
    }
    if find_entry("#address-cells").is_some() {
        return Identification::new("zip of /proc/device-tree", &[Board]);
    }
    if paths
        .iter()
        .any(|path| lane_of(&get_base_name(path)).is_some())
    {
        return Identification::new("zip of LVDS lane files", &[Capture]);
    }
    let session =
        find_entry("metadata").and_then(|_| readers::recognize_waveform(head, source, context));
    session.unwrap_or_else(|| Identification::new("zip archive", &[]))
}

/// Returns the manifest's own panel if it is known, and otherwise those of its resolution.
fn list_manifest_models(manifest: &Manifest, context: Context) -> Vec<String> {
    match context.catalog.find(&manifest.panel) {
        Ok(panel) => vec![panel.model.clone()],
        Err(_) => context.list_models(|panel| {
            let pixels = &panel.display.pixels.value;
            (pixels.width, pixels.height) == (manifest.width, manifest.height)
        }),
    }
}
