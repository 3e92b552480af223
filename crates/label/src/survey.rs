//! A whole shipment: duplicates, counts, order and export.

use super::codebook::find;
use super::decode::{Decoder, Reading};
use super::delivery::Delivery;
use super::kind::Kind;
use super::part::Part;
use super::reconcile::{Reconciliation, reconcile};
use super::row::{Column, Row, State, fact};
use super::shipment::Shipment;
use super::verdict::VerdictBuilder;
use panelsheet_base::finding::Verdict;
use panelsheet_base::spreadsheet::Writer;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};

const COUNTED: [Column; 6] = [
    Column::Model,
    Column::Date,
    Column::Part(Part::CellSite),
    Column::Part(Part::ModuleSite),
    Column::Part(Part::SourceIc),
    Column::Part(Part::GateIc),
];

const EXPORTED: [Column; 19] = [
    Column::Row,
    Column::Code,
    Column::Status,
    Column::Kind,
    Column::Model,
    Column::LikelyDate,
    Column::AllDates,
    Column::Revision,
    Column::ZeroBrightDot,
    Column::Part(Part::SourceIc),
    Column::Part(Part::GateIc),
    Column::Part(Part::CellSite),
    Column::Part(Part::CellLine),
    Column::Part(Part::ModuleSite),
    Column::Part(Part::ModuleLine),
    Column::Part(Part::Line),
    Column::Part(Part::Serial),
    Column::Origin,
    Column::Remarks,
];

/// Beyond this, a tally's rarest values are counted together.
const MAX_COUNTS: usize = 400;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    pub column: Column,
    pub descending: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Count {
    pub name: String,
    pub rows: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub title: String,
    pub counts: Vec<Count>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Survey {
    /// The entries' indices, in the order asked for, without the scans that match a listed code.
    pub order: Vec<u32>,
    /// For each entry, the index of another entry with the same code.
    pub twins: Vec<Option<u32>>,
    pub bad: u32,
    /// Rows that repeat an earlier row.
    pub repeats: u32,
    pub mismatches: u32,
    pub to_check: u32,
    /// Covers the rows only. `None` for an empty shipment.
    pub verdict: Option<Verdict>,
    /// These count only the rows that are neither bad nor repeats.
    pub tallies: Vec<Tally>,
    pub reconciliation: Option<Reconciliation>,
}

pub fn survey(shipment: &Shipment, order: Order, decoder: Decoder) -> Survey {
    let mut counts = COUNTED.map(|_| BTreeMap::new());
    let mut survey = check_rows(shipment, order, decoder, &mut |row, is_repeat| {
        let Some(reading) = row.sound().filter(|_| !is_repeat) else {
            return;
        };
        for (counts, column) in counts.iter_mut().zip(COUNTED) {
            let name = group(reading, column).unwrap_or_else(|| "Not in the code".to_owned());
            *counts.entry(name).or_insert(0) += 1;
        }
    });
    survey.tallies = COUNTED.into_iter().zip(counts).map(tally).collect();
    survey
}

/// Returns the survey without its tallies. Calls `visit` with each row that the table shows, and
/// with whether it repeats an earlier row. That row's `twin` is not set.
pub(super) fn check_rows(
    shipment: &Shipment,
    order: Order,
    decoder: Decoder,
    visit: &mut dyn FnMut(&Row, bool),
) -> Survey {
    let mut survey = Survey {
        twins: vec![None; shipment.len()],
        reconciliation: reconcile(shipment, decoder),
        ..Survey::default()
    };
    let mut verdict = VerdictBuilder::default();
    let mut first_seen = HashMap::with_capacity(shipment.len());
    let mut keys = Vec::with_capacity(shipment.len());
    for (index, entry) in (0..).zip(shipment.entries()) {
        let delivery = survey.get_delivery(index as usize);
        let row = Row {
            delivery,
            ..Row::new(index as usize, entry, None, decoder)
        };
        keys.push(match order.column {
            Column::Row => String::new(),
            Column::Status => rank(row.state()),
            column => row.cell(column),
        });
        if matches!(delivery, Some(Delivery::Matched { .. })) {
            continue;
        }
        verdict.add_row(&row);
        let Some(reading) = row.sound() else {
            survey.bad += 1;
            visit(&row, false);
            continue;
        };
        // Many panels share a part number or a factory ID.
        if !matches!(reading.kind, Kind::Partial | Kind::UlFactory) {
            let first = *first_seen
                .entry((entry.is_listed, reading.code()))
                .or_insert(index);
            // A second scan does not make the listed entry a duplicate.
            let rescanned = match delivery {
                Some(Delivery::Rescanned { listed_index }) => Some(listed_index),
                _ => None,
            };
            if first != index && rescanned.is_none() {
                survey.twins[first as usize].get_or_insert(index);
                if order.column == Column::Status {
                    keys[first as usize] = rank(State::Duplicate);
                }
            }
            if let Some(twin) = rescanned.or((first != index).then_some(first)) {
                survey.twins[index as usize] = Some(twin);
                survey.repeats += 1;
                verdict.add_duplicate(&row);
                if order.column == Column::Status {
                    keys[index as usize] = rank(State::Duplicate);
                }
                visit(&row, true);
                continue;
            }
        }
        survey.mismatches += u32::from(row.state() == State::Mismatch);
        survey.to_check += u32::from(row.state() == State::Check);
        visit(&row, false);
    }
    survey.verdict = (!shipment.is_empty()).then(|| verdict.finish(shipment.has_pictures));
    let mut indices = sorted(&keys, order);
    indices.retain(|&index| survey.resolve_index(index as usize) == index as usize);
    survey.order = indices;
    survey
}

impl Survey {
    /// The index of the entry that the table shows for the entry at `index`.
    pub fn resolve_index(&self, index: usize) -> usize {
        match self.get_delivery(index) {
            Some(Delivery::Matched { listed_index }) => listed_index as usize,
            _ => index,
        }
    }

    fn get_delivery(&self, index: usize) -> Option<Delivery> {
        *self.reconciliation.as_ref()?.deliveries.get(index)?
    }

    /// The row that the table shows for the entry at `index`.
    pub fn row<'a>(
        &self,
        shipment: &'a Shipment,
        index: usize,
        decoder: Decoder<'a>,
    ) -> Option<Row<'a>> {
        let index = self.resolve_index(index);
        let twin = self
            .twins
            .get(index)
            .copied()
            .flatten()
            .map(|twin| twin as usize);
        Some(Row {
            delivery: self.get_delivery(index),
            ..Row::new(index, shipment.get(index)?, twin, decoder)
        })
    }
}

fn group(reading: &Reading, column: Column) -> Option<String> {
    match column {
        Column::Date => fact(reading, column).map(|date| date[..7].to_owned()),
        // A vendor is counted under one name, even if the sheets spell it differently.
        Column::Part(part) => {
            let entry = find(part.table(reading.codebook.merged()?)?, reading.part(part)?);
            entry
                .map(|entry| entry.meaning.clone())
                .or_else(|| fact(reading, column))
        }
        _ => fact(reading, column),
    }
}

/// Months are in calendar order. In any other tally, the most common value comes first.
fn tally((column, counts): (Column, BTreeMap<String, u32>)) -> Tally {
    let mut counts: Vec<_> = counts
        .into_iter()
        .map(|(name, rows)| Count { name, rows })
        .collect();
    if column == Column::Date {
        return Tally {
            title: "Month".to_owned(),
            counts,
        };
    }
    counts.sort_by_key(|count| u32::MAX - count.rows);
    if counts.len() > MAX_COUNTS {
        let rows = counts.drain(MAX_COUNTS..).map(|count| count.rows).sum();
        counts.push(Count {
            name: "Others".to_owned(),
            rows,
        });
    }
    Tally {
        title: column.title().to_owned(),
        counts,
    }
}

fn rank(state: State) -> String {
    (state as u8).to_string()
}

/// Equal cells keep the order of entry, and empty ones go last either way.
fn sorted(keys: &[String], order: Order) -> Vec<u32> {
    let mut indices: Vec<u32> = (0..).take(keys.len()).collect();
    if order.column == Column::Row {
        if order.descending {
            indices.reverse();
        }
        return indices;
    }
    indices.sort_by(|&a, &b| {
        let (a, b) = (&keys[a as usize], &keys[b as usize]);
        let by_key = if order.descending { b.cmp(a) } else { a.cmp(b) };
        a.is_empty().cmp(&b.is_empty()).then(by_key)
    });
    indices
}

/// Whether `titles` starts as the first line of [`to_csv`] does.
pub(super) fn is_report_header<'a>(titles: impl Iterator<Item = &'a str>) -> bool {
    const COMPARED_COUNT: usize = 4;
    titles.take(COMPARED_COUNT).eq(EXPORTED[..COMPARED_COUNT]
        .iter()
        .map(|column| column.title()))
}

pub fn to_csv(shipment: &Shipment, order: Order, decoder: Decoder) -> String {
    let survey = survey(shipment, order, decoder);
    let mut csv = Writer::new();
    let delivery_column = survey.reconciliation.is_some().then_some(Column::Delivery);
    let columns = || EXPORTED.into_iter().chain(delivery_column);
    for column in columns() {
        csv.text(column.title());
    }
    csv.end_row();
    for row in survey
        .order
        .iter()
        .filter_map(|&index| survey.row(shipment, index as usize, decoder))
    {
        for column in columns() {
            let cell = row.cell(column);
            match column {
                Column::Row => csv.number(&cell),
                Column::Code | Column::Part(Part::Serial) => csv.code(&cell),
                _ => csv.text(&cell),
            }
        }
        csv.end_row();
    }
    csv.finish()
}
