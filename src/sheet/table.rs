//! One printed table, with the doubts about each row below that row.

use super::{Sheet, errata};
use leptos::{html, prelude::*};
use panelsheet_host::href;
use panelsheet_routes::anchor_route;
use panelsheet_sheet::{outline, shown};
use panelsheet_spec::markup;
use panelsheet_spec::{Block, Cell, Figure, Role, Row, Section, Table};
use panelsheet_ui::rich;

/// A table with this many columns holds single bits, and gets less padding.
const DENSE_COLUMNS: usize = 12;
/// A text this short stays on one line, so that a date does not break at its hyphens.
const ONE_LINE_BYTES: usize = 10;
/// In a table of few columns, a text this short stays on one line if the page is wide enough.
const SHORT_BYTES: usize = 32;
const FEW_COLUMNS: usize = 4;
const MAX_COLUMNS_BESIDE: usize = 8;

/// Whether a figure is next to this table, and the table is narrow enough to share the width.
fn has_figure_beside(section: &Section, table: &Table) -> bool {
    let is_pair = |pair: &[Block]| match pair {
        [Block::Table(own), Block::Figure(figure)] | [Block::Figure(figure), Block::Table(own)] => {
            own.id == table.id && *figure != Figure::LvdsConnector
        }
        _ => false,
    };
    table.columns.len() <= MAX_COLUMNS_BESIDE && section.blocks.windows(2).any(is_pair)
}

pub fn view(sheet: Sheet, section: &Section, table: &Table) -> AnyView {
    let heads = table.columns.iter().map(|column| {
        view! { <th scope="col" class=class_of(column.role)>{rich(&column.title)}</th> }
    });
    let rows = (0..table.rows.len()).map(|at| row(sheet, section, table, at));
    let preliminary = table
        .rows
        .iter()
        .flat_map(|row| &row.cells)
        .any(panelsheet_spec::is_preliminary);
    let has_limits =
        (table.columns.iter()).any(|column| matches!(column.role, Role::Min | Role::Max));
    view! {
        <div class="sheet-table" class:beside=has_figure_beside(section, table) data-table=table.id.clone()>
            <div class="scroll" tabindex="0" role="group" aria-label=outline::heading(section)>
                <table class:limits=has_limits class:dense={table.columns.len() >= DENSE_COLUMNS}>
                    {table.caption.as_deref().map(|caption| html::caption().child(rich(caption)))}
                    <thead><tr>{heads.collect_view()}</tr></thead>
                    <tbody>{rows.collect_view()}</tbody>
                </table>
            </div>
            <div class="sheet-table-foot">
                <span>{preliminary.then_some("Values in parentheses are preliminary.")}</span>
                <button type="button" class="small" data-action="copy" aria-live="polite">"Copy"</button>
                <button type="button" class="small" data-action="csv">"CSV"</button>
            </div>
        </div>
    }
    .into_any()
}

fn row(sheet: Sheet, section: &Section, table: &Table, at: usize) -> AnyView {
    let (row, above) = (&table.rows[at], at.checked_sub(1).map(|at| &table.rows[at]));
    let texts = shown::cells(table, row, sheet.units);
    // A row with no group spans the group column. Otherwise it would seem to be in the group above.
    let ungrouped = matches!(&table.columns[..], [first, second, ..] if first.role == Role::Group && second.role == Role::Name)
        && row.cells[0] == Cell::Absent;
    let cells = texts.iter().enumerate().map(|(column, text)| {
        let role = table.columns[column].role;
        let repeated = role == Role::Group && above.is_some_and(|above| above.cells[column] == row.cells[column]);
        let link = (column == usize::from(ungrouped)).then(|| {
            let label = format!("Link to {}", outline::row_name(table, row));
            view! { <a class="sheet-link" href=href(&anchor_route(sheet.panel, &row.id)) aria-label=label></a> }
        });
        let citations = (role == Role::Note).then(|| citations(section, row));
        let class = match class_of(role) { _ if repeated => "group repeated", "" if text.len() <= ONE_LINE_BYTES && role != Role::Name => "terse", "" if text.len() <= SHORT_BYTES && table.columns.len() <= FEW_COLUMNS => "short", class => class };
        let page_link = (column + 1 == texts.len()).then(|| render_page_link(sheet.panel, row));
        let content = (link, citations, content(&row.cells[column], role, text), page_link);
        match role {
            Role::Name => html::th().scope("row").colspan((ungrouped && column == 1).then_some("2")).class(class).child(content).into_any(),
            _ => html::td().hidden(ungrouped && column == 0).class(class).child(content).into_any(),
        }
    });
    let doubts = (!row.doubts.is_empty()).then(|| {
        aside(
            table,
            row.doubts
                .iter()
                .map(errata::doubt)
                .collect_view()
                .into_any(),
        )
    });
    view! { <tr id=row.id.clone() data-anchor=row.id.clone()>{cells.collect_view()}</tr> {doubts} }
        .into_any()
}

/// A row that holds a note or the doubts about the row above it.
pub fn aside(table: &Table, content: AnyView) -> AnyView {
    view! { <tr class="sheet-aside"><td colspan=table.columns.len()>{content}</td></tr> }.into_any()
}

fn content(cell: &Cell, role: Role, text: &str) -> AnyView {
    match cell {
        Cell::Absent if shown::holds_values(role) => view! { <span class="muted">"–"</span> }.into_any(),
        Cell::Illegible => view! { <em class="sheet-illegible">{shown::ILLEGIBLE}</em> }.into_any(),
        _ if panelsheet_spec::is_preliminary(cell) => {
            view! { <span class="sheet-preliminary" title="Preliminary">{format!("({text})")}</span> }.into_any()
        }
        _ => rich(text),
    }
}

/// Links to the page of the PDF that a drafted value was read from.
fn render_page_link(panel: &panelsheet_spec::Panel, row: &Row) -> Option<AnyView> {
    let page = panel.pages.get(row.key.as_ref()?)?;
    let route = format!("#/datasheet?from={}&page={page}", panel.model);
    Some(view! { " " <a href=href(&route)>{format!("PDF page {page}")}</a> }.into_any())
}

fn citations(section: &Section, row: &Row) -> AnyView {
    let citation = |label: &String| {
        let wording = format!("({label})");
        let Some(note) = section.notes.iter().find(|note| note.label == *label) else {
            return wording.into_any();
        };
        view! {
            <button type="button" class="sheet-cite" data-action="note" value=label.clone()
                aria-label=format!("Note {wording}") title=markup::plain(&note.text) aria-expanded="false">
                {wording.clone()}
            </button>
        }
        .into_any()
    };
    row.notes.iter().map(citation).collect_view().into_any()
}

fn class_of(role: Role) -> &'static str {
    match role {
        Role::Min | Role::Max => "number",
        Role::Typ => "number typical",
        Role::Group => "group",
        Role::Symbol => "terse",
        Role::Unit => "terse unit",
        Role::Condition => "remark condition",
        Role::Note => "remark",
        Role::Name | Role::Value | Role::Text => "",
    }
}
