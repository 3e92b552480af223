//! Makes a sheet's elements follow the settings and the reader.

use super::{Sheet, actions, filter, headlines, linked_files, section};
use leptos::prelude::*;
use panelsheet_base::finding::Finding;
use panelsheet_figures::colour;
use panelsheet_host::{NotReady, Panels, Settings};
use panelsheet_sheet::outline;
use panelsheet_sheet::units::Units;
use panelsheet_spec::Panel;
use panelsheet_ui::{alert, dom, light_together};
use std::sync::Arc;
use web_sys::Element;

pub fn chosen_units(settings: Settings) -> Units {
    Units::named(&settings.get("units").unwrap_or_default())
}

/// Those that need a download are added by [`add`] when it ends.
pub fn known_hazards(panel: &Panel) -> Vec<Finding> {
    untrack(|| Panels::current().hazards(&panel.model)).unwrap_or_default()
}

pub fn add(root: &Element, panel: Arc<Panel>) {
    let settings = Settings::current();
    let units = Memo::new(move |_| chosen_units(settings));
    // Fires after rows were replaced, so that the new rows get the filter and the marks too.
    let redrawn = Trigger::new();
    follow_units(root.clone(), panel.clone(), units, redrawn);
    follow_hazards(root.clone(), panel.model.clone());
    mark_target(root.clone(), redrawn);
    filter::enhance(root, panel.clone(), units, redrawn);
    colour::enhance(root, panel.lvds.mapping.value);
    linked_files::load_linked_files(root, &panel.model);
    actions::listen(root, panel, units);
    light_together(root);
}

fn follow_units(root: Element, panel: Arc<Panel>, units: Memo<Units>, redrawn: Trigger) {
    Effect::new(move || {
        let units = units.get();
        let Some(shown) = filter::press_units(&root, units).filter(|shown| *shown != units) else {
            return;
        };
        let sheet = |units| Sheet::in_units(&panel, units);
        headlines::convert_headlines(&root, &panel, units);
        for own in &panel.sections {
            let selector = format!("section{}", dom::with_attribute("data-anchor", &own.id));
            if let Some(element) = dom::first(&root, &selector) {
                let build =
                    |units| dom::build(section::view(sheet(units), own, outline::depth(own)));
                if let (Some(before), Some(after)) = (build(shown), build(units)) {
                    replace_changed_blocks(&element, &before, &after);
                }
            }
        }
        redrawn.notify();
    });
}

/// Blocks that the units do not change stay in the page, with what the reader did in them.
fn replace_changed_blocks(shown: &Element, before: &Element, after: &Element) {
    let [shown, before, after] =
        [shown, before, after].map(|section| dom::all(section, ":scope > *"));
    for ((shown, before), after) in shown.iter().zip(before).zip(after) {
        if !after.is_equal_node(Some(&before)) && dom::first(shown, "input").is_none() {
            let _ = shown.replace_with_with_node_1(&after);
        }
    }
}

fn follow_hazards(root: Element, model: String) {
    let panels = Panels::current();
    let hazards = Memo::new(move |_| panels.hazards(&model));
    Effect::new(move || {
        let wanted = || {
            dom::build(match hazards.get() {
                Ok(findings) => section::hazards(findings),
                Err(NotReady::Loading) => return None,
                Err(NotReady::Failed(message) | NotReady::Unusable(message)) => {
                    view! { <div class="sheet-hazards">{alert(message)}</div> }.into_any()
                }
            })
        };
        for shown in dom::all(&root, ".sheet-hazards") {
            // An unchanged warning stays in the page, so that a selection in it survives.
            if let Some(new) = wanted().filter(|new| new.text_content() != shown.text_content()) {
                let _ = shown.replace_with_with_node_1(&new);
            }
        }
    });
}

/// Marks the row that the link names.
fn mark_target(root: Element, redrawn: Trigger) {
    let target = Settings::current().memo("at");
    Effect::new(move || {
        redrawn.track();
        for row in dom::all(&root, "tr.target") {
            dom::set_class(&row, "target", false);
        }
        let selector = target
            .get()
            .map(|id| dom::with_attribute("data-anchor", &id));
        if let Some(row) = selector.and_then(|selector| dom::first(&root, &format!("tr{selector}")))
        {
            dom::set_class(&row, "target", true);
        }
    });
}
