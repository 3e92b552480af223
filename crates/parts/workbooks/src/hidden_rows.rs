//! Finds the rows that a workbook hides or filters out. calamine does not report them.

use crate::{WorkbookError, damaged};
use quick_xml::events::{BytesStart, Event};
use std::collections::BTreeMap;
use std::io::{BufReader, Cursor, Read};
use std::ops::Range;
use zip::ZipArchive;

/// For each sheet, in the workbook's order, the ranges of hidden row numbers. Rows count from 1.
pub type HiddenRows = Vec<Vec<Range<usize>>>;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Record types and flags of [MS-XLS] 2.4.
const BOUND_SHEET: u16 = 0x0085;
const END_OF_SUBSTREAM: u16 = 0x000a;
const ROW: u16 = 0x0208;
const ROW_FLAGS_OFFSET: usize = 12;
const ZERO_HEIGHT_FLAG: u8 = 0x20;

pub fn read_xlsx(file: &[u8]) -> Result<HiddenRows, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let (mut targets, mut sheet_ids) = (BTreeMap::new(), Vec::new());
    visit_elements(&mut archive, "workbook.xml.rels", |_, element| {
        targets.extend(get_attribute(element, "Id").zip(get_attribute(element, "Target")));
    })?;
    visit_elements(&mut archive, "workbook.xml", |name, element| {
        if name == "sheet" {
            sheet_ids.push(get_attribute(element, "id").unwrap_or_default());
        }
    })?;
    let read_sheet = |id: &String| {
        let (mut ranges, mut number) = (Vec::new(), 0usize);
        // Each target is read once, however many sheets refer to it.
        let Some(target) = targets.remove(id) else {
            return Ok(ranges);
        };
        visit_elements(
            &mut archive,
            target.trim_start_matches(['.', '/']),
            |name, element| {
                if name == "row" {
                    number = get_number(element, "r").unwrap_or(number.saturating_add(1));
                    if matches!(
                        get_attribute(element, "hidden").as_deref(),
                        Some("1" | "true")
                    ) {
                        ranges.push(number..number.saturating_add(1));
                    }
                }
            },
        )?;
        Ok(ranges)
    };
    sheet_ids.iter().map(read_sheet).collect()
}

pub fn read_ods(file: &[u8]) -> Result<HiddenRows, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let (mut sheets, mut number) = (HiddenRows::new(), 1usize);
    visit_elements(&mut archive, "content.xml", |name, element| {
        if name == "table" {
            sheets.push(Vec::new());
            number = 1;
        } else if let ("table-row", Some(ranges)) = (name, sheets.last_mut()) {
            let end =
                number.saturating_add(get_number(element, "number-rows-repeated").unwrap_or(1));
            if get_attribute(element, "visibility").is_some_and(|value| value != "visible") {
                ranges.push(number..end);
            }
            number = end;
        }
    })?;
    Ok(sheets)
}

pub fn read_xls(file: &[u8]) -> Result<HiddenRows, WorkbookError> {
    let mut compound = cfb::CompoundFile::open(Cursor::new(file)).map_err(damaged)?;
    let name = if compound.is_stream("Workbook") {
        "Workbook"
    } else {
        "Book"
    };
    let mut stream = Vec::new();
    let mut reader = compound.open_stream(name).map_err(damaged)?;
    reader.read_to_end(&mut stream).map_err(damaged)?;
    let offsets = iterate_records(&stream)
        .filter(|(kind, _)| *kind == BOUND_SHEET)
        .filter_map(|(_, data)| Some(u32::from_le_bytes(*data.first_chunk()?) as usize));
    let read_sheet = |offset: usize| {
        let records = iterate_records(stream.get(offset..).unwrap_or_default());
        let rows = records
            .filter(|(kind, _)| *kind == ROW)
            .filter_map(|(_, data)| {
                let number = usize::from(u16::from_le_bytes(*data.first_chunk()?)) + 1;
                (data.get(ROW_FLAGS_OFFSET)? & ZERO_HEIGHT_FLAG != 0).then_some(number..number + 1)
            });
        rows.collect()
    };
    Ok(offsets.map(read_sheet).collect())
}

/// Yields the type and data of each record, up to the end of the first substream in `stream`.
fn iterate_records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, rest) = stream.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let (data, rest) = rest.split_at_checked(u16::from_le_bytes(*length).into())?;
        stream = rest;
        Some((u16::from_le_bytes(*kind), data)).filter(|(kind, _)| *kind != END_OF_SUBSTREAM)
    })
}

/// Calls `visit` with the local name and start tag of each element, in the entry with the shortest
/// path that ends with `path_suffix`. Does nothing if there is no such entry.
fn visit_elements(
    archive: &mut Archive,
    path_suffix: &str,
    mut visit: impl FnMut(&str, &BytesStart),
) -> Result<(), WorkbookError> {
    let suffix = path_suffix.to_lowercase();
    let matches = (0..archive.len()).filter_map(|index| {
        let path =
            String::from_utf8_lossy(archive.by_index_raw(index).ok()?.name_raw()).to_lowercase();
        path.replace('\\', "/")
            .ends_with(&suffix)
            .then_some((path.len(), index))
    });
    let Some((_, index)) = matches.min() else {
        return Ok(());
    };
    let entry = archive.by_index(index).map_err(damaged)?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(entry));
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) | Event::Empty(element) => {
                visit(element.local_name().as_ref(), &element)
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn get_attribute(element: &BytesStart, local_name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let attribute =
        attributes.find(|attribute| attribute.key.local_name().as_ref() == local_name)?;
    Some(attribute.value.into_owned())
}

fn get_number(element: &BytesStart, local_name: &str) -> Option<usize> {
    get_attribute(element, local_name)?.parse().ok()
}
