//! The preview, and the bits of the pixel selected in it.

use super::encoder::{Frame, Source};
use super::{Bench, canvas, readouts};
use leptos::prelude::*;
use panelsheet_base::number::{parse_count, show};
use panelsheet_figures::slots;
use panelsheet_lvds::inspect::{Position, wire_slots};
use panelsheet_lvds::mapping;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_ui::{Assumed, Card, TextField};

pub fn view(bench: Bench) -> AnyView {
    let Bench {
        encoder, selection, ..
    } = bench;
    let format = selection.format.get_untracked();
    let picture = Memo::new(move |_| Some(encoder.frame.read().as_ref()?.picture.clone())).into();
    let details = move || {
        encoder
            .frame
            .get()
            .map(|frame| details(&frame, selection.position.get()))
    };
    view! {
        <div class="lvds-inspect">
            <figure class="card">
                <figcaption aria-live="polite">{move || encoder.frame.get().map_or_else(waiting, caption)}</figcaption>
                {canvas::pointable(selection, "Preview", picture, canvas::PREVIEW_WIDTH)}
                <div class="lvds-closeup">{canvas::magnifier(selection, picture)} {move || encoder.frame.get().map(remark)}</div>
            </figure>
            <Card title="Pixel">
                <div class="lvds-fields">{coordinate(bench, 0, format.width)} {coordinate(bench, 1, format.height)}</div>
                {details}
            </Card>
        </div>
    }
    .into_any()
}

fn waiting() -> AnyView {
    view! { <h2>"No picture yet"</h2> }.into_any()
}

fn caption(frame: Frame) -> AnyView {
    let format = frame.setup.format;
    view! {
        <h2>{frame.source.title()}</h2>
        <span>{format!("{} × {} on {} lanes", format.width, format.height, format.lanes().len())}</span>
    }
    .into_any()
}

fn remark(frame: Frame) -> AnyView {
    let words = match frame.source {
        Source::Pattern(Pattern::Stripes) => {
            return view! { <Assumed>"Use it to measure the supply current. The sheet gives no width for the stripes, so each is one pixel wide."</Assumed> }.into_any();
        }
        Source::Pattern(pattern) if !pattern.legend().is_empty() => {
            let item = |&(part, fault): &(&'static str, &'static str)| view! { <li>{format!("{part}: {fault}")}</li> };
            return view! { <ul class="muted lvds-legend">{pattern.legend().iter().map(item).collect_view()}</ul> }.into_any();
        }
        Source::Pattern(pattern) => pattern.purpose().to_owned(),
        Source::File(_) if frame.notes.is_empty() => {
            "The picture is the panel's size, so it is not scaled.".into()
        }
        Source::File(_) => {
            let notes: Vec<_> = frame.notes.into_iter().map(|note| note.message).collect();
            notes.join(" ")
        }
    };
    view! { <p class="muted">{words}</p> }.into_any()
}

/// The field for x (axis 0) or y.
fn coordinate(Bench { selection, .. }: Bench, axis: usize, size: u32) -> AnyView {
    let pixel = move || <[u32; 2]>::from(selection.pixel());
    let error = RwSignal::new(None);
    Effect::new(move || {
        selection.position.track();
        error.set(None);
    });
    let enter = move |text: String| {
        let at = parse_count(&text).ok().filter(|&at| at < size);
        error.set(
            at.is_none()
                .then(|| format!("Use a whole number from 0 to {}.", size - 1)),
        );
        if let Some(at) = at {
            let mut pixel = untrack(pixel);
            pixel[axis] = at;
            selection.pin_pixel(pixel[0], pixel[1]);
        }
    };
    let value = Signal::derive(move || pixel()[axis].to_string());
    view! { <TextField label=["x", "y"][axis] numeric=true value=value error=error on_input=enter /> }.into_any()
}

/// Every value is read from the encoded lanes.
fn details(frame: &Frame, position: Position) -> AnyView {
    let format = frame.setup.format;
    let position = position.within(&format);
    let word = position.word(&format);
    let words = position.link.data().map(|lane| frame.word(lane, word));
    let [r, g, b] = mapping::colour(format.mapping, words.map(|word| format.on_wire(word)));
    let colour = position
        .pixel(&format)
        .map_or("Blanking".into(), |_| format!("#{r:02X}{g:02X}{b:02X}"));
    let link = position.link.letter();
    let parity = ["O (odd)", "E (even)"][position.link as usize];
    let facts = vec![
        ("Colour", colour),
        (
            "Link",
            if format.links == 2 { parity } else { link }.to_owned(),
        ),
        ("Line", position.line.to_string()),
        ("Clock in line", position.clock.to_string()),
        ("Clock in frame", word.to_string()),
        ("Time, µs", show(f64::from(word) / frame.setup.clock_mhz, 3)),
    ];
    view! { {readouts(facts)} {slots::grid(&wire_slots(format.mapping, format.mirror), Some(words), link)} }.into_any()
}
