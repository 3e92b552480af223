//! Reads a tree from source, a blob, or an archive of `/proc/device-tree`.

use crate::error::{BoardError, MAX_BYTES, MAX_OVERLAYS};
use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_base::text::decode;
use panelsheet_devicetree::{self as devicetree, NodeKind, Tree};
use std::io::{self, Cursor, Read};

/// A tar file spends 1024 bytes on each small property.
const MAX_TAR_BYTES: usize = 4 * MAX_BYTES;
const TAR_MAGIC_OFFSET: usize = 257;

type Entries = Vec<(String, Vec<u8>)>;

/// Lets a caller refuse too many overlays before it reads them.
pub fn check_overlay_count(count: usize) -> Result<(), BoardError> {
    if count > MAX_OVERLAYS {
        return Err(BoardError::TooManyOverlays(count));
    }
    Ok(())
}

/// Parses `file` and applies `overlays` in order.
pub fn load_tree(file: &[u8], overlays: &[Vec<u8>]) -> Result<Tree, BoardError> {
    check_overlay_count(overlays.len())?;
    let mut tree = parse_tree(file)?;
    for (index, overlay) in overlays.iter().enumerate() {
        let applied = parse_tree(overlay).and_then(|overlay| Ok(tree.apply_overlay(&overlay)?));
        tree = applied.map_err(|error| BoardError::Overlay {
            number: index + 1,
            source: Box::new(error),
        })?;
    }
    Ok(tree)
}

fn parse_tree(file: &[u8]) -> Result<Tree, BoardError> {
    if file.len() > MAX_BYTES {
        return Err(devicetree::Error::TooLarge(file.len()).into());
    }
    match detect_format(file) {
        Some(FileFormat::Zip) => parse_archive(&read_zip(file)?),
        Some(FileFormat::Gzip) => {
            let mut budget = MAX_TAR_BYTES;
            parse_uncompressed(&read_limited(
                flate2::read::GzDecoder::new(file),
                &mut budget,
            )?)
        }
        _ => parse_uncompressed(file),
    }
}

fn parse_uncompressed(file: &[u8]) -> Result<Tree, BoardError> {
    let magic = file.get(TAR_MAGIC_OFFSET..).unwrap_or_default();
    match detect_format(file) {
        Some(FileFormat::DeviceTreeBlob) => Ok(devicetree::parse_blob(file)?),
        Some(_) if magic.starts_with(b"ustar") => parse_archive(&read_tar(file)?),
        Some(_) => Err(BoardError::NotATree),
        None => {
            let tree = devicetree::parse_source(&decode(file))?;
            let has_node = tree.nodes.iter().any(|node| node.kind != NodeKind::Excerpt);
            has_node.then_some(tree).ok_or(BoardError::NotATree)
        }
    }
}

/// Reads all of `reader`, and subtracts the byte count from `budget`.
fn read_limited(reader: impl Read, budget: &mut usize) -> Result<Vec<u8>, BoardError> {
    let mut bytes = Vec::new();
    reader.take(*budget as u64 + 1).read_to_end(&mut bytes)?;
    *budget = (budget.checked_sub(bytes.len())).ok_or(BoardError::ArchiveTooLarge)?;
    Ok(bytes)
}

fn read_zip(file: &[u8]) -> Result<Entries, BoardError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).map_err(io::Error::from)?;
    let (mut entries, mut budget) = (Entries::new(), MAX_BYTES);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(io::Error::from)?;
        let path = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
        entries.push((path, read_limited(entry, &mut budget)?));
    }
    Ok(entries)
}

fn read_tar(file: &[u8]) -> Result<Entries, BoardError> {
    let (mut entries, mut budget) = (Entries::new(), MAX_BYTES);
    for entry in tar::Archive::new(file).entries()? {
        let entry = entry?;
        if entry.header().entry_type().is_file() {
            let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            entries.push((path, read_limited(entry, &mut budget)?));
        }
    }
    Ok(entries)
}

/// The root node is the shallowest directory with a `compatible` file.
fn parse_archive(entries: &Entries) -> Result<Tree, BoardError> {
    let root = entries
        .iter()
        .filter_map(|(path, _)| path.strip_suffix("compatible"))
        .filter(|directory| directory.is_empty() || directory.ends_with('/'))
        .min_by_key(|directory| directory.matches('/').count())
        .ok_or(BoardError::ArchiveWithoutTree)?;
    let mut relative: Vec<_> = entries
        .iter()
        .filter_map(|(path, bytes)| Some((path.strip_prefix(root)?, bytes)))
        .collect();
    // The order of an archive's entries is arbitrary, and the review must not depend on it.
    relative.sort();
    Ok(devicetree::parse_entries(relative)?)
}
