//! Takes a hand scanner's keystrokes wherever the focus is.

use super::entry::Entry;
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use js_sys::Reflect;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, Event, KeyboardEvent};

/// A scanner sends its keystrokes at shorter intervals than this. A person cannot keep that up.
const MAX_KEY_INTERVAL_MS: f64 = 100.0;
/// The length of a factory code, which is the shortest code of one panel.
const MIN_SCAN_LENGTH: usize = 15;
/// Every code ends with a serial number.
const MIN_SCAN_DIGITS: usize = 3;
const FIELD_SELECTOR: &str =
    "input:not([type=file], [type=checkbox], [type=radio]), select, textarea";

/// The characters that have arrived at a scanner's speed.
#[derive(Default)]
struct Burst {
    text: String,
    last_time_ms: f64,
    /// The field that had the focus at the first character, and its value before that.
    field: Option<(Element, JsValue)>,
}

/// Listens on the whole page. A widget listens only to its own root.
pub fn listen_for_scans(entry: Entry) {
    Effect::new(move |_: Option<Option<EventListener>>| {
        let root = entry.input.get()?.get_root_node();
        let options = EventListenerOptions {
            phase: EventListenerPhase::Capture,
            passive: false,
        };
        let mut burst = Burst::default();
        Some(EventListener::new_with_options(
            &root,
            "keydown",
            options,
            move |event| {
                // Autofill sends a plain event of this type.
                if let Some(event) = event.dyn_ref::<KeyboardEvent>() {
                    handle_key(entry, &mut burst, event);
                }
            },
        ))
    });
}

fn handle_key(entry: Entry, burst: &mut Burst, event: &KeyboardEvent) {
    let (key, time_ms) = (event.key(), event.time_stamp());
    if time_ms - burst.last_time_ms > MAX_KEY_INTERVAL_MS || event.repeat() {
        *burst = Burst::default();
    }
    let is_character =
        key.chars().count() == 1 && !(event.ctrl_key() || event.meta_key() || event.alt_key());
    if is_character {
        let field = find_field(event);
        if field.is_none() && key != " " {
            entry.focus_box();
        }
        if burst.text.is_empty() {
            burst.field = field.and_then(|field| {
                Reflect::get(&field, &"value".into())
                    .ok()
                    .map(|value| (field, value))
            });
        }
        burst.text.push_str(&key);
        burst.last_time_ms = time_ms;
    } else if key == "Enter" || key == "Tab" {
        let Burst { text, field, .. } = std::mem::take(burst);
        if text.len() < MIN_SCAN_LENGTH || text.matches(char::is_numeric).count() < MIN_SCAN_DIGITS
        {
            return;
        }
        event.prevent_default();
        event.stop_propagation();
        if let Some((field, value)) = field.filter(|(field, _)| !entry.is_box(field)) {
            restore_value(&field, &value);
            entry.fill(text);
        }
        entry.add_row();
    }
}

fn restore_value(field: &Element, value: &JsValue) {
    let _ = Reflect::set(field, &"value".into(), value);
    for name in ["input", "change"] {
        if let Ok(event) = Event::new(name) {
            event.init_event_with_bubbles(name, true);
            let _ = field.dispatch_event(&event);
        }
    }
}

/// Returns the target of `event`, if it is a field that takes characters.
pub fn find_field(event: &Event) -> Option<Element> {
    let target = event.target()?.dyn_into::<Element>().ok()?;
    target.matches(FIELD_SELECTOR).ok()?.then_some(target)
}
