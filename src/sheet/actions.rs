//! What each button of a sheet does. A button names its action in `data-action`.

use super::{Sheet, section, table};
use leptos::prelude::*;
use panelsheet_base::spreadsheet::Writer;
use panelsheet_host::{Settings, to_js};
use panelsheet_sheet::shown;
use panelsheet_sheet::units::Units;
use panelsheet_spec::{Panel, Section, Table};
use panelsheet_ui::{Embedding, copy_from, dom, download, download_js};
use std::sync::Arc;
use wasm_bindgen::JsValue;
use web_sys::Element;

pub fn listen(root: &Element, panel: Arc<Panel>, units: Memo<Units>) {
    let (settings, embedding) = (Settings::current(), use_context::<Embedding>());
    dom::listen(root, "click", move |event| {
        if let Some(button) = dom::closest(event, "[data-action]") {
            let sheet = Sheet::in_units(&panel, units.get_untracked());
            act(sheet, button, settings, embedding);
        }
    });
}

fn act(
    sheet: Sheet,
    button: Element,
    settings: Settings,
    embedding: Option<Embedding>,
) -> Option<()> {
    let panel = sheet.panel;
    match button.get_attribute("data-action")?.as_str() {
        "print" => window().print().ok()?,
        "json" => download_json(panel)?,
        "units" => {
            let units = button.get_attribute("value");
            settings.set("units", units.filter(|units| units != "printed"));
        }
        "embed" => {
            let section = enclosing(&button, "section", "data-anchor");
            let attributes = [("panel".to_owned(), panel.model.clone())].into_iter();
            let attributes = attributes.chain(section.map(|id| ("section".to_owned(), id)));
            let units = settings
                .get_untracked("units")
                .map(|units| ("units".to_owned(), units));
            embedding?
                .0
                .set(Some(("specs", attributes.chain(units).collect())));
        }
        "copy" => {
            let table = &select_shown_rows(panel, &button)?;
            copy_from(
                button,
                shown::export(table, sheet.units, Writer::for_clipboard()),
            );
        }
        "csv" => {
            let table = &select_shown_rows(panel, &button)?;
            let csv = shown::export(table, sheet.units, Writer::new());
            download(
                &format!("{}-{}.csv", panel.model, table.id),
                "text/csv",
                csv.as_bytes(),
            );
        }
        "note" => toggle_note(sheet, &button)?,
        _ => {}
    }
    Some(())
}

fn enclosing(element: &Element, selector: &str, attribute: &str) -> Option<String> {
    element.closest(selector).ok()??.get_attribute(attribute)
}

fn table_of<'a>(panel: &'a Panel, button: &Element) -> Option<(&'a Section, &'a Table)> {
    let id = enclosing(button, ".sheet-table", "data-table")?;
    let mut sections = panel.sections.iter();
    sections.find_map(|own| {
        Some((
            own,
            panelsheet_spec::tables(own).find(|table| table.id == id)?,
        ))
    })
}

/// The button's table, without the rows that the filter hides.
fn select_shown_rows(panel: &Panel, button: &Element) -> Option<Table> {
    let mut table = table_of(panel, button)?.1.clone();
    let hidden_rows = dom::all(
        &button.closest(".sheet-table").ok()??,
        "tr[data-anchor][hidden]",
    );
    table.rows.retain(|row| {
        hidden_rows
            .iter()
            .all(|hidden| hidden.get_attribute("data-anchor").as_ref() != Some(&row.id))
    });
    Some(table)
}

fn download_json(panel: &Panel) -> Option<()> {
    let indent = JsValue::from(2);
    let json =
        js_sys::JSON::stringify_with_replacer_and_space(&to_js(panel), &JsValue::NULL, &indent);
    download_js(
        &format!("{}.json", panel.model),
        "application/json",
        &json.ok()?.into(),
    );
    Some(())
}

/// Shows a note below the row that cites it. A row shows one note at a time.
fn toggle_note(sheet: Sheet, button: &Element) -> Option<()> {
    let row = button.closest("tr").ok()??;
    let was_open = button.get_attribute("aria-expanded")? == "true";
    for open in dom::all(&row, "[aria-expanded=true]") {
        dom::set_attribute(&open, "aria-expanded", Some("false"));
        row.next_element_sibling()?.remove();
    }
    if !was_open {
        let (section, table) = table_of(sheet.panel, button)?;
        let label = button.get_attribute("value")?;
        let note = section.notes.iter().find(|note| note.label == label)?;
        let aside = dom::build(table::aside(table, section::note(sheet, note)))?;
        row.after_with_node_1(&aside).ok()?;
        dom::set_attribute(button, "aria-expanded", Some("true"));
    }
    Some(())
}
