//! The jobs of the LVDS page.

use panelsheet_base::finding::Finding;
use panelsheet_jobs::{JsBytes, Packed, jobs};
use panelsheet_lvds::bundle::Manifest;
use panelsheet_lvds::capture::{Receiver, Report};
use panelsheet_lvds::diagnose::Comparison;
use panelsheet_lvds::export::ExportKind;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds::{Fit, Lane, Lanes, MAX_LANE_BYTES, Options, RawFormat};
use panelsheet_spec::{Mapping, Panel};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

/// Lanes that stay in JavaScript's memory, as `{ O0: Uint8Array, … }`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct JsLanes(pub BTreeMap<Lane, JsBytes>);

impl From<&Lanes> for JsLanes {
    fn from(lanes: &Lanes) -> Self {
        let arrays = lanes.iter().map(|(lane, bytes)| (lane, bytes.into()));
        Self(arrays.collect())
    }
}

impl JsLanes {
    pub fn read(&self) -> io::Result<Lanes> {
        let read = |(&lane, bytes): (&Lane, &JsBytes)| {
            Ok((lane, bytes.read(lane.name(), MAX_LANE_BYTES)?))
        };
        self.0.iter().map(read).collect()
    }
}

/// The panel, and how a frame is sent to it.
#[derive(Serialize, Deserialize)]
pub struct Sending {
    pub panel: Packed<Arc<Panel>>,
    pub options: Options,
    pub clock_mhz: f64,
}

#[derive(Serialize, Deserialize)]
pub enum PictureSource {
    Pattern(Pattern),
    File(JsBytes),
    /// The RGBA of an earlier reply, which already has the panel's size.
    Fitted(JsBytes),
}

#[derive(Serialize, Deserialize)]
pub struct EncodeFrame {
    pub sending: Sending,
    pub source: PictureSource,
}

#[derive(Serialize, Deserialize)]
pub struct EncodedFrame {
    /// Left out when the request brought it.
    pub rgba: Option<JsBytes>,
    pub lanes: JsLanes,
    pub manifest: Manifest,
    /// What was done to a picture file.
    pub notes: Vec<Finding>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum FrameFile {
    Bitstreams,
    Export(ExportKind),
}

/// The reply is a Blob, ready to download.
#[derive(Serialize, Deserialize)]
pub struct WriteFrame {
    pub sending: Sending,
    pub lanes: JsLanes,
    pub file: FrameFile,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum PictureFile {
    Png,
    Raw(RawFormat),
}

/// The reply is a Blob, ready to download.
#[derive(Serialize, Deserialize)]
pub struct WritePicture {
    pub width: u32,
    pub height: u32,
    pub rgba: JsBytes,
    pub file: PictureFile,
}

#[derive(Serialize, Deserialize)]
pub struct ShowFault {
    pub panel: Packed<Arc<Panel>>,
    pub rgba: JsBytes,
    /// The fault's name, as in the API.
    pub fault: String,
}

#[derive(Serialize, Deserialize)]
pub struct ShownFault {
    pub rgba: JsBytes,
    pub locks: bool,
}

#[derive(Serialize, Deserialize)]
pub struct DecodeFiles {
    pub panel: Packed<Arc<Panel>>,
    pub receiver: Receiver,
    /// One recording, or any mix of zips and lane files. Each comes with its name.
    pub files: Vec<(String, JsBytes)>,
    /// The roles for which the user chose a signal, and that signal's path.
    pub assigned: Vec<(String, String)>,
    pub skip_frames: u32,
}

#[derive(Serialize, Deserialize)]
pub struct DecodedFiles {
    /// Absent without a whole line.
    pub rgba: Option<JsBytes>,
    pub report: Packed<Report>,
    pub words: CapturedWords,
}

/// What a comparison needs of a capture, so that it does not read the files again.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CapturedWords {
    /// In time order. Empty if no clock was found.
    pub segments: Vec<CapturedSegment>,
    /// The mapping by which an RGB bus was made into lanes.
    pub bus_mapping: Option<Mapping>,
    pub receiver: Receiver,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CapturedSegment {
    pub lanes: JsLanes,
    pub clocks: usize,
    pub first_frame: u32,
    /// The start and the end of each frame, in clocks.
    pub frames: Vec<(usize, usize)>,
}

#[derive(Serialize, Deserialize)]
pub struct ComparePicture {
    pub panel: Packed<Arc<Panel>>,
    pub words: CapturedWords,
    /// One picture file, or one for each frame. With none, the test patterns are tried.
    pub expected: Vec<JsBytes>,
    pub fit: Fit,
}

#[derive(Serialize, Deserialize)]
pub struct ComparedPicture {
    pub comparison: Packed<Option<Comparison>>,
    /// The RGBA of the difference picture, and its width. Absent if no pixel is wrong.
    pub difference: Option<(JsBytes, u32)>,
    /// The first wrong pixel's position in the difference picture.
    pub difference_position: (u32, u32),
    pub findings: Vec<Finding>,
}

jobs!(dispatch in "lvds-worker":
    EncodeFrame => EncodedFrame,
    WriteFrame => JsBytes,
    WritePicture => JsBytes,
    ShowFault => ShownFault,
);

jobs!(dispatch_capture in "capture-worker":
    DecodeFiles => DecodedFiles,
    ComparePicture => ComparedPicture,
);
