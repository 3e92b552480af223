//! CSV tables with a column for each signal, from logic analysers and oscilloscopes.

mod cells;
mod layout;
mod rows;
mod timing;
mod volts;

use crate::text::Text;
use crate::{Batch, Body, Error, Header, Kind, Recording, Source, Value};
use cells::Cells;
use layout::Layout;
use rows::Row;
use std::ops::ControlFlow;
use timing::{Timing, TimingSurvey};
use volts::{Comparator, VoltSurvey};

struct Table<'a> {
    text: Text<'a>,
    layout: Layout,
    /// For each column. `None` unless it is in volts.
    comparators: Vec<Option<Comparator>>,
}

pub fn open(source: Source) -> Result<Recording, Error> {
    let mut text = Text::new(source)?;
    let mut layout = Layout::find(&mut text)?;
    let mut header = Header::new(Kind::Table);
    for (channel, column) in (0..).zip(&layout.columns) {
        header.declare("", &column.name, column.width, channel)?;
    }
    let mut comparators = vec![None; layout.columns.len()];
    if (layout.columns.iter()).any(|column| column.cells == Cells::Volts) {
        comparators = survey_volts(&mut text, &mut layout)?;
    }
    layout.timing.describe(&mut header);
    header.clocked = layout.clocked;
    if let Timing::Column(_) = layout.timing {
        header.time_column.clone_from(&layout.time_name);
    }
    let body = Table {
        text,
        layout,
        comparators,
    };
    Ok(Recording::new(header, body))
}

/// Reads the whole table once, to find each column's threshold and the time between rows.
fn survey_volts(text: &mut Text, layout: &mut Layout) -> Result<Vec<Option<Comparator>>, Error> {
    let columns = layout.columns.iter();
    let mut surveys: Vec<_> = columns
        .map(|column| (column.cells == Cells::Volts).then(|| VoltSurvey::new(&layout.columns)))
        .collect();
    let mut times = TimingSurvey::default();
    rows::each(text, layout, |row| {
        let seconds = layout.timing.seconds(row)?;
        for (column, survey) in layout.columns.iter().zip(&mut surveys) {
            if let Some(survey) = survey {
                survey.extend(column.volts(row)?);
            }
        }
        times.add(seconds);
        Ok(ControlFlow::Continue(()))
    })?;
    layout.timing = times.refine(layout.timing);
    Ok(volts::comparators(&surveys))
}

impl Body for Table<'_> {
    fn read(&mut self, wanted: &[bool], batch: &mut Batch) -> Result<u64, Error> {
        let Layout {
            columns, timing, ..
        } = &self.layout;
        let mut comparators = self.comparators.clone();
        let mut values = vec![None; columns.len()];
        let (mut rows_read, mut now) = (0, 0);
        let mut changes: Vec<(u64, u32, Value)> = Vec::new();
        let mut read_row = |row: &Row| {
            let time = timing.ticks(row, rows_read, now)?;
            changes.clear();
            for (index, column) in columns.iter().enumerate().filter(|(at, _)| wanted[*at]) {
                let change = match &mut comparators[index] {
                    Some(comparator) => {
                        (column.volts(row)?).and_then(|volts| comparator.compare(now..time, volts))
                    }
                    None => column.value(row)?.map(|value| (time, value)),
                };
                if let Some((time, value)) = change.filter(|new| values[index] != Some(new.1)) {
                    values[index] = Some(value);
                    changes.push((time, index as u32, value));
                }
            }
            changes.sort_by_key(|change| change.0);
            for &(time, channel, value) in &changes {
                batch.push(time, channel, value);
            }
            (rows_read, now) = (rows_read + 1, time);
            Ok(if batch.stopped {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        };
        rows::each(&mut self.text, &self.layout, &mut read_row)?;
        Ok(match timing {
            Timing::Rows { ticks, .. } => rows_read * ticks,
            Timing::Column(_) => now,
        })
    }
}
