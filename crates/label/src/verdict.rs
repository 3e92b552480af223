//! The verdict on one code, and on the rows of a shipment.

use super::decode::Reading;
use super::delivery::Delivery;
use super::kind::Kind;
use super::remarks::{Remark, Remarks};
use super::row::Row;
use panelsheet_base::finding::{Outcome, Verdict};
use panelsheet_base::text::excerpt;
use std::collections::BTreeSet;

const NO_MODEL: &str = "The model, where a code does not name one.";
const NO_SHEET: &str = "The fields of a code whose model has no datasheet here.";
const NO_SERIAL: &str =
    "Duplicates among partial codes and UL factory IDs, which have no serial number.";
const QUANTITY: &str = "The ordered quantity. Compare the number of rows with your order.";
const EQUAL_SYMBOLS: &str =
    "Duplicates in a photo or before the camera, because symbols with the same text count once.";

/// The headline of a shipment's verdict.
pub fn describe_outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "Passed. No code is invalid, repeated or of another model than listed.",
        Outcome::Inconclusive => {
            "Inconclusive. Part of the shipment could not be read or confirmed."
        }
        Outcome::Fail => "Failed. The shipment has errors.",
    }
}

impl Reading<'_> {
    pub(super) fn build_verdict(&self) -> Verdict {
        let skipped_checks = self.get_skipped_check().map(str::to_owned);
        Verdict::new(self.findings.clone(), skipped_checks.into_iter().collect())
    }

    fn get_skipped_check(&self) -> Option<&'static str> {
        let reason = if self.lacks_sheet() {
            NO_SHEET
        } else {
            NO_MODEL
        };
        self.panel.is_none().then_some(reason)
    }
}

/// Reduces the faults of all rows to one finding for each kind.
#[derive(Default)]
pub(super) struct VerdictBuilder {
    remarks: Remarks,
    skipped_checks: BTreeSet<&'static str>,
}

impl VerdictBuilder {
    pub fn add_row(&mut self, row: &Row) {
        let Some(reading) = row.sound() else {
            return self.remarks.add(Remark::BadRow, describe_row(row));
        };
        let (origin, listed_model) = (row.entry.origin, row.entry.listed_model);
        if !listed_model.is_empty() {
            let example = format!("{origin} says {listed_model}, but {}", reading.own_model());
            self.remarks.add(Remark::ModelMismatch, example);
        }
        match row.delivery {
            Some(Delivery::Missing) => self.remarks.add(Remark::NotScanned, describe_row(row)),
            Some(Delivery::NotListed) => self.remarks.add(Remark::NotListed, describe_row(row)),
            Some(Delivery::NotComparable) => {
                self.remarks.add(Remark::NotComparable, describe_row(row))
            }
            _ => {}
        }
        if Outcome::from_findings(&reading.findings) == Outcome::Inconclusive {
            self.remarks.add(Remark::DoubtfulRow, describe_row(row));
        }
        self.skipped_checks.extend(reading.get_skipped_check());
        if matches!(reading.kind, Kind::Partial | Kind::UlFactory) {
            self.skipped_checks.insert(NO_SERIAL);
        }
    }

    /// `row` repeats the code of an earlier row.
    pub fn add_duplicate(&mut self, row: &Row) {
        self.remarks.add(Remark::Duplicate, describe_row(row));
    }

    pub fn finish(mut self, has_pictures: bool) -> Verdict {
        self.skipped_checks
            .extend(has_pictures.then_some(EQUAL_SYMBOLS));
        let skipped_checks = [QUANTITY].into_iter().chain(self.skipped_checks);
        Verdict::new(
            self.remarks.findings(),
            skipped_checks.map(str::to_owned).collect(),
        )
    }
}

fn describe_row(row: &Row) -> String {
    format!("“{}” ({})", excerpt(row.entry.text), row.entry.origin)
}
