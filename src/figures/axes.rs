//! The grid and the axes of a chart.

use super::svg::{Point, Svg, WIDTH};
use panelsheet_base::number::show;

/// The margins leave room for the labels.
const LEFT: f64 = 30.0;
const TOP: f64 = 22.0;
const BOTTOM: f64 = 36.0;
pub const GRID_WIDTH: f64 = WIDTH - LEFT - 12.0;

pub struct Axis<'a> {
    pub name: &'a str,
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Axis<'_> {
    fn ticks(&self) -> impl Iterator<Item = f64> {
        // The small addition keeps the last tick where the division rounds down, as 0.7 / 0.1 does.
        let steps = ((self.to - self.from) / self.step + 1e-9) as u32;
        (0..=steps).map(|index| self.from + self.step * f64::from(index))
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.from) / (self.to - self.from)
    }
}

pub struct Axes<'a> {
    pub x: Axis<'a>,
    pub y: Axis<'a>,
    /// The height of the grid, without its labels.
    pub height: f64,
}

impl Axes<'_> {
    /// Starts a drawing with the grid and its labels.
    pub fn grid(&self, description: &str) -> Svg {
        let bottom = TOP + self.height;
        let mut svg = Svg::new(bottom + BOTTOM, description);
        let mut lines = String::new();
        for value in self.x.ticks() {
            let (x, _) = self.place([value, self.y.from]);
            lines += &format!("M{x:.1} {TOP}V{bottom:.1}");
            svg.text("muted", (x, bottom + 15.0), &show(value, 2));
        }
        for value in self.y.ticks() {
            let (_, y) = self.place([self.x.from, value]);
            lines += &format!("M{LEFT} {y:.1}h{GRID_WIDTH}");
            svg.text("end muted", (LEFT - 6.0, y + 4.0), &show(value, 2));
        }
        svg.path("grid", &lines)
            .text(
                "muted",
                (LEFT + GRID_WIDTH / 2.0, bottom + 31.0),
                self.x.name,
            )
            .text("start muted", (6.0, 10.0), self.y.name);
        svg
    }

    /// Where a pair of values lies in the drawing.
    pub fn place(&self, [x, y]: [f64; 2]) -> Point {
        (
            LEFT + GRID_WIDTH * self.x.fraction(x),
            TOP + self.height * (1.0 - self.y.fraction(y)),
        )
    }
}
