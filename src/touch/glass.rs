//! The panel's outline, drawn in millimetres from the top left of its active area.

use super::State;
use leptos::prelude::*;
use panelsheet_touch::axes::Axes;
use panelsheet_touch::{Contact, Sensor, events};
use wasm_bindgen::JsCast;
use web_sys::{Element, PointerEvent};

pub const FINGER_RADIUS_MM: f64 = 13.0;
const COLOURS: u16 = 6;

#[derive(Clone, Copy)]
pub struct Glass {
    active: [f64; 2],
    /// The distance from the active area to the module's outline. It is assumed equal on both sides.
    border: [f64; 2],
}

impl Glass {
    pub fn of(sensor: &Sensor) -> Self {
        let (active, [width, height]) = (&sensor.touch.active_mm.value, sensor.outline_mm);
        let border = |outline: f64, active: f64| ((outline - active) / 2.0).max(FINGER_RADIUS_MM);
        Self {
            active: [active.width, active.height],
            border: [border(width, active.width), border(height, active.height)],
        }
    }

    fn size(self) -> [f64; 2] {
        [0, 1].map(|axis| self.active[axis] + 2.0 * self.border[axis])
    }

    pub fn view_box(self) -> String {
        let ([left, top], [width, height]) = (self.border, self.size());
        format!("-{left:.1} -{top:.1} {width:.1} {height:.1}")
    }

    /// A contact that is out of range is drawn at the edge.
    pub fn point(self, axes: &Axes, (x, y): (u16, u16)) -> [f64; 2] {
        let fraction = axes.fraction(x, y);
        [0, 1].map(|axis| fraction[axis].clamp(0.0, 1.0) * self.active[axis])
    }

    /// Where a pointer is on the active area, as fractions.
    pub fn pointed_at(self, frame: &Element, event: &PointerEvent) -> [f64; 2] {
        let shown = frame.get_bounding_client_rect();
        let across = [
            (f64::from(event.client_x()) - shown.left()) / shown.width(),
            (f64::from(event.client_y()) - shown.top()) / shown.height(),
        ];
        [0, 1]
            .map(|axis| (across[axis] * self.size()[axis] - self.border[axis]) / self.active[axis])
    }

    pub fn surface(self) -> AnyView {
        view! { <rect class="touch-active" width=self.active[0].to_string() height=self.active[1].to_string() /> }.into_any()
    }

    /// For each colour, one path draws the tracks and another draws a dot where each begins.
    pub fn tracks(self, axes: &Axes, tracks: &[Vec<Contact>], max_points: usize) -> AnyView {
        let stride = tracks
            .iter()
            .map(Vec::len)
            .sum::<usize>()
            .div_ceil(max_points)
            .max(1);
        let at = |contact: &Contact| {
            let [x, y] = self
                .point(axes, (contact.x, contact.y))
                .map(|mm| (mm * 10.0).round() / 10.0);
            format!("{x} {y}")
        };
        let mut paths = vec![(String::new(), String::new()); COLOURS.into()];
        for track in tracks {
            let Some(first) = track.first() else { continue };
            let id = usize::from(first.id % COLOURS);
            let points: Vec<_> = track
                .iter()
                .step_by(stride)
                .chain(track.last())
                .map(at)
                .collect();
            paths[id].0 += &format!("M{}", points.join("L"));
            paths[id].1 += &format!("M{}h0", at(first));
        }
        let draw = |(id, (line, starts))| {
            view! { <g class=colour(id)><path class="touch-track" d=line /><path class="touch-start" d=starts /></g> }
        };
        (0..).zip(paths).map(draw).collect_view().into_any()
    }
}

/// The class that gives a contact its colour everywhere.
pub fn colour(id: u16) -> String {
    format!("touch-id-{}", id % COLOURS)
}

pub fn view(
    state: State,
    tracks: Signal<Vec<Vec<Contact>>>,
    contacts: Signal<Vec<Contact>>,
) -> AnyView {
    const MAX_POINTS: usize = 6000;
    let glass = Glass::of(&state.sensor());
    let finger = move |contact: Contact| {
        let axes = state.axes.get();
        let [x, y] = glass.point(&axes, (contact.x, contact.y));
        view! {
            <g
                class=format!("touch-finger {}", colour(contact.id))
                class:touch-outside=!axes.holds(contact)
                class:touch-lit=move || state.lit.get() == Some(contact.id)
                transform=format!("translate({x:.1} {y:.1})")
                on:pointerenter=move |_| state.lit.set(Some(contact.id))
                on:pointerleave=move |_| state.lit.set(None)
            >
                <circle r=FINGER_RADIUS_MM.to_string() />
                <text>{contact.id.to_string()}</text>
            </g>
        }
        .into_any()
    };
    let label = move || {
        let down = panelsheet_base::number::counted(contacts.with(Vec::len), "finger");
        format!("The glass, with {down} down. The table of contacts gives their positions.")
    };
    let select_nearest = move |event: PointerEvent| {
        let frame = event
            .current_target()
            .and_then(|target| target.dyn_into::<Element>().ok());
        let Some((capture, frame)) = state
            .capture
            .get()
            .filter(|_| !state.making.get())
            .zip(frame)
        else {
            return;
        };
        let (axes, [x, y]) = (state.axes.get(), glass.pointed_at(&frame, &event));
        let distance_mm = |contact: Contact| {
            let [contact_x, contact_y] = glass.point(&axes, (contact.x, contact.y));
            (contact_x - x * glass.active[0]).hypot(contact_y - y * glass.active[1])
        };
        if let Some(report) = events::find_nearest_report(&capture, state.drawn.get(), distance_mm)
        {
            state.go_to_report(report);
        }
    };
    view! {
        <svg class="touch-glass" viewBox=glass.view_box() role="img" aria-label=label on:pointerup=select_nearest>
            {glass.surface()}
            <g>{move || tracks.with(|tracks| glass.tracks(&state.axes.get(), tracks, MAX_POINTS))}</g>
            <g>{move || contacts.get().into_iter().map(finger).collect_view()}</g>
        </svg>
    }
    .into_any()
}
