use crate::support::pixel;
use panelsheet_lvds::patterns::Pattern;

fn row(pattern: Pattern, width: u32, y: u32) -> Vec<[u8; 3]> {
    let rgba = pattern.draw(width, 8);
    (0..width).map(|x| pixel(&rgba, width, x, y)).collect()
}

fn hex(row: &[[u8; 3]]) -> Vec<u32> {
    row.iter()
        .map(|&[r, g, b]| u32::from_be_bytes([0, r, g, b]))
        .collect()
}

#[test]
fn bars_come_in_the_usual_order() {
    assert_eq!(
        hex(&row(Pattern::Bars, 8, 0)),
        [
            0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0
        ]
    );
}

#[test]
fn ramps_hold_every_code() {
    let mut grey = row(Pattern::Ramps, 1600, 0);
    grey.dedup();
    assert_eq!(grey, (0..=255).map(|level| [level; 3]).collect::<Vec<_>>());
    assert_eq!(row(Pattern::Ramps, 1600, 7)[1599], [0, 0, 255]);
}

#[test]
fn a_bit_walks_from_r0_to_b7() {
    let expected: Vec<u32> = (16..24)
        .chain(8..16)
        .chain(0..8)
        .map(|bit| 1 << bit)
        .collect();
    assert_eq!(hex(&row(Pattern::WalkingBits, 24, 0)), expected);
}

#[test]
fn fine_patterns_are_one_pixel_wide() {
    const W: u32 = 0xffffff;
    assert_eq!(hex(&row(Pattern::Stripes, 4, 1)), [W, 0, W, 0]);
    assert_eq!(hex(&row(Pattern::Checker, 4, 1)), [0, W, 0, W]);
    assert_eq!(hex(&row(Pattern::Grid, 4, 1)), [W, 0, 0, W]);
    assert_eq!(hex(&row(Pattern::Grid, 4, 7)), [W; 4]);
}

#[test]
fn an_unknown_name_lists_the_patterns() {
    assert_eq!(
        Pattern::from_name(" Walking-Bits"),
        Ok(Pattern::WalkingBits)
    );
    assert!(
        Pattern::from_name("plaid")
            .unwrap_err()
            .to_string()
            .contains("wiring, bars")
    );
}
