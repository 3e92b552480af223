use crate::support::*;
use panelsheet_lvds::mapping::{self, Bit};
use panelsheet_lvds::{self as lvds, Format, FormatError, Kernel, Lane, Options, Syncs};
use panelsheet_spec::Mapping;
use proptest::prelude::*;

fn totals(h_total: u32, v_total: u32) -> Options {
    Options {
        h_total: Some(h_total),
        v_total: Some(v_total),
        ..Options::default()
    }
}

/// Asks the slot table for every bit of a lane.
fn bit_by_bit(format: &Format, rgba: &[u8], lane: Lane) -> Vec<u8> {
    let mut wire = Vec::new();
    for (y, clock) in
        (0..format.v_total).flat_map(|y| (0..format.h_total).map(move |clock| (y, clock)))
    {
        let Some(index) = lane.data_index() else {
            wire.extend([true, true, false, false, false, true, true]);
            continue;
        };
        let x = clock * format.links + lane.link() as u32;
        let active = x < format.width && y < format.height;
        let colour = |channel, bit: u8| {
            active && (rgba[(y * format.width + x) as usize * 4 + channel] >> bit) & 1 == 1
        };
        let mut word = mapping::slots(format.mapping)[index].map(|slot| match slot {
            Bit::Red(bit) => colour(0, bit),
            Bit::Green(bit) => colour(1, bit),
            Bit::Blue(bit) => colour(2, bit),
            Bit::De => active,
            Bit::Hs => format
                .syncs
                .is_some_and(|syncs| syncs.clocks().contains(&clock)),
            Bit::Vs => format.syncs.is_some_and(|syncs| syncs.lines().contains(&y)),
            Bit::Unused => false,
        });
        if format.mirror {
            word.reverse();
        }
        wire.extend(word);
    }
    pack(&wire)
}

#[test]
fn a_known_colour_gives_the_words_of_other_transmitters() {
    let colour = [0xc8, 0x3a, 0x65];
    let jeida = [0b0110010, 0b0100111, 0b1000110, 0b0011000];
    assert_eq!(
        mapping::words(Mapping::Vesa24, colour),
        [0b0001000, 0b0111101, 0b1001001, 0b0010011]
    );
    assert_eq!(mapping::words(Mapping::Jeida24, colour), jeida);
    assert_eq!(mapping::colour(Mapping::Vesa24, jeida), [0x32, 0x8e, 0x59]);
}

#[test]
fn the_vesa_slots_are_those_of_the_sheet() {
    let rows = mapping::slots(Mapping::Vesa24).iter();
    let rows: Vec<_> = rows
        .map(|row| row.map(|bit| bit.to_string()).join(" "))
        .collect();
    assert_eq!(
        rows,
        [
            "G0 R5 R4 R3 R2 R1 R0",
            "B1 B0 G5 G4 G3 G2 G1",
            "DE VS HS B5 B4 B3 B2",
            "NA B7 B6 G7 G6 R7 R6"
        ]
    );
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn every_bit_lies_in_its_slot(
        (links, h_active, height) in (1..=2u32, 1..40u32, 1..6u32),
        (h_blank, v_blank) in (6..30u32, 3..6u32),
        (mapping, mirror, syncs, seed) in (0..3usize, any::<bool>(), any::<bool>(), any::<u32>()),
    ) {
        let mapping = Some(Mapping::ALL[mapping]);
        let options = Options { mapping, mirror: Some(mirror), syncs: Some(syncs), ..totals(h_active + h_blank, height + v_blank) };
        let format = Format::new(&tiny(links, h_active, height), &options).unwrap();
        let rgba = noise(format.rgba_bytes(), seed);
        // Buffers that held another frame must leave no trace.
        let (_, _, mut lanes) = frame();
        lvds::encode_into(Kernel::Scalar, &format, &rgba, &mut lanes).unwrap();
        prop_assert_eq!(lanes.iter().map(|(lane, _)| lane).collect::<Vec<_>>(), format.lanes());
        for (lane, bytes) in lanes.iter() {
            prop_assert_eq!(bytes, bit_by_bit(&format, &rgba, lane), "{}", lane);
        }
    }
}

#[test]
fn a_single_link_six_bit_panel_needs_no_code() {
    let panel = crate::panels::demo();
    let format = Format::new(panel, &Options::default()).unwrap();
    assert_eq!(format.lanes(), [Lane::O0, Lane::O1, Lane::O2, Lane::OC]);
    let rgba = [0xc8, 0x3a, 0x65, 255].repeat(format.rgba_bytes() / 4);
    let lanes = lvds::encode(&format, &rgba).unwrap();
    assert_eq!(lanes.get(Lane::O0).unwrap()[0] >> 1, 0b0110010);
    assert!(lanes.get(Lane::O2).unwrap() == bit_by_bit(&format, &rgba, Lane::O2));
    let decoded = lvds::decode(&format, &lanes).unwrap();
    assert_eq!(decoded.findings, []);
    assert!(
        decoded
            .rgba
            .chunks(4)
            .all(|pixel| pixel == [0xc8, 0x38, 0x64, 255])
    );
}

#[test]
fn the_typical_frame_has_cea_syncs() {
    let format = Format::new(
        full_hd(),
        &Options {
            syncs: Some(true),
            ..Options::default()
        },
    )
    .unwrap();
    assert_eq!(format.lane_bytes(), 1_082_813);
    // 1080p60 has HS from pixel 2008 to 2052.
    assert_eq!(
        format.syncs,
        Some(Syncs {
            h_start: 1004,
            h_end: 1026,
            v_start: 1084,
            v_end: 1089,
            ..Syncs::default()
        })
    );
}

#[test]
fn unusable_totals_are_refused() {
    let refusal = |options| Format::new(full_hd(), &options).unwrap_err();
    assert!(matches!(
        refusal(totals(960, 1125)),
        FormatError::NoLineBlanking { .. }
    ));
    assert!(matches!(
        refusal(totals(1100, 0)),
        FormatError::NoFrameBlanking { .. }
    ));
    assert!(matches!(
        refusal(totals(u32::MAX, u32::MAX)),
        FormatError::TooLarge { .. }
    ));
    assert!(matches!(
        refusal(Options {
            syncs: Some(true),
            ..totals(961, 1125)
        }),
        FormatError::NoRoomForSyncs(_)
    ));
}

#[test]
fn a_total_with_no_known_limit_is_a_warning() {
    let panel = crate::panels::short("ANY-1", "");
    assert_eq!(lvds::check_totals(&panel, 1440, 823), []);
    let findings = lvds::check_totals(&panel, 1439, 900);
    assert_eq!(codes(&findings), ["limits-unknown"; 2]);
    assert!(
        findings[0].message.contains("no minimum") && findings[1].message.contains("no maximum")
    );
}

#[test]
fn totals_are_held_against_the_sheet() {
    assert_eq!(lvds::check_totals(full_hd(), 1050, 1836), []);
    let findings = lvds::check_totals(full_hd(), 1049, 1837);
    assert_eq!(codes(&findings), ["h-total", "v-total"]);
    assert!(findings[0].message.contains("§4.5 needs at least 1050"));
}
