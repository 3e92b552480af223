//! A list as the API gives it.

use super::decode::Decoder;
use super::list::List;
use super::row::Row;
use super::survey::{Order, check_rows};
use panelsheet_base::finding::{Finding, Verdict};
use serde::Serialize;
use ts_rs::TS;

#[derive(Debug, Serialize, TS)]
pub struct ShipmentRow {
    /// As `decodeLabel` gives it. Text that is not a code stays as it is in the list.
    pub code: String,
    /// Where it stands in the file, such as `line 7` or `sheet “June” row 7`.
    pub place: String,
    pub model: Option<String>,
    pub findings: Vec<Finding>,
}

impl From<&Row<'_>> for ShipmentRow {
    fn from(row: &Row) -> Self {
        let reading = row.reading.as_ref().ok();
        Self {
            code: reading.map_or_else(|| row.entry.text.to_owned(), |reading| reading.code()),
            place: row.entry.origin.to_owned(),
            model: reading.and_then(|reading| Some(reading.panel?.model.clone())),
            findings: row.findings(),
        }
    }
}

#[derive(Debug, Serialize, TS)]
pub struct ShipmentReport {
    /// One for each code, in the order of the file.
    pub rows: Vec<ShipmentRow>,
    /// Covers the rows, and what the reader of the list skipped.
    #[serde(flatten)]
    pub verdict: Verdict,
}

impl ShipmentReport {
    pub fn new(list: List, decoder: Decoder) -> Self {
        let mut rows = Vec::with_capacity(list.shipment.len());
        let survey = check_rows(&list.shipment, Order::default(), decoder, &mut |row, _| {
            rows.push(ShipmentRow::from(row))
        });
        // A row's duplicate is known only after the last row.
        for (row, &index) in rows.iter_mut().zip(&survey.order) {
            if survey.twins[index as usize].is_some()
                && let Some(duplicate) = survey.row(&list.shipment, index as usize, decoder)
            {
                row.findings = duplicate.findings();
            }
        }
        let about_list = Verdict::from(list.findings);
        let verdict = match survey.verdict {
            Some(about_rows) => about_rows.merge(about_list),
            None => about_list,
        };
        Self { rows, verdict }
    }
}
