//! The report rate against the sheet's.

use super::State;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_touch::rate::{self, Rate};
use panelsheet_ui::{Area, Card, Palette, Plot, PlotResult};
use plotters::prelude::*;

pub fn view(state: State) -> AnyView {
    let sensor = state.sensor();
    let limit = sensor.touch.min_report_rate_hz.clone();
    let (limit_hz, slow_below_hz) = (limit.value, rate::slow_below_hz(&sensor));
    let rate = Memo::new(move |_| state.capture.get()?.rate.clone());
    let summary = Signal::derive(move || match rate.get() {
        Some(rate) => format!(
            "Median {} Hz while a finger is down. The line shows the {} Hz of §{}. Crosses mark reports slower than {} Hz.",
            show(rate.median_hz, 1),
            show(limit_hz, 1),
            limit.source.section,
            show(slow_below_hz, 1)
        ),
        None => {
            "To measure the rate, the capture needs time stamps and two reports with a finger down."
                .to_owned()
        }
    });
    let chart = move || {
        let rate = rate.get()?;
        let draw = Box::new(move |area: &Area, palette: &Palette| {
            draw(area, palette, &rate, limit_hz, slow_below_hz)
        });
        Some(view! { <Plot label=summary height=190.0 draw=draw /> })
    };
    view! { <Card title="Report rate">{chart} <p class="touch-hint">{summary}</p></Card> }
        .into_any()
}

fn draw(
    area: &Area,
    palette: &Palette,
    rate: &Rate,
    limit_hz: f64,
    slow_below_hz: f64,
) -> PlotResult {
    let times = || rate.points.iter().map(|(time, _)| *time);
    let (first, last) = (
        times().fold(f64::MAX, f64::min),
        times().fold(f64::MIN, f64::max),
    );
    let margin = ((last - first) * 0.02).max(0.005);
    let (start, end, top) = (
        first - margin,
        last + margin,
        rate.median_hz.max(limit_hz) * 1.3,
    );
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .x_label_area_size(22)
        .y_label_area_size(52)
        .build_cartesian_2d(start..end, 0.0..top)?;
    chart
        .configure_mesh()
        .x_labels(5)
        .y_labels(5)
        .max_light_lines(0)
        .bold_line_style(palette.line)
        .axis_style(palette.line)
        .label_style(palette.text())
        .x_label_formatter(&|seconds| format!("{} s", show(*seconds, 3)))
        .y_label_formatter(&|hz| format!("{} Hz", show(*hz, 0)))
        .draw()?;
    chart.draw_series(LineSeries::new(
        [(start, limit_hz), (end, limit_hz)],
        palette.ink,
    ))?;
    let (slow, fast): (Vec<_>, Vec<_>) = rate
        .points
        .iter()
        .map(|&(time, hz)| (time, hz.min(top)))
        .partition(|(_, hz)| *hz < slow_below_hz);
    chart.draw_series(
        fast.into_iter()
            .map(|point| Circle::new(point, 2, palette.accent.filled())),
    )?;
    chart.draw_series(
        slow.into_iter()
            .map(|point| Cross::new(point, 3, palette.error.stroke_width(2))),
    )?;
    Ok(())
}
