//! Each limit as a min–typ–max bar, with the value and its margin.

use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_host::href;
use panelsheet_routes::anchor_route;
use panelsheet_spec::Panel;
use panelsheet_timing::{Gauge, LinkTiming, gauges};
use panelsheet_ui::get_tone;

/// How far each limit stands from its end of the track.
const BAND_INSET_PERCENT: f64 = 12.0;

pub fn view(panel: &Panel, timing: &LinkTiming) -> AnyView {
    let bars: Vec<_> = gauges(panel, timing)
        .iter()
        .map(|gauge| bar(panel, gauge))
        .collect();
    view! { <ul class="timing-gauges" aria-label="Limits">{bars}</ul> }.into_any()
}

fn bar(panel: &Panel, gauge: &Gauge) -> AnyView {
    // Without a limit, the band ends at the typical value, which stands in the middle.
    let reach = |limit: Option<f64>| limit.map(|limit| (limit - gauge.typ).abs());
    let other_side = reach(gauge.min)
        .or(reach(gauge.max))
        .unwrap_or(0.0)
        .max(gauge.typ * 0.1);
    let (left, right) = (
        gauge.min.unwrap_or(gauge.typ - other_side),
        gauge.max.unwrap_or(gauge.typ + other_side),
    );
    let at = |value: f64| {
        let along = (value - left) / (right - left).max(f64::EPSILON);
        let percent = BAND_INSET_PERCENT + along * (100.0 - 2.0 * BAND_INSET_PERCENT);
        format!("{}%", show(percent.clamp(0.0, 100.0), 2))
    };
    let band_left = at(gauge.min.unwrap_or(gauge.typ));
    let band_right = format!("calc(100% - {})", at(gauge.max.unwrap_or(gauge.typ)));
    let (limit, unit) = (gauge.limit, gauge.limit.unit());
    let two_ways = limit.is_per_link() && panel.lvds.links > 1;
    let name = format!(
        "{}{}",
        limit.name(),
        if two_ways { ", per link" } else { "" }
    );
    let whole = two_ways.then(|| {
        format!(
            "{} whole-panel",
            show(gauge.value * f64::from(panel.lvds.links), 3)
        )
    });
    let class = format!("timing-gauge {}", get_tone(gauge.grade()));
    let ticks = [
        ("min", gauge.min),
        ("typ", Some(gauge.typ)),
        ("max", gauge.max),
    ]
    .map(|(name, value)| {
        value.map(|value| {
            view! {
                <span class=format!("timing-tick timing-{name}") style:left=at(value)>
                    {format!("{name} {} ", show(value, 3))}
                </span>
            }
        })
    });
    view! {
        <li class=class data-limit=limit.code().as_str()>
            <p>
                <a href=href(&anchor_route(panel, &gauge.source.anchor))>{name}</a>
                <strong>{format!(" {} {unit} ", show(gauge.value, 3))}</strong>
                <small class="muted">{whole}</small>
            </p>
            <div class="timing-track">
                <span class="timing-band" style:left=band_left style:right=band_right></span>
                {ticks}
                <span class="timing-needle" style:left=at(gauge.value)></span>
            </div>
            <span class="badge">{gauge.margin()}</span>
        </li>
    }
    .into_any()
}
