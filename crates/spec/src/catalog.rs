//! The panels that a page, a worker or a command knows.

use crate::{Panel, find_similar_models};
use panelsheet_base::text::excerpt;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The most models that an error message lists.
const LISTED_MODELS: usize = 12;

/// Panels in the order of their models. A clone shares the panels, so it is cheap.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Catalog {
    panels: Arc<Vec<Arc<Panel>>>,
    /// The fallback of [`Catalog::find`].
    linux_panels: Arc<Vec<Arc<Panel>>>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("There is no panel “{asked}”. {advice}")]
pub struct UnknownPanel {
    asked: String,
    advice: String,
}

impl Catalog {
    pub fn new(panels: impl IntoIterator<Item = Panel>) -> Self {
        panels.into_iter().map(Arc::new).collect()
    }

    pub fn with_linux_panels(self, linux: Self) -> Self {
        Self {
            linux_panels: linux.panels,
            ..self
        }
    }

    /// The built-in panels and the user's own, without Linux's.
    pub fn panels(&self) -> &[Arc<Panel>] {
        &self.panels
    }

    pub fn linux_panels(&self) -> &[Arc<Panel>] {
        &self.linux_panels
    }

    /// Linux's panels, except those whose model is also in [`Catalog::panels`].
    pub fn list_unshadowed_linux_panels(&self) -> impl Iterator<Item = &Arc<Panel>> {
        let is_shadowed = |model: &str| self.panels.iter().any(|panel| panel.has_model(model));
        self.linux_panels
            .iter()
            .filter(move |panel| !is_shadowed(&panel.model))
    }

    /// Finds a panel by its model or a compatible string, in any letter case.
    /// An entry of `panels` takes precedence over Linux's panel of the same model.
    pub fn find(&self, name: &str) -> Result<&Arc<Panel>, UnknownPanel> {
        let all = || self.panels.iter().chain(self.linux_panels.iter());
        let find_model = |model: &str| all().find(|panel| panel.has_model(model));
        find_model(name)
            .or_else(|| find_model(&all().find(|panel| panel.has_compatible(name))?.model))
            .ok_or_else(|| {
                let [models, linux_models] = [&self.panels, &self.linux_panels].map(|panels| {
                    panels
                        .iter()
                        .map(|panel| panel.model.as_str())
                        .collect::<Vec<_>>()
                });
                UnknownPanel::with_linux_models(name, &models, &linux_models)
            })
    }

    /// Adds a panel. It replaces any panel with the same model.
    pub fn insert(&mut self, panel: impl Into<Arc<Panel>>) {
        let panel = panel.into();
        self.remove(&panel.model);
        let index = self
            .panels
            .partition_point(|other| other.model < panel.model);
        Arc::make_mut(&mut self.panels).insert(index, panel);
    }

    pub fn remove(&mut self, model: &str) {
        Arc::make_mut(&mut self.panels).retain(|panel| !panel.has_model(model));
    }
}

impl FromIterator<Arc<Panel>> for Catalog {
    fn from_iter<I: IntoIterator<Item = Arc<Panel>>>(panels: I) -> Self {
        let mut catalog = Self::default();
        for panel in panels {
            catalog.insert(panel);
        }
        catalog
    }
}

impl Panel {
    /// Letter case and surrounding spaces do not matter.
    pub fn has_model(&self, model: &str) -> bool {
        self.model.eq_ignore_ascii_case(model.trim())
    }

    /// Whether `name` is one of its `vendor,part` strings. Linux's panels also match by the part alone.
    pub fn has_compatible(&self, name: &str) -> bool {
        let name = name.trim();
        self.compatible.iter().any(|compatible| {
            compatible.split_once(',').is_some_and(|(_, part)| {
                compatible.eq_ignore_ascii_case(name)
                    || self.linux_version.is_some() && part.eq_ignore_ascii_case(name)
            })
        })
    }
}

impl UnknownPanel {
    pub fn new<'a>(asked: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self::with_linux_models(asked, &known.into_iter().collect::<Vec<_>>(), &[])
    }

    /// `linux_models` are too many to list, so they appear only as near matches.
    fn with_linux_models(asked: &str, known: &[&str], linux_models: &[&str]) -> Self {
        let (listed, others) = known.split_at(known.len().min(LISTED_MODELS));
        let mut advice: String = match (listed.join(", "), others.len()) {
            (list, _) if list.is_empty() => "No panels are loaded.".into(),
            (list, 0) => format!("Choose one of {list}."),
            (list, more) => format!("Choose one of {list} and {more} more."),
        };
        let similar = find_similar_models(asked, known.iter().chain(linux_models).copied());
        if !similar.is_empty() {
            advice += &format!(" Similar models: {}.", similar.join(", "));
        }
        let asked = excerpt(asked);
        Self { asked, advice }
    }
}
