//! Checks a timing or a mode against the panel's limits.

use super::limits::{gauges, measure};
use super::miscount::{self, Miscount};
use super::region::clocks_for_totals;
use super::spread::spread_warning;
use super::wording::{clock_both_ways, clocks_both_ways, counted, links};
use super::{
    Gauge, Limit, LinkTiming, Mode, Standing, TimingError, TimingVerdict, describe_unchecked_rule,
    syncs,
};
use panelsheet_base::finding::{Finding, FindingCode, Outcome, Severity, Verdict};
use panelsheet_base::number::show;
use panelsheet_spec::Panel;
use panelsheet_spec::plausibility::check_panel_plausibility;

pub fn check_timing(panel: &Panel, timing: &LinkTiming) -> Result<TimingVerdict, TimingError> {
    timing.validate()?;
    let mut findings = broken_limits(panel, &gauges(panel, timing), &timing.to_mode(panel));
    findings.extend(spread_warning(panel, timing.clock_mhz));
    findings.extend(check_panel_plausibility(panel));
    if let Some(meant) = miscount::in_timing(panel, timing) {
        let message = format!(
            "These look like whole-panel numbers in the place of per-link ones. Per link they are {} MHz and {} clocks a line, which is within spec.",
            show(meant.clock_mhz, 4),
            meant.h_total
        );
        findings.push(Finding::note(FindingCode::WholePanelNumbers, message));
    }
    Ok(TimingVerdict {
        verdict: Verdict::new(findings, Vec::from_iter(describe_unchecked_rule(panel))),
        frame_rate_hz: timing.frame_rate_hz(),
        line_rate_khz: timing.line_rate_khz(),
        corrected: None,
    })
}

/// The verdict includes what the reader found about the mode.
pub fn check_mode(panel: &Panel, given: &Mode) -> Result<TimingVerdict, TimingError> {
    given.validate()?;
    let miscount = miscount::in_mode(panel, given);
    // Where the mistake is certain, the mode that was meant is checked.
    let mode = match &miscount {
        Some(Miscount::Certain(meant)) => meant,
        _ => given,
    };
    let mut findings = given.findings.clone();
    findings.extend(miscount.as_ref().map(per_link_numbers));
    findings.extend(shape_faults(panel, mode));

    let clock_mhz = mode.pixel_clock_mhz / links(panel);
    let h_total = f64::from(mode.h_total) / links(panel);
    let mut gauges = measure(panel, clock_mhz, h_total, mode.v_total.into());
    // The totals of another resolution say nothing about this panel's blanking.
    gauges.retain(|gauge| mode.has_size_of(panel) || !gauge.limit.is_count());
    findings.extend(broken_limits(panel, &gauges, mode));
    findings.extend(spread_warning(panel, clock_mhz));
    findings.extend(check_panel_plausibility(panel));
    let mut skipped_checks = given.skipped_checks.clone();
    skipped_checks.extend(describe_unchecked_rule(panel));
    Ok(TimingVerdict {
        verdict: Verdict::new(findings, skipped_checks).merge(syncs::check_syncs(panel, mode)),
        frame_rate_hz: mode.frame_rate_hz(),
        line_rate_khz: mode.line_rate_khz(),
        corrected: miscount.map(Miscount::into_mode),
    })
}

fn per_link_numbers(miscount: &Miscount) -> Finding {
    let (severity, holds, meant) = match miscount {
        Miscount::Certain(meant) => (Severity::Error, "holds", meant),
        Miscount::Likely(meant) => (Severity::Warning, "may hold", meant),
    };
    let message = format!(
        "This mode {holds} per-link numbers, but drivers count the whole panel. Corrected, it is {} MHz with {} active and {} total pixels a line.",
        show(meant.pixel_clock_mhz, 4),
        meant.h_active,
        meant.h_total
    );
    Finding::new(severity, FindingCode::PerLinkNumbers, message)
}

fn shape_faults(panel: &Panel, mode: &Mode) -> Vec<Finding> {
    let mut findings = Vec::new();
    let pixels = &panel.display.pixels;
    if !mode.has_size_of(panel) {
        let message = format!(
            "The active area is {} × {}; §{} gives {} × {}. Send the panel's own size, and scale in the source.",
            mode.h_active,
            mode.v_active,
            pixels.source.section,
            pixels.value.width,
            pixels.value.height
        );
        findings.push(Finding::error(FindingCode::Resolution, message));
    }
    if mode.interlaced {
        let message = format!(
            "The mode is interlaced; §{} needs all {} active lines in every frame. Use a progressive mode.",
            panel.timing.v_total.source.section, panel.timing.v_active
        );
        findings.push(Finding::error(FindingCode::Interlaced, message));
    }
    if mode.double_scan {
        let message = format!(
            "The mode is double-scan, so it sends {} active lines at {} Hz; §{} gives {} lines. Remove the double-scan flag.",
            2 * mode.v_active,
            show(mode.frame_rate_hz(), 2),
            pixels.source.section,
            pixels.value.height
        );
        findings.push(Finding::error(FindingCode::DoubleScan, message));
    }
    if !mode.h_total.is_multiple_of(panel.lvds.links) {
        let message = format!(
            "Horizontal total is {} pixels, which does not divide between two links. Use {} or {}.",
            mode.h_total,
            mode.h_total - 1,
            mode.h_total + 1
        );
        findings.push(Finding::error(FindingCode::OddTotal, message));
    }
    findings
}

fn broken_limits(panel: &Panel, gauges: &[Gauge], mode: &Mode) -> Vec<Finding> {
    let broken = gauges.iter().filter(|gauge| gauge.grade() == Outcome::Fail);
    broken
        .map(|gauge| Finding::error(gauge.limit.code(), broken_limit(panel, gauge, mode)))
        .chain(unknown_limits(panel, gauges))
        .collect()
}

fn broken_limit(panel: &Panel, gauge: &Gauge, mode: &Mode) -> String {
    let low = gauge.standing() == Standing::Below;
    let (demand, bound, change) = if low {
        ("needs at least", gauge.min, "Add")
    } else {
        ("allows at most", gauge.max, "Remove")
    };
    let bound = bound.unwrap_or(gauge.typ);
    let (unit, gap) = (gauge.limit.unit(), (gauge.value - bound).abs());
    let value = match gauge.limit {
        Limit::Clock => clock_both_ways(panel, gauge.value),
        Limit::HTotal if panel.lvds.links > 1 => {
            format!("{} clocks per link", show(gauge.value, 1))
        }
        _ => format!("{} {unit}", show(gauge.value, 3)),
    };
    let bound = match gauge.limit {
        Limit::Clock => clock_both_ways(panel, bound),
        _ => show(bound, 3),
    };
    let way_out = match gauge.limit {
        Limit::HTotal => format!(
            "{change} {} of blanking.",
            counted(gap * links(panel), "pixel")
        ),
        Limit::VTotal => format!("{change} {} of blanking.", counted(gap, "line")),
        _ => frequency_advice(panel, gauge.limit, low, mode),
    };
    let (name, section) = (gauge.limit.name(), &gauge.source.section);
    format!("{name} is {value}; §{section} {demand} {bound}. {way_out}")
}

fn frequency_advice(panel: &Panel, limit: Limit, low: bool, mode: &Mode) -> String {
    let h_total = f64::from(mode.h_total) / links(panel);
    let clocks = clocks_for_totals(panel, h_total, mode.v_total.into());
    let limits = &panel.timing;
    let is_known = limits.clock.has_limits() && limits.frame_rate_hz.has_limits();
    if is_known && clocks.min <= clocks.max && mode.has_size_of(panel) {
        return format!(
            "With these totals, use {}.",
            clocks_both_ways(panel, clocks)
        );
    }
    match (limit, low) {
        (Limit::Clock, true) => "Raise the clock.",
        (Limit::Clock, false) => "Lower the clock.",
        (_, true) => "Raise the clock or shorten the blanking.",
        (_, false) => "Lower the clock or lengthen the blanking.",
    }
    .to_owned()
}

/// One finding for all the values that have left their typical value where no limit is known.
fn unknown_limits(panel: &Panel, gauges: &[Gauge]) -> Option<Finding> {
    let unknown = gauges
        .iter()
        .filter(|gauge| gauge.standing() == Standing::Unknown);
    let sentence = |gauge: &Gauge| {
        let (side, limit) = if gauge.value < gauge.typ {
            ("below", "minimum")
        } else {
            ("above", "maximum")
        };
        let per_link = if gauge.limit.is_per_link() && panel.lvds.links > 1 {
            " per link"
        } else {
            ""
        };
        format!(
            "{} is {} {}{per_link}, {side} the typical {}, and no {limit} is known. ",
            gauge.limit.name(),
            show(gauge.value, 3),
            gauge.limit.unit(),
            show(gauge.typ, 3)
        )
    };
    let sentences: String = unknown.map(sentence).collect();
    let way_out = "The panel may still accept this. To check it, add the datasheet's limits to the panel's file.";
    (!sentences.is_empty())
        .then(|| Finding::inconclusive(FindingCode::LimitsUnknown, sentences + way_out))
}
