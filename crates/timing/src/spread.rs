//! Warns of a clock that is within spec, but that spread spectrum would carry over a limit.

use super::Span;
use super::limits::SLACK;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_spec::Panel;

pub(super) fn spread_warning(panel: &Panel, clock_mhz: f64) -> Option<Finding> {
    let limits = &panel.timing;
    let spread = limits.spread.as_ref()?;
    let legal = Span {
        min: limits.clock.min.unwrap_or(0.0),
        max: limits.clock.max.unwrap_or(f64::INFINITY),
    };
    if !legal.widened(SLACK).contains(clock_mhz) {
        return None;
    }
    let ceiling = limits.spread_ceiling_mhz.as_ref().map(|fact| fact.value);
    let max = legal.max.min(ceiling.unwrap_or(f64::INFINITY));
    let (lowest, highest) = (
        clock_mhz * (1.0 - spread.value),
        clock_mhz * (1.0 + spread.value),
    );
    let (reach, limit) = if highest > max * (1.0 + SLACK) {
        let also = match ceiling {
            Some(ceiling) if ceiling > max && highest > ceiling => {
                format!(
                    " and the {} MHz ceiling on a spread clock",
                    show(ceiling, 3)
                )
            }
            _ => String::new(),
        };
        (
            highest,
            format!("over the maximum of {}{also}", show(max, 3)),
        )
    } else if lowest < legal.min * (1.0 - SLACK) {
        (
            lowest,
            format!("under the minimum of {}", show(legal.min, 3)),
        )
    } else {
        return None;
    };
    let room = (max - clock_mhz).min(clock_mhz - legal.min) / clock_mhz;
    let room_percent = (room * 1e4).floor() / 100.0;
    let way_out = if room_percent > 0.0 {
        format!("Keep the spread within ±{} %.", show(room_percent, 2))
    } else {
        "Turn spread spectrum off.".to_owned()
    };
    let assumed = panel
        .assumed
        .get("timing.spread-ceiling")
        .filter(|_| ceiling.is_some_and(|ceiling| reach > ceiling));
    let assumed = assumed.map_or(String::new(), |reason| {
        format!(" The ceiling is assumed. {reason}")
    });
    let message = format!(
        "Spread spectrum of ±{} % would take the clock to {} MHz per link, {limit} in §{}. {way_out}{assumed}",
        show(spread.value * 100.0, 2),
        show(reach, 3),
        limits.clock.source.section
    );
    Some(Finding::warning(FindingCode::SpreadSpectrum, message))
}
