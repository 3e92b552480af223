//! The panels that a view can show: the site's, downloaded when first needed, and the user's own.

use super::{Runtime, bridge::PanelStore};
use js_sys::Uint8Array;
use leptos::prelude::*;
use panelsheet_base::finding::Finding;
use panelsheet_compare::supply_hazards;
use panelsheet_sheet::overview::Overview;
use panelsheet_sheet::search::SearchIndex;
use panelsheet_sheet::site_data::{self, Index, Listing, PanelData};
use panelsheet_spec::{Catalog, Panel, UnknownPanel};
use send_wrapper::SendWrapper;
use serde::de::DeserializeOwned;
use std::any::Any;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

const DAMAGED: &str =
    "The panel data is damaged, or belongs to another release of this site. Reload the page.";

/// Why some data cannot be shown yet. The messages are worded for the user.
#[derive(Clone, Debug, PartialEq)]
pub enum NotReady {
    Loading,
    /// A download failed, and [`Panels::retry`] may help.
    Failed(String),
    /// The panel is unknown or its data is damaged, so trying again cannot help.
    Unusable(String),
}

fn to_unusable(error: UnknownPanel) -> NotReady {
    NotReady::Unusable(error.to_string())
}

type DecodedFiles = Vec<(String, Arc<dyn Any + Send + Sync>)>;

/// Each getter starts the download that it needs. A reactive caller runs again when that ends.
#[derive(Clone, Copy)]
pub struct Panels {
    store: StoredValue<PanelStore, LocalStorage>,
    /// Fires when a download ends, or the user's panels change.
    changed: Trigger,
    decoded: StoredValue<DecodedFiles>,
}

impl Panels {
    pub(super) fn provide(runtime: &Runtime) -> Self {
        let (store, changed) = (runtime.panels(), Trigger::new());
        let listener = Closure::<dyn Fn()>::new(move || changed.notify());
        let unsubscribe = SendWrapper::new(store.subscribe(&listener.into_js_value()));
        on_cleanup(move || drop(unsubscribe.call0(&JsValue::NULL)));
        let panels = Self {
            store: StoredValue::new_local(store),
            changed,
            decoded: StoredValue::new(Vec::new()),
        };
        provide_context(panels);
        panels
    }

    /// Call this while the view is built. Event handlers and tasks cannot look it up later.
    pub fn current() -> Self {
        expect_context()
    }

    /// The site's panels, without the user's own.
    pub fn site_index(self) -> Arc<Index> {
        self.file(site_data::INDEX).unwrap_or_default()
    }

    pub fn index(self) -> Result<Index, NotReady> {
        let mut index = Index::clone(&*self.file(site_data::INDEX)?);
        self.own().iter().for_each(|panel| index.add_own(panel));
        Ok(index)
    }

    /// The index is loaded before any view is built, so this is only empty if it is damaged.
    pub fn listings(self) -> Vec<Listing> {
        self.index().unwrap_or_default().listings().to_vec()
    }

    /// The listing of a model or a compatible string. Linux's panels download only if the index lacks `name`.
    pub fn find_listing(self, name: &str) -> Result<Listing, NotReady> {
        let index = self.index()?;
        if let Ok(listing) = index.find(name) {
            return Ok(listing.clone());
        }
        let catalog = self.catalog_with_linux()?;
        let panel = catalog.find(name).map_err(to_unusable)?;
        let listing = index.find(&panel.model).ok().cloned();
        Ok(listing.unwrap_or_else(|| Listing::of(panel, false)))
    }

    /// The index, with the listing of `model` if that is one of Linux's panels.
    pub fn index_including(self, model: Option<&str>) -> Index {
        let mut index = self.index().unwrap_or_default();
        if let Some(Ok(listing)) = model.map(|model| self.find_listing(model))
            && index.find(&listing.model).is_err()
        {
            index.add_listing(listing);
        }
        index
    }

    /// One whole panel, by its model or a compatible string in any letter case.
    pub fn panel(self, name: &str) -> Result<Arc<Panel>, NotReady> {
        let model = self.find_listing(name)?.model;
        if self.site_index().find(&model).is_ok() {
            return Ok(self.data_of(&model)?.panel.clone());
        }
        match self.own().into_iter().find(|panel| panel.has_model(&model)) {
            Some(panel) => Ok(panel),
            None => self
                .linux_catalog()?
                .find(&model)
                .cloned()
                .map_err(to_unusable),
        }
    }

    /// Linux's panels alone. It is empty on a site that does not offer them.
    pub fn linux_catalog(self) -> Result<Catalog, NotReady> {
        if !self.site_index().has_linux_panels {
            return Ok(Catalog::default());
        }
        Ok(Catalog::clone(&*self.file(site_data::LINUX)?))
    }

    /// [`Panels::catalog`], whose `find` falls back to Linux's panels.
    pub fn catalog_with_linux(self) -> Result<Catalog, NotReady> {
        let (catalog, linux) = (self.catalog(), self.linux_catalog());
        Ok(catalog?.with_linux_panels(linux?))
    }

    /// Every panel. The site's panels have no sections here.
    pub fn catalog(self) -> Result<Catalog, NotReady> {
        let mut catalog = Catalog::clone(&*self.file(site_data::CATALOG)?);
        for panel in self.own() {
            catalog.insert(panel);
        }
        Ok(catalog)
    }

    /// The dangers of swapping this panel for another that takes the same cable.
    pub fn hazards(self, model: &str) -> Result<Vec<Finding>, NotReady> {
        if self.own().is_empty() && self.site_index().find(model).is_ok() {
            return Ok(self.data_of(model)?.hazards.clone());
        }
        Ok(supply_hazards(&*self.panel(model)?, &self.catalog()?))
    }

    pub fn overview(self) -> Result<Overview, NotReady> {
        let mut overview = Overview::clone(&*self.file(site_data::OVERVIEW)?);
        let own = self.own();
        if !own.is_empty() {
            overview.add_own(&own, &self.catalog()?);
        }
        Ok(overview)
    }

    pub fn search_index(self) -> Result<Arc<SearchIndex>, NotReady> {
        let mut index = self.file::<SearchIndex>(site_data::SEARCH)?;
        for panel in self.own() {
            Arc::make_mut(&mut index).add(&panel);
        }
        Ok(index)
    }

    /// A text file among the site's data.
    pub fn text(self, name: &str) -> Result<String, NotReady> {
        self.changed.track();
        Ok(String::from_utf8_lossy(&self.bytes(name)?).into_owned())
    }

    /// The user's own panels. One that has the model of a site's panel is left out.
    pub fn own(self) -> Vec<Arc<Panel>> {
        let index = self.site_index();
        let packed = self.store.try_with_value(PanelStore::own);
        (packed.unwrap_or_default().iter())
            .filter_map(|bytes| site_data::decode::<Arc<Panel>>(&bytes.to_vec()))
            .filter(|panel| index.find(&panel.model).is_err())
            .collect()
    }

    /// Starts the downloads that failed again.
    pub fn retry(self) {
        self.store.get_value().retry();
    }

    fn data_of(self, model: &str) -> Result<Arc<PanelData>, NotReady> {
        let name = self.index()?.file_of(model);
        self.file(&name.map_err(to_unusable)?)
    }

    fn file<T: DeserializeOwned + Any + Send + Sync>(self, name: &str) -> Result<Arc<T>, NotReady> {
        self.changed.track();
        let known = self.decoded.try_with_value(|files| {
            let (_, file) = files.iter().find(|(known, _)| known == name)?;
            file.clone().downcast().ok()
        });
        if let Some(file) = known.flatten() {
            return Ok(file);
        }
        let file = site_data::decode::<T>(&self.bytes(name)?);
        let file = Arc::new(file.ok_or_else(|| NotReady::Unusable(DAMAGED.to_owned()))?);
        self.decoded
            .update_value(|files| files.push((name.to_owned(), file.clone())));
        Ok(file)
    }

    fn bytes(self, name: &str) -> Result<Vec<u8>, NotReady> {
        let outcome = self.store.try_with_value(|store| store.peek(name));
        match outcome.unwrap_or_default().dyn_into::<Uint8Array>() {
            Ok(bytes) => Ok(bytes.to_vec()),
            Err(other) => Err(other
                .as_string()
                .map_or(NotReady::Loading, NotReady::Failed)),
        }
    }
}
