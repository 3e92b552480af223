//! The orientation and the range of the glass.

use super::State;
use super::glass::Glass;
use leptos::prelude::*;
use panelsheet_touch::axes::{Axes, Extent, Orientation};
use panelsheet_touch::settings::{self, RANGE_KEYS};
use panelsheet_ui::{Assumed, Card, TextField, alert};

const THUMBNAIL_TRACKS: usize = 40;
const THUMBNAIL_POINTS: usize = 300;

pub fn view(state: State) -> AnyView {
    let extent = move || {
        state
            .capture
            .get()?
            .extent
            .filter(|extent| extent.is_range())
    };
    let take_range = move |_| {
        if let Some(range) = extent() {
            state.set_axes(Axes {
                range,
                ..state.axes.get()
            });
        }
    };
    let problems =
        move || settings::read_axes(&state.scale.get(), &|key| state.settings.get(key)).1;
    view! {
        <Card title="Cursor in the wrong place?">
            <p>"Pick the picture that matches what was drawn on the glass."</p>
            <div class="touch-turns" role="group" aria-label="Orientation">
                {Orientation::all().map(|orientation| thumbnail(state, orientation)).collect_view()}
            </div>
            <div class="touch-range">{[0, 1, 2, 3].into_iter().map(|end| range_field(state, end / 2, end % 2)).collect_view()}</div>
            {move || problems().into_iter().map(alert).collect_view()}
            <div class="row">
                <button type="button" disabled=move || extent().is_none() on:click=take_range>"Take the range from the capture"</button>
                <button type="button" class="quiet" on:click=move |_| state.settings.set_many(&settings::clear_calibration())>"Reset"</button>
            </div>
            {move || range_note(state)}
            {super::linux::view(state)}
        </Card>
    }
    .into_any()
}

fn range_note(state: State) -> AnyView {
    const HOW: &str = "To measure the range, capture a finger that moves along all four edges.";
    let Extent { x, y } = state.scale.get().full;
    let range = format!("X {}–{} and Y {}–{}", x.min, x.max, y.min, y.max);
    let announced = state
        .capture
        .get()
        .and_then(|capture| capture.device.as_ref()?.range);
    if announced.is_some() {
        return view! { <p class="touch-hint">{format!("The device announces {range}. {HOW}")}</p> }.into_any();
    }
    view! {
        <Assumed>{format!("Neither the sheet nor the capture gives a range. Until you set one, {range} cover the active area. {HOW}")}</Assumed>
    }
    .into_any()
}

fn thumbnail(state: State, orientation: Orientation) -> AnyView {
    let glass = Glass::of(&state.sensor());
    let axes = move || Axes {
        orientation,
        ..state.axes.get()
    };
    let tracks = move || {
        state.tracks.with(|tracks| {
            glass.tracks(
                &axes(),
                &tracks[..tracks.len().min(THUMBNAIL_TRACKS)],
                THUMBNAIL_POINTS,
            )
        })
    };
    view! {
        <button
            type="button"
            aria-pressed=move || (state.axes.get().orientation == orientation).to_string()
            on:click=move |_| state.set_axes(axes())
        >
            <svg viewBox=glass.view_box() aria-hidden="true">{glass.surface()} <g>{tracks}</g></svg>
            {orientation.name()}
        </button>
    }
    .into_any()
}

fn range_field(state: State, axis: usize, end: usize) -> AnyView {
    let key = RANGE_KEYS[axis][end];
    let default = move || {
        let Extent { x, y } = state.scale.get().full;
        [[x.min, x.max], [y.min, y.max]][axis][end]
    };
    view! {
        <TextField
            label=format!("{} {}", ["X", "Y"][axis], ["from", "to"][end])
            numeric=true
            value=Signal::derive(move || state.settings.get(key).unwrap_or_else(|| default().to_string()))
            on_input=move |text: String| state.settings.set(key, (!text.trim().is_empty()).then_some(text))
        />
    }
    .into_any()
}
