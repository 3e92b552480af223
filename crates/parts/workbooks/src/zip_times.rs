//! A zip file states each part's time twice. Some programs write two different times into a
//! workbook. Excel opens such a file, but the `zip` crate refuses it.

use std::io::Cursor;
use zip::ZipArchive;

/// Offsets in a central directory header (PKWARE's APPNOTE 4.3.12).
const LOCAL_SIGNATURE: &[u8] = b"PK\x03\x04";
const CENTRAL_SIGNATURE: &[u8] = b"PK\x01\x02";
const CENTRAL_TIME: usize = 12;
/// The lengths of the name, the extra field and the comment, which follow the fixed part.
const CENTRAL_LENGTHS: [usize; 3] = [28, 30, 32];
const CENTRAL_LOCAL_START: usize = 42;
const CENTRAL_FIXED_BYTES: usize = 46;
/// The offset in a local header (APPNOTE 4.3.7).
const LOCAL_TIME: usize = 10;

/// Copies each time and date from the directory to the part's own header. It stops at the end of
/// the directory, or at damage, which the reader reports later.
pub fn make_equal(file: &mut [u8]) -> Option<()> {
    let start = ZipArchive::new(Cursor::new(&*file))
        .ok()?
        .central_directory_start();
    let mut at = usize::try_from(start).ok()?;
    while file.get(at..)?.starts_with(CENTRAL_SIGNATURE) {
        let header: [u8; CENTRAL_FIXED_BYTES] = *file[at..].first_chunk()?;
        let time: [u8; 4] = *header[CENTRAL_TIME..].first_chunk()?;
        let local_start = u32::from_le_bytes(*header[CENTRAL_LOCAL_START..].first_chunk()?);
        let local = file.get_mut(local_start as usize..)?;
        if local.starts_with(LOCAL_SIGNATURE) {
            *local.get_mut(LOCAL_TIME..)?.first_chunk_mut()? = time;
        }
        let length = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
        at += CENTRAL_FIXED_BYTES + CENTRAL_LENGTHS.into_iter().map(length).sum::<usize>();
    }
    Some(())
}
