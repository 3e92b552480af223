use crate::{catalog, is_legal, link, mode, panel, single_link};
use panelsheet_timing::{
    LinkTiming, Mode, Want, repair, repair_keeping_clock, repair_mode, solve, timing_at,
};

/// Frame rate, pixel clock, maximum and step; zero leaves one out.
fn want(values: [f64; 4]) -> Want {
    let [
        frame_rate_hz,
        pixel_clock_mhz,
        max_pixel_clock_mhz,
        clock_step_mhz,
    ] = values.map(|value| (value != 0.0).then_some(value));
    Want {
        frame_rate_hz,
        pixel_clock_mhz,
        max_pixel_clock_mhz,
        clock_step_mhz,
        ..Want::default()
    }
}

#[test]
fn no_wish_gives_the_typical_timing() {
    for panel in catalog().panels() {
        assert_eq!(
            solve(panel, &Want::default()),
            Ok(LinkTiming::typical(panel))
        );
    }
}

#[test]
fn a_frame_rate_alone_changes_only_the_clock() {
    let fifty = want([50.0, 0.0, 0.0, 0.0]);
    assert_eq!(
        solve(panel("M200HJJ-L20"), &fifty),
        Ok(link(61.875, 1100, 1125))
    );
    let single = solve(&single_link(), &want([60.0, 74.25, 0.0, 0.0]));
    assert_eq!(single, Ok(link(74.25, 1100, 1125)));
}

#[test]
fn the_printed_corners_can_be_reached() {
    let panel = panel("M200HJJ-L20");
    assert_eq!(
        solve(panel, &want([75.0, 195.96, 0.0, 0.0])),
        Ok(link(97.98, 1150, 1136))
    );
    assert_eq!(
        solve(panel, &want([50.0, 117.075, 0.0, 0.0])),
        Ok(link(58.5375, 1050, 1115))
    );
}

#[test]
fn totals_that_no_clock_reaches_are_not_searched() {
    let mut wide = panel("M200HJJ-L20").clone();
    (wide.timing.h_total.max, wide.timing.v_total.max) = (Some(65_535), Some(65_535));
    assert_eq!(
        solve(&wide, &want([50.0, 0.0, 0.0, 0.0])),
        Ok(link(61.875, 1100, 1125))
    );
}

#[test]
fn the_source_limits_the_clock() {
    let panel = panel("M236HJK-L5B");
    let capped = solve(panel, &want([60.0, 0.0, 144.0, 0.0])).unwrap();
    assert!(capped.clock_mhz <= 72.0 && (capped.frame_rate_hz() - 60.0).abs() < 0.0061);
    let stepped = solve(panel, &want([60.0, 0.0, 0.0, 25.0])).unwrap();
    assert_eq!(stepped.clock_mhz, 75.0);
}

#[test]
fn a_collision_names_the_limits_and_what_is_possible() {
    // 60 × 2100 × 1115 = 140.49 MHz, 60 × 2300 × 1136 = 156.768 MHz; 130 MHz ÷ 2100 ÷ 1115 = 55.52 Hz.
    for (wanted, parts) in [
        ([30.0, 0.0, 0.0, 0.0], &["§4.5", "50 to 75 Hz"][..]),
        (
            [0.0, 74.25, 0.0, 0.0],
            &["117.08 to 195.96 MHz", "give 148.5 MHz"],
        ),
        (
            [60.0, 130.0, 0.0, 0.0],
            &["1050 to 1150", "140.49 to 156.76 MHz", "50 to 55.51 Hz"],
        ),
        (
            [60.0, 0.0, 130.0, 0.0],
            &["maximum of 130 MHz gives 50 to 55.51 Hz"],
        ),
        (
            [0.0, 0.0, 100.0, 0.0],
            &["117.08 to 195.96 MHz", "no frame rate within spec"],
        ),
        ([60.0, 0.0, 0.0, 40.0], &["No multiple of the 40 MHz step"]),
        ([0.0, 148.5, 140.0, 0.0], &["over the source's maximum"]),
        ([0.0, 148.5, 0.0, 1.0], &["149 MHz"]),
        (
            [f64::NAN, 0.0, 0.0, 0.0],
            &["The frame rate must be a number"],
        ),
    ] {
        let message = solve(panel("M236HJK-L5B"), &want(wanted))
            .unwrap_err()
            .to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn a_repair_changes_as_little_as_it_can() {
    let panel = panel("M236HJK-L5B");
    // CVT runs at 59.963 Hz, and 59.963 × 2300 × 1120 = 154.46 MHz.
    assert_eq!(
        repair(panel, &link(86.5, 1288, 1120)),
        link(77.23, 1150, 1120)
    );
    assert_eq!(
        repair(panel, &link(148.5, 2200, 1125)),
        link(74.25, 1100, 1125)
    );
    assert_eq!(
        repair(panel, &link(70.001, 1101, 1126)),
        link(70.001, 1101, 1126)
    );
    let kept = repair_keeping_clock(panel, &link(69.25, 1040, 1111));
    assert_eq!(kept, Some(link(69.25, 1050, 1115)));
    assert_eq!(repair_keeping_clock(panel, &link(30.0, 1100, 1125)), None);
}

#[test]
fn a_mode_of_another_shape_keeps_its_refresh_rate() {
    let (panel, typical) = (panel("M236HJK-L5B"), link(74.25, 1100, 1125));
    let interlaced = Mode {
        interlaced: true,
        ..mode(74.25, [1920, 2200], [1080, 1125])
    };
    assert_eq!(repair_mode(panel, &interlaced), typical);
    assert_eq!(
        repair_mode(panel, &mode(74.25, [960, 1100], [1080, 1125])),
        typical
    );
    let fifty = repair_mode(panel, &mode(74.25, [1280, 1980], [720, 750]));
    assert_eq!(fifty, link(61.875, 1100, 1125));
}

#[test]
fn a_point_of_the_plot_is_followed_outside_the_region_too() {
    let panel = panel("M236HJK-L5B");
    for (clock, rate, legal) in [
        (72.0, 60.0, true),
        (90.0, 60.0, false),
        (74.25, 80.0, false),
    ] {
        let timing = timing_at(panel, clock, rate);
        assert_eq!((timing.clock_mhz, is_legal(panel, &timing)), (clock, legal));
        assert!((timing.frame_rate_hz() - rate).abs() < 0.05);
    }
}
