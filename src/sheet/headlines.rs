//! The key figures at the top of a sheet.

use leptos::prelude::*;
use panelsheet_host::href;
use panelsheet_routes::anchor_route;
use panelsheet_sheet::summary;
use panelsheet_sheet::units::Units;
use panelsheet_spec::Panel;
use panelsheet_ui::dom;
use web_sys::Element;

/// Shows the headlines in other units.
pub(super) fn convert_headlines(root: &Element, panel: &Panel, units: Units) {
    if let Some(shown) = dom::first(root, ".sheet-headlines") {
        dom::replace(&shown, headlines(panel, units));
    }
}

pub(super) fn headlines(panel: &Panel, units: Units) -> AnyView {
    let headline = |line: summary::Headline| {
        view! { <div><dt>{line.name}</dt><dd><a href=href(&anchor_route(panel, &line.anchor))>{units.annotate(&line.text)}</a></dd></div> }
    };
    view! { <dl class="readouts sheet-headlines">{summary::headlines(panel).into_iter().map(headline).collect_view()}</dl> }.into_any()
}
