//! Captures on their way back to a picture.

mod jobs;
mod lanes;
mod pictures;

use panelsheet_base::finding::{Finding, Severity, Verdict};
use panelsheet_base::text::excerpt;
use panelsheet_jobs::JsBytes;
use panelsheet_lvds::capture::{self, Assignment, Capture, Choices, Receiver};
use panelsheet_lvds::diagnose::Comparison;
use panelsheet_lvds::export::MAX_VCD_BYTES;
use panelsheet_lvds::{Fit, Lane};
use panelsheet_lvds_jobs::JsLanes;
use panelsheet_spec::Mapping;
use panelsheet_worker::js::{self, Input};
use panelsheet_worker::picture;
use panelsheet_worker::types::{Api, Bytes, Either, TextOrBytes};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::Cursor;
use ts_rs::TS;
use wasm_bindgen::prelude::*;

const MAX_EXPECTED_COUNT: u32 = 10_000;

/// The bytes of a capture, or a way to read them piece by piece.
type CaptureFile = Either<Bytes, FileSource>;

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_lvds_jobs::dispatch_capture);

fn declare(api: &mut Api) {
    lanes::declare(api);
    pictures::declare(api);
    api.function(
        "decodeCapture",
        "Decodes a VCD, an FST, a sigrok session, the CSV of a logic analyser or an oscilloscope, or
        a zip of lanes, at its own size. The signals are found by what they do. Throws if the file
        holds no whole line of a picture.",
    )
    .arg::<CaptureFile>("file")
    .optional::<CaptureOptions>("options")
    .returns::<DecodedCapture>();
    api.function(
        "checkCapture",
        "Decodes a capture as `decodeCapture` does, and checks its size, its timing and its pixels
        against the panel. If the pixels differ from `expected`, it names the faults that explain
        that. Without `expected`, the test patterns are tried.",
    )
    .arg::<String>("model")
    .arg::<CaptureFile>("file")
    .optional::<CheckCaptureOptions>("options")
    .returns::<CheckedCapture>();
    api.function(
        "readVcd",
        "Samples the serial lanes of a value change dump, for `decodeLanes`. The signals are found
        by what they do. `assigned` overrides that, and an empty path leaves a lane out.",
    )
    .arg::<TextOrBytes>("file")
    .optional::<BTreeMap<String, String>>("assigned")
    .returns::<Dump>();
}

/// A file that is too large to hold in memory.
#[derive(TS)]
#[expect(dead_code, reason = "it only describes an argument")]
struct FileSource {
    /// In bytes.
    size: f64,
    /// Returns the bytes from `offset` on. It is called for pieces of a few megabytes.
    #[ts(type = "(offset: number, length: number) => Uint8Array")]
    read: (),
}

#[derive(Default, Deserialize, TS)]
#[serde(default)]
#[ts(optional_fields)]
struct CaptureOptions {
    /// Three lanes are `jeida-18` and four are `vesa-24`, unless this or a manifest says otherwise.
    mapping: Option<Mapping>,
    /// The signal for any of `O0` to `EC`, or for `R`, `G`, `B`, `DE` and `CLK`. An empty path
    /// leaves a lane out.
    assigned: Option<BTreeMap<String, String>>,
    /// The seven slots of every data lane are reversed, as with Linux's `data-mirror`.
    mirror: Option<bool>,
}

#[derive(Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[ts(optional_fields)]
struct CheckCaptureOptions {
    /// The picture file that was meant, or a raw framebuffer of the panel's size. A list has one
    /// picture for each frame, from the first frame that is not skipped.
    #[serde(skip_deserializing)]
    #[ts(type = "Uint8Array | Uint8Array[]", optional)]
    expected: Option<()>,
    /// How the source fits a picture of another size to the panel. `contain`, unless given.
    fit: Option<Fit>,
    /// The mapping that counts as right. The panel's own, unless given.
    mapping: Option<Mapping>,
    /// As for `decodeCapture`.
    assigned: Option<BTreeMap<String, String>>,
    /// Mirrored slots count as right. The panel's own order, unless given.
    mirror: Option<bool>,
    /// The number of frames at the start that are not checked. A frame that the capture cuts counts as one.
    skip_frames: Option<u32>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct CheckedCapture {
    #[serde(flatten)]
    verdict: Verdict,
    /// The whole lines that the verdict covers, in all frames.
    line_count: u32,
    /// The names of `showFault`. Empty if the pixels are right, or if no known fault explains them.
    faults: Vec<String>,
    /// Null if no pixels were compared.
    comparison: Option<Comparison>,
    /// The path of each signal that was used.
    assigned: BTreeMap<String, String>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct DecodedCapture {
    /// The whole active lines of one frame.
    #[serde(with = "serde_bytes")]
    #[ts(type = "Uint8Array")]
    rgba: Vec<u8>,
    width: u32,
    height: u32,
    links: u32,
    /// Null for an RGB bus.
    mapping: Option<Mapping>,
    /// Clocks per link. Null where it was not measured, as are `vTotal` and `clockMhz`.
    h_total: Option<u32>,
    v_total: Option<u32>,
    clock_mhz: Option<f64>,
    /// The path of each signal that was used.
    assigned: BTreeMap<String, String>,
    findings: Vec<Finding>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct Dump {
    /// Whole words. Empty if no clock was found; a finding then says why.
    #[ts(type = "Lanes")]
    lanes: JsLanes,
    /// The path of every bit that could be a lane, such as `bench.tx.data[2]`.
    signals: Vec<String>,
    /// The path of each lane's signal.
    assigned: BTreeMap<String, String>,
    /// Measured, per link. Null without a time scale or a clock.
    clock_mhz: Option<f64>,
    findings: Vec<Finding>,
}

fn read(file: &JsValue, choices: &Choices) -> Result<Capture, JsError> {
    let size = js::property(file, "size").as_f64();
    let file = if js::property(file, "read").is_function() && size.is_some_and(|size| size >= 0.0) {
        JsBytes::new(file)
    } else {
        JsBytes::new(js::byte_view(file, "file")?)
    };
    Ok(Capture::read(file.reader(), choices)?)
}

#[wasm_bindgen(js_name = decodeCapture)]
pub fn decode_capture(file: &JsValue, options: &JsValue) -> Result<JsValue, JsError> {
    let options: CaptureOptions = js::options(options, "options", &[])?;
    let choices = Choices {
        mapping: options.mapping,
        mirror: options.mirror.unwrap_or_default(),
        assigned: options.assigned.into_iter().flatten().collect(),
        ..Choices::default()
    };
    let capture = read(file, &choices)?;
    let mut findings = capture.all_findings();
    findings.extend(capture.skew_note());
    let Some(frame) = capture.frame.as_ref().filter(|_| capture.height() > 0) else {
        let errors = findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error);
        let messages: Vec<_> = errors.map(|finding| finding.message.as_str()).collect();
        return Err(JsError::new(&messages.join(" ")));
    };
    js::to_value(&DecodedCapture {
        rgba: capture.rgba(),
        width: capture.width(),
        height: capture.height(),
        links: capture.links,
        mapping: capture.mapping,
        h_total: frame.h_total,
        v_total: frame.v_total,
        clock_mhz: capture.clock_mhz,
        assigned: paths_by_role(&capture.assigned),
        findings,
    })
}

/// Returns each file of `options.expected`, with its name for an error message.
fn list_expected_files(expected: JsValue) -> Result<Vec<(String, JsValue)>, JsError> {
    const NAME: &str = "options.expected";
    if expected.is_null_or_undefined() {
        return Ok(Vec::new());
    }
    let Some(list) = expected.dyn_ref::<js_sys::Array>() else {
        return Ok(vec![(NAME.to_owned(), expected)]);
    };
    if !(1..=MAX_EXPECTED_COUNT).contains(&list.length()) {
        return Err(JsError::new(&format!(
            "{NAME} has {} entries; expected 1 to {MAX_EXPECTED_COUNT}.",
            list.length()
        )));
    }
    let name_file = |(index, file)| (format!("{NAME}[{index}]"), file);
    Ok(list.iter().enumerate().map(name_file).collect())
}

#[wasm_bindgen(js_name = checkCapture)]
pub fn check_capture(model: &JsValue, file: &JsValue, given: &JsValue) -> Result<JsValue, JsError> {
    let panel = js::panel(model)?;
    let options: CheckCaptureOptions = js::options(given, "options", &["expected"])?;
    let receiver = Receiver {
        mapping: options.mapping,
        mirror: options.mirror.unwrap_or(panel.lvds.is_mirrored()),
    };
    // The pictures are read first, so that a wrong one is refused before a long capture is read.
    let files = list_expected_files(js::property(given, "expected"))?;
    let pictures = pictures::load_expected_pictures(
        files
            .iter()
            .map(|(name, file)| js::bytes(file, name, picture::MAX_FILE_BYTES)),
        &receiver.format(&panel)?,
        options.fit.unwrap_or_default(),
    )?;
    let assigned = options.assigned.into_iter().flatten().collect();
    let choices = Choices {
        skip_frames: options.skip_frames.unwrap_or_default(),
        ..Choices::for_panel(&panel, receiver, assigned)
    };
    let capture = read(file, &choices)?;
    let checked = capture.check(&panel, receiver, &pictures)?;
    js::to_value(&CheckedCapture {
        verdict: checked.verdict,
        line_count: capture.count_lines(),
        faults: checked.faults.iter().map(|fault| fault.name()).collect(),
        comparison: checked.comparison,
        assigned: paths_by_role(&capture.assigned),
    })
}

#[wasm_bindgen(js_name = readVcd)]
pub fn read_vcd(file: &JsValue, assigned: &JsValue) -> Result<JsValue, JsError> {
    let file = match js::text_or_bytes(file, "The VCD", MAX_VCD_BYTES)? {
        Input::Text(text) => text.into_bytes(),
        Input::Bytes(bytes) => bytes,
    };
    let dump = capture::read_vcd(Cursor::new(file), &chosen_lanes(assigned)?)?;
    js::to_value(&Dump {
        lanes: (&dump.lanes).into(),
        signals: dump.signals,
        assigned: paths_by_role(&dump.assigned),
        clock_mhz: dump.clock_mhz,
        findings: dump.findings,
    })
}

fn paths_by_role(assigned: &[Assignment]) -> BTreeMap<String, String> {
    let pair = |found: &Assignment| (found.role.clone(), found.path.clone());
    assigned.iter().map(pair).collect()
}

fn chosen_lanes(assigned: &JsValue) -> Result<Vec<(String, String)>, JsError> {
    if assigned.is_null_or_undefined() {
        return Ok(Vec::new());
    }
    let entry = |(key, path): (String, JsValue)| {
        let unknown = || {
            JsError::new(&format!(
                "assigned.{} is no lane. The lanes are O0 to O3, OC, E0 to E3 and EC.",
                excerpt(&key)
            ))
        };
        let lane = Lane::from_name(&key).ok_or_else(unknown)?;
        Ok((key, js::string(&path, &format!("assigned.{lane}"))?))
    };
    js::entries(assigned, "assigned")?
        .into_iter()
        .map(entry)
        .collect()
}
