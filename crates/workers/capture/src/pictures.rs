//! The picture files of a test bench: the patterns that it sends, and the pictures that it expects.

use panelsheet_base::signature::{FileFormat, detect_format};
use panelsheet_base::text::excerpt;
use panelsheet_lvds::diagnose::ExpectedPicture;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds::{Fit, Format, RawFormat};
use panelsheet_lvds_worker as values;
use panelsheet_worker::js;
use panelsheet_worker::picture::{self, Target};
use panelsheet_worker::types::{Api, Bytes};
use wasm_bindgen::prelude::*;

/// The memory that the expected pictures of one check may take together.
const MAX_EXPECTED_BYTES: usize = 1 << 30;

pub fn declare(api: &mut Api) {
    api.function(
        "exportPattern",
        "A test pattern of the panel's size as a file: a PNG, a binary PPM or a raw framebuffer.",
    )
    .arg::<String>("model")
    .arg::<Pattern>("name")
    .arg_as(
        "format",
        r#""png" | "ppm" | "xrgb8888" | "rgb888" | "rgb565""#,
    )
    .returns::<Bytes>();
}

#[wasm_bindgen(js_name = exportPattern)]
pub fn export_pattern(
    model: &JsValue,
    name: &JsValue,
    format: &JsValue,
) -> Result<Vec<u8>, JsError> {
    let pattern = values::draw_pattern(model, name)?;
    match js::string(format, "format")?.as_str() {
        "png" => picture::write_png(pattern),
        "ppm" => {
            let header = format!("P6\n{} {}\n255\n", pattern.width, pattern.height);
            Ok([header.into_bytes(), RawFormat::Rgb888.write(&pattern)].concat())
        }
        other => {
            let layout = RawFormat::ALL
                .into_iter()
                .find(|layout| layout.name().eq_ignore_ascii_case(other));
            layout.map(|layout| layout.write(&pattern)).ok_or_else(|| {
                JsError::new(&format!(
                    "There is no format “{}”. Choose png, ppm, xrgb8888, rgb888 or rgb565.",
                    excerpt(other)
                ))
            })
        }
    }
}

/// Decodes each of `files`, which are read one at a time.
pub fn load_expected_pictures(
    files: impl Iterator<Item = Result<Vec<u8>, JsError>>,
    format: &Format,
    fit: Fit,
) -> Result<Vec<ExpectedPicture>, JsError> {
    let target = Target {
        keep_unscaled: true,
        ..values::target(format, fit)
    };
    let (mut pictures, mut byte_count) = (Vec::new(), 0);
    for file in files {
        let file = file?;
        let is_lossy = matches!(detect_format(&file), Some(FileFormat::Jpeg));
        let loaded = picture::load(file, target)?;
        let (picture, fitted) = match loaded.unscaled {
            Some(unscaled) => (unscaled, Some((loaded.picture, fit))),
            None => (loaded.picture, None),
        };
        let expected = ExpectedPicture {
            picture,
            fitted,
            is_lossy,
        };
        byte_count += expected.count_bytes();
        if byte_count > MAX_EXPECTED_BYTES && !pictures.is_empty() {
            return Err(JsError::new(&format!(
                "The first {} expected pictures take more than 1 GB when decoded. Give fewer pictures, and check the later frames in another run with skipped frames.",
                pictures.len() + 1
            )));
        }
        pictures.push(expected);
    }
    Ok(pictures)
}
