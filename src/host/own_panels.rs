//! The user's panel files, as js/stored-panels.js keeps them.

use super::store::convert_files;
use super::{Host, field, from_js, to_js};
use js_sys::{Array, Promise, Uint8Array};
use leptos::prelude::*;
use panelsheet_sheet::site_data;
use panelsheet_spec::Panel;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    type StoredPanels;
    #[wasm_bindgen(method)]
    fn list(this: &StoredPanels) -> JsValue;
    #[wasm_bindgen(method)]
    fn save(this: &StoredPanels, file: &JsValue, panel: &Uint8Array) -> bool;
    #[wasm_bindgen(method)]
    fn remove(this: &StoredPanels, model: &str);
    #[wasm_bindgen(method, getter)]
    fn attachments(this: &StoredPanels) -> Attachments;

    type Attachments;
    #[wasm_bindgen(method)]
    fn read(this: &Attachments, model: &str) -> Promise;
    #[wasm_bindgen(method)]
    fn write(this: &Attachments, model: &str, files: &Array) -> Promise;
    #[wasm_bindgen(method, js_name = readLinkedFile)]
    fn read_linked_file(this: &StoredPanels, model: &str, path: &str) -> Promise;
    #[wasm_bindgen(method, js_name = writeLinkedFile)]
    fn write_linked_file(this: &StoredPanels, model: &str, path: &str, file: &File) -> Promise;
}

/// Each family's text, by the family's name.
pub type Families = BTreeMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OwnFile {
    pub model: String,
    pub file: String,
    pub families: Families,
    /// False where the browser refused to store it, so that it lasts only until a reload.
    pub kept: bool,
    /// Why this release cannot open the file.
    pub problem: Option<String>,
}

/// Only the site has own panels, so a view that is also a widget must not use this.
#[derive(Clone, Copy)]
pub struct OwnPanels {
    store: StoredValue<StoredPanels, LocalStorage>,
    changed: Trigger,
}

impl OwnPanels {
    /// Call this while the view is built. Event handlers and tasks cannot look it up later.
    pub fn current() -> Self {
        let store = (Host::current().runtime).with_value(|runtime| field(runtime, "storedPanels"));
        Self {
            store: StoredValue::new_local(store.unchecked_into()),
            changed: Trigger::new(),
        }
    }

    pub fn files(self) -> Vec<OwnFile> {
        self.changed.track();
        from_js(self.store.with_value(StoredPanels::list)).unwrap_or_default()
    }

    pub fn find(self, model: &str) -> Option<OwnFile> {
        (self.files().into_iter()).find(|own| own.model.eq_ignore_ascii_case(model))
    }

    pub fn save(self, own: &OwnFile, panel: &Panel) {
        let bytes = Uint8Array::from(site_data::encode(panel).as_slice());
        self.store.get_value().save(&to_js(own), &bytes);
        self.changed.notify();
    }

    pub fn remove(self, model: &str) {
        self.store.get_value().remove(model);
        self.changed.notify();
    }

    /// Stores `files`, such as a datasheet, with `model`. Returns false if they do not fit.
    pub async fn write_attachments(self, model: &str, files: &[File]) -> bool {
        let files = files.iter().collect();
        let write = |store: &StoredPanels| store.attachments().write(model, &files);
        match self.store.try_with_value(write) {
            Some(promise) => (JsFuture::from(promise).await).is_ok_and(|result| result.is_truthy()),
            None => false,
        }
    }

    /// Stores the picture or the PDF that the panel file names as `path`. The error is worded for the user.
    pub async fn write_linked_file(
        self,
        model: &str,
        path: &str,
        file: &File,
    ) -> Result<(), String> {
        let write = |store: &StoredPanels| store.write_linked_file(model, path, file);
        let promise = (self.store.try_with_value(write)).ok_or("The page was closed.")?;
        let result = JsFuture::from(promise).await;
        result
            .map(drop)
            .map_err(|error| field(&error, "message").as_string().unwrap_or_default())
    }

    pub async fn read_linked_file(self, model: &str, path: &str) -> Option<File> {
        let promise = (self.store).try_with_value(|store| store.read_linked_file(model, path))?;
        JsFuture::from(promise).await.ok()?.dyn_into().ok()
    }

    pub async fn read_attachments(self, model: &str) -> Vec<File> {
        let read = |store: &StoredPanels| store.attachments().read(model);
        match self.store.try_with_value(read) {
            Some(promise) => convert_files(JsFuture::from(promise).await.unwrap_or_default()),
            None => Vec::new(),
        }
    }
}
