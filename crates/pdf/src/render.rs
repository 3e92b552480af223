//! Rasterises a page.

use crate::extract::create_settings;
use hayro::hayro_syntax::page::Page;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};

const MAX_PIXEL_COUNT: f32 = 16e6;
const MAX_SIDE_PIXELS: f32 = 8192.0;

pub struct Bitmap {
    pub width: u32,
    pub height: u32,
    /// Opaque RGBA.
    pub pixels: Vec<u8>,
}

pub fn render_page<'a>(page: &'a Page<'a>, width: u32) -> Bitmap {
    let (page_width, page_height) = page.render_dimensions();
    // The half pixel keeps hayro's truncation from losing a column.
    let scale = ((width as f32 + 0.5) / page_width)
        .min((MAX_PIXEL_COUNT / (page_width * page_height)).sqrt())
        .min(MAX_SIDE_PIXELS / page_width.max(page_height));
    let settings = PixmapSettings {
        x_scale: scale.max(1.5 / page_width),
        y_scale: scale.max(1.5 / page_height),
        bg_color: WHITE,
    };
    let pixmap = hayro::render(
        page,
        &RenderCache::new(),
        &create_settings(),
        &RenderSettings::default(),
        &settings,
    );
    Bitmap {
        width: pixmap.width().into(),
        height: pixmap.height().into(),
        pixels: pixmap.data_as_u8_slice().to_vec(),
    }
}
