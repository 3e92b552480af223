//! The routes. Every other module may import this one, and it imports none of them.
//!
//! A route is written `#/MODEL/timing?clock=70`. Pass it through `host::href` to get a link.

mod page;
mod route;
mod tool;

pub use page::Page;
pub use route::Route;
pub use tool::Tool;

use panelsheet_spec::Panel;

pub fn sheet_route(model: &str) -> String {
    format!("#/{model}")
}

/// The route to a page of the manual. An empty `name` is the contents page, and an empty `anchor` is the top.
pub fn manual_route(name: &str, anchor: &str) -> String {
    match (name, anchor) {
        ("", _) => "#/manual".to_owned(),
        (_, "") => format!("#/manual/{name}"),
        _ => format!("#/manual/{name}?at={anchor}"),
    }
}

/// The route to a section or row of a sheet.
pub fn anchor_route(panel: &Panel, anchor: &str) -> String {
    place_route(&panel.model, anchor)
}

/// [`anchor_route`], for a panel that is not loaded.
pub fn place_route(model: &str, anchor: &str) -> String {
    format!("{}?at={anchor}", sheet_route(model))
}
