//! Groups the fields of a node into timings, and chooses the dialect that fits each one best.

use super::names::Meaning;
use super::record::{Cell, Record};
use super::table::DIALECTS;
use super::{Dialect, Grouping, Part, Slot};
use crate::read::expression::Defines;
use crate::read::found::RawMode;
use crate::read::tree::{Bound, Field, Node, value};
use panelsheet_base::finding::{Finding, FindingCode};
use std::collections::BTreeSet;

/// Outside braces, a field this many lines below the last one starts another timing.
const MAX_LINES_APART: usize = 8;

pub struct NodeTiming {
    pub line: usize,
    pub format: &'static str,
    pub is_scaler: bool,
    pub mode: Result<RawMode, String>,
    pub findings: Vec<Finding>,
}

struct Candidate<'a> {
    record: Record<'a>,
    timing: NodeTiming,
}

/// Every timing in this node. Dialects share names, so each is tried and the best one is kept.
pub fn read<'a>(node: &'a Node<'a>, defines: &'a Defines<'a>) -> Vec<NodeTiming> {
    let meanings = node.fields.iter().flat_map(|field| &field.name.meanings);
    let dialects: BTreeSet<usize> = meanings.map(|meaning| meaning.dialect).collect();
    let mut candidates = Vec::new();
    for index in dialects {
        let empty = Record {
            dialect: &DIALECTS[index],
            node,
            defines,
            cells: Vec::new(),
        };
        candidates.extend(group(&empty, index).into_iter().filter_map(candidate));
    }
    // The sort is stable, so the table's order breaks ties.
    candidates.sort_by_cached_key(|candidate| {
        let count = candidate.record.timing_cells().count();
        (std::cmp::Reverse(count), candidate.timing.mode.is_err())
    });
    let mut claimed = BTreeSet::new();
    candidates.retain(|Candidate { record, .. }| {
        let fields = || {
            record
                .timing_cells()
                .map(|cell| std::ptr::from_ref(cell.field))
        };
        let is_free = fields().all(|field| !claimed.contains(&field));
        claimed.extend(fields().filter(|_| is_free));
        is_free
    });
    candidates
        .into_iter()
        .map(|candidate| candidate.timing)
        .collect()
}

/// The records of one dialect, each with the warnings about fields that it sets twice.
fn group<'a>(empty: &Record<'a>, dialect: usize) -> Vec<(Record<'a>, Vec<Finding>)> {
    let is_spread = empty.node.is_enclosed || empty.dialect.grouping == Grouping::WholeFile;
    let mut runs: Vec<Record> = Vec::new();
    for field in &empty.node.fields {
        let is_meant = |meaning: &&Meaning| {
            meaning.dialect == dialect && meaning.sign.is_none_or(|sign| sign == field.separator)
        };
        let cells = field
            .name
            .meanings
            .iter()
            .find(is_meant)
            .map(|meaning| cells(field, meaning));
        let Some(cells) = cells.filter(|cells| !cells.is_empty()) else {
            continue;
        };
        let continues = |run: &Record| {
            let previous = run.cells.last().map_or(0, |cell| cell.field.filled_line);
            let is_near = is_spread || field.filled_line - previous <= MAX_LINES_APART;
            let repeats = |cell: &Cell| {
                run.cell(cell.slot, field.bound).is_some()
                    && (cell.slot.is_timing() || is_whole(run))
            };
            is_near && !cells.iter().any(repeats)
        };
        match runs.last_mut() {
            Some(run) if continues(run) => set(run, &cells),
            _ => runs.push(Record {
                cells,
                ..empty.clone()
            }),
        }
    }
    // A run that is no timing by itself changes the timing above it.
    let mut records: Vec<(Record, Vec<Finding>)> = Vec::new();
    for run in runs {
        let is_fragment = run.timing_cells().count() < run.dialect.min_numbers;
        match records.last_mut() {
            Some((above, findings))
                if is_spread
                    && !(is_whole(above) && is_whole(&run))
                    && (is_fragment || run.node.is_enclosed || !is_whole(above)) =>
            {
                let repeated = run
                    .timing_cells()
                    .find(|cell| above.text(cell.slot).is_some_and(|text| text != cell.text));
                findings.extend(repeated.map(|cell| {
                    let (line, name) = (cell.field.line + 1, cell.spelling);
                    let message =
                        format!("Line {line} sets {name} a second time. The last value is read.");
                    Finding::warning(FindingCode::RepeatedField, message)
                }));
                set(above, &run.cells);
            }
            _ => records.push((run, Vec::new())),
        }
    }
    records
}

fn set<'a>(record: &mut Record<'a>, cells: &[Cell<'a>]) {
    for cell in cells {
        record
            .cells
            .retain(|old| old.slot != cell.slot || old.field.bound != cell.field.bound);
        record.cells.push(*cell);
    }
}

fn has_size(record: &Record) -> bool {
    let size = [Slot::H(Part::Active), Slot::V(Part::Active)];
    size.iter().all(|slot| record.text(*slot).is_some())
}

fn is_whole(record: &Record) -> bool {
    has_size(record)
        && record
            .text(Slot::Clock)
            .or(record.text(Slot::ClockKhz))
            .is_some()
}

/// Empty where the value does not have the shape that this meaning needs.
fn cells<'a>(field: &'a Field<'a>, meaning: &Meaning) -> Vec<Cell<'a>> {
    let texts = match meaning.slots {
        [Slot::Title] if !field.value.starts_with('"') => Vec::new(),
        [_] => vec![field.value],
        slots => {
            let texts = value::cells(field.value);
            let is_too_long = texts.len() > slots.len() && !field.is_code;
            if texts.len() < 2 || is_too_long {
                Vec::new()
            } else {
                texts
            }
        }
    };
    let named = meaning
        .slots
        .iter()
        .zip(texts)
        .filter(|(slot, _)| **slot != Slot::Unused);
    named
        .map(|(&slot, text)| Cell {
            slot,
            spelling: meaning.spelling,
            text,
            field,
        })
        .collect()
}

fn candidate((record, mut findings): (Record, Vec<Finding>)) -> Option<Candidate> {
    let Dialect {
        format,
        is_scaler,
        min_numbers,
        ..
    } = *record.dialect;
    if record.timing_cells().count() < min_numbers {
        return None;
    }
    let mode = record.mode().map(|(mode, remarks)| {
        findings.extend(remarks);
        mode
    });
    if mode.is_err() {
        // Code that copies one struct to another has no numbers, and prose has no size.
        let has_number = record
            .timing_cells()
            .any(|cell| record.evaluate(cell).is_ok());
        let is_prose = !has_size(&record) && record.timing_cells().all(is_loose);
        let identifying = record.dialect.identifying_fields;
        let is_identified =
            identifying.is_empty() || identifying.iter().any(|name| record.node.has_field(name));
        if !has_number || is_prose || !is_identified {
            return None;
        }
    }
    let first = record
        .cells
        .iter()
        .filter(|cell| cell.field.bound == Bound::Typical && cell.slot.is_timing());
    let line = first.map(|cell| cell.field.line).min()?;
    let timing = NodeTiming {
        line,
        format,
        is_scaler,
        mode,
        findings,
    };
    Some(Candidate { record, timing })
}

/// Whether this is one number after a word, which any report may have.
fn is_loose(cell: &Cell) -> bool {
    !cell.field.is_code && cell.field.separator != '=' && cell.field.name.list_length() == 1
}
