//! The viewing angles, and the points at which luminance is measured.

use super::frame::Drawing;
use super::svg::{Point, Svg};
use panelsheet_base::number::show;
use panelsheet_spec::viewing::{sides, totals};
use panelsheet_spec::{Limits, Panel, Viewing, ViewingAngles};

const RADIUS: f64 = 78.0;

pub fn viewing_angles(viewing: &Viewing) -> Drawing {
    let ([horizontal, vertical], [wide, tall]) = (sides(viewing), totals(viewing));
    let contrast = show(viewing.min_contrast, 1);
    let description = format!(
        "Contrast of {contrast} or more over {} horizontally and {} vertically",
        degrees(&wide),
        degrees(&tall)
    );
    let mut svg = Svg::new(160.0, &description);
    for (x, name, axis, total, [plus, minus]) in [
        (88.0, "Horizontal", 'x', wide, horizontal),
        (272.0, "Vertical", 'y', tall, vertical),
    ] {
        let origin = (x, 104.0);
        svg.path("guide", &(wedge(origin, -90.0) + &wedge(origin, 90.0)));
        for (side, sign, label) in [(minus, -1.0, '−'), (plus, 1.0, '+')] {
            svg.row(&side.source.anchor);
            for (class, angle) in [("band", side.typ), ("band edged", side.min)] {
                if let Some(angle) = angle {
                    svg.path(class, &wedge(origin, sign * angle));
                }
            }
            svg.text("", (x + sign * 62.0, 36.0), &format!("θ_{{{axis}{label}}}"))
                .end();
        }
        svg.rect("metal", (x - 50.0, 105.0), (100.0, 6.0))
            .text("muted", (x, 20.0), "0°")
            .text("strong", (x, 132.0), name)
            .text("", (x, 150.0), &degrees(&total));
    }
    let basis = match viewing.degrees {
        ViewingAngles::Total { .. } => {
            "The datasheet gives only totals. We assume that the two sides are equal."
        }
        ViewingAngles::PerSide { .. } => {
            "The datasheet gives each side, and we added them to get the totals."
        }
    };
    let caption = format!(
        "The contrast ratio is at least {contrast} within these angles. Shading shows the typical angle, and an outline shows the minimum. {basis}"
    );
    Drawing {
        markup: svg.finish(),
        title: "Viewing angles",
        caption,
    }
}

fn degrees(angle: &Limits) -> String {
    let known = [(angle.typ, "typ"), (angle.min, "min")].into_iter();
    let known: Vec<String> = known
        .filter_map(|(angle, kind)| Some(format!("{}° {kind}", show(angle?, 1))))
        .collect();
    known.join(", ")
}

/// A wedge from straight ahead to an angle. Positive angles go to the right.
fn wedge((x, y): Point, degrees: f64) -> String {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let clockwise = u8::from(degrees > 0.0);
    format!(
        "M{x} {y}v-{RADIUS}A{RADIUS} {RADIUS} 0 0 {clockwise} {:.1} {:.1}L{x} {y}",
        x + RADIUS * sin,
        y - RADIUS * cos
    )
}

pub fn luminance_points(panel: &Panel, points: u32) -> Option<Drawing> {
    const WIDTH: f64 = 280.0;
    let active = panel.mechanical.active_mm.as_ref()?;
    let height = WIDTH * active.height.value / active.width.value;
    let side = points.isqrt();
    let grid = side * side == points && side % 2 == 1;
    let mut svg = Svg::new(
        height + 2.0,
        &format!("{points} test points on the active area, one at its centre"),
    );
    svg.rect("glass", (40.0, 1.0), (WIDTH, height))
        .row(&panel.optical.uniformity_percent.source.anchor);
    for index in (0..points).filter(|_| grid) {
        let place = |step: u32| (f64::from(step) + 0.5) / f64::from(side);
        svg.dot(
            "opening",
            (
                40.0 + WIDTH * place(index % side),
                1.0 + height * place(index / side),
            ),
            6.0,
        );
    }
    svg.end()
        .row(&panel.optical.luminance_cd_m2.source.anchor)
        .dot("solid", (180.0, 1.0 + height / 2.0), 6.0)
        .text(
            "",
            (180.0, height / 2.0 + 22.0),
            "Centre: luminance, contrast",
        )
        .end();
    let rest = if grid {
        "we assume an even grid"
    } else {
        "the others are left out"
    };
    let caption = format!(
        "White variation is the luminance of the dimmest of {points} points, divided by that of the brightest. Only the position of the centre point is given, so {rest}."
    );
    Some(Drawing {
        markup: svg.finish(),
        title: "Luminance test points",
        caption,
    })
}
