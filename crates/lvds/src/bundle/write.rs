//! The download: the lane files and the manifest, at the top level of one zip.

use super::{MANIFEST_NAME, Manifest, crc32};
use crate::Lanes;

#[derive(Debug, thiserror::Error)]
#[error("The zip could not be written: {0}.")]
pub struct WriteError(#[from] serde_json::Error);

/// Stored, not deflated: a photo's lanes barely shrink, and deflating takes far longer than encoding.
/// Entries carry a fixed date, so the same frame always gives the same file.
pub fn write_zip(manifest: &Manifest, lanes: &Lanes) -> Result<Vec<u8>, WriteError> {
    let mut json = serde_json::to_vec_pretty(manifest)?;
    json.push(b'\n');
    let files = lanes.iter().map(|(lane, bytes)| (lane.file_name(), bytes));
    let files: Vec<_> = files
        .chain([(MANIFEST_NAME.to_owned(), &json[..])])
        .collect();
    Ok(zip_files(&files))
}

/// Each file is given as its ASCII name and its bytes. The limits on lanes keep the total below 4 GB.
///
/// The records are those of PKWARE's APPNOTE §4.3. The `zip` crate's writer links its compressors
/// even for stored entries, and they would be a quarter of `lvds-worker`.
pub fn zip_files(files: &[(String, &[u8])]) -> Vec<u8> {
    const MAX_HEADER_BYTES: usize = 256;
    const VERSION: u16 = 10;
    const UNIX_HOST: u16 = 3 << 8;
    const JANUARY_1_1980: u16 = 1 << 5 | 1;
    const FILE_MODE: u32 = 0o100_644;
    let sizes = files
        .iter()
        .map(|(_, bytes)| bytes.len() + MAX_HEADER_BYTES);
    let mut zip = Vec::with_capacity(sizes.sum());
    let mut directory = Vec::new();
    for (name, bytes) in files {
        let size = bytes.len() as u32;
        // Both headers have these fields. Flags, method, time and extra field length are 0.
        let mut shared_fields = Vec::new();
        push_u16s(&mut shared_fields, &[VERSION, 0, 0, 0, JANUARY_1_1980]);
        push_u32s(&mut shared_fields, &[crc32(bytes), size, size]);
        push_u16s(&mut shared_fields, &[name.len() as u16, 0]);

        directory.extend_from_slice(b"PK\x01\x02");
        push_u16s(&mut directory, &[UNIX_HOST | VERSION]);
        directory.extend_from_slice(&shared_fields);
        // Comment length, disk number and internal attributes.
        push_u16s(&mut directory, &[0, 0, 0]);
        push_u32s(&mut directory, &[FILE_MODE << 16, zip.len() as u32]);
        directory.extend_from_slice(name.as_bytes());

        for field in [&b"PK\x03\x04"[..], &shared_fields, name.as_bytes(), bytes] {
            zip.extend_from_slice(field);
        }
    }
    let (entry_count, directory_offset) = (files.len() as u16, zip.len() as u32);
    zip.extend_from_slice(&directory);
    zip.extend_from_slice(b"PK\x05\x06");
    push_u16s(&mut zip, &[0, 0, entry_count, entry_count]);
    push_u32s(&mut zip, &[directory.len() as u32, directory_offset]);
    // Comment length.
    push_u16s(&mut zip, &[0]);
    zip
}

fn push_u16s(output: &mut Vec<u8>, values: &[u16]) {
    for value in values {
        output.extend_from_slice(&value.to_le_bytes());
    }
}

fn push_u32s(output: &mut Vec<u8>, values: &[u32]) {
    for value in values {
        output.extend_from_slice(&value.to_le_bytes());
    }
}
