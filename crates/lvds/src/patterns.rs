//! Test pictures, drawn at the panel's own size.

use super::Picture;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ts_rs::TS)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "PatternName")]
pub enum Pattern {
    Wiring,
    Bars,
    Ramps,
    Checker,
    Grid,
    WalkingBits,
    White,
    Black,
    Stripes,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("There is no pattern “{asked}”. Choose one of {}.", Pattern::ALL.map(Pattern::name).join(", "))]
pub struct UnknownPattern {
    asked: String,
}

type Rgb = [u8; 3];

const WHITE: Rgb = [255; 3];
const BLACK: Rgb = [0; 3];
const GRID_PITCH: u32 = 60;

impl Pattern {
    pub const ALL: [Self; 9] = [
        Self::Wiring,
        Self::Bars,
        Self::Ramps,
        Self::Checker,
        Self::Grid,
        Self::WalkingBits,
        Self::White,
        Self::Black,
        Self::Stripes,
    ];

    /// The name that addresses and the API use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wiring => "wiring",
            Self::Bars => "bars",
            Self::Ramps => "ramps",
            Self::Checker => "checker",
            Self::Grid => "grid",
            Self::WalkingBits => "walking-bits",
            Self::White => "white",
            Self::Black => "black",
            Self::Stripes => "stripes",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Wiring => "Wiring test",
            Self::Bars => "Colour bars",
            Self::Ramps => "Ramps",
            Self::Checker => "One-pixel checker",
            Self::Grid => "Border and grid",
            Self::WalkingBits => "Walking bits",
            Self::White => "White",
            Self::Black => "Black",
            Self::Stripes => "Vertical stripes",
        }
    }

    pub fn purpose(self) -> &'static str {
        match self {
            Self::Wiring => "Each band of this pattern shows one kind of fault.",
            Self::Bars => "These are red, green, blue and their mixes, at full level.",
            Self::Ramps => {
                "The ramps hold every level of grey, red, green and blue. A wrong bit makes bands."
            }
            Self::Checker => "Every pixel differs from its four neighbours.",
            Self::Grid => "The outermost pixels are white, so a shifted picture loses an edge.",
            Self::WalkingBits => "Each of the 24 bars has one bit set, from R0 to B7.",
            Self::White | Self::Black | Self::Stripes => "Use it to measure the supply current.",
        }
    }

    /// The parts of the pattern, each with the fault that it shows.
    pub fn legend(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Wiring => &[
                ("Bars", "swapped colours"),
                ("Ramps", "wrong mapping"),
                ("Diagonals", "swapped links"),
                ("Columns", "dead link"),
                ("Patches", "stuck bit"),
            ],
            _ => &[],
        }
    }

    /// Whether the pattern can still be recognised when a fault has changed it.
    pub fn is_distinctive(self) -> bool {
        matches!(
            self,
            Self::Wiring | Self::Bars | Self::Ramps | Self::WalkingBits
        )
    }

    pub fn from_name(name: &str) -> Result<Self, UnknownPattern> {
        let found = Self::ALL
            .into_iter()
            .find(|pattern| pattern.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| UnknownPattern {
            asked: panelsheet_base::text::excerpt(name),
        })
    }

    pub fn picture(self, width: u32, height: u32) -> Picture {
        let rgba = self.draw(width, height);
        Picture {
            width,
            height,
            rgba,
        }
    }

    /// Opaque RGBA, row by row.
    pub fn draw(self, width: u32, height: u32) -> Vec<u8> {
        let mut rgba = Vec::with_capacity(width as usize * height as usize * 4);
        for y in 0..height {
            for x in 0..width {
                let [r, g, b] = self.pixel(x, y, width, height);
                rgba.extend_from_slice(&[r, g, b, 255]);
            }
        }
        rgba
    }

    fn pixel(self, x: u32, y: u32, width: u32, height: u32) -> Rgb {
        match self {
            Self::Wiring => wiring(x, y, width, height),
            Self::Bars => bar(x * 8 / width),
            Self::Ramps => ramp(y * 4 / height, x, width),
            Self::Checker => lit((x + y).is_multiple_of(2)),
            Self::Grid => lit(on_grid(x, width) || on_grid(y, height)),
            Self::WalkingBits => one_bit(x * 24 / width),
            Self::White => WHITE,
            Self::Black => BLACK,
            Self::Stripes => lit(x.is_multiple_of(2)),
        }
    }
}

/// Warns if a screen cannot show a pattern pixel for pixel. Browsers round a screen's size to whole
/// CSS pixels, so it may be wrong by `pixel_ratio`.
pub fn screen_warning(screen: (f64, f64), pixel_ratio: f64, panel: (u32, u32)) -> Option<String> {
    let fits = |screen: f64, panel: u32| (screen - f64::from(panel)).abs() < pixel_ratio.max(1.0);
    (!fits(screen.0, panel.0) || !fits(screen.1, panel.1)).then(|| {
        format!(
            "This screen is {:.0} × {:.0} pixels, but the panel is {} × {}, so the picture will not fill it exactly. Move this window to the panel, and set the browser's zoom to 100 %.",
            screen.0, screen.1, panel.0, panel.1
        )
    })
}

fn lit(on: bool) -> Rgb {
    if on { WHITE } else { BLACK }
}

fn on_grid(at: u32, size: u32) -> bool {
    at.is_multiple_of(GRID_PITCH) || at == size - 1
}

/// White, yellow, cyan, green, magenta, red, blue, black.
fn bar(index: u32) -> Rgb {
    [2, 4, 1].map(|bit| if index & bit == 0 { 255 } else { 0 })
}

/// Grey, red, green, blue.
fn ramp(index: u32, x: u32, width: u32) -> Rgb {
    let level = (x * 256 / width) as u8;
    [1, 2, 3].map(|own| if index == 0 || index == own { level } else { 0 })
}

fn one_bit(index: u32) -> Rgb {
    [0, 1, 2].map(|channel| u8::from(index / 8 == channel) << (index % 8))
}

fn wiring(x: u32, y: u32, width: u32, height: u32) -> Rgb {
    match y * 12 / height {
        0 | 1 => bar(x * 8 / width),
        band @ 2..=5 => ramp(band - 2, x, width),
        // Swapped links turn a thin diagonal into a jagged line.
        6 | 7 => lit((x + y).is_multiple_of(12)),
        // Only odd pixels on the left, only even ones on the right.
        8 | 9 => lit(x.is_multiple_of(2) == (x < width / 2)),
        10 => one_bit(x * 24 / width),
        _ => one_bit(x * 24 / width).map(|level| !level),
    }
}
