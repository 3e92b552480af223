//! What the targets share: their seeds, and a panel small enough to decode thousands of times a second.

pub use panelsheet_test_support::panels;

pub use panels::in_project;

use panelsheet_lvds::capture::{Capture, Choices, Report};
use panelsheet_lvds::{self as lvds, Format, Lanes, Options};
use panelsheet_spec::{Panel, Size};
use std::fs;
use std::io::Cursor;
use std::sync::LazyLock;

/// With one link, and with two.
pub static TINY: LazyLock<[Panel; 2]> = LazyLock::new(|| [1, 2].map(tiny));

/// Writes into the running target's corpus, which libFuzzer reads after a target's `init`.
pub fn seed(target: &str, inputs: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    let corpus = in_project("fuzz/corpus").join(target);
    fs::create_dir_all(&corpus).unwrap();
    for (index, input) in inputs.into_iter().enumerate() {
        fs::write(corpus.join(format!("seed-{index}")), input).unwrap();
    }
}

/// The content of each file directly inside one of the project's directories.
pub fn files(directory: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(in_project(directory)).unwrap();
    let contents = entries.flat_map(|entry| fs::read(entry.unwrap().path()));
    contents.collect()
}

/// The `text` of each case in a file of `tests/cases`.
pub fn cases(name: &str) -> Vec<String> {
    let json = fs::read(in_project("tests/cases").join(name)).unwrap();
    let cases: Vec<serde_json::Value> = serde_json::from_slice(&json).unwrap();
    let text = |case: &serde_json::Value| case["text"].as_str().unwrap().to_owned();
    cases.iter().map(text).collect()
}

/// Eight clocks by four lines of picture, in 16 × 8.
fn tiny(links: u32) -> Panel {
    let mut panel = panels::catalog().panels()[0].as_ref().clone();
    panel.lvds.links = links;
    panel.display.pixels.value = Size {
        width: 8 * links,
        height: 4,
    };
    (panel.timing.h_active, panel.timing.v_active) = (8, 4);
    (panel.timing.h_total.typ, panel.timing.v_total.typ) = (16, 8);
    panel
}

pub fn frame(panel: &Panel, options: &Options) -> (Format, Lanes) {
    let format = Format::new(panel, options).unwrap();
    let rgba: Vec<u8> = (0..=255).cycle().take(format.rgba_bytes()).collect();
    (format, lvds::encode(&format, &rgba).unwrap())
}

/// As the page reads dropped files, for the two-link tiny panel.
pub fn read_capture(files: &[(String, Vec<u8>)]) {
    let files = files
        .iter()
        .map(|(name, bytes)| (name.clone(), Cursor::new(bytes)));
    let choices = Choices {
        height: Some(4),
        ..Choices::default()
    };
    if let Ok(capture) = Capture::read_files(files.collect(), &choices) {
        let report = Report::new(&TINY[1], &capture, Default::default());
        assert_eq!(
            capture.rgba().len() as u32,
            report.width * report.height * 4
        );
    }
}
