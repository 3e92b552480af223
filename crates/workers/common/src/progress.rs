//! Reports the progress of the running job.

use js_sys::Function;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    static PROGRESS_LISTENER: RefCell<Option<Function>> = const { RefCell::new(None) };
}

/// Tells the page how far the running job is, from 0 to 1.
pub fn progress(fraction: f64) {
    PROGRESS_LISTENER.with_borrow(|listener| {
        if let Some(listener) = listener {
            // A lost progress report harms nothing.
            let _ = listener.call1(&JsValue::NULL, &fraction.into());
        }
    });
}

#[wasm_bindgen(js_name = onProgress)]
pub fn on_progress(listener: Function) {
    PROGRESS_LISTENER.set(Some(listener));
}
