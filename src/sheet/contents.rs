//! The list of sections that follows the scroll.

use super::errata;
use leptos::prelude::*;
use panelsheet_host::{Host, Settings, href, navigation, query_string};
use panelsheet_routes::{anchor_route, place_route};
use panelsheet_sheet::outline;
use panelsheet_spec::Panel;
use panelsheet_ui::dom;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlSelectElement};

/// A section is being read once its top is less than this far from the top of the window.
const READING_LINE: f64 = 130.0;

struct Item<'a> {
    id: &'a str,
    number: &'a str,
    title: &'a str,
    depth: usize,
}

fn items(panel: &Panel) -> impl Iterator<Item = Item<'_>> {
    let sections = outline::reading_order(panel).map(|own| Item {
        id: &own.id,
        number: &own.number,
        title: &own.title,
        depth: outline::depth(own),
    });
    sections.chain((!outline::doubts(panel).is_empty()).then_some(Item {
        id: errata::ANCHOR,
        number: "",
        title: errata::TITLE,
        depth: 1,
    }))
}

pub fn list(panel: &Panel) -> AnyView {
    let link = |item: Item| {
        view! {
            <a class=format!("depth-{}", item.depth) href=href(&anchor_route(panel, item.id)) data-section=item.id.to_owned()>
                <span>{item.number.replace("Appendix ", "A")}</span> " " {item.title.to_owned()}
            </a>
        }
    };
    view! { <nav class="sheet-contents" aria-label="Sections">{items(panel).map(link).collect_view()}</nav> }
        .into_any()
}

/// Takes the place of the list on narrow screens.
pub fn menu(panel: &Panel) -> AnyView {
    let option = |item: Item| view! { <option value=item.id.to_owned()>{format!("{} {}", item.number, item.title)}</option> };
    view! {
        <select class="sheet-menu" aria-label="Section" autocomplete="off">
            <option value="">"Go to section"</option>
            {items(panel).map(option).collect_view()}
        </select>
    }
    .into_any()
}

pub fn enhance(root: &Element, model: String) -> Option<()> {
    let (host, settings) = (Host::current(), Settings::current());
    let list = dom::first(root, ".sheet-contents")?;
    let menu: HtmlSelectElement = dom::first(root, ".sheet-menu")?.unchecked_into();
    // A jump to a section keeps the units and ends the filter.
    let units = settings.memo("units");
    let route = move |id: &str| match units.get() {
        Some(units) => {
            let units = query_string(&[("units".to_owned(), units)]);
            format!("{}&{units}", place_route(&model, id))
        }
        None => place_route(&model, id),
    };
    let (links, link_route) = (dom::all(&list, "a"), route.clone());
    Effect::new(move || {
        for link in &links {
            let id = link.get_attribute("data-section").unwrap_or_default();
            dom::set_attribute(link, "href", Some(&host.href(&link_route(&id))));
        }
    });
    let go = move |id: String| navigation::go(&untrack(|| route(&id)));
    // The reader may have chosen a section before the script ran.
    if !menu.value().is_empty() {
        go(menu.value());
    }
    dom::listen(&menu, "change", move |event| go(event_target_value(event)));
    follow_scroll(root.clone(), list, menu);
    Some(())
}

fn follow_scroll(root: Element, list: Element, menu: HtmlSelectElement) {
    let mut marked = String::new();
    dom::listen(&window(), "scroll", move |_| {
        let passed = |section: &Element| section.get_bounding_client_rect().top() < READING_LINE;
        let sections = dom::all(&root, ".sheet-section:not([hidden])").into_iter();
        let reading = sections.take_while(passed).last();
        let reading = reading.and_then(|section| section.get_attribute("data-anchor"));
        let reading = reading.unwrap_or_default();
        if std::mem::replace(&mut marked, reading.clone()) == reading {
            return;
        }
        menu.set_value(&reading);
        for link in dom::all(&list, "a") {
            let is_current = link.get_attribute("data-section").as_ref() == Some(&reading);
            dom::set_attribute(&link, "aria-current", is_current.then_some("location"));
            if is_current {
                let top = link.unchecked_ref::<HtmlElement>().offset_top();
                list.set_scroll_top(top - list.client_height() / 2);
            }
        }
    });
}
