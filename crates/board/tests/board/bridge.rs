use crate::*;
use panelsheet_board::{BridgeOptions, compute_bridge_registers, export_bridge_registers};
use panelsheet_spec::Mapping;
use panelsheet_timing::{Mode, Porches};

fn create_1080p() -> Mode {
    Mode {
        pixel_clock_mhz: 148.5,
        h_active: 1920,
        h_total: 2200,
        v_active: 1080,
        v_total: 1125,
        porches: Some(Porches::from_axes([88, 44, 148], [4, 5, 36])),
        v_sync_positive: Some(false),
        ..Mode::default()
    }
}

const DUAL: BridgeOptions = BridgeOptions {
    links: 2,
    mapping: Mapping::Jeida24,
    dsi_lanes: 4,
    even_first: false,
};

/// The values are computed by hand from the formulas of ti-sn65dsi83.c.
#[test]
fn the_registers_equal_those_of_the_driver() {
    let result = compute_bridge_registers(&create_1080p(), DUAL).unwrap();
    let pairs: Vec<_> = result
        .registers
        .iter()
        .map(|register| format!("{:02x}={:02x}", register.address, register.value))
        .collect();
    let expected = "0a=05 0b=28 10=26 11=00 12=59 18=2f 19=05 1a=03 1b=00 20=80 21=07 24=38 25=04 28=21 29=00 2c=16 2d=00 30=05 31=00 34=4a 36=24 38=2c 3a=04 3c=00";
    assert_eq!(pairs.join(" "), expected);
    assert!(result.verdict.is_pass());
    assert!(result.script.contains("\"$ADDRESS\" 0x12 0x59"));
}

#[test]
fn limits_are_findings_and_invalid_options_are_errors() {
    let compute =
        |dsi_lanes| compute_bridge_registers(&create_1080p(), BridgeOptions { dsi_lanes, ..DUAL });
    assert!(
        compute(3).unwrap().verdict.findings()[0]
            .message
            .contains("594 MHz")
    );
    assert!(
        compute(0)
            .unwrap_err()
            .to_string()
            .contains("dsiLanes is 0")
    );
}

fn format_dump(panel: &Panel, changes: &[(usize, u8)]) -> String {
    let mut values = [0; 256];
    values[..9].copy_from_slice(b"58ISD   \x01");
    for register in export_bridge_registers(panel, &LinkTiming::typical(panel).to_mode(panel))
        .unwrap()
        .registers
    {
        values[usize::from(register.address)] = register.value;
    }
    for &(address, mask) in [(0x0a, 0x80), (0x0d, 1)].iter().chain(changes) {
        values[address] ^= mask;
    }
    let mut text =
        "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\r\n".to_owned();
    for (index, row) in values.chunks(16).enumerate() {
        let cells: Vec<_> = row.iter().map(|value| format!("{value:02x}")).collect();
        text += &format!("{index:x}0: {}    ................\r\n", cells.join(" "));
    }
    text
}

#[test]
fn a_dump_is_read_back_and_reviewed() {
    let panel = get_panel("M215HGE-L31");
    let review_dump = |changes: &[(usize, u8)]| {
        review_file(Some(&panel), format_dump(&panel, changes).as_bytes(), &[])
    };
    let review = review_dump(&[]);
    let mode = review.displays[0].mode.as_ref().unwrap();
    assert_eq!(
        (review.verdict.outcome(), mode.h_total, mode.v_total),
        (Outcome::Pass, 2200, 1125)
    );
    for (change, expected) in [
        ((0x18, 3), "mapping"),
        ((0x18, 0x10), "links"),
        ((0x0d, 1), "disabled"),
        ((0x0b, 0x38), "clock"),
        ((0x21, 4), "resolution"),
    ] {
        assert!(
            list_codes(&review_dump(&[change]), Outcome::Fail).contains(&expected),
            "{expected}"
        );
    }
    let unanswered = format_dump(&panel, &[]).replace("00: 35", "00: XX");
    assert!(
        review_board(&CATALOG, None, unanswered.as_bytes(), &[])
            .unwrap_err()
            .to_string()
            .contains("did not answer")
    );
}
