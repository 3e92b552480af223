//! The panels that the API's functions know by model. A page's jobs bring their own.
//!
//! Each worker module has its own memory, so they share one JavaScript array: the packed catalogue of the
//! built-in panels, and then each panel that `addPanel` has added. A module reads the entries that are new to it.

use super::string;
use js_sys::{Array, Uint8Array};
use panelsheet_spec::{Catalog, Panel};
use serde::de::DeserializeOwned;
use std::cell::RefCell;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

#[derive(Default)]
struct SharedCatalog {
    entries: Array,
    read_count: u32,
    /// Linux's panels are most of the packed catalogue, so they are deserialised on first use.
    includes_linux: bool,
    built_in: Catalog,
    all: Catalog,
}

thread_local! {
    static SHARED: RefCell<SharedCatalog> = RefCell::default();
}

impl SharedCatalog {
    fn read_entry<T: DeserializeOwned>(&self) -> Result<T, JsError> {
        let bytes = self
            .entries
            .get(self.read_count)
            .unchecked_into::<Uint8Array>();
        postcard::from_bytes(&bytes.to_vec())
            .map_err(|_| JsError::new("The panel data is damaged, or belongs to another release."))
    }

    fn read_new_entries(&mut self) -> Result<(), JsError> {
        while self.read_count < self.entries.length() {
            if self.read_count == 0 {
                self.built_in = if self.includes_linux {
                    self.read_entry()?
                } else {
                    // `panels` is the first field of `Catalog`, and postcard ignores trailing bytes.
                    self.read_entry::<Vec<Arc<Panel>>>()?.into_iter().collect()
                };
                self.all = self.built_in.clone();
            } else {
                let panel: Panel = self.read_entry()?;
                self.all.insert(panel);
            }
            self.read_count += 1;
        }
        Ok(())
    }
}

fn with_current<T>(read: impl FnOnce(&SharedCatalog) -> T) -> Result<T, JsError> {
    SHARED.with_borrow_mut(|shared| {
        if !shared.includes_linux {
            shared.includes_linux = true;
            shared.read_count = 0;
        }
        shared.read_new_entries()?;
        Ok(read(shared))
    })
}

/// Like [`catalog`], but Linux's panels may be missing.
pub fn get_partial_catalog() -> Result<Catalog, JsError> {
    SHARED.with_borrow_mut(|shared| {
        shared.read_new_entries()?;
        Ok(shared.all.clone())
    })
}

/// `init()` gives every module the same `entries`. The first is the catalogue that `packPanels` wrote.
#[wasm_bindgen(js_name = useCatalog)]
pub fn use_catalog(entries: Array) {
    SHARED.set(SharedCatalog {
        entries,
        ..SharedCatalog::default()
    });
}

pub fn catalog() -> Result<Catalog, JsError> {
    with_current(|shared| shared.all.clone())
}

pub fn get_built_in_catalog() -> Result<Catalog, JsError> {
    with_current(|shared| shared.built_in.clone())
}

pub fn panel(model: &JsValue) -> Result<Arc<Panel>, JsError> {
    let model = string(model, "model")?;
    let partial = get_partial_catalog()?;
    match partial
        .panels()
        .iter()
        .find(|panel| panel.has_model(&model))
    {
        Some(panel) => Ok(panel.clone()),
        None => Ok(catalog()?.find(&model)?.clone()),
    }
}

pub fn add_to_catalog(panel: &Panel) -> Result<(), JsError> {
    let entry = Uint8Array::from(&postcard::to_allocvec(panel)?[..]);
    SHARED.with_borrow(|shared| shared.entries.push(&entry));
    Ok(())
}
