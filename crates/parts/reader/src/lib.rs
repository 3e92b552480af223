//! The reader of panel files. It holds a TOML parser, so it loads only when someone adds a panel.

use panelsheet_spec::{FileErrors, Panel, load};
use panelsheet_wire::Request;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Serialize, Deserialize)]
pub struct ReadPanel {
    pub file_name: String,
    pub source: String,
    /// The text of each family file, by the family's name.
    pub families: BTreeMap<String, String>,
}

impl Request for ReadPanel {
    const PART: &'static str = "reader";
    const NAME: &'static str = "read-panel";
    type Reply = Result<Panel, FileErrors>;

    fn answer(self) -> Self::Reply {
        load::text(&self.file_name, &self.source, &self.families)
    }
}
