//! The TypeScript type `Panel`: a panel whose file gives a whole datasheet.
//!
//! `is_complete` must check exactly what `PANEL` promises.

use panelsheet_spec::{Panel, Range, Size};
use panelsheet_worker::types::Api;

const SPAN: &str = "PartialSpan & { min: number; max: number }";
const PANEL: &str = "PartialPanel & {
  vendor: string;
  display: { diagonalInch: Fact; pitchMm: Fact<Extent>; mode: Fact<string> };
  mechanical: { outlineMm: Extent<Span>; thicknessMm: Span; bezelMm: Extent<Span> | null; activeMm: Extent<Fact> };
  connector: Connector;
  supply: { voltageV: Span };
  backlight: { strings: number; connector: Connector };
  timing: { clock: Span; frameRateHz: Span; hTotal: Span; vTotal: Span; lineRateKhz: Span | null };
  optical: { viewing: Viewing };
}";

pub fn declare(api: &mut Api) {
    api.export::<Panel>();
    api.alias_as("Span", "A typical value with both of its limits.", SPAN);
    api.alias_as(
        "Panel",
        "A panel whose file gives a whole datasheet.",
        PANEL,
    );
}

pub fn is_complete(panel: &Panel) -> bool {
    let (display, body, timing) = (&panel.display, &panel.mechanical, &panel.timing);
    let are_spans = |size: &Size<Range>| size.width.has_limits() && size.height.has_limits();
    panel.vendor.is_some()
        && display.diagonal_inch.is_some()
        && display.pitch_mm.is_some()
        && display.mode.is_some()
        && body.outline_mm.as_ref().is_some_and(are_spans)
        && body.thickness_mm.as_ref().is_some_and(Range::has_limits)
        && body.bezel_mm.as_ref().is_none_or(are_spans)
        && body.active_mm.is_some()
        && panel.connector.is_some()
        && panel
            .supply
            .voltage_v
            .as_ref()
            .is_some_and(Range::has_limits)
        && panel.backlight.strings.is_some()
        && panel.backlight.connector.is_some()
        && panelsheet_spec::additions::has_timing_limits(panel)
        && timing.line_rate_khz.as_ref().is_none_or(Range::has_limits)
        && panel.optical.viewing.is_some()
}
