//! The CIE 1931 diagram, with one panel's gamut or several.

use super::axes::{Axes, Axis, GRID_WIDTH};
use super::frame::{captioned, markup_view};
use super::svg::{Point, key, polygon_data};
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_base::text::escape;
use panelsheet_spec::Panel;
use panelsheet_spec::gamut::{
    NTSC, SPECTRAL_LOCUS, SRGB, area_percent, coverage_percent, primaries, tolerance_box,
};

pub fn view(panels: &[&Panel]) -> AnyView {
    let mut caption = "The typical primaries in the CIE 1931 xy diagram. Area compares the sizes of two triangles. Coverage counts only the part where they overlap.".to_owned();
    if let [only] = panels
        && let Some(colours) = &only.optical.chromaticity
    {
        caption += &format!(
            " The squares are the ±{} tolerance of each primary and of white.",
            show(colours.tolerance, 3)
        );
    }
    let markup = diagram(panels) + &table(panels);
    captioned("Colour gamut", caption, markup_view(markup))
}

fn table(panels: &[&Panel]) -> String {
    let percent = |value: f64| format!("<td>{value:.1}\u{a0}%</td>");
    let mut markup = r#"<table class="figures-legend"><thead><tr><td></td><th scope="col">NTSC, printed</th><th scope="col">NTSC area</th><th scope="col">NTSC coverage</th><th scope="col">sRGB coverage</th></tr></thead><tbody>"#.to_owned();
    for (index, panel) in panels.iter().enumerate() {
        markup += &format!(
            r#"<tr><th scope="row">{}{}</th>"#,
            key(index),
            escape(&panel.model)
        );
        let claim = panel.display.ntsc_percent.as_ref();
        markup += &claim.map_or("<td>–</td>".to_owned(), |claim| {
            format!("<td>{}\u{a0}%</td>", show(claim.value, 1))
        });
        markup += &match panel.optical.chromaticity.as_ref().map(primaries) {
            Some(gamut) => [
                area_percent(&gamut, &NTSC),
                coverage_percent(&gamut, &NTSC),
                coverage_percent(&gamut, &SRGB),
            ]
            .map(percent)
            .concat(),
            None => r#"<td colspan="3">The primaries are not known</td>"#.to_owned(),
        };
        markup += "</tr>";
    }
    markup + "</tbody></table>"
}

fn diagram(panels: &[&Panel]) -> String {
    let axis = |name, to| Axis {
        name,
        from: 0.0,
        step: 0.1,
        to,
    };
    let axes = Axes {
        x: axis("x", 0.8),
        y: axis("y", 0.9),
        height: GRID_WIDTH * 0.9 / 0.8,
    };
    let placed = |points: &[[f64; 2]]| points.iter().map(|xy| axes.place(*xy)).collect::<Vec<_>>();
    let beside = |xy: [f64; 2], (right, down): Point| {
        let (x, y) = axes.place(xy);
        (x + right, y + down)
    };
    let mut svg = axes.grid(
        "The CIE 1931 diagram with each gamut, sRGB and NTSC. The table below gives their areas and coverage.",
    );
    svg.polygon("locus", &placed(&SPECTRAL_LOCUS))
        .polygon("standard", &placed(&NTSC))
        .text("end", beside(NTSC[1], (-4.0, -2.0)), "NTSC")
        .polygon("standard dotted", &placed(&SRGB))
        .text("end", beside([0.41, 0.51], (-2.0, 12.0)), "sRGB");
    for (index, panel) in panels.iter().enumerate() {
        let Some(colours) = &panel.optical.chromaticity else {
            continue;
        };
        svg.series(index, &polygon_data(&placed(&primaries(colours))))
            .dot(
                &format!("white figures-series-{index}"),
                axes.place(colours.white),
                1.2,
            );
        if panels.len() > 1 {
            continue;
        }
        for (point, name, tint, corner) in [
            (colours.red, "R", "red", 2),
            (colours.green, "G", "green", 2),
            (colours.blue, "B", "blue", 1),
            (colours.white, "W", "grey", 2),
        ] {
            let corners = tolerance_box(point, colours.tolerance);
            svg.polygon(&format!("tolerance {tint}"), &placed(&corners))
                .text(
                    &format!("start tinted {tint}"),
                    beside(corners[corner], (3.0, 4.0)),
                    name,
                );
        }
    }
    svg.finish()
}
