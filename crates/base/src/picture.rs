//! Pixels in memory, and raw framebuffer dumps of them.

use crate::finding::{Finding, FindingCode};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    /// Row after row, from the top left.
    #[serde(with = "serde_bytes")]
    pub rgba: Vec<u8>,
}

/// Prints only the size, because a picture is megabytes.
impl std::fmt::Debug for Picture {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "Picture({} × {})", self.width, self.height)
    }
}

/// A framebuffer's layout. A dump has no header, and no padding after its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RawFormat {
    Xrgb8888,
    Rgb888,
    Rgb565,
}

impl RawFormat {
    pub const ALL: [Self; 3] = [Self::Xrgb8888, Self::Rgb888, Self::Rgb565];

    pub fn name(self) -> &'static str {
        ["XRGB8888", "RGB888", "RGB565"][self as usize]
    }

    pub fn layout(self) -> &'static str {
        match self {
            Self::Xrgb8888 => "four bytes for each pixel: blue, green, red and one unused",
            Self::Rgb888 => "three bytes for each pixel: red, green, blue",
            Self::Rgb565 => {
                "two bytes for each pixel, low byte first, with red in the top five bits"
            }
        }
    }

    fn pixel_bytes(self) -> usize {
        [4, 3, 2][self as usize]
    }

    pub fn file_bytes(self, width: u32, height: u32) -> u64 {
        u64::from(width) * u64::from(height) * self.pixel_bytes() as u64
    }

    /// The layout in which a picture of this size has exactly this many bytes.
    pub fn of_length(bytes: u64, width: u32, height: u32) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|format| format.file_bytes(width, height) == bytes)
    }

    /// The note says which layout was assumed, because the file cannot say.
    pub fn read(file: &[u8], width: u32, height: u32) -> Option<(Picture, Finding)> {
        let format = Self::of_length(file.len() as u64, width, height)?;
        let pixels = file.chunks_exact(format.pixel_bytes());
        let rgba = pixels.flat_map(|bytes| match *bytes {
            [blue, green, red, _] | [red, green, blue] => [red, green, blue, 255],
            _ => {
                let word = u16::from_le_bytes([bytes[0], bytes[1]]);
                // The top bits fill the missing low bits, so that white stays white.
                let widen = |level: u16, bits: u32| {
                    let top = (level << (8 - bits)) as u8;
                    top | top >> bits
                };
                [
                    widen(word >> 11, 5),
                    widen(word >> 5, 6),
                    widen(word, 5),
                    255,
                ]
            }
        });
        let message = format!(
            "The file has no header, and has the length of a raw {width} × {height} framebuffer. It is assumed to be {}, with {}.",
            format.name(),
            format.layout()
        );
        let picture = Picture {
            width,
            height,
            rgba: rgba.collect(),
        };
        Some((picture, Finding::note(FindingCode::PictureRaw, message)))
    }

    pub fn write(self, picture: &Picture) -> Vec<u8> {
        let mut file = Vec::with_capacity(picture.rgba.len());
        for &[red, green, blue, _] in picture.rgba.as_chunks().0 {
            match self {
                Self::Xrgb8888 => file.extend([blue, green, red, 255]),
                Self::Rgb888 => file.extend([red, green, blue]),
                Self::Rgb565 => {
                    let [red, green, blue] = [red >> 3, green >> 2, blue >> 3].map(u16::from);
                    file.extend((red << 11 | green << 5 | blue).to_le_bytes());
                }
            }
        }
        file
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Fit {
    #[default]
    Contain,
    Cover,
    Stretch,
    Center,
}

impl Fit {
    pub const ALL: [Self; 4] = [Self::Contain, Self::Cover, Self::Stretch, Self::Center];

    pub fn name(self) -> &'static str {
        ["contain", "cover", "stretch", "center"][self as usize]
    }
}
