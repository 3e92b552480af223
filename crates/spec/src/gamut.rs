//! Colour gamuts as triangles in the CIE 1931 xy plane.

use crate::Chromaticity;

pub type Point = [f64; 2];
/// Red, green and blue. This order is anticlockwise.
pub type Triangle = [Point; 3];

/// IEC 61966-2-1.
pub const SRGB: Triangle = [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]];
/// The 1953 primaries, which "% of NTSC" refers to.
pub const NTSC: Triangle = [[0.67, 0.33], [0.21, 0.71], [0.14, 0.08]];

/// The 2° observer's pure colours from 380 to 700 nm, closer together where the curve bends.
#[rustfmt::skip]
pub const SPECTRAL_LOCUS: [Point; 24] = [
    [0.174, 0.005], [0.164, 0.011], [0.157, 0.018], [0.144, 0.030], [0.124, 0.058], [0.110, 0.087],
    [0.091, 0.133], [0.069, 0.201], [0.045, 0.295], [0.023, 0.413], [0.008, 0.538], [0.004, 0.655],
    [0.014, 0.750], [0.039, 0.812], [0.074, 0.834], [0.114, 0.826], [0.155, 0.806], [0.230, 0.754],
    [0.302, 0.692], [0.373, 0.624], [0.512, 0.487], [0.627, 0.372], [0.692, 0.308], [0.735, 0.265],
];

pub fn primaries(colours: &Chromaticity) -> Triangle {
    [colours.red, colours.green, colours.blue]
}

/// A gamut's area as a percentage of a reference's area, overlapping or not. Datasheets quote this.
pub fn area_percent(gamut: &Triangle, reference: &Triangle) -> f64 {
    100.0 * area(gamut) / area(reference)
}

/// How much of a reference lies inside a gamut.
pub fn coverage_percent(gamut: &Triangle, reference: &Triangle) -> f64 {
    let shared = edges(reference).fold(gamut.to_vec(), |polygon, edge| clip(&polygon, edge));
    100.0 * area(&shared) / area(reference)
}

/// The corners of the square in which a colour may lie.
pub fn tolerance_box([x, y]: Point, tolerance: f64) -> [Point; 4] {
    [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
        .map(|[dx, dy]| [x + dx * tolerance, y + dy * tolerance])
}

fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    let next = polygon.iter().cycle().skip(1);
    polygon.iter().copied().zip(next.copied())
}

fn area(polygon: &[Point]) -> f64 {
    let twice: f64 = edges(polygon).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum();
    twice.abs() / 2.0
}

/// Keeps what lies left of a line: one step of Sutherland–Hodgman.
fn clip(polygon: &[Point], (from, to): (Point, Point)) -> Vec<Point> {
    let side =
        |p: Point| (to[0] - from[0]) * (p[1] - from[1]) - (to[1] - from[1]) * (p[0] - from[0]);
    let mut kept = Vec::new();
    for (a, b) in edges(polygon) {
        let (side_a, side_b) = (side(a), side(b));
        if side_a >= 0.0 {
            kept.push(a);
        }
        if side_a * side_b < 0.0 {
            let along = side_a / (side_a - side_b);
            kept.push([a[0] + along * (b[0] - a[0]), a[1] + along * (b[1] - a[1])]);
        }
    }
    kept
}
