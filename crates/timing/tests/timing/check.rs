use crate::{codes, is_legal, link, mode, panel, single_link};
use panelsheet_base::finding::Severity::{Error, Note, Warning};
use panelsheet_timing::{LinkTiming, Mode, Signal, check_mode, check_timing, gauges};
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    why: String,
    model: String,
    timing: LinkTiming,
    errors: Vec<String>,
}

#[test]
fn the_worked_cases_give_their_errors() {
    let cases = include_str!("../../../../tests/cases/timing-checks.json");
    for case in serde_json::from_str::<Vec<Case>>(cases).unwrap() {
        let panel = panel(&case.model);
        let per_link = check_timing(panel, &case.timing).unwrap();
        assert_eq!(codes(&per_link, Error), case.errors, "{}", case.why);
        assert_eq!(
            per_link.verdict.is_pass(),
            case.errors.is_empty(),
            "{}",
            case.why
        );
        let whole = check_mode(panel, &case.timing.to_mode(panel)).unwrap();
        assert_eq!(codes(&whole, Error), case.errors, "{}", case.why);
    }
}

#[test]
fn a_message_gives_value_limit_section_and_way_out() {
    let verdict = check_timing(panel("M215HGE-L31"), &link(69.25, 1040, 1111)).unwrap();
    assert_eq!(
        verdict.verdict.findings()[0].message,
        "Horizontal total is 1040 clocks per link; §4.5 needs at least 1050. Add 20 pixels of blanking."
    );
}

#[test]
fn frequencies_get_slack_and_counts_get_none() {
    let panel = panel("M200HJJ-L20");
    assert!(is_legal(panel, &link(97.989, 1150, 1136)));
    assert!(!is_legal(panel, &link(97.991, 1150, 1136)));
    assert!(!is_legal(panel, &link(74.25, 1151, 1125)));
    assert!(!is_legal(panel, &link(74.25, 1100, 1114)));
    assert_eq!(
        gauges(panel, &link(97.989, 1150, 1136))[0].margin(),
        "At the maximum"
    );
    assert_eq!(
        gauges(panel, &link(74.25, 1040, 1125))[2].margin(),
        "10 clocks too low"
    );
}

#[test]
fn spread_spectrum_warns_only_near_a_limit() {
    let warnings = |model, clock| {
        let verdict = check_timing(panel(model), &link(clock, 1150, 1125)).unwrap();
        let found = verdict
            .verdict
            .into_findings()
            .into_iter()
            .filter(|finding| finding.severity == Warning);
        found.map(|finding| finding.message).collect::<String>()
    };
    assert_eq!(warnings("M280HKJ-L30", 76.2), "");
    assert!(
        warnings("M280HKJ-L30", 76.4).contains("78.692 MHz per link, over the maximum of 78.58")
    );
    assert!(warnings("M280HKJ-L30", 68.0).contains("under the minimum of 66.7"));
    assert!(!warnings("M215HGE-L31", 96.0).contains("ceiling"));
    assert!(warnings("M215HGE-L31", 97.5).contains("100 MHz ceiling"));
}

#[test]
fn a_mode_of_the_wrong_shape_is_named() {
    let errors =
        |mode: Mode| codes(&check_mode(panel("M215HGE-L31"), &mode).unwrap(), Error).join(" ");
    assert_eq!(
        errors(mode(154.0, [1920, 2080], [1200, 1235])),
        "resolution"
    );
    assert_eq!(errors(mode(148.5, [1920, 2201], [1080, 1125])), "odd-total");
    assert_eq!(
        errors(mode(148.5, [1920, 2301], [1080, 1125])),
        "odd-total h-total"
    );
    let cea = mode(148.5, [1920, 2200], [1080, 1125]);
    assert_eq!(
        errors(Mode {
            interlaced: true,
            ..cea
        }),
        "interlaced"
    );
}

#[test]
fn per_link_numbers_are_corrected_whichever_were_halved() {
    let cea = mode(148.5, [1920, 2200], [1080, 1125]);
    for (clock, horizontal) in [
        (74.25, [960, 1100]),
        (148.5, [960, 1100]),
        (74.25, [1920, 1100]),
        (148.5, [960, 2200]),
    ] {
        let verdict =
            check_mode(panel("M236HJK-L5B"), &mode(clock, horizontal, [1080, 1125])).unwrap();
        assert_eq!(codes(&verdict, Error), ["per-link-numbers"]);
        assert_eq!(verdict.corrected.as_ref(), Some(&cea));
    }
}

#[test]
fn a_halved_clock_or_blanking_alone_is_only_suspected() {
    for (clock, total) in [(74.25, 2200), (148.5, 2060)] {
        let verdict = check_mode(
            panel("M236HJK-L5B"),
            &mode(clock, [1920, total], [1080, 1125]),
        )
        .unwrap();
        assert!(!verdict.verdict.is_pass());
        assert_eq!(codes(&verdict, Warning), ["per-link-numbers"]);
        assert_eq!(
            verdict.corrected,
            Some(mode(148.5, [1920, 2200], [1080, 1125]))
        );
    }
    let reduced_blanking = mode(138.5, [1920, 2080], [1080, 1111]);
    assert_eq!(
        check_mode(panel("M215HGE-L31"), &reduced_blanking)
            .unwrap()
            .corrected,
        None
    );
}

#[test]
fn whole_panel_numbers_in_a_link_timing_get_a_note() {
    let verdict = check_timing(panel("M215HGE-L31"), &link(148.5, 2200, 1125)).unwrap();
    assert_eq!(codes(&verdict, Note), ["whole-panel-numbers"]);
}

#[test]
fn a_single_link_counts_one_way_and_allows_odd_totals() {
    assert!(
        check_mode(&single_link(), &mode(74.25, [960, 1101], [1080, 1125]))
            .unwrap()
            .verdict
            .is_pass()
    );
}

#[test]
fn numbers_that_describe_no_timing_are_refused() {
    for (timing, cause) in [
        (link(f64::NAN, 1100, 1125), "The clock"),
        (link(-74.25, 1100, 1125), "The clock"),
        (link(f64::INFINITY, 1100, 1125), "The clock"),
        (link(74.25, 0, 1125), "horizontal total is 0"),
        (
            link(74.25, 1100, 1_000_000_000),
            "vertical total is 1000000000",
        ),
    ] {
        let message = check_timing(panel("M215HGE-L31"), &timing)
            .unwrap_err()
            .to_string();
        assert!(
            message.contains(cause) && message.contains("1,000,000"),
            "{message}"
        );
    }
}

#[test]
fn the_signal_at_80_mhz_has_round_figures() {
    let signal = Signal::of(panel("M215HGE-L31"), &link(80.0, 1000, 1250));
    let spread = signal.spread_mhz.unwrap();
    for (value, expected) in [
        (signal.clock_period_ns, 12.5),
        (signal.line_period_us, 12.5),
        (signal.frame_period_ms, 15.625),
        (signal.lane_mbit_s, 560.0),
        (signal.unit_interval_ps, 1785.714),
        (signal.jitter_ps.unwrap(), 250.0),
        (signal.skew_ps.unwrap(), 250.0),
        (spread.min, 77.6),
        (spread.max, 82.4),
    ] {
        assert!((value - expected).abs() < 1e-3, "{value} is not {expected}");
    }
}
