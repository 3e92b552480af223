//! Finds where a table's values begin, and what each column is.
//!
//! | Instrument | Rows above the values |
//! | --- | --- |
//! | Saleae | `Time [s],Channel 0,…` |
//! | sigrok | Comments with the channels and the sample rate, then `logic,logic,…` or the names |
//! | Vivado ILA | `Sample in Buffer,Sample in Window,TRIGGER,…`, then often `Radix - UNSIGNED,…` |
//! | SignalTap | `Groups:`, `Data:`, then `time unit: ns, …` |
//! | Keysight | `x-axis,1,2`, then `second,Volt,Volt` |
//! | Rigol | `X,CH1,Start,Increment`, then `Sequence,Volt,-1e-6,4e-10`; or `CH1V,t0 =-1e-6,tInc = 4e-10` |
//! | Tektronix | Settings, then `TIME,CH1,CH2`; or the settings stand to the left of each channel |

use super::cells::{self, Cells, Column, number};
use super::rows::{self, Dialect, Row};
use super::timing::{TimeColumn, Timing, time_value};
use crate::header::split_range;
use crate::text::{self, Text};
use crate::{Error, MAX_WIDTH};

/// The words of a row that gives units or types, and no names.
const UNIT_WORDS: [&str; 9] = [
    "sequence", "volt", "volts", "v", "mv", "logic", "samples", "ampere", "a",
];
/// The first word in the name of a column of times.
const TIME_WORDS: [&str; 5] = ["time", "timestamp", "x", "t", "zeit"];
/// The first word in the name of a column that only counts rows or marks the trigger.
const COUNTER_WORDS: [&str; 7] = [
    "sample", "samples", "sequence", "index", "nr", "trigger", "gap",
];
/// In Tektronix's side-by-side layout, each channel takes this many columns. Two are the values.
const TEKTRONIX_COLUMNS: usize = 6;
const TEKTRONIX_TIME: usize = 3;

pub struct Layout {
    pub dialect: Dialect,
    pub first_row: usize,
    pub timing: Timing,
    pub time_name: Option<String>,
    pub columns: Vec<Column>,
    /// Each row is one sample of a clock in the design.
    pub clocked: bool,
}

/// What the rows above the values say.
#[derive(Default)]
struct Heading {
    names: Vec<String>,
    /// The unit or the radix of each column.
    units: Vec<String>,
    sample_rate: Option<f64>,
    /// libsigrok 0.5 rounds the sample period down to whole units in its column of times.
    rounds_period: bool,
    is_from_sigrok: bool,
}

impl Layout {
    pub fn find(text: &mut Text) -> Result<Self, Error> {
        let (dialect, head) = rows::head(text)?;
        let (first_row, heading) = side_by_side(&head).map_or_else(|| Heading::read(&head), Ok)?;
        let rows: Vec<_> = (head[first_row..].iter())
            .filter(|row| row.width() > 0 && !row.is_comment())
            .collect();
        // The last row may be cut short.
        let rows = &rows[..rows.len() - usize::from(rows.len() > 2)];
        let first_name = heading.names.first().map(|name| name.to_lowercase());
        let clocked = first_name.is_some_and(|name| {
            name.starts_with("sample in buffer") || name.starts_with("time unit")
        });
        let time_index = heading.names.iter().position(|name| is_time(name));
        let columns = heading.columns(rows, time_index, clocked)?;
        let timing = match rows.first().ok_or(Error::NoTable)? {
            _ if clocked => Timing::rows(None, 0.0),
            first => heading.timing(first, time_index),
        };
        Ok(Self {
            dialect,
            first_row,
            timing,
            time_name: time_index.map(|index| heading.names[index].clone()),
            columns,
            clocked,
        })
    }
}

fn words(name: &str) -> impl Iterator<Item = String> {
    let parts = name.split(|letter: char| !letter.is_alphanumeric());
    parts.filter(|part| !part.is_empty()).map(str::to_lowercase)
}

fn is_time(name: &str) -> bool {
    let starts_as_time = words(name).next().is_some_and(|word| {
        TIME_WORDS.contains(&word.as_str()) || word.ends_with("second") || word.ends_with("seconds")
    });
    starts_as_time && split_range(name).is_none()
}

fn side_by_side(head: &[Row]) -> Option<(usize, Heading)> {
    let first = head.first().filter(|row| row.text(0) == "Record Length")?;
    number(first.cell(TEKTRONIX_TIME)).and(number(first.cell(TEKTRONIX_TIME + 1)))?;
    let name = |index: usize| match (index / TEKTRONIX_COLUMNS, index % TEKTRONIX_COLUMNS) {
        (0, TEKTRONIX_TIME) => "Time".to_owned(),
        (block, place) if place == TEKTRONIX_TIME + 1 => {
            let settings = block * TEKTRONIX_COLUMNS;
            let source = head.iter().find(|row| row.cell(settings) == b"Source");
            source.map_or(format!("CH{}", block + 1), |row| row.text(settings + 1))
        }
        _ => String::new(),
    };
    let heading = Heading {
        names: (0..first.width()).map(name).collect(),
        ..Heading::default()
    };
    Some((0, heading))
}

impl Heading {
    /// Also returns the first row of values.
    fn read(head: &[Row]) -> Result<(usize, Self), Error> {
        let mut heading = Self::default();
        let mut listed = Vec::new();
        for (index, row) in head.iter().enumerate() {
            let texts = row.texts();
            let is_unit = |text: &String| {
                UNIT_WORDS.contains(&text.to_lowercase().as_str())
                    || text::unit_seconds(text)
                        .or(number(text.as_bytes()))
                        .is_some()
            };
            if row.is_comment() || texts.first().is_some_and(String::is_empty) && texts.len() == 2 {
                heading.read_comment(&texts.join(","), &mut listed);
            } else if time_value(row.cell(0)).is_some() && texts != listed {
                heading.name_missing_columns(listed, &head[index..]);
                return Ok((index, heading));
            } else if texts.is_empty() {
                continue;
            } else if texts != listed && texts.iter().all(is_unit) && texts[0].len() > 1
                || texts[0].starts_with("Radix")
            {
                heading.units = texts;
            } else if heading.is_followed_by(&texts, head.get(index + 1)) {
                // A row of values whose time is damaged must not replace the names.
                let is_level = |text: &String| !text.is_empty() && cells::is_level(text.as_bytes());
                if texts.len() > 1 && texts[1..].iter().all(is_level) {
                    return Ok((index, heading));
                }
                heading.units = texts;
            } else {
                (heading.names, heading.units) = (texts, Vec::new());
            }
        }
        Err(Error::NoTable)
    }

    /// Whether a row stands between these names and the values, and does not name columns itself.
    fn is_followed_by(&self, texts: &[String], next: Option<&Row>) -> bool {
        let names_time = |names: &[String]| {
            (names.first()).is_some_and(|name| is_time(name) || name.starts_with("Sample in"))
        };
        let has_values =
            |row: &Row| row.width() == self.names.len() && time_value(row.cell(0)).is_some();
        self.names.len() > 2
            && names_time(&self.names)
            && !names_time(texts)
            && next.is_some_and(has_values)
    }

    fn read_comment(&mut self, comment: &str, channels: &mut Vec<String>) {
        self.is_from_sigrok |= comment.contains("libsigrok");
        self.rounds_period |= comment.contains("libsigrok 0.5");
        let Some((key, value)) = comment.split_once(':') else {
            return;
        };
        match words(key).collect::<String>() {
            key if key == "samplerate" => self.sample_rate = text::hertz(value),
            key if key.starts_with("channels") && value.contains(char::is_alphanumeric) => {
                let names = value.split(',').map(|name| name.trim().to_owned());
                *channels = names.collect();
            }
            _ => {}
        }
    }

    /// Uses the channels that a comment lists, or else numbers the columns.
    fn name_missing_columns(&mut self, listed: Vec<String>, rows: &[Row]) {
        let width = rows[0].width();
        if self.names.len() >= width {
            return;
        }
        let is_level = |row: &Row| row.width() == 0 || cells::is_level(row.cell(0));
        let times: Vec<_> = rows.iter().filter_map(|row| number(row.cell(0))).collect();
        let has_time = times.is_sorted() && !rows.iter().all(is_level);
        let time = self.units.first().cloned().unwrap_or("Time".into());
        self.names = Vec::from_iter(has_time.then_some(time));
        if listed.len() + self.names.len() == width {
            self.names.extend(listed);
        }
        let unnamed = self.names.len()..width;
        (self.names).extend(unnamed.map(|index| format!("Column {}", index + 1)));
    }

    fn columns(
        &self,
        rows: &[&Row],
        time_index: Option<usize>,
        clocked: bool,
    ) -> Result<Vec<Column>, Error> {
        let (mut columns, mut columns_of_text) = (Vec::new(), 0);
        for (index, name) in self.names.iter().enumerate() {
            let cells = rows.iter().map(|row| row.cell(index));
            let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
            let is_counter = index < 4
                && words(name)
                    .next()
                    .is_some_and(|word| COUNTER_WORDS.contains(&word.as_str()))
                && !name.contains(['_', '[']);
            if Some(index) == time_index || is_counter || name.is_empty() || cells.is_empty() {
                continue;
            }
            let range = split_range(name);
            let width = range.map_or(1, |(_, (left, right))| {
                left.abs_diff(right).saturating_add(1)
            });
            // SignalTap follows the column of a bus with a column for each of its bits.
            let next = self.names.get(index + 1).and_then(|next| split_range(next));
            let has_bit_columns = range.zip(next).is_some_and(|((stem, _), (next, bits))| {
                name.contains("..") && stem == next && bits.0 == bits.1
            });
            if has_bit_columns || width > MAX_WIDTH {
                continue;
            }
            let unit = self.units.get(index).map_or("", String::as_str);
            let kind = if width > 1 {
                let guess = || cells::guess_radix(&cells, width).filter(|_| unit.is_empty());
                let named = cells::named_radix(unit);
                let radix = named.filter(|&radix| cells::are_mostly_digits(&cells, radix));
                radix.or_else(guess).map(Cells::Digits)
            } else if cells.iter().all(|cell| cells::is_level(cell)) && !unit.starts_with('V') {
                Some(Cells::Digits(2))
            } else {
                let numbers = cells.iter().filter(|cell| number(cell).is_some()).count();
                (!clocked && numbers * 2 > cells.len()).then_some(Cells::Volts)
            };
            columns_of_text += usize::from(kind.is_none() && !clocked);
            columns.extend(kind.map(|cells| Column {
                index,
                name: name.clone(),
                width,
                cells,
            }));
        }
        if columns.len() <= columns_of_text {
            return Err(Error::NoTable);
        }
        Ok(columns)
    }

    fn timing(&self, first: &Row, time_index: Option<usize>) -> Timing {
        // Rigol gives the start and the step under their names, or as `t0 =` and `tInc =`.
        let setting = |column: &str, key: &str| {
            let under = self.names.iter().position(|name| name == column);
            let under = under
                .and_then(|index| self.units.get(index))
                .map(String::as_str);
            let beside = self.names.iter().find_map(|name| name.strip_prefix(key));
            number(under.or(beside)?.trim_matches([' ', '=', 's']).as_bytes())
        };
        if let Some(step) = setting("Increment", "tInc") {
            return Timing::rows(Some(step), setting("Start", "t0").unwrap_or(0.0));
        }
        let period = self.sample_rate.map(f64::recip);
        let is_sequence = self.units.first().is_some_and(|unit| unit == "Sequence");
        let Some(index) = time_index.filter(|_| !is_sequence) else {
            return Timing::rows(period, 0.0);
        };
        let labels = [self.units.get(index), self.names.get(index)];
        let mut words = labels.into_iter().flatten().flat_map(|label| words(label));
        let named = words.find_map(|word| text::unit_seconds(&word));
        let unit_seconds = match self.sample_rate {
            // sigrok counts in the largest of ms, µs, ns and ps that is no longer than a sample.
            Some(rate) if self.rounds_period || self.is_from_sigrok && named.is_none() => {
                let mut scales = [1.0, 1e3, 1e6, 1e9].into_iter();
                let per_second = scales.find(|&units| units >= rate).unwrap_or(1e12);
                match self.rounds_period {
                    true => 1.0 / (rate * (per_second / rate).floor().max(1.0)),
                    false => 1.0 / per_second,
                }
            }
            _ => named.unwrap_or(1.0),
        };
        Timing::Column(TimeColumn {
            index,
            unit_seconds,
            start_seconds: time_value(first.cell(index)).unwrap_or(0.0) * unit_seconds,
            resolution_seconds: period,
        })
    }
}
