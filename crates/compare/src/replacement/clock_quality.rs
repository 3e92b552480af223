//! Compares the limits for skew, jitter, spread spectrum and the last blank line.

use super::swap::Swap;
use panelsheet_base::finding::FindingCode;
use panelsheet_base::number::show;
use panelsheet_spec::words::{amount, list};
use panelsheet_spec::{Fact, Timing};

/// An upper limit on an impairment of the link.
struct Tolerance {
    code: FindingCode,
    name: &'static str,
    get_limit: fn(&Timing) -> Option<&Fact>,
    format_limit: fn(f64) -> String,
}

const TOLERANCES: [Tolerance; 4] = [
    Tolerance {
        code: FindingCode::Skew,
        name: "skew",
        get_limit: |timing| timing.skew.as_ref(),
        format_limit: format_period_fraction,
    },
    Tolerance {
        code: FindingCode::Jitter,
        name: "jitter",
        get_limit: |timing| timing.jitter.as_ref(),
        format_limit: format_period_fraction,
    },
    Tolerance {
        code: FindingCode::SpreadSpectrum,
        name: "spread spectrum",
        get_limit: |timing| timing.spread.as_ref(),
        format_limit: |fraction| format!("±{} % of the clock", show(fraction * 100.0, 3)),
    },
    Tolerance {
        code: FindingCode::SpreadSpectrum,
        name: "spread modulation frequency",
        get_limit: |timing| timing.spread_max_khz.as_ref(),
        format_limit: |khz| amount(khz, "kHz"),
    },
];

fn format_period_fraction(fraction: f64) -> String {
    format!("±{} % of the clock period", show(fraction * 100.0, 3))
}

pub fn check_clock_quality(swap: &mut Swap) {
    let (old, new) = swap.models();
    let mut unstated = Vec::new();
    for Tolerance {
        code,
        name,
        get_limit,
        format_limit,
    } in TOLERANCES
    {
        if get_limit(&swap.fitted.timing)
            .or(get_limit(&swap.candidate.timing))
            .is_none()
        {
            unstated.push(name);
            continue;
        }
        let limits = swap.both(&format!("The limit for {name}"), |panel| {
            get_limit(&panel.timing)
        });
        if let Some((fitted, candidate)) =
            limits.filter(|(fitted, candidate)| candidate.value < fitted.value)
        {
            let message = format!(
                "The limit for {name} is {} for {new} (§{}), and {} for {old}. Check the transmitter and the cable.",
                format_limit(candidate.value),
                candidate.source.section,
                format_limit(fitted.value)
            );
            swap.add_inconclusive(code, message);
        }
    }
    if !unstated.is_empty() {
        swap.skipped_checks.push(format!(
            "The limits for {}: neither panel file states them.",
            list(&unstated)
        ));
    }
    check_spread_ceiling(swap);
    check_last_line(swap);
}

fn check_spread_ceiling(swap: &mut Swap) {
    let (old, new) = swap.models();
    let fitted = &swap.fitted.timing;
    let (Some(ceiling), Some(spread)) = (&swap.candidate.timing.spread_ceiling_mhz, &fitted.spread)
    else {
        return;
    };
    let fitted_ceiling_mhz = fitted
        .spread_ceiling_mhz
        .as_ref()
        .map_or(f64::INFINITY, |ceiling| ceiling.value);
    let peak_mhz = (fitted.clock.highest() * (1.0 + spread.value)).min(fitted_ceiling_mhz);
    if peak_mhz > ceiling.value {
        let message = format!(
            "With spread spectrum, the clock may reach {} for {new} (§{}), and {} for {old}. Check the transmitter's peak clock.",
            amount(ceiling.value, "MHz"),
            ceiling.source.section,
            amount(peak_mhz, "MHz")
        );
        swap.add_inconclusive(FindingCode::SpreadSpectrum, message);
    }
}

fn check_last_line(swap: &mut Swap) {
    let (old, new) = swap.models();
    if let (None, Some(rule)) = (
        &swap.fitted.timing.last_line_rule,
        &swap.candidate.timing.last_line_rule,
    ) {
        let message = format!(
            "{new} limits the length of the last blank line (§{}), and {old} does not. Check that the board sends a whole last line.",
            rule.section
        );
        swap.add_inconclusive(FindingCode::Timing, message);
    }
}
