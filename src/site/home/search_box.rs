//! The home page's search box, which passes its text to the search dialog.

use gloo::events::EventListener;
use leptos::prelude::*;
use panelsheet_ui::dom;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement};

const SELECTOR: &str = ".home-search";

/// Calls `open_search` with the box's text when the user clicks it or types in it.
pub fn connect_search_box(open_search: impl Fn(String) + Copy + 'static) {
    let move_text = move |field: Element| {
        let field: HtmlInputElement = field.unchecked_into();
        open_search(field.value());
        field.set_value("");
    };
    for event_name in ["click", "input"] {
        let handle_event = move |event: &_| _ = dom::closest(event, SELECTOR).map(move_text);
        StoredValue::new_local(EventListener::new(&window(), event_name, handle_event));
    }
    // The user may have typed before the script ran.
    if let Ok(Some(field)) = document().query_selector(".home-search:not(:placeholder-shown)") {
        move_text(field);
    }
}
