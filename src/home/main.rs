//! What the home page does beyond its HTML: filtering the panels, and opening a file of any kind.

mod destinations;
mod linux_table;
mod open_file;
mod panel_list;

use panelsheet_host::Panels;
use panelsheet_ui::when_loaded;

panelsheet_host::page!(|name, last_model| {
    let (panels, last_model) = (Panels::current(), last_model.to_owned());
    let load_catalog = move || panels.catalog_with_linux();
    match name {
        "open-file" => when_loaded(load_catalog, move |catalog| {
            open_file::render_dialog(catalog, last_model.clone())
        }),
        _ => when_loaded(
            move || Ok((panels.overview()?, load_catalog()?)),
            panel_list::render_filters,
        ),
    }
});
