//! Pictures on the page: whole, to point at, and magnified.

use super::js::Picture;
use super::selection::{Selection, arrow_step, shares};
use gloo::timers::callback::Timeout;
use leptos::{html, prelude::*};
use panelsheet_lvds::inspect::Position;
use panelsheet_ui::context;
use wasm_bindgen::JsCast;
use web_sys::{
    CanvasRenderingContext2d as Context, HtmlCanvasElement, ImageData, KeyboardEvent, MouseEvent,
};

/// A wider picture is halved until it is no wider than this.
pub const PREVIEW_WIDTH: u32 = 1024;
pub const TILE_WIDTH: u32 = 512;

/// Both sides are odd, so that one pixel is in the middle.
const MAGNIFIED: (u32, u32) = (25, 7);

/// The lines that one task paints. A whole picture would stall the page where canvases have no GPU.
const BAND_LINES: u32 = 256;

/// `paint` runs again whenever a signal that it reads changes. If it gives `None`, the canvas is cleared.
fn canvas(size: (u32, u32), paint: impl Fn(&Context) -> Option<()> + 'static) -> AnyView {
    let element = NodeRef::<html::Canvas>::new();
    Effect::new(move || {
        if let Some(context) = element.get().as_ref().and_then(context)
            && paint(&context).is_none()
        {
            context.clear_rect(0.0, 0.0, size.0.into(), size.1.into());
        }
    });
    view! { <canvas node_ref=element width=size.0 height=size.1 aria-hidden="true"></canvas> }
        .into_any()
}

fn spare_canvas(width: u32, height: u32) -> Option<Context> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width(width);
    canvas.set_height(height);
    context(&canvas)
}

fn halved(length: u32, halvings: u32) -> u32 {
    length.div_ceil(1 << halvings)
}

/// Halving averages four pixels. A larger step would skip columns, and so hide or invent a fault.
fn paint_band(target: &Context, image: &ImageData, top: u32, halvings: u32) -> Option<()> {
    if halvings == 0 {
        return (top == 0).then(|| target.put_image_data(image, 0.0, 0.0).ok())?;
    }
    let lines = BAND_LINES.min(image.height() - top);
    let mut larger = spare_canvas(image.width(), lines)?;
    larger.put_image_data(image, 0.0, -f64::from(top)).ok()?;
    for step in 1..=halvings {
        let (width, height) = (halved(image.width(), step), halved(lines, step));
        let (smaller, y) = if step == halvings {
            (target.clone(), top >> step)
        } else {
            (spare_canvas(width, height)?, 0)
        };
        let source = larger.canvas()?;
        smaller
            .draw_image_with_html_canvas_element_and_dw_and_dh(
                &source,
                0.0,
                y.into(),
                width.into(),
                height.into(),
            )
            .ok()?;
        // Frees its megabytes now, not at the next garbage collection.
        source.set_width(0);
        larger = smaller;
    }
    Some(())
}

/// A canvas of the whole picture, at most `most_width` wide.
fn reduced(picture: Signal<Option<Picture>>, size: (u32, u32), most_width: u32) -> AnyView {
    let halvings = size.0.div_ceil(most_width).next_power_of_two().ilog2();
    // Replacing the timers cancels the bands that are left of the picture before.
    let bands = StoredValue::new_local(Vec::new());
    let paint = move |context: &Context| {
        bands.set_value(Vec::new());
        let image = picture.get()?.image().clone();
        let band = |top| {
            let (context, image) = (context.clone(), image.clone());
            Timeout::new(0, move || {
                paint_band(&context, &image, top, halvings);
            })
        };
        let tops = (0..image.height()).step_by(BAND_LINES as usize);
        bands.set_value(tops.map(band).collect());
        Some(())
    };
    canvas((halved(size.0, halvings), halved(size.1, halvings)), paint)
}

/// A picture of any size, only to look at.
pub fn still(label: &str, picture: Picture) -> AnyView {
    let size = (picture.image().width(), picture.image().height());
    view! {
        <div class="lvds-still" role="img" aria-label=label.to_owned()>
            {reduced(Signal::stored(Some(picture)), size, PREVIEW_WIDTH)}
        </div>
    }
    .into_any()
}

/// A picture of the whole panel, in which a pixel can be selected.
pub fn pointable(
    selection: Selection,
    label: &str,
    picture: Signal<Option<Picture>>,
    most_width: u32,
) -> AnyView {
    let whole = selection.format.get_untracked();
    let format = selection.format;
    let under = move |event: &MouseEvent| {
        let (format, (x, y)) = (format.get_untracked(), shares(event));
        Position::of_pixel(
            &format,
            (x * f64::from(format.width)) as u32,
            (y * f64::from(format.height)) as u32,
        )
    };
    let step = move |event: KeyboardEvent| {
        let Some((across, down)) = arrow_step(&event) else {
            return;
        };
        event.prevent_default();
        let (x, y) = untrack(|| selection.pixel());
        selection.pin_pixel(
            x.saturating_add_signed(across),
            y.saturating_add_signed(down),
        );
    };
    let percent = |at: u32, of: u32| format!("{}%", (f64::from(at) + 0.5) * 100.0 / f64::from(of));
    view! {
        <div
            class="lvds-picture"
            role="group"
            tabindex="0"
            aria-label=format!("{label}. The arrow keys move the selected pixel.")
            on:pointermove=move |event| selection.pointed.set(Some(under(&event)))
            on:pointerleave=move |_| { selection.pointed.try_set(None); }
            on:pointerup=move |event| selection.pin(under(&event))
            on:keydown=step
        >
            {reduced(picture, (whole.width, whole.height), most_width)}
            <span
                class="lvds-mark"
                style:left=move || percent(selection.pixel().0, format.read().width)
                style:top=move || percent(selection.pixel().1, format.read().height)
            ></span>
        </div>
    }
    .into_any()
}

/// The pixels around the selected one.
pub fn magnifier(selection: Selection, picture: Signal<Option<Picture>>) -> AnyView {
    closeup(Signal::derive(move || selection.pixel()), picture)
}

/// The pixels around any pixel of a picture.
pub fn closeup(pixel: Signal<(u32, u32)>, picture: Signal<Option<Picture>>) -> AnyView {
    let paint = move |context: &Context| {
        let (x, y) = pixel.get();
        let (width, height) = MAGNIFIED;
        context.clear_rect(0.0, 0.0, width.into(), height.into());
        let (left, top) = (
            f64::from(x) - f64::from(width / 2),
            f64::from(y) - f64::from(height / 2),
        );
        context
            .put_image_data_with_dirty_x_and_dirty_y_and_dirty_width_and_dirty_height(
                picture.get()?.image(),
                -left,
                -top,
                left,
                top,
                width.into(),
                height.into(),
            )
            .ok()
    };
    view! {
        <div class="lvds-magnifier" role="img" aria-label="The pixels around the selected one, magnified">
            {canvas(MAGNIFIED, paint)}
            <span style:width=format!("{}%", 100 / MAGNIFIED.0)></span>
        </div>
    }
    .into_any()
}
