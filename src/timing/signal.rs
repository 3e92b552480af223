//! What the timing means on the wire.

use super::State;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_timing::Signal;
use panelsheet_ui::Card;

const NOT_STATED: &str = "Not stated";

pub fn view(state: State) -> AnyView {
    let readouts = move || {
        let (panel, timing) = (state.panel(), state.timing());
        let signal = Signal::of(&panel, &timing);
        let figure = |value: f64, decimals, unit: &str| format!("{} {unit}", show(value, decimals));
        let budget = |ps: Option<f64>| ps.map(|ps| format!("±{}", figure(ps, 0, "ps")));
        let spread = signal
            .spread_mhz
            .map(|span| format!("{} to {}", show(span.min, 2), figure(span.max, 2, "MHz")));
        let modulation = panel.timing.spread_max_khz.as_ref();
        [
            ("Line rate", Some(figure(timing.line_rate_khz(), 3, "kHz"))),
            ("Line period", Some(figure(signal.line_period_us, 3, "µs"))),
            ("Frame period", Some(figure(signal.frame_period_ms, 3, "ms"))),
            ("Link clock period", Some(figure(signal.clock_period_ns, 3, "ns"))),
            ("Bit rate per lane", Some(figure(signal.lane_mbit_s, 2, "Mbit/s"))),
            ("Unit interval", Some(figure(signal.unit_interval_ps, 0, "ps"))),
            ("Cycle-to-cycle jitter", budget(signal.jitter_ps)),
            ("Clock-to-data skew", budget(signal.skew_ps)),
            ("Spread range, per link", spread),
            ("Spread modulation", modulation.map(|khz| format!("up to {}", figure(khz.value, 0, "kHz")))),
        ]
        .map(|(name, value)| view! { <div><dt>{name}</dt><dd>{value.unwrap_or_else(|| NOT_STATED.to_owned())}</dd></div> })
    };
    view! { <Card title="On the wire"><dl class="readouts">{readouts}</dl></Card> }.into_any()
}
