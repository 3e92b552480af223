//! Runs dt-validate on the exports, with the bindings in the directory that `PANELSHEET_LINUX` names.

use crate::*;
use panelsheet_test_support::outside::{folder, has_tools};

/// The bindings of the nodes that an export adds, with the schemas that they refer to.
const BINDINGS: &str = "vendor-prefixes.yaml media/video-interfaces.yaml \
    regulator/regulator.yaml regulator/fixed-regulator.yaml leds/backlight/common.yaml leds/backlight/pwm-backlight.yaml \
    display/lvds.yaml display/lvds-data-mapping.yaml display/bridge/lvds-codec.yaml display/bridge/ti,sn65dsi83.yaml \
    display/panel/panel-common.yaml display/panel/panel-timing.yaml display/panel/display-timings.yaml \
    display/panel/panel-lvds.yaml display/panel/panel-simple.yaml display/panel/panel-simple-lvds-dual-ports.yaml \
    display/panel/advantech,idk-2121wr.yaml";
/// The nodes of the invented SoC, which lack the properties of real ones.
const SOC_NODES: [&str; 9] = [
    "/",
    "clock-controller",
    "i2c",
    "pwm",
    "lcdif",
    "lcdif2",
    "dsi",
    "ldb",
    "bridge",
];

fn rename_panel(panel: &Panel, compatible: &str) -> Panel {
    let mut panel = panel.clone();
    panel.compatible = vec![compatible.into()];
    panel
}

/// Each overlay with its file name. panel-lvds has no binding for an unlisted panel, so ours borrow listed strings.
fn list_overlays() -> Vec<(String, String)> {
    let panels = [
        ("simple", Panel::clone(&get_panel("auo,g104sn02"))),
        ("simple-dual", Panel::clone(&get_panel("auo,g133han01"))),
        ("generic", rename_panel(&load_xga(), "auo,b101ew05")),
        (
            "generic-dual",
            rename_panel(&get_panel(M215), "advantech,idk-2121wr"),
        ),
    ];
    let mut overlays = Vec::new();
    for (name, panel) in &panels {
        for target in Target::ALL {
            let overlay = match (target, *name) {
                (Target::LvdsEncoder, "simple-dual" | "generic-dual") => continue,
                // One endpoint stands for both links, as panel-lvds.yaml requires.
                (Target::Imx6Ldb, "generic-dual") => {
                    export_typical(&rename_panel(panel, "auo,b101ew05"), target)
                }
                // Advantech's binding demands the width of its own panel.
                _ => export_typical(panel, target).replace("<477>", "<476>"),
            };
            overlays.push((format!("{name}-{}.dtso", target.get_name()), overlay));
        }
    }
    overlays
}

#[test]
fn dt_validate_accepts_the_nodes_that_each_export_adds() {
    let tools = ["dtc", "fdtoverlay", "dt-validate"];
    let Some(linux) = folder("PANELSHEET_LINUX").filter(|_| has_tools(&tools)) else {
        return;
    };
    let mut overlays = list_overlays();
    let broken = export_typical(&get_panel("auo,g104sn02"), Target::Sn65dsi84)
        .replace("\"regulator-fixed\";", "\"regulator-fixed\"; unknown;")
        .replace("power-supply", "unknown; power-supply")
        .replace("pwms =", "unknown; pwms =")
        .replace("vcc-supply", "unknown; vcc-supply");
    overlays.push(("broken.dtso".into(), broken));
    let mut files = Vec::from_iter(
        overlays
            .iter()
            .map(|(name, text)| (name.as_str(), text.as_bytes())),
    );
    files.push(("soc.dts", SOC));
    files.push(("linux-path", linux.as_os_str().as_encoded_bytes()));
    let script = format!(
        r#"for name in {BINDINGS}; do
            mkdir -p "schemas/$(dirname "$name")"
            cp "$(cat linux-path)/Documentation/devicetree/bindings/$name" "schemas/$name"
        done
        # The manual tells users to allow these two properties in their copy of Advantech's binding.
        binding=schemas/display/panel/advantech,idk-2121wr.yaml
        awk '{{ print }} /^properties:/ {{ print "  backlight: true\n  power-supply: true" }}' $binding >edited
        mv edited $binding
        dtc -q -@ -o soc.blob soc.dts
        for source in *.dtso; do
            dtc -q -@ -I dts -O dtb -o overlay.blob "$source"
            fdtoverlay -i soc.blob -o "${{source%.dtso}}.dtb" overlay.blob
        done
        dt-validate -s schemas *.dtb >report 2>&1"#
    );
    let report =
        std::fs::read_to_string(run_script("bindings", &script, &files).join("report")).unwrap();
    let mut rejected: Vec<_> = report
        .lines()
        .filter_map(|line| {
            let (path, message) = line.split_once(".dtb: ")?;
            Some((path.rsplit('/').next()?, message.split([':', ' ']).next()?))
        })
        .filter(|(_, node)| !SOC_NODES.contains(node))
        .collect();
    rejected.sort_unstable();
    rejected.dedup();
    let expected = [
        "backlight-lvds-panel",
        "lvds-bridge@2c",
        "lvds-panel-0",
        "regulator-lvds-bridge",
        "regulator-lvds-panel",
    ];
    assert_eq!(rejected, expected.map(|node| ("broken", node)), "{report}");
}
