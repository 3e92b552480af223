//! The home page's table of Linux's panels.

use leptos::prelude::*;
use panelsheet_host::href;
use panelsheet_routes::sheet_route;
use panelsheet_sheet::overview::{COLUMNS, Overview, PanelRow};
use panelsheet_spec::Catalog;

/// The keys of the `COLUMNS` that Linux's table has values for.
const COLUMN_KEYS: [&str; 4] = ["diagonal", "resolution", "lvds", "clock"];

pub fn render_table(overview: &Overview, catalog: &Catalog) -> AnyView {
    let Some(version) = catalog
        .linux_panels()
        .first()
        .and_then(|panel| panel.linux_version.clone())
    else {
        return ().into_any();
    };
    let columns = COLUMNS
        .into_iter()
        .filter(|(key, _)| COLUMN_KEYS.contains(key));
    view! {
        <h3>{format!("From Linux {version}")}</h3>
        <p class="muted home-key">"These values come from Linux’s panel-simple driver, not from a datasheet. The diagonal is calculated from the active area."</p>
        <div class="scroll panel-table long" tabindex="0" role="group" aria-label="Linux’s panels">
            <table>
                <thead>
                    <tr>
                        <th scope="col">"Model"</th>
                        {columns.map(|(_, name)| view! { <th scope="col">{name}</th> }).collect_view()}
                        <th scope="col">"Compatible"</th>
                    </tr>
                </thead>
                {overview.rows.iter().map(|row| render_row(row, catalog)).collect_view()}
            </table>
        </div>
    }
    .into_any()
}

fn render_row(row: &PanelRow, catalog: &Catalog) -> AnyView {
    let cells = COLUMNS
        .into_iter()
        .zip(&row.cells)
        .filter(|((key, _), _)| COLUMN_KEYS.contains(key));
    let cells = cells.map(|((_, name), cell)| view! { <td data-name=name>{cell.as_ref().map(|cell| cell.text.clone())}</td> });
    let compatible = catalog
        .find(&row.model)
        .map(|panel| panel.compatible.join(" "))
        .unwrap_or_default();
    view! {
        <tbody>
            <tr>
                <th scope="row">
                    <a href=href(&sheet_route(&row.model))>{row.model.clone()}</a>
                    " " <span class="muted">{row.vendor.clone()}</span>
                </th>
                {cells.collect_view()}
                <td data-name="Compatible"><code>{compatible}</code></td>
            </tr>
        </tbody>
    }
    .into_any()
}
