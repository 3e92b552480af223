//! The sheet as printed. Its text marks subscripts as `V_{CC}` and superscripts as `m^{2}`.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Sections form a flat list, in printed order. A section's number gives its depth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(rename = "SheetSection")]
pub struct Section {
    /// As printed: `4.3.1`, `Appendix 1`, or empty for the revision history.
    pub number: String,
    /// Unique in the sheet and safe in a URL: `4.3.1`, `appendix-1`, `revisions`.
    pub id: String,
    /// What the section is about. It is the same on every panel: `pins`, `timing`, `label`.
    pub topic: String,
    pub title: String,
    pub blocks: Vec<Block>,
    /// They are not a kind of block, because released programs match every kind.
    #[ts(as = "Option<_>", optional)]
    pub pictures: Vec<Picture>,
    pub notes: Vec<Note>,
    pub doubts: Vec<Doubt>,
}

/// A drawing or a photo from the datasheet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "SheetPicture")]
pub struct Picture {
    /// Its path, relative to the panel file.
    pub file: String,
    pub caption: String,
    /// The number of the section's blocks that precede it.
    pub block_index: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "SheetBlock")]
pub enum Block {
    Text(String),
    List(Vec<String>),
    Table(Table),
    /// A drawing that we make from the data.
    Figure(Figure),
    /// Names a figure or passage that was not available.
    Missing(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "SheetFigure")]
pub enum Figure {
    Outline,
    Climate,
    BlockDiagram,
    LvdsConnector,
    LightBarConnector,
    TouchConnector,
    LvdsLevels,
    PowerDip,
    SlotMap,
    ColourTool,
    DeTiming,
    PowerSequence,
    I2cTiming,
    Gamut,
    ViewingAngles,
    LuminancePoints,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(rename = "SheetTable")]
pub struct Table {
    /// Unique in the sheet.
    pub id: String,
    pub caption: Option<String>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(rename = "SheetColumn")]
pub struct Column {
    pub title: String,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "ColumnRole")]
pub enum Role {
    /// Heads a run of rows: "Module size" over "Horizontal" and "Vertical".
    Group,
    Name,
    Symbol,
    Condition,
    Min,
    Typ,
    Max,
    Value,
    Unit,
    Note,
    Text,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(rename = "SheetRow")]
pub struct Row {
    /// Unique in the sheet and safe in a URL. It is the row's key, if the row has one.
    pub id: String,
    /// What the row means. It is the same on every panel: `timing.clock`.
    pub key: Option<String>,
    /// One cell for each column.
    pub cells: Vec<Cell>,
    /// Labels of the section's notes that the row cites; shown in its `Note` column.
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "SheetCell")]
pub enum Cell {
    /// Blank or a dash in the sheet.
    Absent,
    /// Lost when the text was extracted.
    Illegible,
    /// `printed` keeps the precision (`5.0`) and leaves out the parentheses.
    Number {
        printed: String,
        value: f64,
        preliminary: bool,
    },
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(rename = "SheetNote")]
pub struct Note {
    /// `1` for "Note (1)"; empty for a note with no number.
    pub label: String,
    pub text: String,
}

/// A place where the sheet contradicts itself, is not legible, or is easy to misread.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Doubt {
    pub kind: DoubtKind,
    /// Overlooking it can damage the panel.
    #[ts(as = "Option<_>", optional)]
    pub danger: bool,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum DoubtKind {
    /// The vendor's error.
    Erratum,
    /// The text from which the file was made is damaged here.
    Illegible,
    /// The value is right but easy to misread, or it is assumed.
    Caution,
}

pub fn tables(section: &Section) -> impl Iterator<Item = &Table> {
    section.blocks.iter().filter_map(|block| {
        if let Block::Table(table) = block {
            Some(table)
        } else {
            None
        }
    })
}

pub fn is_preliminary(cell: &Cell) -> bool {
    matches!(
        cell,
        Cell::Number {
            preliminary: true,
            ..
        }
    )
}
