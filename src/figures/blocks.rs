//! What connects to the module.

use super::frame::Drawing;
use super::svg::Svg;
use panelsheet_lvds::mapping::slots;
use panelsheet_spec::Panel;
use panelsheet_spec::words::amount;

const PITCH: f64 = 46.0;
const TOP: f64 = 30.0;

pub fn draw(panel: &Panel) -> Drawing {
    let (light, pixels) = (&panel.backlight, &panel.display.pixels.value);
    // The data lanes and the clock.
    let pairs = slots(panel.lvds.mapping.value).len() + 1;
    let drive = light
        .current_ma
        .typ
        .zip(light.strings)
        .map(|(current, strings)| format!("{strings} × {}", amount(current, "mA")));
    let mut feeds = vec![
        (
            "Transmitter",
            format!("{} × {pairs} LVDS pairs", panel.lvds.links),
        ),
        (
            "Supply",
            panel
                .supply
                .voltage_v
                .as_ref()
                .map(|volts| amount(volts.typ, "V"))
                .unwrap_or_default(),
        ),
        ("LED driver", drive.unwrap_or_default()),
    ];
    let mut parts = vec![
        (
            "TFT LCD",
            format!("{} × {}", pixels.width, pixels.height),
            2.0,
        ),
        (
            "LED backlight",
            light
                .strings
                .map(|count| format!("{count} strings"))
                .unwrap_or_default(),
            1.0,
        ),
    ];
    if let Some(touch) = &panel.touch {
        feeds.push(("Host", "Touch reports".to_owned()));
        parts.push((
            "Touch sensor",
            format!("{} contacts", touch.report.contacts),
            1.0,
        ));
    }

    let bottom = TOP + PITCH * feeds.len() as f64;
    let description: Vec<String> = feeds
        .iter()
        .map(|(name, link)| format!("{name}: {link}"))
        .collect();
    let mut svg = Svg::new(bottom + 2.0, &description.join(". "));
    svg.text("muted", (48.0, 18.0), "Your product")
        .rect("guide", (218.0, 1.0), (141.0, bottom))
        .text("muted", (288.0, 18.0), &panel.model);
    for (index, (name, link)) in feeds.iter().enumerate() {
        let y = TOP + PITCH * index as f64;
        svg.rect("opening", (1.0, y), (94.0, PITCH - 8.0))
            .text("", (48.0, y + 23.0), name)
            .path("trace", &format!("M95 {}H228", y + 22.0))
            .text("", (157.0, y + 16.0), link);
    }
    let mut y = TOP;
    for (name, detail, rows) in &parts {
        let height = PITCH * rows - 8.0;
        svg.rect("glass", (228.0, y), (121.0, height))
            .text("strong", (288.0, y + height / 2.0 - 3.0), name)
            .text("", (288.0, y + height / 2.0 + 12.0), detail);
        y += PITCH * rows;
    }
    Drawing {
        markup: svg.finish(),
        title: "Block diagram",
        caption: "This schematic is drawn from the pin tables. It does not show the circuits inside the module.".to_owned(),
    }
}
