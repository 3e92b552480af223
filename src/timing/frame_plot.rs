//! One frame to scale, with DE along a line below it and along the frame beside it.

use super::State;
use leptos::prelude::*;
use panelsheet_timing::describe_frame;
use panelsheet_ui::{Area, Card, Palette, Plot, PlotResult};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// In CSS pixels: the room for each waveform, the gap before it, and its swing.
const WAVE_ROOM: i32 = 56;
const WAVE_GAP: i32 = 14;
const SWING: i32 = 18;

pub fn view(state: State) -> AnyView {
    let text = Memo::new(move |_| describe_frame(&state.panel(), &state.timing()));
    view! {
        <Card title="Frame and DE" class="timing-frame">
            <Plot label=text height=320.0 draw=Box::new(move |area, palette| draw(state, area, palette)) />
            <p class="muted">{text} " The bands in the blanking are the syncs."</p>
        </Card>
    }
    .into_any()
}

fn draw(state: State, area: &Area, palette: &Palette) -> PlotResult {
    let (panel, draft) = (&state.panel(), state.draft.get());
    let mode = draft.timing.to_mode(panel);
    let (width, height) = area.dim_in_pixel();
    let (right, bottom) = (width as i32 - WAVE_ROOM, height as i32 - WAVE_ROOM);
    let scale = |count: u32, full: u32, end: i32| {
        1 + (f64::from(count) / f64::from(full) * f64::from(end - 1)) as i32
    };
    let x = |pixels| scale(pixels, mode.h_total.max(mode.h_active), right);
    let y = |lines| scale(lines, mode.v_total.max(mode.v_active), bottom);
    let (active, total) = (
        (x(mode.h_active), y(mode.v_active)),
        (x(mode.h_total), y(mode.v_total)),
    );
    let block = |from, to, style: ShapeStyle| area.draw(&Rectangle::new([from, to], style));

    block((1, 1), total, palette.muted.mix(0.15).filled())?;
    if let Some(porches) = draft.porches(panel) {
        let sync = palette.muted.mix(0.4).filled();
        let (h_sync, v_sync) = (
            mode.h_active + porches.h_front,
            mode.v_active + porches.v_front,
        );
        block((x(h_sync), 1), (x(h_sync + porches.h_sync), total.1), sync)?;
        block((1, y(v_sync)), (total.0, y(v_sync + porches.v_sync)), sync)?;
    }
    block((1, 1), active, palette.surface.filled())?;
    block((1, 1), active, palette.accent.mix(0.16).filled())?;
    block((1, 1), total, palette.muted.into())?;
    block((1, 1), active, palette.accent.into())?;

    // High through the active part, then low until the next line or frame starts.
    let wave = |active: i32, total: i32, (high, low): (i32, i32)| {
        let fall = active.min(total);
        [
            (1, low),
            (1, high),
            (fall, high),
            (fall, low),
            (total, low),
            (total, high),
        ]
    };
    let stroke = palette.accent.stroke_width(2);
    let (below, beside) = (bottom + WAVE_GAP, right + WAVE_GAP);
    let line = wave(active.0, total.0, (below, below + SWING));
    area.draw(&PathElement::new(line, stroke))?;
    let frame = wave(active.1, total.1, (beside + SWING, beside));
    area.draw(&PathElement::new(
        frame.map(|(along, level)| (level, along)),
        stroke,
    ))?;

    let centred = palette.text().pos(Pos::new(HPos::Center, VPos::Center));
    let (middle, centre) = (active.0.max(right / 2) / 2, active.1.max(bottom / 4) / 2);
    let size = format!("Active {} × {}", mode.h_active, mode.v_active);
    area.draw_text(&size, &centred.color(&palette.ink), (middle, centre - 9))?;
    let whole = format!("of {} × {}, whole panel", mode.h_total, mode.v_total);
    area.draw_text(&whole, &centred, (middle, centre + 9))?;
    area.draw_text("DE in one line", &centred, (right / 2, below + SWING + 12))?;
    let turned = centred.transform(FontTransform::Rotate90);
    area.draw_text(
        "Lines with DE in one frame",
        &turned,
        (beside + SWING + 12, bottom / 2),
    )?;
    Ok(())
}
