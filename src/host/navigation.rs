//! Keeps the address, the page and its settings in step.

use super::address::{self, Addresses};
use super::{Host, Panels, Settings, scroll};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use panelsheet_routes::{Page, Route};
use std::cell::RefCell;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CustomEvent, CustomEventInit, Element, Event, HtmlAnchorElement, MouseEvent, Url};

/// Browsers refuse to change the address too often, as a drag would. We try again after this time.
const RETRY_MS: u32 = 300;
/// Carries a route from any wasm module to the one that runs the site.
const GO_EVENT: &str = "panelsheet-go";

thread_local! {
    static ADDRESS_RETRY: RefCell<Option<Timeout>> = const { RefCell::new(None) };
}

#[derive(Clone, Copy)]
struct Navigator {
    addresses: Addresses,
    settings: Settings,
    panels: Panels,
    /// The route that was last arrived at, without its settings.
    path: RwSignal<Route>,
}

/// Provides the [`Settings`] of the address, and gives its page.
pub fn follow_address() -> Memo<Page> {
    let (addresses, panels) = (Host::current().addresses, Panels::current());
    let route = addresses.current_route();
    let settings = Settings::provide(&route.query, move |query| {
        write_query(addresses, query.to_owned())
    });
    let path = RwSignal::new(without_query(&route));
    let navigator = Navigator {
        addresses,
        settings,
        panels,
        path,
    };
    // Browsers send this for Back and Forward, and also when only the hash changes.
    EventListener::new(&window(), "popstate", move |_| navigator.arrive()).forget();
    EventListener::new(&window(), GO_EVENT, move |event| {
        let route = event.unchecked_ref::<CustomEvent>().detail().as_string();
        navigator.open(&Route::from_hash(&route.unwrap_or_default()));
    })
    .forget();
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "click", options, move |event| {
        if let Some(route) = navigator.clicked_route(event) {
            event.prevent_default();
            navigator.open(&route);
        }
    })
    .forget();
    Memo::new(move |_| resolve_page(&path.get(), panels))
}

/// A path that the index does not know may start with one of Linux's models, or a compatible string.
fn resolve_page(route: &Route, panels: Panels) -> Page {
    let page = route.page(&panels.index_including(None));
    let Page::Unknown(path) = &page else {
        return page;
    };
    let (name, rest) = path.split_once('/').unwrap_or((path, ""));
    match panels.find_listing(name) {
        Ok(listing) => Page::parse(
            format!("{}/{rest}", listing.model).trim_end_matches('/'),
            &panels.index_including(Some(name)),
        ),
        Err(_) => page,
    }
}

/// Opens a route such as `#/label`. If it is open already, the page jumps to its anchor again.
pub fn go(route: &str) {
    let init = CustomEventInit::new();
    init.set_detail(&route.into());
    if let Ok(event) = CustomEvent::new_with_event_init_dict(GO_EVENT, &init) {
        let _ = window().dispatch_event(&event);
    }
}

impl Navigator {
    fn open(self, route: &Route) {
        let address = self.addresses.of(&self.keep_units(route));
        let changed = window().history().and_then(|history| {
            if is_current(&address) {
                return history.replace_state(&JsValue::NULL, "");
            }
            scroll::remember();
            history.push_state_with_url(&JsValue::NULL, "", Some(&address))
        });
        if changed.is_ok() && is_current(&address) {
            self.arrive();
        } else {
            let _ = window().location().assign(&address);
        }
    }

    /// A link within a sheet keeps the reader's units.
    fn keep_units(self, route: &Route) -> Route {
        let is_same_page = self.path.get_untracked() == without_query(route);
        let units = self
            .settings
            .get_untracked("units")
            .filter(|_| is_same_page && !route.query.contains("units="));
        let Some(units) = units else {
            return route.clone();
        };
        let pair = super::query_string(&[("units".to_owned(), units)]);
        Route {
            query: format!("{}&{pair}", route.query)
                .trim_start_matches('&')
                .to_owned(),
            ..route.clone()
        }
    }

    fn arrive(self) {
        ADDRESS_RETRY.take();
        let route = self.addresses.current_route();
        let moved = self.path.get_untracked() != without_query(&route);
        if moved {
            self.path.set(without_query(&route));
            focus_main();
        }
        self.settings.follow(&route.query);
        scroll::arrive(self.settings.get_untracked("at"), moved);
    }

    /// The route of a link that was clicked, unless the browser should follow the link itself.
    fn clicked_route(self, event: &Event) -> Option<Route> {
        let click = event.dyn_ref::<MouseEvent>()?;
        let modified = click.ctrl_key() || click.meta_key() || click.shift_key() || click.alt_key();
        let target = event.target()?.dyn_into::<Element>().ok()?;
        let link = target.closest("a[href]:not([download], [target])").ok()??;
        let written = link.get_attribute("href")?;
        let address = link.dyn_into::<HtmlAnchorElement>().ok()?.href();
        let route = match written.starts_with('#') && !written.starts_with("#/") {
            // A link to a row must not keep a filter that hides the row.
            true => Route::from_file(&self.path.get_untracked().path, &written),
            false => self.addresses.route_of(&address)?,
        };
        let page = route.page(&untrack(|| self.panels.site_index()));
        let is_other_file = matches!(page, Page::Unknown(_)) && !address.contains("#/");
        (!modified && !event.default_prevented() && !is_other_file).then_some(route)
    }
}

pub fn focus_main() {
    if let Some(main) = document().get_element_by_id("main") {
        scroll::focus(&main);
    }
}

fn without_query(route: &Route) -> Route {
    Route {
        path: route.path.clone(),
        query: String::new(),
    }
}

fn is_current(address: &str) -> bool {
    let current = address::current();
    Url::new_with_base(address, &current).is_ok_and(|url| url.href() == current)
}

/// The address keeps its kind: a page that was opened by a hash route keeps its settings there.
fn write_query(addresses: Addresses, query: String) {
    let route = Route {
        query,
        ..addresses.current_route()
    };
    let wanted = match addresses.is_at_file() {
        true => addresses.of(&route),
        false => route.hash(),
    };
    let _ = (window().history())
        .and_then(|history| history.replace_state_with_url(&history.state()?, "", Some(&wanted)));
    let retry = || Timeout::new(RETRY_MS, move || write_query(addresses, route.query));
    ADDRESS_RETRY.set((!is_current(&wanted)).then(retry));
}
