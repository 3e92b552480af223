use crate::panels::{all, panel, short};
use panelsheet_base::finding::{Outcome, Severity};
use panelsheet_power::{
    DriverDelays, check_sequence, check_sequence_text, parse_delay, suggested_delays,
};

const NONE: f64 = f64::INFINITY;

/// §4.6 of each sheet: T1's minimum, T3's minimum and T6's maximum. The other limits are the same on all.
const SHEETS: [(&str, f64, f64, f64); 5] = [
    ("M200FGE-L23", 0.1, 200.0, 50.0),
    ("M200HJJ-L20", 0.5, 450.0, 100.0),
    ("M215HGE-L31", 0.5, 450.0, 100.0),
    ("M236HJK-L5B", 0.5, 200.0, 100.0),
    ("M280HKJ-L30", 0.5, 200.0, 350.0),
];

fn codes(model: &str, step: usize, ms: f64, severity: Severity) -> Vec<String> {
    let mut delays = [None; 7];
    delays[step] = Some(ms);
    let findings = check_sequence(panel(model), &delays)
        .verdict
        .into_findings()
        .into_iter();
    findings
        .filter(|finding| finding.severity == severity)
        .map(|finding| finding.code.to_string())
        .collect()
}

#[test]
fn each_limit_passes_and_a_hair_beyond_it_fails() {
    for (model, t1, t3, t6) in SHEETS {
        let limits = [
            (t1, 10.0),
            (0.0, 50.0),
            (t3, NONE),
            (100.0, NONE),
            (0.0, 50.0),
            (0.1, t6),
            (1000.0, NONE),
        ];
        for (step, (min, max)) in limits.into_iter().enumerate() {
            let errors = |ms| codes(model, step, ms, Severity::Error);
            let own = [format!("t{}", step + 1)];
            assert!(
                errors(min).is_empty() && errors(max.min(1e6)).is_empty(),
                "{model} {own:?}"
            );
            assert_eq!(errors(min - 0.001), own, "{model}");
            assert_eq!(errors(f64::NAN), own, "{model}");
            if max != NONE {
                assert_eq!(errors(max + 0.001), own, "{model}");
            }
        }
    }
}

#[test]
fn a_message_gives_the_value_the_limit_the_section_and_the_way_out() {
    let delays = [None, None, Some(200.0), None, None, None, None];
    assert_eq!(
        check_sequence(panel("M215HGE-L31"), &delays)
            .verdict
            .findings()[0]
            .message,
        "T3 (Data on to backlight on) is 200 ms, but §4.6 needs at least 450 ms. Lengthen it by 250 ms."
    );
}

#[test]
fn a_legal_rise_faster_than_the_rush_measurement_is_a_warning() {
    assert_eq!(codes("M200FGE-L23", 0, 0.2, Severity::Warning), ["inrush"]);
    assert!(codes("M200FGE-L23", 0, 0.47, Severity::Warning).is_empty());
}

#[test]
fn the_suggested_delays_break_nothing() {
    for panel in all() {
        assert_eq!(
            check_sequence(panel, &suggested_delays(panel))
                .verdict
                .findings(),
            [],
            "{}",
            panel.model
        );
    }
}

#[test]
fn the_drivers_waits_are_legal_at_the_fastest_and_the_slowest_ramp() {
    for (model, fastest_rise, _, slowest_fall) in SHEETS {
        let panel = panel(model);
        let waits = DriverDelays::of(panel);
        let [prepare, enable, disable, unprepare] =
            [waits.prepare, waits.enable, waits.disable, waits.unprepare]
                .map(|ms| f64::from(ms.unwrap()));
        for (rise, fall) in [(fastest_rise, 0.1), (10.0, slowest_fall)] {
            let delays = [
                rise,
                prepare - rise,
                enable,
                disable,
                0.0,
                fall,
                unprepare - fall,
            ];
            let findings = check_sequence(panel, &delays.map(Some))
                .verdict
                .into_findings();
            assert!(
                findings
                    .iter()
                    .all(|finding| finding.severity != Severity::Error),
                "{findings:?}"
            );
        }
    }
}

#[test]
fn delays_are_read_as_typed() {
    let typed = [
        ("450", 450.0),
        (" 0,5 ms", 0.5),
        ("0,470", 0.47),
        ("500µs", 0.5),
        ("1.5 S", 1500.0),
        ("1 000", 1000.0),
        ("-5", -5.0),
    ];
    for (text, ms) in typed {
        assert_eq!(parse_delay(text), Ok(ms), "{text}");
    }
    let refused = [
        ("1,000", "comma"),
        ("5 V", "unit of time"),
        ("NaN", "not a number"),
        ("99999999999", "one day"),
        ("五", "not a number"),
    ];
    for (text, cause) in refused {
        assert!(
            parse_delay(text).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn a_delay_with_no_known_limit_is_unchecked_and_never_zero() {
    let panel = short(
        "A",
        "[sequence]\nt3-ms.min = 200\nt4-ms = 100\nunprepare-ms = 500",
    );
    assert_eq!(
        suggested_delays(&panel),
        [None, None, Some(200.0), Some(100.0), None, None, None]
    );
    let verdict = check_sequence(&panel, &[Some(5000.0); 7]).verdict;
    assert_eq!(verdict.outcome(), Outcome::Inconclusive);
    assert_eq!(verdict.findings()[0].code.as_str(), "limits-unknown");
    let waits = DriverDelays::of(&panel);
    assert_eq!(
        [waits.prepare, waits.enable, waits.disable, waits.unprepare],
        [None, Some(200), Some(100), Some(500)]
    );
}

#[test]
fn the_verdict_counts_only_the_given_delays() {
    let check =
        |model, texts: [&str; 7]| check_sequence_text(panel(model), &texts.map(String::from));
    let one_delay = check("M236HJK-L5B", ["", "", "200", "", "", "", " "]);
    assert_eq!(one_delay.verdict.outcome(), Outcome::Pass);
    assert_eq!(
        one_delay.summary,
        "The 1 delay that you gave is within spec"
    );
    assert_eq!(
        one_delay.verdict.skipped_checks(),
        [
            "T1, T2, T4, T5, T6 and T7: no delay is given.",
            "The power sequence of the touch sensor: its limits are not known.",
            "Input levels: while Vcc is off, §4.6 requires the inputs to be low or at high impedance."
        ]
    );
    for (texts, expected) in [
        ([""; 7], Outcome::Inconclusive),
        (["", "", "450", "", "", "", "1,000"], Outcome::Inconclusive),
        (["", "", "200", "", "", "", "1,000"], Outcome::Fail),
    ] {
        assert_eq!(check("M215HGE-L31", texts).verdict.outcome(), expected);
    }
}

#[test]
fn a_typical_delay_passes_and_an_assumed_limit_does_not() {
    let panel = short(
        "A",
        "[sequence]\nt3-ms.min = 200\nt4-ms = 100\n[assumed]\nsequence.t3-ms = 'A guess.'",
    );
    let get_outcome = |step: usize, ms| {
        let mut delays = [None; 7];
        delays[step] = Some(ms);
        check_sequence(&panel, &delays).verdict.outcome()
    };
    assert_eq!(get_outcome(3, 100.0), Outcome::Pass);
    assert_eq!(get_outcome(3, 99.0), Outcome::Inconclusive);
    assert_eq!(get_outcome(2, 250.0), Outcome::Inconclusive);
}
