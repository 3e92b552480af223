//! A sheet's pictures and the link to its PDF. js/linked-files.js gives their elements a URL.

use leptos::prelude::*;
use panelsheet_host::{Host, Panels};
use panelsheet_spec::{Panel, Picture, markup, parse_url_host};
use panelsheet_ui::rich;
use wasm_bindgen::JsValue;
use web_sys::Element;

/// The wrapper exempts the picture from the column layout of a section's own `figure` children.
pub fn render_picture(picture: &Picture) -> AnyView {
    view! {
        <div class="sheet-picture">
            <figure>
                <a target="_blank" title="Open at full size" data-linked-file=picture.file.clone()>
                    <img alt=markup::plain(&picture.caption) />
                </a>
                <figcaption>{rich(&picture.caption)}</figcaption>
            </figure>
        </div>
    }
    .into_any()
}

/// With `is_own` and no `pdf` key, the link is for the PDF that the panel was drafted from, if that is stored.
pub fn render_pdf_link(panel: &Panel, is_own: bool) -> Option<AnyView> {
    let location = (panel.pdf.clone()).or(is_own.then(String::new))?;
    let (label, url, path) = match parse_url_host(&location) {
        Some(host) => (format!("PDF on {host}"), Some(location.clone()), None),
        None => ("PDF".to_owned(), None, Some(location.clone())),
    };
    let link = view! {
        <a class="button small sheet-pdf" target="_blank" rel="noreferrer" href=url data-linked-file=path>{label}</a>
    };
    Some(link.into_any())
}

/// Loads the linked files below `root`, and releases them when the view is removed.
pub fn load_linked_files(root: &Element, model: &str) {
    let is_own = untrack(|| Panels::current().find_listing(model)).is_ok_and(|listing| listing.own);
    let release = (Host::current().runtime)
        .with_value(|runtime| runtime.show_linked_files(root, model, is_own));
    let release = send_wrapper::SendWrapper::new(release);
    on_cleanup(move || drop(release.call0(&JsValue::NULL)));
}
