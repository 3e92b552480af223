//! The timing in both ways of counting, with its verdict, in the API's own shapes.

use super::{ExportError, job::Job};
use crate::{LinkTiming, Mode, TimingVerdict, check_timing};
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Document<'a> {
    version: u32,
    panel: &'a str,
    links: u32,
    mapping: &'a str,
    mirror: bool,
    de_active_low: bool,
    per_link: LinkTiming,
    whole_panel: Mode,
    verdict: TimingVerdict,
}

pub fn write(job: &Job) -> Result<String, ExportError> {
    let [h_positive, v_positive] = job.are_syncs_positive();
    let document = Document {
        version: 1,
        panel: &job.panel.model,
        links: job.panel.lvds.links,
        mapping: job.panel.lvds.mapping.value.name(),
        mirror: job.panel.lvds.is_mirrored(),
        de_active_low: job.panel.timing.is_de_active_low(),
        per_link: job.timing,
        whole_panel: Mode {
            porches: Some(job.porches),
            h_sync_positive: Some(h_positive),
            v_sync_positive: Some(v_positive),
            ..job.mode()
        },
        verdict: check_timing(job.panel, &job.timing)?,
    };
    let json = serde_json::to_string_pretty(&document).expect("plain structs always serialise");
    Ok(json + "\n")
}
