//! Finds a table's separator and columns by what the cells hold. A header only breaks ties.

use super::cells::{self, Cells, MAX_COLUMNS, RowKind};
use crate::readers::value::{self, Radix};
use panelsheet_base::delimited::rank_separators;
use panelsheet_base::timestamp;

const ROWS_SAMPLED: usize = 2000;
/// A row with more numbers than this is a list of bytes, and not a row of a table.
const MAX_NUMBER_COLUMNS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Empty,
    Direction,
    Ack,
    RowKind,
    Truth,
    /// One byte, several bytes, or a count.
    Number,
    Time,
    Text,
}

impl Content {
    fn of(cell: &str, radix: Radix) -> Self {
        let is_number = || {
            radix.list(cell, &mut Vec::new()).is_some() || value::whole(cell).parse::<u64>().is_ok()
        };
        match cell {
            "" => Self::Empty,
            _ if cells::is_write(cell).is_some() => Self::Direction,
            _ if cells::is_ack(cell).is_some() => Self::Ack,
            _ if cells::row_kind(cell).is_some() => Self::RowKind,
            _ if is_number() => Self::Number,
            _ if cells::truth(cell).is_some() => Self::Truth,
            _ if timestamp::parse_cell(cell, 1.0).is_some() => Self::Time,
            _ => Self::Text,
        }
    }

    /// What most of the filled cells of a column hold.
    fn of_column(rows: &[Cells], column: usize, radix: Radix) -> Self {
        use Content::*;
        let mut counts =
            [Direction, Ack, RowKind, Truth, Number, Time, Text, Empty].map(|content| (content, 0));
        for content in rows
            .iter()
            .map(|row| Self::of(row.get(Some(column)), radix))
        {
            counts
                .iter_mut()
                .filter(|(kind, _)| *kind == content && content != Empty)
                .for_each(|(_, count)| *count += 1);
        }
        counts
            .into_iter()
            .max_by_key(|(_, count)| *count)
            .map_or(Empty, |(content, _)| content)
    }
}

pub struct Columns {
    pub separator: u8,
    pub radix: Radix,
    pub time: Option<usize>,
    /// How many units of the time column make a second.
    pub per_second: f64,
    pub packet: Option<usize>,
    pub analyser: Option<usize>,
    pub frame: Option<usize>,
    pub address: usize,
    pub direction: usize,
    pub data: usize,
    pub ack: Option<usize>,
    /// Each row holds a whole transfer.
    pub has_lists: bool,
    pub reads_end_in_nak: bool,
}

impl Columns {
    pub fn find(start: &str) -> Option<Self> {
        let lines = value::split_lines(start).filter(|line| line.contains(char::is_alphanumeric));
        let lines: Vec<_> = lines.take(ROWS_SAMPLED).collect();
        rank_separators(lines.join("\n").as_bytes(), ROWS_SAMPLED)
            .into_iter()
            .find_map(|(separator, _)| Self::with_separator(&lines, separator))
    }

    fn with_separator(lines: &[&str], separator: u8) -> Option<Self> {
        let is_bus_word = |cell: &str| {
            cells::is_write(cell)
                .or(cells::row_kind(cell).map(|_| true))
                .is_some()
        };
        let split = lines.iter().map(|line| Cells::split(line, separator));
        let (headers, rows): (Vec<_>, Vec<_>) = split
            .filter(|row| row.len >= 3 && (row.is_header() || row.iter().any(is_bus_word)))
            .partition(Cells::is_header);
        // Titles have spaces inside them, so they do not line up with cells that spaces separate.
        let header = headers.first().filter(|_| separator != b' ');
        if rows.is_empty() || header.is_none() && rows.len() * 2 < lines.len() {
            return None;
        }
        let titles: Vec<_> = header
            .iter()
            .flat_map(|row| row.iter())
            .map(str::to_ascii_lowercase)
            .collect();
        let titled = |words: &[&str]| {
            titles
                .iter()
                .position(|title| words.iter().any(|word| title.contains(word)))
        };

        let is_ascii = rows
            .iter()
            .any(|row| row.iter().any(value::shows_ascii_radix));
        let trial_radix = if is_ascii { Radix::Ascii } else { Radix::Hex };
        let contents: Vec<_> = (0..MAX_COLUMNS)
            .map(|column| Content::of_column(&rows, column, trial_radix))
            .collect();
        let holding = |content| {
            (0..MAX_COLUMNS)
                .filter(|column| contents[*column] == content)
                .collect::<Vec<_>>()
        };
        let first = |content| holding(content).first().copied();
        let cells_of = |column| rows.iter().map(move |row| row.get(Some(column)));

        let (frame, numbers) = (first(Content::RowKind), holding(Content::Number));
        let is_filled = |column, kind| {
            rows.iter().any(|row| {
                cells::row_kind(row.get(frame)) == Some(kind) && !row.get(Some(column)).is_empty()
            })
        };
        // In a table of frames, only an address has a direction, and only data has data.
        let only_on = |content, kind, other| {
            holding(content)
                .into_iter()
                .rfind(|column| is_filled(*column, kind) && !is_filled(*column, other))
        };
        let (address, data, direction) = if frame.is_some() {
            let direction = first(Content::Direction).or(only_on(
                Content::Truth,
                RowKind::Address,
                RowKind::Data,
            ));
            let data = only_on(Content::Number, RowKind::Data, RowKind::Address);
            (
                only_on(Content::Number, RowKind::Address, RowKind::Data),
                data,
                titled(&["read"]).or(direction)?,
            )
        } else {
            let (address, data) = address_and_data(&numbers, &contents, &rows).unzip();
            (address, data, first(Content::Direction)?)
        };
        let (address, data) = (titled(&["addr"]).or(address)?, titled(&["data"]).or(data)?);
        let truth = holding(Content::Truth)
            .into_iter()
            .find(|column| *column != direction);
        let ack = first(Content::Ack)
            .or(titles.iter().position(|title| title == "ack"))
            .or(truth.filter(|_| frame.is_some()));
        let has_loose_bytes =
            rows.iter().any(|row| row.len == MAX_COLUMNS) || numbers.len() > MAX_NUMBER_COLUMNS;
        let has_stray_text = separator == b' ' && (ack.is_none() || first(Content::Text).is_some());
        if header.is_none() && (has_loose_bytes || has_stray_text) {
            return None;
        }

        // A packet id repeats from row to row, and a row number does not.
        let repeats = |column: &usize| {
            cells_of(*column)
                .zip(cells_of(*column).skip(1))
                .any(|(a, b)| a == b)
        };
        let packet = address
            .checked_sub(1)
            .filter(|column| numbers.contains(column))
            .filter(repeats);
        let time = titled(&["time", "m:s"]).or(first(Content::Time));
        let unit = time.and_then(|column| timestamp::parse_title_unit(titles.get(column)?));
        let radix = if is_ascii {
            Radix::Ascii
        } else {
            Radix::of_bare(cells_of(data).chain(cells_of(address)))
        };
        let is_list = |cell| {
            let mut bytes = Vec::new();
            radix.list(cell, &mut bytes).is_some() && bytes.len() > 1
        };
        Some(Self {
            separator,
            radix,
            time,
            per_second: unit
                .or_else(|| {
                    headers
                        .first()?
                        .iter()
                        .find_map(timestamp::parse_title_unit)
                        .filter(|_| header.is_none())
                })
                .unwrap_or(1.0),
            packet: titled(&["packet"]).or(packet),
            analyser: frame.and(titled(&["name"]).or(first(Content::Text))),
            frame,
            address,
            direction,
            data,
            ack,
            has_lists: cells_of(data).any(is_list),
            reads_end_in_nak: rows.iter().any(|row| {
                cells::is_ack(row.get(ack)) == Some(false) && !row.get(Some(data)).is_empty()
            }),
        })
    }
}

/// They are the last two columns of numbers. Where no transfer has data, its column is empty.
fn address_and_data(
    numbers: &[usize],
    contents: &[Content],
    rows: &[Cells],
) -> Option<(usize, usize)> {
    let last = *numbers.last()?;
    let is_inside = rows.iter().all(|row| last + 2 < row.len);
    if is_inside && contents[last + 1] == Content::Empty {
        return Some((last, last + 1));
    }
    Some((*numbers.iter().nth_back(1)?, last))
}
