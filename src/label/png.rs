//! Converts a sample's SVG to PNG, with the browser's renderer and fonts.

use js_sys::{Array, Promise};
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, CanvasRenderingContext2d, Element, HtmlCanvasElement, Url};

/// The SVG's unit is the narrowest bar, so an integer keeps all bars equally sharp.
const PIXELS_PER_UNIT: u32 = 4;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = Element)]
    type Image;
    #[wasm_bindgen(method)]
    fn decode(this: &Image) -> Promise;

    #[wasm_bindgen(extends = CanvasRenderingContext2d)]
    type ImageContext;
    #[wasm_bindgen(method, catch, js_name = drawImage)]
    fn draw_scaled(
        this: &ImageContext,
        image: &Image,
        x: u32,
        y: u32,
        width: u32,
        height: u32,
    ) -> Result<(), JsValue>;
}

/// Returns a `Blob`.
pub async fn convert_to_png(svg: &str) -> Result<JsValue, JsValue> {
    let (width, height) = parse_view_box(svg).ok_or("The SVG has no viewBox.")?;
    let (width, height) = (width * PIXELS_PER_UNIT, height * PIXELS_PER_UNIT);
    let options = BlobPropertyBag::new();
    options.set_type("image/svg+xml");
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&svg.into()), &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    let image: Image = document().create_element("img")?.unchecked_into();
    image.set_attribute("src", &url)?;
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&url)?;
    decoded?;
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(width);
    canvas.set_height(height);
    let context: ImageContext = canvas
        .get_context("2d")?
        .ok_or("The canvas has no 2d context.")?
        .unchecked_into();
    context.draw_scaled(&image, 0, 0, width, height)?;
    let encoded = Promise::new(&mut |resolve, reject| {
        if let Err(error) = canvas.to_blob(&resolve) {
            let _ = reject.call1(&JsValue::NULL, &error);
        }
    });
    JsFuture::from(encoded).await
}

fn parse_view_box(svg: &str) -> Option<(u32, u32)> {
    let (_, rest) = svg.split_once("viewBox=\"0 0 ")?;
    let (width, height) = rest.split('"').next()?.split_once(' ')?;
    Some((width.parse().ok()?, height.parse().ok()?))
}
