//! The LVDS tool: its functions of the API, and the jobs of its page.

mod archive;
mod codec;
mod exports;
mod jobs;
mod pictures;

use panelsheet_worker::types::{Api, Bytes};
use std::collections::BTreeMap;

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_lvds_jobs::dispatch);

fn declare(api: &mut Api) {
    api.alias::<BTreeMap<String, Bytes>>(
        "Lanes",
        "Packed bits by lane: `O0` to `O3`, `OC`, `E0` to `E3`, `EC`. The first bit is the top bit
        of the first byte. A lane that does not exist is left out.",
    );
    codec::declare(api);
    archive::declare(api);
    pictures::declare(api);
    exports::declare(api);
}
