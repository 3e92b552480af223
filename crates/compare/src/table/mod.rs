//! Several panels' values, aligned by meaning.

mod lines;
mod pins;
mod printed;
mod typed;

use crate::Replacement;
use crate::change_note::list_change_note_rows;
use lines::{GROUPS, Heading, INTERFACE_TITLE};
use panelsheet_base::spreadsheet::Writer;
use panelsheet_power::list_steps;
use panelsheet_spec::is_preliminary;
use panelsheet_spec::markup::plain;
use panelsheet_spec::{Cell, Doubt, Panel};

#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub title: &'static str,
    pub lines: Vec<ComparedLine>,
}

/// Its texts keep the sheets' markup.
#[derive(Clone, Debug, PartialEq)]
pub struct ComparedLine {
    pub key: String,
    pub label: String,
    pub unit: &'static str,
    /// One entry for each panel. It is `None` where the sheet has no such value.
    pub entries: Vec<Option<ComparedValue>>,
    pub differs: bool,
    /// False where the values were measured differently. Each entry's remark then says how.
    pub comparable: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ComparedValue {
    /// Min, typ and max. A value with no limits takes the place of typ.
    pub cells: [Cell; 3],
    /// How the value was converted or measured, where that matters.
    pub remarks: Vec<String>,
    /// The id of its row in the sheet.
    pub anchor: String,
    pub doubts: Vec<Doubt>,
}

impl ComparedValue {
    /// `4.5 / 5.0 / 5.5`, `≥ 450`, `≤ 300` or a lone value.
    pub fn text(&self) -> String {
        let [min, typ, max] = self.cells.each_ref().map(written);
        match &self.cells {
            [Cell::Absent, Cell::Absent, Cell::Absent] => "–".to_owned(),
            [Cell::Absent, _, Cell::Absent] => typ,
            [_, Cell::Absent, Cell::Absent] => format!("≥ {min}"),
            [Cell::Absent, Cell::Absent, _] => format!("≤ {max}"),
            _ => [min, typ, max]
                .map(|text| {
                    if text.is_empty() {
                        "–".to_owned()
                    } else {
                        text
                    }
                })
                .join(" / "),
        }
    }

    /// Compares by value, so that `5` equals `5.0`. Two illegible cells do not count as equal.
    fn equals(&self, other: &Self) -> bool {
        self.cells
            .iter()
            .zip(&other.cells)
            .all(|cells| match cells {
                (Cell::Number { value: a, .. }, Cell::Number { value: b, .. }) => a == b,
                (a, b) => a == b && *a != Cell::Illegible,
            })
    }
}

fn written(cell: &Cell) -> String {
    match cell {
        Cell::Absent => String::new(),
        Cell::Illegible => "not legible".to_owned(),
        Cell::Number {
            printed,
            preliminary: true,
            ..
        } => format!("({printed})"),
        Cell::Number { printed: text, .. } | Cell::Text(text) => text.clone(),
    }
}

/// Lines that none of the panels has are left out.
pub fn table(panels: &[&Panel]) -> Vec<Group> {
    let group = |(title, headings): (_, &[Heading])| {
        let lines: Vec<ComparedLine> = headings
            .iter()
            .filter_map(|heading| line(panels, *heading))
            .collect();
        (!lines.is_empty()).then_some(Group { title, lines })
    };
    let mut groups: Vec<Group> = GROUPS.into_iter().filter_map(group).collect();
    let interface_index = groups
        .iter()
        .position(|group| group.title == INTERFACE_TITLE);
    let pins_index = interface_index.map_or(groups.len(), |index| index + 1);
    groups.splice(pins_index..pins_index, pins::build_pin_group(panels));
    groups
}

/// Returns the symbol of the sequence step `key`, or its meaning where the sheets' symbols differ.
fn find_step_label(panels: &[&Panel], key: &str) -> Option<String> {
    let number: usize = key.strip_prefix("sequence.t")?.parse().ok()?;
    let first = &list_steps(panels.first()?)[number - 1];
    let has_same_symbol = |panel: &&Panel| list_steps(panel)[number - 1].symbol == first.symbol;
    Some(match panels.iter().all(has_same_symbol) {
        true => first.get_name().to_owned(),
        false => first.meaning.to_owned(),
    })
}

fn line(panels: &[&Panel], (key, label, unit): Heading) -> Option<ComparedLine> {
    let mut entries = Vec::new();
    let mut conditions = Vec::new();
    for panel in panels {
        let (entry, other_unit) = match typed::entry(panel, key) {
            Some(entry) => (Some(entry), None),
            None => printed::entry(panel, key, unit),
        };
        conditions.push(
            entry
                .as_ref()
                .map(|_| other_unit.or_else(|| typed::condition(panel, key))),
        );
        entries.push(entry);
    }
    let first = entries.iter().flatten().next()?;
    let alike = entries
        .iter()
        .all(|entry| entry.as_ref().is_some_and(|entry| entry.equals(first)));
    let mut measured = conditions.iter().flatten();
    let usual = measured.next()?;
    let comparable = measured.all(|condition| condition == usual);
    if !comparable {
        for (entry, condition) in entries
            .iter_mut()
            .flatten()
            .zip(conditions.into_iter().flatten())
        {
            entry.remarks.extend(condition);
        }
    }
    Some(ComparedLine {
        key: key.into(),
        label: find_step_label(panels, key).unwrap_or_else(|| label.to_owned()),
        unit,
        entries,
        differs: !(alike && comparable),
        comparable,
    })
}

/// Each panel has four columns, so that a spreadsheet gets plain numbers. The rows of `replacement` come first.
pub fn csv(panels: &[&Panel], groups: &[Group], replacement: Option<&Replacement>) -> String {
    let mut out = Writer::new();
    for title in ["Group", "Item", "Unit", "Comparison"] {
        out.text(title);
    }
    for panel in panels {
        for column in ["min", "typ or value", "max", "remarks"] {
            out.text(&format!("{} {column}", panel.model));
        }
    }
    out.end_row();
    for (label, text) in replacement.into_iter().flat_map(list_change_note_rows) {
        let cells = ["Verdict", label, "", &text].into_iter();
        let padding = std::iter::repeat_n("", 4 * panels.len());
        cells.chain(padding).for_each(|cell| out.text(cell));
        out.end_row();
    }
    for group in groups {
        for line in &group.lines {
            let comparison = match (line.comparable, line.differs) {
                (false, _) => "not comparable",
                (true, true) => "differs",
                (true, false) => "same",
            };
            for text in [group.title, &line.label, &plain(line.unit), comparison] {
                out.text(text);
            }
            for entry in &line.entries {
                match entry {
                    Some(entry) => write_entry(&mut out, entry),
                    None => ["", "", "", "not given"]
                        .into_iter()
                        .for_each(|text| out.text(text)),
                }
            }
            out.end_row();
        }
    }
    out.finish()
}

fn write_entry(out: &mut Writer, entry: &ComparedValue) {
    for cell in &entry.cells {
        match cell {
            // A spreadsheet reads (75) as minus 75.
            Cell::Number { printed, .. } => out.number(&printed.replace([',', '+'], "")),
            other => out.text(&plain(&written(other))),
        }
    }
    let remarks = entry.remarks.iter().map(String::as_str);
    let doubts = entry.doubts.iter().map(|doubt| doubt.text.as_str());
    let all: Vec<&str> = remarks
        .chain(
            entry
                .cells
                .iter()
                .any(is_preliminary)
                .then_some("preliminary"),
        )
        .chain(doubts)
        .collect();
    out.text(&plain(&all.join("; ")));
}
