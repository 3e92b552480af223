//! Layouts and wording that differ between makers.

use crate::generate::*;
use crate::traps::assert_plain_values;
use panelsheet_base::finding::FindingCode;
use panelsheet_datasheet::read_text;
use std::convert::identity;

const LANE_ROW: &str = "Lane 3|R6, R7, G6, G7, B6, B7";
const HORIZONTAL_ROWS: &str =
    "Horizontal|Total|1380|1440|1500|clocks\n^|Active|-|1280|-|^\n^|Blanking|100|160|220|^";

fn read_value(replacements: &[(&str, &str)], key: &str) -> String {
    describe_value(&read_changed(replacements), key)
}

#[test]
fn unit_symbols_of_east_asian_fonts_are_expanded() {
    let text = SHEET
        .replace("MHz", "㎒")
        .replace("kHz", "㎑")
        .replace("mA", "㎃")
        .replace("cd/m2", "㏅/㎡");
    assert_plain_values(&read_text(&text.replace('\u{c}', "")).unwrap());
}

#[test]
fn a_unit_can_precede_the_values() {
    assert_plain_values(&read_changed(&[
        ("Frequency|65|71.1|80|MHz", "Frequency (MHz)|65|71.1|80|"),
        ("fV|50|60|70|Hz", "Hz|50|60|70|"),
        (
            "Supply voltage|VCC|3.0|3.3|3.6|V",
            "Supply voltage|VCC [V]|3.0|3.3|3.6|",
        ),
    ]));
}

#[test]
fn a_size_can_have_tolerances_or_a_repeated_fraction() {
    assert_plain_values(&read_changed(&[
        ("229.5 x 149.1", "229.5+/-0.5(H) x 149.1+/-0.3(V)"),
        ("216.96 x", "216.96.0 x"),
    ]));
}

#[test]
fn a_luminance_contrast_ratio_is_not_a_luminance() {
    assert_plain_values(&read_changed(&[(
        "Contrast ratio|CR",
        "Contrast ratio|of luminance",
    )]));
}

#[test]
fn a_total_is_derived_from_the_porches_that_give_the_frame_rate() {
    for back_porch in [80, 112] {
        let rows = format!(
            "Horizontal|Active|-|1280|-|clocks\n^|Front porch|-|48|-|^\n^|Pulse width|-|32|-|^\n^|Back porch|-|{back_porch}|-|^"
        );
        assert_eq!(
            read_value(&[(HORIZONTAL_ROWS, &rows)], "timing.h-total"),
            "1440?"
        );
    }
}

#[test]
fn a_total_below_the_width_gives_two_links_without_a_pin_table() {
    let replacements = [
        ("1~2|VCC", "-|VCC"),
        (HORIZONTAL_ROWS, "Horizontal|Total|690|720|750|clocks"),
        ("65|71.1|80", "32.5|35.55|40"),
    ];
    assert_eq!(read_value(&replacements, "lvds.links"), "2?");
    assert_eq!(
        read_value(&replacements, "timing.h-total"),
        "690 / 720 / 750?"
    );
}

#[test]
fn lanes_are_distinguished_from_other_pins_with_a_polarity() {
    for replacement in [
        ("RXCLK", "LVCLK"),
        (
            "14~19|NC|None",
            "14|TH+|Thermistor\n15|TH-|Thermistor\n16~19|NC|None",
        ),
        (
            "14~19|NC|None",
            "14|BL+|Anode\n15|BL-|Cathode\n16~19|NC|None",
        ),
    ] {
        assert_eq!(
            read_value(&[replacement], "lvds.links"),
            "1",
            "{replacement:?}"
        );
    }
}

#[test]
fn a_transmitter_pinout_is_not_the_connector() {
    let inputs = (1..=30).map(|pin| format!("{pin}|TxIN{pin}|Input\n"));
    let outputs = ["0", "1", "2", "CLK", "3"]
        .iter()
        .zip((31..).step_by(2))
        .map(|(lane, pin)| {
            format!(
                "{pin}|TxOUT{lane}-|Output\n{}|TxOUT{lane}+|Output\n",
                pin + 1
            )
        });
    let page = format!(
        "8. Power sequence\u{c}{}",
        String::from_iter(inputs.chain(outputs))
    );
    let pins = read_value(&[("8. Power sequence", &page)], "connector.pins");
    assert_eq!(pins.lines().count(), 20);
}

#[test]
fn each_form_of_bit_table_gives_the_mapping() {
    for (rows, expected) in [
        ("Lane 3|R[7:6], G[7:6], B[7:6]", "vesa-24"),
        ("Lane 0|R2-7, G2", "jeida-24"),
        ("22|D22 TTL Input (B5)|50|D27|Input (R6)", "vesa-24"),
        ("50|D27|Input (R0)", "jeida-24"),
        ("OR0|51\nOR6|50", "vesa-24"),
        ("R2|51\nR0|50", "jeida-24"),
        ("R0|50\nR1|51", "missing"),
        ("R6,R7,G6,G7,B6,B7|R0,R1,G0,G1,B0,B1", "vesa-24?"),
    ] {
        assert_eq!(
            read_value(&[(LANE_ROW, rows)], "lvds.mapping"),
            expected,
            "{rows}"
        );
    }
}

#[test]
fn a_model_can_hold_its_diagonal_with_a_decimal_point() {
    assert_eq!(
        read_value(&[("AB101XY-L01", "XYZ-10.1-1280800AB")], "model"),
        "XYZ-10.1-1280800AB"
    );
}

#[test]
fn an_unlabelled_model_is_found_by_its_prefix_in_the_page_headers() {
    let replacements = [
        ("Model: AB101XY-L01", "NL12880XY99-01"),
        ("\u{c}", "\u{c}NL12880XY99-01\n"),
    ];
    assert_eq!(read_value(&replacements, "model"), "NL12880XY99-01?");
}

#[test]
fn a_controller_board_is_not_a_panel() {
    let connector = &SHEET[SHEET.find("5. Pin").unwrap()..SHEET.find("6. Data").unwrap()];
    let features =
        "The board adjusts the brightness, the contrast and the backlight of an LVDS panel.\n"
            .repeat(9);
    let reading = read_pdf(generate_pdf(&(features + connector), identity));
    assert!(reading.values.is_empty());
    assert_eq!(reading.findings[0].code, FindingCode::NotLvds);
}

#[test]
fn a_pixel_count_in_a_sentence_is_not_the_active_area() {
    let replacements = [
        (
            "This TFT",
            "The display area has 1280 x 800\npixels. This TFT",
        ),
        ("Pixel pitch|0.1695 x 0.1695|mm\n", ""),
    ];
    assert_plain_values(&read_changed(&replacements));
}

#[test]
fn a_range_can_be_written_with_to() {
    assert_plain_values(&read_changed(&[(
        "VCC|-0.3|-|4.0|V",
        "VCC|-0.3 to +4.0|||V",
    )]));
}

#[test]
fn short_backlight_pin_names_have_their_functions() {
    let rows = "14~16|NC|None\n17|A|LED +\n18|K|LED -\n19|BLEN|On or off";
    let pins = read_value(&[("14~19|NC|None", rows)], "connector.pins");
    assert!(
        pins.contains("A: anode\nK: cathode\nBLEN: backlight-enable"),
        "{pins}"
    );
}

#[test]
fn a_document_number_is_not_the_model() {
    assert_plain_values(&read_changed(&[
        ("1. General", "A101-XY-TT-02\n1. General"),
        ("\u{c}", "\u{c}Model spec no.: A101-XY-TT-01\n"),
    ]));
}

#[test]
fn text_that_is_drawn_over_other_text_is_unreadable() {
    let patch = "BT /F 9 Tf 24.5 790 Td (Model: AB101ZW-M23) Tj ET";
    let reading = read_pdf(generate_pdf(SHEET, |content| {
        match content.contains("Model") {
            true => content + patch,
            false => content,
        }
    }));
    assert_eq!(describe_value(&reading, "model"), "missing");
}
