//! Moves a timing: to the nearest legal one, or to a point of the plot.

use super::limits::grade;
use super::miscount;
use super::region::{is_region_known, v_totals};
use super::search::{Aim, nearest, to_whole_hz};
use super::wording::links;
use super::{LinkTiming, Mode, Want};
use panelsheet_base::finding::Outcome;
use panelsheet_spec::{Panel, Range};
use std::borrow::Cow;

/// An EDID holds the pixel clock in 10 kHz steps; a clock on that grid is exact in every format.
const EXPORT_STEP_MHZ: f64 = 0.01;

pub(super) fn legal_near(panel: &Panel, aim: Aim) -> LinkTiming {
    let want = Want {
        clock_step_mhz: Some(EXPORT_STEP_MHZ),
        ..Want::default()
    };
    nearest(panel, &want, aim).unwrap_or_else(|| LinkTiming::typical(panel))
}

/// The panel with each missing limit set to its typical value, so that a search finds only timings that pass.
fn close_limits(panel: &Panel) -> Cow<'_, Panel> {
    fn close_range<T: Copy>(range: &mut Range<T>, min: T, max: T) {
        range.min.get_or_insert(min);
        range.max.get_or_insert(max);
    }
    // A printed rate, such as 60 Hz, may be rounded from the `exact` one.
    let close_rate = |range: &mut Range, exact: f64| {
        close_range(range, range.typ.min(exact), range.typ.max(exact))
    };
    if is_region_known(panel) {
        return Cow::Borrowed(panel);
    }
    let (typical, mut closed) = (LinkTiming::typical(panel), panel.clone());
    let limits = &mut closed.timing;
    close_range(&mut limits.h_total, typical.h_total, typical.h_total);
    close_range(&mut limits.v_total, typical.v_total, typical.v_total);
    close_rate(&mut limits.clock, typical.clock_mhz);
    close_rate(&mut limits.frame_rate_hz, typical.frame_rate_hz());
    if let Some(range) = &mut limits.line_rate_khz {
        close_rate(range, typical.line_rate_khz());
    }
    Cow::Owned(closed)
}

fn find_nearest_passing(panel: &Panel, timing: &LinkTiming) -> LinkTiming {
    let closed = close_limits(panel);
    legal_near(&closed, Aim::near(&closed, timing))
}

/// The timing within spec that is nearest in frame rate and totals. One that passes stays as it is.
pub fn repair(panel: &Panel, timing: &LinkTiming) -> LinkTiming {
    let meant = miscount::in_timing(panel, timing).unwrap_or(*timing);
    match grade(panel, &meant) {
        Outcome::Pass => meant,
        _ => find_nearest_passing(panel, &meant),
    }
}

/// The nearest timing within spec with the same clock, for a source that cannot change it.
pub fn repair_keeping_clock(panel: &Panel, timing: &LinkTiming) -> Option<LinkTiming> {
    let want = Want {
        pixel_clock_mhz: Some(timing.clock_mhz * links(panel)),
        ..Want::default()
    };
    let closed = close_limits(panel);
    nearest(&closed, &want, Aim::near(&closed, timing))
}

/// The named alternatives to the timing that Repair gives. `loaded` is the timing being edited.
pub fn other_repairs(
    panel: &Panel,
    loaded: Option<&LinkTiming>,
    repaired: &LinkTiming,
) -> Vec<(&'static str, LinkTiming)> {
    let same_clock = loaded.and_then(|timing| repair_keeping_clock(panel, timing));
    let choices = [
        ("Repair, keeping the clock", same_clock),
        ("Use typical", Some(LinkTiming::typical(panel))),
    ];
    choices
        .into_iter()
        .filter_map(|(name, timing)| Some((name, timing.filter(|timing| timing != repaired)?)))
        .collect()
}

/// A timing within spec for any mode. A mode that has another size or is interlaced keeps only its refresh rate.
pub fn repair_mode(panel: &Panel, given: &Mode) -> LinkTiming {
    let single_scan = Mode {
        double_scan: false,
        ..given.clone()
    };
    let mode = miscount::meant(panel, &single_scan);
    if let Some(timing) = mode.to_link(panel) {
        return repair(panel, &timing);
    }
    let mut timing = LinkTiming::typical(panel);
    if mode.has_size_of(panel) && !mode.interlaced {
        timing.h_total = mode.h_total.div_ceil(panel.lvds.links);
        timing.v_total = mode.v_total;
    }
    find_nearest_passing(panel, &timing.at_frame_rate(mode.refresh_hz()))
}

/// A timing with this link clock and frame rate. It is within spec if that is possible.
pub fn timing_at(panel: &Panel, clock_mhz: f64, frame_rate_hz: f64) -> LinkTiming {
    let typical = LinkTiming::typical(panel);
    let want = Want {
        frame_rate_hz: Some(frame_rate_hz),
        pixel_clock_mhz: Some(clock_mhz * links(panel)),
        ..Want::default()
    };
    nearest(panel, &want, Aim::near(panel, &typical)).unwrap_or_else(|| {
        let frame = clock_mhz * 1e6 / frame_rate_hz;
        let lines = (frame / f64::from(typical.h_total)).round() as u32;
        let v_total = v_totals(panel).nearest(lines.into()) as u32;
        LinkTiming {
            clock_mhz: to_whole_hz(clock_mhz),
            h_total: ((frame / f64::from(v_total)).round() as u32).max(1),
            v_total,
        }
    })
}
