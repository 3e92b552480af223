//! The browser's camera. These few calls are declared here, which is smaller than `web-sys`'s.

use js_sys::{Array, JSON, Promise, Reflect};
use leptos::prelude::{document, window};
use panelsheet_jobs::JsBytes;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, HtmlCanvasElement};

/// The back camera, with enough pixels for a 23-character Code 128 that fills half of the picture.
const WANTED: &str = r#"{"video": {"facingMode": "environment", "width": {"ideal": 1920}, "height": {"ideal": 1080}}}"#;
const OTHER_WAYS: &str = "You can also open a photo, or type the code.";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "mediaDevices"], js_name = getUserMedia)]
    fn user_media(wanted: &JsValue) -> Result<Promise, JsValue>;

    type MediaStream;
    #[wasm_bindgen(method, js_name = getTracks)]
    fn tracks(this: &MediaStream) -> Array;
    #[wasm_bindgen(method, getter)]
    fn active(this: &MediaStream) -> bool;

    type Track;
    #[wasm_bindgen(method)]
    fn stop(this: &Track);

    #[wasm_bindgen(extends = Element)]
    type Video;
    #[wasm_bindgen(method, setter, js_name = srcObject)]
    fn set_source(this: &Video, stream: &MediaStream);
    #[wasm_bindgen(method, setter)]
    fn set_muted(this: &Video, muted: bool);
    #[wasm_bindgen(method, getter, js_name = videoWidth)]
    fn width(this: &Video) -> u32;
    #[wasm_bindgen(method, getter, js_name = videoHeight)]
    fn height(this: &Video) -> u32;

    type Context;
    #[wasm_bindgen(method, catch, js_name = drawImage)]
    fn draw(this: &Context, video: &Video, x: u32, y: u32) -> Result<(), JsValue>;
    #[wasm_bindgen(method, catch, js_name = getImageData)]
    fn pixels(this: &Context, x: u32, y: u32, width: u32, height: u32) -> Result<JsValue, JsValue>;
}

/// A running camera. It is turned off when this is dropped.
pub struct Stream {
    stream: MediaStream,
    video: Video,
    canvas: HtmlCanvasElement,
}

impl Stream {
    /// The error is a message for the user.
    pub async fn open() -> Result<Self, String> {
        if !window().is_secure_context() {
            return Err(format!(
                "Browsers allow the camera only on https pages. {OTHER_WAYS}"
            ));
        }
        let open = async {
            let (video, canvas) = (
                document().create_element("video")?,
                document().create_element("canvas")?,
            );
            // Without `playsinline`, an iPhone plays the picture on the whole screen.
            for (name, value) in [
                ("autoplay", ""),
                ("playsinline", ""),
                ("aria-label", "Camera picture"),
            ] {
                video.set_attribute(name, value)?;
            }
            let stream = JsFuture::from(user_media(&JSON::parse(WANTED)?)?).await?;
            Ok(Self {
                stream: stream.unchecked_into(),
                video: video.unchecked_into(),
                canvas: canvas.unchecked_into(),
            })
        };
        open.await.map_err(|error: JsValue| refusal(&error))
    }

    pub fn show_in(&self, parent: &Element) {
        let _ = parent.append_child(&self.video);
        self.video.set_muted(true);
        self.video.set_source(&self.stream);
    }

    /// The width and the RGBA pixels of the present picture, once there is one.
    pub fn frame(&self) -> Result<Option<(u32, JsBytes)>, String> {
        if !self.stream.active() {
            return Err(
                "The camera has stopped. It may have been unplugged, or taken by another app."
                    .to_owned(),
            );
        }
        let (width, height) = (self.video.width(), self.video.height());
        self.canvas.set_width(width);
        self.canvas.set_height(height);
        let rgba = || {
            let options = JSON::parse(r#"{"willReadFrequently": true}"#).ok()?;
            let context: Context = self
                .canvas
                .get_context_with_context_options("2d", &options)
                .ok()??
                .unchecked_into();
            context.draw(&self.video, 0, 0).ok()?;
            Reflect::get(&context.pixels(0, 0, width, height).ok()?, &"data".into()).ok()
        };
        Ok(rgba().map(|rgba| (width, JsBytes::new(js_sys::Uint8Array::new(&rgba)))))
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        for track in self.stream.tracks() {
            track.unchecked_ref::<Track>().stop();
        }
        self.video.remove();
    }
}

fn refusal(error: &JsValue) -> String {
    let name = Reflect::get(error, &"name".into())
        .ok()
        .and_then(|name| name.as_string());
    let cause = match name.as_deref() {
        Some("NotAllowedError" | "SecurityError") => {
            "Permission to use the camera was refused. Allow the camera for this site in your browser's settings, and try again."
        }
        Some("NotFoundError" | "OverconstrainedError") => "No camera was found on this device.",
        Some("NotReadableError" | "AbortError") => {
            "The camera could not be started. Another app may be using it."
        }
        _ => "This browser cannot use the camera here.",
    };
    format!("{cause} {OTHER_WAYS}")
}
