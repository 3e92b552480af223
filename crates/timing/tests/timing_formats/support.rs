pub use crate::outside::has_tools;
pub use crate::panels::{catalog, panel};
use panelsheet_base::finding::Finding;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::export::{Format, export};
use panelsheet_timing::read::from_text;
use panelsheet_timing::{LinkTiming, Mode, Porches};
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};

/// The clock in MHz; active and total width; active and total height.
pub type Numbers = (f64, u32, u32, u32, u32);

pub const CEA: Numbers = (148.5, 1920, 2200, 1080, 1125);
pub const CEA_PORCHES: Porches = Porches {
    h_front: 88,
    h_sync: 44,
    h_back: 148,
    v_front: 4,
    v_sync: 5,
    v_back: 36,
};
pub const CEA_MODELINE: &str =
    "Modeline \"1080p\" 148.50 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync";

pub fn m215() -> &'static Panel {
    panel("M215HGE-L31")
}

/// A single-link, 6-bit panel, which none of the sheets is.
pub fn single_link() -> Panel {
    let mut panel = m215().clone();
    panel.lvds.links = 1;
    panel.lvds.mapping.value = Mapping::Jeida18;
    panel.display.pixels.value.width = panel.timing.h_active;
    panel
}

pub fn timing(clock_mhz: f64, h_total: u32, v_total: u32) -> LinkTiming {
    LinkTiming {
        clock_mhz,
        h_total,
        v_total,
    }
}

pub fn numbers(mode: &Mode) -> Numbers {
    (
        mode.pixel_clock_mhz,
        mode.h_active,
        mode.h_total,
        mode.v_active,
        mode.v_total,
    )
}

pub fn modes(text: &str) -> Vec<Mode> {
    from_text(text)
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .modes
}

pub fn only_mode(text: &str) -> Mode {
    let mut modes = modes(text);
    assert_eq!(modes.len(), 1, "{text}");
    modes.remove(0)
}

pub fn codes(findings: &[Finding]) -> Vec<&str> {
    findings
        .iter()
        .map(|finding| finding.code.as_str())
        .collect()
}

pub fn exported(panel: &Panel, timing: &LinkTiming, format: Format) -> Vec<u8> {
    export(panel, timing, None, format).unwrap().bytes
}

pub fn exported_text(panel: &Panel, timing: &LinkTiming, format: Format) -> String {
    String::from_utf8(exported(panel, timing, format)).unwrap()
}

/// What a shell script prints when run beside these files. It must succeed and warn of nothing.
pub fn run(script: &str, files: &[(&str, &[u8])]) -> String {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    let name = format!(
        "formats-{}-{}",
        std::process::id(),
        RUNS.fetch_add(1, Ordering::Relaxed)
    );
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.join(name), bytes).unwrap();
    }
    let output = Command::new("sh")
        .args(["-ec", script])
        .current_dir(&folder)
        .output()
        .unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(
        output.status.success() && errors.is_empty(),
        "{script}\n{out}\n{errors}"
    );
    out
}

pub fn edid_decode(options: &str, edid: &[u8]) -> String {
    run(
        &format!("edid-decode {options} edid.bin"),
        &[("edid.bin", edid)],
    )
}

/// With each run of spaces and line breaks as one space.
pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The properties of a device-tree timing with CEA's porches and this clock.
pub fn tree_fields(clock_hz: u32) -> String {
    format!(
        "clock-frequency = <{clock_hz}>;\nhactive = <1920>;\nhfront-porch = <88>;\nhsync-len = <44>;\nhback-porch = <148>;
vactive = <1080>;\nvfront-porch = <4>;\nvsync-len = <5>;\nvback-porch = <36>;\n"
    )
}
