//! The page module of the comparison and of the bring-up tool.

mod bringup;
mod comparison;
mod print;

panelsheet_host::page!(|name, model| match name {
    "bringup" => panelsheet_ui::on_panel(model, bringup::view),
    _ => {
        let panels = panelsheet_host::Panels::current();
        panelsheet_ui::when_loaded(move || panels.catalog_with_linux(), comparison::view)
    }
});
