//! Mounts a view once its panel data has loaded.

use crate::when_loaded;
use leptos::prelude::*;
use panelsheet_host::{NotReady, Panels};
use panelsheet_spec::{Catalog, Panel};
use std::sync::Arc;

pub fn on_panel(model: &str, view: fn(Arc<Panel>) -> AnyView) -> AnyView {
    let (panels, model) = (Panels::current(), model.to_owned());
    let load = move || match panels.find_listing(&model) {
        Err(NotReady::Unusable(reason)) => Err(NotReady::Unusable(format!(
            "Set the panel attribute to a model. {reason}"
        ))),
        listing => panels.panel(&listing?.model),
    };
    when_loaded(load, view)
}

pub fn on_catalog(view: fn(Catalog) -> AnyView) -> AnyView {
    let panels = Panels::current();
    when_loaded(move || panels.catalog(), view)
}
