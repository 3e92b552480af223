//! Holds a view exactly as a widget does, so that a tool's module loads only when it is opened.

use leptos::prelude::*;
use panelsheet_host::{Host, Settings, query_string};
use send_wrapper::SendWrapper;
use wasm_bindgen::prelude::*;

/// The view stays in `container` until the page changes. Its input is stored if it has an `input_bar`.
pub fn mount(
    container: &web_sys::Element,
    input_bar: Option<web_sys::Element>,
    name: &str,
    model: &str,
) {
    let (host, settings) = (Host::current(), Settings::current());
    let on_query = Closure::<dyn Fn(String)>::new(move |query: String| settings.replace(&query));
    let props = js_sys::Object::new();
    for (key, value) in [
        ("name", name.into()),
        ("panel", model.into()),
        ("query", query_string(&untrack(|| settings.all())).into()),
        ("dark", host.dark.get_untracked().into()),
        ("linkBase", "".into()),
        ("inputBar", input_bar.into()),
        ("onQuery", on_query.into_js_value()),
        ("onResult", Closure::<dyn Fn()>::new(|| ()).into_js_value()),
    ] {
        let _ = js_sys::Reflect::set(&props, &key.into(), &value);
    }
    let view = host
        .runtime
        .with_value(|runtime| runtime.mount_view(container.unchecked_ref(), &props));
    let closing = SendWrapper::new(view.clone());
    on_cleanup(move || closing.free());
    Effect::new(move || view.update(&query_string(&settings.all()), host.dark.get()));
}
