//! The table of the site's panels and the user's own. The view `panel-list` sorts and filters it.

use crate::frame;
use leptos::prelude::*;
use panelsheet_host::{Settings, href};
use panelsheet_routes::{place_route, sheet_route};
use panelsheet_sheet::overview::{COLUMNS, Overview, PanelRow};
use panelsheet_sheet::summary::Headline;
use panelsheet_ui::{dangers, dom, own_mark};
use web_sys::Element;

/// A longer list scrolls by itself.
const SHORT_LIST: usize = 12;
const RISK: &str = "Another panel takes the same cable with a different supply. See the pins.";

pub fn markup(overview: &Overview) -> AnyView {
    let is_long = overview.rows.len() > SHORT_LIST;
    let head = |(key, name): (&'static str, &'static str)| {
        view! { <th scope="col"><button type="button" data-action="sort" value=key>{name}</button></th> }
    };
    view! {
        <h2>"Panels"</h2>
        <div class="view home-filters"></div>
        <div class="home-datasheets">
            <div class="scroll panel-table home-panels" class:long=is_long tabindex="0" role="group" aria-label="Panels">
                <table>
                    <thead><tr>{head(("model", "Model"))}{COLUMNS.map(head).collect_view()}</tr></thead>
                    {overview.rows.iter().map(row).collect_view()}
                </table>
            </div>
            <p class="muted home-key">"These are typical values. A value in parentheses is preliminary, and † means that we doubt it. Each value links to its row in the sheet."</p>
        </div>
        <div class="home-linux"></div>
    }
    .into_any()
}

fn row(panel: &PanelRow) -> AnyView {
    let cell = |((key, name), line): (&(&'static str, &'static str), &Option<Headline>)| {
        let Some(line) = line else {
            return view! { <td class="muted home-unknown">"–"</td> }.into_any();
        };
        let warning = panel.risky_pins.as_ref().filter(|_| *key == "supply").map(|pins| {
            view! { <a class="home-risk" href=href(&place_route(&panel.model, pins)) title=RISK aria-label=RISK>"⚠"</a> }
        });
        let route = place_route(&panel.model, &line.anchor);
        view! { <td data-name=*name><a tabindex="-1" href=href(&route)>{line.text.clone()}</a>{warning}</td> }.into_any()
    };
    let hazards = (!panel.hazards.is_empty()).then(|| {
        view! { <tr class="home-hazard"><td colspan=COLUMNS.len() + 1>{dangers(panel.hazards.clone())}</td></tr> }
    });
    view! {
        <tbody>
            <tr>
                <th scope="row">
                    <a href=href(&sheet_route(&panel.model))>{panel.model.clone()}</a>
                    " " <span class="muted">{panel.vendor.clone()}</span> " " {panel.own.then(|| own_mark(&panel.model))}
                </th>
                {COLUMNS.iter().zip(&panel.cells).map(cell).collect_view()}
            </tr>
            {hazards}
        </tbody>
    }
    .into_any()
}

pub fn enhance(root: &Element) -> Option<()> {
    let settings = Settings::current();
    let table = dom::first(root, "table")?;
    dom::listen(&table, "click", move |event| {
        if let Some(key) =
            dom::closest(event, "button").and_then(|button| button.get_attribute("value"))
        {
            let is_sorted = settings.get_untracked("sort").as_ref() == Some(&key);
            settings.set(
                "sort",
                Some(if is_sorted { format!("-{key}") } else { key }),
            );
        }
    });
    frame::mount(&dom::first(root, ".home-filters")?, None, "panel-list", "");
    Some(())
}
