//! What the touch tool needs to know about a panel.

use super::{Error, Layout};
use panelsheet_spec::{Catalog, Panel, Touch};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sensor {
    pub model: String,
    pub touch: Touch,
    pub layout: Layout,
    /// The display's width and height.
    pub pixels: [u32; 2],
    /// The module's width and height.
    pub outline_mm: [f64; 2],
}

impl Sensor {
    pub fn of(panel: &Panel) -> Result<Self, Error> {
        let touch = panel.touch.clone();
        let touch = touch.ok_or_else(|| Error::NoSensor(panel.model.clone()))?;
        let (pixels, outline) = (&panel.display.pixels.value, &panel.mechanical.outline_mm);
        let glass = &touch.active_mm.value;
        let outline_mm = outline
            .as_ref()
            .map_or([glass.width, glass.height], |size| {
                [size.width.typ, size.height.typ]
            });
        Ok(Self {
            model: panel.model.clone(),
            layout: Layout::new(&touch.report),
            touch,
            pixels: [pixels.width, pixels.height],
            outline_mm,
        })
    }

    /// The sensor of the first panel that has one.
    pub fn first(catalog: &Catalog) -> Result<Self, Error> {
        let mut panels = catalog.panels().iter();
        let first = panels.find_map(|panel| Self::of(panel).ok());
        first.ok_or(Error::NoPanel)
    }
}
