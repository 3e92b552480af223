//! All of the user's panels as a zip of panel files, laid out like a directory of panels.

use super::panel_text::select_family;
use panelsheet_base::number::{grouped, show_bytes};
use panelsheet_base::text::excerpt;
use panelsheet_host::{Families, OwnFile};
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use zip::result::{ZipError, ZipResult};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

/// The limit for a zip, and for its unpacked pictures and PDFs together.
pub const MAX_ARCHIVE_BYTES: usize = 200 << 20;
const MAX_ENTRY_COUNT: usize = 2000;
const MAX_UNPACKED_BYTES: u64 = 16 << 20;
const FAMILY_DIRECTORY: &str = "family/";
const EXTENSION: &str = ".toml";

pub struct ArchivedPanel {
    pub path: String,
    pub file: String,
    pub families: Families,
}

/// The content of a panel's pictures and PDF, by their paths.
pub type LinkedFiles = BTreeMap<String, Vec<u8>>;

pub fn write_archive(panels: &[(OwnFile, LinkedFiles)]) -> ZipResult<Vec<u8>> {
    let mut entries = BTreeMap::new();
    for (own, linked_files) in panels {
        let name = own.model.replace(['/', '\\'], "_");
        let families = (own.families.iter()).map(|(family, text)| {
            (
                format!("{FAMILY_DIRECTORY}{family}{EXTENSION}"),
                text.as_bytes(),
            )
        });
        let dependencies: Vec<_> = (linked_files.iter())
            .map(|(path, bytes)| (path.clone(), bytes.as_slice()))
            .chain(families)
            .collect();
        // Two panels can have different content under one path. The later gets its own directory.
        let has_conflict = (dependencies.iter())
            .any(|(path, bytes)| entries.get(path).is_some_and(|other| other != bytes));
        let directory = match has_conflict {
            true => format!("{name}/"),
            false => String::new(),
        };
        entries.insert(format!("{directory}{name}{EXTENSION}"), own.file.as_bytes());
        for (path, bytes) in dependencies {
            entries.insert(directory.clone() + &path, bytes);
        }
    }
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for (path, bytes) in entries {
        zip.start_file(path, options)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// Returns each panel file of `entries` with its family, which is in `family/` beside it.
pub fn collect_panels(entries: Vec<(String, String)>) -> Result<Vec<ArchivedPanel>, String> {
    let mut families_by_directory = BTreeMap::<String, Families>::new();
    let mut files = Vec::new();
    for (path, text) in entries {
        let (directory, name) = path.split_at(path.rfind('/').map_or(0, |index| index + 1));
        match directory.strip_suffix(FAMILY_DIRECTORY) {
            Some(parent) if parent.is_empty() || parent.ends_with('/') => {
                let families = families_by_directory.entry(parent.to_owned()).or_default();
                families.insert(name.trim_end_matches(EXTENSION).to_owned(), text);
            }
            _ => files.push((directory.to_owned(), path, text)),
        }
    }
    if files.is_empty() {
        return Err(format!("This zip holds no panel file ({EXTENSION})."));
    }
    let add_family = |(directory, path, file): (String, String, String)| ArchivedPanel {
        families: (families_by_directory.get(&directory))
            .map(|families| select_family(&file, families))
            .unwrap_or_default(),
        path,
        file,
    };
    Ok(files.into_iter().map(add_family).collect())
}

/// Unpacks the pictures and PDFs of a zip, up to [`MAX_ARCHIVE_BYTES`] in all.
pub struct LinkedFileReader<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    remaining_bytes: usize,
}

impl<'a> LinkedFileReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, String> {
        Ok(Self {
            zip: ZipArchive::new(Cursor::new(bytes)).map_err(format_zip_error)?,
            remaining_bytes: MAX_ARCHIVE_BYTES,
        })
    }

    /// Returns the entry at `path`, which is relative to the entry `panel_path`.
    pub fn read_entry(&mut self, panel_path: &str, path: &str) -> Result<Vec<u8>, String> {
        let directory = &panel_path[..panel_path.rfind('/').map_or(0, |index| index + 1)];
        let name = format!("{directory}{path}");
        // Windows PowerShell 5 writes backslashes.
        let index = (self.zip.index_for_name(&name))
            .or_else(|| self.zip.index_for_name(&name.replace('/', "\\")))
            .ok_or("The zip does not hold it.")?;
        let entry = self.zip.by_index(index).map_err(format_zip_error)?;
        let mut content = Vec::new();
        let result = (entry.take(self.remaining_bytes as u64 + 1)).read_to_end(&mut content);
        let is_too_large = content.len() > self.remaining_bytes;
        self.remaining_bytes = self.remaining_bytes.saturating_sub(content.len());
        result.map_err(|error| format_zip_error(error.into()))?;
        if is_too_large {
            let limit = show_bytes(MAX_ARCHIVE_BYTES as f64);
            return Err(format!(
                "The pictures and PDFs in this zip exceed the limit of {limit}."
            ));
        }
        Ok(content)
    }
}

fn format_zip_error(error: ZipError) -> String {
    format!("This zip cannot be read: {error}.")
}

/// Returns the path and the content of each TOML file.
pub fn read_entries(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>, String> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(format_zip_error)?;
    if zip.len() > MAX_ENTRY_COUNT {
        let (count, limit) = (grouped(zip.len()), grouped(MAX_ENTRY_COUNT));
        return Err(format!(
            "This zip has {count} entries; the limit is {limit}."
        ));
    }
    let mut remaining_bytes = MAX_UNPACKED_BYTES;
    let mut entries = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index(index).map_err(format_zip_error)?;
        let path = entry.name().map_err(format_zip_error)?.replace('\\', "/");
        // macOS adds a metadata file named `._NAME` for each file.
        let is_hidden = (path.rsplit('/').next()).is_some_and(|name| name.starts_with('.'));
        if is_hidden || !path.to_ascii_lowercase().ends_with(EXTENSION) {
            continue;
        }
        let mut content = Vec::new();
        (entry.take(remaining_bytes + 1).read_to_end(&mut content))
            .map_err(|error| format!("{} in this zip cannot be read: {error}.", excerpt(&path)))?;
        let Some(rest) = remaining_bytes.checked_sub(content.len() as u64) else {
            let limit = show_bytes(MAX_UNPACKED_BYTES as f64);
            return Err(format!(
                "The files in this zip exceed the limit of {limit}."
            ));
        };
        remaining_bytes = rest;
        entries.push((path, content));
    }
    Ok(entries)
}
