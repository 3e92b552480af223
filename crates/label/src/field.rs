//! What each part of a checked code means, in words.

use super::codebook::{Codebook, find};
use super::date::Date;
use super::decode::Reading;
use super::kind::Kind;
use super::part::Part;
use panelsheet_base::finding::{Severity, Verdict};
use serde::Serialize;
use std::ops::Range;
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
#[ts(rename = "LabelField")]
pub struct Field {
    pub name: &'static str,
    pub text: String,
    pub meaning: String,
    /// Where the whole field stands. An unfinished code may end inside it.
    #[serde(skip)]
    pub span: Range<usize>,
}

/// A reading as the API gives it.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "DecodedLabel")]
pub struct Summary {
    kind: Kind,
    /// The code in upper case, without separators, and with look-alike characters corrected.
    code: String,
    model: Option<String>,
    /// Every date that the code can mean, ISO 8601, oldest first.
    #[ts(as = "Vec<String>")]
    dates: Vec<Date>,
    /// The first of `dates` that the model's revision history allows.
    #[ts(as = "Option<String>")]
    likely_date: Option<Date>,
    /// Why that date is likely, or why none is.
    date_reason: Option<String>,
    fields: Vec<Field>,
    #[serde(flatten)]
    verdict: Verdict,
}

impl Reading<'_> {
    pub fn summary(&self) -> Summary {
        Summary {
            kind: self.kind,
            code: self.code(),
            model: self.panel.map(|panel| panel.model.clone()),
            dates: self.dates.clone(),
            likely_date: self.likely,
            date_reason: self.date_reason(),
            fields: self.fields(),
            verdict: self.build_verdict(),
        }
    }

    /// The fields that have at least one character. Their texts, joined, are the code.
    pub fn fields(&self) -> Vec<Field> {
        let mut fields = self.all_fields();
        fields.retain(|field| !field.text.is_empty());
        fields
    }

    /// Every field of the pattern, also the empty ones, and then any characters that are left over.
    pub fn all_fields(&self) -> Vec<Field> {
        let field = |name, span: Range<usize>, meaning| Field {
            name,
            text: self
                .characters
                .iter()
                .take(span.end)
                .skip(span.start)
                .collect(),
            meaning,
            span,
        };
        let mut fields: Vec<_> = (self.kind.spans())
            .map(|(part, span)| field(part.name(), span.clone(), self.meaning(part, span)))
            .collect();
        let extra = self.kind.length()..self.characters.len();
        if !extra.is_empty() {
            fields.push(field("Extra", extra, "Not part of the code".to_owned()));
        }
        fields
    }

    /// Why one date is marked as likely, or why none is.
    pub fn date_reason(&self) -> Option<String> {
        self.dates.first()?;
        let Some(panel) = self.panel else {
            return Some(
                "The year is one digit and the model is unknown, so no date is marked as likely."
                    .into(),
            );
        };
        let (model, history) = (
            &panel.model,
            self.first_issued().zip(panel.first_issued.as_ref()),
        );
        let Some((issued, printed)) = history else {
            return Some(format!(
                "The sheet of {model} has no revision history, so no date is marked as likely."
            ));
        };
        let start = format!("The revision history of {model} starts at {printed}");
        let reason = match self.likely {
            Some(likely) => format!(
                "{start}, and {} is the first of these years that fits.",
                likely.year()
            ),
            None => format!("{start}, after all of these dates."),
        };
        let just_before = |date: &&Date| {
            **date < issued && (date.year() + 1, date.month()) >= (issued.year(), issued.month())
        };
        Some(match self.dates.iter().find(just_before) {
            Some(early) => format!(
                "{reason} {early} is within a year of that start, so it may be an early build."
            ),
            None => reason,
        })
    }

    /// A part's characters, if the code has them all and none is wrong.
    pub(super) fn part(&self, wanted: Part) -> Option<&[char]> {
        let (_, span) = self.kind.spans().find(|(part, _)| *part == wanted)?;
        self.characters
            .get(span.clone())
            .filter(|_| !self.is_wrong(&span))
    }

    /// Whether the revision marks a zero-bright-dot panel. Only a known model's code says so.
    pub(super) fn zero_bright_dot(&self) -> Option<bool> {
        self.panel?;
        Some(
            self.part(Part::Revision)?
                .iter()
                .all(char::is_ascii_alphabetic),
        )
    }

    fn is_wrong(&self, span: &Range<usize>) -> bool {
        let mut errors = self
            .faults
            .iter()
            .filter(|fault| fault.severity == Severity::Error);
        errors.any(|fault| span.contains(&fault.span.start))
    }

    fn meaning(&self, part: Part, span: Range<usize>) -> String {
        if self.is_wrong(&span) {
            return "Not valid".to_owned();
        }
        let Some(typed) = self.characters.get(span) else {
            return "Incomplete".to_owned();
        };
        let text: String = typed.iter().collect();
        let entry = part.table(self.tables).and_then(|table| find(table, typed));
        match (part, entry) {
            (Part::UlFactory, _) => ul_regions(self.codebook, typed),
            (Part::Supplier, Some(entry)) => {
                match self.panel.and_then(|panel| panel.vendor.as_ref()) {
                    Some(vendor) => format!("{vendor} ({})", entry.meaning),
                    None => entry.meaning.clone(),
                }
            }
            (_, Some(entry)) => entry.meaning.clone(),
            (Part::Model, _) => (self.panel)
                .map_or("Not one of these panels", |panel| &panel.model)
                .to_owned(),
            (Part::Revision, _) if self.panel.is_some() => revision_meaning(&text),
            (Part::Revision | Part::FactoryRevision, _) => format!("Revision {text}"),
            (Part::Line | Part::CellLine | Part::ModuleLine, _) => format!("Line {text}"),
            (Part::FactoryDate | Part::CustomerDate, _) => self
                .stamp
                .map_or_else(|| "Unknown".to_owned(), |stamp| stamp.to_string()),
            (Part::Serial, _) if self.kind == Kind::Factory => {
                format!("Number {text} in the order of manufacture")
            }
            (Part::Serial | Part::Serial11s, _) => format!("Serial number {text}"),
            (Part::Internal, _) => "For the maker's own use".to_owned(),
            (Part::Prefix11s, _) => "Starts every code of this pattern".to_owned(),
            (Part::YearMonth11s | Part::Day11s, _) => {
                "Unknown: the sheet does not say what its characters mean".to_owned()
            }
            _ if self.lacks_sheet() => {
                "Unknown: the sheets of other models do not list it".to_owned()
            }
            _ => "Unknown: the sheet does not describe it".to_owned(),
        }
    }
}

pub(super) fn revision_meaning(revision: &str) -> String {
    let not = if revision.starts_with(|c: char| c.is_ascii_digit()) {
        "not "
    } else {
        ""
    };
    format!("Revision {revision}, {not}zero bright dot (ZBD)")
}

/// The sheets print different regions for one ID, so each comes with the sheets that print it.
fn ul_regions(codebook: &Codebook, id: &[char]) -> String {
    let mut regions: Vec<(&str, String)> = Vec::new();
    for (panel, label) in codebook.labelled() {
        let Some(entry) = find(&label.ul_factories, id) else {
            continue;
        };
        match regions
            .iter_mut()
            .find(|(region, _)| *region == entry.meaning)
        {
            Some((_, models)) => *models = format!("{models}, {}", panel.model),
            None => regions.push((&entry.meaning, panel.model.clone())),
        }
    }
    let regions: Vec<_> = regions
        .iter()
        .map(|(region, models)| format!("{region} ({models})"))
        .collect();
    format!("Region {}", regions.join("; "))
}
