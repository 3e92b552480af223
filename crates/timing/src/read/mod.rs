//! Finds the modes in whatever was pasted or dropped.
//!
//! The source is first reduced to what is in force. Every reader then sees all of that text and
//! takes what it knows, so formats may be mixed and prose may surround them.

mod bare;
mod connection;
mod description;
mod dialect;
mod edid;
mod edid_report;
mod expression;
mod facts;
mod flags;
mod found;
mod hex;
mod in_force;
mod kms;
mod modeline;
mod modetest;
mod nodes;
mod refusal;
mod report;
mod selection;
mod tree;
mod usage;
mod vbt;
mod words;
mod xrandr;

use super::Mode;
pub(super) use connection::PixelOrder;
use dialect::Names;
pub(super) use edid::HEADER as EDID_HEADER;
use expression::Defines;
pub(super) use facts::{Bounds, PanelFacts};
use found::FoundModes;
pub(super) use found::{CheckedMode, USUAL_FRAME_RATES_HZ};
use in_force::Reason;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::text;
use panelsheet_devicetree as devicetree;
use panelsheet_spec::Panel;
use serde::{Deserialize, Serialize};

pub const MAX_BYTES: usize = 4 << 20;
pub const MAX_MODES: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ts_rs::TS)]
pub struct Reading {
    /// In the input's order, and never empty.
    pub modes: Vec<Mode>,
    pub findings: Vec<Finding>,
    /// What the input was taken for, such as `X modeline` or `EDID, xrandr mode`.
    pub format: String,
}

impl Reading {
    /// The mode to load.
    pub fn first_for(&self, panel: &Panel) -> Option<&Mode> {
        self.modes.get(choose_mode(panel, &self.modes)?)
    }
}

/// Among the modes in use, the index of the native one, or else of one of the panel's size, or else of the first.
pub fn choose_mode(panel: &Panel, modes: &[Mode]) -> Option<usize> {
    let fits = |mode: &Mode| mode.has_size_of(panel) && !mode.interlaced;
    (0..modes.len()).min_by_key(|&index| {
        let mode = &modes[index];
        (mode.unused, !mode.preferred, !fits(mode))
    })
}

/// A reading, with all that the source says about the panels that use its modes.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub reading: Reading,
    pub(super) modes: Vec<CheckedMode>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ReadError {
    #[error("The input is empty. Paste a timing, or choose a file that holds one.")]
    Empty,
    #[error("The input is {0} bytes long; the limit is 4 MiB. Keep only the part with the timing.")]
    TooLong(usize),
    #[error("This compiled device tree is cut short or damaged. Copy it from the board again.")]
    DamagedTree,
    #[error(
        "This file is not text, and it does not start as an EDID or a compiled device tree does."
    )]
    Binary,
    /// Holds an explanation that fits the kind of input.
    #[error("No timing found. {0}")]
    NoTiming(&'static str),
    /// A format was recognised, but none of its modes could be used.
    #[error("{0}")]
    Unreadable(String),
}

/// Reads a binary EDID, a compiled device tree, or text in any encoding.
pub fn from_bytes(bytes: &[u8]) -> Result<Reading, ReadError> {
    Ok(Source::from_bytes(bytes)?.reading)
}

pub fn from_text(text: &str) -> Result<Reading, ReadError> {
    Ok(Source::from_text(text)?.reading)
}

impl Source {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ReadError> {
        if bytes.len() > MAX_BYTES {
            return Err(ReadError::TooLong(bytes.len()));
        }
        if bytes.starts_with(&devicetree::BLOB_MAGIC) {
            return read_blob(bytes);
        }
        if bytes.starts_with(&EDID_HEADER) {
            let mut found = FoundModes::default();
            edid::read(bytes, None, &mut found);
            return report::finish(found, || ReadError::Binary);
        }
        if bytes.starts_with(vbt::BINARY_SIGNATURE) {
            return Err(ReadError::NoTiming(refusal::BINARY_VBT));
        }
        let text = text::decode(bytes);
        match read(&text) {
            Err(ReadError::NoTiming(_)) if text.contains('\0') => Err(ReadError::Binary),
            source => source,
        }
    }

    pub fn from_text(text: &str) -> Result<Self, ReadError> {
        if text.len() > MAX_BYTES {
            return Err(ReadError::TooLong(text.len()));
        }
        read(&text::normalise(text))
    }
}

fn read_blob(bytes: &[u8]) -> Result<Source, ReadError> {
    let blob = devicetree::parse_blob(bytes).map_err(|error| match error {
        devicetree::Error::CorruptBlob(_) => ReadError::DamagedTree,
        _ => ReadError::Unreadable(error.to_string()),
    })?;
    let names = Names::new();
    let values = tree::list_blob_values(&blob, &names);
    let mut found = FoundModes::default();
    nodes::read(
        &tree::Tree::from_blob(&blob, &values, &names),
        &Defines::default(),
        &mut found,
    );
    for id in blob.iter_nodes() {
        let properties = blob[id].properties.iter();
        let edids = properties.filter(|(name, _)| name.ends_with("edid"));
        for bytes in edids.filter_map(|(_, property)| property.value.to_bytes()) {
            edid::read(&bytes, Some(id.0), &mut found);
        }
    }
    // A blob has no lines: `line` holds the node's index.
    found.entries.sort_by_key(|entry| entry.line);
    found.entries.iter_mut().for_each(|entry| entry.line = None);
    report::finish(found, || ReadError::NoTiming(refusal::DEVICE_TREE))
}

fn read(text: &str) -> Result<Source, ReadError> {
    let text = words::plain(text);
    if text.trim().is_empty() {
        return Err(ReadError::Empty);
    }
    let names = Names::new();
    let in_force = in_force::reduce(&text);
    let builds = in_force.builds.iter();
    let mut found = report::merge(builds.map(|build| (build, read_build(&build.text, &names))));
    if in_force.is_cut_short {
        let message = "The input has too many undecided #if branches to read them all, so modes may be missing. Keep only the branch that you need.";
        found
            .findings
            .push(Finding::inconclusive(FindingCode::TooManyModes, message));
    }
    for (reason, aside) in in_force
        .set_aside
        .iter()
        .filter(|(_, aside)| !aside.trim().is_empty())
    {
        let (modes, first_line) = inspect(aside, &names);
        // A `#` before a command may be root's prompt, and people post modelines as comments.
        let is_command =
            |format: &str| modeline::FORMATS.contains(&format) || format.starts_with("fbset");
        let are_commands =
            !modes.entries.is_empty() && modes.entries.iter().all(|entry| is_command(entry.format));
        if *reason == Reason::Comment && found.entries.is_empty() && are_commands {
            found = modes;
            let message = "The only modes here are commented out. They were read anyway.";
            found.remark(Finding::note(FindingCode::CommentedOut, message));
        } else if let Some(line) = first_line {
            found.set_aside(line, reason.clause());
        }
    }
    report::finish(found, || refusal::explain(&in_force.builds[0].text))
}

/// The modes of a text that is not in force, and its first line that holds a timing value.
fn inspect(text: &str, names: &Names) -> (FoundModes, Option<usize>) {
    let device_tree = devicetree::parse_source(text).unwrap_or_default();
    let tree = tree::scan(text, &device_tree, names);
    let found = read_with_tree(text, &tree);
    let fields = tree.nodes.iter().flat_map(|node| &node.fields);
    let is_assignment = |field: &&tree::Field| {
        let is_written_out = field.is_code || field.separator == '=';
        field.name.is_timing()
            && is_written_out
            && field.value.contains(|c: char| c.is_ascii_digit())
    };
    let field_lines = fields.filter(is_assignment).map(|field| field.line);
    let mode_lines = found.modes().into_iter().filter_map(|(line, _)| line);
    let first_line = field_lines.chain(mode_lines).min();
    (found, first_line)
}

fn read_build(text: &str, names: &Names) -> FoundModes {
    match devicetree::parse_source(text) {
        Ok(device_tree) => read_with_tree(text, &tree::scan(text, &device_tree, names)),
        Err(error) => {
            let mut found = FoundModes::default();
            found.add(None, dialect::DEVICE_TREE_FORMAT, Err(error.to_string()));
            found
        }
    }
}

fn read_with_tree(text: &str, tree: &tree::Tree) -> FoundModes {
    let mut found = FoundModes::default();
    if vbt::is_vbt_report(text) {
        vbt::read(&words::lines(text), &mut found);
        return found;
    }
    nodes::read(tree, &Defines::of(text), &mut found);
    // This parameter of the Raspberry Pi's overlay has no value, so it is no field.
    if words::has(text, "vc4-kms-dpi-generic") && words::has(text, "rgb666") {
        let modes = found
            .entries
            .iter_mut()
            .filter_map(|entry| entry.outcome.as_mut().ok());
        for panel in modes.flat_map(|mode| &mut mode.panels) {
            panel.connection.bits_per_colour.get_or_insert(6);
        }
    }
    for (line, bytes) in hex::dumps(text) {
        if !found.has_scaler {
            edid::read(&bytes, Some(line), &mut found);
        } else if bytes.starts_with(&EDID_HEADER) {
            found.set_aside(
                line,
                "they are the EDID of the scaler's video input, and not the panel's timing",
            );
        }
    }
    let joined = in_force::unwrapped(text);
    let lines = words::lines(&joined);
    edid_report::read(&lines, &mut found);
    modeline::read(&lines, &mut found);
    modetest::read(&lines, &mut found);
    xrandr::read(&lines, &mut found);
    kms::read(&lines, &mut found);
    found
}
