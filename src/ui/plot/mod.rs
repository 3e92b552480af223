//! A plotters chart on a canvas. It follows the screen's density, its container's width and the theme.

mod palette;
mod surface;

pub use palette::Palette;
pub use surface::{Surface, context};

use super::use_width;
use leptos::{html, prelude::*};
use panelsheet_host::Host;
use plotters::{coord::Shift, prelude::*};
use web_sys::PointerEvent;

/// The drawing area, measured in CSS pixels.
pub type Area = DrawingArea<Surface, Shift>;
pub type PlotResult = Result<(), Box<dyn std::error::Error>>;
type Draw = Box<dyn Fn(&Area, &Palette) -> PlotResult>;

/// Write legends in HTML. To measure its own legends, plotters would add an inline style to the page.
#[component]
pub fn Plot(
    /// Describes the chart for screen readers.
    #[prop(into)]
    label: Signal<String>,
    /// Runs again when a signal that it reads changes.
    draw: Draw,
    #[prop(default = 300.0)] height: f64,
    /// Gets the pointer's position in CSS pixels, when it is pressed and while it is dragged.
    /// A finger must be able to scroll, so only its tap counts.
    #[prop(optional, into)]
    on_pointer: Option<Callback<(i32, i32)>>,
) -> impl IntoView {
    let frame = NodeRef::<html::Div>::new();
    let canvas = NodeRef::<html::Canvas>::new();
    let width = use_width(frame);
    let dark = Host::current().dark;
    Effect::new(move || {
        dark.track();
        let (Some(canvas), width @ 1.0..) = (canvas.get(), width.get()) else {
            return;
        };
        let Some(surface) = Surface::new(&canvas, width, height) else {
            return;
        };
        let palette = Palette::of(&canvas);
        if let Err(error) = draw(&surface.into_drawing_area(), &palette) {
            leptos::logging::error!("{error}");
        }
    });
    // The canvas's position when the drag began. A drag can change the layout and move the canvas.
    let origin = StoredValue::new(None::<(i32, i32)>);
    let point = move |event: &PointerEvent| {
        if let Some((tell, (left, top))) = on_pointer.zip(origin.get_value())
            && event.buttons() == 1
        {
            tell.run((event.client_x() - left, event.client_y() - top));
        }
    };
    let is_touch = StoredValue::new(false);
    // The browser sends no click for a touch that scrolls, or that stops a scroll.
    let tap = move |event: web_sys::MouseEvent| {
        if let Some(on_pointer) = on_pointer.filter(|_| is_touch.get_value()) {
            on_pointer.run((event.offset_x(), event.offset_y()));
        }
    };
    view! {
        <div class="plot" class:draggable=on_pointer.is_some() node_ref=frame>
            <canvas
                role="img"
                aria-label=move || label.get()
                node_ref=canvas
                style:height=format!("{height}px")
                on:click=tap
                on:pointerdown=move |event| {
                    is_touch.set_value(event.pointer_type() != "mouse");
                    if is_touch.get_value() {
                        return;
                    }
                    let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
                    origin.set_value(Some((event.client_x() - event.offset_x(), event.client_y() - event.offset_y())));
                    point(&event);
                }
                on:lostpointercapture=move |_| {
                    origin.try_set_value(None);
                }
                on:pointermove=move |event| point(&event)
            ></canvas>
        </div>
    }
}
