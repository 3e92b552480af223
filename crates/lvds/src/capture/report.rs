//! What the page shows about a capture, beside its picture.

use super::{Assignment, Capture, EdgeTiming, Form, Receiver};
use panelsheet_base::finding::Verdict;
use panelsheet_base::number::show;
use panelsheet_spec::Panel;
use panelsheet_timing::LinkTiming;
use serde::{Deserialize, Serialize};

const NOT_MEASURED: &str = "Not measured";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub width: u32,
    pub height: u32,
    /// Covers everything but the pixels. [`super::add_pixel_check`] completes it.
    pub format_verdict: Verdict,
    /// Pairs of a name and its value.
    pub facts: Vec<(String, String)>,
    /// Where the clock and both totals are known.
    pub timing: Option<LinkTiming>,
    /// `None` for lane files, which need no choice of signals.
    pub form: Option<Form>,
    pub assigned: Vec<Assignment>,
    pub signals: Vec<String>,
}

impl Report {
    pub fn new(panel: &Panel, capture: &Capture, receiver: Receiver) -> Self {
        let timing = match capture.per_link(panel) {
            (Some(clock_mhz), Some(h_total), Some(v_total)) => Some(LinkTiming {
                clock_mhz,
                h_total,
                v_total,
            }),
            _ => None,
        };
        Self {
            width: capture.width(),
            height: capture.height(),
            format_verdict: capture.check_format(panel, receiver),
            facts: facts(panel, capture, timing),
            timing,
            form: capture.form,
            assigned: capture.assigned.clone(),
            signals: capture.signals.clone(),
        }
    }
}

fn facts(panel: &Panel, capture: &Capture, timing: Option<LinkTiming>) -> Vec<(String, String)> {
    let (clock_mhz, h_total, v_total) = capture.per_link(panel);
    let clock_name = match (capture.clock_mhz, capture.manifest_clock_mhz) {
        (None, Some(_)) => "Clock, from the manifest",
        _ => "Clock per link",
    };
    let links = if capture.links == 1 {
        "one link"
    } else {
        "two links"
    };
    let read_as = capture.mapping.map_or("An RGB bus".to_owned(), |mapping| {
        format!("{}, {links}", mapping.name())
    });
    let mut facts = vec![
        (
            "Picture",
            Some(format!("{} × {}", capture.width(), capture.height())),
        ),
        ("Read as", Some(read_as)),
        ("Lines checked", Some(capture.count_lines().to_string())),
        ("H total per link", h_total.map(|total| total.to_string())),
        ("V total", v_total.map(|total| total.to_string())),
        (
            clock_name,
            clock_mhz.map(|mhz| format!("{} MHz", show(mhz, 3))),
        ),
        (
            "Frame rate",
            timing.map(|timing| format!("{} Hz", show(timing.frame_rate_hz(), 2))),
        ),
    ];
    if let Some(EdgeTiming {
        skew,
        jitter,
        resolution,
    }) = capture.edges
    {
        let percent = |share: f64, error: f64| match share.abs() <= error {
            true => format!(
                "Under {} % of a period",
                show((share.abs() + error).max(1e-4) * 100.0, 2)
            ),
            false => format!("{} % of a period", show(share * 100.0, 2)),
        };
        facts.push((
            "Clock-to-data skew",
            skew.map(|(_, skew)| percent(skew, resolution)),
        ));
        facts.push((
            "Cycle-to-cycle jitter",
            Some(percent(jitter, 2.0 * resolution)),
        ));
    }
    let text = |(name, value): (&str, Option<String>)| {
        (name.to_owned(), value.unwrap_or(NOT_MEASURED.into()))
    };
    facts.into_iter().map(text).collect()
}
