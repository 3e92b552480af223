//! The data files of a site. A page downloads the index, and then only the files that it shows.
//!
//! The files are postcard, and are only read by the release that wrote them.

use crate::overview::Overview;
use crate::search::SearchIndex;
use panelsheet_base::finding::Finding;
use panelsheet_compare::supply_hazards;
use panelsheet_spec::{Catalog, Panel, UnknownPanel};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::sync::Arc;

/// Holds the [`Index`].
pub const INDEX: &str = "index.bin";
/// Holds a [`Catalog`] whose panels have no sections.
pub const CATALOG: &str = "catalog.bin";
/// Holds a [`Catalog`] of Linux's panels. Only a site that offers them has this file.
pub const LINUX: &str = "linux.bin";
/// Holds the [`Overview`].
pub const OVERVIEW: &str = "rows.bin";
/// Holds the [`SearchIndex`].
pub const SEARCH: &str = "search.bin";

/// What menus and routes need to know about a panel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub model: String,
    pub vendor: Option<String>,
    pub touch: bool,
    /// The user added this panel.
    pub own: bool,
    /// Set for one of Linux's panels.
    pub linux_version: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Index {
    listings: Vec<Listing>,
    /// The site has the file [`LINUX`].
    pub has_linux_panels: bool,
    /// At least one panel has label data.
    pub has_labels: bool,
}

/// One panel, with the dangers that it shares with the site's other panels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PanelData {
    pub panel: Arc<Panel>,
    pub hazards: Vec<Finding>,
}

impl Listing {
    pub fn of(panel: &Panel, own: bool) -> Self {
        Self {
            model: panel.model.clone(),
            vendor: panel.vendor.clone(),
            touch: panel.touch.is_some(),
            own,
            linux_version: panel.linux_version.clone(),
        }
    }
}

impl Index {
    /// The site's panels, and then the user's own.
    pub fn listings(&self) -> &[Listing] {
        &self.listings
    }

    /// Finds a panel by its model, in any letter case.
    pub fn find(&self, model: &str) -> Result<&Listing, UnknownPanel> {
        self.position(model)
            .map(|position| &self.listings[position])
    }

    /// The name of the file that holds a panel's [`PanelData`].
    pub fn file_of(&self, model: &str) -> Result<String, UnknownPanel> {
        self.position(model).map(panel_file)
    }

    pub fn add_own(&mut self, panel: &Panel) {
        self.listings.push(Listing::of(panel, true));
        self.has_labels |= panel.label.is_some();
    }

    pub fn add_listing(&mut self, listing: Listing) {
        self.listings.push(listing);
    }

    fn position(&self, model: &str) -> Result<usize, UnknownPanel> {
        let models = self.listings.iter().map(|listing| listing.model.as_str());
        let position = (models.clone()).position(|known| known.eq_ignore_ascii_case(model.trim()));
        position.ok_or_else(|| UnknownPanel::new(model, models))
    }
}

/// Every data file of a site, by name.
pub fn pack(catalog: &Catalog) -> Vec<(String, Vec<u8>)> {
    let panels = catalog.panels();
    let listings = panels.iter().map(|panel| Listing::of(panel, false));
    let without_sections = Catalog::new(panels.iter().map(|panel| Panel {
        sections: Vec::new(),
        ..Panel::clone(panel)
    }));
    let index = Index {
        listings: listings.collect(),
        has_linux_panels: !catalog.linux_panels().is_empty(),
        has_labels: panels.iter().any(|panel| panel.label.is_some()),
    };
    let mut files = vec![
        (INDEX.to_owned(), encode(&index)),
        (CATALOG.to_owned(), encode(&without_sections)),
        (OVERVIEW.to_owned(), encode(&Overview::new(catalog))),
        (SEARCH.to_owned(), encode(&SearchIndex::new(catalog))),
    ];
    if index.has_linux_panels {
        let linux: Catalog = catalog.linux_panels().iter().cloned().collect();
        files.push((LINUX.to_owned(), encode(&linux)));
    }
    files.extend(panels.iter().enumerate().map(|(position, panel)| {
        let data = PanelData {
            panel: panel.clone(),
            hazards: supply_hazards(panel, catalog),
        };
        (panel_file(position), encode(&data))
    }));
    files
}

pub fn encode<T: Serialize>(value: &T) -> Vec<u8> {
    postcard::to_allocvec(value).expect("the site's data has no type that postcard refuses")
}

/// Gives `None` if the bytes are cut short or hold something else, such as a host's error page.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (value, rest) = postcard::take_from_bytes(bytes).ok()?;
    rest.is_empty().then_some(value)
}

/// A model may hold characters that a file name may not, so the files are numbered.
fn panel_file(position: usize) -> String {
    format!("panel-{position}.bin")
}
