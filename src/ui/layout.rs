//! Small pieces of structure.

use leptos::{html, prelude::*};
use panelsheet_spec::markup::{self, Span};
use send_wrapper::SendWrapper;
use wasm_bindgen::prelude::*;

/// A titled part of a tool.
#[component]
pub fn Card(
    #[prop(into)] title: String,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    view! { <section class=format!("card {class}")><h2>{title}</h2>{children()}</section> }
}

/// Text with real subscripts and superscripts, from `V_{CC}` and `m^{2}`.
pub fn rich(text: &str) -> AnyView {
    let span = |span: &Span| match *span {
        Span::Plain(text) => text.to_owned().into_any(),
        Span::Sub(text) => html::sub().child(text.to_owned()).into_any(),
        Span::Sup(text) => html::sup().child(text.to_owned()).into_any(),
    };
    match markup::spans(text).as_slice() {
        [only] => span(only),
        spans => spans.iter().map(span).collect_view().into_any(),
    }
}

/// An id for `for` and `aria-…` attributes. It is random, because two wasm modules share one page.
pub fn unique_id() -> String {
    format!("id-{:x}", (js_sys::Math::random() * 1e15) as u64)
}

/// An element's width in CSS pixels: 0 until it is laid out.
pub fn use_width(element: NodeRef<html::Div>) -> Signal<f64> {
    let width = RwSignal::new(0.0);
    Effect::new(move || {
        let Some(element) = element.get() else { return };
        let measured = element.clone();
        let on_resize = Closure::<dyn Fn()>::new(move || {
            let now = f64::from(measured.client_width());
            width.try_maybe_update(|width| (std::mem::replace(width, now) != now, ()));
        });
        let Ok(observer) = web_sys::ResizeObserver::new(on_resize.as_ref().unchecked_ref()) else {
            return;
        };
        observer.observe(&element);
        let watching = SendWrapper::new((observer, on_resize));
        on_cleanup(move || watching.0.disconnect());
    });
    width.into()
}
