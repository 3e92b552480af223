//! Makes packets from fingers on the drawn panel.

use super::glass::{self, FINGER_RADIUS_MM, Glass};
use super::{State, input::Loader, packet};
use leptos::{html, prelude::*};
use panelsheet_base::number;
use panelsheet_touch::Contact;
use panelsheet_touch::compose::Recording;
use panelsheet_ui::{Card, Check, TextField, alert};
use web_sys::PointerEvent;

/// A pointer that holds a finger.
#[derive(Clone, Copy)]
struct Grip {
    pointer: i32,
    id: u16,
    /// A mouse leaves its finger down, so that it can place ten. A second click lifts it.
    lifts: bool,
}

pub fn view(state: State, recording: RwSignal<Recording>, loader: Loader) -> AnyView {
    let layout = state.layout;
    let length = RwSignal::new(layout.long);
    let problem = RwSignal::new(None::<String>);
    let bytes = Signal::derive(move || {
        recording.with(|recording| {
            layout
                .encode(&recording.now, length.get())
                .unwrap_or_default()
        })
    });
    let button = move |button: u8| {
        view! {
            <Check
                label=button.to_string()
                checked=Signal::derive(move || recording.with(|recording| recording.now.buttons.contains(&button)))
                on_change=move |_| recording.update(|recording| recording.toggle_button(button))
            />
        }
    };
    let lift_button = move |id: Option<u16>| {
        let none_down = move || recording.with(|recording| recording.now.contacts.is_empty());
        view! {
            <button type="button" class="small" disabled=none_down on:click=move |_| recording.update(|recording| recording.lift(id))>
                {id.map_or("Lift all".to_owned(), |id| format!("Lift {id}"))}
            </button>
        }
    };
    let lift_buttons = move || {
        recording.with(|recording| {
            recording
                .now
                .contacts
                .iter()
                .map(|contact| lift_button(Some(contact.id)))
                .collect_view()
        })
    };
    view! {
        <div class="columns">
            <Card title="Touch the glass">
                {pad(state, recording, problem)}
                <p class="touch-hint">"Touch the drawn panel. With a mouse, click to put a finger down, drag to move it, and click it again to lift it."</p>
                {by_numbers(state, recording, problem)}
                {move || problem.get().map(alert)}
                <div class="row">{lift_button(None)} {lift_buttons}</div>
                <div class="row touch-buttons" role="group" aria-label="Buttons">
                    <span class="muted">"Buttons"</span>
                    {(1..=layout.buttons).map(button).collect_view()}
                </div>
            </Card>
            <Card title="The report now">{packet::view(state, bytes)}</Card>
        </div>
        {super::recording::view(state, recording, length, loader)}
    }
    .into_any()
}

fn press(state: State, recording: RwSignal<Recording>, at: (u16, u16)) -> Result<u16, String> {
    let layout = state.layout;
    let id = recording
        .try_update(|recording| recording.press(&layout, at))
        .flatten();
    id.ok_or_else(|| {
        format!(
            "The panel reports at most {} fingers. Lift one first.",
            layout.contacts
        )
    })
}

fn pad(state: State, recording: RwSignal<Recording>, problem: RwSignal<Option<String>>) -> AnyView {
    let glass = Glass::of(&state.sensor());
    let frame = NodeRef::<html::Div>::new();
    let grips = StoredValue::new(Vec::<Grip>::new());
    let contacts =
        Signal::derive(move || recording.with(|recording| recording.now.contacts.clone()));
    let counts = move |event: &PointerEvent| {
        Some(
            state
                .axes
                .get()
                .counts(glass.pointed_at(&*frame.get()?, event)),
        )
    };
    let down = move |event: PointerEvent| {
        let Some((at, frame)) = counts(&event)
            .zip(frame.get())
            .filter(|_| event.button() == 0)
        else {
            return;
        };
        let (axes, is_mouse) = (state.axes.get(), event.pointer_type() == "mouse");
        let is_under = |contact: &&Contact| {
            let ([x, y], [other_x, other_y]) = (
                glass.point(&axes, at),
                glass.point(&axes, (contact.x, contact.y)),
            );
            is_mouse && (x - other_x).hypot(y - other_y) <= FINGER_RADIUS_MM
        };
        let held = contacts
            .get()
            .iter()
            .find(is_under)
            .map(|contact| contact.id);
        let id = held.map_or_else(|| press(state, recording, at), Ok);
        problem.set(id.clone().err());
        if let Ok(id) = id {
            let _ = frame.set_pointer_capture(event.pointer_id());
            grips.update_value(|grips| {
                grips.push(Grip {
                    pointer: event.pointer_id(),
                    id,
                    lifts: !is_mouse || held.is_some(),
                })
            });
        }
    };
    let moved = move |event: PointerEvent| {
        grips.update_value(|grips| {
            if let Some((grip, to)) = grips
                .iter_mut()
                .find(|grip| grip.pointer == event.pointer_id())
                .zip(counts(&event))
            {
                grip.lifts = event.pointer_type() != "mouse";
                recording.update(|recording| recording.drag(grip.id, to));
            }
        });
    };
    let up = move |event: PointerEvent| {
        grips.update_value(|grips| {
            for grip in grips
                .extract_if(.., |grip| grip.pointer == event.pointer_id())
                .filter(|grip| grip.lifts)
            {
                recording.update(|recording| recording.lift(Some(grip.id)));
            }
        });
    };
    view! {
        <div class="touch-pad" node_ref=frame on:pointerdown=down on:pointermove=moved on:pointerup=up on:pointercancel=up>
            {glass::view(state, Signal::stored(Vec::new()), contacts)}
        </div>
    }
    .into_any()
}

/// Lets the user type exact counts, which also serves keyboard users.
fn by_numbers(
    state: State,
    recording: RwSignal<Recording>,
    problem: RwSignal<Option<String>>,
) -> AnyView {
    let layout = state.layout;
    let [x, y] = [0; 2].map(|_| RwSignal::new(layout.max_coordinate.div_ceil(2).to_string()));
    let add = move || {
        let read = |text: RwSignal<String>| {
            number::parse_count(&text.get())
                .map(f64::from)
                .map_err(|error| error.to_string())
        };
        let contact = layout
            .contact(0.0, read(x)?, read(y)?, 0.0)
            .map_err(|error| error.to_string())?;
        press(state, recording, (contact.x, contact.y))
    };
    let field = |label: &'static str, text: RwSignal<String>| view! { <TextField label=label numeric=true value=text on_input=move |typed| text.set(typed) /> };
    view! {
        <div class="row">
            {field("X in counts", x)} {field("Y in counts", y)}
            <button type="button" on:click=move |_| problem.set(add().err())>"Put a finger down"</button>
        </div>
    }
    .into_any()
}
