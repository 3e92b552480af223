use crate::support::{pixel, small_format};
use panelsheet_lvds::Options;
use panelsheet_lvds::faults::Fault;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_spec::Mapping;
use std::collections::HashSet;

/// The first two pixels, when the odd one is C83A65 and the even one white.
fn shown(name: &str) -> ([u32; 2], bool) {
    let format = small_format(2, Options::default());
    let rgba = [0xc8, 0x3a, 0x65, 255, 255, 255, 255, 255].repeat(48);
    let shown = Fault::from_name(&format, name)
        .unwrap()
        .show(&format, &rgba)
        .unwrap();
    let colour = |x| {
        let [r, g, b] = pixel(&shown.rgba, 16, x, 0);
        u32::from_be_bytes([0, r, g, b])
    };
    ([colour(0), colour(1)], shown.locks)
}

#[test]
fn each_fault_gives_the_colours_that_the_slot_table_predicts() {
    assert_eq!(shown("none"), ([0xc83a65, 0xffffff], true));
    assert_eq!(shown("other-mapping"), ([0x328e59, 0xffffff], true));
    assert_eq!(shown("six-bit-source"), ([0x320e19, 0x3f3f3f], true));
    assert_eq!(shown("swapped-links"), ([0xffffff, 0xc83a65], true));
    assert_eq!(shown("dead-link-E"), ([0xc83a65, 0], true));
    assert_eq!(shown("dead-link-O"), ([0, 0xffffff], true));
    // Lane 0 is R0 to R5 and G0; lane 3 is the top two bits of each.
    assert_eq!(
        shown("inverted-O0"),
        ([0xc83a65 ^ 0x3f0100, 0xffffff], true)
    );
    assert_eq!(shown("inverted-E3"), ([0xc83a65, 0x3f3f3f], true));
    assert_eq!(shown("dead-O3"), ([0x083a25, 0xffffff], true));
    assert_eq!(shown("red-blue-swapped"), ([0x653ac8, 0xffffff], true));
    assert_eq!(shown("rgb565-source"), ([0xc83860, 0xf8fcf8], true));
    assert_eq!(shown("stuck-high-B3"), ([0xc83a6d, 0xffffff], true));
    assert_eq!(shown("stuck-low-B3"), ([0xc83a65, 0xfffff7], true));
    // The first clock of a line gets the bit from the blanking before it.
    assert_eq!(shown("late-R7"), ([0x483a65, 0x7fffff], true));
    // Lane 0 reads 0000100.
    assert_eq!(shown("slipped-O0"), ([0xc43a65, 0xffffff], true));
    assert_eq!(shown("single-link-source"), ([0xc83a65, 0], true));
    // Lane 0 reads 0111101 and lane 1 reads 0001000.
    assert_eq!(shown("crossed-O1-O0"), ([0xfd1064, 0xffffff], true));
}

#[test]
fn a_fault_in_de_leaves_nothing_to_lock_to() {
    assert_eq!(shown("inverted-O2"), ([0, 0], false));
    assert!(!shown("crossed-O2-O3").1);
    // B2 arrives as DE.
    let format = small_format(2, Options::default());
    assert!(
        !Fault::Mirrored
            .show(&format, &Pattern::Bars.draw(16, 6))
            .unwrap()
            .locks
    );
}

#[test]
fn the_wiring_pattern_tells_the_faults_apart() {
    let format = small_format(2, Options::default());
    let rgba = Pattern::Wiring.draw(16, 6);
    let names = [
        "none",
        "other-mapping",
        "six-bit-source",
        "swapped-links",
        "dead-link-E",
        "inverted-O1",
        "crossed-O0-O1",
        "mirrored",
    ];
    let show = |name| {
        Fault::from_name(&format, name)
            .unwrap()
            .show(&format, &rgba)
            .unwrap()
            .rgba
    };
    assert_eq!(
        names.map(show).iter().collect::<HashSet<_>>().len(),
        names.len()
    );
}

#[test]
fn a_single_six_bit_link_has_only_its_own_faults() {
    let format = small_format(
        1,
        Options {
            mapping: Some(Mapping::Jeida18),
            ..Options::default()
        },
    );
    let kinds = Fault::by_kind(&format);
    let names: Vec<_> = kinds
        .iter()
        .map(|kind| format!("{}×{}", kind[0].name(), kind.len()))
        .collect();
    assert_eq!(
        names.join(" "),
        "none×1 other-mapping×1 rgb565-source×1 red-blue-swapped×1 dead-O0×3 inverted-O0×3 crossed-O0-O1×3 slipped-O0×3 stuck-high-R2×18 stuck-low-R2×18 late-R2×18 mirrored×1 data-late-1×8 clock-shifted×1 crossed-O0-OC×3"
    );
    assert!(Fault::from_name(&format, "swapped-links").is_err());
}
