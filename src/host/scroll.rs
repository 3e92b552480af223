//! The scroll position of each history entry, and the jump to a linked row or section.
//!
//! A sheet's sections get their true height only when they come near the window. So a position in
//! a sheet is kept as a distance from a section, and not from the top of the page.

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use js_sys::{Array, Reflect};
use leptos::prelude::*;
use std::cell::{Cell, RefCell};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, HtmlElement, ScrollIntoViewOptions, ScrollLogicalPosition};

const SETTLES_MS: u32 = 120;
const STEP_MS: u32 = 50;
/// How many times we try to reach a position while a tool still grows.
const MAX_STEPS: u32 = 60;

thread_local! {
    static TIMER: RefCell<Option<Timeout>> = const { RefCell::new(None) };
    static RESTORING: Cell<bool> = const { Cell::new(false) };
}

enum Place {
    /// This far down the page.
    Top(f64),
    /// With the top of this section so far below the top of the window.
    Section(String, f64),
    /// At the row or section that a link names.
    Anchor(String),
}

/// `in_place` says that the page arrived as HTML, so the browser has already scrolled it.
pub fn start(anchor: Option<String>, in_place: bool) {
    let root = document().document_element();
    // public/boot.js sets this when the reader scrolls, points or types.
    let was_used = root.is_some_and(|root| root.has_attribute("data-used"));
    let has_jumped =
        (window().location().hash()).is_ok_and(|hash| anchor.as_deref() == hash.strip_prefix('#'));
    let stays = in_place && (has_jumped || window().scroll_y().is_ok_and(|top| top > 0.0));
    if !(in_place && was_used) {
        // The browser jumps before the sections around the row have their true heights.
        let is_displaced = |id: &String| has_jumped && !is_in_window(id).unwrap_or(true);
        arrive(anchor.filter(|id| !stays || is_displaced(id)), false);
    }
    // The browser would restore a position before the page is built.
    set_restoration("manual");
    EventListener::new(&window(), "pageshow", |_| set_restoration("manual")).forget();
    EventListener::new(&window(), "pagehide", |_| {
        // After a reload, the browser can scroll the HTML long before our script runs.
        set_restoration("auto");
    })
    .forget();
    EventListener::new(&window(), "scroll", |_| {
        if !RESTORING.get() {
            TIMER.set(Some(Timeout::new(SETTLES_MS, remember)));
        }
    })
    .forget();
}

/// Goes to the position that this history entry was left at, or else to the anchor.
pub fn arrive(anchor: Option<String>, is_new_page: bool) {
    TIMER.take();
    let place = remembered().or(anchor.map(Place::Anchor));
    if is_new_page {
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }
    RESTORING.set(place.is_some());
    if let Some(place) = place {
        reach_when_built(place, 0, MAX_STEPS);
    }
}

pub fn remember() {
    let top = |section: &Element| section.get_bounding_client_rect().top();
    let first = document().query_selector(".sheet-section").ok().flatten();
    let sections = std::iter::successors(first, Element::next_element_sibling);
    let shown = sections.filter(|section| !section.has_attribute("hidden"));
    let state = match shown.take_while(|section| top(section) <= 0.0).last() {
        Some(section) => Array::of2(&section.id().into(), &top(&section).into()).into(),
        None => JsValue::from(window().scroll_y().unwrap_or(0.0)),
    };
    if !RESTORING.get() {
        let _ = (window().history()).and_then(|history| history.replace_state(&state, ""));
    }
}

/// Makes the Tab key continue from this element. The browser may scroll to it.
pub fn focus(element: &Element) {
    let _ = element.set_attribute("tabindex", "-1");
    let _ = element.unchecked_ref::<HtmlElement>().focus();
}

fn remembered() -> Option<Place> {
    let state = window().history().ok()?.state().ok()?;
    match state.dyn_into::<Array>() {
        Ok(pair) => Some(Place::Section(
            pair.get(0).as_string()?,
            pair.get(1).as_f64()?,
        )),
        Err(top) => top.as_f64().map(Place::Top),
    }
}

fn is_in_window(id: &str) -> Option<bool> {
    let top = laid_out(id)?.get_bounding_client_rect().top();
    Some(top >= -1.0 && top < 0.9 * window().inner_height().ok()?.as_f64()?)
}

fn set_restoration(mode: &str) {
    if let Ok(history) = window().history() {
        let _ = Reflect::set(&history, &"scrollRestoration".into(), &mode.into());
    }
}

fn reach_when_built(place: Place, delay_ms: u32, steps_left: u32) {
    TIMER.set(Some(Timeout::new(delay_ms, move || {
        let waiting = document().query_selector("#main .loading, #main .view:empty");
        if waiting.is_ok_and(|waiting| waiting.is_some()) {
            reach_when_built(place, STEP_MS, steps_left);
        } else if reach(&place) == Some(false) && steps_left > 0 {
            reach_when_built(place, STEP_MS, steps_left - 1);
        } else {
            RESTORING.set(false);
        }
    })));
}

/// Gives `false` if the page is still too short, and `None` if it has no such place.
fn reach(place: &Place) -> Option<bool> {
    match place {
        Place::Top(top) => {
            window().scroll_to_with_x_and_y(0.0, *top);
            return Some(window().scroll_y().ok()? + 1.0 >= *top);
        }
        Place::Section(id, top) => {
            let now = laid_out(id)?.get_bounding_client_rect().top();
            window().scroll_by_with_x_and_y(0.0, now - top);
        }
        Place::Anchor(id) => {
            let (element, options) = (laid_out(id)?, ScrollIntoViewOptions::new());
            options.set_block(match element.tag_name().as_str() {
                "TR" => ScrollLogicalPosition::Center,
                _ => ScrollLogicalPosition::Start,
            });
            focus(&element);
            element.scroll_into_view_with_scroll_into_view_options(&options);
        }
    }
    Some(true)
}

/// Finds a row or section, and gives the sections around it their true heights.
/// Otherwise they would grow after the jump, and push it out of sight.
fn laid_out(id: &str) -> Option<Element> {
    let element = document().get_element_by_id(id)?;
    let Some(section) = element.closest(".sheet-section").ok()? else {
        return Some(element);
    };
    let reach = 2.0 * window().inner_height().ok()?.as_f64()?;
    let lay_out = |section: &Element| {
        let _ = section.class_list().add_1("laid-out");
        section.get_bounding_client_rect().height()
    };
    lay_out(&section);
    for step in [
        Element::previous_element_sibling,
        Element::next_element_sibling,
    ] {
        let mut height = 0.0;
        for neighbour in std::iter::successors(step(&section), step) {
            height += lay_out(&neighbour);
            if height > reach {
                break;
            }
        }
    }
    Some(element)
}
