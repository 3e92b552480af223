//! Checks a mode's control signals: the position and polarity of its syncs, and the polarity of DE.

use super::Mode;
use panelsheet_base::finding::{Finding, FindingCode, Verdict};
use panelsheet_spec::{Level, Panel};

pub(super) fn check_syncs(panel: &Panel, mode: &Mode) -> Verdict {
    let mut findings = Vec::from_iter(check_porch_sums(mode));
    let mut skipped_checks = Vec::new();
    match mode.porches {
        Some(porches) if mode.has_size_of(panel) => {
            findings.extend(porches.warnings(panel));
            findings.extend(porches.check_unknown_limits(panel));
        }
        None if panel.lvds.sends_syncs() => {
            skipped_checks
                .push("The porches and sync widths, which the mode does not give.".into());
        }
        _ => {}
    }
    Verdict::new(findings, skipped_checks)
        .merge(check_sync_polarity(panel, mode))
        .merge(check_de_polarity(panel, mode))
}

fn format_level(is_positive: bool) -> &'static str {
    if is_positive { "high" } else { "low" }
}

fn check_de_polarity(panel: &Panel, mode: &Mode) -> Verdict {
    let expected = !panel.timing.is_de_active_low();
    match mode.de_positive {
        Some(given) if given != expected => {
            let message = format!(
                "DE is active {}; the panel needs it active {}. In a device tree, set de-active = <{}>.",
                format_level(given),
                format_level(expected),
                u8::from(expected)
            );
            vec![Finding::error(FindingCode::DeInverted, message)].into()
        }
        None if !expected => {
            let check =
                "The polarity of DE, which the mode does not give. The panel needs it active low.";
            Verdict::new(Vec::new(), vec![check.into()])
        }
        _ => Vec::new().into(),
    }
}

fn check_porch_sums(mode: &Mode) -> Option<Finding> {
    let porches = mode.porches?;
    let totals = [
        mode.h_active.saturating_add(porches.h_blank()),
        mode.v_active.saturating_add(porches.v_blank()),
    ];
    (totals != [mode.h_total, mode.v_total]).then(|| {
        let message = format!(
            "The active area, porches and syncs add up to {} × {}, but the totals are {} × {}. Correct the porches or the totals.",
            totals[0], totals[1], mode.h_total, mode.v_total
        );
        Finding::error(FindingCode::SyncPosition, message)
    })
}

/// A panel that does not need the syncs accepts either polarity.
fn check_sync_polarity(panel: &Panel, mode: &Mode) -> Verdict {
    let (mut findings, mut skipped_checks) = (Vec::new(), Vec::new());
    let syncs = [
        ("Hsync", mode.h_sync_positive, &panel.timing.hsync_active),
        ("Vsync", mode.v_sync_positive, &panel.timing.vsync_active),
    ];

    for (name, given, expected) in syncs.into_iter().filter(|_| panel.lvds.sends_syncs()) {
        match (given, expected) {
            (Some(is_positive), Some(level)) if is_positive != (level.value == Level::High) => {
                let message = format!(
                    "{name} is active {}; §{} needs it active {}. Invert its polarity.",
                    format_level(is_positive),
                    level.source.section,
                    format_level(!is_positive)
                );
                findings.push(Finding::error(FindingCode::SyncPolarity, message));
            }
            (Some(_), Some(_)) => {}
            (None, _) => skipped_checks.push(format!(
                "The polarity of {name}, which the mode does not give."
            )),
            (_, None) => skipped_checks.push(format!(
                "The polarity of {name}, which the panel's file does not give."
            )),
        }
    }
    Verdict::new(findings, skipped_checks)
}
