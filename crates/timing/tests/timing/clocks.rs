//! Sources that make only a parent clock's fractions, or the clocks of a list.

use crate::{is_legal, panel};
use panelsheet_timing::{Want, Wish, clock_choices, solve};

const MODEL: &str = "M236HJK-L5B";

fn want(settings: &[(Wish, &str)]) -> Want {
    let mut want = Want::default();
    for (wish, text) in settings {
        want.set(*wish, text).unwrap();
    }
    want
}

#[test]
fn each_divider_that_works_is_listed_with_its_frame_rate() {
    // The panel takes 117.08 to 195.96 MHz. 1188 ÷ 6 is 198, and 1188 ÷ 11 is 108.
    let choices = clock_choices(panel(MODEL), &want(&[(Wish::Parent, "1188")])).unwrap();
    let dividers: Vec<_> = choices.iter().filter_map(|choice| choice.divider).collect();
    assert_eq!(dividers, [10, 9, 8, 7]);
    for choice in choices {
        let (timing, clock_hz) = (choice.timing, 1188e6 / f64::from(choice.divider.unwrap()));
        let rate = clock_hz / f64::from(2 * timing.h_total * timing.v_total);
        assert!(is_legal(panel(MODEL), &timing) && (choice.frame_rate_hz - rate).abs() < 1e-9);
    }
}

#[test]
fn solve_takes_the_choice_that_is_nearest_to_what_is_wanted() {
    let pixel_clock =
        |settings: &[(Wish, &str)]| solve(panel(MODEL), &want(settings)).unwrap().clock_mhz * 2.0;
    assert_eq!(pixel_clock(&[(Wish::Parent, "1.188 GHz")]), 148.5);
    assert_eq!(
        pixel_clock(&[(Wish::Parent, "1188"), (Wish::MaxClock, "140")]),
        132.0
    );
    assert_eq!(
        pixel_clock(&[(Wish::Clocks, "74.25, 120, 150, 300")]),
        150.0
    );
    assert_eq!(
        pixel_clock(&[(Wish::Clocks, "120 150"), (Wish::FrameRate, "50")]),
        120.0
    );
}

#[test]
fn a_source_with_no_fitting_clock_is_told_its_nearest_ones() {
    let error = solve(
        panel(MODEL),
        &want(&[(Wish::Parent, "400"), (Wish::FrameRate, "60")]),
    )
    .unwrap_err();
    for part in [
        "140.49 to 156.76 MHz",
        "133.3333 MHz gives",
        "200 MHz gives no",
    ] {
        assert!(error.to_string().contains(part), "{error}");
    }
}

#[test]
fn a_list_is_read_as_people_type_it_and_an_unclear_one_is_refused() {
    for text in [
        "74.25 148.5",
        "74.25,148.5",
        "74.25, 148.5",
        "74.25; 148,5",
        "74250 kHz, 148.5 MHz",
    ] {
        assert_eq!(
            want(&[(Wish::Clocks, text)]).pixel_clocks_mhz,
            Some(vec![74.25, 148.5]),
            "{text}"
        );
    }
    assert!(
        Want::default()
            .set(Wish::Clocks, "120,150")
            .unwrap_err()
            .contains("one clock or two")
    );
}
