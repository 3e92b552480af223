//! The user's input to one tool on one panel. js/input-store.js keeps it across pages and reloads.

use super::{Host, Runtime, field, from_js, navigation, to_js};
use js_sys::{Array, JSON};
use leptos::prelude::*;
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    type InputStore;
    #[wasm_bindgen(method)]
    fn get(this: &InputStore, key: &str) -> JsValue;
    #[wasm_bindgen(method)]
    fn set(this: &InputStore, key: &str, value: &JsValue);
}

/// Holds text, files and serde values by key. The key `settings` is reserved for the view's `Settings`.
///
/// The stored values are loaded before the view is built. Create each key's signal once, in an
/// owner that lives as long as the tool.
#[derive(Clone, Copy)]
pub struct Store {
    store: StoredValue<InputStore, LocalStorage>,
}

impl Store {
    /// Call this while the view is built. Event handlers and tasks cannot look it up later.
    pub fn current() -> Self {
        let store = (Host::current().runtime).with_value(|runtime| field(runtime, "inputStore"));
        Self {
            store: StoredValue::new_local(store.unchecked_into()),
        }
    }

    /// Returns a signal that starts with the stored text, and stores each change.
    pub fn bind_text(self, key: &'static str) -> RwSignal<String> {
        let signal = RwSignal::new(self.get_text(key));
        Effect::new(move || signal.with(|text| self.set_text(key, text)));
        signal
    }

    /// Like [`Self::bind_text`], for files.
    pub fn bind_files(self, key: &'static str) -> RwSignal<Vec<File>, LocalStorage> {
        let signal = RwSignal::new_local(self.get_files(key));
        Effect::new(move || signal.with(|files| self.set_files(key, files)));
        signal
    }

    /// Like [`Self::bind_text`], for a value that JSON can hold. `T::default()` is not stored.
    pub fn bind_value<T>(self, key: &'static str) -> RwSignal<T>
    where
        T: Serialize + DeserializeOwned + Default + Send + Sync + 'static,
    {
        let signal = RwSignal::new(self.get_value::<T>(key));
        Effect::new(move || signal.with(|value| self.set_value(key, value)));
        signal
    }

    pub fn get_text(self, key: &str) -> String {
        self.get_raw(key).as_string().unwrap_or_default()
    }

    /// An empty `text` removes `key`.
    pub fn set_text(self, key: &str, text: &str) {
        self.set_raw(key, &text.into());
    }

    pub fn get_files(self, key: &str) -> Vec<File> {
        convert_files(self.get_raw(key))
    }

    /// An empty `files` removes `key`.
    pub fn set_files(self, key: &str, files: &[File]) {
        self.set_raw(key, &files.iter().collect::<Array>());
    }

    /// Returns `T::default()` if `key` is absent or holds another type.
    pub fn get_value<T: DeserializeOwned + Default>(self, key: &str) -> T {
        let value = JSON::parse(&self.get_text(key)).ok();
        value
            .and_then(|value| from_js(value).ok())
            .unwrap_or_default()
    }

    /// `T::default()` removes `key`.
    pub fn set_value<T: Serialize + Default>(self, key: &str, value: &T) {
        let serialize = |value: &T| JSON::stringify(&to_js(value)).ok();
        let json = serialize(value).filter(|json| Some(json) != serialize(&T::default()).as_ref());
        self.set_raw(key, &json.map_or_else(|| "".into(), JsValue::from));
    }

    fn get_raw(self, key: &str) -> JsValue {
        (self.store.try_with_value(|store| store.get(key))).unwrap_or_default()
    }

    fn set_raw(self, key: &str, value: &JsValue) {
        self.store.try_with_value(|store| store.set(key, value));
    }
}

impl Host {
    /// Opens the tool at `route`, such as `#/M215HGE-L31/lvds`, and gives it `files` as if they
    /// had been dropped on it. `route` must not be the open page.
    pub fn hand_over_files(self, route: &str, files: &[File]) {
        let files = files.iter().collect();
        self.runtime
            .with_value(|runtime| runtime.offer_files(&files));
        navigation::go(route);
    }

    /// Returns whether `files` are for another tool, in which case the site has taken them.
    pub async fn redirect_files(self, files: &[File]) -> bool {
        let files = files.iter().collect();
        match self
            .runtime
            .try_with_value(|runtime| runtime.redirect_files(&files))
        {
            Some(promise) => JsFuture::from(promise)
                .await
                .is_ok_and(|taken| taken.is_truthy()),
            None => false,
        }
    }

    /// Returns the files of [`Self::hand_over_files`], once. A `FileDrop` with `whole_tool` calls this.
    pub fn take_handed_files(self) -> Vec<File> {
        convert_files(self.runtime.with_value(Runtime::take_files))
    }
}

pub(super) fn convert_files(value: JsValue) -> Vec<File> {
    let files = value.dyn_into::<Array>().unwrap_or_default();
    files.iter().map(JsCast::unchecked_into).collect()
}
