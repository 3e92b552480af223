//! Lanes from a zip or from loose files.

use super::manifest::checksum;
use super::{MANIFEST_NAME, Manifest};
use crate::{Lane, Lanes, MAX_LANE_BYTES};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_base::text::{self, excerpt};
use serde::Deserialize;
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub const MAX_ZIP_BYTES: usize = 256 << 20;
const MAX_ENTRIES: usize = 1000;
const MAX_MANIFEST_BYTES: usize = 1 << 20;

#[derive(Debug, Default)]
pub struct Bundle {
    pub lanes: Lanes,
    pub manifest: Option<Manifest>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error(
        "No lane file was found. Give the zip of bitstreams, or files named O0.bin to O3.bin, OC.bin, E0.bin to E3.bin and EC.bin."
    )]
    NoLanes,
    #[error("{0} is too large: the limit is {1} MB, once unpacked. Capture fewer frames.")]
    TooLarge(String, usize),
    #[error("{0} is over the limit of {1} MB for a manifest. Give the lane files without it.")]
    ManifestTooLarge(String, usize),
    #[error("The zip holds {0} files; the limit is {MAX_ENTRIES}. Zip only the lane files.")]
    TooManyEntries(usize),
    #[error("{0} is a second file for {1}. Give one capture at a time.")]
    Twice(String, &'static str),
    #[error(
        "{0} cannot be unpacked: it may be cut short or damaged ({1}). Download it again, or unpack it and give the lane files."
    )]
    BadZip(String, String),
    #[error("The manifest has format version {0}; only version {known} can be read. Use a newer panelsheet.", known = Manifest::VERSION)]
    Version(u32),
}

/// Reads any mix of zips, lane files and a manifest, each given as its name and its bytes.
pub fn read_files<'a>(
    files: impl IntoIterator<Item = (&'a str, &'a [u8])>,
) -> Result<Bundle, ReadError> {
    let mut reader = Reader::default();
    for (name, bytes) in files {
        let is_zip = detect_format(bytes) == Some(FileFormat::Zip)
            || name.to_ascii_lowercase().ends_with(".zip");
        if is_zip {
            reader.add_zip(name, bytes)?;
        } else {
            reader.add(name, bytes.len() as u64, &mut &*bytes)?;
        }
    }
    reader.finish()
}

#[derive(Default)]
struct Reader {
    lanes: Lanes,
    manifest: Option<Vec<u8>>,
    ignored: Vec<String>,
}

impl Reader {
    fn add_zip(&mut self, name: &str, bytes: &[u8]) -> Result<(), ReadError> {
        if bytes.len() > MAX_ZIP_BYTES {
            return Err(ReadError::TooLarge(excerpt(name), MAX_ZIP_BYTES >> 20));
        }
        let bad =
            |error: zip::result::ZipError| ReadError::BadZip(excerpt(name), error.to_string());
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(bad)?;
        if zip.len() > MAX_ENTRIES {
            return Err(ReadError::TooManyEntries(zip.len()));
        }
        for index in 0..zip.len() {
            let mut entry = zip.by_index(index).map_err(bad)?;
            let path = entry.name().map_err(bad)?.into_owned();
            self.add(&path, entry.size(), &mut entry)?;
        }
        Ok(())
    }

    fn add(&mut self, path: &str, declared: u64, source: &mut dyn Read) -> Result<(), ReadError> {
        let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
        // Skips folders, and the files that macOS adds to a zip.
        if name.is_empty() || name.starts_with('.') {
            return Ok(());
        }
        let mut read = |limit: usize, create_error: fn(String, usize) -> ReadError| {
            let too_large = || create_error(excerpt(name), limit >> 20);
            if declared > limit as u64 {
                return Err(too_large());
            }
            // A zip may understate its sizes.
            let mut bytes = Vec::with_capacity(declared as usize);
            let unpacked = source.take(limit as u64 + 1).read_to_end(&mut bytes);
            unpacked.map_err(|error| ReadError::BadZip(excerpt(name), error.to_string()))?;
            (bytes.len() <= limit)
                .then_some(bytes)
                .ok_or_else(too_large)
        };
        let earlier = if name.eq_ignore_ascii_case(MANIFEST_NAME) {
            self.manifest
                .replace(read(MAX_MANIFEST_BYTES, ReadError::ManifestTooLarge)?)
                .map(|_| "the manifest")
        } else if let Some(lane) = lane_of(name) {
            self.lanes
                .insert(lane, read(MAX_LANE_BYTES, ReadError::TooLarge)?)
                .map(|_| lane.name())
        } else {
            self.ignored.push(excerpt(name));
            None
        };
        earlier.map_or(Ok(()), |role| Err(ReadError::Twice(excerpt(path), role)))
    }

    fn finish(self) -> Result<Bundle, ReadError> {
        if self.lanes.iter().next().is_none() {
            return Err(ReadError::NoLanes);
        }
        let mut bundle = Bundle {
            lanes: self.lanes,
            ..Bundle::default()
        };
        if let [first, others @ ..] = &self.ignored[..] {
            let more = match others.len() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            let message = format!("Ignored {first}{more}: a lane file is named like O0.bin.");
            bundle
                .findings
                .push(Finding::note(FindingCode::FileIgnored, message));
        }
        if let Some(json) = self.manifest {
            // JSON is UTF-8 (RFC 8259, section 8.1).
            bundle.read_manifest(&text::normalise(&String::from_utf8_lossy(&json)))?;
        }
        Ok(bundle)
    }
}

impl Bundle {
    fn read_manifest(&mut self, json: &str) -> Result<(), ReadError> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Versioned {
            format_version: u32,
        }
        if let Ok(Versioned { format_version }) = serde_json::from_str(json)
            && format_version != Manifest::VERSION
        {
            return Err(ReadError::Version(format_version));
        }
        match serde_json::from_str::<Manifest>(json) {
            Ok(manifest) => {
                for (lane, bytes) in self.lanes.iter() {
                    let listed = manifest.files.iter().find(|file| file.lane == lane.name());
                    if listed.is_some_and(|file| !file.crc32.eq_ignore_ascii_case(&checksum(bytes)))
                    {
                        let message = format!(
                            "Lane {lane} does not match the manifest's checksum: it has changed since it was encoded."
                        );
                        self.findings
                            .push(Finding::warning(FindingCode::Checksum, message));
                    }
                }
                self.manifest = Some(manifest);
            }
            Err(error) => {
                let cause: String = error.to_string().chars().take(120).collect();
                let message = format!(
                    "The manifest cannot be read ({cause}), so it is ignored. Check the mapping yourself."
                );
                self.findings
                    .push(Finding::warning(FindingCode::ManifestUnreadable, message));
            }
        }
        Ok(())
    }
}

/// Recognises `O0.bin`, also after people or browsers have renamed it: `o0 (1).BIN`, `frame_rxo0.raw`, `OCLK`.
pub fn lane_of(name: &str) -> Option<Lane> {
    let name = name.to_ascii_uppercase();
    let stem = match name.rsplit_once('.') {
        Some((stem, "BIN" | "RAW" | "DAT")) => stem,
        Some(_) => return None,
        None => &name,
    };
    stem.rsplit(|letter: char| !letter.is_ascii_alphanumeric())
        .find_map(|word| {
            let word = word
                .strip_prefix("RX")
                .or(word.strip_prefix("TX"))
                .unwrap_or(word);
            Lane::from_name(word.strip_suffix("LK").unwrap_or(word))
        })
}
