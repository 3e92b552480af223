//! One line of a shipment's table.

use super::codebook::find;
use super::date::Date;
use super::decode::{Decoder, Reading};
use super::delivery::Delivery;
use super::kind::{Kind, LabelError};
use super::part::Part;
use super::shipment::Entry;
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use serde::{Deserialize, Serialize};

/// The order is from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Bad,
    Duplicate,
    /// The list names another model than the code does.
    Mismatch,
    NotListed,
    Missing,
    Check,
    Partial,
    Arrived,
    Good,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bad => "Bad",
            Self::Duplicate => "Duplicate",
            Self::Mismatch => "Mismatch",
            Self::NotListed => "Not listed",
            Self::Missing => "Missing",
            Self::Arrived => "Arrived",
            Self::Check => "Check",
            Self::Partial => "Partial",
            Self::Good => "OK",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Column {
    #[default]
    Row,
    Code,
    Status,
    Kind,
    Model,
    Date,
    LikelyDate,
    AllDates,
    Revision,
    ZeroBrightDot,
    Part(Part),
    Origin,
    Delivery,
    Remarks,
}

impl Column {
    pub fn title(self) -> &'static str {
        match self {
            Self::Row => "Row",
            Self::Code => "Code",
            Self::Status => "Status",
            Self::Kind => "Kind",
            Self::Model => "Model",
            Self::Date => "Date",
            Self::LikelyDate => "Likely date",
            Self::AllDates => "Possible dates",
            Self::Revision => "Revision",
            Self::ZeroBrightDot => "ZBD",
            Self::Part(part) => part.name(),
            Self::Origin => "From",
            Self::Delivery => "Delivery",
            Self::Remarks => "Remarks",
        }
    }
}

pub struct Row<'a> {
    pub index: usize,
    pub entry: Entry<'a>,
    pub reading: Result<Reading<'a>, LabelError>,
    /// The index of another row with the same code.
    pub twin: Option<usize>,
    /// `None` unless scans are checked against a list.
    pub delivery: Option<Delivery>,
}

impl<'a> Row<'a> {
    pub fn new(index: usize, entry: Entry<'a>, twin: Option<usize>, decoder: Decoder<'a>) -> Self {
        Self {
            index,
            entry,
            reading: decode_entry(entry, decoder),
            twin,
            delivery: None,
        }
    }

    pub fn state(&self) -> State {
        let Ok(reading) = &self.reading else {
            return State::Bad;
        };
        match reading
            .findings
            .iter()
            .map(|finding| finding.severity)
            .min()
        {
            Some(Severity::Error) => State::Bad,
            _ if self.twin.is_some() => State::Duplicate,
            _ if !self.entry.listed_model.is_empty() => State::Mismatch,
            _ if self.delivery == Some(Delivery::NotListed) => State::NotListed,
            _ if self.delivery == Some(Delivery::Missing) => State::Missing,
            _ if self.delivery == Some(Delivery::NotComparable) => State::Check,
            Some(Severity::Warning) => State::Check,
            _ if self.delivery.is_some() => State::Arrived,
            _ if reading.kind == Kind::Partial => State::Partial,
            _ => State::Good,
        }
    }

    /// The reading of a row with no error. A bad row shows no fields, since any may be shifted.
    pub(super) fn sound(&self) -> Option<&Reading<'a>> {
        self.reading
            .as_ref()
            .ok()
            .filter(|_| self.state() != State::Bad)
    }

    pub fn cell(&self, column: Column) -> String {
        match (column, self.sound()) {
            (Column::Row, _) => (self.index + 1).to_string(),
            (Column::Status, _) => self.state().name().to_owned(),
            (Column::Origin, _) => self.entry.origin.to_owned(),
            (Column::Delivery, _) => self
                .delivery
                .map(Delivery::name)
                .unwrap_or_default()
                .to_owned(),
            (Column::Remarks, _) => self.remarks(),
            (Column::Code, None) => self.entry.text.to_owned(),
            (_, reading) => reading
                .and_then(|reading| fact(reading, column))
                .unwrap_or_default(),
        }
    }

    /// What is wrong with the row in its list, and then the findings of its code.
    pub fn findings(&self) -> Vec<Finding> {
        let twin = |twin| {
            Finding::error(
                FindingCode::Duplicate,
                format!("Row {} has the same code.", twin + 1),
            )
        };
        let mut findings: Vec<_> = self.twin.map(twin).into_iter().collect();
        if self.delivery == Some(Delivery::NotComparable) {
            let message =
                "The list has no code of this kind. Scan the barcode that the list gives.";
            findings.push(Finding::inconclusive(FindingCode::NotListed, message));
        }
        match &self.reading {
            Err(error) => findings.push(Finding::error(FindingCode::Unreadable, error.to_string())),
            Ok(reading) => {
                if !self.entry.listed_model.is_empty() {
                    let message = format!(
                        "The list says {}, but {}.",
                        self.entry.listed_model,
                        reading.own_model()
                    );
                    findings.push(Finding::error(FindingCode::ModelMismatch, message));
                }
                findings.extend(reading.findings.iter().cloned());
            }
        }
        findings
    }

    fn remarks(&self) -> String {
        let faults = self
            .findings()
            .into_iter()
            .filter(|finding| finding.severity != Severity::Note);
        faults
            .map(|finding| finding.message)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// Unlike a code that is being typed, an entry must not be cut short or hold an invalid range.
fn decode_entry<'a>(entry: Entry, decoder: Decoder<'a>) -> Result<Reading<'a>, LabelError> {
    if let Some(reason) = decoder.find_range_error(entry.text) {
        return Err(LabelError::InvalidRange(reason));
    }
    let reading = decoder.decode(entry.text)?;
    if reading.is_truncated() || entry.needs_serial && reading.kind == Kind::Partial {
        return Err(LabelError::Truncated(reading.characters.len()));
    }
    Ok(reading)
}

pub(super) fn fact(reading: &Reading, column: Column) -> Option<String> {
    let text = |part| {
        reading
            .part(part)
            .map(|typed| typed.iter().collect::<String>())
    };
    match column {
        Column::Code => Some(reading.code()),
        Column::Kind => Some(reading.kind.name().to_owned()),
        Column::Model => match reading.panel {
            Some(panel) => Some(panel.model.clone()),
            None => text(Part::Model).map(|code| format!("Unknown ({code})")),
        },
        Column::Date => match (reading.likely, reading.dates.as_slice()) {
            (Some(date), _) | (None, &[date]) => Some(date.to_string()),
            // The decade is unknown.
            (None, dates) => dates
                .first()
                .map(|date| format!("20?{}", &date.to_string()[3..])),
        },
        Column::LikelyDate => reading.likely.map(|date| date.to_string()),
        Column::AllDates => {
            let dates: Vec<_> = reading.dates.iter().map(Date::to_string).collect();
            Some(dates.join(" or "))
        }
        Column::Revision => text(Part::Revision).or_else(|| text(Part::FactoryRevision)),
        Column::ZeroBrightDot => Some(
            if reading.zero_bright_dot()? {
                "Yes"
            } else {
                "No"
            }
            .to_owned(),
        ),
        Column::Part(Part::Serial) => text(Part::Serial).or_else(|| text(Part::Serial11s)),
        Column::Part(part) => {
            let entry = part
                .table(reading.tables)
                .and_then(|table| find(table, reading.part(part)?));
            entry
                .map(|entry| entry.meaning.clone())
                .or_else(|| text(part))
        }
        Column::Row | Column::Status | Column::Origin | Column::Delivery | Column::Remarks => None,
    }
}
