use crate::generate::*;
use panelsheet_base::finding::FindingCode;
use panelsheet_datasheet::layout::Page;
use panelsheet_datasheet::{Edits, Reading, write_panel_file};
use panelsheet_pdf::Document;
use std::convert::identity;

pub fn assert_plain_values(reading: &Reading) {
    for (key, expected) in [
        ("model", "AB101XY-L01"),
        ("display.width", "1280"),
        ("display.height", "800"),
        ("lvds.links", "1"),
        ("lvds.mapping", "vesa-24"),
        ("timing.clock-mhz", "65 / 71.1 / 80"),
        ("timing.h-total", "1380 / 1440 / 1500"),
        ("timing.v-total", "810 / 823 / 880"),
        ("timing.frame-rate-hz", "50 / 60 / 70"),
        ("mechanical.active-width-mm", "216.96"),
        ("mechanical.outline-height-mm", "149.1"),
        ("supply.voltage-v", "3 / 3.3 / 3.6"),
        ("supply.absolute-v", "-0.3 / - / 4"),
        ("supply.current-ma", "- / 250 / 320"),
        ("backlight.supply-v", "10.8 / 12 / 13.2"),
        ("backlight.pwm-hz", "200 / - / 20000"),
        ("optical.luminance-cd-m2", "280 / 350 / -"),
        ("optical.contrast", "600 / 800 / -"),
    ] {
        assert_eq!(describe_value(reading, key), expected, "{key}");
    }
}

#[test]
fn a_plain_sheet_gives_a_panel_file_that_loads() {
    let reading = read_changed(&[]);
    assert_plain_values(&reading);
    assert_eq!(reading.power_sequence_pages, [3]);
    let file = write_panel_file(&reading, &Edits::new()).unwrap();
    let panel = panelsheet_spec::load::text("", &file, &Default::default()).unwrap();
    assert_eq!(
        Vec::from_iter(panel.assumed.keys()),
        ["pin-1", "supply.voltage"]
    );
    assert_eq!((panel.pages["timing.clock"], panel.pages["pin-1"]), (3, 2));
}

#[test]
fn the_pin_table_crosses_a_page_and_expands_ranges() {
    let pins = describe_value(&read_changed(&[]), "connector.pins");
    let pins: Vec<_> = pins.lines().collect();
    assert_eq!(pins.len(), 20);
    assert_eq!(
        [pins[1], pins[10], pins[11], pins[18], pins[19]],
        [
            "VCC: supply",
            "RXCLK+: OC+",
            "RX3-: O3-",
            "nc",
            "VLED: backlight-supply"
        ]
    );
}

#[test]
fn a_bounding_box_covers_the_printed_numbers() {
    let area = read_changed(&[]).values["timing.clock-mhz"]
        .best
        .bounding_box
        .unwrap();
    // The clock is the ninth line, and its numbers start in the third column.
    let row_top = 42.0 + 8.0 * 14.0;
    assert!(
        (area.x - 274.0).abs() < 0.5 && area.right() < 450.0,
        "{area:?}"
    );
    assert!(
        area.y > row_top && area.bottom() < row_top + 14.0,
        "{area:?}"
    );
}

#[test]
fn a_diagonal_watermark_is_dropped() {
    let watermark = "BT /F 12 Tf 0.94 0.34 -0.34 0.94 260 590 Tm (9999999999999999999999999999999999999999999999) Tj ET";
    assert_plain_values(&read_pdf(generate_pdf(SHEET, |content| {
        content + watermark
    })));
}

#[test]
fn text_that_is_drawn_twice_is_read_once() {
    assert_plain_values(&read_pdf(generate_pdf(SHEET, |content| {
        format!("{content} 1 0 0 1 0.3 0.2 cm {content}")
    })));
}

#[test]
fn a_byte_order_mark_before_the_header_is_ignored() {
    assert_plain_values(&read_pdf(
        [b"\xef\xbb\xbf".to_vec(), generate_pdf(SHEET, identity)].concat(),
    ));
}

#[test]
fn the_pin_table_settles_the_logic_supply_where_names_do_not() {
    let reading = read_changed(&[
        ("LED supply voltage|VLED", "Supply voltage|VDD"),
        ("20|VLED", "20|VDD"),
    ]);
    assert_eq!(
        describe_value(&reading, "supply.voltage-v"),
        "3 / 3.3 / 3.6"
    );
    assert!(describe_value(&reading, "connector.pins").ends_with("VDD: supply 12 V"));
}

#[test]
fn a_contradiction_lowers_the_confidence() {
    for (old, new, key) in [
        ("+3.3V", "+5V", "supply.voltage-v"),
        ("-0.3|-|4.0", "-0.3|-|3.4", "supply.voltage-v"),
        ("65|71.1|80", "65|77.1|80", "timing.clock-mhz"),
        ("65|71.1|80", "80|71.1|65", "timing.clock-mhz"),
        ("100|160|220", "100|160|260", "timing.h-total"),
        (
            "Frame rate",
            "Clock|Frequency|65|71.1|85|MHz\nFrame rate",
            "timing.clock-mhz",
        ),
        ("216.96", "261.96", "mechanical.active-width-mm"),
        (
            "7. Timing",
            "The data format is JEIDA.\n7. Timing",
            "lvds.mapping",
        ),
        ("3|GND|Ground", "3|SELLVDS|Select", "lvds.mapping"),
    ] {
        let value = describe_value(&read_changed(&[(old, new)]), key);
        assert!(value.ends_with('?'), "{new}: {value}");
    }
}

#[test]
fn a_version_after_a_period_belongs_to_the_model() {
    let reading = read_changed(&[("Model: AB101XY-L01", "Model No.AB101XYZ01.2.")]);
    assert_eq!(describe_value(&reading, "model"), "AB101XYZ01.2");
}

#[test]
fn the_unit_overrides_the_label() {
    assert_plain_values(&read_changed(&[(
        "Vertical|Total",
        "Frame frequency|Cycle",
    )]));
}

#[test]
fn whole_line_counts_of_two_links_are_halved() {
    let second_link: String = ["0", "1", "2", "CLK", "3"]
        .iter()
        .zip((14..).step_by(2))
        .map(|(lane, pin)| format!("{pin}|RXE{lane}-|Even\n{}|RXE{lane}+|Even\n", pin + 1))
        .collect();
    let reading = read_changed(&[
        ("|RX", "|RXO"),
        (
            "14~19|NC|None\n20|",
            &format!("{second_link}24~29|NC|None\n30|"),
        ),
    ]);
    assert_eq!(describe_value(&reading, "lvds.links"), "2");
    assert_eq!(
        describe_value(&reading, "timing.clock-mhz"),
        "32.5 / 35.55 / 40"
    );
    assert_eq!(
        describe_value(&reading, "timing.h-total"),
        "690 / 720 / 750"
    );
}

#[test]
fn the_pin_table_overrides_a_fourth_lane_in_a_figure() {
    let reading = read_changed(&[("RX3-", "NC"), ("RX3+", "NC")]);
    assert_eq!(describe_value(&reading, "lvds.mapping"), "jeida-18");
}

#[test]
fn a_mapping_that_is_only_a_picture_is_missing() {
    let reading = read_changed(&[("Lane 3|R6, R7, G6, G7, B6, B7\n", "")]);
    assert_eq!(describe_value(&reading, "lvds.mapping"), "missing");
    assert_eq!(
        (
            reading.mapping_pages[0],
            write_panel_file(&reading, &Edits::new())
        ),
        (3, None)
    );
}

#[test]
fn other_documents_get_a_finding_and_no_values() {
    let chip =
        "This LVDS transmitter converts 28 bits of data into four pairs and one clock pair.\n"
            .repeat(9);
    for (reading, code, word) in [
        (
            read_changed(&[("|LVDS", "|eDP"), ("RXCLK", "AUX")]),
            FindingCode::NotLvds,
            "eDP",
        ),
        (
            read_pdf(generate_pdf(&chip, identity)),
            FindingCode::NotLvds,
            "not the datasheet",
        ),
        (
            read_pdf(generate_pdf("", |_| "0 0 500 700 re f".into())),
            FindingCode::Unreadable,
            "scan",
        ),
    ] {
        assert!(reading.values.is_empty());
        assert!(
            reading.findings[0].code == code && reading.findings[0].message.contains(word),
            "{:?}",
            reading.findings
        );
    }
}

#[test]
fn a_copy_flag_leaves_only_numbers() {
    let contents: Vec<_> = SHEET
        .split('\u{c}')
        .map(|page| format_stream("", draw_page(page).as_bytes()))
        .collect();
    let reading = read_pdf(assemble_pdf(
        &[b"<< /Filter /Standard /P -20 >>".to_vec()],
        "",
        &contents,
        "",
    ));
    assert_plain_values(&reading);
    assert!(!describe_value(&reading, "connector.pins").contains("VCC"));
    assert!(
        reading.findings[0]
            .message
            .contains("flagged against copying")
    );
}

#[test]
fn a_page_is_rendered_with_its_cells() {
    let document = Document::open(
        generate_pdf("Supply|3.3", |content| content + "0 0 297 100 re f"),
        None,
    )
    .unwrap();
    let (bitmap, content) = document.render_page(1, 119).unwrap();
    assert_eq!((bitmap.width, bitmap.height), (119, 169));
    let get_pixel = |x: usize| &bitmap.pixels[(160 * 119 + x) * 4..][..4];
    assert_eq!([get_pixel(10), get_pixel(100)], [[0, 0, 0, 255], [255; 4]]);
    let page = Page::from_content(content);
    let list_texts = |numbers_only| {
        Vec::from_iter(
            page.list_cells(numbers_only)
                .into_iter()
                .map(|cell| cell.text),
        )
    };
    assert_eq!(list_texts(false), ["Supply", "3.3"]);
    assert_eq!(list_texts(true), ["3.3"]);
    assert_eq!(
        document.render_page(2, 119).err().unwrap().to_string(),
        "The page number is 2; expected 1 to 1."
    );
}
