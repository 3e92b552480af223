//! Phrases that several messages share.

use super::Span;
use panelsheet_base::number::show;
use panelsheet_spec::Panel;

pub(super) fn links(panel: &Panel) -> f64 {
    f64::from(panel.lvds.links)
}

/// A clock in both countings, or in one where the panel has a single link.
pub(super) fn clock_both_ways(panel: &Panel, link_mhz: f64) -> String {
    both_ways(panel, &show(link_mhz, 4), &show(link_mhz * links(panel), 4))
}

pub(super) fn clocks_both_ways(panel: &Panel, link_mhz: Span) -> String {
    let whole = link_mhz.times(links(panel));
    both_ways(panel, &from_to(link_mhz), &from_to(whole))
}

fn both_ways(panel: &Panel, link: &str, whole: &str) -> String {
    if panel.lvds.links == 1 {
        format!("{link} MHz")
    } else {
        format!("{link} MHz per link ({whole} MHz whole-panel)")
    }
}

/// Rounded inwards, so that both printed ends lie in the span.
pub(super) fn from_to(span: Span) -> String {
    let min = (span.min * 100.0 - 1e-6).ceil() / 100.0;
    let max = (span.max * 100.0 + 1e-6).floor() / 100.0;
    if min < max {
        format!("{} to {}", show(min, 2), show(max, 2))
    } else {
        show(span.min, 4)
    }
}

pub(super) fn counted(count: f64, noun: &str) -> String {
    let plural = if count == 1.0 { "" } else { "s" };
    format!("{} {noun}{plural}", show(count, 0))
}
