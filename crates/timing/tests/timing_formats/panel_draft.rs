//! Drafting a panel file from a timing's source.

use crate::panels::from_text as load;
use crate::support::*;
use panelsheet_power::DriverDelays;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::export::Format;
use panelsheet_timing::panel_draft::{DraftError, DraftOptions, DraftedPanel, choices, draft};
use panelsheet_timing::read::Source;
use panelsheet_timing::{LinkTiming, Porches};

const NODE: &str = r#"panel {
    compatible = "acme,tft070-a", "panel-lvds";
    width-mm = <154>;
    height-mm = <86>;
    data-mapping = "jeida-18";
    panel-timing {
        clock-frequency = <45000000 51200000 57000000>;
        hactive = <1024>; hfront-porch = <16 160 216>; hsync-len = <20>; hback-porch = <140>;
        vactive = <600>; vfront-porch = <12>; vsync-len = <3>; vback-porch = <20>;
        hsync-active = <0>; vsync-active = <1>;
    };
};"#;

const DRIVER: &str = r#"
static const struct display_timing wide_timing = {
    .pixelclock = { 120000000, 148500000, 160000000 },
    .hactive = { 1920, 1920, 1920 }, .hfront_porch = { 41, 88, 121 }, .hsync_len = { 44, 44, 44 }, .hback_porch = { 148, 148, 148 },
    .vactive = { 1080, 1080, 1080 }, .vfront_porch = { 4, 4, 4 }, .vsync_len = { 5, 5, 5 }, .vback_porch = { 36, 36, 36 },
};
static const struct panel_desc wide = {
    .timings = &wide_timing, .bpc = 8, .size = { .width = 476, .height = 268 },
    .delay = { .prepare = 20, .unprepare = 500 },
    .bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA, .connector_type = DRM_MODE_CONNECTOR_LVDS,
};
static const struct drm_display_mode small_mode = {
    .clock = 33300, .hdisplay = 800, .hsync_start = 840, .hsync_end = 888, .htotal = 928,
    .vdisplay = 480, .vsync_start = 493, .vsync_end = 496, .vtotal = 525,
};
static const struct panel_desc small = { .modes = &small_mode, .bpc = 6, .connector_type = DRM_MODE_CONNECTOR_DPI };
static const struct of_device_id ids[] = { { .compatible = "acme,wide215", .data = &wide }, { .compatible = "acme,small5", .data = &small } };"#;

fn try_draft(text: &str, options: DraftOptions) -> Result<DraftedPanel, DraftError> {
    draft(&Source::from_text(text).unwrap(), &options)
}

fn drafted(text: &str, options: DraftOptions) -> (Panel, DraftedPanel) {
    let drafted = try_draft(text, options).unwrap();
    (load(&drafted.file).expect(&drafted.file), drafted)
}

fn picking(name: &str) -> DraftOptions {
    DraftOptions {
        pick: Some(name.into()),
        ..DraftOptions::default()
    }
}

#[test]
fn a_node_gives_its_name_size_mapping_limits_and_porches() {
    let (panel, drafted) = drafted(NODE, DraftOptions::default());
    let limits = &panel.timing;
    assert_eq!(
        (
            drafted.model.as_str(),
            panel.lvds.links,
            panel.lvds.mapping.value
        ),
        ("TFT070-A", 1, Mapping::Jeida18)
    );
    assert_eq!(
        (limits.clock.min, limits.clock.typ, limits.clock.max),
        (Some(45.0), 51.2, Some(57.0))
    );
    assert_eq!(
        (limits.h_total.min, limits.h_total.typ, limits.h_total.max),
        (Some(1200), 1344, Some(1400))
    );
    assert_eq!(
        (limits.v_total.min, limits.v_total.typ, limits.v_total.max),
        (None, 635, None)
    );
    let typical = LinkTiming::typical(&panel);
    assert_eq!(
        Porches::split(&panel, &typical),
        Ok(Porches::from_axes([160, 20, 140], [12, 3, 20]))
    );
    let node = squeezed(&exported_text(&panel, &typical, Format::Dts));
    for part in [
        "\"acme,tft070-a\", \"panel-lvds\"",
        "width-mm = <154>",
        "hsync-active = <0>; vsync-active = <1>",
    ] {
        assert!(node.contains(part), "{part}\n{node}");
    }
}

#[test]
fn a_fast_clock_means_two_links_and_halved_limits_round_inwards() {
    let (panel, drafted) = drafted(DRIVER, picking("acme,wide215"));
    let limits = &panel.timing;
    assert_eq!(
        (panel.lvds.links, panel.lvds.mapping.value),
        (2, Mapping::Jeida24)
    );
    assert!(panel.assumed.contains_key("lvds.links") && codes(&drafted.findings) == ["assumed"]);
    assert_eq!(
        (limits.clock.min, limits.clock.typ, limits.clock.max),
        (Some(60.0), 74.25, Some(80.0))
    );
    // The whole panel's totals are 2153, 2200 and 2233.
    assert_eq!(
        (limits.h_total.min, limits.h_total.typ, limits.h_total.max),
        (Some(1077), 1100, Some(1116))
    );
    let delays = DriverDelays::of(&panel);
    assert_eq!(
        [
            delays.prepare,
            delays.enable,
            delays.disable,
            delays.unprepare
        ],
        [Some(20), None, None, Some(500)]
    );
}

#[test]
fn the_assumed_links_change_above_85_mhz() {
    let links = |clock| {
        drafted(
            &CEA_MODELINE.replace("148.50", clock),
            DraftOptions::default(),
        )
        .0
        .lvds
        .links
    };
    assert_eq!([links("85"), links("85.001")], [1, 2]);
}

#[test]
fn options_replace_the_source_and_are_not_marked_as_assumed() {
    let options = DraftOptions {
        model: Some("MINE-1".into()),
        links: Some(1),
        mapping: Some(Mapping::Jeida24),
        pick: None,
    };
    let (panel, drafted) = drafted(CEA_MODELINE, options);
    assert_eq!(
        (panel.model.as_str(), LinkTiming::typical(&panel)),
        ("MINE-1", timing(148.5, 2200, 1125))
    );
    assert_eq!(
        (panel.lvds.mapping.value, drafted.findings),
        (Mapping::Jeida24, vec![])
    );
}

#[test]
fn several_panels_need_a_pick_and_each_choice_selects_one() {
    let picks: Vec<String> = choices(&Source::from_text(DRIVER).unwrap())
        .into_iter()
        .map(|choice| choice.pick)
        .collect();
    assert_eq!(picks, ["acme,wide215", "acme,small5"]);
    for options in [DraftOptions::default(), picking("acme,other")] {
        assert!(
            try_draft(DRIVER, options)
                .unwrap_err()
                .to_string()
                .contains("“acme,wide215”, “acme,small5”")
        );
    }
    let (panel, small) = drafted(DRIVER, picking("small"));
    assert!(panel.timing.h_active == 800 && codes(&small.findings).contains(&"not-lvds"));
}

#[test]
fn an_odd_total_on_two_links_grows_by_one_pixel() {
    let (panel, drafted) = drafted(
        &CEA_MODELINE.replace("2200", "2201"),
        DraftOptions::default(),
    );
    assert!(panel.timing.h_total.typ == 1101 && codes(&drafted.findings).contains(&"odd-total"));
}

#[test]
fn our_own_exports_draft_the_same_panel() {
    for format in [Format::Dts, Format::Drm, Format::Json] {
        let typical = LinkTiming::typical(m215());
        let options = DraftOptions {
            model: Some("COPY".into()),
            ..DraftOptions::default()
        };
        let (panel, _) = drafted(&exported_text(m215(), &typical, format), options);
        assert_eq!(
            (LinkTiming::typical(&panel), panel.lvds.mapping.value),
            (typical, Mapping::Vesa24)
        );
        assert!(!panel.assumed.contains_key("lvds.mapping"), "{format:?}");
    }
}

#[test]
fn what_is_not_supported_is_refused_with_its_cause() {
    let usual = DraftOptions::default;
    for (text, options, cause) in [
        (format!("{CEA_MODELINE} interlace"), usual(), "interlaced"),
        (CEA_MODELINE.replace("148.50", "594"), usual(), "four links"),
        (
            CEA_MODELINE.into(),
            DraftOptions {
                links: Some(4),
                ..usual()
            },
            "4 links",
        ),
        (NODE.replace("jeida-18", "vesa-30"), usual(), "10 bits"),
        (
            NODE.into(),
            DraftOptions {
                model: Some("a\"\n[x]".into()),
                ..usual()
            },
            "not a name",
        ),
    ] {
        let message = try_draft(&text, options).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
