//! A hint for a picture that nobody gave: the wrong mapping makes smooth areas rough.

use crate::mapping::{self, DE};
use crate::{Format, Lanes, Link, bits};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_spec::Mapping;

/// The wrong mapping moves bits by two places, which makes small steps at least four times larger.
/// Half of that leaves room for edges and noise.
const FAR_SMOOTHER: f64 = 2.0;
/// A drawing with few edges, such as colour bars, says nothing about the mapping.
const FEWEST_STEPS: f64 = 100.0;
const MOST_PIXELS: usize = 1 << 17;

/// Sums over pairs of neighbouring pixels, for each colour.
#[derive(Default)]
struct Texture {
    count: f64,
    steps: f64,
    step_sizes: f64,
    levels: [f64; 3],
    squares: [f64; 3],
}

impl Texture {
    fn add(&mut self, left: [u8; 3], right: [u8; 3]) {
        self.count += 1.0;
        self.steps += f64::from(left != right);
        for colour in 0..3 {
            self.step_sizes += f64::from(left[colour].abs_diff(right[colour]));
            self.levels[colour] += f64::from(left[colour]);
            self.squares[colour] += f64::from(left[colour]).powi(2);
        }
    }

    /// The mean step, relative to the contrast. A picture that is only darker is not smoother.
    fn roughness(&self) -> f64 {
        let spread = |colour: usize| {
            let mean = self.levels[colour] / self.count;
            (self.squares[colour] / self.count - mean * mean)
                .max(0.0)
                .sqrt()
        };
        self.step_sizes / self.count / (0..3).map(spread).sum::<f64>()
    }
}

pub fn mapping_hint(lanes: &Lanes, clocks: usize, panel: &Format) -> Option<Finding> {
    let data = Link::Odd
        .data()
        .map(|lane| lanes.get(lane).unwrap_or_default());
    // Without lane 3, both mappings give the same picture, one darker than the other.
    if data[3].is_empty() {
        return None;
    }
    let (own, other) = match panel.mapping {
        Mapping::Vesa24 => (Mapping::Vesa24, Mapping::Jeida24),
        _ => (Mapping::Jeida24, Mapping::Vesa24),
    };
    let words = |clock| data.map(|lane| panel.on_wire(bits::word(lane, clock)));
    let mut textures = [own, other].map(|mapping| (mapping, Texture::default()));
    for clock in (1..clocks).step_by((clocks / MOST_PIXELS) | 1) {
        let (left, right) = (words(clock - 1), words(clock));
        if left[2] & right[2] & DE != 0 {
            for (mapping, texture) in &mut textures {
                texture.add(
                    mapping::colour(*mapping, left),
                    mapping::colour(*mapping, right),
                );
            }
        }
    }
    let [(_, as_panel), (_, as_other)] = textures;
    let is_smoother = as_panel.roughness() >= FAR_SMOOTHER * as_other.roughness();
    (as_panel.steps >= FEWEST_STEPS && is_smoother).then(|| {
        let (own, other) = (panel.mapping.name(), other.name());
        let message = format!(
            "The picture is far smoother when it is read as {other}, so the source probably sends that mapping (other-mapping). The panel needs {own}. To be sure, give the picture that was meant."
        );
        Finding::inconclusive(FindingCode::MappingHint, message)
    })
}
