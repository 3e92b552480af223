//! The page for an address that names nothing.

use crate::model_links::list_alternatives;
use leptos::prelude::*;
use panelsheet_base::text::excerpt;
use panelsheet_host::{Panels, href};
use panelsheet_routes::{Tool, sheet_route};

/// Its links keep the part of the path that was right: the panel or the tool.
pub fn markup(path: &str) -> AnyView {
    let lower = path.to_ascii_lowercase();
    let tool = Tool::ON_PANEL
        .into_iter()
        .find(|tool| lower.contains(tool.name));
    let (panels, first_part) = (
        Panels::current(),
        lower.split('/').next().unwrap_or_default(),
    );
    let index = panels.index_including(Some(first_part));
    let listing = lower.split('/').find_map(|part| index.find(part).ok());
    let listings = index.listings().iter();
    let on_tool =
        |tool: Tool, model: &str| (tool.route(Some(model)), format!("{model} {}", tool.tab));
    let mut offers: Vec<(String, String)> = match (listing, tool) {
        (Some(listing), _) => [(
            sheet_route(&listing.model),
            format!("{} sheet", listing.model),
        )]
        .into_iter()
        .chain(Tool::on(listing).map(|tool| on_tool(tool, &listing.model)))
        .collect(),
        (None, Some(tool)) => (listings.filter(|listing| tool.suits(listing)))
            .map(|listing| on_tool(tool, &listing.model))
            .collect(),
        (None, None) => listings
            .map(|listing| (sheet_route(&listing.model), listing.model.clone()))
            .collect(),
    };
    if listing.is_none() {
        let alternatives = list_alternatives(first_part, panels).into_iter();
        offers = alternatives
            .map(|link| (link.route, link.title))
            .chain(offers)
            .collect();
    }
    offers.extend(
        Tool::list_standalone(&index).map(|tool| (tool.route(None), tool.title.to_owned())),
    );
    let place = match path {
        "" => "this address".to_owned(),
        _ => format!("“{}”", excerpt(path)),
    };
    let link = |(route, wording): (String, String)| view! { <a class="button" href=href(&route)>{wording}</a> };
    view! {
        <div class="stack">
            <h1>"No such page"</h1>
            <p>{format!("There is no page at {place}. A panel that someone added exists only in their own browser, until they share it. You can open one of these pages instead.")}</p>
            <div class="row">{offers.into_iter().map(link).collect_view()}</div>
        </div>
    }
    .into_any()
}
