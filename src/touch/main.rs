//! The touch tool: it decodes a capture, or makes packets from fingers on a drawn panel.

mod axes;
mod bus_timing;
mod compose;
mod contacts;
mod glass;
mod input;
mod linux;
mod packet;
mod player;
mod rate;
mod recording;
mod state;
mod summary;
mod traffic;

use leptos::prelude::*;
use panelsheet_host::{Panels, href};
use panelsheet_routes::Tool;
use panelsheet_spec::{Catalog, Panel};
use panelsheet_touch::{Sensor, settings};
use panelsheet_ui::{Card, Tabs, alert};
use state::State;
use std::sync::Arc;

panelsheet_host::page!(|_, model| match model {
    "" => panelsheet_ui::on_catalog(view_without_panel),
    model => panelsheet_ui::on_panel(model, view),
});

const VIEWS: &[(&str, &str)] = &[("decode", "Decode a capture"), ("make", "Make packets")];

/// Logs of any device are drawn on the glass of the first panel that has a sensor.
fn view_without_panel(catalog: Catalog) -> AnyView {
    match catalog
        .panels()
        .iter()
        .find(|panel| Sensor::of(panel).is_ok())
    {
        Some(panel) => view(panel.clone()),
        None => alert(
            "No panel of this site has a touch sensor, so there is no glass to draw on.".to_owned(),
        ),
    }
}

pub fn view(panel: Arc<Panel>) -> AnyView {
    let Ok(sensor) = Sensor::of(&panel) else {
        return without_touch(&panel);
    };
    let state = State::new(sensor);
    let loader = input::Loader::new(state);
    let recording = RwSignal::default();
    let chosen = Memo::new(move |_| settings::makes_packets(&|key| state.settings.get(key)));
    let making = state.making;
    let has_capture = Memo::new(move |_| state.capture.with(Option::is_some));
    let decoding = move || {
        view! {
            <Card title="Capture">{input::view(loader)} {summary::view(state)}</Card>
            {move || has_capture.get().then(|| results(state, loader))}
        }
        .into_any()
    };
    view! {
        <div class="stack touch">
            <Tabs
                label="Direction"
                options=VIEWS
                value=Signal::derive(move || VIEWS[usize::from(making.get())].0.to_owned())
                on_change=move |view: String| state.settings.set(settings::VIEW, (view == "make").then_some(view))
            />
            {move || chosen.get().err().map(alert)}
            {move || if making.get() { compose::view(state, recording, loader) } else { decoding() }}
        </div>
    }
    .into_any()
}

fn results(state: State, loader: input::Loader) -> AnyView {
    view! {
        <div class="columns">{player::view(state)} {packet::of_capture(state)}</div>
        <div class="columns">
            {axes::view(state)} <div class="stack">{traffic::view(state, loader)} {rate::view(state)} {move || (!state.is_stale.get()).then(|| bus_timing::view(state))}</div>
        </div>
    }
    .into_any()
}

fn without_touch(panel: &Panel) -> AnyView {
    let link = |model: &str| {
        view! { <p><a href=href(&Tool::TOUCH.route(Some(model)))>{format!("Decode touch packets of {model}")}</a></p> }
    };
    let listings = Panels::current().listings();
    let with_touch = listings.iter().filter(|listing| listing.touch);
    let links: Vec<_> = with_touch.map(|listing| link(&listing.model)).collect();
    let absence = format!("{} has no touch sensor.", panel.model);
    view! {
        <Card title="No touch sensor">
            <p>{absence}</p>
            {links}
        </Card>
    }
    .into_any()
}
