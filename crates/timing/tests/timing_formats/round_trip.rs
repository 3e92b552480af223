//! An export equals the panel, or it is refused.

use crate::panels::{from_text as load, short};
use crate::support::*;
use panelsheet_lvds::capture::{Capture, Choices, Receiver};
use panelsheet_lvds::{self as lvds, Lane, Options, bits};
use panelsheet_spec::Panel;
use panelsheet_timing::export::{ExportError, Format, export, export_mode};
use panelsheet_timing::panel_draft::{DraftOptions, draft};
use panelsheet_timing::read::Source;
use panelsheet_timing::{LinkTiming, Porches};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Every value that a panel file and an export have in common. The porches count one link.
#[derive(Clone, Debug)]
struct PanelValues {
    links: u32,
    clock_hz: u32,
    horizontal: [u32; 3],
    vertical: [u32; 3],
    mapping: &'static str,
    is_mirrored: bool,
    /// Hsync, Vsync and DE.
    is_active_low: [bool; 3],
}

const SIMPLE: PanelValues = PanelValues {
    links: 1,
    clock_hz: 33_000_000,
    horizontal: [40, 20, 60],
    vertical: [10, 3, 30],
    mapping: "vesa-24",
    is_mirrored: false,
    is_active_low: [false; 3],
};

fn build_panel(values: &PanelValues) -> Panel {
    let PanelValues {
        links,
        mapping,
        is_mirrored,
        ..
    } = *values;
    let [h_front, h_sync, h_back] = values.horizontal;
    let [v_front, v_sync, v_back] = values.vertical;
    let [hsync, vsync, de] = values
        .is_active_low
        .map(|is_low| if is_low { "low" } else { "high" });
    let clock_mhz = f64::from(values.clock_hz) / 1e6;
    let h_total = 800 / links + h_front + h_sync + h_back;
    let v_total = 480 + v_front + v_sync + v_back;
    load(&format!(
        "format = 1\nmodel = 'A'\n[display]\nwidth = 800\nheight = 480
[lvds]\nlinks = {links}\nmapping = '{mapping}'\nmirror = {is_mirrored}
[timing]\nclock-mhz = {clock_mhz}\nh-total = {h_total}\nv-total = {v_total}
h-front-porch = {h_front}\nh-sync = {h_sync}\nh-back-porch = {h_back}
v-front-porch = {v_front}\nv-sync = {v_sync}\nv-back-porch = {v_back}
hsync-active = '{hsync}'\nvsync-active = '{vsync}'\nde-active = '{de}'"
    ))
    .unwrap()
}

prop_compose! {
    fn generate_values()(
        links in 1..=2_u32,
        clock_hz in 20_000_000..100_000_000_u32,
        horizontal in [0..600_u32, 1..100_u32, 6..200_u32],
        vertical in [0..90_u32, 1..70_u32, 3..90_u32],
        mapping in prop::sample::select(vec!["vesa-24", "jeida-24", "jeida-18"]),
        (is_mirrored, is_active_low) in any::<(bool, [bool; 3])>(),
    ) -> PanelValues {
        PanelValues { links, clock_hz, horizontal, vertical, mapping, is_mirrored, is_active_low }
    }
}

fn export_typical(panel: &Panel, format: Format) -> Result<Vec<u8>, ExportError> {
    export(panel, &LinkTiming::typical(panel), None, format).map(|file| file.bytes)
}

fn assert_zephyr_equals(text: &str, values: &PanelValues) {
    let [h_front, h_sync, h_back] = values.horizontal.map(|clocks| clocks * values.links);
    let [v_front, v_sync, v_back] = values.vertical;
    let [hsync, vsync, de] = values.is_active_low.map(|is_low| u32::from(!is_low));
    let clock_hz = (values.clock_hz * values.links).next_multiple_of(1000);
    for (name, expected) in [
        ("width", 800),
        ("height", 480),
        ("clock-frequency", clock_hz),
        ("hfront-porch", h_front),
        ("hsync-len", h_sync),
        ("hback-porch", h_back),
        ("vfront-porch", v_front),
        ("vsync-len", v_sync),
        ("vback-porch", v_back),
        ("hsync-active", hsync),
        ("vsync-active", vsync),
        ("de-active", de),
    ] {
        assert!(
            text.contains(&format!("\t{name} = <{expected}>;")),
            "{name}\n{text}"
        );
    }
}

fn assert_verilog_equals(text: &str, values: &PanelValues) {
    let (h_active, [h_front, h_sync, h_back]) = (800 / values.links, values.horizontal);
    let [v_front, v_sync, v_back] = values.vertical;
    for (name, expected) in [
        ("H_SYNC_START", h_active + h_front),
        ("H_SYNC_END", h_active + h_front + h_sync),
        ("H_TOTAL", h_active + h_front + h_sync + h_back),
        ("V_SYNC_START", 480 + v_front),
        ("V_SYNC_END", 480 + v_front + v_sync),
        ("V_TOTAL", 480 + v_front + v_sync + v_back),
    ] {
        assert!(
            text.contains(&format!("{name} = {expected};")),
            "{name}\n{text}"
        );
    }
    for (signal, is_low) in ["hsync", "vsync", "de"]
        .into_iter()
        .zip(values.is_active_low)
    {
        assert_eq!(
            text.contains(&format!(" {signal} <= !(")),
            is_low,
            "{signal}"
        );
    }
}

fn assert_draft_equals(bytes: &[u8], format: Format, values: &PanelValues) {
    let options = DraftOptions {
        links: Some(values.links),
        ..DraftOptions::default()
    };
    let copy = load(
        &draft(&Source::from_bytes(bytes).unwrap(), &options)
            .unwrap()
            .file,
    )
    .unwrap();
    let timing = LinkTiming::typical(&copy);
    let expected = Porches::from_axes(
        values.horizontal.map(|clocks| clocks * values.links),
        values.vertical,
    );
    assert_eq!(Porches::split(&copy, &timing), Ok(expected), "{format:?}");

    let asked_hz = f64::from(values.clock_hz * values.links);
    let step_hz = match format {
        Format::Edid => 10_000.0,
        Format::FbVideomode | Format::Fbset => asked_hz * asked_hz / 1e12 + 2000.0,
        _ => 1000.0,
    };
    let excess_hz = timing.clock_mhz * 1e6 * f64::from(values.links) - asked_hz;
    assert!(
        (-0.5..=step_hz).contains(&excess_hz),
        "{format:?}: {excess_hz} Hz"
    );

    if format != Format::Json {
        let original = build_panel(values);
        let get_levels = |panel: &Panel| {
            [&panel.timing.hsync_active, &panel.timing.vsync_active]
                .map(|level| level.as_ref().map(|level| level.value))
        };
        assert_eq!(get_levels(&copy), get_levels(&original), "{format:?}");
    }
    if matches!(format, Format::Dts | Format::Drm) {
        assert_eq!(
            (
                copy.lvds.mapping.value.name(),
                copy.lvds.is_mirrored(),
                copy.timing.is_de_active_low()
            ),
            (values.mapping, values.is_mirrored, values.is_active_low[2]),
            "{format:?}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_format_reads_back_as_the_panel_or_is_refused(values in generate_values()) {
        let panel = build_panel(&values);
        let fits_edid = (1..=1022).contains(&(values.horizontal[0] * values.links))
            && values.vertical[..2].iter().all(|lines| (1..=63).contains(lines));
        for format in Format::ALL {
            let result = export_typical(&panel, format);
            match format {
                Format::Edid if !fits_edid => prop_assert!(matches!(result, Err(ExportError::DiffersFromPanel(_)))),
                Format::Verilog => assert_verilog_equals(&String::from_utf8(result?)?, &values),
                Format::Zephyr => assert_zephyr_equals(&String::from_utf8(result?)?, &values),
                _ => assert_draft_equals(&result?, format, &values),
            }
        }
    }

    /// Linux's divider is the parent clock over the request, rounded up.
    #[test]
    fn a_divided_clock_selects_its_own_divider(parent_mhz in 500..2000_u64, divider in 7..30_u64) {
        let panel = short("A", "");
        let divided = timing(parent_mhz as f64 / divider as f64, 1440, 823);
        for format in Format::ALL.into_iter().filter(|format| !matches!(format, Format::Verilog | Format::Json | Format::Zephyr)) {
            let source = Source::from_bytes(&exported(&panel, &divided, format))?;
            let request_khz = (source.reading.modes[0].pixel_clock_mhz * 1e3 + 1e-6) as u64;
            prop_assert_eq!((parent_mhz * 1000).div_ceil(request_khz), divider, "{:?}", format);
        }
    }
}

#[test]
fn an_imported_sync_polarity_is_kept_where_the_panel_states_none() {
    let mode = only_mode(&CEA_MODELINE.replace("+hsync", "-hsync"));
    let file = export_mode(m215(), &mode, Format::Modeline).unwrap();
    assert!(file.bytes.ends_with(b"-hsync +vsync\n"));
}

#[test]
fn a_seventh_of_1000_mhz_is_rounded_up() {
    let divided = timing(500.0 / 7.0, 1100, 1125);
    for (format, expected) in [
        (Format::Drm, ".clock = 142858,"),
        (Format::Dts, "<142858000>"),
        // 7000 ps is 142857 kHz to a driver.
        (Format::Fbset, "timings 6999 "),
    ] {
        assert!(
            exported_text(m215(), &divided, format).contains(expected),
            "{expected}"
        );
    }
}

#[test]
fn an_edid_moves_porches_only_within_their_limits() {
    let build = |back_porch: &str| {
        let text = crate::panels::short_text().replace("823", "936");
        load(&format!(
            "{text}h-front-porch = 48\nh-sync = 32\nh-back-porch = 80
v-front-porch = {{ min = 3, typ = 100 }}\nv-sync = 6\nv-back-porch = {back_porch}"
        ))
        .unwrap()
    };
    let refusal = export_typical(&build("30"), Format::Edid).unwrap_err();
    assert!(
        refusal.to_string().contains("100/6/30 becomes 63/6/67"),
        "{refusal}"
    );
    export_typical(&build("{ typ = 30, max = 67 }"), Format::Edid).unwrap();
}

#[test]
fn the_driver_waits_satisfy_the_power_sequence() {
    let write_entry = |sequence: &str| {
        let bytes = export_typical(&short("A", &format!("[sequence]\n{sequence}")), Format::Drm)?;
        Ok::<_, ExportError>(String::from_utf8(bytes).unwrap())
    };
    for (sequence, expected) in [
        ("t3-ms.min = 200\nenable-ms = 20", ".enable = 200,"),
        ("t3-ms.min = 200\nenable-ms = 250", ".enable = 250,"),
        ("t4-ms.min = 90\ndisable-ms = 5", ".disable = 90,"),
        (
            "t6-ms.max = 10\nt7-ms.min = 500\nunprepare-ms = 100",
            ".unprepare = 510,",
        ),
        ("t7-ms.min = 500", ".unprepare = 500,"),
        (
            "t1-ms.max = 10\nt2-ms.min = 15\nprepare-ms = 1",
            ".prepare = 25,",
        ),
        ("t2-ms.min = 15", ".prepare = 15,"),
    ] {
        assert!(
            write_entry(sequence).unwrap().contains(expected),
            "{sequence}"
        );
    }
    let refusal = write_entry("t1-ms.max = 10\nt2-ms.max = 50\nprepare-ms = 61").unwrap_err();
    assert!(refusal.to_string().contains("T2"), "{refusal}");
}

#[test]
fn a_format_without_de_or_mirroring_says_so() {
    let panel = build_panel(&PanelValues {
        is_mirrored: true,
        is_active_low: [true; 3],
        ..SIMPLE
    });
    let text = squeezed(
        &exported_text(&panel, &LinkTiming::typical(&panel), Format::Modeline).replace('#', ""),
    );
    assert!(
        text.contains("needs an active-low DE and mirrored slots"),
        "{text}"
    );
}

#[test]
fn the_encoder_and_the_capture_check_follow_the_panels_de_and_slot_order() {
    let variants = [(false, false), (false, true), (true, false), (true, true)];
    let build = |(is_mirrored, is_de_low)| {
        build_panel(&PanelValues {
            is_mirrored,
            is_active_low: [false, false, is_de_low],
            ..SIMPLE
        })
    };
    for sent in variants {
        let format = lvds::Format::new(&build(sent), &Options::default()).unwrap();
        let rgba = [0, 0, 0, 255].repeat(800 * 480);
        let lanes = lvds::encode(&format, &rgba).unwrap();
        // Black sets no other bit. DE is the first slot, or the last one when mirrored.
        let de = if sent.0 { 0x01 } else { 0x40 };
        let words = [0, 800].map(|clock| bits::word(lanes.get(Lane::O2).unwrap(), clock));
        assert_eq!(words, if sent.1 { [0, de] } else { [de, 0] });
        assert!(lvds::decode(&format, &lanes).unwrap().findings.is_empty());
        for expected in variants {
            let panel = build(expected);
            let receiver = Receiver {
                mirror: panel.lvds.is_mirrored(),
                ..Receiver::default()
            };
            let choices = Choices::for_panel(&panel, receiver, Vec::new());
            let findings = Capture::from_lanes(lanes.clone(), &choices)
                .unwrap()
                .check_format(&panel, receiver)
                .into_findings();
            let has_error = panelsheet_base::finding::has_error(&findings);
            assert_eq!(
                has_error,
                sent != expected,
                "{sent:?} {expected:?} {findings:?}"
            );
        }
    }
}
