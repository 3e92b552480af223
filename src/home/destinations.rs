//! The pages that an identified file can be opened on.

use panelsheet_identify::{Identification, ToolName};
use panelsheet_routes::Tool;
use panelsheet_spec::Catalog;

/// Each tool's job, and the files that it reads.
#[rustfmt::skip]
pub const TOOL_DESCRIPTIONS: [(ToolName, &str, &str); 8] = [
    (ToolName::Datasheet, "Read a datasheet", "A PDF, or text copied from one"),
    (ToolName::Board, "Review a board", "A device tree as .dts or .dtb, or a tar or zip of /proc/device-tree"),
    (ToolName::Timing, "Check a timing", "A modeline, an EDID, a panel-timing node, a driver’s mode, or the output of xrandr or modetest"),
    (ToolName::Panel, "Add a panel", "A panel file, or any timing"),
    (ToolName::Picture, "Encode a picture as LVDS", "PNG, JPEG, BMP, GIF, WebP, TIFF, Netpbm or a raw framebuffer"),
    (ToolName::Capture, "Decode an LVDS capture", "VCD, FST, sigrok, an analyser’s or oscilloscope’s CSV, or a bitstream archive"),
    (ToolName::Touch, "Decode touches", "An I²C capture or log with touch reports, a USB HID recording, or Linux input events"),
    (ToolName::Label, "Read labels", "A photo of a label, or a list of label codes as text, CSV or a workbook"),
];

/// One tool that reads the file.
pub struct Destination {
    pub job: &'static str,
    tool: ToolName,
    /// The panels to offer. It is empty for a tool that needs none.
    pub models: Vec<String>,
}

impl Destination {
    pub fn new(tool: ToolName, file: &Identification, catalog: &Catalog, last_model: &str) -> Self {
        let description = TOOL_DESCRIPTIONS.iter().find(|(name, ..)| *name == tool);
        Self {
            job: description.map_or("", |(_, job, _)| job),
            tool,
            models: list_offered_models(tool, file, catalog, last_model),
        }
    }

    /// Returns `None` while there are several panels to choose from.
    pub fn get_only_route(&self) -> Option<String> {
        (self.models.len() <= 1).then(|| self.build_route(self.models.first().map(String::as_str)))
    }

    pub fn build_route(&self, model: Option<&str>) -> String {
        match self.tool {
            ToolName::Panel => Tool::ADD.route(None),
            ToolName::Datasheet => "#/datasheet".to_owned(),
            ToolName::Board => "#/board".to_owned(),
            ToolName::Label => Tool::LABEL.route(None),
            ToolName::Timing => Tool::TIMING.route(model),
            ToolName::Picture => Tool::LVDS.route(model),
            ToolName::Capture => Tool::LVDS.route(model) + "?view=decode",
            ToolName::Touch => Tool::TOUCH.route(model),
        }
    }
}

/// Returns the only panel that fits, or else the last one used and those that fit.
fn list_offered_models(
    tool: ToolName,
    file: &Identification,
    catalog: &Catalog,
    last_model: &str,
) -> Vec<String> {
    if !matches!(
        tool,
        ToolName::Timing | ToolName::Picture | ToolName::Capture | ToolName::Touch
    ) {
        return Vec::new();
    }
    let is_usable = |model: &str| {
        catalog
            .find(model)
            .is_ok_and(|panel| tool != ToolName::Touch || panel.touch.is_some())
    };
    let mut models = file
        .models
        .clone()
        .filter(|_| tool != ToolName::Touch)
        .unwrap_or_default();
    if models.is_empty() {
        models = catalog
            .panels()
            .iter()
            .map(|panel| panel.model.clone())
            .filter(|model| is_usable(model))
            .collect();
    }
    if models.len() != 1
        && is_usable(last_model)
        && let Ok(last) = catalog.find(last_model)
    {
        models.retain(|model| *model != last.model);
        models.insert(0, last.model.clone());
    }
    models
}
