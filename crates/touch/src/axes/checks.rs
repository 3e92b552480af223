//! The findings that depend on the range and the orientation.

use super::{Axes, Extent, Span};
use crate::{Capture, Sensor};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

impl Axes {
    /// The capture's own findings, and those that depend on these axes.
    pub fn findings(&self, sensor: &Sensor, capture: &Capture) -> Vec<Finding> {
        let own = [self.swapped(sensor, capture), self.out_of_range(capture)];
        let mut findings: Vec<_> = own.into_iter().flatten().collect();
        findings.extend_from_slice(&capture.findings);
        findings.sort_by_key(|finding| finding.severity);
        findings
    }

    fn out_of_range(&self, capture: &Capture) -> Option<Finding> {
        let Extent { x, y } = self.range;
        if self.range == Extent::up_to(capture.scale().limit) {
            return None;
        }
        let mut outside = (0..capture.reports.len()).filter_map(|index| {
            let contact = capture
                .contacts(index)
                .find(|contact| !self.holds(*contact))?;
            Some((index, contact))
        });
        let (index, contact) = outside.next()?;
        let message = format!(
            "Coordinates are out of range in {}. The first is report {}: contact {} is at {}, {}, outside X {}–{}, Y {}–{}. Widen the range, or take it from the capture.",
            counted(outside.count() + 1, "report"),
            index + 1,
            contact.id,
            contact.x,
            contact.y,
            x.min,
            x.max,
            y.min,
            y.max
        );
        Some(Finding::error(FindingCode::OutOfRange, message))
    }

    /// Counts cannot prove a swap, but a capture that covers the glass shows its shape.
    fn swapped(&self, sensor: &Sensor, capture: &Capture) -> Option<Finding> {
        let seen @ Extent { x, y } = capture.extent.filter(|_| !self.orientation.swap)?;
        let glass = &sensor.touch.active_mm.value;
        let aspect = glass.width / glass.height;
        let from_the_edge = |span: Span| span.min < span.max / 4;
        let is_turned = from_the_edge(x)
            && from_the_edge(y)
            && aspect > 1.25
            && (y.length() / x.length() / aspect - 1.0).abs() < 0.15;
        let fits = |x, y| self.range.x.covers(x) && self.range.y.covers(y);
        let range_is_upright = (self.range.x.length() > self.range.y.length()) == (aspect > 1.0);
        let reason = if range_is_upright && !fits(seen.x, seen.y) && fits(seen.y, seen.x) {
            "That fits your range only if X and Y change places"
        } else if is_turned {
            "That is the shape of the glass, turned by 90°"
        } else {
            return None;
        };
        let message = format!(
            "The axes look swapped: X runs {}–{} and Y runs {}–{}. {reason}. If the tracks are not what you drew, swap X and Y.",
            x.min, x.max, y.min, y.max
        );
        Some(Finding::inconclusive(FindingCode::AxesSwapped, message))
    }
}
