//! Checks against the source of Linux 6.12, in the folder that `PANELSHEET_LINUX` names.

use crate::outside::folder;
use crate::panels::{demo, from_text as load};
use crate::support::*;
use panelsheet_base::finding::Outcome;
use panelsheet_lvds::{self as lvds, Options};
use panelsheet_power::DriverDelays;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::export::Format;
use panelsheet_timing::panel_draft::{DraftOptions, draft};
use panelsheet_timing::read::Source;
use panelsheet_timing::{LinkTiming, Mode, check_mode};

/// The text of one C initialiser. It is read here without the product's reader.
struct Struct<'a>(&'a str);

impl<'a> Struct<'a> {
    fn named(driver: &'a str, name: &str) -> Self {
        let starts = [" = {", "[] = {"].map(|sign| format!(" {name}{sign}"));
        let (_, rest) = starts
            .iter()
            .find_map(|start| driver.split_once(start))
            .expect(name);
        Self(rest.split_once("\n};").unwrap().0)
    }

    fn text(&self, field: &str) -> Option<&'a str> {
        let line = self
            .0
            .split_once(&format!(".{field} = "))?
            .1
            .lines()
            .next()?;
        Some(
            line.split("/*")
                .next()?
                .trim_matches([' ', '\t', ',', '&', '{', '}']),
        )
    }

    /// A sum of products and differences, or the typical value of three.
    fn number(&self, field: &str) -> Option<u32> {
        let values: Vec<&str> = self.text(field)?.split(',').collect();
        let factor = |text: &str| text.parse::<i64>().expect(text);
        let terms = values[values.len() / 2].replace(' ', "").replace('-', "+-");
        let products = terms
            .split('+')
            .map(|term| term.split('*').map(factor).product::<i64>());
        Some(products.sum::<i64>().try_into().unwrap())
    }

    fn mode(&self) -> Mode {
        let sum = |fields: &[&str]| {
            fields
                .iter()
                .filter_map(|field| self.number(field))
                .sum::<u32>()
        };
        Mode {
            pixel_clock_mhz: f64::from(sum(&["clock"]) * 1000 + sum(&["pixelclock"])) / 1e6,
            h_active: sum(&["hdisplay", "hactive"]),
            h_total: sum(&[
                "htotal",
                "hactive",
                "hfront_porch",
                "hsync_len",
                "hback_porch",
            ]),
            v_active: sum(&["vdisplay", "vactive"]),
            v_total: sum(&[
                "vtotal",
                "vactive",
                "vfront_porch",
                "vsync_len",
                "vback_porch",
            ]),
            ..Mode::default()
        }
    }
}

#[test]
fn every_lvds_panel_of_panel_simple_drafts_loads_passes_its_mode_and_encodes() {
    let Some(linux) = folder("PANELSHEET_LINUX") else {
        return;
    };
    let driver =
        std::fs::read_to_string(linux.join("drivers/gpu/drm/panel/panel-simple.c")).unwrap();
    let source = Source::from_text(&driver).unwrap();
    let heads = driver
        .lines()
        .filter_map(|line| line.strip_prefix("static const struct panel_desc "));
    let descs = heads
        .filter_map(|head| head.strip_suffix(" = {"))
        .map(|name| (name, Struct::named(&driver, name)));
    let lvds: Vec<_> = descs
        .filter(|(_, desc)| desc.0.contains("DRM_MODE_CONNECTOR_LVDS"))
        .collect();
    assert_eq!(lvds.len(), 67);
    for (name, desc) in lvds {
        let (above, _) = driver
            .split_once(&format!(".data = &{name},"))
            .or(driver.split_once(&format!(".data = &{name}\n")))
            .expect(name);
        let compatible = above.rsplit('"').nth(1).unwrap();
        let options = DraftOptions {
            pick: Some(compatible.into()),
            ..DraftOptions::default()
        };
        let file = draft(&source, &options).expect(name).file;
        let panel = load(&file).expect(&file);

        let mode = Struct::named(
            &driver,
            desc.text("modes").or(desc.text("timings")).unwrap(),
        )
        .mode();
        assert_eq!(
            numbers(&LinkTiming::typical(&panel).to_mode(&panel)),
            numbers(&mode),
            "{name}"
        );
        assert_eq!(
            check_mode(&panel, &mode).unwrap().verdict.outcome(),
            Outcome::Pass,
            "{name}"
        );
        assert_holds_facts(&panel, &desc);

        let format = lvds::Format::new(&panel, &Options::default()).expect(name);
        lvds::encode(&format, &vec![0xa5; format.rgba_bytes()]).expect(name);
    }
}

fn assert_holds_facts(panel: &Panel, desc: &Struct) {
    let mapping = match desc.text("bus_format") {
        Some("MEDIA_BUS_FMT_RGB666_1X7X3_SPWG") => Some(Mapping::Jeida18),
        Some("MEDIA_BUS_FMT_RGB888_1X7X4_SPWG") => Some(Mapping::Vesa24),
        Some("MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA") => Some(Mapping::Jeida24),
        _ => None,
    };
    assert!(
        mapping.is_none_or(|mapping| mapping == panel.lvds.mapping.value),
        "{}",
        panel.model
    );
    let width_mm = panel
        .mechanical
        .active_mm
        .as_ref()
        .map(|size| size.width.value);
    assert_eq!(
        width_mm,
        desc.number("width").map(f64::from),
        "{}",
        panel.model
    );
    let delays = DriverDelays::of(panel);
    let stated = ["prepare", "enable", "disable", "unprepare"]
        .map(|name| desc.number(name).filter(|ms| *ms > 0));
    assert_eq!(
        [
            delays.prepare,
            delays.enable,
            delays.disable,
            delays.unprepare
        ],
        stated,
        "{}",
        panel.model
    );
}

#[test]
fn dt_validate_accepts_both_nodes_under_a_listed_compatible() {
    let Some(linux) = folder("PANELSHEET_LINUX").filter(|_| has_tools(&["dtc", "dt-validate"]))
    else {
        return;
    };
    let bindings = linux.join("Documentation/devicetree/bindings/display");
    let names = [
        "lvds.yaml",
        "lvds-data-mapping.yaml",
        "panel/panel-common.yaml",
        "panel/panel-timing.yaml",
        "panel/display-timings.yaml",
        "panel/panel-lvds.yaml",
        "panel/advantech,idk-2121wr.yaml",
    ];
    let schemas = names.map(|name| {
        (
            name.trim_start_matches("panel/"),
            std::fs::read(bindings.join(name)).unwrap(),
        )
    });
    let complaints = |panel: &Panel, compatible: &str| {
        let mut panel = panel.clone();
        panel.compatible = vec![compatible.into()];
        // Advantech's binding demands the width of its own panel.
        let tree = exported_text(&panel, &LinkTiming::typical(&panel), Format::Dts)
            .replace("<477>", "<476>");
        let mut files = Vec::from_iter(schemas.iter().map(|(name, text)| (*name, text.as_slice())));
        files.push(("panel.dts", tree.as_bytes()));
        let script = "mkdir schemas; mv *.yaml schemas; dtc -o tree.dtb panel.dts; dt-validate -m -s schemas tree.dtb 2>&1";
        let report = run(script, &files);
        // The tree holds only the panel, so the root lacks the properties of a board.
        let lines = report.lines().filter(|line| {
            line.contains("tree.dtb") && !line.contains(": /: ") && !line.contains(": / (")
        });
        lines.collect::<Vec<_>>().join("\n")
    };
    assert_eq!(complaints(demo(), "auo,b101ew05"), "");
    assert_eq!(complaints(m215(), "advantech,idk-2121wr"), "");
    // This is the complaint that the node's comment announces.
    assert!(complaints(m215(), "auo,b101ew05").contains("'port' is a required property"));
}
