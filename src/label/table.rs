//! The shipment's table. Only the rows in view are decoded here.

use super::batch::{Batch, Surveyed};
use super::entry::Entry;
use super::state::badge;
use super::{decoder, tallies, verdict};
use leptos::{html, prelude::*};
use panelsheet_label::{Column, Delivery, Order, Part, Row, State};
use panelsheet_ui::{Card, Status, VirtualRows};
use std::ops::Range;

/// style/label.css gives their widths.
const COLUMNS: [Column; 10] = [
    Column::Row,
    Column::Code,
    Column::Status,
    Column::Model,
    Column::Date,
    Column::Revision,
    Column::Part(Part::SourceIc),
    Column::Part(Part::GateIc),
    Column::Part(Part::CellSite),
    Column::Part(Part::ModuleSite),
];
/// Row, code and status. A bad row's reason takes the place of the rest.
const LEADING: usize = 3;
/// In pixels, as in style/label.css. It leaves room for a touch target.
const ROW_HEIGHT: f64 = 34.0;

pub fn view(batch: Batch, entry: Entry) -> AnyView {
    let in_use =
        Memo::new(move |_| !batch.shipment.read().is_empty() || batch.previous.read().is_some());
    (move || in_use.get().then(|| card(batch, entry))).into_any()
}

fn card(batch: Batch, entry: Entry) -> AnyView {
    let count = Signal::derive(move || batch.surveyed.read().survey.order.len());
    let table = NodeRef::<html::Div>::new();
    Effect::new(move || {
        batch.order.track();
        let rows = table
            .get()
            .and_then(|table| table.query_selector(".virtual-rows").ok()?);
        if let Some(rows) = rows {
            rows.set_scroll_top(0);
        }
    });
    let summary = NodeRef::<html::P>::new();
    // The buttons Undo, Clear and Remove may disappear when pressed.
    // The focus must stay in the tool for a scanner.
    let keep_focus = move |event: web_sys::MouseEvent| {
        let edits = event_target::<web_sys::Element>(&event).has_attribute("data-edits");
        if let Some(summary) = summary.get_untracked().filter(|_| edits) {
            let _ = summary.focus();
        }
    };
    let is_empty = move || batch.shipment.read().is_empty();
    let follow = Signal::derive(move || {
        let current = batch.current.get()?;
        let survey = &batch.surveyed.read().survey;
        let shown_index = survey.resolve_index(current);
        survey
            .order
            .iter()
            .position(|&index| index as usize == shown_index)
    });
    let cancelled =
        move || !batch.is_surveyed() && !batch.surveyor.busy.get() && batch.error.read().is_none();
    view! {
        <Card title="Shipment" class="label-shipment">
            {move || verdict::view(batch)}
            <div class="row label-toolbar" on:click=keep_focus>
                <p class="label-totals" role="status" tabindex="-1" node_ref=summary>{move || verdict::format_totals(&batch.surveyed.read())}</p>
                <Status engine=batch.surveyor error=batch.error doing="Decoding…" on_retry=move |()| batch.order.notify() />
                <Status engine=batch.exporter error=batch.export_error doing="Writing…" on_retry=move |()| batch.export() />
                <button type="button" class="small" hidden=move || !cancelled() on:click=move |_| batch.order.notify()>"Decode the new rows"</button>
                <button type="button" class="small" data-edits="" disabled=move || batch.previous.read().is_none() on:click=move |_| batch.undo()>"Undo"</button>
                <button type="button" class="small label-clear" data-edits="" disabled=is_empty on:click=move |_| batch.clear()>"Clear"</button>
                <button type="button" class="small primary" disabled=is_empty on:click=move |_| batch.export()>"Download CSV"</button>
            </div>
            <div class="scroll" on:click=keep_focus hidden=move || count.get() == 0>
                <div class="label-table" node_ref=table>
                    <div class="label-sort" role="group" aria-label="Sort by">{COLUMNS.map(|column| sort_button(batch, column))}</div>
                    <VirtualRows label="Rows" count=count rows=move |range| rows(batch, entry, range) follow=follow row_height=ROW_HEIGHT />
                </div>
            </div>
            {move || picked(batch)}
            {move || tallies::view(&batch.surveyed.read().survey)}
        </Card>
    }
    .into_any()
}

fn sort_button(batch: Batch, column: Column) -> AnyView {
    let descending = move || {
        Some(batch.order.get())
            .filter(|order| order.column == column)
            .map(|order| order.descending)
    };
    let sort = move |_| {
        batch.current.set(None);
        batch.order.set(Order {
            column,
            descending: descending() == Some(false),
        });
    };
    view! {
        <button type="button" class="quiet" aria-pressed=move || descending().is_some().to_string() on:click=sort>
            {column.title()}
            {move || descending().map(|down| if down { " ↓" } else { " ↑" })}
        </button>
    }
    .into_any()
}

fn rows(batch: Batch, entry: Entry, range: Range<usize>) -> AnyView {
    let Surveyed { shipment, survey } = &*batch.surveyed.read();
    let codebook = batch.codebook.read_value();
    let indices = survey.order.iter().take(range.end).skip(range.start);
    let rows =
        indices.filter_map(|&index| survey.row(shipment, index as usize, decoder(&codebook)));
    let heads = COLUMNS.map(|column| view! { <th scope="col">{column.title()}</th> });
    view! {
        <table aria-label="Shipment">
            <thead class="visually-hidden"><tr>{heads}<th scope="col">"Remove"</th></tr></thead>
            <tbody>{rows.map(|row| line(batch, entry, &row)).collect_view()}</tbody>
        </table>
    }
    .into_any()
}

fn line(batch: Batch, entry: Entry, row: &Row) -> AnyView {
    let (index, text, state) = (row.index, row.entry.text.to_owned(), row.state());
    let cell = |column, span: usize| {
        let text = row.cell(column);
        view! { <td colspan=span title=text.clone()>{text.clone()}</td> }
    };
    let cells = match state {
        State::Bad => vec![cell(Column::Remarks, COLUMNS.len() - LEADING)],
        _ => COLUMNS[LEADING..]
            .iter()
            .map(|&column| cell(column, 1))
            .collect(),
    };
    let pick = move |_| {
        batch.current.set(Some(index));
        entry.show_row(text.clone());
    };
    // The listed code stays when its scan is removed.
    let (removed_index, remove_label) = match row.delivery {
        Some(Delivery::Arrived { scan_index }) => (
            scan_index as usize,
            format!("Remove the scan of row {}", index + 1),
        ),
        _ => (index, format!("Remove row {}", index + 1)),
    };
    let is_current = move || {
        let current = batch.current.get();
        current.is_some_and(|current| batch.surveyed.read().survey.resolve_index(current) == index)
    };
    let remove = move |_| {
        if batch.is_surveyed() {
            batch.change(&|shipment| {
                shipment.remove(removed_index);
                Ok(())
            });
        }
    };
    let code = Some(row.cell(Column::Code)).filter(|code| !code.is_empty());
    view! {
        <tr class:lit=is_current>
            <td>{row.cell(Column::Row)}</td>
            <td><button type="button" class="label-pick" on:click=pick><bdi>{code.unwrap_or_else(|| "(empty)".to_owned())}</bdi></button></td>
            <td><span class=badge(state) title=row.cell(Column::Remarks)>{state.name()}</span></td>
            {cells}
            <td><button type="button" class="small quiet" data-edits="" aria-label=remove_label on:click=remove>"×"</button></td>
        </tr>
    }
    .into_any()
}

/// The current row's origin and remarks in full, which its line has no room for.
fn picked(batch: Batch) -> Option<AnyView> {
    let Surveyed { shipment, survey } = &*batch.surveyed.read();
    let codebook = batch.codebook.read_value();
    let row = survey.row(shipment, batch.current.get()?, decoder(&codebook))?;
    let words = format!(
        "Row {} ({}). {}",
        row.index + 1,
        row.entry.origin,
        row.cell(Column::Remarks)
    );
    Some(view! { <p class="label-picked">{words}</p> }.into_any())
}
