//! The clocks and frame rates that are within spec, with the timing as a point that can be dragged.

use super::State;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_spec::Range as Limits;
use panelsheet_timing::{
    LinkTiming, Placement, Span, describe_region, is_region_known, legal_region, placement,
    timing_at,
};
use panelsheet_ui::{Area, Card, Palette, Plot, PlotResult};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::ops::Range;

/// Room around the limits, as a share of their span.
const PADDING: f64 = 0.18;

/// Where the axes lie on the canvas.
type Pixels = (Range<i32>, Range<i32>);

pub fn view(state: State) -> AnyView {
    let pixels = StoredValue::new((0..1, 0..1));
    let drag = move |(x, y): (i32, i32)| {
        let panel = &state.panel();
        let (across, down) = pixels.get_value();
        let along = |at: i32, range: Range<i32>| {
            (f64::from(at - range.start) / f64::from((range.end - range.start).max(1)))
                .clamp(0.0, 1.0)
        };
        let tenths = |axis: Range<f64>, share: f64| {
            ((axis.start + (axis.end - axis.start) * share) * 10.0).round() / 10.0
        };
        let rate = tenths(axis(&panel.timing.frame_rate_hz), along(x, across));
        let clock = tenths(axis(&panel.timing.clock), 1.0 - along(y, down));
        state.move_to(timing_at(panel, clock, rate));
    };
    let text = Memo::new(move |_| describe_region(&state.panel(), &state.timing()));
    view! {
        <Card title="Clock and frame rate" class="timing-region">
            <Plot
                label=text
                height=320.0
                draw=Box::new(move |area, palette| draw(state, area, palette, pixels))
                on_pointer=drag
            />
            <p class="muted">{text} " Click or drag to move the point, and the totals change with it. The cross marks the typical timing."</p>
        </Card>
    }
    .into_any()
}

fn axis(limits: &Limits) -> Range<f64> {
    let Span { min, max } = Span::of(limits);
    let padding = ((max - min) * PADDING).max(1.0);
    (min - padding).max(min / 2.0)..max + padding
}

fn draw(state: State, area: &Area, palette: &Palette, pixels: StoredValue<Pixels>) -> PlotResult {
    let (panel, timing) = (&state.panel(), state.timing());
    let (rates, clocks) = (&panel.timing.frame_rate_hz, &panel.timing.clock);
    let (across, up) = (axis(rates), axis(clocks));
    let links = f64::from(panel.lvds.links);
    let clock_label = |clock: &f64| match panel.lvds.links {
        1 => show(*clock, 1),
        _ => format!("{} ({})", show(*clock, 1), show(clock * links, 1)),
    };
    let title = if links > 1.0 {
        "Clock per link (whole panel), MHz"
    } else {
        "Clock, MHz"
    };
    area.draw_text(title, &palette.text(), (0, 2))?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(24)
        .margin_right(10)
        .x_label_area_size(38)
        .y_label_area_size(76)
        .build_cartesian_2d(across.clone(), up.clone())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(palette.line)
        .axis_style(palette.muted)
        .label_style(palette.text())
        .x_labels(9)
        .x_label_formatter(&|rate| show(*rate, 1))
        .y_label_formatter(&clock_label)
        .x_desc("Frame rate, Hz")
        .draw()?;
    pixels.set_value(chart.plotting_area().get_pixel_range());

    // Shapes are drawn in pixels, as the frame's are, so that both plots share their code.
    let at = |point: (f64, f64)| chart.backend_coord(&point);
    let corners = [
        at((rates.lowest(), clocks.highest())),
        at((rates.highest(), clocks.lowest())),
    ];
    area.draw(&Rectangle::new(corners, palette.muted.mix(0.6)))?;
    if is_region_known(panel) {
        let mut outline: Vec<_> = legal_region(panel).into_iter().map(at).collect();
        outline.extend(outline.first().copied());
        area.draw(&Polygon::new(outline.clone(), palette.ok.mix(0.2)))?;
        area.draw(&PathElement::new(outline, palette.ok))?;
    }
    let typical = LinkTiming::typical(panel);
    let (x, y) = at((typical.frame_rate_hz(), typical.clock_mhz));
    for arm in [vec![(x - 9, y), (x + 9, y)], vec![(x, y - 9), (x, y + 9)]] {
        area.draw(&PathElement::new(arm, palette.ink))?;
    }

    let point = (timing.frame_rate_hz(), timing.clock_mhz);
    let shown = (
        point.0.clamp(across.start, across.end),
        point.1.clamp(up.start, up.end),
    );
    let (colour, word) = match placement(panel, &timing) {
        Placement::WithinSpec => (palette.accent, "Within spec"),
        Placement::LimitsUnknown => (palette.muted, "Limits unknown"),
        Placement::TotalsOutOfSpec => (palette.error, "Totals out of spec"),
        Placement::OutOfSpec if shown == point => (palette.error, "Out of spec"),
        Placement::OutOfSpec => (palette.error, "Off the plot"),
    };
    let (x, y) = at(shown);
    area.draw(&Circle::new((x, y), 5, colour.filled()))?;
    // The region runs up to the right, so the other diagonal is free for the label.
    let (side, dx, dy) = if shown.0 > across.start.midpoint(across.end) {
        (HPos::Right, -10, -12)
    } else {
        (HPos::Left, 10, 14)
    };
    let style = palette
        .text()
        .color(&palette.ink)
        .pos(Pos::new(side, VPos::Center));
    area.draw_text(
        &format!("{word}: {} Hz", show(point.0, 2)),
        &style,
        (x + dx, y + dy),
    )?;
    Ok(())
}
