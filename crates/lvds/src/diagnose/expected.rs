//! The picture that was meant, and where its pixels lie on the panel.

use crate::{Fit, Picture};

/// The largest difference in a colour's level, of 255, that counts as equal for a lossy picture.
pub const LOSSY_TOLERANCE: u8 = 8;

pub struct ExpectedPicture {
    /// As in the user's file.
    pub picture: Picture,
    /// The picture at the panel's size, if that is another size.
    pub fitted: Option<(Picture, Fit)>,
    /// The file is a JPEG, whose levels depend on the decoder.
    pub is_lossy: bool,
}

impl From<Picture> for ExpectedPicture {
    fn from(picture: Picture) -> Self {
        Self {
            picture,
            fitted: None,
            is_lossy: false,
        }
    }
}

impl ExpectedPicture {
    /// The bytes of memory that its pixels take.
    pub fn count_bytes(&self) -> usize {
        self.picture.rgba.len()
            + self
                .fitted
                .as_ref()
                .map_or(0, |(fitted, _)| fitted.rgba.len())
    }

    /// Maps the panel's pixel `[x, y]` to the nearest pixel of `picture`. Each coordinate comes
    /// with whether it lies inside the picture, and not in the border around it.
    pub(super) fn locate_pixel(&self, position: [u32; 2]) -> [(u32, bool); 2] {
        let Some((fitted, fit)) = &self.fitted else {
            return position.map(|coordinate| (coordinate, true));
        };
        let own_size = [self.picture.width, self.picture.height].map(f64::from);
        let panel_size = [fitted.width, fitted.height].map(f64::from);
        let ratios = [0, 1].map(|axis| panel_size[axis] / own_size[axis]);
        [0, 1].map(|axis| {
            let scale = match fit {
                Fit::Contain => ratios[0].min(ratios[1]),
                Fit::Cover => ratios[0].max(ratios[1]),
                Fit::Stretch => ratios[axis],
                Fit::Center => 1.0,
            };
            let length = (own_size[axis] * scale).round().max(1.0);
            let offset = ((panel_size[axis] - length) / 2.0).floor();
            let coordinate = (f64::from(position[axis]) + 0.5 - offset) * own_size[axis] / length;
            let is_inside = (0.0..own_size[axis]).contains(&coordinate);
            (
                coordinate.clamp(0.0, own_size[axis] - 1.0) as u32,
                is_inside,
            )
        })
    }
}
