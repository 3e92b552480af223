//! The pages to offer for a model that someone searched for, or that an address names.

use panelsheet_host::Panels;
use panelsheet_routes::{Tool, sheet_route};
use panelsheet_sheet::model_search::{is_model_like, is_model_prefix, matches_linux_panel};
use panelsheet_spec::find_similar_models;

pub struct ModelLink {
    pub route: String,
    pub title: String,
    pub context: String,
}

impl ModelLink {
    fn new(route: String, title: &str, context: &str) -> Self {
        let (title, context) = (title.to_owned(), context.to_owned());
        Self {
            route,
            title,
            context,
        }
    }
}

/// Returns the sheets of the panels that `query` names.
pub fn list_matching_panels(query: &str, panels: Panels) -> Vec<ModelLink> {
    let (index, linux) = (
        panels.index().unwrap_or_default(),
        panels.linux_catalog().unwrap_or_default(),
    );
    let mut links = Vec::new();
    for listing in index
        .listings()
        .iter()
        .filter(|listing| is_model_prefix(query, &listing.model))
    {
        let context = listing.vendor.as_deref().unwrap_or_default();
        links.push(ModelLink::new(
            sheet_route(&listing.model),
            &listing.model,
            context,
        ));
    }
    for panel in linux
        .panels()
        .iter()
        .filter(|panel| matches_linux_panel(query, panel))
    {
        if !links.iter().any(|link| panel.has_model(&link.title)) {
            let context = format!("From Linux: {}", panel.compatible.join(" "));
            links.push(ModelLink::new(
                sheet_route(&panel.model),
                &panel.model,
                &context,
            ));
        }
    }
    links
}

/// Returns the models near an unknown `name`, and the ways to add it. It is empty if `name` is no model.
pub fn list_alternatives(name: &str, panels: Panels) -> Vec<ModelLink> {
    if !is_model_like(name) {
        return Vec::new();
    }
    let (index, linux) = (
        panels.index().unwrap_or_default(),
        panels.linux_catalog().unwrap_or_default(),
    );
    let site_models = index
        .listings()
        .iter()
        .map(|listing| listing.model.as_str());
    let models: Vec<_> = site_models
        .chain(linux.panels().iter().map(|panel| panel.model.as_str()))
        .collect();
    let similar = find_similar_models(name, models.iter().copied()).into_iter();
    let context = "No panel has this model";
    similar
        .map(|model| {
            ModelLink::new(
                sheet_route(model),
                model,
                "A similar model, which may differ in supply and pins",
            )
        })
        .chain([
            ModelLink::new("#/datasheet".to_owned(), "Add it from its PDF", context),
            ModelLink::new(Tool::ADD.route(None), "Add it from a device tree", context),
        ])
        .collect()
}
