//! Values that stay in JavaScript's memory, since copying a frame would stall the page.

use js_sys::Uint8ClampedArray;
use panelsheet_host::{EngineError, Failure, field};
use panelsheet_jobs::JsBytes;
use send_wrapper::SendWrapper;
use std::ops::Deref;
use web_sys::ImageData;

/// Lets a signal hold a JavaScript object. Such an object is equal only to itself.
#[derive(Clone)]
pub struct JsHandle<T>(SendWrapper<T>);

impl<T> JsHandle<T> {
    pub fn new(value: T) -> Self {
        Self(SendWrapper::new(value))
    }
}

impl<T> Deref for JsHandle<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: PartialEq> PartialEq for JsHandle<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

/// RGBA from the engine.
#[derive(Clone, PartialEq)]
pub struct Picture(JsHandle<ImageData>);

impl Picture {
    pub fn new(rgba: &JsBytes, width: u32) -> Option<Self> {
        let rgba = Uint8ClampedArray::new(&rgba.array()?.buffer());
        let image = ImageData::new_with_js_u8_clamped_array(&rgba, width).ok()?;
        Some(Self(JsHandle::new(image)))
    }

    pub fn image(&self) -> &ImageData {
        &self.0
    }

    pub fn rgba(&self) -> JsBytes {
        JsBytes(field(self.image(), "data"))
    }
}

/// For a job that no newer one has replaced: if it was cancelled, the user did that.
pub fn as_failure(error: EngineError) -> Failure {
    match error {
        EngineError::Failed(failure) => failure,
        EngineError::Cancelled => Failure {
            message: "Cancelled.".to_owned(),
            retryable: true,
        },
    }
}
