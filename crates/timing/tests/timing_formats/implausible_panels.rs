//! A panel whose numbers cannot be right loads, but nothing passes against it.

use crate::panels::{from_text, short_text};
use crate::support::codes;
use panelsheet_base::finding::Outcome;
use panelsheet_spec::additions;
use panelsheet_timing::export::{Format, export, load_draft};
use panelsheet_timing::{LinkTiming, check_mode, check_timing};

#[test]
fn the_typical_timing_is_inconclusive_until_a_doubt_acknowledges_the_value() {
    for (from, to, code) in [
        ("links = 1", "links = 2", "whole-panel-numbers"),
        ("71.1", "7.11", "implausible-value"),
        ("71.1", "711", "implausible-value"),
        ("823", "8230", "implausible-value"),
    ] {
        let text = short_text().replace(from, to);
        let panel = from_text(&text).unwrap();
        assert_eq!(codes(&additions::findings(&panel))[0], code);
        let typical = LinkTiming::typical(&panel);
        for checked in [
            check_timing(&panel, &typical),
            check_mode(&panel, &typical.to_mode(&panel)),
        ] {
            assert_eq!(
                checked.unwrap().verdict.outcome(),
                Outcome::Inconclusive,
                "{to}"
            );
        }
        let value = &panel.implausible_values[0];
        let doubt = format!(
            "[[doubt]]\non = '{}'\ncaution = 'Measured.'\nacknowledges = ['{}']",
            value.key, value.rule
        );
        let acknowledged = from_text(&(text + &doubt)).unwrap();
        assert!(
            check_timing(&acknowledged, &typical)
                .unwrap()
                .verdict
                .is_pass(),
            "{to}"
        );
    }
}

/// Panel file 1 allows a doubt on an active count that contradicts the resolution.
#[test]
fn a_doubted_active_size_that_the_totals_cannot_replace_opens_but_is_not_exported() {
    let printed = include_str!("../../../../tests/fixtures/printed-panel.toml");
    for (resolution, key) in [
        ("2560(H) × 1080(V)", "timing.h-active"),
        ("1921(H) × 1080(V)", "timing.h-active"),
        ("1920(H) × 1200(V)", "timing.v-active"),
    ] {
        let text = printed.replace("1920(H) × 1080(V)", resolution);
        let text: String = (text.split_inclusive('\n'))
            .filter(|line| !line.starts_with("general.pitch"))
            .collect();
        assert!(from_text(&text).is_err(), "{resolution}");
        let doubt = format!(
            "[[doubt]]\non = '{key}'\nerratum = 'So printed.'\nacknowledges = ['active-pixels']"
        );
        let panel = from_text(&(text + &doubt)).unwrap();
        assert_eq!(panel.implausible_values[0].rule, "active-size");
        let typical = LinkTiming::typical(&panel);
        let verdict = check_timing(&panel, &typical).unwrap().verdict;
        assert_eq!(verdict.outcome(), Outcome::Inconclusive, "{resolution}");
        let error = export(&panel, &typical, None, Format::Modeline).unwrap_err();
        assert!(error.to_string().contains("is for 1920 × 1080"), "{error}");
        assert!(load_draft(&panel, &typical.to_mode(&panel)).is_err());
    }
}
