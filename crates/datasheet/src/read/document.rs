//! The lines of all pages in one sequence, and the text that shares a table row with a cell.

use super::terms::Phrase;
use crate::layout::{Cell, Line, Page};
use crate::reading::{BoundingBox, Candidate};
use crate::value::Value;

/// A merged table cell is searched for within this many lines of a row.
const MAX_SPAN_LINES: usize = 12;
/// A line with more cells is a figure or a bit table, and has no labels.
const MAX_LABEL_CELLS: usize = 16;
/// A longer line is prose. Skipping it keeps the cost of each row bounded.
pub const MAX_ROW_BYTES: usize = 400;
const FRAME_TOLERANCE: f32 = 2.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// An index of [`Document::lines`].
    pub line_index: usize,
    pub area: BoundingBox,
}

pub struct DocumentLine<'a> {
    pub page: u32,
    pub line: &'a Line,
    pub phrase: Phrase,
}

pub struct Document<'a> {
    pub lines: Vec<DocumentLine<'a>>,
    /// False for plain text.
    pub has_geometry: bool,
}

/// A cell on another line that belongs to the same table row.
pub struct RowNeighbour<'a> {
    pub cell: &'a Cell,
    /// Whether it also belongs to other rows.
    pub is_shared: bool,
}

impl<'a> Document<'a> {
    pub fn new(pages: &'a [Page]) -> Self {
        let lines = pages.iter().zip(1..).flat_map(|(page, number)| {
            page.lines.iter().map(move |line| DocumentLine {
                page: number,
                line,
                phrase: Phrase::new(&line.text),
            })
        });
        Self {
            lines: lines.collect(),
            has_geometry: pages.iter().all(|page| page.size.is_some()),
        }
    }

    pub fn count(&self, terms: &[&str]) -> usize {
        self.lines.iter().map(|line| line.phrase.count(terms)).sum()
    }

    pub fn find_line(&self, terms: &[&str]) -> Option<Position> {
        self.lines
            .iter()
            .position(|line| line.phrase.has(terms))
            .map(|index| self.get_position(index))
    }

    pub fn get_position(&self, line_index: usize) -> Position {
        Position {
            line_index,
            area: self.lines[line_index].line.area,
        }
    }

    pub fn get_page(&self, position: Position) -> u32 {
        self.lines[position.line_index].page
    }

    pub fn create_candidate(&self, value: Value, position: Position) -> Candidate {
        Candidate {
            value,
            page: self.has_geometry.then(|| self.get_page(position)),
            bounding_box: self.has_geometry.then_some(position.area),
        }
    }

    /// Returns the cells of other lines whose frame spans the row of `anchor`. Without frames, returns those that overlap it vertically.
    pub fn list_row_neighbours(&self, line_index: usize, anchor: &Cell) -> Vec<RowNeighbour<'a>> {
        if !self.has_geometry {
            return Vec::new();
        }
        let own = &self.lines[line_index];
        let window = line_index.saturating_sub(MAX_SPAN_LINES)
            ..self.lines.len().min(line_index + MAX_SPAN_LINES + 1);
        let others = window
            .filter(|index| *index != line_index)
            .map(|index| &self.lines[index]);
        let others = others
            .filter(|other| other.page == own.page && other.line.cells.len() <= MAX_LABEL_CELLS);
        let cells: Vec<&Cell> = others.flat_map(|other| &other.line.cells).collect();
        let y = anchor.area.center_y();
        let list_overlapping = || {
            let is_in_own_column = |cell: &Cell| {
                cell.area.x < anchor.area.right() && anchor.area.x < cell.area.right()
            };
            let overlapping = cells.iter().filter(|cell| {
                (cell.area.center_y() - y).abs() < 0.9 * anchor.area.height
                    && !is_in_own_column(cell)
            });
            overlapping
                .map(|cell| RowNeighbour {
                    cell,
                    is_shared: false,
                })
                .collect()
        };
        let Some(frame) = anchor.frame else {
            return list_overlapping();
        };
        let count_in_frame = |frame| {
            cells
                .iter()
                .filter(|cell| cell.frame == Some(frame))
                .count()
        };
        let is_value = |cell: &Cell| {
            cell.text.starts_with(|c: char| c.is_ascii_digit())
                || !cell.text.contains(char::is_alphabetic)
        };
        let stacked_count = cells
            .iter()
            .filter(|cell| cell.frame == Some(frame) && is_value(cell))
            .count();
        if own.line.cells.len() > 2 && own.line.cells.iter().all(|cell| cell.frame == Some(frame)) {
            return list_overlapping();
        }
        let classify = |cell: &&'a Cell| {
            let other = cell
                .frame
                .filter(|other| *other != frame && other.y < y && y < other.bottom())?;
            let is_taller = other.height > frame.height + FRAME_TOLERANCE;
            // Where one frame holds several rows, a neighbouring frame with as many lines has a label for each row.
            let has_line_for_each_row = stacked_count > 0
                && (own.line.cells.iter().any(|own| own.frame == Some(other))
                    && count_in_frame(other) >= stacked_count
                    || count_in_frame(other) > stacked_count);
            (is_taller || !has_line_for_each_row).then_some(RowNeighbour {
                cell,
                is_shared: is_taller || stacked_count > 0,
            })
        };
        cells.iter().filter_map(classify).collect()
    }
}
