//! The tools, as routes and menus name them.

use panelsheet_sheet::site_data::{Index, Listing};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tool {
    /// The name in routes and in element names.
    pub name: &'static str,
    pub tab: &'static str,
    pub title: &'static str,
    pub purpose: &'static str,
}

impl Tool {
    pub const TIMING: Self = Self {
        name: "timing",
        tab: "Timing",
        title: "Timing calculator",
        purpose: "Check a video mode against the panel's limits, repair it, and export it as a device tree, an EDID or Verilog.",
    };
    pub const LVDS: Self = Self {
        name: "lvds",
        tab: "LVDS",
        title: "LVDS workbench",
        purpose: "Turn a picture into LVDS bitstreams, decode a capture into a picture, or find a wiring fault.",
    };
    pub const POWER: Self = Self {
        name: "power",
        tab: "Power",
        title: "Power",
        purpose: "Check your power-on and power-off delays, and choose the size of the supply and the backlight driver.",
    };
    pub const TOUCH: Self = Self {
        name: "touch",
        tab: "Touch",
        title: "Touch decoder",
        purpose: "Decode a capture of I²C, USB or Linux input events, and see where each finger touched the screen.",
    };
    pub const BRINGUP: Self = Self {
        name: "bringup",
        tab: "Bring-up",
        title: "Board bring-up",
        purpose: "Download a C header for your firmware and a wiring list for your schematic, and print a checklist for the first board.",
    };
    pub const BOARD: Self = Self {
        name: "board",
        tab: "Board",
        title: "Board review",
        purpose: "Check a Linux device tree against its panel, or export an overlay with all that the board needs.",
    };
    pub const LABEL: Self = Self {
        name: "label",
        tab: "Label",
        title: "Label decoder",
        purpose: "Find out what a panel's label says. Type, scan or photograph one label, or check a whole shipment.",
    };
    pub const COMPARE: Self = Self {
        name: "compare",
        tab: "Compare",
        title: "Compare panels",
        purpose: "See how panels differ, and whether one can replace another.",
    };
    pub const DATASHEET: Self = Self {
        name: "datasheet",
        tab: "PDF",
        title: "Read a datasheet",
        purpose: "Drop a panel's PDF datasheet, check each value beside its page, and use the tools on that panel.",
    };
    pub const ADD: Self = Self {
        name: "add",
        tab: "Add your panel",
        title: "Add your panel",
        purpose: "Use the tools on your own panel. Paste a device-tree node, a modeline or an EDID, or type seven values.",
    };
    /// It is in no menu, takes no input, and has no HTML file.
    pub const STORAGE: Self = Self {
        name: "storage",
        tab: "Stored data",
        title: "Stored data",
        purpose: "See and remove what this browser stores for you. None of it leaves the browser.",
    };
    /// The tools that need no panel in their route.
    pub const ALONE: [Self; 5] = [
        Self::DATASHEET,
        Self::BOARD,
        Self::COMPARE,
        Self::LABEL,
        Self::ADD,
    ];
    pub const ON_PANEL: [Self; 5] = [
        Self::TIMING,
        Self::LVDS,
        Self::POWER,
        Self::TOUCH,
        Self::BRINGUP,
    ];

    /// The tools to offer for a panel.
    pub fn on(listing: &Listing) -> impl Iterator<Item = Self> {
        Self::ON_PANEL
            .into_iter()
            .filter(|tool| tool.suits(listing))
    }

    /// Returns the tools of [`Self::ALONE`] that menus offer. The label decoder needs a panel with label data.
    pub fn list_standalone(index: &Index) -> impl Iterator<Item = Self> + use<> {
        let has_labels = index.has_labels;
        (Self::ALONE.into_iter()).filter(move |tool| has_labels || *tool != Self::LABEL)
    }

    pub fn suits(self, listing: &Listing) -> bool {
        self != Self::TOUCH || listing.touch
    }

    pub fn route(self, model: Option<&str>) -> String {
        match model {
            Some(model) => format!("{}/{}", super::sheet_route(model), self.name),
            None => format!("#/{}", self.name),
        }
    }
}
