//! Reviews and exports, on our own small tree and on Linux's boards.

mod bindings;
mod bridge;
mod broken_trees;
mod linux_boards;
mod review;

use panelsheet_base::finding::Outcome;
use panelsheet_board::{BoardOptions, BoardReview, Target, export_board, review_board};
use panelsheet_spec::{Catalog, Panel};
use panelsheet_test_support::panels;
use panelsheet_timing::LinkTiming;
use std::sync::{Arc, LazyLock};

static CATALOG: LazyLock<Catalog> =
    LazyLock::new(|| Catalog::clone(&panels::load_catalog_with_linux()));

const SOC: &[u8] = include_bytes!("../../../../tests/cases/boards/soc.dts");
const M215: &str = "M215HGE-L31";

const XGA_FILE: &str = r#"format = 1
model = "XGA-1"
vendor = "Acme"
[display]
width = 1024
height = 768
[lvds]
links = 1
mapping = "jeida-24"
[timing]
clock-mhz = { min = 55, typ = 65, max = 75 }
h-total = { min = 1240, typ = 1344, max = 1464 }
v-total = { min = 774, typ = 806, max = 848 }
frame-rate-hz = { min = 50, max = 75 }
[supply]
voltage-v = { min = 3.0, typ = 3.3, max = 3.6 }
[backlight]
pwm-hz = { min = 100, max = 1000 }
"#;

fn load_xga() -> Arc<Panel> {
    Arc::new(panels::from_text(XGA_FILE).unwrap())
}

fn get_panel(model: &str) -> Arc<Panel> {
    CATALOG.find(model).unwrap().clone()
}

fn export_typical(panel: &Panel, transmitter: Target) -> String {
    let options = BoardOptions {
        transmitter,
        pll_mhz: None,
    };
    export_board(panel, &LinkTiming::typical(panel).to_mode(panel), options).unwrap()
}

fn review_file(panel: Option<&Arc<Panel>>, file: &[u8], overlays: &[&str]) -> BoardReview {
    let overlays: Vec<_> = overlays
        .iter()
        .map(|text| text.as_bytes().to_vec())
        .collect();
    review_board(&CATALOG, panel.cloned(), file, &overlays).unwrap()
}

fn list_codes(review: &BoardReview, outcome: Outcome) -> Vec<&'static str> {
    let findings = review.verdict.findings().iter();
    let mut codes: Vec<_> = findings
        .filter(|finding| finding.outcome() == outcome)
        .map(|finding| finding.code.as_str())
        .collect();
    codes.dedup();
    codes
}

/// Runs `script` in a new directory that holds `files`, and returns that directory.
fn run_script(name: &str, script: &str, files: &[(&str, &[u8])]) -> std::path::PathBuf {
    let directory = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("board")
        .join(name);
    std::fs::remove_dir_all(&directory).ok();
    std::fs::create_dir_all(&directory).unwrap();
    for (name, bytes) in files {
        std::fs::write(directory.join(name), bytes).unwrap();
    }
    let output = std::process::Command::new("sh")
        .args(["-ec", script])
        .current_dir(&directory)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{script}\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    directory
}
