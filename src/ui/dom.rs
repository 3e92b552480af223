//! For long views that are built once and then changed in place, such as a sheet.
//!
//! Such a view holds no signals or listeners. Its behaviour is added to its root afterwards.

use gloo::events::EventListener;
use leptos::{html, prelude::*};
use panelsheet_host::Settings;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, EventTarget, HtmlInputElement};

/// Shows `markup`, and gives the element around it to `enhance` once it is in the page.
pub fn enhanced(markup: AnyView, enhance: impl FnOnce(Element) + 'static) -> AnyView {
    let root = NodeRef::<html::Div>::new();
    root.on_load(|root| enhance(root.into()));
    html::div().node_ref(root).child(markup).into_any()
}

/// Listens until the view that is being built is removed.
pub fn listen(target: &EventTarget, event: &'static str, handle: impl FnMut(&Event) + 'static) {
    StoredValue::new_local(EventListener::new(target, event, handle));
}

/// Keeps a text field and a setting equal, and gives the text.
pub fn bind_setting(field: Element, key: &'static str) -> Memo<String> {
    let (settings, field) = (
        Settings::current(),
        field.unchecked_into::<HtmlInputElement>(),
    );
    let set = move |text: String| settings.set(key, Some(text).filter(|text| !text.is_empty()));
    listen(&field, "input", move |event| set(event_target_value(event)));
    // The reader may have typed before the script ran.
    if !field.value().is_empty() {
        set(field.value());
    }
    let text = Memo::new(move |_| settings.get(key).unwrap_or_default());
    Effect::new(move || {
        if field.value() != text.get() {
            field.set_value(&text.get());
        }
    });
    text
}

pub fn all(root: &Element, selector: &str) -> Vec<Element> {
    let Ok(nodes) = root.query_selector_all(selector) else {
        return Vec::new();
    };
    (0..nodes.length())
        .filter_map(|at| nodes.get(at))
        .map(JsCast::unchecked_into)
        .collect()
}

pub fn first(root: &Element, selector: &str) -> Option<Element> {
    root.query_selector(selector).ok()?
}

/// The event's target or its nearest ancestor that matches.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    let target = event.target()?.dyn_into::<Element>().ok()?;
    target.closest(selector).ok()?
}

/// The selector for elements whose attribute has this value.
pub fn with_attribute(name: &str, value: &str) -> String {
    let value = value.replace('\\', "\\\\").replace('"', "\\\"");
    format!("[{name}=\"{value}\"]")
}

/// `None` removes the attribute.
pub fn set_attribute(element: &Element, name: &str, value: Option<&str>) {
    if element.get_attribute(name).as_deref() != value {
        let _ = match value {
            Some(value) => element.set_attribute(name, value),
            None => element.remove_attribute(name),
        };
    }
}

pub fn set_class(element: &Element, class: &str, on: bool) {
    let _ = element.class_list().toggle_with_force(class, on);
}

/// The root element of a view that holds no signals. It is not in the page yet.
pub fn build(view: AnyView) -> Option<Element> {
    view.build().elements().into_iter().next()
}

/// Adds a view that holds no signals to the end of an element.
pub fn append(parent: &Element, view: AnyView) {
    view.build().mount(parent, None);
}

/// Replaces an element with a view. An equal element stays, with its focus and its selection.
pub fn replace(old: &Element, view: AnyView) {
    if let Some(new) = build(view).filter(|new| !new.is_equal_node(Some(old))) {
        let _ = old.replace_with_with_node_1(&new);
    }
}

/// Makes a view get elements of its own. Leptos would otherwise reuse those of the view before it.
pub fn with_new_elements(view: AnyView) -> AnyView {
    let mut view = Some(view);
    (move || view.take()).into_any()
}
