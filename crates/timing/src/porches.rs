//! How blanking is split. DE-only panels ignore the split, but drivers need one.

use super::{LinkTiming, Porches, TimingError};
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_spec::{Panel, Range};

/// Front porch, sync and back porch of CEA-861's 1080p60.
const CEA_HORIZONTAL: [u32; 3] = [88, 44, 148];
const CEA_VERTICAL: [u32; 3] = [4, 5, 36];

const PART_NAMES: [&str; 3] = ["front porch", "sync", "back porch"];

impl Porches {
    /// Splits the blanking as the panel's file does, or else in CEA's proportions. In those, no part
    /// is zero and each horizontal part is even, except the back porch of an odd total on one link.
    pub fn split(panel: &Panel, timing: &LinkTiming) -> Result<Self, TimingError> {
        timing.validate()?;
        let links = panel.lvds.links;
        let (h_active, v_active) = (panel.timing.h_active, panel.timing.v_active);
        let pixels = timing.h_total.saturating_sub(h_active) * links;
        let stated = stated_limits(panel);
        let horizontal = stated.and_then(|[limits, _]| stretch(pixels, limits));
        let horizontal = horizontal
            .or_else(|| share(pixels, CEA_HORIZONTAL, 2))
            .ok_or(TimingError::NoBlanking {
                name: "The horizontal total per link",
                total: timing.h_total,
                least: h_active + 6_u32.div_ceil(links),
            })?;
        let lines = timing.v_total.saturating_sub(v_active);
        let vertical = stated.and_then(|[_, limits]| stretch(lines, limits));
        let vertical =
            vertical
                .or_else(|| share(lines, CEA_VERTICAL, 1))
                .ok_or(TimingError::NoBlanking {
                    name: "The vertical total",
                    total: timing.v_total,
                    least: v_active + 3,
                })?;
        Ok(Self::from_axes(horizontal, vertical))
    }

    /// For each part: a clause that states its length, that length, and its range in the panel's file.
    fn list_parts<'a>(&self, panel: &'a Panel) -> Vec<(String, u32, &'a Range<u32>)> {
        let axes = [
            ("horizontal", "pixels", self.horizontal()),
            ("vertical", "lines", self.vertical()),
        ];
        let mut parts = Vec::new();
        for ((axis, unit, lengths), limits) in axes
            .into_iter()
            .zip(stated_limits(panel).into_iter().flatten())
        {
            for ((name, length), range) in PART_NAMES.into_iter().zip(lengths).zip(limits) {
                parts.push((
                    format!("The {axis} {name} is {length} {unit}"),
                    length,
                    range,
                ));
            }
        }
        parts
    }

    /// A finding for each part that is outside a limit in the panel's file. It is an error, unless
    /// that file says that the panel does not need the syncs.
    pub fn warnings(&self, panel: &Panel) -> Vec<Finding> {
        let ignores_syncs = panel
            .lvds
            .needs_syncs
            .as_ref()
            .is_some_and(|needs| !needs.value);
        let (severity, advice) = match ignores_syncs {
            true => (Severity::Warning, "The panel does not use the syncs."),
            false => (Severity::Error, "Split the blanking differently."),
        };
        let check_part = |(subject, length, range): (String, u32, &Range<u32>)| {
            let demand = match (range.min, range.max) {
                (Some(min), _) if length < min => format!("needs at least {min}"),
                (_, Some(max)) if length > max => format!("allows at most {max}"),
                _ => return None,
            };
            let message = format!("{subject}; §{} {demand}. {advice}", range.source.section);
            Some(Finding::new(severity, FindingCode::Porch, message))
        };
        self.list_parts(panel)
            .into_iter()
            .filter_map(check_part)
            .collect()
    }

    /// For a panel that needs the syncs: the parts that differ from typical on a side without a limit.
    pub(super) fn check_unknown_limits(&self, panel: &Panel) -> Option<Finding> {
        let describe_part = |(subject, length, range): (String, u32, &Range<u32>)| {
            let limit = match (range.min, range.max) {
                (None, _) if length < range.typ => "minimum",
                (_, None) if length > range.typ => "maximum",
                _ => return None,
            };
            Some(format!(
                "{subject}; the typical value is {}, and no {limit} is known. ",
                range.typ
            ))
        };
        let sentences: String = self
            .list_parts(panel)
            .into_iter()
            .filter_map(describe_part)
            .collect();
        (panel.lvds.sends_syncs() && !sentences.is_empty()).then(|| {
            let advice = "The panel needs the syncs, so use its typical porches.";
            Finding::inconclusive(FindingCode::LimitsUnknown, sentences + advice)
        })
    }

    /// Whether these porches add up to the timing's blanking.
    pub fn fit(&self, panel: &Panel, timing: &LinkTiming) -> bool {
        let mode = timing.to_mode(panel);
        mode.h_total.checked_sub(mode.h_active) == Some(self.h_blank())
            && mode.v_total.checked_sub(mode.v_active) == Some(self.v_blank())
    }
}

/// The front porch, sync and back porch of each axis, where the panel's file gives them.
fn stated_limits(panel: &Panel) -> Option<[[&Range<u32>; 3]; 2]> {
    let stated = panel.timing.porches.as_ref()?;
    Some([
        [&stated.h_front, &stated.h_sync, &stated.h_back],
        [&stated.v_front, &stated.v_sync, &stated.v_back],
    ])
}

/// Changes the typical parts until they add up to `blank`. The front porch changes first, because a
/// panel that uses the syncs counts from the sync to the picture.
fn stretch(blank: u32, limits: [&Range<u32>; 3]) -> Option<[u32; 3]> {
    const FRONT_BACK_SYNC: [usize; 3] = [0, 2, 1];
    let mut parts = limits.map(|range| range.typ);
    // The first round stays within the stated limits. The second keeps each part above zero.
    for is_within_limits in [true, false] {
        for index in FRONT_BACK_SYNC {
            let range = limits[index];
            let (min, max) = match is_within_limits {
                true => (range.lowest(), range.highest()),
                false => (parts[index].min(1), u32::MAX),
            };
            let others = parts.iter().sum::<u32>() - parts[index];
            parts[index] = blank.saturating_sub(others).clamp(min, max);
        }
    }
    (parts.iter().sum::<u32>() == blank).then_some(parts)
}

/// The first two parts are multiples of `step`; the last takes the rest.
fn share(blank: u32, weights: [u32; 3], step: u32) -> Option<[u32; 3]> {
    if blank < 3 * step {
        return None;
    }
    let steps_per_weight = f64::from(blank / step) / f64::from(weights.iter().sum::<u32>());
    let part = |weight: u32| ((f64::from(weight) * steps_per_weight).round() as u32).max(1) * step;
    let (front, sync) = (part(weights[0]), part(weights[1]));
    Some([front, sync, blank - front - sync])
}
