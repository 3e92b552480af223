//! Tells from a file's content what it is, and which tools read it.
//!
//! A signature decides where there is one. Other files are offered to the tools' own readers.

mod archive;
mod binary;
mod readers;

use panelsheet_base::picture::RawFormat;
use panelsheet_base::signature::detect_format;
use panelsheet_label::Date;
use panelsheet_spec::{Catalog, Panel};
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Seek, SeekFrom};

/// Only this much of a file is examined, apart from a zip's directory and a dump's header.
const MAX_HEAD_BYTES: usize = panelsheet_timing::read::MAX_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ts_rs::TS)]
#[serde(rename_all = "lowercase")]
pub enum ToolName {
    Panel,
    Datasheet,
    Board,
    Timing,
    Picture,
    Capture,
    Touch,
    Label,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Identification {
    pub format: String,
    /// In order of likelihood. It is empty where no tool reads the file.
    pub tools: Vec<ToolName>,
    /// The panels that the file is for. `None` means that the file does not say.
    pub models: Option<Vec<String>>,
}

impl Identification {
    fn new(format: &str, tools: &[ToolName]) -> Self {
        Self {
            format: format.to_owned(),
            tools: tools.to_vec(),
            models: None,
        }
    }

    fn with_models(self, models: Vec<String>) -> Self {
        Self {
            models: Some(models),
            ..self
        }
    }
}

/// What the readers need besides the file.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub catalog: &'a Catalog,
    pub today: Date,
}

impl Context<'_> {
    fn list_models(self, predicate: impl Fn(&Panel) -> bool) -> Vec<String> {
        let mut models: Vec<String> = Vec::new();
        for panel in self
            .catalog
            .panels()
            .iter()
            .chain(self.catalog.linux_panels())
        {
            let is_shadowed = self
                .catalog
                .find(&panel.model)
                .is_ok_and(|found| !std::sync::Arc::ptr_eq(found, panel));
            if !is_shadowed && predicate(panel) {
                models.push(panel.model.clone());
            }
        }
        models
    }
}

/// The start of a file.
struct Head {
    bytes: Vec<u8>,
    file_size: u64,
}

impl Head {
    fn is_whole_file(&self) -> bool {
        self.bytes.len() as u64 == self.file_size
    }
}

pub fn identify_file(mut source: impl Read + Seek, context: Context) -> io::Result<Identification> {
    let file_size = source.seek(SeekFrom::End(0))?;
    source.rewind()?;
    let mut bytes = Vec::new();
    (&mut source)
        .take(MAX_HEAD_BYTES as u64)
        .read_to_end(&mut bytes)?;
    let head = Head { bytes, file_size };
    if let Some(format) = detect_format(&head.bytes) {
        return Ok(binary::identify_by_signature(
            format, &head, source, context,
        ));
    }
    let identification = readers::identify_by_readers(&head, source, context);
    let is_unknown_binary = identification.format == readers::UNKNOWN_BINARY;
    let framebuffer = is_unknown_binary.then(|| identify_framebuffer(file_size, context));
    Ok(framebuffer.flatten().unwrap_or(identification))
}

/// A framebuffer has no header, so only its length shows what it is.
fn identify_framebuffer(file_size: u64, context: Context) -> Option<Identification> {
    let models = context.list_models(|panel| {
        let pixels = &panel.display.pixels.value;
        RawFormat::of_length(file_size, pixels.width, pixels.height).is_some()
    });
    (!models.is_empty())
        .then(|| Identification::new("raw framebuffer", &[ToolName::Picture]).with_models(models))
}

/// A lane file holds bits alone, so only its name shows what it is.
pub fn identify_lane_file(file_name: &str) -> Option<Identification> {
    panelsheet_lvds::bundle::lane_of(file_name)
        .map(|_| Identification::new("LVDS lane file", &[ToolName::Capture]))
}

fn contains_bytes(haystack: &[u8], needle: &[u8]) -> bool {
    haystack
        .windows(needle.len())
        .any(|window| window == needle)
}
