//! Units, values, revision tables and timing rows as other makers print them.

use crate::support::{PRINTED, edited, printed, read, refused, row, source};
use panelsheet_spec::{Cell, Limits, Panel, Range, ViewingAngles};

const COUNTING: &str =
    "[counting]\nh-total = \"whole-line\"\nh-active = \"whole-line\"\nh-blank = \"whole-line\"\n";

fn load_panel() -> Panel {
    read(PRINTED, &source(PRINTED)).unwrap()
}

fn get_numbers(limits: &Limits) -> [Option<f64>; 3] {
    [limits.min, limits.typ, limits.max]
}

fn get_counts(range: &Range<u32>) -> (Option<u32>, u32, Option<u32>) {
    (range.min, range.typ, range.max)
}

#[test]
fn printed_units_and_numbers_convert_and_keep_their_spelling() {
    let panel = load_panel();
    let Some(ViewingAngles::Total { horizontal, .. }) = panel
        .optical
        .viewing
        .as_ref()
        .map(|viewing| &viewing.degrees)
    else {
        panic!("expected total viewing angles");
    };
    #[rustfmt::skip]
    let cases = [
        (&panel.supply.absolute_v, [Some(-0.3), None, Some(6.0)]),
        (&panel.supply.ripple_mv, [None, None, Some(300.0)]),
        (&panel.climate.operating_c, [Some(0.0), None, Some(50.0)]),
        (&panel.climate.storage_c, [Some(-20.0), None, Some(60.0)]),
        (&panel.backlight.dimming_hz, [Some(200.0), None, Some(2000.0)]),
        (&panel.backlight.life_hours, [Some(30_000.0), None, None]),
        (&panel.sequence_ms[6], [Some(1000.0), None, None]),
        (&panel.optical.contrast, [Some(1000.0), Some(1200.0), None]),
        (&panel.optical.luminance_cd_m2, [Some(200.0), Some(250.0), None]),
        (horizontal, [Some(170.0), Some(178.0), None]),
    ];
    for (limits, expected) in cases {
        assert_eq!(get_numbers(limits), expected, "{}", limits.source.anchor);
    }
    assert_eq!(
        panel.display.pitch_mm.as_ref().unwrap().value.width,
        0.24825
    );
    assert_eq!(panel.display.mode.as_ref().unwrap().value, "Normally black");
    assert_eq!(
        panel.climate.max_humidity_percent.as_ref().unwrap().value,
        80.0
    );
    let list_cells = |id| {
        row(&panel, id)
            .cells
            .iter()
            .map(printed)
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(list_cells("backlight.life"), "Life time|30k|||Hrs");
    assert_eq!(
        list_cells("absolute.supply"),
        "Supply voltage|VSS-0.3|6.0|[Volt]|(Ta = 25 ℃)"
    );
    assert_eq!(list_cells("reliability-1"), "Shock|50|G");
    assert_eq!(
        row(&panel, "other.temperature").cells[3],
        Cell::Text("6500K".into())
    );
    for unit in ["nits", "cd/m²", "cd/㎡", "[cd/m2]"] {
        assert_eq!(
            edited(PRINTED, "Cd/m2", unit).unwrap().optical,
            panel.optical
        );
    }
}

#[test]
fn a_unit_that_a_tool_reads_must_convert() {
    refused(
        PRINTED,
        ("| Kg", "| G"),
        "mechanical.weight",
        "expected g or kg",
    );
    refused(
        PRINTED,
        ("Cd/m2", "fL"),
        "optical.luminance",
        "does not convert",
    );
    refused(
        PRINTED,
        ("| Hrs", "| lines"),
        "backlight.life",
        "does not convert",
    );
    refused(
        PRINTED,
        ("| 2K |", "| 2,0K |"),
        "backlight.pwm-rate",
        "must be a number",
    );
    refused(
        PRINTED,
        ("VSS-0.3", "VDD-0.3"),
        "absolute.supply",
        "must be a number",
    );
}

#[test]
fn tbd_is_unknown_and_neither_zero_nor_unlimited() {
    let panel = load_panel();
    assert_eq!(
        get_numbers(&panel.supply.current_a),
        [None, None, Some(0.95)]
    );
    assert_eq!(
        get_numbers(&panel.mechanical.weight_g),
        [None, Some(1700.0), None]
    );
    assert!(panel.mechanical.thickness_mm.is_none());
    assert!(panel.display.ntsc_percent.is_none() && panel.optical.chromaticity.is_none());
    // A lone minimum would allow any longer delay.
    assert!(!panel.sequence_ms[1].has_limit());
    assert_eq!(printed(&row(&panel, "sequence.t2").cells[3]), "TBD");

    let clock = edited(PRINTED, "| 87.5 |", "| (T.B.D.) |")
        .unwrap()
        .timing
        .clock;
    assert_eq!((clock.min, clock.max), (Some(60.0), None));
    let rating = edited(PRINTED, "| 6.0 |", "| TBD |")
        .unwrap()
        .supply
        .absolute_v;
    assert!(!rating.is_known());
    let plain = "[connector]\nparts = 'TBD'\n[optical]\nrise-ms = 'TBD'\n[lvds]";
    assert!(
        !edited(PRINTED, "[lvds]", plain)
            .unwrap()
            .optical
            .rise_ms
            .is_some_and(|rise| rise.is_known())
    );
    refused(
        PRINTED,
        ("| 74.25 |", "| TBD |"),
        "timing.clock",
        "needs a typical value",
    );
    refused(
        PRINTED,
        ("\"vesa-24\"", "\"TBD\""),
        "lvds.mapping",
        "is not determined",
    );
}

#[test]
fn the_first_issue_is_the_earliest_date_of_any_revision_table() {
    assert_eq!(load_panel().first_issued.as_deref(), Some("2017-12-24"));
    for (date, expected) in [
        ("2010/02/22", Some("2010-02-22")),
        ("0.1 2010/02/22", Some("2010-02-22")),
        ("Aug.05,2014", Some("2014-08-05")),
        ("5th Sept 2014", Some("2014-09-05")),
        ("Jun.14,'12", Some("2012-06-14")),
        ("Dec. 2014", Some("2014-12")),
        ("2014年8月5日", Some("2014-08-05")),
        ("20140805", Some("2014-08-05")),
        ("24.12.2017", Some("2017-12-24")),
        ("12/24/2017", Some("2017-12-24")),
        ("2019-01-02", Some("2018-03-05")),
    ] {
        let panel = edited(PRINTED, "2017.12.24", date).unwrap();
        assert_eq!(panel.first_issued.as_deref(), expected, "{date}");
    }
    // The table lists the newest revision first, so an unreadable last date may be the earliest.
    for date in ["05/08/2014", "TBD", "2014-13-01"] {
        let text = source(PRINTED)
            .replace("2017.12.24", date)
            .replace("P1 |", "P2 | - | - | 2019/01/02 | -\nP1 |");
        assert_eq!(read(PRINTED, &text).unwrap().first_issued, None, "{date}");
    }
}

#[test]
fn whole_line_rows_are_read_for_one_link() {
    let panel = load_panel();
    assert_eq!(
        get_counts(&panel.timing.h_total),
        (Some(1051), 1100, Some(1150))
    );
    assert_eq!(
        (panel.timing.h_active, panel.timing.clock.typ),
        (960, 74.25)
    );
    assert!(panel.implausible_values.is_empty());
    let total = row(&panel, "timing.h-total");
    assert_eq!(printed(&total.cells[2]), "2200");
    assert!(total.doubts[0].text.contains("counts the whole line"));

    let text = source(PRINTED)
        .replace(
            "| 60 | 74.25 | 87.5 | Mhz",
            "| 120 | 148.5 | 175 | MHz\ntiming.period | Period | - | 6.73 | - | ns",
        )
        .replace(
            "[counting]",
            "[counting]\nclock = 'whole-line'\nperiod = 'whole-line'",
        );
    assert_eq!(read(PRINTED, &text).unwrap().timing, panel.timing);
    refused(
        PRINTED,
        ("| 2200 |", "| 2201 |"),
        "timing.h-total",
        "even typical value",
    );
}

#[test]
fn mixed_counting_is_one_fault_whose_advice_corrects_the_file() {
    let per_link_clock = source(PRINTED).replace(COUNTING, "");
    let whole_clock = per_link_clock.replace("| 60 | 74.25 | 87.5 |", "| 120 | 148.5 | 175 |");
    for text in [per_link_clock, whole_clock] {
        let error = read(PRINTED, &text).unwrap_err();
        assert!(!error.problem.contains("doubt"), "{error}");
        let lines: Vec<_> = error.problem.split('`').skip(1).step_by(2).collect();
        let corrected = read(PRINTED, &format!("{text}[counting]\n{}", lines.join("\n")));
        assert_eq!(corrected.unwrap().timing, load_panel().timing);
    }
}

#[test]
fn a_doubt_cannot_change_the_active_size() {
    let doubts = [
        ("clock", "clock-totals:typ"),
        ("line-rate", "line-rate:typ"),
        ("h-active", "active-pixels"),
    ]
    .map(|(row, rule)| {
        format!(
            "[[doubt]]\non = 'timing.{row}'\nacknowledges = ['{rule}']\ncaution = 'So printed.'\n"
        )
    });
    let panel = read(
        PRINTED,
        &(source(PRINTED).replace(COUNTING, "") + &doubts.concat()),
    )
    .unwrap();
    assert_eq!(panel.timing.h_active * panel.lvds.links, 1920);
    assert!(
        panel.implausible_values[0]
            .problem
            .contains("h-total = \"whole-line\"")
    );

    let doubt = "[[doubt]]\non = 'timing.v-active'\nacknowledges = ['active-pixels']\nerratum = 'So printed.'";
    let panel = read(
        PRINTED,
        &(source(PRINTED).replace("| 1080 |", "| 1050 |") + doubt),
    )
    .unwrap();
    assert_eq!(panel.timing.v_active, 1080);
}
