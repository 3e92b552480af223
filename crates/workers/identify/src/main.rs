//! What a file is, and which tools read it.

use panelsheet_identify::{self as identify, Context, ToolName};
use panelsheet_identify_jobs::IdentifyFiles;
use panelsheet_jobs::{JobResult, JsBytes, Run};
use panelsheet_label::Date;
use panelsheet_worker::js;
use panelsheet_worker::types::{Api, TextOrBytes};
use serde::Serialize;
use std::io::{BufReader, Cursor};
use ts_rs::TS;
use wasm_bindgen::prelude::*;

/// Later files of one drop are not examined.
const MAX_EXAMINED_FILES: usize = 12;
/// In UTF-16 code units. A longer string is cut, and is then still longer than the part that is examined.
const MAX_TEXT_LENGTH: u32 = 5 << 20;

#[derive(Serialize, TS)]
struct IdentifiedFile {
    /// For people to read, such as `PNG picture`.
    format: String,
    /// In order of likelihood. It is empty where no tool reads the file.
    tools: Vec<ToolName>,
}

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_identify_jobs::dispatch);

fn declare(api: &mut Api) {
    api.function(
        "identifyFile",
        "Tells from a file's content what it is, and which tools read it.",
    )
    .arg::<TextOrBytes>("file")
    .returns::<IdentifiedFile>();
}

fn get_today() -> Date {
    Date::from_unix_ms(js_sys::Date::now())
}

#[wasm_bindgen(js_name = identifyFile)]
pub fn identify_file(file: &JsValue) -> Result<JsValue, JsError> {
    let context = Context {
        catalog: &js::catalog()?,
        today: get_today(),
    };
    let found = match file.dyn_ref::<js_sys::JsString>() {
        Some(text) => {
            let start = String::from(text.slice(0, MAX_TEXT_LENGTH));
            identify::identify_file(Cursor::new(start), context)?
        }
        None => {
            let bytes = JsBytes::new(js::byte_view(file, "file")?);
            identify::identify_file(BufReader::new(bytes.reader()), context)?
        }
    };
    js::to_value(&IdentifiedFile {
        format: found.format,
        tools: found.tools,
    })
}

impl Run<IdentifyFiles> for Worker {
    fn run(job: IdentifyFiles) -> JobResult<IdentifyFiles> {
        let context = Context {
            catalog: &job.catalog,
            today: get_today(),
        };
        let mut first = None;
        for (name, file) in job.files.iter().take(MAX_EXAMINED_FILES) {
            let found = identify::identify_file(BufReader::new(file.reader()), context)?;
            if !found.tools.is_empty() {
                return Ok(found);
            }
            if let Some(lane) = identify::identify_lane_file(name) {
                return Ok(lane);
            }
            first.get_or_insert(found);
        }
        first.ok_or_else(|| JsError::new("`files` is empty; expected at least 1 file."))
    }
}
