//! Doubts, beside their values and in one list.

use leptos::prelude::*;
use panelsheet_host::href;
use panelsheet_routes::anchor_route;
use panelsheet_sheet::outline::PlacedDoubt;
use panelsheet_spec::{Doubt, DoubtKind, Panel};
use panelsheet_ui::rich;

pub const ANCHOR: &str = "errata";
pub const TITLE: &str = "Errata and doubts";

pub fn doubt(doubt: &Doubt) -> AnyView {
    // Red is only for what can damage a panel.
    let (class, word) = match (doubt.kind, doubt.danger) {
        (DoubtKind::Erratum, true) => ("badge error", "Erratum"),
        (_, true) => ("badge error", "Caution"),
        (DoubtKind::Erratum, _) => ("badge warning", "Erratum"),
        (DoubtKind::Illegible, _) => ("badge note", "Unclear"),
        (DoubtKind::Caution, _) => ("badge note", "Note"),
    };
    view! { <p class="sheet-doubt" class:danger=doubt.danger><span class=class>{word}</span> " " {rich(&doubt.text)}</p> }
        .into_any()
}

pub fn link(panel: &Panel, count: usize) -> Option<AnyView> {
    let address = href(&anchor_route(panel, ANCHOR));
    (count > 0).then(|| view! { <a href=address>{format!("{TITLE} ({count})")}</a> }.into_any())
}

/// A sheet without doubts gets no list. An empty list would suggest that someone has checked it.
pub fn list(panel: &Panel, doubts: Vec<PlacedDoubt>) -> Option<AnyView> {
    if doubts.is_empty() {
        return None;
    }
    let item = |placed: PlacedDoubt| {
        let place = if placed.section.number.is_empty() {
            &placed.section.title
        } else {
            &placed.section.number
        };
        view! { <li><a href=href(&anchor_route(panel, placed.anchor))>{place.clone()}</a>{doubt(placed.doubt)}</li> }
    };
    let list = view! {
        <section class="sheet-section depth-1 height-4" id=ANCHOR data-anchor=ANCHOR>
            <div class="sheet-heading"><h2>{TITLE}</h2></div>
            <p class="muted">
                "These remarks are not part of the printed datasheet, and the values above are as printed. Confirm a listed value with the panel’s maker before you rely on it."
            </p>
            <ul class="sheet-errata">{doubts.into_iter().map(item).collect_view()}</ul>
        </section>
    };
    Some(list.into_any())
}
