//! Brings a picture to the panel's size.

use fast_image_resize::images::{Image, ImageRef};
use fast_image_resize::{FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::picture::{Fit, Picture};

type Size = (u32, u32);

/// The picture must be opaque.
pub fn fit(picture: &Picture, width: u32, height: u32, fit: Fit) -> Picture {
    let (from, panel) = ((picture.width, picture.height), (width, height));
    let picture = &picture.rgba;
    let rgba = match fit {
        Fit::Center => centre(picture, from, panel),
        Fit::Contain => {
            let inner = contained(from, panel);
            centre(&scale(picture, from, inner, false), inner, panel)
        }
        Fit::Cover => scale(picture, from, panel, true),
        Fit::Stretch if (from.0 > width) == (from.1 > height) => scale(picture, from, panel, false),
        Fit::Stretch => {
            // Shrinking one side first keeps a long, thin picture from growing huge on the way.
            let between = (from.0.min(width), from.1.min(height));
            scale(&scale(picture, from, between, false), between, panel, false)
        }
    };
    Picture {
        width,
        height,
        rgba,
    }
}

/// Says what [`fit`] does. `None` for a picture that already has the size.
pub fn describe_fit(picture: &Picture, width: u32, height: u32, fit: Fit) -> Option<Finding> {
    let (from, panel) = ((picture.width, picture.height), (width, height));
    let done = match fit {
        _ if from == panel => return None,
        Fit::Contain => {
            let (width, height) = contained(from, panel);
            format!("shown whole at {width} × {height}")
        }
        Fit::Cover => "scaled to fill the panel, and any overhang cut off".into(),
        Fit::Stretch => "stretched to fill the panel".into(),
        Fit::Center => "centred without scaling".into(),
    };
    let message = format!(
        "The picture is {} × {} and the panel {width} × {height}, so it is {done}.",
        from.0, from.1
    );
    Some(Finding::note(FindingCode::PictureFitted, message))
}

fn contained(from: Size, panel: Size) -> Size {
    let ratio = |to: u32, from: u32| f64::from(to) / f64::from(from);
    let factor = ratio(panel.0, from.0).min(ratio(panel.1, from.1));
    let side = |length: u32| ((f64::from(length) * factor).round() as u32).max(1);
    (side(from.0), side(from.1))
}

fn scale(rgba: &[u8], from: Size, to: Size, crop: bool) -> Vec<u8> {
    let filter = ResizeAlg::Convolution(FilterType::CatmullRom);
    let mut options = ResizeOptions::new().resize_alg(filter).use_alpha(false);
    if crop {
        options = options.fit_into_destination(None);
    }
    let source =
        ImageRef::new(from.0, from.1, rgba, PixelType::U8x4).expect("the pixels are of this size");
    let mut scaled = Image::new(to.0, to.1, PixelType::U8x4);
    Resizer::new()
        .resize(&source, &mut scaled, &options)
        .expect("both are U8x4, and the crop is inside");
    let mut scaled = scaled.into_vec();
    // Rounding in the filter may have touched alpha.
    scaled
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .for_each(|pixel| pixel[3] = 255);
    scaled
}

/// Places the picture 1:1 on black, at `floor((panel − picture) / 2)`.
fn centre(rgba: &[u8], from: Size, panel: Size) -> Vec<u8> {
    // Pixels of the picture skipped, pixels of the panel skipped, and pixels shared.
    let overlap = |picture: u32, panel: u32| {
        [
            picture.saturating_sub(panel).div_ceil(2),
            panel.saturating_sub(picture) / 2,
            picture.min(panel),
        ]
        .map(|count| count as usize)
    };
    let [cut_x, pad_x, columns] = overlap(from.0, panel.0);
    let [cut_y, pad_y, _] = overlap(from.1, panel.1);
    let mut placed = [0, 0, 0, 255].repeat(panel.0 as usize * panel.1 as usize);
    let sources = rgba.chunks_exact(from.0 as usize * 4).skip(cut_y);
    let targets = placed.chunks_exact_mut(panel.0 as usize * 4).skip(pad_y);
    for (source, target) in sources.zip(targets) {
        target[pad_x * 4..][..columns * 4].copy_from_slice(&source[cut_x * 4..][..columns * 4]);
    }
    placed
}
