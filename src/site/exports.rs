//! What js/site.js and the prerenderer call.

use crate::prerender;
use panelsheet_host::{self as host, Runtime};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = mountSite)]
pub fn mount_site(app: web_sys::HtmlElement, runtime: Runtime, on_ready: js_sys::Function) {
    let on_ready = move || drop(on_ready.call0(&JsValue::NULL));
    leptos::mount::mount_to(app.clone(), || crate::start(app.into(), runtime, on_ready)).forget();
}

#[wasm_bindgen(js_name = pageFolders)]
pub fn page_folders(runtime: Runtime) -> JsValue {
    host::to_js(&prerender::folders(runtime))
}

#[wasm_bindgen(js_name = prerenderPage)]
pub fn prerender_page(app: &web_sys::Element, runtime: Runtime, folder: Option<String>) -> JsValue {
    host::to_js(&prerender::page(app, runtime, folder))
}
