//! Narrows the home page's panels by text, size, resolution, links and mapping.

use crate::overview::{COLUMNS, Overview, PanelRow};
use crate::summary::Headline;
use panelsheet_spec::{Catalog, Panel};
use std::collections::BTreeMap;

const MM_PER_INCH: f64 = 25.4;
/// The exclusive upper limit in inches, the setting's value and the label of each class of diagonal.
const SIZE_CLASSES: [(f64, &str, &str); 5] = [
    (8.0, "0-8", "Under 8″"),
    (12.0, "8-12", "8″ to 11.9″"),
    (17.0, "12-17", "12″ to 16.9″"),
    (24.0, "17-24", "17″ to 23.9″"),
    (f64::INFINITY, "24-", "24″ and over"),
];

/// A panel's option of one facet: the sort key, the setting's value and the label.
type FacetOption = (u64, String, String);

/// A property that panels can be filtered by.
#[derive(Clone, Copy)]
pub struct Facet {
    /// The name of its setting.
    pub key: &'static str,
    pub label: &'static str,
    classify: fn(&Panel) -> Option<FacetOption>,
}

#[rustfmt::skip]
pub const FACETS: [Facet; 4] = [
    Facet { key: "size", label: "Size", classify: classify_size },
    Facet { key: "resolution", label: "Resolution", classify: classify_resolution },
    Facet { key: "links", label: "Link count", classify: classify_links },
    Facet { key: "mapping", label: "Mapping", classify: classify_mapping },
];

fn classify_size(panel: &Panel) -> Option<FacetOption> {
    let inches = compute_diagonal_inches(panel)?;
    let index = SIZE_CLASSES
        .iter()
        .position(|(limit, ..)| inches < *limit)?;
    let (_, value, label) = SIZE_CLASSES[index];
    Some((index as u64, value.to_owned(), label.to_owned()))
}

fn classify_resolution(panel: &Panel) -> Option<FacetOption> {
    let (width, height) = (
        panel.display.pixels.value.width,
        panel.display.pixels.value.height,
    );
    let sort_key = u64::from(width) << 32 | u64::from(height);
    Some((
        sort_key,
        format!("{width}x{height}"),
        format!("{width} × {height}"),
    ))
}

fn classify_links(panel: &Panel) -> Option<FacetOption> {
    let links = panel.lvds.links;
    let label = if links == 1 { "1 link" } else { "2 links" };
    Some((links.into(), links.to_string(), label.to_owned()))
}

fn classify_mapping(panel: &Panel) -> Option<FacetOption> {
    let mapping = panel.lvds.mapping.value;
    Some((
        mapping as u64,
        mapping.name().to_owned(),
        mapping.name().to_owned(),
    ))
}

/// Returns the stated diagonal, or else that of the active area to a tenth of an inch.
fn compute_diagonal_inches(panel: &Panel) -> Option<f64> {
    let stated = panel
        .display
        .diagonal_inch
        .as_ref()
        .map(|inches| inches.value);
    stated.or_else(|| {
        let area = panel.mechanical.active_mm.as_ref()?;
        Some((area.width.value.hypot(area.height.value) / MM_PER_INCH * 10.0).round() / 10.0)
    })
}

impl Facet {
    /// Returns the value and the label of each option that a panel of `catalog` has.
    pub fn list_options(self, catalog: &Catalog) -> Vec<(String, String)> {
        let panels = catalog.panels().iter().chain(catalog.linux_panels());
        let mut options = BTreeMap::new();
        for (sort_key, value, label) in panels.filter_map(|panel| (self.classify)(panel)) {
            options.insert(sort_key, (value, label));
        }
        options.into_values().collect()
    }
}

pub struct PanelFilter {
    text: String,
    /// One for each of [`FACETS`].
    values: [Option<String>; 4],
}

impl PanelFilter {
    pub fn from_settings(get_setting: impl Fn(&str) -> Option<String>) -> Self {
        Self {
            text: get_setting("filter").unwrap_or_default(),
            values: FACETS.map(|facet| get_setting(facet.key).filter(|value| !value.is_empty())),
        }
    }

    /// A panel whose value of a chosen facet is unknown does not match.
    pub fn matches(&self, row: &PanelRow, panel: &Panel) -> bool {
        let text = self.text.trim().to_ascii_lowercase();
        let has_text = row.holds(&text)
            || panel
                .compatible
                .iter()
                .any(|compatible| compatible.contains(&text));
        let has_value = |(facet, chosen): (&Facet, &Option<String>)| {
            chosen.is_none() || (facet.classify)(panel).map(|(_, value, _)| value) == *chosen
        };
        has_text && FACETS.iter().zip(&self.values).all(has_value)
    }
}

/// Returns the rows of Linux's panels, except those that a built-in or own panel shadows.
pub fn build_linux_overview(catalog: &Catalog) -> Overview {
    let linux: Catalog = catalog.list_unshadowed_linux_panels().cloned().collect();
    let mut overview = Overview::new(&linux);
    for (row, panel) in overview.rows.iter_mut().zip(linux.panels()) {
        row.cells[0] = compute_diagonal_inches(panel).map(|inches| Headline {
            name: COLUMNS[0].1.to_owned(),
            text: format!("{inches}″"),
            anchor: String::new(),
            value: inches,
        });
    }
    overview
}
