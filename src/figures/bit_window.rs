//! One bit of an LVDS lane, with the skew that the panel allows and the skew of a design.

use crate::frame::Drawing;
use crate::svg::{Svg, WIDTH};
use panelsheet_base::number::show;

const CENTRE_X: f64 = WIDTH / 2.0;
/// The drawn width of one bit.
const BIT_WIDTH: f64 = 300.0;
/// Half the drawn width of a transition.
const EDGE_WIDTH: f64 = 14.0;
const BIT_TOP: f64 = 22.0;
const BIT_BOTTOM: f64 = 92.0;

/// Each skew is a ± peak.
pub struct BitWindow {
    pub unit_interval_ps: f64,
    pub limit_ps: Option<f64>,
    pub transmitter_skew_ps: f64,
    pub total_skew_ps: f64,
}

pub fn draw_bit_window(window: &BitWindow) -> Drawing {
    let format_peak = |ps: f64| format!("±{} ps", show(ps, 0));
    let limit = window.limit_ps.map_or("not known".to_owned(), format_peak);
    let total = format_peak(window.total_skew_ps);
    let bit = format!("One bit: {} ps", show(window.unit_interval_ps, 0));
    let mut svg = Svg::new(128.0, &format!("{bit}. Skew: {total}. Limit: {limit}."));
    let mut draw_span = |class: &str, peak_ps: f64, top: f64, bottom: f64| {
        let half_width = (peak_ps / window.unit_interval_ps * BIT_WIDTH).min(CENTRE_X);
        svg.rect(
            class,
            (CENTRE_X - half_width, top),
            (2.0 * half_width, bottom - top),
        );
    };
    if let Some(limit_ps) = window.limit_ps {
        draw_span("tolerance green", limit_ps, BIT_TOP, BIT_BOTTOM);
    }
    let is_over_limit = window
        .limit_ps
        .is_some_and(|limit_ps| window.total_skew_ps > limit_ps);
    draw_span(
        if is_over_limit {
            "tinted red"
        } else {
            "tinted blue"
        },
        window.total_skew_ps,
        49.0,
        65.0,
    );
    draw_span("metal", window.transmitter_skew_ps, 49.0, 65.0);
    for (outer_y, inner_y) in [(BIT_TOP, BIT_BOTTOM), (BIT_BOTTOM, BIT_TOP)] {
        let (left, right) = (CENTRE_X - BIT_WIDTH / 2.0, CENTRE_X + BIT_WIDTH / 2.0);
        let [x1, x2, x3, x4] = [
            left - EDGE_WIDTH,
            left + EDGE_WIDTH,
            right - EDGE_WIDTH,
            right + EDGE_WIDTH,
        ];
        svg.path(
            "trace",
            &format!("M0 {outer_y}H{x1}L{x2} {inner_y}H{x3}L{x4} {outer_y}H{WIDTH}"),
        );
    }
    svg.path("guide", &format!("M{CENTRE_X} {BIT_TOP}V{BIT_BOTTOM}"));
    svg.text("", (CENTRE_X, 13.0), &bit);
    svg.text("strong", (CENTRE_X, 108.0), &format!("Your skew: {total}"));
    svg.text(
        "",
        (CENTRE_X, 123.0),
        &format!("The panel's limit: {limit}"),
    );
    Drawing {
        markup: svg.finish(),
        title: "The bit's window",
        caption: "The bar shows how far skew moves the sampling point from the centre of the bit. Its grey part is the transmitter's, and the rest is the cable's. It must stay inside the green limit.".to_owned(),
    }
}
