//! Measures a zipped workbook before calamine unpacks it.

use crate::{MAX_CELLS, MAX_UNPACKED_BYTES, WorkbookError, damaged};
use std::io::{self, Cursor, Read, Write};
use zip::ZipArchive;

pub enum Zipped {
    Xlsx,
    Ods,
}

/// Says which kind of workbook a zip file is, unless it is over a limit.
pub fn check(file: &[u8]) -> Result<Zipped, WorkbookError> {
    let mut zip = ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let (mut parts, mut stated) = (Vec::new(), 0u64);
    for index in 0..zip.len() {
        let part = zip.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        if !["media/", "pictures/", "embeddings/"]
            .iter()
            .any(|folder| name.contains(folder))
        {
            stated = stated.saturating_add(part.size());
            parts.push((index, name));
        }
    }
    let has = |ending: &str| parts.iter().any(|(_, name)| name.ends_with(ending));
    let kind = match () {
        () if stated > MAX_UNPACKED_BYTES => return Err(WorkbookError::TooLarge),
        () if has("workbook.bin") => return Err(WorkbookError::Xlsb),
        () if has("workbook.xml") => Zipped::Xlsx,
        () if has("content.xml") => Zipped::Ods,
        () => return Err(WorkbookError::OtherZip),
    };
    // The stated sizes may be wrong, so the parts are unpacked once and counted.
    let (mut remaining_bytes, mut values) = (MAX_UNPACKED_BYTES, ValueCounter::default());
    for (index, name) in parts {
        let mut part = zip
            .by_index(index)
            .map_err(damaged)?
            .take(remaining_bytes + 1);
        let mut content = Vec::new();
        let size = match name.as_str() {
            "content.xml" => io::copy(&mut part, &mut content),
            path if path.contains("worksheets") => io::copy(&mut part, &mut values),
            _ => io::copy(&mut part, &mut io::sink()),
        };
        if values.count > MAX_CELLS {
            return Err(WorkbookError::TooManyCells);
        }
        remaining_bytes = remaining_bytes
            .checked_sub(size.map_err(damaged)?)
            .ok_or(WorkbookError::TooLarge)?;
        check_repeats(&String::from_utf8_lossy(&content))?;
    }
    Ok(kind)
}

/// Counts the cell values in the XML of xlsx sheets by their end tags, without parsing it.
/// A write fails once `count` exceeds `MAX_CELLS`.
#[derive(Default)]
struct ValueCounter {
    count: u64,
    /// The last four bytes, because a tag can span two writes.
    window: u32,
}

impl Write for ValueCounter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const VALUE_END: u32 = u32::from_be_bytes(*b"</v>");
        const INLINE_STRING_END: u32 = u32::from_be_bytes(*b"/is>");
        for &byte in bytes {
            self.window = self.window << 8 | u32::from(byte);
            self.count += u64::from(matches!(self.window, VALUE_END | INLINE_STRING_END));
        }
        match self.count {
            0..=MAX_CELLS => Ok(bytes.len()),
            _ => Err(io::ErrorKind::QuotaExceeded.into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// An ods file can repeat a cell or a row a million times in one tag. calamine makes every copy, and
/// also every empty cell between the filled ones.
fn check_repeats(content: &str) -> Result<(), WorkbookError> {
    let (mut cells, mut bytes) = (0u64, 0u64);
    for table in content.split("<table:table ").skip(1) {
        let (mut row_end, mut height, mut width) = (0u64, 0, 0);
        for row in table.split("<table:table-row").skip(1) {
            let rows = repeats(row, "number-rows-repeated=");
            row_end = row_end.saturating_add(rows);
            let mut column_end = 0u64;
            for cell in row
                .split("table-cell")
                .filter(|cell| cell.starts_with([' ', '/', '\n']))
            {
                let columns = repeats(cell, "number-columns-repeated=");
                column_end = column_end.saturating_add(columns);
                if cell.contains("value-type=") || cell.contains("formula=") {
                    (height, width) = (row_end, column_end.max(width));
                    let text = cell
                        .split_once('>')
                        .map_or(0, |(_, text)| text.len() as u64);
                    bytes = bytes.saturating_add(text.saturating_mul(rows).saturating_mul(columns));
                }
            }
        }
        cells = cells.saturating_add(height.saturating_mul(width));
    }
    match () {
        () if cells > MAX_CELLS => Err(WorkbookError::TooManyCells),
        () if bytes > MAX_UNPACKED_BYTES => Err(WorkbookError::TooLarge),
        () => Ok(()),
    }
}

/// The count that an attribute in the element's own tag gives, or 1.
fn repeats(element: &str, attribute: &str) -> u64 {
    let tag = element.split('>').next().unwrap_or_default();
    let value = tag
        .split_once(attribute)
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    value.and_then(|count| count.parse().ok()).unwrap_or(1)
}
