//! Rebuilds lines, cells and table frames from positioned glyphs or from plain text.

mod characters;
mod rulings;
mod words;

use crate::reading::{BoundingBox, PageSize, TextCell};
use rulings::RulingIndex;
use serde::{Deserialize, Serialize};

pub const MAX_PAGE_GLYPHS: usize = 200_000;
/// For each direction. Further rulings are ignored.
pub const MAX_PAGE_RULINGS: usize = 20_000;
/// A gap of more than this many font sizes separates two cells.
const COLUMN_GAP_EM: f32 = 0.9;

/// An upright character. Lengths are in points, from the top left corner of the page.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Glyph {
    pub character: char,
    pub x: f32,
    pub baseline: f32,
    pub width: f32,
    pub size: f32,
}

/// An axis-aligned line. `position` is its coordinate on the other axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ruling {
    pub position: f32,
    pub start: f32,
    pub end: f32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PageContent {
    pub size: PageSize,
    pub glyphs: Vec<Glyph>,
    pub horizontal_rulings: Vec<Ruling>,
    pub vertical_rulings: Vec<Ruling>,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub area: BoundingBox,
}

/// Words on one line, with no column gap or ruling between them.
#[derive(Clone, Debug)]
pub struct Cell {
    pub words: Vec<Word>,
    pub text: String,
    pub area: BoundingBox,
    /// The ruled table cell that encloses the text.
    pub frame: Option<BoundingBox>,
}

impl Cell {
    fn from_words(words: &[Word]) -> Self {
        Self {
            words: words.to_vec(),
            text: join_words(words),
            area: words
                .iter()
                .map(|word| word.area)
                .reduce(BoundingBox::union)
                .unwrap_or_default(),
            frame: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Line {
    pub cells: Vec<Cell>,
    pub text: String,
    pub area: BoundingBox,
}

impl Line {
    fn from_cells(cells: Vec<Cell>) -> Self {
        Self {
            text: join_words(cells.iter().flat_map(|cell| &cell.words)),
            area: cells
                .iter()
                .map(|cell| cell.area)
                .reduce(BoundingBox::union)
                .unwrap_or_default(),
            cells,
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.cells.iter().flat_map(|cell| &cell.words)
    }
}

pub fn join_words<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    let texts: Vec<_> = words.into_iter().map(|word| word.text.as_str()).collect();
    texts.join(" ")
}

#[derive(Clone, Debug)]
pub struct Page {
    /// `None` for plain text, whose positions are only character indices.
    pub size: Option<PageSize>,
    /// From the top.
    pub lines: Vec<Line>,
}

impl Page {
    pub fn from_content(content: PageContent) -> Self {
        let rulings = RulingIndex::new(content.horizontal_rulings, content.vertical_rulings);
        let is_same_cell = |left: &Word, right: &Word| {
            right.area.x - left.area.right()
                <= COLUMN_GAP_EM * left.area.height.max(right.area.height)
                && !rulings.separates(left.area, right.area)
        };
        let build_cell = |words: &[Word]| {
            let cell = Cell::from_words(words);
            Cell {
                frame: rulings.find_frame(cell.area),
                ..cell
            }
        };
        let lines = words::group_words(content.glyphs, &rulings).into_iter();
        Self {
            size: Some(content.size),
            lines: lines
                .map(|words| {
                    Line::from_cells(words.chunk_by(is_same_cell).map(build_cell).collect())
                })
                .collect(),
        }
    }

    /// A tab or two spaces separate cells.
    pub fn from_text(text: &str) -> Self {
        let is_same_cell = |left: &Word, right: &Word| right.area.x - left.area.right() < 1.5;
        let lines = text
            .lines()
            .enumerate()
            .map(|(index, line)| words::split_words(line, index as f32));
        let lines = lines.filter(|words| !words.is_empty());
        Self {
            size: None,
            lines: lines
                .map(|words| {
                    Line::from_cells(words.chunk_by(is_same_cell).map(Cell::from_words).collect())
                })
                .collect(),
        }
    }

    /// With `numbers_only`, returns only the words that are numbers.
    pub fn list_cells(&self, numbers_only: bool) -> Vec<TextCell> {
        let create_cell = |text: &str, bounding_box| TextCell {
            text: text.into(),
            bounding_box,
        };
        if numbers_only {
            let words = self.lines.iter().flat_map(Line::words);
            let numbers =
                words.filter(|word| word.text.trim_matches(['(', ')']).parse::<f64>().is_ok());
            return numbers
                .map(|word| create_cell(&word.text, word.area))
                .collect();
        }
        let cells = self.lines.iter().flat_map(|line| &line.cells);
        cells
            .map(|cell| create_cell(&cell.text, cell.area))
            .collect()
    }
}
