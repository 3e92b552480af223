//! Calls into the parts of `crates/parts`, each of which is a wasm module of its own.

use js_sys::{Function, Uint8Array};
use panelsheet_wire::{self as wire, Request};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    static RELAY: RefCell<Option<Function>> = const { RefCell::new(None) };
}

/// `relay` is the function of js/workers.js that passes a request on to its part.
#[wasm_bindgen(js_name = onPartRequest)]
pub fn on_part_request(relay: Function) {
    RELAY.set(Some(relay));
}

/// If the part is not loaded yet, this fails. The worker then loads it and runs the whole job
/// again, so call this before any long work.
pub fn call<R: Request>(request: &R) -> Result<R::Reply, JsError> {
    let reply = || {
        let request = Uint8Array::from(&wire::write(request)?[..]);
        let relay = RELAY.with_borrow(Clone::clone)?;
        let reply = relay.call3(&JsValue::NULL, &R::PART.into(), &R::NAME.into(), &request);
        wire::read(reply.ok()?.dyn_ref::<Uint8Array>()?.to_vec())
    };
    reply().ok_or_else(|| {
        let part = R::PART;
        JsError::new(&format!(
            "The engine's {part} module stopped. It may have run out of memory."
        ))
    })
}
