//! The parts of a code, and what may stand in each.

use panelsheet_spec::{Code, Label};
use serde::{Deserialize, Serialize};
use std::slice;

const DIGITS: &str = "0123456789";
const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const ANY: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const FROM_ONE: &str = "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Part {
    Internal,
    FactoryRevision,
    FactoryDate,
    Line,
    Serial,
    Supplier,
    Model,
    Revision,
    SourceIc,
    GateIc,
    CellSite,
    CellLine,
    ModuleSite,
    ModuleLine,
    CustomerDate,
    Prefix11s,
    Unknown,
    YearMonth11s,
    Day11s,
    Serial11s,
    UlFactory,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Self::Internal => "Internal",
            Self::FactoryRevision | Self::Revision => "Revision",
            Self::FactoryDate | Self::CustomerDate => "Date",
            Self::Line => "Line",
            Self::Serial | Self::Serial11s => "Serial",
            Self::Supplier => "Supplier",
            Self::Model => "Model",
            Self::SourceIc => "Source IC",
            Self::GateIc => "Gate IC",
            Self::CellSite => "Cell site",
            Self::CellLine => "Cell line",
            Self::ModuleSite => "Module site",
            Self::ModuleLine => "Module line",
            Self::Prefix11s => "Prefix",
            Self::Unknown => "Unknown",
            Self::YearMonth11s => "Year and month",
            Self::Day11s => "Day",
            Self::UlFactory => "UL factory ID",
        }
    }

    /// The sheet's list of codes for this part, where it has one.
    pub(super) fn table(self, label: &Label) -> Option<&[Code]> {
        match self {
            Self::Supplier => Some(slice::from_ref(&label.supplier)),
            Self::SourceIc | Self::GateIc => Some(&label.ic_vendors),
            Self::CellSite => Some(&label.cell_sites),
            Self::ModuleSite => Some(&label.module_sites),
            Self::UlFactory => Some(&label.ul_factories),
            _ => None,
        }
    }

    /// One character for each day of the month. Factory and customer codes use different ones.
    pub(super) fn days(self, label: &Label) -> Option<&str> {
        match self {
            Self::FactoryDate => Some(&label.factory_days),
            Self::CustomerDate => Some(&label.customer_days),
            _ => None,
        }
    }

    /// What may stand at `offset` in a part that has no table.
    pub(super) fn alphabet(self, offset: usize, label: &Label) -> &str {
        match (self, offset, self.days(label)) {
            (_, 0, Some(_)) => DIGITS,
            (_, 1, Some(_)) => &label.months,
            (_, _, Some(days)) => days,
            (Self::FactoryRevision, 0, _) => LETTERS,
            (Self::FactoryRevision | Self::Serial, ..) => DIGITS,
            (Self::Line, ..) => &DIGITS[1..],
            (Self::Revision | Self::CellLine | Self::ModuleLine, ..) => FROM_ONE,
            (Self::Prefix11s, 2, _) => "S",
            (Self::Prefix11s, ..) => "1",
            _ => ANY,
        }
    }

    /// The sheets give only examples of this part, so its alphabet is our assumption.
    pub(super) fn is_assumed(self) -> bool {
        matches!(self, Self::FactoryRevision | Self::Line | Self::Serial)
    }

    /// Names one character of the part, for messages.
    pub(super) fn place(self, offset: usize) -> &'static str {
        match (self, offset) {
            (Self::FactoryDate | Self::CustomerDate, 0) => "Year",
            (Self::FactoryDate | Self::CustomerDate, 1) => "Month",
            (Self::FactoryDate | Self::CustomerDate, _) => "Day",
            _ => self.name(),
        }
    }
}

/// `123456789ABCJK` becomes `1–9, A–C, J or K`.
pub(super) fn describe_alphabet(alphabet: &str) -> String {
    let mut items = Vec::new();
    for run in alphabet.as_bytes().chunk_by(|a, b| a.wrapping_add(1) == *b) {
        match *run {
            [first, _, .., last] => {
                items.push(format!("{}–{}", char::from(first), char::from(last)))
            }
            _ => items.extend(run.iter().map(|&b| char::from(b).to_string())),
        }
    }
    any_of(items)
}

pub(super) fn describe_table(table: &[Code]) -> String {
    if table.iter().all(|entry| entry.code.len() == 1) {
        return describe_alphabet(
            &table
                .iter()
                .map(|entry| entry.code.as_str())
                .collect::<String>(),
        );
    }
    any_of(table.iter().map(|entry| entry.code.clone()).collect())
}

fn any_of(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() {
        last
    } else {
        format!("{} or {last}", items.join(", "))
    }
}
