//! The temperature and humidity envelope.

use super::axes::{Axes, Axis};
use super::frame::Drawing;
use panelsheet_base::number::show;
use panelsheet_sheet::figures::climate::envelope;
use panelsheet_sheet::units::Units;
use panelsheet_spec::Panel;
use panelsheet_spec::words::amount;

const STEP_DEGREES: f64 = 10.0;
/// With more steps than this, their labels would touch.
const MAX_STEPS: f64 = 12.0;

type Edge = Vec<(f64, f64)>;

pub fn draw(panel: &Panel, units: Units) -> Option<Drawing> {
    let climate = &panel.climate;
    let unit = units.convert(0.0, "°C").1;
    let degrees = |celsius: f64| units.convert(celsius, "°C").0;
    let edge = |limits| -> Option<Edge> {
        let points = envelope(climate, limits)?.into_iter();
        Some(
            points
                .map(|(celsius, percent)| (degrees(celsius), percent))
                .collect(),
        )
    };
    let (storage, operating) = (edge(&climate.storage_c)?, edge(&climate.operating_c)?);
    let words = format!(
        "Operating: {}. Storage: {}.",
        describe(&operating, unit),
        describe(&storage, unit)
    );
    let basis = climate.max_wet_bulb_c.as_ref().map(|limit| {
        format!(
            " We computed the curve from the wet-bulb limit of {}, and assumed sea-level pressure.",
            amount(degrees(limit.value), unit)
        )
    });
    let caption = format!(
        "{words}{} The lowest humidity is not given.",
        basis.unwrap_or_default()
    );
    Some(Drawing {
        markup: markup(&words, unit, &storage, &operating),
        title: "Temperature and humidity",
        caption,
    })
}

fn describe(edge: &Edge, unit: &str) -> String {
    let ((coldest, most), (hottest, least)) = (edge[0], edge[edge.len() - 1]);
    let (coldest, hottest, most) = (show(coldest, 1), amount(hottest, unit), show(most, 0));
    let least = show(least, 0);
    let fall = if least == most {
        String::new()
    } else {
        format!(", falling to {least} % at {hottest}")
    };
    format!("{coldest} to {hottest}, up to {most} % humidity{fall}")
}

fn markup(description: &str, unit: &str, storage: &Edge, operating: &Edge) -> String {
    let ends = |edge: &Edge| (edge[0].0, edge[edge.len() - 1].0);
    let ((coldest, hottest), (cold, hot)) = (ends(storage), ends(operating));
    let first = (coldest.min(cold) / STEP_DEGREES).floor() - 1.0;
    let last = (hottest.max(hot) / STEP_DEGREES).ceil() + 1.0;
    let axes = Axes {
        x: Axis {
            name: &format!("Temperature, {unit}"),
            from: first * STEP_DEGREES,
            step: STEP_DEGREES * ((last - first) / MAX_STEPS).ceil(),
            to: last * STEP_DEGREES,
        },
        y: Axis {
            name: "Relative humidity, %",
            from: 0.0,
            step: 20.0,
            to: 100.0,
        },
        height: 170.0,
    };
    let mut svg = axes.grid(description);
    for (edge, name, class, humidity) in [
        (storage, "Storage", "region wider", 10.0),
        (operating, "Operating", "region", 50.0),
    ] {
        let (from, to) = ends(edge);
        let corners = edge.iter().copied().chain([(to, 0.0), (from, 0.0)]);
        let corners: Vec<_> = corners.map(|(x, y)| axes.place([x, y])).collect();
        let (x, y) = axes.place([from, humidity]);
        svg.polygon(class, &corners)
            .text("start", (x + 5.0, y + 4.0), name);
    }
    svg.finish()
}
