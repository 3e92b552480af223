//! Recognises per-link numbers in a whole-panel place, and the reverse.

use super::limits::grade;
use super::wording::links;
use super::{LinkTiming, Mode, Porches};
use panelsheet_base::finding::Outcome;
use panelsheet_spec::Panel;

/// Each variant holds the mode that was meant.
pub(super) enum Miscount {
    /// The active width or the total can only be a link's.
    Certain(Mode),
    /// Only the clock or only the blanking is halved. A real mode, such as 1080p30, can look the same.
    Likely(Mode),
}

impl Miscount {
    pub(super) fn into_mode(self) -> Mode {
        let (Self::Certain(mode) | Self::Likely(mode)) = self;
        mode
    }
}

pub(super) fn in_mode(panel: &Panel, mode: &Mode) -> Option<Miscount> {
    if panel.lvds.links == 1 || mode.v_active != panel.timing.v_active {
        return None;
    }
    let certain = certain(panel, mode).map(Miscount::Certain);
    certain.or_else(|| likely(panel, mode).map(Miscount::Likely))
}

/// The mode with any miscount corrected.
pub(super) fn meant(panel: &Panel, mode: &Mode) -> Mode {
    in_mode(panel, mode).map_or_else(|| mode.clone(), Miscount::into_mode)
}

fn certain(panel: &Panel, mode: &Mode) -> Option<Mode> {
    let typical = LinkTiming::typical(panel);
    let whole = typical.to_mode(panel);
    let link_active = mode.h_active == panel.timing.h_active;
    let link_total = (panel.timing.h_active..whole.h_active).contains(&mode.h_total);
    let nearer_link = mode.h_total.abs_diff(typical.h_total) < mode.h_total.abs_diff(whole.h_total);
    if !(link_active || (mode.has_size_of(panel) && link_total && nearer_link)) {
        return None;
    }
    let mut meant = Mode {
        h_active: whole.h_active,
        porches: None,
        ..mode.clone()
    };
    if link_total {
        meant.h_total *= panel.lvds.links;
        meant.porches = scaled_porches(panel, mode).filter(|_| link_active);
    }
    // The clock may be right already: take the reading that runs nearer the typical rate.
    let off_typical = |rate: f64| (rate / typical.frame_rate_hz()).ln().abs();
    if off_typical(meant.frame_rate_hz() * links(panel)) < off_typical(meant.frame_rate_hz()) {
        meant.pixel_clock_mhz *= links(panel);
    }
    Some(meant)
}

fn likely(panel: &Panel, mode: &Mode) -> Option<Mode> {
    let grade_of = |mode: &Mode| {
        mode.to_link(panel)
            .map_or(Outcome::Fail, |timing| grade(panel, &timing))
    };
    let is_better = |other: &Mode| grade_of(other) < grade_of(mode);
    if !mode.has_size_of(panel) {
        return None;
    }
    let faster = Mode {
        pixel_clock_mhz: mode.pixel_clock_mhz * links(panel),
        ..mode.clone()
    };
    let wider = Mode {
        h_total: mode.h_active + mode.h_total.checked_sub(mode.h_active)? * panel.lvds.links,
        porches: scaled_porches(panel, mode),
        ..mode.clone()
    };
    let typical_hz = panel.timing.frame_rate_hz.typ;
    let runs_typically = (wider.frame_rate_hz() / typical_hz - 1.0).abs() < 0.01;
    let wider = Some(wider).filter(|_| runs_typically);
    Some(faster).filter(is_better).or(wider.filter(is_better))
}

fn scaled_porches(panel: &Panel, mode: &Mode) -> Option<Porches> {
    let porches = mode.porches?;
    Some(Porches {
        h_front: porches.h_front.checked_mul(panel.lvds.links)?,
        h_sync: porches.h_sync.checked_mul(panel.lvds.links)?,
        h_back: porches.h_back.checked_mul(panel.lvds.links)?,
        ..porches
    })
}

/// The legal timing that was meant, where whole-panel numbers stand for per-link ones.
pub(super) fn in_timing(panel: &Panel, timing: &LinkTiming) -> Option<LinkTiming> {
    let as_whole = Mode {
        pixel_clock_mhz: timing.clock_mhz,
        h_total: timing.h_total,
        ..timing.to_mode(panel)
    };
    let meant = as_whole.to_link(panel)?;
    (grade(panel, &meant) < grade(panel, timing)).then_some(meant)
}
