//! Panels whose files give few limits or none.

use crate::panels::{from_text, short, short_text};
use crate::{codes, link, mode};
use panelsheet_base::finding::Outcome;
use panelsheet_base::finding::Severity;
use panelsheet_timing::{
    Draft, LinkTiming, Porches, Want, check_mode, check_timing, grade, presets, repair, solve,
};

#[test]
fn leaving_the_typical_value_is_inconclusive_where_no_limit_is_known() {
    let panel = short("BARE", "");
    assert_eq!(
        check_timing(&panel, &link(71.1, 1440, 823))
            .unwrap()
            .verdict
            .findings(),
        []
    );
    for verdict in [
        check_timing(&panel, &link(71.1, 1441, 823)),
        check_mode(&panel, &mode(70.7, [1280, 1440], [800, 823])),
        check_mode(&panel, &mode(400.0, [1280, 1440], [800, 823])),
    ] {
        let verdict = verdict.unwrap();
        assert_eq!(
            (
                verdict.verdict.outcome(),
                codes(&verdict, Severity::Warning)
            ),
            (Outcome::Inconclusive, vec!["limits-unknown"])
        );
    }
}

#[test]
fn each_limit_is_optional_by_itself() {
    let text = short_text().replace("71.1", "{ typ = 71.1, max = 75 }")
        + "frame-rate-hz = { min = 50, max = 70 }";
    let panel = from_text(&text).unwrap();
    let grades = [70.0, 75.0, 76.0].map(|clock| grade(&panel, &link(clock, 1440, 823)));
    assert_eq!(
        grades,
        [Outcome::Inconclusive, Outcome::Pass, Outcome::Fail]
    );
    assert!(repair(&panel, &link(76.0, 1440, 823)).clock_mhz <= 75.0);
}

#[test]
fn totals_that_hold_no_picture_fail_although_no_limit_is_known() {
    let panel = short("BARE", "");
    for (timing, code) in [
        (link(71.1, 1280, 823), "h-total"),
        (link(71.1, 1440, 700), "v-total"),
    ] {
        assert_eq!(
            codes(&check_timing(&panel, &timing).unwrap(), Severity::Error),
            [code]
        );
        let repaired = repair(&panel, &timing);
        assert!(repaired.h_total > 1280 && repaired.v_total > 800);
    }
}

#[test]
fn solve_keeps_the_totals_that_are_known_to_work() {
    let panel = short("BARE", "");
    let fifty = Want {
        frame_rate_hz: Some(50.0),
        ..Want::default()
    };
    assert_eq!(solve(&panel, &fifty), Ok(link(59.256, 1440, 823)));
    assert_eq!(
        solve(&panel, &Want::default()),
        Ok(LinkTiming::typical(&panel))
    );
    assert!(
        presets(&panel)
            .iter()
            .all(|preset| !preset.name.contains("corner"))
    );
}

#[test]
fn a_files_porches_follow_the_totals_within_their_limits() {
    let panel = short(
        "SYNCS",
        "h-front-porch = { min = 8, typ = 48, max = 60 }\nh-sync = 32\nh-back-porch = { typ = 80, max = 200 }\nv-front-porch = 3\nv-sync = 6\nv-back-porch = 14\n",
    );
    let split = Porches::split(&panel, &link(71.1, 1470, 825)).unwrap();
    assert_eq!(split, Porches::from_axes([60, 32, 98], [5, 6, 14]));
    assert_eq!(
        Porches::from_axes([4, 32, 124], [3, 6, 14]).warnings(&panel)[0]
            .code
            .as_str(),
        "porch"
    );
}

#[test]
fn a_clock_within_half_a_percent_of_typical_passes() {
    // 71.1 MHz ± 0.5 % is 70.7445 to 71.4555 MHz.
    let panel = short("BARE", "");
    let outcomes = [70.74, 70.75, 71.45, 71.46].map(|clock| grade(&panel, &link(clock, 1440, 823)));
    assert_eq!(
        outcomes,
        [
            Outcome::Inconclusive,
            Outcome::Pass,
            Outcome::Pass,
            Outcome::Inconclusive
        ]
    );
}

#[test]
fn repair_gives_the_typical_timing_where_no_limit_is_known() {
    let panel = short("BARE", "");
    let typical = link(71.1, 1440, 823);
    assert_eq!(repair(&panel, &link(400.0, 1440, 823)), typical);
    assert_eq!(repair(&panel, &link(71.1, 1280, 900)), typical);
    let other_size = mode(148.5, [1280, 1650], [720, 750]);
    assert_eq!(Draft::repaired_from(&panel, &other_size).timing, typical);
}

#[test]
fn a_porch_beyond_its_limit_fails_unless_the_panel_ignores_the_syncs() {
    let porch_limits = "h-front-porch = { min = 8, typ = 48, max = 60 }\nh-sync = 32\nh-back-porch = 80\nv-front-porch = 3\nv-sync = 6\nv-back-porch = 14\n";
    let mut given = mode(71.1, [1280, 1440], [800, 823]);
    for (needs_syncs, horizontal, expected) in [
        ("needs-syncs = true", [48, 32, 80], Outcome::Pass),
        ("needs-syncs = true", [40, 32, 88], Outcome::Inconclusive),
        ("needs-syncs = true", [4, 32, 124], Outcome::Fail),
        ("", [4, 32, 124], Outcome::Fail),
        ("needs-syncs = false", [4, 32, 124], Outcome::Pass),
        ("needs-syncs = false", [48, 32, 81], Outcome::Fail),
    ] {
        let text = short_text().replace("[lvds]", &format!("[lvds]\n{needs_syncs}")) + porch_limits;
        let panel = from_text(&text).unwrap();
        given.porches = Some(Porches::from_axes(horizontal, [3, 6, 14]));
        let outcome = check_mode(&panel, &given).unwrap().verdict.outcome();
        assert_eq!(outcome, expected, "{needs_syncs} {horizontal:?}");
        let repaired = Draft::repaired_from(&panel, &given);
        assert!(repaired.check(&panel).unwrap().verdict.is_pass());
    }
}
