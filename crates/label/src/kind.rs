//! The kinds of code, their layouts, and telling them apart.

use super::clean::resembles;
use super::codebook::{Codebook, find, spells};
use super::part::Part;
use panelsheet_spec::Label;
use serde::Serialize;
use std::ops::Range;

/// A partial code must hold at least the supplier and the model.
const SHORTEST_PARTIAL: usize = 7;
pub(super) const MODEL: Range<usize> = 2..SHORTEST_PARTIAL;
pub(super) const MAX_CHARACTERS: usize = 64;
/// The start of a customer code is a part number until it reaches the date, which comes after this
/// many characters. Beyond that, it is one panel's code with its end cut off.
pub(super) const LONGEST_PART_NUMBER: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ts_rs::TS)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "LabelKind")]
pub enum Kind {
    Factory,
    Customer,
    #[serde(rename = "11s")]
    ElevenS,
    Partial,
    UlFactory,
}

/// Why a text is not a label code at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LabelError {
    #[error("There is no code here.")]
    Empty,
    #[error("This has more than {MAX_CHARACTERS} characters. The longest label code has 23.")]
    TooLong,
    #[error(
        "A spreadsheet has turned this code into the number {0}, and its digits are lost. \
         Format the column as text, then enter the code again."
    )]
    Scientific(String),
    #[error(
        "This has {0} digits, but a factory code has 15. A spreadsheet may have dropped leading zeros."
    )]
    LostZeros(usize),
    #[error("{typed} is not a UL factory ID in these sheets. They list {known}.")]
    UnknownFactory { typed: String, known: String },
    #[error(
        "This is not a label code: its length is {0}. A factory code has 15 characters, and an 11S \
         code has 22. A customer code starts with CM and has 23, of which the first 7 are enough."
    )]
    Length(usize),
    #[error(
        "{0} is a model name, not a code. Its sheet describes the panel. For the date and the factory, enter the code of the label's barcode."
    )]
    ModelName(String),
    #[error(
        "{0} looks like a model name, not a code, and there is no sheet for it here. Enter the code of the label's barcode."
    )]
    UnknownModelName(String),
    #[error("This code is cut short: it has {0} characters, and a customer code has 23.")]
    Truncated(usize),
    #[error("This range cannot be expanded, because {0}.")]
    InvalidRange(String),
    #[error("None of these panels has a sheet that describes its label.")]
    NoTables,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Factory => "Factory code",
            Self::Customer => "Customer code",
            Self::ElevenS => "11S code",
            Self::Partial => "Start of a customer code",
            Self::UlFactory => "UL factory ID",
        }
    }

    /// Each part with its width.
    pub fn layout(self) -> &'static [(Part, usize)] {
        use Part::*;
        match self {
            Self::Factory => &[
                (Internal, 2),
                (FactoryRevision, 2),
                (Internal, 1),
                (Internal, 2),
                (FactoryDate, 3),
                (Line, 1),
                (Serial, 4),
            ],
            Self::Customer | Self::Partial => &[
                (Supplier, 2),
                (Model, 5),
                (Revision, 1),
                (SourceIc, 1),
                (GateIc, 1),
                (CellSite, 2),
                (CellLine, 1),
                (ModuleSite, 2),
                (ModuleLine, 1),
                (CustomerDate, 3),
                (Serial, 4),
            ],
            Self::ElevenS => &[
                (Prefix11s, 3),
                (Unknown, 10),
                (Unknown, 1),
                (Unknown, 2),
                (YearMonth11s, 2),
                (Day11s, 1),
                (Serial11s, 3),
            ],
            Self::UlFactory => &[(UlFactory, 4)],
        }
    }

    pub fn length(self) -> usize {
        self.layout().iter().map(|(_, width)| width).sum()
    }

    pub(super) fn spans(self) -> impl Iterator<Item = (Part, Range<usize>)> {
        self.layout().iter().scan(0, |end, &(part, width)| {
            *end += width;
            Some((part, *end - width..*end))
        })
    }

    /// The kind of a finished code, if it is of any kind.
    pub(super) fn of(code: &[char], codebook: &Codebook, merged: &Label) -> Option<Self> {
        let length = code.len();
        let known_model = code
            .get(MODEL)
            .and_then(|model| codebook.panel_of(model))
            .is_some();
        // A factory code's first characters are free, so they may happen to be CM or 11S.
        let customer = Self::begun(code, merged) == Self::Partial
            && (length != Self::Factory.length() || known_model || has_cell_site(code, merged));
        if length >= Self::Customer.length() && (customer || known_model) {
            Some(Self::Customer)
        } else if customer {
            (length >= SHORTEST_PARTIAL).then_some(Self::Partial)
        } else if length == Self::Factory.length() {
            Some(Self::Factory)
        } else if Self::begun(code, merged) == Self::ElevenS {
            Some(Self::ElevenS)
        } else {
            let mut ids = merged.ul_factories.iter();
            ids.any(|id| resembles(code, &id.code))
                .then_some(Self::UlFactory)
        }
    }

    /// The kind that a code with this beginning will probably be.
    pub(super) fn begun(code: &[char], merged: &Label) -> Self {
        if code
            .get(..2)
            .is_some_and(|start| spells(start, &merged.supplier.code))
        {
            Self::Partial
        } else if code.get(..3).is_some_and(|start| resembles(start, "11S")) {
            Self::ElevenS
        } else {
            Self::Factory
        }
    }
}

fn has_cell_site(code: &[char], merged: &Label) -> bool {
    let mut sites = Kind::Customer
        .spans()
        .filter(|(part, _)| *part == Part::CellSite);
    sites.any(|(_, span)| {
        code.get(span)
            .and_then(|site| find(&merged.cell_sites, site))
            .is_some()
    })
}
