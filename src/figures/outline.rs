//! The module to scale, from the front and from the side.

use super::frame::Drawing;
use super::svg::{Svg, WIDTH, key};
use panelsheet_base::number::show;
use panelsheet_base::text::escape;
use panelsheet_sheet::units::Units;
use panelsheet_spec::{Mechanical, Panel, Source};

const LEFT: f64 = 26.0;
const TOP: f64 = 28.0;
const FRONT_WIDTH: f64 = 292.0;
/// A portrait panel is drawn narrower, so that it is no taller than this.
const MAX_HEIGHT: f64 = 300.0;
const SIDE_CENTRE: f64 = 341.0;

/// One rectangle of the front view.
struct Area<'a> {
    class: &'static str,
    /// Stands before each of its dimensions.
    name: &'static str,
    /// The width and the height in mm, each with its row.
    sides: [(f64, &'a Source); 2],
}

/// `None` if the panel's file gives no outline. Other sizes that it lacks are left out.
pub fn draw(panel: &Panel, units: Units) -> Option<Drawing> {
    let body = &panel.mechanical;
    let areas = areas(body)?;
    let length = |mm: f64| show(units.convert(mm, "mm").0, 3);
    let unit = units.convert(0.0, "mm").1;
    let [(outer_width, _), (outer_height, _)] = areas[0].sides;
    let scale = (FRONT_WIDTH / outer_width).min(MAX_HEIGHT / outer_height);
    let (width, height) = (outer_width * scale, outer_height * scale);
    let left = LEFT + (FRONT_WIDTH - width) / 2.0;

    let describe = |area: &Area| {
        let [width, height] = area.sides.map(|(mm, _)| length(mm));
        let name = if area.name.is_empty() {
            "Module "
        } else {
            area.name
        };
        format!("{name}{width} by {height} {unit}")
    };
    let description: Vec<_> = areas.iter().map(describe).collect();
    let mut svg = Svg::new(TOP + height + 4.0, &description.join(". "));
    let placed = |area: &Area| {
        let [across, down] = area.sides.map(|(mm, _)| mm * scale);
        (
            (left + (width - across) / 2.0, TOP + (height - down) / 2.0),
            (across, down),
        )
    };
    for area in &areas {
        let (corner, size) = placed(area);
        svg.rect(area.class, corner, size);
    }
    let ((_, innermost_top), _) = placed(areas.last()?);
    for (index, area) in areas.iter().enumerate() {
        let ((x, y), (across, down)) = placed(area);
        // The module's dimensions lie outside it. The others are stacked inside the innermost area.
        let inset = innermost_top - TOP + 19.0 * index as f64;
        let (line_x, line_y) = match index {
            0 => (left - 8.0, TOP - 8.0),
            _ => (left + width + 4.0 - inset, TOP + inset),
        };
        let [width_label, height_label] =
            area.sides.map(|(mm, _)| area.name.to_owned() + &length(mm));
        svg.across(
            &area.sides[0].1.anchor,
            (x, x + across),
            line_y,
            &width_label,
        )
        .down(
            &area.sides[1].1.anchor,
            line_x,
            (y, y + down),
            &height_label,
        );
    }
    if let Some(thickness) = &body.thickness_mm {
        let half = thickness.typ * scale / 2.0;
        let edges = (SIDE_CENTRE - half, SIDE_CENTRE + half);
        svg.rect("metal", (edges.0, TOP), (2.0 * half, height))
            .across(
                &thickness.source.anchor,
                edges,
                TOP - 8.0,
                &length(thickness.typ),
            );
    }
    Some(Drawing {
        markup: svg.finish(),
        title: "Outline",
        caption: format!(
            "Drawn to scale, with typical sizes in {}. The offsets are not known, so the areas are centred and the holes and connectors are left out.",
            if unit == "mm" { unit } else { "inches" }
        ),
    })
}

/// The outline, the bezel's opening and the active area, from the largest to the smallest.
fn areas(body: &Mechanical) -> Option<Vec<Area<'_>>> {
    let outline = body.outline_mm.as_ref()?;
    let module = Area {
        class: "metal",
        name: "",
        sides: [&outline.width, &outline.height].map(|side| (side.typ, &side.source)),
    };
    let bezel = body.bezel_mm.as_ref().map(|bezel| Area {
        class: "opening",
        name: "Bezel ",
        sides: [&bezel.width, &bezel.height].map(|side| (side.typ, &side.source)),
    });
    let active = body.active_mm.as_ref().map(|active| Area {
        class: "glass",
        name: "Active ",
        sides: [&active.width, &active.height].map(|side| (side.value, &side.source)),
    });
    Some(
        [Some(module), bezel, active]
            .into_iter()
            .flatten()
            .collect(),
    )
}

/// Several modules to one scale, with their bottom left corners together.
pub fn overlay(panels: &[&Panel]) -> Drawing {
    let size = |panel: &Panel| {
        let outline = panel.mechanical.outline_mm.as_ref()?;
        Some([outline.width.typ, outline.height.typ])
    };
    let sizes: Vec<_> = panels.iter().map(|panel| size(panel)).collect();
    let largest = |side: usize| {
        sizes
            .iter()
            .flatten()
            .fold(0.0, |most, size| size[side].max(most))
    };
    let scale = ((WIDTH - 4.0) / largest(0).max(1.0)).min(MAX_HEIGHT / largest(1).max(1.0));
    let bottom = 2.0 + largest(1) * scale;
    let mut svg = Svg::new(
        bottom + 2.0,
        "The outlines on top of each other. The table below gives their sizes.",
    );
    let mut legend = r#"<table class="figures-legend"><thead><tr><td></td><th scope="col">Width</th><th scope="col">Height</th><th scope="col">Thickness</th></tr></thead><tbody>"#.to_owned();
    for (index, (panel, size)) in panels.iter().zip(&sizes).enumerate() {
        if let Some([width, height]) = size.map(|size| size.map(|mm| mm * scale)) {
            svg.series(
                index,
                &format!("M2 {bottom:.1}v-{height:.1}h{width:.1}v{height:.1}z"),
            );
        }
        let thickness = panel.mechanical.thickness_mm.as_ref().map(|mm| mm.typ);
        let cell = |mm: Option<f64>| {
            format!(
                "<td>{}</td>",
                mm.map_or("unknown".to_owned(), |mm| show(mm, 3))
            )
        };
        let cells = [
            size.map(|size| size[0]),
            size.map(|size| size[1]),
            thickness,
        ]
        .map(cell)
        .concat();
        legend += &format!(
            r#"<tr><th scope="row">{}{}</th>{cells}</tr>"#,
            key(index),
            escape(&panel.model)
        );
    }
    Drawing {
        markup: svg.finish() + &legend + "</tbody></table>",
        title: "Outlines",
        caption: "Drawn to scale, with typical sizes in mm. The bottom left corners lie together."
            .to_owned(),
    }
}
