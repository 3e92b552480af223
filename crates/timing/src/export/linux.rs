//! Advice that the device tree and the `panel-simple` entry share. It follows Linux 6.12.

use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_power::list_steps;
use panelsheet_spec::Panel;

/// panel_simple_probe() sets this delay for runtime autosuspend.
const AUTOSUSPEND_MS: f64 = 1000.0;
/// The place of T5, from data off to supply off, in the sequence.
const T5: usize = 4;

pub const MOVING_TO_PANEL_SIMPLE: &str = "For panel-simple, remove \"panel-lvds\" from the node's compatible, or the other driver may take the panel. Also remove the panel-timing node, because the entry holds the mode.";

/// Describes how the default autosuspend delay breaks T5, if it does.
fn describe_t5_violation(panel: &Panel) -> Option<String> {
    let t5 = &panel.sequence_ms[T5];
    let (demand, limit_ms) = match (t5.min, t5.max) {
        (_, Some(max)) if max < AUTOSUSPEND_MS => ("allows at most", max),
        (Some(min), _) if min > AUTOSUSPEND_MS => ("needs at least", min),
        _ => return None,
    };
    Some(format!(
        "{} {demand} {} ms from data off to supply off, so this breaks the power sequence.",
        list_steps(panel)[T5].symbol.unwrap_or("The datasheet"),
        show(limit_ms, 1)
    ))
}

pub fn autosuspend_advice(panel: &Panel) -> String {
    let t5 = &panel.sequence_ms[T5];
    let name = list_steps(panel)[T5]
        .symbol
        .unwrap_or("this step of the power sequence");
    let limit = describe_t5_violation(panel).unwrap_or_else(|| match t5.max {
        Some(max) => format!("That is within {name}, which allows {} ms.", show(max, 1)),
        None => format!("The panel's file gives no maximum for {name}, the time from data off to supply off: check it in the datasheet."),
    });
    let delay = match (t5.min, t5.typ) {
        (Some(min), _) => format!("{}, which meets the minimum of {name},", min.ceil()),
        (None, Some(typical)) => format!("{}, the typical value of {name},", typical.ceil()),
        (None, None) => format!("the datasheet's minimum for {name}, in ms,"),
    };
    format!(
        "panel-simple cuts the supply 1000 ms after unprepare, through runtime autosuspend. {limit} To change the wait, write {delay} to power/autosuspend_delay_ms in the panel's sysfs directory at each start."
    )
}

pub fn autosuspend_warning(panel: &Panel) -> Option<Finding> {
    describe_t5_violation(panel)
        .map(|_| Finding::warning(FindingCode::Autosuspend, autosuspend_advice(panel)))
}

/// What the export states although no source does.
pub fn assumptions(panel: &Panel) -> Vec<String> {
    let marked = [
        ("lvds.links", "The number of links"),
        ("lvds.mapping", "The mapping"),
    ];
    let marked = marked
        .into_iter()
        .filter_map(|(key, what)| Some(format!("{what} is assumed. {}", panel.assumed.get(key)?)));
    let lacks_polarity = panel.timing.hsync_active.is_none() || panel.timing.vsync_active.is_none();
    let polarity = "Where the panel's file gives no sync polarity, it is the imported mode's, or else active high is assumed. A panel that reads only DE ignores the syncs.";
    marked
        .chain(lacks_polarity.then(|| polarity.to_owned()))
        .collect()
}
