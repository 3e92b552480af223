//! Linux's panels in the API and in a site's data.

use panelsheet_reader::ReadPanel;
use panelsheet_spec::{Catalog, Panel};
use panelsheet_worker::types::Api;
use panelsheet_worker::{js, parts};
use serde::Serialize;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

#[derive(Serialize, TS)]
struct LinuxPanel {
    model: String,
    compatible: Vec<String>,
    vendor: String,
    width: u32,
    height: u32,
}

impl LinuxPanel {
    fn from_panel(panel: &Panel) -> Self {
        Self {
            model: panel.model.clone(),
            compatible: panel.compatible.clone(),
            vendor: panel.vendor.clone().unwrap_or_default(),
            width: panel.display.pixels.value.width,
            height: panel.display.pixels.value.height,
        }
    }
}

pub fn declare(api: &mut Api) {
    api.function(
        "listLinuxPanels",
        "The LVDS panels of Linux's panel-simple driver. Every function takes such a model, or one of its
         compatible strings. A built-in panel or your own takes precedence.",
    )
    .returns::<Vec<LinuxPanel>>();
}

#[wasm_bindgen(js_name = listLinuxPanels)]
pub fn list_linux_panels() -> Result<JsValue, JsError> {
    let catalog = js::catalog()?;
    let panels = catalog.linux_panels().iter();
    js::to_value(
        &panels
            .map(|panel| LinuxPanel::from_panel(panel))
            .collect::<Vec<_>>(),
    )
}

pub fn load_catalog() -> Result<Catalog, JsError> {
    let read_file = |source| -> Result<Panel, JsError> {
        let request = ReadPanel {
            file_name: String::new(),
            source,
            families: Default::default(),
        };
        Ok(parts::call(&request)??)
    };
    panelsheet_linux::load_panels(read_file).map(Catalog::new)
}
