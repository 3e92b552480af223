//! Schematic waveforms of the video interface and its supply.

use super::frame::Drawing;
use super::svg::Svg;
use panelsheet_spec::words::{amount, span};
use panelsheet_spec::{Dip, Panel, Range};

pub fn lvds_levels(panel: &Panel) -> Drawing {
    let lvds = &panel.lvds;
    let (swing, common) = (span(&lvds.differential_mv, "mV"), span(&lvds.common_v, "V"));
    let mut svg = Svg::new(
        232.0,
        &format!("The two wires of a pair differ by {swing} around a common mode of {common}"),
    );
    svg.text("start muted", (0.0, 12.0), "Each wire, against ground")
        .path("trace", "M16 28h44l20 44h50l20-44h60")
        .path("trace second", "M16 72h44l20-44h50l20 44h60")
        .text("", (6.0, 32.0), "+")
        .text("", (6.0, 76.0), "−")
        .down(&lvds.differential_mv.source.anchor, 194.0, (28.0, 72.0), "")
        .row(&lvds.differential_mv.source.anchor)
        .text("start", (218.0, 32.0), &format!("|V_{{ID}}| {swing}"))
        .end()
        .row(&lvds.common_v.source.anchor)
        .path("guide", "M16 50H212")
        .text("start", (218.0, 54.0), &format!("V_{{CM}} {common}"))
        .end()
        .path("guide", "M16 100H212")
        .text("start muted", (218.0, 104.0), "0 V")
        .text("start muted", (0.0, 132.0), "The difference between them")
        .path("trace", "M16 144h44l20 80h50l20-80h60")
        .path("guide", "M16 184H212")
        .text("start muted", (218.0, 188.0), "0 V")
        .down(
            &lvds.differential_mv.source.anchor,
            194.0,
            (144.0, 184.0),
            "",
        );
    for (threshold, name, y) in [
        (&lvds.high_threshold_mv, "High above", 166.0),
        (&lvds.low_threshold_mv, "Low below", 202.0),
    ] {
        if let Some(threshold) = threshold {
            svg.row(&threshold.source.anchor)
                .path("guide", &format!("M16 {y}H212"))
                .text(
                    "start",
                    (218.0, y + 4.0),
                    &format!("{name} {}", amount(threshold.value, "mV")),
                )
                .end();
        }
    }
    Drawing {
        markup: svg.finish(),
        title: "LVDS levels",
        caption: "Not to scale.".to_owned(),
    }
}

pub fn power_dip(supply: &Range, dip: &Dip) -> Drawing {
    let (high, low, longest) = (
        amount(dip.high_v, "V"),
        amount(dip.low_v, "V"),
        amount(dip.max_ms, "ms"),
    );
    let caption = format!("The supply may drop to between {low} and {high} for at most {longest}.");
    let mut svg = Svg::new(130.0, &caption);
    svg.rect("band", (140.0, 50.0), (130.0, 36.0))
        .path("guide", "M60 50H356M60 86H356M140 50V122M270 50V122")
        .path("trace", "M60 14H122L154 78H256L288 14H356")
        .row(&supply.source.anchor)
        .text(
            "end",
            (54.0, 18.0),
            &format!("V_{{CC}} {}", amount(supply.typ, "V")),
        )
        .end()
        .text("end", (54.0, 54.0), &high)
        .text("end", (54.0, 90.0), &low)
        .across(
            &dip.source.anchor,
            (140.0, 270.0),
            120.0,
            &format!("T_{{d}} ≤ {longest}"),
        );
    Drawing {
        markup: svg.finish(),
        title: "Power dip",
        caption,
    }
}

pub fn de_timing(panel: &Panel) -> Drawing {
    let timing = &panel.timing;
    let (lines, clocks) = (&timing.v_total, &timing.h_total);
    let (v_active, h_active) = (timing.v_active, timing.h_active);
    let (v_blank, h_blank) = (
        lines.typ.saturating_sub(v_active),
        clocks.typ.saturating_sub(h_active),
    );
    let description = format!(
        "DE pulses for {v_active} of the {} lines of a frame, and is high for {h_active} of the {} clocks of a line",
        lines.typ, clocks.typ,
    );
    let mut svg = Svg::new(248.0, &description);
    svg.path(
        "guide",
        "M50 18V88M340 18V88M254 46V88M50 132V244M340 132V244M254 160V244",
    )
    .across(
        &lines.source.anchor,
        (50.0, 340.0),
        20.0,
        &format!("One frame: T_{{v}} = {} lines", lines.typ),
    )
    .across(
        "timing.v-active",
        (50.0, 254.0),
        46.0,
        &format!("T_{{vd}} = {v_active}"),
    )
    .across(
        "timing.v-blank",
        (254.0, 340.0),
        46.0,
        &format!("T_{{vb}} = {v_blank}"),
    )
    .path(
        "trace",
        "M38 84H50v-22h26v22h8v-22h26v22h8v-22h20M166 62h12v22h8v-22h26v22h8v-22h26v22H340v-22h16",
    )
    .text("muted", (152.0, 78.0), "…")
    .text("start", (0.0, 78.0), "DE")
    .across(
        &clocks.source.anchor,
        (50.0, 340.0),
        132.0,
        &format!("One line: T_{{h}} = {} clocks", clocks.typ),
    )
    .across(
        "timing.h-active",
        (50.0, 254.0),
        158.0,
        &format!("T_{{hd}} = {h_active}"),
    )
    .across(
        "timing.h-blank",
        (254.0, 340.0),
        158.0,
        &format!("T_{{hb}} = {h_blank}"),
    )
    .path("trace", "M38 188H50v-18H254v18H340v-18h16")
    .text("start", (0.0, 184.0), "DE")
    .row(&timing.clock.source.anchor)
    .path(
        "trace",
        &format!("M38 214H50{}", "v-16h8.5v16h8.5".repeat(18)),
    )
    .text("start", (0.0, 211.0), "Clock")
    .end()
    .path("glass", "M50 234l4-10H250l4 10l-4 10H54z")
    .path("trace", "M38 234H50M254 234H356")
    .text(
        "",
        (152.0, 238.0),
        &format!("{h_active} pixels on each link"),
    )
    .text("start", (0.0, 238.0), "Data");
    let caption = format!(
        "These are the typical values for one link, at {}. The drawing is not to scale.",
        amount(timing.clock.typ, "MHz")
    );
    Drawing {
        markup: svg.finish(),
        title: "DE timing",
        caption,
    }
}
