//! The dialog that searches all panels and the manual. The keys `/` and Ctrl-K open it on every page.

use super::manual::{self, ManualHit};
use super::model_links::{ModelLink, list_alternatives, list_matching_panels};
use super::{dialog, home};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use panelsheet_host::{NotReady, Panels, navigation};
use panelsheet_routes::{Page, place_route};
use panelsheet_sheet::search::{Hit, Query};
use panelsheet_ui::{not_ready, own_badge};
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

const MAX_HITS: usize = 30;

#[derive(Clone, PartialEq)]
struct ResultRow {
    route: String,
    title: String,
    /// The panel and its section, or the page of the manual.
    context: String,
    detail: String,
    is_own: bool,
}

fn describe_panel_hit(hit: Hit, panels: Panels) -> ResultRow {
    ResultRow {
        route: place_route(&hit.model, &hit.entry.anchor),
        context: format!("{} {}", hit.model, hit.entry.section),
        is_own: untrack(|| panels.site_index()).find(&hit.model).is_err(),
        title: hit.entry.title,
        detail: hit.entry.detail,
    }
}

fn describe_manual_hit(hit: ManualHit) -> ResultRow {
    ResultRow {
        route: hit.route,
        title: hit.heading,
        context: format!("Manual: {}", hit.page_title),
        detail: hit.snippet,
        is_own: false,
    }
}

fn describe_model_link(link: ModelLink) -> ResultRow {
    ResultRow {
        route: link.route,
        title: link.title,
        context: link.context,
        detail: String::new(),
        is_own: false,
    }
}

/// Puts the panels that `text` names before `rows`. With neither, it offers alternatives to that model.
fn add_model_rows(text: &str, rows: Vec<ResultRow>, panels: Panels) -> Vec<ResultRow> {
    let mut links = list_matching_panels(text, panels);
    let is_loading = matches!(panels.linux_catalog(), Err(NotReady::Loading));
    if links.is_empty() && rows.iter().all(|row| row.route.starts_with("#/manual")) && !is_loading {
        links = list_alternatives(text, panels);
    }
    links
        .into_iter()
        .map(describe_model_link)
        .chain(rows)
        .collect()
}

pub fn dialog(page: Memo<Page>, is_open: RwSignal<bool>) -> AnyView {
    let typed = RwSignal::new(String::new());
    let chosen = RwSignal::new(0_usize);
    let panels = Panels::current();
    // The index of every panel's rows is large, so it is only downloaded when the search opens.
    let index = Memo::new(move |_| match is_open.get() {
        true => panels.search_index(),
        false => Err(NotReady::Loading),
    });
    let manual_data = Memo::new(move |_| match is_open.get() {
        true => panels.text(manual::DATA_FILE).unwrap_or_default(),
        false => String::new(),
    });
    let hits = Memo::new(move |_| {
        let (query, reading) = (Query::new(&typed.get()), page.get_untracked());
        let Ok(index) = index.get() else {
            return Vec::new();
        };
        let panel_hits = index.find(&query, reading.model(), MAX_HITS).into_iter();
        let manual_hits = manual_data.with(|data| manual::search(data, &typed.get()));
        let rows = panel_hits
            .map(|hit| describe_panel_hit(hit, panels))
            .chain(manual_hits.into_iter().map(describe_manual_hit))
            .collect();
        add_model_rows(&typed.get(), rows, panels)
    });
    let waiting = move || Some(not_ready(index.get().err().filter(|_| is_open.get())?));
    Effect::new(move || {
        if !is_open.get() {
            typed.set(String::new());
        }
    });
    listen_for_shortcut(move || is_open.set(!matches!(page.get_untracked(), Page::Embed(_))));
    home::connect_search_box(move |text| {
        chosen.set(0);
        typed.set(text);
        is_open.set(true);
    });
    let pending_route = close_on_back(is_open);
    let go = move |at: usize| {
        if let Some(route) = hits.with_untracked(|hits| Some(hits.get(at)?.route.clone())) {
            pending_route.set_value(Some(route));
            is_open.set(false);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let (at, count) = (chosen.get_untracked(), hits.with_untracked(Vec::len).max(1));
        match event.key().as_str() {
            "ArrowDown" => chosen.set((at + 1) % count),
            "ArrowUp" => chosen.set((at + count - 1) % count),
            "Enter" => go(at),
            _ => return,
        }
        event.prevent_default();
        if let Some(option) = document().get_element_by_id(&option_id(chosen.get_untracked())) {
            option.scroll_into_view_with_bool(false);
        }
    };
    let option = move |(at, hit): (usize, ResultRow)| {
        view! {
            <li role="option" id=option_id(at) aria-selected=move || (chosen.get() == at).to_string() on:click=move |_| go(at)>
                <strong>{hit.title}</strong>
                <span class="muted">{hit.is_own.then(own_badge)} " " {hit.context}</span>
                <span>{hit.detail}</span>
            </li>
        }
    };
    let none = move || hits.with(Vec::is_empty);
    let advice = move || match none() {
        true if typed.with(String::is_empty) => {
            "Try brightness, vcc, pixel clock, pin 28 or a part number."
        }
        true if index.with(Result::is_err) => "",
        true => "Nothing matches on any panel. Try fewer words.",
        false => "Limits are shown as minimum / typical / maximum.",
    };
    let content = view! {
        <input
            type="text"
            role="combobox"
            aria-label="Search all panels"
            aria-controls="search-hits"
            aria-expanded=move || (!none()).to_string()
            aria-activedescendant=move || (!none()).then(|| option_id(chosen.get()))
            placeholder="Search all panels"
            autocomplete="off"
            prop:value=typed
            on:input=move |event| {
                chosen.set(0);
                typed.set(event_target_value(&event));
            }
            on:keydown=on_key
        />
        <ul id="search-hits" role="listbox" aria-label="Results" tabindex="0" hidden=none>
            {move || hits.get().into_iter().enumerate().map(option).collect_view()}
        </ul>
        {waiting}
        <p class="muted" role="status">{advice}</p>
    };
    let close = Callback::new(move |()| is_open.set(false));
    dialog::view("Search", is_open.into(), close, content.into_any())
}

/// The state of the search dialog's own entry in the browser's history.
#[derive(Clone, Copy, PartialEq)]
enum HistoryEntry {
    Absent,
    Pushed,
    /// `history.back()` was called, and its `popstate` has not arrived.
    Popping,
}

/// Gives the open dialog a history entry, so that Back closes it. A route in the result is opened once that entry is gone.
fn close_on_back(is_open: RwSignal<bool>) -> StoredValue<Option<String>> {
    let pending_route = StoredValue::new(None::<String>);
    let entry = StoredValue::new(HistoryEntry::Absent);
    let open_pending_route = move || {
        if let Some(route) = pending_route.try_update_value(Option::take).flatten() {
            navigation::go(&route);
        }
    };
    Effect::new(
        move || match (is_open.get(), entry.get_value(), window().history()) {
            (true, HistoryEntry::Absent, Ok(history)) => {
                panelsheet_host::scroll::remember();
                let pushed = history
                    .state()
                    .and_then(|state| history.push_state(&state, ""));
                entry.set_value(pushed.map_or(HistoryEntry::Absent, |()| HistoryEntry::Pushed));
            }
            // The dialog's `close` event sets `is_open` to false a second time, before `popstate` arrives.
            (true, ..) | (false, HistoryEntry::Popping, _) => {}
            (false, HistoryEntry::Pushed, Ok(history)) => {
                entry.set_value(
                    history
                        .back()
                        .map_or(HistoryEntry::Pushed, |()| HistoryEntry::Popping),
                );
            }
            (false, ..) => open_pending_route(),
        },
    );
    StoredValue::new_local(EventListener::new(&window(), "popstate", move |_| {
        let previous = entry.get_value();
        if previous != HistoryEntry::Absent {
            entry.set_value(HistoryEntry::Absent);
            // A dialog that was reopened before this event stays open, and the effect gives it a new entry.
            is_open.set(previous == HistoryEntry::Popping && is_open.get_untracked());
            open_pending_route();
        }
    }));
    pending_route
}

fn option_id(at: usize) -> String {
    format!("search-hit-{at}")
}

fn listen_for_shortcut(open: impl Fn() + 'static) {
    let options = EventListenerOptions::enable_prevent_default();
    let listener = EventListener::new_with_options(&window(), "keydown", options, move |event| {
        // Autofill sends key events that are not KeyboardEvents.
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else {
            return;
        };
        let target = event
            .target()
            .and_then(|target| target.dyn_into::<Element>().ok());
        let is_typing =
            target.is_some_and(|target| target.matches("input, textarea, select").unwrap_or(false));
        let with_control = event.ctrl_key() || event.meta_key();
        let key = event.key();
        if (with_control && key.eq_ignore_ascii_case("k"))
            || (key == "/" && !with_control && !is_typing)
        {
            event.prevent_default();
            open();
        }
    });
    StoredValue::new_local(listener);
}
