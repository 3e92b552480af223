//! What is wrong with a shipment's rows, and what a list's reader skipped or doubted.
//! Each kind becomes one finding, however long the list is.

use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_base::number::grouped;
use std::collections::BTreeMap;

/// How many examples a finding names.
const MAX_EXAMPLES: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    BadRow,
    Duplicate,
    BadRange,
    ModelMismatch,
    NotListed,
    NotScanned,
    WrongQuantity,
    DoubtfulRow,
    NotComparable,
    DoubtfulQuantity,
    Formula,
    HiddenSheet,
    HiddenRow,
    MissingCode,
    SkippedLikelyCode,
    BareSerial,
    DashedRange,
    DoubtfulRange,
    Quote,
    Range,
    Columns,
    SkippedCell,
    Quantity,
    TotalFormula,
    Copy,
    SkippedNumber,
    SkippedRow,
    Title,
    EmptySheet,
}

impl Remark {
    /// The finding's severity and code, what stands before the examples, and the way out.
    fn wording(self) -> (Severity, FindingCode, &'static str, &'static str) {
        use Severity::{Error, Note, Warning};
        match self {
            Self::BadRow => (
                Error,
                FindingCode::BadRows,
                "These rows have no valid code",
                " Check them against the labels.",
            ),
            Self::Duplicate => (
                Error,
                FindingCode::Duplicate,
                "These rows repeat an earlier code",
                " Each panel has its own code, so check the count.",
            ),
            Self::DoubtfulRow => (
                Warning,
                FindingCode::DoubtfulRows,
                "The codes of these rows could not be confirmed",
                " Check them against the labels.",
            ),
            Self::HiddenSheet => (
                Warning,
                FindingCode::HiddenSheet,
                "These hidden sheets hold codes, which were not counted",
                " Unhide a sheet to count it, or delete it.",
            ),
            Self::BadRange => (
                Error,
                FindingCode::Range,
                "These ranges cannot be expanded, so each is one bad row",
                " Correct or split the range, or list its codes one by one.",
            ),
            Self::ModelMismatch => (
                Error,
                FindingCode::ModelMismatch,
                "The list and its codes name different models",
                " Check the labels on the panels.",
            ),
            Self::MissingCode => (
                Warning,
                FindingCode::NoCode,
                "These rows look like the others, but have no code",
                "",
            ),
            Self::SkippedLikelyCode => (
                Warning,
                FindingCode::Skipped,
                "This text was skipped, but it may be a damaged code",
                " If it is a code, correct it.",
            ),
            Self::BareSerial => (
                Warning,
                FindingCode::Skipped,
                "These numbers follow a code and may be more serial numbers, but were skipped",
                " Write each code in full, or write a range.",
            ),
            Self::DashedRange => (
                Warning,
                FindingCode::Range,
                "A dash was read as a range",
                " Check that this is what the list means.",
            ),
            Self::Quote => (
                Warning,
                FindingCode::Quote,
                "A quotation mark is never closed, so all quotation marks were ignored",
                "",
            ),
            Self::Range => (
                Note,
                FindingCode::Range,
                "Each code of these ranges has its own row",
                "",
            ),
            Self::Columns => (
                Warning,
                FindingCode::Columns,
                "Some rows have a customer code and a factory code, so a panel may be counted twice",
                " Read one of the columns alone.",
            ),
            Self::SkippedCell => (
                Warning,
                FindingCode::Skipped,
                "These cells are in a column of codes, but hold no code",
                "",
            ),
            Self::SkippedNumber => (
                Note,
                FindingCode::Skipped,
                "These look like part numbers or other numbers, and were skipped",
                "",
            ),
            Self::SkippedRow => (
                Note,
                FindingCode::Skipped,
                "These rows have no code, and were skipped",
                "",
            ),
            Self::Title => (
                Note,
                FindingCode::Title,
                "These rows stand above the first code, and were skipped",
                "",
            ),
            Self::NotListed => (
                Error,
                FindingCode::NotListed,
                "These scanned codes are not on the list",
                " Set these panels aside, and ask the supplier.",
            ),
            Self::NotScanned => (
                Error,
                FindingCode::NotScanned,
                "These listed codes have not been scanned",
                " Scan them, or report them as missing.",
            ),
            Self::NotComparable => (
                Warning,
                FindingCode::NotListed,
                "These scanned codes are of another kind than the listed ones, so they cannot be compared",
                " Scan the barcode that the list gives, and remove these rows.",
            ),
            Self::WrongQuantity => (
                Error,
                FindingCode::Quantity,
                "The quantities in the list differ from the number of its codes",
                " Count the panels, and ask the supplier for a corrected list.",
            ),
            Self::DoubtfulQuantity => (
                Warning,
                FindingCode::Quantity,
                "The list states a quantity that its codes do not match",
                " Check what this quantity counts.",
            ),
            Self::Quantity => (
                Note,
                FindingCode::Quantity,
                "The quantities in the list agree with its codes",
                "",
            ),
            Self::Formula => (
                Warning,
                FindingCode::Formula,
                "These rows have a formula with no usable result, so codes may be missing",
                " Open the file in a spreadsheet, recalculate it, and save it again.",
            ),
            Self::TotalFormula => (
                Note,
                FindingCode::Formula,
                "These totals are formulas with no saved result, and were not checked",
                "",
            ),
            Self::HiddenRow => (
                Warning,
                FindingCode::HiddenRows,
                "These rows are hidden or filtered out, and their codes were counted",
                " Unhide the rows that belong to the shipment, and delete the others.",
            ),
            Self::DoubtfulRange => (
                Warning,
                FindingCode::Range,
                "Two columns were read as the ends of a range",
                " If that is right, title them From and To.",
            ),
            Self::Copy => (
                Note,
                FindingCode::Skipped,
                "These columns repeat a code or name a file after it, and were not counted",
                "",
            ),
            Self::EmptySheet => (Note, FindingCode::Sheet, "These sheets have no code", ""),
        }
    }
}

#[derive(Default)]
pub struct Remarks(BTreeMap<Remark, Examples>);

#[derive(Default)]
struct Examples {
    named: Vec<String>,
    more: usize,
}

impl Remarks {
    /// An example that is already named is not counted again.
    pub fn add(&mut self, remark: Remark, example: String) {
        let examples = self.0.entry(remark).or_default();
        if examples.named.contains(&example) {
            return;
        }
        if examples.named.len() < MAX_EXAMPLES {
            examples.named.push(example);
        } else {
            examples.more += 1;
        }
    }

    pub fn contains(&self, remark: Remark) -> bool {
        self.0.contains_key(&remark)
    }

    /// The worst come first.
    pub fn findings(self) -> Vec<Finding> {
        let finding = |(remark, examples): (Remark, Examples)| {
            let (severity, code, opening, way_out) = remark.wording();
            let more = match examples.more {
                0 => String::new(),
                more => format!("; and {} more", grouped(more)),
            };
            let message = format!("{opening}: {}{more}.{way_out}", examples.named.join("; "));
            match severity {
                // Every other warning leaves the count of panels, or a code, in doubt.
                Severity::Warning if remark != Remark::Quote => {
                    Finding::inconclusive(code, message)
                }
                _ => Finding::new(severity, code, message),
            }
        };
        self.0.into_iter().map(finding).collect()
    }
}
