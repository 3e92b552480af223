//! The JavaScript objects of js/types.d.ts.

use js_sys::Promise;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Props;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Props) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn panel(this: &Props) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn query(this: &Props) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn dark(this: &Props) -> bool;
    #[wasm_bindgen(method, getter, js_name = linkBase)]
    pub fn link_base(this: &Props) -> Option<String>;
    #[wasm_bindgen(method, js_name = onQuery)]
    pub fn on_query(this: &Props, query: &str);
    #[wasm_bindgen(method, js_name = onResult)]
    pub fn on_result(this: &Props, detail: &JsValue);

    #[derive(Clone)]
    pub type Runtime;
    #[wasm_bindgen(method, getter)]
    pub fn home(this: &Runtime) -> String;
    #[wasm_bindgen(method, getter, js_name = hasPageFiles)]
    pub fn has_page_files(this: &Runtime) -> bool;
    #[wasm_bindgen(method, getter)]
    pub fn views(this: &Runtime) -> Vec<String>;
    #[wasm_bindgen(method, js_name = openEngine)]
    pub fn open_engine(this: &Runtime) -> EngineClient;
    #[wasm_bindgen(method, getter)]
    pub fn panels(this: &Runtime) -> PanelStore;
    #[wasm_bindgen(method, js_name = offerFiles)]
    pub fn offer_files(this: &Runtime, files: &js_sys::Array);
    #[wasm_bindgen(method, js_name = takeFiles)]
    pub fn take_files(this: &Runtime) -> JsValue;
    #[wasm_bindgen(method, js_name = redirectFiles)]
    pub fn redirect_files(this: &Runtime, files: &js_sys::Array) -> Promise;
    #[wasm_bindgen(method, js_name = showLinkedFiles)]
    pub fn show_linked_files(
        this: &Runtime,
        root: &web_sys::Element,
        model: &str,
        is_own: bool,
    ) -> js_sys::Function;
    #[wasm_bindgen(method, js_name = mountView)]
    pub fn mount_view(
        this: &Runtime,
        container: &web_sys::HtmlElement,
        props: &JsValue,
    ) -> ViewHandle;

    #[derive(Clone)]
    pub type PanelStore;
    #[wasm_bindgen(method)]
    pub fn peek(this: &PanelStore, name: &str) -> JsValue;
    #[wasm_bindgen(method)]
    pub fn retry(this: &PanelStore);
    #[wasm_bindgen(method)]
    pub fn own(this: &PanelStore) -> Vec<js_sys::Uint8Array>;
    #[wasm_bindgen(method)]
    pub fn subscribe(this: &PanelStore, listener: &JsValue) -> js_sys::Function;

    #[derive(Clone)]
    pub type ViewHandle;
    #[wasm_bindgen(method)]
    pub fn update(this: &ViewHandle, query: &str, dark: bool);
    #[wasm_bindgen(method)]
    pub fn free(this: &ViewHandle);

    #[derive(Clone)]
    pub type EngineClient;
    #[wasm_bindgen(method)]
    pub fn call(
        this: &EngineClient,
        module: &str,
        name: &str,
        request: &JsValue,
        on_progress: &JsValue,
    ) -> Promise;
    #[wasm_bindgen(method)]
    pub fn cancel(this: &EngineClient);
}
