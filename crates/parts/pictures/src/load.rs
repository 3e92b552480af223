//! A file to the opaque pixels that are sent, with a note for everything that was left out.

use crate::samples::Samples;
use crate::{Picture, PictureError, fit, read};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::picture::{Fit, RawFormat};
use serde::{Deserialize, Serialize};

/// Larger pictures are not sent unscaled to any LVDS panel.
const MOST_UNSCALED_PIXELS: u64 = 1 << 24;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Target {
    pub width: u32,
    pub height: u32,
    pub fit: Fit,
    /// Asks for the picture at its own size too.
    pub keep_unscaled: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Fitted {
    pub picture: Picture,
    /// Only if it was asked for, and differs from `picture`.
    pub unscaled: Option<Picture>,
    pub notes: Vec<Finding>,
}

/// The picture upright, laid over black and fitted. A raw framebuffer of the target's size is read too.
pub fn load(file: Vec<u8>, target: Target) -> Result<Fitted, PictureError> {
    let Target { width, height, .. } = target;
    let samples = match read::samples(&file) {
        Ok(samples) => samples,
        // A dump's first pixels can look like any format's signature, so every failure is tried.
        Err(error) => {
            let (picture, note) = RawFormat::read(&file, width, height).ok_or(match error {
                PictureError::Unknown => PictureError::NeitherPictureNorDump {
                    bytes: file.len(),
                    width,
                    height,
                },
                other => other,
            })?;
            return Ok(unscaled(picture, vec![note]));
        }
    };
    drop(file);
    let Fitted {
        picture, mut notes, ..
    } = opaque(samples)?;
    let Some(note) = fit::describe_fit(&picture, width, height, target.fit) else {
        return Ok(unscaled(picture, notes));
    };
    notes.push(note);
    let is_small = u64::from(picture.width) * u64::from(picture.height) <= MOST_UNSCALED_PIXELS;
    Ok(Fitted {
        picture: fit::fit(&picture, width, height, target.fit),
        unscaled: (target.keep_unscaled && is_small).then_some(picture),
        notes,
    })
}

/// As [`load`], but only for a sound PNG of exactly the target's size. It links no other codec and
/// no scaler, so the engine runs it itself and saves copying the pixels out of this part.
pub fn load_exact_png(file: &[u8], target: Target) -> Option<Fitted> {
    let size = (target.width, target.height);
    let samples = (read::png_size(file)? == size).then(|| read::png_samples(file))?;
    let loaded = opaque(samples.ok()?).ok()?;
    ((loaded.picture.width, loaded.picture.height) == size).then_some(loaded)
}

fn unscaled(picture: Picture, notes: Vec<Finding>) -> Fitted {
    Fitted {
        picture,
        unscaled: None,
        notes,
    }
}

fn opaque(samples: Samples) -> Result<Fitted, PictureError> {
    let mut notes = Vec::new();
    if samples.has_profile {
        notes.push(Finding::note(
            FindingCode::ProfileIgnored,
            "The file has a colour profile, which is ignored. Its stored values are sent as they are, so colours may differ from those in a picture viewer.",
        ));
    }
    if samples.has_more_frames {
        notes.push(Finding::note(
            FindingCode::FirstFrameOnly,
            "The file is an animation or has several pages. Only its first frame is used.",
        ));
    }
    let has_alpha = samples.colour.has_alpha();
    let mut picture = samples.upright()?;
    let is_black = |rgba: &[u8]| rgba.chunks_exact(4).all(|pixel| pixel[..3] == [0; 3]);
    if has_alpha && lay_over_black(&mut picture.rgba) && is_black(&picture.rgba) {
        notes.push(Finding::note(
            FindingCode::TransparentBlack,
            "The picture is all black, because its transparent parts are laid over black and nothing else in it has a colour. Save it with a background.",
        ));
    }
    Ok(unscaled(picture, notes))
}

/// Returns whether any pixel was transparent.
fn lay_over_black(rgba: &mut [u8]) -> bool {
    let mut found = false;
    for pixel in rgba.as_chunks_mut::<4>().0 {
        let [r, g, b, alpha] = pixel.map(u32::from);
        if alpha != 255 {
            *pixel = [r, g, b, 0].map(|value| ((value * alpha + 127) / 255) as u8);
            pixel[3] = 255;
            found = true;
        }
    }
    found
}
