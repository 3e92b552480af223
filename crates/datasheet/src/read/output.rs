//! Collects the values and findings of a reading.

use super::document::{Document, Position};
use super::rows::Row;
use crate::reading::{Confidence, ReadValue, Reading};
use crate::value::{Limits, Value};

const MAX_ALTERNATIVES: usize = 5;
pub const UNCLEAR_COLUMNS: &str =
    "The columns of its row are unclear, or its limits are out of order.";
pub const SEVERAL_VALUES: &str = "The datasheet gives more than one value for it.";

/// Returns the reason of the first condition that holds.
pub fn find_doubt<const N: usize>(conditions: [(bool, &'static str); N]) -> Option<&'static str> {
    conditions
        .into_iter()
        .find(|(holds, _)| *holds)
        .map(|(_, reason)| reason)
}

pub fn is_close(a: f64, b: f64, relative_tolerance: f64) -> bool {
    (a - b).abs() <= relative_tolerance * a.abs().max(b.abs())
}

/// Whether each limit that both have is equal.
pub fn are_compatible(a: Limits, b: Limits) -> bool {
    a.to_array()
        .into_iter()
        .zip(b.to_array())
        .all(|(a, b)| a.zip(b).is_none_or(|(a, b)| is_close(a, b, 1e-6)))
}

/// Keeps only the typical value of limits that are out of order, which a panel file would refuse.
pub fn drop_unordered(limits: Limits) -> Limits {
    if limits.is_ordered() {
        limits
    } else {
        [None, limits.typ, None].into()
    }
}

pub struct Output<'a> {
    pub document: &'a Document<'a>,
    pub reading: Reading,
}

impl Output<'_> {
    /// The value has high confidence if `doubt` is `None`.
    pub fn insert(&mut self, key: &str, value: Value, position: Position, doubt: Option<&str>) {
        let read = ReadValue {
            best: self.document.create_candidate(value, position),
            confidence: doubt.map_or(Confidence::High, |reason| Confidence::Low(reason.into())),
            alternatives: Vec::new(),
        };
        self.reading.values.insert(key.into(), read);
    }

    /// Adds another reading of an inserted value, which lowers its confidence.
    pub fn add_alternative(&mut self, key: &str, value: Value, position: Position) {
        let Some(read) = self.reading.values.get_mut(key) else {
            return;
        };
        if read
            .alternatives
            .iter()
            .chain([&read.best])
            .any(|known| known.value == value)
        {
            return;
        }
        if read.confidence == Confidence::High {
            read.confidence = Confidence::Low(SEVERAL_VALUES.into());
        }
        if read.alternatives.len() < MAX_ALTERNATIVES {
            read.alternatives
                .push(self.document.create_candidate(value, position));
        }
    }

    /// Inserts the limits of `best`. Each of `others` that contradicts it becomes an alternative.
    pub fn insert_row(
        &mut self,
        key: &str,
        best: &Row,
        others: &[&Row],
        doubt: Option<&'static str>,
    ) {
        let doubt = doubt.or((!best.is_plain).then_some(UNCLEAR_COLUMNS));
        self.insert(
            key,
            Value::Limits(drop_unordered(best.limits)),
            best.position,
            doubt,
        );
        for other in others
            .iter()
            .filter(|other| !are_compatible(best.limits, other.limits))
        {
            self.add_alternative(
                key,
                Value::Limits(drop_unordered(other.limits)),
                other.position,
            );
        }
    }
}

/// Returns the first of the rows that have most limits, preferring plain ones.
pub fn select_fullest<'a>(rows: &[&'a Row]) -> Option<&'a Row> {
    rows.iter()
        .rev()
        .max_by_key(|row| (row.is_plain, row.limits.iter().count()))
        .copied()
}
