use crate::{catalog, is_legal, link, mode};
use panelsheet_spec::{Panel, Range};
use panelsheet_timing::{
    Porches, Want, check_mode, clocks_at, frame_rates_at, repair, repair_mode, solve,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn any_panel() -> impl Strategy<Value = &'static Panel> {
    (0..catalog().panels().len()).prop_map(|index| &*catalog().panels()[index])
}

fn any_count() -> impl Strategy<Value = u32> {
    prop_oneof![
        Just(960),
        Just(1080),
        Just(1920),
        1..3000_u32,
        1..=1_000_000_u32,
        any::<u32>()
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(45),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The wishes are made from a timing within spec, so a solution always exists.
    #[test]
    fn wishes_that_can_be_met_are_met(
        panel in any_panel(),
        (h_share, v_share, rate) in (0.0..1.0, 0.0..1.0, 50.0..75.0),
        [has_rate, has_clock, has_max, has_step] in any::<[bool; 4]>(),
        (headroom, steps) in (0.0..20.0, 10..5000_u32),
    ) {
        let between = |range: &Range<u32>, share: f64| range.lowest() + (f64::from(range.highest() - range.lowest()) * share) as u32;
        let known = link(1.0, between(&panel.timing.h_total, h_share), between(&panel.timing.v_total, v_share)).at_frame_rate(rate);
        prop_assume!(is_legal(panel, &known));
        let known_clock = known.clock_mhz * 2.0;
        let want = Want {
            frame_rate_hz: has_rate.then_some(rate),
            pixel_clock_mhz: has_clock.then_some(known_clock),
            max_pixel_clock_mhz: has_max.then_some(known_clock + headroom),
            clock_step_mhz: has_step.then_some(known_clock / f64::from(steps)),
            ..Want::default()
        };
        let timing = solve(panel, &want)?;
        let clock = timing.clock_mhz * 2.0;
        prop_assert!(is_legal(panel, &timing));
        prop_assert!(!has_rate || (timing.frame_rate_hz() / rate - 1.0).abs() <= 1e-3);
        prop_assert!(!has_clock || clock == known_clock);
        prop_assert!(want.max_pixel_clock_mhz.is_none_or(|max| clock <= max));
        prop_assert!(want.clock_step_mhz.is_none_or(|step| (clock / step - (clock / step).round()).abs() < 1e-5));
    }

    #[test]
    fn the_region_holds_the_points_that_can_be_solved(
        panel in any_panel(), rate in 47.0..78.0, clocks_a_frame in 0.8..1.45,
    ) {
        let clock: f64 = rate * clocks_a_frame;
        let want = Want { frame_rate_hz: Some(rate), pixel_clock_mhz: Some(clock * 2.0), ..Want::default() };
        let by_rate = clocks_at(panel, rate).is_some_and(|span| (span.min..=span.max).contains(&clock));
        let by_clock = frame_rates_at(panel, clock).is_some_and(|span| (span.min..=span.max).contains(&rate));
        prop_assert_eq!(by_rate, by_clock);
        match solve(panel, &want) {
            // A solution may miss the frame rate a little, so it is its own rate that lies inside.
            Ok(timing) => {
                let span = frame_rates_at(panel, clock).unwrap();
                prop_assert!((span.min * 0.9999..=span.max * 1.0001).contains(&timing.frame_rate_hz()));
            }
            Err(error) => prop_assert!(!by_rate, "{error}"),
        }
    }

    #[test]
    fn every_repair_is_legal_and_splits_into_porches(
        panel in any_panel(), clock in 1.0..200.0, h_total in 1..2500_u32, v_total in 1..2500_u32,
    ) {
        let repaired = repair(panel, &link(clock, h_total, v_total));
        prop_assert!(is_legal(panel, &repaired));
        let porches = Porches::split(panel, &repaired).unwrap();
        prop_assert!(porches.fit(panel, &repaired));
        prop_assert!(porches.horizontal().iter().all(|part| *part > 0 && part % 2 == 0));
        prop_assert!(porches.vertical().iter().all(|part| *part > 0));
    }

    #[test]
    fn any_mode_is_refused_or_judged_and_can_be_repaired(
        panel in any_panel(),
        clock in prop_oneof![3 => 0.001..400.0, 1 => any::<f64>()],
        horizontal in [any_count(), any_count()],
        vertical in [any_count(), any_count()],
    ) {
        let mode = mode(clock, horizontal, vertical);
        let are_counts_usable = horizontal.iter().chain(&vertical).all(|count| (1..=1_000_000).contains(count));
        let verdict = check_mode(panel, &mode);
        if !are_counts_usable || !(0.001..=1e6).contains(&clock) {
            prop_assert!(verdict.is_err());
        } else {
            prop_assert!(verdict?.frame_rate_hz.is_finite());
            prop_assert!(is_legal(panel, &repair_mode(panel, &mode)));
        }
    }
}
