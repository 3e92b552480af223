//! Checking, solving and editing timings.

mod check;
mod clocks;
mod draft;
mod link_budget;
use panelsheet_test_support::panels;
mod partial;
mod presets;
mod properties;
mod solve;

use panels::{catalog, panel};
use panelsheet_base::finding::Severity;
use panelsheet_spec::Panel;
use panelsheet_timing::{LinkTiming, Mode, TimingVerdict, check_timing};

/// A 1080p panel's limits, as they would be on one link.
fn single_link() -> Panel {
    let mut single = panel("M200HJJ-L20").clone();
    single.lvds.links = 1;
    single.display.pixels.value.width = single.timing.h_active;
    single
}

fn link(clock_mhz: f64, h_total: u32, v_total: u32) -> LinkTiming {
    LinkTiming {
        clock_mhz,
        h_total,
        v_total,
    }
}

fn mode(
    pixel_clock_mhz: f64,
    [h_active, h_total]: [u32; 2],
    [v_active, v_total]: [u32; 2],
) -> Mode {
    Mode {
        pixel_clock_mhz,
        h_active,
        h_total,
        v_active,
        v_total,
        ..Mode::default()
    }
}

fn codes(verdict: &TimingVerdict, severity: Severity) -> Vec<&str> {
    let found = verdict
        .verdict
        .findings()
        .iter()
        .filter(|finding| finding.severity == severity);
    found.map(|finding| finding.code.as_str()).collect()
}

fn is_legal(panel: &Panel, timing: &LinkTiming) -> bool {
    check_timing(panel, timing).unwrap().verdict.is_pass()
}
