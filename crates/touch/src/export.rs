//! Decoded events as CSV and JSON, with the same columns in both.

use super::axes::Axes;
use super::{Capture, Error, Report, Sensor, events};
use panelsheet_base::number::show;
use panelsheet_base::spreadsheet::Writer;
use serde::{Deserialize, Serialize};

pub const MAX_EVENTS: usize = 2_000_000;

const COLUMNS: [&str; 13] = [
    "report",
    "time_s",
    "event",
    "id",
    "x",
    "y",
    "size",
    "x_px",
    "y_px",
    "x_mm",
    "y_mm",
    "buttons",
    "checksum_ok",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Csv,
    Json,
}

impl Format {
    pub fn write(self, sensor: &Sensor, capture: &Capture, axes: &Axes) -> Result<String, Error> {
        match self {
            Self::Csv => csv(sensor, capture, axes),
            Self::Json => json(sensor, capture, axes),
        }
    }

    /// The file name's extension, and the media type.
    pub fn file_type(self) -> (&'static str, &'static str) {
        match self {
            Self::Csv => ("csv", "text/csv"),
            Self::Json => ("json", "application/json"),
        }
    }
}

enum Cell {
    /// A number or a truth value.
    Plain(String),
    Word(String),
    Absent,
}

fn each_row(
    sensor: &Sensor,
    capture: &Capture,
    axes: &Axes,
    write: &mut dyn FnMut([Cell; 13]),
) -> Result<(), Error> {
    let mut count = 0;
    events::for_each(capture, 0..usize::MAX, |_| count += 1);
    if count > MAX_EVENTS {
        return Err(Error::TooMany {
            what: "events to export",
            limit: MAX_EVENTS,
        });
    }
    let whole = |value: i32| Cell::Plain(value.to_string());
    events::for_each(capture, 0..usize::MAX, |event| {
        let piece = &capture.pieces[capture.reports[event.report]];
        let report = capture.report(event.report).map(|(_, report)| report);
        let (contact, place) = (event.contact, axes.place(sensor, event.contact));
        let buttons: Vec<_> = report
            .into_iter()
            .flat_map(Report::buttons)
            .map(|button| button.to_string())
            .collect();
        write([
            whole(event.report as i32 + 1),
            piece
                .time
                .map_or(Cell::Absent, |time| Cell::Plain(show(time, 6))),
            Cell::Word(event.action.name().to_owned()),
            whole(contact.id.into()),
            whole(contact.x.into()),
            whole(contact.y.into()),
            contact.size.map_or(Cell::Absent, |size| whole(size.into())),
            whole(place.pixels[0]),
            whole(place.pixels[1]),
            Cell::Plain(show(place.mm[0], 2)),
            Cell::Plain(show(place.mm[1], 2)),
            Cell::Word(buttons.join(" ")),
            report.map_or(Cell::Absent, |report| {
                Cell::Plain(report.checksum_ok().to_string())
            }),
        ]);
    });
    Ok(())
}

pub fn csv(sensor: &Sensor, capture: &Capture, axes: &Axes) -> Result<String, Error> {
    let mut table = Writer::new();
    for column in COLUMNS {
        table.text(column);
    }
    table.end_row();
    each_row(sensor, capture, axes, &mut |row| {
        for cell in row {
            match cell {
                Cell::Plain(value) => table.number(&value),
                Cell::Word(word) => table.text(&word),
                Cell::Absent => table.text(""),
            };
        }
        table.end_row();
    })?;
    Ok(table.finish())
}

/// Each event has its own line. No cell holds the user's text, so none needs escaping.
pub fn json(sensor: &Sensor, capture: &Capture, axes: &Axes) -> Result<String, Error> {
    let mut text = String::from("[");
    each_row(sensor, capture, axes, &mut |row| {
        text += if text.len() == 1 { "\n{" } else { ",\n{" };
        for (column, cell) in COLUMNS.into_iter().zip(row) {
            text.extend(["\"", column, "\":"]);
            match cell {
                Cell::Plain(value) => text += &value,
                Cell::Word(word) => text.extend(["\"", &word, "\""]),
                Cell::Absent => text += "null",
            }
            text.push(',');
        }
        text.pop();
        text.push('}');
    })?;
    Ok(text + "\n]\n")
}
