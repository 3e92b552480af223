//! The typed values, against figures read from the sheets.

use crate::panels::{all, panel};
use crate::support::{printed, row, rows, tables};
use panelsheet_spec::{Limits, Mapping, PinFunction, ViewingAngles};

fn figures(limits: &Limits) -> [Option<f64>; 3] {
    [limits.min, limits.typ, limits.max]
}

#[test]
fn the_sheets_differ_where_it_costs() {
    for (model, supply, absolute, t1_min, t3_min, t6_max, issued) in [
        (
            "M200FGE-L23",
            5.0,
            6.0,
            0.1,
            200.0,
            50.0,
            Some("2011-10-28"),
        ),
        (
            "M200HJJ-L20",
            5.0,
            6.0,
            0.5,
            450.0,
            100.0,
            Some("2014-08-05"),
        ),
        ("M215HGE-L31", 5.0, 6.0, 0.5, 450.0, 100.0, None),
        ("M236HJK-L5B", 5.0, 6.0, 0.5, 200.0, 100.0, Some("2014-12")),
        (
            "M280HKJ-L30",
            12.0,
            13.5,
            0.5,
            200.0,
            350.0,
            Some("2013-08-09"),
        ),
    ] {
        let panel = panel(model);
        let [t1, _, t3, _, _, t6, _] = &panel.sequence_ms;
        assert_eq!(
            panel.supply.voltage_v.as_ref().unwrap().typ,
            supply,
            "{model}"
        );
        assert_eq!(panel.supply.absolute_v.max, Some(absolute), "{model}");
        assert_eq!(
            [t1.min, t3.min, t6.max],
            [t1_min, t3_min, t6_max].map(Some),
            "{model}"
        );
        assert_eq!(panel.first_issued.as_deref(), issued);
        let pin = printed(&row(panel, "pin-30").cells[2]);
        assert_eq!(pin, format!("+{supply:.1} V power supply"));
    }
}

#[test]
fn every_way_of_printing_a_limit_gives_the_same_value() {
    for model in ["M200HJJ-L20", "M236HJK-L5B", "M280HKJ-L30"] {
        let panel = panel(model);
        let (lvds, timing) = (&panel.lvds, &panel.timing);
        let facts = [
            &lvds.high_threshold_mv,
            &lvds.low_threshold_mv,
            &timing.jitter,
            &timing.spread,
        ];
        let values = facts.map(|fact| fact.as_ref().unwrap().value);
        assert_eq!(values, [100.0, -100.0, 0.02, 0.03], "{model}");
        assert_eq!(panel.backlight.life_hours.min, Some(40_000.0));
    }
}

#[test]
fn figures_in_notes_are_typed_with_their_section() {
    let panel = panel("M215HGE-L31");
    let dip = panel.supply.dip.as_ref().unwrap();
    assert_eq!((dip.low_v, dip.high_v, dip.max_ms), (4.0, 4.5, 20.0));
    assert_eq!(dip.source.section, "4.3.2");
    assert_eq!(panel.supply.rush_rise_us.as_ref().unwrap().value, 470.0);
    assert_eq!(panel.climate.max_wet_bulb_c.as_ref().unwrap().value, 39.0);
    let ceiling = panel.timing.spread_ceiling_mhz.as_ref().unwrap();
    assert_eq!(
        (ceiling.value, ceiling.source.anchor.as_str()),
        (100.0, "timing.spread")
    );
    assert_eq!(
        panel.connector.as_ref().unwrap().parts,
        ["187098-30091", "GS23302-0311R-7H"]
    );
    assert_eq!(
        panel.connector.as_ref().unwrap().mating_parts,
        ["FI-X30H", "FI-X30HL", "217007-013001", "JF05X030-1"]
    );
}

#[test]
fn what_a_sheet_lacks_is_not_taken_from_its_family() {
    let [fge, hjj, m236, m280] =
        ["M200FGE-L23", "M200HJJ-L20", "M236HJK-L5B", "M280HKJ-L30"].map(panel);
    assert_eq!([&fge.supply.dip, &m280.supply.dip], [&None, &None]);
    assert_eq!(fge.timing.last_line_rule, None);
    assert_eq!(
        figures(&fge.optical.luminance_cd_m2),
        [Some(150.0), None, None]
    );
    assert!(
        fge.label
            .as_ref()
            .unwrap()
            .module_sites
            .iter()
            .all(|site| site.code != "NH")
    );
    assert_eq!(hjj.optical.chromaticity, None);
    assert_eq!(hjj.label.as_ref().unwrap().model_code, None);
    assert_eq!(m236.mechanical.bezel_mm, None);
    assert_eq!(m236.backlight.pulse_current_ma, None);
    assert_eq!(m280.optical.rise_ms, None);
}

#[test]
fn optical_values_say_how_they_are_measured() {
    let optical = &panel("M280HKJ-L30").optical;
    assert!(matches!(
        optical.viewing.as_ref().unwrap().degrees,
        ViewingAngles::PerSide { .. }
    ));
    assert_eq!(optical.grey_to_grey_ms.as_ref().unwrap().typ, Some(20.0));
    let colours = optical.chromaticity.as_ref().unwrap();
    assert_eq!((colours.blue, colours.tolerance), ([0.155, 0.044], 0.03));
    assert_eq!(
        panel("M236HJK-L5B")
            .optical
            .viewing
            .as_ref()
            .unwrap()
            .min_contrast,
        5.0
    );
}

#[test]
fn the_touch_report_is_read_from_its_table() {
    let touch = panel("M236HJK-L5B").touch.as_ref().unwrap();
    let report = &touch.report;
    assert_eq!((touch.address.value, report.header), (0x10, 0x62));
    assert_eq!(
        [
            report.id_byte,
            report.first_contact_byte,
            report.button_byte,
            report.checksum_byte
        ],
        [2, 4, 34, 35]
    );
    assert_eq!(
        [
            report.contacts,
            report.coordinate_bits,
            report.buttons,
            report.long_length
        ],
        [10, 12, 7, 40]
    );
    assert_eq!(
        (touch.active_ma.value, touch.min_report_rate_hz.value),
        (125.0, 100.0)
    );
}

#[test]
fn a_pins_function_agrees_with_its_printed_name() {
    let pins = &panel("M215HGE-L31").connector.as_ref().unwrap().pins;
    for pin in pins {
        let name = match &pin.function {
            PinFunction::Pair {
                lane,
                positive: true,
            } => format!("RX{lane}+"),
            PinFunction::Pair {
                lane,
                positive: false,
            } => format!("RX{lane}-"),
            PinFunction::Ground => "GND".into(),
            PinFunction::Supply => "Vcc".into(),
            _ => "NC".into(),
        };
        assert_eq!(pin.name, name);
    }
    let misprinted = &panel("M280HKJ-L30").connector.as_ref().unwrap().pins;
    assert_eq!(misprinted.len(), 30);
    assert!(
        misprinted
            .iter()
            .zip(pins)
            .all(|(a, b)| a.function == b.function)
    );
}

#[test]
fn the_colour_table_follows_its_rule() {
    let eight = panel("M215HGE-L31");
    let six = crate::panels::demo();
    for (panel, id, bits) in [
        (eight, "colour-magenta", "111111110000000011111111"),
        (eight, "colour-green-253", "000000001111110100000000"),
        (eight, "colour-blue-2", "000000000000000000000010"),
        (six, "colour-red-62", "111110000000000000"),
    ] {
        assert_eq!(
            row(panel, id).cells[2..]
                .iter()
                .map(printed)
                .collect::<String>(),
            bits
        );
    }
}

#[test]
fn a_single_link_six_bit_panel_needs_only_its_file() {
    let panel = crate::panels::demo();
    assert_eq!(
        (panel.lvds.links, panel.lvds.mapping.value),
        (1, Mapping::Jeida18)
    );
    assert_eq!(
        (panel.timing.h_active, &panel.touch, &panel.label),
        (800, &None, &None)
    );
    assert_eq!(
        figures(&panel.supply.black_a),
        [None, Some(0.2), Some(0.24)]
    );
    assert_eq!(
        figures(&panel.lvds.differential_mv),
        [Some(100.0), None, Some(600.0)]
    );
    assert_eq!(panel.sequence_ms[6].min, Some(500.0));
    assert_eq!(panel.mechanical.weight_g.typ, Some(150.0));
}

#[test]
fn every_link_target_is_unique() {
    for panel in all() {
        let sections = panel.sections.iter();
        let mut ids: Vec<_> = sections.clone().map(|section| &section.id).collect();
        ids.extend(sections.flat_map(tables).map(|table| &table.id));
        ids.extend(rows(panel).map(|row| &row.id));
        ids.sort();
        assert_eq!(ids.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
